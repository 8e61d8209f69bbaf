use automata_runtime::lexer;

lexer! {
    let Both = "b";
    enum After {
        Both = Both,
        Name = "n",
        #[lexer(skip)] Blank = " ",
        Clash = "1" after Both,
        Mixed = "2" after Name | "x",
        Joined = "3" after Name Name,
        Long = "4" after "xy",
        Misspelt = "5" after Nmae,
        Late = "6" before "x" after "y",
        Inside = ("7" after "x"),
        Closer = "8" closed by "x" after Name,
        _ = else after Name -> pop,
    }
}

lexer! {
    enum NeverWins {
        #[lexer(skip)] Blank = " ",
        First = "a" after Third,
        Second = "a" not after Third,
        Third = "a" | "b",
        Fourth = "b" after First,
        AfterSkip = "c" after Blank,
        Guarded = "d" if |_| true,
        Behind = "d",
        #[lexer(commit)] Block = "#[" closed by "]",
        Preempted = "#[x]",
    }
}

lexer! {
    enum Guards {
        Capturing = <"a"> if |_, a| true,
        Missing = "b" if 1 + 1,
        Late = "c" -> pop if |_| true,
        End = eof if |_| true,
        #[lexer(commit)] Plain = "d",
    }
}

lexer! {
    enum Closers {
        Between = <a: "a"> <b: "b"> closed by a " "* b,
        Under = "c" <d: "d"> closed by d+,
        Capturing = "e" closed by <"f">,
        Escape = "'" closed by "'" escaped by "'",
        Regex = "g" closed by "h" escaped by r"\\",
        Order = "i" closed by "j" nesting "i" escaped by "\\",
        Nested = "k" nested "l" escaped by "\\",
        InVain = "m" closed by "n" ("o"* "p")?,
        Crowded = "q" closed by r"r{20}s",
    }
}

lexer! {
    #[lexer(error = "text")]
    enum Errors {
        #[lexer(error = String)] Typed = "a",
        #[lexer(unclosed = "text")] Whole = "/*" until "*/",
    }
}

lexer! {
    #[lexer(total)]
    enum Total {
        Any = r#"[^"]"#,
        Quote = '"' -> push(string),
        mode string {
            Text = r#"[^"\\]|\\(?s:.)"#,
            Quote = '"' -> pop,
        }
    }
}

lexer! {
    let twice(a, a) = a;
    let pair(a, b) = a b;
    let again(a) = a again(a);
    let wrong(a) = a nothing;
    enum Calls {
        Few = pair("a"),
        None = pair,
        Quiet = wrong("a") wrong("b"),
    }
}

lexer! { enum Absent { include!("absent.lex"); Name = name } }

lexer! { enum Circle { include!("circle.lex"); } }

lexer! { enum Included { include!("mistaken.lex"); } }

lexer! { enum Slip { Or = r"||" } }

fn main() {}
