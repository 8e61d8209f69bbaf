//! Patterns, by recursive descent from the loosest operator to the tightest.

use super::ast::{Expr, ExprKind, FilterClause, FilterOperator, Literal, Value};
use super::scope::Scope;
use super::tokens::{Mark, TokenReader};
use crate::diagnostic::{Diagnostic, Region};
use proc_macro2::{Delimiter, Group, Ident, TokenTree};

/// How deep groups may nest, in a pattern or in a regex.
pub const MAX_NESTING: u32 = 128;

const RESERVED: [&str; 6] = ["eof", "until", "before", "not", "nested", "mode"];

type Parsed = Result<Expr, Diagnostic>;

pub fn pattern(tokens: &mut TokenReader, scope: Scope<'_>) -> Parsed {
    PatternParser { tokens, scope, depth: 0 }.choice()
}

/// Whether `<..>` or `<name: ..>` comes next.
pub fn is_body_capture(tokens: &TokenReader) -> bool {
    let is_named = tokens.ident_at(1).is_some() && tokens.is_at(2, ":");
    tokens.is("<") && tokens.is_at(if is_named { 3 } else { 1 }, "..")
}

pub fn is_reserved(name: &str) -> bool {
    RESERVED.contains(&name)
}

pub fn check_not_reserved(name: &Ident) -> Result<(), Diagnostic> {
    match is_reserved(&name.to_string()) {
        true => Err(Diagnostic::new(name.span(), format_args!("`{name}` is a reserved word"))
            .help("choose another name")),
        false => Ok(()),
    }
}

/// Refuses the forms of a whole rule where only part of a rule can stand.
pub fn refuse_rule_form(tokens: &TokenReader, scope: Scope<'_>) -> Result<(), Diagnostic> {
    let is = |word| scope.is_keyword(tokens, word);
    let (form, shape) = match tokens.ident_at(0) {
        _ if is("after") || super::trigger::is_not_after(tokens) => {
            ("`after`", "Variant = p after q,")
        }
        Some(word) if word == "before" || word == "not" => ("lookahead", "Variant = p before q,"),
        Some(word) if word == "nested" => ("`nested`", r#"Variant = "/*" nested "*/","#),
        Some(word) if word == "else" => ("`else`", "_ = else -> pop,"),
        Some(word) if word == "if" => ("a guard", "Variant = p if |lex| lex.state,"),
        _ if is("upto") => ("`upto`", r#"Variant = upto "{{","#),
        _ if is("closed") => ("`closed by`", "Variant = p closed by q,"),
        _ if is("escaped") => ("`escaped by`", "Variant = p closed by q escaped by e,"),
        _ if is("nesting") => ("`nesting`", "Variant = p closed by q nesting r,"),
        _ if is("counted") => ("`counted by`", r#"Variant = <n: r"[0-9]+"> ":" counted by n,"#),
        _ if is_body_capture(tokens) => return Err(misplaced_body(tokens.span().into())),
        _ => return Ok(()),
    };
    let mistake = Diagnostic::new(
        tokens.span(),
        format_args!("{form} makes a whole rule, and cannot be part of a pattern"),
    );
    Err(mistake.help(format_args!("give it a rule of its own: `{shape}`")))
}

pub fn misplaced_body(region: Region) -> Diagnostic {
    Diagnostic::new(region, "`<..>` captures a body, so it stands between an opener and `closed by`, `nested` or `counted by`")
        .help(r#"write `"(*" <..> nested "*)"`; to capture a part of a pattern, write `<p>`"#)
}

struct PatternParser<'a> {
    tokens: &'a mut TokenReader,
    scope: Scope<'a>,
    depth: u32,
}

impl PatternParser<'_> {
    fn finish(&self, start: Mark, kind: ExprKind) -> Expr {
        Expr { kind, region: self.tokens.region_since(start), is_grouped: false }
    }

    fn list(&self, start: Mark, parts: Vec<Expr>, kind: fn(Vec<Expr>) -> ExprKind) -> Expr {
        <[Expr; 1]>::try_from(parts)
            .map_or_else(|parts| self.finish(start, kind(parts)), |[only]| only)
    }

    fn choice(&mut self) -> Parsed {
        let start = self.tokens.mark();
        let mut parts = vec![self.filtered()?];
        while self.tokens.eat("|") {
            parts.push(self.filtered()?);
        }
        Ok(self.list(start, parts, ExprKind::Choice))
    }

    fn filtered(&mut self) -> Parsed {
        let start = self.tokens.mark();
        let (first, mut filters) = (self.sequence()?, Vec::new());
        loop {
            let operator = match () {
                () if self.tokens.eat("&") => FilterOperator::And,
                () if self.tokens.eat("-") => FilterOperator::Minus,
                () if filters.is_empty() => return Ok(first),
                () => return Ok(self.finish(start, ExprKind::Filtered(Box::new(first), filters))),
            };
            filters.push(FilterClause { operator, pattern: self.sequence()? });
        }
    }

    fn sequence(&mut self) -> Parsed {
        let start = self.tokens.mark();
        let mut parts = vec![self.prefixed()?];
        while self.continues_sequence() {
            parts.push(self.prefixed()?);
        }
        if self.tokens.is("..") {
            let mistake = Diagnostic::new(self.tokens.span(), "patterns have no range operator");
            return Err(mistake.help(r#"write a range as a regex class, such as `r"[a-z]"`"#));
        }
        Ok(self.list(start, parts, ExprKind::Sequence))
    }

    fn continues_sequence(&self) -> bool {
        match self.tokens.peek() {
            Some(TokenTree::Ident(word)) => {
                let ends = ["before", "not", "nested", "if", "let", "pub", "enum"];
                ends.iter().all(|end| word != end)
                    && !self.tokens.starts_item()
                    && !self.tokens.starts_include()
                    && !self.scope.ends_pattern(self.tokens)
            }
            Some(TokenTree::Punct(punct)) => {
                matches!(punct.as_char(), '!' | '<') && !is_body_capture(self.tokens)
            }
            Some(TokenTree::Group(_) | TokenTree::Literal(_)) => true,
            None => false,
        }
    }

    fn prefixed(&mut self) -> Parsed {
        let start = self.tokens.mark();
        let kind = match () {
            () if self.tokens.eat("!") => ExprKind::Not,
            () if self.tokens.eat_word("until") => ExprKind::Until,
            () => return self.repeated(),
        };
        let depth = self.deeper(self.tokens.region_since(start))?;
        let body = PatternParser { tokens: self.tokens, depth, ..*self }.prefixed()?;
        Ok(self.finish(start, kind(Box::new(body))))
    }

    fn deeper(&self, region: Region) -> Result<u32, Diagnostic> {
        if self.depth < MAX_NESTING {
            return Ok(self.depth + 1);
        }
        Err(Diagnostic::new(region, "this pattern is nested too deeply")
            .note(format_args!("the limit is {MAX_NESTING} levels")))
    }

    fn repeated(&mut self) -> Parsed {
        let start = self.tokens.mark();
        let body = self.atom()?;
        let Some((min, max)) = self.quantifier()? else { return Ok(body) };
        let (second, is_lazy) = (self.tokens.span(), self.tokens.is("?"));
        if self.quantifier()?.is_some() {
            let mistake = Diagnostic::new(second, "one quantifier cannot follow another");
            let mistake = match is_lazy {
                true => mistake.help(r#"there is no lazy repetition: to stop at the first `*/`, write `"/*" until "*/"`"#),
                false => mistake,
            };
            return Err(mistake.help("to repeat a repetition, use parentheses, as in `(p+)?`"));
        }
        Ok(self.finish(start, ExprKind::Repeat { body: Box::new(body), min, max }))
    }

    fn quantifier(&mut self) -> Result<Option<(u32, Option<u32>)>, Diagnostic> {
        for (operator, bounds) in [("*", (0, None)), ("+", (1, None)), ("?", (0, Some(1)))] {
            if self.tokens.eat(operator) {
                return Ok(Some(bounds));
            }
        }
        self.tokens.group(Delimiter::Brace).map(|group| bounds(&group)).transpose()
    }

    fn atom(&mut self) -> Parsed {
        let start = self.tokens.mark();
        let kind = match self.tokens.peek().cloned() {
            Some(TokenTree::Literal(token)) => {
                self.tokens.next();
                ExprKind::Literal(literal(token)?)
            }
            Some(TokenTree::Ident(name)) if !self.tokens.starts_item() => {
                let name = self.name(name)?;
                let is_call = self.scope.takes_arguments(&name);
                match is_call.then(|| self.tokens.group(Delimiter::Parenthesis)).flatten() {
                    Some(group) => ExprKind::Call(name, self.arguments(&group)?),
                    None => ExprKind::Name(name),
                }
            }
            Some(TokenTree::Group(group))
                if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None) =>
            {
                self.tokens.next();
                return self.group(&group);
            }
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket => {
                let mistake =
                    Diagnostic::new(group.span(), "a character class must be inside a regex");
                return Err(mistake.help(r#"write it as a raw string, such as `r"[a-z]"`"#));
            }
            _ if is_body_capture(self.tokens) => {
                return Err(misplaced_body(self.tokens.span().into()));
            }
            _ if self.tokens.is("<") => self.capture()?,
            _ => return Err(self.tokens.expected("a pattern")),
        };
        Ok(self.finish(start, kind))
    }

    fn capture(&mut self) -> Result<ExprKind, Diagnostic> {
        let (opening, depth) = (self.tokens.span(), self.deeper(self.tokens.span().into())?);
        self.tokens.next();
        let is_named = self.tokens.is_at(1, ":") && !self.tokens.is_at(1, "::");
        let name =
            is_named.then(|| self.tokens.expect_name("a name for the capture")).transpose()?;
        self.tokens.eat(":");
        let body = PatternParser { tokens: self.tokens, depth, ..*self }.choice()?;
        refuse_rule_form(self.tokens, self.scope)?;
        if self.tokens.eat(">") {
            return Ok(ExprKind::Capture(name, Box::new(body)));
        }
        Err(Diagnostic::new(opening, "this capture is not closed")
            .help("a capture is `<p>` or `<name: p>`"))
    }

    fn group(&mut self, group: &Group) -> Parsed {
        let depth = self.deeper(group.span_open().into())?;
        let mut tokens = TokenReader::inside(group);
        let inner = PatternParser { tokens: &mut tokens, depth, ..*self }.choice()?;
        refuse_rule_form(&tokens, self.scope)?;
        if !tokens.is_empty() {
            return Err(tokens.expected("`)`"));
        }
        Ok(Expr { region: group.span().into(), is_grouped: true, ..inner })
    }

    fn arguments(&mut self, group: &Group) -> Result<Vec<Expr>, Diagnostic> {
        let depth = self.deeper(group.span_open().into())?;
        let (mut tokens, mut arguments) = (TokenReader::inside(group), Vec::new());
        while !tokens.is_empty() {
            let argument = PatternParser { tokens: &mut tokens, depth, ..*self }.choice()?;
            arguments.push(Expr { is_grouped: true, ..argument });
            refuse_rule_form(&tokens, self.scope)?;
            if !tokens.is_empty() {
                tokens.expect(",")?;
            }
        }
        Ok(arguments)
    }

    fn name(&mut self, name: Ident) -> Result<Ident, Diagnostic> {
        const UNSEEN: &str = "patterns are read before Rust evaluates anything";
        if name == "eof" {
            let mistake = Diagnostic::new(
                name.span(),
                "`eof` makes a whole rule, and cannot be part of a pattern",
            );
            return Err(mistake.help(r#"write `Eof = eof,`, or end the pattern with `r"\z"`"#));
        }
        if is_reserved(&name.to_string()) {
            return Err(self.tokens.expected("a pattern"));
        }
        refuse_rule_form(self.tokens, self.scope)?;
        let start = self.tokens.mark();
        self.tokens.next();
        while self.tokens.eat("::") && self.tokens.ident().is_some() {}
        let region = self.tokens.region_since(start);
        if self.tokens.is("!") && matches!(self.tokens.peek_at(1), Some(TokenTree::Group(_))) {
            return Err(Diagnostic::new(
                region.to(self.tokens.span().into()),
                "a macro cannot be a pattern",
            )
            .note(UNSEEN)
            .help(r#"to join patterns, write them side by side: `"a" "b"`"#)
            .help(format_args!("for `{name}` followed by a complement, write `{name} (!(…))`")));
        }
        if self.tokens.since(start).into_iter().count() > 1 {
            let mistake = Diagnostic::new(region, "a constant cannot be a pattern").note(UNSEEN);
            return Err(mistake.help(r#"define it above the enum: `let name = "…";`"#));
        }
        Ok(name)
    }
}

/// `{n}`, `{n,}` or `{n,m}`
fn bounds(group: &Group) -> Result<(u32, Option<u32>), Diagnostic> {
    let mut tokens = TokenReader::inside(group);
    let parsed = tokens.integer().and_then(|min| {
        let max = match tokens.eat(",") {
            true if tokens.is_empty() => None,
            true => Some(tokens.integer()?),
            false => Some(min),
        };
        tokens.is_empty().then_some((min, max))
    });
    match parsed {
        None => Err(Diagnostic::new(group.span(), "expected a count: `{n}`, `{n,}` or `{n,m}`")),
        Some((min, Some(max))) if min > max => {
            let mistake = Diagnostic::new(group.span(), "the lower bound is above the upper bound");
            Err(mistake.help(format_args!("write `{{{max},{min}}}`")))
        }
        Some(bounds) => Ok(bounds),
    }
}

fn literal(token: proc_macro2::Literal) -> Result<Literal, Diagnostic> {
    use litrs::Literal::{Byte, ByteString, Char, String as Text};
    let spelling = token.to_string();
    let parsed = litrs::Literal::parse(spelling.as_str());
    let value = match &parsed {
        Ok(Text(text)) if text.is_raw_string() => Value::Regex(text.value().into()),
        Ok(Text(text)) => Value::Text(text.value().into()),
        Ok(Char(character)) => Value::Text(character.value().into()),
        Ok(ByteString(bytes)) if bytes.is_raw_byte_string() => {
            Value::Regex(String::from_utf8_lossy(bytes.value()).into())
        }
        Ok(ByteString(bytes)) => Value::Bytes(bytes.value().into()),
        Ok(Byte(byte)) => Value::Bytes(vec![byte.value()]),
        _ => {
            let mistake = Diagnostic::new(
                token.span(),
                format_args!("expected a pattern, found `{spelling}`"),
            );
            return Err(
                mistake.help(r#"write text in quotes, as in `"0"`, and a regex as a raw string"#)
            );
        }
    };
    match parsed.as_ref().map_or("", litrs::Literal::suffix) {
        suffix @ ("" | "i") => Ok(Literal { value, ignores_case: suffix == "i" }),
        suffix => Err(Diagnostic::new(token.span(), format_args!("unknown suffix `{suffix}`"))
            .help("the only suffix is `i`, which ignores case; put a space before a name")),
    }
}
