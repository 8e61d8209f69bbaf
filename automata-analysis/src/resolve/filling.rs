//! Which capture fills each field of a rule, or each parameter of its closure.

use super::captures::{CaptureSpec, WrittenCaptures};
use super::{Field, FieldStyle, Rule, Variant};
use crate::construct::CaptureId;
use automata_syntax::diagnostic::{Diagnostic, Region};
use automata_syntax::parse::ast::{Action, ClosureAction, Parameter};
use automata_syntax::parse::rust::{Type, unraw};
use automata_theory::{CollectVec, vec_of};

/// Where a rule's values come from.
#[derive(Clone, Default, PartialEq)]
pub enum Sources {
    /// It needs none, or has a mistake.
    #[default]
    Nothing,
    /// The one field gets the whole match.
    Whole,
    /// By field, or by parameter after `lex`.
    Captures(Vec<CaptureId>),
}

/// The names that `rule` may ask its captures for.
pub fn wanted_names(rule: &Rule, variant: Option<&Variant>) -> Vec<String> {
    match (&rule.action, variant) {
        (Some(action), _) => {
            let parameters = action.closure().into_iter().flat_map(|closure| &closure.parameters);
            parameters.flat_map(parameter_names).collect_vec()
        }
        (None, Some(variant)) => {
            variant.fields.iter().flat_map(|field| &field.name).map(unraw).collect_vec()
        }
        (None, None) => Vec::new(),
    }
}

/// `_name` takes the capture `name` too.
fn parameter_names(parameter: &Parameter) -> impl Iterator<Item = String> {
    parameter
        .name
        .iter()
        .map(unraw)
        .flat_map(|name| [name.clone(), name.trim_start_matches('_').to_owned()])
}

pub struct Matchmaker<'a> {
    pub rule: &'a Rule,
    pub written: &'a WrittenCaptures,
    /// The captures that the rule's closer names.
    pub quoted: Vec<CaptureId>,
}

impl Matchmaker<'_> {
    pub fn sources(&self, variant: Option<&Variant>) -> Result<Sources, Diagnostic> {
        match (&self.rule.action, variant) {
            (Some(Action::Closure(closure)), _) => self.parameters(closure),
            (Some(Action::Function(_)), _) => Ok(Sources::Nothing),
            (None, Some(variant)) if variant.fields.is_empty() && !self.rule.is_skip => {
                self.refuse_surplus(0)
            }
            (None, Some(variant)) if !self.rule.is_skip => self.fields(variant),
            (None, Some(_)) => Ok(Sources::Nothing),
            (None, None) => self.refuse_surplus(0),
        }
    }

    fn all(&self) -> impl Iterator<Item = (CaptureId, &CaptureSpec)> {
        self.rule
            .captures
            .iter()
            .enumerate()
            .map(|(index, capture)| (CaptureId::new(index), capture))
    }

    fn unnamed(&self) -> impl Iterator<Item = CaptureId> {
        self.all().filter(|(_, capture)| capture.name.is_none()).map(|(id, _)| id)
    }

    fn named(&self, name: &str) -> Option<CaptureId> {
        self.all().find(|(_, capture)| capture.name.as_deref() == Some(name)).map(|(id, _)| id)
    }

    fn refuse_surplus(&self, fields: usize) -> Result<Sources, Diagnostic> {
        let Some(surplus) = self.unnamed().nth(fields) else { return Ok(Sources::Nothing) };
        let mistake = Diagnostic::new(
            self.rule.captures[surplus.index()].region,
            "this capture fills no field",
        );
        Err(mistake.help("give the variant a field for it, or take it in a closure: `=> |lex, part| …`; to group, write `(…)`"))
    }

    fn fields(&self, variant: &Variant) -> Result<Sources, Diagnostic> {
        let Variant { fields, style, .. } = variant;
        fields.iter().try_for_each(Field::check_fills_itself)?;
        let mut unnamed = self.unnamed();
        let found = vec_of(fields.iter().map(|field| match &field.name {
            Some(name) => self.named(&unraw(name)),
            None => unnamed.next(),
        }));
        let mut idle =
            self.all().filter(|(id, _)| !found.contains(&Some(*id)) && !self.quoted.contains(id));
        if *style == FieldStyle::Tuple {
            self.refuse_surplus(fields.len())?;
        } else if let Some((_, capture)) = idle.next() {
            let names = vec_of(fields.iter().flat_map(|field| &field.name).map(unraw));
            let mistake = Diagnostic::new(capture.region, "this capture fills no field");
            let otherwise = format!("name it after a field, as in `<{}: …>`", names[0]);
            return Err(mistake.suggest(
                capture.name.as_deref().unwrap_or_default(),
                names.iter().map(String::as_str),
                otherwise,
            ));
        }
        let lost = |field: &Field| self.written.lost(&unraw(field.name.as_ref()?));
        if found == [None] {
            return lost(&fields[0]).map_or(Ok(Sources::Whole), Err);
        }
        let captures = fields.iter().zip(found).map(|(field, found)| {
            let id = found.ok_or_else(|| lost(field).unwrap_or_else(|| self.unfilled(field)))?;
            self.check_optional(id, &field.ty).map(|()| id)
        });
        captures.collect::<Result<_, _>>().map(Sources::Captures)
    }

    fn unfilled(&self, field: &Field) -> Diagnostic {
        let (region, capture) = match &field.name {
            Some(name) => (name.span().into(), format!("<{name}: p>")),
            None => (Region::of(&field.ty), "<p>".into()),
        };
        // A variant's fields are those of its first line, which may be another rule.
        let region = if self.rule.defines_variant { region } else { self.rule.region };
        let what = field.name.as_ref().map_or_else(
            || format!("the field of type `{}`", field.ty.spelling()),
            |name| format!("the field `{name}`"),
        );
        Diagnostic::new(region, format_args!("no capture fills {what}"))
            .help(format_args!("mark its part of the pattern with `{capture}`, or add an action that gives a tuple of the fields"))
    }

    fn check_optional(&self, id: CaptureId, ty: &Type) -> Result<(), Diagnostic> {
        let capture = &self.rule.captures[id.index()];
        if !capture.is_optional || ty.inside_option().is_some() {
            return Ok(());
        }
        let what = capture
            .name
            .as_ref()
            .map_or("this capture".into(), |name| format!("the capture `{name}`"));
        Err(Diagnostic::new(capture.region, format_args!("{what} may take no part in a match"))
            .help(format_args!(
                "make its type `Option<{}>`, or capture the `?` too: `<p?>`",
                ty.spelling()
            )))
    }

    fn parameters(&self, closure: &ClosureAction) -> Result<Sources, Diagnostic> {
        let mut unnamed = self.unnamed();
        let captures = closure.parameters.iter().map(|parameter| {
            let found = parameter_names(parameter)
                .find_map(|name| self.named(&name))
                .or_else(|| unnamed.next());
            let id = found.ok_or_else(|| self.unknown(parameter))?;
            parameter.ty.iter().try_for_each(|ty| self.check_optional(id, ty)).map(|()| id)
        });
        let captures = captures.collect::<Result<Vec<_>, _>>()?;
        Ok(if captures.is_empty() { Sources::Nothing } else { Sources::Captures(captures) })
    }

    fn unknown(&self, parameter: &Parameter) -> Diagnostic {
        let name = parameter.name.as_ref().map_or("name".into(), unraw);
        self.written.lost(&name).unwrap_or_else(|| {
            let names = self.rule.captures.iter().filter_map(|capture| capture.name.as_deref());
            let otherwise = format!("mark its part of the pattern with `<p>` or `<{name}: p>`");
            Diagnostic::new(Region::of(&parameter.pattern), "no capture is left for this parameter")
                .suggest(&name, names, otherwise)
        })
    }
}
