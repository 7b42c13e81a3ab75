//! What `shrink(x, adopted)` draws each level towards.
//!
//! An adopted relativity is the premium's, so a level's frequency is drawn towards that over its fitted size.

use super::classes::Classes;
use super::measure_data::{MeasureData, VEHICLE};
use super::model::{Measure, Model};
use crate::experience::Experience;
use crate::notice::{Code, Notice, Result};
use crate::stats::{Fit, Form, Term};
use crate::text::{class_label, quoted};

fn is_towards_adopted(term: &Term) -> bool {
    term.penalised().is_some_and(|own| matches!(own.form, Form::ShrinkToAdopted(_)))
}

fn key(label: &str) -> String {
    class_label(label).to_lowercase()
}

struct Adopted<'a> {
    experience: &'a Experience,
    model: &'a Model,
    classes: &'a Classes,
    /// `None` without costs.
    size: Option<(MeasureData, Fit)>,
}

impl Adopted<'_> {
    /// The log of a level's size, up to a constant. It is 0 where that has no estimate.
    fn log_size(&self, factor: usize, level: usize, base: usize) -> f64 {
        let Some((data, fit)) = &self.size else { return 0.0 };
        let contrast = if factor == VEHICLE {
            let [own, base] = [level, base].map(|vehicle| vehicle * self.classes.districts);
            data.contrast(fit, own, base, data.last_period())
        } else {
            let [mut own, mut other] = [data.reference(), data.reference()];
            (own[factor], other[factor]) = (level as f64, base as f64);
            fit.contrast(&own, &other)
        };
        contrast.map_or(0.0, |log| log.estimate)
    }

    /// The log of each level's target, or NaN. The base level needs nothing adopted, since it is 100%.
    fn targets(&self, factor: usize, base: usize) -> Option<Vec<f64>> {
        let own = self.experience.factors.get(factor)?;
        let adopted = self.model.adopted.get(&own.name).filter(|adopted| !adopted.is_empty())?;
        let adopted: hashbrown::HashMap<String, f64> = adopted.iter().map(|(label, own)| (key(label), *own)).collect();
        let target = |level: usize| {
            let is_class = factor == VEHICLE;
            let label =
                if is_class { &self.classes.list[level * self.classes.districts].label } else { &own.levels[level] };
            let adjustments =
                self.model.size_adjustments.iter().filter(|own| is_class && key(&own.class) == key(label));
            let premium = adopted.get(&key(label)).copied().or((level == base).then_some(1.0)).unwrap_or(f64::NAN);
            (premium / adjustments.map(|own| own.factor).product::<f64>()).ln() - self.log_size(factor, level, base)
        };
        Some((0..own.levels.len()).map(target).collect())
    }
}

impl MeasureData {
    /// Gives each `shrink(x, adopted)` in the formula its targets.
    pub(super) fn aim_at_adopted(&mut self, experience: &Experience, model: &Model, classes: &Classes) -> Result<()> {
        let field = format!("{}.terms", self.measure.field());
        let refuse = |message: String| Notice::error(Code::BadTerm, message).at(&field);
        let Some(first) = self.formula.terms.iter().find(|term| is_towards_adopted(term)) else { return Ok(()) };
        if self.measure == Measure::Size {
            return Err(refuse(format!(
                "Adopted relativities are for the whole premium, so {first} belongs in the frequency terms."
            )));
        }
        let size = experience.has_cost.then(|| {
            let data = MeasureData::new(experience, model, classes, Measure::Size)?;
            data.fit(&data.formula, &mut Vec::new()).map(|fit| (data, fit))
        });
        let (adopted, reference) = (Adopted { experience, model, classes, size: size.transpose()? }, self.reference());
        for term in self.formula.terms.iter_mut().filter(|term| is_towards_adopted(term)) {
            let column = &term.0[0].column;
            let factor = self.frame.index_of(column).map_err(|error| error.at(&field))?;
            let base = if factor == VEHICLE {
                classes.list[classes.default_base()].vehicle
            } else {
                reference[factor] as usize
            };
            let targets = adopted.targets(factor, base).ok_or_else(|| {
                refuse(format!(
                    "{} has no adopted relativities to shrink towards. Adopt some, or write shrink({column}).",
                    quoted(column)
                ))
            })?;
            *term =
                Term::penalise(&term.0, &Form::ShrinkToAdopted(targets), term.penalised().and_then(|own| own.penalty));
        }
        Ok(())
    }
}
