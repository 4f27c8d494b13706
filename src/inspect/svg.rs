//! Draws a graph from left to right: a column for each distance from the start, and arches for edges that skip or go back.

use std::collections::VecDeque;
use std::fmt::Write;

use super::graph::{Edge, Graph, escape};

const RADIUS: f64 = 17.0;
const ROW: f64 = 96.0;
const LETTER: f64 = 7.5;
const SHOWN_LABELS: usize = 8;

type Point = (f64, f64);

fn text_of(edge: &Edge) -> String {
    let more = edge.labels.len().checked_sub(SHOWN_LABELS).filter(|&more| more > 0).map(|more| format!("{more} more"));
    edge.labels.iter().take(SHOWN_LABELS).cloned().chain(more).collect::<Vec<_>>().join(", ")
}

/// The column and the place of each state.
fn positions(graph: &Graph) -> (Vec<usize>, Vec<Point>) {
    let mut column_of = vec![usize::MAX; graph.states.len()];
    let mut columns: Vec<Vec<usize>> = Vec::new();
    let mut queue: VecDeque<(usize, usize)> = VecDeque::new();
    for root in 0..graph.states.len() {
        queue.push_back((root, 0));
        while let Some((state, column)) = queue.pop_front() {
            if column_of[state] == usize::MAX {
                column_of[state] = column;
                columns.resize(columns.len().max(column + 1), Vec::new());
                columns[column].push(state);
                queue.extend(graph.edges.iter().filter(|edge| edge.from == state).map(|edge| (edge.to, column + 1)));
            }
        }
    }
    let (mut places, mut x) = (vec![(0.0, 0.0); graph.states.len()], 0.0);
    for (column, states) in columns.iter().enumerate() {
        for (row, &state) in states.iter().enumerate() {
            places[state] = (x, ROW * (row as f64 - (states.len() - 1) as f64 / 2.0));
        }
        let widest = graph
            .edges
            .iter()
            .filter(|edge| column_of[edge.from] == column)
            .map(|edge| text_of(edge).chars().count())
            .max();
        x += 84.0 + LETTER * widest.unwrap_or(0) as f64;
    }
    (column_of, places)
}

fn towards(from: Point, to: Point, length: f64) -> Point {
    let scale = length / (to.0 - from.0).hypot(to.1 - from.1);
    (from.0 + (to.0 - from.0) * scale, from.1 + (to.1 - from.1) * scale)
}

/// The path of an edge, and the place of its label.
fn curve(from: Point, to: Point, is_straight: bool) -> (String, Point) {
    if from == to {
        let (x, y) = (from.0, from.1 - RADIUS + 2.0);
        return (format!("M{:.0} {y:.0}c-20 -36 36 -36 17 -2", x - 8.0), (x, y - 32.0));
    }
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let bend = if is_straight { 0.0 } else { (0.3 * dx.hypot(dy)).clamp(34.0, 170.0) / dx.hypot(dy) };
    let middle = |share: f64| ((from.0 + to.0) / 2.0 + dy * bend * share, (from.1 + to.1) / 2.0 - dx * bend * share);
    let (control, label) = (middle(1.0), middle(0.5));
    let (start, end) = (towards(from, control, RADIUS), towards(to, control, RADIUS + 2.0));
    (
        format!("M{:.0} {:.0}Q{:.0} {:.0} {:.0} {:.0}", start.0, start.1, control.0, control.1, end.0, end.1),
        (label.0, label.1 - 5.0),
    )
}

pub fn draw(graph: &Graph) -> String {
    let (columns, places) = positions(graph);
    let (mut lines, mut texts, mut extent) = (String::new(), String::new(), places.clone());
    let arrow = r##"fill="none" stroke="#555" marker-end="url(#tip)""##;
    let _ = writeln!(lines, r#"<path d="M-44 {:.0}h25" {arrow}/>"#, places[0].1);
    for (number, edge) in graph.edges.iter().enumerate() {
        let ((path, (x, y)), text) =
            (curve(places[edge.from], places[edge.to], columns[edge.to] == columns[edge.from] + 1), text_of(edge));
        extent.extend([-1.0, 1.0].map(|side| (x + side * LETTER / 2.0 * text.chars().count() as f64, y)));
        let _ = writeln!(lines, r#"<path data-edge="{number}" d="{path}" {arrow}/>"#);
        let _ = writeln!(
            texts,
            r#"<text x="{x:.0}" y="{y:.0}" stroke="white" stroke-width="3" paint-order="stroke">{}</text>"#,
            escape(&text)
        );
    }
    for (number, ((name, is_final), (x, y))) in graph.states.iter().zip(&places).enumerate() {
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
