//! Every assumption of a review by key, so that scenarios and grids can move any of them.

use super::Review;
use crate::exhibit::Unit;
use crate::notice::{Code, Notice, Result, require};
use crate::text::quoted;
use crate::wire::{apply, shown, stored};

#[apply(shown!)]
pub struct Assumption {
    pub key: String,
    pub name: String,
    pub unit: Unit,
    pub value: f64,
}

#[apply(stored!)]
pub struct Setting {
    pub assumption: String,
    pub value: f64,
}

/// A named scenario.
#[apply(stored!)]
pub struct Variation {
    pub name: String,
    pub settings: Vec<Setting>,
}

impl Review {
    /// The assumptions that are one field each.
    fn fields(&mut self) -> Vec<(String, String, Unit, &mut f64)> {
        use Unit::{Dollars, Percent, Plain};
        let named = |key: &str, name: &str, unit, value| (key.to_owned(), name.to_owned(), unit, value);
        let mut all = vec![
            named("frequency", "Core frequency", Percent, &mut self.risk.frequency),
            named("superimposed", "Superimposed inflation", Percent, &mut self.economy.superimposed),
            named("lead", "Years to underwriting", Plain, &mut self.economy.lead),
            named("injury_scheme", "Injury scheme's part", Dollars, &mut self.injury_scheme),
            named("injury_scheme_factor", "Injury scheme's factor", Percent, &mut self.injury_scheme_factor),
            named("mean_relativity", "Mean relativity", Percent, self.mean_relativity.get_or_insert(1.0)),
        ];
        for severity in &mut self.risk.severities {
            all.push((
                format!("share.{}", severity.name),
                format!("Share of severity {}", severity.name),
                Percent,
                &mut severity.share,
            ));
            all.push((
                format!("size.{}", severity.name),
                format!("Size of severity {}", severity.name),
                Dollars,
                &mut severity.size,
            ));
        }
        for recovery in &mut self.risk.recoveries {
            all.push((
                format!("recovery_frequency.{}", recovery.name),
                format!("{}: frequency", recovery.name),
                Percent,
                &mut recovery.frequency,
            ));
            all.push((
                format!("recovery_size.{}", recovery.name),
                format!("{}: size", recovery.name),
                Dollars,
                &mut recovery.size,
            ));
        }
        all.extend(
            self.risk.loadings.iter_mut().map(|loading| {
                (format!("loading.{}", loading.name), loading.name.clone(), Dollars, &mut loading.amount)
            }),
        );
        for (limit, expenses) in [("floor", &mut self.floor), ("ceiling", &mut self.ceiling)] {
            let parts = [
                ("claims_handling", "Claims handling", Percent, &mut expenses.claims_handling),
                ("policy_costs", "Policy costs", Dollars, &mut expenses.policy_costs),
                ("reinsurance", "Reinsurance", Dollars, &mut expenses.reinsurance),
                ("margin", "Profit margin", Percent, &mut expenses.margin),
            ];
            all.extend(parts.map(|(key, name, unit, value)| {
                (format!("{limit}.{key}"), format!("{name} in the {limit}"), unit, value)
            }));
        }
        all
    }

    pub fn assumptions(&self) -> Vec<Assumption> {
        let (wages, returns) = self.economy.flat_rates();
        let derived = [
            ("size", "Core size", Unit::Dollars, self.risk.size()),
            ("wages", "Flat wage inflation", Unit::Percent, wages),
            ("return", "Flat return", Unit::Percent, returns),
            ("gap", "Gap: return less wages", Unit::Percent, returns - wages),
            ("mean_term", "Mean term, in years", Unit::Plain, self.economy.factors().mean_term),
        ];
        let mut all: Vec<Assumption> = self
            .clone()
            .fields()
            .into_iter()
            .map(|(key, name, unit, value)| Assumption { key, name, unit, value: *value })
            .collect();
        all.splice(
            1..1,
            derived.map(|(key, name, unit, value)| Assumption {
                key: key.to_owned(),
                name: name.to_owned(),
                unit,
                value,
            }),
        );
        all
    }

    pub fn assumption(&self, key: &str) -> Result<Assumption> {
        self.assumptions().into_iter().find(|assumption| assumption.key == key).ok_or_else(|| {
            Notice::error(
                Code::UnknownAssumption,
                format!("The review has no assumption {}. Choose another.", quoted(key)),
            )
        })
    }

    /// Moves every payment later or earlier by the same time, sharing it between the two years around it.
    fn delay_payments(&mut self, years: f64) {
        let mut pattern = vec![0.0; self.economy.pattern.len() + years.max(0.0) as usize + 2];
        for (year, share) in self.economy.pattern.iter().enumerate() {
            let at = (year as f64 + years).max(0.0);
            pattern[at as usize] += share * (1.0 - at.fract());
            pattern[at as usize + 1] += share * at.fract();
        }
        self.economy.pattern = pattern;
    }

    /// Whatever gives way to one setting is not among `all` the others.
    fn set(&mut self, Setting { assumption: key, value }: &Setting, all: &[Setting]) -> Result<()> {
        let is_set = |key: &str| all.iter().any(|setting| setting.assumption == key);
        let (was, (wages, returns)) = (self.assumption(key)?.value, self.economy.flat_rates());
        match key.as_str() {
            "size" => self.risk.set_size(*value),
            "wages" => self.economy = self.economy.flat(*value, returns),
            "return" => self.economy = self.economy.flat(wages, *value),
            "gap" if is_set("return") => {
                require(!is_set("wages"), "", "Wages and the return fix the gap. Set only two of the three.")?;
                self.economy = self.economy.flat(returns - value, returns);
            }
            "gap" => self.economy = self.economy.flat(wages, wages + value),
            "mean_term" => {
                require((0.5..=50.0).contains(value), "", "A mean term must be from 0.5 to 50 years.")?;
                // Payments cannot come before the first year, so bringing them forward takes a few rounds.
                for _ in 0..if *value < was { 30 } else { 1 } {
                    self.delay_payments(value - self.economy.factors().mean_term);
                    self.economy.pattern.truncate(
                        self.economy.pattern.iter().rposition(|&share| share > 0.0).map_or(1, |last| last + 1),
                    );
                }
            }
            _ => {
                if key.starts_with("share.") {
                    let (held, free): (Vec<_>, Vec<_>) =
                        self.risk.severities.iter_mut().partition(|own| is_set(&format!("share.{}", own.name)));
                    let [held, rest] = [&held, &free].map(|part| part.iter().map(|own| own.share).sum::<f64>());
                    let scale = (1.0 - (held - was + value)) / rest;
                    // Another share still to be set may make room, so the free ones keep their proportions until then.
                    free.into_iter().filter(|_| rest > 0.0).for_each(|own| own.share *= scale.max(1e-12));
                }
                self.fields().into_iter().filter(|field| field.0 == *key).for_each(|field| *field.3 = *value);
            }
        }
        Ok(())
    }

    /// The review with these assumptions changed. Any error is left for the caller to place.
    pub fn varied(&self, settings: &[Setting]) -> Result<Self> {
        let mut review = self.clone();
        // The gap is measured from wages, and the core size covers its parts, so those two are set last.
        let is_last = |setting: &&Setting| ["gap", "size"].contains(&setting.assumption.as_str());
        let changed = settings
            .iter()
            .filter(|setting| !is_last(setting))
            .chain(settings.iter().filter(is_last))
            .try_for_each(|setting| review.set(setting, settings));
        if self.size_offsets_frequency {
            review
                .risk
                .set_size(review.risk.size() * (1.0 - (review.risk.frequency / self.risk.frequency - 1.0) / 2.0));
        }
        changed
            .and_then(|()| review.check(&mut Vec::new()))
            .map(|()| review)
            .map_err(|error| Notice { place: Box::default(), ..error })
    }
}
