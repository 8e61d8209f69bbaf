//! The priority that logos 0.12 and 0.13 give a regex.

use crate::derived::{Folding, LogosRule};
use regex_syntax_6::hir::{Hir, HirKind, RepetitionKind::*, RepetitionRange::*};

/// Their parser simplifies less: `[a]` stays a class, and `a|b` a choice.
pub fn of(rule: &LogosRule, regex: &str) -> Option<usize> {
    let is_text = rule.literal.is_text;
    let ignores_case = rule.case().is_some_and(|it| it == Folding::Unicode || !is_text);
    let mut parser = regex_syntax_6::ParserBuilder::new()
        .allow_invalid_utf8(true)
        .unicode(is_text)
        .case_insensitive(ignores_case)
        .build();
    parser.parse(regex).ok().map(|tree| complexity(&tree))
}

fn complexity(tree: &Hir) -> usize {
    match tree.kind() {
        HirKind::Literal(_) => 2,
        HirKind::Class(_) => 1,
        HirKind::Group(group) => complexity(&group.hir),
        HirKind::Concat(parts) => parts.iter().map(complexity).fold(0, usize::saturating_add),
        HirKind::Alternation(parts) => parts.iter().map(complexity).min().unwrap_or(0),
        HirKind::Repetition(repetition) => {
            complexity(&repetition.hir).saturating_mul(match repetition.kind {
                ZeroOrOne | ZeroOrMore => 0,
                OneOrMore => 1,
                Range(Exactly(min) | AtLeast(min) | Bounded(min, _)) => min as usize,
            })
        }
        _ => 0,
    }
}
