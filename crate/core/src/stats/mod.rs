//! The one GLM: formula + frame → groups → coding → design → solution → fit.
//!
//! ```text
//! mean     = exposure × exp(offsets + Σ coefficient × term)
//! variance = dispersion × mean^power ÷ weight
//! ```
//!
//! [`regress`] fits a table. [`Fit::new`] fits a [`Formula`] to a [`Frame`] that the caller has built.
//!
//! The stages are never inlined: a browser compiles a whole function at a time, and is slow on a huge one.

mod arithmetic;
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

pub use arithmetic::Arithmetic;
pub(crate) use coding::Function;
pub use family::Family;
pub use formula::{Atom, Formula, Operation, Term};
pub(crate) use frame::sorted_distinct;
pub use frame::{Frame, Kind, Variable};
pub use glm::{Coefficient, Contrast, Fit, Status, Summary};
pub use matrix::{ModelMatrix, Observations};
pub use regression::{Regression, regress};
