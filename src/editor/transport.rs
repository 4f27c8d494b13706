//! The protocol's frames. A message that cannot be read is answered with an error, and the next one is read as usual.

use std::io::{self, BufRead, Read, Write};
use std::sync::{Arc, Mutex, PoisonError};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

const LENGTH: &str = "content-length:";

/// Any thread may send. A closed output shows as the end of the input, so errors are dropped.
#[derive(Clone)]
pub struct Outbox(Arc<Mutex<dyn Write + Send>>);

impl Outbox {
    pub fn new(output: impl Write + Send + 'static) -> Outbox {
        Outbox(Arc::new(Mutex::new(output)))
    }

    pub fn send(&self, message: impl Into<Message>) {
        self.send_json(json!(message.into()));
    }

    fn send_json(&self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        let mut output = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let _ = output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
        let _ = output.flush();
    }
}

/// `None` at the end of the input.
pub fn next_message(input: &mut impl BufRead, outbox: &Outbox) -> io::Result<Option<Message>> {
    while let Some(body) = next_body(input)? {
        let parsed = serde_json::from_str::<Value>(&without_lone_surrogates(&String::from_utf8_lossy(&body)));
        let (id, code, cause) = match parsed {
            Err(cause) => (Value::Null, ErrorCode::ParseError, cause),
            Ok(value) => {
                let id = value.get("id").cloned().unwrap_or_default();
                match serde_json::from_value(value) {
                    Ok(message) => return Ok(Some(message)),
                    Err(cause) => (id, ErrorCode::InvalidRequest, cause),
                }
            }
        };
        outbox.send_json(json!({"id": id, "error": {"code": code as i32, "message": cause.to_string()}}));
    }
    Ok(None)
}

/// Whatever stands before a length is passed over, such as the rest of a body that was longer than it said.
fn next_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once(LENGTH) {
            length = number.trim().parse::<u64>().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body)?;
            return Ok(Some(body).filter(|body| body.len() as u64 == length));
        }
    }
}

/// JavaScript sends half of a broken emoji as `\ud83d`. U+FFFD is as long in UTF-16, so later positions still hold.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let (length, is_whole) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (12, true),
            (Some(0xD800..=0xDFFF), _) => (6, false),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, true),
        };
        mended += if is_whole { &rest[..length] } else { "\\ufffd" };
        rest = &rest[length..];
    }
    mended + rest
}
