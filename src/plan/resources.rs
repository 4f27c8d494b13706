//! What a plan runs with, and who is told about it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::diagnostic::Span;
use crate::support::cache::Cache;
use crate::support::host::Host;

/// Is told how many steps are done, and of how many.
pub type Progress = Arc<dyn Fn(usize, usize) + Send + Sync>;

pub struct Resources {
    pub host: Arc<dyn Host>,
    pub cache: Option<Cache>,
    pub progress: Option<Progress>,
    /// Once this is set, no further step begins.
    pub cancellation: Arc<AtomicBool>,
}

/// How long a step took, and the size of its result.
pub struct Timing {
    pub span: Span,
    pub name: Option<String>,
    pub time: Duration,
    pub states: usize,
    pub arcs: usize,
}
