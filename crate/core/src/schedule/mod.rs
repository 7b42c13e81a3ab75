//! A schedule: the dated limits, relativities and charges that a study publishes. It holds no claims data.
//!
//! Start from [`Schedule::price`] for what an owner pays, [`Schedule::search`] to find a vehicle's class, or
//! [`quotes::check`] for a table of quotes.

mod changes;
mod finder;
pub mod impact;
mod limits;
pub mod list;
mod price;
pub mod quotes;
pub mod tariff;
mod validate;
mod why;

pub use finder::{Found, Guide, Question, Step};
pub use limits::class_limit;
pub(crate) use limits::{Limits, Pricer, Side};
pub use price::{Cover, InsurerPrice, Line, Price, Renewal, Verdict};
pub(crate) use validate::{check_limits, check_step};
pub use why::Evidence;

use crate::date::Date;
use crate::document::{Document, Upgrade};
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::text::{class_title, list, quoted, same_class};
use crate::wire::{apply, stored};
use std::collections::BTreeMap;
use tariff::Tariff;

/// All that is needed to price any class on any date that it covers. Read one with [`Document::from_json`].
#[apply(stored!)]
pub struct Schedule {
    /// Always `ratebook-schedule`.
    pub format: String,
    /// The version of the file's format.
    pub version: u32,
    /// The title that the public sees.
    pub name: String,
    /// Where its figures come from.
    pub source: String,
    /// Whether its dollars are only an illustration.
    pub illustrative: bool,
    /// The day that it was made from its study, if that was recorded.
    pub published: Option<Date>,
    /// The class whose relativity is 1.
    pub base_class: String,
    /// Limits are rounded to a multiple of this.
    pub step: Exact,
    /// The rate of GST, as a share: 0.1 for 10%.
    pub gst: Exact,
    /// Every class, including those that have no price.
    pub classes: Vec<Class>,
    /// At least one. No two overlap.
    pub periods: Vec<Period>,
    /// What the claims showed for each class, where the publisher chose to say.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<BTreeMap<String, Evidence>>", optional))]
    pub evidence: BTreeMap<String, Evidence>,
    /// The sign or code of its money, such as `€` or `RUB`. Blank is dollars.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<String>", optional))]
    pub currency: String,
    /// The name of the tax whose rate is `gst`. Blank is GST.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<String>", optional))]
    pub tax: String,
}

/// A class as the public would know it.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Class {
    /// Its label, such as `3` or `10A`.
    pub class: String,
    /// What it covers, such as `Taxis`. It may be blank.
    pub name: String,
    /// What people call it, the commonest first.
    pub words: Vec<String>,
    /// The answers that lead to it in [`Schedule::guide`].
    pub guide: Guide,
    /// Shown with its price, or in place of one.
    pub note: String,
}

/// The prices for cover that starts from `from` to `to`, inclusive.
#[apply(stored!)]
pub struct Period {
    /// The first day on which cover can start at these prices.
    pub from: Date,
    /// The last such day. The cover itself runs on past it.
    pub to: Date,
    /// The least that an insurer may charge the base class for a year, before GST and levies.
    #[serde(default, deserialize_with = "crate::money::dollars")]
    pub floor: Exact,
    /// The most, on the same footing.
    #[serde(default, deserialize_with = "crate::money::dollars")]
    pub ceiling: Exact,
    /// Each class's ratio to the base class, by label. A class that is absent has no price.
    #[serde(default)]
    pub relativities: BTreeMap<String, Exact>,
    /// The share added to the insurer's premium for an owner who claims input tax credits.
    #[serde(default)]
    pub tax_credit_loading: Exact,
    /// What is paid on top of the insurer's premium, in the order that a price lists it.
    #[serde(default)]
    pub charges: Vec<Charge>,
    /// The insurers whose prices are known. There may be none.
    #[serde(default)]
    pub insurers: Vec<Insurer>,
    /// Questions, tables and lines, for a price that depends on more than the class.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional))]
    pub tariff: Option<Tariff>,
}

/// What a charge's amount is measured in.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum ChargeKind {
    /// A sum for each vehicle.
    #[default]
    Dollars,
    /// A share of the insurer's premium.
    Share,
}

/// A levy, fee or duty that is paid on top of the insurer's premium.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Charge {
    /// The name of its line in a price.
    pub name: String,
    /// Whether its amounts are dollars or shares.
    pub kind: ChargeKind,
    /// For a year, and for any class that `by_class` does not name.
    pub amount: Exact,
    /// The amount for each class that pays a different one.
    pub by_class: BTreeMap<String, Exact>,
    /// Whether shorter cover pays in proportion. If not, it pays for a whole year.
    pub pro_rated: bool,
    /// Whether GST is added to it.
    pub bears_gst: bool,
}

/// One insurer's prices in a period. Each must be within its class's limits.
#[apply(stored!)]
pub struct Insurer {
    /// As shown beside its price.
    pub name: String,
    /// Its filed yearly premiums before GST, by class.
    pub prices: BTreeMap<String, Exact>,
}

impl Document for Schedule {
    const KIND: &'static str = "schedule";
    const VERSION: u32 = 2;
    // Version 2 only adds fields, which a schedule of version 1 does not use.
    const UPGRADES: &'static [Upgrade] = &[|_| {}];

    fn settle(&mut self) {
        self.version = self.oldest_version();
    }

    fn check_file(&self) -> Result<()> {
        self.validate()
    }
}

/// A schedule whose tariffs have not been checked, for a small program that leaves them to a larger one. Price it only with
/// [`Schedule::price_by_class`].
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(transparent)]
pub struct Unrated(pub Schedule);

impl Document for Unrated {
    const KIND: &'static str = Schedule::KIND;
    const VERSION: u32 = Schedule::VERSION;
    const UPGRADES: &'static [Upgrade] = Schedule::UPGRADES;

    fn settle(&mut self) {
        self.0.settle();
    }

    fn check_file(&self) -> Result<()> {
        self.0.validate_classes()
    }
}

impl Class {
    /// Its name or, without one, its label as in `Class 3`.
    pub fn title(&self) -> String {
        if self.name.is_empty() { class_title(&self.class) } else { self.name.clone() }
    }
}

impl Period {
    /// As in `1 July 2016 to 30 June 2017`.
    pub fn dates(&self) -> String {
        format!("{} to {}", self.from, self.to)
    }
}

impl Schedule {
    /// A site already online may read no later version, so a schedule is written in the oldest one that holds it.
    pub(crate) fn oldest_version(&self) -> u32 {
        let is_plain =
            self.evidence.is_empty() && self.currency.is_empty() && self.tax.is_empty() && !self.has_tariff();
        if is_plain { 1 } else { 2 }
    }

    /// Whether any period has a tariff.
    pub fn has_tariff(&self) -> bool {
        self.periods.iter().any(|period| period.tariff.is_some())
    }

    /// What its tax is called.
    pub fn tax_name(&self) -> &str {
        if self.tax.is_empty() { "GST" } else { &self.tax }
    }

    /// An amount in its currency.
    pub(crate) fn money(&self, amount: Exact) -> String {
        amount.in_currency(&self.currency)
    }

    /// The class with this label, however it is written. The error lists the classes that there are.
    pub fn class(&self, label: &str) -> Result<&Class> {
        self.classes.iter().find(|class| same_class(&class.class, label)).ok_or_else(|| {
            Notice::error(
                Code::UnknownClass,
                format!(
                    "There is no class {}. The classes are {}.",
                    quoted(label),
                    list(self.classes.iter().map(|class| &class.class))
                ),
            )
            .at("class")
        })
    }

    /// The period that prices cover starting on this date. The error lists the periods that there are.
    pub fn period(&self, date: Date) -> Result<&Period> {
        self.periods.iter().find(|period| (period.from..=period.to).contains(&date)).ok_or_else(|| {
            Notice::error(
                Code::NoPeriod,
                format!(
                    "There are no prices for cover that starts on {date}. This schedule has them for {}.",
                    list(self.periods.iter().map(Period::dates))
                ),
            )
            .at("date")
        })
    }

    /// Today if it is covered. Otherwise the start of the last period to have begun, or of the first.
    pub fn default_date(&self, today: Date) -> Date {
        let starts = || self.periods.iter().map(|period| period.from);
        if self.period(today).is_ok() {
            today
        } else {
            starts().filter(|&start| start <= today).max().or(starts().min()).unwrap_or(today)
        }
    }

    /// A class's relativity, then the insurer's yearly floor and ceiling before GST. Without a relativity, an error.
    pub fn limits(&self, period: &Period, class: &Class) -> Result<(Exact, Exact, Exact)> {
        let pricer = self.pricer(period);
        let Some(relativity) = pricer.relativity(&class.class) else {
            return Err(Notice::error(
                Code::NoPrice,
                format!(
                    "{} has no price here, because no relativity is set for it. {}",
                    class_title(&class.class),
                    class.note
                )
                .trim_end(),
            )
            .at("class"));
        };
        let Limits { floor, ceiling } = pricer.at(relativity);
        Ok((relativity, floor, ceiling))
    }
}
