//! The key and heading of each column that the page draws or reads.
//!
//! The build writes these out for TypeScript, where a chart names a column by its key. So a heading can be reworded
//! here alone, and a chart that names a column which is gone does not compile.

use crate::exhibit::{Entry, Exhibit};

pub(crate) struct Keyed {
    pub id: &'static str,
    /// Each column's key and heading, in order.
    pub columns: &'static [(&'static str, &'static str)],
}

impl Keyed {
    pub fn exhibit(&self, title: impl Into<String>, rows: impl IntoIterator<Item = Vec<Entry>>) -> Exhibit {
        Exhibit::new(self.id, title, self.columns.iter().map(|(_, heading)| *heading), rows)
    }
}

macro_rules! keyed {
    ($($name:ident = $id:literal { $($key:ident: $heading:literal,)* })*) => {
        $(pub(crate) const $name: Keyed = Keyed { id: $id, columns: &[$((stringify!($key), $heading)),*] };)*

        /// For the build: each keyed table's id, with its columns' keys and headings.
        #[cfg(feature = "ts")]
        pub fn keyed_columns() -> Vec<(&'static str, &'static [(&'static str, &'static str)])> {
            vec![$(($name.id, $name.columns)),*]
        }
    };
}

keyed! {
    RELATIVITIES = "relativities" {
        class: "Class",
        name: "Name",
        frequency: "Frequency",
        size: "Size",
        premium: "Premium",
        cov: "CoV",
        lower: "Lower",
        upper: "Upper",
        adopted: "Adopted",
        remarks: "Remarks",
    }
    CAP_CURVE = "cap-curve" {
        cap: "Cap",
        claims_above: "Claims above it",
        cost_above: "Cost above it",
        cov: "CoV of a capped claim",
    }
    HISTORY = "history" {
        period: "Period",
        actual: "Actual",
        fitted: "Fitted",
        claims: "Claims",
        remark: "Remark",
        low: "Low",
        high: "High",
    }
    RESIDUALS = "residuals" {
        row: "Row",
        fitted: "Fitted",
        residual: "Residual",
        normal_quantile: "Normal quantile",
    }
    LIFT = "lift" {
        band: "Band",
        share: "Share",
        actual: "Actual",
        predicted: "Predicted",
    }
    OTHER_LIFT = "other-lift" {
        band: "Band",
        share: "Share",
        actual: "Actual",
        predicted: "Predicted",
    }
    DOUBLE_LIFT = "double-lift" {
        band: "Band",
        share: "Share",
        actual: "Actual",
        model: "This model",
        other: "Other model",
        actual_ratio: "Actual ÷ other",
        model_ratio: "This ÷ other",
    }
    LORENZ = "lorenz" {
        share: "Share, lowest first",
        model: "This model",
        other: "Other model",
    }
    HELD_OUT_BY = "held-out-by" {
        level: "Level",
        exposure: "Exposure",
        claims: "Claims",
        cost: "Cost",
        expected: "Expected",
        ratio: "Actual ÷ expected",
        low: "Low",
        high: "High",
        other: "Other model",
    }
    SUBSIDIES = "subsidies" {
        class: "Class",
        vehicles: "Vehicles",
        per_vehicle: "Per vehicle",
        in_total: "In total",
    }
    SUBSIDIES_NOW = "subsidies-now" {
        class: "Class",
        vehicles: "Vehicles",
        per_vehicle: "Per vehicle",
        in_total: "In total",
    }
    CHANGES = "sizes-of-change" {
        change: "Change",
        policies: "Policies",
    }
    QUOTE_BAND = "band" {
        position: "Position",
        quotes: "Quotes",
    }
    ULTIMATES = "ultimates" {
        origin: "Origin",
        latest: "Latest",
        ultimate: "Ultimate",
        to_come: "To come",
        standard_error: "Standard error",
        low: "Low",
        high: "High",
    }
    FACTORS = "factors" {
        from: "From",
        ratios: "Ratios",
        average: "Average",
        selected: "Selected",
        to_ultimate: "To ultimate",
        sigma: "Sigma",
    }
    FREQUENCY = "frequency" {
        accident_period: "Accident period",
        vehicle_years: "Vehicle-years",
        ultimate_claims: "Ultimate claims",
        frequency: "Frequency",
        one_year_average: "One-year average",
        two_year_average: "Two-year average",
    }
    SIZE_BANDS = "bands" {
        from: "From",
        band: "Band",
        low: "Low",
        high: "High",
        model: "Model",
        claims: "Claims",
    }
    ULTIMATE_SIZE = "ultimate-size" {
        accident_period: "Accident period",
        ultimate_claims: "Ultimate claims",
        settled: "Settled",
        size_so_far: "Size so far",
        ultimate_size: "Ultimate size",
    }
    CURVES = "curves" {
        operational_time: "Operational time",
        before_the_change: "Before the change",
        fitted: "Fitted",
        stretched: "Stretched",
        used: "Used",
    }
    DISTRIBUTION = "distribution" {
        size: "Size",
        actual: "Actual",
        fitted: "Fitted",
        residual: "Residual",
        apra: "APRA",
    }
    RECONCILIATION = "reconciliation" {
        step: "Step",
        change: "Change",
        before: "Before",
        after: "After",
    }
    TORNADO = "tornado" {
        assumption: "Assumption",
        lower: "Lower value",
        at_lower: "Change at the lower",
        higher: "Higher value",
        at_higher: "Change at the higher",
    }
    ONE_WAY = "one-way" {
        scenario: "Scenario",
        price: "Price",
        change: "Change",
    }
    WHAT_CHANGED = "what-changed" {
        comparison: "Comparison",
        actual: "Actual",
        forecast: "Forecast",
        ratio: "Actual ÷ forecast",
        low: "Low",
        high: "High",
        reading: "Reading",
    }
    ADJUSTED_FREQUENCY = "adjusted-frequency" {
        accident_period: "Accident period",
        to_date: "To date",
        to_come: "To come",
        unnotified: "Not yet notified",
        earlier: "Earlier ultimate",
        adjusted: "Adjusted",
        higher: "With 10% more to come",
    }
    FREQUENCY_HISTORY = "frequency-history" {
        accident_period: "Accident period",
        now: "This review",
        adjusted: "Seasonally adjusted",
        earlier: "Earlier review",
    }
    SIZE_HISTORY = "size-history" {
        accident_period: "Accident period",
        now: "This review",
        earlier: "Earlier review",
    }
    PREMIUM_HISTORY = "premium-history" {
        accident_period: "Accident period",
        now: "This review",
        earlier: "Earlier review",
    }
    ADVICE = "advice" {
        review: "Review",
        frequency: "Frequency",
        size: "Size",
        risk_premium: "Risk premium",
        gap: "Gap",
    }
    CONSTANT_MIX = "constant-mix" {
        accident_period: "Accident period",
        lowest: "At the lowest future rate",
        highest: "At the highest",
    }
    METHODS = "methods" {
        origin: "Origin",
        emerged: "Emerged",
        latest: "Latest",
        prior: "Prior",
        chain_ladder: "Chain ladder",
        bornhuetter_ferguson: "Bornhuetter–Ferguson",
        cape_cod: "Cape Cod",
        used: "Used",
    }
    INDEX = "index" {
        period: "Period",
        published: "Published",
        filled: "Filled",
        forecast: "Forecast",
    }
    PATTERN = "pattern" {
        year: "Year",
        paid: "Paid",
        wages: "Wages",
        returns: "Return",
        inflated: "Inflated",
        discounted: "And discounted",
    }
}
