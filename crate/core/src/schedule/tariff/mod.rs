//! A tariff: what a price depends on besides the class and the limits. It has three parts.
//!
//! ```text
//! questions   what the owner is asked
//! tables      a factor, an amount or a zone for some answers
//! lines       formulas, in order, over the limits, the answers, the tables and earlier lines
//! ```
//!
//! Without lines, each table's factor multiplies the class's relativity, and the period's charges follow as usual.
//! A formula can name only what comes before it, so every tariff ends. `docs/tariffs.md` is the manual.

mod answers;
mod band;
mod evaluation;
mod formula;
mod fraction;
mod index;
mod pasted;
mod rater;
mod standard;
mod working;

pub use pasted::{Pasted, add_table};
pub use working::{Asked, Form};

pub(crate) use evaluation::{Basis, Charged, Given};
pub(crate) use index::is_blank;
pub(crate) use rater::{Rater, check_size};

use crate::wire::{apply, stored};
use std::collections::BTreeMap;

/// Each answer as it was typed, under its question's name.
pub type Answers = BTreeMap<String, String>;

/// The rules of one period's prices.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Tariff {
    /// The lengths of cover that are sold, in months. Without any, 1 to 12.
    pub terms: Vec<u32>,
    /// In the order that they are asked.
    pub questions: Vec<RatingQuestion>,
    /// One that gives a zone comes before those that are by that zone.
    pub tables: Vec<RatingTable>,
    /// The amount payable is the sum of those that are not steps.
    pub lines: Vec<PriceLine>,
}

/// What kind of answer a question takes.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum AnswerKind {
    /// One of its options.
    #[default]
    Choice,
    /// Yes or no.
    YesNo,
    /// A number that may have decimals.
    Number,
    /// A number without them, so that bands such as `16-21` and `22-24` leave no gap.
    WholeNumber,
    /// A postcode, or a suburb that a table lists.
    Place,
}

/// Something that the owner is asked, where it changes the price.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct RatingQuestion {
    /// What tables, formulas, `--set` and a column of quotes call it.
    pub name: String,
    /// As it is put to the owner. Blank takes the name.
    pub text: String,
    /// The answers that it takes.
    pub kind: AnswerKind,
    /// For a choice. Without any, they are the labels in its tables.
    pub options: Vec<String>,
    /// A band that a number or a postcode must be in. Blank takes any that is not negative.
    pub range: String,
    /// The answer taken where none is given. Blank means that one must be.
    pub default: String,
    /// For a choice: the option that any answer not among them is priced as. Blank refuses such an answer.
    #[serde(skip_serializing_if = "String::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<String>", optional))]
    pub unlisted: String,
}

/// What a table's cells hold.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum Gives {
    /// A ratio, such as `1.15` or `115%`.
    #[default]
    Factor,
    /// Money.
    Amount,
    /// A label, which later tables can be by.
    Zone,
}

/// A value for each combination of some answers. A blank one has no price.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct RatingTable {
    /// What formulas and later tables call it.
    pub name: String,
    /// The kind of its values.
    pub gives: Gives,
    /// Its keys: questions, earlier zones, `class`, `months` or `tax credits`.
    pub by: Vec<String>,
    /// For a grid: the last key's labels or bands, one for each column of values.
    pub across: Vec<String>,
    /// A cell for each key down the side, then the values.
    pub rows: Vec<Vec<String>>,
    /// Said wherever it gives no price.
    pub note: String,
}

/// What a line is to the amount payable.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum LinePart {
    /// Working for later lines. It is not charged, and not rounded.
    Step,
    /// The insurer's part, which a quote before tax stands for.
    Insurer,
    /// A tax, levy, fee or rounding.
    #[default]
    Charge,
}

/// One line of a price. Unless it is a step, it is rounded half up to the cent.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct PriceLine {
    /// As the price lists it, and as later formulas call it.
    pub name: String,
    /// Such as `max(15, Yearly premium * months / 12)`.
    pub formula: String,
    /// Whether it is charged, and to whom it goes.
    pub part: LinePart,
}

impl Tariff {
    /// The months of cover that are sold.
    pub(crate) fn sold_terms(&self) -> Vec<u32> {
        if self.terms.is_empty() { (1..=12).collect() } else { self.terms.clone() }
    }
}

/// A name with its case, spaces and punctuation taken out, so that `Years_driving` is `years driving`.
pub(crate) fn key_of(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
