//! The priority that logos gives a rule without one. It grows with the shortest match.
//!
//! | Version | A character | A class | A token that ignores case |
//! |---|--:|--:|---|
//! | 0.12, 0.13 | 2 | 1 | As a regex, so a letter is a class |
//! | 0.14, 0.15 | 2 | 2 | As a regex |
//! | 0.16 | 2 | 2 | As any other: 2 for each byte |

use super::derived::{Folding, LogosRule};
use super::version::Version;
use regex_syntax::hir::{self, Hir, HirKind};

/// `regex` is that of `rule` with its subpatterns written out, and `tree` what it parses to.
pub fn of(rule: &LogosRule, regex: &str, tree: &Hir, version: Version) -> usize {
    let (is_text, bytes) = (rule.literal.is_text, &rule.literal.value);
    if rule.is_token && (rule.case().is_none() || version == Version::V16) {
        return 2 * bytes.len();
    }
    if version > Version::V13 {
        // To fold ASCII, these cut a literal into its bytes.
        return complexity(tree, is_text && rule.case() == Some(Folding::Ascii));
    }
    crate::old_logos::priority::of(rule, regex).unwrap_or_else(|| complexity(tree, false))
}

fn complexity(tree: &Hir, counts_bytes: bool) -> usize {
    let parts = tree.kind().subs().iter().map(|part| complexity(part, counts_bytes));
    match tree.kind() {
        HirKind::Literal(hir::Literal(bytes)) => {
            2 * str::from_utf8(bytes)
                .ok()
                .filter(|_| !counts_bytes)
                .map_or(bytes.len(), |text| text.chars().count())
        }
        HirKind::Class(_) => 2,
        HirKind::Repetition(repetition) => {
            parts.sum::<usize>().saturating_mul(repetition.min as usize)
        }
        HirKind::Alternation(_) => parts.min().unwrap_or(0),
        _ => parts.fold(0, usize::saturating_add),
    }
}
