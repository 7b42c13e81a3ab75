//! The size that a claim comes to, given who the claimant is.
//!
//! Who the claimant is also decides when the claim settles, so a rank among all claims mixes the quick with the slow. A
//! claim's *own time* is its rank among claims like it: 1 − exp(−H), where H is its hazard of settling summed from its
//! notification. That comes from a Poisson model of settlements by band of delay, in which open claims count for as
//! long as they have been open. Own time is spread evenly from 0 to 1 for every kind of claim, so the fitted size can
//! be averaged over it.

use super::delays::Delay;
use super::model::{Prepared, SizeModel};
use super::time::{SLICES, middle, overlap, paying_shares, slice_of};
use crate::notice::{Notice, Result};
use crate::stats::{Atom, Family, Fit, Formula, Frame, Kind, Observations, Operation, Term, Variable, sorted_distinct};
use crate::table::Coded;
use hashbrown::HashMap;

/// The bands of delay end where these shares of the settlements have been made.
const BAND_ENDS: [f64; 15] = [0.003, 0.01, 0.03, 0.07, 0.13, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.88, 0.94, 0.98];
/// With fewer settlements than this, a model of when they come is mostly noise.
pub(super) const FEWEST_SETTLED: usize = 100;
const HAZARD: &str = "hazard";
const YEAR: &str = "accident_year";

fn term(column: &str, operation: Operation) -> Term {
    Term(vec![Atom::new(column, operation)])
}

/// A number for each distinct point of a frame, for each row, and a row that has each.
fn profiles(frame: &Frame, rows: usize, is_held: impl Fn(usize) -> bool) -> Coded<usize> {
    let (mut numbers, mut entries, mut key) = (HashMap::<Vec<u32>, u32>::new(), Vec::new(), Vec::new());
    let number = |row: usize| {
        key.clear();
        key.extend(
            frame
                .variables
                .iter()
                .enumerate()
                .filter(|(index, _)| is_held(*index))
                .map(|(_, variable)| variable.values.codes[row]),
        );
        *numbers.entry_ref(&key[..]).or_insert_with(|| {
            entries.push(row);
            entries.len() as u32 - 1
        })
    };
    Coded { codes: (0..rows).map(number).collect(), entries }
}

impl Prepared {
    /// Whether a name in some terms is operational time, and if so what its figures are multiplied by.
    pub(super) fn time_scale(&self, name: &str) -> Option<f64> {
        let (times, variable) = (self.timing.times.as_ref()?, self.variable(name, &mut Vec::new()).ok()?);
        let timed = || (0..times.len()).filter(|&row| !times[row].is_nan());
        timed().next()?;
        [1.0, 100.0].into_iter().find(|scale| timed().all(|row| (variable.at(row) - scale * times[row]).abs() < 1e-9))
    }

    /// Some terms without anything that says when a claim settled.
    pub(super) fn known_terms(&self, formula: &Formula) -> Formula {
        let is_known =
            |atom: &&Atom| !atom.column.eq_ignore_ascii_case("settled") && self.time_scale(&atom.column).is_none();
        let mut known = Formula { terms: Vec::new(), ..formula.clone() };
        let terms = formula.terms.iter().map(|term| Term(term.0.iter().filter(is_known).cloned().collect()));
        terms.filter(|term| !term.0.is_empty()).for_each(|term| known.add(term));
        known
    }

    /// Each claim's year of accident, counted back from the latest month that has one.
    pub(super) fn accident_years(&self) -> Option<Variable> {
        let dates = self.book.accident.as_ref()?;
        let span = |row: usize| dates.at(row).filter(|_| !self.book.is_misdated(row));
        let rows = 0..self.book.amounts.len();
        let last = rows.clone().filter_map(span).map(|span| span.end.ceil()).fold(0.0, f64::max);
        Some(Variable::new(
            YEAR,
            Kind::Number,
            rows.map(|row| span(row).map_or(f64::NAN, |span| ((span.start - last) / 12.0).floor())),
        ))
    }

    /// Adds a factor for the year of accident to some terms and their frame, where the claims have dates.
    pub(super) fn allow_for_years(&self, formula: &mut Formula, frame: &mut Frame) {
        let is_named = formula.atoms().any(|atom| atom.column.eq_ignore_ascii_case("accident"));
        if let Some(years) = self.accident_years().filter(|years| years.distinct().len() > 1 && !is_named) {
            formula.add(term(YEAR, Operation::Factor));
            frame.variables.push(years);
        }
    }

    /// Whether the table has the open claims and the dates that own time needs.
    pub(super) fn has_own_times(&self) -> bool {
        let book = &self.book;
        book.tally.open > 0 && book.accident.is_some() && book.settled.is_some() && book.tally.fitted >= FEWEST_SETTLED
    }
}

/// The month at which each band of delay starts. The first and the last hold about ten settlements or more.
fn band_starts(delays: &[Option<Delay>]) -> Vec<f64> {
    let mut lengths: Vec<f64> =
        delays.iter().flatten().filter(|delay| delay.is_settled).map(|delay| delay.length).collect();
    lengths.sort_by(f64::total_cmp);
    let ends = BAND_ENDS.into_iter().filter(|share| share.min(1.0 - share) * lengths.len() as f64 >= 10.0);
    sorted_distinct([0.0].into_iter().chain(ends.map(|share| lengths[(share * lengths.len() as f64) as usize])))
}

/// Each claim's hazard of settling, summed to its settlement or to now. NaN where it is not known.
fn hazards(claims: &Prepared, mut known: Formula, delays: &[Option<Delay>]) -> Result<Vec<f64>> {
    known.offsets.clear();
    let (mut frame, own_terms) = (claims.frame(&known, &mut Vec::new())?, known.terms.clone());
    claims.allow_for_years(&mut known, &mut frame);
    let profiles = profiles(&frame, delays.len(), |_| true);
    let starts = band_starts(delays);
    let bands = starts.len();
    let months_in = |delay: &Delay, band: usize| {
        (delay.length.min(starts.get(band + 1).copied().unwrap_or(f64::MAX)) - delay.notified.max(starts[band]))
            .max(0.0)
    };

    // The Poisson model has a cell for each kind of claim in each band: its settlements, over its months open.
    let cells = profiles.entries.len() * bands;
    let (mut settled, mut months) = (vec![0.0; cells], vec![0.0; cells]);
    for (delay, &profile) in
        delays.iter().zip(&profiles.codes).filter_map(|(delay, profile)| Some((delay.as_ref()?, profile)))
    {
        let first = profile as usize * bands;
        (0..bands).for_each(|band| months[first + band] += months_in(delay, band));
        let last_band = starts.partition_point(|&start| start < delay.length).max(1) - 1;
        settled[first + last_band] += f64::from(delay.is_settled);
    }
    for variable in &mut frame.variables {
        variable.values.codes = (0..cells).map(|cell| variable.values.codes[profiles.entries[cell / bands]]).collect();
    }
    let centre =
        |band: usize| ((starts[band] + starts.get(band + 1).copied().unwrap_or(1.3 * starts[band] + 1.0)) / 2.0).ln();
    frame.variables.push(Variable::new("log_delay", Kind::Number, (0..cells).map(|cell| centre(cell % bands))));
    known.add(term("log_delay", Operation::Factor));
    // A kind of claim that is slow to start may catch up later, so each term's effect can drift with the delay.
    let mut drifting = known.clone();
    own_terms
        .into_iter()
        .filter(|own| own.penalised().is_none())
        .for_each(|own| drifting.add(Term([own.0, term("log_delay", Operation::Plain).0].concat())));
    let weights: Vec<f64> = months.iter().map(|&months| f64::from(months > 0.0)).collect();
    let observations = Observations {
        response: settled,
        weights,
        exposure: Some(months.iter().map(|&months| months.max(1e-9)).collect()),
    };
    let fit = |formula: &Formula| Fit::new(formula, &frame, observations.clone(), Family::POISSON, &mut Vec::new());
    let fitted = fit(&drifting).or_else(|_| fit(&known))?.fitted;

    let sum = |(delay, &profile): (&Option<Delay>, &u32)| {
        let Some(delay) = delay else { return f64::NAN };
        let lived = (0..bands)
            .map(|band| (profile as usize * bands + band, months_in(delay, band)))
            .filter(|(_, lived)| *lived > 0.0);
        lived.map(|(cell, lived)| lived * fitted[cell] / months[cell]).sum::<f64>()
    };
    Ok(delays.iter().zip(&profiles.codes).map(sum).collect())
}

/// A size model in own time, and what it gives each claim.
pub(super) struct Eventual {
    pub model: SizeModel,
    /// Each claim's own time so far.
    times: Vec<f64>,
    /// Each claim's expected cost in each slice of own time, nil claims allowed for.
    curves: Coded<Option<Vec<f64>>>,
}

impl Eventual {
    /// `by_year` gives each year of accidents its own level of size.
    pub fn fit(
        claims: &Prepared,
        mut formula: Formula,
        by_year: bool,
        family: Family,
        notices: &mut Vec<Notice>,
    ) -> Result<Self> {
        let hazards = hazards(claims, claims.known_terms(&formula), &claims.book.delays())?;
        let hazards: Vec<f64> = hazards.into_iter().map(|hazard| if hazard < 1e-4 { 1e-4 } else { hazard }).collect();
        let times: Vec<f64> = hazards.iter().map(|hazard| -(-hazard).exp_m1()).collect();
        let mut frame = claims.frame(&formula, notices)?;
        let mut scales: Vec<Option<f64>> =
            frame.variables.iter().map(|variable| claims.time_scale(&variable.name)).collect();
        if scales.iter().all(Option::is_none) {
            formula.add(term("time", Operation::Plain));
            frame.variables.push(Variable::new("time", Kind::Number, []));
            scales.push(Some(1.0));
        }
        for (variable, scale) in
            frame.variables.iter_mut().zip(&scales).filter_map(|(variable, scale)| Some((variable, (*scale)?)))
        {
            *variable = Variable::new(&variable.name.clone(), Kind::Number, times.iter().map(|time| time * scale));
        }
        if by_year {
            claims.allow_for_years(&mut formula, &mut frame);
        }
        // Sizes that grow as a power of the delay are a straight line in this, and far from one in time.
        formula.add(term(HAZARD, Operation::Log));
        let hazard_place = frame.variables.len();
        frame.variables.push(Variable::new(HAZARD, Kind::Number, hazards));
        scales.resize(frame.variables.len(), None);
        let amounts = &claims.book.amounts;
        let model = SizeModel::of_positive(formula, frame, amounts.clone(), &|_| true, family, notices)?;

        let paying = paying_shares(amounts, &times, 0..amounts.len());
        let curve = |row: usize| {
            let mut point = model.frame.point(row);
            let at = |slice: usize| {
                point
                    .iter_mut()
                    .zip(&scales)
                    .for_each(|(value, scale)| *value = scale.map_or(*value, |scale| scale * middle(slice)));
                point[hazard_place] = -(-middle(slice)).ln_1p();
                Some(model.fit.mean(&point)? * paying[slice])
            };
            (0..SLICES).map(at).collect()
        };
        let is_known = |index: usize| scales[index].is_none() && index != hazard_place;
        let curves = profiles(&model.frame, amounts.len(), is_known).map(curve);
        Ok(Self { model, times, curves })
    }

    /// The mean of a claim's curve from some own time to the end.
    fn mean_from(&self, row: usize, time: f64) -> Option<f64> {
        let (curve, time) = (self.curves.at(row).as_ref()?, time.min(middle(SLICES - 1)));
        let sum: f64 = (0..SLICES).map(|slice| curve[slice] * overlap(slice, time, 1.0)).sum();
        Some(sum / SLICES as f64 / (1.0 - time))
    }

    /// What a claim like this costs, from what was known at its notification.
    pub fn size(&self, row: usize) -> Option<f64> {
        self.mean_from(row, 0.0)
    }

    /// What an open claim is expected to cost, now that it has lasted so long.
    pub fn size_to_come(&self, row: usize) -> Option<f64> {
        self.mean_from(row, Some(self.times[row]).filter(|time| !time.is_nan())?)
    }

    /// What a settled claim was expected to cost, at the time that it settled.
    pub fn size_at_settlement(&self, row: usize) -> Option<f64> {
        Some(self.curves.at(row).as_ref()?[slice_of(Some(self.times[row]).filter(|time| !time.is_nan())?)])
    }
}
