//! The files of a compilation, and places in them.

use std::sync::{Arc, OnceLock};

/// A file's number in its `Sources`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

/// A range of bytes in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.start), ..self }
    }

    /// The place just after this one.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }
}

/// A file's text, which can tell where any slice of it stands.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub file: FileId,
    pub text: &'a str,
    /// How deep its brackets and operators may nest.
    pub max_depth: usize,
}

impl Source<'_> {
    pub fn span(&self, slice: &str) -> Span {
        let start = slice.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr()).min(self.text.len());
        Span { file: self.file, start: start as u32, end: (start + slice.len()).min(self.text.len()) as u32 }
    }

    /// The first character of `rest`.
    pub fn at(&self, rest: &str) -> Span {
        self.span(&rest[..rest.chars().next().map_or(0, char::len_utf8)])
    }

    /// What was read between two remainders of the text.
    pub fn between(&self, before: &str, after: &str) -> Span {
        Span { end: self.span(after).start, ..self.span(before) }
    }
}

#[derive(Clone)]
struct File {
    name: String,
    text: Arc<String>,
    line_starts: OnceLock<Vec<u32>>,
}

#[derive(Clone, Default)]
pub struct Sources {
    files: Vec<File>,
}

/// Where a span begins, as a person would look for it.
pub struct Place<'a> {
    pub file: &'a str,
    pub line: usize,
    pub column: usize,
    pub line_text: &'a str,
    /// The bytes of `line_text` that the span covers.
    pub range: std::ops::Range<usize>,
}

impl Sources {
    pub fn add(&mut self, name: String, text: Arc<String>) -> FileId {
        self.files.push(File { name, text, line_starts: OnceLock::new() });
        FileId(self.files.len() as u32 - 1)
    }

    pub fn name(&self, file: FileId) -> &str {
        &self.files[file.0 as usize].name
    }

    pub fn text(&self, span: Span) -> &str {
        let text = &self.files[span.file.0 as usize].text;
        text.get(span.start as usize..span.end as usize).unwrap_or_default()
    }

    /// From the last `;` before a span to the end of its line.
    pub fn statement_around(&self, span: Span) -> &str {
        let text = &self.files[span.file.0 as usize].text;
        let at = span.start as usize;
        let start = text[..at].rfind(';').map_or(0, |semicolon| semicolon + 1);
        let end = text[at..].find('\n').map_or(text.len(), |length| at + length);
        &text[start..end]
    }

    pub fn place(&self, span: Span) -> Place<'_> {
        let file = &self.files[span.file.0 as usize];
        let line_starts = file.line_starts.get_or_init(|| {
            let after_line_ends = memchr::memchr_iter(b'\n', file.text.as_bytes()).map(|at| at as u32 + 1);
            [0].into_iter().chain(after_line_ends).collect()
        });
        let line = line_starts.partition_point(|&start| start <= span.start);
        let line_start = line_starts[line - 1];
        let line_text = file.text[line_start as usize..].split('\n').next().unwrap_or_default();
        let start = (span.start - line_start) as usize;
        let end = line_text.len().min((span.end - line_start) as usize);
        let column = line_text[..start].chars().count() + 1;
        Place { file: &file.name, line, column, line_text, range: start..end }
    }

    /// The beginning of what a span covers.
    pub fn excerpt(&self, span: Span) -> String {
        let place = self.place(span);
        place.line_text[place.range].split_whitespace().collect::<Vec<_>>().join(" ").chars().take(60).collect()
    }

    /// `FILE:LINE`
    pub fn locate(&self, span: Span) -> String {
        let place = self.place(span);
        format!("{}:{}", place.file, place.line)
    }
}
