//! Runs a mode's switches and its keyword table as the emitted code would, beside the minimal DFA.

use crate::subject::{Inputs, Match};
use crate::{Subject, Tally};
use automata_analysis::construct::ModeId;
use automata_codegen::plan::{
    ByteTest, Case, Exit, KeywordTable, MAX_CODED_STATES, Run, RunStyle, Stride, Switch, Target,
    Word,
};
use automata_engine::hash::{EXACT, FOLDED, Table};
use automata_engine::keywords::{Keyword, Keywords};
use automata_engine::{column::Column, tables::Loops};

pub fn check(subject: &Subject, mode: ModeId, inputs: &Inputs, tally: &mut Tally) {
    let plan = &subject.plan.modes[mode.index()];
    plan.switches.iter().for_each(|switch| check_exit(subject, switch.exit));
    let mut scanner =
        Scanner { subject, mode, keywords: plan.keywords.as_ref().map(keywords), tally };
    for input in &inputs.covering {
        scanner.check(input, 0);
    }
    for input in &inputs.random {
        subject.starts(input).for_each(|start| scanner.check(input, start));
    }
}

fn check_exit(subject: &Subject, exit: Exit) {
    let is_right = match exit {
        Exit::Skip(rule) => subject.only_skips(rule),
        Exit::Balance(rule) => subject.is_opener(rule),
        Exit::Accept(rule) => !subject.is_opener(rule) && !subject.only_skips(rule),
        Exit::Lookup(rule) => !subject.is_opener(rule),
        Exit::FallBack => true,
    };
    assert!(is_right, "{subject}");
}

/// The engine's tables are constants.
pub fn leaked(bytes: &[u8]) -> &'static [u8] {
    bytes.to_vec().leak()
}

pub fn leaked_table(Table { mixer, buckets, slots }: &Table<Vec<u8>>) -> Table<&'static [u8]> {
    let buckets = Column::borrowed(Box::leak(Box::new(buckets.clone())));
    Table { mixer: *mixer, buckets, slots: leaked(slots) }
}

fn keywords(KeywordTable { folds, table, doubtful }: &KeywordTable) -> Keywords {
    let doubtful = doubtful.iter().map(|(Word { text, any_case, number }, count)| Keyword {
        text: leaked(text),
        any_case: *any_case,
        rule: number.0,
        count: *count as u32,
    });
    let fillers = if *folds { FOLDED } else { EXACT };
    Keywords { fillers, table: leaked_table(table), doubtful: Vec::from_iter(doubtful).leak() }
}

struct Scanner<'a> {
    subject: &'a Subject,
    mode: ModeId,
    keywords: Option<Keywords>,
    tally: &'a mut Tally,
}

impl Scanner<'_> {
    fn check(&mut self, input: &[u8], start: usize) {
        self.subject
            .contexts(&input[..start])
            .for_each(|context| self.check_in(context, input, start));
    }

    fn check_in(&mut self, context: usize, input: &[u8], start: usize) {
        let Some((found, loops)) = self.scan(input, start, context) else { return };
        let (subject, text) = (self.subject, input.escape_ascii());
        let (expected, passed) = subject.longest(self.mode, context, input, start);
        assert_eq!(found, expected, "at {start} of \"{text}\", {:?}, {subject}", self.mode);
        // A loop that is not announced could be scanned again and again.
        assert_eq!(loops.union(passed), loops, "at {start} of \"{text}\", {subject}");
        self.tally.scans += 1;
    }

    /// The match and the loops that were entered, unless the token is left to the tables.
    fn scan(&mut self, input: &[u8], start: usize, context: usize) -> Option<(Match, Loops)> {
        let subject = self.subject;
        let plan = &subject.plan.modes[self.mode.index()];
        let mut state = plan.starts[context];
        let (mut position, mut marked, mut loops) = (start, None, Loops::NONE);
        let exit = loop {
            let switch = &plan.switches[state.index()];
            loops = loops.union(switch.loops);
            while let Some(end) =
                switch.run.as_ref().and_then(|run| self.stay(run, input, position))
            {
                position = end;
            }
            let mark = switch.marks.iter().find(|it| subject.holds(it.0, input, position));
            marked = mark.map(|it| (it.1, position)).or(marked);
            let by_context =
                switch.context_cases.iter().find(|case| case.on.contains(context as u32));
            let Some(case) = by_context.or(self.case(switch, input, position)) else {
                break switch.exit;
            };
            let Target::State(next) = case.target else {
                // The few that pruning takes away leave no mode far below the limit.
                let lacks_code = plan.switches.len() > MAX_CODED_STATES * 3 / 4;
                let commits = subject.lexicon.rules.iter().any(|rule| rule.commits == Some(true));
                assert!(lacks_code || commits || !input[position].is_ascii(), "{subject}");
                self.tally.uncoded += usize::from(lacks_code);
                return None;
            };
            marked = case.mark.map(|rule| (rule, position)).or(marked);
            position = match case.stride {
                Stride::None => position,
                Stride::Byte => position + 1,
                Stride::Symbol => subject.class_at(input, position)?.1,
            };
            state = next;
        };
        let found = exit.rule().map(|rule| (rule, position)).or(marked);
        let keywords =
            self.keywords.as_ref().filter(|_| matches!(exit, Exit::Lookup(_) | Exit::FallBack));
        let keywords = keywords.filter(|_| found.is_some_and(|(rule, _)| !subject.is_opener(rule)));
        let keyword = found.and_then(|(_, end)| Some((keywords?.find(input, start, end)?, end)));
        self.tally.keywords += usize::from(keyword.is_some());
        Some((keyword.or(found), loops))
    }

    /// Where the symbol at `position` ends, if it goes on with `run`.
    fn stay(&self, run: &Run, input: &[u8], position: usize) -> Option<usize> {
        let byte = *input.get(position)?;
        let within = |ranges: &[(u8, u8)]| {
            assert!(ranges.iter().all(|(first, last)| last - first < 128), "{}", self.subject);
            ranges.iter().any(|&(first, last)| (first..=last).contains(&byte))
        };
        let is_member = match (&run.style, &run.set) {
            (RunStyle::Mixed(classes), _) if !byte.is_ascii() => {
                let (class, end) = self.subject.class_at(input, position)?;
                return classes.contains(class.0).then_some(end);
            }
            (_, ByteTest::Inside(ranges)) => within(ranges),
            (_, ByteTest::Outside(ranges)) => !within(ranges),
            (_, ByteTest::Listed(bytes)) => bytes.contains(byte.into()),
        };
        is_member.then_some(position + 1)
    }

    fn case<'a>(&self, switch: &'a Switch, input: &[u8], position: usize) -> Option<&'a Case> {
        let byte = *input.get(position)?;
        switch.byte_cases.iter().find(|case| case.on.contains(byte.into())).or_else(|| {
            let (class, _) = self.subject.class_at(input, position).filter(|_| !byte.is_ascii())?;
            switch.class_cases.iter().find(|case| case.on.contains(class.0))
        })
    }
}
