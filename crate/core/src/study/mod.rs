//! A study: data, model choices and assumptions. Results are always computed from it, and never stored in it.

pub(crate) mod claims;
mod consultation;
pub(crate) mod development;
pub(crate) mod experience;
mod memory;
pub(crate) mod premiums;
pub(crate) mod review;
mod upgrades;

pub use consultation::{Consulted, Moved, Override, Scenario};
pub use development::Developed;
pub(crate) use memory::Memory;
pub use premiums::{Basis, Plan, PlannedPeriod, Pricing, Rate, Rates, Steps};
// Callers know it by this path. Nothing in this module uses it.
pub use crate::session::Session;

use crate::claims::Claims;
use crate::development::Development;
use crate::document::{Document, Upgrade};
use crate::money::Exact;
use crate::notice::{Result, require};
use crate::relativity::{Complement, Model};
use crate::review::Review;
use crate::schedule::Class;
use crate::table::Source;
use crate::text::same_class;
use crate::wire::{apply, stored};
use std::collections::BTreeMap;

#[apply(stored!)]
#[serde(default)]
pub struct Study {
    pub format: String,
    pub version: u32,
    pub name: String,
    pub data: Data,
    pub model: Model,
    pub credibility: Complement,
    /// Names and search words for the classes that have them.
    pub classes: Vec<Class>,
    /// Each class's adopted relativity to Class 1.
    pub adopted: BTreeMap<String, Exact>,
    /// Why a class's adopted relativity was chosen.
    pub reasons: BTreeMap<String, String>,
    pub published: Option<Published>,
    pub development: Development,
    pub claims: Claims,
    pub review: Review,
    pub pricing: Pricing,
    pub scenarios: Vec<Scenario>,
    pub schedule: Plan,
}

#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum Layout {
    #[default]
    OneTable,
    ThreeTables,
}

/// The experience. Both layouts keep their tables, so that changing between them loses nothing.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Data {
    pub credit: String,
    pub simulated: bool,
    /// Whether the claims are multiplied up to ultimate by the study's triangle.
    pub developed: bool,
    pub layout: Layout,
    pub table: Source,
    pub exposure: Source,
    pub claims: Source,
    pub cost: Source,
}

/// Someone else's relativities, to show beside ours.
#[apply(stored!)]
pub struct Published {
    pub source: String,
    pub classes: Vec<PublishedClass>,
}

#[apply(stored!)]
pub struct PublishedClass {
    pub class: String,
    pub frequency: f64,
    pub size: f64,
    pub premium: f64,
    pub cov: Option<f64>,
    pub lower: f64,
    pub upper: f64,
}

impl Default for Study {
    fn default() -> Self {
        Self {
            format: Self::format(),
            version: Self::VERSION,
            name: "New study".to_owned(),
            data: Data::default(),
            model: Model::default(),
            credibility: Complement::default(),
            classes: Vec::new(),
            adopted: BTreeMap::new(),
            reasons: BTreeMap::new(),
            published: None,
            development: Development::default(),
            claims: Claims::default(),
            review: Review::default(),
            pricing: Pricing::default(),
            scenarios: Vec::new(),
            schedule: Plan::default(),
        }
    }
}

impl Document for Study {
    const KIND: &'static str = "study";
    const VERSION: u32 = 2;
    const UPGRADES: &'static [Upgrade] = &[upgrades::from_version_1];

    /// A study may be saved half finished, so its figures are checked when they are used.
    fn check_file(&self) -> Result<()> {
        require(
            self.sources().iter().all(|source| source.held.is_none()),
            "data",
            "The study refers to a table that is not in the file. Save it again from the workbench.",
        )
    }
}

impl Data {
    pub fn is_empty(&self) -> bool {
        if self.layout == Layout::OneTable {
            self.table.is_empty()
        } else {
            self.exposure.is_empty() && self.claims.is_empty()
        }
    }
}

impl Study {
    fn sources(&self) -> Vec<&Source> {
        let (data, claims) = (&self.data, &self.claims);
        [&data.table, &data.exposure, &data.claims, &data.cost, &claims.table, &claims.index, &claims.ultimates]
            .into_iter()
            .chain(self.development.sources())
            .collect()
    }

    /// All that the experience depends on.
    pub(crate) fn experience_inputs(&self) -> (&Data, Option<&Development>) {
        (&self.data, self.data.developed.then_some(&self.development))
    }

    /// Whether the experience is simulated, or is developed by a simulated triangle.
    pub fn data_is_simulated(&self) -> bool {
        self.data.simulated || self.data.developed && self.development.simulated
    }

    pub fn claims_label(&self) -> &'static str {
        crate::labels::simulated(self.claims_are_simulated())
    }

    pub fn class_name(&self, label: &str) -> &str {
        self.classes.iter().find(|class| same_class(&class.class, label)).map_or("", |class| &class.name)
    }

    /// The label for any table of its fit, or nothing.
    pub fn data_label(&self) -> &'static str {
        crate::labels::simulated(self.data_is_simulated())
    }

    /// The label for any table of its premiums, or nothing.
    pub fn dollar_label(&self) -> &'static str {
        if self.pricing.illustrative { crate::labels::ILLUSTRATIVE } else { "" }
    }
}

/// A class's entry in a map, however the class is written there.
pub fn for_class<'a, T>(map: &'a BTreeMap<String, T>, label: &str) -> Option<&'a T> {
    map.get(label).or_else(|| map.iter().find(|(class, _)| same_class(class, label)).map(|(_, value)| value))
}
