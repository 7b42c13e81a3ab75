//! The flags that name a study, which most subcommands share.

use crate::files;
use clap::Args;
use ratebook_core::notice::{Code, Notice, Result};
use ratebook_core::study::Study;
use std::path::PathBuf;

#[derive(Args)]
#[group(multiple = false)]
pub struct StudyArguments {
    /// One of qld-2016, qld-2017, qld-2018, sa-2021, simulated-listings and simulated-review
    #[arg(long, value_name = "NAME")]
    pub example: Option<String>,
    /// A study saved from the workbench
    #[arg(long, value_name = "FILE")]
    pub study: Option<PathBuf>,
}

impl StudyArguments {
    /// `others` names the command's other ways to give its input.
    pub fn load(&self, others: &str) -> Result<Study> {
        match (&self.example, &self.study) {
            (Some(name), _) => ratebook_core::examples::example(name),
            (_, Some(path)) => files::document(path),
            _ => Err(Notice::error(
                Code::BadFlag,
                format!("Say what to work on: {others}--example NAME or --study FILE."),
            )),
        }
    }
}
