//! A table of results, ready for the page, the terminal, CSV or a workbook.

use crate::date::Date;
use crate::money::{Exact, with_currency};
use crate::table::number::is_figure;
use crate::text::{fixed, with_dollar_sign};
use crate::wire::{apply, stored};

/// How a figure is formatted, on the page and in a workbook.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum Unit {
    /// A count or a ratio.
    #[default]
    Plain,
    /// A ratio that is shown times 100.
    Percent,
    /// An amount of money.
    Dollars,
}

/// In place of a number of decimals, for an entry whose text is not made from its value.
const AS_WRITTEN: usize = 255;

/// A figure keeps its full value beside the text that shows it.
#[apply(stored!)]
#[derive(Default)]
pub struct Entry {
    /// As it is shown.
    pub text: String,
    /// `None` for words. A percentage is held as its ratio.
    pub value: Option<f64>,
    /// The format that a workbook gives the value.
    pub unit: Unit,
    /// How many of them the text shows.
    pub decimals: usize,
}

/// One table of results. Every row has an entry for each heading.
#[apply(stored!)]
pub struct Exhibit {
    /// Names the table in code and in file names.
    pub id: String,
    /// Its caption.
    pub title: String,
    /// One for each column.
    pub headings: Vec<String>,
    /// The body, without the headings.
    pub rows: Vec<Vec<Entry>>,
    /// Sentences shown below it, including any label for simulated or illustrative figures.
    pub notes: Vec<String>,
}

fn entry(value: impl Into<Option<f64>>, unit: Unit, decimals: usize) -> Entry {
    let Some(value) = value.into().filter(|value| value.is_finite()) else { return Entry::default() };
    let text = match unit {
        Unit::Plain => fixed(value, decimals),
        Unit::Percent => format!("{}%", fixed(value * 100.0, decimals)),
        Unit::Dollars => with_dollar_sign(&format!("{value:.decimals$}")),
    };
    Entry { text: text.replace('-', "−"), value: Some(value), unit, decimals }
}

/// A figure with its thousands grouped. It is blank if absent or not finite, as are those below.
pub fn number(value: impl Into<Option<f64>>, decimals: usize) -> Entry {
    entry(value, Unit::Plain, decimals)
}

/// A ratio, so that 1.15 shows as `115%`.
pub fn percent(ratio: impl Into<Option<f64>>, decimals: usize) -> Entry {
    entry(ratio, Unit::Percent, decimals)
}

/// An estimate in dollars. An exact amount uses [`money`].
pub fn dollars(value: impl Into<Option<f64>>, decimals: usize) -> Entry {
    entry(value, Unit::Dollars, decimals)
}

/// A count of rows, claims or classes.
pub fn whole(count: usize) -> Entry {
    number(count as f64, 0)
}

/// An exact amount, with its cents.
pub fn money(amount: impl Into<Option<Exact>>) -> Entry {
    let amount = amount.into();
    Entry {
        text: amount.map(Exact::dollars).unwrap_or_default().replace('-', "−"),
        ..dollars(amount.map(Exact::to_f64), 2)
    }
}

/// A day, whose value is its serial number in a spreadsheet.
pub(crate) fn date(date: Date) -> Entry {
    Entry { text: date.iso(), value: Some(date.serial().into()), unit: Unit::Plain, decimals: AS_WRITTEN }
}

/// Dollars in the user's own words.
pub(crate) fn as_written(text: String, amount: Exact) -> Entry {
    Entry { text, decimals: AS_WRITTEN, ..money(amount) }
}

/// An adopted relativity, with every digit that it has.
pub fn exact_percent(ratio: impl Into<Option<Exact>>) -> Entry {
    let ratio = ratio.into();
    let text = ratio.map(Exact::percent).unwrap_or_default();
    Entry {
        decimals: text.find('.').map_or(0, |point| text.len() - point - 2),
        text,
        ..percent(ratio.map(Exact::to_f64), 0)
    }
}

/// Enough decimals to show about five digits of a figure of any size.
pub fn significant(value: impl Into<Option<f64>>) -> Entry {
    let value = value.into();
    number(
        value,
        value.filter(|&value| value != 0.0).map_or(0.0, |value| (4.0 - value.abs().log10().floor()).clamp(0.0, 14.0))
            as usize,
    )
}

/// A p-value, which shows as `<0.001` when it is tiny.
pub fn probability(p: Option<f64>) -> Entry {
    let entry = number(p, 3);
    if p.is_some_and(|p| p < 0.001) { Entry { text: "<0.001".to_owned(), ..entry } } else { entry }
}

impl Entry {
    /// Whether its text is kept wherever a table is written as text. Only a workbook takes its value, which is dollars
    /// or else a date.
    pub fn is_as_written(&self) -> bool {
        self.decimals == AS_WRITTEN
    }

    /// With a plus sign on a rise.
    pub fn signed(self) -> Self {
        let rises = self.value.is_some_and(|value| value > 0.0) && self.text.contains(|c| ('1'..='9').contains(&c));
        if rises { Self { text: format!("+{}", self.text), ..self } } else { self }
    }
}

impl<T: AsRef<str>> From<T> for Entry {
    fn from(text: T) -> Self {
        Self { text: text.as_ref().to_owned(), ..Self::default() }
    }
}

/// A row of entries from figures and texts.
macro_rules! row {
    ($($entry:expr),* $(,)?) => { vec![$($crate::exhibit::Entry::from($entry)),*] };
}
pub(crate) use row;

impl Exhibit {
    /// Short rows are filled with blanks.
    pub fn new(
        id: &str,
        title: impl Into<String>,
        headings: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = Vec<Entry>>,
    ) -> Self {
        let headings: Vec<String> = headings.into_iter().map(Into::into).collect();
        let mut rows: Vec<Vec<Entry>> = rows.into_iter().collect();
        rows.iter_mut().for_each(|row| row.resize(headings.len(), Entry::default()));
        Self { id: id.to_owned(), title: title.into(), headings, rows, notes: Vec::new() }
    }

    /// A table with labels down its side and across its top.
    pub fn grid(
        id: &str,
        title: impl Into<String>,
        corner: &str,
        down: &[impl AsRef<str>],
        across: &[impl AsRef<str>],
        entry: impl Fn(usize, usize) -> Entry,
    ) -> Self {
        let rows = down.iter().enumerate().map(|(row, label)| {
            [label.into()].into_iter().chain((0..across.len()).map(|column| entry(row, column))).collect()
        });
        Self::new(id, title, [corner].into_iter().chain(across.iter().map(AsRef::as_ref)), rows)
    }

    /// Adds a note, unless it is empty.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.extend(Some(note.into()).filter(|note| !note.is_empty()));
        self
    }

    /// With another currency in place of dollars. A workbook then shows its amounts as plain figures.
    pub(crate) fn in_currency(mut self, currency: &str) -> Self {
        let amounts =
            self.rows.iter_mut().flatten().filter(|entry| entry.unit == Unit::Dollars && !entry.is_as_written());
        for entry in amounts.filter(|_| !currency.is_empty()) {
            (entry.text, entry.unit) = (with_currency(&entry.text, currency), Unit::Plain);
        }
        self
    }

    /// Without the columns that hold nothing.
    pub fn compact(mut self) -> Self {
        for column in (1..self.headings.len()).rev() {
            if !self.rows.is_empty() && self.rows.iter().all(|row| row[column].text.is_empty()) {
                self.headings.remove(column);
                self.rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        self
    }

    /// CSV, or with tabs for pasting. Figures keep every digit, and a percentage is written as its ratio.
    pub fn delimited(&self, separator: u8, with_notes: bool) -> String {
        let cell = |entry: &Entry| {
            entry.value.filter(|_| !entry.is_as_written()).map_or_else(|| entry.text.clone(), |value| value.to_string())
        };
        let rows = self.rows.iter().map(|row| row.iter().map(cell).collect());
        let notes = self.notes.iter().filter(|_| with_notes).map(|note| vec![format!("Note: {note}")]);
        delimited([self.headings.clone()].into_iter().chain(rows).chain(notes), separator)
    }
}

/// Writes rows so that no spreadsheet takes a cell of text for a formula.
pub fn delimited(rows: impl IntoIterator<Item = Vec<String>>, separator: u8) -> String {
    write_rows(
        rows.into_iter().map(|row| {
            row.into_iter()
                .map(|cell| {
                    let is_formula =
                        cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r']);
                    if is_formula && !is_figure(&cell) { format!("'{cell}") } else { cell }
                })
                .collect()
        }),
        separator,
    )
}

/// Writes rows exactly, for the table reader to read back.
pub fn write_rows(rows: impl IntoIterator<Item = Vec<String>>, separator: u8) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(separator).flexible(true).from_writer(Vec::new());
    // Writing to memory cannot fail.
    rows.into_iter().for_each(|row| drop(writer.write_record(row)));
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}
