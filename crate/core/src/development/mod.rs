//! Claim development: from triangles to ultimates, frequencies and severity shares.

mod accumulation;
mod ages;
mod case_estimates;
mod comparison;
mod ladder;
mod layout;
mod mack;
mod notification;
mod read;
mod segments;
mod series;
mod stability;
mod triangle;

pub use case_estimates::{CaseEstimates, case_estimates};
pub use comparison::{Dimension, Movement, movements};
pub use ladder::{Blend, CalendarBlend, Factor, Ladder, LinkRatio, Projection};
pub use mack::{Errors, standard_errors};
pub use notification::{Notifications, notification_model};
pub(crate) use read::read_estimates;
pub use read::{Triangles, read};
pub use segments::{Segment, develop_segments};
pub use series::{ExposureKind, Series};
pub use triangle::{Accumulation, Triangle};

use crate::table::Source;
use crate::wire::{apply, stored};

#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum Method {
    #[default]
    ChainLadder,
    NotificationModel,
}

/// A study's triangles, and how to develop them.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Development {
    pub simulated: bool,
    pub triangle: Source,
    /// For this triangle and the one by severity.
    pub accumulation: Accumulation,
    /// Whether the triangle holds dollars, which the index then applies to.
    pub amounts: bool,
    pub ladder: Ladder,
    /// Which ultimates give the frequency, and scale the severities.
    pub method: Method,
    /// The notification model. Empty for a free factor for each accident period and development.
    pub terms: String,
    pub exposure: Source,
    pub exposure_kind: ExposureKind,
    pub by_severity: Source,
    /// Severities that take the total's factors.
    pub borrowing: Vec<String>,
    /// Groups of severities that share their factors.
    pub pools: Vec<Vec<String>>,
    pub case_estimates: Source,
    pub payments: Source,
    pub payments_accumulation: Accumulation,
    /// How many of the latest periods case estimate development is averaged over.
    pub estimates_window: Option<u32>,
    pub index: Source,
    /// The period whose values amounts are moved to. Without one, the index's last.
    pub valuation: Option<String>,
}

impl Development {
    pub fn sources(&self) -> [&Source; 6] {
        [&self.triangle, &self.exposure, &self.by_severity, &self.case_estimates, &self.payments, &self.index]
    }
}
