//! That the winner of a trace, and each reason for a loss, agree with brute force.

use crate::{Subject, Tally};
use automata_compiler::__private::{Ahead, Contest, Leader, Loser, Reason};
use automata_compiler::Grammar;
use automata_model::Contest as Truth;
use std::cmp::Reverse;

pub fn check(
    subject: &Subject,
    compiled: &Grammar,
    symbols: &[u32],
    mode: usize,
    tally: &mut Tally,
) {
    let (input, modes) = (subject.grammar.encode(symbols), Vec::from_iter(compiled.modes()));
    let truths = subject.grammar.session(symbols, mode).contests();
    let mut items = compiled.lex_in(modes[mode], &input[..]).unwrap().with_skips();
    while let Some(item) = items.next() {
        let (item, record) = (item.unwrap(), items.record());
        let contest = compiled.contest(record, &input);
        if record.span.start == input.len() {
            assert!(contest.leaders.is_empty() && contest.losers.is_empty(), "{subject}");
            continue;
        }
        let mut here =
            truths.iter().filter(|it| (it.start, modes[it.mode]) == (record.span.start, item.mode));
        assert!(
            here.any(|truth| agrees(&contest, truth)),
            "{contest:?} at {} of \"{}\" in mode {mode}, {subject}",
            record.span.start,
            input.escape_ascii()
        );
        for Loser { reason, .. } in &contest.losers {
            *tally.reasons.entry(format!("{reason:?}")).or_default() += 1;
        }
    }
}

fn agrees(contest: &Contest<'_>, truth: &Truth) -> bool {
    let is_listed = |index| contest.losers.iter().any(|it| it.index == index);
    let mut matching =
        (0..).zip(&truth.contestants).filter(|it| it.1.applies && !it.1.ends.is_empty());
    let is_leader = |it: &Leader<'_>| {
        truth.contestants[it.index].applies && truth.contestants[it.index].ends.contains(&it.end)
    };
    contest.leaders.last().map(|it| (it.index, it.end)) == truth.winner
        && contest.leaders.iter().all(is_leader)
        && contest.losers.iter().all(|loser| is_true(loser, truth))
        && matching
            .all(|(index, _)| is_listed(index) || truth.winner.is_some_and(|it| it.0 == index))
}

fn is_true(&Loser { index, end, reason, .. }: &Loser<'_>, truth: &Truth) -> bool {
    let own = &truth.contestants[index];
    let rank = |(index, end): (usize, usize)| {
        (truth.contestants[index].commits, end, truth.contestants[index].priority, Reverse(index))
    };
    let would_win = own.is_in_mode
        && own.bare_ends.contains(&end)
        && Some(rank((index, end))) > truth.winner.map(rank);
    let fails = would_win && own.applies && !own.ends.contains(&end);
    let beaten = truth.winner.filter(|_| own.applies && own.ends.last() == Some(&end));
    let beaten = beaten.map(|(winner, length)| (winner, length, &truth.contestants[winner]));
    let tied = beaten.filter(|(_, length, winner)| end == *length && own.commits == winner.commits);
    match reason {
        Reason::Shorter => beaten.is_some_and(|(_, length, _)| end < length),
        Reason::Committed => beaten.is_some_and(|(.., winner)| winner.commits && !own.commits),
        Reason::LowerPriority => tied.is_some_and(|(.., winner)| own.priority < winner.priority),
        Reason::WrittenLater => {
            tied.is_some_and(|(at, _, it)| own.priority == it.priority && at < index)
        }
        Reason::Ahead(ahead) => fails && own.has_lookahead == (ahead != Ahead::Anchor),
        Reason::Behind => fails,
        Reason::After => would_win && !own.applies,
    }
}
