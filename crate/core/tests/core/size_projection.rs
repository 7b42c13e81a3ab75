//! Projected sizes, by hand and against a simulated scheme whose truth is known.

use crate::support::*;
use ratebook_core::claims::simulation::{self, CLASSES, Claim, LAW_CHANGE, LOST, SMALL_TIME, SUPERIMPOSED, TIME};
use ratebook_core::claims::{Counts, Curve};
use ratebook_core::examples::example;
use ratebook_core::study::Session;
use serde_json::json;
use std::collections::BTreeMap;

#[test]
fn the_simulated_claims_never_change() {
    // A stored study names only the seed, so other claims would change its results unseen.
    let checksum = simulation::table(2016)
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325_u64, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    assert_eq!(checksum, 9_279_015_417_695_409_477);
}

#[test]
fn the_model_recovers_the_simulated_terms_and_classes() {
    let (study, session) = (example("qld-2016").unwrap(), Session::default());
    let summary = session.size_report(&study, &mut Vec::new()).unwrap().figures;
    // Losing the quickest claims moves time t to LOST + (1 − LOST)t, which adds slope × LOST × (1 − t).
    let truth = [TIME, SUPERIMPOSED, SMALL_TIME, (TIME + SMALL_TIME) * LOST, LAW_CHANGE];
    assert_eq!(summary.coefficients.len(), 8 + truth.len());
    for (ours, truth) in summary.coefficients[8..].iter().zip(truth) {
        assert_within(ours.estimate, truth, 3.0 * ours.standard_error.unwrap(), &ours.term);
        assert!(ours.t_value.unwrap().abs() > 3.0, "{}", ours.term);
    }
    let report = session.class_sizes(&study, &mut Vec::new()).unwrap();
    for (class, _, truth) in &CLASSES[1..] {
        let own = row(&report, "class-sizes", class);

        assert_within(own[1], *truth, 3.0 * own[2] * truth, class);
    }
}

#[test]
fn the_projection_is_near_the_truth_and_blindness_to_severity_is_worse() {
    let (mut study, session, claims) = (example("qld-2016").unwrap(), Session::default(), simulation::claims(2016));
    let truth = |keep: &dyn Fn(&Claim) -> bool| {
        let sizes: Vec<f64> = claims.iter().filter(|claim| keep(claim)).map(|claim| claim.size).collect();
        sizes.iter().sum::<f64>() / sizes.len() as f64
    };
    let [ours, blind] =
        [simulation::TERMS, "time + ramp(settled, 2008Q1, 2012Q1) + step(accident, 2011Q1):until(time, 1)"].map(
            |terms| {
                study.claims.terms = terms.into();
                let forecast = session.forecast(&study, &mut Vec::new()).unwrap();
                let by_year = (2011..2016).map(|year| {
                    let size = forecast.sum(|group| group.period as i32 / 4 == year).size();
                    size / truth(&|claim| claim.accident as i32 / 12 == year) - 1.0
                });
                let by_severity = (0..4).map(|severity| {
                    let size = forecast.sum(|group| group.period >= 2013.0 * 4.0 && group.severity == severity).size();
                    size / truth(&|claim| claim.accident >= 2013.0 * 12.0 && claim.severity == severity) - 1.0
                });
                [by_year.collect::<Vec<f64>>(), by_severity.collect()]
            },
        );
    println!("Errors in size by year, then by severity: {ours:.3?}. Blind to severity: {blind:.3?}");
    // A few severe claims still open can move one year's truth by several per cent.
    assert!(ours.concat().iter().all(|error| error.abs() < 0.1), "{ours:?}");
    let squares = |errors: &[f64]| errors.iter().map(|error| error * error).sum::<f64>();
    (0..2).for_each(|i| assert!(squares(&blind[i]) > 2.0 * squares(&ours[i]), "{blind:?} against {ours:?}"));
}

#[test]
fn the_projection_is_right_on_average_over_many_schemes() {
    let mut study = example("qld-2016").unwrap();
    study.claims.counts = Counts::Typed;
    let errors: Vec<f64> = (1..=40)
        .map(|seed| {
            let (claims, mut counts) = (simulation::claims(seed), BTreeMap::new());
            claims
                .iter()
                .for_each(|claim| *counts.entry((claim.accident as i32 / 3, claim.severity)).or_insert(0) += 1);
            let line = |((quarter, severity), count): ((i32, usize), i32)| {
                format!("{}Q{},{},{count}\n", quarter / 4, quarter % 4 + 1, simulation::SEVERITIES[severity])
            };
            study.claims.ultimates.text =
                format!("quarter,severity,count\n{}", counts.into_iter().map(line).collect::<String>());
            study.claims.simulation = Some(seed);
            let all =
                Session::default().forecast(&study, &mut Vec::new()).unwrap().sum(|group| group.period >= 2011.0 * 4.0);
            let recent = claims.iter().filter(|claim| claim.accident >= 2011.0 * 12.0);
            all.size() * all.claims / recent.map(|claim| claim.size).sum::<f64>() - 1.0
        })
        .collect();
    // One scheme's error is some 2.5% by chance alone, so it takes dozens to see a bias of 1%.
    println!("Errors in the cost of 2011 to 2015: {errors:.3?}");
    assert_within(errors.iter().sum::<f64>() / 40.0, 0.0, 0.01, &format!("{errors:?}"));
}

#[test]
fn the_cap_and_the_stretched_curve_by_hand() {
    // Frequency fell by a fifth, so the stretched curve is 100·exp(2(0.2 + 0.8t)).
    let before = Curve::of(|time| 100.0 * (2.0 * time).exp());
    let stretched = before.stretched(1.25);
    assert_all_close(&stretched.0, &Curve::of(|time| 100.0 * (0.4 + 1.6 * time).exp()).0, "stretched");
    let capped = Curve::of(|time| 200.0 * (2.0 * time).exp()).capped(&before, 1.25);
    assert_all_close(&capped.0, &Curve::of(|time| 125.0 * (2.0 * time).exp()).0, "capped");
    // They cross where 0.4(1 − t) is ln 1.25, at 44.2%.
    let used = capped.until_it_crosses(&stretched);
    assert_eq!((&used.0[..22], &used.0[22..]), (&capped.0[..22], &stretched.0[22..]));
    assert_eq!(before.until_it_crosses(&stretched), before);
    assert_eq!(before.capped(&before, 0.8), before);
}

#[test]
fn the_claims_to_come_take_the_curve_over_the_time_to_come() {
    // Sizes lie on 1000·exp(2t), and 2015 has settled the first half of its claims.
    let size = |rank: i32| 1000.0 * (f64::from(rank) / 5.0).exp();
    let line = |year: i32, rank: i32| format!("{year}-01-{rank:02},{year}-{:02}-15,{}\n", rank + 1, size(rank));
    let rows: String = (1..=10).map(|rank| line(2014, rank)).chain((1..=5).map(|rank| line(2015, rank))).collect();
    let settings = json!({"counts": "typed", "ultimates": {"text": "year,claims\n2014,10\n2015,10\n"}});
    let study = claims_study(&format!("accident,settled,amount\n{rows}"), settings);
    let report = Session::default().size_projection(&study, None, &mut Vec::new()).unwrap();
    // Ranks 6 to 9 fall between two slices, whose middles are 0.01 either side. The last takes the middle at 0.99.
    let to_come = (6..=9).map(size).sum::<f64>() * 0.02f64.cosh() + size(10) * (-0.02f64).exp();
    assert_close(report.figures.severities[0].size, ((1..=5).map(size).sum::<f64>() + to_come) / 10.0, "size");
    let expected = (1..=10).map(size).sum::<f64>() / 10.0;
    assert_close(column(&report, "ultimate-size", "Ultimate size")[0], expected, "settled");
}

#[test]
fn superimposed_inflation_holds_the_mix() {
    // At 2013's mix, 3 × 100 + 1,000 becomes 3 × 191 + 1,000: 21% in two years.
    let lines =
        ["2013,2013,2,100\n".repeat(3), "2013,2014,3,1000\n2015,2015,2,191\n".into(), "2015,2015,3,1000\n".repeat(4)];
    let study =
        claims_study(&format!("accident,settled,severity,amount\n{}", lines.concat()), json!({"terms": "severity"}));
    let report = Session::default().superimposed(&study, "2013", "2015").unwrap();
    assert_all_close(&column(&report, "superimposed", "Yearly growth"), &[0.1; 5], "growth");
    assert_eq!(Session::default().superimposed(&study, "2015", "2013").err().unwrap().code, "bad_period");
}
