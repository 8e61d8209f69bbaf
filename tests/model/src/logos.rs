//! Random enums for logos, whose rules clash.

use fastrand::Rng;

const SYMBOLS: [&str; 11] = ["a", "b", "k", "A", "1", " ", "\n", "\r", "é", "\u{212A}", "è"];

/// An enum `T` that derives `Logos`. Every fourth seed reads bytes.
pub fn logos_enum(seed: u64) -> String {
    let mut writer = EnumWriter { random: Rng::with_seed(seed), subpatterns: 0 };
    let mut source = String::from("#[derive(logos::Logos, Debug, PartialEq)]\n");
    source += if seed.is_multiple_of(4) { "#[logos(utf8 = false)]\n" } else { "" };
    for index in 0..writer.random.usize(..3) {
        source += &format!("#[logos(subpattern s{index} = r\"{}\")]\n", writer.regex(1));
        writer.subpatterns += 1;
    }
    for _ in 0..writer.random.u32(..3) {
        source += &format!(
            "#[logos(skip(r\"{}\", allow_greedy = true{}))]\n",
            writer.regex(1),
            writer.priority()
        );
    }
    source += "pub enum T {\n";
    for index in 0..writer.random.u32(2..7) {
        source.extend((0..writer.random.u32(1..3)).map(|_| writer.attribute()));
        source += &format!("    V{index},\n");
    }
    source + "}\n"
}

/// The same for logos 0.`minor`, before 0.16. It has no skips and no callbacks.
pub fn old_logos_enum(seed: u64, minor: u32) -> String {
    let mut writer = EnumWriter { random: Rng::with_seed(seed), subpatterns: 0 };
    let mut source = String::from("#[derive(logos::Logos, Debug, PartialEq)]\n");
    // The old versions refuse these, or loop on them.
    let regex = |writer: &mut EnumWriter, depth| loop {
        let regex = writer.regex(depth);
        if !["+?", "*?", "(?s:.)", if minor == 12 { "{" } else { "+?" }]
            .iter()
            .any(|it| regex.contains(it))
        {
            break regex;
        }
    };
    if writer.random.bool() {
        source += &format!("#[logos(subpattern s0 = r\"{}\")]\n", regex(&mut writer, 1));
        writer.subpatterns = 1;
    }
    source += "pub enum T {\n";
    for index in 0..writer.random.u32(2..6) {
        let options = writer.priority()
            + writer.pick(&["", "", "", ", ignore(case)", ", ignore(ascii_case)"]);
        source += &match writer.random.u32(..3) {
            0 => format!(
                "    #[token({:?}{options})]",
                String::from_iter((0..writer.random.u32(1..4)).map(|_| writer.pick(&SYMBOLS[..9])))
            ),
            _ => format!("    #[regex(r\"{}\"{options})]", regex(&mut writer, 2)),
        };
        source += &format!(" V{index},\n");
    }
    source + if minor == 12 { "    #[error] Error,\n}\n" } else { "}\n" }
}

/// A text of the symbols that such an enum knows.
pub fn logos_input(random: &mut Rng) -> String {
    (0..random.usize(..12))
        .map(|_| SYMBOLS[random.usize(..SYMBOLS.len()).min(random.usize(..2 * SYMBOLS.len()))])
        .collect()
}

struct EnumWriter {
    random: Rng,
    subpatterns: usize,
}

impl EnumWriter {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }

    fn priority(&mut self) -> String {
        if self.random.bool() {
            format!(", priority = {}", self.random.u32(..9))
        } else {
            String::new()
        }
    }

    fn attribute(&mut self) -> String {
        let callback =
            self.pick(&["", "", "", "", ", logos::skip", ", |lex| lex.slice().len() < 3"]);
        let options = format!("{callback}{}", self.priority());
        // logos takes no argument after this one.
        let case = self.pick(&["", "", "", ", ignore(case)"]);
        if self.random.u32(..3) == 0 {
            let text =
                String::from_iter((0..self.random.u32(1..3)).map(|_| self.pick(&SYMBOLS[..9])));
            return format!("    #[token({text:?}{options}{case})]\n");
        }
        let end = self.pick(&["", "", "", "", "", "", "", "$", "(?m:$)"]);
        format!("    #[regex(r\"{}{end}\"{options}, allow_greedy = true{case})]\n", self.regex(2))
    }

    /// A regex that does not match the empty string.
    fn regex(&mut self, depth: u32) -> String {
        match self.random.u32(..if depth == 0 { 2 } else { 7 }) {
            0 if self.subpatterns > 0 => format!("(?&s{})", self.random.usize(..self.subpatterns)),
            0 | 1 => self
                .pick(&[
                    "a", "b", "ab", "[ab]", "[a-z]", ".", "[^a]", r"\s", "é", "1", "(?s:.)",
                    "(?i:k)",
                ])
                .into(),
            2 => format!("({}|{})", self.regex(depth - 1), self.regex(depth - 1)),
            3 => format!(
                "(?:{}){}",
                self.regex(depth - 1),
                self.pick(&["+", "+", "{2}", "{1,2}", "+?"])
            ),
            4 => format!(
                "{}({}){}",
                self.regex(depth - 1),
                self.regex(depth - 1),
                self.pick(&["*", "?", "*?"])
            ),
            _ => self.regex(depth - 1) + &self.regex(depth - 1),
        }
    }
}
