//! The throughput table as a bar chart.

use crate::throughput::Row;

const COLOURS: [&str; 6] = ["#57606a", "#0969da", "#9ecbff", "#d4a72c", "#4ac26b", "#c297ff"];
const LEFT: usize = 170;
const PLOT_WIDTH: f64 = 500.0;
const BAR: usize = 9;

pub fn draw(rows: &[Row]) -> String {
    let peers = rows.first().map_or(&[][..], |row| &row.ratios);
    let (top, group) = (56, BAR * peers.len() + 12);
    let bottom = top + group * rows.len();
    let scale = PLOT_WIDTH
        / rows.iter().flat_map(|row| &row.ratios).map(|(_, ratio)| *ratio).fold(1.0, f64::max);
    let mut shapes = vec![
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        format!(
            r#"<text x="{LEFT}" y="18" font-weight="bold">Throughput relative to logos (longer is faster)</text>"#
        ),
    ];
    for (index, ((peer, _), colour)) in peers.iter().zip(COLOURS).enumerate() {
        let x = LEFT + 88 * index;
        shapes.push(format!(r#"<rect x="{x}" y="30" width="10" height="10" fill="{colour}"/><text x="{}" y="39">{peer}</text>"#, x + 14));
    }
    for (index, row) in rows.iter().enumerate() {
        let (y, name) =
            (top + group * index, row.corpus.replace('&', "&amp;").replace('<', "&lt;"));
        shapes.push(format!(
            r#"<text x="{}" y="{}" text-anchor="end">{name}</text>"#,
            LEFT - 8,
            y + group / 2
        ));
        for (index, ((peer, ratio), colour)) in row.ratios.iter().zip(COLOURS).enumerate() {
            let (y, width) = (y + BAR * index, (ratio * scale) as usize);
            shapes.push(format!(
                r#"<rect x="{LEFT}" y="{y}" width="{width}" height="{}" fill="{colour}"/>"#,
                BAR - 1
            ));
            shapes.extend((*peer == "automata").then(|| {
                format!(r#"<text x="{}" y="{}">{ratio:.1}×</text>"#, LEFT + width + 4, y + BAR)
            }));
        }
    }
    shapes.push(format!(
        r#"<path d="M{} {}V{bottom}" stroke="{}" stroke-dasharray="3"/>"#,
        LEFT + scale as usize,
        top - 4,
        COLOURS[0]
    ));
    let size =
        format!(r#"width="720" height="{}" font-family="sans-serif" font-size="12""#, bottom + 8);
    format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size}>\n{}\n</svg>\n", shapes.join("\n"))
}
