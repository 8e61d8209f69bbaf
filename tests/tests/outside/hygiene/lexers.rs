//! Lexers in unfriendly surroundings. This is the root of a crate without `std`
//! and without a heap, which knows the runtime as `renamed`.

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, rust_2018_idioms, unreachable_pub, unused_qualifications, clippy::pedantic)]

/// Items that shadow what generated code would like to use.
#[allow(dead_code, non_camel_case_types, non_snake_case, non_upper_case_globals)]
pub mod shadows {
    struct Option;
    struct Result;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Lexer;
    struct Default;
    struct u32;
    struct usize;
    trait From {}
    mod core {}
    mod std {}
    const KEYWORDS: () = ();

    /// The names of the scanner's own items are free too.
    #[derive(Debug, Default, PartialEq)]
    pub struct Run(pub u8);

    fn rule<S>(_: &mut S) -> Run {
        Run(7)
    }

    renamed::lexer! {
        /// Variants named like associated types and like the prelude.
        #[derive(Debug, PartialEq)]
        #[lexer(state = Run)]
        pub enum Rule<'a> {
            _ = r"\s+",
            /// Is documented.
            Error = "error",
            /// Is documented.
            None = "none",
            /// Is documented.
            Kind = "kind" -> push(skip),
            /// Is documented.
            Skip(&'a str) = r"\w+",
            /// Is documented.
            Some(Run) = "?" => rule,
            /// Is documented.
            r#Ok(u8) = r"\+[0-9]+" not before ".",

            mode skip {
                /// Is documented.
                Mode = "(*" nested "*)" -> pop,
            }
        }
    }

    renamed::lexer! {
        /// A second lexer in the same module.
        #[lexer(bytes, plain)]
        pub enum Found { _ = " " }
    }

    renamed::lexer! {
        /// Captures, and the rules that need more than the automaton.
        #[derive(Debug, PartialEq)]
        #[lexer(kind(name = Sort), ignore_case)]
        pub enum Capture<'a> {
            /// Is documented.
            Pair(u8, ::core::option::Option<&'a str>) = <r"[0-9]+"> ("." <r"[a-z]+">)?,
            /// Is documented.
            Named { /** Is documented. */ text: &'a str } = "@" <text: r"[a-z]+">,
            /// Is documented.
            Raw = "<" <fence: "#"*> "|" closed by fence ">",
            #[lexer(more)] _ = "'" -> push(quoted),
            /// Is documented.
            Short = "!" <r"!+"> => |lex, rest: &str| lex.keep(rest.len()),
            mode quoted {
                /// Is documented.
                Text = upto " ",
                _ = else -> pop,
            }
            mode * { #[cfg(all())] _ = "\t" }
        }
    }

    include!(concat!(env!("OUT_DIR"), "/stored.rs"));
}

macro_rules! forward {
    ($(#[$meta:meta])* $visibility:vis $name:ident, $variant:ident($ty:ty) = $literal:literal $pattern:expr => $action:expr, $path:path, $mode:ident, $body:block) => {
        renamed::lexer! {
            let tail = $pattern;
            $(#[$meta])*
            $visibility enum $name {
                /// Is documented.
                $variant($ty) = $literal tail+ => $action,
                $variant($ty) = "=" -> goto($mode) => $path,
                mode $mode { $variant($ty) = $literal nested ")" => |_| $body }
            }
        }
    };
}

fn one<S>(_: &mut S) -> usize {
    1
}

forward! {
    /// Made by another macro.
    #[derive(Debug, PartialEq)]
    pub Forwarded, Length(usize) = "(" r"[a-z]" => |lex| lex.text().len(), self::one, inner, { 2 }
}

renamed::lexer! {
    #[cfg(any())]
    enum Absent { Gone(NoSuchType) = "x" }
}

/// Counts with a lexer that is private, local, and has private state.
#[must_use]
pub fn count(text: &str) -> usize {
    struct Words(usize);
    renamed::lexer! {
        #[lexer(state = Words)]
        enum Local {
            _ = r"\w+" => |lex| { lex.state.0 += 1 },
            Open = "(" -> push(main),
            #[lexer(skip)]
            Space = " ",
            _ = r"\*+" => |lex| lex.span().for_each(|_| lex.emit(Local::Open)),
        }
    }
    let mut lexer = Local::lexer_with(text, Words(0));
    lexer.by_ref().filter(Result::is_err).count() * 100 + lexer.state().0
}

#[cfg(test)]
mod tests {
    use super::shadows::{Capture, Found, Rule, Run, Stored};
    use super::{count, Forwarded};

    #[test]
    fn every_lexer_lexes() {
        let tokens: Vec<_> = Rule::lexer("error none kind(**)é ? +1").map(|item| item.unwrap().0).collect();
        assert_eq!(tokens, [Rule::Error, Rule::None, Rule::Kind, Rule::Mode, Rule::Skip("é"), Rule::Some(Run(7)), Rule::Ok(1)]);
        let tokens: Vec<_> = Capture::lexer("1.a@B<#|>#>'x").map(|item| item.unwrap().0).collect();
        assert_eq!(tokens, [Capture::Pair(1, Some("a")), Capture::Named { text: "B" }, Capture::Raw, Capture::Text]);
        assert_eq!(Found::lexer(b" x ").count(), 1);
        let tokens: Vec<_> = Stored::lexer("if é 12 \"a\"").map(|item| item.unwrap().0).collect();
        assert_eq!(tokens, [Stored::Error, Stored::Name("é"), Stored::None(2), Stored::Text]);
        let tokens: Vec<_> = Forwarded::lexer("(ab=(())").map(|item| item.unwrap().0).collect();
        assert_eq!(tokens, [Forwarded::Length(3), Forwarded::Length(1), Forwarded::Length(2)]);
    }

    #[test]
    fn the_inline_sizes_are_the_limits_without_a_heap() {
        // An unclosed mode is one error of its own.
        assert_eq!([count(&"(".repeat(32)), count(&"(".repeat(33))], [100, 200]);
        assert_eq!([count(&("*".repeat(16) + "a")), count(&"*".repeat(17))], [1, 100]);
    }
}
