//! What is said wherever illustrative dollars or simulated data show.

/// For dollars from made-up limits.
pub const ILLUSTRATIVE: &str = "These dollars are an illustration, not a quote.";
/// For anything computed from simulated data.
pub const SIMULATED: &str = "This data is simulated.";
/// For limits from a review whose expenses are made up.
pub const ILLUSTRATIVE_EXPENSES: &str = "The expense loadings are illustrative, and so are these limits.";

/// The label for simulated data, or nothing.
pub(crate) fn simulated(is_simulated: bool) -> &'static str {
    if is_simulated { SIMULATED } else { "" }
}
