//! A study's validation. Each model's fits are a step of their own, so that changing one does not refit the other,
//! and changing the column of actual against expected refits neither.

mod breakdown;
mod levels;

pub use breakdown::{breakdown, columns};

use super::experience::experience;
use super::{Memory, Study};
use crate::notice::Result;
use crate::relativity::Model;
use crate::relativity::validation::{HeldOut, Predictions, Rival, Split, ValidationPlan};
use crate::table::Progress;

/// The other model, with the adopted relativities of the study that it comes from.
fn rival(study: &Study, plan: &ValidationPlan) -> Model {
    let (adopted, adopted_factors) = match &plan.against {
        Rival::Study(other) => (other.adopted.clone(), other.adopted_factors.clone()),
        _ => (study.adopted.clone(), study.adopted_factors.clone()),
    };
    Study { model: plan.rival(&study.model), adopted, adopted_factors, ..Study::default() }
        .model_in_force()
        .into_owned()
}

/// The study's model and the other, each fitted to every training set.
pub fn held_out(memory: &Memory, study: &Study, plan: &ValidationPlan, progress: Progress) -> Result<HeldOut> {
    let (notices, data) = (&mut Vec::new(), study.experience_inputs());
    let (experience, model, rival) = (experience(memory, study, notices)?, study.model_in_force(), rival(study, plan));
    let inputs = (study.fit_inputs(), plan.measure, plan.hold_out, plan.seed);
    let split = memory.remember("held-out sets", &inputs, notices, |_| Split::new(&experience, &model, plan))?;
    let mut predicted = |step: &str, model: &Model, suggest: bool| {
        memory.remember(step, &(data, &*split, model, &model.adopted, suggest), notices, |_| {
            Predictions::new(&experience, &split, model, suggest.then_some(progress))
        })
    };
    let own = predicted("held-out predictions", &model, plan.suggest)?;
    let other = if rival == *model && !plan.suggest {
        own.clone()
    } else {
        predicted("other held-out predictions", &rival, false).map_err(|mut error| {
            // Its fields are not this study's.
            error.place.field = Some("validation.against".to_owned());
            error.within(&plan.names()[1])
        })?
    };
    HeldOut::new(experience, split, [own, other], &model)
}
