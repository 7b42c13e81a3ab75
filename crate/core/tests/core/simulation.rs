//! Seeded simulations of schemes like Queensland's. `--nocapture` shows their figures.

use crate::support::*;
use ratebook_core::examples::Random;
use ratebook_core::experience::{Cell, Experience, Factor};
use ratebook_core::relativity::{Change, Interval, Measure, Model, suggest};
use ratebook_core::table::{Grain, Timeline};

const YEARS: u32 = 20;
const CLAIM_COV: f64 = 2.5;
/// The claims that a class of each group expects over all the years.
const GROUPS: [f64; 5] = [2_000.0, 100.0, 50.0, 20.0, 5.0];
/// The frequency and size relativities of the classes in each group.
const TRUTHS: [(f64, f64); 4] = [(0.1, 2.0), (0.8, 1.3), (3.0, 1.0), (20.0, 0.7)];

/// A base class of 100,000 claims and then each group's classes, with a frequency that falls alike for all.
/// `noise` multiplies a cell's expected claims, given those, its class and its year.
fn scheme(random: &mut Random, noise: impl Fn(&mut Random, f64, usize, u32) -> f64) -> Experience {
    let others = GROUPS.into_iter().flat_map(|claims| TRUTHS.map(|truth| (claims, truth)));
    let mut cells = Vec::new();
    for (class, (total, (frequency, size))) in [(1e5, (1.0, 1.0))].into_iter().chain(others).enumerate() {
        for year in 0..YEARS {
            let (expected, rate) = (total / f64::from(YEARS), 0.004 * 0.96f64.powi(year as i32));
            let mean = expected * noise(random, expected, class, year);
            let claims = random.poisson(mean);
            let cost = random.gamma(claims * size * 1e5, claims / CLAIM_COV.powi(2)).ceil();
            let exposure = expected / (rate * frequency);
            cells.push(Cell {
                levels: vec![class],
                period: f64::from(1995 + year),
                exposure,
                claims,
                costed_claims: claims,
                cost,
                all_exposure: exposure,
                all_claims: claims,
            });
        }
    }
    let levels = (1..=cells.len() / YEARS as usize).map(|class| class.to_string()).collect();
    let timeline = Some(Timeline::Calendar(Grain::FinancialYears));
    Experience { factors: vec![Factor { name: "class".to_owned(), levels }], timeline, cells, has_cost: true }
}

#[test]
fn coverage_of_the_intervals() {
    let kinds = [Interval::Gamma, Interval::Log, Interval::InverseGamma];
    let (mut random, mut counts) = (Random::new(90), kinds.map(|_| GROUPS.map(|_| (0.0, 0.0))));
    for _ in 0..1_000 {
        let experience = scheme(&mut random, |_, _, _, _| 1.0);
        for (interval, counts) in kinds.into_iter().zip(&mut counts) {
            let estimates = estimate(&experience, &Model { interval, ..Model::default() });
            for (i, ours) in estimates.ok()[1..].iter().enumerate().filter(|(_, ours)| ours.premium.is_some()) {
                let ((frequency, size), (covered, all)) = (TRUTHS[i % TRUTHS.len()], &mut counts[i / TRUTHS.len()]);
                *covered += f64::from((ours.lower..=ours.upper).contains(&Some(frequency * size)));
                *all += 1.0;
            }
        }
    }
    let coverage = counts.map(|groups| groups.map(|(covered, all)| 100.0 * covered / all));
    println!("Coverage of 90% intervals, in per cent, by expected claims {GROUPS:?}");
    kinds.iter().zip(coverage).for_each(|(kind, groups)| println!("{kind:?}: {groups:.1?}"));
    let [gamma, log, inverse_gamma] = coverage;
    // Each is sound down to the size at which a notice advises against it, and the thinnest classes need that advice.
    for coverage in [&gamma[..2], &log[..4], &inverse_gamma].concat() {
        assert_within(coverage, 90.0, 5.0, "coverage");
    }
    assert!(gamma[4] < 85.0 && log[4] < 85.0);
}

fn suggested_terms(experience: &Experience) -> Vec<String> {
    let suggestions = suggest(experience, &Model::default(), &[Measure::Frequency, Measure::Size]).unwrap();
    let terms = suggestions.into_iter().filter(|suggestion| matches!(suggestion.change, Change::Term(_)));
    terms.map(|term| format!("{} {}", term.class.unwrap(), term.measure.noun())).collect()
}

fn assert_few_false_terms(name: &str, noise: fn(&mut Random, f64, usize, u32) -> f64) {
    let (mut random, runs) = (Random::new(5), 200);
    let alarms = (0..runs).filter(|_| !suggested_terms(&scheme(&mut random, noise)).is_empty()).count();
    println!("{name}: a false term in {alarms} of {runs} schemes");
    assert!(alarms * 10 < runs);
}

#[test]
fn few_false_terms_with_poisson_counts() {
    assert_few_false_terms("Poisson counts", |_, _, _, _| 1.0);
}

#[test]
fn few_false_terms_with_overdispersed_counts() {
    assert_few_false_terms("Twice the Poisson variance", |random, expected, _, _| random.gamma(1.0, expected));
}

#[test]
fn few_false_terms_when_large_classes_are_the_noisiest() {
    assert_few_false_terms("Yearly shocks of 10%", |random, _, _, _| random.gamma(1.0, 100.0));
}

#[test]
fn a_real_step_is_found() {
    let mut random = Random::new(7);
    for _ in 0..5 {
        let experience = scheme(&mut random, |_, _, class, year| if class == 2 && year >= 12 { 0.5 } else { 1.0 });
        assert!(suggested_terms(&experience).contains(&"3 frequency".to_owned()));
    }
}
