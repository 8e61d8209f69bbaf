//! The mistakes that only the whole automaton shows.

use crate::construct::{
    CloserFlaw, Encoding, Gap, Machine, ModeId, Overtaking, Prospect, Rivalry, RuleId, Spec,
    TooLarge, encode,
};
use crate::resolve::{Lexicon, Rule, Step};
use automata_engine::{captures::FEW_REGISTERS, closers::MAX_THREADS};
use automata_syntax::diagnostic::{Diagnostic, Diagnostics};
use automata_theory::{Budget, Exhausted, Map, vec_of};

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
            let empty = Spec {
                encoding: lexicon.spec.encoding,
                modes: lexicon.spec.modes,
                ..Spec::default()
            };
            return Machine::new(&empty, &mut Budget::new(usize::MAX))
                .expect("the budget has no limit");
        }
    };
    let mut ids = vec_of(lexicon.spec.rules.iter().map(|rule| rule.id));
    ids.dedup();
    let mut losers = Vec::new();
    for (id, prospect) in machine.prospects(ids.into_iter()) {
        match prospect {
            Prospect::MatchesNothing => _ = errors.report(matches_nothing(lexicon.rule(id))),
            Prospect::AlwaysLoses(rivalry) if !lexicon.rule(id).may_lose => {
                losers.push((id, rivalry))
            }
            Prospect::NeverApplies if !lexicon.rule(id).may_lose => {
                errors.report(never_applies(lexicon.rule(id)));
            }
            Prospect::AlwaysLoses(_) | Prospect::NeverApplies | Prospect::CanWin => {}
        }
        if let Some(flaw) = machine.closers.flaw(id, &machine.alphabet) {
            errors.report(costly_closer(lexicon.rule(id), flaw));
        }
    }
    report_losers(lexicon, losers, errors);
    // A rule that has a mistake would leave a gap.
    if errors.is_empty() {
        lexicon
            .mode_ids()
            .filter_map(|mode| gap(lexicon, &machine, mode))
            .for_each(|it| _ = errors.report(it));
    }
    let is_undecided = |id| lexicon.rule(id).has_body() && lexicon.rule(id).commits.is_none();
    if lexicon.rule_ids().any(is_undecided) {
        errors
            .warnings
            .extend(machine.overtakings(is_undecided).iter().map(|it| overtaken(lexicon, it)));
    }
    for &(id, ref tagger) in &machine.taggers {
        let rule = lexicon.rule(id);
        let limit = if rule.has_body() { FEW_REGISTERS } else { usize::MAX };
        if !tagger.as_ref().is_ok_and(|tagger| tagger.registers <= limit) {
            errors.report(too_ambiguous(rule));
        }
    }
    for (id, tagger) in &machine.trailing_taggers {
        if !tagger.as_ref().is_ok_and(|tagger| tagger.registers <= FEW_REGISTERS) {
            let rule = lexicon.rule(*id);
            let mistake = Diagnostic::new(
                rule.region,
                format_args!("the lookahead of {} can start in too many places", rule.title()),
            );
            errors.report(mistake.help("let the token and its lookahead match different characters, or give one a fixed length"));
        }
    }
    machine
}

fn overtaken(lexicon: &Lexicon, Overtaking { rule, rival, example }: &Overtaking) -> Diagnostic {
    let (rule, rival, example) = (
        lexicon.rule(*rule),
        lexicon.rule(*rival).title(),
        quoted(example, lexicon.options.encoding),
    );
    Diagnostic::new(
        rule.region,
        format_args!(
            "{rival} takes {example}, though that starts with an opener of {}",
            rule.title()
        ),
    )
    .note("only the opener competes, and the longer match wins")
    .help("to let the opener decide, put `#[lexer(commit)]` on its rule")
    .help("to keep things as they are, put `#[lexer(commit = false)]` there")
}

/// The mistake of a `#[lexer(total)]` grammar in which `mode` can meet an error.
fn gap(lexicon: &Lexicon, machine: &Machine, mode: ModeId) -> Option<Diagnostic> {
    let (span, entry) = (lexicon.options.total?, &lexicon.modes[mode.index()]);
    let is_bottom = || bottom_modes(lexicon).contains(&mode);
    if entry.else_rules[0].is_some() || (entry.else_rules[1].is_some() && !is_bottom()) {
        return None;
    }
    let place =
        if lexicon.has_modes() { format!(" in mode `{}`", entry.name) } else { String::new() };
    let mistake = match machine.gap(mode) {
        Gap::None => return None,
        Gap::Unknown => Diagnostic::new(
            span,
            format_args!("it takes too long to tell whether some rule always matches{place}"),
        ),
        Gap::At(context, input) => {
            let quoted = |symbols: &[u32]| quoted(symbols, lexicon.options.encoding);
            let (symbol, token) = machine.contexts.example(context);
            let token =
                token.map(|it| format!(", after a `{}`", lexicon.variants[it as usize].name));
            let after = String::from_iter(
                token.into_iter().chain(symbol.map(|it| format!(", after {}", quoted(&[it])))),
            );
            Diagnostic::new(
                span,
                format_args!("no rule is sure to match the input {}{place}{after}", quoted(&input)),
            )
        }
    };
    Some(mistake.help(
        r#"add a last rule for any character, such as `#[lexer(error = "…")] Unknown = r"(?s).",`"#,
    ))
}

/// The modes that rules can lead to with nothing pushed.
fn bottom_modes(lexicon: &Lexicon) -> Vec<ModeId> {
    let mut modes = vec![ModeId::MAIN];
    while let Some(next) = lexicon.rules.iter().find_map(|rule| match rule.step {
        Some(Step::Goto(to))
            if !modes.contains(&to) && rule.modes.iter().any(|it| modes.contains(it)) =>
        {
            Some(to)
        }
        _ => None,
    }) {
        modes.push(next);
    }
    modes
}

fn costly_closer(rule: &Rule, flaw: CloserFlaw) -> Diagnostic {
    let mistake = |problem| {
        Diagnostic::new(rule.region, format_args!("the closer of {} {problem}", rule.title()))
    };
    match flaw {
        CloserFlaw::TooManyThreads => mistake("can be under way from too many places")
            .note(format_args!("the limit is {MAX_THREADS}"))
            .help("start it with a character that it does not repeat, or write it as a literal"),
        CloserFlaw::ReadsOnInVain => {
            mistake("can read on without bound after it has matched, and then fail")
                .note("it extends as far as it can, so lexing would not be linear")
                .help("end it sooner, and leave the rest to another rule")
        }
    }
}

fn never_applies(rule: &Rule) -> Diagnostic {
    Diagnostic::new(
        rule.region,
        format_args!("{} can never win: what it must come after is never there", rule.title()),
    )
    .note("`after` looks at the last token that the lexer gave, and skipped text is none")
    .help("to keep it as it is, add `#[allow(unreachable_patterns)]`")
}

/// Where one rule stands above many that it beats, that is one mistake.
fn report_losers(lexicon: &Lexicon, losers: Vec<(RuleId, Rivalry)>, errors: &mut Diagnostics) {
    const MANY: usize = 3;
    let culprit = |(id, rivalry): &(RuleId, Rivalry)| {
        let is_by_order =
            |winner: &RuleId| lexicon.rule(*winner).priority >= lexicon.rule(*id).priority;
        Some(rivalry.winners.first().copied()?).filter(|winner| {
            rivalry.winners.len() == 1 && !rivalry.is_outrun && is_by_order(winner)
        })
    };
    let mut beaten: Map<RuleId, Vec<RuleId>> = Map::default();
    losers.iter().for_each(|loser| {
        culprit(loser).into_iter().for_each(|it| beaten.entry(it).or_default().push(loser.0))
    });
    for loser @ (id, rivalry) in &losers {
        match culprit(loser).filter(|winner| beaten[winner].len() >= MANY) {
            None => {
                let remedy = "to keep it as it is, add `#[allow(unreachable_patterns)]`";
                errors.report(never_wins(lexicon, *id, rivalry).help(remedy));
            }
            Some(winner) if beaten[&winner][0] == *id => {
                _ = errors.report(beats_many(lexicon, winner, &beaten[&winner], rivalry))
            }
            Some(_) => {}
        }
    }
}

fn beats_many(lexicon: &Lexicon, winner: RuleId, beaten: &[RuleId], first: &Rivalry) -> Diagnostic {
    let (winner, [a, b, last]) =
        (lexicon.rule(winner), [0, 1, beaten.len() - 1].map(|index| lexicon.rule(beaten[index])));
    let others =
        if beaten.len() == 3 { last.title() } else { format!("{} more rules", beaten.len() - 2) };
    let message = format!(
        "{}, {} and {others} can never win: {} always beats them",
        a.title(),
        b.title(),
        winner.title()
    );
    let lowest = beaten.iter().map(|&id| lexicon.rule(id).priority).fold(winner.priority, i64::min);
    let lower = format!("give it `#[priority({})]`", lowest.saturating_sub(1));
    let (reason, remedy) = match winner.priority > lowest {
        true => ("has the higher priority", lower),
        false => (
            "is written first",
            format!("move {} down, below {}, or {lower}", winner.title(), last.title()),
        ),
    };
    let example = quoted(&first.example, lexicon.options.encoding);
    Diagnostic::new(winner.region, message)
        .note(format_args!(
            "on the input {example} both {} and {} match, and the latter {reason}",
            a.title(),
            winner.title()
        ))
        .help(remedy)
}

fn too_ambiguous(rule: &Rule) -> Diagnostic {
    Diagnostic::new(rule.region, format_args!("a match of {} can be split into its captures in too many ways", rule.title()))
        .note("each way that is still open takes room while the match is read")
        .help("let neighbouring parts match different characters, or capture less and split it in an action")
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

pub fn never_wins(lexicon: &Lexicon, id: RuleId, rivalry: &Rivalry) -> Diagnostic {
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
    match rivalry.winners.first().map(|&winner| lexicon.rule(winner).priority) {
        _ if rivalry.is_preempted => mistake.note(format_args!(
            "on the input {example} an opener of {first} matches, which has `commit`"
        )),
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
    }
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
