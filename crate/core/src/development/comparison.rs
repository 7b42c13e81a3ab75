//! Actual movements, and what was expected of each.

use super::ladder::Projection;
use super::triangle::Triangle;
use crate::wire::{apply, stored};

/// A way to group movements. The order is that of [`Movement::place`].
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Dimension {
    /// By the period of origin.
    Accident,
    /// By the development period in which the movement fell.
    Development,
    /// By the segment that the triangle is for.
    Severity,
}

/// The change in one origin's figure over one development period.
pub struct Movement {
    /// An index along each `Dimension`.
    pub place: [usize; 3],
    /// In the triangle's unit: claims or dollars.
    pub actual: f64,
    /// What the projection gives for the same cell.
    pub expected: f64,
}

/// The chain ladder expects each cumulative figure to grow by its factor. It expects nothing of the first.
pub fn movements(triangle: &Triangle, projection: &Projection, severity: usize) -> Vec<Movement> {
    let movement = |(origin, age)| {
        let (from, to) = triangle.link((origin, age))?;
        Some(Movement {
            place: [origin, age + 1, severity],
            actual: to - from,
            expected: from * (projection.factors[age].selected - 1.0),
        })
    };
    triangle.cells().filter_map(movement).collect()
}
