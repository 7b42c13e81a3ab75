//! What is built on a triangle: severities, the notification model, frequencies and cross-checks.

use crate::support::*;
use ratebook_core::development::Dimension::{Accident, Development, Severity};
use ratebook_core::notice::Outcome;
use ratebook_core::study::{Session, Study};
use serde_json::json;

/// They sum to the total, whose factor is 1.8. Their own factors are 1.5, 3 and 2.
const SEVERITIES: &str =
    "severity,origin,1,2\n1,2014,60,90\n1,2015,40,\n2,2014,10,30\n2,2015,20,\n3,2014,30,60\n3,2015,40,\n";

#[test]
fn severities_pool_borrow_and_sum_to_the_total() {
    for (settings, unscaled) in [
        (json!({}), [60.0, 60.0, 80.0]),
        (json!({"pools": [["2", "3"]]}), [60.0, 45.0, 90.0]),
        (json!({"borrowing": ["2"]}), [60.0, 36.0, 80.0]),
    ] {
        let (outcome, sum) = (develop(SEVERITIES, settings), unscaled.iter().sum::<f64>());
        let scaled = unscaled.map(|own| own * 180.0 / sum);
        assert_all_close(&row(outcome.ok(), "severity-ultimates", "2015"), &scaled, "ultimates");
        assert_close(column(outcome.ok(), "shares", "Share")[0], (90.0 + scaled[0]) / 360.0, "share");
    }
    assert_eq!(field(develop(SEVERITIES, json!({"pools": [["2", "7"]]})).error("bad_value")), "development.pools");
    let empty = json!({"by_severity": {"text": "severity,origin,1,2\n1,2014,60,90\n1,2015,0,\n"}});
    assert_mentions(develop("origin,1,2\n2014,60,90\n2015,5,\n", empty).notice("not_shared"), &["2015"]);
}

#[test]
fn a_free_accident_factor_equals_the_chain_ladder() {
    let published = ["flat", "raa", "taylor-ashe"].map(|name| public(&format!("triangle-{name}.csv")));
    for text in [BY_HAND.to_owned(), BY_HAND.replace("322", "270")].into_iter().chain(published.into_iter().flatten()) {
        let settings = from_json(json!({"triangle": {"text": text}, "method": "notification_model"}));
        let report = Session::default().notification_report(&settings, &mut Vec::new()).unwrap();
        let [ladder, model] = ["Chain ladder", "Notification model"].map(|name| column(&report, "notifications", name));
        assert_all_close(&model, &ladder, &text);
    }
}

#[test]
fn seasons_and_steps_match_r() {
    let (mut triangle, mut vehicles) = ("origin,1,2,3,4\n".to_owned(), "quarter,vehicles\n".to_owned());
    for i in 0..12 {
        let quarter = format!("{}Q{}", 2013 + i / 4, i % 4 + 1);
        let count = |j: usize| [60, 30, 10, 4][j] + (i * 7 + j * 5 + 5) % 11 - [15, 8, 3, 1][j] * (i / 6);
        triangle += &format!("{quarter}{}\n", (0..4.min(12 - i)).map(|j| format!(",{}", count(j))).collect::<String>());
        vehicles += &format!("{quarter},{}\n", 1000 + 50 * i);
    }
    let mut settings = json!({
        "accumulation": "incremental", "method": "notification_model", "exposure": {"text": vehicles},
        "terms": "factor(development) + season(accident) + step(accident, 2014Q3) + step(notified, 2015Q2)",
    });
    let outcome = develop(&triangle, settings.clone());
    let expected = [123.0, 118.0, 97.0, 103.0, 98.0, 91.0900522159, 99.3839922910, 101.1208982699];
    assert_all_close(&column(outcome.ok(), "frequency", "Ultimate claims")[4..], &expected, "ultimates");
    let figures = &outcome.ok().figures;
    assert_close(figures.one_year_frequency, expected[4..].iter().sum::<f64>() / 1475.0, "one year");
    assert_close(figures.two_year_frequency, expected.iter().sum::<f64>() / 2750.0, "two years");
    settings["terms"] = "factor(development) + factor(notified)".into();
    assert_eq!(field(develop(&triangle, settings).error("not_projected")), "development.terms");
}

#[test]
fn frequency_is_over_the_exposure_earned() {
    let exposure = json!({"text": "year,vehicles\n2012,1000\n2013,2000\n2014,4000\n2015,5000\n"});
    for (kind, years) in [("vehicles", &[1000.0, 2000.0, 4000.0, 5000.0][..]), ("written", &[1500.0, 3000.0, 4500.0])] {
        let outcome = develop(BY_HAND, json!({"exposure": exposure, "exposure_kind": kind}));
        assert_all_close(&column(outcome.ok(), "frequency", "Vehicle-years"), years, kind);
        let (figures, last) = (&outcome.ok().figures, years.len() - 1);
        assert_close(figures.one_year_frequency, ULTIMATES[3] / years[last], kind);
        assert_close(figures.two_year_frequency, (ULTIMATES[2] + ULTIMATES[3]) / (years[last - 1] + years[last]), kind);
        assert_eq!(outcome.says("no_exposure"), kind == "written");
    }
    let skipped = develop(&BY_HAND.replace("2014,100,170,,\n", ""), json!({"exposure": exposure}));
    assert_eq!(skipped.ok().figures.two_year_frequency, None);
    assert_all_close(&column(skipped.ok(), "frequency", "Two-year average"), &[527.1 / 3000.0], "no 2014");
    develop(BY_HAND, json!({"exposure": {"text": "year,vehicles\n2013/14,5\n2014/15,6\n"}})).error("periods_differ");
}

#[test]
fn actual_against_expected_by_hand() {
    let compare = |text: &str, down, across| {
        let settings = from_json(
            json!({"triangle": {"text": text}, "borrowing": if text == BY_HAND { vec![] } else { vec!["2"] }}),
        );
        Session::default().actual_against_expected(&settings, down, across).unwrap()
    };
    let report = compare(BY_HAND, Accident, Development);
    assert_all_close(&column(&report, "actual-expected", "2"), &[1.0, 0.8, 1.4], "ratios");
    assert_all_close(&column(&report, "actual-less-expected", "2"), &[0.0, -20.0, 20.0], "differences");
    assert_all_close(
        &column(&compare(SEVERITIES, Severity, Accident), "actual-expected", "2014"),
        &[1.0, 2.5, 1.0],
        "severities",
    );
}

#[test]
fn case_estimates_by_hand() {
    // Over both years, 300 of estimates became 170 and 160 paid. Then 50 became 10 and 45 paid.
    for (window, first, last) in [(None, 1.1, 30.0 + 160.0 + 170.0 * 1.1), (Some(1), 1.05, 30.0 + 135.0 + 180.0 * 1.1)]
    {
        let settings = from_json(json!({
            "case_estimates": {"text": "origin,1,2,3\n2013,100,50,10\n2014,200,120,\n2015,300,,\n"},
            "payments": {"text": "origin,1,2,3\n2013,10,80,125\n2014,20,110,\n2015,30,,\n"},
            "estimates_window": window,
        }));
        let report = Session::default().case_estimate_report(&settings, &mut Vec::new()).unwrap();
        assert_all_close(&column(&report, "case-development", "Development"), &[first, 1.1], "development");
        assert_all_close(&column(&report, "case-estimates", "Ultimate")[..3], &[135.0, 242.0, last], "ultimates");
    }
}

#[test]
fn each_payment_is_indexed_from_its_own_period() {
    let (text, index) = ("origin,1,2\n2014,100,155\n2015,220,\n", "year,index\n2014,100\n2015,110\n2016,121\n");
    for (valuation, expected) in [(Some("2015"), [165.0, 330.0]), (None, [181.5, 363.0])] {
        let outcome = develop(text, json!({"amounts": true, "index": {"text": index}, "valuation": valuation}));
        assert_all_close(&ultimates(&outcome), &expected, "indexed");
    }
    let short = develop(text, json!({"amounts": true, "index": {"text": index.replace("2014,100\n", "")}}));
    assert_mentions(short.error("no_index"), &["2014"]);
}

#[test]
fn developed_counts_feed_the_relativities() {
    let mut study = Study::default();
    study.data.developed = true;
    study.data.table.text =
        "class,year,vehicles,claims,cost\n1,2014,1000,20,200\n1,2015,1000,10,100\n2,2014,100,12,240\n2,2015,100,3,60\n"
            .into();
    let by_class = "class,origin,1,2\n1,2014,10,20\n1,2015,10,\n2,2014,3,12\n2,2015,3,\n";
    study.development.triangle.text = by_class.into();
    let estimate = &Session::default().relativities(&study, &mut Vec::new()).unwrap().figures.classes[1].estimate;
    assert_close(estimate.frequency, 6.0, "frequency");
    assert_close(estimate.size, 2.0, "size");

    // The movements of 2015 are grossed up to 15 and 15, so the factor is 2.5.
    study.development =
        from_json(json!({"triangle": {"text": "origin,1,2\n2014,10,20\n2015,10,\n"}, "ladder": {"gross_up": 1.5}}));
    let experience = Session::default().experience(&study, &mut Vec::new()).unwrap();
    assert_close(experience.cells.iter().map(|cell| cell.claims).sum::<f64>(), 32.0 * 1.25 + 13.0 * 3.75, "claims");
    study.development.amounts = true;
    assert_eq!(
        field(Outcome::of(|notices| Session::default().experience(&study, notices)).error("bad_value")),
        "data.developed"
    );
}
