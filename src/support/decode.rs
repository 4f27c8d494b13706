//! Turns the bytes of a file into text, the same way for every reader.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use super::foreign;
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Where a file stops being text in its encoding.
#[derive(Debug)]
pub struct Undecodable {
    /// All that comes before.
    pub before: String,
    pub cause: String,
    /// Whether naming its encoding could help.
    pub is_text: bool,
}

/// The encoding that the first bytes announce or betray, and the length of the byte-order mark.
fn sniff(start: &[u8], named: Option<crate::Encoding>) -> Option<(&'static Encoding, usize)> {
    if let Some(announced) = Encoding::for_bom(start) {
        return Some(announced);
    }
    // Spaces, line ends and Latin letters put a zero in one half of UTF-16's units, and never in the other.
    let units = || start.chunks_exact(2).take(512);
    let zeros = |half: usize| units().filter(|unit| unit[half] == 0).count();
    let is_common = |count: usize| count >= 2 && count * 3 > units().count();
    // Short words with a NUL after each have zeros too, but also two ASCII letters in a row.
    let has_ascii_words =
        units().any(|unit| unit.iter().all(u8::is_ascii_alphanumeric)) && str::from_utf8(start).is_ok();
    match (zeros(0), zeros(1)) {
        _ if has_ascii_words || named.is_some_and(|named| named.0 == UTF_8) => None,
        (0, high) if is_common(high) => Some((UTF_16LE, 0)),
        (high, 0) if is_common(high) => Some((UTF_16BE, 0)),
        _ => None,
    }
}

/// Text in another encoding is hardly ever valid UTF-8 too. These bytes may end within a character.
fn shows_utf8(bytes: &[u8]) -> bool {
    match simdutf8::compat::from_utf8(bytes) {
        Ok(text) => !text.is_ascii(),
        Err(error) => error.error_len().is_none() && !bytes[..error.valid_up_to()].is_ascii(),
    }
}

/// The text without its byte-order mark, and with `\n` for every kind of line end.
pub fn decode(mut bytes: Vec<u8>, named: Option<crate::Encoding>) -> Result<String, Undecodable> {
    if let Some(kind) = foreign::kind_of(&bytes[..bytes.len().min(4096)]) {
        return Err(Undecodable { before: String::new(), cause: format!("this is {kind}"), is_text: false });
    }
    let unmarked = named.map(|named| named.0).filter(|named| !named.is_ascii_compatible() || !shows_utf8(&bytes));
    let (encoding, mark) = sniff(&bytes, named).unwrap_or((unmarked.unwrap_or(UTF_8), 0));
    bytes.drain(..mark);
    let text = if encoding == UTF_8 {
        String::from_utf8(bytes).map_err(|error| {
            let (before, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let cause = format!("the byte 0x{:02X} is not UTF-8", rest[0]);
            Undecodable {
                before: with_plain_line_ends(String::from_utf8_lossy(before).into_owned()),
                cause,
                is_text: true,
            }
        })?
    } else {
        let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes);
        if is_damaged {
            let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default().to_owned();
            return Err(Undecodable {
                before: with_plain_line_ends(before),
                cause: format!("this is not {}", encoding.name()),
                is_text: true,
            });
        }
        text.into_owned()
    };
    Ok(with_plain_line_ends(text))
}

fn with_plain_line_ends(text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_some() { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// Where the bytes that are not UTF-8 are kept in a text. No script uses these characters.
const KEPT_BYTES: u32 = 0x10_FE00;

/// For a file that names its own encoding: a text from which `original_bytes` gives all bytes back.
pub fn keeping_bytes(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes).utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().filter_map(|&byte| char::from_u32(KEPT_BYTES + u32::from(byte))));
    }
    with_plain_line_ends(text)
}

/// The byte that a character of such a text stands for, if it is no real one.
pub fn kept_byte(letter: char) -> Option<u8> {
    u8::try_from(u32::from(letter).checked_sub(KEPT_BYTES)?).ok()
}

/// Where the first such character is.
pub fn first_kept_byte(text: &str) -> Option<usize> {
    let mut starts = memchr::memchr_iter(0xF4, text.as_bytes());
    starts.find(|&at| text[at..].starts_with(|letter| kept_byte(letter).is_some()))
}

pub fn original_bytes(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for letter in text.chars() {
        match kept_byte(letter) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    bytes
}

/// The message for a line of input that is not UTF-8.
pub fn not_utf8(line: &[u8]) -> String {
    let byte = line.utf8_chunks().find_map(|chunk| chunk.invalid().first().copied()).unwrap_or_default();
    format!("the byte 0x{byte:02X} is not UTF-8; name the encoding, as in `--encoding windows-1252`")
}

/// A stream as UTF-8, without its byte-order mark. Bytes that should be UTF-8 already are passed on unchecked.
pub fn decoding<'a>(
    mut input: impl BufRead + Send + 'a,
    named: Option<crate::Encoding>,
) -> io::Result<Box<dyn Read + Send + 'a>> {
    if let Some(kind) = foreign::kind_of(input.fill_buf()?) {
        return Err(io::Error::other(format!("it is {kind}")));
    }
    let (encoding, mark) = sniff(input.fill_buf()?, named).unwrap_or((named.map_or(UTF_8, |named| named.0), 0));
    input.consume(mark);
    if encoding == UTF_8 {
        return Ok(Box::new(input));
    }
    Ok(Box::new(Transcoder {
        input,
        decoder: encoding.new_decoder_without_bom_handling(),
        ready: VecDeque::new(),
        may_be_utf8: encoding.is_ascii_compatible(),
        has_ended: false,
    }))
}

struct Transcoder<R> {
    input: R,
    decoder: Decoder,
    ready: VecDeque<u8>,
    /// Until the first byte that is not ASCII.
    may_be_utf8: bool,
    has_ended: bool,
}

impl<R: BufRead> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.is_empty() && !self.has_ended {
            let bytes = self.input.fill_buf()?;
            self.has_ended = bytes.is_empty();
            if self.may_be_utf8 && !bytes.is_ascii() {
                self.may_be_utf8 = false;
                if shows_utf8(bytes) {
                    self.decoder = UTF_8.new_decoder_without_bom_handling();
                }
            }
            let mut text = String::with_capacity(3 * bytes.len() + 16);
            let (result, read) = self.decoder.decode_to_string_without_replacement(bytes, &mut text, self.has_ended);
            if matches!(result, DecoderResult::Malformed(..)) {
                return Err(io::Error::other(format!("it is not {} throughout", self.decoder.encoding().name())));
            }
            self.input.consume(read);
            self.ready = text.into_bytes().into();
        }
        self.ready.read(buffer)
    }
}
