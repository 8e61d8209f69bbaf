//! `let` definitions, and the names and calls that use them.

use super::attributes::{Attributes, Site};
use super::lower::{Lowered, Lowering, MAX_DEPTH};
use automata_syntax::diagnostic::{Diagnostic, Region, Reported};
use automata_syntax::parse::ast::{Definition, Expr, Literal};
use automata_theory::{CollectVec, Map, Set};
use proc_macro2::Ident;
use std::rc::Rc;

/// The most calls in one grammar, with those in definitions written out.
const MAX_CALLS: usize = 20_000;

#[derive(Default)]
pub struct Definitions {
    /// Every one's name, to tell a late one from an unknown one.
    names: Vec<String>,
    meanings: Map<String, Meaning>,
    /// Those of the call that is being written out.
    arguments: Map<String, Meaning>,
    used: Set<String>,
    calls: usize,
    /// Whether every included file has been read.
    pub is_whole: bool,
}

#[derive(Clone)]
enum Meaning {
    Pattern {
        pattern: Lowered,
        /// Its alternatives, if they are all literals.
        literals: Option<Vec<Literal>>,
        /// Whether it is made only of literals.
        is_literal: bool,
    },
    Template(Rc<Template>),
}

/// A definition with parameters.
struct Template {
    parameters: Vec<String>,
    body: Result<Expr, Reported>,
    trusts_literals: bool,
}

impl Definitions {
    pub fn new(all: &[Definition], is_whole: bool) -> Self {
        Definitions {
            names: all.iter().map(|it| it.name.to_string()).collect_vec(),
            is_whole,
            ..Self::default()
        }
    }

    fn get(&self, name: &str) -> Option<&Meaning> {
        self.arguments.get(name).or_else(|| self.meanings.get(name))
    }

    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub fn is_used(&self, name: &Ident) -> bool {
        self.used.contains(&name.to_string())
    }

    pub fn literals(&self, name: &Ident) -> Option<Vec<Literal>> {
        if let Meaning::Pattern { literals, .. } = self.get(&name.to_string())? {
            literals.clone()
        } else {
            None
        }
    }
}

impl Lowering<'_> {
    pub fn define(&mut self, Definition { attributes, name, parameters, pattern, .. }: Definition) {
        let attributes = Attributes::read(attributes, Site::Definition, self.errors);
        attributes.refuse_others("a definition", self.errors);
        self.trusts_literals = attributes.rule.is_literal;
        let meaning = match (&pattern, &parameters[..]) {
            (Ok(expr), []) => self.meaning(expr),
            (&Err(reported), []) => unknown(reported),
            _ => self.template(pattern, parameters.iter().map(Ident::to_string).collect_vec()),
        };
        if self.definitions.meanings.insert(name.to_string(), meaning).is_some() {
            let mistake = Diagnostic::new(name.span(), format_args!("`{name}` is defined twice"));
            self.errors.report(mistake.help("rename one, or join the two patterns with `|`"));
        }
    }

    fn meaning(&mut self, expr: &Expr) -> Meaning {
        let (pattern, is_literal) = self.pattern_of_literals(expr);
        Meaning::Pattern { pattern, literals: self.as_literals(expr), is_literal }
    }

    /// Reports the mistakes that no argument could mend, so that no call does.
    fn template(&mut self, body: Result<Expr, Reported>, parameters: Vec<String>) -> Meaning {
        let known = self.errors.len();
        self.definitions.arguments =
            parameters.iter().map(|it| (it.clone(), unknown(Reported::LATER))).collect();
        let body = body.and_then(|body| match self.pattern(&body) {
            Err(reported) if self.errors.len() > known => Err(reported),
            _ => Ok(body),
        });
        self.definitions.arguments.clear();
        Meaning::Template(Rc::new(Template {
            parameters,
            body,
            trusts_literals: self.trusts_literals,
        }))
    }

    /// What `name` means, with the `arguments` that it has if it is called at `region`.
    pub(super) fn name(&mut self, ident: &Ident, arguments: &[Expr], region: Region) -> Lowered {
        let name = ident.to_string();
        if !self.definitions.arguments.contains_key(&name) {
            self.definitions.used.insert(name.clone());
        }
        let mistake = match self.definitions.get(&name).cloned() {
            Some(Meaning::Pattern { pattern, is_literal, .. }) if arguments.is_empty() => {
                self.is_literal &= is_literal;
                return pattern;
            }
            Some(Meaning::Template(template)) if template.parameters.len() == arguments.len() => {
                return self.call(&template, arguments, region);
            }
            Some(Meaning::Template(template)) => {
                template.body.as_ref().map_err(|reported| *reported)?;
                let (count, list) = (template.parameters.len(), template.parameters.join(", "));
                let plural = if count == 1 { "" } else { "s" };
                Diagnostic::new(
                    region,
                    format_args!(
                        "`{name}` takes {count} argument{plural}, not {}",
                        arguments.len()
                    ),
                )
                .help(format_args!("write `{name}({list})`, with a pattern for each"))
            }
            Some(Meaning::Pattern { .. }) => {
                Diagnostic::new(region, format_args!("`{name}` takes no arguments"))
            }
            None if !self.definitions.is_whole => return Err(Reported::LATER),
            None => self.definitions.missing(ident),
        };
        Err(self.errors.report(mistake))
    }

    fn call(&mut self, template: &Template, arguments: &[Expr], region: Region) -> Lowered {
        let is_literal = self.is_literal;
        let meanings = template
            .parameters
            .iter()
            .cloned()
            .zip(arguments.iter().map(|it| self.meaning(it)))
            .collect();
        self.is_literal = is_literal;
        let body = template.body.as_ref().map_err(|reported| *reported)?;
        self.definitions.calls += 1;
        if self.definitions.calls > MAX_CALLS + 1 {
            return Err(Reported::LATER);
        }
        if self.definitions.calls > MAX_CALLS || self.depth > MAX_DEPTH {
            self.definitions.calls = MAX_CALLS + 1;
            let mistake =
                Diagnostic::new(region, "written out, these calls are too many or too deep");
            return Err(self
                .errors
                .report(mistake.note(format_args!(
                    "the limit is {MAX_CALLS} calls, and {MAX_DEPTH} levels"
                ))));
        }
        let outer = std::mem::replace(&mut self.definitions.arguments, meanings);
        let trusts_literals =
            std::mem::replace(&mut self.trusts_literals, template.trusts_literals);
        let pattern = self.pattern(body);
        (self.definitions.arguments, self.trusts_literals) = (outer, trusts_literals);
        pattern
    }
}

fn unknown(reported: Reported) -> Meaning {
    Meaning::Pattern { pattern: Err(reported), literals: None, is_literal: false }
}

impl Definitions {
    fn missing(&self, ident: &Ident) -> Diagnostic {
        let name = ident.to_string();
        if self.names.contains(&name) {
            return Diagnostic::new(
                ident.span(),
                format_args!("`{name}` is used before it is defined"),
            )
            .help("move its `let` above this one; a definition cannot refer to itself");
        }
        let otherwise = match name.chars().any(char::is_lowercase) {
            true => format!(
                "define it above the enum with `let {name} = …;`, or write `\"{name}\"` for that text"
            ),
            false => format!(
                "a Rust constant cannot be a pattern: define it above the enum with `let {name} = …;`"
            ),
        };
        let mistake = Diagnostic::new(ident.span(), format_args!("unknown definition `{name}`"));
        mistake.suggest(
            &name,
            self.names.iter().chain(self.arguments.keys()).map(String::as_str),
            otherwise,
        )
    }
}
