//! Finds the text of Markdown.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};

use super::extract::{Extract, Kind, Syntax};
use super::html::HtmlReader;

const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_HEADING_ATTRIBUTES)
    .union(Options::ENABLE_YAML_STYLE_METADATA_BLOCKS)
    .union(Options::ENABLE_PLUSES_DELIMITED_METADATA_BLOCKS)
    .union(Options::ENABLE_MATH)
    .union(Options::ENABLE_GFM);

pub fn read(extract: &mut Extract) {
    let mut html = HtmlReader::default();
    // Before these offsets, nothing is text; and text is also the label that a link is found by.
    let mut skipped_until = 0;
    let mut label_until = 0;
    for (event, range) in Parser::new_ext(extract.source, EXTENSIONS).into_offset_iter() {
        if range.start < skipped_until {
            continue;
        }
        match event {
            Event::Text(_) if html.is_skipping() => {}
            Event::Text(text) => add_text(extract, &text, range.clone(), range.start < label_until),
            Event::Start(Tag::HtmlBlock) => {
                extract.end_block(range.start);
                html.read(range.clone(), extract);
                extract.end_block(range.end);
                skipped_until = range.end;
            }
            Event::InlineHtml(_) => html.read(range, extract),
            Event::Start(Tag::CodeBlock(_) | Tag::MetadataBlock(_)) => {
                extract.end_block(range.start);
                skipped_until = range.end;
            }
            Event::Start(Tag::Image { .. } | Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. }) => {
                extract.add_gap(range.start);
                skipped_until = range.end;
            }
            Event::Start(Tag::Link { link_type: LinkType::Shortcut | LinkType::Collapsed, .. }) => {
                label_until = range.end;
            }
            Event::Start(Tag::Emphasis | Tag::Strong | Tag::Strikethrough | Tag::Link { .. })
            | Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link) => {}
            Event::Start(_) | Event::Rule => extract.end_block(range.start),
            Event::End(_) => extract.end_block(range.end),
            Event::SoftBreak | Event::HardBreak => extract.add_line_end(range.start),
            _ => extract.add_gap(range.start),
        }
    }
}

fn add_text(extract: &mut Extract, text: &str, range: Range<usize>, is_label: bool) {
    let source = extract.source;
    if is_label {
        extract.push(text, range, Kind::Fixed);
    } else if source[range.clone()] != *text {
        extract.add_entity(range, Some(text), Syntax::Markdown);
    } else if is_escaped(extract, &range) {
        // A mark goes only with its backslash.
        extract.push(&text[..1], range.start - 1..range.start + 1, Kind::Entity(Syntax::Markdown));
        extract.add_literal(range.start + 1..range.end, Kind::Literal(Syntax::Markdown));
    } else {
        extract.add_literal(range, Kind::Literal(Syntax::Markdown));
    }
}

/// Whether a backslash that is no text stands before the range.
fn is_escaped(extract: &Extract, range: &Range<usize>) -> bool {
    extract.source[..range.start].ends_with('\\')
        && extract.source[range.clone()].starts_with(|mark: char| mark.is_ascii_punctuation())
        && extract.stretches.last().is_none_or(|last| last.source.end < range.start)
}
