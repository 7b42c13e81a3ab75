//! Values across the boundary.

use ratebook_core::document::strictly;
use ratebook_core::notice::{Notice, Outcome, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

/// Reads through JSON, because serde-wasm-bindgen would let a misspelt field or a NaN through.
pub fn input<T: DeserializeOwned>(value: &JsValue, name: &str) -> Result<T> {
    let json = js_sys::JSON::stringify(value)
        .map_err(|_| Notice::error("bad_field", format!("The {name} is not plain data.")))?;
    strictly(&json.as_string().unwrap_or("null".to_owned()), name)
}

pub fn answer<T: Serialize>(work: impl FnOnce(&mut Vec<Notice>) -> Result<T>) -> JsValue {
    Outcome::of(work)
        .serialize(&serde_wasm_bindgen::Serializer::json_compatible())
        .unwrap_or_else(|error| wasm_bindgen::throw_val(error.into()))
}
