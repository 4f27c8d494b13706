//! Lets Ctrl-C end a long call.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use lemmaton::Error;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::raised;

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

/// Python hears signals only on its main thread, so the work goes to another. After an interrupt, that is told to stop
/// by the flag that it is given, and is not waited for.
pub fn interruptible<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(Arc<AtomicBool>) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let is_cancelled = Arc::new(AtomicBool::new(false));
    let flag = is_cancelled.clone();
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || drop(sender.send(work(flag))))?;
    let receiver = Mutex::new(receiver);
    loop {
        match py.detach(|| receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(BETWEEN_LOOKS)) {
            Ok(result) => return result.map_err(raised),
            Err(RecvTimeoutError::Disconnected) => return Err(PyRuntimeError::new_err("the compiler has crashed")),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| is_cancelled.store(true, Ordering::Relaxed))?
            }
        }
    }
}
