//! How a class compares with the base class, in sentences for the public.
//!
//! A relativity is a decision. It is put down to claims only where the schedule carries evidence that bears it out.

use super::{Class, Schedule};
use crate::money::Exact;
use crate::text::class_title;
use crate::wire::{apply, stored};

/// What the claims showed for one class, as ratios to the base class.
#[apply(stored!)]
pub struct Evidence {
    /// Of claims for each vehicle.
    pub frequency: Exact,
    /// Of the cost of each claim. `None` where the data had no costs.
    pub size: Option<Exact>,
    /// The bottom of the interval for the two together.
    pub lower: Exact,
    /// The top.
    pub upper: Exact,
    /// Whether the claims were simulated.
    #[serde(default)]
    pub simulated: bool,
}

const TWICE: Exact = Exact::new(2, 0);

/// A ratio in the words that go before what it is compared with.
enum Comparison {
    Same,
    Times(Exact),
    More(String),
    Less(String),
}

impl Comparison {
    /// `step` is how finely a multiple is given.
    fn of(ratio: Exact, step: Exact) -> Self {
        let about = |share: Exact| share.rounded_to(Exact::new(1, if share < Exact::CENT { 4 } else { 2 })).percent();
        match ratio {
            _ if ratio == Exact::ONE => Self::Same,
            _ if ratio >= TWICE => Self::Times(ratio.rounded_to(step).trimmed()),
            _ if ratio > Exact::ONE => Self::More(about(ratio - Exact::ONE)),
            _ => Self::Less(about(Exact::ONE - ratio)),
        }
    }

    /// An estimate is not worth more than two digits.
    fn roughly(ratio: Exact) -> Self {
        let step = if ratio >= Exact::new(10, 0) { Exact::ONE } else { Exact::new(1, 1) };
        Self::of(ratio.rounded_to(Exact::CENT).max(Exact::CENT), step)
    }
}

/// `Taxis` for a class named `Taxi`. A longer name has no plural that is safe to guess.
fn plural(class: &Class) -> String {
    match class.name.as_str() {
        name if name.is_empty() || !name.bytes().all(|letter| letter.is_ascii_alphabetic()) => {
            "Vehicles of this kind".to_owned()
        }
        name if name.ends_with("us") => format!("{name}es"),
        name if name.ends_with('s') => name.to_owned(),
        name if name.ends_with(['y', 'h', 'x', 'g']) => "Vehicles of this kind".to_owned(),
        name => format!("{name}s"),
    }
}

impl Evidence {
    fn told(&self, class: &Class, relativity: Exact, others: &str) -> String {
        let claims = match Comparison::roughly(self.frequency) {
            Comparison::Same => format!("about as many injury claims as {others}"),
            Comparison::Times(times) => format!("{times} times as many injury claims as {others}"),
            Comparison::More(share) => format!("{share} more injury claims than {others}"),
            Comparison::Less(share) => format!("{share} fewer injury claims than {others}"),
        };
        let cost = match self.size.map(Comparison::roughly) {
            None => String::new(),
            Some(Comparison::Same) => ", and each costs about the same".to_owned(),
            Some(Comparison::Times(times)) => format!(", and each costs {times} times as much"),
            Some(Comparison::More(share)) => format!(", and each costs {share} more"),
            Some(Comparison::Less(share)) => format!(", and each costs {share} less"),
        };
        let verdict = match () {
            _ if relativity > self.upper => " The premium was set higher than those claims alone would give.",
            _ if relativity < self.lower => " The premium was set lower than those claims alone would give.",
            _ if self.upper > self.lower * TWICE => " There are too few claims to be sure of those figures.",
            _ => "",
        };
        let label = if self.simulated { " Those claims are simulated." } else { "" };
        format!(" {} have {claims}{cost}.{verdict}{label}", plural(class))
    }
}

impl Schedule {
    pub(super) fn why(&self, class: &Class, relativity: Exact) -> String {
        if class.class == self.base_class {
            return "This is the benchmark: every other vehicle’s premium is set as a multiple of this one.".to_owned();
        }
        let title = class_title(&self.base_class);
        let (base, others) = if self.base_class == "1" { ("a car", "cars") } else { (&*title, &*title) };
        let comparison = match Comparison::of(relativity, Exact::CENT) {
            Comparison::Same => format!("set the same as for {base}"),
            Comparison::Times(times) => format!("{times} times that for {base}"),
            Comparison::More(share) => format!("{share} more than for {base}"),
            Comparison::Less(share) => format!("{share} less than for {base}"),
        };
        let evidence = self.evidence.get(&class.class).map(|evidence| evidence.told(class, relativity, others));
        format!("The insurer’s premium is {comparison}.{}", evidence.unwrap_or_default())
    }
}
