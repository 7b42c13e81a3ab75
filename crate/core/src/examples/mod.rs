//! The studies that ship with Ratebook. They hold data and choices, never results.

mod listings;
mod next_review;
pub mod south_australia;
mod triangles;

pub use crate::random::Random;

use crate::date::Date;
use crate::document::Document;
use crate::notice::{Code, Notice, Result};
use crate::study::Study;
use crate::table::Source;
use crate::text::{list, quoted};
use serde_json::Value;

/// The real schemes that [`example`] takes.
pub const NAMES: [&str; 4] = ["qld-2016", "qld-2017", "qld-2018", "sa-2021"];

/// The others that it takes: wholly simulated studies, which show one job each.
pub const SIMULATED: [&str; 2] = ["simulated-listings", "simulated-review"];

/// Each year's file holds only what changed from the year before.
const QUEENSLAND: [&str; 3] = [
    include_str!("../../data/qld/2016.json"),
    include_str!("../../data/qld/2017.json"),
    include_str!("../../data/qld/2018.json"),
];

/// The study of that name. The error lists the names.
///
/// ```
/// let study = ratebook_core::examples::example("sa-2021")?;
/// assert!(study.data_is_simulated());
/// # Ok::<(), ratebook_core::notice::Notice>(())
/// ```
pub fn example(name: &str) -> Result<Study> {
    match name {
        "qld-2016" => queensland(1, "2016-07-01", "2017-06-30"),
        "qld-2017" => queensland(2, "2017-07-01", "2018-06-30"),
        "qld-2018" => queensland(3, "2018-04-01", "2018-06-30"),
        "sa-2021" => {
            let mut study = Study::from_json(include_str!("../../data/sa/2021.json"))?;
            study.data.table = Source::of(south_australia::experience(2021));
            Ok(study)
        }
        "simulated-listings" => listings::study(),
        "simulated-review" => next_review::study(),
        _ => Err(Notice::error(
            Code::UnknownExample,
            format!("There is no example {}. The examples are {}.", quoted(name), list(NAMES.iter().chain(&SIMULATED))),
        )),
    }
}

fn overlay(base: &mut Value, changes: Value) {
    match (base, changes) {
        (Value::Object(base), Value::Object(changes)) => {
            changes.into_iter().for_each(|(key, value)| overlay(base.entry(key).or_insert(Value::Null), value))
        }
        (base, changes) => *base = changes,
    }
}

fn queensland(years: usize, from: &str, to: &str) -> Result<Study> {
    let mut json = Value::Null;
    for text in &QUEENSLAND[..years] {
        overlay(&mut json, crate::strict::parse(text, "example")?);
    }
    let mut study = Study::from_json(&json.to_string())?;
    study.data.exposure = Source::of(include_str!("../../data/qld/vehicles.tsv"));
    study.data.claims = Source::of(include_str!("../../data/qld/claims.tsv"));
    study.data.cost = Source::of(include_str!("../../data/qld/incurred.tsv"));
    (study.development, study.claims) = triangles::analyses();
    for period in &mut study.schedule.periods {
        (period.from, period.to) = Date::parse(from).zip(Date::parse(to)).unwrap_or((period.from, period.to));
    }
    Ok(study)
}
