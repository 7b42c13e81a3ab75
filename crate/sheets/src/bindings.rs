//! The page's way in. Each function throws a notice.

use ratebook_core::exhibit::Exhibit;
use ratebook_core::notice::Notice;
use wasm_bindgen::prelude::*;

fn thrown(notice: Notice) -> JsValue {
    serde_wasm_bindgen::to_value(&notice).unwrap_or_default()
}

/// The sheets to offer the user, which leaves out hidden ones.
#[wasm_bindgen(js_name = sheetNames)]
pub fn sheet_names(bytes: &[u8]) -> Result<Vec<String>, JsValue> {
    crate::visible_sheet_names(bytes).map_err(thrown)
}

/// A sheet as tab-separated text.
#[wasm_bindgen(js_name = sheetText)]
pub fn sheet_text(bytes: &[u8], name: Option<String>) -> Result<String, JsValue> {
    crate::sheet_text(bytes, name.as_deref()).map_err(thrown)
}

/// The bytes of a workbook with a sheet for each table.
#[wasm_bindgen]
pub fn workbook(
    #[wasm_bindgen(unchecked_param_type = "import('./types').Exhibit[]")] exhibits: JsValue,
) -> Result<Vec<u8>, JsValue> {
    crate::workbook(&serde_wasm_bindgen::from_value::<Vec<Exhibit>>(exhibits)?).map_err(thrown)
}
