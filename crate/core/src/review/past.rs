//! What is kept of each earlier review, and the choices made in looking back at it.

use super::settlements::SettlementForecast;
use crate::development::TriangleForecast;
use crate::wire::{apply, stored};

/// An earlier review's advice and forecasts, as they stood. One from before Ratebook can be typed, without forecasts.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct PastReview {
    /// What tables call it.
    pub name: String,
    /// Whether the user typed it, rather than Ratebook freezing it.
    pub typed: bool,
    /// Whether its advice rested on simulated data.
    pub simulated: bool,
    /// The core frequency that it advised.
    pub frequency: Option<f64>,
    /// The core size, in the dollars of its time.
    pub size: Option<f64>,
    /// In the dollars of its time.
    pub risk_premium: Option<f64>,
    /// Its flat return less its flat wage inflation.
    pub gap: Option<f64>,
    /// What it expected of its triangles.
    pub notifications: Option<TriangleForecast>,
    /// What it expected of its single claims.
    pub settlements: Option<SettlementForecast>,
}

impl PastReview {
    pub(crate) fn has_forecasts(&self) -> bool {
        self.notifications.is_some() || self.settlements.is_some()
    }
}

/// How this review's experience is held against an earlier one's forecasts.
#[apply(stored!)]
#[serde(default)]
pub struct Comparing {
    /// How many reviews to skip, back from the last.
    pub back: u32,
    /// Groups of severities whose settlements are shown together.
    pub pools: Vec<Vec<String>>,
    /// So many latest years of accidents are shown apart, and the older ones together.
    pub years: u32,
    /// Whether the largest settlement is left out of the costs.
    pub without_largest: bool,
}

impl Default for Comparing {
    fn default() -> Self {
        Self { back: 0, pools: Vec::new(), years: 6, without_largest: false }
    }
}
