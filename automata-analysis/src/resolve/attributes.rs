//! `#[lexer(…)]`, `#[priority(…)]`, and the other attributes that mean something to us.

use crate::construct::Encoding;
use automata_syntax::diagnostic::{Diagnostic, Diagnostics, Region, nearest};
use automata_syntax::parse::TokenReader;
use automata_syntax::parse::rust::{Attribute, Lifetime, Type, mentions};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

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
    pub encoding: Encoding,
    pub shape: Shape,
    pub state: Option<Type>,
    pub error: Option<Type>,
    pub max_states: Option<usize>,
    pub runtime: Option<TokenStream>,
    pub may_lose: bool,
    pub ignores_case: bool,
    pub keeps_bom: bool,
    pub lifetime: Option<Lifetime>,
    pub types: Vec<(Ident, Type)>,
    /// Whether the state is as visible as the enum, as `compat::Bare` needs.
    pub is_bare: bool,
    /// Where it says that some rule must match at each place.
    pub total: Option<Span>,
    pub kind_name: Option<Ident>,
    pub kind_derives: Vec<TokenStream>,
}

/// What the attributes of a rule or a definition say.
#[derive(Default)]
pub struct RuleOptions {
    pub is_skip: bool,
    pub is_more: bool,
    /// Where it says that its lookahead counts when lengths compete.
    pub trailing: Option<Span>,
    pub commits: Option<(Span, bool)>,
    pub error: Option<String>,
    pub unclosed: Option<(Span, String)>,
    pub display: Option<String>,
    /// Whether its strings are literals even if they look like regexes.
    pub is_literal: bool,
    pub priority: Option<i64>,
    pub may_lose: bool,
}

/// What an attribute is attached to.
#[derive(Clone, Copy, PartialEq)]
pub enum Site {
    Enum,
    Rule,
    /// A `_` rule.
    Skip,
    Field,
    /// A variant without a rule.
    Declaration,
    Definition,
    Mode,
}

impl Site {
    fn options(self) -> &'static [&'static str] {
        match self {
            Site::Enum => &[
                "bytes",
                "plain",
                "state",
                "error",
                "max_states",
                "crate",
                "ignore_case",
                "keep_bom",
                "kind",
                "bare",
                "lifetime",
                "type",
                "total",
            ],
            Site::Rule => &["skip", "literal", "name", "trailing", "commit", "error", "unclosed"],
            Site::Skip => {
                &["skip", "literal", "more", "name", "trailing", "commit", "error", "unclosed"]
            }
            Site::Declaration => &["name"],
            Site::Definition => &["literal"],
            Site::Field | Site::Mode => &[],
        }
    }

    fn describe(self) -> &'static str {
        match self {
            Site::Enum => "the enum",
            Site::Rule => "a variant's rule",
            Site::Skip => "a `_` rule",
            Site::Field => "a field",
            Site::Declaration => "a variant without a pattern",
            Site::Definition => "a definition",
            Site::Mode => "a mode",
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
    pub fn read(attributes: Vec<Attribute>, site: Site, errors: &mut Diagnostics) -> Self {
        let mut read = Attributes::default();
        for attribute in attributes {
            if let Err(mistake) = read.add(attribute, site, errors) {
                errors.report(mistake);
            }
        }
        read
    }

    /// For a site that leaves no Rust item to pass attributes on to.
    pub fn refuse_others(&self, site: &str, errors: &mut Diagnostics) {
        for attribute in
            self.others.iter().filter(|attribute| !attribute.is_doc() && attribute.name != "allow")
        {
            errors.report(
                Diagnostic::new(
                    Region::of(attribute),
                    format_args!("this attribute has no effect on {site}"),
                )
                .help("remove it"),
            );
        }
    }

    fn add(
        &mut self,
        attribute: Attribute,
        site: Site,
        errors: &mut Diagnostics,
    ) -> Result<(), Diagnostic> {
        let name = &attribute.name;
        let region = || Region::of(&attribute);
        let hides = |words: &[&str]| name == "cfg_attr" && mentions(&attribute, words);
        match name.as_str() {
            "lexer" => return self.options(&attribute, site, errors),
            "priority" if matches!(site, Site::Rule | Site::Skip) => {
                return self.priority(&attribute);
            }
            "priority" => {
                return Err(Diagnostic::new(
                    region(),
                    format_args!("`#[priority]` belongs on a rule, not on {}", site.describe()),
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
            _ if hides(&["cfg", "lexer", "priority"]) => {
                let mistake =
                    Diagnostic::new(region(), "`#[cfg_attr]` cannot set an option of a grammar");
                return Err(
                    mistake.help("write the rule twice, under `#[cfg(…)]` and `#[cfg(not(…))]`")
                );
            }
            "allow" if mentions(&attribute, &["unreachable_patterns"]) => {
                (self.lexer.may_lose, self.rule.may_lose) = (true, true);
            }
            _ => {}
        }
        self.others.push(attribute);
        Ok(())
    }

    fn priority(&mut self, attribute: &Attribute) -> Result<(), Diagnostic> {
        let region = Region::of(attribute);
        let inside = attribute.arguments.as_ref().map(TokenReader::inside);
        let priority = inside.and_then(|mut inside| inside.integer().filter(|_| inside.is_empty()));
        let priority = priority.ok_or_else(|| {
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
        site: Site,
        errors: &mut Diagnostics,
    ) -> Result<(), Diagnostic> {
        let mut tokens =
            attribute.arguments.as_ref().map(TokenReader::inside).ok_or_else(|| {
                Diagnostic::new(
                    Region::of(attribute),
                    "expected options in parentheses: `#[lexer(…)]`",
                )
            })?;
        while !tokens.is_empty() {
            let name = tokens.ident().ok_or_else(|| tokens.expected("an option"))?;
            let _ = errors.check(self.check_name(&name, site));
            // Going on with what was meant spares the errors that its absence would cause.
            let known =
                [Site::Enum, Site::Rule, Site::Skip].into_iter().flat_map(Site::options).copied();
            match nearest(&name.to_string(), known) {
                Some(meant) => self.option(&Ident::new(meant, name.span()), site, &mut tokens)?,
                None => drop(tokens.take_to_comma()),
            }
            if !tokens.is_empty() {
                tokens.expect(",")?;
            }
        }
        Ok(())
    }

    fn check_name(&mut self, name: &Ident, site: Site) -> Result<(), Diagnostic> {
        let (span, name) = (name.span(), name.to_string());
        if self.seen.contains(&name) && name != "type" {
            return Err(Diagnostic::new(span, format_args!("the option `{name}` is given twice")));
        }
        let home = [site, Site::Enum, Site::Rule, Site::Skip]
            .into_iter()
            .find(|home| home.options().contains(&name.as_str()));
        match home {
            Some(home) if home == site => self.seen.push(name),
            Some(home) => {
                let (home, site) = (home.describe(), site.describe());
                let mistake = Diagnostic::new(
                    span,
                    format_args!("the option `{name}` belongs on {home}, not on {site}"),
                );
                return Err(mistake.help("move it there, or remove it"));
            }
            None => {
                let known = match site.options() {
                    [] => format!("{} takes no options", site.describe()),
                    known => {
                        format!("the options of {} are `{}`", site.describe(), known.join("`, `"))
                    }
                };
                let mistake = Diagnostic::new(span, format_args!("unknown option `{name}`"));
                return Err(mistake.suggest(&name, site.options().iter().copied(), known));
            }
        }
        Ok(())
    }

    fn option(
        &mut self,
        name: &Ident,
        site: Site,
        tokens: &mut TokenReader,
    ) -> Result<(), Diagnostic> {
        let rust =
            |tokens: &mut TokenReader| Some(tokens.take_to_comma()).filter(|it| !it.is_empty());
        match name.to_string().as_str() {
            "bytes" => self.lexer.encoding = Encoding::Bytes,
            "plain" => self.lexer.shape = Shape::Plain,
            "ignore_case" => self.lexer.ignores_case = true,
            "keep_bom" => self.lexer.keeps_bom = true,
            "bare" => self.lexer.is_bare = true,
            "lifetime" => {
                let lifetime = |tokens: &mut TokenReader| {
                    tokens.eat("'").then(|| tokens.ident())?.map(Lifetime)
                };
                self.lexer.lifetime = Some(value(name, tokens, lifetime, "'src")?);
            }
            "type" => {
                let parameter = tokens
                    .expect_name("a parameter of the enum")
                    .map_err(|it| it.help("write `type T = u64`"))?;
                self.lexer
                    .types
                    .push((parameter.clone(), Type(value(&parameter, tokens, rust, "u64")?)));
            }
            "kind" => self.kind(name, tokens)?,
            "trailing" => self.rule.trailing = Some(name.span()),
            "total" => self.lexer.total = Some(name.span()),
            "commit" if tokens.is("=") => {
                let answer = |tokens: &mut TokenReader| tokens.ident()?.to_string().parse().ok();
                self.rule.commits = Some((name.span(), value(name, tokens, answer, "false")?));
            }
            "commit" => self.rule.commits = Some((name.span(), true)),
            "unclosed" => {
                let message =
                    value(name, tokens, TokenReader::string, r#""this comment never ends""#)?;
                self.rule.unclosed = Some((name.span(), message));
            }
            "error" if matches!(site, Site::Rule | Site::Skip) => {
                let message =
                    value(name, tokens, TokenReader::string, r#""this string never ends""#);
                self.rule.error =
                    Some(message.map_err(|it| it.help("the type of errors belongs on the enum"))?);
            }
            "error"
                if site == Site::Enum
                    && matches!(tokens.peek_at(1), Some(TokenTree::Literal(_))) =>
            {
                let mistake = Diagnostic::new(name.span(), "on the enum, `error` names a type");
                return Err(mistake.help("a message belongs on the rule whose match is that error"));
            }
            "more" => self.rule.is_more = true,
            "name" => {
                self.rule.display = Some(value(name, tokens, TokenReader::string, r#""a number""#)?)
            }
            "skip" => self.rule.is_skip = true,
            "literal" => self.rule.is_literal = true,
            "state" => self.lexer.state = Some(Type(value(name, tokens, rust, "MyState")?)),
            "error" => self.lexer.error = Some(Type(value(name, tokens, rust, "MyError")?)),
            "crate" => self.lexer.runtime = Some(value(name, tokens, rust, "my_runtime")?),
            _ => {
                let limit: u32 = value(name, tokens, TokenReader::integer, "200_000")?;
                self.lexer.max_states = Some(limit as usize);
            }
        }
        Ok(())
    }

    /// `(name = N, derive(…))`
    fn kind(&mut self, kind: &Ident, tokens: &mut TokenReader) -> Result<(), Diagnostic> {
        const FORM: &str = "write `kind(name = SyntaxKind, derive(Serialize))`, or one of the two";
        let group = tokens.group(Delimiter::Parenthesis);
        let group = group.ok_or_else(|| {
            Diagnostic::new(kind.span(), "`kind` needs options in parentheses").help(FORM)
        })?;
        let mut tokens = TokenReader::inside(&group);
        while !tokens.is_empty() {
            if tokens.is_at(1, "=") && tokens.eat_word("name") {
                tokens.next();
                self.lexer.kind_name = Some(
                    tokens
                        .expect_name("a name for the enum of kinds")
                        .map_err(|it| it.help(FORM))?,
                );
            } else if tokens.eat_word("derive")
                && let Some(derives) = tokens.group(Delimiter::Parenthesis)
            {
                let mut derives = TokenReader::inside(&derives);
                while !derives.is_empty() {
                    self.lexer.kind_derives.push(derives.take_to_comma());
                    derives.eat(",");
                }
            } else {
                return Err(tokens.expected("`name = …` or `derive(…)`").help(FORM));
            }
            tokens.eat(",");
        }
        Ok(())
    }
}

/// What `read` finds after `name =`.
fn value<T>(
    name: &Ident,
    tokens: &mut TokenReader,
    read: impl FnOnce(&mut TokenReader) -> Option<T>,
    example: &str,
) -> Result<T, Diagnostic> {
    tokens.eat("=").then(|| read(tokens)).flatten().ok_or_else(|| {
        Diagnostic::new(
            name.span(),
            format_args!("`{name}` needs a value, as in `{name} = {example}`"),
        )
    })
}
