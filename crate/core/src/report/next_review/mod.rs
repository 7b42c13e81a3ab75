//! The tables of a review that follows another: what changed, the selections, the history, and the briefing.

pub(crate) mod briefing;
pub(crate) mod changes;
pub(crate) mod history;
pub(crate) mod priors;
pub(crate) mod revision;
pub(crate) mod selections;
pub(crate) mod settlements;

pub use briefing::{Briefing, BriefingSection};
pub use changes::{Finding, OriginMovement, SinceEarlier, WhatChanged};
pub use priors::{PriorProjection, PriorProjections};

/// For the build: the types of these reports that the page needs.
#[cfg(feature = "ts")]
pub type Shown = (Briefing, SinceEarlier, WhatChanged, PriorProjections);
