//! From one review to the next: frozen forecasts, selections, priors, recoveries, the index and the briefing.

mod by_hand;
mod priors;
mod scheme;
mod simulated;

use ratebook_core::document::Document;
use ratebook_core::exhibit::Exhibit;
use ratebook_core::report::Report;
use ratebook_core::study::Study;
use serde_json::{Value, json};

fn study(mut fields: Value) -> Study {
    fields["format"] = json!("ratebook-study");
    Study::from_value(fields).unwrap()
}

#[track_caller]
fn table<'a, T>(report: &'a Report<T>, id: &str) -> &'a Exhibit {
    report.exhibits.iter().find(|exhibit| exhibit.id == id).expect(id)
}

/// The figure under a heading, in the row with a label.
#[track_caller]
fn figure<T>(report: &Report<T>, id: &str, label: &str, heading: &str) -> f64 {
    let exhibit = table(report, id);
    let column = exhibit.headings.iter().position(|own| own == heading).expect(heading);
    exhibit.rows.iter().find(|row| row[0].text == label).expect(label)[column].value.expect("a figure")
}

#[track_caller]
fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-8 * expected.abs(), "{actual} is not {expected}");
}
