//! An axis's range and ticks.

use crate::chart::Axis;
use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;
use std::ops::Range;

/// Positions are logs on a log axis, and otherwise the values themselves.
pub struct Scale {
    pub range: Range<f64>,
    pub ticks: Vec<(f64, String)>,
    log: bool,
}

impl Scale {
    /// `room` is about how many labels fit.
    pub fn new(axis: &Axis, values: impl Iterator<Item = f64>, room: f64) -> Self {
        if !axis.categories.is_empty() {
            let ticks =
                axis.categories.iter().enumerate().map(|(index, label)| (index as f64, label.clone())).collect();
            return Self { range: -0.5..axis.categories.len() as f64 - 0.5, ticks, log: false };
        }
        let positions = values.map(|value| if axis.log { value.log10() } else { value }).filter(|at| at.is_finite());
        let (low, high) = positions
            .fold(None, |ends: Option<(f64, f64)>, at| {
                Some(ends.map_or((at, at), |(low, high)| (low.min(at), high.max(at))))
            })
            .unwrap_or((0.0, 1.0));
        let margin = if high - low > 1e-9 * high.abs() { (high - low) * 0.05 } else { (high.abs() * 0.1).max(0.01) };
        let range = if low == 0.0 && high > 0.0 && !axis.log { 0.0 } else { low - margin }..high + margin;
        let most = room.max(3.0) as usize + 1;
        let even = |range: Range<f64>| RangedCoordf64::from(range).key_points(most);
        let ticks = if !axis.log {
            even(range.clone())
        } else if range.end - range.start < 0.8 {
            even(10f64.powf(range.start)..10f64.powf(range.end))
        } else {
            let within = |steps: &[f64]| {
                let all = (range.start.floor() as i32..=range.end as i32)
                    .flat_map(|power| steps.iter().map(move |step| step * 10f64.powi(power)));
                all.filter(|tick| range.contains(&tick.log10())).collect::<Vec<f64>>()
            };
            [within(&[1.0, 2.0, 5.0]), within(&[1.0, 3.0])]
                .into_iter()
                .find(|ticks| ticks.len() <= most)
                .unwrap_or_else(|| within(&[1.0]))
        };
        let mut scale = Self { range, ticks: Vec::new(), log: axis.log };
        scale.ticks = ticks.into_iter().map(|tick| (scale.at(tick), label(axis, tick))).collect();
        scale
    }

    /// A zero on a log axis sits at its edge.
    pub fn at(&self, value: f64) -> f64 {
        if self.log { value.log10().max(self.range.start) } else { value }
    }
}

fn label(axis: &Axis, tick: f64) -> String {
    let size = tick.abs() * if axis.percent { 100.0 } else { 1.0 };
    let (divisor, suffix) = [(1e9, 1e9, "b"), (1e6, 1e6, "m"), (1e4, 1e3, "k")]
        .into_iter()
        .find(|(from, ..)| size >= *from && !axis.percent)
        .map_or((1.0, ""), |(_, divisor, suffix)| (divisor, suffix));
    let digits = (size / divisor * 1e6).round() / 1e6;
    format!(
        "{}{}{digits}{suffix}{}",
        if tick < 0.0 && digits > 0.0 { "−" } else { "" },
        if axis.dollars { "$" } else { "" },
        if axis.percent { "%" } else { "" }
    )
}
