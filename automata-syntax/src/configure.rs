//! `#[cfg(…)]` on the parts of a grammar.
//!
//! The automaton depends on it, and only rustc knows what holds. So whoever runs the pipeline
//! asks for the [`switches`], finds out or tries each setting, and then lets [`apply`] drop the rest.

use super::diagnostic::{Diagnostic, Diagnostics, Region};
use super::parse::TokenReader;
use super::parse::ast::Ast;
use super::parse::rust::{Attribute, unraw, visible};
use automata_theory::Set;
use proc_macro2::{Delimiter, TokenStream};

/// One configuration option: `unix`, or `feature = "std"`.
#[derive(Clone)]
pub struct CfgSwitch {
    pub name: String,
    pub value: Option<String>,
    pub tokens: TokenStream,
}

impl PartialEq for CfgSwitch {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.value) == (&other.name, &other.value)
    }
}

/// The options that the grammar mentions, in a fixed order.
pub fn switches(ast: &Ast) -> Vec<CfgSwitch> {
    let fields = ast.rules.iter().flat_map(|rule| &rule.fields.fields).map(|it| &it.attributes);
    let lists = (ast.definitions.iter().map(|it| &it.attributes))
        .chain(ast.modes.iter().map(|it| &it.attributes))
        .chain(ast.rules.iter().map(|it| &it.attributes))
        .chain(fields);
    let mut switches = Vec::new();
    for attribute in lists.flatten().filter(|attribute| attribute.name == "cfg") {
        // `apply` reports the mistakes.
        let _ = holds(attribute, &mut |switch| {
            switches.extend((!switches.contains(switch)).then(|| switch.clone()));
            false
        });
    }
    switches
}

/// Drops what is switched off when just `enabled` are set, and the attributes that say so.
pub fn apply(ast: &mut Ast, enabled: &[CfgSwitch], errors: &mut Diagnostics) {
    let mut is_kept = |attributes: &mut Vec<Attribute>| {
        let conditions = attributes.extract_if(.., |attribute| attribute.name == "cfg");
        conditions.fold(true, |all, condition| {
            all & errors.check(holds(&condition, &mut |it| enabled.contains(it))).unwrap_or(true)
        })
    };
    ast.definitions.retain_mut(|definition| is_kept(&mut definition.attributes));
    let blocks = Vec::from_iter(ast.modes.iter_mut().map(|block| is_kept(&mut block.attributes)));
    ast.modes.iter_mut().zip(&blocks).for_each(|(block, &is_on)| block.is_on = is_on);

    // A variant goes with its declaration, and takes its rules along.
    let (mut declared, mut removed) = (Set::default(), Set::default());
    ast.rules.retain_mut(|rule| {
        rule.fields.fields.retain_mut(|field| is_kept(&mut field.attributes));
        let is_on = is_kept(&mut rule.attributes) && rule.block.is_none_or(|block| blocks[block]);
        if rule.body.is_none() {
            if is_on { &mut declared } else { &mut removed }.insert(unraw(&rule.name));
        }
        ast.left_out.extend((!is_on).then(|| unraw(&rule.name)));
        is_on
    });
    removed.retain(|name| !declared.contains(name));
    ast.rules.retain(|rule| removed.is_empty() || !removed.contains(&unraw(&rule.name)));
}

/// Asks about every option, whatever the answers are.
fn holds(
    attribute: &Attribute,
    is_set: &mut dyn FnMut(&CfgSwitch) -> bool,
) -> Result<bool, Diagnostic> {
    let all = attribute.arguments.as_ref().and_then(|group| list(group.stream(), is_set));
    match all.as_deref() {
        Some(&[only]) => Ok(only),
        _ => Err(Diagnostic::new(Region::of(attribute), "this is not a condition")
            .help(r#"write one such as `#[cfg(unix)]` or `#[cfg(not(feature = "std"))]`"#)),
    }
}

/// What each of `conditions` comes to, unless one is malformed.
pub fn list(
    conditions: TokenStream,
    is_set: &mut dyn FnMut(&CfgSwitch) -> bool,
) -> Option<Vec<bool>> {
    let mut tokens =
        TokenReader::new(visible(conditions).into_iter().collect(), proc_macro2::Span::call_site());
    let mut answers = Vec::new();
    while !tokens.is_empty() {
        answers.push(condition(&mut tokens, is_set)?);
        (tokens.eat(",") || tokens.is_empty()).then_some(())?;
    }
    Some(answers)
}

fn condition(tokens: &mut TokenReader, is_set: &mut dyn FnMut(&CfgSwitch) -> bool) -> Option<bool> {
    let (start, name) = (tokens.mark(), unraw(&tokens.ident()?));
    if let Some(group) = tokens.group(Delimiter::Parenthesis) {
        return match (name.as_str(), &list(group.stream(), is_set)?[..]) {
            ("all", answers) => Some(!answers.contains(&false)),
            ("any", answers) => Some(answers.contains(&true)),
            ("not", &[only]) => Some(!only),
            _ => None,
        };
    }
    let value = if tokens.eat("=") { Some(tokens.string()?) } else { None };
    let constant = name.parse().ok();
    Some(
        constant.unwrap_or_else(|| is_set(&CfgSwitch { name, value, tokens: tokens.since(start) })),
    )
}
