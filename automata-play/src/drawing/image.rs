//! The SVG of a part. dagre places the states and routes the arrows.
//!
//! Colours are attributes, so that the file stands alone and a page's style sheet overrides them.

use super::{Marks, part::Part};
use automata_compiler::toolkit::{Automaton, State, printable};
use dagre::graph::{Graph, GraphOptions};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

/// The width of a character, and the height of a line, in the image's font.
const CHARACTER: f64 = 8.0;
const LINE: f64 = 16.0;

const MIN_RADIUS: f64 = 17.0;

/// How far a loop rises above its state.
const LOOP: f64 = 24.0;

/// The free space around the drawing, which has the arrow to the start.
const MARGIN: f64 = 32.0;

/// The most characters of a name or a label. The rest shows on hovering.
const MAX_SHOWN: usize = 32;

type Point = (f64, f64);

struct Circle {
    centre: Point,
    radius: f64,
}

impl Circle {
    /// Where the way from its centre to `point` leaves it.
    fn rim(&self, (x, y): Point) -> Point {
        let angle = (y - self.centre.1).atan2(x - self.centre.0);
        self.at(angle)
    }

    fn at(&self, angle: f64) -> Point {
        (self.centre.0 + self.radius * angle.cos(), self.centre.1 + self.radius * angle.sin())
    }
}

pub fn of(automaton: &Automaton, part: &Part, marks: &Marks) -> String {
    let graph = layout(automaton, part);
    let node = |index: usize| graph.node(&index.to_string()).expect("every state has a node");
    let centre = |node: &NodeLabel| (node.x.unwrap_or(0.0), node.y.unwrap_or(0.0));
    let circles = Vec::from_iter(part.states.iter().enumerate().map(|(index, &(state, _))| {
        Circle { centre: centre(node(index)), radius: radius(automaton, state) }
    }));
    let mut corners = Vec::from_iter(
        (0..circles.len())
            .map(node)
            .map(|it| (centre(it).0 + it.width / 2.0, centre(it).1 + it.height / 2.0)),
    );

    let mut body = String::new();
    for arrow in &part.arrows {
        let (from, to) = (&circles[arrow.from], &circles[arrow.to]);
        let (path, middle) = match graph.edge(&arrow.from.to_string(), &arrow.to.to_string(), None)
        {
            Some(edge) => {
                let inner = Vec::from_iter(
                    edge.points.iter().skip(1).rev().skip(1).rev().map(|it| (it.x, it.y)),
                );
                corners.extend(inner.iter().map(|(x, y)| (x + edge.width / 2.0, y + LINE)));
                let ends = [
                    from.rim(*inner.first().unwrap_or(&to.centre)),
                    to.rim(*inner.last().unwrap_or(&from.centre)),
                ];
                (
                    curve(&[&ends[..1], &inner, &ends[1..]].concat()),
                    edge.x.zip(edge.y).unwrap_or(ends[0]),
                )
            }
            None => looped(from),
        };
        let is_taken = marks.taken.contains(&(part.states[arrow.from].0, part.states[arrow.to].0));
        let class = if is_taken { "arrow taken" } else { "arrow" };
        body +=
            &format!("<g class=\"{class}\">{path}{}</g>\n", text("label", middle, &arrow.label));
    }
    for (&(state, is_cut), circle) in part.states.iter().zip(&circles) {
        body += &self::state(automaton, state, is_cut, circle, marks);
    }

    let (mut width, mut height) =
        corners.iter().fold((0.0, 0.0), |(right, bottom), (x, y)| (x.max(right), y.max(bottom)));
    (width, height) = (width + MARGIN / 2.0, height + MARGIN / 2.0);
    let mut title = format!("An automaton with {} states", automaton.len());
    if part.states.len() < automaton.len() || part.states.iter().any(|it| it.1) {
        title = format!(
            "Too large to draw: {} of {} states. A dashed one has more arrows.",
            part.states.len(),
            automaton.len()
        );
        body += &format!(
            "<text class=\"remark\" x=\"8\" y=\"{:.0}\" text-anchor=\"start\">{title}</text>\n",
            height + LINE / 2.0
        );
        (width, height) = (width.max(CHARACTER * title.len() as f64 + LINE), height + 2.0 * LINE);
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" aria-label=\"{title}\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" \
         font-family=\"ui-monospace, Menlo, Consolas, monospace\" font-size=\"13\" text-anchor=\"middle\">\n\
         <rect class=\"paper\" width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    )
}

/// Loops are left out, and have room inside the box of their state.
fn layout(automaton: &Automaton, part: &Part) -> Graph<NodeLabel, EdgeLabel> {
    let mut graph =
        Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    // dagre breaks cycles in this order, so the start comes out on the left.
    let mut order = Vec::from_iter(part.states.iter().enumerate());
    order.sort_by_key(|(_, (state, _))| *state != automaton.start());
    for (index, &(state, _)) in order {
        let own =
            part.arrows.iter().find(|it| (it.from, it.to) == (index, index)).map(|it| &it.label);
        let (diameter, rule) = (2.0 * radius(automaton, state), automaton.rule(state));
        let beside = if own.is_some() {
            LOOP + LINE
        } else if rule.is_some() {
            LINE + 4.0
        } else {
            0.0
        };
        let width = own.into_iter().chain(&rule).map(|it| width_of(it)).fold(diameter, f64::max);
        graph.set_node(
            index.to_string(),
            Some(NodeLabel { width, height: diameter + 2.0 * beside, ..NodeLabel::default() }),
        );
    }
    for arrow in part.arrows.iter().filter(|it| it.from != it.to) {
        let label = EdgeLabel {
            width: width_of(&arrow.label),
            height: LINE,
            labelpos: dagre::layout::types::LabelPos::Center,
            ..EdgeLabel::default()
        };
        graph.set_edge(arrow.from.to_string(), arrow.to.to_string(), Some(label), None);
    }
    let options = LayoutOptions {
        rankdir: RankDir::LR,
        nodesep: 6.0,
        edgesep: 10.0,
        ranksep: 46.0,
        marginx: MARGIN,
        marginy: MARGIN / 2.0,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));
    graph
}

fn state(
    automaton: &Automaton,
    state: State,
    is_cut: bool,
    &Circle { centre: (x, y), radius }: &Circle,
    marks: &Marks,
) -> String {
    let classes = [
        (true, "state"),
        (marks.current.contains(&state), " current"),
        (marks.taken.iter().any(|&(_, to)| to == state), " reached"),
        (marks.centre == Some(state), " centre"),
        (marks.last_match == Some(state), " matched"),
    ];
    let class = String::from_iter(
        classes.into_iter().filter_map(|(applies, class)| applies.then_some(class)),
    );
    let ring = |radius: f64, attributes: &str| {
        format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" stroke=\"black\" {attributes}/>"
        )
    };
    let parts = [
        (state == automaton.start()).then(|| curve(&[(x - radius - 22.0, y), (x - radius, y)])),
        (marks.last_match == Some(state))
            .then(|| ring(radius + 5.0, "class=\"halo\" fill=\"none\" stroke-dasharray=\"2 3\"")),
        Some(ring(
            radius,
            if is_cut { "fill=\"white\" stroke-dasharray=\"5 3\"" } else { "fill=\"white\"" },
        )),
        automaton.is_final(state).then(|| ring(radius - 4.0, "class=\"inner\" fill=\"none\"")),
        Some(text("name", (x, y), automaton.name(state))),
        automaton.rule(state).map(|rule| text("label", (x, y + radius + LINE - 3.0), &rule)),
    ];
    format!(
        "<g class=\"{class}\" data-state=\"{}\">{}</g>\n",
        state.index(),
        String::from_iter(parts.into_iter().flatten())
    )
}

fn radius(automaton: &Automaton, state: State) -> f64 {
    MIN_RADIUS.max(width_of(automaton.name(state)) / 2.0 + 7.0)
}

fn width_of(text: &str) -> f64 {
    CHARACTER * printable(text).chars().count().min(MAX_SHOWN) as f64
}

/// An arrow from `circle` to itself, and the place of its label.
fn looped(circle: &Circle) -> (String, Point) {
    let [(left, y), (right, _)] = [-115_f64, -65.0].map(|degrees| circle.at(degrees.to_radians()));
    let top = y - LOOP * 1.2;
    let arrow = arrow((left, y), &[[(left - 12.0, top), (right + 12.0, top), (right, y)]]);
    (arrow, (circle.centre.0, y - LOOP - LINE / 2.0))
}

/// A smooth arrow through `points`, which is level at each but its ends.
fn curve(points: &[Point]) -> String {
    let pieces = points.windows(2).enumerate().map(|(index, pair)| {
        let [(x, y), (to_x, to_y)] = [pair[0], pair[1]];
        let (third, rise) = ((to_x - x) / 3.0, (to_y - y) / 3.0);
        let [first, second] =
            [index == 0, index + 2 == points.len()].map(|is_end| if is_end { rise } else { 0.0 });
        [(x + third, y + first), (to_x - third, to_y - second), (to_x, to_y)]
    });
    arrow(points[0], &Vec::from_iter(pieces))
}

/// Cubic curves from `start` on, and a head. A marker would need an id, which two images on a page cannot share.
fn arrow(start: Point, pieces: &[[Point; 3]]) -> String {
    let spelled = |(x, y): Point| format!("{x:.1} {y:.1}");
    let path =
        String::from_iter(pieces.iter().map(|piece| format!("C{}", piece.map(spelled).join(" "))));
    let [_, (x, y), tip] = pieces[pieces.len() - 1];
    let (back, around) = ((y - tip.1).atan2(x - tip.0), Circle { centre: tip, radius: 9.0 });
    let head = [tip, around.at(back - 0.4), around.at(back + 0.4)].map(spelled).join("L");
    format!(
        "<path class=\"line\" d=\"M{}{path}\" fill=\"none\" stroke=\"black\"/><path class=\"head\" d=\"M{head}z\"/>",
        spelled(start)
    )
}

/// Whatever `content` holds, it stays text.
fn text(class: &str, (x, y): Point, content: &str) -> String {
    let escaped = |text: &str| {
        let text = text.replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
        text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
    };
    let content = printable(content);
    let inside = match content.chars().count() > MAX_SHOWN {
        true => format!(
            "<title>{}</title>{}…",
            escaped(&content),
            escaped(&String::from_iter(content.chars().take(MAX_SHOWN - 1)))
        ),
        false => escaped(&content),
    };
    // A rim in the paper's colour keeps a label readable on its line.
    let rim = if class == "label" {
        " stroke=\"white\" stroke-width=\"7\" stroke-linejoin=\"round\" paint-order=\"stroke\""
    } else {
        ""
    };
    format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{:.1}\"{rim}>{inside}</text>", y + 4.5)
}
