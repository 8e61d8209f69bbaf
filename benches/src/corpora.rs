//! Real files, from packages that Cargo has fetched.

use crate::{Outcome, invented};
use bench_rules::Input;
use std::path::{Path, PathBuf};

pub struct Corpus {
    pub name: String,
    pub language: &'static str,
    pub group: Group,
    pub input: Input,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    Code,
    Data,
    Traits,
    Real,
}

impl Group {
    pub fn title(self) -> &'static str {
        ["Source code", "Data and prose", "Lua's C, with a trait", "Published lexer"][self as usize]
    }
}

/// A name, and the language that has the trait.
const TRAITS: &[(&str, &str)] = &[
    ("A rule for any character", "c_anything"),
    ("Names carry a `String`", "c_strings"),
    ("Names have an action", "c_actions"),
    ("Errors are common", "c_errors"),
];

/// A name, a language, the packages' prefixes, a path in each, and the ending of the files wanted.
const SOURCES: &[[&str; 5]] = &[
    ["sqlite3.c", "c", "libsqlite3-sys", "sqlite3/sqlite3.c", ".c"],
    ["Lua 5.4", "c", "lua-src", "lua-5.4.9", ".c"],
    ["syn", "rust", "syn@3", "src", ".rs"],
    ["SQL samples", "sql", "sqruff-lib-dialects", "test", ".sql"],
    ["Greek, Russian, Chinese", "prose", "lingua-", "testdata", ".txt"],
    ["bluejay-parser", "bluejay", "apollo-compiler graphql_client_codegen", "", ".graphql"],
    ["wgsl-parse", "wgsl", "vello_ naga_oil", "", ".wgsl"],
];

pub fn load(json_files: &[PathBuf]) -> Outcome<Vec<Corpus>> {
    let packages = bench_rules::packages()?;
    let mut corpora = Vec::new();
    for &[name, language, prefixes, path, ending] in SOURCES {
        let mut text = String::new();
        for (_, directory) in
            packages.iter().filter(|(id, _)| prefixes.split(' ').any(|it| id.starts_with(it)))
        {
            append(&directory.join(path), ending, &mut text)?;
        }
        let group = match language {
            "prose" => Group::Data,
            "bluejay" | "wgsl" => Group::Real,
            _ => Group::Code,
        };
        corpora.push(Corpus { name: name.into(), language, group, input: Input::new(text) });
    }
    for (name, language, text) in [
        ("lelwel (generated input)", "lelwel", invented::grammars()),
        ("wasm-wave (generated input)", "wave", invented::values()),
    ] {
        corpora.push(Corpus {
            name: name.into(),
            language,
            group: Group::Real,
            input: Input::new(text),
        });
    }
    let lua = corpora[1].input.text.clone();
    let by_line = ("A lexer for each line", "c_anything", Input::split(lua.clone(), "\n"));
    let traits = TRAITS.iter().map(|&(name, language)| (name, language, Input::new(lua.clone())));
    for (name, language, input) in traits.chain([by_line]) {
        corpora.push(Corpus { name: name.into(), language, group: Group::Traits, input });
    }
    for path in json_files {
        let text = std::fs::read_to_string(path)
            .map_err(|error| format!("{}: {error}", path.display()))?;
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        for (suffix, language) in
            [("", "json"), (", with a rule for any character", "json_anything")]
        {
            let (name, input) = (format!("{file}{suffix}"), Input::new(text.clone()));
            corpora.push(Corpus { name, language, group: Group::Data, input });
        }
    }
    corpora.sort_by_key(|corpus| corpus.group);
    Ok(corpora)
}

/// Appends the files under `path`, in a fixed order.
fn append(path: &Path, ending: &str, text: &mut String) -> Outcome {
    if path.is_dir() {
        let mut entries =
            path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
        entries.sort();
        entries.iter().try_for_each(|entry| append(entry, ending, text))?;
    } else if path.to_string_lossy().ends_with(ending) {
        *text += &std::fs::read_to_string(path)?;
        text.push('\n');
    }
    Ok(())
}
