//! Standard input in the bursts in which it is written, so that a program at the other end can be answered.

use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// A writer that is silent for so long may be waiting for an answer.
const PAUSE: Duration = Duration::from_millis(50);

pub struct Bursts(Receiver<io::Result<Vec<u8>>>);

impl Bursts {
    pub fn of_standard_input() -> io::Result<Bursts> {
        let (sender, receiver) = mpsc::channel();
        let forward = move || {
            let mut buffer = vec![0; 1 << 16];
            loop {
                let read = io::stdin().read(&mut buffer).map(|length| buffer[..length].to_vec());
                let is_last = read.as_ref().map_or(true, Vec::is_empty);
                if sender.send(read).is_err() || is_last {
                    return;
                }
            }
        };
        std::thread::Builder::new().spawn(forward)?;
        Ok(Bursts(receiver))
    }

    /// Waits for the next burst, and adds it to `bytes`. Returns whether more may follow.
    pub fn read_into(&self, bytes: &mut Vec<u8>) -> io::Result<bool> {
        let mut next = self.0.recv().map_err(RecvTimeoutError::from);
        loop {
            match next {
                Ok(read) => bytes.extend(read?),
                Err(silence) => return Ok(silence == RecvTimeoutError::Timeout),
            }
            next = self.0.recv_timeout(PAUSE);
        }
    }
}
