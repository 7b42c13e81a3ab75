//! The emerging size: what recent claims should cost, from what was known when they were notified.

use super::curve::time_unit;
use super::model::{Prepared, SizeModel};
use super::time::{SLICES, middle};
use crate::notice::{Notice, Result, require};
use crate::stats::Family;

const FIELD: &str = "claims.emerging_terms";

pub struct Emerging {
    pub model: SizeModel,
    /// For the latest year of notifications and those before it, oldest first: its first month, claims and size.
    pub years: Vec<(i32, usize, f64)>,
}

/// Settled claims lean to the quick and small, so the fit allows for operational time and the prediction averages over it.
pub fn emerging(claims: &Prepared, terms: &str, family: Family, notices: &mut Vec<Notice>) -> Result<Emerging> {
    let book = &claims.book;
    let known = claims.default_terms() + if claims.has("delay") { " + ramp(delay, 0, 12)" } else { "" };
    let formula =
        claims.formula(if terms.trim().is_empty() { &known } else { terms }).map_err(|error| error.at(FIELD))?;
    let later = formula.atoms().find(|atom| ["settled", "fall"].contains(&atom.column.to_lowercase().as_str()));
    require(
        later.is_none(),
        FIELD,
        format!("{} is not known at notification.", later.map_or("", |atom| &atom.column)),
    )?;
    let model = crate::notice::about("", FIELD, notices, |notices| claims.fit(formula, family, &|_| true, notices))?;
    let dates = book.notified.as_ref().or(book.accident.as_ref()).ok_or_else(|| {
        Notice::error("missing_column", "The emerging size needs each claim's notification or accident date.")
            .at("claims.table")
    })?;
    if book.tally.open == 0 {
        notices.push(Notice::warning("only_settled", "The table has no open claims, so its recent claims are only those that settled quickly, and their emerging size is too low. Add the open claims, with no settlement date.").at(FIELD));
    }
    let times: Vec<(usize, f64)> =
        (0..model.frame.variables.len()).filter_map(|i| Some((i, time_unit(claims, &model, i)?))).collect();
    let paying = book.tally.fitted as f64 / (book.tally.fitted + book.tally.nil + book.tally.negative) as f64;
    let by_severity = model.frame.index_of("severity").is_ok();
    let spreads: Vec<Vec<f64>> =
        (0..book.severities().len()).map(|severity| claims.timing.spread(by_severity.then_some(severity))).collect();
    let mut sizes = hashbrown::HashMap::new();
    let mut size = |row: usize| {
        let mut point = model.frame.point(row);
        times.iter().for_each(|&(i, _)| point[i] = 0.0);
        *sizes.entry(point.iter().map(|value| value.to_bits()).collect::<Vec<_>>()).or_insert_with(|| {
            let at = |slice: usize| {
                times.iter().for_each(|&(i, unit)| point[i] = unit * middle(slice));
                Some(model.fit.mean(&point)? * spreads[book.severity.at(row) as usize][slice])
            };
            Some((0..SLICES).map(at).sum::<Option<f64>>()? * paying)
        })
    };
    let date = |row: usize| dates.at(row).filter(|_| !book.is_misdated(row));
    let last = (0..book.amounts.len()).filter_map(date).map(|span| span.end.ceil()).fold(0.0, f64::max);
    let mut years = Vec::new();
    for start in [60.0, 48.0, 36.0, 24.0, 12.0].map(|months| last - months) {
        let rows = (0..book.amounts.len())
            .filter(|&row| date(row).is_some_and(|span| (start..start + 12.0).contains(&span.start)));
        let (count, sum) = rows.filter_map(&mut size).fold((0, 0.0), |(count, sum), size| (count + 1, sum + size));
        years.extend((count > 0).then(|| (start as i32, count, sum / count as f64)));
    }
    require(
        years.last().is_some_and(|year| f64::from(year.0) == last - 12.0),
        FIELD,
        "The model gives no size for the latest year's claims. Use only terms that they have values for.",
    )?;
    Ok(Emerging { model, years })
}
