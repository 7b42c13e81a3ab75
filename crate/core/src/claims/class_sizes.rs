//! The size of each class's claims, open ones included.
//!
//! A class that is dear because its claims take longer is still dear, so nothing about the time to settle is allowed
//! for. The work is in getting from the claims that have settled, which lean to the quick and small, to all of them.

use super::drift::{Outcome, outsized_claim};
use super::model::{Prepared, SizeModel};
use super::own_time::{Eventual, FEWEST_SETTLED};
use super::time::{SLICES, slice_of};
use crate::notice::{Code, Notice, Result};
use crate::stats::{Family, Fit, Observations};

/// The highest variance power that admits a nil claim. Relativities use it too.
const POWER_WITH_NILS: f64 = 1.9;

pub(crate) struct ClassSizes {
    pub model: SizeModel,
    /// Where some costs are the model's own, the same fit to the actual ones alone, whose variances are the honest
    /// ones.
    pub actual: Option<Fit>,
    /// What the costs are, and what is allowed for, in words.
    pub basis: String,
}

/// For each claim, how many like it there are for each one that has settled, by severity and tenth of time.
fn inverse_chances(claims: &Prepared) -> Option<Vec<f64>> {
    const WIDTH: usize = SLICES / 10;
    let times = claims.timing.times.as_ref().filter(|_| !claims.timing.cohorts.is_empty())?;
    let mut settled = vec![[0.0f64; SLICES / WIDTH]; claims.book.severities().len()];
    let mut to_come = settled.clone();
    for cohort in &claims.timing.cohorts {
        cohort.rows.iter().for_each(|&row| settled[cohort.severity][slice_of(times[row]) / WIDTH] += 1.0);
        cohort.to_come.iter().enumerate().for_each(|(slice, more)| to_come[cohort.severity][slice / WIDTH] += more);
    }
    let weight = |(row, &time): (usize, &f64)| {
        let (severity, tenth) = (claims.book.severity.at(row) as usize, slice_of(time) / WIDTH);
        1.0 + to_come[severity][tenth] / settled[severity][tenth].max(1.0)
    };
    Some(times.iter().enumerate().map(weight).collect())
}

/// Where open claims have no cost: the settled claims' weights, if any can be found, and that basis in words.
fn settled_only(claims: &Prepared, notices: &mut Vec<Notice>) -> (Option<Vec<f64>>, &'static str) {
    let weights = inverse_chances(claims).filter(|weights| weights.iter().any(|&weight| weight > 1.0));
    if weights.is_some() {
        return (weights, "Settled claims are weighted to stand for those to come");
    }
    if claims.book.tally.open > 0 || claims.book.settled.is_some() || claims.has("time") {
        let message = "Only settled claims could be used, so a class whose claims take longer comes out too cheap. \
            Give the open claims, with their dates or their incurred cost.";
        notices.push(Notice::warning(Code::OnlySettled, message));
    }
    (None, "Fitted to settled claims")
}

/// A warning if the incurred cost of the `open` rows is more than about 15% from what the model gives them.
fn estimates_off(open: &[usize], incurred: &[f64], modelled: &[f64]) -> Option<Notice> {
    let both = open.iter().map(|&row| (incurred[row], modelled[row])).filter(|(_, modelled)| !modelled.is_nan());
    let (incurred, modelled) = both.fold((0.0, 0.0), |sums, own| (sums.0 + own.0, sums.1 + own.1));
    ((incurred / modelled).ln().abs() > 0.15).then(|| {
        let message = format!(
            "The open claims' incurred cost is {:.0}% of what like claims have settled for. If their estimates are \
             off, so are the sizes of the classes that settle slowly.",
            100.0 * incurred / modelled
        );
        Notice::warning(Code::EstimatesOff, message)
    })
}

/// Fits size by class and by `terms`, which are those besides class.
///
/// An open claim counts at its incurred cost, or failing that at its modelled cost. With neither, settled claims stand
/// for it.
pub(crate) fn class_sizes(
    claims: &Prepared,
    terms: &str,
    family: Family,
    notices: &mut Vec<Notice>,
) -> Result<ClassSizes> {
    let (book, terms) = (&claims.book, if terms.trim().is_empty() { "1" } else { terms.trim() });
    // Severity is left out unless it is asked for, because a class's mix of severities is part of its size.
    let given = claims.formula(&format!("class + {terms}"))?;
    let mut formula = claims.known_terms(&given);
    if formula.atoms().count() < given.atoms().count() {
        let message = "When a claim settles is not allowed for: a class that is dear because its claims take longer \
            is still dear.";
        notices.push(Notice::info(Code::TimeNotAllowedFor, message));
    }
    let mut frame = claims.frame(&formula, notices)?;
    let rows = 0..book.amounts.len();
    let settled: Vec<f64> = book.amounts.iter().map(|&amount| if amount < 0.0 { 0.0 } else { amount }).collect();
    let open: Vec<usize> = rows.clone().filter(|&row| book.is_open(row)).collect();
    let with_open = |cost: &dyn Fn(usize) -> Option<f64>| {
        let mut costs = settled.clone();
        open.iter().for_each(|&row| costs[row] = cost(row).unwrap_or(f64::NAN));
        costs
    };
    let modelled = claims.has_own_times().then(|| {
        let by_severity = if book.severities().len() > 1 { " + severity * time" } else { "" };
        Eventual::fit(claims, claims.formula(&format!("{formula}{by_severity}"))?, true, family, &mut Vec::new())
    });
    let modelled = modelled.and_then(Result::ok).map(|model| with_open(&|row| model.size_to_come(row)));
    let incurred = book.open_incurred().map(|incurred| with_open(&|row| Some(incurred[row].max(0.0))));
    if let Some((incurred, modelled)) = incurred.as_ref().zip(modelled.as_ref()) {
        notices.extend(estimates_off(&open, incurred, modelled));
    }
    let (is_actual, has_open) = (incurred.is_some(), incurred.is_some() || modelled.is_some());
    let (costs, weights, basis) = match (incurred, modelled) {
        (Some(costs), _) => (costs, None, "Fitted to the incurred cost of all claims"),
        (_, Some(costs)) => {
            (costs, None, "Each open claim counts at what claims like it have settled for, after as long")
        }
        _ => {
            let (weights, basis) = settled_only(claims, notices);
            (settled.clone(), weights, basis)
        }
    };
    let allowed = Some(claims.known_terms(&claims.formula(terms)?)).filter(|others| !others.terms.is_empty());
    // Among settled claims alone a late year is also a quick one, so a level for it would allow for time after all.
    if has_open && book.tally.fitted >= FEWEST_SETTLED {
        claims.allow_for_years(&mut formula, &mut frame);
    }
    let family =
        if costs.contains(&0.0) { Family::new(family.power().min(POWER_WITH_NILS), "claims.power")? } else { family };
    let fit = |costs: &[f64], weights: Option<&Vec<f64>>, notices: &mut Vec<Notice>| {
        let weight = |row: usize| if costs[row].is_nan() { 0.0 } else { weights.map_or(1.0, |weights| weights[row]) };
        let observations =
            Observations { response: costs.to_vec(), weights: rows.clone().map(weight).collect(), exposure: None };
        Fit::new(&formula, &frame, observations, family, notices)
    };
    let (own, actual) =
        (fit(&costs, weights.as_ref(), notices)?, fit(&settled, None, &mut Vec::new()).ok().filter(|_| !is_actual));
    let outcomes: Vec<Outcome> =
        own.used().map(|(row, actual, expected, _)| Outcome { row, actual, expected }).collect();
    let class = frame.get("class")?;
    notices.extend(outsized_claim(claims, &outcomes, |row| class.at(row) as usize, "class"));
    let basis = format!(
        "{basis}{}. Nil claims count.",
        allowed.map_or_else(String::new, |others| format!(", allowing for {others}"))
    );
    Ok(ClassSizes { model: SizeModel { formula, frame, fit: own }, actual, basis })
}
