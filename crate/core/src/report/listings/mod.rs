//! What became of a study's listings: their reconciliation, their triangles, and the effect of a cap.

mod cap;
mod reconciliation;
mod triangles;

pub(crate) use cap::cap_report;
pub use reconciliation::{Account, AccountLine, ListingAccounts, Treatment};
pub(crate) use reconciliation::{listed_rows, reconciliation};
pub use triangles::ListedTriangles;
pub(crate) use triangles::triangles;

/// For the build: the types of these reports that the page needs.
#[cfg(feature = "ts")]
pub type Shown = (ListingAccounts, ListedTriangles, crate::study::ListingsFound, crate::listing::ListingKind);
