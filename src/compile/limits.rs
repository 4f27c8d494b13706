//! What a compilation may use before it is refused.

use crate::automaton::Algebra;
use crate::diagnostic::{Report, Span};

/// Several times what a level takes in an unoptimised build.
const STACK_BYTES_A_LEVEL: usize = 64 << 10;
/// The address space that the program, its stacks and the allocator take before any work is done.
const RESERVED_BYTES: usize = 400 << 20;

#[derive(Clone, Copy)]
pub struct Limits {
    /// Of one automaton while it is built, or of one file.
    pub bytes: usize,
    /// Of brackets, operators and patterns.
    pub depth: usize,
    /// Of `source`, `import` and their kin.
    pub file_depth: usize,
    /// The files opened in all, the rules of one `where`, the rows of one lexd line.
    pub expansions: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            bytes: Limits::affordable(Algebra::default().max_bytes),
            depth: 1000,
            file_depth: 64,
            expansions: 100_000,
        }
    }
}

impl Limits {
    /// `bytes`, or less under `ulimit -v`. A growing table may ask for twice its size, and a failed allocation would end the
    /// process without a message.
    pub fn affordable(bytes: usize) -> usize {
        address_space().map_or(bytes, |space| bytes.min(space.saturating_sub(RESERVED_BYTES).max(space / 8) / 3))
    }

    pub fn stack_bytes(&self) -> usize {
        self.depth.max(100).saturating_add(self.file_depth).saturating_mul(STACK_BYTES_A_LEVEL)
    }

    pub(super) fn too_many(&self, what: &str, span: Span) -> Box<Report> {
        Report::error(span, format!("this needs more than the limit of {} {what}", self.expansions))
            .help("raise the limit with `--max-expansions`")
    }
}

/// What `ulimit -v` allows.
#[cfg(target_os = "linux")]
fn address_space() -> Option<usize> {
    rustix::process::getrlimit(rustix::process::Resource::As).current?.try_into().ok()
}

#[cfg(not(target_os = "linux"))]
fn address_space() -> Option<usize> {
    None
}
