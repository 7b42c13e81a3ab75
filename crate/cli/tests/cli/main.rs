//! The command's tests, in one binary so that they link once.

mod fit;
mod prices;
mod support;
