//! Every estimator against schemes whose truth is known. Each is right within its bound, or warns that it may not be.
//! `--nocapture` shows the errors, and `SCHEME_SEEDS` sets how many runs of each scheme they are averaged over.

use crate::scheme::{CHANGE, CHANGE_LABEL, Claim, History, NOW, STEADY, Scheme, exposure};
use crate::support::*;
use ratebook_core::notice::{Level, Notice};
use ratebook_core::study::{Session, Study};
use serde_json::{Value, json};

/// A run of a scheme, and a study of what is known of it today.
struct Trial {
    history: History,
    session: Session,
    study: Study,
}

impl Trial {
    fn new(scheme: Scheme, seed: u64) -> Self {
        let history = scheme.run(seed);
        let has_law = scheme.law_cost != 1.0 || scheme.law_frequency != 1.0;
        let mut study = claims_study(
            &history.table(false),
            json!({
                "counts": "typed", "ultimates": {"text": history.ultimate_counts()},
                "law_change": has_law.then_some(CHANGE_LABEL), "emerging_terms": "severity + hospital + time",
            }),
        );
        study.development.exposure.text = exposure();
        study.data.table.text = history.experience();
        Self { history, session: Session::default(), study }
    }

    fn notifications(&self, mut settings: Value, notices: &mut Vec<Notice>) -> f64 {
        settings["triangle"]["text"] = self.history.triangle(4, |claim, time| f64::from(claim.notified < time)).into();
        settings["exposure"]["text"] = exposure().into();
        let ultimates = &self.session.developed(&from_json(settings), notices).unwrap().ultimates;
        ultimates[36..].iter().sum::<f64>() / self.history.claims.iter().filter(|claim| is_latest(claim)).count() as f64
    }

    /// The cost that a triangle of ten years can see coming.
    fn total_cost(&self) -> f64 {
        let seen = self.history.claims.iter().filter(|claim| claim.settled < claim.accident.floor() + NOW);
        seen.map(|claim| claim.size).sum()
    }

    fn class_size(&self, study: &Study, notices: &mut Vec<Notice>) -> f64 {
        row(&self.session.class_sizes(study, notices).unwrap(), "class-sizes", "2")[1] / self.history.scheme.slow_class
    }
}

fn is_latest(claim: &Claim) -> bool {
    claim.accident >= NOW - 1.0
}

fn paid(claim: &Claim, time: f64) -> f64 {
    f64::from(claim.settled < time) * claim.size
}

/// Its name, the bound on its error, and its estimate over the truth.
type Estimator = (&'static str, f64, fn(&Trial, &mut Vec<Notice>) -> f64);

const ESTIMATORS: [Estimator; 11] = [
    ("relativity", 0.05, |Trial { history, session, study }, notices| {
        session.missed_trends(study, notices).unwrap();
        let ours = session.relativities(study, notices).unwrap().figures.classes[1].estimate.premium.unwrap();
        let scheme = history.scheme;
        ours / (scheme.slow_class * scheme.frequency(2, NOW - 0.5) / scheme.frequency(1, NOW - 0.5))
    }),
    ("counts", 0.03, |trial, notices| trial.notifications(json!({}), notices)),
    ("notifications", 0.03, |trial, notices| {
        trial.notifications(json!({"method": "notification_model", "terms": "factor(development)"}), notices)
    }),
    // Ten years of payments have a standard error of some 2.5%, so a slow drift can go this far unseen.
    ("payments", 0.075, |trial, notices| {
        let settings = json!({"triangle": {"text": trial.history.triangle(1, paid)}, "amounts": true});
        trial.session.developed(&from_json(settings), notices).unwrap().ultimates.iter().sum::<f64>()
            / trial.total_cost()
    }),
    ("estimates", 0.03, |trial, notices| {
        let estimates = trial.history.triangle(1, |claim, time| trial.history.outstanding(claim, time));
        let settings =
            json!({"case_estimates": {"text": estimates}, "payments": {"text": trial.history.triangle(1, paid)}});
        let report = trial.session.case_estimate_report(&from_json(settings), notices).unwrap();
        column(&report, "case-estimates", "Ultimate")[..10].iter().sum::<f64>() / trial.total_cost()
    }),
    ("class size", 0.05, |trial, notices| trial.class_size(&trial.study, notices)),
    ("emerging", 0.05, |Trial { history, session, study }, notices| {
        let (_, _, size) = *session.emerging(study, notices).unwrap().years.last().unwrap();
        size / history.size(|claim| is_latest(claim) && claim.notified < NOW)
    }),
    ("projection", 0.03, |Trial { history, session, study }, notices| {
        let forecast = session.forecast(study, notices).unwrap();
        forecast.sum(|group| group.period >= forecast.recent).size() / history.size(is_latest)
    }),
    ("pattern", 0.04, |Trial { history, session, study }, notices| {
        let pattern = &session.forecast(study, notices).unwrap().pattern;
        let ours: f64 = pattern.iter().enumerate().map(|(year, share)| (year as f64 + 0.5) * share).sum();
        // Where the mix is steady, more years of accidents give the same term with less noise.
        let from = if history.scheme.hospital == STEADY.hospital { CHANGE } else { NOW - 1.0 };
        let recent = || history.claims.iter().filter(|claim| claim.accident >= from);
        let term = |claim: &Claim| (claim.settled - claim.accident.floor()).floor() + 0.5;
        ours / recent().map(|claim| claim.mean * term(claim)).sum::<f64>()
            * recent().map(|claim| claim.mean).sum::<f64>()
    }),
    ("distribution", 0.05, |Trial { history, session, study }, notices| {
        session.check_size_distribution(study, notices);
        session.size_distribution(study).unwrap().figures.mean / history.size(|_| true)
    }),
    ("segments", 0.001, |Trial { history, session, study }, _| {
        let report = session.segment_report(study, &mut Vec::new()).unwrap();
        let counted: f64 = *column(&report, "segments", "Claims in all").last().unwrap();
        counted / history.claims.iter().filter(|claim| claim.settled < NOW).count() as f64
    }),
];

fn seeds() -> std::ops::RangeInclusive<u64> {
    1..=std::env::var("SCHEME_SEEDS").map_or(5, |seeds| seeds.parse().unwrap())
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// `strained` names the estimators whose assumptions the scheme breaks. The others must be right, and quiet.
fn check(name: &str, scheme: Scheme, strained: &[&str]) {
    let trials: Vec<Trial> = seeds().map(|seed| Trial::new(scheme, seed)).collect();
    let (mut results, mut faults) = (String::new(), Vec::new());
    for (estimator, bound, estimate) in ESTIMATORS {
        let (mut errors, mut warnings) = (Vec::new(), Vec::new());
        for trial in &trials {
            let mut notices = Vec::new();
            errors.push(estimate(trial, &mut notices) - 1.0);
            // Every scheme's latest year is partly notified, and that is no sign of a change.
            notices.retain(|notice| notice.level == Level::Warning && notice.code != "immature_year");
            warnings.extend(notices.first().map(|notice| notice.code.to_string()));
        }
        let (error, share_warned) = (mean(&errors), warnings.len() as f64 / trials.len() as f64);
        warnings.dedup();
        results +=
            &format!("  {estimator}: {:+.1}%, warned in {:.0}% {warnings:?}\n", 100.0 * error, 100.0 * share_warned);
        // Settled claims are always smaller than all claims, so the distribution's assumption never holds.
        let passes = match strained.contains(&estimator) || estimator == "distribution" {
            true => error.abs() <= bound || share_warned >= 0.7,
            false => error.abs() <= bound && share_warned <= 0.2,
        };
        faults.extend((!passes).then_some(estimator));
    }
    println!("{name}\n{results}");
    assert!(faults.is_empty(), "{faults:?}");
}

#[test]
fn a_steady_scheme() {
    check("Steady", STEADY, &[]);
}

#[test]
fn a_class_that_settles_late() {
    check("Class 2 settles 50% later", Scheme { slow_class: 1.5, ..STEADY }, &[]);
}

#[test]
fn a_changing_mix() {
    let scheme = Scheme { hospital: (0.4, 0.2), class_trend: 0.95, ..STEADY };
    check(
        "Fewer hospital cases and Class 2 claims",
        scheme,
        &["relativity", "notifications", "payments", "estimates", "projection", "pattern"],
    );
}

#[test]
fn faster_settlement() {
    check("Settles in 25% less time", Scheme { time_to_settle: 0.75, ..STEADY }, &["payments", "estimates"]);
}

#[test]
fn slower_settlement() {
    check("Settles in 25% more time", Scheme { time_to_settle: 1.25, ..STEADY }, &["payments", "estimates"]);
}

#[test]
fn a_law_that_raises_cost() {
    check("Law raises sizes 30%", Scheme { law_cost: 1.3, ..STEADY }, &["emerging"]);
}

#[test]
fn a_law_that_lowers_cost_and_raises_frequency() {
    check(
        "Law cuts sizes 25% and adds 20% to claims",
        Scheme { law_cost: 0.75, law_frequency: 1.2, ..STEADY },
        &["notifications", "emerging"],
    );
}

#[test]
fn a_law_that_lowers_frequency() {
    check(
        "Law removes the quickest 25%",
        Scheme { law_frequency: 0.75, ..STEADY },
        &["counts", "notifications", "payments", "estimates", "emerging", "projection", "pattern"],
    );
}

#[test]
fn a_calendar_shock() {
    check(
        "Calendar shock of 30%",
        Scheme { shock: 1.3, ..STEADY },
        &["counts", "notifications", "payments", "estimates", "emerging", "projection", "pattern"],
    );
}

#[test]
fn more_nil_claims() {
    check(
        "Nil claims rise from 5% to 35%",
        Scheme { nil: (0.05, 0.35), ..STEADY },
        &["emerging", "projection", "pattern"],
    );
}

#[test]
fn a_very_large_claim() {
    check(
        "One claim of $40 million",
        Scheme { large_claim: Some(4e7), ..STEADY },
        &["relativity", "payments", "estimates", "class size", "emerging", "projection", "pattern"],
    );
}

#[test]
fn class_size_is_right_with_time_in_the_terms_and_with_incurred_cost() {
    let mut trial = Trial::new(Scheme { slow_class: 1.5, ..STEADY }, 11);
    for terms in ["time", "severity + band(time, 0.1)"] {
        trial.study.claims.class_terms = terms.into();
        assert_within(trial.class_size(&trial.study, &mut Vec::new()), 1.0, 0.05, terms);
    }
    trial.study.claims.table.text = trial.history.table(true);
    assert_within(trial.class_size(&trial.study, &mut Vec::new()), 1.0, 0.05, "incurred");
}

#[test]
fn the_emerging_size_follows_the_mix_and_the_review_takes_the_year_chosen() {
    let Trial { history, session, mut study } = Trial::new(Scheme { hospital: (0.5, 0.1), ..STEADY }, 12);
    study.claims.emerging_year = Some("2013".into());
    let report = session.emerging_report(&study, &mut Vec::new()).unwrap();
    let sizes = column(&report, "emerging", "Size");
    let truth = |year: usize| history.size(|claim| claim.accident as usize == year);
    assert_within(sizes[4] / sizes[0], truth(9) / truth(5), 0.03, "growth");
    assert!(exhibit(&report, "emerging").notes.concat().contains("2013-01"));
    study.claims.emerging_year = Some("1999".into());
    assert_eq!(field(&session.emerging_report(&study, &mut Vec::new()).err().unwrap()), "claims.emerging_year");
}

#[test]
fn the_cap_says_when_it_bites_and_can_be_turned_off() {
    let Trial { history, session, mut study } = Trial::new(Scheme { law_cost: 1.6, law_frequency: 0.85, ..STEADY }, 13);
    let mut size = |is_on: bool| {
        (study.claims.outlook.cap, study.claims.outlook.stretch) = (is_on, is_on);
        let mut notices = Vec::new();
        let forecast = session.forecast(&study, &mut notices).unwrap();
        let is_capped = notices.iter().any(|notice| notice.code == "capped");
        (forecast.sum(|group| group.period >= forecast.recent).size() / history.size(is_latest), is_capped)
    };
    let (on, off) = (size(true), size(false));
    assert!(on.0 < 0.85 && on.1 && !off.1, "{on:?} {off:?}");
    assert_within(off.0, 1.0, 0.05, "uncapped");
}
