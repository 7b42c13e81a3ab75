//! A schedule and its prices, for the front page. It leaves out the rest of the core, to stay small.

use js_sys::{Array, Object};
use ratebook_core::date::Date;
use ratebook_core::document::Document;
use ratebook_core::notice::{Code, Notice, Outcome};
use ratebook_core::schedule::{Cover, Guide, Schedule, Unrated};
use serde::Serialize;
use serde_json::Value;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type * as T from "./types.js";"#;

fn output(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or_default()
}

/// No schedule nests nearly so deep.
const MOST_DEPTH: u32 = 32;

/// Parsed JSON, as serde_json would hold it. A schedule's only bare numbers are whole.
fn value(json: &JsValue, depth: u32) -> Value {
    let inner = |part: JsValue| value(&part, depth - 1);
    match (json.as_string(), json.as_bool(), json.as_f64()) {
        (Some(text), ..) => text.into(),
        (_, Some(flag), _) => flag.into(),
        (.., Some(number)) if f64::from(number as u32) == number => (number as u32).into(),
        (.., Some(_)) => (-1).into(),
        _ if json.is_null() || depth == 0 => Value::Null,
        _ if Array::is_array(json) => json.unchecked_ref::<Array>().iter().map(inner).collect(),
        _ => {
            let mut fields = serde_json::Map::new();
            for entry in Object::entries(json.unchecked_ref::<Object>()).iter() {
                let entry: Array = entry.unchecked_into();
                fields.insert(entry.get(0).as_string().unwrap_or_default(), inner(entry.get(1)));
            }
            fields.into()
        }
    }
}

#[wasm_bindgen]
pub struct Lookup(Schedule);

#[wasm_bindgen]
impl Lookup {
    /// Throws a notice if the text is not a sound schedule.
    #[wasm_bindgen(constructor)]
    pub fn new(text: &str) -> Result<Lookup, JsValue> {
        // The browser's own parser saves downloading another.
        let json = js_sys::JSON::parse(text.trim_start_matches('\u{feff}'))
            .map_err(|_| output(&Notice::error(Code::DamagedFile, "This is not a schedule file, or it is damaged.")))?;
        Unrated::from_parsed(value(&json, MOST_DEPTH))
            .map(|Unrated(schedule)| Self(schedule))
            .map_err(|notice| output(&notice))
    }

    #[wasm_bindgen(unchecked_return_type = "T.Class[]")]
    pub fn classes(&self) -> JsValue {
        output(&self.0.classes)
    }

    pub fn default_date(&self, today: &str) -> String {
        self.0.default_date(Date::parse(today).unwrap_or(Date::LATEST)).iso()
    }

    #[wasm_bindgen(unchecked_return_type = "T.Found")]
    pub fn find(&self, words: &str) -> JsValue {
        output(&self.0.find(words))
    }

    #[wasm_bindgen(unchecked_return_type = "T.Step")]
    pub fn guide(&self, kind: String, purpose: String, weight: String, place: String) -> JsValue {
        output(&self.0.guide(&Guide { kind, weight, purpose, place }))
    }

    /// The classes for the same vehicle in each district.
    pub fn places(&self, label: &str) -> Vec<String> {
        let places = self.0.class(label).map(|class| self.0.places_of(class)).unwrap_or_default();
        places.into_iter().map(|class| class.class.clone()).collect()
    }

    /// The price, and the verdict on a renewal price if one is given.
    #[wasm_bindgen(unchecked_return_type = "T.Outcome<[T.Price, T.Renewal | null]>")]
    pub fn price(&self, label: String, date: &str, months: u32, tax_credit: bool, renewal: &str) -> JsValue {
        output(&Outcome::of(|_| {
            let date = Date::parse(date)
                .ok_or_else(|| Notice::error(Code::BadDate, "Choose the day that cover starts.").at("date"))?;
            let price = self.0.price_by_class(&Cover { class: label, date, months, tax_credit })?;
            let verdict = (!renewal.trim().is_empty()).then(|| price.judge(renewal));
            Ok((price, verdict))
        }))
    }
}
