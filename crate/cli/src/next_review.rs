//! `ratebook next` and `ratebook briefing`.

use crate::files;
use crate::output::Output;
use crate::study::StudyArguments;
use clap::Args;
use ratebook_core::document::Document;
use ratebook_core::exhibit::Exhibit;
use ratebook_core::notice::{Notice, Result};
use ratebook_core::study::Session;
use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub struct Next {
    #[command(flatten)]
    source: StudyArguments,
    /// Freeze the study's advice and forecasts, and start a review of this name. Without it, the study is taken to be
    /// the next review already
    #[arg(long, value_name = "NAME")]
    start: Option<String>,
    /// The new triangle
    #[arg(long, value_name = "FILE")]
    triangle: Option<PathBuf>,
    /// The new triangle by severity
    #[arg(long, value_name = "FILE")]
    by_severity: Option<PathBuf>,
    /// The new exposure
    #[arg(long, value_name = "FILE")]
    exposure: Option<PathBuf>,
    /// The new single claims
    #[arg(long, value_name = "FILE")]
    claims: Option<PathBuf>,
    /// The new index, for the single claims and for any triangles that had one
    #[arg(long, value_name = "FILE")]
    index: Option<PathBuf>,
    /// The new valuation period
    #[arg(long, value_name = "PERIOD")]
    valuation: Option<String>,
    /// Leave the largest settlement out of the costs
    #[arg(long)]
    without_largest: bool,
    /// Save the study
    #[arg(long, value_name = "FILE")]
    to: Option<PathBuf>,
}

impl Next {
    pub fn run(self, session: &Session, notices: &mut Vec<Notice>) -> Result<Output> {
        let mut study = self.source.load("")?;
        if let Some(name) = &self.start {
            study = session.start_next_review(&study, name, notices)?;
        }
        let (development, claims) = (&mut study.development, &mut study.claims);
        let triangles_index = self.index.clone().filter(|_| !development.index.is_empty());
        let tables = [
            (self.triangle, &mut development.triangle),
            (self.by_severity, &mut development.by_severity),
            (self.exposure, &mut development.exposure),
            (triangles_index, &mut development.index),
            (self.claims, &mut claims.table),
            (self.index, &mut claims.index),
        ];
        files::replace(tables, notices)?;
        if self.valuation.is_some() {
            (development.valuation, claims.valuation) = (self.valuation.clone(), self.valuation);
        }
        if self.without_largest {
            study.review.comparing.get_or_insert_default().without_largest = true;
        }
        let report = session.what_changed(&study, notices)?;
        let file = self.to.map(|path| (path, study.to_json().into_bytes()));
        let mut output = Output { figures: json!(report.figures), file, ..Output::default() };
        output.append(report.exhibits);
        Ok(output)
    }
}

/// Each section's words are a table of their own, before its figures.
pub fn briefing(source: &StudyArguments, session: &Session, notices: &mut Vec<Notice>) -> Result<Output> {
    let report = session.briefing(&source.load("")?, notices)?;
    let mut output = Output { figures: json!(report.figures), ..Output::default() };
    output.figures["tables"] = json!(report.exhibits);
    for section in &report.figures.sections {
        let lines = section.summary.iter().map(String::as_str).chain(section.comment.lines());
        let id = format!("{}-in-brief", section.id);
        output.exhibits.push(Exhibit::new(&id, &section.title, ["In brief"], lines.map(|line| vec![line.into()])));
        output.exhibits.extend(report.exhibits.iter().filter(|own| section.tables.contains(&own.id)).cloned());
    }
    Ok(output)
}
