//! Definitions with parameters, and `include!`.

use automata_runtime::lexer;
use automata_tests::{case, summary};

case! { an_argument_is_one_group [
    let digits(d) = d ("_"? d)*;
    let list(item, digits) = item (digits item)*;
    let plain = "p";
] {
    Octal = "0o" digits(r"[0-7]"), Pairs = list("a" | digits("b"), "," | ";"), Group = plain ("x"),
}
    "0o1_78" => "Octal@0..5 !@5..6",
    "a,b_b;apx" => "Pairs@0..7 Group@7..9",
}

#[test]
fn two_lexers_share_a_base() {
    lexer! {
        include!("shared/base.lex");
        include!("shared/numbers.lex");
        #[allow(dead_code)]
        enum First {
            If = "if",
            include!("shared/base.lex");
            Hex = "$" digits(r"[0-9a-f]"),
            #[cfg(any())]
            include!("shared/string.lex");
        }
    }
    lexer! {
        let name = r"[A-Z]+";
        #[allow(dead_code)]
        enum Second { include!("shared/base.lex"); }
    }
    assert_eq!(
        summary(First::lexer("if a 1_0 $f_f\"b\"")),
        "If@0..2 Name@3..4 Number@5..8 Hex@9..13 Quote@13..14 Text@14..15 Quote@15..16"
    );
    assert_eq!(summary(Second::lexer("IF a 1")), "Name@0..2 !@3..4 Number@5..6");
}
