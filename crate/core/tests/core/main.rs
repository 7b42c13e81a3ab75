//! The core's tests, in one binary so that they link once.

mod adoption;
mod awkward;
mod choices;
mod documents;
mod experience;
mod forms;
mod glm;
mod invariance;
mod quotes;
mod reading;
mod reference;
mod schedule;
mod simulation;
mod support;
