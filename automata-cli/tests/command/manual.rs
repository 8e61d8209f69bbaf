//! The manual's sessions and listings are what the program prints.

use std::path::Path;
use std::process::{Command, Stdio};

/// Standard output and standard error of a shell command, run at the root of the repository.
fn shell(command: &str) -> String {
    let command =
        command.replace("automata ", concat!("'", env!("CARGO_BIN_EXE_automata"), "' ")) + " 2>&1";
    let output = crate::common::run(
        Command::new("sh").current_dir(root()).args(["-c", &command]).stdin(Stdio::null()),
    );
    String::from_utf8(output.stdout).unwrap()
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn blocks(page: &str, language: &str) -> Vec<String> {
    let page = std::fs::read_to_string(root().join(page)).unwrap();
    page.split(&format!("```{language}\n"))
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap().to_owned())
        .collect()
}

#[test]
#[ignore = "needs sh"]
fn the_sessions() {
    let sessions = ["docs/command.md", "docs/flex.md", "docs/toolkit.md"]
        .map(|page| blocks(page, "console"))
        .concat();
    assert!(sessions.len() > 4);
    for session in sessions {
        let (command, output) = session.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
        assert_eq!(shell(command), output, "{command}");
    }
}

#[test]
#[ignore = "needs sh"]
fn the_expanded_scanners() {
    let bare = |code: &str| code.replace([' ', '\n', '{', '}', ','], "");
    let listings = blocks("docs/how-it-works.md", "rust,ignore");
    assert_eq!(listings.len(), 2);
    for (listing, grammar) in listings.iter().zip(["examples/tre_zeri/main.rs", "docs/words.lex"]) {
        assert!(
            bare(&shell(&format!("automata generate {grammar}"))).contains(&bare(listing)),
            "{grammar}"
        );
    }
}

#[test]
fn the_flex_file_is_the_example() {
    let example = std::fs::read_to_string(root().join("examples/flex/calc.l")).unwrap();
    assert_eq!(blocks("docs/flex.md", "text"), [example]);
}

#[test]
fn rustdoc_has_a_target_for_every_link() {
    let read = |path| std::fs::read_to_string(path).unwrap();
    let (folder, mut count) = (root().join("docs"), 0);
    let links = read(folder.join("links.txt"));
    let pages = read(folder.join("lib.rs"));
    let pages = pages.split('"').filter(|name| name.ends_with(".md"));
    for page in pages.map(|name| read(folder.join(name))) {
        for (label, _) in page.lines().filter_map(|line| line.strip_prefix('[')?.split_once("]: "))
        {
            assert!(links.contains(&format!("[{label}]: ")), "links.txt lacks [{label}]");
            count += 1;
        }
    }
    assert!(count >= links.trim().lines().count());
}
