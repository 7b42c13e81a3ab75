//! Results as tables, for the page, the terminal and workbooks alike.
//!
//! Each report is a plain function of what it shows. It reads no table and remembers nothing: the
//! [`Session`](crate::study::Session) gathers its inputs.

mod assumptions;
pub(crate) mod calculator;
mod columns;
pub(crate) mod consultation;
pub(crate) mod data;
pub(crate) mod development;
pub(crate) mod diagnostics;
pub(crate) mod factors;
mod impact;
pub mod listings;
mod model;
pub mod next_review;
pub(crate) mod premiums;
mod quotes;
pub(crate) mod relativities;
pub(crate) mod review;
pub(crate) mod sensitivity;
pub(crate) mod size_distribution;
pub(crate) mod size_model;
pub(crate) mod size_projection;
pub(crate) mod tariff_cost;
pub(crate) mod terms;
pub(crate) mod validation;
pub(crate) mod why;
pub(crate) mod worked_examples;

pub use calculator::Calculation;
#[cfg(feature = "ts")]
pub use columns::keyed_columns;
pub use consultation::Consultation;
pub use data::{DataSummary, GridPage, ReadColumn, Understood};
pub use development::{DevelopmentResult, Origin};
pub use diagnostics::ClassDetail;
pub use impact::{Impact, impact};
pub use model::{FittedModel, predictions, regression, suggestions};
pub use premiums::{Premium, price_report, price_report_with, schedule_exhibit};
pub use quotes::QuoteSummary;
pub use relativities::{ClassRow, Relativities};
pub use review::ReviewResult;
pub use sensitivity::PriceTarget;
pub use size_distribution::SizeDistribution;
pub use size_model::ClaimsSummary;
pub use size_projection::ProjectedSizes;
pub use tariff_cost::TariffCost;
pub use terms::{FactorForms, MeasureTerms, ModelTerms};
pub use why::Link;

use crate::exhibit::Exhibit;
use crate::wire::{apply, shown};

/// Figures for programs, and the tables that show them to people.
#[apply(shown!)]
pub struct Report<T> {
    /// What a program would want, unrounded.
    pub figures: T,
    /// In the order that they are best read.
    pub exhibits: Vec<Exhibit>,
}

impl<T> Report<T> {
    /// Adds a label, such as that the data is simulated, to every table.
    fn labelled(self, label: &str) -> Self {
        Self { exhibits: self.exhibits.into_iter().map(|exhibit| exhibit.note(label)).collect(), ..self }
    }
}

/// A report that is only its tables.
fn tables(exhibits: Vec<Exhibit>) -> Report<()> {
    Report { figures: (), exhibits }
}
