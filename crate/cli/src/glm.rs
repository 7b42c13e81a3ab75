//! `ratebook glm`: a model of any table, its suggested terms, and its predictions.

use crate::files;
use crate::output::Output;
use crate::reading::Reading;
use clap::Args;
use ratebook_core::notice::{Notice, Result, about};
use ratebook_core::report::{predictions, regression, suggestions};
use ratebook_core::stats::{Regression, TableModel, suggest_formula};
use ratebook_core::table::Table;
use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub struct Glm {
    table: PathBuf,
    /// Such as 'claims ~ class + smooth(age) + shrink(postcode)' or 'cost / claims ~ class'
    #[arg(long)]
    formula: String,
    /// The variance power, from 1 to 3: 1 for counts, 2 for gamma
    #[arg(long, default_value_t = 1.0, allow_negative_numbers = true)]
    power: f64,
    /// The column that the mean is proportional to
    #[arg(long, value_name = "COLUMN")]
    exposure: Option<String>,
    /// The column of prior weights
    #[arg(long, value_name = "COLUMN")]
    weights: Option<String>,
    /// Choose shrinkage, smoothing, bands and tables among the formula's columns, and use them
    #[arg(long)]
    suggest: bool,
    /// A table with the model's columns. Gives each row's mean, times its exposure
    #[arg(long, value_name = "FILE")]
    predict: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl Glm {
    pub fn run(self, notices: &mut Vec<Notice>) -> Result<Output> {
        let Self { table, formula, power, exposure, weights, suggest, predict, reading } = self;
        let table = Table::read(&files::source(&table, "table", &reading, notices)?, notices)?;
        let mut model = Regression { formula, power, exposure, weights };
        // The fit reads the table again, and says the same of it.
        let suggested = suggest.then(|| suggest_formula(&table, &model, &|_| {}, &mut Vec::new())).transpose()?;
        model.formula = suggested.as_ref().map_or(model.formula, |suggested| suggested.formula.clone());

        let model = TableModel::new(&table, &model, notices)?;
        let mut output = Output::from(regression(&model.fit));
        if !model.fit.penalised_terms().is_empty() {
            output.figures["penalised"] = json!(model.fit.penalised_terms());
        }
        if let Some(suggested) = suggested {
            (output.figures["formula"], output.figures["steps"]) = (json!(suggested.formula), json!(suggested.steps));
            output.exhibits.push(suggestions(&suggested));
        }
        if let Some(path) = predict {
            let means = about("The rows to predict", "predict", notices, |notices| {
                model.predict(&Table::read(&files::source(&path, "predict", &reading, notices)?, notices)?, notices)
            })?;
            output.figures["predictions"] = json!(means);
            output.exhibits.insert(0, predictions(&means));
        }
        Ok(output)
    }
}
