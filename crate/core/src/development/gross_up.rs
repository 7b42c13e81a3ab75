//! Gross-ups for late revisions that differ by accident and development period.
//!
//! A movement takes the gross-up that names both its periods. A movement of the latest period otherwise takes the one
//! for its accident period, then the one for its development period, and last the ladder's own.

use super::ladder::Ladder;
use super::triangle::{Cell, Triangle};
use crate::notice::{Code, Notice, Result, require};
use crate::wire::{apply, stored};

const FIELD: &str = "development.ladder.gross_ups";

/// A gross-up for one accident period, one development period, or one cell.
#[apply(stored!)]
pub struct GrossUp {
    /// The accident period's label. Without one, any.
    #[serde(default)]
    pub origin: Option<String>,
    /// The development period in which the movement fell. Without one, any.
    #[serde(default)]
    pub age: Option<String>,
    /// What the movement is multiplied by.
    pub factor: f64,
}

impl GrossUp {
    fn covers(&self, triangle: &Triangle, (origin, age): Cell, is_latest: bool) -> bool {
        let is_origin = |label: &String| triangle.timeline.position(label) == Some(triangle.origins[origin]);
        let is_age = |label: &String| label.trim().parse() == Ok(triangle.ages[age]);
        (is_latest || self.origin.is_some() && self.age.is_some())
            && self.age.as_ref().is_none_or(is_age)
            && self.origin.as_ref().is_none_or(is_origin)
    }
}

impl Ladder {
    /// Refuses a gross-up that is out of range or names no period, and warns of one that meets no movement.
    pub(crate) fn check_gross_ups(&self, triangle: &Triangle, notices: &mut Vec<Notice>) -> Result<()> {
        let is_latest = triangle.is_latest();
        for (i, own) in self.gross_ups.iter().enumerate() {
            let range = "A gross-up is a factor from 0.5 to 3, such as 1.05.";
            require((0.5..=3.0).contains(&own.factor), &format!("{FIELD}.{i}.factor"), range)?;
            let unnamed = "Give this gross-up an accident period, a development period, or both.";
            require(own.origin.is_some() || own.age.is_some(), &format!("{FIELD}.{i}.origin"), unnamed)?;
            let is_known = |&(origin, age): &Cell| triangle.incremental[origin][age].is_some();
            if !triangle.cells().filter(is_known).any(|cell| own.covers(triangle, cell, is_latest(cell))) {
                let place = [own.origin.clone(), own.age.as_ref().map(|age| format!("development {age}"))];
                let place = place.into_iter().flatten().collect::<Vec<_>>().join(" at ");
                let message = format!("The triangle has no such movement, so the gross-up for {place} has no effect.");
                notices.push(Notice::warning(Code::StrayChoice, message).at(&format!("{FIELD}.{i}.origin")));
            }
        }
        Ok(())
    }

    /// What each of a triangle's movements is multiplied by.
    pub(crate) fn gross_up_of(&self, triangle: &Triangle) -> impl Fn(Cell) -> f64 {
        let is_latest = triangle.is_latest();
        move |cell| {
            let is_latest = is_latest(cell);
            let covering = self.gross_ups.iter().filter(|own| own.covers(triangle, cell, is_latest));
            let closest = covering.max_by_key(|own| (own.origin.is_some(), own.age.is_some()));
            closest.map_or(if is_latest { self.gross_up } else { 1.0 }, |own| own.factor)
        }
    }
}
