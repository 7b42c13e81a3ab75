//! Excel workbooks in and out. It is a crate of its own so that the page fetches it only when it is needed.

#[cfg(target_arch = "wasm32")]
mod bindings;
mod read;
mod write;

pub use read::{is_workbook, sheet_names, sheet_text};
pub use write::workbook;
