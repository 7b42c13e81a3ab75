//! The core's tests, in one binary so that they link once.

mod adoption;
mod awkward;
mod calculator;
mod choices;
mod claims;
mod development;
mod documents;
mod experience;
mod forms;
mod glm;
mod invariance;
mod masking;
mod quotes;
mod reading;
mod reference;
mod review;
mod schedule;
mod scheme;
mod shapes;
mod simulation;
mod size_distribution;
mod size_projection;
mod support;
mod tariffs;
mod triangles;
mod truth;
