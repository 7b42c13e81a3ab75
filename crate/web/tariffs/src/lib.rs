//! A schedule's tariffs, for the front page. It is loaded only for a schedule that has any.

use ratebook_boundary::methods;
use ratebook_core::document::Document;
use ratebook_core::notice::{Code, Notice, Result};
use ratebook_core::schedule::tariff::Answers;
use ratebook_core::schedule::{Cover, Schedule};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type * as T from "./types.js";"#;

#[wasm_bindgen]
#[derive(Default)]
pub struct Engine {
    schedule: Option<Schedule>,
    as_text: bool,
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }
}

impl Engine {
    fn schedule(&self) -> Result<&Schedule> {
        self.schedule.as_ref().ok_or_else(|| Notice::error(Code::Internal, "No schedule is open."))
    }
}

methods! {
    fn open(engine, _, text: String as "string") -> "T.Outcome<true>" {
        engine.schedule = Some(Schedule::from_json(&text)?);
        Ok(true)
    }

    fn form(engine, _, cover: Cover as "T.Cover", answers: Answers as "Record<string, string>") -> "T.Outcome<T.Questionnaire>" { engine.schedule()?.form(&cover, &answers) }

    /// The price, and the verdict on a renewal price if one is given.
    fn price(engine, _, cover: Cover as "T.Cover", answers: Answers as "Record<string, string>", renewal: String as "string") -> "T.Outcome<[T.Price, T.Renewal | null]>" {
        let price = engine.schedule()?.price_with(&cover, &answers)?;
        let verdict = (!renewal.trim().is_empty()).then(|| price.judge(&renewal));
        Ok((price, verdict))
    }
}
