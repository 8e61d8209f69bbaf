//! What a grammar cannot use takes no room in its lexer, and what has no room still works.

use automata_runtime::{INLINE_TOKENS, Lexeme, compat::Bare, lexer};
use automata_tests::summary;

const WORD: usize = size_of::<usize>();

lexer! { enum Least { Quote = '"', Text = r#"[^"]+"# } }

#[test]
fn a_lexer_grows_only_by_what_its_grammar_has() {
    fn further(lex: &mut Lexeme<'_, Imported>) {
        lex.bump(0);
    }
    lexer! { #[lexer(bare)] enum Imported { Quote = '"' => further, Text = r#"[^"]+"# } }
    lexer! { enum Looking { Quote = '"' => |lex| lex.bump(0), Text = r#"[^"]+"# } }
    lexer! { enum Emitting { Quote = '"' => |lex| lex.emit(Emitting::Text), Text = r#"[^"]+"# } }
    lexer! { enum Code { _ = " ", Name = r"[a-z]+", Text = r#""[^"]*""# } }

    let least = size_of::<Bare<Least>>();
    assert!(least <= 23 * WORD, "{least}");
    assert_eq!([size_of::<Bare<Imported>>(), size_of::<Bare<Looking>>()], [least; 2]);
    assert!(size_of::<Bare<Emitting>>() > least + INLINE_TOKENS * WORD);
    assert!(size_of::<Bare<Code>>() <= least + 32 * WORD, "{}", size_of::<Bare<Code>>());
}

#[test]
fn tokens_and_pushes_that_nobody_expected_go_to_the_heap() {
    fn twice(lex: &mut Lexeme<'_, Imported>) {
        (0..2).for_each(|_| lex.emit(Imported::Extra));
    }
    lexer! { #[lexer(bare)] enum Imported { Extra, A = "a" => twice } }
    assert_eq!(summary(Imported::lexer("a")), "Extra@0..1 Extra@0..1 A@0..1");

    let mut lexer = Least::lexer("a");
    lexer.push(()).unwrap();
    assert_eq!(summary(lexer), "Text@0..1 !@0..0");
}
