//! What a user can say about how to read a table. These are plain data, so that a notice can offer one as its remedy
//! without knowing the reader. Callers name them through [`crate::table`].

use crate::wire::{apply, stored};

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

/// What the figures in a column, or in a whole table, stand for.
#[apply(stored!)]
#[derive(Copy, Eq)]
#[non_exhaustive]
pub enum Meaning {
    /// A number of claims.
    Count,
    /// Claims, or cost, for each unit of exposure.
    PerVehicle,
    PerHundred,
    PerThousand,
    /// The cost of all of a row's claims.
    Total,
    /// The cost of each claim.
    Average,
    Paid,
    /// Still to be paid or settled, and so to be added.
    Outstanding,
    Incurred,
    /// To be taken off the cost.
    Recoveries,
    Written,
    Earned,
    Years,
    Months,
    Weeks,
    Days,
    /// The insurer's part of a premium, before GST and levies.
    BeforeTax,
    /// The insurer's part with its GST.
    WithGst,
    /// The whole amount payable.
    Payable,
    Cumulative,
    Movement,
    DayFirst,
    MonthFirst,
    /// A time in UTC keeps its date, and is not moved to Australia's.
    AsWritten,
    /// The last day of cover.
    EndDate,
    /// Whether a claim is open or settled.
    Status,
    /// When the row's figures were taken.
    Valuation,
    /// A figure that stands in several rows holds for each of them.
    EachRow,
    /// A figure that stands in several rows counts once.
    Once,
}
