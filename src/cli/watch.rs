//! `--watch`

use std::sync::Arc;

use super::failure::{Failure, Outcome};
use super::streams::{report, tell};
use crate::open::project::Project;
use crate::support::overlay::Overlay;
use crate::support::watch::until_changed;

/// Runs `work` again whenever a file is saved that it has asked its host for. Only a wrong call or a closed pipe ends it.
pub fn forever(work: impl Fn(Arc<Overlay>) -> Outcome) -> Outcome {
    // Its patterns may come to match other files.
    let project = || Project::file_for("".as_ref()).map(|file| Project::read(&file));
    loop {
        let before = project();
        let host = Arc::new(Overlay::default());
        match work(host.clone()) {
            Err(failure @ (Failure::Usage(_) | Failure::ClosedPipe)) => return Err(failure),
            Err(failure) => _ = report(failure),
            Ok(()) => {}
        }
        tell(format_args!("note: waiting for a file to be saved; Ctrl-C ends this\n"));
        until_changed(&host.stamps(), || project() != before);
    }
}
