//! Keywords are hashed however they are written, and mean what they would in the automaton.

use automata_runtime::lexer;
use automata_tests::{case, summary};
use fastrand::Rng;

case! {
    exotic_letters_beside_ascii_names {
        _ = " ", Class = r"class"i, Kiss = r"kiss"i, Ask = r"(?i)ask", Name = r"[a-zA-Z]+",
    }
    "CLASS clas classy" => "Class@0..5 Name@6..10 Name@11..17",
    "cla\u{17F}s \u{212A}I\u{17F}\u{17F} a\u{17F}\u{212A}s" => "Class@0..6 Kiss@7..15 Ask@16..22 Name@22..23",
    "cla\u{17F} \u{17F}" => "Name@0..3 !@3..5 !@6..8",
}

case! {
    exotic_letters_beside_unicode_names {
        _ = " ", Class = r"class"i, Kiss = r"kiss"i, Ask = r"ask"i, Name = r"\w+" => |lex| lex.keep(lex.text().len()),
    }
    "cla\u{17F}s cla\u{17F}sé \u{212A}iss é\u{17F} ASK" => "Class@0..6 Name@7..15 Kiss@16..22 Name@23..27 Ask@28..31",
}

case! {
    a_keyword_that_goes_on_after_an_exotic_letter {
        Else = r"else"i, ElseIf = r"else\s+if"i, If = r"if"i, Then = r"then"i, Name = r"[a-zA-Z]+",
    }
    "ELSE" => "Else@0..4",
    "else  If" => "ElseIf@0..8",
    "el\u{17F}e if" => "ElseIf@0..8",
    "el\u{17F}e then" => "Else@0..5 !@5..6 Then@6..10",
}

#[test]
fn exotic_letters_in_a_byte_lexer_are_those_of_the_plain_scanner() {
    macro_rules! both {
        ($($rules:tt)*) => {
            lexer! { #[lexer(bytes)] enum Tuned { $($rules)* } }
            lexer! { #[lexer(bytes, plain)] enum Plain { $($rules)* } }
        };
    }
    both!(_ = " ", Ask = r"(?u)ask"i, Ski = r"(?u)ski"i, As = r"(?u)as"i, Name = r"[a-zA-Z\xC5]+");
    let pieces = ["a", "s", "S", "k", "i", "\u{17F}", "\u{212A}", "\u{17E}", " ", "as", "sk"];
    let (mut random, mut keywords) = (Rng::with_seed(1), 0);
    for _ in 0..3000 {
        let text = String::from_iter((0..random.u32(..40)).map(|_| random.choice(pieces).unwrap()));
        let tokens = summary(Tuned::lexer(text.as_bytes()));
        assert_eq!(tokens, summary(Plain::lexer(text.as_bytes())), "{text}");
        keywords += tokens.matches("Ask").count();
    }
    assert!(keywords > 50);
}

automata_tests::case! {
    trailing_text_that_leaves_a_keyword_makes_none {
        #[lexer(trailing)] Call = r"[a-z]+" before "(",
        Odd = r"[a-z]+\(\(!",
        If = "if", Do = "do", For = "for",
        Name = r"[a-z]+",
        Open = "(",
    }
    "if((" => "Call@0..2 Open@2..3 Open@3..4",
    "do" => "Do@0..2",
}
