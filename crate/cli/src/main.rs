//! The `ratebook` command.

mod arguments;
mod claims;
mod commands;
mod develop;
mod files;
mod glm;
mod impact;
mod listings;
mod next_review;
mod output;
mod reading;
mod study;

use arguments::Arguments;
use clap::Parser;
use ratebook_core::notice::Outcome;
use std::process::ExitCode;

fn main() -> ExitCode {
    let mut words: Vec<_> = std::env::args_os().collect();
    // `ratebook --study FILE` is short for `ratebook fit --study FILE`.
    if words.len() == 3 && (words[1] == "--study" || words[1] == "--example") {
        words.insert(1, "fit".into());
    }
    let Arguments { command, format, table, today } = Arguments::parse_from(words);
    let outcome = Outcome::of(|notices| {
        let output = commands::run(command, today.unwrap_or_else(files::today), notices)?.only(table.as_deref())?;
        if let Some((path, contents)) = &output.file {
            files::write(path, contents, notices)?;
        }
        Ok(output)
    });
    output::print(outcome, format)
}
