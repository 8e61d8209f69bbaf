//! What the attributes of an enum that derives `Logos` say.

use super::condition::Condition;
use super::draft::{Draft, ends_with, extent, extent_of, for_each_list, is_body, starts_with};
use super::version::Version;
use automata_syntax::diagnostic::{Diagnostic, Region};
use automata_syntax::parse::rust::{is_punct, mentions};
use automata_syntax::parse::{TokenReader, skip_action};
use proc_macro2::{Delimiter, Ident, Literal, Span, TokenStream, TokenTree};
use std::ops::Range;
use syn::{Attribute, ItemEnum, Lit, Meta};

pub struct Derived {
    pub item: ItemEnum,
    pub version: Version,
    /// The place of the items around it.
    pub scope: Range<usize>,
    /// The one under `#[error]`.
    pub error_variant: Option<Ident>,
    pub reads_bytes: bool,
    pub extras: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub error_callback: Option<TokenStream>,
    /// A lifetime, or `none`.
    pub lifetime: Option<TokenStream>,
    pub types: Vec<(Ident, TokenStream)>,
    pub subpatterns: Vec<(Ident, Quoted)>,
    /// The skips, and then the variants' rules.
    pub rules: Vec<LogosRule>,
}

/// A string literal.
#[derive(Clone)]
pub struct Quoted {
    pub span: Span,
    pub value: Vec<u8>,
    /// Whether it is no byte string. Then logos reads it with Unicode.
    pub is_text: bool,
}

impl Quoted {
    pub fn literal(&self) -> Literal {
        if self.is_text {
            Literal::string(&String::from_utf8_lossy(&self.value))
        } else {
            Literal::byte_string(&self.value)
        }
    }
}

/// Which letters ignore case.
#[derive(Clone, Copy, PartialEq)]
pub enum Folding {
    Ascii,
    Unicode,
}

impl Folding {
    /// What stands in `ignore(…)`.
    pub fn flag(self) -> &'static str {
        if self == Folding::Ascii { "ascii_case" } else { "case" }
    }
}

pub struct LogosRule {
    /// `None` for a skip.
    pub variant: Option<usize>,
    /// The place of its attribute.
    pub attribute: Range<usize>,
    /// Those of the `#[cfg_attr]`s around it.
    pub own_condition: Condition,
    /// Those, and the `#[cfg]`s of its variant.
    pub condition: Condition,
    pub literal: Quoted,
    pub is_token: bool,
    pub folding: Option<Folding>,
    pub priority: Option<usize>,
    pub callback: Option<TokenStream>,
}

impl LogosRule {
    /// The folding that has an effect: logos reads no flags on a skip.
    pub fn case(&self) -> Option<Folding> {
        self.folding.filter(|_| self.variant.is_some())
    }
}

/// Whether logos reads `attribute`.
pub fn is_for_logos(attribute: &Attribute) -> bool {
    unfolded(&attribute.meta).iter().any(|(_, meta)| has_rules(meta)) || marks_errors(attribute)
}

pub fn has_rules(meta: &Meta) -> bool {
    ["logos", "token", "regex"].iter().any(|name| meta.path().is_ident(name))
}

/// The attributes in a `cfg_attr`, each with its condition, or else `meta` itself.
pub fn unfolded(meta: &Meta) -> Vec<(Condition, Meta)> {
    let list = meta.require_list().ok().filter(|it| it.path.is_ident("cfg_attr"));
    let Some(list) = list else { return vec![(Condition::default(), meta.clone())] };
    let trees = Vec::from_iter(list.tokens.clone());
    let mut parts =
        trees.split(|it| is_punct(it, ',')).map(|it| TokenStream::from_iter(it.to_vec()));
    let predicate = parts.next().unwrap_or_default();
    let mut all =
        Vec::from_iter(parts.filter_map(|it| syn::parse2(it).ok()).flat_map(|it| unfolded(&it)));
    all.iter_mut().for_each(|(condition, _)| condition.0.insert(0, predicate.clone()));
    all
}

/// Whether it is the `#[error]` of logos 0.12. That of thiserror has arguments.
fn marks_errors(attribute: &Attribute) -> bool {
    matches!(&attribute.meta, Meta::Path(path) if path.is_ident("error"))
}

impl Derived {
    pub fn all(tokens: &TokenStream, version: Version, draft: &mut Draft<'_>) -> Vec<Derived> {
        let mut found = Vec::new();
        for_each_list(tokens, &mut |trees| {
            for index in (0..trees.len()).filter(|&index| starts_with(&trees[index..], "enum")) {
                found.extend(
                    item_at(trees, index, draft)
                        .map(|item| Derived::new(item, version, extent_of(trees), draft)),
                );
            }
        });
        found
    }

    fn new(
        item: ItemEnum,
        version: Version,
        scope: Range<usize>,
        draft: &mut Draft<'_>,
    ) -> Derived {
        let (own, variants) = (item.attrs.clone(), item.variants.clone());
        let (types, subpatterns, rules) = Default::default();
        let mut derived = Derived {
            item,
            version,
            scope,
            error_variant: None,
            reads_bytes: false,
            extras: None,
            error: None,
            error_callback: None,
            lifetime: None,
            types,
            subpatterns,
            rules,
        };
        let on_variants = variants
            .iter()
            .enumerate()
            .flat_map(|(index, it)| it.attrs.iter().map(move |it| (Some(index), it)));
        for (variant, attribute) in own.iter().map(|it| (None, it)).chain(on_variants) {
            if let Err(problem) = derived.read(attribute, variant) {
                draft.problems.push(problem);
            }
        }
        // Before 0.16, one byte string makes the input bytes.
        derived.reads_bytes |=
            version < Version::V16 && derived.rules.iter().any(|it| !it.literal.is_text);
        derived
    }

    fn read(&mut self, attribute: &Attribute, variant: Option<usize>) -> Result<(), Diagnostic> {
        if let Some(index) = variant.filter(|_| marks_errors(attribute)) {
            self.error_variant = Some(self.item.variants[index].ident.clone());
            if self.version != Version::V12 {
                let message = format!(
                    "`#[error]` is of logos 0.12, but this file is taken to be for {}",
                    self.version
                );
                return Err(Diagnostic::new(Region::of(attribute), message)
                    .help("import it with `--logos 0.12`"));
            }
        }
        let on_variant = variant.iter().flat_map(|&index| &self.item.variants[index].attrs);
        let outer = on_variant
            .filter_map(|it| it.meta.require_list().ok())
            .filter(|it| it.path.is_ident("cfg"));
        let outer = Vec::from_iter(outer.map(|it| it.tokens.clone()));
        for (own, meta) in unfolded(&attribute.meta).into_iter().filter(|it| has_rules(&it.1)) {
            let Meta::List(list) = meta else { continue };
            let (known, mut tokens) =
                (self.rules.len(), TokenReader::new(list.tokens, list.delimiter.span().close()));
            let outcome = match variant {
                Some(_) => rule(&mut tokens).map(|it| {
                    self.rules.push(LogosRule {
                        variant,
                        is_token: list.path.is_ident("token"),
                        ..it
                    })
                }),
                None if list.path.is_ident("logos") => self.options(&mut tokens, &own),
                None => Ok(()),
            };
            for rule in &mut self.rules[known..] {
                (rule.attribute, rule.own_condition) = (extent(attribute), own.clone());
                rule.condition = Condition([&outer[..], &own.0].concat());
            }
            outcome?;
        }
        Ok(())
    }

    fn options(
        &mut self,
        tokens: &mut TokenReader,
        condition: &Condition,
    ) -> Result<(), Diagnostic> {
        while !tokens.is_empty() {
            if !condition.is_always() && !tokens.is_word("skip") {
                let problem = Diagnostic::new(
                    tokens.span(),
                    "an option inside `#[cfg_attr]` is not carried over",
                );
                return Err(problem.help("write a `lexer!` for each setting, under `#[cfg(…)]`"));
            }
            self.option(tokens)?;
            tokens.eat(",");
        }
        Ok(())
    }

    fn option(&mut self, tokens: &mut TokenReader) -> Result<(), Diagnostic> {
        let name = tokens.ident().ok_or_else(|| unknown(tokens.span()))?;
        let (key, group) = (tokens.ident(), tokens.group(Delimiter::Parenthesis));
        tokens.eat("=");
        match (name.to_string().as_str(), key, group) {
            ("skip", None, Some(group)) => self.rules.push(rule(&mut TokenReader::inside(&group))?),
            ("skip", None, None) => {
                self.rules.push(rule(&mut TokenReader::new(tokens.take_to_comma(), name.span()))?)
            }
            ("subpattern", Some(key), None) => self.subpatterns.push((key, quoted(tokens)?)),
            ("type", Some(key), None) => self.types.push((key, tokens.take_to_comma())),
            ("extras", None, None) => self.extras = Some(tokens.take_to_comma()),
            ("lifetime", None, None) => self.lifetime = Some(tokens.take_to_comma()),
            ("utf8", None, None) => {
                self.reads_bytes = tokens.take_to_comma().to_string() == "false"
            }
            ("error", None, None) => self.error = Some(tokens.take_to_comma()),
            ("error", None, Some(group)) => {
                let mut inside = TokenReader::inside(&group);
                self.error = Some(inside.take_to_comma());
                self.error_callback =
                    (inside.eat(",") && !inside.is_empty()).then(|| callback(&mut inside));
            }
            // Before logos 0.16.
            ("source", None, None) => self.reads_bytes = mentions(&tokens.take_to_comma(), &["u8"]),
            ("crate" | "export_dir", None, None) => drop(tokens.take_to_comma()),
            _ => return Err(unknown(name.span())),
        }
        Ok(())
    }
}

/// The item whose word `enum` has `index`, if it derives `Logos`.
fn item_at(trees: &[TokenTree], index: usize, draft: &mut Draft<'_>) -> Option<ItemEnum> {
    let mut start = index;
    while let Some(part) =
        ["# ()", "pub ()", "pub", "$ _"].iter().find(|it| ends_with(&trees[..start], it))
    {
        start -= part.split(' ').count();
    }
    let end = index + trees[index..].iter().position(is_body)?;
    let derives = |tree: &&TokenTree| {
        !tree.to_string().starts_with("[doc")
            && mentions(tree, &["derive"])
            && mentions(tree, &["Logos"])
    };
    let derive = trees[start..index].iter().find(derives)?;
    let item = syn::parse2::<ItemEnum>(trees[start..=end].iter().cloned().collect()).ok();
    if mentions(derive, &["cfg_attr"]) {
        draft.problem(
            derive.span(),
            "this enum derives `Logos` only under a condition",
            "make the derive and its attributes unconditional, and import again",
        );
        return None;
    }
    if item.is_none() {
        draft.problem(trees[index].span(), "this enum is put together by a macro", "import what `cargo expand` makes of it, or port it by hand: `lexer!` works inside `macro_rules!`");
    }
    item
}

fn unknown(span: Span) -> Diagnostic {
    Diagnostic::new(
        span,
        "logos 0.12 to 0.16 have no such argument, so the rest of this attribute is left out",
    )
    .help("write that part in the `lexer!` by hand")
}

fn quoted(tokens: &mut TokenReader) -> Result<Quoted, Diagnostic> {
    let span = tokens.span();
    match tokens.next().and_then(|tree| syn::parse2(tree.into()).ok()) {
        Some(Lit::Str(text)) => Ok(Quoted { span, value: text.value().into(), is_text: true }),
        Some(Lit::ByteStr(bytes)) => Ok(Quoted { span, value: bytes.value(), is_text: false }),
        _ => Err(Diagnostic::new(span, "this is no string, so its rule is left out")
            .help("write the rule in the `lexer!` by hand")),
    }
}

fn callback(tokens: &mut TokenReader) -> TokenStream {
    if tokens.is_at(1, "=") && tokens.eat_word("callback") {
        tokens.next();
    }
    let start = tokens.mark();
    skip_action(tokens);
    tokens.since(start)
}

/// `"regex", callback, priority = 3, ignore(case)`
fn rule(tokens: &mut TokenReader) -> Result<LogosRule, Diagnostic> {
    let mut rule = LogosRule {
        variant: None,
        attribute: 0..0,
        own_condition: Condition::default(),
        condition: Condition::default(),
        literal: quoted(tokens)?,
        is_token: false,
        folding: None,
        priority: None,
        callback: None,
    };
    while tokens.eat(",") && !tokens.is_empty() {
        let span = tokens.span();
        if tokens.is_group_at(1, Delimiter::Parenthesis) && tokens.eat_word("ignore") {
            let flags = tokens.next();
            let folding = [Folding::Ascii, Folding::Unicode]
                .into_iter()
                .find(|it| mentions(&flags, &[it.flag()]));
            rule.folding = Some(folding.ok_or_else(|| unknown(span))?);
        } else if tokens.is_at(1, "=") && tokens.eat_word("priority") {
            tokens.next();
            rule.priority = Some(tokens.integer().ok_or_else(|| unknown(span))?);
        } else if tokens.is_at(1, "=") && !tokens.is_word("callback") {
            tokens
                .is_word("allow_greedy")
                .then(|| tokens.take_to_comma())
                .ok_or_else(|| unknown(span))?;
        } else {
            rule.callback = Some(callback(tokens));
        }
    }
    if tokens.is_empty() { Ok(rule) } else { Err(unknown(tokens.span())) }
}
