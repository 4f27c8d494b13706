//! Finds the text of XML. No schema says which elements are inline, so those count that stand within text.

use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::Event;

use super::extract::{Extract, Kind, Malformed, Syntax};
use super::html::{is_among, meaning_of_entity};

/// What they hold is no running text.
const SKIPPED: &str = "code codeblock codeph math pre programlisting script style";
/// They are blocks wherever they stand.
const BLOCKS: &str = "div h1 h2 h3 h4 h5 h6 head item li p para pre td th title";

/// They stand within a sentence, but are no part of the word before them.
const NOTES: &str = "annotation comment fn footnote indexterm note remark";

enum Part {
    Text(Syntax),
    Entity,
    /// With the number of its element.
    Tag(usize),
}

#[derive(Default)]
struct Element {
    parent: usize,
    has_text: bool,
    has_children: bool,
    is_block: bool,
    is_note: bool,
    is_skipped: bool,
}

/// The first element stands for the whole source.
struct Outline {
    elements: Vec<Element>,
    parts: Vec<(Part, Range<usize>)>,
}

pub fn read(extract: &mut Extract) -> Result<(), Malformed> {
    let source = extract.source;
    let Outline { elements, parts } = outline(source)?;
    let mut is_inline = vec![false; elements.len()];
    for (number, element) in elements.iter().enumerate().skip(1) {
        is_inline[number] = !element.is_block && (elements[element.parent].has_text || is_inline[element.parent]);
    }
    let mut last_tag = None;
    for (part, range) in parts {
        let tag_before =
            std::mem::replace(&mut last_tag, if let Part::Tag(number) = part { Some(number) } else { None });
        let follows_sibling = |number: usize| {
            tag_before.is_some_and(|other| other != number && elements[other].parent == elements[number].parent)
        };
        match part {
            Part::Text(syntax) => extract.add_literal(range, Kind::Literal(syntax)),
            Part::Entity => {
                extract.add_entity(range.clone(), meaning_of_entity(&source[range]).as_deref(), Syntax::Element);
            }
            Part::Tag(number) if !is_inline[number] => extract.end_block(range.start),
            // An empty element, or code, is no part of a word.
            Part::Tag(number) if !elements[number].has_text && !elements[number].has_children => {
                extract.add_gap(range.start);
            }
            Part::Tag(number) if elements[number].is_note || follows_sibling(number) => extract.add_gap(range.start),
            Part::Tag(_) => {}
        }
    }
    Ok(())
}

fn outline(source: &str) -> Result<Outline, Malformed> {
    // The parser would not count the bytes of a byte-order mark.
    let first = source.len() - source.trim_start_matches('\u{FEFF}').len();
    let mut reader = Reader::from_str(&source[first..]);
    reader.config_mut().expand_empty_elements = true;
    let mut elements = vec![Element::default()];
    let mut parts = Vec::new();
    let mut current = 0;
    loop {
        let start = first + reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|cause| Malformed {
            offset: first + reader.error_position() as usize,
            message: format!("this is not well-formed XML: {cause}"),
        })?;
        let range = start..first + reader.buffer_position() as usize;
        let (part, range) = match event {
            Event::Start(tag) => {
                let name = tag.local_name();
                let name: &[u8] = name.as_ref().as_ref();
                let is_skipped = elements[current].is_skipped || is_among(SKIPPED, name);
                elements[current].has_children |= !is_skipped;
                elements.push(Element {
                    parent: current,
                    is_block: is_among(BLOCKS, name),
                    is_note: is_among(NOTES, name),
                    is_skipped,
                    ..Element::default()
                });
                current = elements.len() - 1;
                (Part::Tag(current), range)
            }
            Event::End(_) => {
                let ended = current;
                current = elements[ended].parent;
                (Part::Tag(ended), range)
            }
            Event::Eof => return Ok(Outline { elements, parts }),
            _ if elements[current].is_skipped => continue,
            Event::Text(_) => (Part::Text(Syntax::Element), range),
            Event::CData(_) => (Part::Text(Syntax::CharacterData), start + "<![CDATA[".len()..range.end - "]]>".len()),
            Event::GeneralRef(_) => (Part::Entity, range),
            _ => continue,
        };
        if !matches!(part, Part::Tag(_)) {
            elements[current].has_text |= !source[range.clone()].trim().is_empty();
        }
        parts.push((part, range));
    }
}
