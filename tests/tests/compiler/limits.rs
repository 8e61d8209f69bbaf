//! Grammars that would exhaust time or memory get an error, and large real ones do not.

fn refusal(grammar: &str) -> String {
    automata_compiler::generate("limit.lex", grammar).unwrap_err().to_string()
}

fn rule(pattern: &str) -> String {
    format!("enum T {{ Fine = \"?\", Guilty = {pattern}, Also = \"!\" }}")
}

#[test]
fn an_explosion_names_its_rule_wherever_it_happens() {
    for pattern in [
        r#"r"[ab]*a[ab]{26}""#,
        r#""x" !r"[ab]*a[ab]{26}""#,
        r#""x" before r"[ab]*a[ab]{26}c""#,
        r#"r"[ab]+" - r"[ab]*a[ab]{26}""#,
        r#"r"(a{400})+" & r"(a{401})+""#,
        r#"r"(a?){30000}b""#,
        r#"r"(.{0,300}x){1,100}""#,
    ] {
        let message = refusal(&rule(pattern));
        assert!(
            message.contains("because of `Guilty`") && message.contains("max_states = 400000"),
            "{message}"
        );
        assert_eq!(message.matches("error:").count(), 1, "{message}");
    }
}

#[test]
fn max_states_moves_the_limit() {
    let grammar = |limit| format!("#[lexer(max_states = {limit})] {}", rule(r#"r"[ab]*a[ab]{5}""#));
    assert!(refusal(&grammar(50)).contains("more than 50 states"));
    assert!(automata_compiler::generate("limit.lex", &grammar(100)).is_ok());
}

#[test]
fn many_patterns_that_each_fit_are_too_much_together() {
    let rules = String::from_iter(
        (0..500).map(|index| format!("R{index} = \"{index}:\" r\"(a{{300}}){{300}}\",")),
    );
    assert!(refusal(&format!("enum T {{ {rules} }}")).contains("takes too long to build"));
}

#[test]
fn depth_is_limited_in_every_form() {
    let chain =
        String::from_iter((0..2000).map(|index| format!("let d{} = d{index} \"a\";", index + 1)));
    for grammar in [
        rule(&format!("{}\"a\"{}", "(".repeat(100_000), ")".repeat(100_000))),
        rule(&format!("{}\"a\"", "!".repeat(100_000))),
        rule(&format!("r\"{}a{}\"", "(".repeat(100_000), ")".repeat(100_000))),
        rule(&format!("r\"a{}\"", "+".repeat(100_000))),
        rule(&format!("r\".+\"{}", " & r\".+\"".repeat(2000))),
        format!("let d0 = \"a\"; {chain} {}", rule("d2000")),
    ] {
        let message = refusal(&grammar);
        assert!(message.contains("nested too deeply"), "{message}");
        assert_eq!(message.matches("error:").count(), 1, "{message}");
    }
}

#[test]
fn long_flat_patterns_are_not_deep() {
    let words = Vec::from_iter((0..3000).map(|index| format!("\"w{index}\"")));
    for separator in [" | ", " "] {
        assert!(automata_compiler::generate("limit.lex", &rule(&words.join(separator))).is_ok());
    }
}

#[test]
fn upto_names_its_limit() {
    let stops = Vec::from_iter((0..1001).map(|index| format!("\"<{index}>\"")));
    let message = refusal(&rule(&format!("upto {}", stops.join(" | "))));
    assert!(
        message.contains("too many literals") && message.contains("limit is 1000"),
        "{message}"
    );
}
