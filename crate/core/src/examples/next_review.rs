//! A simulated scheme reviewed at the end of 2014 and again a year later. In between, claims settle 12% faster.

use super::triangles::{cumulative, notified_by_severity};
use crate::claims::simulation::{self, Claim, FIRST_QUARTER, SEVERITIES, VALUATION};
use crate::claims::{Claims, Counts};
use crate::development::{Development, RecoveryTriangles};
use crate::notice::Result;
use crate::random::Random;
use crate::review::{Comparing, Links};
use crate::study::review::SIMULATED_CLAIMS;
use crate::study::{Session, Study};
use crate::table::{Grain, Source};

const SEED: u32 = 2015;
/// In months from year 0.
const EARLIER: f64 = VALUATION - 12.0;
const FASTER: f64 = 1.12;
/// Each kind of recovery, with its number and its size as shares of the core claims'.
const RECOVERIES: [(&str, f64, f64); 2] = [("Workers' compensation", 0.07, 0.1), ("Interstate sharing", 0.025, 0.45)];
/// The recoveries' triangles follow each accident period for so many quarters.
const RECOVERY_AGES: i32 = 28;

/// Some months from year 0, as the label of their quarter.
fn quarter(month: f64) -> String {
    Grain::Quarters.label((month / 3.0) as i32)
}

fn by_quarter(title: &str, heading: &str, valuation: f64, figure: fn(i32) -> f64) -> Source {
    let rows = (FIRST_QUARTER..(valuation / 3.0) as i32)
        .map(|own| format!("{}\t{}\n", Grain::Quarters.label(own), figure(own)));
    Source::of(format!("{title}\n\nQuarter\t{heading}\n{}", rows.collect::<String>()))
}

fn settled_claims(claims: &[Claim], valuation: f64) -> Source {
    let rows = claims.iter().filter(|claim| claim.settled < valuation).map(|claim| {
        let (severity, amount) = (SEVERITIES[claim.severity], claim.dollars_in(claim.settled).ceil());
        format!("{},{},{severity},{amount}\n", quarter(claim.accident), quarter(claim.settled))
    });
    let text = format!("{SIMULATED_CLAIMS}\n\naccident,settled,severity,amount\n{}", rows.collect::<String>());
    Source { name: SIMULATED_CLAIMS.to_owned(), ..Source::of(text) }
}

/// A random part of another simulated scheme's claims stands for each kind of recovery.
fn recoveries(valuation: f64) -> Vec<RecoveryTriangles> {
    let (claims, mut random) = (simulation::claims(SEED + 1), Random::new(SEED.into()));
    let kind = |(name, number, size): (&str, f64, f64)| {
        let own: Vec<&Claim> = claims.iter().filter(|_| random.uniform() < number).collect();
        let triangle = |what: &str, figure: &dyn Fn(&Claim, f64) -> f64| {
            cumulative(&format!("Simulated {what}"), &own, (Grain::Quarters, RECOVERY_AGES, valuation), figure)
        };
        RecoveryTriangles {
            name: name.to_owned(),
            notified: triangle("claims notified", &|claim, end| f64::from(claim.notified < end)),
            settled: triangle("claims settled", &|claim, end| f64::from(claim.settled < end)),
            payments: triangle("payments to date", &|claim, end| {
                f64::from(claim.settled < end) * size * claim.dollars_in(claim.settled)
            }),
            ..RecoveryTriangles::default()
        }
    };
    RECOVERIES.map(kind).into()
}

/// Gives a study the scheme's data as they stood at a valuation date.
fn load(study: &mut Study, claims: &[Claim], valuation: f64) {
    let index = by_quarter("Simulated wage index", "Index", valuation, simulation::wage_index);
    let development = &mut study.development;
    (development.triangle, development.by_severity) = notified_by_severity(claims, valuation);
    development.exposure = by_quarter("Simulated vehicles", "Vehicles", valuation, simulation::vehicles);
    (development.recoveries, development.index) = (recoveries(valuation), index.clone());
    (study.claims.table, study.claims.index) = (settled_claims(claims, valuation), index);
}

/// The later review, which holds the earlier one's forecasts. Its classes and its economy are Queensland's of 2016.
pub(super) fn study() -> Result<Study> {
    let mut claims = simulation::claims(SEED);
    for claim in claims.iter_mut().filter(|claim| claim.settled > EARLIER) {
        let from = claim.accident.max(EARLIER);
        claim.settled = (from + (claim.settled - from) / FASTER).max(claim.notified);
    }
    let rare = vec![["4", "5", "6"].map(str::to_owned).into()];
    let mut earlier =
        Study { name: "Simulated December 2014".to_owned(), published: None, ..super::example("qld-2016")? };
    earlier.development = Development { simulated: true, pools: rare.clone(), ..Development::default() };
    earlier.claims = Claims { counts: Counts::Development, terms: simulation::TERMS.to_owned(), ..Claims::default() };
    let review = &mut earlier.review;
    review.links =
        Links { frequency: true, shares: true, sizes: true, pattern: true, recoveries: true, emerging_size: false };
    review.source = "The rates of wage inflation and return are from Taylor Fry's 2016 briefing for MAIC.".to_owned();
    review.comparing = Some(Comparing { pools: rare, ..Comparing::default() });
    (review.risk.loadings, review.scenarios, review.grid) = Default::default();
    (review.emerging_size, review.earlier, review.risk.wage_index) = (None, None, None);
    load(&mut earlier, &claims, EARLIER);

    let mut later = Session::default().start_next_review(&earlier, "Simulated next review", &mut Vec::new())?;
    load(&mut later, &claims, VALUATION);
    let comment = "In this simulated scheme, claims settled 12% faster in 2015 than before. Nothing else changed.";
    later.review.comments.insert("premium".to_owned(), comment.to_owned());
    Ok(later)
}
