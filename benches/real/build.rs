//! Cuts each lexer out of its package. The crate `imported` gets them all, after an import.
//! Each other crate gets those that use its version of logos, as they are.

mod projects;

use projects::{Call, Project, PROJECTS};
use std::path::Path;

const IMPORTS: bool = cfg!(feature = "import");

fn main() {
    println!("cargo:rerun-if-changed=../build.rs");
    let (packages, logos) = (bench_rules::packages().unwrap(), env!("CARGO_PKG_VERSION"));
    let projects = PROJECTS.iter().filter(|it| IMPORTS || logos.starts_with(it.logos));
    let modules = projects.clone().map(|project| {
        let (_, root) = packages.iter().find(|(id, _)| id.starts_with(project.package)).unwrap();
        project.module(&root.join("src"))
    });
    let list = projects.map(|it| format!("({0:?}, {0}::ways::LEXER),", it.language));
    let code = format!(
        "{} pub const LEXERS: &[(&str, bench_rules::Lexer)] = &[{}];",
        String::from_iter(modules),
        String::from_iter(list)
    );
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/lexers.rs", code).unwrap();
}

fn read(path: &Path) -> String {
    let text = std::fs::read_to_string(path).unwrap();
    #[cfg(feature = "import")]
    if text.contains("logos") {
        return automata_compiler::__private::import(&[path.into()]).unwrap().remove(0).text;
    }
    text
}

impl Project {
    fn module(&self, source: &Path) -> String {
        let (language, mut code) = (self.language, self.frame.to_owned());
        for (index, [file, start, end]) in self.excerpts.iter().enumerate().rev() {
            let text = read(&source.join(file));
            // A marker that ends a statement or a line stands before the excerpt.
            let skipped = if start.ends_with([';', '\n']) { start.len() } else { 0 };
            let text = &text[text.find(start).unwrap() + skipped..];
            let text = if end.is_empty() { text } else { &text[..text.find(end).unwrap()] };
            code = code.replacen(&format!("{{{index}}}"), text, 1);
        }
        let code = code.replace("crate::", &format!("crate::{language}::"));
        let (uses, ways) = (if IMPORTS { "" } else { "use logos::*;" }, self.ways());
        format!("pub mod {language} {{ {uses} {code}\npub mod ways {{ use super::*; bench_rules::ways!({ways}); }} }}\n")
    }

    /// The arguments of `ways!`.
    fn ways(&self) -> String {
        let (token, name) = (self.token, self.token.trim_end_matches("<'src>"));
        let (view, compat) = if self.logos == "0.12" {
            (".bare().infallible()", "automata_runtime::compat::infallible")
        } else {
            (".bare()", "automata_runtime::compat")
        };
        let start = match (&self.call, IMPORTS) {
            (Call::Wrapped(ways), _) => return ways.to_string(),
            (Call::Plain, true) => format!("{name}::lexer(text){view}"),
            (Call::Plain, false) => format!("<{name} as logos::Logos>::lexer(text)"),
            (Call::With(extras), true) => format!("{name}::lexer_with(text, {extras}){view}"),
            (Call::With(extras), false) => format!("logos::Lexer::with_extras(text, {extras})"),
        };
        let (lexer, errors) = if IMPORTS {
            (format!("{compat}::Bare"), format!("{compat}::ErrorToken"))
        } else {
            ("logos::Lexer".into(), "logos::Logos".into())
        };
        let item = match self.logos {
            "0.12" => format!("Some(token).filter(|it| bench_rules::variant(it) != bench_rules::variant(&<{name} as {errors}>::ERROR))"),
            _ => "token.ok()".into(),
        };
        let buffer =
            start.strip_suffix(view).map_or(String::new(), |it| format!(", {it}.buffer()"));
        format!(
            "<'src> {lexer}<'src, {token}>, {token}, |text| {start},
            |lexer| lexer.next().map(|token| ({item}, lexer.span())), bench_rules::variant{buffer}"
        )
    }
}
