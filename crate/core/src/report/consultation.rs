//! Who pays under a scenario, and scenarios side by side.

use super::columns::{self, Keyed};
use super::premiums::without_price;
use super::{Report, tables};
use crate::by_label::ByLabel;
use crate::exhibit::{Entry, Exhibit, dollars, exact_percent, money, number, percent, row};
use crate::money::Exact;
use crate::notice::Result;
use crate::relativity::adoption::{Rule, Target};
use crate::schedule::{Limits, Pricer};
use crate::study::{Consulted, Moved, Rate, Rates, Scenario, Study};
use crate::text::class_title;
use crate::wire::{apply, shown};

#[apply(shown!)]
pub struct ConsultedClass {
    pub class: String,
    pub name: String,
    pub now: Option<Exact>,
    pub then: Exact,
    pub estimate: Option<f64>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    /// Where the scenario's relativity sits in the interval, in words.
    pub position: String,
    /// At the ceiling.
    pub premium_now: Option<Exact>,
    pub premium_then: Exact,
    pub change: Option<Exact>,
}

/// The first year of a scenario.
#[apply(shown!)]
pub struct Consultation {
    /// The class that the limits are for.
    pub anchor: String,
    /// What Class 1's limits are multiplied by in the first year, for the same total.
    pub factor: f64,
    /// That class's floor under the scenario.
    pub floor: Exact,
    /// And its ceiling.
    pub ceiling: Exact,
    /// Those that have a price under it.
    pub classes: Vec<ConsultedClass>,
}

/// The limits that keep the scheme's total the same in one year of a scenario.
fn rebalanced<'a>(pricer: Pricer<'a>, consulted: &Consulted, year: usize) -> Pricer<'a> {
    pricer.scaled(Exact::of(consulted.factors[year]).unwrap_or(Exact::ONE))
}

fn position(class: &Moved) -> String {
    let (then, estimate) = (class.in_year(0).to_f64(), &class.rate.estimate);
    match (estimate.premium, estimate.lower, estimate.upper) {
        (Some(_), Some(lower), _) if then < lower * (1.0 - 1e-9) => "Below the interval",
        (Some(_), _, Some(upper)) if then > upper * (1.0 + 1e-9) => "Above the interval",
        (Some(_), ..) => "Inside the interval",
        _ => "No estimate",
    }
    .to_owned()
}

fn path_exhibit(consulted: &Consulted, anchor: &str, now: Pricer) -> Exhibit {
    let years = 0..consulted.factors.len();
    let changing = consulted.classes.iter().filter(|class| class.path.last() != class.now.as_ref());
    let rows = changing.map(|class| {
        row![&class.rate.class, exact_percent(class.now)]
            .into_iter()
            .chain(years.clone().map(|year| percent(class.in_year(year).to_f64(), 1)))
            .collect()
    });
    let base = row![format!("{} ceiling", class_title(anchor)), money(now.base.ceiling)]
        .into_iter()
        .chain(years.clone().map(|year| money(rebalanced(now, consulted, year).base.ceiling)))
        .collect();
    Exhibit::new(
        "path",
        "The path, year by year",
        ["Class".to_owned(), "Now".to_owned()]
            .into_iter()
            .chain(years.clone().map(|year| format!("Year {}", year + 1))),
        rows.chain([base]),
    )
}

fn subsidies(table: &Keyed, title: &str, otherwise: &str, consulted: &Consulted, now: Pricer) -> Exhibit {
    let rows = consulted.classes.iter().filter_map(|class| {
        let change = class.as_move(0)?;
        let each = change.cross_subsidy(now.base.ceiling.to_f64(), consulted.factors[0]);
        let (vehicles, in_total) = (number(change.exposure, 0), dollars(each * change.exposure, 0));
        Some(row![&class.rate.class, vehicles, dollars(each, 2).signed(), in_total.signed()])
    });
    table.exhibit(title, rows).note(format!(
        "What each class pays now, less what it would pay {otherwise}. A class above zero carries the others. \
         The totals sum to zero."
    ))
}

pub fn consultation(study: &Study, rates: &Rates, scenario: usize) -> Result<Report<Consultation>> {
    let schedule = rates.in_force(study)?;
    let consulted = rates
        .consult(study.scenarios.get(scenario).unwrap_or(&Scenario::default()), &format!("scenarios.{scenario}"))?;
    let (now, name_of) = (schedule.base_pricer(), study.class_names());
    let then = rebalanced(now, &consulted, 0);
    // A joint table may leave a class without a price at the chosen levels.
    let priced =
        || consulted.classes.iter().filter_map(|class| Some((class, schedule.pricer(&class.rate.class).ok()?)));
    let classes: Vec<ConsultedClass> = priced()
        .map(|(class, now)| {
            let (estimate, premium_then) =
                (&class.rate.estimate, now.with_base(then.base).at(class.in_year(0)).ceiling);
            let premium_now = now.of_class(&class.rate.class).map(|limits| limits.ceiling);
            ConsultedClass {
                class: class.rate.class.clone(),
                name: name_of(&class.rate.class),
                now: class.now,
                then: class.in_year(0),
                estimate: estimate.premium,
                lower: estimate.premium.and(estimate.lower),
                upper: estimate.premium.and(estimate.upper),
                position: position(class),
                premium_now,
                premium_then,
                change: premium_now.map(|now| premium_then - now),
            }
        })
        .collect();
    let shown = |relativity: Option<Exact>| percent(relativity.map(Exact::to_f64), 1);
    let rows = classes.iter().zip(priced()).map(|(class, (moved, _))| {
        row![
            &class.class,
            &class.name,
            shown(class.now),
            shown(Some(class.then)),
            &class.position,
            money(class.premium_now),
            money(class.premium_then),
            money(class.change).signed(),
            &moved.reason
        ]
    });
    let headings = [
        "Class",
        "Name",
        "Relativity now",
        "Proposed",
        "Against the evidence",
        "Premium now",
        "Proposed premium",
        "Change",
        "Reason",
    ];
    let mut exhibits = vec![Exhibit::new("who-pays", "What every class would pay", headings, rows).compact().note("Yearly premiums at the ceiling, before GST and levies. The scheme's total stays the same, on the latest exposure.")];

    let at_estimates = Scenario {
        rule: Rule { target: Target::Estimate, cap: None, step: Some(Exact::new(1, 10)) },
        ..Scenario::default()
    };
    exhibits.extend([
        subsidies(
            &columns::SUBSIDIES,
            "Who subsidises whom, against this scenario",
            "in the scenario",
            &consulted,
            now,
        ),
        subsidies(
            &columns::SUBSIDIES_NOW,
            "Who subsidises whom today",
            "at its estimated relativity",
            &rates.consult(&at_estimates, "scenarios")?,
            now,
        ),
    ]);
    exhibits.extend((consulted.factors.len() > 1).then(|| path_exhibit(&consulted, &rates.anchor, now)));
    let figures = Consultation {
        anchor: rates.anchor.clone(),
        factor: consulted.factors[0],
        floor: then.base.floor,
        ceiling: then.base.ceiling,
        classes,
    };
    let exhibits = exhibits.into_iter().map(|exhibit| exhibit.in_currency(&study.schedule.currency)).collect();
    Ok(Report { figures, exhibits }
        .labelled(schedule.levels_note())
        .labelled(study.dollar_label())
        .labelled(study.data_label()))
}

pub fn scenarios(study: &Study, rates: &Rates) -> Result<Report<()>> {
    let schedule = rates.in_force(study)?;
    let all = study
        .scenarios
        .iter()
        .enumerate()
        .map(|(i, scenario)| {
            rates.consult(scenario, &format!("scenarios.{i}")).map_err(|error| error.within(&scenario.name))
        })
        .collect::<Result<Vec<_>>>()?;
    let proposals = all.iter().map(|consulted| {
        let first_year = consulted.classes.iter().map(|class| (&class.rate.class, class.in_year(0)));
        (first_year.collect(), rebalanced(schedule.base_pricer(), consulted, 0).base)
    });
    let proposals: Vec<(ByLabel<Exact>, Limits)> = proposals.collect();
    let has_price = |rate: &&Rate| {
        rate.relativity(rates.basis).is_some() || proposals.iter().any(|(own, _)| own.get(&rate.class).is_some())
    };
    let (rates_shown, unpriced): (Vec<&Rate>, Vec<&Rate>) = rates.classes.iter().partition(has_price);
    let rows = rates_shown.into_iter().map(|rate| {
        let pricer = schedule.pricer(&rate.class).ok();
        let priced = |relativity: Option<Exact>, base: Limits| -> [Entry; 2] {
            let ceiling = relativity.zip(pricer).map(|(own, pricer)| pricer.with_base(base).at(own).ceiling);
            [percent(relativity.map(Exact::to_f64), 1), money(ceiling)]
        };
        let now = priced(rate.relativity(rates.basis), schedule.base_pricer().base);
        let proposed = proposals.iter().flat_map(|(own, base)| priced(own.get(&rate.class), *base));
        row![&rate.class].into_iter().chain(now).chain(proposed).collect()
    });
    let names = ["Now"]
        .into_iter()
        .chain(study.scenarios.iter().map(|scenario| scenario.name.as_str()))
        .flat_map(|name| [format!("{name}: relativity"), format!("{name}: premium")]);
    let exhibit =
        Exhibit::new("scenarios", "Scenarios side by side", ["Class".to_owned()].into_iter().chain(names), rows)
            .note("The first year of each scenario, at the ceiling.")
            .note(without_price(unpriced.iter().map(|rate| &rate.class)));
    Ok(tables(vec![exhibit.in_currency(&study.schedule.currency)])
        .labelled(schedule.levels_note())
        .labelled(study.dollar_label())
        .labelled(study.data_label()))
}
