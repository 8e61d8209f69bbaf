//! Turning the `#[derive(Logos)]` enums of a Rust file into `lexer!`s.
//!
//! The file is changed by small edits at the places of its tokens, so all else stays as it is.
//!
//! | Module | Job |
//! |---|---|
//! | [`project`] | Finds and reads the files |
//! | [`derived`] | Reads what logos's attributes say |
//! | [`patterns`] | Writes each regex so that it means here what it meant there |
//! | [`ranking`] | Finds the fewest priorities that pick the same winners |
//! | [`grammar`] | Rewrites the enum |
//! | [`callbacks`], [`uses`] | Rewrite the code around it |

mod callbacks;
mod derived;
mod draft;
mod grammar;
mod patterns;
mod project;
mod ranking;
mod uses;

use crate::Error;
use crate::files::isolated;
use crate::pipeline::parse::rust::mentions;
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

/// Ports the Rust files and the folders of `paths`. Gives the files that have to do with logos, which are at least one.
pub fn import(paths: &[PathBuf]) -> Result<Vec<Imported>, Error> {
    isolated(|| {
        let (project, mut noted) = (Project::read(paths)?, HashSet::new());
        let mut files = Vec::from_iter(project.modules.iter().filter_map(|it| port(it, &project)));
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

fn port(module: &Module, project: &Project) -> Option<Imported> {
    let Module { path, text, source, tokens, is_found } = module;
    let mut draft = Draft::new(text);
    let enums = Derived::all(tokens, &mut draft);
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
        module.version_note().into_iter().for_each(|note| draft.note(note));
    } else if project.enums.is_empty() && draft.problems.is_empty() {
        mentions(tokens, &["logos"]).then_some(())?;
        draft.note(format_args!(
            "{} has no enum with `#[derive(Logos)]`, so only its uses of logos are adapted",
            source.name
        ));
    }
    let names = uses::Aliases::new(tokens);
    let functions = callbacks::Functions::new(tokens, &names);
    let lexemes = functions.adapt(&enums, &mut draft);
    uses::adapt(tokens, project, &names, &enums, &lexemes, &mut draft);
    for derived in &enums {
        grammar::rewrite(derived, &functions, &mut draft);
    }
    let (new, problems, notes) = draft.finish(&source.name);
    let problems = Vec::from_iter(problems.into_iter().map(|it| source.error([it]).to_string()));
    let is_concerned = new != *text || !problems.is_empty() || !notes.is_empty();
    is_concerned.then(|| Imported { path: path.clone(), text: new, problems, notes })
}
