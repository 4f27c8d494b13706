//! The stages as plain text, or as one page that fetches nothing.

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::stage::Stage;
use crate::inspect::draw::{Graph, escape, svg};

pub fn text(stages: &[Stage]) -> String {
    let mut text = String::new();
    for (stage, number) in stages.iter().zip(1..) {
        text += &format!("{number}. {}\n{}\n", stage.title, stage.note);
        let width = |column: usize| {
            stage.table.iter().filter_map(|row| row.get(column)).map(|cell| cell.width()).max().unwrap_or(0)
        };
        for row in &stage.table {
            let cells = row
                .iter()
                .enumerate()
                .map(|(column, cell)| format!("  {cell}{}", " ".repeat(width(column) - cell.width())));
            text += &format!("{}\n", cells.collect::<String>().trim_end());
        }
        text.push('\n');
    }
    text
}

fn figure(graph: &Graph) -> String {
    let edges: Vec<_> = graph.edges.iter().map(|edge| json!([edge.from, edge.to, edge.labels])).collect();
    let data = json!({"finals": graph.states.iter().map(|state| state.is_final).collect::<Vec<_>>(), "edges": edges});
    format!("<figure data-graph=\"{}\">{}<figcaption></figcaption></figure>", escape(&data.to_string()), svg(graph))
}

fn section(stage: &Stage) -> String {
    let mut table = String::new();
    for row in &stage.table {
        let cells: String = row.iter().map(|cell| format!("<td>{}</td>", escape(cell))).collect();
        table += &format!("<tr>{cells}</tr>\n");
    }
    let drawing = stage.graph.as_ref().map(figure).unwrap_or_default();
    let (title, note) = (escape(&stage.title), escape(&stage.note));
    format!("<section><h2>{title}</h2><p>{note}</p><div><table>{table}</table>{drawing}</div></section>\n")
}

pub fn html(title: &str, stages: &[Stage], word: &str) -> String {
    format!(
        include_str!("page.html"),
        title = escape(title),
        word = escape(word),
        sections = stages.iter().map(section).collect::<String>(),
        style = include_str!("page.css"),
        script = include_str!("page.js")
    )
}
