//! The notification model: a Poisson GLM of incremental counts.
//!
//! ```text
//! expected count = vehicle-years × exp(terms in accident, development and notified)
//! ```

use super::stability::Era;
use super::triangle::{Cell, Triangle};
use crate::notice::{Code, Notice, Result};
use crate::stats::{Family, Fit, Formula, Frame, Kind, Observations, Variable};

/// The terms that reproduce the chain ladder.
const FREE: &str = "factor(development) + factor(accident)";
const FIELD: &str = "development.terms";
/// A miss is reported beyond this many standard deviations, if it is also material.
const CLEAR_SCORE: f64 = 3.4;
/// A miss is material beyond this share of the expected count.
const MATERIAL_GAP: f64 = 0.03;

/// A fitted notification model, and what it projects.
pub struct Notifications {
    /// It has a row for every cell. Those with no count or no exposure have no weight.
    pub fit: Fit,
    /// The terms that were fitted.
    pub formula: Formula,
    /// The cell of each row of the fit.
    pub cells: Vec<Cell>,
    /// Each origin's count to date plus its fitted counts to come, before any tail.
    pub ultimates: Vec<f64>,
}

/// A count cannot be negative, so a fall is taken off the notifications before it. Where it can, another origin
/// moves as many the other way. Every origin and development then keeps its total, and so does the chain ladder.
fn netted(triangle: &Triangle, notices: &mut Vec<Notice>) -> Vec<Vec<Option<f64>>> {
    let fallen: Vec<Cell> = triangle
        .cells()
        .filter(|&(origin, age)| triangle.incremental[origin][age].is_some_and(|moved| moved < 0.0))
        .collect();
    notices.extend(triangle.warn(Code::Netted, &fallen, |cells| {
        format!("The notification model takes each negative movement off the ones before it: {cells}.")
    }));
    let mut counts = triangle.incremental.clone();
    let shift = |row: &mut [Option<f64>], from: usize, to: usize, most: f64| {
        let moved = row[from].filter(|_| row[to].is_some()).unwrap_or(0.0).min(most).max(0.0);
        (row[from], row[to]) = (row[from].map(|count| count - moved), row[to].map(|count| count + moved));
        moved
    };
    for (origin, age) in fallen {
        for earlier in (0..age).rev() {
            let owed = -counts[origin][age].unwrap_or(0.0);
            let moved = shift(&mut counts[origin], earlier, age, owed);
            if moved == 0.0 {
                continue;
            }
            (0..counts.len())
                .filter(|&other| other != origin)
                .fold(moved, |left, other| left - shift(&mut counts[other], age, earlier, left));
        }
        counts[origin][age] = counts[origin][age].map(|count| count.max(0.0));
    }
    counts
}

/// How far an era's notifications are from the model's.
struct Miss {
    era: Era,
    /// Actual ÷ expected − 1.
    gap: f64,
    /// The size of the difference, in standard deviations.
    score: f64,
}

/// A warning if the latest accidents, or the latest notifications, are clearly not as many as the model gives them.
fn recent_miss(triangle: &Triangle, cells: &[Cell], fit: &Fit) -> Option<Notice> {
    let calendar = triangle.calendar();
    let miss = |era: Era| {
        let own = fit.used().filter(|(row, ..)| era.has(triangle, &calendar, cells[*row]));
        let (actual, expected) =
            own.fold((0.0, 0.0), |sums, (_, actual, expected, _)| (sums.0 + actual, sums.1 + expected));
        let deviation = (fit.dispersion.max(1.0) * expected).sqrt();
        Miss { era, gap: actual / expected - 1.0, score: (actual - expected).abs() / deviation }
    };
    let misses = Era::all(triangle).map(miss).filter(|miss| miss.score > CLEAR_SCORE && miss.gap.abs() > MATERIAL_GAP);
    let Miss { era, gap, .. } = misses.max_by(|a, b| a.score.total_cmp(&b.score))?;
    let message = format!(
        "Notifications {} are {:.0}% {} than the model gives. Add a term for the change, or its ultimates may be wrong.",
        era.name(triangle),
        100.0 * gap.abs(),
        if gap > 0.0 { "more" } else { "fewer" }
    );
    Some(Notice::warning(Code::ModelDrift, message))
}

/// Fits `terms` to the triangle's movements, and projects the cells to come. Blank terms give a free factor for each
/// accident period and development. `exposure` is each origin's vehicle-years, where they are known.
pub fn notification_model(
    triangle: &Triangle,
    terms: &str,
    exposure: Option<&[Option<f64>]>,
    notices: &mut Vec<Notice>,
) -> Result<Notifications> {
    let cells: Vec<Cell> = triangle.cells().collect();
    let calendar = triangle.calendar();
    let counts = netted(triangle, notices);
    let periods = || Kind::Period(triangle.timeline.clone());
    let frame = Frame {
        variables: vec![
            Variable::new("accident", periods(), cells.iter().map(|cell| triangle.origins[cell.0])),
            Variable::new("development", Kind::Number, cells.iter().map(|cell| triangle.ages[cell.1])),
            Variable::new("notified", periods(), cells.iter().map(|&cell| calendar(cell))),
        ],
    };
    let formula = Formula::parse(if terms.trim().is_empty() { FREE } else { terms }, &frame.names())
        .map_err(|error| error.at(FIELD))?;
    // A free accident factor takes up any exposure, so it needs none.
    let vehicles =
        |origin: usize| exposure.filter(|_| !terms.trim().is_empty()).map_or(Some(1.0), |years| years[origin]);
    let observations = Observations {
        response: cells.iter().map(|&(origin, age)| counts[origin][age].unwrap_or(0.0)).collect(),
        weights: cells
            .iter()
            .map(|&(origin, age)| f64::from(counts[origin][age].and(vehicles(origin)).is_some()))
            .collect(),
        exposure: Some(cells.iter().map(|cell| vehicles(cell.0).unwrap_or(1.0)).collect()),
    };
    let mut own = Vec::new();
    let fit = Fit::new(&formula, &frame, observations, Family::POISSON, &mut own).map_err(|error| error.at(FIELD))?;
    // Late developments with no claims at all are usual, and mean only that none are to come.
    notices.extend(own.into_iter().filter(|notice| notice.code != Code::Unbounded).map(|notice| notice.at(FIELD)));

    notices.extend(recent_miss(triangle, &cells, &fit).map(|notice| notice.at(FIELD)));

    let never = |cells: &mut dyn Iterator<Item = Option<f64>>| cells.flatten().all(|count| count == 0.0);
    let mut ultimates = Vec::new();
    for origin in 0..triangle.origins.len() {
        let (last, mut ultimate) = triangle.latest(origin).unwrap_or_default();
        for age in last + 1..triangle.ages.len() {
            let mean = fit
                .mean(&frame.point(origin * triangle.ages.len() + age))
                .zip(vehicles(origin))
                .map(|(rate, years)| rate * years);
            let none = || {
                (never(&mut counts.iter().map(|row| row[age])) || never(&mut counts[origin].iter().copied()))
                    .then_some(0.0)
            };
            ultimate += mean.or_else(none).ok_or_else(|| {
                let message = format!(
                    "The model gives no figure for {} at development {}. That period needs an exposure, \
                     and the notification period can enter only through ramps, steps and seasons.",
                    triangle.labels()[origin],
                    triangle.ages[age]
                );
                Notice::error(Code::NotProjected, message).at(FIELD)
            })?;
        }
        ultimates.push(ultimate);
    }
    Ok(Notifications { fit, formula, cells, ultimates })
}
