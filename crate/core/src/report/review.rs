//! The review's tables: the risk premium, the factors, the limits and the reconciliation.

use super::Report;
use super::columns;
use crate::exhibit::{Entry, Exhibit, dollars, number, percent, row};
use crate::labels::{ILLUSTRATIVE_EXPENSES, simulated};
use crate::money::Exact;
use crate::notice::{Result, require};
use crate::review::{Assumption, Earlier, Limit, Review, Risk, reconcile};
use crate::study::Study;
use crate::wire::{apply, shown};

/// The earlier premium, then the steps that move the core claims: wages, frequency, shares and sizes.
const CORE_MOVEMENTS: usize = 5;

/// The review's figures. Dollars are for one vehicle for a year.
#[apply(shown!)]
pub struct ReviewResult {
    /// The average vehicle's claims, in today's dollars.
    pub risk_premium: f64,
    /// The same on recent experience alone, where the review has that.
    pub responsive_risk_premium: Option<f64>,
    /// Claims for each vehicle, without workers' compensation and interstate claims.
    pub core_frequency: f64,
    /// Their average size.
    pub core_size: f64,
    /// Core frequency times core size.
    pub core: f64,
    /// Years from underwriting to the average payment.
    pub mean_term: f64,
    /// The one rate of wage inflation that gives the same inflated factor.
    pub flat_wages: f64,
    /// The one rate of return that gives the same discounted factor.
    pub flat_return: f64,
    /// That return less that inflation.
    pub gap: f64,
    /// What inflation to the dates of payment multiplies the risk premium by.
    pub inflated_factor: f64,
    /// The same, discounted back to underwriting.
    pub discounted_factor: f64,
    /// The cost that is moved to the injury scheme.
    pub injury_scheme: f64,
    /// Across all vehicles, to Class 1.
    pub mean_relativity: f64,
    /// Class 1's, to the cent.
    pub floor: f64,
    /// The same, at the ceiling's loadings.
    pub ceiling: f64,
    /// The same two, as a study's limits.
    pub limits: [Exact; 2],
    /// Whether the limits rest on made-up expenses or simulated data.
    pub illustrative: bool,
    /// Whether any input comes from simulated data.
    pub simulated: bool,
    /// The review with its linked inputs filled in.
    pub inputs: Review,
    /// What a sensitivity can vary.
    pub assumptions: Vec<Assumption>,
}

pub(super) fn origin(is_linked: bool, analysis: &str) -> String {
    if is_linked { format!("Linked to {analysis}") } else { "Typed".to_owned() }
}

fn risk_exhibit(study: &Study, review: &Review) -> Exhibit {
    let (links, responsive) = (&review.links, review.responsive());
    let line = |name: &str, source: &str, entry: &dyn Fn(&Risk) -> Entry| {
        row![name, entry(&review.risk), responsive.as_ref().map(|other| entry(&other.risk)).unwrap_or_default(), source]
    };
    let mut rows = vec![
        line("Core frequency", &origin(links.frequency, "development"), &|risk| percent(risk.frequency, 4)),
        line("Core size", "Shares × sizes", &|risk| dollars(risk.size(), 0)),
        line("Core", "Frequency × size", &|risk| dollars(risk.core(), 2)),
    ];
    rows.extend(review.risk.recoveries.iter().map(|own| {
        line(&own.name, &origin(study.links_recovery(&own.name), "its triangles"), &|_| {
            dollars(own.frequency * own.size, 2)
        })
    }));
    rows.extend(review.risk.loadings.iter().map(|own| line(&own.name, "Typed", &|_| dollars(own.amount, 2))));
    rows.push(line("Risk premium", "", &|risk| dollars(risk.premium(), 2)));
    let exhibit =
        Exhibit::new("risk-premium", "The risk premium", ["Part", "Baseline", "Responsive", "From"], rows).compact();
    exhibit
        .note(if responsive.is_some() {
            "Responsive takes the one-year frequency, and the mean of the baseline and emerging sizes."
        } else {
            ""
        })
        .note(&review.source)
}

fn severity_exhibit(review: &Review) -> Exhibit {
    let risk = &review.risk;
    let rows = risk.severities.iter().map(|own| {
        row![
            &own.name,
            percent(risk.share(own), 3),
            dollars(own.size, 0),
            dollars(risk.frequency * risk.share(own) * own.size, 2)
        ]
    });
    Exhibit::new(
        "severities",
        "Core claims by severity",
        ["Severity", "Share", "Size", "Per vehicle"],
        rows.chain([row!["Total", percent(1.0, 3), dollars(risk.size(), 0), dollars(risk.core(), 2)]]),
    )
    .note(format!(
        "Shares: {}. Sizes: {}.",
        origin(review.links.shares, "development").to_lowercase(),
        origin(review.links.sizes, "single claims").to_lowercase()
    ))
}

fn economy_exhibits(review: &Review, result: &ReviewResult) -> [Exhibit; 2] {
    let rows = [
        row!["Mean term, in years", number(result.mean_term, 2)],
        row!["Superimposed inflation", percent(review.economy.superimposed, 2)],
        row!["Flat wage inflation", percent(result.flat_wages, 2)],
        row!["Flat return", percent(result.flat_return, 2)],
        row!["Gap", percent(result.gap, 2)],
        row!["Inflated", percent(result.inflated_factor, 1)],
        row!["Inflated and discounted", percent(result.discounted_factor, 1)],
    ];
    let years = review.economy.years().into_iter().enumerate().map(|(i, year)| {
        row![
            (i + 1).to_string(),
            percent(year.share, 1),
            percent(year.wages, 2),
            percent(year.returns, 2),
            percent(year.inflation, 1),
            percent(year.inflation * year.discount, 1)
        ]
    });
    [
        Exhibit::new("economy", "Inflation and discounting", ["Figure", "Value"], rows)
            .note("The flat rates are those that give the same two factors."),
        columns::PATTERN.exhibit("The payment pattern", years).note(format!(
            "Years from underwriting. The pattern is {}.",
            origin(review.links.pattern, "single claims").to_lowercase()
        )),
    ]
}

fn limit_exhibit(review: &Review, limits: &[Limit; 2]) -> Result<Exhibit> {
    type Line = (&'static str, fn(&Limit) -> Entry);
    let lines: [Line; 11] = [
        ("Risk premium", |own| dollars(own.risk_premium, 2)),
        ("Times the discounted factor", |own| percent(own.discounted_factor, 2)),
        ("Less the injury scheme", |own| dollars(own.injury_scheme, 2)),
        ("Cost of the average vehicle", |own| dollars(own.discounted, 2)),
        ("Over the mean relativity", |own| percent(own.mean_relativity, 2)),
        ("Cost of Class 1", |own| dollars(own.class_one, 2)),
        ("Plus claims handling", |own| dollars(own.claims_handling, 2)),
        ("Plus policy costs", |own| dollars(own.policy_costs, 2)),
        ("Plus reinsurance", |own| dollars(own.reinsurance, 2)),
        ("Plus profit margin", |own| dollars(own.margin, 2)),
        ("Limit", |own| dollars(own.limit, 2)),
    ];
    let responsive = review.responsive().map(|other| other.limits(review)).transpose()?;
    let all: Vec<&Limit> = limits.iter().chain(responsive.iter().flatten()).collect();
    let names = &["Floor", "Ceiling", "Floor, responsive", "Ceiling, responsive"][..all.len()];
    let steps = lines.map(|(name, _)| name);
    let exhibit =
        Exhibit::grid("limits", "From the risk premium to the limits", "Step", &steps, names, |line, limit| {
            lines[line].1(all[limit])
        });
    let scenarios = [("floor", &review.floor), ("ceiling", &review.ceiling)]
        .into_iter()
        .filter_map(|(name, own)| Some(format!("The {name} assumes “{}”.", own.scenario.as_ref()?)));
    Ok(scenarios.fold(exhibit, Exhibit::note).note(if review.illustrative { ILLUSTRATIVE_EXPENSES } else { "" }))
}

fn reconciliation_exhibits(earlier: &Earlier, later: &Risk) -> [Exhibit; 2] {
    let (names, movements) = reconcile(&earlier.risk, later);
    let steps = movements[1..].iter().map(|step| {
        row![
            step.name,
            dollars(step.change, 2).signed(),
            dollars(step.premium - step.change, 2),
            dollars(step.premium, 2)
        ]
    });
    let end = |name: &str, premium: f64| row![name, "", "", dollars(premium, 2)];
    let rows = [end("Earlier", movements[0].premium)].into_iter().chain(steps).chain([end("Now", later.premium())]);
    let core = &movements[..CORE_MOVEMENTS];
    let by_severity = Exhibit::grid(
        "reconciliation-by-severity",
        "The change in the core premium, by severity",
        "Severity",
        &names,
        &core.iter().map(|step| step.name).chain(["Now"]).collect::<Vec<_>>(),
        |severity, step| match core.get(step) {
            Some(own) if step > 0 => dollars(own.by_severity[severity], 2).signed(),
            Some(own) => dollars(own.by_severity[severity], 2),
            None => dollars(core.iter().map(|own| own.by_severity[severity]).sum::<f64>(), 2),
        },
    );
    let unindexed = if earlier.risk.wage_index.and(later.wage_index).is_none() {
        "Without a wage index for both, its effect is part of the sizes."
    } else {
        ""
    };
    [
        columns::RECONCILIATION
            .exhibit(format!("The risk premium since {}", earlier.name), rows)
            .note("One thing changes at a time, in this order.")
            .note(unindexed),
        by_severity,
    ]
}

/// `review` is the study's, with its linked inputs filled in.
pub fn review(study: &Study, review: Review) -> Result<Report<ReviewResult>> {
    let (limits, factors, (flat_wages, flat_return)) =
        (review.limits(&review)?, review.economy.factors(), review.economy.flat_rates());
    let in_cents = limits.each_ref().map(Limit::in_cents);
    require(
        in_cents[0] <= in_cents[1],
        "review.floor",
        format!(
            "These loadings put the floor, {}, above the ceiling, {}.",
            in_cents[0].dollars(),
            in_cents[1].dollars()
        ),
    )?;
    require(
        in_cents[0] > Exact::ZERO,
        "review.floor",
        "These inputs give a floor too small or too large to be a premium.",
    )?;
    let figures = ReviewResult {
        risk_premium: review.risk.premium(),
        responsive_risk_premium: review.responsive().map(|other| other.risk.premium()),
        core_frequency: review.risk.frequency,
        core_size: review.risk.size(),
        core: review.risk.core(),
        mean_term: factors.mean_term,
        flat_wages,
        flat_return,
        gap: flat_return - flat_wages,
        inflated_factor: factors.inflated,
        discounted_factor: factors.discounted,
        injury_scheme: review.injury_scheme * review.injury_scheme_factor,
        mean_relativity: review.mean_relativity.unwrap_or(1.0),
        floor: in_cents[0].to_f64(),
        ceiling: in_cents[1].to_f64(),
        limits: in_cents,
        illustrative: review.illustrative || study.review_is_simulated(),
        simulated: study.review_is_simulated(),
        assumptions: review.assumptions(),
        inputs: review.clone(),
    };
    let mut exhibits = vec![risk_exhibit(study, &review), severity_exhibit(&review)];
    exhibits.extend(economy_exhibits(&review, &figures));
    exhibits.push(limit_exhibit(&review, &limits)?);
    if let Some(earlier) = &review.earlier {
        earlier.risk.check("review.earlier", &mut Vec::new()).map_err(|error| error.within(&earlier.name))?;
        let label = simulated(study.earlier_is_simulated() && !figures.simulated);
        exhibits.extend(reconciliation_exhibits(earlier, &review.risk).map(|exhibit| exhibit.note(label)));
    }
    Ok(Report { figures, exhibits }.labelled(study.review_label()))
}
