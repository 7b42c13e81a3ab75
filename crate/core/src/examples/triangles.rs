//! The simulated scheme's triangles, and the analyses that the Queensland examples open with.

use crate::claims::simulation::{self, Claim, FIRST_QUARTER, SEVERITIES, VALUATION};
use crate::claims::{Claims, Counts};
use crate::development::{Accumulation, Development};
use crate::table::{Grain, Source};

const SEED: u32 = 2016;
/// Every claim is notified within this many quarters.
const AGES: i32 = 12;

/// A triangle's periods, its number of development periods, and the month at which it ends.
type Extent = (Grain, i32, f64);

/// A row for each origin. `figure` takes one of its claims and the month at which a development period ends.
fn rows(
    claims: &[&Claim],
    (grain, ages, valuation): Extent,
    prefix: &str,
    figure: impl Fn(&Claim, f64) -> f64,
) -> String {
    let row = |origin: i32| {
        let own: Vec<&&Claim> = claims.iter().filter(|claim| grain.position(claim.accident as i32) == origin).collect();
        let ends = (1..=ages).map(|age| f64::from(grain.start(origin + age))).take_while(|&end| end <= valuation);
        let cells: String =
            ends.map(|end| format!("\t{:.0}", own.iter().map(|claim| figure(claim, end)).sum::<f64>() + 0.0)).collect();
        format!("{prefix}{}{cells}\n", grain.label(origin))
    };
    (grain.position(FIRST_QUARTER * 3)..grain.position(valuation as i32)).map(row).collect()
}

fn triangle(title: &str, corner: &str, ages: i32, rows: String) -> Source {
    Source::of(format!("{title}\n\n{corner}{}\n{rows}", (1..=ages).map(|age| format!("\t{age}")).collect::<String>()))
}

/// A triangle of the sum of `figure`, which is as for [`rows`].
pub(super) fn cumulative(
    title: &str,
    claims: &[&Claim],
    extent: Extent,
    figure: impl Fn(&Claim, f64) -> f64,
) -> Source {
    let corner = if extent.0 == Grain::Quarters { "Accident quarter" } else { "Accident year" };
    triangle(title, corner, extent.1, rows(claims, extent, "", figure))
}

/// The triangles of claims notified up to a month: overall, and by severity.
pub(super) fn notified_by_severity(claims: &[Claim], valuation: f64) -> (Source, Source) {
    let (extent, notified) =
        ((Grain::Quarters, AGES, valuation), |claim: &Claim, end: f64| f64::from(claim.notified < end));
    let by_severity = SEVERITIES.iter().enumerate().map(|(severity, name)| {
        let own: Vec<&Claim> = claims.iter().filter(|claim| claim.severity == severity).collect();
        rows(&own, extent, &format!("{name}\t"), notified)
    });
    (
        cumulative("Simulated claims notified", &claims.iter().collect::<Vec<_>>(), extent, notified),
        triangle("Simulated claims notified, by severity", "Severity\tAccident quarter", AGES, by_severity.collect()),
    )
}

pub(super) fn analyses() -> (Development, Claims) {
    let claims = simulation::claims(SEED);
    let (all, by_year) = (claims.iter().collect::<Vec<_>>(), (Grain::Years, 10, VALUATION));
    let (triangle, by_severity) = notified_by_severity(&claims, VALUATION);
    let paid = |claim: &Claim, end: f64| if claim.settled < end { claim.dollars_in(claim.settled) } else { 0.0 };
    // Estimates start low, and catch up as a claim ages.
    let estimate = |claim: &Claim, end: f64| {
        if (claim.notified..=claim.settled).contains(&end) {
            claim.dollars_in(end - 1.0) * (0.7 + (end - claim.accident) / 160.0).min(1.0)
        } else {
            0.0
        }
    };
    let index = Source::of(simulation::by_quarter("Simulated wage index", "Index", simulation::wage_index));
    let development = Development {
        simulated: true,
        triangle,
        terms: "factor(development) + season(accident) + step(accident, 2011Q1)".to_owned(),
        exposure: Source::of(simulation::by_quarter("Simulated vehicles", "Vehicles", simulation::vehicles)),
        by_severity,
        pools: vec![["4", "5", "6"].map(str::to_owned).into()],
        case_estimates: cumulative("Simulated case estimates", &all, by_year, estimate),
        payments: cumulative("Simulated payments to date", &all, by_year, paid),
        payments_accumulation: Accumulation::Cumulative,
        estimates_window: Some(4),
        index: index.clone(),
        ..Development::default()
    };
    let claims = Claims {
        simulation: Some(SEED),
        index,
        counts: Counts::Development,
        law_change: Some("2011Q1".to_owned()),
        terms: simulation::TERMS.to_owned(),
        other_terms: "severity + time".to_owned(),
        ..Claims::default()
    };
    (development, claims)
}
