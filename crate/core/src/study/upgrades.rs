//! The steps that bring a stored study up to date. Each works on JSON, so that it outlasts changes to the types.

use serde_json::Value;

/// Version 2 only adds fields and choices, and each is unset in an older study.
///
/// A field that version 1 leaves out means version 1's default. A test holds those fixed: when a default changes, write
/// the old one in here.
pub(super) fn from_version_1(_study: &mut Value) {}
