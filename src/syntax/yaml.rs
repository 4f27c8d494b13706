//! YAML as a tree of texts. No scalar is taken for a number or a truth value, since `no` and `007` are words too.

use std::rc::Rc;

use granit_parser::{Event, Parser, ScalarStyle};
use hashbrown::HashMap;

/// Copies share their parts, so aliases of aliases take no more memory than their text.
#[derive(Clone)]
pub enum Yaml {
    Nothing,
    Text(Rc<str>),
    Sequence(Rc<[Yaml]>),
    Mapping(Rc<[(Yaml, Yaml)]>),
}

impl Yaml {
    pub fn text(&self) -> Option<&str> {
        if let Yaml::Text(text) = self { Some(text) } else { None }
    }

    /// Empty unless it is a mapping.
    pub fn entries(&self) -> &[(Yaml, Yaml)] {
        if let Yaml::Mapping(entries) = self { entries } else { &[] }
    }
}

/// The first document. The error has the line and the cause.
pub fn parse(text: &str) -> Result<Yaml, (usize, String)> {
    // Each collection that has begun, with its anchor.
    let mut open: Vec<(usize, Vec<Yaml>)> = Vec::new();
    let mut anchors = HashMap::new();
    for event in Parser::new_from_str(text) {
        let (event, _) = event.map_err(|error| (error.marker().line(), error.info().to_string()))?;
        let (anchor, value) = match event {
            Event::Scalar { value, style, anchor_id, .. } => {
                let is_null = matches!(style, ScalarStyle::Plain { .. }) && matches!(&*value, "" | "~");
                (anchor_id, if is_null { Yaml::Nothing } else { Yaml::Text(value.into()) })
            }
            Event::Alias { anchor_id, .. } => (0, anchors.get(&anchor_id).cloned().unwrap_or(Yaml::Nothing)),
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                open.push((anchor_id, Vec::new()));
                continue;
            }
            Event::SequenceEnd { .. } => {
                let (anchor, items) = open.pop().unwrap_or_default();
                (anchor, Yaml::Sequence(items.into()))
            }
            Event::MappingEnd { .. } => {
                let (anchor, items) = open.pop().unwrap_or_default();
                let entries = items.chunks_exact(2).map(|entry| (entry[0].clone(), entry[1].clone()));
                (anchor, Yaml::Mapping(entries.collect()))
            }
            _ => continue,
        };
        anchors.insert(anchor, value.clone());
        match open.last_mut() {
            Some((_, items)) => items.push(value),
            None => return Ok(value),
        }
    }
    Ok(Yaml::Nothing)
}
