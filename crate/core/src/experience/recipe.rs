//! From the figures as they were given to exposure in years, a number of claims and a total cost.
//!
//! ```text
//! exposure = figure in years × any duration in years
//! claims   = a count, or a rate × exposure ÷ what it is per; + open claims
//! cost     = a total, an average × claims, or a cost per vehicle × exposure; + outstanding − recoveries
//! ```
//!
//! A heading's word is held against the figures: a total grows with the volume behind it, and an average or a rate
//! does not.

use super::candidates::{Candidate, Kind, Selection};
use crate::notice::{Code, Level, Notice, Result};
use crate::table::{Coded, Meaning, Role, as_headed, understood};
use crate::text::figure;

const DAYS_IN_YEAR: f64 = 365.25;
/// So many rows with claims are enough to tell a total from an average.
const MOST_ROWS_HELD: usize = 5_000;

/// A class's claims are not taken to average more dollars than this, without a word from the user.
const MOST_AVERAGE_SIZE: f64 = 500_000.0;

/// The readings that the user may choose between, each with the words that offer it.
const TIME_UNITS: [(Meaning, &str); 3] =
    [(Meaning::Years, "It is in years"), (Meaning::Months, "It is in months"), (Meaning::Days, "It is in days")];
const CLAIM_BASES: [(Meaning, &str); 4] = [
    (Meaning::Count, "It is a number of claims"),
    (Meaning::PerVehicle, "It is claims for each vehicle"),
    (Meaning::PerHundred, "It is claims per 100 vehicles"),
    (Meaning::PerThousand, "It is claims per 1,000 vehicles"),
];
const COST_BASES: [(Meaning, &str); 3] = [
    (Meaning::Total, "It is the total cost"),
    (Meaning::Average, "It is the average for each claim"),
    (Meaning::PerVehicle, "It is the cost for each vehicle"),
];

fn meanings<const N: usize>(answers: [(Meaning, &str); N]) -> [Meaning; N] {
    answers.map(|(meaning, _)| meaning)
}

/// How some figures move with the volume behind them.
#[derive(Clone, Copy, PartialEq)]
enum Growth {
    /// In proportion, as a total does.
    Grows,
    /// Hardly at all, as an average does. It is `sure` where many rows show it, or each class's figures are steady.
    Flat {
        sure: bool,
    },
    Unclear,
}

/// A row's figure, with the exposure or claims behind it.
struct Point {
    figure: f64,
    volume: f64,
    class: u32,
}

/// The greatest of some positive values over the least.
fn range(values: impl Iterator<Item = f64>) -> f64 {
    let (least, most) =
        values.fold((f64::MAX, 0.0), |(least, most): (f64, f64), value| (least.min(value), most.max(value)));
    most / least
}

/// The root of the sum of squares of the values' logs about their mean.
fn spread_of_logs(values: impl ExactSizeIterator<Item = f64> + Clone) -> f64 {
    let mean = values.clone().map(f64::ln).sum::<f64>() / values.len() as f64;
    values.map(|value| (value.ln() - mean).powi(2)).sum::<f64>().sqrt()
}

/// Whether the figures are steadier as given, or for each unit of volume. The volumes must vary for it to tell.
fn growth(points: impl Iterator<Item = Point>) -> Growth {
    let mut points: Vec<Point> =
        points.filter(|point| point.figure > 0.0 && point.volume > 0.0).take(MOST_ROWS_HELD).collect();
    let volumes = range(points.iter().map(|point| point.volume));
    let as_given = spread_of_logs(points.iter().map(|point| point.figure));
    let per_unit = spread_of_logs(points.iter().map(|point| point.figure / point.volume));
    if volumes >= 2.0 && per_unit < 0.5 * as_given {
        Growth::Grows
    } else if volumes >= 2.0 && as_given < 0.5 * per_unit {
        points.sort_by_key(|point| point.class);
        let is_steady = points
            .chunk_by(|a, b| a.class == b.class)
            .all(|class| range(class.iter().map(|point| point.figure)) <= 1.5);
        Growth::Flat { sure: volumes >= 4.0 && (points.len() >= 20 || points.len() >= 4 && is_steady) }
    } else {
        Growth::Unclear
    }
}

/// How to work out any row's exposure, claims and cost from the chosen candidates.
pub struct Recipe<'a> {
    candidates: &'a [Candidate],
    selection: &'a Selection,
    /// For each candidate that is used, its figure in each row.
    values: &'a [Option<Coded<f64>>],
    years_in_exposure: f64,
    years_in_duration: f64,
    /// For a rate, the exposure that it is per.
    claims_per: Option<f64>,
    cost_basis: Meaning,
    /// Whether the exposure is policies written, which are still to be earned.
    pub is_written: bool,
}

/// The years in one of this unit. With none, a figure is already in years.
fn years_in(unit: Option<Meaning>) -> f64 {
    match unit {
        Some(Meaning::Months) => 1.0 / 12.0,
        Some(Meaning::Days) => 1.0 / DAYS_IN_YEAR,
        _ => 1.0,
    }
}

impl<'a> Recipe<'a> {
    /// `classes` has a number for each row's class.
    pub fn new(
        candidates: &'a [Candidate],
        selection: &'a Selection,
        values: &'a [Option<Coded<f64>>],
        classes: &[u32],
        notices: &mut Vec<Notice>,
    ) -> Result<Self> {
        let mut recipe = Self {
            candidates,
            selection,
            values,
            years_in_exposure: 1.0,
            years_in_duration: 1.0,
            claims_per: None,
            cost_basis: Meaning::Total,
            is_written: false,
        };
        for measure in super::MEASURES {
            let Some(candidate) = selection.main(measure).map(|index| &candidates[index]) else { continue };
            let said = match measure {
                Role::Exposure => Ok(recipe.read_exposure(candidate)),
                Role::Claims => recipe.read_claims(candidate, classes),
                _ => recipe.read_cost(candidate, classes),
            };
            let said = said.map_err(|question| candidate.label(question))?;
            // A table that holds just the measure that it was given for needs no words.
            if said.code != Code::AsHeaded || candidate.subject.key.is_some() {
                notices.push(candidate.label(said));
            }
        }
        Ok(recipe)
    }

    #[inline]
    fn value(&self, candidate: Option<usize>, row: usize) -> f64 {
        candidate.and_then(|index| self.values[index].as_ref()).map_or(f64::NAN, |values| *values.at(row))
    }

    /// The sum of some further parts. A blank among them is none, unless their column also has masked cells.
    fn added(&self, parts: &[usize], row: usize) -> f64 {
        let part = |&index: &usize| match self.value(Some(index), row) {
            value if value.is_nan() && !self.candidates[index].sample.has_masked => 0.0,
            value => value,
        };
        parts.iter().map(part).sum()
    }

    /// A row's exposure, claims and cost, with NaN for those that are unknown.
    #[inline]
    pub fn figures(&self, row: usize) -> [f64; 3] {
        let selection = self.selection;
        let duration = selection.duration.map_or(1.0, |index| self.value(Some(index), row) * self.years_in_duration);
        let exposure = self.value(selection.exposure, row) * self.years_in_exposure * duration;
        let claims = self.value(selection.claims, row) * self.claims_per.map_or(1.0, |per| exposure / per)
            + self.added(&selection.open_claims, row);
        let volume = match self.cost_basis {
            Meaning::Average => claims,
            Meaning::PerVehicle => exposure,
            _ => 1.0,
        };
        let cost = self.value(selection.cost, row) * volume;
        [exposure, claims, cost + self.added(&selection.outstanding, row) - self.added(&selection.recoveries, row)]
    }

    /// Whether a measure's own figures can be added across rows.
    pub fn is_additive(&self, measure: Role) -> bool {
        match measure {
            Role::Claims => self.claims_per.is_none(),
            Role::Cost => self.cost_basis == Meaning::Total,
            _ => true,
        }
    }

    /// Each part's title after a sign, to go on the end of a formula.
    fn titles(&self, sign: &str, parts: &[usize]) -> String {
        parts.iter().map(|&index| format!(" {sign} {}", self.candidates[index].subject.title())).collect()
    }

    fn growth(&self, measure: Role, volume: impl Fn([f64; 3]) -> f64, classes: &[u32]) -> Growth {
        let point = |(row, &class): (usize, &u32)| {
            let value = self.value(self.selection.main(measure), row);
            (value > 0.0).then(|| Point { figure: value, volume: volume(self.figures(row)), class })
        };
        growth(classes.iter().enumerate().filter_map(point))
    }

    /// Settles the exposure's unit, and whether it is still to be earned. The notice says what was settled.
    fn read_exposure(&mut self, candidate: &Candidate) -> Notice {
        let (subject, wording) = (&candidate.subject, &candidate.subject.wording);
        let states = |unit: &str| {
            let phrases =
                ["vehicle", "car", "policy", "exposure", "in", "earned"].map(|word| format!("{word} {unit}")).join(",");
            wording.has(&phrases) || subject.key.is_some() && wording.has(unit) && !wording.has("12,twelve,365")
        };
        let stated = [(Meaning::Months, "months"), (Meaning::Days, "days")].into_iter().find(|(_, unit)| states(unit));
        let unit = subject.chosen(&meanings(TIME_UNITS)).or(stated.map(|(unit, _)| unit));
        self.years_in_exposure = years_in(unit);
        let in_years = |years: f64| if years == 1.0 { String::new() } else { format!(" ÷ {}", figure(years.recip())) };
        let mut formula = subject.title() + &in_years(self.years_in_exposure);
        if let Some(duration) = self.selection.duration.map(|index| &self.candidates[index].subject) {
            self.years_in_duration = years_in(duration.chosen(&meanings(TIME_UNITS)));
            formula += &format!(" × {}{}", duration.title(), in_years(self.years_in_duration));
        }
        let earning = [(Meaning::Written, "Earn each over the year after"), (Meaning::Earned, "Use them as they are")];
        let chosen = subject.chosen(&meanings(earning));
        self.is_written = chosen == Some(Meaning::Written);
        if self.is_written {
            let notice = understood(format!("Exposure is {formula}, each earned evenly over the year after."));
            return subject.offer(notice, &earning, chosen);
        }
        if chosen.is_none() && wording.has("written") && !candidate.is_earned() {
            let message = format!(
                "Exposure is {formula}, which is written and not earned. \
                 Against claims by accident period, that flatters a class that is growing."
            );
            return subject.offer(Notice::warning(Code::WrittenExposure, message), &earning, None);
        }
        let say = if formula == subject.title() { as_headed } else { understood };
        subject.offer(say(format!("Exposure is {formula}.")), &TIME_UNITS, unit.or(Some(Meaning::Years)))
    }

    /// Settles whether the claims are a count or a rate, or asks.
    fn read_claims(&mut self, candidate: &Candidate, classes: &[u32]) -> Result<Notice> {
        let (subject, sample, wording) = (&candidate.subject, &candidate.sample, &candidate.subject.wording);
        let title = subject.title();
        let ask = |doubt: &str| {
            let message = format!("The figures in {title} {doubt} Say whether they are numbers of claims or a rate.");
            Err(subject.offer(Notice::error(Code::WhichMeaning, message), &CLAIM_BASES, None))
        };
        let given = |row: usize| self.value(self.selection.claims, row);
        let is_under_one = sample.median > 0.0 && (0..classes.len()).all(|row| given(row).is_nan() || given(row) < 1.0);
        let stated = wording
            .per()
            .or(wording.says(Meaning::PerThousand).then_some(1e3))
            .or(wording.says(Meaning::PerHundred).then_some(1e2));
        // A title may speak of frequency above a table of counts.
        let is_rate = candidate.kind() == Kind::Rate
            && (subject.key.is_some() || !sample.is_whole || stated.is_some() && !wording.says(Meaning::Count));
        let exposure = self.selection.exposure.map_or(0.0, |index| self.candidates[index].sample.median);
        let per = match subject.chosen(&meanings(CLAIM_BASES)) {
            Some(Meaning::Count) => None,
            Some(_) if sample.has_percent_signs => Some(1.0),
            Some(Meaning::PerHundred) => Some(1e2),
            Some(Meaning::PerThousand) => Some(1e3),
            Some(_) => Some(1.0),
            None if sample.has_percent_signs => Some(1.0),
            None if sample.has_dollar_signs => {
                let message = format!(
                    "{title} holds dollars, so it is a cost and not a number of claims. Add a column that counts them."
                );
                return Err(subject.offer(Notice::error(Code::WhichMeaning, message), &CLAIM_BASES[..1], None));
            }
            None if is_rate && stated.is_some() => stated,
            None if is_rate && (is_under_one || wording.says(Meaning::PerVehicle)) => Some(1.0),
            None if is_rate => return ask("are headed as a frequency, but not for how many vehicles."),
            None if is_under_one && exposure >= 20.0 => return ask("are all under 1, as a frequency would be."),
            None if !sample.is_whole
                && sample.median < 50.0
                && self.growth(Role::Claims, |[exposure, ..]| exposure, classes) == (Growth::Flat { sure: true }) =>
            {
                return ask("are not whole and do not grow with the exposure, as a frequency would not.");
            }
            None => None,
        };
        self.claims_per = per;
        let open = self.titles("+", &self.selection.open_claims);
        let (notice, current) = match per {
            None if open.is_empty() => (as_headed(format!("Claims are {title}.")), Meaning::Count),
            None => (understood(format!("Claims are {title}{open}.")), Meaning::Count),
            Some(1.0) => {
                (understood(format!("Claims are exposure × {title}, which is a rate{open}.")), Meaning::PerVehicle)
            }
            Some(per) => {
                let current = if per == 1e2 { Meaning::PerHundred } else { Meaning::PerThousand };
                (understood(format!("Claims are exposure × {title} ÷ {}{open}.", figure(per))), current)
            }
        };
        // A percentage already says how many vehicles it is per.
        let answers = if sample.has_percent_signs { &CLAIM_BASES[..2] } else { &CLAIM_BASES[..] };
        Ok(subject.offer(notice, answers, Some(current)))
    }

    /// Settles whether the cost is a total, an average or an amount for each vehicle, or asks.
    fn read_cost(&mut self, candidate: &Candidate, classes: &[u32]) -> Result<Notice> {
        let (subject, wording) = (&candidate.subject, &candidate.subject.wording);
        let title = subject.title();
        if candidate.sample.has_percent_signs {
            let message =
                format!("{title} holds percentages, where dollars belong. Give the cost in dollars, or do without it.");
            let notice = Notice::error(Code::NotDollars, message);
            return Err(if subject.key.is_some() {
                notice.fix("Do not use it", subject.with_role(Role::Ignore))
            } else {
                notice
            });
        }
        let doubt = |level, doubt: &str| {
            let message =
                format!("The figures in {title} {doubt} Say whether each is a total, or an average for each claim.");
            subject.offer(Notice { level, ..Notice::error(Code::WhichMeaning, message) }, &COST_BASES, None)
        };
        let with_claims = self.growth(Role::Cost, |[_, claims, _]| claims, classes);
        let kind = candidate.kind();
        let costs = (0..classes.len()).map(|row| self.value(self.selection.cost, row)).filter(|&cost| cost > 0.0);
        let logs: Vec<f64> = costs.take(MOST_ROWS_HELD).map(f64::ln).collect();
        let typical = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
        // "Size" may be either, and a title may speak of averages above a table of totals.
        let is_loose = subject.key.is_none() || !wording.says(Meaning::Average) && !wording.has("per");
        let claims = || (0..classes.len()).map(|row| self.figures(row)[super::CLAIMS]).filter(|&claims| claims > 0.0);
        let is_claim_by_claim = || claims().filter(|&claims| claims == 1.0).count() * 2 > claims().count();
        self.cost_basis = match (subject.chosen(&meanings(COST_BASES)), kind, with_claims) {
            (Some(basis), ..) => basis,
            (_, Kind::AverageCost, _) if is_loose && wording.says(Meaning::Total) => Meaning::Total,
            (_, Kind::AverageCost, _) if is_loose && is_claim_by_claim() => {
                if claims().any(|claims| claims != 1.0) && with_claims != Growth::Grows {
                    return Err(doubt(Level::Error, "could be either, on the rows with more than one claim."));
                }
                Meaning::Total
            }
            (_, Kind::AverageCost, Growth::Grows) if is_loose => Meaning::Total,
            (_, Kind::AverageCost, Growth::Grows) if typical > MOST_AVERAGE_SIZE => {
                return Err(doubt(Level::Error, "are headed as averages, but grow with the claims as totals do."));
            }
            (_, Kind::AverageCost, _) => Meaning::Average,
            (_, Kind::CostPerVehicle, _) => {
                let grows = self.growth(Role::Cost, |[exposure, ..]| exposure, classes) == Growth::Grows;
                if is_loose && (grows || with_claims == Growth::Grows && typical > 20_000.0) {
                    Meaning::Total
                } else {
                    Meaning::PerVehicle
                }
            }
            (_, _, Growth::Flat { sure }) => {
                let is_claim_sized = typical < MOST_AVERAGE_SIZE;
                let problem = "do not grow with the number of claims, as totals would.";
                if sure && is_claim_sized && !wording.says(Meaning::Total) {
                    return Err(doubt(Level::Error, problem));
                } else if sure
                    || is_claim_sized && (range(claims()) >= 4.0 || typical < 500.0 * claims().fold(0.0, f64::max))
                {
                    return Ok(doubt(Level::Warning, &format!("{problem} They were read as totals.")));
                }
                Meaning::Total
            }
            _ => Meaning::Total,
        };
        Ok(self.describe_cost(candidate, kind))
    }

    /// Says how the cost is worked out, and offers the other readings.
    fn describe_cost(&self, candidate: &Candidate, kind: Kind) -> Notice {
        let (subject, title) = (&candidate.subject, candidate.subject.title());
        let volume = match self.cost_basis {
            Meaning::Average => "claims × ",
            Meaning::PerVehicle => "exposure × ",
            _ => "",
        };
        let parts =
            [self.titles("+", &self.selection.outstanding), self.titles("−", &self.selection.recoveries)].concat();
        let message = format!("Cost is {volume}{title}{parts}.");
        let is_plain =
            volume.is_empty() && parts.is_empty() && !matches!(kind, Kind::AverageCost | Kind::CostPerVehicle);
        let answers = if parts.is_empty() { &COST_BASES[..] } else { &[] };
        let notice = subject.offer(
            if is_plain { as_headed(message) } else { understood(message) },
            answers,
            Some(self.cost_basis),
        );
        let added = self
            .selection
            .outstanding
            .iter()
            .chain(&self.selection.recoveries)
            .map(|&index| &self.candidates[index].subject);
        added.fold(notice, |notice, part| {
            notice.fix(format!("Do not use {}", part.title()), part.with_role(Role::Ignore))
        })
    }
}
