//! Everything that a study assumes, as one table.

use crate::date::Date;
use crate::exhibit::{Entry, Exhibit, date, number, row};

use crate::study::Study;
use serde_json::Value;

/// Lists a study's settings by walking its JSON, so that none can be forgotten.
fn walk(path: &str, value: &Value, rows: &mut Vec<Vec<Entry>>) {
    let inner = |key: &str| if path.is_empty() { key.to_owned() } else { format!("{path} › {key}") };
    match value {
        // Tables of data are not assumptions, but the choices made in reading them are.
        Value::Object(fields) => fields
            .iter()
            .filter(|(key, _)| !(fields.contains_key("choices") && ["text", "held"].contains(&key.as_str())))
            // Nor are an earlier review's frozen forecasts.
            .filter(|(key, _)| {
                !["notifications", "settlements"].contains(&key.as_str()) || !path.starts_with("review › past")
            })
            .for_each(|(key, value)| walk(&inner(&key.replace('_', " ")), value, rows)),
        Value::Array(items) if !items.is_empty() && items.iter().all(Value::is_number) => {
            rows.push(row![path, items.iter().map(Value::to_string).collect::<Vec<_>>().join(", ")])
        }
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(i, value)| walk(&inner(&(i + 1).to_string()), value, rows))
        }
        Value::String(text) if !text.is_empty() => {
            // Dollars and relativities are stored as text, and so are classes such as 3.
            let is_label = ["class", "base", "name", "from", "to"].iter().any(|field| path.ends_with(field))
                || path.contains("choices");
            let is_exact = ["adopted", "pricing", "schedule", "scenarios"].iter().any(|field| path.starts_with(field))
                && !is_label;
            let as_figure = text
                .parse::<f64>()
                .ok()
                .filter(|value| value.is_finite() && (is_exact || text.contains('.')))
                .map(figure);
            let as_date = Date::parse(text).filter(|day| day.iso() == *text).map(date);
            rows.push(row![path, as_figure.or(as_date).unwrap_or(text.into())])
        }
        Value::Number(value) => rows.push(row![path, figure(value.as_f64().unwrap_or_default())]),
        Value::Bool(flag) => rows.push(row![path, if *flag { "Yes" } else { "No" }]),
        _ => {}
    }
}

fn figure(value: f64) -> Entry {
    let text = value.to_string();
    number(value, text.find('.').map_or(0, |point| text.len() - point - 1).min(10))
}

impl Study {
    /// The settings under these fields of the study.
    pub fn assumptions(&self, fields: &[impl AsRef<str>]) -> Exhibit {
        let (study, mut rows): (Value, _) =
            (serde_json::from_str(&serde_json::to_string(self).unwrap_or_default()).unwrap_or_default(), Vec::new());
        fields.iter().for_each(|field| walk(field.as_ref(), &study[field.as_ref()], &mut rows));
        Exhibit::new("assumptions", "Assumptions", ["Setting", "Value"], rows)
            .note(self.dollar_label())
            .note(self.data_label())
    }
}
