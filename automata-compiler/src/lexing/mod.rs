//! Grammars that are read at run time.

mod input;
mod lexer;
mod report;
mod scan;

pub use lexer::{Item, Items};
pub use report::{Overlap, Report, Unbounded};

use crate::Error;
use crate::automata::{Budget, Map, Nfa, StateId};
use crate::diagnostic::nearest;
use crate::files::{Source, isolated};
use crate::grammar::{self, Field, Filling, Step};
use crate::machine::{Input, Machine, ModeId, RuleId};
use crate::toolkit::{self, Automaton};
use std::{fmt, io::Read, path::Path};

/// A grammar that has been read and checked, as `lexer!` would. It can lex at once,
/// with the same results and in linear time, except that it runs no actions.
///
/// ```
/// let grammar = automata_compiler::Grammar::parse("words.lex", r#"
///     enum Token { _ = " ", If = "if", Name = r"[a-z]+" }
/// "#)?;
/// let items: Vec<_> = grammar.lex("if x".as_bytes()).collect::<Result<_, _>>()?;
/// assert_eq!((items[1].kind, items[1].span.clone()), (Some("Name"), 3..4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Grammar {
    source: Source,
    name: String,
    machine: Machine,
    modes: Vec<Mode>,
    rules: Vec<Rule>,
    /// By state of the minimal DFA.
    under_way: Vec<Vec<String>>,
    max_states: usize,
}

struct Mode {
    name: String,
    eof_rule: Option<RuleId>,
}

/// A rule without its Rust.
struct Rule {
    name: String,
    title: String,
    is_skip: bool,
    has_action: bool,
    mode: ModeId,
    step: Option<Step<ModeId>>,
    nested: Option<grammar::Nested>,
    /// Whether the text fits the field.
    fits: fn(&str) -> bool,
}

impl Grammar {
    /// Reads the text of a `.lex` file. Messages call it `name`.
    pub fn parse(name: &str, text: &str) -> Result<Grammar, Error> {
        Grammar::new(Source::new(name, text))
    }

    /// Reads a `.lex` file, or a `.rs` file that holds one `lexer!`.
    pub fn read(path: impl AsRef<Path>) -> Result<Grammar, Error> {
        Grammar::new(Source::read(path.as_ref())?)
    }

    /// Reads the `lexer!` that defines `enum_name`, from a `.rs` file that holds several.
    pub fn read_named(path: impl AsRef<Path>, enum_name: &str) -> Result<Grammar, Error> {
        Grammar::new(Source { wanted: Some(enum_name.into()), ..Source::read(path.as_ref())? })
    }

    fn new(source: Source) -> Result<Grammar, Error> {
        isolated(|| {
            let (grammar, machine) = crate::files::analyze(&source)?;
            let under_way = machine.rules_under_way(|rule| grammar.rule(rule).name.as_str());
            let under_way = under_way
                .into_iter()
                .map(|names| names.into_iter().map(String::from).collect())
                .collect();
            Ok(Grammar {
                source: source.clone(),
                name: grammar.name.to_string(),
                modes: grammar
                    .modes
                    .iter()
                    .map(|mode| Mode { name: mode.name.clone(), eof_rule: mode.eof_rule })
                    .collect(),
                rules: grammar.rules.iter().map(|rule| Rule::new(rule, &grammar)).collect(),
                max_states: grammar.options.max_states.unwrap_or(Budget::DEFAULT_MAX_STATES),
                machine,
                under_way,
            })
        })
    }

    /// The name of the enum.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The names of the modes, with `main` first.
    pub fn modes(&self) -> impl Iterator<Item = &str> {
        self.modes.iter().map(|mode| mode.name.as_str())
    }

    /// Whether a rule has an action, which [`lex`](Self::lex) will not run.
    pub fn has_actions(&self) -> bool {
        self.rules.iter().any(|rule| rule.has_action)
    }

    /// Whether [`automaton`](Self::automaton) leaves something out:
    /// lookahead, anchors, `nested` or `eof`.
    pub fn exceeds_automaton(&self) -> bool {
        let is_anchored =
            self.machine.contexts.len() > 1 || !self.machine.conditions.dfa.states.is_empty();
        is_anchored
            || self.modes.iter().any(|mode| mode.eof_rule.is_some())
            || self.rules.iter().any(|rule| rule.nested.is_some())
    }

    /// The items of `input`, which is read as they are needed. For a text, pass `text.as_bytes()`.
    pub fn lex<R: Read>(&self, input: R) -> Items<'_, R> {
        Items::new(self, input)
    }

    /// The formatted Rust that a build script would write.
    pub fn to_rust(&self) -> Result<String, Error> {
        crate::files::rust(&self.source)
    }

    /// The ε-NFA of the rules of `mode`. It accepts the texts that are one token at the
    /// start of the input, taking each lookahead as met and each `nested` rule as its opener.
    pub fn automaton(&self, mode: &str) -> Result<Automaton, Error> {
        let Some(index) = self.modes().position(|name| name == mode) else {
            let known = Vec::from_iter(self.modes()).join("`, `");
            let help = nearest(mode, self.modes())
                .map_or(format!("the modes are `{known}`"), |near| {
                    format!("did you mean `{near}`?")
                });
            return Err(Error::new(format_args!("unknown mode `{mode}`\nhelp: {help}")));
        };
        let whole = &self.machine.nfa;
        let start = self.machine.nfa_starts[index * self.machine.contexts.len()];

        // Each branch's states are one run that starts at its entry and holds one final state. Best branch first.
        let is_final = |&state: &usize| whole.states[state].accept.is_some();
        let branches = whole.states[start.index()].epsilons.iter().filter_map(|entry| {
            let last = (entry.index()..whole.len()).find(is_final)?;
            Some((whole.states[last].accept?, entry.index()..=last))
        });
        let mut branches = Vec::from_iter(branches);
        branches.sort_by_key(|(verdict, _)| *verdict);
        let kept = Vec::from_iter(
            [start.index()]
                .into_iter()
                .chain(branches.iter().flat_map(|(_, states)| states.clone())),
        );
        let ids: Map<usize, StateId> =
            kept.iter().enumerate().map(|(new, &old)| (old, StateId::new(new))).collect();
        let mut verdicts = Vec::from_iter(branches.iter().map(|(verdict, _)| *verdict));
        verdicts.dedup();

        let mut nfa = Nfa::new();
        for state in kept.iter().map(|&old| &whole.states[old]) {
            let id = nfa.add_state();
            state.epsilons.iter().for_each(|to| nfa.add_epsilon(id, ids[&to.index()]));
            state
                .moves
                .iter()
                .for_each(|step| nfa.add_move(id, (step.first, step.last), ids[&step.to.index()]));
            nfa.states[id.index()].accept =
                state.accept.map(|verdict| Vec::from_iter(verdicts.binary_search(&verdict)));
        }
        let rules = verdicts.iter().map(|verdict| {
            let rule = &self.rules[verdict.rule.index()];
            toolkit::Rule { name: self.label(rule), has_lookahead: verdict.condition.is_some() }
        });
        let reads_bytes = self.machine.input == Input::Bytes;
        Ok(Automaton::of_lexer(nfa, &self.machine.alphabet, rules.collect(), reads_bytes)
            .with_max_states(self.max_states))
    }

    /// What a rule yields and where it leads, which is all that tells two lexers apart.
    fn label(&self, rule: &Rule) -> String {
        let name = if rule.is_skip { "_" } else { &rule.name };
        match rule.step {
            None => name.to_owned(),
            Some(Step::Push(mode)) => format!("{name} -> push({})", self.modes[mode.index()].name),
            Some(Step::Pop) => format!("{name} -> pop"),
            Some(Step::Goto(mode)) => format!("{name} -> goto({})", self.modes[mode.index()].name),
        }
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Rule {
    fn new(rule: &grammar::Rule, grammar: &grammar::Grammar) -> Rule {
        let field =
            rule.variant.and_then(|variant| grammar.variants[variant.index()].field.as_ref());
        Rule {
            name: rule.name.clone(),
            title: rule.title(),
            is_skip: rule.is_skip,
            has_action: rule.action.is_some(),
            mode: rule.mode,
            step: rule.step,
            nested: rule.nested.clone(),
            fits: field.filter(|_| rule.action.is_none()).map_or(|_| true, parser),
        }
    }
}

/// Whether a text parses as the field. Only for the primitive types can we know.
fn parser(field: &Field) -> fn(&str) -> bool {
    macro_rules! primitives {
        ($($ty:ty),*) => {
            match field.spelling().as_str() {
                $(stringify!($ty) if field.filling == Filling::Parsed => |text| text.parse::<$ty>().is_ok(),)*
                _ => |_| true,
            }
        };
    }
    primitives!(
        u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64, bool, char
    )
}
