//! The elements and the text of an XML file, with their spans. No entity is expanded but XML's own five.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::{BytesRef, BytesStart, Event};

use crate::diagnostic::{Report, Reported, Source, Span};

pub struct Xml<'a> {
    source: Source<'a>,
    reader: Reader<&'a [u8]>,
    /// The bytes of byte-order marks, which the reader would pass over without counting them.
    skipped: u32,
}

pub struct Element<'a> {
    start: BytesStart<'a>,
    /// Of its opening tag.
    pub span: Span,
    /// Whether its closing tag has been read, or it has none.
    is_closed: bool,
}

pub enum Child<'a> {
    Element(Element<'a>),
    Text(Cow<'a, str>, Span),
}

/// What the first line says, as in `<?xml version="1.0" encoding="ISO-8859-1"?>`.
pub fn declared_encoding(text: &str) -> Option<String> {
    match Reader::from_str(text).read_event().ok()? {
        Event::Decl(declaration) => Some(declaration.encoding()?.ok()?.into_owned()),
        _ => None,
    }
}

impl Element<'_> {
    pub fn name(&self) -> &str {
        self.start.name().0
    }

    pub fn attributes(&self) -> impl Iterator<Item = Reported<(&str, Cow<'_, str>)>> {
        let broken = |cause: String| Report::error(self.span, format!("an attribute here is broken: {cause}"));
        self.start.attributes().map(move |attribute| {
            let attribute = attribute.map_err(|cause| broken(cause.to_string()))?;
            let value = match attribute.value {
                plain if !plain.contains('&') => plain,
                escaped => unescape(&escaped).map_err(|cause| broken(cause.to_string()))?.into_owned().into(),
            };
            Ok((attribute.key.0, value))
        })
    }

    pub fn required(&self, wanted: &str) -> Reported<Cow<'_, str>> {
        for attribute in self.attributes() {
            let (name, value) = attribute?;
            if name == wanted {
                return Ok(value);
            }
        }
        Err(Report::error(self.span, format!("`<{}>` needs the attribute `{wanted}`", self.name())))
    }

    pub fn misplaced(&self, parent: &Element) -> Box<Report> {
        Report::error(self.span, format!("`<{}>` cannot stand in `<{}>`", self.name(), parent.name()))
    }
}

impl<'a> Xml<'a> {
    /// Reads up to the outermost element, which must have this name.
    pub fn open(source: Source<'a>, name: &str) -> Reported<(Xml<'a>, Element<'a>)> {
        let body = source.text.trim_start_matches('\u{FEFF}');
        let mut xml = Xml { source, reader: Reader::from_str(body), skipped: (source.text.len() - body.len()) as u32 };
        let mut document = Element { start: BytesStart::new(""), span: xml.span_from(0), is_closed: false };
        match xml.element_in(&mut document)? {
            Some(root) if root.name() == name => Ok((xml, root)),
            other => Err(Report::error(other.map_or(document.span, |root| root.span), format!("expected `<{name}>`"))),
        }
    }

    /// The span from `start` to where the reader is.
    pub fn span_from(&self, start: u32) -> Span {
        Span { file: self.source.file, start, end: self.position() }
    }

    fn position(&self) -> u32 {
        self.skipped + self.reader.buffer_position() as u32
    }

    /// The next child of `parent`, whose earlier children must have been read to their ends.
    pub fn child_of(&mut self, parent: &mut Element) -> Reported<Option<Child<'a>>> {
        while !parent.is_closed {
            let start = self.position();
            let event = self.reader.read_event().map_err(|cause| self.broken(&cause))?;
            let span = self.span_from(start);
            let child = match event {
                Event::Start(start) => Child::Element(Element { start, span, is_closed: false }),
                Event::Empty(start) => Child::Element(Element { start, span, is_closed: true }),
                Event::Text(text) => Child::Text(text.into_inner(), span),
                Event::CData(text) => Child::Text(text.into_inner(), span),
                Event::GeneralRef(reference) => Child::Text(resolved(&reference, span)?, span),
                Event::Eof if !parent.name().is_empty() => {
                    return Err(Report::error(parent.span, format!("the file ends within this `<{}>`", parent.name())));
                }
                Event::End(_) | Event::Eof => {
                    parent.is_closed = true;
                    continue;
                }
                _ => continue,
            };
            return Ok(Some(child));
        }
        Ok(None)
    }

    /// As `child_of`, where only blanks may stand between the elements.
    pub fn element_in(&mut self, parent: &mut Element) -> Reported<Option<Element<'a>>> {
        loop {
            match self.child_of(parent)? {
                Some(Child::Text(text, _)) if text.trim_ascii().is_empty() => {}
                Some(Child::Text(text, span)) => {
                    let blanks = text.len() - text.trim_ascii_start().len();
                    let span = Span { start: span.end.min(span.start + blanks as u32), ..span };
                    return Err(Report::error(span, "expected an element, found text"));
                }
                Some(Child::Element(element)) => return Ok(Some(element)),
                None => return Ok(None),
            }
        }
    }

    pub fn text_in(&mut self, parent: &mut Element) -> Reported<String> {
        let mut all = String::new();
        while let Some(child) = self.child_of(parent)? {
            match child {
                Child::Text(text, _) => all += &text,
                Child::Element(element) => return Err(element.misplaced(parent)),
            }
        }
        Ok(all)
    }

    /// Reads to the end of an element that holds nothing.
    pub fn close(&mut self, element: &mut Element) -> Reported<()> {
        self.element_in(element)?.map_or(Ok(()), |child| Err(child.misplaced(element)))
    }

    /// Reads to the end of an element, whatever it holds.
    pub fn skip(&mut self, element: &mut Element) -> Reported<()> {
        if !std::mem::replace(&mut element.is_closed, true) {
            self.reader.read_to_end(element.start.name()).map_err(|cause| self.broken(&cause))?;
        }
        Ok(())
    }

    fn broken(&self, cause: &quick_xml::Error) -> Box<Report> {
        let text = &self.source.text[self.skipped as usize..];
        let rest = text.get(self.reader.error_position() as usize..).unwrap_or(&text[text.len()..]);
        Report::error(self.source.at(rest), format!("the XML is broken here: {cause}"))
    }
}

fn resolved(reference: &BytesRef, span: Span) -> Reported<Cow<'static, str>> {
    let numbered = reference.resolve_char_ref().ok().flatten().map(|letter| letter.to_string().into());
    numbered.or_else(|| resolve_xml_entity(reference).map(Cow::from)).ok_or_else(|| {
        let report = Report::error(span, format!("`&{};` is not one of XML's own entities", &**reference));
        report.help("write the text itself, since no other entity is expanded")
    })
}
