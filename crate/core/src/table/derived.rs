//! Columns that are worked out from a table, and then read as if they had been in it.

use super::Table;
use super::grid::Cells;
use std::borrow::Cow;
use std::rc::Rc;

impl Table {
    /// With other texts in a column, one for each row.
    pub(crate) fn with_texts<'a>(&self, index: usize, texts: impl Iterator<Item = Cow<'a, str>>) -> Self {
        let (texts, mut shape): (Vec<Cow<str>>, _) = (texts.collect(), (*self.shape).clone());
        shape.derived.retain(|(other, _)| *other != index);
        shape.derived.push((index, Cells::of(self.rows.iter().copied().zip(texts.iter().map(|text| &**text)))));
        Self { shape: Rc::new(shape), ..self.clone() }
    }

    /// With one more column on the right.
    pub(crate) fn with_column<'a>(&self, heading: &str, texts: impl Iterator<Item = Cow<'a, str>>) -> Self {
        let mut shape = (*self.shape).clone();
        shape.headings.push(vec![heading.to_owned()]);
        shape.periods.push(None);
        Self { shape: Rc::new(shape), ..self.clone() }.with_texts(self.width(), texts)
    }
}
