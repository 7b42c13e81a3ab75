//! Excel workbooks in and out. It is a crate of its own so that the page fetches it only when it is needed.

#[cfg(target_arch = "wasm32")]
mod bindings;
mod cell;
mod hidden;
mod read;
mod write;

pub use read::{is_workbook, sheet_names, sheet_text, visible_sheet_names};
pub use write::workbook;
