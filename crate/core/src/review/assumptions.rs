//! Every assumption of a review by key, so that scenarios and grids can move any of them.

use super::Review;
use crate::exhibit::Unit;
use crate::notice::{Code, Notice, Result, require};
use crate::text::quoted;
use crate::wire::{apply, shown, stored};

/// One figure of a review that a scenario can set.
#[apply(shown!)]
pub struct Assumption {
    /// What a [`Setting`] calls it, such as `frequency` or `floor.margin`.
    pub key: String,
    /// What the user sees.
    pub name: String,
    /// How the value is shown.
    pub unit: Unit,
    /// As the review has it now. A percentage is a fraction.
    pub value: f64,
}

/// A new value for one assumption.
#[apply(stored!)]
pub struct Setting {
    /// An [`Assumption::key`].
    pub assumption: String,
    /// The value itself, rather than a change to it.
    pub value: f64,
}

/// A named scenario.
#[apply(stored!)]
pub struct Variation {
    /// What tables show, and what a limit adopts it by.
    pub name: String,
    /// The assumptions that differ from the review's.
    pub settings: Vec<Setting>,
}

/// An assumption that is one field of the review, with the means to set it.
struct Field<'a> {
    key: String,
    name: String,
    unit: Unit,
    value: &'a mut f64,
}

impl Review {
    /// The assumptions that are one field each.
    fn fields(&mut self) -> Vec<Field<'_>> {
        use Unit::{Dollars, Percent, Plain};
        let named =
            |key: &str, name: &str, unit, value| Field { key: key.to_owned(), name: name.to_owned(), unit, value };
        let mut all = vec![
            named("frequency", "Core frequency", Percent, &mut self.risk.frequency),
            named("superimposed", "Superimposed inflation", Percent, &mut self.economy.superimposed),
            named("lead", "Years to underwriting", Plain, &mut self.economy.lead),
            named("injury_scheme", "Injury scheme's part", Dollars, &mut self.injury_scheme),
            named("injury_scheme_factor", "Injury scheme's factor", Percent, &mut self.injury_scheme_factor),
            named("mean_relativity", "Mean relativity", Percent, self.mean_relativity.get_or_insert(1.0)),
        ];
        for severity in &mut self.risk.severities {
            all.push(Field {
                key: format!("share.{}", severity.name),
                name: format!("Share of severity {}", severity.name),
                unit: Percent,
                value: &mut severity.share,
            });
            all.push(Field {
                key: format!("size.{}", severity.name),
                name: format!("Size of severity {}", severity.name),
                unit: Dollars,
                value: &mut severity.size,
            });
        }
        for recovery in &mut self.risk.recoveries {
            all.push(Field {
                key: format!("recovery_frequency.{}", recovery.name),
                name: format!("{}: frequency", recovery.name),
                unit: Percent,
                value: &mut recovery.frequency,
            });
            all.push(Field {
                key: format!("recovery_size.{}", recovery.name),
                name: format!("{}: size", recovery.name),
                unit: Dollars,
                value: &mut recovery.size,
            });
        }
        all.extend(self.risk.loadings.iter_mut().map(|loading| Field {
            key: format!("loading.{}", loading.name),
            name: loading.name.clone(),
            unit: Dollars,
            value: &mut loading.amount,
        }));
        for (limit, expenses) in [("floor", &mut self.floor), ("ceiling", &mut self.ceiling)] {
            let parts = [
                ("claims_handling", "Claims handling", Percent, &mut expenses.claims_handling),
                ("policy_costs", "Policy costs", Dollars, &mut expenses.policy_costs),
                ("reinsurance", "Reinsurance", Dollars, &mut expenses.reinsurance),
                ("margin", "Profit margin", Percent, &mut expenses.margin),
            ];
            all.extend(parts.map(|(key, name, unit, value)| Field {
                key: format!("{limit}.{key}"),
                name: format!("{name} in the {limit}"),
                unit,
                value,
            }));
        }
        all
    }

    /// Every assumption, including those worked out from several fields, such as the core size and the gap.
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
            .map(|Field { key, name, unit, value }| Assumption { key, name, unit, value: *value })
            .collect();
        // These follow the frequency, which is first.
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

    /// The one with this key, or an error if there is none.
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
                self.fields().into_iter().filter(|field| field.key == *key).for_each(|field| *field.value = *value);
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
            let frequency_change = review.risk.frequency / self.risk.frequency - 1.0;
            review.risk.set_size(review.risk.size() * (1.0 - frequency_change / 2.0));
        }
        changed
            .and_then(|()| review.check(&mut Vec::new()))
            .map(|()| review)
            .map_err(|error| Notice { place: Box::default(), ..error })
    }
}
