//! Sets up and fits the frequency model or the size model.
//!
//! ```text
//!            response       weight                     offset
//! frequency  claims         period × imputed           log(exposure × tie's ratio)
//! size       cost ÷ claims  period × imputed × claims  log(tie's ratio)
//! ```
//!
//! A point has a value for each variable: the experience's factors, then `period` if there is one, then `scheme`.

use super::classes::{Classes, Root};
use super::model::{Measure, Model};
use crate::experience::{Cell, Experience};
use crate::notice::{Code, Notice, Result, about};
use crate::stats::{
    Atom, Contrast, Family, Fit, Formula, Frame, Kind, ModelMatrix, Observations, Operation, Term, Variable,
};
use crate::text::{quoted, same_class};

/// The place of the vehicle type among a point's variables.
pub(super) const VEHICLE: usize = 0;
/// The place of the district, where there is more than one.
const DISTRICT: usize = 1;

/// One measure's data as the GLM takes it, with a row for each cell of the experience.
#[derive(Clone)]
pub(super) struct MeasureData {
    pub measure: Measure,
    pub formula: Formula,
    pub frame: Frame,
    pub observations: Observations,
    pub family: Family,
    /// For each class, the class that it is fitted as and its ratio to that one.
    pub roots: Vec<Root>,
    /// The weight of each row's period and source, before any row is left out for want of claims.
    pub row_weights: Vec<f64>,
    pub imputed: Vec<bool>,
    /// For each class, whether any claims are fitted as its own, or it needs none because the classes are shrunk.
    pub has_claims: Vec<bool>,
    /// Every further factor at its commonest level, in the last period fitted.
    reference: Vec<f64>,
    districts: usize,
    /// The CoV of one claim's size, for data that cannot give a dispersion.
    claim_cov: f64,
}

/// The position on the timeline of a period that the model names at `field`.
fn period_named(experience: &Experience, label: &str, field: &str) -> Result<f64> {
    experience.timeline.as_ref().and_then(|timeline| timeline.position(label)).ok_or_else(|| {
        let example = experience.periods().last().map_or_else(String::new, |&last| experience.period_label(last));
        Notice::error(
            Code::UnknownPeriod,
            format!("{} is not a period like the data's, such as {example}.", quoted(label)),
        )
        .at(field)
    })
}

/// Each cell's weight from the window, the fading and the periods named.
fn period_weights(experience: &Experience, model: &Model, measure: Measure) -> Result<Vec<f64>> {
    let (part, field) = (model.part(measure), measure.field());
    let usable =
        |cell: &&Cell| if measure == Measure::Frequency { cell.exposure > 0.0 } else { cell.costed_claims > 0.0 };
    let periods = crate::stats::sorted_distinct(experience.cells.iter().filter(usable).map(|cell| cell.period));
    let end = periods.len().saturating_sub(part.skip_latest as usize);
    if end == 0 && !periods.is_empty() {
        return Err(Notice::error(
            Code::BadValue,
            format!("That leaves out every period: there are {}.", periods.len()),
        )
        .at(&format!("{field}.skip_latest")));
    }
    let window = &periods[part.window.map_or(0, |window| end.saturating_sub(window as usize))..end];
    let mut weights: Vec<f64> = (0..window.len()).rev().map(|age| part.fade.powi(age as i32).max(1e-8)).collect();
    for (i, named) in part.weights.iter().enumerate() {
        let period = period_named(experience, &named.period, &format!("{field}.weights.{i}.period"))?;
        weights
            .iter_mut()
            .zip(window)
            .filter(|(_, other)| **other == period)
            .for_each(|(weight, _)| *weight *= named.weight);
    }
    Ok(experience
        .cells
        .iter()
        .map(|cell| {
            window.binary_search_by(|period| period.total_cmp(&cell.period)).map_or(0.0, |index| weights[index])
        })
        .collect())
}

/// The whole scheme's claims ÷ exposure in each cell's period, counting claims that have no exposure.
fn scheme_frequency(experience: &Experience, classes: &Classes) -> Vec<f64> {
    let mut sums = hashbrown::HashMap::<u64, (f64, f64)>::new();
    // A class that never has a claim must leave the others as if it were absent.
    for cell in experience.cells.iter().filter(|cell| classes.list[classes.of(cell)].claims > 0.0) {
        let (claims, exposure) = sums.entry(cell.period.to_bits()).or_default();
        *claims += cell.all_claims;
        *exposure += cell.exposure;
    }
    experience
        .cells
        .iter()
        .map(|cell| {
            sums.get(&cell.period.to_bits())
                .map(|(claims, exposure)| claims / exposure)
                .filter(|rate| rate.is_normal())
                .unwrap_or(f64::NAN)
        })
        .collect()
}

/// Scales the weights of the cells that the model says were imputed, and returns which they are.
fn weigh_imputed(
    experience: &Experience,
    model: &Model,
    classes: &Classes,
    row_weights: &mut [f64],
) -> Result<Vec<bool>> {
    let cells = &experience.cells;
    let mut imputed = vec![false; cells.len()];
    for (i, span) in model.imputed.iter().enumerate() {
        let class = classes.find(&span.class, &format!("model.imputed.{i}.class"))?;
        let end = |label: &Option<String>, name: &str, open: f64| {
            label
                .as_ref()
                .map_or(Ok(open), |label| period_named(experience, label, &format!("model.imputed.{i}.{name}")))
        };
        let periods = end(&span.from, "from", f64::MIN)?..=end(&span.to, "to", f64::MAX)?;
        for (row, _) in
            cells.iter().enumerate().filter(|(_, cell)| classes.of(cell) == class && periods.contains(&cell.period))
        {
            (imputed[row], row_weights[row]) = (true, row_weights[row] * span.weight);
        }
    }
    Ok(imputed)
}

/// The variables that terms can name. Each row takes the vehicle type and district of its root class.
fn frame(experience: &Experience, classes: &Classes, row_roots: &[usize]) -> Frame {
    let (cells, mut frame) = (&experience.cells, Frame::default());
    for (index, factor) in experience.factors.iter().enumerate() {
        let level = |(cell, &root): (&Cell, &usize)| match index {
            VEHICLE => classes.list[root].vehicle,
            DISTRICT if classes.districts > 1 => classes.list[root].district,
            _ => cell.levels[index],
        };
        let levels = cells.iter().zip(row_roots).map(|row| level(row) as f64);
        frame.variables.push(Variable::new(&factor.name, Kind::Text(factor.levels.clone()), levels));
    }
    if let Some(timeline) = &experience.timeline {
        let periods: Vec<f64> = cells.iter().map(|cell| cell.period).collect();
        frame.variables.push(Variable::new("period", Kind::Period(timeline.clone()), periods));
    }
    frame.variables.push(Variable::new("scheme", Kind::Number, scheme_frequency(experience, classes)));
    frame
}

/// The point where relativities are read: each factor's level with most claims, in the last period with any fitted.
fn reference_point(experience: &Experience, weights: &[f64], response: &[f64]) -> Vec<f64> {
    let (cells, mut point) = (&experience.cells, Vec::new());
    for (index, factor) in experience.factors.iter().enumerate() {
        let mut claims = vec![0.0; factor.levels.len()];
        for (cell, _) in cells.iter().zip(weights).filter(|(_, weight)| **weight > 0.0) {
            claims[cell.levels[index]] += cell.all_claims;
        }
        let commonest = (0..claims.len()).rev().max_by(|&a, &b| claims[a].total_cmp(&claims[b]));
        point.push(commonest.unwrap_or(0) as f64);
    }
    if experience.timeline.is_some() {
        let with_claims = (0..cells.len()).filter(|&row| weights[row] > 0.0 && response[row] > 0.0);
        point.push(with_claims.fold(f64::MIN, |last, row| last.max(cells[row].period)));
    }
    // The scheme's frequency, whose log is then zero.
    point.push(1.0);
    point
}

/// Gives each exempt vehicle type a term of its own in every district where it has claims, after the first.
fn add_exempt_terms(
    formula: &mut Formula,
    experience: &Experience,
    model: &Model,
    classes: &Classes,
    has_claims: &[bool],
) -> Result<()> {
    for (i, vehicle) in model.district_exempt.iter().enumerate() {
        let is_vehicle = |class: &String| same_class(class, vehicle);
        let Some(districts) = experience.districts().filter(|_| experience.classes().iter().any(is_vehicle)) else {
            let message = format!(
                "{} is exempt from the district effect, but the data has no such vehicle type by district.",
                quoted(vehicle)
            );
            return Err(Notice::error(Code::UnknownClass, message).at(&format!("model.district_exempt.{i}")));
        };
        let own = classes
            .list
            .iter()
            .zip(has_claims)
            .filter(|(class, has)| **has && is_vehicle(&experience.classes()[class.vehicle]));
        for (class, _) in own.skip(1) {
            formula.add(Term(vec![
                Atom::new("class", Operation::Is(vec![vehicle.clone()])),
                Atom::new("district", Operation::Is(vec![districts[class.district].clone()])),
            ]));
        }
    }
    Ok(())
}

/// With a shared district effect, a type's claims anywhere serve it in every district.
fn share_claims_across_districts(has_claims: &mut [bool], experience: &Experience, model: &Model, classes: &Classes) {
    for (index, class) in classes.list.iter().enumerate() {
        let first = index - class.district;
        let is_exempt =
            model.district_exempt.iter().any(|vehicle| same_class(&experience.classes()[class.vehicle], vehicle));
        has_claims[index] |= !is_exempt && has_claims[first..first + classes.districts].contains(&true);
    }
}

/// Whether a penalised term gives the classes their levels, so that one without claims has a level too.
fn shrinks_classes(formula: &Formula) -> bool {
    let is_class =
        |atom: &Atom| atom.column.eq_ignore_ascii_case("class") && !matches!(atom.operation, Operation::Is(_));
    let mut atoms = formula.atoms().filter(|atom| is_class(atom)).peekable();
    atoms.peek().is_some() && atoms.all(|atom| atom.penalised().is_some())
}

impl MeasureData {
    pub fn new(experience: &Experience, model: &Model, classes: &Classes, measure: Measure) -> Result<Self> {
        let cells = &experience.cells;
        let roots = classes.roots(model, measure)?;
        let (row_roots, ratios): (Vec<usize>, Vec<f64>) =
            cells.iter().map(|cell| roots[classes.of(cell)]).map(|root| (root.class, root.ratio)).unzip();
        let mut row_weights = period_weights(experience, model, measure)?;
        let imputed = weigh_imputed(experience, model, classes, &mut row_weights)?;

        let column = |value: &dyn Fn(&Cell) -> f64| cells.iter().map(value).collect::<Vec<f64>>();
        let (response, volumes, exposure, family) = match measure {
            Measure::Frequency => (
                column(&|cell| cell.claims),
                column(&|cell| f64::from(cell.exposure > 0.0)),
                column(&|cell| cell.exposure),
                Family::POISSON,
            ),
            Measure::Size => (
                column(&|cell| cell.cost / cell.costed_claims),
                column(&|cell| cell.costed_claims),
                vec![1.0; cells.len()],
                Family::new(model.size_power, "model.size_power")?,
            ),
        };
        row_weights.iter_mut().zip(volumes).for_each(|(weight, volume)| *weight *= volume);

        let mut has_claims = vec![false; roots.len()];
        (0..cells.len())
            .filter(|&row| row_weights[row] > 0.0 && response[row] > 0.0)
            .for_each(|row| has_claims[row_roots[row]] = true);
        let mut formula = model.formula(measure, experience)?;
        let own_claims = has_claims.clone();
        if shrinks_classes(&formula) {
            has_claims.fill(true);
        }
        // A class with no claims has no level to estimate, so its rows are left out.
        let weights_given = |has_claims: &[bool]| -> Vec<f64> {
            let weight = |(&weight, &root): (&f64, &usize)| if has_claims[root] { weight } else { 0.0 };
            row_weights.iter().zip(&row_roots).map(weight).collect()
        };
        let frame = frame(experience, classes, &row_roots);
        let reference = reference_point(experience, &weights_given(&has_claims), &response);

        add_exempt_terms(&mut formula, experience, model, classes, &own_claims)?;
        share_claims_across_districts(&mut has_claims, experience, model, classes);
        let observations = Observations {
            response,
            weights: weights_given(&has_claims),
            exposure: Some(exposure.iter().zip(ratios).map(|(exposure, ratio)| exposure * ratio).collect()),
        };
        let mut data = Self {
            measure,
            formula,
            frame,
            observations,
            family,
            roots,
            row_weights,
            imputed,
            has_claims,
            reference,
            districts: classes.districts,
            claim_cov: model.claim_cov,
        };
        data.aim_at_adopted(experience, model, classes)?;
        Ok(data)
    }

    /// A Poisson's for frequency. For size, that of claims with the model's CoV, at their mean.
    pub fn assumed_dispersion(&self) -> f64 {
        if self.measure == Measure::Frequency {
            return 1.0;
        }
        let Observations { response, weights, .. } = &self.observations;
        let cost: f64 =
            response.iter().zip(weights).filter(|(_, weight)| **weight > 0.0).map(|(y, weight)| y * weight).sum();
        self.claim_cov.powi(2) * (cost / weights.iter().sum::<f64>()).powf(2.0 - self.family.power())
    }

    /// Fits some terms to this data, and labels any notices with the measure.
    pub fn fit(&self, formula: &Formula, notices: &mut Vec<Notice>) -> Result<Fit> {
        about(self.measure.title(), &format!("{}.terms", self.measure.field()), notices, |notices| {
            Fit::assuming(
                formula,
                &self.frame,
                self.observations.clone(),
                self.family,
                self.assumed_dispersion(),
                notices,
            )
        })
    }

    /// The fit of some other terms, started from this one and with its penalties.
    pub fn refit(&self, formula: &Formula, from: &Fit) -> Result<Fit> {
        let matrix = ModelMatrix::new(&from.with_penalties(formula), &self.frame, &self.observations, &mut Vec::new())?;
        Fit::solve(&matrix, self.observations.clone(), self.family, Some(from), &mut Vec::new())
    }

    fn period_index(&self) -> Option<usize> {
        self.frame.variables.iter().position(|variable| matches!(variable.kind, Kind::Period(_)))
    }

    /// The period in which relativities are read, and 0 where there are no periods.
    pub fn last_period(&self) -> f64 {
        self.period_index().map_or(0.0, |index| self.reference[index])
    }

    /// A point with its class and period changed.
    pub fn moved(&self, mut point: Vec<f64>, class: usize, period: f64) -> Vec<f64> {
        let root = self.roots[class].class;
        point[VEHICLE] = (root / self.districts) as f64;
        if self.districts > 1 {
            point[DISTRICT] = (root % self.districts) as f64;
        }
        if let Some(index) = self.period_index() {
            point[index] = period;
        }
        point
    }

    pub fn reference(&self) -> Vec<f64> {
        self.reference.clone()
    }

    /// The log of one class's mean over another's in a period.
    pub fn contrast(&self, fit: &Fit, class: usize, base: usize, period: f64) -> Option<Contrast> {
        let (own, other) = (self.roots[class], self.roots[base]);
        if !self.has_claims[own.class] || !self.has_claims[other.class] {
            return None;
        }
        let contrast = if own.class == other.class {
            Contrast::default()
        } else {
            fit.contrast(&self.moved(self.reference(), class, period), &self.moved(self.reference(), base, period))?
        };
        Some(Contrast { estimate: contrast.estimate + (own.ratio / other.ratio).ln(), ..contrast })
    }

    /// The mean for one unit of exposure at a point, if it were of this class in this period.
    pub fn mean(&self, fit: &Fit, point: Vec<f64>, class: usize, period: f64) -> Option<f64> {
        let Root { class: root, ratio } = self.roots[class];
        Some(fit.mean(&self.moved(point, class, period)).filter(|_| self.has_claims[root])? * ratio)
    }
}
