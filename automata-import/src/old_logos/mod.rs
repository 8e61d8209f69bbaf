//! The versions of logos before 0.16: how they rank rules, and where their scanners differ from ours.
//!
//! Only this module uses their crates.

mod code;
mod differences;
pub mod priority;
mod scanner;

pub use code::old_logos_code;

use crate::derived::{Derived, LogosRule};
use crate::draft::Draft;
use crate::ranking::Ranking;
use differences::{Comparison, Difference, First};
use scanner::OldScanner;
use std::path::Path;

/// Notes each of `rules` at which the old scanner gives other items.
pub fn note_differences(
    derived: &Derived,
    rules: &[&LogosRule],
    ranking: &Ranking,
    sandbox: Option<&Path>,
    draft: &mut Draft<'_>,
) {
    let Derived { version, item, .. } = derived;
    let meaning =
        |rule: usize| (rules[rule].variant, rules[rule].callback.as_ref().map(ToString::to_string));
    let are_alike = &|a, b| a == b || meaning(a) == meaning(b);
    let (machine, order) = (&ranking.machine, &ranking.order[..]);
    let comparison = OldScanner::new(derived, rules, sandbox).map(|old| Comparison {
        old,
        machine,
        order,
        are_alike,
    });
    let (mut differences, is_complete) = comparison.map(|it| it.run()).unwrap_or_default();
    if !is_complete {
        draft.note_at(item.ident.span(), format_args!(
            "`{}` could not be fully compared with the scanner of logos {version}, which does not always fall back to the longest match; \
             where a longer attempt fails, the tokens may differ", item.ident
        ));
    }

    let name = |rule: usize| match rules[rule].variant {
        Some(index) => format!("`{}`", item.variants[index].ident),
        None => format!("the skip of line {}", rules[rule].literal.span.start().line),
    };
    let quoted = |bytes: &[u8]| match str::from_utf8(bytes) {
        Ok(text) if !derived.reads_bytes => format!("{text:?}"),
        _ => format!("b\"{}\"", bytes.escape_ascii()),
    };
    // Tokens matter more than how far an error reaches.
    differences.sort_by_key(|it| (it.ours.rule.or(it.theirs.rule).is_none(), it.rules.clone()));
    for Difference { input, theirs, ours, rules: named } in differences {
        let [was, is] = [theirs, ours].map(|First { rule, end }| {
            format!("{} for {}", rule.map_or("an error".into(), name), quoted(&input[..end]))
        });
        let subject = if ours.rule.or(theirs.rule).is_some() {
            "the tokens differ at"
        } else {
            "an error ends elsewhere after the start of"
        };
        let (span, input) = (rules[named[0]].literal.span, quoted(&input));
        draft.note_at(
            span,
            format_args!(
                "{subject} {}: on {input}, logos {version} gives {was}, and this lexer {is}",
                name(named[0])
            ),
        );
    }
}
