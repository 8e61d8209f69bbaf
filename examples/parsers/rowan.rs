//! A rowan tree of bracketed groups, built from `lossless`.
//!
//! `cargo run -p automata-parsers --example with_rowan ['2 * (3 + 4)']`

use automata_parsers::{Token, TokenKind};
use automata_runtime::Piece;
use rowan::{GreenNodeBuilder, Language, SyntaxKind, SyntaxNode};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Syntax {
    Leaf(Piece<TokenKind>),
    Group,
}

impl Language for Syntax {
    type Kind = Syntax;

    fn kind_from_raw(raw: SyntaxKind) -> Syntax {
        Piece::try_from(raw.0).map_or(Syntax::Group, Syntax::Leaf)
    }

    fn kind_to_raw(kind: Syntax) -> SyntaxKind {
        SyntaxKind(match kind {
            Syntax::Leaf(piece) => piece.into(),
            Syntax::Group => Piece::<TokenKind>::COUNT,
        })
    }
}

fn parse(source: &str) -> SyntaxNode<Syntax> {
    let (mut builder, mut depth) = (GreenNodeBuilder::new(), 0);
    builder.start_node(Syntax::kind_to_raw(Syntax::Group));
    for (piece, text) in Token::lexer(source).lossless() {
        if piece == Piece::Token(TokenKind::Open) {
            builder.start_node(Syntax::kind_to_raw(Syntax::Group));
            depth += 1;
        }
        builder.token(Syntax::kind_to_raw(Syntax::Leaf(piece)), text);
        if piece == Piece::Token(TokenKind::Close) && depth > 0 {
            builder.finish_node();
            depth -= 1;
        }
    }
    (0..=depth).for_each(|_| builder.finish_node());
    SyntaxNode::new_root(builder.finish())
}

fn main() {
    println!("{:#?}", parse(&automata_parsers::input("2 * (3 /* three */ + $)")));
}

#[test]
fn the_tree_has_every_byte() {
    let source = "1 + (2 /* two */ $) * (3";
    assert_eq!(parse(source).to_string(), source);
    assert_eq!(
        Vec::from_iter(parse(source).children().map(|group| group.to_string())),
        ["(2 /* two */ $)", "(3"]
    );
}
