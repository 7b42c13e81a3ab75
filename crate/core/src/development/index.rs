//! An index that is published half-yearly and late: filled between its figures, and extended to the valuation date.
//!
//! Between two published figures it grows at a steady rate. After the last, it grows at the forecast rates.

use super::series::Series;
use crate::notice::{Code, Notice, Result, require};
use crate::table::{Source, Timeline};
use crate::text::{count, quoted};
use crate::wire::{apply, stored};

const FIELD: &str = "development.index_filling.rates";
/// No index is filled or extended across more years than this.
const MOST_YEARS: f64 = 10.0;

/// Asks for an index's gaps to be filled, and says how it grows after its last figure.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct IndexFilling {
    /// The yearly growth in each year after the last figure. The last rate runs on. Empty for no extension.
    pub rates: Vec<f64>,
}

/// The index for one type of loss, which is a segment of a triangle of dollars.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct SegmentIndex {
    /// The segment's label in the triangle.
    pub name: String,
    /// Its level in each period, up to the valuation date.
    pub index: Source,
}

impl IndexFilling {
    /// The series with a figure for every period from its first to `valuation`, or to its last.
    pub(crate) fn applied(
        &self,
        published: &Series,
        valuation: Option<&str>,
        notices: &mut Vec<Notice>,
    ) -> Result<Series> {
        let range = "A forecast of the index's growth must be from −20% to 50% a year.";
        require(self.rates.iter().all(|rate| (-0.2..=0.5).contains(rate)), FIELD, range)?;
        let timeline = &published.timeline;
        if !matches!(timeline, Timeline::Calendar(_)) {
            let message = "To be filled, an index needs periods such as May 2015, 2015Q2 or 2015.";
            return Err(Notice::error(Code::BadPeriod, message));
        }
        let per_year = timeline.per_year() as f64;
        let too_far = |from: f64, to: f64| {
            let [from, to] = [from, to].map(|position| timeline.label(position));
            let message = format!("The index has no figure between {from} and {to}, which is too long to fill.");
            Notice::error(Code::NoIndex, message)
        };
        let mut points = published.points[..1].to_vec();
        for pair in published.points.windows(2) {
            let ((from, low), (to, high)) = (pair[0], pair[1]);
            if to - from > MOST_YEARS * per_year {
                return Err(too_far(from, to));
            }
            let between = (1..(to - from) as u32).map(f64::from);
            points.extend(between.map(|step| (from + step, low * (high / low).powf(step / (to - from)))));
            points.push((to, high));
        }
        let (filled, (last, mut level)) = (points.len() - published.points.len(), points[points.len() - 1]);
        let end = valuation.and_then(|label| timeline.position(label)).unwrap_or(last).max(last);
        if end - last > MOST_YEARS * per_year {
            return Err(too_far(last, end));
        }
        for step in 0..(end - last) as usize {
            let rate = self.rates.get(step / per_year as usize).or(self.rates.last()).ok_or_else(|| {
                let message = format!(
                    "The index ends in {}, before the valuation date, {}. Give a forecast rate to extend it.",
                    timeline.label(last),
                    quoted(valuation.unwrap_or_default())
                );
                Notice::error(Code::NoIndex, message).at(FIELD)
            })?;
            level *= (1.0 + rate).powf(per_year.recip());
            points.push((last + step as f64 + 1.0, level));
        }
        let message = format!(
            "The index has {} filled in, and {} forecast.",
            count(filled, "period"),
            count((end - last) as usize, "period")
        );
        notices.push(Notice::info(Code::IndexFilled, message));
        Ok(Series { points, ..published.clone() })
    }
}
