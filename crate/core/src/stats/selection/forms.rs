//! Chooses how each column enters the model: shrunk, smoothed, fused into bands, or not at all.
//!
//! Each form is fitted to the column's own sums, with the rest of the model as an offset, and is scored by its AIC.

use super::cells::{Cells, Sums};
use super::{ProposedTerm, Selection, expected_fall};
use crate::notice::Result;
use crate::stats::coding::Sparse;
use crate::stats::formula::columns_of;
use crate::stats::function::Function;
use crate::stats::penalty::value;
use crate::stats::{
    Atom, Fit, Form, Formula, Frame, Kind, ModelMatrix, Observations, Operation, Term, Variable, positions,
};
use crate::text::{count, fixed, words};

/// Codes are often numbers, so what was given as a factor must show this much AIC in favour of having an order.
const ORDER_DOUBTED: f64 = 4.0;
/// And what was given as a number, this much in favour of having none.
const ORDER_TRUSTED: f64 = 2.0;
/// Bands are placed where the data happens to favour them, which their AIC does not allow for.
const BANDS_CHOSEN: f64 = 2.0;
/// A change that gains less AIC than this is not worth a user's attention.
const WORTHWHILE: f64 = 1.0;

/// Words in a heading which say that its numbers are only names.
const CODES: [&str; 6] = ["postcode", "postcodes", "zip", "zipcode", "code", "id"];

/// One of the formula's columns.
pub(super) struct Candidate {
    /// Its place in the frame.
    pub variable: usize,
    /// The column, with any banding or logarithm that its term gives it.
    pub atom: Atom,
    /// The one term that gives its effect, if another may take that term's place.
    given: Option<Term>,
    is_factor: bool,
    is_class: bool,
    can_shrink: bool,
    can_order: bool,
    /// Whether its values are taken as points along a line, and not as separate levels.
    pub is_ordered: bool,
}

/// A form, fitted to a column's own sums.
struct Tried {
    /// `None` leaves the column out.
    term: Option<Term>,
    fit: Fit,
    /// In units of the deviance.
    aic: f64,
    /// The same with the allowances above.
    score: f64,
}

impl Candidate {
    pub fn all(selection: &Selection) -> Result<Vec<Self>> {
        let Selection { formula, frame, .. } = selection;
        let mut all: Vec<Self> = Vec::new();
        for atom in formula.terms.iter().flat_map(|term| &term.0) {
            let index = frame.index_of(&atom.column)?;
            let is_fixed = selection.fixed.contains(&frame.variables[index].name.as_str());
            // Arithmetic on several columns is not itself a column that another term could name.
            let is_worked_out = columns_of(&atom.column).len() > 1;
            if !is_fixed && !is_worked_out && all.iter().all(|own| own.variable != index) {
                all.push(Self::new(selection, index)?);
            }
        }
        Ok(all)
    }

    fn new(Selection { formula, frame, classes, .. }: &Selection, index: usize) -> Result<Self> {
        let variable = &frame.variables[index];
        let is_own = |atom: &&Atom| frame.index_of(&atom.column).is_ok_and(|own| own == index);
        let is_whole = |atom: &&Atom| {
            matches!(atom.inner(), Operation::Plain | Operation::Factor | Operation::Band(_) | Operation::Log)
        };
        let whole = |term: &&Term| term.0.iter().filter(is_own).any(|atom| is_whole(&atom));
        let alone = formula.terms.iter().filter(whole).find(|term| term.0.len() == 1);
        // Changing the term would change the meaning of any product that the user has written with it.
        let is_free = formula.terms.iter().filter(whole).filter(|term| term.penalised().is_none()).count() == 1;
        let given = alone.filter(|term| is_free && term.penalised().is_none()).cloned();

        let inner = alone.map(|term| term.0[0].inner().clone()).filter(|inner| *inner != Operation::Factor);
        let atom = Atom::new(&variable.name, inner.unwrap_or(Operation::Plain));
        let is_factor = Function::bind(alone.map_or(&atom, |term| &term.0[0]), variable)?.is_factor();
        let (values, is_class) = (variable.distinct(), classes.contains(&variable.name.as_str()));
        let has_order = if let Kind::Text(labels) = &variable.kind { positions(labels).is_some() } else { true };
        let has_order =
            has_order && !words(&variable.name).iter().any(|word| CODES.contains(&word.to_lowercase().as_str()));
        let could_be_codes = values.len() <= 2 || values.len() <= 1_000 && values.iter().all(|x| x.fract() == 0.0);
        Ok(Self {
            variable: index,
            can_shrink: is_factor || atom.operation == Operation::Plain && (could_be_codes || !has_order),
            can_order: has_order && !is_class && values.len() > 2 || atom.operation == Operation::Log,
            is_ordered: has_order && !is_factor,
            atom,
            given,
            is_factor,
            is_class,
        })
    }

    fn term(&self, form: &Form) -> Term {
        Term::penalise(std::slice::from_ref(&self.atom), form, None)
    }

    /// The form that presumes least.
    fn loose(&self) -> Term {
        self.term(if self.is_factor || !self.can_order { &Form::Shrink } else { &Form::Smooth(None) })
    }

    pub fn loosen(&self, formula: &mut Formula) {
        formula
            .terms
            .iter_mut()
            .filter(|term| Some(&**term) == self.given.as_ref())
            .for_each(|term| *term = self.loose());
    }

    /// The sums for each of the column's values, as they would be without the column's own effect.
    fn sums_without(&self, frame: &Frame, fit: &Fit, cells: &Cells) -> Vec<Sums> {
        let values = &frame.variables[self.variable].values;
        let codes: Vec<u32> = cells.members.iter().map(|&row| values.codes[row as usize]).collect();
        let (source, mut point) = (self.loose().to_string(), frame.point(cells.members[0] as usize));
        let without = |(sums, &x): (Sums, &f64)| {
            point[self.variable] = x;
            let mut own: Sparse = fit.coding.row(&point).unwrap_or_default();
            own.retain(|&(column, _)| fit.coding.sources[column] == source);
            let undone = (-value(&own, &fit.coefficients)).exp();
            sums.moved(undone, fit.family.lowered(undone))
        };
        cells.by_level(&codes, values.entries.len()).into_iter().zip(&values.entries).map(without).collect()
    }

    /// The best form, unless that is the one that was given.
    pub fn choose(&mut self, frame: &Frame, fit: &Fit, cells: &Cells) -> Option<ProposedTerm> {
        let (given, variable, dispersion) = (self.given.clone()?, &frame.variables[self.variable], cells.dispersion);
        let sums = self.sums_without(frame, fit, cells);
        let values = Variable::new(&variable.name, variable.kind.clone(), variable.values.entries.iter().copied());
        let frame = Frame { variables: vec![values] };
        let observations = Observations {
            response: sums.iter().map(|sums| sums.actual / sums.expected).collect(),
            weights: sums.iter().map(|sums| sums.expected).collect(),
            exposure: None,
        };
        let attempt = |term: Option<Term>, allowance: f64| {
            let formula = Formula { terms: term.iter().cloned().collect(), ..Formula::default() };
            let mut matrix = ModelMatrix::new(&formula, &frame, &observations, &mut Vec::new()).ok()?;
            (matrix.assumed_dispersion, matrix.is_dispersion_known) = (dispersion, true);
            let fit = Fit::solve(&matrix, observations.clone(), cells.family, None, &mut Vec::new()).ok()?;
            let aic = fit.deviance + 2.0 * dispersion * fit.edf();
            Some(Tried { term, fit, aic, score: aic + allowance * dispersion })
        };
        let is_doubted = self.is_factor && self.atom.operation == Operation::Plain;
        let (ordered, unordered) = if is_doubted { (ORDER_DOUBTED, 0.0) } else { (0.0, ORDER_TRUSTED) };
        // The simplest come first, and win a tie.
        let forms = [
            (!self.is_class).then_some((None, -0.01)),
            (!self.is_factor).then(|| (Some(given.clone()), -0.005)),
            self.can_order.then(|| (Some(self.term(&Form::Smooth(None))), ordered)),
            self.can_order.then(|| (Some(self.term(&Form::Fuse(None))), ordered + BANDS_CHOSEN)),
            self.can_shrink.then(|| (Some(self.term(&Form::Shrink)), if self.can_order { unordered } else { 0.0 })),
        ];
        let tried = forms.into_iter().flatten().filter_map(|(term, allowance)| attempt(term, allowance));
        // A form that needs most of the levels' freedom owes nothing to their order.
        let levels = sums.iter().filter(|sums| sums.expected > 0.0).count() as f64;
        let is_ordered =
            |tried: &Tried| tried.term.as_ref().and_then(Term::penalised).is_some_and(|own| own.form.is_ordered());
        let tried = tried.filter(|tried| !(is_doubted && is_ordered(tried) && tried.fit.edf() > 1.0 + levels / 2.0));
        let best =
            tried.min_by(|a, b| a.score.total_cmp(&b.score)).filter(|best| best.term.as_ref() != Some(&given))?;
        if best.term.is_some() {
            self.is_ordered = is_ordered(&best);
        }
        let before = attempt(Some(given.clone()), 0.0)?;
        let gain = (before.aic - best.aic).max(0.0);
        let lacks_claims = sums.iter().any(|sums| sums.actual == 0.0) && self.is_factor;
        let added =
            if lacks_claims { "It also gives a value to levels with no claims.".to_owned() } else { String::new() };
        Some(ProposedTerm {
            change: self.change(&given, best.term.as_ref()),
            gain,
            is_worthwhile: gain > WORTHWHILE * dispersion || lacks_claims,
            reason: [self.described(&best, &before), expected_fall(gain), added].join(" ").trim_end().to_owned(),
        })
    }

    fn change(&self, given: &Term, best: Option<&Term>) -> String {
        match best {
            Some(best) if best.replaces(given) => best.to_string(),
            Some(best) => format!("{best} - {given}"),
            None => format!("- {given}"),
        }
    }

    fn described(&self, best: &Tried, before: &Tried) -> String {
        let name = &self.atom.column;
        let Some((outcome, own)) = best.fit.penalised_terms().first().zip(best.term.as_ref().and_then(Term::penalised))
        else {
            return format!("Leave out {name}, which shows no effect beyond chance.");
        };
        let action = match outcome.bands {
            Some(bands) => return format!("Fuse {name} into about {}.", count(bands, "band")),
            None if own.form.is_ordered() => format!("Make {name} a smooth curve"),
            None => format!("Shrink the levels of {name} towards their mean"),
        };
        let (edf, now) = (fixed(outcome.edf, 1), fixed(before.fit.edf() - 1.0, 0));
        format!("{action}, with about {edf} degrees of freedom in place of {now}.")
    }
}
