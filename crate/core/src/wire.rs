//! The derives shared by every type that is stored in a file or shown on the page.

macro_rules_attribute::attribute_alias! {
    // Read from users' files, where a misspelt field must be an error.
    #[apply(stored!)] =
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "ts", derive(ts_rs::TS))]
        #[serde(rename_all = "snake_case")]
        #[serde(deny_unknown_fields)];

    // Computed, and only ever written.
    #[apply(shown!)] =
        #[derive(Clone, Debug, PartialEq, serde::Serialize)]
        #[cfg_attr(feature = "ts", derive(ts_rs::TS))]
        #[serde(rename_all = "snake_case")];
}

pub(crate) use macro_rules_attribute::apply;
