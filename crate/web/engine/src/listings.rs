//! The session's methods for listings.

use super::*;

/// A large file on its way in. It comes in pieces, so that JavaScript never holds a second copy of it.
#[wasm_bindgen]
pub struct Incoming(Vec<u8>);

#[wasm_bindgen]
impl Incoming {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: usize) -> Self {
        Self(Vec::with_capacity(bytes))
    }

    pub fn push(&mut self, piece: &[u8]) {
        self.0.extend_from_slice(piece);
    }

    /// As `Engine.hold` does, and then frees the bytes.
    #[wasm_bindgen(unchecked_return_type = "T.Outcome<true>")]
    pub fn hold_in(
        self,
        engine: &Engine,
        key: &str,
        #[wasm_bindgen(unchecked_param_type = "T.Source")] source: JsValue,
        #[wasm_bindgen(unchecked_param_type = "(share: number) => void")] progress: js_sys::Function,
    ) -> JsValue {
        engine.hold(key, &self.0, source, progress)
    }
}

methods! {
    /// What a table lists: `policies`, `claims`, or `sums` for neither.
    fn listing_kind(engine, _, source: Source as "T.Source") -> "T.Outcome<T.ListingKind | 'sums'>" {
        Ok(engine.session.listing_kind(&source).map_or("sums".into(), |kind| serde_json::json!(kind)))
    }

    fn listings_found(engine, _, data: Data as "T.Data") -> "T.Outcome<T.ListingsFound>" {
        Ok(engine.session.listings_found(&data))
    }

    fn reconciliation(engine, _, study: Study as "T.Study") -> "T.Outcome<T.Report<T.ListingAccounts>>" {
        engine.session.reconciliation(&study)
    }

    /// The rows behind one line of the reconciliation.
    fn listed_rows(engine, _, study: Study as "T.Study", id: String as "string") -> "T.Outcome<T.Exhibit>" {
        engine.session.listed_rows(&study, &id)
    }

    /// The same as CSV, since there may be too many to send as a table.
    fn listed_rows_csv(engine, _, study: Study as "T.Study", id: String as "string") -> "T.Outcome<string>" {
        Ok(engine.session.listed_rows(&study, &id)?.delimited(b',', true))
    }

    fn large_claims(engine, _, study: Study as "T.Study") -> "T.Outcome<T.Report<null>>" {
        engine.session.large_claims(&study)
    }

    fn listed_triangles(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<T.ListedTriangles>>" {
        engine.session.listed_triangles(&study, notices)
    }

    /// The study with its development in step with its listings.
    fn with_listed_tables(engine, _, study: Study as "T.Study") -> "T.Outcome<T.Study>" {
        Ok(engine.session.with_listed_tables(&study))
    }
}
