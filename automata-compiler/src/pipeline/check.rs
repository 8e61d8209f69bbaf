//! The mistakes that only the whole automaton shows.

use crate::automata::{Budget, Exhausted};
use crate::pipeline::construct::{
    Encoding, Machine, Prospect, Rivalry, RuleId, Spec, TooLarge, encode,
};
use crate::pipeline::diagnostic::{Diagnostic, Diagnostics};
use crate::pipeline::resolve::{Lexicon, Rule};

/// Reports what is wrong with `built`. If it is too large, returns a machine without rules.
pub fn machine(
    lexicon: &Lexicon,
    built: Result<Machine, TooLarge>,
    errors: &mut Diagnostics,
) -> Machine {
    let machine = match built {
        Ok(machine) => machine,
        Err(too_large) => {
            errors.report(over_limit(lexicon, too_large));
            let empty = Spec { rules: Vec::new(), ..lexicon.spec };
            return Machine::new(&empty, &mut Budget::new(usize::MAX))
                .expect("the budget has no limit");
        }
    };
    for (id, prospect) in machine.prospects(lexicon.spec.rules.iter().map(|rule| rule.id)) {
        let rule = lexicon.rule(id);
        let mistake = match prospect {
            Prospect::MatchesNothing => matches_nothing(rule),
            Prospect::AlwaysLoses(rivalry) if !rule.may_lose => never_wins(lexicon, id, &rivalry),
            Prospect::AlwaysLoses(_) | Prospect::CanWin => continue,
        };
        errors.report(mistake);
    }
    machine
}

fn over_limit(lexicon: &Lexicon, TooLarge { limit, rule }: TooLarge) -> Diagnostic {
    let (rule, max_states) =
        (lexicon.rule(rule), lexicon.options.max_states.unwrap_or(Budget::DEFAULT_MAX_STATES));
    let (message, raised) = match limit {
        Exhausted::States => {
            (format!("the automaton needs more than {max_states} states"), max_states)
        }
        Exhausted::Steps => (
            "the automaton takes too long to build".into(),
            max_states.max(Budget::DEFAULT_MAX_STATES),
        ),
    };
    Diagnostic::new(rule.region, format_args!("{message}, mostly because of {}", rule.title()))
        .note("a count after an ambiguous loop, as in `[ab]*a[ab]{20}`, doubles the states with each step")
        .help(format_args!("simplify the rule, or raise the limit on the enum: `#[lexer(max_states = {})]`", raised.max(1) * 4))
}

fn matches_nothing(rule: &Rule) -> Diagnostic {
    Diagnostic::new(rule.region, format_args!("{} matches nothing", rule.title())).help(
        "look for an empty class, or an `&`, `-`, assertion or lookahead that no text can satisfy",
    )
}

fn never_wins(lexicon: &Lexicon, id: RuleId, rivalry: &Rivalry) -> Diagnostic {
    const SHOWN: usize = 4;
    let rule = lexicon.rule(id);
    let mut titles: Vec<String> = Vec::new();
    for winner in rivalry.winners.iter().map(|&winner| lexicon.rule(winner)) {
        let title = if winner.title() == rule.title() {
            format!("the other {} rule", rule.title())
        } else {
            winner.title()
        };
        if !titles.contains(&title) && titles.len() <= SHOWN {
            titles.push(title);
        }
    }
    if titles.len() > SHOWN {
        titles[SHOWN] = "others".into();
    }
    let (winners, first) = match &titles[..] {
        [] => ("a longer match of its own always beats it".into(), rule.title()),
        [only] => (format!("{only} always beats it"), only.clone()),
        [others @ .., last] => (
            format!("{} and {last} beat it on all that it matches", others.join(", ")),
            others[0].clone(),
        ),
    };
    let example = quoted(&rivalry.example, lexicon.options.encoding);
    let mistake =
        Diagnostic::new(rule.region, format_args!("{} can never win: {winners}", rule.title()));
    let mistake = match rivalry.winners.first().map(|&winner| lexicon.rule(winner).priority) {
        Some(priority) if !rivalry.is_outrun => {
            let highest = rivalry
                .winners
                .iter()
                .map(|&it| lexicon.rule(it).priority)
                .fold(priority, i64::max);
            let attribute = format!("give it `#[priority({})]`", highest.saturating_add(1));
            let (reason, remedy) = match priority > rule.priority {
                true => ("has the higher priority", attribute),
                false => ("is written first", format!("move it above {first}, or {attribute}")),
            };
            mistake
                .note(format_args!("on the input {example} both match, and {first} {reason}"))
                .help(remedy)
        }
        _ => mistake.note(format_args!(
            "on the input {example}, {first} has the longer match; lookahead adds no length"
        )),
    };
    mistake.help("to keep it as it is, add `#[allow(unreachable_patterns)]`")
}

/// A string of symbols as a Rust literal.
pub fn quoted(symbols: &[u32], encoding: Encoding) -> String {
    const SHOWN: usize = 200;
    let bytes = encode(encoding, symbols.iter().copied().take(SHOWN));
    let rest = if symbols.len() > SHOWN { "…" } else { "" };
    match encoding {
        Encoding::Text => format!("{:?}{rest}", String::from_utf8_lossy(&bytes)),
        Encoding::Bytes => format!("b\"{}\"{rest}", bytes.escape_ascii()),
    }
}
