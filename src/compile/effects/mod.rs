//! What scripts print, test and save.
//!
//! A script is read without computing anything, so these commands wait in a `queue` until the plan runs. `describe`
//! then makes the texts of `print` and `apply`, in some tool's `style`, and `properties` answers `test`.

mod describe;
mod properties;
mod queue;
mod style;

pub use queue::{Action, Effect, Effects};
pub use style::Style;
