//! What an owner pays for a class of vehicle.

use super::{ChargeKind, Class, Period, Schedule};
use crate::date::Date;
use crate::money::Exact;
use crate::notice::{Result, require};
use crate::text::class_title;
use crate::wire::{apply, shown, stored};

#[apply(stored!)]
pub struct Cover {
    pub class: String,
    /// The first day of cover.
    pub date: Date,
    pub months: u32,
    /// Whether the owner claims input tax credits.
    pub tax_credit: bool,
}

/// One part of the amount payable, at the floor and at the ceiling.
#[apply(shown!)]
pub struct Line {
    pub name: String,
    pub low: Exact,
    pub high: Exact,
}

#[apply(shown!)]
pub struct InsurerPrice {
    pub name: String,
    pub total: Exact,
}

#[apply(shown!)]
pub struct Price {
    pub class: String,
    pub name: String,
    pub note: String,
    pub relativity: Exact,
    /// The insurer's yearly premium before GST.
    pub floor: Exact,
    pub ceiling: Exact,
    pub lines: Vec<Line>,
    /// The amount payable, which the lines add up to.
    pub low: Exact,
    pub high: Exact,
    pub why: String,
    pub working: Vec<String>,
    /// The first and last days of cover.
    pub dates: String,
    /// Cheapest first.
    pub insurers: Vec<InsurerPrice>,
    pub illustrative: bool,
}

#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Verdict {
    Within,
    Below,
    Above,
    Unreadable,
}

#[apply(shown!)]
pub struct Renewal {
    pub verdict: Verdict,
    pub message: String,
}

impl Verdict {
    /// The verdict on an amount, and how far it is beyond the nearer limit. A limit itself is within.
    pub fn of(amount: Exact, low: Exact, high: Exact) -> (Self, Exact) {
        match amount {
            _ if amount < low => (Self::Below, amount - low),
            _ if amount > high => (Self::Above, amount - high),
            _ => (Self::Within, Exact::ZERO.cents()),
        }
    }
}

/// The parts of an amount payable, each rounded to the cent.
pub(super) struct Bill {
    pub insurer: Exact,
    pub loading: Exact,
    pub gst: Exact,
    pub charges: Vec<Exact>,
}

impl Bill {
    pub fn total(&self) -> Exact {
        self.insurer + self.loading + self.gst + self.charges.iter().copied().sum()
    }
}

impl Schedule {
    pub(super) fn bill(&self, period: &Period, class: &Class, yearly: Exact, months: u32, tax_credit: bool) -> Bill {
        let for_term = |amount: Exact| (amount * Exact::new(months, 0)).over(Exact::new(12, 0)).cents();
        let loading_on =
            |premium: Exact| if tax_credit { premium * period.tax_credit_loading } else { Exact::ZERO }.cents();
        let (insurer, loading) = (for_term(yearly), loading_on(for_term(yearly)));
        let charges: Vec<Exact> = period
            .charges
            .iter()
            .map(|charge| {
                let amount = charge.by_class.get(&class.class).copied().unwrap_or(charge.amount);
                match (charge.kind, charge.pro_rated) {
                    (ChargeKind::Dollars, true) => for_term(amount),
                    (ChargeKind::Dollars, false) => amount.cents(),
                    (ChargeKind::Share, true) => (amount * (insurer + loading)).cents(),
                    (ChargeKind::Share, false) => (amount * (yearly + loading_on(yearly))).cents(),
                }
            })
            .collect();
        let taxed: Exact =
            period.charges.iter().zip(&charges).filter(|(charge, _)| charge.bears_gst).map(|(_, &amount)| amount).sum();
        Bill { insurer, loading, gst: ((insurer + loading + taxed) * self.gst).cents(), charges }
    }

    pub fn price(&self, cover: &Cover) -> Result<Price> {
        require((1..=12).contains(&cover.months), "months", "Cover runs for 1 to 12 months.")?;
        let (class, period) = (self.class(&cover.class)?, self.period(cover.date)?);
        let (relativity, floor, ceiling) = self.limits(period, class)?;
        let bill = |yearly: Exact| self.bill(period, class, yearly, cover.months, cover.tax_credit);
        let (low, high) = (bill(floor), bill(ceiling));
        let line = |name: &str, low: Exact, high: Exact| Line { name: name.to_owned(), low, high };
        let mut lines = vec![
            line("Insurer’s premium", low.insurer, high.insurer),
            line("Loading for GST credits", low.loading, high.loading),
            line("GST", low.gst, high.gst),
        ];
        lines.extend(
            period.charges.iter().enumerate().map(|(i, charge)| line(&charge.name, low.charges[i], high.charges[i])),
        );
        lines.retain(|line| line.high != Exact::ZERO);
        let filed = period.insurers.iter().filter_map(|insurer| {
            Some(InsurerPrice { name: insurer.name.clone(), total: bill(*insurer.prices.get(&class.class)?).total() })
        });
        let mut insurers: Vec<InsurerPrice> = filed.collect();
        insurers.sort_by_key(|insurer| insurer.total);
        let working =
            [("Floor", period.floor, floor), ("Ceiling", period.ceiling, ceiling)].map(|(name, base, limit)| {
                let rounding = if relativity * base == limit {
                    String::new()
                } else {
                    format!(", which rounds to {}", limit.dollars())
                };
                format!(
                    "{name}: {} × {}’s {} = {}{rounding}",
                    relativity.percent(),
                    class_title(&self.base_class),
                    base.dollars(),
                    (relativity * base).dollars()
                )
            });
        Ok(Price {
            class: class.class.clone(),
            name: class.title(),
            note: class.note.clone(),
            relativity,
            floor,
            ceiling,
            lines,
            low: low.total(),
            high: high.total(),
            why: self.why(class, relativity),
            working: working.into(),
            dates: format!("{} to {}", cover.date, cover.date.end_of_term(cover.months)),
            insurers,
            illustrative: self.illustrative,
        })
    }

    fn why(&self, class: &Class, relativity: Exact) -> String {
        let base = if self.base_class == "1" { "a car".to_owned() } else { class_title(&self.base_class) };
        let about = |ratio: Exact| ratio.rounded_to(Exact::new(1, if ratio < Exact::CENT { 4 } else { 2 })).percent();
        let comparison = match relativity {
            _ if class.class == self.base_class => {
                return "This is the benchmark: every other vehicle’s premium is set as a multiple of this one."
                    .to_owned();
            }
            _ if relativity == Exact::ONE => return format!("The insurer’s premium is set the same as for {base}."),
            _ if relativity >= Exact::new(2, 0) => {
                format!("{} times that for {base}", relativity.rounded_to(Exact::CENT).trimmed())
            }
            _ if relativity > Exact::ONE => format!("{} more than for {base}", about(relativity - Exact::ONE)),
            _ => format!("{} less than for {base}", about(Exact::ONE - relativity)),
        };
        format!(
            "The insurer’s premium is {comparison}, because the scheme expects {} injury costs from each vehicle of this kind.",
            if relativity > Exact::ONE { "higher" } else { "lower" }
        )
    }
}

impl Price {
    /// Whether the amount on a renewal notice is within the limits.
    pub fn judge(&self, typed: &str) -> Renewal {
        let Some(amount) = typed
            .parse::<Exact>()
            .ok()
            .filter(|amount| *amount == amount.cents() && *amount > Exact::ZERO && !typed.contains('%'))
        else {
            return Renewal {
                verdict: Verdict::Unreadable,
                message: "Enter the amount in dollars and cents, such as 350.20.".to_owned(),
            };
        };
        let (verdict, beyond) = Verdict::of(amount, self.low, self.high);
        let message = match verdict {
            Verdict::Below => format!(
                "{} is {} below the lowest price allowed. Check the vehicle, the dates and the length of cover.",
                amount.dollars(),
                (Exact::ZERO - beyond).dollars()
            ),
            Verdict::Above => format!(
                "{} is {} above the highest price allowed. Check that it is for CTP insurance alone, without the registration fee.",
                amount.dollars(),
                beyond.dollars()
            ),
            _ => format!("{} is within the limits.", amount.dollars()),
        };
        Renewal { verdict, message }
    }
}
