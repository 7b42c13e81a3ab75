use crate::reading::Reading;
use ratebook_core::notice::{Notice, Result};
use ratebook_core::study::Study;

#[derive(clap::Args)]
pub struct ListingArguments {}

impl ListingArguments {
    pub fn are_given(&self) -> bool {
        false
    }

    /// `claims` is the `--claims` flag. Take it where it names a listing.
    pub fn apply(self, _study: &mut Study, _claims: &mut Option<std::path::PathBuf>, _reading: &Reading, _notices: &mut Vec<Notice>) -> Result<()> {
        Ok(())
    }
}

pub fn with_reconciliation(output: crate::output::Output, _: &ratebook_core::study::Session, _: &Study) -> Result<crate::output::Output> {
    Ok(output)
}
