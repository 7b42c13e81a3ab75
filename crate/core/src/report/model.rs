//! The tables of any fitted GLM.

use super::Report;
use super::columns;
use crate::exhibit::{Entry, Exhibit, number, percent, probability, row, significant, whole};
use crate::stats::diagnostics::residuals;
use crate::stats::{Coefficient, Fit, Status, Summary};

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

/// The coefficients and statistics of any fit.
pub fn regression(fit: &Fit) -> Report<Summary> {
    let summary = fit.summary();
    Report {
        exhibits: vec![
            coefficients("coefficients", "Coefficients", &summary.coefficients),
            statistics("statistics", &[("Value", &summary)]),
        ],
        figures: summary,
    }
}
