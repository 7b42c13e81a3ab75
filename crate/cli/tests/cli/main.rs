//! The command's tests, in one binary so that they link once.

mod analyses;
mod fit;
mod glm;
mod prices;
mod support;
mod tables;
mod tariffs;
