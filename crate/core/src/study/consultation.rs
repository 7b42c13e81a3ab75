//! Scenarios: other relativities that might be adopted, and who would pay for them.

use super::{Rate, Rates};
use crate::by_label::ByLabel;
use crate::money::Exact;
use crate::notice::{Code, Notice, Result, require};
use crate::relativity::adoption::Rule;
use crate::relativity::who_pays::{Move, base_factor};
use crate::text::class_title;
use crate::wire::{apply, stored};
use std::collections::BTreeMap;

/// A way that the relativities might move.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Scenario {
    /// As it heads a column.
    pub name: String,
    /// How every class moves, unless it is set by hand.
    pub rule: Rule,
    /// Classes set by hand, whatever the rule gives them.
    pub overrides: BTreeMap<String, Override>,
}

/// A relativity that a scenario sets by hand.
#[apply(stored!)]
pub struct Override {
    /// To the class that the limits are for.
    pub relativity: Exact,
    /// Shown beside it in the briefing.
    #[serde(default)]
    pub reason: String,
}

/// One class under a scenario.
pub struct Moved<'a> {
    /// Its estimate and exposure.
    pub rate: &'a Rate,
    /// Its relativity in force, if it has one.
    pub now: Option<Exact>,
    /// Its relativity in each coming year, until it settles. Never empty.
    pub path: Vec<Exact>,
    /// Why it was set by hand, or nothing.
    pub reason: String,
}

/// A scenario, worked out year by year.
pub struct Consulted<'a> {
    /// Those that it gives a price.
    pub classes: Vec<Moved<'a>>,
    /// For each coming year, what Class 1's premium is multiplied by to keep the total the same.
    pub factors: Vec<f64>,
}

impl Moved<'_> {
    /// Its relativity in a year counted from 0. After the path ends, it stays.
    pub fn in_year(&self, year: usize) -> Exact {
        self.path[year.min(self.path.len() - 1)]
    }

    /// `None` for a class that has no price now, and so no part in the total.
    pub fn as_move(&self, year: usize) -> Option<Move> {
        let [now, then] = [self.now?, self.in_year(year)].map(|relativity| relativity.to_f64() * self.rate.mix);
        Some(Move { exposure: self.rate.latest_exposure, now, then })
    }
}

impl Rates {
    /// Applies a scenario to every class. `field` is the scenario's path in the study.
    pub fn consult(&self, scenario: &Scenario, field: &str) -> Result<Consulted<'_>> {
        scenario.rule.check(&format!("{field}.rule"))?;
        let (overrides, mut classes) = (scenario.overrides.iter().collect::<ByLabel<&Override>>(), Vec::new());
        for rate in &self.classes {
            let now = rate.relativity(self.basis);
            let (path, reason) = match overrides.get(&rate.class) {
                Some(set) => (vec![set.relativity], set.reason.clone()),
                None => (scenario.rule.path(now, &rate.estimate), String::new()),
            };
            let (field, title) = (format!("{field}.overrides.{}.relativity", rate.class), class_title(&rate.class));
            require(
                path.iter().all(|&then| then > Exact::ZERO),
                &field,
                format!("{title}'s relativity must be above zero."),
            )?;
            require(
                rate.class != self.anchor || path == [Exact::ONE],
                &field,
                format!("{title} is always 100%. Its premium moves as the other classes do."),
            )?;
            classes.extend((!path.is_empty()).then_some(Moved { rate, now, path, reason }));
        }
        let years = classes.iter().map(|class| class.path.len()).max().unwrap_or(1);
        let factors = (0..years)
            .map(|year| base_factor(&classes.iter().filter_map(|class| class.as_move(year)).collect::<Vec<_>>()))
            .collect::<Option<_>>();
        let no_exposure = || {
            Notice::error(
                Code::NoExposure,
                "Working out who pays needs each class's number of vehicles. Paste the exposure and claims under Data.",
            )
            .at("data")
        };
        Ok(Consulted { classes, factors: factors.ok_or_else(no_exposure)? })
    }
}
