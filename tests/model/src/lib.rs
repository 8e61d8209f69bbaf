//! Random grammars, and a brute-force lexer that says what they mean.
//!
//! This shares no code with the product and builds no automaton: it applies the
//! definitions of the rule language to every pair of positions.

mod ambiguous;
mod conditioned;
mod contest;
mod extended;
mod flex;
mod language;
mod logos;
mod measured;
mod print;
mod random;
mod reference;
mod session;
mod traps;
mod wordy;

pub use contest::{Contest, Contestant};
pub use flex::{flex_file, flex_input};
pub use logos::{logos_enum, logos_input, old_logos_enum};
pub use {
    ambiguous::Ambiguous, conditioned::FIRST_CONDITIONED, extended::FIRST_EXTENDED,
    language::FIRST_LANGUAGE, measured::FIRST_MEASURED, reference::MAX_INPUT, session::Carried,
    session::Session, traps::Pump, wordy::FIRST_WORDY,
};

#[derive(Clone, Debug)]
pub struct Grammar {
    pub is_text: bool,
    pub modes: usize,
    /// Rule `n` is the variant `R{n}`.
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    modes: Vec<usize>,
    priority: i32,
    is_skip: bool,
    is_more: bool,
    keeps: Keeps,
    /// Whether its variant has the span of `<..>`.
    has_body: bool,
    trigger: Trigger,
    /// With whether it must hold.
    after: Option<(Behind, bool)>,
    /// The lookahead of an opener, likewise.
    opener_ahead: Option<(Pattern, bool)>,
    /// Whether the last byte of its text must be odd or even.
    guard: Option<bool>,
    commits: bool,
    is_error: bool,
    may_stay_unclosed: bool,
    step: Option<Step>,
}

impl Rule {
    fn new(mode: usize, trigger: Trigger) -> Rule {
        Rule {
            modes: vec![mode],
            is_more: false,
            keeps: Keeps::All,
            has_body: false,
            priority: 0,
            is_skip: false,
            trigger,
            after: None,
            opener_ahead: None,
            guard: None,
            commits: false,
            is_error: false,
            may_stay_unclosed: false,
            step: None,
        }
    }
}

/// What the action of a rule leaves of its match.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Keeps {
    All,
    One,
    Nothing,
}

/// What `after` tests.
#[derive(Clone, Debug)]
enum Behind {
    Symbol(Pattern),
    Rules(Vec<usize>),
}

/// All of a closer but its run.
#[derive(Clone, Debug, Default)]
struct Conditions {
    /// These two come with whether they must match.
    behind: Option<(Pattern, bool)>,
    ahead: Option<(Pattern, bool)>,
    head: Option<Pattern>,
    tail: Option<Pattern>,
    escape: Option<Vec<u32>>,
    nesting: Option<Vec<u32>>,
}

#[derive(Clone, Debug)]
enum Trigger {
    Plain(Pattern),
    Before(Pattern, Pattern),
    NotBefore(Pattern, Pattern),
    Nested(Vec<u32>, Vec<u32>),
    /// The three parts of an opener, and a closer in which `None` repeats the middle one.
    Closed(Box<[Pattern; 3]>, Vec<Option<Vec<u32>>>, Box<Conditions>),
    /// The words before and after a count of one or two digits.
    Counted(Vec<u32>, Vec<u32>),
    Trailing(Pattern, Pattern),
    Upto(Vec<Pattern>),
    Eof,
    Else,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Push(usize),
    Pop,
    Goto(usize),
}

#[derive(Clone, Debug)]
enum Pattern {
    Word(Vec<u32>),
    AnyCase(Vec<u32>),
    Class(Vec<(u32, u32)>),
    NotClass(Vec<(u32, u32)>),
    Assert(Assertion),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, u32, Option<u32>),
    Not(Box<Pattern>),
    Until(Box<Pattern>),
    And(Box<[Pattern; 2]>),
    Minus(Box<[Pattern; 2]>),
    /// A pattern, with another way to write it.
    Written(String, Box<Pattern>),
}

#[derive(Clone, Copy, Debug)]
enum Assertion {
    Start,
    End,
    LineStart,
    LineEnd,
    WordEdge,
}

/// The mistakes that a random grammar can fairly have.
const FAIR_REFUSALS: &[&str] = &[
    "matches the empty string",
    "matches nothing",
    "removes nothing",
    "`!` of one character",
    "is a prefix of the other",
    "looks like a regex",
    "go round in a circle",
    "only ASCII letters can ignore case",
    "in too many ways",
    "too many places",
    "can begin the closer",
    "can read on without bound",
];

/// Fails unless the compiler's `message` is about such a mistake in `source`.
#[track_caller]
pub fn assert_fair_refusal(source: &str, message: &str) {
    assert!(FAIR_REFUSALS.iter().any(|reason| message.contains(reason)), "{source}\n{message}");
}

impl Grammar {
    /// The bytes of a string of symbols.
    pub fn encode(&self, symbols: &[u32]) -> Vec<u8> {
        match self.is_text {
            true => String::from_iter(symbols.iter().filter_map(|&symbol| char::from_u32(symbol)))
                .into_bytes(),
            false => symbols.iter().map(|&symbol| symbol as u8).collect(),
        }
    }
}
