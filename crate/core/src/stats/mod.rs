//! The one GLM: formula + frame → groups → coding → design → solution → fit.
//!
//! ```text
//! mean     = exposure × exp(offsets + Σ coefficient × term)
//! variance = dispersion × mean^power ÷ weight
//! ```
//!
//! [`regress`] fits a table. [`Fit::new`] fits a [`Formula`] to a [`Frame`] that the caller has built.
//!
//! A term may be penalised: shrunk, smoothed or fused. A [`Selection`] proposes such terms.
//!
//! The stages are never inlined: a browser compiles a whole function at a time, and is slow on a huge one.

mod arithmetic;
mod bordered;
mod coded_atom;
mod coding;
pub mod credibility;
mod design;
pub mod diagnostics;
pub mod distribution;
mod family;
mod formula;
mod frame;
mod function;
mod glm;
mod groups;
mod linear;
mod matrix;
mod newton;
mod null_space;
mod penalised;
mod penalty;
mod positions;
mod prediction;
mod regression;
pub mod scoring;
mod selection;
mod solver;
mod sparse;
mod spread;
mod steps;
mod tuning;

pub use arithmetic::Arithmetic;
pub use family::Family;
pub use formula::{Atom, Formula, Operation, Term};
pub(crate) use frame::sorted_distinct;
pub use frame::{Frame, Kind, Variable};
pub(crate) use function::Function;
pub use glm::{Coefficient, Contrast, Fit, Status, Summary};
pub use matrix::{ModelMatrix, Observations};
pub use penalised::{Direction, Form, Penalised};
pub use penalty::PenalisedTerm;
pub(crate) use penalty::Penalty;
pub(crate) use positions::positions;
pub use prediction::TableModel;
pub use regression::{Regression, SuggestedFormula, regress, suggest_formula};
pub use selection::{ProposedTerm, Selection};
