//! Single claims: their size by severity and operational time, its projection, and its distribution.
//!
//! ```text
//! table → SingleClaims → Prepared → SizeModel → project → Forecast
//!                                 → emerging, segments
//! ```
//!
//! [`SingleClaims`] is the table as read. [`Prepared`] adds operational time, which is the share of an accident
//! period's claims that have settled when a claim does. [`Claims`] holds the choices that a study makes for each step.

mod bands;
mod checks;
mod class_sizes;
mod columns;
mod counts;
mod curve;
mod dates;
mod delays;
mod drift;
mod emerging;
mod law_change;
pub mod masking;
mod model;
mod own_time;
mod projection;
mod read;
mod refit;
mod segments;
mod settlement;
mod severity;
pub mod simulation;
pub mod spliced;
mod time;

pub use bands::{Band, bands};
pub use checks::{is_nested, split, test_deviance};
pub(crate) use class_sizes::{ClassSizes, class_sizes};
pub(crate) use columns::{Columns, says_open};
pub use counts::{Counts, Ultimates};
pub use curve::Curve;
pub use emerging::{Emerging, emerging};
pub use model::{Prepared, SizeModel};
pub use projection::{Forecast, Group, Outlook, project};
pub use read::{SingleClaims, Tally};
pub(crate) use refit::for_projection;
pub use segments::{Segmenting, Segments, segments};
pub use severity::severity_of_codes;

/// The earlier name of [`SingleClaims`].
#[deprecated(note = "renamed to SingleClaims")]
pub type Book = SingleClaims;

use crate::table::Source;
use crate::wire::{apply, stored};
use spliced::Splicing;

/// A study's single claims, and the choices made in analysing them.
#[apply(stored!)]
#[serde(default)]
pub struct Claims {
    /// A row for each claim.
    pub table: Source,
    /// While the table is empty, claims are simulated from this seed.
    pub simulation: Option<u32>,
    /// An index by period, such as of wages, that moves each amount to the valuation date. Empty for none.
    pub index: Source,
    /// The period whose dollars the amounts are indexed to.
    pub valuation: Option<String>,
    /// Where the ultimate number of claims comes from.
    pub counts: Counts,
    /// Ultimate counts by accident period and severity, where they are typed.
    pub ultimates: Source,
    /// The first accident period after a change of law.
    pub law_change: Option<String>,
    /// Empty for severity and operational time.
    pub terms: String,
    /// The size model's variance is the mean to this power. 2 is the gamma.
    pub power: f64,
    /// Another model to compare with.
    pub other_terms: String,
    /// Picks the claims that are kept for testing when two models are compared.
    pub seed: u32,
    /// How many of the latest settlement periods a check keeps from the model.
    pub held_back: u32,
    /// What the projection assumes.
    pub outlook: Outlook,
    /// The terms of the emerging size. Empty for the default ones.
    pub emerging_terms: String,
    /// The accident year whose emerging size the review takes. Without one, the latest.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional = nullable))]
    pub emerging_year: Option<String>,
    /// What the class relativities allow for besides class.
    pub class_terms: String,
    /// How the table of counts and costs is split.
    pub segments: Segmenting,
    /// How the size distribution is fitted and shown.
    pub distribution: Splicing,
}

impl Default for Claims {
    fn default() -> Self {
        Self {
            table: Source::default(),
            simulation: None,
            index: Source::default(),
            valuation: None,
            counts: Counts::default(),
            ultimates: Source::default(),
            law_change: None,
            terms: String::new(),
            power: 2.0,
            other_terms: String::new(),
            seed: 1,
            held_back: 4,
            outlook: Outlook::default(),
            emerging_terms: String::new(),
            emerging_year: None,
            class_terms: String::new(),
            segments: Segmenting::default(),
            distribution: Splicing::default(),
        }
    }
}

impl Claims {
    /// Whether simulated claims stand in for an empty table.
    pub fn is_simulated(&self) -> bool {
        self.simulation.is_some() && self.table.is_empty()
    }
}
