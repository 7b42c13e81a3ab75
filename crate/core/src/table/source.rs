//! A table as the user gave it, with what they have said about how to read it.

use super::meaning::Meaning;
use crate::wire::{apply, stored};

#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Source {
    /// The file's name, if it came from one.
    pub name: String,
    pub text: String,
    /// In place of `text`, the key of a large file that the session holds. Never in a study file.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional))]
    pub held: Option<String>,
    /// Where two choices are about the same thing, the later one holds.
    pub choices: Vec<Choice>,
}

impl Source {
    pub fn of(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.held.is_none() && self.text.trim().is_empty()
    }
}

/// A column is named by its heading or its letter. Without one, a choice is about the whole table.
#[apply(stored!)]
pub enum Choice {
    Role {
        column: String,
        role: Role,
    },
    /// What each figure is multiplied by: 1000 for thousands.
    Unit {
        column: Option<String>,
        scale: f64,
    },
    Decimal {
        column: Option<String>,
        mark: Mark,
    },
    Separator(Separator),
    /// The row that holds the headings, or 0 if there is none.
    Heading(u32),
    /// Where each class has several rows, the label of the one to use.
    Rows(String),
    /// Rows of a class-by-year table that share a label are to be added up.
    SumRepeats,
    /// The periods to read dates, or a lone `2001-02`, as.
    Periods(Grain),
    /// Calendar years pair with the financial years that end in them, not those that start in them.
    PairByYearEnd,
    /// A correction. The text itself stays as it was given.
    Cell {
        row: u32,
        column: u32,
        text: String,
    },
    LeaveOut {
        row: u32,
        column: Option<u32>,
    },
    /// Every figure that cannot be used is left out, with a notice.
    LeaveOutUnusable,
    /// What the figures stand for. Several can hold for one column, such as `paid` and `average`.
    Means {
        column: Option<String>,
        meaning: Meaning,
    },
    /// Whether the rows with this label are totals of other rows, and so are left out.
    Total {
        label: String,
        is_total: bool,
    },
    /// Whether the rows that a workbook hides are counted.
    HiddenRows {
        counted: bool,
    },
}

#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Mark {
    Point,
    Comma,
}

#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Separator {
    Tab,
    Comma,
    Semicolon,
    Bar,
    Spaces,
}

#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Grain {
    Years,
    FinancialYears,
    Quarters,
    Months,
}

/// What a column holds.
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Role {
    Ignore,
    /// A further rating factor, or any column whose figures are labels.
    Factor,
    Class,
    Period,
    District,
    Exposure,
    Claims,
    Cost,
    Name,
    Relativity,
    Premium,
    Date,
    Term,
    TaxCredit,
    Development,
    Value,
    Severity,
    Accident,
    Notified,
    Settled,
    Injury,
    Legal,
    OperationalTime,
    Insurer,
}
