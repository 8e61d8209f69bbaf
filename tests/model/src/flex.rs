//! Random flex files, whose actions return `R0`, `R1` and so on.

use fastrand::Rng;

/// The start conditions after `INITIAL`. Only a push enters the last.
const CONDITIONS: &str = "%s WIDE\n%x own\n%x PUSHED\n";

/// The definitions and the rules. Seeds take turns at `^` with empty tokens, at `yyless`, and at `yymore`.
/// One in three has a piece that flex may refuse.
pub fn flex_file(seed: u64) -> String {
    let mut writer = FlexWriter {
        random: Rng::with_seed(seed),
        definitions: 0,
        rules: 0,
        turn: seed as usize % 3,
    };
    let mut lines = Vec::from_iter(CONDITIONS.lines().map(String::from));
    lines.push(format!("%option stack{}", writer.pick(&["", "", " caseless"])));
    for index in 0..writer.random.usize(..4) {
        let (gap, end) =
            (writer.pick(&[" ", "\t", "  \t "]), writer.pick(&["", "", " ", "\n", "\n /* c */"]));
        lines.push(format!("D-{index}{gap}{}|{}{end}", writer.pattern(1), writer.pattern(0)));
        writer.definitions += 1;
    }
    lines.extend(["HEAD ^a+", "INNER {HEAD}b", "TAIL b$"].map(String::from));
    // The order of the start conditions numbers them.
    writer.random.shuffle(&mut lines[CONDITIONS.lines().count()..]);
    let prologue = writer.pick(&["", "", "\n", "  /* c */\n", "%{\n/* c */\n%}\n"]);
    let mut rules =
        Vec::from_iter((0..writer.random.usize(3..10)).map(|_| writer.member(0, false)));
    rules[0] = rules[0].trim_start().into();
    if writer.random.u32(..3) == 0 {
        let place = writer.random.usize(1..=rules.len());
        rules.insert(place, format!("{}\n", writer.pick(ODDITIES)));
    }
    let last = "<PUSHED>b |\n<PUSHED>\\n { yy_pop_state(); return R999; }\n";
    format!("{}\n%%\n{prologue}{}{last}", lines.join("\n"), rules.concat())
}

/// Lines of which flex takes some.
const ODDITIES: &[&str] = &[
    "{INNER}c return R998;",
    "c{HEAD} return R998;",
    "({HEAD}) return R998;",
    "c/{HEAD} return R998;",
    "^{HEAD} return R998;",
    "{TAIL} return R998;",
    "{TAIL}c return R998;",
    "c/{TAIL} return R998;",
    "({TAIL}) return R998;",
    "{MISSING} return R998;",
    "a/b/c return R998;",
    "a/b$ return R998;",
    "(a/b) return R998;",
    "a^b$c return R998;",
    "a| return R998;",
    "*a return R998;",
    "a{2,1} return R998;",
    "a{0} return R998;",
    "a{0,} return R998;",
    "[c-a] return R998;",
    "[[:word:]] return R998;",
    "a) return R998;",
    "(a return R998;",
    "\"a return R998;",
    "<absent>a return R998;",
    "<own, WIDE>a return R998;",
    "<own,\n  WIDE>a return R998;",
    "<own,>a return R998;",
    "<own><WIDE>a return R998;",
    "<own>\n<WIDE>a return R998;",
    "<own> return R998;\nab return R997;",
    "<own>{ab return R998;\n}",
    "<own>{\n}",
    "<own>{",
    "}",
    "/* c */",
];

/// A text of the bytes that such a file knows.
pub fn flex_input(random: &mut Rng) -> Vec<u8> {
    (0..random.usize(..40)).map(|_| b"aaabbbccAB1 \n\n\r-]\"\xE9\t_"[random.usize(..21)]).collect()
}

struct FlexWriter {
    random: Rng,
    definitions: usize,
    rules: usize,
    turn: usize,
}

impl FlexWriter {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }

    /// A rule or a scope, with its lines. Inside `PUSHED`, a step could not be undone.
    fn member(&mut self, depth: u32, is_pushed: bool) -> String {
        let conditions = self.pick(&[
            "",
            "",
            "",
            "",
            "<own>",
            "<WIDE>",
            "<own,WIDE>",
            "<*>",
            "<INITIAL,PUSHED>",
        ]);
        let is_pushed = is_pushed || conditions.contains(['*', 'P']);
        let gap = if conditions.is_empty() {
            ""
        } else {
            self.pick(&["", "", "", "\n", " \n\n  ", " /* c */\n"])
        };
        let (start, after) =
            (self.pick(&["", "", "  "]), self.pick(&["", "", "", "\n", " /* {\n*/\n"]));
        if conditions.is_empty() || depth == 2 || self.random.u32(..4) > 0 {
            return format!("{start}{conditions}{gap}{}\n{after}", self.rule(is_pushed));
        }
        let members = String::from_iter(
            (0..self.random.u32(1..3)).map(|_| self.member(depth + 1, is_pushed)),
        );
        let [open, close] = [(); 2].map(|()| self.pick(&["", "", " ", " /* c\n */"]));
        format!("{start}{conditions}{gap}{{{open}\n{members}{start}}}{close}\n{after}")
    }

    fn rule(&mut self, is_pushed: bool) -> String {
        let anchor = if self.turn == 0 { self.pick(&["", "", "", "^", "{HEAD}"]) } else { "" };
        // Where both parts vary in length, flex does not promise the right split.
        let pattern = match self.random.u32(..9) {
            0 => format!("{}/{}", self.pattern(2), self.pattern(0)),
            1 if anchor.len() < 2 => {
                format!("{}/{}", self.pick(&["a", "[ab]c", "."]), self.pattern(2))
            }
            2 => self.pattern(2) + "$",
            3 if self.turn == 0 => format!("({})*/{}", self.pattern(1), self.pattern(0)),
            _ => self.pattern(2),
        };
        let (own, index) = (["", "yyless(1); ", "yymore();"][self.turn], self.rules);
        self.rules += 1;
        let action = match self.random.u32(..9) {
            0 => self.pick(&["", ";", "{ }", "/* { */"]).into(),
            1 | 2 if own.ends_with(';') => own.into(),
            1 | 2 => format!("{own}return R{index};"),
            3..6 if !is_pushed => {
                let step =
                    self.pick(&["BEGIN(own)", "BEGIN WIDE", "BEGIN(0)", "yy_push_state(PUSHED)"]);
                format!("{{\n    {step}; /* }} */\n    return R{index};\n}}")
            }
            _ => format!("return R{index};"),
        };
        format!("{anchor}{pattern}{}{action}", self.pick(&["\t", " ", "    "]))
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
