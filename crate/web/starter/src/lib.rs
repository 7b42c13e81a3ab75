//! The two methods that show the first example on the calculator. Linked alone they are under half the engine's size, so
//! a first visit opens sooner. Each must answer just as the engine's does.

use ratebook_boundary::methods;
use ratebook_core::money::Exact;
use ratebook_core::relativity::Model;
use ratebook_core::schedule::Class;
use ratebook_core::study::{Data, Pricing, Published, Session, Study};
use std::collections::BTreeMap;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type * as T from "./types.js";"#;

#[wasm_bindgen]
pub struct Engine {
    session: Session,
    as_text: bool,
}

#[wasm_bindgen]
impl Engine {
    pub fn answering_in_text() -> Self {
        Self { session: Session::default(), as_text: true }
    }
}

/// The parts of a study that the calculator shows. Reading no others leaves out their code.
#[derive(serde::Deserialize)]
struct Opening {
    data: Data,
    model: Model,
    classes: Vec<Class>,
    adopted: BTreeMap<String, Exact>,
    published: Option<Published>,
    pricing: Pricing,
}

impl From<Opening> for Study {
    fn from(Opening { data, model, classes, adopted, published, pricing }: Opening) -> Self {
        Self { data, model, classes, adopted, published, pricing, ..Self::default() }
    }
}

methods! {
    fn relativities(engine, notices, study: Opening as "T.Study") -> "T.Outcome<T.Report<T.Relativities>>" {
        engine.session.opening_relativities(&study.into(), notices)
    }

    fn calculator(engine, _, study: Opening as "T.Study", label: Option<String> as "string | null") -> "T.Outcome<T.Report<T.Calculation>>" {
        engine.session.opening_calculator(&study.into(), label.as_deref())
    }
}
