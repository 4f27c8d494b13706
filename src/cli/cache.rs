//! `lemmaton cache`

use clap::Args;

use super::failure::{Failure, Outcome};
use super::streams::print;
use crate::support::cache::Cache;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton cache --clear")]
pub struct Arguments {
    /// Remove every entry
    #[arg(long)]
    clear: bool,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let folder = Cache::default_folder().ok_or_else(|| Failure::Message("this user has no cache folder".into()))?;
        let bytes = Cache::new(folder.clone()).shrink_to(if self.clear { 0 } else { u64::MAX });
        print(format!("{}\t{:.1} MB\n", folder.display(), bytes as f64 / 1e6))
    }
}
