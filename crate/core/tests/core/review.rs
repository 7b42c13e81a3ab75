//! The review, against Taylor Fry's briefings for MAIC and by hand.

use crate::support::*;
use proptest::prelude::*;
use ratebook_core::examples::example;
use ratebook_core::notice::Outcome;
use ratebook_core::report::{Link, PriceTarget, Report, ReviewResult};
use ratebook_core::review::Setting;
use ratebook_core::study::{Session, Study};
use serde_json::{Value, json};

fn review(study: &Study) -> Outcome<Report<ReviewResult>> {
    Outcome::of(|notices| Session::default().review(study, notices))
}

/// $200 of claims, paid a year after valuation and half a year after underwriting: 121% inflated, 110% discounted.
fn by_hand(changes: &[(&str, Value)]) -> Study {
    let mut json = json!({
        "risk": {"frequency": 0.002, "severities": [
            {"name": "1", "share": 0.5, "size": 40_000}, {"name": "2", "share": 0.3, "size": 100_000},
            {"name": "3", "share": 0.2, "size": 250_000},
        ]},
        "economy": {"pattern": [1], "lead": 0.5, "wages": [0.1], "returns": [0.21], "superimposed": 0.1},
        "injury_scheme": 20, "mean_relativity": 1.25, "size_offsets_frequency": false,
        "floor": {"claims_handling": 0.05, "policy_costs": 10, "reinsurance": 2, "margin": 0.1, "scenario": null},
        "ceiling": {"claims_handling": 0.1, "policy_costs": 20, "reinsurance": 4, "margin": 0.2, "scenario": null},
        "scenarios": [{"name": "More", "settings": [{"assumption": "frequency", "value": 0.0025}]}],
    });
    changes.iter().for_each(|(path, value)| *json.pointer_mut(path).expect(path) = value.clone());
    Study { review: from_json(json), ..Study::default() }
}

#[test]
fn the_risk_premiums_are_the_published_ones() {
    // Core, WC, IS and the risk premium. Worked-back shares give the core within 2 cents.
    for (name, heading, frequency, size, parts) in [
        ("qld-2016", "Baseline", 0.00166, 119_207.0, &[197.88, 1.47, 1.96, 1.17, 1.49, 203.97][..]),
        ("qld-2017", "Baseline", 0.00172, 111_588.0, &[191.93, 1.21, 2.09, 195.23]),
        ("qld-2018", "Baseline", 0.00177, 109_772.0, &[194.30, 1.23, 2.12, 197.65]),
        ("qld-2018", "Responsive", 0.00185, 107_515.0, &[198.90, 1.23, 2.12, 202.25]),
    ] {
        let ours = column(review(&example(name).unwrap()).ok(), "risk-premium", heading);
        assert_eq!((ours[0], ours.len()), (frequency, parts.len() + 2));
        assert_within(ours[1], size, 0.02 / frequency, name);
        ours[2..].iter().zip(parts).for_each(|(&ours, &theirs)| assert_within(ours, theirs, 0.02, name));
    }
}

#[test]
fn inflation_and_discounting_are_the_published_ones() {
    for (name, term, wages, returns, gap, factors, scheme) in [
        ("qld-2016", 3.85, 0.0349, 0.0227, -0.0121, Some([1.313, 1.198]), 0.0),
        ("qld-2017", 3.67, 0.0331, 0.0244, -0.0087, Some([1.205, 1.100]), 15.71),
        ("qld-2018", 3.67, 0.0349, 0.0231, -0.0118, None, 16.43),
    ] {
        let mut study = example(name).unwrap();
        let yearly = review(&study);
        assert!(!yearly.says("odd_rate"), "{name}");
        let own = &yearly.ok().figures;
        assert_within(own.mean_term, term, 0.01, name);
        assert_within(own.injury_scheme, scheme, 0.005, name);
        for (ours, theirs) in [(own.flat_wages, wages), (own.flat_return, returns), (own.gap, gap)] {
            assert_within(ours, theirs, 0.0005, name);
        }
        let economy = &mut study.review.economy;
        (economy.lead_wages, economy.wages, economy.returns) = (None, vec![wages], vec![returns]);
        let flat = review(&study);
        let Some([inflated, discounted]) = factors else { continue };
        for (own, tolerance) in [(own, 0.003), (&flat.ok().figures, 0.0006)] {
            assert_within(own.inflated_factor, inflated, tolerance, name);
            assert_within(own.discounted_factor, discounted, tolerance, name);
        }
    }
    assert_close(review(&example("qld-2016").unwrap()).ok().figures.mean_relativity, 1.089624, "mean relativity");
}

#[test]
fn the_reconciliation_and_the_grid_of_2017_are_the_published_ones() {
    let study = example("qld-2017").unwrap();
    let outcome = review(&study);
    let (changes, after) =
        (column(outcome.ok(), "reconciliation", "Change"), column(outcome.ok(), "reconciliation", "After"));
    let ours = [&after[..1], &changes, &after[7..]].concat();
    let theirs = [197.79, -2.65, 6.83, -3.05, -0.88, -0.16, -2.66, 195.23];
    assert_eq!(ours.len(), theirs.len());
    ours.iter().zip(theirs).for_each(|(&ours, theirs)| assert_within(ours, theirs, 0.03, "step"));
    for (step, total) in
        [("Earlier", 191.64), ("Frequency", 6.83), ("Shares", -3.05), ("Sizes", -0.88), ("Now", 191.93)]
    {
        assert_within(column(outcome.ok(), "reconciliation-by-severity", step).iter().sum::<f64>(), total, 0.03, step);
    }
    let report = Session::default().sensitivity(&study, PriceTarget::RiskPremium, None).unwrap();
    for (label, theirs) in [("0.172%", [0.0, -2.0, -13.0]), ("0.176%", [5.0, 2.0, -9.0]), ("0.185%", [14.0, 12.0, 0.0])]
    {
        (0..3).for_each(|i| assert_within(row(&report, "two-way-change", label)[i], theirs[i], 1.0, label));
    }
}

#[test]
fn the_floor_and_ceiling_by_hand() {
    // Class 1 costs (200 × 1.1 − 20) ÷ 1.25 = 160, or 204 under the scenario.
    for (changes, discounted, floor, ceiling) in [
        (vec![], 1.1, 200.0, 250.0),
        (vec![("/ceiling/scenario", json!("More"))], 1.1, 200.0, 310.5),
        (vec![("/economy/returns", json!([-0.0784])), ("/injury_scheme", json!(0))], 1.21 / 0.96, 248.61, 307.29),
    ] {
        let outcome = review(&by_hand(&changes));
        let own = &outcome.ok().figures;
        let ours = [own.risk_premium, own.inflated_factor, own.discounted_factor, own.floor, own.ceiling];
        assert_all_close(&ours, &[200.0, 1.21, discounted, floor, ceiling], "limits");
        assert_close(own.flat_return, own.inputs.economy.returns[0], "flat return");
    }
}

#[test]
fn a_doubtful_input_gets_a_message_at_its_field() {
    for (path, value, code, at, says) in [
        ("/risk/severities/0/share", json!(0.49), "bad_value", "risk.severities", "99%"),
        ("/economy/pattern", json!([0.5, 0.4]), "bad_value", "economy.pattern", "90%"),
        ("/economy/pattern", json!([1.5, -0.5]), "bad_value", "economy.pattern", "negative"),
        ("/floor/margin", json!(1), "bad_value", "floor.margin", "below 100%"),
        ("/floor/margin", json!(0.4), "bad_value", "floor", "above the ceiling"),
        ("/economy/wages", json!([3.5]), "bad_value", "economy.wages", "3.5%"),
        ("/economy/wages", json!([]), "bad_value", "economy.wages", "needs a rate"),
        ("/economy/wages", json!([0.00035]), "odd_rate", "economy.wages", "too small"),
        ("/risk/frequency", json!(0.172), "odd_rate", "risk.frequency", "0.172%"),
        ("/injury_scheme", json!(500), "bad_value", "injury_scheme", "less than"),
        ("/mean_relativity", json!(0), "bad_value", "mean_relativity", "5%"),
        ("/mean_relativity", json!(null), "no_exposure", "mean_relativity", "type it"),
        ("/floor/scenario", json!("Fewer"), "bad_value", "floor.scenario", "Fewer"),
    ] {
        let outcome = review(&by_hand(&[("/economy/returns", json!([0.02])), (path, value)]));
        assert_eq!(
            (field(outcome.notice(code)), outcome.result.is_some()),
            (&*format!("review.{at}"), code == "odd_rate")
        );
        assert_mentions(outcome.notice(code), &[says]);
    }
    assert!(review(&by_hand(&[("/risk/severities/0/share", json!(0.499))])).result.is_some(), "rounding");
}

#[test]
fn any_two_assumptions_take_the_values_that_the_grid_shows() {
    let base = review(&example("qld-2017").unwrap()).ok().figures.inputs.clone();
    let all = base.assumptions();
    for (i, j) in (0..all.len()).flat_map(|i| (0..i).flat_map(move |j| [(i, j), (j, i)])) {
        let settings = [i, j].map(|k| Setting { assumption: all[k].key.clone(), value: all[k].value * 0.95 });
        let after = base.varied(&settings).unwrap().assumptions();
        // The core size scales every severity's.
        let has = |keys: &[&str]| [i, j].iter().any(|&k| keys.contains(&&*all[k].key));
        for k in [i, j].into_iter().filter(|&k| !(all[k].key.starts_with("size.") && has(&["size"]))) {
            assert_close(after[k].value, all[k].value * 0.95, &format!("{settings:?}"));
        }
    }
}

#[test]
fn sensitivity_by_hand() {
    let mut study = by_hand(&[]);
    study.review.grid =
        from_json(json!({"down_values": [0.002, 0.0025], "across": "floor.margin", "across_values": [0.1, 0.5]}));
    let report = Session::default().sensitivity(&study, PriceTarget::Floor, None).unwrap();
    assert_all_close(&row(&report, "two-way", "0.2%"), &[200.0, 360.0], "grid");
    assert_all_close(&row(&report, "two-way", "0.25%"), &[251.33, 452.4], "grid");
    assert_all_close(&row(&report, "one-way", "More"), &[251.33, 51.33], "scenario");
    study.review.size_offsets_frequency = true;
    let report = Session::default().sensitivity(&study, PriceTarget::RiskPremium, None).unwrap();
    assert_close(row(&report, "one-way", "More")[0], 250.0 * 0.875, "offset");
}

#[test]
fn linked_inputs_come_from_their_analyses() {
    let mut study = by_hand(&[]);
    study.development = from_json(json!({
        "triangle": {"text": "severity,origin,1,2\n1,2014,30,60\n1,2015,45,\n2,2014,10,20\n2,2015,15,\n"},
        "exposure": {"text": "year,vehicles\n2014,50000\n2015,50000\n"},
    }));
    study.review.links = from_json(json!({"frequency": true, "shares": true}));
    let outcome = review(&study);
    assert_close(outcome.ok().figures.risk_premium, 0.002 * 55_000.0, "baseline");
    assert_close(outcome.ok().figures.responsive_risk_premium, 0.0024 * 55_000.0, "responsive");
    study.development.amounts = true;
    assert_eq!(field(review(&study).error("not_linked")), "review.links.frequency");
    study.review.links.frequency = false;
    assert_eq!(field(review(&study).error("bad_value")), "review.links.shares");

    let (mut study, session) = (example("qld-2016").unwrap(), Session::default());
    study.review.links = from_json(json!({"sizes": true, "pattern": true, "emerging_size": true}));
    let report = session.review(&study, &mut Vec::new()).unwrap();
    let (inputs, theirs) = (&report.figures.inputs, session.size_projection(&study, None, &mut Vec::new()).unwrap());
    assert_eq!(column(&report, "severities", "Size")[..8], column(&theirs, "recent-sizes", "Size"));
    assert_eq!(inputs.economy.pattern, theirs.figures.pattern);
    let emerging = session.emerging_report(&study, &mut Vec::new()).unwrap();
    assert_eq!(inputs.emerging_size, column(&emerging, "emerging", "Size").pop());
    assert!(report.exhibits.iter().all(|exhibit| exhibit.notes.iter().any(|note| note.contains("simulated"))));
}

#[test]
fn every_link_of_the_chain_follows_from_its_parts() {
    let (mut study, session) = (example("qld-2017").unwrap(), Session::default());
    let typed = session.why(&study, "3").unwrap().figures;
    assert_eq!((typed[0].figure.value, &*typed[0].parts[1].source), (Some(4500.0), "Typed, and not the review's"));
    let limits = session.review(&study, &mut Vec::new()).unwrap().figures.limits;
    [study.pricing.floor, study.pricing.ceiling] = limits.map(Some);
    let value = |link: &Link| link.figure.value.unwrap();
    let parts = |link: &Link| link.parts.iter().map(value).collect::<Vec<_>>();
    for (top, limit) in session.why(&study, "3").unwrap().figures.iter().zip(limits) {
        assert_eq!(parts(top), [18.0, limit.to_f64()]);
        assert_close(value(top), 18.0 * limit.to_f64(), "premium");
        assert_within(parts(&top.parts[1]).iter().sum::<f64>(), limit.to_f64(), 0.005, "limit");
        let claims = &top.parts[1].parts[0];
        let (own, risk) = (parts(claims), &claims.parts[0]);
        assert_close(value(claims), (own[0] * own[1] - own[2]) / own[3], "claims");
        assert_within(parts(risk).iter().sum::<f64>(), 195.23, 0.02, "risk premium");
        assert_close(value(&risk.parts[0]), parts(&risk.parts[0]).iter().product(), "core");
    }
    assert_eq!(session.why(&study, "22").err().unwrap().code, "no_price");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_scenario_gives_finite_limits_or_a_message(
        picks in prop::collection::vec(
            (any::<prop::sample::Index>(), prop::sample::select(&[0.0, -1.0, 1.0, 0.3, 0.999_999_999_999, 50.0, 1e9, 1e300, -1e300, 1e-300][..])),
            1..4,
        ),
    ) {
        let mut study = by_hand(&[("/ceiling/scenario", json!("More"))]);
        let all = study.review.assumptions();
        let setting = |(index, value): &(prop::sample::Index, f64)| Setting { assumption: index.get(&all).key.clone(), value: *value };
        study.review.scenarios[0].settings = picks.iter().map(setting).collect();
        let outcome = review(&study);
        match &outcome.result {
            Some(report) => prop_assert!(row(report, "limits", "Limit").len() == 2 && report.figures.ceiling >= 200.0),
            None => prop_assert!(field(outcome.notices.last().unwrap()).starts_with("review.")),
        }
        prop_assert!(outcome.notices.iter().all(|notice| !notice.message.contains("NaN")), "{:?}", outcome.notices);
    }
}
