//! Random flex files, whose actions return `R0`, `R1` and so on.

use fastrand::Rng;

/// The start conditions after `INITIAL`. Only a push enters the last.
const CONDITIONS: &str = "%s WIDE\n%x own\n%x PUSHED\n";

/// The definitions and the rules. Seeds take turns at `^`, at `yyless`, and at `yymore`.
pub fn flex_file(seed: u64) -> String {
    let mut writer = FlexWriter { random: Rng::with_seed(seed), definitions: 0 };
    let mut file = format!("%option stack{}\n{CONDITIONS}", writer.pick(&["", "", " caseless"]));
    for index in 0..writer.random.usize(..3) {
        file += &format!("D-{index} {}|{}\n", writer.pattern(1), writer.pattern(0));
        writer.definitions += 1;
    }
    file += "%%\n";
    for index in 0..writer.random.usize(3..10) {
        let (start, end) = match writer.random.u32(..9) {
            0 => ("<own,WIDE>{\n  ", "\n}"),
            1..5 => (writer.pick(&["<own>", "<WIDE>", "<*>", "<INITIAL,PUSHED>"]), ""),
            _ => ("", ""),
        };
        let anchor = if seed.is_multiple_of(3) { writer.pick(&["", "", "^"]) } else { "" };
        // Where both parts vary in length, flex does not promise the right split.
        let pattern = match writer.random.u32(..8) {
            0 => format!("{}/{}", writer.pattern(2), writer.pattern(0)),
            1 => format!("{}/{}", writer.pick(&["a", "[ab]c", "."]), writer.pattern(2)),
            2 => writer.pattern(2) + "$",
            _ => writer.pattern(2),
        };
        let own = ["", "yyless(1); ", "yymore();"][seed as usize % 3];
        let action = match writer.random.u32(..9) {
            0 => writer.pick(&["", ";", "{ }", "/* { */"]).into(),
            1 | 2 if own.ends_with(';') => own.into(),
            1 | 2 => format!("{own}return R{index};"),
            3 | 4 if !start.contains(['*', 'P']) => {
                let step =
                    writer.pick(&["BEGIN(own)", "BEGIN WIDE", "BEGIN(0)", "yy_push_state(PUSHED)"]);
                format!("{{\n    {step}; /* }} */\n    return R{index};\n}}")
            }
            _ => format!("return R{index};"),
        };
        file += &format!("{start}{anchor}{pattern}\t{action}{end}\n");
    }
    file + "<PUSHED>b |\n<PUSHED>\\n { yy_pop_state(); return R10; }\n"
}

/// A text of the bytes that such a file knows.
pub fn flex_input(random: &mut Rng) -> Vec<u8> {
    (0..random.usize(..40)).map(|_| b"aaabbbccAB1 \n\n\r-]\"\xE9\t_"[random.usize(..21)]).collect()
}

struct FlexWriter {
    random: Rng,
    definitions: usize,
}

impl FlexWriter {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }

    /// One that does not match the empty string. At depth 0 it has a fixed length.
    fn pattern(&mut self, depth: u32) -> String {
        const ATOMS: &str = r#"a b c a b A "ab" "a\"" . \n \r \x41 \141 \351 \- [ab] [^a] [a-c] [A-b] [0-B] []a] [^]b-] [\n\t] [[:alpha:]] [[:^digit:]] [[:upper:]1] [[:space:]_] [a-z]{-}[b] [a]{+}[[:^print:]] [^\n]{-}[A-Z]{+}[B] (?i:ab) (?-i:a) (?s:.) (?i:[^b])"#;
        match self.random.u32(..if depth == 0 { 1 } else { 9 }) {
            1 if self.definitions > 0 => {
                let name = format!("{{D-{}}}", self.random.usize(..self.definitions));
                if self.random.u32(..4) == 0 { format!("(?is:{name})") } else { name }
            }
            0..=2 => self.pick(&Vec::from_iter(ATOMS.split(' '))).into(),
            3 => format!("({}|{})", self.pattern(depth - 1), self.pattern(depth - 1)),
            4 => self.pattern(depth - 1) + self.pick(&["+", "{2}", "{1,2}", "{2,}"]),
            5 => format!(
                "{}({}){}",
                self.pattern(depth - 1),
                self.pattern(depth - 1),
                self.pick(&["*", "?", "*?", "{0,2}"])
            ),
            6 => format!("(?x: {} /* c */ \" \"? (?#d){} )", self.pattern(0), self.pattern(0)),
            _ => self.pattern(depth - 1) + &self.pattern(depth - 1),
        }
    }
}
