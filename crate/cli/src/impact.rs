//! `ratebook impact`: a book of policies under two schedules.

use crate::files;
use crate::output::Output;
use crate::reading::Reading;
use clap::Args;
use ratebook_core::date::Date;
use ratebook_core::money::Exact;
use ratebook_core::notice::{Notice, Result};
use ratebook_core::report::impact;
use ratebook_core::schedule::Schedule;
use ratebook_core::schedule::impact::Repricing;
use ratebook_core::table::Table;
use std::path::PathBuf;

#[derive(Args)]
pub struct Impact {
    /// A row for each policy: its class, and optionally term, tax status and a column for each question
    book: PathBuf,
    /// The schedule before
    #[arg(long, value_name = "SCHEDULE")]
    from: PathBuf,
    /// The schedule after
    #[arg(long, value_name = "SCHEDULE")]
    to: PathBuf,
    /// The day that cover starts under the first [default: the start of its latest period]
    #[arg(long, value_name = "DATE", value_parser = date)]
    from_date: Option<Date>,
    /// The same, under the second
    #[arg(long, value_name = "DATE", value_parser = date)]
    to_date: Option<Date>,
    /// The column to sum by [default: the class]
    #[arg(long, value_name = "COLUMN")]
    by: Option<String>,
    /// Show the cost of capping any one policy's rise, such as 10% or 0.1
    #[arg(long, value_name = "SHARE", value_parser = share)]
    cap: Option<Exact>,
    #[command(flatten)]
    reading: Reading,
}

pub fn date(text: &str) -> Result<Date, String> {
    text.to_owned().try_into()
}

pub fn share(text: &str) -> Result<Exact, String> {
    let share = text.parse().ok().filter(|&share| text.contains('%') || share < Exact::ONE);
    share.ok_or_else(|| "write it as 10% or 0.1".to_owned())
}

impl Impact {
    pub fn run(self, notices: &mut Vec<Notice>) -> Result<Output> {
        let Self { book, from, to, from_date, to_date, by, cap, reading } = self;
        let [from, to]: [Schedule; 2] = [files::document(&from)?, files::document(&to)?];
        let book = Table::read(&files::source(&book, "table", &reading, notices)?, notices)?;
        let report = impact([&from, &to], &book, &Repricing { from_date, to_date, by, cap }, notices)?;
        let mut output = Output { figures: serde_json::json!(report.figures), ..Output::default() };
        output.append(report.exhibits);
        Ok(output)
    }
}
