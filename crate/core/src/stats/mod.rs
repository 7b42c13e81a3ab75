//! The one GLM: formula + frame → groups → coding → design → solution → fit.
//!
//! The stages are never inlined: a browser compiles a whole function at a time, and is slow on a huge one.

mod coding;
pub mod credibility;
mod design;
pub mod diagnostics;
pub mod distribution;
mod family;
mod formula;
mod frame;
mod glm;
mod groups;
mod linear;
mod matrix;
mod regression;
mod solver;
mod sparse;

pub(crate) use coding::Function;
pub use family::Family;
pub use formula::{Atom, Formula, Operation, Term};
pub(crate) use frame::sorted_distinct;
pub use frame::{Frame, Kind, Variable};
pub use glm::{Coefficient, Contrast, Fit, Status, Summary};
pub use matrix::{ModelMatrix, Observations};
pub use regression::{Regression, regress};
