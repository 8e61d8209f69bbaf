//! Tables and JFLAP files as people have them.

use automata_compiler::toolkit::{Automaton, Notation, Outcome, Regex};

const CLEAN: &str = "0 1\n-> q0 q2 q0\n* q1 q1 q1\nq2 q2 q1";

/// Each means the same as [`CLEAN`].
const TYPED: &[&str] = &[
    "     | 0  | 1\n-----+----+----\n→q0  | q2 | q0\n*q1  | q1 | q1\n q2  | q2 | q1\n",
    "| δ | 0 | 1 |\n|---|---|---|\n| →q0 | q2 | q0 |\n| *q1 | q1 | q1 |\n| q2 | q2 | q1 |\n",
    "# Exercise 2\n\n| | `0` | `1` |\n|:-|:-:|:-:|\n| -> **q0** | q2 | q0 |\n| \\*q1 | q1 | q1 |\n| q2 | q2 | q1 |\n\nIt is minimal.\n",
    "┌─────┬────┬────┐\n│     │ 0  │ 1  │\n├─────┼────┼────┤\n│ →q0 │ q2 │ q0 │\n│ *q1 │ q1 │ q1 │\n│  q2 │ q2 │ q1 │\n└─────┴────┴────┘\n",
    "state,0,1\n->q0,q2,q0\n*q1,q1,q1\nq2,q2,q1\n",
    "\"State\",\"0\",\"1\"\n\"->q0\",\"q2\",\"q0\"\n,,\n\"q1*\",\"q1\",\"q1\"\n\"q2\",\"q2\",\"q1\"\n",
    ";0;1\n->q0;q2;q0\n*q1;q1;q1\nq2;q2;q1\n",
    "\\begin{tabular}{r||c|c}\n & 0 & 1 \\\\ \\hline\n$\\rightarrow q_0$ & $q_2$ & $q_0$ \\\\\n$*q_1$ & $q_1$ & $q_1$ \\\\\n$q_2$ & $q_2$ & $q_1$ \\\\\n\\end{tabular}\n",
    "Stato 0 1\n→q0 q2 q0\n∗q1 q1 q1\nq2 q2 q1\n\nTabella 1: un automa\n",
    "0 1\n-> q0 q2 q0\nq1* q1 q1\nq2 q2 q1",
];

fn load(bytes: &[u8]) -> Result<Automaton, String> {
    Automaton::load("t", bytes, Notation::Rust)
        .map(|it| it.automaton)
        .map_err(|error| error.to_string())
}

fn assert_language(automaton: &Automaton, regex: &str) {
    assert_eq!(
        automaton.counterexample(&Regex::parse(regex).unwrap().to_automaton().unwrap()),
        Ok(None),
        "{automaton}"
    );
}

#[test]
fn typed_tables_are_the_clean_one_however_they_are_saved() {
    for text in TYPED {
        let utf16 = |unit: fn(u16) -> [u8; 2]| {
            Vec::from_iter(format!("\u{FEFF}{text}").encode_utf16().flat_map(unit))
        };
        let texts = [
            text.to_string(),
            format!("\u{FEFF}{text}"),
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace('\n', " \n\n"),
            text.trim_end().into(),
        ];
        for bytes in texts
            .map(String::into_bytes)
            .into_iter()
            .chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
        {
            assert_eq!(load(&bytes), load(CLEAN.as_bytes()), "{}", String::from_utf8_lossy(&bytes));
        }
    }
}

#[test]
fn empty_cells_sets_ranges_and_lists() {
    assert_language(
        &load("\t0\t1\n→q0\t{q0, q1}\t{q0}\nq1\t\t{q2}\n*q2\t\t\n".as_bytes()).unwrap(),
        "[01]*01",
    );

    let sets = "\ta\tb\n→*{A, B, E, C}\t{E, D}\t{E, A, B, C}\n*{E, D}\t{E}\t{A, B, C, E}\n*{E}\t{E}\t{A, B, C, E}\n";
    assert!(
        load(sets.as_bytes())
            .is_ok_and(|it| it.len() == 3 && it.is_deterministic() && it.is_complete())
    );

    let ranges =
        "\t0\t1-9\te, E\t+, -\n→S\tB\tC\t⊥\tA\nA\t⊥\tC\t⊥\t⊥\n*B\t⊥\t⊥\t⊥\t⊥\n*C\tC\tC\tS\t⊥\n";
    assert_language(
        &load(ranges.as_bytes()).unwrap(),
        "([+-]?[1-9][0-9]*[eE])*(0|[+-]?[1-9][0-9]*)",
    );
}

#[test]
fn lambda_is_a_letter_except_in_a_textbook() {
    let read =
        |notation| Automaton::load("t", "λ a\n-> p q -\n* q - q".as_bytes(), notation).unwrap();
    assert_language(&read(Notation::Textbook).automaton, "a*");
    assert_language(&read(Notation::Rust).automaton, "λa*");
    assert!(
        read(Notation::Rust).notes.concat().contains("--textbook")
            && read(Notation::Textbook).notes.is_empty()
    );
}

#[test]
fn a_table_without_a_final_state_gets_a_note() {
    let loaded = Automaton::load("t", "a\n-> p q*\nq* p".as_bytes(), Notation::Rust).unwrap();
    assert_eq!(loaded.automaton.run("a"), Outcome::NotFinal);
    assert!(loaded.notes[0].contains("`q*` is read as a name"), "{:?}", loaded.notes);
}

#[test]
fn an_unclear_table_names_its_cause_and_line() {
    for (bytes, cause, line) in [
        (&b"| | 0 |\n|---|---|\n| -> p | x |"[..], "unknown state `x`", "t:3:"),
        (b"state,0,1\n->p,p,p\nq,p,p,p", "expected 2 cells", "t:3:"),
        (b"state,0,10\n->p,p,p", "headed by one character", "t:1:"),
        (b"state;0\n->p;p\n->q;p", "a second start state", "t:3:"),
        (b"state,0\n->p,p\n\xE9,p", "not UTF-8", "line 3"),
    ] {
        let report = load(bytes).unwrap_err();
        assert!(report.contains(cause) && report.contains(line), "{report}");
    }
}

fn jflap7(kind: &str, label: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?><!--Created with JFLAP 7.1.--><structure><type>{kind}</type><automaton>
        <state id=\"0\" name=\"q0\"><initial/></state><state id=\"7\" name=\"q1\"><final/></state>
        <transition><from>0</from><to>7</to><read>{label}</read></transition>
        <transition><from>7</from><to>0</to><read/></transition></automaton></structure>"
    )
}

fn jflap8(kind: &str, label: &str) -> String {
    let state = |tag: &str, id| format!("<{tag}><name>q{id}</name><id>{id}</id></{tag}>");
    let [from, to, first, last] =
        [("from", 0), ("to", 1), ("state", 0), ("state", 1)].map(|(tag, id)| state(tag, id));
    format!(
        "<?xml version=\"1.0\"?><structure type=\"editor_panel\"><structure type=\"transition_graph\"><structure mode=\"Default mode\" type=\"{kind}\">
        <structure type=\"start_state\">{first}</structure><structure type=\"final_states\">{last}</structure>
        <structure type=\"state_set\">{first}{last}</structure>
        <structure type=\"transition_set\"><fsa_trans><input>{label}</input>{from}{to}</fsa_trans></structure>
        </structure></structure></structure>"
    )
}

#[test]
fn jflap_files_in_both_formats() {
    for (text, regex) in [
        (jflap7("fa", "a"), "a+"),
        (jflap7("fa", "ab"), "(ab)+"),
        (jflap7("fa", "[0-9]"), "[0-9]+"),
        (jflap8("fsa", "&lt;"), "<"),
        (jflap7("fa", "[a,c]"), "[a-c]+"),
        (jflap7("fa", "x[a-c,0-9]y"), "[a-c]+"),
        (jflap7("fa", "a,b"), "(a,b)+"),
        (jflap7("fa", "0..9"), r"(0\.\.9)+"),
        (jflap8("fsa", "0..9"), r"0\.\.9"),
    ] {
        assert_language(&load(text.as_bytes()).unwrap(), regex);
    }
    for (text, cause) in [
        (jflap7("pda", "a"), "pushdown"),
        (jflap7("turing", "a"), "Turing"),
        (jflap8("pda", "a"), "pushdown"),
        (jflap7("fa", "[a]"), "fails on it"),
        (jflap8("fsa", "1(0+1)"), "no plain string"),
        (jflap7("fa", "a").replace("<to>7", "<to>8"), "t:3:"),
        (jflap7("fa", "a").replace("<initial/>", ""), "no state is the start"),
    ] {
        let report = load(text.as_bytes()).unwrap_err();
        assert!(report.contains(cause), "{report}");
    }
}

#[test]
fn quoted_cells_of_csv() {
    for (text, regex) in [
        ("\"state\nsymbol\",a,b\n->p,\"p,\nq\",p\n*q,,\n", "[ab]*a"),
        (",a,b\r\n\"->\r\np\",\"p\r\nq\",p\r\n*q,,\r\n", "[ab]*a"),
        (",\"a\nb\"\n->p,q\n*q,\n", "[ab]"),
        (",\" \",a\n->p,p,q\n*q,,\n", " *a"),
        (",a,\" \"\n->p,q,p\n*q,\" \",\n", " *a"),
        ("state;a;\" \";b\n->p;q;p;\n*q;;;q\n", " *ab*"),
        ("\" \",a,\"\t\"\n->p,q,p\n*q,,\n", "\t*a"),
        (",\" \"\n->p,q\n*q,q\n", " +"),
        (",a,b\n->p,p,\"p,q\n*q,,\n", "[ab]*b"),
    ] {
        assert_language(&load(text.as_bytes()).unwrap_or_else(|error| panic!("{error}")), regex);
    }
    let report = load(b",a\n->p,\"p,\nq\"\n*q,r\n").unwrap_err();
    assert!(report.contains("t:4:"), "{report}");
}

#[test]
fn files_past_the_limits_are_refused() {
    let laughs = "<?xml version=\"1.0\"?><!DOCTYPE a [<!ENTITY x \"xx\"><!ENTITY y \"&x;&x;\">]><structure>&y;</structure>";
    for (text, cause) in [
        (format!("<structure>{}", "<a>".repeat(1_000_000)), "nested"),
        (format!("<structure>{}</structure>", " ".repeat(9 << 20)), "too large"),
        (format!("&0\\\\\n{}&p\\\\\n", "{".repeat(1_000_000)), "error"),
        (laughs.into(), "DTD"),
    ] {
        let report = load(text.as_bytes()).unwrap_err();
        assert!(
            report.contains(cause) && report.len() < 2000,
            "{}",
            &report[..report.len().min(500)]
        );
    }
    let endless = Automaton::load("t", std::io::repeat(b' '), Notation::Rust).unwrap_err();
    assert!(endless.to_string().contains("256 MiB"));
}

#[test]
fn a_printed_row_is_not_taken_for_a_drawn_line() {
    for row in ["--- ∅", "--- {---}", "+ {---}\n--- p"] {
        let automaton = Automaton::from_table(&format!("a\n->* p ---\n{row}")).unwrap();
        assert_eq!(Automaton::from_table(&automaton.to_string()), Ok(automaton));
    }
}
