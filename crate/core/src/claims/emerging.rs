//! The emerging size: what each year's accidents should cost, from what was known when their claims were notified.

use super::curve::time_unit;
use super::drift::{Outcome, outsized_claim, recent_drift};
use super::model::{Prepared, SizeModel};
use super::own_time::Eventual;
use super::time::{SLICES, middle};
use crate::notice::{Code, Notice, Result, about, require};
use crate::stats::{Family, Formula};
use crate::table::{Grain, Timeline};
use crate::text::{list, quoted};

const FIELD: &str = "claims.emerging_terms";
const YEAR_FIELD: &str = "claims.emerging_year";
const YEARS_SHOWN: u8 = 5;

/// The expected size of each recent year's claims, settled or not.
pub struct Emerging {
    /// The model behind the sizes.
    pub model: SizeModel,
    /// For the latest year of accidents and those before it, oldest first: its first month, claims and size.
    pub years: Vec<(i32, usize, f64)>,
}

/// A model, and what it expects of each claim that it can say anything of.
type Predicted = (SizeModel, Vec<Option<f64>>);

/// The best way, where there are open claims and dates: each claim's size is averaged over its own time.
fn in_own_time(claims: &Prepared, formula: Formula, family: Family, notices: &mut Vec<Notice>) -> Result<Predicted> {
    let (eventual, amounts) = (Eventual::fit(claims, formula, false, family, notices)?, &claims.book.amounts);
    let outcome = |row: usize| {
        Some(Outcome {
            row,
            actual: amounts[row].max(0.0),
            expected: eventual.size_at_settlement(row).filter(|&size| size > 0.0)?,
        })
    };
    let outcomes: Vec<Outcome> = (0..amounts.len()).filter(|&row| !amounts[row].is_nan()).filter_map(outcome).collect();
    notices.extend(recent_drift(claims, &outcomes));
    notices.extend(outsized_claim(claims, &outcomes, |row| claims.book.severity.at(row) as usize, "severity"));
    let sizes = (0..amounts.len()).map(|row| eventual.size(row)).collect();
    Ok((eventual.model, sizes))
}

/// Fits settled and open claims together, the open ones at their incurred cost, with no terms in time.
fn from_incurred(
    claims: &Prepared,
    formula: &Formula,
    incurred: &[f64],
    family: Family,
    notices: &mut Vec<Notice>,
) -> Result<Predicted> {
    let (formula, book) = (claims.known_terms(formula), &claims.book);
    let cost = |row: usize| if book.is_open(row) { incurred[row] } else { book.amounts[row] };
    let costs: Vec<f64> = (0..incurred.len()).map(cost).collect();
    let positive = costs.iter().filter(|&&cost| cost > 0.0).count();
    let paying = positive as f64 / costs.iter().filter(|cost| !cost.is_nan()).count() as f64;
    let frame = claims.frame(&formula, notices)?;
    let model = SizeModel::of_positive(formula, frame, costs, &|_| true, family, notices)?;
    let sizes = (0..incurred.len()).map(|row| Some(model.expected(row)? * paying)).collect();
    Ok((model, sizes))
}

/// With nothing to show who settles when, every claim is given its severity's spread of operational time.
fn in_shared_time(claims: &Prepared, formula: Formula, family: Family, notices: &mut Vec<Notice>) -> Result<Predicted> {
    let (book, model) = (&claims.book, claims.fit(formula, family, &|_| true, notices)?);
    let message = if book.tally.open == 0 {
        "The table has no open claims, so its recent claims are only those that settled quickly, and their emerging \
         size is too low. Add the open claims, with no settlement date."
    } else {
        "There are too few dated settlements to tell which claims take longer, so the emerging size misses any \
         change in their share. Give the open claims' incurred cost."
    };
    notices.push(Notice::warning(Code::OnlySettled, message));
    let times: Vec<(usize, f64)> =
        (0..model.frame.variables.len()).filter_map(|i| Some((i, time_unit(claims, &model, i)?))).collect();
    let paying = book.tally.fitted as f64 / (book.tally.fitted + book.tally.nil + book.tally.negative) as f64;
    let by_severity = model.frame.index_of("severity").is_ok();
    let spreads: Vec<Vec<f64>> =
        (0..book.severities().len()).map(|severity| claims.timing.spread(by_severity.then_some(severity))).collect();
    let mut known = hashbrown::HashMap::new();
    let size = |row: usize| {
        let mut point = model.frame.point(row);
        times.iter().for_each(|&(i, _)| point[i] = 0.0);
        *known.entry(point.iter().map(|value| value.to_bits()).collect::<Vec<_>>()).or_insert_with(|| {
            let at = |slice: usize| {
                times.iter().for_each(|&(i, unit)| point[i] = unit * middle(slice));
                Some(model.fit.mean(&point)? * spreads[book.severity.at(row) as usize][slice])
            };
            Some((0..SLICES).map(at).sum::<Option<f64>>()? * paying)
        })
    };
    let sizes = (0..book.amounts.len()).map(size).collect();
    Ok((model, sizes))
}

/// Settled claims lean to the quick and small, so the fit allows for when each settled and the prediction averages over
/// it.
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
    let (model, sizes) = about("", FIELD, notices, |notices| match book.open_incurred() {
        _ if claims.has_own_times() => in_own_time(claims, formula, family, notices),
        Some(incurred) => from_incurred(claims, &formula, incurred, family, notices),
        None => in_shared_time(claims, formula, family, notices),
    })?;
    let dates = book.accident.as_ref().or(book.notified.as_ref()).ok_or_else(|| {
        Notice::error(Code::MissingColumn, "The emerging size needs each claim's accident or notification date.")
            .at("claims.table")
    })?;
    let date = |row: usize| dates.at(row).filter(|_| !book.is_misdated(row));
    let last = (0..sizes.len()).filter_map(date).map(|span| span.end.ceil()).fold(0.0, f64::max);
    let mut years = Vec::new();
    for start in (1..=YEARS_SHOWN).rev().map(|back| last - 12.0 * f64::from(back)) {
        let rows =
            (0..sizes.len()).filter(|&row| date(row).is_some_and(|span| (start..start + 12.0).contains(&span.start)));
        let (count, sum) =
            rows.filter_map(|row| sizes[row]).fold((0, 0.0), |(count, sum), size| (count + 1, sum + size));
        years.extend((count > 0).then(|| (start as i32, count, sum / count as f64)));
    }
    require(
        years.last().is_some_and(|&(start, ..)| f64::from(start) == last - 12.0),
        FIELD,
        "The model gives no size for the latest year's claims. Use only terms that they have values for.",
    )?;
    Ok(Emerging { model, years })
}

/// The share of a year's claims that have been notified, going by how long those of earlier years took.
fn share_notified(claims: &Prepared, start: f64) -> Option<f64> {
    let (book, now) = (&claims.book, claims.book.observed().1);
    book.notified.as_ref()?;
    let lags: Vec<f64> = book
        .delays()
        .into_iter()
        .flatten()
        .filter(|delay| delay.accident < now - 36.0)
        .map(|delay| delay.notified)
        .collect();
    let seen = lags.iter().map(|lag| ((now - start - lag) / 12.0).clamp(0.0, 1.0));
    (lags.len() >= 100).then(|| seen.sum::<f64>() / lags.len() as f64)
}

impl Emerging {
    /// The place among its years of the one that a label names, by its first month or its middle. Without one, the
    /// latest.
    pub(crate) fn chosen(&self, claims: &Prepared, label: Option<&str>, notices: &mut Vec<Notice>) -> Result<usize> {
        let is_named = |label: &str, start: i32| {
            let holds_middle =
                |grain: Grain| Timeline::Calendar(grain).position(label) == Some(grain.position(start + 6).into());
            Timeline::of(&[label], Some(Grain::FinancialYears))
                .ok()
                .and_then(|timeline| timeline.grain())
                .is_some_and(holds_middle)
        };
        let exact = |label: &str| self.years.iter().position(|&(start, ..)| Grain::Months.label(start) == label);
        let place = label.map_or(Some(self.years.len() - 1), |label| {
            exact(label).or_else(|| self.years.iter().position(|&(start, ..)| is_named(label, start)))
        });
        let place = place.ok_or_else(|| {
            let starts = list(self.years.iter().map(|&(start, ..)| Grain::Months.label(start)));
            Notice::error(
                Code::BadPeriod,
                format!("{} is not one of the accident years, which start in {starts}.", quoted(label.unwrap_or(""))),
            )
            .at(YEAR_FIELD)
        })?;
        let (start, ..) = self.years[place];
        if let Some(share) = share_notified(claims, start.into()).filter(|&share| share < 0.9) {
            let message = format!(
                "Only about {:.0}% of the claims of the accident year from {} have been notified, and the rest may \
                 be of another kind. An earlier year is safer.",
                100.0 * share,
                Grain::Months.label(start)
            );
            notices.push(Notice::warning(Code::ImmatureYear, message).at(YEAR_FIELD));
        }
        Ok(place)
    }
}
