//! Excel workbooks in and out. It is a crate of its own so that the page fetches it only when it is needed.
//!
//! A sheet comes in as tab-separated text, so that the core has only one table reader. Tables go out one to a sheet.

#![warn(missing_docs)]

#[cfg(target_arch = "wasm32")]
mod bindings;
mod cell;
mod hidden;
mod read;
mod write;

pub use read::{is_workbook, sheet_names, sheet_text, visible_sheet_names};
pub use write::workbook;
