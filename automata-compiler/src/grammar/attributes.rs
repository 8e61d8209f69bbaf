//! `#[lexer(…)]`, `#[priority(…)]`, and the other attributes that mean something to us.

use crate::diagnostic::{Diagnostic, Diagnostics, Region, nearest};
use crate::machine::Input;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, LitInt, Token, Type};

/// Which scanner to emit.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Shape {
    #[default]
    Tuned,
    Plain,
}

/// The options on the enum.
#[derive(Default)]
pub struct Options {
    pub input: Input,
    pub shape: Shape,
    pub state: Option<Type>,
    pub error: Option<Type>,
    pub max_states: Option<usize>,
    pub runtime: Option<TokenStream>,
    pub may_lose: bool,
}

/// What the attributes of a rule or a definition say.
#[derive(Default)]
pub struct RuleOptions {
    pub is_skip: bool,
    /// Whether its strings are literals even if they look like regexes.
    pub is_literal: bool,
    pub priority: Option<i64>,
    pub may_lose: bool,
}

/// What an attribute is attached to.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Enum,
    Rule,
    /// A variant without a rule.
    Declaration,
    Definition,
    Mode,
}

impl Target {
    fn options(self) -> &'static [&'static str] {
        match self {
            Target::Enum => &["bytes", "plain", "state", "error", "max_states", "crate"],
            Target::Rule => &["skip", "literal"],
            Target::Definition => &["literal"],
            Target::Declaration | Target::Mode => &[],
        }
    }

    fn describe(self) -> &'static str {
        match self {
            Target::Enum => "the enum",
            Target::Rule => "a rule",
            Target::Declaration => "a variant without a pattern",
            Target::Definition => "a definition",
            Target::Mode => "a mode",
        }
    }
}

/// One attribute list, split into our options and the attributes to pass on.
#[derive(Default)]
pub struct Attributes {
    pub lexer: Options,
    pub rule: RuleOptions,
    pub others: Vec<Attribute>,
    seen: Vec<String>,
}

impl Attributes {
    pub fn read(attributes: Vec<Attribute>, target: Target, errors: &mut Diagnostics) -> Self {
        let mut read = Attributes::default();
        for attribute in attributes {
            if let Err(mistake) = read.add(attribute, target, errors) {
                errors.report(mistake);
            }
        }
        read
    }

    /// For a target that leaves no Rust item to pass attributes on to.
    pub fn refuse_others(&self, target: &str, errors: &mut Diagnostics) {
        for attribute in self
            .others
            .iter()
            .filter(|attribute| !is_doc(attribute) && !attribute.path().is_ident("allow"))
        {
            errors.report(
                Diagnostic::new(
                    Region::of(attribute),
                    format_args!("this attribute has no effect on {target}"),
                )
                .help("remove it"),
            );
        }
    }

    fn add(
        &mut self,
        attribute: Attribute,
        target: Target,
        errors: &mut Diagnostics,
    ) -> Result<(), Diagnostic> {
        let name = attribute.path().get_ident().map(Ident::to_string).unwrap_or_default();
        let region = || Region::of(&attribute);
        let hides =
            |words: &[&str]| name == "cfg_attr" && mentions(attribute.to_token_stream(), words);
        match name.as_str() {
            "lexer" => return self.options(&attribute, target, errors),
            "priority" if target == Target::Rule => return self.priority(&attribute),
            "priority" => {
                return Err(Diagnostic::new(
                    region(),
                    format_args!("`#[priority]` belongs on a rule, not on {}", target.describe()),
                ));
            }
            "token" | "regex" | "logos" => {
                let mistake = Diagnostic::new(
                    region(),
                    format_args!("`#[{name}]` is not an attribute of `lexer!`"),
                );
                return Err(mistake.help(
                    r#"a pattern follows its variant: `If = "if",` or `Name = r"[a-z]+",`"#,
                ));
            }
            _ if (name == "cfg" && target != Target::Enum)
                || hides(&["cfg", "lexer", "priority"]) =>
            {
                return Err(Diagnostic::new(
                    region(),
                    format_args!("`#[{name}]` cannot switch a part of a grammar"),
                )
                .note("the automaton is built before Rust evaluates the condition")
                .help("write one `lexer!` for each configuration, and put `#[cfg]` on each"));
            }
            "allow" if mentions(attribute.to_token_stream(), &["unreachable_patterns"]) => {
                (self.lexer.may_lose, self.rule.may_lose) = (true, true);
            }
            _ => {}
        }
        self.others.push(attribute);
        Ok(())
    }

    fn priority(&mut self, attribute: &Attribute) -> Result<(), Diagnostic> {
        let region = Region::of(attribute);
        let priority = attribute.parse_args::<LitInt>().and_then(|number| number.base10_parse());
        let priority = priority.map_err(|_| {
            Diagnostic::new(
                region,
                "expected a whole number, as in `#[priority(1)]` or `#[priority(-1)]`",
            )
        })?;
        match self.rule.priority.replace(priority) {
            Some(_) => Err(Diagnostic::new(region, "this rule already has a priority")),
            None => Ok(()),
        }
    }

    fn options(
        &mut self,
        attribute: &Attribute,
        target: Target,
        errors: &mut Diagnostics,
    ) -> Result<(), Diagnostic> {
        Ok(attribute.parse_args_with(|input: ParseStream<'_>| {
            while !input.is_empty() {
                let name = Ident::parse_any(input)?;
                let _ = errors.check(self.check_name(&name, target));
                // Going on with what was meant spares the errors that its absence would cause.
                let known =
                    [Target::Enum, Target::Rule].into_iter().flat_map(Target::options).copied();
                match nearest(&name.to_string(), known) {
                    Some(meant) => self.option(&Ident::new(meant, name.span()), input)?,
                    None if input.is_empty() || input.peek(Token![,]) => {}
                    None => drop(input.parse::<TokenStream>()),
                }
                if !input.is_empty() {
                    input.parse::<Token![,]>()?;
                }
            }
            Ok(())
        })?)
    }

    fn check_name(&mut self, name: &Ident, target: Target) -> Result<(), Diagnostic> {
        let (span, name) = (name.span(), name.to_string());
        if self.seen.contains(&name) {
            return Err(Diagnostic::new(span, format_args!("the option `{name}` is given twice")));
        }
        let home = [target, Target::Enum, Target::Rule]
            .into_iter()
            .find(|home| home.options().contains(&name.as_str()));
        match home {
            Some(home) if home == target => self.seen.push(name),
            Some(home) => {
                let (home, target) = (home.describe(), target.describe());
                return Err(Diagnostic::new(
                    span,
                    format_args!("the option `{name}` belongs on {home}, not on {target}"),
                ));
            }
            None => {
                let known = match target.options() {
                    [] => format!("{} takes no options", target.describe()),
                    known => {
                        format!("the options of {} are `{}`", target.describe(), known.join("`, `"))
                    }
                };
                let mistake = Diagnostic::new(span, format_args!("unknown option `{name}`"));
                return Err(mistake.suggest(&name, target.options().iter().copied(), known));
            }
        }
        Ok(())
    }

    fn option(&mut self, name: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
        match name.to_string().as_str() {
            "bytes" => self.lexer.input = Input::Bytes,
            "plain" => self.lexer.shape = Shape::Plain,
            "skip" => self.rule.is_skip = true,
            "literal" => self.rule.is_literal = true,
            "state" => self.lexer.state = Some(value(name, input, "MyState")?),
            "error" => self.lexer.error = Some(value(name, input, "MyError")?),
            "crate" => {
                self.lexer.runtime =
                    Some(value::<syn::Path>(name, input, "my_runtime")?.into_token_stream())
            }
            _ => {
                self.lexer.max_states =
                    Some(value::<LitInt>(name, input, "200_000")?.base10_parse::<u32>()? as usize)
            }
        }
        Ok(())
    }
}

fn value<T: Parse>(name: &Ident, input: ParseStream<'_>, example: &str) -> syn::Result<T> {
    let value = input.parse::<Token![=]>().and_then(|_| input.parse());
    value.map_err(|_| {
        syn::Error::new(
            name.span(),
            format_args!("`{name}` needs a value, as in `{name} = {example}`"),
        )
    })
}

pub fn is_doc(attribute: &Attribute) -> bool {
    attribute.path().is_ident("doc")
}

fn mentions(tokens: TokenStream, words: &[&str]) -> bool {
    tokens.into_iter().any(|tree| match tree {
        TokenTree::Ident(ident) => words.iter().any(|word| ident == word),
        TokenTree::Group(group) => mentions(group.stream(), words),
        _ => false,
    })
}
