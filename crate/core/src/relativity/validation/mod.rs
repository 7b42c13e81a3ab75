//! Scores two models on cells that their fits never saw.
//!
//! ```text
//! plan      what is held out, and what the model is set against
//! split     deals the cells into held-out sets
//! predict   fits a model to the rest of the cells, and predicts each set
//! held_out  keeps the cells that both models predict, and says what became of the others
//! scores    deviance, Gini and the difference between the two
//! groups    actual against expected, by the levels of any column
//! ```
//!
//! The unit is the cell, so policies that share every factor and a period are held out together. Start at
//! [`Session::validate`](crate::study::Session::validate).

mod groups;
mod held_out;
mod plan;
mod predict;
mod scores;
mod split;

pub use groups::ActualExpected;
pub(crate) use groups::{Breakdown, Piece};
pub(crate) use held_out::HeldOut;
pub use plan::{HoldOut, OtherStudy, Rival, ValidationPlan};
pub(crate) use predict::Predictions;
pub use scores::{HeldOutScore, Improvement, Unscored, Validation};
pub(crate) use split::Split;

use super::Measure;
use crate::experience::Cell;

/// A cell's volume and actual total: its exposure and claims, or for size its claims and their cost.
pub(crate) fn observed(cell: &Cell, measure: Measure) -> (f64, f64) {
    if measure == Measure::Frequency { (cell.exposure, cell.claims) } else { (cell.costed_claims, cell.cost) }
}
