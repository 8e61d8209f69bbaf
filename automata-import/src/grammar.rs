//! Rewriting an enum as a `lexer!`, in place, so that its comments and its order stay.

use super::callbacks::Functions;
use super::condition::covering;
use super::derived::{Derived, LogosRule, has_rules, is_for_logos, unfolded};
use super::draft::{Draft, comments, extent, extent_of, for_each_list, starts_with};
use super::patterns::{Ported, Porter};
use super::ranking::{Entrant, Fate, Preamble};
use super::{Settings, old_logos, version::Version};
use automata_syntax::parse::rust::{flattened, is_punct, is_word, mentions};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use std::ops::Range;
use syn::{Attribute, Variant};

/// A rule, ready to print.
struct RuleText {
    variant: Option<usize>,
    /// The place of its attribute in logos's enum.
    origin: Range<usize>,
    is_at_bottom: bool,
    /// Whether its variant is there in builds that it is not.
    is_conditional: bool,
    attributes: Vec<String>,
    /// What follows the `=`.
    body: String,
}

pub fn rewrite(
    derived: &Derived,
    functions: &Functions<'_>,
    settings: &Settings,
    draft: &mut Draft<'_>,
) {
    let item = &derived.item;
    let (whole, mut porter) = (extent(item), Porter::new(derived));
    let outer = draft.indentation(whole.start);
    let inner = item.variants.first().map_or("", |first| draft.indentation(extent(first).start));
    let step = inner.strip_prefix(outer).filter(|step| !step.is_empty()).unwrap_or("    ");

    let mut definitions = Vec::new();
    for (name, literal) in &derived.subpatterns {
        match porter.define(&name.to_string(), literal) {
            Ok(definition) => definitions.push(definition),
            Err(cause) => draft.problem(
                literal.span,
                format_args!("this subpattern is left out: {cause}"),
                "define it with `let` by hand",
            ),
        }
    }
    let preamble =
        Preamble(definitions.concat() + if derived.reads_bytes { "#[lexer(bytes)]" } else { "" });
    let rules = rules(derived, &porter, &preamble, functions, settings, draft);

    let skip_comments = Vec::from_iter(rules.iter().map(|rule| {
        let is_skip = rule.variant.is_none() && !rule.origin.is_empty();
        is_skip.then(|| take_comment_after(&rule.origin, draft)).flatten()
    }));
    let options = options(derived, functions, draft);
    rewrite_attributes(&item.attrs, &options, draft);
    for (index, variant) in item.variants.iter().enumerate() {
        rewrite_variant(
            variant,
            rules.iter().filter(|rule| rule.variant == Some(index)),
            &format!("{outer}{step}"),
            draft,
        );
    }
    add_skips(derived, &rules, &skip_comments, &format!("{outer}{step}"), draft);

    let definitions = String::from_iter(definitions.iter().map(|line| format!("{outer}{line}\n")));
    let gap = if definitions.is_empty() { "" } else { "\n" };
    // The removal of a first attribute takes its indentation along.
    let start =
        whole.start - if draft.text[..whole.start].ends_with(outer) { outer.len() } else { 0 };
    let inside = indented(
        &format!("{definitions}{gap}{outer}{}", draft.render(start..whole.end).trim_start()),
        step,
    );
    draft.replace(
        start..whole.end,
        format_args!(
            "{outer}automata_runtime::lexer! {{\n{inside}\n{outer}}}{}",
            error_token(derived, outer, step, draft)
        ),
    );
    note_differences(derived, draft);
}

/// The `impl` that names the variant under `#[error]`.
fn error_token(derived: &Derived, outer: &str, step: &str, draft: &Draft<'_>) -> String {
    let (Some(variant), syn::ItemEnum { ident, generics, attrs, .. }) =
        (&derived.error_variant, &derived.item)
    else {
        return String::new();
    };
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let [parameters, arguments, bounds] =
        [parameters.to_token_stream(), arguments.to_token_stream(), bounds.to_token_stream()]
            .map(|it| it.to_string().replace("< ", "<").replace(" >", ">").replace(" ,", ","));
    let conditions = attrs.iter().filter(|it| it.path().is_ident("cfg"));
    let conditions =
        String::from_iter(conditions.map(|it| format!("{outer}{}\n", &draft.text[extent(it)])));
    let head = format!(
        "impl{parameters} {}::ErrorToken for {ident}{arguments} {bounds}",
        Version::V12.compat()
    );
    format!(
        "\n\n{conditions}{outer}{} {{\n{outer}{step}const ERROR: Self = Self::{variant};\n{outer}}}",
        head.trim_end()
    )
}

/// Removes the comment that ends the line of the attribute at `place`, and gives it.
fn take_comment_after(place: &Range<usize>, draft: &mut Draft<'_>) -> Option<String> {
    let rest = draft.text[place.end..].lines().next().unwrap_or_default();
    let (comment, end) = (rest.trim(), place.end + rest.len());
    let is_there = !draft.render(place.end..end).trim().is_empty();
    (is_there && comment.starts_with("//") && !comment.starts_with("///")).then(|| {
        draft.replace(place.end..end, "");
        comment.into()
    })
}

fn note_differences(derived: &Derived, draft: &mut Draft<'_>) {
    draft.note("with `Token::lexer`, a run of characters that no rule matches is one error, and a rule may match inside a failed attempt; after `.bare()`, errors are cut as logos 0.16 cuts them");
    if !derived.reads_bytes {
        draft.note("`keep_bom` makes a byte-order mark a character like any other, as it is in logos; without it, one at the start of the input is skipped");
    }
}

/// The rules that can be carried over.
fn rules(
    derived: &Derived,
    porter: &Porter,
    preamble: &Preamble,
    functions: &Functions<'_>,
    settings: &Settings,
    draft: &mut Draft<'_>,
) -> Vec<RuleText> {
    let ported = Vec::from_iter(
        derived.rules.iter().filter_map(|rule| Some((rule, port(rule, porter, preamble, draft)?))),
    );
    let entrants =
        Vec::from_iter(ported.iter().map(|(rule, Ported { pattern, priority, .. })| Entrant {
            pattern,
            priority: *priority,
            is_skip: rule.variant.is_none(),
            condition: &rule.condition,
        }));
    let ranking = preamble.rank(&entrants).inspect_err(|mistake| {
        if derived.rules.is_empty() && derived.error_callback.is_some() {
            return;
        }
        let message =
            format!("the priorities of this enum are not carried over: {}", mistake.message);
        draft.problem(
            derived.item.ident.span(),
            message,
            "mend that, and then put the rules that should win first",
        );
    });
    let ranking = ranking.ok();
    if ranking.is_some() && derived.version < Version::V16 {
        for build in covering(&Vec::from_iter(entrants.iter().map(|it| it.condition))) {
            let (rules, own): (Vec<_>, Vec<_>) =
                build.iter().map(|&it| (ported[it].0, entrants[it])).unzip();
            let own = (own.len() < entrants.len()).then(|| preamble.rank(&own).ok()).flatten();
            let ranking =
                own.as_ref().or(ranking.as_ref()).filter(|it| it.order.len() == rules.len());
            let sandbox = settings.sandbox.as_deref();
            ranking
                .into_iter()
                .for_each(|it| old_logos::note_differences(derived, &rules, it, sandbox, draft));
        }
    }
    for &(winner, loser) in ranking.iter().flat_map(|ranking| &ranking.ties) {
        let line = ported[winner].0.literal.span.start().line;
        draft.note_at(ported[loser].0.literal.span, format_args!("this rule and that of line {line} match one text with one priority, which logos refuses; here the first wins"));
    }
    let texts = ported.iter().enumerate().map(|(index, (rule, ported))| {
        let (priority, fate, is_at_bottom) = ranking.as_ref().map_or((0, Fate::Wins, false), |it| (it.priorities[index], it.fates[index], it.is_at_bottom[index]));
        if fate == Fate::NeverWins {
            draft.note_at(rule.literal.span, "this rule can never win, and never did; it is kept under `#[allow(unreachable_patterns)]`");
        }
        let is_skipped = rule.callback.as_ref().is_some_and(|callback| functions.is_skip(callback));
        let action = rule.callback.as_ref().filter(|it| !is_skipped && !gives_text(it, rule, derived)).map(|it| format!(" => {}", functions.action(it, draft)));
        let attributes = [
            (fate != Fate::Wins).then(|| "#[allow(unreachable_patterns)]".into()),
            (is_skipped && rule.variant.is_some()).then(|| "#[lexer(skip)]".into()),
            ported.looks_like_regex.then(|| "#[lexer(literal)]".into()),
            (priority != 0).then(|| format!("#[priority({priority})]")),
        ];
        let body = ported.pattern.clone() + &action.unwrap_or_default();
        let conditions = rule.own_condition.0.iter().map(|it| format!("#[cfg({})]", &draft.text[extent(it)]));
        let attributes = conditions.chain(attributes.into_iter().flatten()).collect();
        let is_conditional = !rule.own_condition.is_always();
        RuleText { variant: rule.variant, origin: rule.attribute.clone(), is_at_bottom, is_conditional, attributes, body }
    });
    let mut texts = Vec::from_iter(texts);
    let lowest = ranking.iter().flat_map(|it| &it.priorities).min().copied().unwrap_or(0);
    texts.extend(
        derived
            .error_callback
            .as_ref()
            .map(|callback| error_rule(derived, callback, lowest, functions, draft)),
    );
    texts
}

/// Whether `callback` is `|lex| lex.slice()`, on a variant that gets its text without any action.
fn gives_text(callback: &TokenStream, rule: &LogosRule, derived: &Derived) -> bool {
    let trees = Vec::from_iter(callback.clone());
    let is_slice = trees.len() == 7
        && starts_with(&trees, "| _ | _ . slice ()")
        && is_word(&trees[3], &trees[1].to_string());
    let field = rule.variant.and_then(|index| derived.item.variants[index].fields.iter().next());
    is_slice && field.is_some_and(|it| matches!(&it.ty, syn::Type::Reference(to) if to.lifetime.as_ref().is_some_and(|it| it.ident != "static")))
}

fn port(
    rule: &LogosRule,
    porter: &Porter,
    preamble: &Preamble,
    draft: &mut Draft<'_>,
) -> Option<Ported> {
    let checked = porter.rule(rule).and_then(|ported| match preamble.check(&ported.pattern) {
        Ok(()) => Ok(ported),
        Err(mistake) => Err(mistake.message.replace("`R`", "it")),
    });
    let span = rule.literal.span;
    match &checked {
        Ok(Ported { was_lazy: true, .. }) => draft.note_at(span, "logos takes the longest match even of a lazy quantifier, so it is written as a greedy one; to stop at the first closer, use `until`"),
        Ok(_) if rule.folding != rule.case() => draft.note_at(span, "`ignore(case)` has no effect on a skip in logos, and is left out"),
        Ok(_) => {}
        Err(cause) => draft.problem(span, format_args!("this rule is left out: {cause}"), "write it in the `lexer!` by hand"),
    }
    checked.ok()
}

/// The callback for errors, as a last rule for any one symbol.
fn error_rule(
    derived: &Derived,
    callback: &TokenStream,
    lowest: i64,
    functions: &Functions<'_>,
    draft: &mut Draft<'_>,
) -> RuleText {
    draft.note_at(derived.item.ident.span(), "the callback for errors is now a last rule, so it gets one character at a time, and is not called when an action gives `false` or `None`");
    let (parameter, call) = functions.applied(callback, draft);
    let attributes = ["#[allow(unreachable_patterns)]".into()]
        .into_iter()
        .chain((lowest < 0).then(|| format!("#[priority({lowest})]")));
    RuleText {
        variant: None,
        origin: 0..0,
        is_at_bottom: true,
        is_conditional: false,
        attributes: attributes.collect(),
        body: format!("r\"(?s).\" => |{parameter}| Err::<(), _>({call})"),
    }
}

fn conditions(variant: &Variant) -> impl Iterator<Item = &Attribute> {
    variant.attrs.iter().filter(|attribute| attribute.path().is_ident("cfg"))
}

/// `#[lexer(…)]`
fn options(derived: &Derived, functions: &Functions<'_>, draft: &Draft<'_>) -> String {
    let Derived { item, extras, error, .. } = derived;
    let text = |tokens: &TokenStream| draft.render(extent(tokens));
    let own = Vec::from_iter(item.generics.lifetimes().map(|it| it.lifetime.to_string()));
    // Unless it is told another, logos calls the input's lifetime `'s`.
    let input = match derived.lifetime.as_ref().map(text) {
        Some(named) if named != "none" => named,
        Some(_) => (0..)
            .map(|count| format!("'s{}", "_".repeat(count)))
            .find(|it| !own.contains(it))
            .unwrap_or_default(),
        None => own.first().cloned().unwrap_or("'s".into()),
    };
    let ty = |tokens: &TokenStream| {
        if derived.lifetime.is_none() { with_lifetime(tokens, &input, draft) } else { text(tokens) }
    };
    let types = derived.types.iter().map(|(name, given)| format!("type {name} = {}", ty(given)));
    let mut callbacks = derived.rules.iter().flat_map(|it| &it.callback);
    let implied_error = match derived.version {
        // There a callback may fail with anything.
        Version::V12 => callbacks
            .any(|it| !functions.is_skip(it))
            .then(|| format!("error = {}::Discarded", Version::V12.compat())),
        _ => callbacks.any(|it| functions.may_fail(it)).then(|| "error = ()".into()),
    };
    let mut options =
        Vec::from_iter(extras.iter().map(|it| format!("state = {}", ty(it))).chain(types));
    options.extend(error.as_ref().map(|it| format!("error = {}", ty(it))).or(implied_error));
    if own.first() != Some(&input)
        && (!own.is_empty() || options.iter().any(|it| it.contains(&input)))
    {
        options.push(format!("lifetime = {input}"));
    }
    options.push(if derived.reads_bytes { "bytes" } else { "keep_bom" }.into());
    // With this option, callbacks get no room for tokens that they will never emit.
    let has_callbacks = derived.rules.iter().any(|rule| rule.callback.is_some());
    let shows_state = extras.is_some() && !matches!(item.vis, syn::Visibility::Inherited);
    options.extend((has_callbacks || shows_state).then(|| "bare".into()));
    format!("#[lexer({})]", options.join(", "))
}

/// The type `tokens`, in which `'s`, `'_` and a bare `&` borrow for `input`.
fn with_lifetime(tokens: &TokenStream, input: &str, draft: &Draft<'_>) -> String {
    let (mut own, trees) = (Draft::new(draft.text), flattened(tokens.clone()));
    for (tree, next) in trees.iter().zip(trees.iter().skip(1)) {
        if is_punct(tree, '\'') && (is_word(next, "s") || is_word(next, "_")) {
            own.replace(extent(tree).start..extent(next).end, input);
        } else if is_punct(tree, '&') && !is_punct(next, '\'') {
            own.insert(extent(tree).end, format_args!("{input} "));
        } else if is_word(tree, "logos") {
            own.replace(extent(tree), "automata_runtime::compat");
        }
    }
    own.render(extent(tokens))
}

/// Puts `options` in the place of the last of logos's attributes, and takes `Logos` out of the derives.
fn rewrite_attributes(attributes: &[Attribute], options: &str, draft: &mut Draft<'_>) {
    let derives = |it: &Attribute| it.path().is_ident("derive") && mentions(it, &["Logos"]);
    let last = attributes.iter().rposition(|it| is_for_logos(it) || derives(it));
    for (index, attribute) in
        attributes.iter().enumerate().filter(|(_, it)| is_for_logos(it) || derives(it))
    {
        let kept = derives(attribute).then(|| other_derives(attribute, draft)).flatten();
        replace_attribute(
            attribute,
            kept.into_iter().chain((Some(index) == last).then(|| options.to_owned())),
            draft,
        );
    }
}

fn other_derives(attribute: &Attribute, draft: &Draft<'_>) -> Option<String> {
    let trees = Vec::from_iter(attribute.meta.require_list().ok()?.tokens.clone());
    let paths = trees
        .split(|tree| is_punct(tree, ','))
        .filter(|path| path.last().is_some_and(|name| !is_word(name, "Logos")));
    let paths = Vec::from_iter(paths.map(|path| &draft.text[extent_of(path)]));
    (!paths.is_empty()).then(|| format!("#[derive({})]", paths.join(", ")))
}

/// Puts `lines` in the place of `attribute`, after the comments in it that no callback has taken along.
fn replace_attribute(
    attribute: &Attribute,
    lines: impl Iterator<Item = String>,
    draft: &mut Draft<'_>,
) {
    let place = extent(attribute);
    let others = unfolded(&attribute.meta)
        .into_iter()
        .filter(|(condition, it)| !condition.is_always() && !has_rules(it));
    let others = others.map(|(condition, meta)| {
        let wrap = |inner, it| format!("cfg_attr({}, {inner})", &draft.text[extent(it)]);
        format!("#[{}]", condition.0.iter().rfold(draft.text[extent(&meta)].to_owned(), wrap))
    });
    let lines = others.chain(lines);
    let has_closure = flattened(attribute.to_token_stream()).iter().any(|it| is_punct(it, '|'));
    let comments = if has_closure { Vec::new() } else { comments(&draft.text[place.clone()]) };
    let (ends_in_comment, mut lines) = (!comments.is_empty(), Vec::from_iter(lines));
    let separator = format!("\n{}", draft.indentation(place.start));
    let needs_break = ends_in_comment
        && lines.is_empty()
        && !draft.text[place.end..].lines().next().unwrap_or_default().trim().is_empty();
    lines.splice(..0, comments);
    match lines.join(&separator) {
        text if text.is_empty() => draft.remove(place),
        text => draft.replace(place, text + if needs_break { &separator } else { "" }),
    }
}

fn rewrite_variant<'a>(
    variant: &Variant,
    rules: impl Iterator<Item = &'a RuleText>,
    indentation: &str,
    draft: &mut Draft<'_>,
) {
    let (start, end) = (extent(&variant.ident).start, extent(variant).end);
    let head = draft.render(
        start..if variant.fields.is_empty() {
            extent(&variant.ident).end
        } else {
            extent(&variant.fields).end
        },
    );
    let (mut more, mut rules) = (String::new(), rules.peekable());
    if let Some(first) = rules.next_if(|it| variant.discriminant.is_none() && !it.is_conditional) {
        draft.insert(
            start,
            String::from_iter(first.attributes.iter().map(|it| format!("{it}\n{indentation}"))),
        );
        more = format!(" = {}", first.body);
    }
    for attribute in variant.attrs.iter().filter(|it| is_for_logos(it)) {
        replace_attribute(attribute, std::iter::empty(), draft);
    }
    for rule in rules {
        let comments = take_comments(variant, &rule.origin, draft);
        let conditions = conditions(variant).map(|it| draft.render(extent(it)));
        more.push(',');
        more.extend(
            comments
                .into_iter()
                .chain(conditions)
                .chain(rule.attributes.iter().cloned())
                .map(|it| format!("\n{indentation}{it}")),
        );
        more += &format!("\n{indentation}{head} = {}", rule.body);
    }
    draft.insert(end, more);
}

/// Removes the comments on the lines of a further rule's attribute and just above them, and gives them.
fn take_comments(variant: &Variant, place: &Range<usize>, draft: &mut Draft<'_>) -> Vec<String> {
    let text = draft.text;
    let previous = variant.attrs.iter().map(|it| extent(it).end).rfind(|&end| end <= place.start);
    let start = previous.and_then(|end| Some(end + text[end..place.start].find('\n')? + 1));
    let rest = text[place.end..].split_inclusive('\n').next().unwrap_or_default();
    let is_comment = rest.trim().starts_with("//") && !rest.trim().starts_with("///");
    let Some(start) = start.filter(|_| is_comment || rest.trim().is_empty()) else {
        return Vec::new();
    };
    let lines = start..place.end + rest.len();
    // The attribute itself is gone by now.
    let comments = comments(&draft.render(lines.clone()));
    draft.replace(lines, "");
    comments
}

fn add_skips(
    derived: &Derived,
    rules: &[RuleText],
    comments: &[Option<String>],
    indentation: &str,
    draft: &mut Draft<'_>,
) {
    let [top, bottom] = [false, true].map(|is_at_bottom| {
        let skips = rules
            .iter()
            .zip(comments)
            .filter(|(rule, _)| rule.variant.is_none() && rule.is_at_bottom == is_at_bottom);
        let lines = skips.flat_map(|(rule, comment)| {
            let comment = comment.as_ref().map_or(String::new(), |it| format!(" {it}"));
            rule.attributes.iter().cloned().chain([format!("_ = {},{comment}", rule.body)])
        });
        String::from_iter(lines.map(|line| format!("\n{indentation}{line}")))
    });
    let (braces, variants) =
        (derived.item.brace_token.span.join().byte_range(), &derived.item.variants);
    if !top.is_empty() {
        draft.insert(braces.start + 1, top + "\n");
    }
    if !bottom.is_empty() {
        if let Some(last) = variants.last().filter(|_| !variants.trailing_punct()) {
            draft.insert(extent(last).end, ",");
        }
        draft.insert(draft.text[..braces.end - 1].trim_end().len(), format_args!("\n{bottom}"));
    }
}

/// `text` with `step` before each line, except inside a literal.
fn indented(text: &str, step: &str) -> String {
    let mut literals = Vec::new();
    for_each_list(&text.parse().unwrap_or_default(), &mut |trees| {
        literals
            .extend(trees.iter().filter(|tree| matches!(tree, TokenTree::Literal(_))).map(extent));
    });
    let mut start = 0;
    let lines = text.split_inclusive('\n').map(|line| {
        let is_kept = line.trim().is_empty()
            || literals.iter().any(|literal| literal.start < start && start < literal.end);
        start += line.len();
        format!("{}{line}", if is_kept { "" } else { step })
    });
    lines.collect()
}
