//! A study: data, model choices and assumptions. Results are always computed from it, and never stored in it.

pub(crate) mod claims;
mod consultation;
pub(crate) mod development;
pub(crate) mod experience;
mod factor_tariff;
mod factors;
mod fingerprint;
pub(crate) mod listings;
mod memory;
pub(crate) mod opening;
pub(crate) mod placing;
mod pricing;
pub(crate) mod publishing;
pub(crate) mod rates;
pub(crate) mod review;
mod undated;
mod upgrades;
pub(crate) mod validation;

pub use consultation::{Consulted, Moved, Override, Scenario};
pub use development::Developed;
pub use factors::FactorRates;
pub(crate) use factors::{Tabulated, tabulated};
pub use listings::ListingsFound;
pub(crate) use memory::Memory;
pub use placing::Placed;
pub use pricing::{Basis, Plan, PlannedPeriod, Pricing, Screen, Steps};
pub use rates::{Rate, Rates};
pub(crate) use undated::Undated;
// Callers know it by this path. Nothing in this module uses it.
pub use crate::session::Session;

use crate::claims::Claims;
use crate::development::Development;
use crate::document::{Document, Upgrade};
use crate::listing::Listings;
use crate::money::Exact;
use crate::notice::{Result, require};
use crate::relativity::{Complement, Model};
use crate::review::Review;
use crate::schedule::Class;
use crate::table::Source;
use crate::text::same_class;
use crate::wire::{apply, stored};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// A user's whole work. Read one with [`Document::from_json`], and ask for its results with a [`Session`].
#[apply(stored!)]
#[serde(default)]
pub struct Study {
    /// Always `ratebook-study`.
    pub format: String,
    /// The version of the file's format.
    pub version: u32,
    /// As the list of studies shows it.
    pub name: String,
    /// Claims and exposure by class.
    pub data: Data,
    /// How relativities are fitted to them.
    pub model: Model,
    /// What a thin class's relativity is weighted towards.
    pub credibility: Complement,
    /// Names and search words for the classes that have them.
    pub classes: Vec<Class>,
    /// Each class's adopted relativity to Class 1.
    pub adopted: BTreeMap<String, Exact>,
    /// Why a class's adopted relativity was chosen.
    pub reasons: BTreeMap<String, String>,
    /// The adopted relativities of each further rating factor, by level.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<BTreeMap<String, BTreeMap<String, Exact>>>", optional))]
    pub adopted_factors: BTreeMap<String, BTreeMap<String, Exact>>,
    /// Another's results, for comparison.
    pub published: Option<Published>,
    /// Triangles, and how they are projected.
    pub development: Development,
    /// Single claims, and their size model.
    pub claims: Claims,
    /// The assumptions behind the Class 1 price.
    pub review: Review,
    /// The limits that premiums are worked from.
    pub pricing: Pricing,
    /// For a consultation.
    pub scenarios: Vec<Scenario>,
    /// What is added to publish a schedule.
    pub schedule: Plan,
}

/// How the experience was given.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum Layout {
    /// With a column for each measure.
    #[default]
    OneTable,
    /// Exposure, claims and cost each have their own, by class and period.
    ThreeTables,
}

/// The experience. Both layouts keep their tables, so that changing between them loses nothing.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Data {
    /// Where the data came from.
    pub credit: String,
    /// Whether it is made up, which every result then says.
    pub simulated: bool,
    /// Whether the claims are multiplied up to ultimate by the study's triangle.
    pub developed: bool,
    /// Which of the tables below are read.
    pub layout: Layout,
    /// The one table, which may list policies with their claims.
    pub table: Source,
    /// Vehicles, as the first of three tables, or a listing of policies.
    pub exposure: Source,
    /// Numbers of claims, as the second, or a listing of claims, payments or snapshots.
    pub claims: Source,
    /// Their cost, as the third. It may be empty.
    pub cost: Source,
    /// How the tables are summed, where they list policies or claims.
    #[serde(skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "ts", ts(as = "Option<Listings>", optional))]
    pub listings: Listings,
}

fn is_default(listings: &Listings) -> bool {
    *listings == Listings::default()
}

/// Someone else's relativities, to show beside ours.
#[apply(stored!)]
pub struct Published {
    /// Who published them, and where.
    pub source: String,
    /// Those that they published.
    pub classes: Vec<PublishedClass>,
}

/// One class's published relativities, as ratios.
#[apply(stored!)]
pub struct PublishedClass {
    /// Its label.
    pub class: String,
    /// Of claims for each vehicle.
    pub frequency: f64,
    /// Of the average claim.
    pub size: f64,
    /// Frequency times size.
    pub premium: f64,
    /// The premium relativity's coefficient of variation.
    pub cov: Option<f64>,
    /// The bottom of its interval.
    pub lower: f64,
    /// The top.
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
            adopted_factors: BTreeMap::new(),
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
    /// Whether the chosen layout has neither exposure nor claims.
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
        [
            &data.table,
            &data.exposure,
            &data.claims,
            &data.cost,
            &claims.table,
            &claims.index,
            &claims.ultimates,
            &self.schedule.examples,
        ]
        .into_iter()
        .chain(self.development.all_sources())
        .collect()
    }

    /// All that the experience depends on.
    pub(crate) fn experience_inputs(&self) -> (&Data, Option<&Development>) {
        (&self.data, self.data.developed.then_some(&self.development))
    }

    /// Its model, with the adopted relativities if any term shrinks towards them.
    pub fn model_in_force(&self) -> Cow<'_, Model> {
        if !self.model.frequency.terms.contains("adopted") {
            return Cow::Borrowed(&self.model);
        }
        let factors = self.adopted_factors.iter().map(|(name, levels)| (name.as_str(), levels));
        let adopted = factors.chain([("class", &self.adopted)]).map(|(name, levels)| {
            (name.to_owned(), levels.iter().map(|(level, own)| (level.clone(), own.to_f64())).collect())
        });
        Cow::Owned(Model { adopted: adopted.collect(), ..self.model.clone() })
    }

    /// All that the fit depends on.
    pub(crate) fn fit_inputs(&self) -> impl serde::Serialize {
        (self.experience_inputs(), &self.model, self.model_in_force().adopted.clone())
    }

    /// Whether the experience is simulated, or is developed by a simulated triangle.
    pub fn data_is_simulated(&self) -> bool {
        self.data.simulated || self.data.developed && self.development.simulated
    }

    /// The label for any table of its single claims, or nothing.
    pub fn claims_label(&self) -> &'static str {
        crate::labels::simulated(self.claims_are_simulated() || self.takes_listed_claims() && self.data.simulated)
    }

    /// Whether its single claims are left to come from its listings.
    pub(crate) fn takes_listed_claims(&self) -> bool {
        self.claims.table.is_empty() && self.claims.simulation.is_none()
    }

    /// Blank for a class that the study does not name.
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
