//! The throughput table as a bar chart.

use crate::corpora::Group;
use crate::throughput::Row;
use bench_rules::Way;

const BARS: [(Way, &str, &str); 3] = [
    (Way::Buffer, "into a buffer", "#033d8b"),
    (Way::Loop, "in a loop", "#218bff"),
    (Way::Call, "by call, as in a parser", "#9ecbff"),
];
const LEFT: usize = 190;
const PLOT_WIDTH: f64 = 480.0;
const BAR: usize = 12;

pub fn draw(rows: &[Row]) -> String {
    let is_shown = |row: &&Row| row.group != Group::Traits && !row.corpus.contains("any character");
    let rows = Vec::from_iter(rows.iter().filter(is_shown));
    let (top, group) = (56, BAR * BARS.len() + 10);
    let bottom = top + group * rows.len();
    let scale = PLOT_WIDTH / rows.iter().flat_map(|row| &row.ratios).copied().fold(1.0, f64::max);
    let text = |x: usize, y: usize, style: &str, text: &str| {
        format!(
            r#"<text x="{x}" y="{y}"{style}>{}</text>"#,
            text.replace('&', "&amp;").replace('<', "&lt;")
        )
    };
    let bar = |x: usize, y: usize, width: usize, colour: &str| {
        format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{}" fill="{colour}"/>"#, BAR - 1)
    };
    let mut shapes = vec![
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        text(
            LEFT,
            18,
            r#" font-weight="bold""#,
            "Throughput relative to logos, used in the same way",
        ),
    ];
    for (index, (_, name, colour)) in BARS.into_iter().enumerate() {
        let x = LEFT + 100 * index;
        shapes.extend([bar(x, 29, BAR - 1, colour), text(x + 16, 39, "", name)]);
    }
    for (index, row) in rows.iter().enumerate() {
        let y = top + group * index;
        shapes.push(text(LEFT - 8, y + BAR + 4, r#" text-anchor="end""#, &row.corpus));
        for (index, (way, _, colour)) in BARS.into_iter().enumerate() {
            let (ratio, y) = (row.ratios[way as usize], y + BAR * index);
            let width = (ratio * scale) as usize;
            shapes.push(bar(LEFT, y, width, colour));
            shapes.push(text(LEFT + width + 4, y + BAR - 2, "", &format!("{ratio:.1}×")));
        }
    }
    let logos = LEFT + scale as usize;
    shapes.push(format!(
        r##"<path d="M{logos} {}V{bottom}" stroke="#57606a" stroke-dasharray="3"/>"##,
        top - 4
    ));
    shapes.push(text(logos, bottom + 12, r#" text-anchor="middle""#, "logos"));
    let size =
        format!(r#"width="720" height="{}" font-family="sans-serif" font-size="12""#, bottom + 20);
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size}>\n{}\n</svg>\n", shapes.join("\n"))
}
