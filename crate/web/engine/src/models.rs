//! Models of any table, and the terms of a study's.

use crate::Engine;
use ratebook_boundary::methods;
use ratebook_core::report::FittedModel;
use ratebook_core::stats::{Regression, TableModel, regress, suggest_formula};
use ratebook_core::study::Study;
use ratebook_core::table::Source;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
impl Engine {
    /// Sets the function that hears how far a search for terms has come.
    pub fn on_progress(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "((share: number) => void) | undefined")] progress: Option<
            js_sys::Function,
        >,
    ) {
        self.progress = progress;
    }
}

impl Engine {
    pub(crate) fn report(&self, share: f64) {
        self.progress.iter().for_each(|progress| drop(progress.call1(&JsValue::NULL, &share.into())));
    }
}

methods! {
    fn glm(engine, notices, source: Source as "T.Source", model: Regression as "T.Regression") -> "T.Outcome<T.FittedModel>" {
        engine.session.read(&source, "table", notices, |table, notices| Ok(FittedModel::from(&regress(table, &model, notices)?)))
    }

    /// A formula with shrinkage, curves, bands and tables chosen among its columns.
    fn glm_suggest(engine, notices, source: Source as "T.Source", model: Regression as "T.Regression") -> "T.Outcome<T.SuggestedFormula>" {
        engine.session.read(&source, "table", notices, |table, notices| suggest_formula(table, &model, &|share| engine.report(share), notices))
    }

    /// The mean of each of `rows`, times its exposure.
    fn glm_predict(engine, notices, source: Source as "T.Source", model: Regression as "T.Regression", rows: Source as "T.Source") -> "T.Outcome<(number | null)[]>" {
        let model = engine.session.read(&source, "table", notices, |table, notices| TableModel::new(table, &model, notices))?;
        engine.session.read(&rows, "predict", notices, |table, notices| model.predict(table, notices))
    }

    fn terms(engine, _, study: Study as "T.Draft<T.Study>") -> "T.Outcome<T.Report<T.ModelTerms>>" { engine.session.terms(&study) }
}
