//! What a study holds besides its relativities to give premiums, and to publish them.

use crate::date::Date;
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::schedule::tariff::Tariff;
use crate::schedule::{Charge, Insurer, check_limits, check_step};
use crate::table::Source;
use crate::wire::{apply, stored};
use std::collections::BTreeMap;

/// Which relativities premiums use.
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Basis {
    /// Those that the regulator chose.
    Adopted,
    /// Those that were fitted.
    Estimated,
}

/// The changes that the sensitivity tables try, as shares.
#[apply(stored!)]
#[serde(default)]
pub struct Steps {
    /// In the class's frequency.
    pub frequency: Vec<f64>,
    /// In its claim size.
    pub size: Vec<f64>,
    /// In Class 1's floor and ceiling.
    pub limits: Vec<f64>,
}

/// What turns relativities into dollars.
#[apply(stored!)]
#[serde(default)]
pub struct Pricing {
    /// Class 1's yearly limits before GST.
    #[serde(default, deserialize_with = "crate::money::optional_dollars")]
    pub floor: Option<Exact>,
    /// The most that an insurer may charge, on the same footing.
    #[serde(default, deserialize_with = "crate::money::optional_dollars")]
    pub ceiling: Option<Exact>,
    /// Whether the limits are made up, which every dollar then says.
    pub illustrative: bool,
    /// Without a choice: adopted where any relativity is, and otherwise estimated.
    pub basis: Option<Basis>,
    /// Each class's limits are rounded to a multiple of this.
    pub step: Exact,
    /// For the sensitivity tables.
    pub steps: Steps,
    /// The level of each further factor that the workbench prices. Without one, its base level.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<BTreeMap<String, String>>", optional))]
    pub levels: BTreeMap<String, String>,
}

/// What publishing adds to a study's relativities and limits.
#[apply(stored!)]
#[serde(default)]
pub struct Plan {
    /// The schedule's title. Blank takes the study's.
    pub name: String,
    /// Where its figures come from.
    pub source: String,
    /// As a share: 0.1 for 10%.
    pub gst: Exact,
    /// A schedule needs at least one.
    pub periods: Vec<PlannedPeriod>,
    /// Whether the public is told each class's estimated frequency and size.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "ts", ts(as = "Option<bool>", optional))]
    pub evidence: bool,
    /// The screens of the published site. Without a choice, the lookup and the quote check.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional))]
    pub screens: Option<Vec<Screen>>,
    /// The sign or code of its money. Blank is dollars.
    #[serde(skip_serializing_if = "String::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<String>", optional))]
    pub currency: String,
    /// The name of its tax. Blank is GST.
    #[serde(skip_serializing_if = "String::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<String>", optional))]
    pub tax: String,
    /// Policies with known prices. While any fails, there is no schedule.
    #[serde(skip_serializing_if = "Source::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<Source>", optional))]
    pub examples: Source,
    /// Fitted relativities are rounded to a multiple of this. Without it, they have ten decimals.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional))]
    pub table_step: Option<Exact>,
    /// The largest number of bands for each factor whose numbers are smoothed or fused, by its name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<BTreeMap<String, u32>>", optional))]
    pub most_bands: BTreeMap<String, u32>,
}

/// A part of the site that a regulator may publish.
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Screen {
    /// Find a premium.
    Lookup,
    /// Check quotes.
    Quotes,
    /// The workbench.
    Workbench,
}

/// Limits and relativities that are absent here are the study's.
#[apply(stored!)]
pub struct PlannedPeriod {
    /// The first day on which cover can start at these prices.
    pub from: Date,
    /// The last such day.
    pub to: Date,
    /// The base class's, for this period alone.
    #[serde(default, deserialize_with = "crate::money::optional_dollars")]
    pub floor: Option<Exact>,
    /// The same, for the ceiling.
    #[serde(default, deserialize_with = "crate::money::optional_dollars")]
    pub ceiling: Option<Exact>,
    /// For the classes that differ in this period.
    #[serde(default)]
    pub relativities: BTreeMap<String, Exact>,
    /// The share added for an owner who claims input tax credits.
    #[serde(default)]
    pub tax_credit_loading: Exact,
    /// Levies, fees and duties, in order.
    #[serde(default)]
    pub charges: Vec<Charge>,
    /// Filed prices, where they are known.
    #[serde(default)]
    pub insurers: Vec<Insurer>,
    /// Its own questions, tables and lines. The study's fitted factors join them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional))]
    pub tariff: Option<Tariff>,
}

impl Default for Steps {
    fn default() -> Self {
        let steps = vec![-0.1, -0.05, 0.0, 0.05, 0.1];
        Self { frequency: steps.clone(), size: steps.clone(), limits: steps }
    }
}

impl Default for Pricing {
    fn default() -> Self {
        Self {
            floor: None,
            ceiling: None,
            illustrative: false,
            basis: None,
            step: Exact::CENT,
            steps: Steps::default(),
            levels: BTreeMap::new(),
        }
    }
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            name: String::new(),
            source: String::new(),
            gst: Exact::new(10, 2),
            periods: Vec::new(),
            evidence: false,
            screens: None,
            currency: String::new(),
            tax: String::new(),
            examples: Source::default(),
            table_step: None,
            most_bands: BTreeMap::new(),
        }
    }
}

impl PlannedPeriod {
    pub(crate) fn has_lines(&self) -> bool {
        self.tariff.as_ref().is_some_and(|tariff| !tariff.lines.is_empty())
    }
}

impl Plan {
    pub(crate) fn has_lines(&self) -> bool {
        self.periods.iter().any(PlannedPeriod::has_lines)
    }
}

impl Pricing {
    /// The floor and ceiling, once both are given and in order.
    pub fn limits(&self) -> Result<(Exact, Exact)> {
        let missing = |name: &str| {
            Notice::error(Code::NoLimits, format!("Enter the Class 1 {name} to get premiums."))
                .at(&format!("pricing.{name}"))
        };
        let (floor, ceiling) =
            (self.floor.ok_or_else(|| missing("floor"))?, self.ceiling.ok_or_else(|| missing("ceiling"))?);
        check_step(self.step, "pricing.step")?;
        check_limits(floor, ceiling, "pricing").map(|()| (floor, ceiling))
    }
}
