//! Reads one table as another was read, where its own cells leave room for doubt.
//!
//! A few rows to predict seldom show whether `1,125` has a decimal comma, or which part of `3/5/2020` is the day. The
//! table that was fitted did.

use super::{Choice, Column, Table};
use std::rc::Rc;

impl Table {
    /// With the units, decimal marks, order of dates and periods of these columns of `precedent`. Its own choices stand.
    pub(crate) fn read_like(&self, precedent: &Self, names: &[String]) -> Self {
        let grains = precedent.choices().iter().filter(|choice| matches!(choice, Choice::Periods(_)));
        let pairs = names.iter().filter_map(|name| self.named(name).ok().zip(precedent.named(name).ok()));
        let inherited = pairs.flat_map(|(own, other): (Column, Column)| {
            let column = || Some(own.key());
            [
                own.scale_like(other).map(|scale| Choice::Unit { column: column(), scale }),
                own.mark_like(other).map(|mark| Choice::Decimal { column: column(), mark }),
                own.order_like(other).map(|meaning| Choice::Means { column: column(), meaning }),
            ]
        });
        let mut shape = (*self.shape).clone();
        shape.choices.splice(..0, grains.cloned().chain(inherited.flatten()));
        Self { shape: Rc::new(shape), ..self.clone() }
    }
}
