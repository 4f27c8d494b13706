//! A paradigm, as text, JSON and HTML.

use std::fmt::{self, Write};

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::Pair;
use crate::inspect::draw::svg::escape;

/// The forms of one lemma with one part of speech. It displays as a table. [The module](super) has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Paradigm {
    /// The form that was asked for, as the model spells it.
    pub word: String,
    /// The dictionary form.
    pub lemma: String,
    /// The tag of the part of speech, without its marks. It is empty if the model has none.
    pub pos: String,
    /// The plain name of that, and of what all the forms share: "noun, feminine".
    pub description: String,
    /// Whether the model is trained, and so has only the forms that its treebank had.
    pub is_attested: bool,
    /// Whether it is all there, but for what is folded away. If not, the table would have been too large.
    pub is_complete: bool,
    /// Each form with its analysis, in the conventional order.
    pub forms: Vec<Pair>,
    /// The same forms, laid out.
    pub sections: Vec<Section>,
}

/// A part of a [`Paradigm`] that has columns of its own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Section {
    /// What its forms share, such as "passive". It may be empty.
    pub title: String,
    /// Their headings. A list has one column, whose heading is empty.
    pub columns: Vec<String>,
    /// From top to bottom.
    pub rows: Vec<Row>,
}

/// A row of a [`Section`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// Such as "dative". It is empty for forms without tags.
    pub label: String,
    /// For each column, its forms, the usual one first.
    pub cells: Vec<Vec<String>>,
}

impl Section {
    fn has_heading(&self) -> bool {
        !self.title.is_empty() || self.columns.iter().any(|column| !column.is_empty())
    }

    /// The text of each cell, with the headings and the labels.
    fn lines(&self) -> Vec<Vec<String>> {
        let heading = self.has_heading().then(|| [std::slice::from_ref(&self.title), &self.columns].concat());
        let mut lines: Vec<Vec<String>> = heading.into_iter().collect();
        for Row { label, cells } in &self.rows {
            match &cells[..] {
                [forms] if label.is_empty() && self.rows.len() == 1 => {
                    lines.extend(forms.iter().map(|form| vec![String::new(), form.clone()]));
                }
                _ => {
                    let text = |forms: &Vec<String>| if forms.is_empty() { "–".to_owned() } else { forms.join(", ") };
                    lines.push(std::iter::once(label.clone()).chain(cells.iter().map(text)).collect());
                }
            }
        }
        lines
    }
}

impl Paradigm {
    /// What a reader should know of how complete it is.
    pub fn notes(&self) -> Vec<&'static str> {
        let notes = [
            (self.is_attested, "These are only the forms attested in the treebank."),
            (!self.is_complete, "There are more forms than are shown."),
        ];
        notes.into_iter().filter_map(|(holds, note)| holds.then_some(note)).collect()
    }

    fn heading(&self) -> String {
        if self.description.is_empty() { self.lemma.clone() } else { format!("{} ({})", self.lemma, self.description) }
    }

    /// An object on one line. Its keys are the names of the fields, and `notes`.
    pub fn to_json(&self) -> String {
        let form = |pair: &Pair| json!({"analysis": pair.analysis, "form": pair.form, "weight": pair.weight});
        let row = |row: &Row| json!({"label": row.label, "cells": row.cells});
        let section = |section: &Section| json!({"title": section.title, "columns": section.columns, "rows": Value::from_iter(section.rows.iter().map(row))});
        let object = json!({
            "word": self.word,
            "lemma": self.lemma,
            "pos": self.pos,
            "description": self.description,
            "is_attested": self.is_attested,
            "is_complete": self.is_complete,
            "notes": self.notes(),
            "forms": Value::from_iter(self.forms.iter().map(form)),
            "sections": Value::from_iter(self.sections.iter().map(section)),
        });
        object.to_string()
    }

    /// A `<section class="paradigm">`, in which the word that was asked for is a `<mark>`.
    pub fn to_html(&self) -> String {
        let form = |form: &String| {
            let isolated = format!("<bdi>{}</bdi>", escape(form));
            if *form == self.word { format!("<mark>{isolated}</mark>") } else { isolated }
        };
        let mut html = format!("<section class=\"paradigm\">\n<h2>{}</h2>\n", escape(&self.heading()));
        for section in &self.sections {
            html += "<table>\n";
            if section.has_heading() {
                let headings =
                    section.columns.iter().map(|column| format!("<th scope=\"col\">{}</th>", escape(column)));
                let _ = writeln!(html, "<tr><th>{}</th>{}</tr>", escape(&section.title), headings.collect::<String>());
            }
            for Row { label, cells } in &section.rows {
                let cell =
                    |forms: &Vec<String>| format!("<td>{}</td>", Vec::from_iter(forms.iter().map(form)).join(", "));
                let cells: String = cells.iter().map(cell).collect();
                let _ = writeln!(html, "<tr><th scope=\"row\">{}</th>{cells}</tr>", escape(label));
            }
            html += "</table>\n";
        }
        html.extend(self.notes().iter().map(|note| format!("<p>{note}</p>\n")));
        html + "</section>\n"
    }
}

impl fmt::Display for Paradigm {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        writeln!(formatter, "{}", self.heading())?;
        for (number, section) in self.sections.iter().enumerate() {
            if number > 0 {
                writeln!(formatter)?;
            }
            let lines = section.lines();
            let width = |column: usize| lines.iter().map(|line| line[column].width()).max().unwrap_or(0);
            let widths: Vec<usize> = (0..=section.columns.len()).map(width).collect();
            for line in &lines {
                let cells = line.iter().zip(&widths).filter(|&(_, &width)| width > 0);
                let text: String =
                    cells.map(|(cell, width)| format!("  {cell}{}", " ".repeat(width - cell.width()))).collect();
                writeln!(formatter, "{}", text.trim_end())?;
            }
        }
        self.notes().iter().try_for_each(|note| writeln!(formatter, "  {note}"))
    }
}
