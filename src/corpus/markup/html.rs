//! Finds the text of HTML, with the tokeniser that its standard defines.

use std::ops::Range;

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Tokenizer};

use super::extract::{Extract, Kind, Syntax};

/// They may stand within a word.
const INLINE: &str = "a abbr acronym b bdi bdo big cite data del dfn em font i ins label mark nobr q rb ruby s small \
    span strike strong time u wbr";
/// They part words, but not sentences. So do custom elements, whose names have a hyphen.
const GAPS: &str = "audio br code embed img input kbd math noscript object picture rp rt samp script source style sub \
    sup svg tt var video";
/// What they hold is no running text.
const SKIPPED: &str = "code iframe kbd listing math noembed noframes noscript plaintext pre rp rt samp script style \
    textarea tt var xmp";

pub fn is_among(names: &str, name: &[u8]) -> bool {
    names.split(' ').any(|own| own.as_bytes() == name)
}

enum Mark {
    Start {
        name: Vec<u8>,
        is_closed: bool,
    },
    End(Vec<u8>),
    /// A comment or a declaration.
    Other,
}

/// In Markdown, one reader gets the tags one by one.
#[derive(Default)]
pub struct HtmlReader {
    /// The element whose content is being skipped, and how many of its name are open.
    skipped: Option<(Vec<u8>, usize)>,
}

impl HtmlReader {
    pub fn is_skipping(&self) -> bool {
        self.skipped.is_some()
    }

    /// Adds the text that this part of the source has.
    pub fn read(&mut self, range: Range<usize>, extract: &mut Extract) {
        let source = extract.source;
        let mut done = range.start;
        for (mark, place) in marks(&source[range.clone()]) {
            self.add_text(done..(range.start + place.start).max(done), extract);
            done = done.max(range.start + place.end);
            self.add_mark(mark, range.start + place.start, extract);
        }
        // A tag that is never closed is no text either.
        let rest = &source[done..range.end];
        let opens_tag =
            |&at: &usize| rest[at + 1..].starts_with(|next: char| next.is_ascii_alphabetic() || next == '/');
        let length = rest.match_indices('<').map(|(at, _)| at).find(opens_tag).unwrap_or(rest.len());
        self.add_text(done..done + length, extract);
    }

    fn add_mark(&mut self, mark: Mark, at: usize, extract: &mut Extract) {
        let (Mark::Start { name, .. } | Mark::End(name)) = &mark else { return };
        match (&mark, &mut self.skipped) {
            (Mark::Start { is_closed: false, .. }, Some((skipped, depth))) if skipped == name => *depth += 1,
            (Mark::End(_), Some((skipped, 1))) if skipped == name => self.skipped = None,
            (Mark::End(_), Some((skipped, depth))) if skipped == name => *depth -= 1,
            // Their end tags may be left out.
            (Mark::End(_), Some((skipped, _))) if name == b"ruby" && is_among("rp rt", skipped) => self.skipped = None,
            // The tokeniser, like a browser, takes what follows `<script/>` for the script.
            (Mark::Start { is_closed: true, .. }, None) if html5gum::naive_next_state(name).is_none() => {}
            (Mark::Start { .. }, None) if is_among(SKIPPED, name) => self.skipped = Some((name.clone(), 1)),
            (_, Some(_)) => return,
            _ => {}
        }
        if is_among(GAPS, name) || name.contains(&b'-') {
            extract.add_gap(at);
        } else if !is_among(INLINE, name) {
            extract.end_block(at);
        }
    }

    fn add_text(&self, range: Range<usize>, extract: &mut Extract) {
        let Some(text) = extract.source.get(range.clone()).filter(|_| !self.is_skipping()) else { return };
        let mut done = range.start;
        for (at, _) in text.match_indices('&') {
            let after_name =
                text[at + 1..].trim_start_matches(|next: char| next.is_ascii_alphanumeric() || next == '#');
            let end = text.len() - after_name.strip_prefix(';').unwrap_or(after_name).len();
            let written = &text[at..end];
            let meaning = meaning_of_entity(written);
            if meaning.is_some() || written.ends_with(';') {
                extract.add_literal(done..range.start + at, Kind::Literal(Syntax::Element));
                done = range.start + end;
                extract.add_entity(range.start + at..done, meaning.as_deref(), Syntax::Element);
            }
        }
        extract.add_literal(done..range.end, Kind::Literal(Syntax::Element));
    }
}

/// All that is no text, with its place.
fn marks(source: &str) -> impl Iterator<Item = (Mark, Range<usize>)> {
    let mut open_tag = (Vec::new(), 0);
    let mut emitter = CallbackEmitter::new(move |event: CallbackEvent<'_>, span: Span<usize>| match event {
        CallbackEvent::OpenStartTag { name } => {
            open_tag = (name.to_vec(), span.start);
            None
        }
        CallbackEvent::CloseStartTag { self_closing } => {
            let (name, start) = std::mem::take(&mut open_tag);
            Some((Mark::Start { name, is_closed: self_closing }, start..span.end))
        }
        CallbackEvent::EndTag { name } => Some((Mark::End(name.to_vec()), span.start..span.end)),
        CallbackEvent::Comment { .. } | CallbackEvent::Doctype { .. } | CallbackEvent::ProcessingInstruction { .. } => {
            Some((Mark::Other, span.start..span.end))
        }
        _ => None,
    });
    emitter.naively_switch_states(true);
    let within = |place: Range<usize>| place.start.min(source.len())..place.end.min(source.len());
    Tokenizer::new_with_emitter(source, emitter).flatten().map(move |(mark, place)| (mark, within(place)))
}

/// Of `&eacute;` or `&#233;`; `None` if it is no entity of HTML.
pub fn meaning_of_entity(written: &str) -> Option<String> {
    let emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, _: Span<()>| match event {
        CallbackEvent::String { value } => String::from_utf8(value.to_vec()).ok(),
        _ => None,
    });
    Tokenizer::new_with_emitter(written, emitter).flatten().next().filter(|meaning| meaning != written)
}
