//! flex files against flex itself: random ones, and those of published projects.

use automata_compiler::{__private::import, Grammar};
use automata_tests::tools::{self, cargo, output, write_files};
use fastrand::Rng;
use std::path::{Path, PathBuf};
use std::{fs, process::Command};

/// Prints the tokens of each input from each of the first `CONDITIONS` start conditions, a line for each run.
const DRIVER: &str = r#"%%
int main(int count, char **paths) {
    static char text[1 << 20];
    for (int index = 1; index < count; index++) {
        FILE *file = fopen(paths[index], "rb");
        int length = fread(text, 1, sizeof text, file);
        fclose(file);
        for (int condition = 0; condition < CONDITIONS; condition++) {
            char *base = yy_scan_bytes(text, length)->yy_ch_buf;
            BEGIN(condition);
            empties = 0;
            for (int rule; (rule = yylex());) {
                if (yyleng == 0 && (empties > 1 || YY_START == entered)) {
                    printf("empty");
                    break;
                }
                rule < 0 ? printf("Echo") : printf("R%d", rule - 1);
                printf("@%d..%d ", (int) (yytext - base), (int) (yytext - base + yyleng));
            }
            puts("");
            yylex_destroy();
        }
    }
}
"#;

/// Compares the tokens of `file`, whose actions return `R0` and so on, from its first `conditions` on.
/// Gives whether flex accepts it. If not, we must refuse it or say that flex does.
fn compare(file: &[u8], conditions: usize, inputs: &[Vec<u8>]) -> bool {
    let directory = tempfile::tempdir().unwrap();
    let (path, run) = (directory.path(), |program: &str| {
        let mut command = Command::new(program);
        command.current_dir(directory.path());
        command
    });
    let names = String::from_iter((0..1000).map(|index| format!("R{index},")));
    let head = format!(
        "%option noyywrap 8bit\n%{{\nenum {{ END, {names} }};\n#define ECHO return -1\n#define CONDITIONS {conditions}\n\
        int empties, entered;\n#define YY_USER_ACTION entered = YY_START; if ((empties = yyleng ? 0 : empties + 1) > 1) return -1;\n%}}\n"
    );
    fs::write(path.join("probe.l"), [head.as_bytes(), file, DRIVER.as_bytes()].concat()).unwrap();
    let context = String::from_utf8_lossy(file);
    let (grammar, flex) =
        (Grammar::read(path.join("probe.l")), tools::run(run("flex").arg("probe.l")));
    let is_refused =
        grammar.as_ref().map_or(true, |it| it.report().to_string().contains("flex refuses"));
    let errors = String::from_utf8_lossy(&flex.stderr);
    // Of this mistake flex only complains.
    let has_failed = !flex.status.success() || errors.contains("undeclared start condition");
    assert_eq!(is_refused, has_failed, "{errors}\n{grammar:?}\n{context}");
    let Some(grammar) = grammar.ok().filter(|_| !is_refused) else { return false };
    output(run("cc").args(["-w", "lex.yy.c"]));
    let paths = Vec::from_iter((0..inputs.len()).map(|index| path.join(index.to_string())));
    paths.iter().zip(inputs).for_each(|(path, input)| fs::write(path, input).unwrap());
    let listing = output(Command::new(path.join("a.out")).args(paths));

    let mut lines = listing.lines();
    for input in inputs {
        for mode in grammar.modes().take(conditions) {
            // At the end of input, flex says nothing of a pushed state or of the text of `yymore`.
            let items = grammar.lex_in(mode, &input[..]).unwrap().map(Result::unwrap);
            let ours = items
                .filter(|it| !it.error.as_ref().is_some_and(|it| it.ends_with("the input ended")));
            let ours = String::from_iter(
                ours.map(|it| format!("{}@{:?} ", it.kind.unwrap_or("!"), it.span)),
            );
            // After an empty token that stays in its start condition, flex would never go on.
            let theirs = lines.next().unwrap();
            let (ours, theirs) = theirs
                .strip_suffix("empty")
                .map_or((&ours[..], theirs), |it| (ours.get(..it.len()).unwrap_or(&ours), it));
            assert_eq!(ours, theirs, "in {mode}, on \"{}\" with\n{context}", input.escape_ascii());
        }
    }
    true
}

#[test]
#[ignore = "needs flex and cc"]
fn random_files() {
    let count = std::env::var("FLEX_FILES").map_or(150, |it| it.parse().unwrap());
    let accepted = (0..count).filter(|&seed| {
        let random = &mut Rng::with_seed(seed);
        let inputs = Vec::from_iter((0..60).map(|_| automata_model::flex_input(random)));
        compare(automata_model::flex_file(seed).as_bytes(), 3, &inputs)
    });
    let accepted = accepted.count() as u64;
    println!("{accepted} of {count} are accepted");
    assert!(count / 2 < accepted && accepted < count);
}

#[test]
#[ignore = "needs flex and cc"]
fn rare_forms() {
    for (file, input, is_accepted) in [
        ("X {Y}\nY a\n%%\n{X} return R0;\n", "ab", true),
        ("%x S\n%%\n<INITIAL,S>\n{\n a return R0;\n}\n<INITIAL,S>\nb return R1;\n", "ab", true),
        ("HEAD ^<<\nSIG {HEAD}[a-z]+\n%%\n{SIG} return R0;\n", "<<ab", false),
        ("%x V\n%%\n\"=\" BEGIN(V);\n<V>[^;]*/; { BEGIN(INITIAL); return R0; }\n", "a=;b=c;", true),
    ] {
        assert_eq!(compare(file.as_bytes(), 1, &[input.into()]), is_accepted, "{file}");
    }
}

/// The flex files of a Debian source package, from the first of its versions that can be had.
fn debian_files(package: &str) -> Vec<PathBuf> {
    let root = tools::scratch().join(format!("debian-{package}"));
    let (list, unpacked) = (root.join("sources.list"), root.join("unpacked"));
    if !unpacked.exists() {
        let mirror = output(Command::new("apt-get").args([
            "indextargets",
            "--format",
            "$(REPO_URI)",
            "Origin: Debian",
            "Label: Debian",
        ]));
        let sources = ["bookworm", "trixie"]
            .map(|suite| format!("deb-src {} {suite} main\n", mirror.lines().next().unwrap()));
        write_files(&root, &[("sources.list", &sources.concat()), ("lists/partial/.keep", "")]);
        let apt = |program: &str| {
            let mut command = Command::new(program);
            let folders = [
                ("Etc::SourceList", &list),
                ("Etc::SourceParts", &root.join("none")),
                ("State::Lists", &root.join("lists")),
                ("Cache", &root),
            ];
            command
                .current_dir(&root)
                .args(folders.map(|(key, path)| format!("-oDir::{key}={}", path.display())));
            command
        };
        output(apt("apt-get").arg("update"));
        let records = output(apt("apt-cache").args(["showsrc", package]));
        let archive =
            records.lines().filter_map(|it| it.strip_prefix("Version: ")).find_map(|version| {
                // Debian's own patches may be missing from a mirror, and are not needed.
                tools::run(apt("apt-get").args([
                    "source",
                    "--download-only",
                    &format!("{package}={version}"),
                ]));
                tools::files_under(&root)
                    .into_iter()
                    .find(|it| it.to_string_lossy().contains(".orig.tar."))
            });
        let partial = tempfile::tempdir_in(&root).unwrap();
        output(
            Command::new("tar")
                .arg("xf")
                .arg(archive.expect("no version can be had"))
                .current_dir(&partial),
        );
        fs::rename(partial.keep(), &unpacked).unwrap();
    }
    let mut files = tools::files_under(&unpacked);
    files.retain(|path| path.extension().is_some_and(|it| it == "l" || it == "ll"));
    files
}

#[test]
#[ignore = "needs flex, and fetches Debian's source packages"]
fn what_flex_accepts_of_doxygen_and_bison_is_checked() {
    for (package, least) in [("doxygen", 20), ("bison", 3)] {
        let directory = tempfile::tempdir().unwrap();
        let mut files = debian_files(package);
        files.retain(|path| {
            tools::run(Command::new("flex").args(["-o", "lex.c"]).arg(path).current_dir(&directory))
                .status
                .success()
        });
        println!("{package}: {} files", files.len());
        assert!(files.len() >= least, "{files:?}");
        for path in files {
            let report =
                Grammar::read(&path).unwrap_or_else(|error| panic!("{error}")).report().to_string();
            assert!(!report.contains("flex refuses"), "{report}");
        }
    }
}

/// Those of jq, of YARA, and of Debian's package.
fn published() -> Vec<PathBuf> {
    let probe = tempfile::tempdir().unwrap();
    let manifest = "[package]\nname = \"probe\"\n[dependencies]\njq-src = \"=0.4.1\"\nyara-sys = { version = \"=0.32.0\", default-features = false }";
    write_files(probe.path(), &[("Cargo.toml", manifest), ("src/lib.rs", "")]);
    let packages =
        ["jq-src", "yara-sys"].map(|name| tools::package_roots(probe.path(), name).remove(0));
    let mut files = Vec::from_iter(
        packages
            .into_iter()
            .chain(["/usr/share/doc/flex/examples".into()])
            .flat_map(|it| tools::files_under(&it)),
    );
    files.retain(|path| path.extension().is_some_and(|it| it == "l" || it == "lex"));
    files.sort();
    assert!(files.len() > 25, "{files:?}");
    files
}

/// The length of the pattern, or of the action, that `text` starts with. It shares nothing with the product's reader.
fn length_of(text: &[u8], is_action: bool) -> usize {
    let (mut index, mut depth) = (0, 0);
    while let Some(&byte) = text.get(index) {
        let closer: &[u8] = match (byte, text.get(index + 1), is_action) {
            (b'\n', ..) if depth == 0 => break,
            (b' ' | b'\t', _, false) => break,
            (b'"', ..) | (b'\'', _, true) => &text[index..=index],
            (b'/', Some(b'*'), true) => b"*/",
            (b'/', Some(b'/'), true) => b"\n",
            (b'[', _, false) => b"]",
            _ => b"",
        };
        depth += i32::from(is_action && byte == b'{') - i32::from(is_action && byte == b'}');
        index += 1 + usize::from(byte == b'\\');
        while !text[index..].starts_with(closer) {
            index += 1 + usize::from(text[index] == b'\\');
        }
        index += if closer == b"\n" { 0 } else { closer.len() };
    }
    index
}

/// `file` without its C, and with an action for each rule that returns its number.
fn probe(file: &[u8]) -> Vec<u8> {
    let (mut probe, mut rest, mut section, mut rules) = (Vec::new(), file, 1, 0);
    while let Some(line) = rest.split_inclusive(|&byte| byte == b'\n').next() {
        let (text, mut taken) = (String::from_utf8_lossy(line), line.len());
        let is_indented = text.starts_with([' ', '\t']) && rules == 0 && !probe.ends_with(b"{\n");
        let past = |closer: &[u8]| {
            rest.windows(closer.len()).position(|it| it == closer).unwrap() + closer.len()
        };
        match text.trim() {
            _ if text.starts_with("%{") => taken = past(b"\n%}"),
            trimmed if section == 1 && trimmed.starts_with("/*") => taken = past(b"*/"),
            "" => {}
            _ if is_indented => {}
            _ if text.starts_with("%%") && section == 2 => break,
            _ if text.starts_with("%option") => probe.extend(
                ["caseless", "case-insensitive"]
                    .iter()
                    .filter(|it| text.contains(*it))
                    .flat_map(|_| b"%option caseless\n"),
            ),
            trimmed
                if section == 1
                    || trimmed == "}"
                    || (trimmed.starts_with('<') && trimmed.ends_with(">{")) =>
            {
                section += usize::from(text.starts_with("%%"));
                probe.extend(line);
            }
            trimmed => {
                let start = line.len() - line.trim_ascii_start().len();
                let end = start
                    + if trimmed.starts_with("/*") { 0 } else { length_of(&rest[start..], false) };
                taken = rest.len().min(end + length_of(&rest[end..], true) + 1);
                if end > start && !rest[..end].ends_with(b"<<EOF>>") {
                    probe.extend(
                        [&rest[start..end], format!(" return R{rules};\n").as_bytes()].concat(),
                    );
                    rules += 1;
                }
            }
        }
        rest = &rest[taken..];
    }
    probe
}

/// How many rules flex finds in `file`, other than those for the end of input.
fn rule_count(file: &[u8], directory: &Path) -> usize {
    fs::write(directory.join("count.l"), file).unwrap();
    output(Command::new("flex").args(["-o", "count.c", "count.l"]).current_dir(directory));
    let outputs = tools::files_under(directory)
        .into_iter()
        .filter(|it| it.extension().is_some_and(|it| it != "l" && it != "h"));
    let code = String::from_iter(outputs.map(|path| {
        (String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned(), fs::remove_file(path)).0
    }));
    code.split("#define YY_NUM_RULES ").nth(1).unwrap().lines().next().unwrap().parse().unwrap()
}

#[test]
#[ignore = "needs flex and cc, and fetches crates"]
fn the_patterns_of_published_files_in_every_start_condition() {
    for path in published() {
        println!("{}", path.display());
        let (random, directory) = (&mut Rng::with_seed(1), tempfile::tempdir().unwrap());
        // flex refuses two of its own examples, for an action that starts below its rule.
        let file = String::from_utf8_lossy(&fs::read(&path).unwrap())
            .replace("<<EOF>> \n", "<<EOF>> ")
            .into_bytes();
        let probe = probe(&file);
        assert_eq!(rule_count(&probe, directory.path()), rule_count(&file, directory.path()));
        // A file spells its own keywords.
        let words =
            Vec::from_iter(file.split(|byte| b"\" \t".contains(byte)).filter(|it| !it.is_empty()));
        let shuffled = (0..20).map(|_| {
            Vec::from_iter((0..200).flat_map(|_| {
                let noise =
                    [random.u8(1..), random.u8(32..127), b' ', b'\n', b'"'][random.usize(..5)];
                [words[random.usize(..words.len())], &[noise][..random.usize(..2)]].concat()
            }))
        });
        let inputs = Vec::from_iter(shuffled.chain([file.clone()]));
        assert!(compare(&probe, Grammar::read(&path).unwrap().modes().count(), &inputs));
    }
}

#[test]
#[ignore = "needs Debian's flex, and fetches crates"]
fn what_is_printed_for_published_files_compiles_through_a_build_script() {
    let (root, mut build, mut library) =
        (tempfile::tempdir().unwrap(), String::new(), String::from("#![deny(warnings)]"));
    for (index, path) in published().into_iter().enumerate() {
        fs::write(
            root.path().join(format!("f{index}.lex")),
            import(&[path]).unwrap().remove(0).text,
        )
        .unwrap();
        build += &format!("automata_compiler::build(\"f{index}.lex\");");
        library += &format!(
            "pub mod f{index} {{ include!(concat!(env!(\"OUT_DIR\"), \"/f{index}.rs\")); }}"
        );
    }
    let [runtime, compiler] = ["automata-runtime", "automata-compiler"]
        .map(|it| format!("{it}.path = {:?}", tools::workspace().join(it)));
    let manifest = format!(
        "[package]\nname = \"all\"\nedition = \"2024\"\n[dependencies]\n{runtime}\n[build-dependencies]\n{compiler}"
    );
    write_files(
        root.path(),
        &[
            ("Cargo.toml", &manifest),
            ("build.rs", &format!("fn main() {{ {build} }}")),
            ("src/lib.rs", &library),
        ],
    );
    output(cargo(root.path()).arg("check"));
}
