//! Lemmaton as WebAssembly.
//!
//! JavaScript writes a request into the buffer that `reserve` gives, calls `answer`, and reads the buffer again. A
//! request is JSON, followed by the bytes of a model if it opens one. `lib/shared/protocol.ts` has its types.
//! `opened` answers what is asked of a model, and `workshop` what is asked of a grammar.

// An export must keep its name, which the compiler counts as unsafe.
#![allow(unsafe_code)]

mod opened;
#[cfg(feature = "playground")]
mod workshop;

use std::cell::RefCell;

use lemmaton::Model;
use serde::Deserialize;
use serde_json::json;

use opened::{Opened, Question};

/// JSON or packed answers, or the message of an error.
type Reply = Result<Vec<u8>, Box<dyn std::error::Error>>;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Request {
    Open {},
    Model(Question),
    #[cfg(feature = "playground")]
    Grammar(workshop::Question),
}

#[derive(Default)]
struct State {
    buffer: Vec<u8>,
    opened: Option<Opened>,
    #[cfg(feature = "playground")]
    workshop: workshop::Workshop,
}

thread_local! {
    static STATE: RefCell<State> = RefCell::default();
}

impl State {
    fn reply_to(&mut self, request: &[u8], payload: Vec<u8>) -> Reply {
        match serde_json::from_slice(request)? {
            Request::Open {} => {
                let model = Model::from_bytes(payload)?;
                model.verify()?;
                self.opened = Some(Opened::of(model)?);
                reply(&())
            }
            Request::Model(question) => self.opened.as_mut().ok_or("no model is open")?.answer(question),
            #[cfg(feature = "playground")]
            Request::Grammar(question) => self.workshop.answer(question, &mut self.opened),
        }
    }
}

fn reply(value: &impl serde::Serialize) -> Reply {
    Ok(serde_json::to_vec(value)?)
}

/// Makes the buffer this long, and gives its address.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    STATE.with_borrow_mut(|state| {
        state.buffer.resize(length, 0);
        state.buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer with its reply, and gives the length of that. An error is `{"error": message}`.
#[unsafe(no_mangle)]
pub extern "C" fn answer(json_length: usize) -> usize {
    STATE.with_borrow_mut(|state| {
        let mut request = std::mem::take(&mut state.buffer);
        let payload = request.split_off(json_length.min(request.len()));
        let reply = state.reply_to(&request, payload);
        state.buffer = reply.unwrap_or_else(|error| json!({ "error": error.to_string() }).to_string().into_bytes());
        state.buffer.len()
    })
}
