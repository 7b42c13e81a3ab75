//! What single claims give the review and the relativities: ultimate, emerging and class sizes.

use super::columns;
use super::model::coefficients;
use super::{Report, tables};
use crate::claims::{ClassSizes, Emerging, Forecast, Group, Prepared};
use crate::exhibit::{Exhibit, dollars, number, percent, row, whole};
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::relativity::{cov, interval};
use crate::review::Severity;
use crate::stats::diagnostics::ratio;
use crate::stats::{Contrast, sorted_distinct};
use crate::study::{Rates, Study};
use crate::table::{Grain, Timeline};
use crate::text::{class_title, same_class};
use crate::wire::{apply, shown};
use std::collections::BTreeMap;

/// What single claims give the review.
#[apply(shown!)]
pub struct ProjectedSizes {
    /// For the latest year of accidents, before future superimposed inflation.
    pub severities: Vec<Severity>,
    /// The share paid in each year from underwriting.
    pub pattern: Vec<f64>,
    /// The first accident period of each whole year, counted back from the latest.
    pub years: Vec<String>,
}

/// The curves are those of `severity`, or else of the commonest.
pub fn size_projection(
    study: &Study,
    claims: &Prepared,
    forecast: &Forecast,
    severities: Vec<Severity>,
    severity: Option<&str>,
) -> Report<ProjectedSizes> {
    let (names, timeline) = (claims.book.severities(), Timeline::Calendar(claims.grain()));
    let periods = sorted_distinct(forecast.groups.iter().map(|group| group.period));
    let labels: Vec<String> = periods.iter().map(|&period| timeline.label(period)).collect();
    let inflated = |group: Group| dollars(ratio(group.settled_cost + group.to_come_inflated, group.claims), 0);
    let rows = periods.iter().zip(&labels).map(|(&period, label)| {
        let all = forecast.sum(|group| group.period == period);
        row![
            label,
            number(all.claims, 0),
            percent(ratio(all.settled, all.claims), 0),
            dollars(ratio(all.settled_cost, all.settled), 0),
            inflated(all)
        ]
    });
    let rate = format!(
        "With future superimposed inflation of {} a year.",
        crate::text::percent(study.claims.outlook.superimposed)
    );
    let mut exhibits = vec![
        Exhibit::new("recent-sizes", "Sizes for the review", ["Severity", "Share", "Size"], severities.iter().map(|own| row![&own.name, percent(own.share, 1), dollars(own.size, 0)]))
            .note("For the latest year of accidents, before future superimposed inflation, which the review adds. Nil claims count."),
        Exhibit::new("claims-pattern", "Payment pattern", ["Year", "Paid"], forecast.pattern.iter().enumerate().map(|(year, share)| row![(year + 1).to_string(), percent(*share, 1)])).note("Years from underwriting."),
        columns::ULTIMATE_SIZE.exhibit( "Ultimate size by accident period", rows).note(&rate),
        Exhibit::grid("ultimate-size-by-severity", "Ultimate size by severity", "Accident period", &labels, &names, |period, severity| inflated(forecast.sum(|group| group.period == periods[period] && group.severity == severity))).note(&rate),
    ];
    let commonest = severities.iter().max_by(|a, b| a.share.total_cmp(&b.share)).map(|own| own.name.as_str());
    if let Some((name, Some(curves))) =
        names.iter().zip(&forecast.curves).find(|(name, _)| Some(name.as_str()) == severity.or(commonest))
    {
        let slices = curves[0].0.len();
        let rows = (0..slices).map(|slice| {
            [
                vec![percent((slice as f64 + 0.5) / slices as f64, 0)],
                curves.iter().map(|curve| dollars(curve.0[slice], 0)).collect(),
            ]
            .concat()
        });
        exhibits.push(columns::CURVES.exhibit(format!("Severity {name}'s curve in the latest accident period"), rows));
    }
    let years = periods
        .iter()
        .filter(|&&period| period <= forecast.recent && (forecast.recent - period) % timeline.per_year() as f64 == 0.0)
        .map(|&period| timeline.label(period))
        .collect();
    Report { figures: ProjectedSizes { severities, pattern: forecast.pattern.clone(), years }, exhibits }
        .labelled(study.claims_label())
}

/// Between the years of accidents that start in two periods.
pub fn superimposed(study: &Study, claims: &Prepared, forecast: &Forecast, from: &str, to: &str) -> Result<Report<()>> {
    let timeline = Timeline::Calendar(claims.grain());
    let year = |label: &str| timeline.position(label).map(|start| start..start + timeline.per_year() as f64);
    let (earlier, later) = year(from)
        .zip(year(to))
        .filter(|(earlier, later)| earlier.start < later.start)
        .ok_or_else(|| Notice::error(Code::BadPeriod, "Choose two accident periods, the earlier one first."))?;
    type Case = (&'static str, fn(&Group) -> f64);
    let cases: [Case; 5] = [
        ("Cost what the model projects", Group::size),
        ("Cost 10% less", |own| (own.settled_cost + 0.9 * own.to_come) / own.claims),
        ("Cost 10% more", |own| (own.settled_cost + 1.1 * own.to_come) / own.claims),
        ("Differ from the model as the settled ones have", |own| {
            (own.settled_cost + own.to_come * ratio(own.settled_cost, own.settled_expected).unwrap_or(1.0)) / own.claims
        }),
        ("Rise with future superimposed inflation", |own| (own.settled_cost + own.to_come_inflated) / own.claims),
    ];
    let rows = cases.map(|(name, size)| row![name, percent(forecast.superimposed(&earlier, &later, size), 2).signed()]);
    let exhibit = Exhibit::new(
        "superimposed",
        "Superimposed inflation at a constant mix",
        ["If the claims not yet settled", "Yearly growth"],
        rows,
    )
    .note(format!(
        "Between the years of accidents that start in {from} and {to}, with the severities' shares held at the first's."
    ))
    .note(if study.claims.index.is_empty() {
        "The claims are not indexed, so this includes wage inflation."
    } else {
        ""
    });
    Ok(tables(vec![exhibit]).labelled(study.claims_label()))
}

/// `taken` is the first month of the year that the review takes.
pub fn emerging(study: &Study, emerging: &Emerging, taken: i32) -> Report<String> {
    let rows = emerging
        .years
        .iter()
        .map(|&(month, claims, size)| row![Grain::Months.label(month), whole(claims), dollars(size, 0)]);
    let exhibits = vec![
        Exhibit::new("emerging", "Emerging size", ["Accidents in the year from", "Claims", "Size"], rows)
            .note(format!("The review takes the year from {}.", Grain::Months.label(taken))),
        coefficients("emerging-coefficients", "Emerging size: coefficients", &emerging.model.fit.coefficients()),
    ];
    Report { figures: emerging.model.formula.to_string(), exhibits }.labelled(study.claims_label())
}

/// The figures are premium relativities: these sizes, times the study's frequencies.
pub fn class_sizes(
    study: &Study,
    fitted: &ClassSizes,
    rates: Option<&Rates>,
) -> Result<Report<BTreeMap<String, Exact>>> {
    let model = &fitted.model;
    let (place, class) = (model.frame.index_of("class")?, model.frame.get("class")?);
    let counts: Vec<(f64, usize)> = class
        .distinct()
        .into_iter()
        .map(|level| (level, model.fit.used().filter(|(row, ..)| class.at(*row) == level).count()))
        .collect();
    let base =
        class.value_of("1").unwrap_or_else(|_| counts.iter().max_by_key(|count| count.1).map_or(0.0, |count| count.0));
    let latest = model.frame.point(model.fit.used().last().map_or(0, |(row, ..)| row));
    let point = |level: f64| [&latest[..place], &[level], &latest[place + 1..]].concat();
    let rates = rates.filter(|rates| same_class(&rates.anchor, &class.label(base)));
    let mut figures = BTreeMap::new();
    let row = |(level, count): (f64, usize)| {
        let (name, Some(size)) = (class.label(level), model.fit.contrast(&point(level), &point(base))) else {
            return row![class.label(level), whole(count)];
        };
        let actual = fitted.actual.as_ref().and_then(|actual| actual.contrast(&point(level), &point(base)));
        let size =
            Contrast { variance: actual.map_or(size.variance, |actual| actual.variance.max(size.variance)), ..size };
        let (kind, confidence, relativity) = (study.model.interval, study.model.level, size.estimate.exp());
        let (lower, upper) = interval(relativity, size.variance, kind, confidence);
        let frequency =
            rates.and_then(|rates| rates.get(&name)?.estimate.frequency).filter(|&frequency| frequency > 0.0);
        let premium = frequency.map(|frequency| frequency * relativity);
        figures.extend(premium.and_then(Exact::of).map(|premium| (name.clone(), premium.rounded_to(Exact::new(1, 4)))));
        [
            row![name, whole(count)],
            [Some(relativity), Some(cov(size.variance)), Some(lower), Some(upper), frequency, premium]
                .map(|ratio| percent(ratio, 1))
                .into(),
        ]
        .concat()
    };
    let exhibit = Exhibit::new(
        "class-sizes",
        "Size relativities from single claims",
        ["Class", "Claims", "Size", "CoV", "Lower", "Upper", "Frequency", "Premium"],
        counts.into_iter().map(row).collect::<Vec<_>>(),
    )
    .compact()
    .note(format!(
        "Relative to {}. {} The CoV and interval are for size. Frequency is from the study's relativities.",
        class_title(&class.label(base)),
        fitted.basis
    ));
    Ok(Report { figures, exhibits: vec![exhibit] }.labelled(study.claims_label()))
}
