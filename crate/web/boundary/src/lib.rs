//! How values and calls cross between JavaScript and the core, for the engine and the starter alike.

use ratebook_core::notice::{Code, Notice, Outcome, Result};
use ratebook_core::strict;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

// wasm-bindgen's own strings are copied a character at a time, which is slow for a whole study.
#[wasm_bindgen]
extern "C" {
    type TextEncoder;

    #[wasm_bindgen(constructor)]
    fn new() -> TextEncoder;

    #[wasm_bindgen(method)]
    fn encode(this: &TextEncoder, text: &js_sys::JsString) -> Vec<u8>;
}

/// Reads through JSON, because serde-wasm-bindgen would let a misspelt field or a NaN through.
pub fn input<T: DeserializeOwned>(value: &JsValue, name: &str) -> Result<T> {
    let json = js_sys::JSON::stringify(value)
        .map_err(|_| Notice::error(Code::BadField, format!("The {name} is not plain data.")))?;
    let bytes = if json.is_undefined() { b"null".to_vec() } else { TextEncoder::new().encode(&json) };
    strict::parse(str::from_utf8(&bytes).unwrap_or_default(), name)
}

/// Writes through JSON too: the browser parses a large table faster than it can be built field by field.
pub fn answer<T: Serialize>(as_text: bool, work: impl FnOnce(&mut Vec<Notice>) -> Result<T>) -> JsValue {
    let json = serde_json::to_string(&Outcome::of(work)).unwrap_or_default();
    if as_text {
        json.into()
    } else {
        js_sys::JSON::parse(&json).unwrap_or_else(|error| wasm_bindgen::throw_val(error))
    }
}

/// Gives the caller's `Engine` methods whose arguments and result have these TypeScript types.
#[macro_export]
macro_rules! methods {
    ($(
        $(#[doc = $doc:tt])*
        fn $name:ident($engine:pat_param, $notices:pat_param $(, $argument:ident: $type:ty as $ts:tt)*) -> $result:tt { $($body:tt)* }
    )*) => {
        #[wasm_bindgen]
        impl Engine {$(
            $(#[doc = $doc])*
            #[wasm_bindgen(unchecked_return_type = $result)]
            pub fn $name(&mut self $(, #[wasm_bindgen(unchecked_param_type = $ts)] $argument: JsValue)*) -> JsValue {
                $crate::answer(self.as_text, |$notices| {
                    $(let $argument: $type = $crate::input(&$argument, stringify!($argument))?;)*
                    let $engine = self;
                    $($body)*
                })
            }
        )*}
    };
}
