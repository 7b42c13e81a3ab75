//! A vehicle's premium, and how it moves.

use super::Report;
use crate::date::Date;
use crate::exhibit::{Entry, Exhibit, exact_percent, money, percent, row};
use crate::labels::ILLUSTRATIVE;
use crate::money::Exact;
use crate::notice::{Notice, Outcome, Result, require};
use crate::schedule::{Cover, Period, Price, Schedule, class_limit};
use crate::study::{Basis, Rate, Rates, Session, Study};
use crate::text::{self, class_title};
use crate::wire::{apply, shown};

#[apply(shown!)]
pub struct Premium {
    pub basis: Basis,
    /// The class that the limits are for.
    pub anchor: String,
    /// Each class with its name.
    pub classes: Vec<(String, String)>,
    /// The chosen vehicle's price, or why it has none.
    pub price: Outcome<Price>,
}

/// Each step's heading, and what it multiplies by.
fn factors(steps: &[f64], field: &str) -> Result<(Vec<String>, Vec<Exact>)> {
    require(
        (1..=25).contains(&steps.len()) && steps.iter().all(|&step| step > -1.0 && step <= 100.0),
        field,
        "Give 1 to 25 steps, each above −100%.",
    )?;
    let heading = |step: f64| {
        if step == 0.0 {
            "No change".to_owned()
        } else {
            format!("{}{}", if step > 0.0 { "+" } else { "−" }, text::percent(step.abs()))
        }
    };
    Ok(steps.iter().map(|&step| (heading(step), Exact::of(1.0 + step).unwrap_or(Exact::ONE))).unzip())
}

fn at_each_relativity(study: &Study, rate: &Rate, (floor, ceiling): (Exact, Exact)) -> Exhibit {
    let level = text::percent(study.model.level);
    let estimated = |value: Option<f64>| rate.estimate.premium.and(value).and_then(Exact::of);
    let cases = [
        (format!("Lower end of the {level} interval"), estimated(rate.estimate.lower)),
        ("Central estimate".to_owned(), estimated(rate.estimate.premium)),
        (format!("Upper end of the {level} interval"), estimated(rate.estimate.upper)),
        ("Adopted".to_owned(), rate.adopted),
    ];
    let rows = cases.into_iter().filter_map(|(name, relativity)| {
        let limit = |base: Exact| money(relativity.map(|relativity| class_limit(relativity, base, study.pricing.step)));
        Some(row![name, percent(relativity?.to_f64(), 2), limit(floor), limit(ceiling)])
    });
    Exhibit::new(
        "by-relativity",
        format!("{} at each relativity", class_title(&rate.class)),
        ["Case", "Relativity", "Floor", "Ceiling"],
        rows,
    )
    .note(study.data_label())
}

fn by_frequency_and_size(
    study: &Study,
    rate: &Rate,
    relativity: Exact,
    (floor, ceiling): (Exact, Exact),
) -> Result<Exhibit> {
    let (down, frequencies) = factors(&study.pricing.steps.frequency, "pricing.steps.frequency")?;
    let (across, sizes) = factors(&study.pricing.steps.size, "pricing.steps.size")?;
    let mut rows = Vec::new();
    for (name, base) in [("Floor", floor), ("Ceiling", ceiling)] {
        let limits = |frequency: Exact| {
            sizes.iter().map(move |&size| money(class_limit(relativity * frequency * size, base, study.pricing.step)))
        };
        rows.extend(
            down.iter().zip(&frequencies).map(|(step, &frequency)| {
                row![step, name].into_iter().chain(limits(frequency)).collect::<Vec<Entry>>()
            }),
        );
    }
    let headings = ["Frequency".to_owned(), "Limit".to_owned()]
        .into_iter()
        .chain(across.iter().map(|step| format!("Size: {}", step.to_lowercase())));
    Ok(Exhibit::new(
        "by-frequency-and-size",
        format!("{} as its frequency and size move", class_title(&rate.class)),
        headings,
        rows,
    )
    .note("The whole premium moves in proportion, as it does when a relativity changes."))
}

fn by_limits(study: &Study, rates: &Rates, (floor, ceiling): (Exact, Exact)) -> Result<Exhibit> {
    let (steps, factors) = factors(&study.pricing.steps.limits, "pricing.steps.limits")?;
    let step = study.pricing.step;
    let moved: Vec<Exact> = factors
        .iter()
        .flat_map(|&factor| {
            [floor, ceiling].map(|base| if factor == Exact::ONE { base } else { class_limit(factor, base, step) })
        })
        .collect();
    let rows =
        rates.classes.iter().map(|rate| {
            row![&rate.class]
                .into_iter()
                .chain(moved.iter().map(|&base| {
                    money(rate.relativity(rates.basis).map(|relativity| class_limit(relativity, base, step)))
                }))
                .collect()
        });
    let headings = ["Class".to_owned()].into_iter().chain(
        steps
            .iter()
            .flat_map(|step| [format!("Floor: {}", step.to_lowercase()), format!("Ceiling: {}", step.to_lowercase())]),
    );
    Ok(Exhibit::new(
        "by-limits",
        format!("Every class as the {} limits move", class_title(&rates.anchor)),
        headings,
        rows,
    )
    .note("A class with no relativity has no price."))
}

impl Session {
    /// Without a class, the one that the limits are for.
    pub fn premium(&self, study: &Study, class: Option<&str>, notices: &mut Vec<Notice>) -> Result<Report<Premium>> {
        let rates = self.rates(study, notices)?;
        let limits = study.pricing.limits()?;
        let schedule = rates.undated(study)?;
        let class = class.unwrap_or(&rates.anchor);
        let price = Outcome::of(|_| {
            schedule.price(&Cover { class: class.to_owned(), date: Date::EARLIEST, months: 12, tax_credit: false })
        });
        let mut exhibits = Vec::new();
        if let Some(rate) = rates.get(class) {
            exhibits.extend(Some(at_each_relativity(study, rate, limits)).filter(|exhibit| !exhibit.rows.is_empty()));
            exhibits.extend(
                rate.relativity(rates.basis)
                    .map(|relativity| by_frequency_and_size(study, rate, relativity, limits))
                    .transpose()?,
            );
        }
        exhibits.push(by_limits(study, &rates, limits)?);
        let classes = schedule.classes.iter().map(|class| (class.class.clone(), class.name.clone())).collect();
        Ok(Report { figures: Premium { basis: rates.basis, anchor: rates.anchor.clone(), classes, price }, exhibits }
            .labelled(label(&schedule)))
    }
}

fn label(schedule: &Schedule) -> &'static str {
    if schedule.illustrative { ILLUSTRATIVE } else { "" }
}

/// A price with its limits and the lines of the amount payable.
pub fn price_report(schedule: &Schedule, cover: &Cover) -> Result<Report<Price>> {
    let price = schedule.price(cover)?;
    let limits = Exhibit::new(
        "premium",
        format!("{}: the insurer's yearly premium before GST", price.name),
        ["Class", "Relativity", "Floor", "Ceiling"],
        [row![&price.class, exact_percent(price.relativity), money(price.floor), money(price.ceiling)]],
    );
    let lines = price.lines.iter().map(|line| row![&line.name, money(line.low), money(line.high)]).chain([row![
        "Total",
        money(price.low),
        money(price.high)
    ]]);
    let payable = Exhibit::new(
        "payable",
        format!("Amount payable, {}", price.dates),
        ["Line", "At the floor", "At the ceiling"],
        lines,
    );
    Ok(Report {
        exhibits: vec![price.working.iter().fold(limits, Exhibit::note).note(&price.note), payable],
        figures: price,
    }
    .labelled(label(schedule)))
}

/// Every class's limits in one period.
pub fn schedule_exhibit(schedule: &Schedule, period: &Period) -> Exhibit {
    let rows = schedule.classes.iter().map(|class| {
        match schedule.price(&Cover { class: class.class.clone(), date: period.from, months: 12, tax_credit: false }) {
            Ok(price) => row![
                &class.class,
                &class.name,
                exact_percent(price.relativity),
                money(price.floor),
                money(price.ceiling),
                money(price.low),
                money(price.high)
            ],
            Err(_) => row![&class.class, &class.name, "No price"],
        }
    });
    let headings = ["Class", "Name", "Relativity", "Floor", "Ceiling", "Least payable", "Most payable"];
    Exhibit::new(
        &format!("schedule-{}", period.from.iso()),
        format!("Yearly premiums, {}", period.dates()),
        headings,
        rows,
    )
    .compact()
    .note("The floor and ceiling are the insurer's part before GST.")
    .note(label(schedule))
}
