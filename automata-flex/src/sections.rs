//! The first two sections of a flex file: the definitions and the rules. The third is only C.

use super::Remark;
use super::action::Action;
use super::c::{self, Token};
use super::cursor::{Cursor, name_at};
use super::pattern::{self, Definitions, Pattern};
use automata_syntax::diagnostic::nearest;
use automata_theory::{Map, Set};
use std::{collections::BTreeSet, ops::Range, rc::Rc};

/// How many start conditions a file may have. Each rule lists its own.
const MAX_CONDITIONS: usize = 1000;

const LONELY: &str = "these start conditions have no rule\nhelp: put a pattern or a `{` after them";

/// The macros through which C runs in the scanner.
const HOOKS: [&str; 4] = ["YY_USER_INIT", "YY_USER_ACTION", "YY_BREAK", "YY_INPUT"];

#[derive(Default)]
pub struct File<'a> {
    pub definitions: Definitions<'a>,
    /// `INITIAL` is the first.
    pub conditions: Vec<Condition<'a>>,
    indices: Map<&'a str, usize>,
    pub lacks_default_rule: bool,
    pub rules: Vec<Rule>,
    /// Rules with the action `|` share that of the next.
    pub actions: Vec<Action<'a>>,
    /// What flex would refuse, although its meaning is plain.
    pub slips: Vec<Remark>,
    /// The C outside the actions that runs while scanning.
    pub hooks: Vec<Remark>,
    /// The tokens of all C outside the actions.
    pub outer_code: String,
    /// The names that C declares or changes while scanning.
    pub variables: Set<&'a str>,
}

pub struct Condition<'a> {
    pub name: &'a str,
    is_exclusive: bool,
    has_eof_rule: bool,
}

/// Indices of start conditions.
pub type Conditions = Rc<BTreeSet<usize>>;

pub struct Rule {
    pub place: Range<usize>,
    pub conditions: Conditions,
    /// `None` for `<<EOF>>`.
    pub pattern: Option<Pattern>,
    /// The index of its action.
    pub action: usize,
}

pub fn read(text: &[u8]) -> Result<File<'_>, Remark> {
    let (mut file, mut cursor) = (File::default(), Cursor { text, offset: 0 });
    file.declare("INITIAL", false);
    while !cursor.is_at("%%") {
        if cursor.peek().is_none() {
            let start = Cursor { text, offset: 0 };
            return Err(start.remark(1, "this flex file has no line `%%`\nhelp: put one between the definitions and the rules"));
        }
        file.read_declaration(&mut cursor)?;
    }
    cursor.line();
    file.read_prologue(&mut cursor)?;
    file.read_rules(&mut cursor)?;
    file.take_code(text, cursor.offset..text.len());
    file.variables.extend(file.actions.iter().flat_map(|it| &it.variables));
    Ok(file)
}

impl<'a> File<'a> {
    fn declare(&mut self, name: &'a str, is_exclusive: bool) {
        self.indices.entry(name).or_insert_with(|| {
            self.conditions.push(Condition { name, is_exclusive, has_eof_rule: false });
            self.conditions.len() - 1
        });
    }

    /// The index of a start condition.
    pub fn condition(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// Notes the C at `place`, which is in no action.
    fn take_code(&mut self, text: &'a [u8], place: Range<usize>) -> Vec<c::Placed<'a>> {
        let tokens = c::code(text, place);
        self.outer_code += &c::essence(text, &tokens);
        for (token, place) in &tokens {
            let Token::Directive(line) = token else { continue };
            let name = line[1..].trim_ascii_start().strip_prefix(b"define").unwrap_or_default();
            let name = name_at(name.trim_ascii_start());
            if HOOKS.contains(&name) {
                let message = format!(
                    "the C of `{name}` is not run\nhelp: do that in actions, or where the lexer is made"
                );
                self.hooks.push(Remark { place: place.clone(), message });
            }
        }
        tokens
    }

    /// Reads a line of the first section, or a block.
    fn read_declaration(&mut self, cursor: &mut Cursor<'a>) -> Result<(), Remark> {
        let start = *cursor;
        if cursor.enclosed("/*", "*/")?
            || code_block(cursor)?
            || cursor.blanks()
            || cursor.is_at_line_end()
            || cursor.is_at("#")
            || cursor.is_at("//")
        {
            // An indented comment may go on in the first column.
            cursor.enclosed("/*", "*/")?;
            cursor.line();
            self.take_code(cursor.text, start.offset..cursor.offset);
            Ok(())
        } else if cursor.eat("%") {
            self.read_directive(cursor, start)
        } else {
            let name = cursor.name().ok_or_else(|| start.remark(1, "expected a definition, a `%` or the line `%%`\nhelp: indent C, or put it between `%{` and `%}`"))?;
            cursor.blanks();
            let (offset, text) = (cursor.offset, cursor.line().trim_ascii_end());
            if text.is_empty() {
                return Err(start.remark(
                    name.len(),
                    format_args!("the definition of `{name}` has no pattern"),
                ));
            }
            match self.definitions.texts.insert(name, (offset..offset + text.len(), text)) {
                Some(_) => Err(start.remark(
                    name.len(),
                    format_args!("`{name}` is defined twice\nhelp: rename one"),
                )),
                None => Ok(()),
            }
        }
    }

    /// What follows the `%` at `start`.
    fn read_directive(&mut self, cursor: &mut Cursor<'a>, start: Cursor<'a>) -> Result<(), Remark> {
        let word = cursor.take_while(|byte| byte.is_ascii_alphabetic()).to_ascii_lowercase();
        match &word[..] {
            b"top" => {
                c::action(cursor)?;
                self.take_code(cursor.text, start.offset..cursor.offset);
            }
            b"option" => {
                while !cursor.is_at_line_end() {
                    match cursor.name() {
                        Some(option) => self.set_option(&option.to_ascii_lowercase()),
                        None if cursor.enclosed("\"", "\"")? || cursor.enclosed("/*", "*/")? => {}
                        None => cursor.offset += 1,
                    }
                }
            }
            [kind @ (b's' | b'x'), ..] => {
                while let (_, Some(name)) = (cursor.blanks(), cursor.name()) {
                    self.declare(name, *kind == b'x');
                }
                if self.conditions.len() > MAX_CONDITIONS {
                    return Err(start.remark(
                        2,
                        format_args!("there are more than {MAX_CONDITIONS} start conditions"),
                    ));
                }
                if !(cursor.is_at_line_end() || cursor.enclosed("/*", "*/")? || cursor.is_at("//"))
                {
                    return Err(cursor.remark(
                        1,
                        "expected the name of a start condition\nhelp: part the names with blanks",
                    ));
                }
            }
            // The sizes of lex's tables, and how `yytext` is stored.
            [b'a' | b'c' | b'e' | b'k' | b'n' | b'o' | b'p' | b'r'] | b"array" | b"pointer" => {}
            _ => return Err(start.remark(
                word.len() + 1,
                "flex has no such directive\nhelp: it has `%option`, `%s`, `%x`, `%top` and `%{`",
            )),
        }
        cursor.line();
        Ok(())
    }

    /// The other options only concern C.
    fn set_option(&mut self, option: &str) {
        let name = option.trim_start_matches("no");
        let is_on = (option.len() - name.len()).is_multiple_of(4);
        match name {
            "caseless" | "case-insensitive" => self.definitions.ignores_case = is_on,
            "caseful" | "case-sensitive" => self.definitions.ignores_case = !is_on,
            "default" => self.lacks_default_rule = !is_on,
            "posix-compat" => self.definitions.is_posix = is_on,
            "lex-compat" => (self.definitions.is_posix, self.definitions.is_lex) = (is_on, is_on),
            _ => {}
        }
    }

    /// The C before the first rule: what is indented, and blocks.
    fn read_prologue(&mut self, cursor: &mut Cursor<'a>) -> Result<(), Remark> {
        let start = cursor.offset;
        while cursor.peek().is_some()
            && (cursor.blanks()
                || cursor.is_at_line_end()
                || cursor.is_at("%{")
                || self.is_at_stray_comment(cursor))
        {
            let _ = cursor.enclosed("%{", "%}")? || cursor.enclosed("/*", "*/")?;
            cursor.line();
        }
        let tokens = self.take_code(cursor.text, start..cursor.offset);
        self.variables.extend(c::variables(&tokens));
        self.hooks.extend(tokens.first().map(|(_, place)| Remark {
            place: place.clone(),
            message: "the C before the first rule is not run\nhelp: flex runs it at each call of `yylex`, so do that where the parser asks for a token".into(),
        }));
        Ok(())
    }

    /// Whether a comment starts in the first column.
    fn is_at_stray_comment(&mut self, cursor: &Cursor<'a>) -> bool {
        let is_stray = cursor.is_at("/*") && cursor.text[..cursor.offset].ends_with(b"\n");
        let message = "flex refuses a comment in the first column of the rules\nhelp: indent it";
        self.slips.extend(is_stray.then(|| cursor.remark(2, message)));
        is_stray
    }

    /// After a blank where no pattern has been, flex takes the rest of the line for C that never runs.
    fn pass_code(&mut self, cursor: &mut Cursor<'a>) -> Result<(), Remark> {
        let tokens = c::action(cursor)?;
        self.slips.extend(tokens.into_iter().next().map(|(_, place)| Remark {
            place,
            message: "flex takes this for C that never runs\nhelp: if it is a rule, remove the blank before it".into(),
        }));
        cursor.line();
        Ok(())
    }

    fn read_rules(&mut self, cursor: &mut Cursor<'a>) -> Result<(), Remark> {
        let inclusive =
            (0..self.conditions.len()).filter(|&index| !self.conditions[index].is_exclusive);
        let inclusive = Conditions::new(inclusive.collect());
        let mut scopes: Vec<(Cursor<'a>, Conditions)> = Vec::new();
        // Those that wait for their rule or their scope, which may be lines below.
        let mut waiting: Option<(Cursor<'a>, Conditions)> = None;
        while cursor.peek().is_some() && !cursor.is_at("%%") {
            let (start, starts_line) = (*cursor, cursor.text[..cursor.offset].ends_with(b"\n"));
            let (has_blanks, outer) = (cursor.blanks(), scopes.last().map(|it| it.1.clone()));
            if opens_scope(cursor)
                && let Some((_, conditions)) = waiting.take()
            {
                let message = "flex takes a `{` after a blank for C, and not for a scope\nhelp: remove the blank";
                self.slips.extend((has_blanks && !starts_line).then(|| cursor.remark(1, message)));
                scopes.push((*cursor, conditions));
                cursor.offset += 1;
            } else if cursor.enclosed("%{", "%}")? {
                self.take_code(cursor.text, start.offset..cursor.offset);
                cursor.line();
            } else if self.is_at_stray_comment(cursor)
                || cursor.is_at_line_end()
                || (has_blanks && !starts_line)
                || cursor.is_at("/*")
            {
                self.pass_code(cursor)?;
            } else if cursor.is_at("}") && waiting.is_none() && scopes.pop().is_some() {
                cursor.offset += 1;
                if !cursor.is_at("}") {
                    self.pass_code(cursor)?;
                }
            } else if starts_line && let Some(own) = self.read_conditions(cursor)? {
                let conditions = Rc::new(outer.map_or(own.clone(), |outer| &own | &outer));
                if let Some((first, _)) = waiting.replace((start, conditions)) {
                    return Err(first.remark(1, LONELY));
                }
            } else {
                self.read_rule(cursor, waiting.take().map(|it| it.1).or(outer), &inclusive)?;
            }
        }
        if let Some((first, _)) = waiting {
            return Err(first.remark(1, LONELY));
        }
        match (scopes.pop(), self.rules.last()) {
            (Some((opener, _)), _) => Err(opener.unclosed("{", "}")),
            (_, Some(last)) if last.action == self.actions.len() => Err(Remark {
                place: last.place.clone(),
                message: "the action `|` needs a rule after it".into(),
            }),
            _ => Ok(()),
        }
    }

    /// Among start conditions, flex takes a line break with blanks around it.
    fn pass_gap(&mut self, cursor: &mut Cursor<'a>) {
        let (start, gap) = (*cursor, cursor.take_while(|byte| byte.is_ascii_whitespace()));
        let message = "flex refuses a blank among start conditions\nhelp: remove it";
        self.slips.extend(
            (!gap.is_empty() && !gap.contains(&b'\n')).then(|| start.remark(gap.len(), message)),
        );
    }

    /// `<a,b>` or `<*>`, if one comes next.
    fn read_conditions(
        &mut self,
        cursor: &mut Cursor<'a>,
    ) -> Result<Option<BTreeSet<usize>>, Remark> {
        if cursor.is_at("<<EOF>>") || !cursor.eat("<") {
            return Ok(None);
        }
        if cursor.eat("*>") {
            return Ok(Some((0..self.conditions.len()).collect()));
        }
        let mut conditions = BTreeSet::new();
        loop {
            self.pass_gap(cursor);
            let start = *cursor;
            let name = cursor.name().ok_or_else(|| start.remark(1, "expected the name of a start condition\nhelp: for the character `<`, write `\"<\"`"))?;
            conditions.insert(self.condition(name).ok_or_else(|| {
                let near = nearest(name, self.conditions.iter().map(|it| it.name));
                let help = near.map_or(format!("declare it with `%x {name}`"), |near| {
                    format!("did you mean `{near}`?")
                });
                start.remark(
                    name.len(),
                    format_args!("there is no start condition `{name}`\nhelp: {help}"),
                )
            })?);
            self.pass_gap(cursor);
            if cursor.eat(">") {
                return Ok(Some(conditions));
            }
            if !cursor.eat(",") {
                return Err(cursor.remark(1, "expected `,` or `>` after a start condition"));
            }
        }
    }

    fn read_rule(
        &mut self,
        cursor: &mut Cursor<'a>,
        conditions: Option<Conditions>,
        inclusive: &Conditions,
    ) -> Result<(), Remark> {
        let start = cursor.offset;
        let (pattern, conditions) = if cursor.eat("<<EOF>>") {
            // Without conditions it is for all that have no such rule yet.
            let is_wanted = |index: &usize| conditions.as_ref().is_none_or(|it| it.contains(index));
            let free = (0..self.conditions.len()).filter(is_wanted).filter(|&index| {
                !std::mem::replace(&mut self.conditions[index].has_eof_rule, true)
            });
            (None, Rc::new(free.collect()))
        } else {
            (
                Some(pattern::read(cursor, &mut self.definitions)?),
                conditions.unwrap_or(inclusive.clone()),
            )
        };
        let is_eof = pattern.is_none();
        self.rules.push(Rule {
            place: start..cursor.offset,
            conditions,
            pattern,
            action: self.actions.len(),
        });
        cursor.blanks();
        // Two of flex's own examples are written so.
        let mut below = *cursor;
        if is_eof && below.eat("\n") && (below.blanks(), opens_scope(&below)).1 {
            self.slips.push(below.remark(
                1,
                "flex refuses an action that starts below its rule\nhelp: move the `{` up",
            ));
            *cursor = below;
        }
        if cursor.eat("|") {
            return Action::read(cursor, |_| false).map(drop);
        }
        let action = Action::read(cursor, |name| self.condition(name).is_some())?;
        self.actions.push(action);
        Ok(())
    }
}

/// Moves past `%{ … %}`, whose end starts a line.
fn code_block(cursor: &mut Cursor<'_>) -> Result<bool, Remark> {
    let start = *cursor;
    cursor.enclosed("%{", "\n%}").map_err(|_| start.unclosed("%{", "%}"))
}

/// Whether a `{` comes next that starts no `{NAME}`.
fn opens_scope(cursor: &Cursor<'_>) -> bool {
    cursor.rest().strip_prefix(b"{").is_some_and(|rest| {
        let name = name_at(rest);
        name.is_empty() || rest.get(name.len()) != Some(&b'}')
    })
}
