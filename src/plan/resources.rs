//! What a plan runs with, and who is told about it.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use crate::diagnostic::Span;
use crate::support::cache::Cache;
use crate::support::host::Host;

/// Is told how many steps are done, and of how many.
pub type Progress = Arc<dyn Fn(usize, usize) + Send + Sync>;

pub struct Resources {
    pub timings: Timings,
    pub host: Arc<dyn Host>,
    pub cache: Option<Cache>,
    pub progress: Option<Progress>,
    /// Once this is set, no further step begins.
    pub cancellation: Arc<AtomicBool>,
}

/// How long a step took, and the size of its result.
#[derive(Clone)]
pub struct Timing {
    pub span: Span,
    pub name: Option<String>,
    pub time: Duration,
    pub states: usize,
    pub arcs: usize,
}

/// Those of the steps so far that took a noticeable time. Another thread may read them while more are added.
#[derive(Clone, Default)]
pub struct Timings(Arc<Mutex<Vec<Timing>>>);

impl Timings {
    pub fn add(&self, timing: Timing) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(timing);
    }

    pub fn so_far(&self) -> Vec<Timing> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
