//! The stages as plain text, or as one page that fetches nothing.

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::Stage;
use crate::inspect::graph::{Graph, escape};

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
    let data = json!({"finals": graph.states.iter().map(|state| state.1).collect::<Vec<_>>(), "edges": edges});
    format!("<figure data-graph=\"{}\">{}<figcaption></figcaption></figure>", escape(&data.to_string()), graph.svg())
}

pub fn html(subject: &str, stages: &[Stage], word: &str) -> String {
    let section = |stage: &Stage| {
        let row = |cells: &Vec<String>| {
            format!("<tr>{}</tr>\n", cells.iter().map(|cell| format!("<td>{}</td>", escape(cell))).collect::<String>())
        };
        let (table, drawing) =
            (stage.table.iter().map(row).collect::<String>(), stage.graph.as_ref().map(figure).unwrap_or_default());
        format!(
            "<section><h2>{}</h2><p>{}</p><div><table>{table}</table>{drawing}</div></section>\n",
            escape(&stage.title),
            escape(&stage.note)
        )
    };
    let (title, word, sections) = (escape(subject), escape(word), stages.iter().map(section).collect::<String>());
    format!(
        include_str!("page.html"),
        title = title,
        word = word,
        sections = sections,
        style = include_str!("page.css"),
        script = include_str!("page.js")
    )
}
