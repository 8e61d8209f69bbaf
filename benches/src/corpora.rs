//! Real files, from packages that Cargo has fetched.

use crate::{Outcome, invented};
use bench_rules::Input;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Corpus {
    pub name: String,
    pub language: &'static str,
    pub group: Group,
    pub input: Input,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    Code,
    Scripts,
    Data,
    Traits,
    Real,
    Further,
}

impl Group {
    pub fn title(self) -> &'static str {
        [
            "Source code",
            "JavaScript",
            "Data and prose",
            "Trait",
            "Published lexer",
            "Further published lexer",
        ][self as usize]
    }
}

/// A name, and the language that has the trait.
const TRAITS: &[(&str, &str)] = &[
    ("A rule for any character", "c_anything"),
    ("Names carry a `String`", "c_strings"),
    ("Names have an action", "c_actions"),
    ("Errors are common", "c_errors"),
];

const GRAPHQL: &str = "apollo-compiler apollo-parser cynic-parser graphql_client_codegen";

/// The length of the inputs in the row of short ones.
const SHORT: std::ops::Range<usize> = 20..200;

/// A name, a language, the packages' prefixes, a path in each, and the ending of the files wanted.
const SOURCES: &[[&str; 5]] = &[
    ["sqlite3.c", "c", "libsqlite3-sys", "sqlite3/sqlite3.c", ".c"],
    ["Lua 5.4", "c", "lua-src", "lua-5.4.9", ".c"],
    ["syn", "rust", "syn@3", "src", ".rs"],
    ["SQL samples", "sql", "sqruff-lib-dialects", "test", ".sql"],
    ["Greek, Russian, Chinese", "prose", "lingua-", "testdata", ".txt"],
    ["bluejay-parser", "bluejay", GRAPHQL, "", ".graphql"],
    ["wgsl-parse", "wgsl", "vello_ naga_oil", "", ".wgsl"],
    ["graphql-query", "graphql_query", GRAPHQL, "", ".graphql"],
    ["cynic-parser", "cynic", GRAPHQL, "", ".graphql"],
    ["nickel-lang-parser", "nickel", "nickel-lang-core", "", ".ncl"],
    ["cedar-policy-formatter", "cedar", "cedar-policy", "", ".cedar"],
    ["taplo (TOML)", "taplo", "", "", ".toml"],
    ["databend-common-ast (SQL)", "databend", "sqruff-lib-dialects", "test", ".sql"],
];

/// A name, and files of npm packages.
const SCRIPTS: &[(&str, &[&str])] = &[
    ("three.js", &["three@0.160.0/build/three.module.js"]),
    (
        "jQuery, Lodash, Vue",
        &[
            "jquery@3.7.1/dist/jquery.js",
            "lodash@4.17.21/lodash.js",
            "vue@3.4.21/dist/vue.global.js",
        ],
    ),
    ("three.js, minified", &["three@0.160.0/build/three.module.min.js"]),
    (
        "jQuery, Lodash, Vue, minified",
        &[
            "jquery@3.7.1/dist/jquery.min.js",
            "lodash@4.17.21/lodash.min.js",
            "vue@3.4.21/dist/vue.global.prod.js",
        ],
    ),
];

/// The texts of `files`, each named as `package@version/path`.
pub fn from_npm(files: &[&str]) -> Outcome<Vec<String>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/npm");
    let read = |file: &&str| -> Outcome<String> {
        let (package, path) = file.split_once('/').ok_or("no path")?;
        let archive = package.replace('@', "-") + ".tgz";
        std::fs::create_dir_all(&root)?;
        if !root.join(&archive).exists() {
            let npm = Command::new("npm").args(["pack", package]).current_dir(&root).output();
            npm.map_err(|error| format!("npm, which fetches {package}, cannot be run: {error}"))?;
        }
        let member = format!("package/{path}");
        let text =
            Command::new("tar").args(["-xzOf", &archive, &member]).current_dir(&root).output()?;
        if text.status.success() {
            Ok(String::from_utf8(text.stdout)?)
        } else {
            Err(format!("cannot get {file}").into())
        }
    };
    files.iter().map(read).collect()
}

pub fn load(json_files: &[PathBuf]) -> Outcome<Vec<Corpus>> {
    let packages = bench_rules::packages()?;
    let mut corpora = Vec::new();
    for &[name, language, prefixes, path, ending] in SOURCES {
        let read = |ending| -> Outcome<Vec<String>> {
            let (mut texts, is_wanted) =
                (Vec::new(), |id: &str| prefixes.split(' ').any(|it| id.starts_with(it)));
            for (_, directory) in packages.iter().filter(|(id, _)| is_wanted(id)) {
                append(&directory.join(path), ending, &mut texts)?;
            }
            Ok(texts)
        };
        let mut texts = read(ending)?;
        if language == "cedar" {
            // The packages have few files of policies, and many more in the raw strings of their tests.
            let code = read(".rs")?.concat();
            let strings =
                code.split("r#\"").skip(1).filter_map(|rest| Some(rest.split_once("\"#")?.0));
            texts.extend(
                strings
                    .filter(|it| it.contains("permit") || it.contains("forbid"))
                    .map(String::from),
            );
        }
        if language == "cynic" {
            // Its lexer panics on any other character in a block string.
            texts.retain(|text| {
                text.chars().all(|it| matches!(it, '\t' | '\n' | '\r' | ' '..='\u{FFFF}'))
            });
        }
        let (group, input) = match language {
            "c" | "rust" | "sql" => (Group::Code, Input::new(texts.join("\n") + "\n")),
            "prose" => (Group::Data, Input::new(texts.join("\n") + "\n")),
            "taplo" | "databend" => (Group::Further, Input::of_parts(texts)),
            _ => (Group::Real, Input::of_parts(texts)),
        };
        corpora.push(Corpus { name: name.into(), language, group, input });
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
    for (name, files) in SCRIPTS {
        let input = Input::of_parts(from_npm(files)?);
        corpora.push(Corpus {
            name: (*name).into(),
            language: "javascript",
            group: Group::Scripts,
            input,
        });
    }
    let lua = corpora[1].input.text.clone();
    let by_line =
        ("A lexer for each line", "c_anything", Input::of_parts(lua.split_inclusive('\n')));
    let queries = corpora[3]
        .input
        .text
        .split_inclusive(';')
        .map(str::trim)
        .filter(|it| SHORT.contains(&it.len()));
    let short = ("SQL queries of 20 to 200 bytes", "sql", Input::of_parts(queries));
    let traits = TRAITS.iter().map(|&(name, language)| (name, language, Input::new(lua.clone())));
    for (name, language, input) in traits.chain([by_line, short]) {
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
fn append(path: &Path, ending: &str, texts: &mut Vec<String>) -> Outcome {
    if path.ends_with("err") {
        // These are wrong on purpose, and older versions of logos cut errors differently.
    } else if path.is_dir() {
        let mut entries =
            path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
        entries.sort();
        entries.iter().try_for_each(|entry| append(entry, ending, texts))?;
    } else if path.to_string_lossy().ends_with(ending) {
        // Some packages test their readers with files that are not UTF-8.
        texts.extend(String::from_utf8(std::fs::read(path)?));
    }
    Ok(())
}
