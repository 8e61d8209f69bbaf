//! Generated inputs, for lexers whose packages have too little real text.

use fastrand::Rng;

const SIZE: usize = 600_000;

struct Writer(Rng);

fn text(mut entry: impl FnMut(&mut Writer) -> String) -> String {
    let (mut writer, mut text) = (Writer(Rng::with_seed(1)), String::new());
    while text.len() < SIZE {
        text += &entry(&mut writer);
    }
    text
}

/// Grammars for lelwel.
pub fn grammars() -> String {
    text(|it| match it.0.u32(..12) {
        0 => format!("/// {}\n", it.words(9, " ")),
        1 => format!(
            "token {};\n",
            it.list(6, " ", |it| format!("{}='{}'", it.capitalized(), it.words(1, "")))
        ),
        2 if it.0.bool() => format!("/* {} */\n", it.words(20, " ")),
        _ => format!("{}:\n  {}\n;\n", it.words(3, "_"), it.list(4, "\n| ", |it| it.product(2))),
    })
}

/// Values for wasm-wave.
pub fn values() -> String {
    text(|it| {
        if it.0.u32(..10) == 0 { format!("// {}\n", it.words(9, " ")) } else { it.value(3) + "\n" }
    })
}

/// A web server's log.
pub fn log() -> String {
    text(|it| {
        let host = Vec::from_iter((0..4).map(|_| it.0.u8(..).to_string())).join(".");
        let user = if it.0.u32(..8) == 0 { it.words(1, "") } else { "-".into() };
        let time = format!(
            "{:02}/Oct/2026:{:02}:{:02}:07 +0200",
            it.0.u32(1..29),
            it.0.u32(..24),
            it.0.u32(..60)
        );
        let request =
            format!("{} /{} HTTP/1.1", it.pick("GET GET GET POST HEAD"), it.words(5, "/"));
        let bytes = if it.0.u32(..8) == 0 { "-".into() } else { it.number() };
        let (status, referrer, agent) =
            (it.pick("200 200 200 304 404"), it.words(4, "/"), it.words(14, " "));
        let combined = format!(" \"/{referrer}\" \"Mozilla/5.0 ({agent})\"");
        format!(
            "{host} - {user} [{time}] \"{request}\" {status} {bytes}{}\n",
            if it.0.u32(..5) == 0 { "" } else { &combined }
        )
    })
}

impl Writer {
    fn pick(&mut self, choices: &'static str) -> &'static str {
        self.0.choice(Vec::from_iter(choices.split(' '))).unwrap_or_default()
    }

    fn list(
        &mut self,
        most: u32,
        separator: &str,
        mut part: impl FnMut(&mut Self) -> String,
    ) -> String {
        Vec::from_iter((0..self.0.u32(1..=most)).map(|_| part(self))).join(separator)
    }

    fn words(&mut self, most: u32, separator: &str) -> String {
        self.list(most, separator, |it| (0..it.0.u32(2..10)).map(|_| it.0.lowercase()).collect())
    }

    fn capitalized(&mut self) -> String {
        format!("{}{}", self.0.uppercase(), self.words(1, ""))
    }

    fn number(&mut self) -> String {
        let digits = self.0.u32(1..6);
        self.0.u32(..10_u32.pow(digits)).to_string()
    }

    fn product(&mut self, depth: u32) -> String {
        self.list(5, " ", |it| match it.0.u32(..if depth == 0 { 10 } else { 12 }) {
            0..4 => it.words(3, "_"),
            4..6 => it.capitalized(),
            6..9 => format!("'{}'", it.pick("( ) , ; = -> if else while { }")),
            9 => format!("{}{}", it.pick("? # ! <"), it.0.u32(1..4)),
            10 => format!("[{}]", it.product(depth - 1)),
            _ => format!("({}){}", it.list(3, " | ", |it| it.product(depth - 1)), it.pick("* + *")),
        })
    }

    fn value(&mut self, depth: u32) -> String {
        match self.0.u32(..if depth == 0 { 8 } else { 14 }) {
            0..2 => self.number(),
            2 => format!("-{}.{}", self.number(), self.number()),
            3..5 => format!("\"{}{}\"", self.words(4, " "), self.pick(r"\n . ! ? \u{e9} s")),
            5 => format!("'{}'", self.0.alphanumeric()),
            6 => self.pick("true false none").into(),
            7 => self.words(2, "-"),
            8 => format!("{}({})", self.pick("some ok err"), self.value(depth - 1)),
            9 => format!("({})", self.list(3, ", ", |it| it.value(depth - 1))),
            10 => format!("[{}]", self.list(6, ", ", |it| it.value(depth - 1))),
            _ => format!(
                "{{{}}}",
                self.list(5, ", ", |it| format!("{}: {}", it.words(2, "-"), it.value(depth - 1)))
            ),
        }
    }
}
