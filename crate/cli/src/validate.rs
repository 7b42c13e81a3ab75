//! `ratebook validate`: two models, scored on cells that their fits never saw.

use crate::arguments::ExperienceArguments;
use crate::files;
use crate::output::Output;
use crate::reading::named;
use clap::Args;
use ratebook_core::money::Exact;
use ratebook_core::notice::{Notice, Result};
use ratebook_core::relativity::Measure;
use ratebook_core::relativity::validation::{HoldOut, OtherStudy, Rival, ValidationPlan};
use ratebook_core::study::{Session, Study};
use std::path::PathBuf;

#[derive(Args)]
pub struct Validate {
    #[command(flatten)]
    experience: ExperienceArguments,
    /// The fit to score: frequency or size
    #[arg(long, value_parser = named::<Measure>, default_value = "frequency")]
    measure: Measure,
    /// Hold out this share of the cells, such as 25% or 0.25 [default: 20%]
    #[arg(long, value_name = "SHARE", group = "held", value_parser = crate::impact::share)]
    sample: Option<Exact>,
    /// Deal the cells into this many folds, and predict each from the others
    #[arg(long, value_name = "K", group = "held")]
    folds: Option<u32>,
    /// Predict each of this many last periods from those before it
    #[arg(long, value_name = "K", group = "held")]
    periods: Option<u32>,
    /// Draws the sample or the folds [default: 1]
    #[arg(long, conflicts_with = "periods")]
    seed: Option<u32>,
    /// Add to the model what is suggested from each training set alone
    #[arg(long)]
    suggest: bool,
    /// Set the model against these terms [default: the plain GLM]
    #[arg(long, value_name = "TERMS")]
    against_terms: Option<String>,
    /// Set it against another study's model, fitted to this data
    #[arg(long, value_name = "FILE", conflicts_with = "against_terms")]
    against_study: Option<PathBuf>,
    /// The column for actual against expected, whether or not the model uses it [default: the class]
    #[arg(long, value_name = "COLUMN")]
    by: Option<String>,
    /// Write every held-out cell with both predictions to this file, as CSV
    #[arg(long, value_name = "FILE")]
    predictions: Option<PathBuf>,
}

impl Validate {
    pub fn run(self, session: &Session, notices: &mut Vec<Notice>) -> Result<Output> {
        let (study, usual) = (self.experience.load(notices)?, ValidationPlan::default());
        let other = self.against_study.as_deref().map(files::document::<Study>).transpose()?;
        let other = other.map(|Study { name, model, adopted, adopted_factors, .. }| {
            Rival::Study(Box::new(OtherStudy { name, model, adopted, adopted_factors }))
        });
        let sample = self.sample.map(|share| HoldOut::Sample(share.to_f64()));
        let hold_out = sample.or(self.folds.map(HoldOut::Folds)).or(self.periods.map(HoldOut::Periods));
        let plan = ValidationPlan {
            measure: self.measure,
            hold_out: hold_out.unwrap_or(usual.hold_out),
            seed: self.seed.unwrap_or(usual.seed),
            suggest: self.suggest,
            against: other.or(self.against_terms.map(Rival::Terms)).unwrap_or(usual.against),
            by: self.by,
        };
        let report = session.validate(&study, &plan, &|_| {}, notices)?;
        let mut output = Output { figures: serde_json::json!(report.figures), ..Output::default() };
        output.append(report.exhibits);
        if let Some(path) = self.predictions {
            output.file = Some((path, session.held_out_cells(&study, &plan)?.delimited(b',', true).into_bytes()));
        }
        Ok(output)
    }
}
