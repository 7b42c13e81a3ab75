//! A study's own limits and relativities, ready to price at the levels of the further factors that it has chosen.

use super::Study;
use crate::by_label::ByLabel;
use crate::date::Date;
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::relativity::{CLASS, RelativityTables};
use crate::schedule::{Cover, Price, Pricer, Schedule};
use crate::text::{class_title, list};

pub(crate) struct Undated<'a> {
    /// It has one period, which covers every date.
    pub schedule: Schedule,
    pub tables: &'a RelativityTables,
    /// The chosen level of each factor.
    chosen: Vec<usize>,
    /// Each class's place in the tables.
    classes: ByLabel<'a, usize>,
    /// A sentence that says which levels are priced, or nothing.
    levels_note: String,
}

impl<'a> Undated<'a> {
    pub(super) fn new(study: &Study, schedule: Schedule, tables: &'a RelativityTables) -> Self {
        let chosen = tables.chosen(study);
        let by_class = tables.joints.iter().find(|joint| joint.factors[0] == CLASS);
        let classes = by_class.iter().flat_map(|_| tables.factors[CLASS].levels.iter().zip(0..)).collect();
        let levels = list(tables.further().map(|(place, factor)| match chosen[place] {
            level if factor.is_default(level) => format!("any {} that is not in the data", factor.name),
            level => tables.level_name(place, level),
        }));
        let levels_note = if levels.is_empty() { levels } else { format!("Prices are for {levels}.") };
        Self { schedule, tables, chosen, classes, levels_note }
    }

    pub fn levels_note(&self) -> &str {
        &self.levels_note
    }

    /// A class with the chosen level of each further factor. One that is not in the data has no cells of its own.
    pub fn levels_of(&self, class: &str) -> Vec<usize> {
        let mut levels = self.chosen.clone();
        if let Some(first) = levels.first_mut() {
            *first = self.classes.get(class).unwrap_or(usize::MAX);
        }
        levels
    }

    /// At the base level of every further factor.
    pub fn base_pricer(&self) -> Pricer<'_> {
        self.schedule.pricer(&self.schedule.periods[0])
    }

    /// What the further factors multiply a class's relativity by.
    fn factor(&self, class: &str) -> Result<Exact> {
        self.tables.beyond_class(&self.levels_of(class)).ok_or_else(|| {
            let message = format!(
                "{} has no price at these levels, because no relativity could be estimated for them together, and \
                 none is adopted. {}",
                class_title(class),
                self.levels_note
            );
            Notice::error(Code::NoPrice, message)
        })
    }

    /// For one class, since a joint table can give each its own factor.
    pub fn pricer(&self, class: &str) -> Result<Pricer<'_>> {
        Ok(self.base_pricer().with_factor(self.factor(class)?))
    }

    /// A year's cover for a class.
    pub fn price(&self, class: &str) -> Result<Price> {
        let cover = Cover { class: class.to_owned(), date: Date::EARLIEST, months: 12, tax_credit: false };
        let (mut schedule, factor) = (self.schedule.clone(), self.factor(class)?);
        schedule.periods[0].relativities.values_mut().for_each(|own| *own = (*own * factor).trimmed());
        let price = if factor == Exact::ONE { &self.schedule } else { &schedule }.price_by_class(&cover)?;
        Ok(Price { assumed: Some(self.levels_note.clone()).filter(|note| !note.is_empty()), ..price })
    }
}
