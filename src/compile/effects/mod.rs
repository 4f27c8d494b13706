//! What scripts print, test and save.
//!
//! A script is read without computing anything, so these commands wait in a `queue` until the plan runs. `describe`
//! then makes the texts of `print` and `apply`, and `properties` answers `test`.

mod describe;
mod properties;
mod queue;

pub use queue::{Action, Effect, Effects};
