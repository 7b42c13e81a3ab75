//! Every kind of notice, with the text by which JSON and scripts know it. A released text never changes.

use std::fmt;

macro_rules! codes {
    ($($(#[doc = $doc:literal])+ $name:ident = $text:literal,)*) => {
        /// The kind of a notice. It is written as its text, and compares equal to it.
        ///
        /// ```
        /// use ratebook_core::notice::Code;
        ///
        /// assert_eq!(Code::NoPrice, "no_price");
        /// assert!(matches!(Code::from("no_price"), Code::NoPrice));
        /// ```
        #[derive(Clone, Copy)]
        #[cfg_attr(feature = "ts", derive(ts_rs::TS))]
        #[non_exhaustive]
        pub enum Code {
            $($(#[doc = $doc])+ #[cfg_attr(feature = "ts", ts(rename = $text))] $name,)*
            /// A code of a caller's own. Ratebook raises none.
            #[cfg_attr(feature = "ts", ts(skip))]
            Other(&'static str),
        }

        impl Code {
            /// The text that JSON carries.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$name => $text,)*
                    Self::Other(text) => text,
                }
            }
        }

        impl From<&'static str> for Code {
            fn from(text: &'static str) -> Self {
                [$(Self::$name),*].into_iter().find(|code| *code == text).unwrap_or(Self::Other(text))
            }
        }
    };
}

codes! {
    // Files and settings
    /// A date that cannot be read.
    BadDate = "bad_date",
    /// A document's field is misspelt, missing or of the wrong type.
    BadField = "bad_field",
    /// The command's flags do not make sense together.
    BadFlag = "bad_flag",
    /// An answer is not one that its question takes.
    BadAnswer = "bad_answer",
    /// A question that changes the price has no answer.
    Unanswered = "unanswered",
    /// A question took its default answer.
    DefaultAnswer = "default_answer",
    /// A line's formula cannot be read.
    BadLine = "bad_line",
    /// A tariff's table leaves some answers out.
    TableGap = "table_gap",
    /// A tariff's table has two rows for some answers.
    TableOverlap = "table_overlap",
    /// A worked example does not come to its known price.
    FailedExample = "failed_example",
    /// Quotes could be held against their insurers' filed prices.
    FiledPrices = "filed_prices",
    /// A term that joins rating factors cannot be wholly priced by tables.
    Interaction = "interaction",
    /// A setting is out of its range.
    BadValue = "bad_value",
    /// A file is cut short, or is not of its kind.
    DamagedFile = "damaged_file",
    /// The dollars are only an illustration.
    Illustrative = "illustrative",
    /// A fault in Ratebook itself.
    Internal = "internal",
    /// A document is from a later release.
    NewerVersion = "newer_version",
    /// A large table's file is no longer at hand.
    NotHeld = "not_held",
    /// A file could not be written, and the old one stands.
    NotWritten = "not_written",
    /// The data is simulated.
    Simulated = "simulated",
    /// An input is past one of the stated limits.
    TooLarge = "too_large",
    /// No example has that name.
    UnknownExample = "unknown_example",
    /// A file could not be opened.
    UnreadableFile = "unreadable_file",
    /// A file was written.
    Written = "written",
    /// A file is not the kind of document that was wanted.
    WrongFormat = "wrong_format",

    // Reading a table
    /// Says back a column that was taken just as it is headed.
    AsHeaded = "as_headed",
    /// A correction points outside its table.
    BadChoice = "bad_choice",
    /// A figure is impossible in its column.
    BadFigure = "bad_figure",
    /// A label is not one that its column can have.
    BadLabel = "bad_label",
    /// A cell is not a date or period.
    BadPeriod = "bad_period",
    /// Only the rows with one label were used.
    ChosenRows = "chosen_rows",
    /// A column was given a role that its heading does not state.
    ColumnRole = "column_role",
    /// Some rows repeat earlier ones exactly.
    CopiedRows = "copied_rows",
    /// A dash was read as zero.
    DashIsZero = "dash_is_zero",
    /// Dates could have the day or the month first.
    DateOrder = "date_order",
    /// The decimal mark is in doubt.
    DecimalMark = "decimal_mark",
    /// There is nothing to read.
    Empty = "empty",
    /// The file was not UTF-8.
    Encoding = "encoding",
    /// Blanks took the label above them.
    FilledDown = "filled_down",
    /// A workbook hides a column that was used.
    HiddenColumn = "hidden_column",
    /// A workbook hides some rows.
    HiddenRows = "hidden_rows",
    /// A workbook hides some sheets.
    HiddenSheets = "hidden_sheets",
    /// Rows or cells were left out at the user's word.
    LeftOut = "left_out",
    /// One figure is merged across several rows.
    MergedFigure = "merged_figure",
    /// No column has a role or name that is needed.
    MissingColumn = "missing_column",
    /// A row has no class or other label.
    MissingLabel = "missing_label",
    /// Dates were read with the month first.
    MonthFirst = "month_first",
    /// A cell holds text where a figure belongs.
    NotANumber = "not_a_number",
    /// A row is called a total, but nothing adds up to it.
    NotATotal = "not_a_total",
    /// A rate or percentage stands where dollars belong.
    NotDollars = "not_dollars",
    /// The file is an image, a PDF or some other thing than text.
    NotText = "not_text",
    /// Lines of words were passed over.
    Notes = "notes",
    /// A row's cells cannot be matched with the headings.
    RaggedRow = "ragged_row",
    /// A row's labels have already been given.
    RepeatedRow = "repeated_row",
    /// The rows are grouped under labels of their own.
    Sections = "sections",
    /// Times in UTC were moved to Australian dates.
    TimeZone = "time_zone",
    /// A class has the figures of the others added together.
    TotalAsClass = "total_as_class",
    /// A stated total differs from the sum of its rows.
    TotalMismatch = "total_mismatch",
    /// Rows of totals were left out.
    Totals = "totals",
    /// Says back a column that had to be converted or chosen.
    Understood = "understood",
    /// Figures were rescaled.
    Unit = "unit",
    /// Some columns have no part in the result.
    UnusedColumns = "unused_columns",
    /// Several columns could fill one role.
    WhichColumn = "which_column",
    /// A column's figures could stand for several things.
    WhichMeaning = "which_meaning",
    /// Dates do not show how long their periods are.
    WhichPeriods = "which_periods",
    /// Each class has several rows, of which only one may count.
    WhichRows = "which_rows",
    /// A workbook has several sheets.
    WhichSheet = "which_sheet",
    /// A row may or may not be a total.
    WhichTotal = "which_total",
    /// Figures could be ratios or percentages.
    WhichUnit = "which_unit",
    /// A workbook's formulas were saved without their values.
    ZeroFormulas = "zero_formulas",

    // Fitting a GLM
    /// A coefficient was dropped, because the others determine it.
    Aliased = "aliased",
    /// The terms cannot be parsed.
    BadFormula = "bad_formula",
    /// A response, weight or offset is outside the family's range.
    BadResponse = "bad_response",
    /// A term does not suit its column.
    BadTerm = "bad_term",
    /// No degrees of freedom are left to estimate the dispersion.
    NoDispersion = "no_dispersion",
    /// The fit did not settle.
    NotConverged = "not_converged",
    /// No row has a response above zero.
    NothingToFit = "nothing_to_fit",
    /// A factor is measured from another level than its first.
    ReferenceLevel = "reference_level",
    /// Rows may count the same claims or exposure twice.
    RepeatedExposure = "repeated_exposure",
    /// Rows without weight or exposure were not fitted.
    RowsLeftOut = "rows_left_out",
    /// A coefficient has no finite estimate.
    Unbounded = "unbounded",
    /// A term names a value that its column does not hold.
    UnknownValue = "unknown_value",
    /// Rows whose variable is unknown were not fitted.
    UnknownValues = "unknown_values",

    // Experience
    /// Claims cannot give a frequency, for want of exposure.
    ClaimsWithoutExposure = "claims_without_exposure",
    /// The table has its classes across the top.
    ClassesAcross = "classes_across",
    /// A cost has no claims to be shared among.
    CostWithoutClaims = "cost_without_claims",
    /// Dates were grouped into periods.
    DatedPeriods = "dated_periods",
    /// Claims were multiplied up to their ultimate.
    Developed = "developed",
    /// Periods that are not dates were put in order.
    NamedPeriods = "named_periods",
    /// An exposure, count or cost is below zero.
    Negative = "negative",
    /// The study has no experience yet.
    NoData = "no_data",
    /// A class-by-period table was given where all three measures are needed.
    OneMeasure = "one_measure",
    /// Calendar years were paired with financial years.
    PairedPeriods = "paired_periods",
    /// Two columns are headed by one period.
    RepeatedPeriod = "repeated_period",
    /// Periods that the claims lack were left out.
    SparePeriods = "spare_periods",
    /// Rows were added into cells.
    Summed = "summed",
    /// Exposure was left out, because its claims are unknown.
    UnknownClaims = "unknown_claims",
    /// Claims were left out of the size, because their cost is unknown.
    UnknownCost = "unknown_cost",
    /// The tables are not by the same columns.
    Unpaired = "unpaired",
    /// The rows are of several valuation dates.
    WhichValuation = "which_valuation",
    /// Claims have a cost of nothing.
    ZeroCost = "zero_cost",

    // Relativities
    /// Nothing can be measured against the base class.
    BaseWithoutClaims = "base_without_claims",
    /// Ties lead back to where they start.
    CircularTie = "circular_tie",
    /// The model misses a clear trend.
    MissedTrend = "missed_trend",
    /// A class has no claims, or the study has no single claims.
    NoClaims = "no_claims",
    /// There are no costs, and so no size model.
    NoCost = "no_cost",
    /// There is too little experience to estimate credibility.
    NoCredibility = "no_credibility",
    /// The terms leave a class's relativity undetermined.
    NoEstimate = "no_estimate",
    /// One cell's cost alone moves its class's size.
    OutsizedClaim = "outsized_claim",
    /// Labels that are not numbers were put in order, for a curve or for bands.
    LevelOrder = "level_order",
    /// The data set a penalty that leaves a factor no effect.
    FullyShrunk = "fully_shrunk",
    /// A level that the fit never saw is predicted or priced.
    UnseenLevel = "unseen_level",
    /// The model has no prediction for a row.
    NoPrediction = "no_prediction",
    /// A suggested change was made to the model.
    Suggestion = "suggestion",
    /// A class has too few claims for the interval chosen.
    ThinClass = "thin_class",
    /// No class has that label.
    UnknownClass = "unknown_class",
    /// A setting names a period unlike the data's.
    UnknownPeriod = "unknown_period",

    // Development
    /// Cells after the latest diagonal repeat it, and were taken as unknown.
    FutureCarried = "future_carried",
    /// Cells after the latest diagonal are zero, and were taken as unknown.
    FutureZeros = "future_zeros",
    /// A triangle has a blank inside it.
    Gap = "gap",
    /// Amounts were moved to the valuation date.
    Indexed = "indexed",
    /// The notification model misses the latest periods.
    ModelDrift = "model_drift",
    /// A cumulative figure falls.
    NegativeMovement = "negative_movement",
    /// Falls were set against earlier movements.
    Netted = "netted",
    /// A result needs exposure that is not there.
    NoExposure = "no_exposure",
    /// A development period has no ratios to average.
    NoFactor = "no_factor",
    /// A series has no figures.
    NoFigures = "no_figures",
    /// The index lacks a period that is needed.
    NoIndex = "no_index",
    /// No column names the accident periods.
    NoOrigins = "no_origins",
    /// There is no triangle.
    NoTriangle = "no_triangle",
    /// The notification model cannot reach a future cell.
    NotProjected = "not_projected",
    /// An ultimate could not be shared among the severities.
    NotShared = "not_shared",
    /// A valuation falls between the usual dates.
    OffCycle = "off_cycle",
    /// Accident periods are missing or out of order.
    OriginsOutOfSequence = "origins_out_of_sequence",
    /// One movement sets a factor nearly alone.
    OutsizedMovement = "outsized_movement",
    /// Development has changed over calendar time.
    PatternChanged = "pattern_changed",
    /// Two tables do not have the same periods.
    PeriodsDiffer = "periods_differ",
    /// A row stands for all earlier accident periods together.
    PriorPeriods = "prior_periods",
    /// A second measure was not used.
    SpareMeasure = "spare_measure",
    /// A setting names a cell that the triangle lacks.
    StrayChoice = "stray_choice",
    /// Figures could be totals to date or movements.
    WhichAccumulation = "which_accumulation",
    /// Written exposure was taken as earned.
    WrittenExposure = "written_exposure",
    /// A ratio starts from zero.
    ZeroDenominator = "zero_denominator",
    /// An origin's latest figure is zero.
    ZeroLatest = "zero_latest",

    // Single claims
    /// A cell is not an injury code.
    BadCode = "bad_code",
    /// The rise in size after a change of law was capped.
    Capped = "capped",
    /// The curve in operational time misses the claims.
    CurveMisfit = "curve_misfit",
    /// Case estimates differ from what claims have settled for.
    EstimatesOff = "estimates_off",
    /// A settlement date far in the future was taken to mean open.
    FarSettlement = "far_settlement",
    /// The emerging size is from a year with few settlements.
    ImmatureYear = "immature_year",
    /// Injuries in words were graded into severities.
    InjuryWords = "injury_words",
    /// Claims were settled for less than nothing.
    NegativeClaims = "negative_claims",
    /// Claims were settled for nothing.
    NilClaims = "nil_claims",
    /// Claims have no amount.
    NoAmount = "no_amount",
    /// All claims were taken as one severity.
    NoSeverity = "no_severity",
    /// A severity has ultimate counts, but no claims.
    NoSuchClaims = "no_such_claims",
    /// The claims given were taken as all that there will be.
    NoUltimates = "no_ultimates",
    /// Amounts are in the dollars of their day.
    NotIndexed = "not_indexed",
    /// Settled claims are unlike all claims.
    OnlySettled = "only_settled",
    /// Claims are not yet settled.
    OpenClaims = "open_claims",
    /// The projection added to the default terms.
    RefinedTerms = "refined_terms",
    /// A claim's dates are in the wrong order.
    SettledBeforeAccident = "settled_before_accident",
    /// The order in which claims settle has changed.
    SettlementShift = "settlement_shift",
    /// Says which speed of settlement the payment pattern takes.
    SettlementSpeed = "settlement_speed",
    /// Says how severities were found from injury codes.
    Severity = "severity",
    /// More claims have settled than the ultimate count.
    ShortUltimates = "short_ultimates",
    /// A range of the size distribution has too few claims.
    ThinRange = "thin_range",
    /// Class sizes could not allow for operational time.
    TimeNotAllowedFor = "time_not_allowed_for",
    /// A settled claim has no date of settlement.
    UndatedSettlement = "undated_settlement",
    /// A claim's status could mean open or settled.
    WhichStatus = "which_status",

    // The review
    /// The study has no review yet.
    NoReview = "no_review",
    /// A linked input has no analysis to come from.
    NotLinked = "not_linked",
    /// A rate is outside its usual range.
    OddRate = "odd_rate",
    /// A scenario names no assumption of the review.
    UnknownAssumption = "unknown_assumption",

    // Prices
    /// Cover was taken to start on a date that was not given.
    DefaultDate = "default_date",
    /// The limits were taken as another class's than Class 1's.
    LimitsClass = "limits_class",
    /// The floor or ceiling is still to be typed.
    NoLimits = "no_limits",
    /// The schedule does not cover a date.
    NoPeriod = "no_period",
    /// A class has no relativity.
    NoPrice = "no_price",
    /// No quotes have been checked.
    NoQuotes = "no_quotes",
    /// Premiums use estimates.
    NotAdopted = "not_adopted",
    /// A column that was not used might change the verdicts.
    SpareColumn = "spare_column",
    /// Classes with vehicles have no relativity in force.
    Unpriced = "unpriced",

    // Raised by the page
    /// The user stopped the work.
    Cancelled = "cancelled",
    /// The worker ran out of memory, or could not start.
    Crashed = "crashed",
    /// Something that the browser was asked to do went wrong.
    Failed = "failed",
    /// There is no schedule to price from.
    NoSchedule = "no_schedule",
    /// The clipboard refused.
    NotCopied = "not_copied",
    /// The site did not answer.
    Unreachable = "unreachable",
    /// The site has no schedule.
    Withdrawn = "withdrawn",

    // Listings
    /// How many rows of the listings were used.
    Listings = "listings",
    /// Rows that are used, but should be looked at.
    DoubtfulRows = "doubtful_rows",
    /// Exposure runs past the claims, or past the valuation date.
    ValuationDate = "valuation_date",
    /// Cover starts before the first listed accident.
    CoverWithoutClaims = "cover_without_claims",
    /// Undated claims were spread over their cover.
    SpreadClaims = "spread_claims",
    /// Size's dispersion comes from single claims.
    SingleClaims = "single_claims",

    // Validation
    /// Too few cells were scored for a standard error to be trusted.
    FewHeldOut = "few_held_out",
    /// A model's terms may have been chosen with the held-out cells in view.
    Hindsight = "hindsight",
    /// Some held-out cells are in neither model's score.
    Unscored = "unscored",

    // From one review to the next
    /// There is movement past the earlier triangle's end.
    BeyondForecast = "beyond_forecast",
    /// Linked and typed recoveries may be the same claims.
    CountedTwice = "counted_twice",
    /// An index's periods were filled or forecast.
    IndexFilled = "index_filled",
    /// The study has no frozen forecasts.
    NoForecast = "no_forecast",
    /// Nothing is newer than the earlier review.
    NoNewData = "no_new_data",
    /// Some periods lack a prior ultimate.
    NoPrior = "no_prior",
    /// Gross-ups for named accident periods were dropped.
    NotCarried = "not_carried",
    /// A severity or period had no forecast.
    NotForecast = "not_forecast",
    /// The prior may be in another unit.
    OddPrior = "odd_prior",
    /// The periods selected are not whole years.
    PartYear = "part_year",
    /// The earlier figures have changed.
    Restated = "restated",
    /// The valuation is before the latest settlements.
    StaleValuation = "stale_valuation",
    /// A recovery's settled claims are far from its ultimate count.
    Unsettled = "unsettled",
}

// A code stands wherever its text did.

impl std::ops::Deref for Code {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Code {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

impl From<Code> for &'static str {
    fn from(code: Code) -> Self {
        code.as_str()
    }
}

impl From<Code> for String {
    fn from(code: Code) -> Self {
        code.as_str().to_owned()
    }
}

impl<T: AsRef<str> + ?Sized> PartialEq<T> for Code {
    fn eq(&self, other: &T) -> bool {
        self.as_str() == other.as_ref()
    }
}

impl PartialEq<Code> for &str {
    fn eq(&self, code: &Code) -> bool {
        *self == code.as_str()
    }
}

impl PartialEq<Code> for String {
    fn eq(&self, code: &Code) -> bool {
        self == code.as_str()
    }
}

impl Eq for Code {}

impl PartialOrd for Code {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Code {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl std::hash::Hash for Code {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl serde::Serialize for Code {
    fn serialize<S: serde::Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        writer.serialize_str(self.as_str())
    }
}
