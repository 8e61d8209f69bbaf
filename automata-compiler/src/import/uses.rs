//! The other places where a file names logos or its methods.

use super::derived::Derived;
use super::draft::{Draft, ends_with, extent, extent_of, for_each_list, is_body, starts_with};
use super::project::Project;
use crate::pipeline::diagnostic::Region;
use crate::pipeline::parse::TokenReader;
use crate::pipeline::parse::rust::{is_punct, is_word, mentions};
use proc_macro2::{Span, TokenStream, TokenTree};
use std::ops::Range;
use syn::UseTree;

/// The items of logos, and their names in `compat`.
const ITEMS: &[(&str, &str)] = &[
    ("Filter", "Filter"),
    ("FilterResult", "FilterResult"),
    ("Lexer", "Bare"),
    ("Logos", "Tokens"),
    ("Skip", "Skip"),
    ("Span", "Span"),
    ("SpannedIter", "Spanned"),
    ("skip", "skip"),
];

/// The methods of its lexer that have another name on `Bare`.
const METHODS: &[(&str, &str)] = &[
    ("with_extras", "with_state"),
    ("partial_with_extras", "partial_with_state"),
    ("morph_with_extras", "morph_with_state"),
    ("morph_map_extras", "morph_map_state"),
    ("morph_default_extras", "morph_with_state"),
];

/// A `use logos::…;`.
struct Import {
    place: Range<usize>,
    span: Span,
    visibility: String,
    /// Each item, with its name in this file.
    items: Vec<(String, String)>,
}

/// What a file calls the items of logos.
#[derive(Default)]
pub struct Aliases {
    imports: Vec<Import>,
    /// Each `type Name<'a> = Lexer<'a, Token>`: its name, and the type.
    aliases: Vec<(String, Vec<TokenTree>)>,
}

impl Aliases {
    pub fn new(tokens: &TokenStream) -> Aliases {
        let mut names = Aliases::default();
        for_each_list(tokens, &mut |trees| {
            names.imports.extend((0..trees.len()).filter_map(|index| import(trees, index)))
        });
        for_each_list(tokens, &mut |trees| {
            for item in (0..trees.len())
                .map(|index| &trees[index..])
                .filter(|item| starts_with(item, "type _"))
            {
                let ty = item
                    .iter()
                    .skip_while(|it| !is_punct(it, '='))
                    .skip(1)
                    .take_while(|it| !is_punct(it, ';'));
                let ty = Vec::from_iter(ty.cloned());
                names.aliases.extend(names.is_lexer(&ty).then(|| (item[1].to_string(), ty)));
            }
        });
        names
    }

    /// The item of logos that `word` stands for.
    pub fn original(&self, word: &TokenTree) -> Option<&str> {
        self.imports
            .iter()
            .flat_map(|it| &it.items)
            .find(|(_, name)| is_word(word, name))
            .map(|(item, _)| item.as_str())
    }

    pub fn is_imported_lexer(&self, word: &TokenTree) -> bool {
        self.original(word) == Some("Lexer")
    }

    pub fn is_lexer(&self, ty: &[TokenTree]) -> bool {
        let is_named = |first: &TokenTree| {
            self.is_imported_lexer(first)
                || self.aliases.iter().any(|(name, _)| is_word(first, name))
        };
        starts_with(ty, "logos : : Lexer")
            || starts_with(ty, ": : logos : : Lexer")
            || ty.first().is_some_and(is_named)
    }

    /// The lifetime and the token type of the lexer type `ty`.
    pub fn lexer_arguments(&self, ty: &[TokenTree], text: &str) -> Option<(String, String)> {
        let inside = ty
            .iter()
            .position(|it| is_punct(it, '<'))
            .map_or(&[][..], |open| &ty[open + 1..ty.len() - 1]);
        let mut arguments = TokenReader::new(inside.iter().cloned().collect(), Span::call_site());
        let mut next = || {
            Some(arguments.take_to_comma())
                .filter(|it| !it.is_empty())
                .inspect(|_| _ = arguments.eat(","))
        };
        let lifetime =
            if starts_with(inside, "'") { text[extent(&next()?)].to_owned() } else { "'_".into() };
        let Some((_, target)) = self
            .aliases
            .iter()
            .find(|(name, target)| is_word(&ty[0], name) && extent_of(target) != extent_of(ty))
        else {
            return Some((lifetime, text[extent(&next()?)].to_owned()));
        };
        let (own, token) = self.lexer_arguments(target, text)?;
        Some((lifetime.clone(), token.replace(&own, &lifetime)))
    }
}

fn import(trees: &[TokenTree], index: usize) -> Option<Import> {
    let rest = &trees[index..];
    ["use logos", "use : : logos", "extern crate logos"]
        .iter()
        .any(|it| starts_with(rest, it))
        .then_some(())?;
    let start = index
        - ["pub ()", "pub"]
            .iter()
            .find(|it| ends_with(&trees[..index], it))
            .map_or(0, |it| it.split(' ').count());
    let end = index + rest.iter().position(|it| is_punct(it, ';'))?;
    let mut pending = Vec::from_iter(
        syn::parse2::<syn::ItemUse>(trees[index..=end].iter().cloned().collect()).map(|it| it.tree),
    );
    let mut items = Vec::new();
    while let Some(tree) = pending.pop() {
        match tree {
            UseTree::Path(path) => pending.push(*path.tree),
            UseTree::Group(group) => pending.extend(group.items.into_iter().rev()),
            UseTree::Name(it) => items.push((it.ident.to_string(), it.ident.to_string())),
            UseTree::Rename(it) => items.push((it.ident.to_string(), it.rename.to_string())),
            UseTree::Glob(_) => {
                items.extend(ITEMS.iter().map(|(item, _)| (item.to_string(), item.to_string())))
            }
        }
    }
    let visibility =
        TokenStream::from_iter(trees[start..index].iter().cloned()).to_string().replace(" (", "(");
    Some(Import { place: extent_of(&trees[start..=end]), span: rest[0].span(), visibility, items })
}

/// `lexemes` are the places of the types that now name a `Lexeme`.
pub fn adapt(
    tokens: &TokenStream,
    project: &Project,
    names: &Aliases,
    enums: &[Derived],
    lexemes: &[Range<usize>],
    draft: &mut Draft<'_>,
) {
    let derives = enums
        .iter()
        .flat_map(|it| &it.item.attrs)
        .filter(|it| it.path().is_ident("derive"))
        .map(extent);
    let done = names
        .imports
        .iter()
        .map(|it| it.place.clone())
        .chain(lexemes.iter().cloned())
        .chain(derives);
    let mut adapter = Adapter {
        project,
        names,
        enums,
        names_logos: !enums.is_empty() || mentions(tokens, &["logos"]),
        generics: generics(tokens),
        done: done.collect(),
        used: Vec::new(),
        draft,
    };
    for_each_list(tokens, &mut |trees| {
        (0..trees.len()).for_each(|index| adapter.visit(trees.split_at(index)))
    });

    let needs_lexeme =
        lexemes.iter().any(|place| adapter.draft.render(place.clone()).starts_with("Lexeme"));
    names.imports.iter().for_each(|import| adapter.import(import, needs_lexeme));
}

/// Each type parameter that is bound by `Logos`, with the place of its item's body.
fn generics(tokens: &TokenStream) -> Vec<(String, Range<usize>)> {
    let mut found = Vec::new();
    for_each_list(tokens, &mut |trees| {
        let bounds = (0..trees.len()).map(|index| &trees[index..]).filter(|rest| {
            starts_with(rest, "_ : Logos") || starts_with(rest, "_ : logos : : Logos")
        });
        found.extend(bounds.filter_map(|rest| {
            Some((rest[0].to_string(), extent(rest.iter().find(|it| is_body(it))?)))
        }));
    });
    found
}

struct Adapter<'a, 'b> {
    project: &'a Project,
    names: &'a Aliases,
    enums: &'a [Derived],
    /// If the file does not, a word that logos has too is more likely to be its own.
    names_logos: bool,
    /// From [`generics`].
    generics: Vec<(String, Range<usize>)>,
    /// The places that need no more work.
    done: Vec<Range<usize>>,
    /// The imported items that are still in use.
    used: Vec<&'a str>,
    draft: &'a mut Draft<'b>,
}

impl Adapter<'_, '_> {
    fn visit(&mut self, (before, rest): (&[TokenTree], &[TokenTree])) {
        let (word, place) = (&rest[0], extent(&rest[0]));
        if matches!(word, TokenTree::Group(_) | TokenTree::Literal(_))
            || self.done.iter().any(|it| it.contains(&place.start))
        {
            return;
        }
        let (is_member, is_in_path) =
            (ends_with(before, ".") && !ends_with(before, ". ."), ends_with(before, ": :"));
        let renamed = METHODS
            .iter()
            .find(|(old, _)| is_word(word, old) && (is_member || is_in_path) && self.names_logos);
        if starts_with(rest, "<") {
            self.associated_type(rest);
        } else if starts_with(rest, "logos : : _") && !(is_in_path && ends_with(before, "_ : :")) {
            self.path(rest);
        } else if is_in_path && (is_word(word, "lexer") || is_word(word, "lexer_with_extras")) {
            self.constructor(before, rest);
        } else if is_member && is_word(word, "extras") && !starts_with(rest, "_ ()") {
            self.extras(before, word);
        } else if let Some((old, new)) = renamed {
            self.draft.replace(place, new);
            let call = rest
                .iter()
                .find(|it| matches!(it, TokenTree::Group(_)))
                .filter(|_| old.contains("default"));
            call.into_iter()
                .for_each(|call| self.draft.replace(extent(call), "(Default::default())"));
        } else if let Some(item) = self.names.original(word).filter(|_| !is_member && !is_in_path) {
            self.used.push(item);
            if item == "Logos" {
                self.generic_use(word);
            }
        }
        if is_member && self.names_logos && word.to_string().starts_with("morph") {
            self.draft.note_at(word.span(), "`morph` starts a new lexer at the same place, which costs more than in logos; modes (`-> push(…)`, `-> pop`) do the same within one lexer");
        }
    }

    fn generic_use(&mut self, word: &TokenTree) {
        let remedy = "`compat::Tokens` stands in for it: write `T::State` for `T::Extras` and `T::BareError` for `T::Error`, and add the bound `T::BareError: Default`";
        self.draft.problem(
            word.span(),
            "code that is generic over `Logos` is only partly adapted",
            remedy,
        );
    }

    /// `logos::Item`
    fn path(&mut self, trees: &[TokenTree]) {
        match ITEMS.iter().find(|(old, _)| is_word(&trees[3], old)) {
            Some((_, new)) => self
                .draft
                .replace(extent_of(&trees[..4]), format_args!("automata_runtime::compat::{new}")),
            None => self.unknown(
                Region::from(trees[0].span()).to(trees[3].span().into()),
                &trees[3].to_string(),
            ),
        }
        if is_word(&trees[3], "Logos") {
            self.generic_use(&trees[3]);
        }
    }

    fn unknown(&mut self, region: Region, item: &str) {
        self.draft.problem(
            region,
            format_args!("logos's `{item}` has no counterpart"),
            "a lexer reads `str` or `[u8]`; for input that comes in parts, use `Token::stream`",
        );
    }

    /// `<Token as Logos>::Source`
    fn associated_type(&mut self, trees: &[TokenTree]) {
        let mut tokens =
            TokenReader::new(trees[1..].iter().take(32).cloned().collect(), Span::call_site());
        let inside = Vec::from_iter(tokens.take_outside_angles(&[">"]));
        let is_logos =
            inside.iter().skip_while(|it| !is_word(it, "as")).any(|it| is_word(it, "Logos"));
        let derived = self
            .enums
            .iter()
            .find(|it| is_logos && is_word(&inside[0], &it.item.ident.to_string()));
        let (Some(derived), Some(name)) =
            (derived, (tokens.eat(">") && tokens.eat("::")).then(|| tokens.ident()).flatten())
        else {
            return;
        };
        let given = if name == "Error" { &derived.error } else { &derived.extras };
        let ty = match given {
            _ if name == "Source" => if derived.reads_bytes { "[u8]" } else { "str" }.to_owned(),
            Some(ty) => self.draft.render(extent(ty)),
            None => "()".into(),
        };
        let place = extent(&trees[0]).start..extent(&name).end;
        self.draft.replace(place.clone(), ty);
        self.done.push(place);
    }

    /// `Token::lexer(…)`
    fn constructor(&mut self, before: &[TokenTree], rest: &[TokenTree]) {
        let ty =
            before.len().checked_sub(3).map(|index| before[index].to_string()).unwrap_or_default();
        let has_trait =
            self.names.imports.iter().flat_map(|it| &it.items).any(|(item, _)| item == "Logos");
        let is_token =
            self.project.enums.contains(&ty) || (has_trait && !ty.starts_with(char::is_lowercase));
        let (place, has_state) = (extent(&rest[0]), is_word(&rest[0], "lexer_with_extras"));
        if self.generics.iter().any(|(name, body)| *name == ty && body.contains(&place.start)) {
            let method = if has_state { "with_state" } else { "new" };
            self.draft.replace(
                extent(&before[before.len() - 3]).start..place.end,
                format_args!("automata_runtime::compat::Bare::<{ty}>::{method}"),
            );
        } else if is_token && starts_with(rest, "_ ()") {
            if has_state {
                self.draft.replace(place, "lexer_with");
            }
            self.draft.insert(extent(&rest[1]).end, ".bare()");
        } else if is_token {
            self.draft.problem(
                rest[0].span(),
                "this is not called here, so its lexer is not adapted",
                "write a closure: `|text| Token::lexer(text).bare()`",
            );
        }
    }

    fn extras(&mut self, before: &[TokenTree], word: &TokenTree) {
        let owner =
            before.len().checked_sub(2).map(|index| before[index].to_string()).unwrap_or_default();
        if (self.names_logos && !self.project.has_own_extras)
            || owner.to_lowercase().contains("lex")
        {
            self.draft.replace(extent(word), "state");
        } else if owner != "self" && (self.names_logos || !self.project.has_own_extras) {
            self.draft.note_at(word.span(), "if this `extras` is the lexer's, it is now `state`");
        }
    }

    fn import(&mut self, Import { place, span, visibility, items }: &Import, needs_lexeme: bool) {
        let (mut kept, mut lines) = (Vec::new(), Vec::new());
        for (item, name) in items {
            let is_needed = item != "skip"
                && (self.used.contains(&item.as_str())
                    || (!visibility.is_empty() && item != "Logos"));
            match ITEMS.iter().find(|(old, _)| old == item) {
                Some((_, new)) if is_needed => {
                    kept.push(if new == name { name.clone() } else { format!("{new} as {name}") })
                }
                None if item != "self" && item != "logos" => self.unknown((*span).into(), item),
                _ => {}
            }
        }
        if needs_lexeme && items.iter().any(|(item, _)| item == "Lexer") {
            lines.push("use automata_runtime::Lexeme;".to_owned());
        }
        let list =
            if let [only] = &kept[..] { only.clone() } else { format!("{{{}}}", kept.join(", ")) };
        lines.extend((!kept.is_empty()).then(|| {
            format!("{visibility} use automata_runtime::compat::{list};").trim_start().into()
        }));
        let has_attribute = self.draft.text[..place.start].trim_end().ends_with(']');
        match lines.join(&format!("\n{}", self.draft.indentation(place.start))) {
            // An attribute must not pass on to the next item.
            text if text.is_empty() && has_attribute => {
                self.draft.replace(place.clone(), "use automata_runtime as _;")
            }
            text if text.is_empty() => self.draft.remove(place.clone()),
            text => self.draft.replace(place.clone(), text),
        }
    }
}
