//! Drawings that need a place for each state: TikZ and JFLAP.

use crate::symbols::{as_class, character};
use crate::{Automaton, State, printable};
use automata_source::Error;
use automata_theory::SymbolSet;

/// The most states of a TikZ drawing. TeX has no room for a larger one.
const MAX_DRAWN: usize = 150;

/// The most transitions of a JFLAP file, which has one for each symbol.
const MAX_TRANSITIONS: usize = 20_000;

/// The distance between neighbours in a TikZ drawing, in centimetres.
const SPACING: usize = 3;

/// How far an arrow should stay from the centre of a state that it passes, in centimetres.
const CLEARANCE: f64 = 0.9;

/// A place in a grid.
#[derive(Clone, Copy)]
struct GridPlace {
    column: usize,
    row: usize,
}

impl GridPlace {
    fn point(self) -> (f64, f64) {
        ((SPACING * self.column) as f64, -((SPACING * self.row) as f64))
    }
}

/// By how many degrees to bend an arrow to its left so that it passes the other states.
/// Twins, which run both ways between two states, always bend left and so keep apart.
fn bend(spots: &[GridPlace], from: usize, to: usize, has_twin: bool) -> i32 {
    let ((x, y), end) = (spots[from].point(), spots[to].point());
    let (across, up) = (end.0 - x, end.1 - y);
    let clearance = |degrees: i32| {
        // TikZ's curve is close to a parabola of this height, as a share of the arrow's length.
        let height = 0.3 * f64::from(degrees).to_radians().sin();
        let curve = (1..32).map(|step| f64::from(step) / 32.0).map(|along| {
            let aside = 4.0 * height * along * (1.0 - along);
            (x + along * across - aside * up, y + along * up + aside * across)
        });
        let others = || (0..spots.len()).filter(|state| ![from, to].contains(state));
        curve
            .flat_map(|(x, y)| {
                others().map(|state| spots[state].point()).map(move |at| (at.0 - x).hypot(at.1 - y))
            })
            .fold(CLEARANCE, f64::min)
    };
    let choices: &[i32] = if has_twin { &[20, 35, 50] } else { &[0, 20, -20, 35, -35, 50, -50] };
    let mut best = (choices[0], f64::NEG_INFINITY);
    for &degrees in choices {
        let room = clearance(degrees);
        if room >= CLEARANCE {
            return degrees;
        } else if room > best.1 {
            best = (degrees, room);
        }
    }
    best.0
}

impl Automaton {
    /// By state: its column is its distance from the start. Unreachable states come last.
    fn layout(&self) -> Vec<GridPlace> {
        let (mut spots, mut layer, mut column) = (vec![None; self.len()], vec![self.start()], 0);
        spots[self.start.index()] = Some(GridPlace { column, row: 0 });
        while !layer.is_empty() {
            column += 1;
            for edge in std::mem::take(&mut layer).into_iter().flat_map(|state| self.edges(state)) {
                if let free @ None = &mut spots[edge.to.index()] {
                    *free = Some(GridPlace { column, row: layer.len() });
                    layer.push(State(edge.to));
                }
            }
        }
        let mut rows = 0..;
        spots
            .into_iter()
            .filter_map(|spot| spot.or_else(|| Some(GridPlace { column, row: rows.next()? })))
            .collect()
    }

    /// The diagram as a `tikzpicture`, for LaTeX with TikZ's library `automata`.
    pub fn to_tikz(&self) -> Result<String, Error> {
        if self.len() > MAX_DRAWN {
            return Err(Error::new(format_args!(
                "a TikZ drawing has at most {MAX_DRAWN} states, and this automaton has {}\nhelp: use `--format dot`",
                self.len()
            )));
        }
        let (spots, mut lines) = (self.layout(), Vec::new());
        for (state, GridPlace { column, row }) in self.states().zip(&spots) {
            let styles = [
                (true, "state"),
                (state == self.start(), "initial"),
                (self.is_final(state), "accepting"),
            ];
            let styles = Vec::from_iter(
                styles.into_iter().filter_map(|(applies, style)| applies.then_some(style)),
            )
            .join(", ");
            let rule = self
                .rule(state)
                .map(|rule| format!(", label=below:{{{}}}", latex(&rule)))
                .unwrap_or_default();
            lines.push(format!(
                r"\node[{styles}{rule}] (s{}) at ({}, {}) {{{}}};",
                state.index(),
                SPACING * column,
                -((SPACING * row) as isize),
                state_name(self.name(state))
            ));
        }
        let arrows = Vec::from_iter(self.arrows());
        for &(from, to, ref label) in &arrows {
            let has_twin = arrows.iter().any(|other| (other.1, other.0) == (from, to));
            let shape = match (from != to).then(|| bend(&spots, from, to, has_twin)) {
                None => "[loop above]".into(),
                Some(0) => String::new(),
                Some(left @ 1..) => format!("[bend left={left}]"),
                Some(right) => format!("[bend right={}]", -right),
            };
            lines.push(format!(r"\path (s{from}) edge{shape} node {{{}}} (s{to});", latex(label)));
        }
        let head = "% Needs \\usepackage{tikz} and \\usetikzlibrary{automata}.\n\\begin{tikzpicture}[->, >=stealth, auto, initial text={}]";
        Ok(format!("{head}\n  {}\n\\end{{tikzpicture}}\n", lines.join("\n  ")))
    }

    /// The automaton as a file of JFLAP 7. It reads back as the same automaton.
    pub fn to_jff(&self) -> Result<String, Error> {
        let (mut lines, mut used) = (Vec::new(), SymbolSet::default());
        for (state, GridPlace { column, row }) in self.states().zip(self.layout()) {
            let marks = [(state == self.start(), "<initial/>"), (self.is_final(state), "<final/>")];
            let marks = String::from_iter(
                marks.into_iter().filter_map(|(applies, mark)| applies.then_some(mark)),
            );
            let rule = self
                .rule(state)
                .map(|rule| format!("<label>{0}</label><rule>{0}</rule>", xml(&printable(&rule))))
                .unwrap_or_default();
            let (name, x, y) =
                (xml(&printable(self.name(state))), 80 + 130 * column, 80 + 110 * row);
            lines.push(format!(
                r#"<state id="{}" name="{name}"><x>{x}.0</x><y>{y}.0</y>{rule}{marks}</state>"#,
                state.index()
            ));
        }
        for (from, edge) in self
            .states()
            .flat_map(|from| self.edges(from).into_iter().map(move |edge| (from, edge)))
        {
            let symbols = self.alphabet.symbols(&edge.classes);
            let is_foreign = |symbol| matches!(character(symbol), '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}');
            if lines.len() + symbols.len() > MAX_TRANSITIONS || symbols.symbols().any(is_foreign) {
                return Err(Error::new(format_args!(
                    "JFLAP has one transition for each symbol, and a file of it cannot hold control characters or more than {MAX_TRANSITIONS} of them\nhelp: write out a small alphabet in place of `.` and `[^…]`"
                )));
            }
            let labels = symbols.symbols().map(|symbol| match character(symbol) {
                // JFLAP takes any `[` for the start of a range, so this one must be a range too.
                '[' => "<read>[[-[]</read>".to_owned(),
                other => format!("<read>{}</read>", xml(&other.to_string())),
            });
            let labels = edge.has_epsilon.then(|| "<read/>".to_owned()).into_iter().chain(labels);
            lines.extend(labels.map(|label| {
                format!(
                    "<transition><from>{}</from><to>{}</to>{label}</transition>",
                    from.index(),
                    edge.to.index()
                )
            }));
            used = used.union(&symbols);
        }
        let unused = self.alphabet().0.without(&used);
        lines.extend(
            (!unused.is_empty())
                .then(|| format!("<alphabet>{}</alphabet>", xml(&as_class(&unused)))),
        );
        let head = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n  <type>fa</type>\n  <automaton>";
        Ok(format!("{head}\n    {}\n  </automaton>\n</structure>\n", lines.join("\n    ")))
    }
}

fn xml(text: &str) -> String {
    let is_plain = |sign: char| automata_source::is_visible(sign) && !"<>&\"' ".contains(sign);
    text.chars()
        .map(|sign| if is_plain(sign) { sign.into() } else { format!("&#{};", u32::from(sign)) })
        .collect()
}

/// `q0` as books set it.
fn state_name(name: &str) -> String {
    match name.split_at_checked(1) {
        Some((letter, number))
            if letter.starts_with(|it: char| it.is_ascii_alphabetic())
                && number.bytes().all(|it| it.is_ascii_digit()) =>
        {
            if number.is_empty() {
                format!("${letter}$")
            } else {
                format!("${letter}_{{{number}}}$")
            }
        }
        _ => latex(name),
    }
}

/// `text` in typewriter type, in a form that every TeX engine shows and none runs.
fn latex(text: &str) -> String {
    let sign = |sign: char| match sign {
        'ε' => r"$\varepsilon$".into(),
        '∅' => r"$\emptyset$".into(),
        '…' => r"\dots{}".into(),
        _ if sign.is_ascii_alphanumeric() || " ,.+-*/()".contains(sign) => sign.into(),
        '!'..='~' => format!(r"\symbol{{{}}}", u32::from(sign)),
        _ => format!("U+{:04X}", u32::from(sign)),
    };
    format!(r"\texttt{{{}}}", String::from_iter(text.chars().map(sign)))
}
