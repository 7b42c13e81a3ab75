//! How long each claim took to settle, or has been open so far. Times are in months.

use super::dates::Span;
use super::read::SingleClaims;

/// One claim's time since its accident.
#[derive(Clone, Copy)]
pub(super) struct Delay {
    /// In months from year 0.
    pub accident: f64,
    /// To its notification, or 0 where that is not known.
    pub notified: f64,
    /// To its settlement, or to now.
    pub length: f64,
    pub is_settled: bool,
}

/// A point within a span. Claims dated only by quarter or year are spread evenly through it, by their rows, so that
/// their delays do not all fall on a few values.
fn point(span: Span, row: usize, step: f64) -> f64 {
    let months = span.end - span.start;
    let is_one_day = months < 0.5;
    span.start + months * if is_one_day { 0.5 } else { ((row + 1) as f64 * step).fract() }
}

/// The steps of a sequence that fills a square evenly, so that a row's two points are unrelated.
const ACCIDENT_STEP: f64 = 0.754_877_666;
const SETTLEMENT_STEP: f64 = 0.569_840_291;

impl SingleClaims {
    /// The first month in which a claim of the table settled, and the end of the last.
    pub(super) fn observed(&self) -> (f64, f64) {
        // The column also holds the dates of misdated claims, and those that stand for "not yet".
        let settled = (0..self.amounts.len()).filter(|&row| self.is_settled[row]);
        let spans = settled.filter_map(|row| self.settled.as_ref()?.at(row));
        spans.fold((f64::MAX, f64::MIN), |(first, last), span| {
            (first.min(span.start.floor()), last.max(span.end.ceil()))
        })
    }

    /// `None` for a claim without the dates for one.
    pub(super) fn delays(&self) -> Vec<Option<Delay>> {
        let now = self.observed().1;
        let delay = |row: usize| {
            let accident =
                point(self.accident.as_ref()?.at(row).filter(|_| !self.is_misdated(row))?, row, ACCIDENT_STEP);
            let settled = self.settled.as_ref()?.at(row).map(|span| point(span, row, SETTLEMENT_STEP));
            let length = settled.map_or((now - accident).max(0.0), |settled| (settled - accident).abs().max(0.02));
            let notified =
                self.notified.as_ref().and_then(|dates| dates.at(row)).map_or(0.0, |span| span.start - accident);
            Some(Delay {
                accident,
                notified: notified.clamp(0.0, 0.99 * length),
                length,
                is_settled: settled.is_some(),
            })
        };
        (0..self.amounts.len()).map(delay).collect()
    }
}
