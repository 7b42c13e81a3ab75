//! The accident periods behind a selected frequency, and severity shares that are averaged or trended.
//!
//! ```text
//! frequency = Σ ultimate ÷ Σ vehicle-years                over the periods selected
//! share     = a severity's frequency ÷ Σ the severities' frequencies
//! ```
//!
//! A trended severity's frequency is that of a Poisson GLM with a straight line in the accident period.

use super::triangle::Triangle;
use crate::notice::{Code, Notice, Result, require};
use crate::stats::{Family, Fit, Formula, Frame, Kind, Observations, Variable};
use crate::text::{count, quoted};
use crate::wire::{apply, stored};

/// Some accident periods, counted back from the latest so that the choice rolls on to the next review.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct AccidentPeriods {
    /// How many there are. Without a number, two years of them.
    pub count: Option<u32>,
    /// So many of the latest are too immature, and the count starts before them.
    pub immature: u32,
    /// The labels of any among them that do not count.
    pub left_out: Vec<String>,
}

/// How the review's linked frequency and shares are selected. By default both average the latest two years.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Selection {
    /// The periods behind the frequency.
    pub frequency: AccidentPeriods,
    /// The periods behind the shares.
    pub shares: AccidentPeriods,
    /// The severities whose frequency follows its trend over those periods. The others are averaged.
    pub trended: Vec<String>,
    /// The accident period that a trend is taken to. Without one, the triangle's latest.
    pub trended_to: Option<String>,
}

impl AccidentPeriods {
    /// The indices of the periods in a triangle. `field` is the path to this choice.
    pub(crate) fn origins(&self, triangle: &Triangle, field: &str) -> Result<Vec<usize>> {
        let (all, timeline) = (&triangle.origins, &triangle.timeline);
        let periods = self.count.map_or(2 * timeline.per_year(), |count| count as usize);
        require(periods > 0, &format!("{field}.count"), "An average needs at least one period.")?;
        let end = all.len().saturating_sub(self.immature as usize);
        let first = end.checked_sub(periods).filter(|&first| all[end - 1] - all[first] < periods as f64);
        let first = first.ok_or_else(|| {
            let message = format!(
                "The triangle does not have {} in a row, once the immature ones are left out. Select fewer.",
                count(periods, "accident period")
            );
            Notice::error(Code::NotLinked, message).at(&format!("{field}.count"))
        })?;
        let position = |label: &String| {
            timeline.position(label).ok_or_else(|| {
                let example = timeline.label(all[first]);
                let message = format!("{} is not an accident period. Write it as in {example}.", quoted(label));
                Notice::error(Code::BadPeriod, message).at(&format!("{field}.left_out"))
            })
        };
        let left_out = self.left_out.iter().map(position).collect::<Result<Vec<_>>>()?;
        let kept: Vec<usize> = (first..end).filter(|&origin| !left_out.contains(&all[origin])).collect();
        require(!kept.is_empty(), &format!("{field}.left_out"), "Every period is left out. Keep at least one.")?;
        Ok(kept)
    }
}

/// The rate at the position `to`, on a straight line in logs through some periods' (position, claims, exposure).
pub(crate) fn trended(periods: &[(f64, f64, f64)], to: f64) -> Option<f64> {
    let frame = Frame { variables: vec![Variable::new("period", Kind::Number, periods.iter().map(|own| own.0 - to))] };
    let observations = Observations {
        response: periods.iter().map(|own| own.1).collect(),
        weights: vec![1.0; periods.len()],
        exposure: Some(periods.iter().map(|own| own.2).collect()),
    };
    let formula = Formula::parse("period", &frame.names()).ok()?;
    Fit::new(&formula, &frame, observations, Family::POISSON, &mut Vec::new()).ok()?.mean(&[0.0])
}
