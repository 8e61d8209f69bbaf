//! The scanner that a logos before 0.16 makes, as data that can be run.
//!
//! Those versions do not always find the longest match, and where they miss it depends on how they
//! merge their graphs. So we let logos itself generate the code, and read its few shapes back.

use super::code;
use crate::derived::{Derived, LogosRule};
use crate::draft::{for_each_list, is_body, starts_with};
use automata_syntax::parse::rust::{flattened, is_punct, is_word};
use automata_theory::Map;
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::path::Path;
use syn::Lit;

type Bytes = Box<[bool; 256]>;

/// Moves the token's end by `bump`, and goes on.
#[derive(Clone, Copy)]
struct Jump {
    bump: usize,
    to: Target,
}

#[derive(Clone, Copy)]
enum Target {
    Step(usize),
    Rule(usize),
    Error,
}

/// One generated function. `at` counts from the token's end so far.
enum Step {
    Go(Jump),
    Loop(Bytes, Jump),
    /// Chooses by one byte, if the input has `needed` more.
    Fork {
        at: usize,
        needed: usize,
        short: Jump,
        arms: Vec<(Bytes, Jump)>,
    },
    /// Compares several at once.
    Rope {
        at: usize,
        ranges: Vec<(u8, u8)>,
        then: Jump,
        miss: Jump,
    },
}

pub struct OldScanner {
    steps: Vec<Step>,
    start: Jump,
}

/// What comes of the start of an input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Progress {
    /// A token of this rule, or else an error, and its end.
    Done(Option<usize>, usize),
    /// This step needs more input. It has the token's end so far.
    Waiting(usize, usize),
}

impl OldScanner {
    /// That of `rules`, unless logos refuses them.
    pub fn new(
        derived: &Derived,
        rules: &[&LogosRule],
        sandbox: Option<&Path>,
    ) -> Option<OldScanner> {
        let code = code::generate(derived.version, &item(derived, rules).to_string(), sandbox)?;
        let mut items = Vec::new();
        for_each_list(&code, &mut |trees| {
            if (0..trees.len()).any(|index| starts_with(&trees[index..], "fn _end")) {
                items = trees.to_vec();
            }
        });
        Code::new(&items).scanner(&items[items.len().checked_sub(2)?..])
    }

    /// Runs on `input`. If that `goes_on`, it waits where it would read past its end.
    pub fn run(&self, input: &[u8], goes_on: bool) -> Progress {
        let (mut jump, mut end) = (self.start, 0);
        // A loop that reads nothing would never end.
        for _ in 0..(input.len() + 1) * self.steps.len() {
            end += jump.bump;
            let index = match jump.to {
                Target::Step(index) => index,
                Target::Rule(rule) => return Progress::Done(Some(rule), end),
                Target::Error => break,
            };
            let rest = |at: usize| input.get(end + at..).unwrap_or_default();
            jump = match &self.steps[index] {
                Step::Go(jump) => *jump,
                Step::Loop(bytes, then) => {
                    end += rest(0).iter().take_while(|&&byte| bytes[usize::from(byte)]).count();
                    if goes_on && end == input.len() {
                        return Progress::Waiting(index, end);
                    }
                    *then
                }
                Step::Fork { at, needed, short, arms } => match rest(*at) {
                    [] if goes_on => return Progress::Waiting(index, end),
                    [byte, ..] if goes_on || rest(*at).len() >= *needed => arms
                        .iter()
                        .find(|(bytes, _)| bytes[usize::from(*byte)])
                        .map_or(*short, |arm| arm.1),
                    _ => *short,
                },
                Step::Rope { at, ranges, then, miss } => {
                    let fits = ranges
                        .iter()
                        .zip(rest(*at))
                        .all(|((first, last), byte)| (first..=last).contains(&byte));
                    match rest(*at).len() >= ranges.len() {
                        true if fits => *then,
                        false if fits && goes_on => return Progress::Waiting(index, end),
                        _ => *miss,
                    }
                }
            };
        }
        Progress::Done(None, end)
    }
}

/// An enum with the variant `R0` for the first of `rules`, and so on.
fn item(derived: &Derived, rules: &[&LogosRule]) -> TokenStream {
    let subpatterns = derived.subpatterns.iter().map(|(name, quoted)| {
        let literal = quoted.literal();
        quote!(#[logos(subpattern #name = #literal)])
    });
    let variants = rules.iter().enumerate().map(|(index, rule)| {
        let (name, literal) = (format_ident!("R{index}"), rule.literal.literal());
        let kind = if rule.is_token { quote!(token) } else { quote!(regex) };
        let priority =
            rule.priority.map(Literal::usize_unsuffixed).map(|it| quote!(, priority = #it));
        let case =
            rule.case().map(|it| format_ident!("{}", it.flag())).map(|it| quote!(, ignore(#it)));
        quote!(#[#kind(#literal #priority #case)] #name,)
    });
    quote!(#(#subpatterns)* enum T { #(#variants)* })
}

/// The generated functions and tables, by name.
struct Code {
    items: Map<String, Vec<TokenTree>>,
    indices: Map<String, usize>,
}

impl Code {
    fn new(trees: &[TokenTree]) -> Code {
        let mut items = Map::default();
        for item in (0..trees.len()).map(|index| &trees[index..]) {
            let body = if starts_with(item, "fn _") {
                item.iter().find(|it| is_body(it))
            } else {
                item.get(5).filter(|_| starts_with(item, "static _"))
            };
            items.extend(body.map(|body| (item[1].to_string(), inside(body))));
        }
        let steps = items.keys().filter(|name| name.starts_with("goto")).cloned();
        Code { indices: steps.zip(0..).collect(), items }
    }

    fn scanner(&self, start: &[TokenTree]) -> Option<OldScanner> {
        let mut names = Vec::from_iter(&self.indices);
        names.sort_by_key(|(_, index)| **index);
        let steps = names.into_iter().map(|(name, _)| self.step(&self.items[name]));
        Some(OldScanner { steps: steps.collect::<Option<_>>()?, start: self.jump(start)? })
    }

    fn step(&self, body: &[TokenTree]) -> Option<Step> {
        if starts_with(body, "_fast_loop ! ()") {
            let arguments = inside(&body[2]);
            return Some(Step::Loop(
                self.test(arguments.get(2)?)?,
                self.jump(arguments.get(4..)?)?,
            ));
        }
        let (last, head) = body.split_last()?;
        if starts_with(body, "match") {
            let [(wanted, then), (_, miss)] = &arms(last)[..] else { return None };
            let at = numbers(head).get(1).map_or(0, |&at| at as usize);
            return Some(Step::Rope {
                at,
                ranges: ranges(wanted),
                then: self.jump(then)?,
                miss: self.jump(miss)?,
            });
        }
        let Some(read) = body.split(|it| is_punct(it, ';')).find(|it| starts_with(it, "let"))
        else {
            return self.jump(body).map(Step::Go);
        };
        let (mut operands, is_checked) =
            (numbers(&read[..read.len() - 1]), starts_with(read, "let _ = match"));
        let (at, short) = match is_checked {
            true => (
                operands.pop_if(|_| read.iter().any(|it| is_word(it, "read_at"))),
                self.jump(&arms(read.last()?).get(1)?.1)?,
            ),
            false => (numbers(read).pop(), Jump { bump: 0, to: Target::Error }),
        };
        let table = (0..body.len())
            .find(|&index| starts_with(&body[index..], "const LUT"))
            .and_then(|index| inside(body.get(index + 5)?).pop());
        let table = Vec::from_iter(
            table.iter().flat_map(inside).filter(|it| !is_punct(it, ',')).map(|it| it.to_string()),
        );
        let arms = arms(last).into_iter().map(|(pattern, then)| {
            let bytes = match &pattern[..] {
                [only] if is_word(only, "_") => Box::new([true; 256]),
                [_, _, _, name] if starts_with(&pattern, "Jump") => {
                    bytes(|byte| table.get(byte).is_some_and(|it| is_word(name, it)))
                }
                [_, _, test, _] if starts_with(&pattern, "byte if") => self.test(test)?,
                _ => within(&ranges(&pattern)),
            };
            Some((bytes, self.jump(&then)?))
        });
        let (at, needed) =
            (at.unwrap_or(0) as usize, operands.first().map_or(1, |&it| it as usize));
        Some(Step::Fork { at, needed, short, arms: arms.collect::<Option<_>>()? })
    }

    /// The bytes that pass the function `name`.
    fn test(&self, name: &TokenTree) -> Option<Bytes> {
        let body = self.items.get(&name.to_string())?;
        Some(match numbers(body)[..] {
            _ if starts_with(body, "match") => within(&ranges(&arms(body.last()?).first()?.0)),
            [bits, _, _] => bytes(|byte| byte < 64 && bits >> byte & 1 == 1),
            [bits, _, offset, _] => bytes(|byte| {
                (byte as u64).checked_sub(offset).is_some_and(|it| it < 64 && bits >> it & 1 == 1)
            }),
            [mask, _] => {
                let table = numbers(self.items.get(&body[0].to_string())?);
                bytes(|byte| table.get(byte).is_some_and(|it| it & mask != 0))
            }
            _ => return None,
        })
    }

    fn jump(&self, code: &[TokenTree]) -> Option<Jump> {
        let bump = numbers(code).iter().sum::<u64>() as usize;
        flattened(code.iter().cloned().collect()).iter().find_map(|word| {
            let (word, to) = (word.to_string(), |to| Some(Jump { bump, to }));
            match &word[..] {
                "_error" => Some(Jump { bump: bump + 1, to: Target::Error }),
                "error" | "_end" => to(Target::Error),
                _ if word.starts_with("goto") => to(Target::Step(*self.indices.get(&word)?)),
                _ => to(Target::Rule(word.strip_prefix('R')?.parse().ok()?)),
            }
        })
    }
}

fn inside(tree: &TokenTree) -> Vec<TokenTree> {
    if let TokenTree::Group(group) = tree {
        group.stream().into_iter().collect()
    } else {
        Vec::new()
    }
}

/// The pattern and the value of each arm of a `match`.
fn arms(body: &TokenTree) -> Vec<(Vec<TokenTree>, Vec<TokenTree>)> {
    let arm = |arm: &[TokenTree]| {
        let arrow = (0..arm.len()).find(|&index| starts_with(&arm[index..], "= >"))?;
        Some((arm[..arrow].to_vec(), arm[arrow + 2..].to_vec()))
    };
    inside(body).split(|it| is_punct(it, ',')).filter_map(arm).collect()
}

fn values(tree: &TokenTree) -> Vec<u64> {
    let TokenTree::Literal(literal) = tree else { return Vec::new() };
    match Lit::new(literal.clone()) {
        Lit::Int(number) => Vec::from_iter(number.base10_parse().ok()),
        Lit::Byte(byte) => vec![byte.value().into()],
        Lit::ByteStr(bytes) => bytes.value().into_iter().map(u64::from).collect(),
        _ => Vec::new(),
    }
}

/// All the numbers and bytes in `code`.
fn numbers(code: &[TokenTree]) -> Vec<u64> {
    flattened(code.iter().cloned().collect()).iter().flat_map(values).collect()
}

/// The same, where `a..=b` is one.
fn ranges(pattern: &[TokenTree]) -> Vec<(u8, u8)> {
    let (mut ranges, mut is_end) = (Vec::<(u8, u8)>::new(), false);
    for tree in flattened(pattern.iter().cloned().collect()) {
        for value in values(&tree) {
            let first = ranges.pop_if(|_| is_end).map_or(value as u8, |it| it.0);
            ranges.push((first, value as u8));
        }
        is_end = is_punct(&tree, '=');
    }
    ranges
}

fn bytes(has: impl Fn(usize) -> bool) -> Bytes {
    Box::new(std::array::from_fn(has))
}

fn within(ranges: &[(u8, u8)]) -> Bytes {
    bytes(|byte| ranges.iter().any(|&(first, last)| (first..=last).contains(&(byte as u8))))
}
