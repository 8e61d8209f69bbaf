//! Gathering the lines of each variant.

use super::field::Field;
use super::rules::Resolver;
use super::{FieldStyle, Lexicon, Variant, VariantId};
use automata_syntax::diagnostic::{Diagnostic, Region, Reported};
use automata_syntax::parse::rust::{Attribute, unraw};
use automata_theory::vec_of;
use quote::ToTokens;

/// Kinds are numbered in a `u16`, with room to spare for the lossless view.
const MAX_VARIANTS: usize = 65_000;

impl Resolver<'_> {
    /// Adds the variant that one line describes, or adds to it.
    pub(super) fn variant(&mut self, line: Variant) -> Result<VariantId, Reported> {
        let (Lexicon { variants, .. }, span) = (&mut self.lexicon, line.name.span());
        let Some(&id) = self.variant_ids.get(&unraw(&line.name)) else {
            if variants.len() == MAX_VARIANTS {
                return Err(self.report(Diagnostic::new(
                    span,
                    format_args!("a lexer has at most {MAX_VARIANTS} variants"),
                )));
            }
            self.variant_ids.insert(unraw(&line.name), VariantId::new(variants.len()));
            variants.push(line);
            return Ok(VariantId::new(variants.len() - 1));
        };
        let merged = variants[id.index()].merge(line);
        self.lowering.errors.check(merged).map(|()| id)
    }
}

impl Variant {
    fn merge(&mut self, line: Variant) -> Result<(), Diagnostic> {
        let (here, there, name) = (line.head(), self.head(), &line.name);
        if here != there {
            let message = format!("this is `{here}`, but it was first written as `{there}`");
            return Err(Diagnostic::new(name.span(), message)
                .help("give every rule of a variant the same fields"));
        }
        if let (Some(_), Some(second)) = (&self.discriminant, &line.discriminant) {
            let message = format!("`{name}` already has a discriminant");
            return Err(Diagnostic::new(Region::of(second), message)
                .help("remove one, or to match this text, put it in quotes"));
        }
        if let (Some(first), Some(second)) = (&self.display, &line.display)
            && first != second
        {
            let message = format!("`{name}` already displays as {first:?}");
            return Err(Diagnostic::new(name.span(), message)
                .help("give `#[lexer(name = …)]` to one of its rules"));
        }
        self.discriminant = self.discriminant.take().or(line.discriminant);
        self.display = self.display.take().or(line.display);
        add_new(&mut self.attributes, line.attributes);
        for (field, more) in self.fields.iter_mut().zip(line.fields) {
            add_new(&mut field.attributes, more.attributes);
        }
        Ok(())
    }

    /// The name and the fields.
    fn head(&self) -> String {
        let field = |Field { name, ty, .. }: &Field| match name {
            Some(name) => format!("{name}: {}", ty.spelling()),
            None => ty.spelling(),
        };
        let (name, fields) = (unraw(&self.name), vec_of(self.fields.iter().map(field)).join(", "));
        match self.style {
            FieldStyle::Unit => name,
            FieldStyle::Tuple => format!("{name}({fields})"),
            FieldStyle::Struct => format!("{name} {{ {fields} }}"),
        }
    }
}

fn add_new(attributes: &mut Vec<Attribute>, more: Vec<Attribute>) {
    let text = |attribute: &Attribute| attribute.to_token_stream().to_string();
    let known = vec_of(attributes.iter().map(text));
    attributes.extend(more.into_iter().filter(|attribute| !known.contains(&text(attribute))));
}
