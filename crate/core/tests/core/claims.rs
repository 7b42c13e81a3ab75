//! Reading single claims, and their size model.

use crate::support::*;
use proptest::prelude::*;
use ratebook_core::claims::{severity_of_codes, split};
use ratebook_core::notice::{Notice, Outcome};
use ratebook_core::study::{Session, Study};
use serde_json::json;

/// Each claim's value of a variable.
fn values(study: &Study, name: &str) -> Vec<String> {
    let claims = Session::default().prepared(study, &mut Vec::new()).unwrap();
    let variable = claims.variable(name, &mut Vec::new()).unwrap();
    (0..claims.book.amounts.len()).map(|row| variable.label(variable.at(row))).collect()
}

/// The error of each step that has one.
fn every_step(study: &Study) -> Vec<Notice> {
    let (session, notices) = (Session::default(), &mut Vec::new());
    let errors = [
        session.claims_summary(study, notices).err(),
        session.size_report(study, notices).err(),
        session.size_bands(study, "time", None, None).err(),
        session.size_bands(study, "settled", None, Some("2")).err(),
        session.compare_sizes(study, notices).err(),
        session.size_checks(study, None).err(),
        session
            .size_projection(study, None, notices)
            .map(|report| {
                assert_close(report.figures.pattern.iter().sum::<f64>(), 1.0, "pattern");
                assert_close(report.figures.severities.iter().map(|own| own.share).sum::<f64>(), 1.0, "shares");
            })
            .err(),
        session.emerging(study, notices).map(|own| assert!(own.years.iter().all(|year| year.2.is_finite()))).err(),
        session.segment_report(study, notices).err(),
        session.size_distribution(study).map(|report| assert!(report.figures.mean.is_finite())).err(),
    ];
    errors.into_iter().flatten().collect()
}

#[test]
fn severity_is_the_highest_code() {
    for (digits, expected) in [
        (&[1, 9, 3][..], Some(3)),
        (&[9, 1], Some(1)),
        (&[6, 5], Some(6)),
        (&[9, 0], Some(9)),
        (&[7, 0], None),
        (&[], None),
    ] {
        assert_eq!(severity_of_codes(digits.iter().copied()), expected);
    }
    let text = "injury 1,injury 2,legal,amount\n640278.1,,no,1\n640278.1,210202.9,yes,1\n640278.1,450203.3,no,1\n,615099.9,no,1\n,,yes,1\n";
    assert_eq!(values(&claims_study(text, json!({})), "severity"), ["1N", "1Y", "3", "9NA", "9NA"]);
    assert_eq!(values(&claims_study(&text.replace("450203.3", "450203.30"), json!({})), "severity")[2], "3");
    let rounded = claims_study(&text.replace("450203.3", "4.50E+05"), json!({}));
    assert_eq!(
        place(Outcome::of(|notices| Session::default().prepared(&rounded, notices)).error("bad_code")),
        (Some(4), Some(2))
    );
}

const DATED: &str = "accident,settled,severity,amount
2014-03-01,2015-06-01,2,400
2014-05-01,2014-09-01,2,0
2014-07-01,2015-06-01,2,600
2014-08-01,,2,
2014-02-01,2015-01-01,3,900
2015-02-01,2015-08-01,2,200
2051-02-01,2015-03-01,2,700
";

#[test]
fn operational_time_is_rank_over_the_ultimate_count() {
    // Two claims settled on one day share ranks 2 and 3.
    let expected = ["0.25", "0.1", "0.25", "Unknown", "0.5", "0.125", "Unknown"];
    for counts in ["year,2,3\n2014,10,2\n2015,8,1\n", "count,severity,year\n10,2,2014\n2,3,2014\n8,2,2015\n"] {
        assert_eq!(
            values(&claims_study(DATED, json!({"counts": "typed", "ultimates": {"text": counts}})), "time"),
            expected
        );
    }
    let prepared = |counts: &str| {
        let study = claims_study(DATED, json!({"counts": "typed", "ultimates": {"text": counts}}));
        Outcome::of(|notices| Session::default().prepared(&study, notices))
    };
    assert_mentions(prepared("year,2,3\n2014,10,2\n").error("no_ultimates"), &["2 in 2015"]);
    assert_mentions(prepared("year,2,3\n2014,2,2\n2015,8,1\n").notice("short_ultimates"), &["2 in 2014"]);
    assert_mentions(prepared("year,2,3,5\n2014,10,2,1\n2015,8,1,1\n").notice("no_such_claims"), &["Severity 5"]);
    let plain = "accident,settled,amount\n2014-03-01,2015-06-01,400\n2014-05-02,2014-09-01,9\n";
    let counts = json!({"counts": "typed", "ultimates": {"text": "year,claims\n2014,4\n"}});
    assert_eq!(values(&claims_study(plain, counts), "time"), ["0.5", "0.25"]);
}

#[test]
fn claims_that_cannot_be_fitted_are_reported() {
    let (study, session) = (claims_study(DATED, json!({"terms": "1"})), Session::default());
    let outcome = Outcome::of(|notices| session.claims_summary(&study, notices));
    let tally = &outcome.ok().figures.tally;
    assert_eq!([tally.fitted, tally.nil, tally.open, tally.settled_before_accident], [4, 1, 1, 1]);
    for (code, row) in [("nil_claims", 3), ("open_claims", 5), ("settled_before_accident", 8)] {
        assert_eq!(place(outcome.notice(code)).0, Some(row), "{code}");
    }
    // The accident dated 2051 must not become the latest year.
    let projection = session.size_projection(&study, None, &mut Vec::new()).unwrap();
    assert_eq!(projection.figures.years.last().unwrap(), "2014Q2");
    assert_eq!(
        exhibit(&session.emerging_report(&study, &mut Vec::new()).unwrap(), "emerging").rows.last().unwrap()[0].text,
        "2014-03"
    );
}

#[test]
fn a_claim_settled_before_its_accident_is_not_open_in_the_emerging_size() {
    let emerging = |more: &str| {
        let settled = "accident,settled,incurred\n2014-02-01,2014-06-01,100\n2014-03-01,2014-09-01,300\n";
        let text = format!("{settled}2014-05-01,2014-04-01,90000\n{more}");
        let study = claims_study(&text, json!({"emerging_terms": "1"}));
        Outcome::of(|notices| Session::default().emerging(&study, notices).map(|own| own.years[0]))
    };
    let (_, claims, size) = *emerging("2014-04-01,,800\n").ok();
    assert_eq!(claims, 3);
    assert_close(size, (100.0 + 300.0 + 800.0) / 3.0, "size");
    assert!(emerging("").notice("only_settled").message.contains("no open claims"));
}

#[test]
fn a_date_that_stands_for_not_yet_is_the_same_as_a_blank() {
    let size = |not_yet: &str| {
        let line = |i: u32| {
            let (accident, delay) = (i % 36, 1 + i * 7 % 23);
            let date = |month: u32| format!("{}-{:02}-15", 2012 + month / 12, 1 + month % 12);
            let settled = if accident + delay < 36 { date(accident + delay) } else { not_yet.to_owned() };
            format!("{},{settled},{}\n", date(accident), 1000 * delay + i)
        };
        let text = format!("accident,settled,amount\n{}", (0..400).map(line).collect::<String>());
        Session::default().emerging(&claims_study(&text, json!({})), &mut Vec::new()).unwrap().years[2].2
    };
    assert_close(size("2050-12-31"), size(""), "size");
}

#[test]
fn amounts_are_indexed_from_their_settlement() {
    let text = "settled,amount\n2014-02-11,100\n2015-11-03,300\n2015-11-04,0\n";
    let study = claims_study(text, json!({"index": {"text": "year,index\n2014,100\n2015,120\n2016,150\n"}}));
    assert_all_close(
        &Session::default().prepared(&study, &mut Vec::new()).unwrap().book.amounts,
        &[150.0, 375.0, 0.0],
        "amounts",
    );
}

#[test]
fn the_nested_test_and_the_bands_match_r() {
    let amounts = [120, 340, 90, 800, 1500, 410, 2600, 950, 5200, 700, 3100, 12000];
    let rows: String = (0..12).map(|i| format!("{},{},{}\n", amounts[i], ["a", "b", "c"][i % 3], i + 1)).collect();
    let study = |terms: &str, other: &str| {
        claims_study(&format!("amount,g,x\n{rows}"), json!({"terms": terms, "other_terms": other}))
    };
    let compare = |terms, other| Session::default().compare_sizes(&study(terms, other), &mut Vec::new()).unwrap();
    let nested = compare("x + g", "x");
    assert_all_close(&row(&nested, "comparison", "Deviance"), &[6.683280973299, 6.712498063650], "deviances");
    assert_eq!(nested.exhibits[0].notes.iter().filter(|note| note.ends_with("F 0.02, p 0.976.")).count(), 1);
    assert!(compare("g", "x").exhibits[0].notes.iter().any(|note| note.contains("no F test")));
    // With no other terms, a band's size is its mean.
    let bands = Session::default().size_bands(&study("g", ""), "g", None, None).unwrap();
    assert_all_close(&column(&bands, "bands", "Band"), &[1055.0, 1472.5, 4425.0], "bands");
}

#[test]
fn the_split_keeps_every_level_in_both_parts() {
    // Twenty levels of two claims each, and one of 160.
    let level = |row: usize| (row / 2).min(20);
    let rows: String = (0..200).map(|row| format!("{},g{}\n", 100 + row, level(row))).collect();
    let study = claims_study(&format!("amount,g\n{rows}"), json!({}));
    let model = Session::default().size_model(&study, "g", "claims.terms", &mut Vec::new()).unwrap();
    let splits = [1, 1, 2, 3].map(|seed| split(&[&model], seed).unwrap());
    assert!(splits[0] == splits[1] && splits[1] != splits[2]);
    for is_test in splits {
        assert_eq!(is_test.iter().filter(|&&is_test| is_test).count(), 50);
        assert_eq!((0..200).map(|row| (level(row), is_test[row])).collect::<std::collections::BTreeSet<_>>().len(), 42);
    }
}

#[test]
fn the_australian_claims_match_r_and_pass_every_step() {
    let Some(text) = public("australian-injury-claims.csv") else { return };
    let mut study = claims_study(&text, json!({"terms": "OpTime * Legal", "other_terms": "OpTime"}));
    let session = Session::default();
    let summary = session.size_report(&study, &mut Vec::new()).unwrap().figures;
    let expected = records(&fixture("r/australian-injury-size.csv"));
    assert_eq!((summary.rows, summary.coefficients.len()), (22_036, 4));
    for (ours, theirs) in summary.coefficients.iter().zip(&expected) {
        assert_close(ours.estimate, number(theirs, "estimate"), &ours.term);
        assert_close(ours.standard_error, number(theirs, "standard_error"), &ours.term);
    }
    assert_all_close(&[summary.deviance, summary.dispersion], &[4, 5].map(|i| number(&expected[i], "estimate")), "fit");
    let comparison = session.compare_sizes(&study, &mut Vec::new()).unwrap();
    assert!(comparison.exhibits[0].notes.iter().any(|note| note.contains("F 75.87,")));
    // The table's own column, in per cent, is operational time as much as `time` is.
    let [derived, own] = ["time * legal", "OpTime * Legal"].map(|terms| {
        (study.claims.terms, study.claims.emerging_terms) = (terms.into(), terms.into());
        let size = session.forecast(&study, &mut Vec::new()).unwrap().sum(|_| true).size();
        [size, session.emerging(&study, &mut Vec::new()).unwrap().years[4].2]
    });
    assert_all_close(&own, &derived, "sizes");
    study.claims.terms.clear();
    assert_eq!(every_step(&study), []);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_claims_give_finite_figures_or_a_message(
        claims in prop::collection::vec(
            (0..9, prop::option::weighted(0.8, -1..9), 1..4, prop::sample::select(&["", "0", "-5", "0.01", "150", "150", "900", "7000", "9000000000"][..])),
            1..40,
        ),
        terms in prop::sample::select(&["", "time * severity", "factor(accident) + time", "fall + settled", "band(time, 0.2)"][..]),
        law_change in prop::option::of(Just("2015Q1")),
    ) {
        let quarter = |i: i32| format!("{}Q{}", 2014 + i.div_euclid(4), i.rem_euclid(4) + 1);
        let line = |&(accident, delay, severity, amount): &(i32, Option<i32>, i32, &str)| {
            format!("{},{},{severity},{amount}\n", quarter(accident), delay.map_or(String::new(), |delay| quarter(accident + delay)))
        };
        let text = format!("accident,settled,severity,amount\n{}", claims.iter().map(line).collect::<String>());
        let errors = every_step(&claims_study(&text, json!({"terms": terms, "law_change": law_change})));
        prop_assert!(errors.iter().all(|error| error.code != "internal" && !error.message.contains("NaN")));
    }
}
