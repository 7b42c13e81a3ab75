//! Claim development: from triangles to ultimates, frequencies and severity shares.
//!
//! [`read()`] turns a table into a [`Triangle`] of figures by origin (the accident period) and age (the development
//! period). [`Ladder::factors`] and [`Projection::new`] take it to ultimate by the chain ladder, and
//! [`standard_errors`] says how surely. [`notification_model`] and [`case_estimates()`] are other ways to an ultimate,
//! as is [`bornhuetter_ferguson`]. A [`TriangleForecast`] keeps what a projection expected, for the next review.

mod accumulation;
mod ages;
mod case_estimates;
pub(crate) mod chance;
mod comparison;
pub(crate) mod forecast;
mod gross_up;
mod index;
mod ladder;
mod layout;
mod mack;
mod notification;
pub(crate) mod prior;
mod read;
pub(crate) mod recovery;
pub(crate) mod seasons;
mod segments;
pub(crate) mod selection;
mod series;
mod stability;
mod triangle;

pub use case_estimates::{CaseEstimates, case_estimates};
pub use chance::{Comparison, Reading};
pub use comparison::{Dimension, Movement, movements};
pub use forecast::TriangleForecast;
pub use gross_up::GrossUp;
pub use index::{IndexFilling, SegmentIndex};
pub use ladder::{Blend, CalendarBlend, Factor, Ladder, LinkRatio, Projection};
pub use mack::{Errors, standard_errors};
pub use notification::{Notifications, notification_model};
pub use prior::{Prior, PriorMethod, bornhuetter_ferguson, cape_cod_rate};
pub(crate) use read::read_estimates;
pub use read::{Triangles, read};
pub use recovery::RecoveryTriangles;
pub use segments::{Segment, develop_segments};
pub use selection::{AccidentPeriods, Selection};
pub use series::{ExposureKind, Series};
pub use triangle::{Accumulation, Triangle};

use crate::table::Source;
use crate::wire::{apply, stored};

/// How a triangle is taken to its ultimates.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum Method {
    /// By average ratios from each development period to the next.
    #[default]
    ChainLadder,
    /// By a Poisson GLM of the counts notified in each period.
    NotificationModel,
}

/// A study's triangles, and how to develop them.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Development {
    /// Whether the figures were simulated, so that results are labelled as such.
    pub simulated: bool,
    /// The overall triangle, of counts or of amounts.
    pub triangle: Source,
    /// For this triangle and the one by severity.
    pub accumulation: Accumulation,
    /// Whether the triangle holds dollars, which the index then applies to.
    pub amounts: bool,
    /// The chain ladder's choices.
    pub ladder: Ladder,
    /// Which ultimates give the frequency, and scale the severities.
    pub method: Method,
    /// The notification model. Empty for a free factor for each accident period and development.
    pub terms: String,
    /// A figure for each accident period, which turns ultimate counts into frequencies.
    pub exposure: Source,
    /// What those figures count.
    pub exposure_kind: ExposureKind,
    /// A triangle with a column of severities.
    pub by_severity: Source,
    /// Severities that take the total's factors.
    pub borrowing: Vec<String>,
    /// Groups of severities that share their factors.
    pub pools: Vec<Vec<String>>,
    /// A triangle of what is outstanding at the end of each period.
    pub case_estimates: Source,
    /// The payments that go with the case estimates, for the same periods.
    pub payments: Source,
    /// Whether the payments are totals to date or movements.
    pub payments_accumulation: Accumulation,
    /// How many of the latest periods case estimate development is averaged over.
    pub estimates_window: Option<u32>,
    /// The level of wages or prices in each period.
    pub index: Source,
    /// The period whose values amounts are moved to. Without one, the index's last.
    pub valuation: Option<String>,
    /// Fills and extends this index, and that of the single claims. Without it, each is used as it stands.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional = nullable))]
    pub index_filling: Option<IndexFilling>,
    /// The types of loss that have an index of their own, in a triangle of dollars.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<_>", optional))]
    pub segment_indexes: Vec<SegmentIndex>,
    /// Bornhuetter–Ferguson and Cape Cod.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional = nullable))]
    pub prior: Option<Prior>,
    /// Workers' compensation, interstate and any other claims that have triangles of their own.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<_>", optional))]
    pub recoveries: Vec<RecoveryTriangles>,
}

impl Development {
    /// The tables that it always has, including those that are empty.
    pub fn sources(&self) -> [&Source; 6] {
        [&self.triangle, &self.exposure, &self.by_severity, &self.case_estimates, &self.payments, &self.index]
    }

    /// Those tables, and the ones that belong to its priors, types of loss and recoveries.
    pub fn all_sources(&self) -> Vec<&Source> {
        (self.sources().into_iter())
            .chain(self.prior.iter().map(|prior| &prior.ultimates))
            .chain(self.segment_indexes.iter().map(|own| &own.index))
            .chain(self.recoveries.iter().flat_map(|own| [&own.notified, &own.settled, &own.payments]))
            .collect()
    }
}
