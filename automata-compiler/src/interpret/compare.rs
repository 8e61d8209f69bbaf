//! Whether two grammars give the same items.
//!
//! Their automata are compared twice. With names and steps as labels, a difference shows that they differ.
//! With all that is [`Opaque`] in the labels too, no difference proves that they do not.

use super::Grammar;
use super::opaque::{Aspect, Opaque, OpaqueRule, Part};
use crate::Error;
use automata_analysis::construct::{ModeId, RuleId, encode};
use automata_theory::Map;
use automata_toolkit::{Automaton, Label};
use std::{cell::RefCell, collections::BTreeSet};

/// What is known of two lexers.
pub enum Comparison {
    /// They give the same items.
    Equivalent {
        /// The kinds of code that were compared only as text.
        as_text: Vec<String>,
    },
    /// They do not.
    Different(Witness),
    /// Neither has been shown.
    Undecided {
        /// The parts that are not written alike.
        unlike: Vec<String>,
        /// A text on which those matter.
        witness: Option<Witness>,
    },
}

/// A text that tells two lexers apart, or might.
pub struct Witness {
    /// The mode in which it is read.
    pub mode: String,
    /// In a byte lexer, U+0000 to U+00FF stand for the bytes.
    pub text: String,
    /// What each lexer does with it, such as "rejects it".
    pub verdicts: [String; 2],
}

/// Compares two grammars in `mode`, or else in each that both have. `limit` sets the budget of an automaton.
pub fn compare(
    grammars: [&Grammar; 2],
    mode: Option<&str>,
    limit: &dyn Fn(Automaton) -> Automaton,
) -> Result<Comparison, Error> {
    let [first, second] = grammars;
    // A step to a mode that only one has shows as a difference.
    let shared = first.modes().filter(|&mode| second.modes().any(|other| other == mode));
    let (opaque, mut pairs) = ([first.opaque()?, second.opaque()?], Vec::new());
    for name in mode.map_or_else(|| shared.collect(), |mode| vec![mode]) {
        let side = |index: usize| {
            let grammar: &Grammar = grammars[index];
            grammar.mode(name).map(|mode| Side { grammar, opaque: &opaque[index], mode })
        };
        pairs.push(Pair { sides: [side(0)?, side(1)?], name, limit });
    }
    let mut doubt = None;
    for check in [Pair::by_names, Pair::by_all] {
        for pair in &pairs {
            match check(pair)? {
                Some(different @ Comparison::Different(_)) => return Ok(different),
                undecided => doubt = doubt.or(undecided),
            }
        }
    }
    let unlike = unlike(opaque.each_ref().map(|it| it.parts.iter().collect()));
    let doubt =
        doubt.or((!unlike.is_empty()).then_some(Comparison::Undecided { unlike, witness: None }));
    let parts = opaque[0].rules.iter().flat_map(|rule| &rule.parts).map(|it| it.0);
    let as_text = names(parts.filter(|&aspect| aspect <= Aspect::Guard));
    Ok(doubt.unwrap_or(Comparison::Equivalent { as_text }))
}

impl Grammar {
    /// What decides the texts of `mode`, or of the rules called `name`, and is not in their automaton.
    #[doc(hidden)]
    pub fn left_out(&self, mode: Option<&str>, name: Option<&str>) -> Result<Vec<String>, Error> {
        let mode = mode.or(name.is_none().then_some("main")).map(|it| self.mode(it)).transpose()?;
        let opaque = self.opaque()?;
        let rules = self.rules.iter().zip(&opaque.rules).filter(|(rule, _)| {
            name.is_none_or(|name| rule.is_called(name))
                && mode.is_none_or(|it| rule.modes.contains(&it))
        });
        let aspects = rules.flat_map(|(rule, opaque)| {
            let is_cut = rule.kept.is_some() || rule.is_more;
            opaque.parts.iter().map(|it| it.0).filter(move |&it| it != Aspect::Outcome || is_cut)
        });
        Ok(names(aspects))
    }
}

fn names(aspects: impl Iterator<Item = Aspect>) -> Vec<String> {
    BTreeSet::from_iter(aspects).iter().map(Aspect::to_string).collect()
}

fn unlike([first, second]: [BTreeSet<&Part>; 2]) -> Vec<String> {
    names(first.symmetric_difference(&second).map(|it| it.0))
}

/// A mode of one grammar.
struct Side<'a> {
    grammar: &'a Grammar,
    opaque: &'a Opaque,
    mode: ModeId,
}

impl Side<'_> {
    fn rule(&self, id: RuleId) -> &OpaqueRule {
        &self.opaque.rules[id.index()]
    }

    /// The name of C that returns we know not what is that of its line, which says nothing.
    fn label(&self, id: RuleId) -> String {
        let rule = &self.grammar.rules[id.index()];
        let label = self.grammar.label(rule);
        if self.rule(id).is_nameless { label.replacen(&rule.name, "?", 1) } else { label }
    }

    /// The rules that match `text` in each context, the best first.
    fn matching(&self, text: &str) -> impl Iterator<Item = RuleId> {
        let machine = &self.grammar.machine;
        let (dfa, contexts) = (&machine.subsets.dfa, machine.contexts.len());
        let ends = dfa.starts[self.mode.index() * contexts..][..contexts].iter().filter_map(
            move |&start| {
                text.chars().try_fold(start, |state, it| {
                    dfa.next(state, machine.alphabet.class_of(it.into())?)
                })
            },
        );
        ends.filter_map(|state| dfa.accept(state)).flatten().map(|verdict| verdict.rule)
    }

    /// The `eof` and `else` rules, the best first.
    fn textless(&self) -> Vec<RuleId> {
        let facts = |id: &RuleId| &self.grammar.rules[id.index()];
        let all = (0..self.opaque.rules.len()).map(RuleId::new);
        let mut rules = Vec::from_iter(
            all.filter(|id| !self.rule(*id).matches_text && facts(id).modes.contains(&self.mode)),
        );
        rules.sort_by_key(|id| std::cmp::Reverse(facts(id).priority));
        rules
    }

    /// The items of `text`, in words.
    fn items(&self, text: &str) -> String {
        let input = encode(self.grammar.machine.encoding, text.chars().map(u32::from));
        let items = super::Items::new(self.grammar, self.mode, &input[..]).flatten();
        let items = Vec::from_iter(
            items.map(|it| format!("{} at {:?}", it.kind.unwrap_or("an error"), it.span)),
        );
        format!("gives {}", if items.is_empty() { "nothing".into() } else { items.join(", ") })
    }
}

struct Pair<'a> {
    sides: [Side<'a>; 2],
    name: &'a str,
    limit: &'a dyn Fn(Automaton) -> Automaton,
}

impl Pair<'_> {
    fn counterexample(
        &self,
        automaton: impl Fn(&Side<'_>) -> Automaton,
    ) -> Result<Option<String>, Error> {
        (self.limit)(automaton(&self.sides[0])).counterexample(&automaton(&self.sides[1]))
    }

    /// Compares names and steps, at the start of the input.
    fn by_names(&self) -> Result<Option<Comparison>, Error> {
        let example = self.counterexample(|side @ Side { grammar, mode, .. }| {
            let entries = &grammar.machine.nfa.states[grammar.starts(*mode)[0].index()].epsilons;
            grammar.labelled(entries, |it| {
                Some(Label { name: side.label(it.rule), has_lookahead: it.condition.is_some() })
            })
        })?;
        let Some(text) = example else { return Ok(None) };
        let winners = self.sides.each_ref().map(|side| {
            let id = side.matching(&text).next()?;
            Some((side.rule(id), &side.grammar.rules[id.index()]))
        });
        // Code may return another token, take the step that the other rule names, or decline.
        let is_open = match winners {
            [Some((first, ours)), Some((second, theirs))] => [first, second].iter().any(|it| {
                it.is_nameless || (it.has_code() && (it.may_decline || ours.name == theirs.name))
            }),
            [one, other] => one.or(other).is_some_and(|(it, _)| it.has_code() && it.may_decline),
        };
        Ok(Some(if is_open {
            self.undecided(text)?
        } else {
            Comparison::Different(self.witness(text)?)
        }))
    }

    /// Compares all that is written, in every context.
    fn by_all(&self) -> Result<Option<Comparison>, Error> {
        let numbers = RefCell::new(Map::default());
        let labels = |side: &Side<'_>| {
            let mut numbers = numbers.borrow_mut();
            let number = |(index, rule): (usize, &OpaqueRule)| {
                let next = numbers.len();
                *numbers.entry((side.label(RuleId::new(index)), rule.parts.clone())).or_insert(next)
            };
            Vec::from_iter(side.opaque.rules.iter().enumerate().map(number))
        };
        let example = self.counterexample(|side @ Side { grammar, mode, .. }| {
            let (labels, states) = (labels(side), &grammar.machine.nfa.states);
            let entries =
                grammar.starts(*mode).iter().flat_map(|it| states[it.index()].epsilons.clone());
            grammar.labelled(&Vec::from_iter(BTreeSet::from_iter(entries)), |it| {
                let name = labels[it.rule.index()].to_string();
                Some(Label { name, has_lookahead: side.rule(it.rule).may_decline })
            })
        })?;
        let [ours, theirs] = self.sides.each_ref().map(|side| {
            let labels = labels(side);
            Vec::from_iter(side.textless().iter().map(|id| labels[id.index()]))
        });
        example.or((ours != theirs).then(String::new)).map(|text| self.undecided(text)).transpose()
    }

    /// The verdict on `text`, where the labels differ in what automata do not show. Without code, lexing it may settle that.
    fn undecided(&self, text: String) -> Result<Comparison, Error> {
        let verdicts = self.sides.each_ref().map(|side| side.items(&text));
        if verdicts[0] != verdicts[1] && !self.sides.iter().any(|side| side.opaque.has_code()) {
            return Ok(Comparison::Different(Witness { mode: self.name.into(), text, verdicts }));
        }
        let mut unlike = unlike(self.sides.each_ref().map(|side| {
            let rules =
                if text.is_empty() { side.textless() } else { side.matching(&text).collect() };
            rules.into_iter().flat_map(|id| &side.rule(id).parts).collect()
        }));
        unlike.extend(unlike.is_empty().then(|| "rules that may decline".into()));
        let mut witness = (!text.is_empty()).then(|| self.witness(text)).transpose()?;
        if let Some(witness) = witness.as_mut().filter(|_| unlike[0] == Aspect::C.to_string()) {
            witness.verdicts[1] += ", with other C";
        }
        Ok(Comparison::Undecided { unlike, witness })
    }

    fn witness(&self, text: String) -> Result<Witness, Error> {
        let verdict =
            |side: &Side<'_>| Ok::<_, Error>(side.grammar.automaton(self.name)?.verdict(&text));
        let verdicts = [verdict(&self.sides[0])?, verdict(&self.sides[1])?];
        Ok(Witness { mode: self.name.into(), text, verdicts })
    }
}
