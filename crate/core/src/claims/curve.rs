//! A severity's size over operational time, and how a change of law bends it.

use super::model::{Prepared, SizeModel};
use super::time::{SLICES, middle};
use crate::notice::{Code, Notice, Result};
use crate::stats::Operation;

/// Other variables are averaged over at most this many of a severity's claims.
const MOST_PROFILES: usize = 48;

/// A size for each slice of operational time.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve(pub Vec<f64>);

impl Curve {
    /// Takes a function of operational time at the middle of each slice.
    pub fn of(size: impl Fn(f64) -> f64) -> Self {
        Self((0..SLICES).map(|slice| size(middle(slice))).collect())
    }

    /// Straight in logs between the slices' middles, and on past the last.
    pub fn at(&self, time: f64) -> f64 {
        let place = time * SLICES as f64 - 0.5;
        let slice = (place.max(0.0) as usize).min(SLICES - 2);
        self.0[slice] * (self.0[slice + 1] / self.0[slice]).powf(place - slice as f64)
    }

    /// Losing claims cannot raise the total cost, so size rises by no more than frequency fell.
    pub fn capped(&self, before: &Self, frequency_ratio: f64) -> Self {
        Self(self.0.iter().zip(&before.0).map(|(after, before)| after.min(before * frequency_ratio.max(1.0))).collect())
    }

    /// What is left of this curve when its smallest claims are the ones lost.
    pub fn stretched(&self, frequency_ratio: f64) -> Self {
        let lost = (1.0 - frequency_ratio.recip()).max(0.0);
        Self::of(|time| self.at(lost + (1.0 - lost) * time))
    }

    /// This curve until it first crosses the other, and then the other.
    pub fn until_it_crosses(&self, other: &Self) -> Self {
        let side = |slice: usize| {
            Some(self.0[slice] / other.0[slice] - 1.0).filter(|gap| gap.abs() > 1e-9).map(|gap| gap > 0.0)
        };
        let first = (0..SLICES).find_map(side);
        let crossing = (0..SLICES).find(|&slice| side(slice).is_some_and(|side| Some(side) != first)).unwrap_or(SLICES);
        Self([&self.0[..crossing], &other.0[crossing..]].concat())
    }
}

/// Evaluates a model for one severity's claims of the future.
pub(super) struct Curves<'a> {
    model: &'a SizeModel,
    /// Points that stand for the severity's mix of every other variable, with their weights.
    profiles: Vec<(Vec<f64>, f64)>,
    /// For each variable, what a projection sets it to.
    settings: Vec<Option<Setting>>,
    name: String,
}

/// A variable that a projection sets, where the others keep the values that claims have had.
#[derive(Clone, Copy)]
enum Setting {
    /// With its unit: a table's own column may be in per cent.
    Time(f64),
    Accident,
    Fall,
}

/// The multiple of operational time that a variable is, if it is one.
pub(super) fn time_unit(claims: &Prepared, model: &SizeModel, variable: usize) -> Option<f64> {
    let (times, own) = (claims.timing.times.as_ref()?, &model.frame.variables[variable]);
    [1.0, 100.0]
        .into_iter()
        .find(|unit| model.fit.used().all(|(row, ..)| (own.at(row) - unit * times[row]).abs() < 1e-9))
}

impl<'a> Curves<'a> {
    pub fn new(claims: &Prepared, model: &'a SizeModel, severity: usize) -> Self {
        let names: Vec<String> = model.frame.names().iter().map(|name| name.to_lowercase()).collect();
        let setting = |(i, name): (usize, &String)| match name.as_str() {
            "accident" => Some(Setting::Accident),
            "fall" => Some(Setting::Fall),
            _ => time_unit(claims, model, i).map(Setting::Time),
        };
        let settings: Vec<Option<Setting>> = names.iter().enumerate().map(setting).collect();
        let settled = names.iter().position(|name| name == "settled");
        let mut counts: Vec<(Vec<f64>, f64)> = Vec::new();
        let rows: Vec<usize> = model
            .fit
            .used()
            .map(|(row, ..)| row)
            .filter(|&row| claims.book.severity.at(row) == severity as f64)
            .collect();
        for step in [1, rows.len().div_ceil(MOST_PROFILES).max(1)] {
            counts.clear();
            for &row in rows.iter().step_by(step) {
                let mut point = model.frame.point(row);
                (0..point.len()).filter(|&i| settings[i].is_some() || settled == Some(i)).for_each(|i| point[i] = 0.0);
                match counts.iter().position(|(other, _)| *other == point) {
                    Some(known) => counts[known].1 += 1.0,
                    None if counts.len() > MOST_PROFILES => break,
                    None => counts.push((point, 1.0)),
                }
            }
            if counts.len() <= MOST_PROFILES {
                break;
            }
        }
        // Trends in settlement stop at the last period fitted, and its seasons are averaged.
        if let Some(i) = settled {
            let last = model.fit.used().map(|(row, ..)| model.frame.variables[i].at(row)).fold(f64::MIN, f64::max);
            let name = &model.frame.variables[i].name;
            let is_seasonal =
                model.formula.atoms().any(|atom| *atom.inner() == Operation::Season && atom.column == *name);
            let seasons = if is_seasonal { 4 } else { 1 };
            let in_season = |(point, weight): &(Vec<f64>, f64), season: u8| {
                ([&point[..i], &[last + f64::from(season)], &point[i + 1..]].concat(), *weight)
            };
            counts =
                counts.iter().flat_map(|profile| (0..seasons).map(move |season| in_season(profile, season))).collect();
        }
        Self { model, profiles: counts, settings, name: claims.book.severity.label(severity as f64) }
    }

    /// Whether the severity has no fitted claim, and so no curve.
    pub fn is_empty(&self) -> bool {
        self.profiles.is_empty()
    }

    /// Whether one accident period's curve can differ from another's.
    pub fn vary(&self) -> bool {
        self.settings.iter().any(|setting| matches!(setting, Some(Setting::Accident | Setting::Fall)))
    }

    /// The mean curve over the profiles, for an accident period and its frequency before the law over that since.
    pub fn curve(&self, accident: f64, frequency_ratio: f64) -> Result<Curve> {
        let size = |time: f64| {
            let mean = |(profile, weight): &(Vec<f64>, f64)| {
                let value = |(setting, &own): (&Option<Setting>, &f64)| match setting {
                    Some(Setting::Time(unit)) => time * unit,
                    Some(Setting::Accident) => accident,
                    Some(Setting::Fall) => frequency_ratio.ln(),
                    None => own,
                };
                let point: Vec<f64> = self.settings.iter().zip(profile).map(value).collect();
                Some((self.model.fit.mean(&point)? * weight, *weight))
            };
            let (sum, weight) =
                self.profiles.iter().filter_map(mean).fold((0.0, 0.0), |sums, own| (sums.0 + own.0, sums.1 + own.1));
            sum / weight
        };
        Some(Curve::of(size)).filter(|curve| curve.0.iter().all(|size| size.is_normal())).ok_or_else(|| {
            let message = format!(
                "The model gives no size for severity {} at some operational time or accident period. Replace its \
                 bands with ramps.",
                self.name
            );
            Notice::error(Code::NotProjected, message).at("claims.terms")
        })
    }
}
