//! A study's validation. Each model's fits are a step of their own, so that changing one does not refit the other,
//! and changing the column of actual against expected refits neither.

mod breakdown;
mod levels;

pub use breakdown::{breakdown, columns};

use super::experience::experience;
use super::{Memory, Study};
use crate::notice::{Notice, Result};
use crate::relativity::Model;
use crate::relativity::validation::{HeldOut, Predictions, Split, ValidationPlan};

/// The study's model and the other, each fitted to every training set.
pub fn held_out(memory: &Memory, study: &Study, plan: &ValidationPlan, notices: &mut Vec<Notice>) -> Result<HeldOut> {
    let (experience, data) = (experience(memory, study, notices)?, study.experience_inputs());
    let inputs = (data, &study.model, plan.measure, plan.hold_out, plan.seed);
    let split = memory.remember("held-out sets", &inputs, notices, |_| Split::new(&experience, &study.model, plan))?;
    let predicted = |step: &str, model: &Model, suggest: bool| {
        memory.remember(step, &(data, &*split, model, suggest), &mut Vec::new(), |_| {
            Predictions::new(&experience, &split, model, suggest)
        })
    };
    let (own, rival) = (predicted("held-out predictions", &study.model, plan.suggest)?, plan.rival(&study.model));
    let other = if rival == study.model && !plan.suggest {
        own.clone()
    } else {
        predicted("other held-out predictions", &rival, false).map_err(|mut error| {
            // Its fields are not this study's.
            error.place.field = Some("validation.against".to_owned());
            error.within(&plan.names()[1])
        })?
    };
    HeldOut::new(experience, split, [own, other], &study.model)
}
