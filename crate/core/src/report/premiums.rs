//! A vehicle's premium, and how it moves.

use super::Report;
use crate::exhibit::{Entry, Exhibit, exact_percent, money, percent, row};
use crate::labels::ILLUSTRATIVE;
use crate::money::Exact;
use crate::notice::{Code, Notice, Outcome, Result, require};
use crate::schedule::tariff::{Answers, Rater};
use crate::schedule::{Cover, Limits, Period, Price, Pricer, Schedule, Side};
use crate::study::{Basis, FactorRates, Rate, Rates, Study, Undated};
use crate::text::{self, class_title};
use crate::wire::{apply, shown};

/// One vehicle's yearly premium, from a study's own limits.
#[apply(shown!)]
pub struct Premium {
    /// Which relativities priced it.
    pub basis: Basis,
    /// The class that the limits are for.
    pub anchor: String,
    /// Each class with its name.
    pub classes: Vec<(String, String)>,
    /// The further rating factors, whose levels the study chooses.
    pub factors: Vec<FactorRates>,
    /// The chosen vehicle's price, or why it has none.
    pub price: Outcome<Price>,
}

/// Each step's heading, and what it multiplies by.
pub(super) fn factors(steps: &[f64], field: &str) -> Result<(Vec<String>, Vec<Exact>)> {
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

fn at_each_relativity(study: &Study, rate: &Rate, pricer: Pricer) -> Exhibit {
    let level = text::percent(study.model.level);
    let estimated = |value: Option<f64>| rate.estimate.premium.and(value).and_then(Exact::of);
    let cases = [
        (format!("Lower end of the {level} interval"), estimated(rate.estimate.lower)),
        ("Central estimate".to_owned(), estimated(rate.estimate.premium)),
        (format!("Upper end of the {level} interval"), estimated(rate.estimate.upper)),
        ("Adopted".to_owned(), rate.adopted),
    ];
    let rows = cases.into_iter().filter_map(|(name, relativity)| {
        let Limits { floor, ceiling } = pricer.at(relativity?);
        Some(row![name, percent(relativity?.to_f64(), 2), money(floor), money(ceiling)])
    });
    Exhibit::new(
        "by-relativity",
        format!("{} at each relativity", class_title(&rate.class)),
        ["Case", "Relativity", "Floor", "Ceiling"],
        rows,
    )
    .note(study.data_label())
}

fn by_frequency_and_size(study: &Study, rate: &Rate, relativity: Exact, pricer: Pricer) -> Result<Exhibit> {
    let (down, frequencies) = factors(&study.pricing.steps.frequency, "pricing.steps.frequency")?;
    let (across, sizes) = factors(&study.pricing.steps.size, "pricing.steps.size")?;
    let mut rows = Vec::new();
    for side in Side::BOTH {
        for (step, &frequency) in down.iter().zip(&frequencies) {
            let limits = sizes.iter().map(|&size| money(pricer.at(relativity * frequency * size).on(side)));
            rows.push(row![step, side.title()].into_iter().chain(limits).collect());
        }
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

/// A note that names the classes that a table leaves out.
pub(super) fn without_price<'a>(classes: impl Iterator<Item = &'a String>) -> String {
    match text::list(classes.map(|class| class_title(class))) {
        named if named.is_empty() => named,
        named => format!("Without a relativity, and so without a price: {named}."),
    }
}

fn by_limits(study: &Study, rates: &Rates, undated: &Undated) -> Result<Exhibit> {
    let (steps, factors) = factors(&study.pricing.steps.limits, "pricing.steps.limits")?;
    let (priced, unpriced): (Vec<&Rate>, Vec<&Rate>) = rates
        .classes
        .iter()
        .partition(|rate| rate.relativity(rates.basis).is_some() && undated.pricer(&rate.class).is_ok());
    let rows = priced.into_iter().map(|rate| {
        let pricer = undated.pricer(&rate.class).ok();
        let moved = factors.iter().map(|&factor| pricer?.scaled(factor).of_class(&rate.class));
        let entries = moved.flat_map(|limits| Side::BOTH.map(|side| money(limits.map(|limits| limits.on(side)))));
        row![&rate.class].into_iter().chain(entries).collect()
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
    .note(without_price(unpriced.iter().map(|rate| &rate.class))))
}

/// A class at every level of each further factor in turn.
fn by_factor(rates: &Rates, class: &str, undated: &Undated) -> Option<Exhibit> {
    let (tables, chosen) = (undated.tables, undated.levels_of(class));
    let (rate, relativity) = rates.priced(class).ok().filter(|_| tables.further().next().is_some())?;
    let mut rows = Vec::new();
    for (place, factor) in tables.further() {
        let mut levels = chosen.clone();
        for (level, (label, own)) in factor.levels.iter().zip(&factor.values).enumerate() {
            levels[place] = level;
            let Some((own, product)) = own.zip(tables.beyond_class(&levels)) else { continue };
            let joints = tables.joints_at(&levels).filter(|joint| joint.factors.contains(&place));
            let cells = joints.filter_map(|joint| joint.cells[joint.place_at(&levels)]).reduce(std::ops::Mul::mul);
            let [own, cells] = [Some(own), cells].map(|figure| percent(figure.map(Exact::to_f64), 2));
            let Limits { floor, ceiling } = undated.base_pricer().with_factor(product).at(relativity);
            rows.push(row![&factor.name, label, own, cells, money(floor), money(ceiling)]);
        }
    }
    let title = format!("{} as each factor moves", class_title(&rate.class));
    Some(
        Exhibit::new("by-factor", title, ["Factor", "Level", "Relativity", "Joint tables", "Floor", "Ceiling"], rows)
            .compact(),
    )
}

pub fn premium(study: &Study, rates: &Rates, class: Option<&str>) -> Result<Report<Premium>> {
    let undated = rates.in_force(study)?;
    let schedule = &undated.schedule;
    schedule.validate_classes()?;
    let class = class.unwrap_or(&rates.anchor);
    let price = Outcome::of(|_| undated.price(class));
    let mut exhibits = Vec::new();
    if let Some((rate, pricer)) = rates.get(class).zip(undated.pricer(class).ok()) {
        exhibits.extend(Some(at_each_relativity(study, rate, pricer)).filter(|exhibit| !exhibit.rows.is_empty()));
        exhibits.extend(
            rate.relativity(rates.basis)
                .map(|relativity| by_frequency_and_size(study, rate, relativity, pricer))
                .transpose()?,
        );
    }
    exhibits.push(by_limits(study, rates, &undated)?);
    exhibits.extend(by_factor(rates, class, &undated));
    let exhibits = exhibits
        .into_iter()
        .map(|exhibit| exhibit.note(undated.levels_note()).in_currency(&schedule.currency))
        .collect();
    let classes = schedule.classes.iter().map(|class| (class.class.clone(), class.name.clone())).collect();
    Ok(Report {
        figures: Premium {
            basis: rates.basis,
            anchor: rates.anchor.clone(),
            classes,
            factors: rates.factors.rates(),
            price,
        },
        exhibits,
    }
    .labelled(label(schedule)))
}

pub(super) fn label(schedule: &Schedule) -> &'static str {
    if schedule.illustrative { ILLUSTRATIVE } else { "" }
}

/// An adopted relativity has every digit, and an estimate only those worth reading.
pub(super) fn brief_percent(relativity: Exact) -> Entry {
    if relativity == relativity.rounded_to(Exact::new(1, 6)) {
        exact_percent(relativity)
    } else {
        percent(relativity.to_f64(), 2)
    }
}

/// A price with its limits and the lines of the amount payable.
pub fn price_report(schedule: &Schedule, cover: &Cover) -> Result<Report<Price>> {
    price_report_with(schedule, cover, &Answers::new(), &mut Vec::new())
}

/// The same, with answers to the schedule's questions. A notice names any that took their defaults.
pub fn price_report_with(
    schedule: &Schedule,
    cover: &Cover,
    answers: &Answers,
    notices: &mut Vec<Notice>,
) -> Result<Report<Price>> {
    let price = schedule.price_with(cover, answers)?;
    notices.extend(price.assumed.iter().map(|assumed| Notice::warning(Code::DefaultAnswer, assumed)));
    let span = if price.is_for_term { "premium for the term" } else { "yearly premium" };
    let limits = Exhibit::new(
        "premium",
        format!("{}: the insurer's {span} before {}", price.name, schedule.tax_name()),
        ["Class", "Relativity", "Floor", "Ceiling"],
        [row![&price.class, brief_percent(price.relativity), money(price.floor), money(price.ceiling)]],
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
        exhibits: [price.working.iter().fold(limits, Exhibit::note).note(&price.note), payable]
            .map(|own| own.in_currency(&price.currency))
            .into(),
        figures: price,
    }
    .labelled(label(schedule)))
}

/// Every class's limits in one period.
pub fn schedule_exhibit(schedule: &Schedule, period: &Period) -> Exhibit {
    let rater = period.tariff.as_ref().and_then(|_| Rater::new(schedule, period).ok());
    let terms = period.tariff.as_ref().map(|tariff| &tariff.terms[..]).filter(|terms| !terms.contains(&12));
    let months = terms.and_then(|terms| terms.first().copied()).unwrap_or(12);
    let rows = schedule.classes.iter().map(|class| {
        let cover = Cover { class: class.class.clone(), date: period.from, months, tax_credit: false };
        match rater
            .as_ref()
            .map_or_else(|| schedule.price_class(class, period, &cover), |rater| rater.price(&cover, &Answers::new()))
        {
            Ok(price) => row![
                &class.class,
                &class.name,
                brief_percent(price.relativity),
                money(price.floor),
                money(price.ceiling),
                money(price.low),
                money(price.high)
            ],
            Err(error) if error.code == Code::Unanswered => row![&class.class, &class.name, "By its answers"],
            Err(_) => row![&class.class, &class.name, "No price"],
        }
    });
    let headings = ["Class", "Name", "Relativity", "Floor", "Ceiling", "Least payable", "Most payable"];
    Exhibit::new(
        &format!("schedule-{}", period.from.iso()),
        if months == 12 {
            format!("Yearly premiums, {}", period.dates())
        } else {
            format!("Premiums for {}, {}", text::count(months as usize, "month"), period.dates())
        },
        headings,
        rows,
    )
    .compact()
    .in_currency(&schedule.currency)
    .note(format!("The floor and ceiling are the insurer's part before {}.", schedule.tax_name()))
    .note(if period.tariff.iter().flat_map(|tariff| &tariff.questions).any(|own| !own.default.is_empty()) {
        "Each question has its default answer."
    } else {
        ""
    })
    .note(label(schedule))
}
