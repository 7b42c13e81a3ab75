//! The tables of any fitted GLM.

use super::Report;
use super::columns;
use crate::exhibit::{Entry, Exhibit, number, percent, probability, row, significant, whole};
use crate::stats::diagnostics::residuals;
use crate::stats::{Coefficient, Fit, PenalisedTerm, Status, SuggestedFormula, Summary};
use crate::wire::{apply, shown};

pub fn coefficients(id: &str, title: &str, coefficients: &[Coefficient]) -> Exhibit {
    let rows = coefficients.iter().map(|term| {
        let remark = match term.status {
            Status::Estimated => "",
            Status::Aliased => "Dropped: the other terms determine it",
            Status::Unbounded => "No finite estimate",
        };
        let effect = term.estimate.filter(|_| !term.source.is_empty()).map(f64::exp_m1).filter(|effect| *effect < 1e4);
        row![
            &term.term,
            significant(term.estimate),
            significant(term.standard_error),
            percent(effect, 1).signed(),
            number(term.t_value, 2),
            probability(term.p_value),
            remark
        ]
    });
    Exhibit::new(id, title, ["Term", "Estimate", "Standard error", "Effect of one unit", "t", "p", "Remark"], rows)
        .compact()
}

/// A column of statistics for each model.
pub fn statistics(id: &str, models: &[(&str, &Summary)]) -> Exhibit {
    type Statistic = (&'static str, fn(&Summary) -> Entry);
    let statistics: [Statistic; 6] = [
        ("Rows fitted", |fit| whole(fit.rows)),
        ("Residual degrees of freedom", |fit| whole(fit.residual_df)),
        ("Deviance", |fit| number(fit.deviance, 2)),
        ("Null deviance", |fit| number(fit.null_deviance, 2)),
        ("Dispersion", |fit| number(fit.dispersion, 4)),
        ("AIC", |fit| number(fit.aic, 1)),
    ];
    let names: Vec<&str> = models.iter().map(|(name, _)| *name).collect();
    let assumed = if models.iter().all(|(_, fit)| fit.dispersion_estimated) {
        ""
    } else {
        "With no degrees of freedom, the dispersion is an assumption."
    };
    Exhibit::grid(id, "Fit statistics", "Statistic", &statistics.map(|(name, _)| name), &names, |row, model| {
        statistics[row].1(models[model].1)
    })
    .note(assumed)
}

/// `label` names a row of the data.
pub fn residual_exhibit(fit: &Fit, label: impl Fn(usize) -> String) -> Exhibit {
    let points = residuals(fit);
    let thinned = if points.len() < fit.rows {
        format!("Thinned to {} of {} rows, keeping both tails.", points.len(), fit.rows)
    } else {
        String::new()
    };
    let rows = points.iter().map(|point| {
        row![label(point.row), significant(point.fitted), number(point.residual, 2), number(point.normal, 2)]
    });
    columns::RESIDUALS.exhibit("Standardised deviance residuals", rows).note(thinned)
}

pub(super) const PENALTIES_AS_KNOWN: &str = "Intervals take the penalties, and the edges of any bands, as known.";

/// `None` for a model without any.
pub fn penalised_terms(terms: &[PenalisedTerm]) -> Option<Exhibit> {
    let rows = terms.iter().map(|term| {
        let set_by = if term.is_given { "You" } else { "The data" };
        row![
            &term.term,
            whole(term.coefficients),
            number(term.edf, 1),
            number(term.bands.map(|bands| bands as f64), 0),
            significant(term.penalty),
            set_by
        ]
    });
    let headings = ["Term", "Coefficients", "Effective degrees of freedom", "Bands", "Penalty", "Set by"];
    (!terms.is_empty()).then(|| Exhibit::new("penalties", "Penalised terms", headings, rows).note(PENALTIES_AS_KNOWN))
}

/// A fit's summary, with whatever else was asked of it.
#[apply(shown!)]
pub struct FittedModel {
    /// Its coefficients and measures.
    #[serde(flatten)]
    pub summary: Summary,
    /// Its shrunken, smooth and fused terms.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<Vec<PenalisedTerm>>", optional))]
    pub penalised: Vec<PenalisedTerm>,
}

impl From<&Fit> for FittedModel {
    fn from(fit: &Fit) -> Self {
        Self { summary: fit.summary(), penalised: fit.penalised_terms().to_vec() }
    }
}

/// The changes that were suggested, in order.
pub fn suggestions(suggested: &SuggestedFormula) -> Exhibit {
    let rows = suggested.steps.iter().map(|step| row![&step.change, number(step.gain, 1), &step.reason]);
    Exhibit::new("suggestions", "Suggested changes", ["Change", "Expected gain", "Reason"], rows)
        .note(format!("The formula is {}", suggested.formula))
}

/// One for each row of a table, in its order.
pub fn predictions(predictions: &[Option<f64>]) -> Exhibit {
    let rows = predictions.iter().enumerate().map(|(row, mean)| row![whole(row + 1), significant(*mean)]);
    Exhibit::new("predictions", "Predictions", ["Row", "Prediction"], rows)
}

/// The coefficients and statistics of any fit.
pub fn regression(fit: &Fit) -> Report<Summary> {
    let summary = fit.summary();
    Report {
        exhibits: [
            coefficients("coefficients", "Coefficients", &summary.coefficients),
            statistics("statistics", &[("Value", &summary)]),
        ]
        .into_iter()
        .chain(penalised_terms(fit.penalised_terms()))
        .collect(),
        figures: summary,
    }
}
