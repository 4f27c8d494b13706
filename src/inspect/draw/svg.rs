//! Writes a graph as SVG.

use std::fmt::Write;

use super::graph::{Edge, Graph, State};
use super::layout::{Layout, Point, RADIUS, label_width, lay_out, point_on};

const SHOWN_LABELS: usize = 8;

fn text_of(edge: &Edge) -> String {
    match edge.labels.split_at_checked(SHOWN_LABELS) {
        Some((shown, others @ [_, ..])) => format!("{}, {} more", shown.join(", "), others.len()),
        _ => edge.labels.join(", "),
    }
}

fn path_of([start, control, end]: [Point; 3]) -> String {
    if start == end {
        return format!("M{:.0} {:.0}c-20 -36 36 -36 17 -2", start.0 - 8.0, start.1 - RADIUS + 2.0);
    }
    format!("M{:.0} {:.0}Q{:.0} {:.0} {:.0} {:.0}", start.0, start.1, control.0, control.1, end.0, end.1)
}

pub fn svg(graph: &Graph) -> String {
    let labels: Vec<String> = graph.edges.iter().map(text_of).collect();
    let Layout { states: places, edges } = lay_out(graph, &labels);
    let mut lines = String::new();
    // Texts are drawn last, so that no line covers them.
    let mut texts = String::new();
    // Points that the picture must hold.
    let mut extent = places.clone();
    let arrow = r##"fill="none" stroke="#555" marker-end="url(#tip)""##;
    let _ = writeln!(lines, r#"<path d="M{:.0} {:.0}h25" {arrow}/>"#, places[0].0 - 44.0, places[0].1);
    for (number, (route, text)) in edges.iter().zip(&labels).enumerate() {
        let path = path_of(route.curve);
        let x = route.label.0;
        let y = route.label.1 + 4.0;
        extent.extend([-0.5, 0.5].map(|side| (x + side * label_width(text), y)));
        extent.extend([0.25, 0.5, 0.75].map(|share| point_on(route.curve, share)));
        let _ = writeln!(lines, r#"<path data-edge="{number}" d="{path}" {arrow}/>"#);
        let _ = writeln!(
            texts,
            r#"<text x="{x:.0}" y="{y:.0}" stroke="white" stroke-width="3" paint-order="stroke">{}</text>"#,
            escape(text)
        );
    }
    for (number, (State { name, is_final }, (x, y))) in graph.states.iter().zip(&places).enumerate() {
        let _ = writeln!(
            lines,
            r#"<circle data-state="{number}" cx="{x:.0}" cy="{y:.0}" r="{RADIUS}" fill="white" stroke="black"/>"#
        );
        if *is_final {
            let _ =
                writeln!(lines, r#"<circle cx="{x:.0}" cy="{y:.0}" r="{}" fill="none" stroke="black"/>"#, RADIUS - 3.0);
        }
        let _ = writeln!(texts, r#"<text x="{x:.0}" y="{:.0}">{}</text>"#, y + 4.0, escape(name));
    }
    let bound = |part: fn(&Point) -> f64, pick: fn(f64, f64) -> f64| extent.iter().map(part).fold(0.0, pick).round();
    let (left, top) = (bound(|point| point.0, f64::min) - 50.0, bound(|point| point.1, f64::min) - 24.0);
    let (width, height) =
        (bound(|point| point.0, f64::max) + 30.0 - left, bound(|point| point.1, f64::max) + 24.0 - top);
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{left} {top} {width} {height}" font-family="sans-serif" font-size="13" text-anchor="middle">
<marker id="tip" markerUnits="userSpaceOnUse" markerWidth="9" markerHeight="8" refX="7" refY="4" orient="auto"><path d="M0 0L9 4L0 8z" fill="#555"/></marker>
<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="white"/>
{lines}{texts}</svg>
"##
    )
}

pub fn escape(text: &str) -> String {
    let printable = text.replace(char::is_control, "\u{FFFD}");
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
