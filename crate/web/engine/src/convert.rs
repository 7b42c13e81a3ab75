//! Values across the boundary.

use ratebook_core::notice::{Notice, Outcome, Result};
use ratebook_core::strict;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

/// Reads through JSON, because serde-wasm-bindgen would let a misspelt field or a NaN through.
pub fn input<T: DeserializeOwned>(value: &JsValue, name: &str) -> Result<T> {
    let json = js_sys::JSON::stringify(value)
        .map_err(|_| Notice::error("bad_field", format!("The {name} is not plain data.")))?;
    strict::parse(&json.as_string().unwrap_or("null".to_owned()), name)
}

/// Writes through JSON too: the browser parses a large table faster than it can be built field by field.
pub fn answer<T: Serialize>(work: impl FnOnce(&mut Vec<Notice>) -> Result<T>) -> JsValue {
    js_sys::JSON::parse(&serde_json::to_string(&Outcome::of(work)).unwrap_or_default())
        .unwrap_or_else(|error| wasm_bindgen::throw_val(error))
}
