//! What a user can say about how to read a table. These are plain data, so that a notice can offer one as its remedy
//! without knowing the reader. Callers name them through [`crate::table`].

use crate::wire::{apply, stored};

/// A column is named by its heading or its letter. Without one, a choice is about the whole table.
#[apply(stored!)]
pub enum Choice {
    /// What a column holds, whatever its heading says.
    Role {
        /// The column's heading or letter.
        column: String,
        /// It is taken from any other column that has it, unless several can.
        role: Role,
    },
    /// What each figure is multiplied by: 1000 for thousands.
    Unit {
        /// `None` for every column with no such choice of its own.
        column: Option<String>,
        /// From 10⁻⁹ to 10¹². It replaces any unit in a heading or title.
        scale: f64,
    },
    /// Which mark starts a figure's fraction.
    Decimal {
        /// `None` for every column with no such choice of its own.
        column: Option<String>,
        /// The other of the two marks then parts thousands.
        mark: Mark,
    },
    /// What parts the cells, in place of the reader's guess.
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
        /// As the user sees it, from 1.
        row: u32,
        /// From 1, which is column A.
        column: u32,
        /// What to read in the cell's place.
        text: String,
    },
    /// A row, or one cell, to do without.
    LeaveOut {
        /// As the user sees it, from 1.
        row: u32,
        /// From 1, which is column A. `None` for the whole row.
        column: Option<u32>,
    },
    /// Every figure that cannot be used is left out, with a notice.
    LeaveOutUnusable,
    /// What the figures stand for. Several can hold for one column, such as `paid` and `average`.
    Means {
        /// The name of a column or of a block of them. `None` for the whole table.
        column: Option<String>,
        /// It overrides what the heading says.
        meaning: Meaning,
    },
    /// Whether the rows with this label are totals of other rows, and so are left out.
    Total {
        /// Matched in any case.
        label: String,
        /// False keeps the rows, even if they look like totals.
        is_total: bool,
    },
    /// Whether the rows that a workbook hides are counted.
    HiddenRows {
        /// False leaves them out. Without this choice they are counted, with a warning.
        counted: bool,
    },
}

/// A decimal mark.
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Mark {
    /// As in `1,234.5`.
    Point,
    /// As in `1.234,5`.
    Comma,
}

/// What parts the cells of a row.
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Separator {
    /// As pasted from a spreadsheet.
    Tab,
    /// As in a CSV file.
    Comma,
    /// As in a CSV file from a country with a decimal comma.
    Semicolon,
    /// `|`, as in a Markdown table.
    Bar,
    /// As copied from a PDF, where a cell may hold spaces too.
    Spaces,
}

/// How the calendar is cut into periods.
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Grain {
    /// January to December.
    Years,
    /// July to June.
    FinancialYears,
    /// Of the calendar year, so the first starts in January.
    Quarters,
    /// Calendar months.
    Months,
}

/// What a column holds.
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Role {
    /// Nothing that is to be read.
    Ignore,
    /// A further rating factor, or any column whose figures are labels.
    Factor,
    /// The vehicle class, or whatever else the rows are grouped by.
    Class,
    /// The accident period, or another period that a row belongs to.
    Period,
    /// The premium district.
    District,
    /// The vehicles, or vehicle-years, at risk.
    Exposure,
    /// The number of claims.
    Claims,
    /// The cost of claims.
    Cost,
    /// A class's description, beside its code.
    Name,
    /// A class's premium against the base class's.
    Relativity,
    /// A price charged or quoted.
    Premium,
    /// The day on which cover starts.
    Date,
    /// The length of cover.
    Term,
    /// Whether the owner can claim an input tax credit for GST.
    TaxCredit,
    /// The age of a triangle's cell.
    Development,
    /// The figure in a triangle's cell.
    Value,
    /// The grade of a claim's injury.
    Severity,
    /// When a claim's accident happened.
    Accident,
    /// When a claim was reported.
    Notified,
    /// When a claim was finalised.
    Settled,
    /// An injury code. Several columns can hold them.
    Injury,
    /// Whether the claimant has a lawyer.
    Legal,
    /// A claim's place in the order of settlement, as a share of all claims.
    OperationalTime,
    /// The company that a row is about.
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
    /// For each 100 units of exposure, as a percentage is.
    PerHundred,
    /// For each 1,000 units of exposure.
    PerThousand,
    /// The cost of all of a row's claims.
    Total,
    /// The cost of each claim.
    Average,
    /// What has been paid so far.
    Paid,
    /// Still to be paid or settled, and so to be added.
    Outstanding,
    /// What has been paid and what is outstanding, together.
    Incurred,
    /// To be taken off the cost.
    Recoveries,
    /// Exposure counted when a policy starts.
    Written,
    /// Exposure counted as its cover is used up.
    Earned,
    /// A length of time in years.
    Years,
    /// A length of time in months.
    Months,
    /// A length of time in weeks.
    Weeks,
    /// A length of time in days.
    Days,
    /// The insurer's part of a premium, before GST and levies.
    BeforeTax,
    /// The insurer's part with its GST.
    WithGst,
    /// The whole amount payable.
    Payable,
    /// Each figure includes those of earlier development periods.
    Cumulative,
    /// Each figure is the change in its own period.
    Movement,
    /// `3/4/2021` is 3 April.
    DayFirst,
    /// `3/4/2021` is 4 March.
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
    /// The number that joins a claim to its policy.
    PolicyNumber,
    /// What tells one vehicle of a policy from another.
    VehicleNumber,
    /// The number that a claim's payments share.
    ClaimNumber,
    /// The day from which a change to a policy holds.
    ChangeDate,
    /// The day on which a policy was cancelled.
    CancellationDate,
    /// When a payment was made.
    PaymentDate,
    /// When the owner or driver was born.
    BirthDate,
    /// When the vehicle was made.
    YearMade,
    /// An end date is itself covered, as in 1 July to 30 June.
    LastDay,
    /// Cover stops the day before its end date, as in 1 July to 1 July.
    Anniversary,
    /// Policy numbers match even if they differ in leading zeros or case.
    Unpadded,
}
