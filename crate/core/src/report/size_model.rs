//! Single claims as they were read, their size model, and its checks.

use super::columns;
use super::model::{coefficients, residual_exhibit, statistics};
use super::{Report, tables};
use crate::claims::{Prepared, SizeModel, Tally, bands, is_nested, split, test_deviance};
use crate::exhibit::{Entry, Exhibit, dollars, number, percent, probability, row, whole};
use crate::notice::{Result, require};
use crate::stats::diagnostics::{nested_test, ratio};
use crate::stats::{Kind, Summary, sorted_distinct};
use crate::study::Study;
use crate::table::Timeline;
use crate::wire::{apply, shown};

/// What a table of single claims holds.
#[apply(shown!)]
pub struct ClaimsSummary {
    /// How many were used, and why the rest were not.
    pub tally: Tally,
    /// Their labels, in natural order.
    pub severities: Vec<String>,
    /// What terms can name.
    pub variables: Vec<String>,
    /// The size model for a study that gives none.
    pub default_terms: String,
}

#[derive(Clone, Default)]
struct SeveritySum {
    claims: usize,
    /// Those settled for an amount.
    paid: usize,
    cost: f64,
}

#[derive(Clone, Default)]
struct Cost {
    actual: f64,
    expected: f64,
}

/// Actual ÷ expected by accident year, and by year or period of settlement.
fn triangle(
    claims: &Prepared,
    model: &SizeModel,
    rows: &[usize],
    by_year: bool,
    id: &str,
    title: &str,
) -> Result<Exhibit> {
    let grouped = |name: &str, by_year: bool| {
        let variable = claims.variable(name, &mut Vec::new())?;
        let per_year = match &variable.kind {
            Kind::Period(timeline) if by_year => timeline.per_year() as f64,
            _ => 1.0,
        };
        let periods: Vec<f64> = rows.iter().map(|&row| (variable.at(row) / per_year).floor()).collect();
        let distinct = sorted_distinct(periods.iter().copied());
        let labels: Vec<String> = distinct
            .iter()
            .map(|&period| if per_year > 1.0 { Timeline::Numbers.label(period) } else { variable.label(period) })
            .collect();
        Ok((
            periods
                .iter()
                .map(|period| distinct.binary_search_by(|other| other.total_cmp(period)).ok())
                .collect::<Vec<_>>(),
            labels,
        ))
    };
    let ((down, accidents), (across, settlements)) = (grouped("accident", true)?, grouped("settled", by_year)?);
    let mut sums = vec![vec![Cost::default(); settlements.len()]; accidents.len()];
    for (i, &row) in rows.iter().enumerate() {
        if let (Some(down), Some(across), Some(expected)) = (down[i], across[i], model.expected(row)) {
            sums[down][across].actual += claims.book.amounts[row];
            sums[down][across].expected += expected;
        }
    }
    let actual = sums.iter().flatten().map(|cost| cost.actual).sum();
    let expected = sums.iter().flatten().map(|cost| cost.expected).sum();
    let exhibit = Exhibit::grid(id, title, "Accident year", &accidents, &settlements, |down, across| {
        percent(ratio(sums[down][across].actual, sums[down][across].expected), 0)
    });
    Ok(exhibit.note(ratio(actual, expected).map_or(
        "The model gives no size for these claims. Replace its bands of settlement with ramps.".to_owned(),
        |all| format!("In all, {}.", percent(all, 1).text),
    )))
}

pub fn claims_summary(study: &Study, claims: &Prepared) -> Report<ClaimsSummary> {
    let (book, severities) = (&claims.book, claims.book.severities());
    let mut sums = vec![SeveritySum::default(); severities.len() + 1];
    for (row, &amount) in book.amounts.iter().enumerate() {
        for sum in [book.severity.at(row) as usize, severities.len()] {
            sums[sum].claims += 1;
            sums[sum].paid += usize::from(amount > 0.0);
            sums[sum].cost += amount.max(0.0);
        }
    }
    let rows = severities.iter().map(String::as_str).chain(["Total"]).zip(sums).map(|(name, sum)| {
        let SeveritySum { claims, paid, cost } = sum;
        row![name, whole(claims), whole(paid), dollars(cost, 0), dollars(ratio(cost, paid as f64), 0)]
    });
    let exhibit = Exhibit::new(
        "claims",
        "Claims by severity",
        ["Severity", "Claims", "Settled for an amount", "Cost", "Average size"],
        rows,
    );
    let figures = ClaimsSummary {
        tally: book.tally.clone(),
        variables: claims.names(),
        default_terms: claims.default_terms(),
        severities,
    };
    Report { figures, exhibits: vec![exhibit] }.labelled(study.claims_label())
}

pub fn coefficients_and_fit(study: &Study, model: &SizeModel) -> Report<Summary> {
    let summary = model.fit.summary();
    let exhibits = vec![
        coefficients("size-coefficients", "Size model: coefficients", &summary.coefficients),
        statistics("size-statistics", &[("Value", &summary)]),
    ];
    Report { figures: summary, exhibits }.labelled(study.claims_label())
}

pub fn size_bands(
    study: &Study,
    claims: &Prepared,
    model: &SizeModel,
    variable: &str,
    width: Option<f64>,
    severity: Option<&str>,
) -> Result<Report<()>> {
    let rows = bands(claims, model, variable, width, severity)?.into_iter().map(|band| {
        [
            row![band.label],
            band.size.map(|size| dollars(size, 0)).into(),
            row![dollars(band.fitted, 0), whole(band.claims)],
        ]
        .concat()
    });
    let title = format!(
        "Size by {variable}{}",
        severity.map_or_else(String::new, |severity| format!(", for severity {severity}"))
    );
    let exhibit = columns::SIZE_BANDS.exhibit( title, rows).note("Each band is fitted with the other terms held at their fitted values. Low and high are two standard errors either side.");
    Ok(tables(vec![exhibit]).labelled(study.claims_label()))
}

/// The size model beside the study's other one.
pub fn compare_sizes(study: &Study, claims: &Prepared, this: &SizeModel, other: &SizeModel) -> Result<Report<()>> {
    require(
        this.fit.rows == other.fit.rows,
        "claims.other_terms",
        "The two models are fitted to different claims, because one names a variable that some claims lack. They cannot be compared.",
    )?;
    let is_test = split(&[this, other], study.claims.seed)?;
    let mut exhibit =
        statistics("comparison", &[("This model", &this.fit.summary()), ("The other", &other.fit.summary())]);
    let [ours, theirs] = [test_deviance(claims, this, &is_test)?, test_deviance(claims, other, &is_test)?];
    exhibit.title = "The two models".to_owned();
    exhibit.rows.extend(
        ["Mean deviance of the 75% fitted", "Mean deviance of the 25% held out"]
            .into_iter()
            .enumerate()
            .map(|(part, name)| row![name, number(ours[part], 4), number(theirs[part], 4)]),
    );
    let (smaller, larger, whose) = if this.fit.parameters() < other.fit.parameters() {
        (this, other, "The other")
    } else {
        (other, this, "This model")
    };
    let verdict = match nested_test(&smaller.fit, &larger.fit).filter(|_| is_nested(claims, smaller, larger)) {
        _ if smaller.formula.is_penalised() || larger.formula.is_penalised() => {
            "There is no F test for penalised terms.".to_owned()
        }
        Some(test) => {
            let [f, p]: [Entry; 2] = [number(test.f_value, 2), probability(Some(test.p_value))];
            format!(
                "{whose} adds {} to a model nested in it: F {}, p {}.",
                crate::text::count(test.extra_parameters, "parameter"),
                f.text,
                p.text
            )
        }
        None => "Neither model is a smaller one nested in the other, so there is no F test.".to_owned(),
    };
    Ok(tables(vec![exhibit.note(verdict).note("Lower is better for AIC and for the deviance held out.")])
        .labelled(study.claims_label()))
}

pub fn size_checks(study: &Study, claims: &Prepared, model: &SizeModel, severity: Option<&str>) -> Result<Report<()>> {
    let mut exhibits = vec![residual_exhibit(&model.fit, |row| format!("Row {}", claims.book.table.line(row)))];
    if claims.has("accident") && claims.has("settled") {
        let severity = severity.map(|label| claims.book.severity.value_of(label)).transpose()?;
        let rows: Vec<usize> = model
            .fit
            .used()
            .map(|(row, ..)| row)
            .filter(|&row| severity.is_none_or(|own| claims.book.severity.at(row) == own))
            .collect();
        exhibits.push(triangle(
            claims,
            model,
            &rows,
            true,
            "size-actual-expected",
            "Actual ÷ expected cost, by year of settlement",
        )?);
        let settled = claims.variable("settled", &mut Vec::new())?;
        let cut = model.fit.used().map(|(row, ..)| settled.at(row)).fold(f64::MIN, f64::max)
            - f64::from(study.claims.held_back);
        require(
            model.fit.used().any(|(row, ..)| settled.at(row) <= cut),
            "claims.held_back",
            "That holds back every claim. Hold back fewer periods.",
        )?;
        if study.claims.held_back > 0 {
            let earlier =
                claims.fit(model.formula.clone(), model.fit.family, &|row| settled.at(row) <= cut, &mut Vec::new())?;
            let unseen: Vec<usize> = rows.into_iter().filter(|&row| settled.at(row) > cut).collect();
            exhibits.push(triangle(
                claims,
                &earlier,
                &unseen,
                false,
                "size-unseen",
                "Actual ÷ expected cost, in periods that the model did not see",
            )?);
        }
    }
    Ok(tables(exhibits).labelled(study.claims_label()))
}
