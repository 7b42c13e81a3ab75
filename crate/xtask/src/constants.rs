//! The words and figures that the page shares with the core, as TypeScript.

use ratebook_core::{labels, limits, report};
use serde_json::{Map, Value, json};

pub fn source() -> String {
    let table = |(id, columns): (&str, &[(&str, &str)])| {
        let headings: Map<String, Value> = columns.iter().map(|&(key, heading)| (key.into(), heading.into())).collect();
        (id.to_owned(), Value::from(headings))
    };
    let constants = [
        ("COLUMNS", Value::Object(report::keyed_columns().into_iter().map(table).collect())),
        ("ILLUSTRATIVE", json!(labels::ILLUSTRATIVE)),
        ("SIMULATED", json!(labels::SIMULATED)),
        ("MANY_CLASSES", json!(ratebook_core::relativity::MANY_CLASSES)),
        ("MOST_BYTES", json!(limits::BYTES)),
    ];
    constants.map(|(name, value)| format!("export const {name} = {value:#} as const;\n")).concat()
}
