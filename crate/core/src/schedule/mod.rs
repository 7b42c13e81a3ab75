//! A schedule: the dated limits, relativities and charges that a study publishes. It holds no claims data.

mod changes;
mod finder;
mod limits;
pub mod list;
mod price;
pub mod quotes;
mod validate;

pub use finder::{Guide, Question, Step};
pub use limits::class_limit;
pub(crate) use limits::{Limits, Pricer, Side};
pub use price::{Cover, InsurerPrice, Line, Price, Renewal, Verdict};
pub(crate) use validate::{check_limits, check_step};

use crate::date::Date;
use crate::document::Document;
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::text::{class_title, list, quoted, same_class};
use crate::wire::{apply, stored};
use std::collections::BTreeMap;

#[apply(stored!)]
pub struct Schedule {
    pub format: String,
    pub version: u32,
    pub name: String,
    /// Where its figures come from.
    pub source: String,
    /// Whether its dollars are only an illustration.
    pub illustrative: bool,
    pub published: Option<Date>,
    /// The class whose relativity is 1.
    pub base_class: String,
    /// Limits are rounded to a multiple of this.
    pub step: Exact,
    pub gst: Exact,
    pub classes: Vec<Class>,
    pub periods: Vec<Period>,
}

/// A class as the public would know it.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Class {
    pub class: String,
    pub name: String,
    /// What people call it, the commonest first.
    pub words: Vec<String>,
    pub guide: Guide,
    /// Shown with its price, or in place of one.
    pub note: String,
}

/// The prices for cover that starts from `from` to `to`, inclusive.
#[apply(stored!)]
pub struct Period {
    pub from: Date,
    pub to: Date,
    #[serde(deserialize_with = "crate::money::dollars")]
    pub floor: Exact,
    #[serde(deserialize_with = "crate::money::dollars")]
    pub ceiling: Exact,
    pub relativities: BTreeMap<String, Exact>,
    /// The share added to the insurer's premium for an owner who claims input tax credits.
    pub tax_credit_loading: Exact,
    pub charges: Vec<Charge>,
    pub insurers: Vec<Insurer>,
}

#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum ChargeKind {
    #[default]
    Dollars,
    /// A share of the insurer's premium.
    Share,
}

#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Charge {
    pub name: String,
    pub kind: ChargeKind,
    /// For a year, and for any class that `by_class` does not name.
    pub amount: Exact,
    pub by_class: BTreeMap<String, Exact>,
    pub pro_rated: bool,
    pub bears_gst: bool,
}

#[apply(stored!)]
pub struct Insurer {
    pub name: String,
    /// Its filed yearly premiums before GST, by class.
    pub prices: BTreeMap<String, Exact>,
}

impl Document for Schedule {
    const KIND: &'static str = "schedule";
    // A site already online may read no later version, so a schedule is written in the oldest one that holds it.
    const VERSION: u32 = 1;

    fn check_file(&self) -> Result<()> {
        self.validate()
    }
}

impl Class {
    pub fn title(&self) -> String {
        if self.name.is_empty() { class_title(&self.class) } else { self.name.clone() }
    }
}

impl Period {
    pub fn dates(&self) -> String {
        format!("{} to {}", self.from, self.to)
    }
}

impl Schedule {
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

    /// The insurer's yearly floor and ceiling before GST, with the relativity that gave them.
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
