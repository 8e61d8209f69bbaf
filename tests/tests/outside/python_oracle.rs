//! The `python` example against CPython 3.11's `tokenize`.

#[path = "../../../examples/python/token.rs"]
mod token;

use automata_tests::tools;
use std::fs;
use std::process::Command;
use token::Token;

const HARD_CASES: &[&str] = &[
    "",
    "a",
    "# only a comment",
    "  a\nb # c",
    "if a:\n\tb\n\n  # c\n\t\x0c\n\tif c:\n\t\td\ne \\\n\n",
    "x = 1_0.e+1j if 0x_f else 0o7 ** .5 ... a.b 1if 1else 0\n",
    "s = rb'a\\\nb' '''a''b\\'''' f\"{x}\" '' \"\"\"\n\"\"\"\"\"\n",
    "f(a,\n    # c\n\n  b)[é] := -> //= != @=\n",
];

#[test]
#[ignore = "needs python3.11"]
fn every_top_level_module_with_either_line_end() {
    let python = || Command::new("python3.11");
    let library = tools::output(
        python().args(["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"]),
    );
    let modules = fs::read_dir(library.trim()).unwrap().map(|entry| entry.unwrap().path());
    let modules = modules.filter(|path| path.extension().is_some_and(|it| it == "py"));
    let sources = modules
        .map(|path| fs::read_to_string(path).unwrap())
        .chain(HARD_CASES.iter().map(|&case| case.into()));
    let sources = Vec::from_iter(sources.flat_map(|source| [source.replace('\n', "\r\n"), source]));
    assert!(sources.len() > 300);

    let directory = tempfile::tempdir().unwrap();
    let paths = Vec::from_iter(
        (0..sources.len()).map(|index| directory.path().join(format!("{index}.py"))),
    );
    paths.iter().zip(&sources).for_each(|(path, source)| fs::write(path, source).unwrap());
    let listing =
        tools::output(python().args(["-c", include_str!("python_tokens.py")]).args(&paths));
    let listings = Vec::from_iter(listing.split_terminator("\n\n"));
    assert_eq!(listings.len(), sources.len());

    for (source, listing) in sources.iter().zip(listings) {
        let theirs = listing.lines().map(|line| {
            let fields = Vec::from_iter(line.split(' '));
            (fields[0].to_owned(), fields[1].parse().unwrap()..fields[2].parse().unwrap())
        });
        let ours = Token::lexer(source)
            .map(Result::unwrap)
            .map(|(token, span)| (token.kind().name().to_uppercase(), span));
        tools::assert_same_tokens(
            source.lines().next().unwrap_or_default(),
            source,
            &Vec::from_iter(ours),
            &Vec::from_iter(theirs),
        );
    }
    println!("{} texts, {} tokens", sources.len(), listing.lines().count() - sources.len());
}
