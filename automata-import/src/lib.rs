//! Turning the `#[derive(Logos)]` enums of a Rust file into `lexer!`s.
//!
//! The file is changed by small edits at the places of its tokens, so all else stays as it is.
//!
//! | Module | Job |
//! |---|---|
//! | `project` | Finds and reads the files |
//! | `cargo`, `manifests`, `version` | Find the version of logos |
//! | `derived` | Reads what logos's attributes say |
//! | `condition` | Tells which `#[cfg]`s can hold together |
//! | `patterns` | Writes each regex so that it means here what it meant there |
//! | `priority`, `ranking` | Find the fewest priorities that pick the same winners |
//! | `grammar` | Rewrites the enum |
//! | `aliases`, `callbacks`, `uses` | Rewrite the code around it |
//! | `old_logos` | Emulates the versions before 0.16, to tell where they give other tokens |
//!
//! It has no stable interface.

mod aliases;
mod callbacks;
mod cargo;
mod condition;
mod derived;
mod draft;
mod grammar;
mod manifests;
mod old_logos;
mod patterns;
mod priority;
mod project;
mod ranking;
mod uses;
mod version;

pub use {old_logos::old_logos_code, version::Version};

use automata_source::Error;
use automata_source::isolated;
use automata_syntax::parse::rust::mentions;
use derived::Derived;
use draft::Draft;
use project::{Module, Project};
use std::{collections::HashSet, path::PathBuf};

/// A file that [`import`] has ported.
pub struct Imported {
    /// Where it was read from.
    pub path: PathBuf,
    /// Its new text.
    pub text: String,
    /// Reports on what has not been carried over, each with its line and a remedy.
    pub problems: Vec<String>,
    /// Where the new lexers behave differently. What holds for all files comes with the first.
    pub notes: Vec<String>,
}

/// What the command adds to the paths.
#[derive(Default)]
pub struct Settings {
    /// That of logos, whatever Cargo's files say.
    pub version: Option<Version>,
    /// A program that prints `old_logos_code` when called as `PROGRAM old-logos VERSION`.
    pub sandbox: Option<PathBuf>,
}

/// Ports the Rust files and the folders of `paths`. Gives the files that have to do with logos, which are at least one.
pub fn import(paths: &[PathBuf], settings: &Settings) -> Result<Vec<Imported>, Error> {
    isolated(|| {
        let (project, mut noted) = (Project::read(paths, settings.version)?, HashSet::new());
        let mut files =
            Vec::from_iter(project.modules.iter().filter_map(|it| port(it, &project, settings)));
        for file in &mut files {
            file.notes.retain(|note| noted.insert(note.clone()));
        }
        if files.is_empty() {
            let names = Vec::from_iter(paths.iter().map(|path| path.display().to_string()));
            return Err(Error::new(format_args!(
                "{} {} no enum with `#[derive(Logos)]`\nhelp: name the folder of a crate that uses logos, or the file that defines its tokens",
                names.join(", "),
                if names.len() == 1 { "has" } else { "have" },
            )));
        }
        Ok(files)
    })
}

fn port(module: &Module, project: &Project, settings: &Settings) -> Option<Imported> {
    let Module { path, text, source, tokens, is_found, version, .. } = module;
    let version = version.unwrap_or(project.likely_version);
    let mut draft = Draft::new(text);
    let enums = Derived::all(tokens, version, &mut draft);
    if *is_found
        && !enums.is_empty()
        && enums.iter().all(|it| it.rules.is_empty())
        && draft.problems.is_empty()
    {
        let note = format!(
            "{} has tokens but no rules, as a template does, and is left as it is",
            source.name
        );
        return Some(Imported {
            path: path.clone(),
            text: text.clone(),
            problems: Vec::new(),
            notes: vec![note],
        });
    }
    if !enums.is_empty() {
        let doubt = module.doubt.as_ref().map_or(String::new(), |cause| {
            format!(
                "; Cargo cannot resolve the project ({cause}), so this is a guess from its files"
            )
        });
        draft.note(match module.version {
            Some(_) => format!("this project uses logos {version}, and its rules are ranked as there{doubt}"),
            None => format!("Cargo's files name no version of logos, so it is taken to be {version}; `--logos` says another{doubt}"),
        });
    } else if project.enums.is_empty() && draft.problems.is_empty() {
        mentions(tokens, &["logos"]).then_some(())?;
        draft.note(format_args!(
            "{} has no enum with `#[derive(Logos)]`, so only its uses of logos are adapted",
            source.name
        ));
    }
    let names = aliases::Aliases::new(tokens, version);
    let functions = callbacks::Functions::new(tokens, &names);
    let lexemes = functions.adapt(&enums, &mut draft);
    uses::adapt(tokens, project, &names, &enums, &lexemes, &mut draft);
    for derived in &enums {
        grammar::rewrite(derived, &functions, settings, &mut draft);
    }
    let (new, problems, notes) = draft.finish(&source.name);
    let problems = Vec::from_iter(problems.into_iter().map(|it| source.error([it]).to_string()));
    let is_concerned = new != *text || !problems.is_empty() || !notes.is_empty();
    is_concerned.then(|| Imported { path: path.clone(), text: new, problems, notes })
}
