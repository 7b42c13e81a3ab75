//! Studies and schedules as files.

use crate::support::*;
use proptest::prelude::*;
use ratebook_core::document::Document;
use ratebook_core::examples::{NAMES, example};
use ratebook_core::money::Exact;
use ratebook_core::schedule::Schedule;
use ratebook_core::study::{Session, Study};
use ratebook_core::table::Choice;

#[test]
fn a_study_of_version_1_gives_its_numbers() {
    let (study, session) = (Study::from_json(&fixture("formats/study-1.json")).unwrap(), Session::default());
    let classes = session.relativities(&study, &mut Vec::new()).unwrap().figures.classes;
    for (row, expected) in classes[1..].iter().zip([[3.0, 2.0, 6.0], [0.5, 0.6, 0.3]]) {
        (0..3).for_each(|i| assert_close(figures(&row.estimate)[i], expected[i], FIGURES[i]));
    }
    let schedule = session.publish(&study, None, &mut Vec::new()).unwrap();
    let limits = schedule.limits(&schedule.periods[0], schedule.class("3").unwrap());
    assert_eq!(limits, Ok((exact("0.35"), exact("70.04"), exact("77"))));
    assert!(!schedule.to_json().contains("2014/15"), "a schedule holds no claims data");
    let rates = session.rates(&study, &mut Vec::new()).unwrap();
    assert_eq!(rates.consult(&study.scenarios[0], "").unwrap().classes[1].path, [exact("5.5"), exact("6")]);
}

#[test]
fn a_study_of_version_1_gives_its_review() {
    let (study, session) = (Study::from_json(&fixture("formats/study-1.json")).unwrap(), Session::default());
    // 8 × 1.2 and 5 × 2.5 × 1.2 claims, on 5,500 and 6,800 vehicle-years.
    let developed = session.develop(&study.development, &mut Vec::new()).unwrap().figures;
    assert_all_close(&[developed.ultimate, developed.two_year_frequency.unwrap()], &[24.6, 0.002], "development");
    // Sizes are $60,000 and $200,000, so the premium is 0.002 × 95,000 + 10. The scenario adds $50.
    let report = session.review(&study, &mut Vec::new()).unwrap();
    let own = &report.figures;
    assert_all_close(&[own.risk_premium, own.floor, own.ceiling], &[200.0, 200.0, 310.5], "review");
    assert_close(own.responsive_risk_premium, 15.0 / 6800.0 * 100_000.0 + 10.0, "responsive");
    assert_all_close(&column(&report, "reconciliation", "Change"), &[16.0, 0.0, 0.0, 14.0, 4.0, 6.0], "steps");
}

#[test]
fn every_version_has_its_step_and_only_a_study_moves_on() {
    assert_eq!(
        [Study::UPGRADES.len(), Schedule::UPGRADES.len()],
        [Study::VERSION, Schedule::VERSION].map(|version| version as usize - 1)
    );
    let study = Study::from_json(&fixture("formats/study-1.json")).unwrap();
    assert_eq!(study.version, 2);
    assert_eq!(Session::default().publish(&study, None, &mut Vec::new()).unwrap().version, 1);
    assert_eq!(Study::from_value(serde_json::json!({"version": 3})).unwrap_err().code, "newer_version");
}

#[test]
fn what_a_study_of_version_1_leaves_out_keeps_that_versions_default() {
    let bare = Study::from_json(r#"{"format": "ratebook-study", "version": 1}"#).unwrap();
    assert_eq!(bare, Study::from_json(&fixture("formats/study-1-defaults.json")).unwrap());
}

#[test]
fn a_study_of_version_2_keeps_its_choices() {
    let study = Study::from_json(&fixture("formats/study-2.json")).unwrap();
    let (claims, session) = (&study.claims, Session::default());
    assert_eq!((claims.emerging_year.as_deref(), claims.outlook.settlement_years), (Some("2014"), Some(3)));
    assert!(claims.segments.without_nil);
    // The movement of 2015 alone has a factor of 1.5, and the taxis' mean cost is twice the cars'.
    assert_close(session.develop(&study.development, &mut Vec::new()).unwrap().figures.to_come, 50.0, "to come");
    assert_close(session.relativities(&study, &mut Vec::new()).unwrap().figures.classes[1].estimate.size, 2.0, "size");
}

#[test]
fn a_file_that_cannot_be_trusted_gets_a_message() {
    let study = fixture("formats/study-1.json");
    for (text, code, says) in [
        (study.replace("\"window\": 2", "\"windw\": 2"), "bad_field", "model.frequency.windw"),
        (study.replace("\"200.10\"", "\"lots\""), "bad_field", "pricing.floor"),
        (study.replace("\"version\": 1", "\"version\": 99, \"novelty\": 1"), "newer_version", "99"),
        (study.replace("\"version\": 1,", ""), "wrong_format", "version"),
        (study[..500].to_owned(), "damaged_file", "damaged"),
        (String::new(), "damaged_file", "damaged"),
        (fixture("formats/schedule-1.json"), "wrong_format", "ratebook-schedule"),
    ] {
        let error = Study::from_json(&text).unwrap_err();
        assert_eq!(error.code, code);
        assert_mentions(&error, &[says]);
    }
    let schedule = fixture("formats/schedule-1.json");
    for (old, new, code) in [
        ("bears_gst", "bear_gst", "bad_field"),
        ("\"version\": 1", "\"version\": 99", "newer_version"),
        ("\"250.00\"", "\"290.00\"", "bad_value"),
    ] {
        assert_eq!(Schedule::from_json(&schedule.replace(old, new)).unwrap_err().code, code);
    }
    assert_eq!(Study::from_json(&format!("\u{feff}{study}")), Ok(Study::from_json(&study).unwrap()));
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn any_study_survives_saving(
        name in prop::sample::select(&NAMES[..]),
        texts in any::<[Vec<char>; 3]>(),
        reals in prop::array::uniform3(prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL | prop::num::f64::ZERO),
        (digits, decimals, row) in (0u32..1_000_000_000, 0u32..20, any::<u32>()),
    ) {
        let (mut study, [a, b, c]) = (example(name).unwrap(), texts.map(String::from_iter));
        study.adopted.insert(a.clone(), Exact::new(digits, decimals));
        study.reasons.insert(b.clone(), c.clone());
        study.data.table.choices = vec![
            Choice::Cell { row, column: 1, text: a.clone() },
            Choice::Unit { column: Some(b.clone()), scale: reals[0] },
            Choice::SumRepeats,
        ];
        (study.name, study.data.table.text, study.model.size.terms) = (a, b, c);
        (study.model.frequency.fade, study.model.level, study.model.size.window) = (reals[1], reals[2], Some(row));
        let opened = Study::from_json(&study.to_json()).unwrap();
        prop_assert_eq!(opened.to_json(), study.to_json());
        prop_assert_eq!(opened, study);
    }
}
