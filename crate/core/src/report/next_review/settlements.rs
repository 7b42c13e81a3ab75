//! Settlements and their cost against forecast, by year of accidents and by severity.

use super::changes::{Measured, breakdown, of_forecast};
use crate::development::chance::Trial;
use crate::exhibit::{Exhibit, dollars};
use crate::review::settlements::{CohortOutcome, Settlements};
use crate::review::{Comparing, SettlementForecast};
use crate::table::Grain;
use crate::text::{percent, same_class};

/// What the forecast of cost allows for, and what was left out of it.
pub(super) fn cost_notes(frozen: &SettlementForecast, since: &Settlements) -> Vec<String> {
    let wages =
        if frozen.indexed_to.is_some() { "in this review's dollars" } else { "with no allowance for wage inflation" };
    let basis = format!(
        "Cost is for the claims that did settle, {wages}, and with superimposed inflation of {} a year.",
        percent(frozen.superimposed)
    );
    let largest = since.largest.map(|amount| {
        format!("The largest claim, of {}, is left out, so the cost will tend to look low.", dollars(amount, 0).text)
    });
    [basis].into_iter().chain(largest).collect()
}

/// The labels of some groups, in order, and each cohort's place among them.
struct Grouping {
    labels: Vec<String>,
    places: Vec<usize>,
}

impl Grouping {
    /// The groups are put in the order of their keys.
    fn of<Key: Ord + Copy>(
        since: &Settlements,
        key: impl Fn(&CohortOutcome) -> Key,
        label: impl Fn(Key) -> String,
    ) -> Self {
        let keys: Vec<Key> = since.cohorts.iter().map(key).collect();
        let order: Vec<Key> = keys.iter().copied().collect::<std::collections::BTreeSet<_>>().into_iter().collect();
        Self {
            places: keys.iter().map(|key| order.partition_point(|own| own < key)).collect(),
            labels: order.into_iter().map(label).collect(),
        }
    }

    fn by_year(frozen: &SettlementForecast, since: &Settlements, apart: u32) -> Self {
        let grain = if frozen.accident_grain == Grain::FinancialYears { Grain::FinancialYears } else { Grain::Years };
        let year = |own: &CohortOutcome| grain.position(frozen.accident_grain.start(own.period));
        let oldest = since.cohorts.iter().map(year).max().unwrap_or(0) - apart.min(1000) as i32;
        let label = |year: i32| if year == oldest { format!("To {}", grain.label(year)) } else { grain.label(year) };
        Self::of(since, |own| year(own).max(oldest), label)
    }

    fn by_severity(frozen: &SettlementForecast, since: &Settlements, pools: &[Vec<String>]) -> Self {
        let pool = |name: &str| pools.iter().position(|pool| pool.iter().any(|own| same_class(own, name)));
        let names = || frozen.severities.iter().map(|own| own.name.as_str());
        let together = |a: &str, b: &str| a == b || pool(a).is_some() && pool(a) == pool(b);
        let first = |own: &CohortOutcome| names().position(|name| together(name, &own.severity)).unwrap_or(0);
        let label = |first: usize| {
            names().filter(|name| together(name, &frozen.severities[first].name)).collect::<Vec<_>>().join(", ")
        };
        Self::of(since, first, label)
    }
}

pub(super) fn exhibits(frozen: &SettlementForecast, since: &Settlements, comparing: &Comparing) -> Vec<Exhibit> {
    let years = Grouping::by_year(frozen, since, comparing.years);
    let severities = Grouping::by_severity(frozen, since, &comparing.pools);
    let sum = |measured: Measured, keep: &dyn Fn(usize) -> bool| -> Trial {
        let kept = since.cohorts.iter().enumerate().filter(|(cohort, _)| keep(*cohort));
        kept.map(|(_, own)| if measured == Measured::Cost { &own.cost } else { &own.settled }).sum()
    };
    let table = |id: &str, noun: &str, measured: Measured, by: &str, groups: &Grouping| {
        let line =
            |(place, label): (usize, &String)| (label.clone(), sum(measured, &|cohort| groups.places[cohort] == place));
        let title = format!("{noun} by {}", by.to_lowercase());
        breakdown(id, &title, by, measured, groups.labels.iter().enumerate().map(line).collect())
    };
    let title = "Actual ÷ forecast cost, by accident year and severity";
    let grid =
        Exhibit::grid("cost-by-both", title, "Accident year", &years.labels, &severities.labels, |year, severity| {
            let own =
                sum(Measured::Cost, &|cohort| (years.places[cohort], severities.places[cohort]) == (year, severity));
            of_forecast(own.actual, &own.comparison())
        });
    let counts = [
        table("settled-by-year", "Settlements", Measured::Settlements, "Accident year", &years),
        table("settled-by-severity", "Settlements", Measured::Settlements, "Severity", &severities),
    ];
    let costs = [
        table("cost-by-year", "Cost", Measured::Cost, "Accident year", &years),
        table("cost-by-severity", "Cost", Measured::Cost, "Severity", &severities),
        grid,
    ];
    let rates =
        "The forecast applies the earlier review's rates of settling to the claims now thought to have been open.";
    let noted = |exhibit: Exhibit| cost_notes(frozen, since).into_iter().fold(exhibit, Exhibit::note);
    counts.map(|exhibit| exhibit.note(rates)).into_iter().chain(costs.map(noted)).collect()
}
