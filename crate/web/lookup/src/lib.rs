//! A schedule and its prices, for the front page. It leaves out the rest of the core, to stay small.

use ratebook_core::date::Date;
use ratebook_core::document::Document;
use ratebook_core::notice::{Code, Notice, Outcome};
use ratebook_core::schedule::{Cover, Guide, Schedule};
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type * as T from "./types.js";"#;

fn output(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or_default()
}

#[wasm_bindgen]
pub struct Lookup(Schedule);

#[wasm_bindgen]
impl Lookup {
    /// Throws a notice if the text is not a sound schedule.
    #[wasm_bindgen(constructor)]
    pub fn new(text: &str) -> Result<Lookup, JsValue> {
        Schedule::from_json(text).map(Self).map_err(|notice| output(&notice))
    }

    #[wasm_bindgen(unchecked_return_type = "T.Schedule")]
    pub fn schedule(&self) -> JsValue {
        output(&self.0)
    }

    pub fn default_date(&self, today: &str) -> String {
        self.0.default_date(Date::parse(today).unwrap_or(Date::LATEST)).iso()
    }

    pub fn search(&self, words: &str) -> Vec<String> {
        self.0.search(words).into_iter().map(|class| class.class.clone()).collect()
    }

    #[wasm_bindgen(unchecked_return_type = "T.Step")]
    pub fn guide(&self, kind: String, purpose: String, weight: String, place: String) -> JsValue {
        output(&self.0.guide(&Guide { kind, weight, purpose, place }))
    }

    /// The price, and the verdict on a renewal price if one is given.
    #[wasm_bindgen(unchecked_return_type = "T.Outcome<[T.Price, T.Renewal | null]>")]
    pub fn price(&self, label: String, date: &str, months: u32, tax_credit: bool, renewal: &str) -> JsValue {
        output(&Outcome::of(|_| {
            let date = Date::parse(date)
                .ok_or_else(|| Notice::error(Code::BadDate, "Choose the day that cover starts.").at("date"))?;
            let price = self.0.price(&Cover { class: label, date, months, tax_credit })?;
            let verdict = (!renewal.trim().is_empty()).then(|| price.judge(renewal));
            Ok((price, verdict))
        }))
    }
}
