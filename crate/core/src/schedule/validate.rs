//! What a schedule must satisfy to be published or opened.

use super::tariff::{Rater, check_size};
use super::{Charge, ChargeKind, Insurer, Period, Schedule};
use crate::by_label::label_key;
use crate::money::Exact;
use crate::notice::{Result, require};
use crate::text::{class_title, quoted};
use std::collections::BTreeMap;

/// Requires 0 < floor ≤ ceiling. `field` is the path of what holds the two.
pub fn check_limits(floor: Exact, ceiling: Exact, field: &str) -> Result<()> {
    require(
        floor > Exact::ZERO,
        &format!("{field}.floor"),
        format!("The floor is {}. It must be above zero.", floor.dollars()),
    )?;
    require(
        floor <= ceiling,
        &format!("{field}.floor"),
        format!(
            "The floor, {}, is above the ceiling, {}. Lower the floor or raise the ceiling.",
            floor.dollars(),
            ceiling.dollars()
        ),
    )
}

/// Requires a rounding step of one or more whole cents.
pub fn check_step(step: Exact, field: &str) -> Result<()> {
    require(
        step >= Exact::CENT && step == step.cents(),
        field,
        "Limits must be rounded to a whole number of cents, such as $0.01, $0.20 or $1.",
    )
}

fn check_share(share: Exact, field: &str, what: &str) -> Result<()> {
    require(
        (Exact::ZERO..=Exact::ONE).contains(&share),
        field,
        format!("{what} is {}. It must be from 0% to 100%.", share.percent()),
    )
}

/// A set of labels. It has the type of a period's relativities, so that the lookup links no other map for it.
type Labels = BTreeMap<String, Exact>;

/// Unlike [`Schedule::class`], it needs the label exactly as it is listed.
fn require_class(classes: &Labels, label: &str, field: &str) -> Result<()> {
    require(classes.contains_key(label), field, format!("{} is not one of the schedule's classes.", quoted(label)))
}

impl Schedule {
    /// The first mistake in the schedule, if it has any. Fields are named as a study names them, so that a message
    /// finds its place in the workbench.
    pub fn validate(&self) -> Result<()> {
        if self.has_tariff() {
            check_size(self)?;
        }
        self.validate_classes()?;
        Rater::check_all(self)
    }

    /// All of that but the tariffs.
    pub(crate) fn validate_classes(&self) -> Result<()> {
        require(
            self.currency.chars().count() <= 8,
            "schedule.currency",
            "A currency is a sign or a short code, such as € or RUB.",
        )?;
        require(!self.name.trim().is_empty(), "schedule.name", "The schedule needs a name.")?;
        require(!self.periods.is_empty(), "schedule.periods", "The schedule needs at least one dated period.")?;
        check_step(self.step, "pricing.step")?;
        check_share(self.gst, "schedule.gst", "GST")?;
        let (mut classes, mut keys) = (Labels::new(), Labels::new());
        for class in &self.classes {
            classes.insert(class.class.clone(), Exact::ZERO);
            require(
                keys.insert(label_key(&class.class), Exact::ZERO).is_none(),
                "classes",
                format!("{} is listed twice.", class_title(&class.class)),
            )?;
        }
        require_class(&classes, &self.base_class, "classes")?;
        for (i, period) in self.periods.iter().enumerate() {
            let field = format!("schedule.periods.{i}");
            require(
                period.from <= period.to,
                &format!("{field}.to"),
                format!("The period from {} ends before it starts.", period.from),
            )?;
            if let Some(other) =
                self.periods[..i].iter().find(|other| other.from <= period.to && period.from <= other.to)
            {
                return require(
                    false,
                    &format!("{field}.from"),
                    format!(
                        "The period {} overlaps {}. A date can be in only one period.",
                        period.dates(),
                        other.dates()
                    ),
                );
            }
            self.check_period(&classes, period, &field)
                .map_err(|error| if self.periods.len() > 1 { error.within(&period.dates()) } else { error })?;
        }
        Ok(())
    }

    fn check_period(&self, classes: &Labels, period: &Period, field: &str) -> Result<()> {
        // Lines of its own may use neither the limits nor the relativities.
        let has_lines = period.tariff.as_ref().is_some_and(|tariff| !tariff.lines.is_empty());
        let has_limits = !has_lines || period.ceiling != Exact::ZERO;
        if has_limits {
            check_limits(period.floor, period.ceiling, field)?;
        }
        check_share(
            period.tax_credit_loading,
            &format!("{field}.tax_credit_loading"),
            "The loading for input tax credits",
        )?;
        let relativities = format!("{field}.relativities");
        require(
            period.relativities.get(&self.base_class).map_or(has_lines, |&own| own == Exact::ONE),
            &relativities,
            format!(
                "{}'s relativity must be 100%, because the floor and ceiling are its own.",
                class_title(&self.base_class)
            ),
        )?;
        for (class, &relativity) in &period.relativities {
            require_class(classes, class, &relativities)?;
            let is_price = if has_limits { self.pricer(period).at(relativity).floor } else { relativity } > Exact::ZERO;
            require(
                is_price,
                &relativities,
                format!(
                    "{}'s relativity of {} gives no premium above zero. Raise it, or leave it blank for no price.",
                    class_title(class),
                    relativity.percent()
                ),
            )?;
        }
        for (i, charge) in period.charges.iter().enumerate() {
            Self::check_charge(classes, charge, &format!("{field}.charges.{i}"))?;
        }
        for (i, insurer) in period.insurers.iter().enumerate() {
            self.check_insurer(classes, insurer, period, &format!("{field}.insurers.{i}"))?;
        }
        Ok(())
    }

    fn check_insurer(&self, classes: &Labels, insurer: &Insurer, period: &Period, field: &str) -> Result<()> {
        require(!insurer.name.trim().is_empty(), &format!("{field}.name"), "An insurer needs a name.")?;
        let field_of = |class: &str| format!("{field}.prices.{class}");
        insurer.prices.keys().try_for_each(|class| require_class(classes, class, &field_of(class)))?;
        for listed in &self.classes {
            let Some((class, price)) = insurer.prices.get_key_value(&listed.class) else { continue };
            let (floor, ceiling) = match self.limits(period, listed) {
                Ok((_, floor, ceiling)) => (floor, ceiling),
                // Its tables tell the classes apart, so an insurer files the base that they multiply.
                Err(_) if period.tariff.is_some() => (period.floor, period.ceiling),
                Err(error) => return Err(error.within(&insurer.name)),
            };
            let message = format!(
                "{}'s filed price of {} for {} is outside the limits, {} to {}.",
                insurer.name,
                self.money(*price),
                class_title(class),
                self.money(floor),
                self.money(ceiling)
            );
            require((floor..=ceiling).contains(price), &field_of(class), message)?;
        }
        Ok(())
    }

    fn check_charge(classes: &Labels, charge: &Charge, field: &str) -> Result<()> {
        require(!charge.name.trim().is_empty(), &format!("{field}.name"), "A charge needs a name.")?;
        let amount = format!("{field}.amount");
        charge.by_class.keys().try_for_each(|class| require_class(classes, class, &amount))?;
        [&charge.amount].into_iter().chain(charge.by_class.values()).try_for_each(|&value| match charge.kind {
            ChargeKind::Share => check_share(value, &amount, &charge.name),
            ChargeKind::Dollars => {
                require(value >= Exact::ZERO, &amount, format!("{} cannot be negative.", charge.name))
            }
        })
    }
}
