//! Actual movements, and what was expected of each.

use super::ladder::Projection;
use super::triangle::Triangle;
use crate::wire::{apply, stored};

#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Dimension {
    Accident,
    Development,
    Severity,
}

pub struct Movement {
    /// An index along each `Dimension`.
    pub place: [usize; 3],
    pub actual: f64,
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
