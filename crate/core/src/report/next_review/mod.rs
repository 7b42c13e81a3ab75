//! Reports.

/// For the build: the types of these reports that the page needs.
#[cfg(feature = "ts")]
pub type Shown = (crate::exhibit::Exhibit,);
