//! Lexing stays linear where two features meet.

use automata_runtime::compat::{Bare, drive};
use automata_runtime::lexer;
use automata_tests::cost::Meter;

#[test]
fn seeking_backwards_stays_linear() {
    lexer! { enum Token { _ = r"\s+", Str = r#""[^"\n]*""#, Name = r"[a-z]+" } }
    let line = format!("\"{}\n", "a".repeat(40));
    Meter::lock().assert_linear("seek", 200, |size| {
        let text = line.repeat(size);
        let mut lexer = Token::lexer(&text);
        for start in (0..text.len()).step_by(line.len()).rev() {
            lexer.seek(start).unwrap();
            assert_eq!(
                lexer.next().unwrap().err().map(|error| error.span()),
                Some(start..start + 1)
            );
        }
    });
}

#[test]
fn visiting_another_lexer_stays_linear() {
    lexer! { #[derive(PartialEq)] enum Code { _ = " ", _ = "/*" until "*/", Op = "/" | "*", Quote = "'" } }
    lexer! { enum Text { Quote = "'" } }
    lexer! {
        enum Driven { _ = " ", _ = "/*" until "*/", Op = "/" | "*", Tick = "`", Quote = "'" => |lex| _ = drive(lex, |inner| inner.nth(1).is_some()) }
    }
    let meter = Meter::lock();
    meter.assert_linear("morph", 300, |size| {
        let text = "/* '' ".repeat(size);
        let mut code = Bare::<Code>::new(&text);
        while let Some(token) = code.next() {
            if token == Ok(Code::Quote) {
                let mut text = code.morph::<Text>();
                assert!(text.next().unwrap().is_ok());
                code = text.morph();
            }
        }
    });
    meter.assert_linear("drive", 300, |size| Driven::lexer(&"' /* ".repeat(size)).count());
}
