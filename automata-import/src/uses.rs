//! The other places where a file names logos or its methods.

use super::aliases::{Aliases, ITEMS, Import, generics};
use super::derived::Derived;
use super::draft::{Draft, ends_with, extent, extent_of, for_each_list, in_scope, starts_with};
use super::project::Project;
use super::version::Version;
use automata_syntax::diagnostic::Region;
use automata_syntax::parse::TokenReader;
use automata_syntax::parse::rust::{flattened, is_punct, is_word, mentions};
use proc_macro2::{Span, TokenStream, TokenTree};
use std::ops::Range;

/// The methods of its lexer that have another name on `Bare`.
const METHODS: &[(&str, &str)] = &[
    ("bump_unchecked", "bump"),
    ("with_extras", "with_state"),
    ("partial_with_extras", "partial_with_state"),
    ("morph_with_extras", "morph_with_state"),
    ("morph_map_extras", "morph_map_state"),
    ("morph_default_extras", "morph_with_state"),
];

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
        is_logos_named_once: flattened(tokens.clone())
            .iter()
            .filter(|it| is_word(it, "Logos"))
            .count()
            == 1,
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

/// The type in `Token::`, `Token::<'a>::`, `<Token as Logos>::` or `$token::`.
struct Owner {
    name: String,
    start: usize,
    is_in_macro: bool,
}

/// That which ends `path`, before its last `::`.
fn owner(path: &[TokenTree]) -> Option<Owner> {
    let path = &path[..path.len().checked_sub(2)?];
    let mut depth = 0;
    let first = path.iter().rposition(|tree| {
        depth += i32::from(is_punct(tree, '>')) - i32::from(is_punct(tree, '<'));
        depth == 0
    })?;
    let last = match &path[first..] {
        [_] => first,
        _ if ends_with(&path[..first], "_ : :") => return owner(&path[..first]),
        [_, inside @ ..] => {
            first
                + inside
                    .iter()
                    .position(|it| is_word(it, "as") || is_punct(it, '<') || is_punct(it, '>'))?
        }
        [] => return None,
    };
    Some(Owner {
        name: path[last].to_string(),
        start: extent(&path[first]).start,
        is_in_macro: ends_with(&path[..last], "$"),
    })
}

struct Adapter<'a, 'b> {
    project: &'a Project,
    names: &'a Aliases,
    enums: &'a [Derived],
    /// If the file does not, a word that logos has too is more likely to be its own.
    names_logos: bool,
    /// Then an import of `Logos` can only be there for the trait's methods.
    is_logos_named_once: bool,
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
            self.qualified(rest);
        } else if ["use super", "use crate", "use self"].iter().any(|it| starts_with(rest, it)) {
            self.inner_import(before, rest);
        } else if is_in_path && is_word(word, "ERROR") {
            let name = owner(before).map(|it| it.name);
            let variant = self
                .project
                .enums
                .iter()
                .find(|it| Some(&it.0) == name.as_ref())
                .and_then(|it| it.1.as_ref());
            variant.into_iter().for_each(|variant| self.draft.replace(place.clone(), variant));
        } else if starts_with(rest, "logos : : Logos : : lexer")
            || (starts_with(rest, "Logos : : lexer") && self.names_logos)
        {
            let end = extent(rest.iter().find(|it| is_word(it, "lexer")).unwrap_or(word)).end;
            self.draft.replace(
                place.start..end,
                format_args!("{}::Bare::new", self.names.version.compat()),
            );
            self.done.push(place.start..end);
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
            // The trait has a lifetime, or follows `as`. Any other `Logos` is the file's own.
            if item != "Logos" {
                self.used.push(item);
            } else if starts_with(rest, "_ <") || ends_with(before, "as") {
                self.used.push(item);
                self.generic_use(word);
            }
        }
        if is_member && self.names_logos && word.to_string().starts_with("morph") {
            self.draft.note_at(word.span(), "`morph` starts a new lexer at the same place, which costs more than in logos; modes (`-> push(…)`, `-> pop`) do the same within one lexer");
        }
    }

    /// `use super::{Lexer, Logos};`, which takes the items from a module that has imported them.
    fn inner_import(&mut self, before: &[TokenTree], rest: &[TokenTree]) {
        let Some(end) = rest.iter().position(|it| is_punct(it, ';')) else { return };
        let is_private = !["pub", "pub ()", "# []"].iter().any(|it| ends_with(before, it));
        let is_spare = is_private
            && self.generics.is_empty()
            && (self.names_logos || self.is_logos_named_once);
        if is_spare && is_word(&rest[end - 1], "Logos") {
            return self.draft.remove(extent_of(&rest[..=end]));
        }
        for_each_list(&rest[..end].iter().cloned().collect(), &mut |trees| {
            for part in trees.split_inclusive(|it| is_punct(it, ',')) {
                if is_spare && matches!(part, [word] | [word, _] if is_word(word, "Logos")) {
                    self.draft.replace(extent_of(part), "");
                } else {
                    self.used.extend(part.iter().filter_map(|word| self.names.original(word)));
                }
            }
        });
    }

    fn generic_use(&mut self, word: &TokenTree) {
        if self.names.version == Version::V12 {
            let remedy = "add the bound `T: compat::infallible::ErrorToken`";
            self.draft.problem(
                word.span(),
                "in logos 0.12 this trait also has the token for errors",
                remedy,
            );
        }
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
            Some((_, new)) => self.draft.replace(
                extent_of(&trees[..4]),
                format_args!("{}::{new}", self.names.version.compat()),
            ),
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

    /// `<Token as Logos>::Source`, or `<Token as Logos>::lexer`
    fn qualified(&mut self, trees: &[TokenTree]) {
        let mut tokens =
            TokenReader::new(trees[1..].iter().take(32).cloned().collect(), Span::call_site());
        let inside = Vec::from_iter(tokens.take_outside_angles(&[">"]));
        let Some(cast) = inside
            .iter()
            .position(|it| is_word(it, "as"))
            .filter(|&at| at > 0 && inside[at..].iter().any(|it| is_word(it, "Logos")))
        else {
            return;
        };
        let Some(name) = (tokens.eat(">") && tokens.eat("::")).then(|| tokens.ident()).flatten()
        else {
            return;
        };
        let start = extent(&trees[0]).start;
        if ["lexer", "lexer_with_extras", "ERROR"].iter().any(|it| name == it) {
            let (ty, end) = (extent_of(&inside[..cast]), extent(&trees[inside.len() + 1]).end);
            if cast == 1 {
                self.draft.replace(start..ty.start, "");
            }
            self.draft.replace(ty.end..end, if cast == 1 { "" } else { ">" });
            return self.done.push(ty.end..end);
        }
        let named = self.enums.iter().filter(|it| is_word(&inside[0], &it.item.ident.to_string()));
        let Some(derived) = in_scope(named.map(|it| (it.scope.clone(), it)), start) else { return };
        let given = if name == "Error" { &derived.error } else { &derived.extras };
        let ty = match given {
            _ if name == "Source" => if derived.reads_bytes { "[u8]" } else { "str" }.to_owned(),
            Some(ty) => self.draft.render(extent(ty)),
            None => "()".into(),
        };
        let place = start..extent(&name).end;
        self.draft.replace(place.clone(), ty);
        self.done.push(place);
    }

    /// `Token::lexer(…)`
    fn constructor(&mut self, before: &[TokenTree], rest: &[TokenTree]) {
        let Some(Owner { name: ty, start, is_in_macro }) = owner(before) else { return };
        let has_trait =
            self.names.imports.iter().flat_map(|it| &it.items).any(|(item, _)| item == "Logos");
        let is_known = self.project.enums.iter().any(|it| it.0 == ty)
            || (has_trait && !ty.starts_with(char::is_lowercase));
        let is_token = is_known || (is_in_macro && (has_trait || !self.project.enums.is_empty()));
        let (place, has_state) = (extent(&rest[0]), is_word(&rest[0], "lexer_with_extras"));
        let view =
            if self.names.version == Version::V12 { ".bare().infallible()" } else { ".bare()" };
        if self.generics.iter().any(|(name, body)| *name == ty && body.contains(&place.start)) {
            let method = if has_state { "with_state" } else { "new" };
            self.draft.replace(
                start..place.end,
                format_args!("{}::Bare::<{ty}>::{method}", self.names.version.compat()),
            );
        } else if is_token && starts_with(rest, "_ ()") {
            if has_state {
                self.draft.replace(place, "lexer_with");
            }
            self.draft.insert(extent(&rest[1]).end, view);
            if !is_known {
                self.draft.note_at(
                    rest[0].span(),
                    format_args!(
                        "`${ty}` is taken to be an enum of tokens, so its lexer gets `{view}`"
                    ),
                );
            }
        } else if is_token {
            self.draft.problem(
                rest[0].span(),
                "this is not called here, so its lexer is not adapted",
                format_args!("write a closure: `|text| Token::lexer(text){view}`"),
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
                None if !["self", "logos", "LexerInternal"].contains(&&item[..]) => {
                    self.unknown((*span).into(), item)
                }
                _ => {}
            }
        }
        if needs_lexeme && items.iter().any(|(item, _)| item == "Lexer") {
            lines.push("use automata_runtime::Lexeme;".to_owned());
        }
        let list =
            if let [only] = &kept[..] { only.clone() } else { format!("{{{}}}", kept.join(", ")) };
        lines.extend((!kept.is_empty()).then(|| {
            format!("{visibility} use {}::{list};", self.names.version.compat()).trim_start().into()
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
