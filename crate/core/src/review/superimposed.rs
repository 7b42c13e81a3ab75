//! Superimposed inflation: the growth of indexed ultimate size, with the mix of severities held still.
//!
//! ```text
//! size   = Σ the severity's share in the chosen period × its ultimate size in the accident period
//! growth = (size at a span's end ÷ size at its start)^(1 ÷ years between) − 1
//! ```

use crate::claims::{Forecast, Group};
use crate::wire::{apply, stored};
use std::ops::Range;

/// From one accident period to a later one.
#[apply(stored!)]
pub struct AccidentSpan {
    /// The earlier period's label.
    pub from: String,
    /// The later period's label.
    pub to: String,
}

/// What the table of superimposed inflation shows.
#[apply(stored!)]
#[serde(default)]
pub struct SuperimposedTable {
    /// One for each row. Without any, from the first period and from five, three and one years ago to the latest.
    pub spans: Vec<AccidentSpan>,
    /// The future superimposed inflation that each column assumes for the claims still to settle.
    pub rates: Vec<f64>,
    /// The accident period whose mix of severities is held. Without one, the latest.
    pub mix: Option<String>,
    /// Each size, and the mix, is over so many periods up to the one named. Without a number, a year of them.
    pub periods: Option<u32>,
}

impl Default for SuperimposedTable {
    fn default() -> Self {
        Self { spans: Vec::new(), rates: vec![0.0, 0.025, 0.05], mix: None, periods: None }
    }
}

/// The ultimate size of some accident periods at the mix of others, with future superimposed inflation.
pub(crate) fn size_at_mix(forecast: &Forecast, periods: &Range<f64>, mix: &Range<f64>) -> Option<f64> {
    let over = |severity: usize, periods: &Range<f64>| {
        forecast.sum(|group| group.severity == severity && periods.contains(&group.period))
    };
    let size =
        |group: Group| (group.claims > 0.0).then(|| (group.settled_cost + group.to_come_inflated) / group.claims);
    let (mut cost, mut claims) = (0.0, 0.0);
    forecast.groups.iter().find(|group| periods.contains(&group.period) && group.claims > 0.0)?;
    for severity in 0..forecast.curves.len() {
        let weight = over(severity, mix).claims;
        // A rare severity with no claim in these periods takes its size from the nearest that have one.
        let wider = (0..12).map(|doublings| f64::from((1 << doublings) - 1));
        let own = wider.filter_map(|more| size(over(severity, &(periods.start - more..periods.end + more)))).next();
        (cost, claims) = (cost + weight * own.unwrap_or(0.0), claims + weight);
    }
    Some(cost / claims).filter(|size| size.is_finite())
}
