//! What an owner pays for a class of vehicle. Each line is rounded to the cent:
//!
//! ```text
//! insurer = yearly limit × months ÷ 12
//! loading = insurer × the period's loading, if the owner claims input tax credits
//! GST     = (insurer + loading + the charges that bear GST) × the rate
//! payable = insurer + loading + GST + every charge
//! ```

use super::finder::{DISTRICT, in_district};
use super::tariff::{Answers, Form, Rater, key_of};
use super::{ChargeKind, Class, Period, Schedule, Side};
use crate::date::Date;
use crate::money::{Exact, with_currency};
use crate::notice::{Code, Notice, Result, require};
use crate::text::{class_title, list, quoted};
use crate::wire::{apply, shown, stored};
use std::collections::BTreeSet;

/// The insurance that is to be priced.
#[apply(stored!)]
pub struct Cover {
    /// The class's label, however it is written.
    pub class: String,
    /// The first day of cover.
    pub date: Date,
    /// From 1 to 12.
    pub months: u32,
    /// Whether the owner claims input tax credits.
    pub tax_credit: bool,
}

/// One part of the amount payable, at the floor and at the ceiling.
#[apply(shown!)]
pub struct Line {
    /// What it pays for, such as `GST` or a levy.
    pub name: String,
    /// Dollars for the term, if the insurer charges the floor.
    pub low: Exact,
    /// Dollars for the term, if the insurer charges the ceiling.
    pub high: Exact,
}

/// What the cover costs at one insurer's filed price.
#[apply(shown!)]
pub struct InsurerPrice {
    /// The insurer's name.
    pub name: String,
    /// The amount payable for the term, with GST and charges.
    pub total: Exact,
}

/// The least and the most that some cover can cost, with the working.
#[apply(shown!)]
pub struct Price {
    /// The class's label, as the schedule writes it.
    pub class: String,
    /// The class's [title](Class::title).
    pub name: String,
    /// The schedule's note on the class. It may be blank.
    pub note: String,
    /// The class's ratio to the base class.
    pub relativity: Exact,
    /// The least that an insurer may charge for a year, before GST and levies.
    pub floor: Exact,
    /// The most, on the same footing.
    pub ceiling: Exact,
    /// The parts of the amount payable, without any that come to nothing.
    pub lines: Vec<Line>,
    /// The amount payable at the floor, which the lines add up to.
    pub low: Exact,
    /// The amount payable at the ceiling.
    pub high: Exact,
    /// A sentence for the public that compares the class with the base class.
    pub why: String,
    /// The arithmetic of the floor, then of the ceiling, in words.
    pub working: Vec<String>,
    /// The first and last days of cover.
    pub dates: String,
    /// Cheapest first.
    pub insurers: Vec<InsurerPrice>,
    /// Whether its dollars are only an illustration.
    pub illustrative: bool,
    /// The schedule's own, where that is not dollars.
    #[serde(skip_serializing_if = "String::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<String>", optional))]
    pub currency: String,
    /// Sentences that name each question that took its default answer, and each answer that is not listed.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional))]
    pub assumed: Option<String>,
    /// Set where a year has no price, so that `floor` and `ceiling` are for the cover's own term.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "ts", ts(as = "Option<bool>", optional))]
    pub is_for_term: bool,
}

/// Where an amount stands against its limits.
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Verdict {
    /// From the floor to the ceiling, inclusive.
    Within,
    /// Under the floor.
    Below,
    /// Over the ceiling.
    Above,
    /// The amount could not be read, or its limits could not be found.
    Unreadable,
}

/// The check of the amount on a renewal notice.
#[apply(shown!)]
pub struct Renewal {
    /// Against the amounts payable at the floor and the ceiling.
    pub verdict: Verdict,
    /// The verdict in words, with what to check if the amount is outside.
    pub message: String,
}

impl Cover {
    /// Its first and last days.
    pub(super) fn dates(&self) -> String {
        format!("{} to {}", self.date, self.date.end_of_term(self.months))
    }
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
    /// What is payable for a term, where the insurer charges `yearly` for a year.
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

    /// Prices some cover at the floor, at the ceiling and at each insurer's filed price.
    ///
    /// ```
    /// use ratebook_core::schedule::{Cover, Schedule};
    /// use ratebook_core::{date::Date, document::Document};
    ///
    /// let schedule = Schedule::from_json(
    ///     r#"{
    ///         "format": "ratebook-schedule", "version": 1, "name": "Example", "source": "", "illustrative": true,
    ///         "base_class": "1", "step": "0.01", "gst": "0.1", "classes": [{"class": "1"}, {"class": "3"}],
    ///         "periods": [{
    ///             "from": "2016-07-01", "to": "2017-06-30", "floor": "200", "ceiling": "300",
    ///             "relativities": {"1": "1", "3": "2"}, "tax_credit_loading": "0", "charges": [], "insurers": []
    ///         }]
    ///     }"#,
    /// )?;
    /// let date = Date::new(2016, 7, 1).unwrap();
    /// let price = schedule.price(&Cover { class: "3".to_owned(), date, months: 6, tax_credit: false })?;
    /// // Twice the base class's limits, for half a year, plus 10% GST.
    /// assert_eq!([price.low.dollars(), price.high.dollars()], ["$220.00", "$330.00"]);
    /// # Ok::<(), ratebook_core::notice::Notice>(())
    /// ```
    pub fn price(&self, cover: &Cover) -> Result<Price> {
        self.price_with(cover, &Answers::new())
    }

    /// The same, with answers to the schedule's questions. One that it does not ask is an error.
    pub fn price_with(&self, cover: &Cover, answers: &Answers) -> Result<Price> {
        let questions = || self.periods.iter().flat_map(|period| &period.tariff).flat_map(|tariff| &tariff.questions);
        let mut cover = cover.clone();
        for (name, answer) in
            answers.iter().filter(|(name, _)| questions().all(|own| key_of(&own.name) != key_of(name)))
        {
            let places = self.places_of(self.class(&cover.class)?);
            if key_of(name) != DISTRICT || places.is_empty() {
                let names: BTreeSet<&str> =
                    questions().map(|own| own.name.as_str()).chain(places.first().map(|_| DISTRICT)).collect();
                let known =
                    if names.is_empty() { "It has none".to_owned() } else { format!("It asks {}", list(names)) };
                let message = format!("The schedule has no question {}. {known}.", quoted(name));
                return Err(Notice::error(Code::BadAnswer, message).at("answers"));
            }
            cover.class = in_district(&places, answer)?.class.clone();
        }
        match self.period(cover.date) {
            Ok(period) if period.tariff.is_some() => Rater::new(self, period)?.price(&cover, answers),
            _ => self.price_by_class(&cover),
        }
    }

    /// The questions that change the price of some cover, given the answers so far.
    pub fn form(&self, cover: &Cover, answers: &Answers) -> Result<Form> {
        match self.period(cover.date)? {
            period if period.tariff.is_some() => Rater::new(self, period)?.form(cover, answers),
            _ => Ok(Form { questions: Vec::new(), terms: Vec::new(), asks_tax_credit: true }),
        }
    }

    /// As [`Schedule::price`], for a period that has no tariff. A program that calls only this links none of their code.
    pub fn price_by_class(&self, cover: &Cover) -> Result<Price> {
        require((1..=12).contains(&cover.months), "months", "Cover runs for 1 to 12 months.")?;
        let (class, period) = (self.class(&cover.class)?, self.period(cover.date)?);
        self.price_class(class, period, cover)
    }

    /// The same, once the cover's class and period have been found.
    pub(crate) fn price_class(&self, class: &Class, period: &Period, cover: &Cover) -> Result<Price> {
        require(period.tariff.is_none(), "date", "This period's prices depend on more than the class.")?;
        let (relativity, floor, ceiling) = self.limits(period, class)?;
        let bill = |yearly: Exact| self.bill(period, class, yearly, cover.months, cover.tax_credit);
        let (low, high) = (bill(floor), bill(ceiling));
        let line = |name: &str, low: Exact, high: Exact| Line { name: name.to_owned(), low, high };
        let mut lines = vec![
            line("Insurer’s premium", low.insurer, high.insurer),
            line(&format!("Loading for {} credits", self.tax_name()), low.loading, high.loading),
            line(self.tax_name(), low.gst, high.gst),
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
        let working = [
            self.working(Side::Floor, relativity, period.floor, floor),
            self.working(Side::Ceiling, relativity, period.ceiling, ceiling),
        ];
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
            working: working.iter().map(|line| with_currency(line, &self.currency)).collect(),
            dates: cover.dates(),
            insurers,
            illustrative: self.illustrative,
            currency: self.currency.clone(),
            assumed: None,
            is_for_term: false,
        })
    }

    /// How the base class's limit became a class's own, in words.
    fn working(&self, side: Side, relativity: Exact, base: Exact, limit: Exact) -> String {
        let unrounded = relativity * base;
        let shown = relativity.rounded_to(Exact::new(1, 6));
        // An estimate has more digits than anyone wants to read.
        let (about, result) = match () {
            _ if shown != relativity => ("about ", limit.dollars()),
            _ if unrounded == limit => ("", limit.dollars()),
            _ => ("", format!("{}, which rounds to {}", unrounded.dollars(), limit.dollars())),
        };
        format!(
            "{}: {about}{} × {}’s {} = {result}",
            side.title(),
            if about.is_empty() { relativity } else { relativity.rounded_to(Exact::new(1, 4)) }.percent(),
            class_title(&self.base_class),
            base.dollars()
        )
    }
}

impl Price {
    /// Whether the amount on a renewal notice is within the limits.
    pub fn judge(&self, typed: &str) -> Renewal {
        let Some(amount) = typed
            .trim()
            .trim_start_matches(self.currency.as_str())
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
                "{} is {} above the highest price allowed. Check that it is for CTP insurance alone, without the \
                 registration fee.",
                amount.dollars(),
                beyond.dollars()
            ),
            _ => format!("{} is within the limits.", amount.dollars()),
        };
        Renewal { verdict, message: with_currency(&message, &self.currency) }
    }
}
