//! The bytes of a stream, with its superblanks and escapes.

use std::io::{self, BufRead};

/// These have a meaning in a stream, unless a backslash comes before them.
pub fn is_reserved(letter: char) -> bool {
    matches!(letter, '^' | '$' | '/' | '\\' | '[' | ']' | '{' | '}' | '<' | '>' | '@')
}

pub fn push_escaped(letter: char, text: &mut String) {
    text.extend(is_reserved(letter).then_some('\\'));
    text.push(letter);
}

pub enum StreamError {
    Read(io::Error),
    Write(io::Error),
    /// With the line.
    Malformed(usize, &'static str),
}

pub struct Input<R> {
    reader: R,
    line: usize,
}

impl<R: BufRead> Input<R> {
    pub fn new(reader: R) -> Self {
        Input { reader, line: 1 }
    }

    pub fn malformed(&self, cause: &'static str) -> StreamError {
        StreamError::Malformed(self.line, cause)
    }

    #[inline]
    fn byte(&mut self) -> Result<Option<u8>, StreamError> {
        let byte = self.reader.fill_buf().map_err(StreamError::Read)?.first().copied();
        self.reader.consume(usize::from(byte.is_some()));
        self.line += usize::from(byte == Some(b'\n'));
        Ok(byte)
    }

    #[inline]
    pub fn next(&mut self) -> Result<Option<char>, StreamError> {
        let Some(first) = self.byte()? else { return Ok(None) };
        if first.is_ascii() {
            return Ok(Some(first.into()));
        }
        let mut bytes = [first; 4];
        let length = (first.leading_ones() as usize).min(bytes.len());
        for byte in &mut bytes[1..length] {
            *byte = self.byte()?.unwrap_or(0);
        }
        Ok(str::from_utf8(&bytes[..length]).map_err(|_| self.malformed("this is not UTF-8"))?.chars().next())
    }

    /// The character after a backslash.
    pub fn escaped(&mut self) -> Result<char, StreamError> {
        self.next()?.ok_or_else(|| self.malformed("nothing follows this backslash"))
    }

    /// Adds all up to `closer` and with it, escapes included.
    pub fn copy_through(&mut self, closer: char, text: &mut String) -> Result<(), StreamError> {
        let unclosed = self.malformed(if closer == '$' { "this `^` has no `$`" } else { "this `[` has no `]`" });
        while let Some(letter) = self.next()? {
            text.push(letter);
            if letter == closer {
                return Ok(());
            } else if letter == '\\' {
                text.push(self.escaped()?);
            }
        }
        Err(unclosed)
    }

    /// After its `[`, adds a `[superblank]` or a `[[wordbound blank]]`.
    pub fn copy_blank(&mut self, text: &mut String) -> Result<(), StreamError> {
        let start = text.len();
        text.push('[');
        self.copy_through(']', text)?;
        if text[start..].starts_with("[[") { self.copy_through(']', text) } else { Ok(()) }
    }
}
