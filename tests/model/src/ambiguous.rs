//! Patterns with captures, whose matches can be split in many ways.

use fastrand::Rng;

/// One pattern in two notations.
pub struct Ambiguous {
    /// In the rule language, with the captures `c0`, `c1` and so on.
    pub pattern: String,
    /// As a regex, with groups of the same names.
    pub regex: String,
    pub captures: usize,
}

impl Ambiguous {
    pub fn new(seed: u64) -> Ambiguous {
        let mut writer = Writer { random: Rng::with_seed(seed), captures: 0 };
        let mut parts = vec![writer.any(2), writer.capture(2), writer.any(2), writer.plain(0)];
        writer.random.shuffle(&mut parts);
        // An assertion in a choice can decide the split too.
        if seed.is_multiple_of(5) {
            let [first, last] =
                [(); 2].map(|()| joined(vec![regex(r"\b".into()), writer.capture(0)], "|"));
            parts = [vec![first], parts, vec![last]].concat();
        }
        let [pattern, regex] = joined(parts, "");
        Ambiguous { pattern, regex, captures: writer.captures }
    }

    /// The enum `T`, whose variant `R` has the span of each capture.
    pub fn source(&self) -> String {
        let fields =
            (0..self.captures).map(|index| format!("c{index}: Option<core::ops::Range<usize>>,"));
        format!(
            "#[derive(Debug)] pub enum T {{ R {{ {} }} = {}, }}",
            String::from_iter(fields),
            self.pattern
        )
    }

    pub fn input(random: &mut Rng) -> String {
        let longest = if random.bool() { 8 } else { 40 };
        (0..random.usize(1..longest))
            .map(|_| ['a', 'a', 'a', 'b', 'b', 'c', 'é', '-'][random.usize(..8)])
            .collect()
    }
}

/// A pattern and a regex.
type Both = [String; 2];

fn regex(text: String) -> Both {
    [format!("r\"{text}\""), format!("(?:{text})")]
}

fn joined(parts: Vec<Both>, separator: &str) -> Both {
    let side = |index: usize, separator: &str| {
        Vec::from_iter(parts.iter().map(|it| it[index].as_str())).join(separator)
    };
    [format!("({})", side(0, &format!(" {separator} "))), format!("(?:{})", side(1, separator))]
}

struct Writer {
    random: Rng,
    captures: usize,
}

impl Writer {
    fn plain(&mut self, depth: u32) -> Both {
        const ATOMS: &[&str] = &["a", "b", "[ab]", "[^b]", ".", "é", "ab", "[aé]", "-"];
        const COUNTS: &[&str] = &["*", "*", "+", "?", "{2}", "{0,2}", "{2,}"];
        match self.random.u32(..if depth == 0 { 1 } else { 7 }) {
            0 => regex(ATOMS[self.random.usize(..ATOMS.len())].into()),
            1 => joined(vec![self.plain(depth - 1), self.plain(depth - 1)], ""),
            2 => joined(vec![self.plain(depth - 1), self.plain(depth - 1)], "|"),
            3 => joined(vec![regex(String::new()), self.plain(depth - 1)], "|"),
            _ => {
                let count = COUNTS[self.random.usize(..COUNTS.len())];
                joined(vec![self.plain(depth - 1).map(|body| body + count)], "")
            }
        }
    }

    fn capture(&mut self, depth: u32) -> Both {
        let name = format!("c{}", self.captures);
        self.captures += 1;
        let [pattern, regex] = self.any(depth);
        let group = format!("(?<{name}>{regex})");
        [
            if self.random.bool() {
                format!("r\"{group}\"")
            } else {
                format!("<{name}: {pattern}>")
            },
            group,
        ]
    }

    fn any(&mut self, depth: u32) -> Both {
        match self.random.u32(..if depth == 0 { 1 } else { 7 }) {
            0..=2 => self.plain(depth + 1),
            3 => self.capture(depth - 1),
            4 => joined(vec![self.any(depth - 1), self.capture(depth - 1)], "|"),
            5 => joined(vec![self.any(depth - 1), self.any(depth - 1)], ""),
            _ => joined(vec![self.capture(depth - 1).map(|body| body + "?")], ""),
        }
    }
}
