//! Results as tables, for the page, the terminal and workbooks alike.

mod assumptions;
mod consultation;
mod data;
mod development;
mod diagnostics;
mod model;
mod premiums;
mod quotes;
mod relativities;
mod review;
mod sensitivity;
mod size_distribution;
mod size_model;
mod size_projection;
mod why;

pub use consultation::Consultation;
pub use data::{DataSummary, GridPage, ReadColumn, Understood};
pub use development::{DevelopmentResult, Origin};
pub use diagnostics::ClassDetail;
pub use model::regression;
pub use premiums::{Premium, price_report, schedule_exhibit};
pub use quotes::QuoteSummary;
pub use relativities::{ClassRow, Relativities};
pub use review::ReviewResult;
pub use sensitivity::PriceTarget;
pub use size_distribution::SizeDistribution;
pub use size_model::ClaimsSummary;
pub use size_projection::ProjectedSizes;
pub use why::Link;

use crate::exhibit::Exhibit;
use crate::wire::{apply, shown};

/// Figures for programs, and the tables that show them to people.
#[apply(shown!)]
pub struct Report<T> {
    pub figures: T,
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
