//! Standalone recognizers: the switch that a student writes from the diagram.

use crate::{Automaton, State};
use automata_source::Error;
use automata_theory::{Map, SymbolSet};

/// A language that a recognizer can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// `fn scan(&str) -> bool`
    Rust,
    /// `int scan(const char *)`, which returns the number of an [`Outcome`](crate::Outcome).
    C,
    /// `boolean scan(String)`, in the class `Recognizer`.
    Java,
}

/// A set with more ranges is a table, and not a chain of comparisons.
const MAX_COMPARED_RANGES: usize = 6;

/// A Java method has 64 kB of code at most, which is enough for this many comparisons.
const JAVA_METHOD_SIZE: usize = 2000;

/// A state with more targets looks them up, since javac recurses into a chain of `else if`.
const MAX_JAVA_CHAIN: usize = 100;

/// Java's keywords, and the names that the program itself uses.
const JAVA_TAKEN: &str = "_ abstract assert boolean break byte case catch char class const continue default do double else \
    enum extends false final finally float for goto if implements import instanceof int interface long native new null \
    package permits private protected public record return sealed short static strictfp super switch synchronized this \
    throw throws transient true try var void volatile while yield java Exception Integer String System";

impl Automaton {
    /// A whole program for the DFA of this automaton. Its `main` prints a verdict for
    /// each argument or, if there is none, for each line of standard input.
    pub fn to_program(&self, language: Language) -> Result<String, Error> {
        self.program(language, "Recognizer")
    }

    /// The program in Java, in a class of this name.
    pub fn to_java(&self, class: &str) -> Result<String, Error> {
        let is_word = class.starts_with(|it: char| !it.is_ascii_digit())
            && class.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        if !is_word || JAVA_TAKEN.split_whitespace().any(|word| word == class) {
            return Err(Error::new(format_args!(
                "`{class}` cannot name this Java class\nhelp: use ASCII letters, digits and `_`, as in `Scanner1`"
            )));
        }
        self.program(Language::Java, class)
    }

    fn program(&self, language: Language, class: &str) -> Result<String, Error> {
        let dfa = if self.is_deterministic() { self.clone() } else { self.determinize()? };
        let mut printer =
            ProgramWriter { dfa: &dfa, language, tests: Map::default(), tables: Vec::new() };
        let (template, mut holes) = match language {
            Language::Rust => (include_str!("templates/rust.txt"), printer.rust()),
            Language::C => (include_str!("templates/c.txt"), printer.c()),
            Language::Java => (include_str!("templates/java.txt"), printer.java()),
        };
        holes.extend([
            ("CLASS", class.into()),
            (
                "UTF8",
                if language == Language::C {
                    u8::from(!dfa.reads_bytes).to_string()
                } else {
                    (!dfa.reads_bytes).to_string()
                },
            ),
            ("START", dfa.start.index().to_string()),
            ("FINAL", printer.finals()),
            ("TABLES", printer.tables()),
        ]);
        // No hole's text has a `$`, except as a character literal.
        Ok(holes.iter().fold(template.replace("\r\n", "\n"), |program, (hole, text)| {
            program.replace(&format!("${hole}"), text)
        }))
    }
}

struct ProgramWriter<'a> {
    dfa: &'a Automaton,
    language: Language,
    /// By set of classes: the test of `c`, and the number of its comparisons.
    tests: Map<SymbolSet, (String, usize)>,
    tables: Vec<Vec<i64>>,
}

/// The ends of the ranges of `set`.
fn flat(set: &SymbolSet) -> Vec<i64> {
    set.ranges().iter().flat_map(|&(first, last)| [first.into(), last.into()]).collect()
}

type Holes = Vec<(&'static str, String)>;

impl ProgramWriter<'_> {
    fn rust(&mut self) -> Holes {
        let arms = self.dfa.states().map(|state| {
            let moves = self.moves(state).into_iter().map(|(test, _, to)| format!("                {test} => {to},\n"));
            let (moves, number, comment) = (String::from_iter(moves), state.index(), self.comment(state));
            format!("            {number} => match c {{ {comment}\n{moves}                _ => return false,\n            }},\n")
        });
        vec![("ARMS", arms.collect())]
    }

    fn c(&mut self) -> Holes {
        let cases = String::from_iter(
            self.dfa.states().map(|state| self.case(state, "return NO_MOVE;", "        ").0),
        );
        let classes = SymbolSet::new(self.dfa.alphabet.classes().map(|class| (class.0, class.0)));
        vec![("CASES", cases), ("ALPHABET", self.test(classes).0)]
    }

    fn java(&mut self) -> Holes {
        const INDENT: &str = "            ";
        let (mut methods, mut size) = (vec![String::new()], 0);
        for state in self.dfa.states() {
            let (case, comparisons) = self
                .lookup(state, INDENT)
                .unwrap_or_else(|| self.case(state, "state = -1;", INDENT));
            size += comparisons + 2;
            if size > JAVA_METHOD_SIZE {
                let next = methods.len();
                methods[next - 1] +=
                    &format!("{INDENT}default:\n{INDENT}    state = move{next}(state, c);\n");
                methods.push(String::new());
                size = comparisons;
            }
            methods.last_mut().into_iter().for_each(|method| *method += &case);
        }
        let further = methods.iter().enumerate().skip(1).map(|(number, cases)| {
            format!("    static int move{number}(int state, int c) {{\n        switch (state) {{\n{cases}        }}\n        return state;\n    }}\n\n")
        });
        vec![("MORE", further.collect()), ("CASES", methods[0].clone())]
    }

    /// A `case` of Java that looks the target up, if there are many.
    fn lookup(&mut self, state: State, indent: &str) -> Option<(String, usize)> {
        let edges = Some(self.dfa.edges(state)).filter(|edges| edges.len() > MAX_JAVA_CHAIN)?;
        let (mut ends, mut targets, number) = (Vec::new(), vec![-1], self.tables.len());
        for edge in edges {
            let set = self.dfa.alphabet.symbols(&edge.classes);
            ends.extend(flat(&set));
            targets.extend(set.ranges().iter().map(|_| i64::from(edge.to.0)));
        }
        self.tables.extend([ends, targets]);
        let (comment, lookup) =
            (self.comment(state), format!("SET{}[find(SET{number}, c) + 1]", number + 1));
        Some((
            format!(
                "{indent}case {}: {comment}\n{indent}    state = {lookup};\n{indent}    break;\n",
                state.index()
            ),
            2,
        ))
    }

    /// A `case` of C or Java, and the number of its comparisons.
    fn case(&mut self, state: State, otherwise: &str, indent: &str) -> (String, usize) {
        let moves = self.moves(state);
        let chain = String::from_iter(
            moves
                .iter()
                .map(|(test, _, to)| format!("if ({test}) state = {to};\n{indent}    else ")),
        );
        let case = format!(
            "{indent}case {}: {}\n{indent}    {chain}{otherwise}\n{indent}    break;\n",
            state.index(),
            self.comment(state)
        );
        (case, moves.iter().map(|(_, comparisons, _)| comparisons + 1).sum())
    }

    /// Each edge's test, the number of its comparisons, and its target, in the order of the alphabet.
    fn moves(&mut self, state: State) -> Vec<(String, usize, usize)> {
        let mut edges = self.dfa.edges(state);
        edges.sort_by_key(|edge| edge.classes.ranges().first().copied());
        let describe = |edge: crate::automaton::Edge| {
            let (test, comparisons) = self.test(edge.classes);
            (test, comparisons, edge.to.index())
        };
        edges.into_iter().map(describe).collect()
    }

    fn test(&mut self, classes: SymbolSet) -> (String, usize) {
        if let Some(known) = self.tests.get(&classes) {
            return known.clone();
        }
        let set = self.dfa.alphabet.symbols(&classes);
        let test = if set.ranges().len() > MAX_COMPARED_RANGES {
            let name = format!("SET{}", self.tables.len());
            self.tables.push(flat(&set));
            match self.language {
                Language::Rust => (format!("_ if is_in({name}, c)"), 1),
                Language::C => (format!("is_in({name}, sizeof {name} / sizeof *{name}, c)"), 1),
                Language::Java => (format!("isIn({name}, c)"), 1),
            }
        } else {
            (self.ranges("c", &set, |symbol| self.literal(symbol)), 2 * set.ranges().len())
        };
        self.tests.entry(classes).or_insert(test).clone()
    }

    /// Whether `variable` is in `set`: a pattern in Rust, and else a condition.
    fn ranges(&self, variable: &str, set: &SymbolSet, literal: impl Fn(u32) -> String) -> String {
        let is_rust = self.language == Language::Rust;
        let tests =
            set.ranges().iter().map(|&(first, last)| match (literal(first), literal(last)) {
                (only, _) if first == last => {
                    if is_rust {
                        only
                    } else {
                        format!("{variable} == {only}")
                    }
                }
                (first, last) if is_rust => format!("{first}..={last}"),
                (first, last) if set.ranges().len() == 1 => {
                    format!("{variable} >= {first} && {variable} <= {last}")
                }
                (first, last) => format!("({variable} >= {first} && {variable} <= {last})"),
            });
        let test = Vec::from_iter(tests).join(if is_rust { " | " } else { " || " });
        if test.is_empty() { "0".into() } else { test }
    }

    fn literal(&self, symbol: u32) -> String {
        match u8::try_from(symbol) {
            Ok(ascii @ b' '..=b'~') if !br"'\".contains(&ascii) => {
                format!("'{}'", char::from(ascii))
            }
            _ if self.language == Language::Rust => format!("'\\u{{{symbol:X}}}'"),
            _ => format!("0x{symbol:X}"),
        }
    }

    /// Whether `state` is final.
    fn finals(&mut self) -> String {
        let finals = self
            .dfa
            .states()
            .filter(|&state| self.dfa.is_final(state))
            .map(|state| (state.0.0, state.0.0));
        let (finals, name) = (SymbolSet::new(finals), format!("SET{}", self.tables.len()));
        match self.language {
            Language::Rust | Language::Java if finals.is_empty() => "false".into(),
            Language::Rust => format!(
                "matches!(state, {})",
                self.ranges("state", &finals, |state| state.to_string())
            ),
            Language::Java if finals.ranges().len() > MAX_COMPARED_RANGES => {
                self.tables.push(flat(&finals));
                format!("isIn({name}, state)")
            }
            Language::C | Language::Java => {
                self.ranges("state", &finals, |state| state.to_string())
            }
        }
    }

    /// Each large set as the ends of its ranges, and the function that searches one.
    fn tables(&self) -> String {
        let declare = |(number, table): (usize, &Vec<i64>)| {
            let ends = Vec::from_iter(table.iter().map(i64::to_string));
            let lines = |separator, between| {
                Vec::from_iter(ends.chunks(12).map(|line| line.join(separator))).join(between)
            };
            match self.language {
                Language::Rust => format!(
                    "const SET{number}: &[u32] = &[\n    {},\n];\n\n",
                    lines(", ", ",\n    ")
                ),
                Language::C => format!(
                    "static const long SET{number}[] = {{\n    {}\n}};\n\n",
                    lines(", ", ",\n    ")
                ),
                // An array literal is code, and would count against the size of a method.
                Language::Java => {
                    let strings = Vec::from_iter(
                        ends.chunks(4000).map(|ends| format!("\"{}\"", ends.join(" "))),
                    );
                    format!(
                        "    static final int[] SET{number} = numbers({});\n\n",
                        strings.join(", ")
                    )
                }
            }
        };
        let search = match self.language {
            _ if self.tables.is_empty() => "",
            Language::Rust => include_str!("templates/rust_search.txt"),
            Language::C => include_str!("templates/c_search.txt"),
            Language::Java => include_str!("templates/java_search.txt"),
        };
        String::from_iter(self.tables.iter().enumerate().map(declare))
            + &search.replace("\r\n", "\n")
    }

    /// The state's name and rule, with no character that could end a comment or start an escape.
    fn comment(&self, state: State) -> String {
        let text = self.dfa.rule(state).map_or(self.dfa.name(state).to_owned(), |rule| {
            format!("{}: {rule}", self.dfa.name(state))
        });
        let safe = |symbol: char| match symbol.is_ascii_alphanumeric()
            || " _-+:,.{}()[]'".contains(symbol)
        {
            true => symbol.to_string(),
            false => format!("<U+{:04X}>", u32::from(symbol)),
        };
        format!("// {}", String::from_iter(text.chars().map(safe)))
    }
}
