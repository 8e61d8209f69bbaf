//! An automaton in each format of `show`.

use crate::{Operand, Stage, svg};
use automata_compiler::Error;
use automata_compiler::toolkit::{Language, Notation, Regex};
use serde::Deserialize;

/// A way to print an automaton.
#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// A transition table, which reads back in
    #[default]
    Table,
    /// A Graphviz drawing
    Dot,
    /// A Mermaid flowchart
    Mermaid,
    /// An image
    Svg,
    /// A regex for the same language
    Regex,
    /// A standalone recognizer in Rust
    Rust,
    /// The same in C, with the four outcomes
    C,
    /// The same in Java
    Java,
    /// A file for JFLAP
    Jff,
    /// A TikZ picture, for LaTeX
    Tikz,
    /// The table in Markdown, which reads back in
    Markdown,
    /// The table for a spreadsheet, which reads back in
    Csv,
    /// The syntax tree of a regex
    Tree,
}

impl Operand {
    /// Its text in `format`, at `stage` or else at its usual one.
    pub fn printed(
        &self,
        format: Format,
        stage: Option<Stage>,
        notation: Notation,
    ) -> Result<String, Error> {
        let automaton = || self.at(stage.unwrap_or(self.usual_stage));
        Ok(match format {
            Format::Table => automaton()?.to_string(),
            Format::Markdown => automaton()?.to_markdown(),
            // Without the mark, Excel takes the file for one in its local code page.
            Format::Csv => match automaton()?.to_csv() {
                text if text.is_ascii() => text,
                text => format!("\u{FEFF}{text}"),
            },
            Format::Jff => automaton()?.to_jff()?,
            Format::Dot => automaton()?.to_dot(),
            Format::Mermaid => automaton()?.to_mermaid(),
            Format::Tikz => automaton()?.to_tikz()?,
            Format::Svg => svg(&automaton()?),
            Format::Regex => format!("{}\n", regex(self, stage)?.display(notation)),
            Format::Tree => {
                self.regex.clone().map_or_else(|| regex(self, stage), Ok)?.to_tree(notation)?
            }
            Format::Rust => automaton()?.to_program(Language::Rust)?,
            Format::C => automaton()?.to_program(Language::C)?,
            Format::Java => automaton()?.to_java("Recognizer")?,
        })
    }
}

/// The shortest regex that we can find. An NFA can give a far shorter one than its DFA.
fn regex(operand: &Operand, stage: Option<Stage>) -> Result<Regex, Error> {
    let found = operand.at(stage.unwrap_or(Stage::Nfa))?.to_short_regex();
    match (found, operand.regex.as_ref().filter(|_| stage.is_none())) {
        (Ok(found), Some(own)) if found.to_string().len() <= own.to_string().len() => Ok(found),
        (_, Some(own)) => Ok(own.clone()),
        (found, None) => found,
    }
}
