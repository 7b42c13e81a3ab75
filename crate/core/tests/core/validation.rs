//! Held-out scores. The expected values are from R's `glm()`, with each Gini summed over pairs of cells, or by hand.

use crate::support::*;
use ratebook_core::notice::Outcome;
use ratebook_core::relativity::validation::{Validation, ValidationPlan};
use ratebook_core::report::Report;
use ratebook_core::stats::scoring::{Ranking, Totals};
use ratebook_core::study::{Session, Study};
use serde_json::{Value, json};

/// Nine cells of class and zone. The colour is no factor.
const BOOK: &str = "class,zone,colour,vehicles,claims\n1,a,red,400,9\n1,a,blue,600,11\n1,b,red,300,12\n\
    1,b,blue,500,13\n1,c,red,250,4\n2,a,red,100,7\n2,a,blue,150,5\n2,b,blue,120,9\n2,c,red,90,8\n2,c,blue,200,6\n\
    3,a,blue,40,6\n3,b,red,30,9\n3,b,blue,35,4\n3,c,blue,60,5\n";
const RAMP: &str = "class + period + is(class, 3):ramp(period, 1995/96, 2005/06)";

fn study(text: &str, model: Value) -> Study {
    from_json(json!({ "data": { "table": { "text": text } }, "model": model }))
}

fn by_zone(text: &str) -> Study {
    let choices = json!([{ "role": { "column": "zone", "role": "factor" } }]);
    from_json(json!({ "data": { "table": { "text": text, "choices": choices } } }))
}

fn scheme(model: Value) -> Study {
    study(&fixture("qld/experience.csv"), model)
}

fn validate(study: &Study, plan: Value) -> Outcome<Report<Validation>> {
    Outcome::of(|notices| Session::default().validate(study, &from_json(plan), &|_| {}, notices))
}

fn cells(study: &Study, plan: &Value) -> Vec<Record> {
    records(&Session::default().held_out_cells(study, &from_json(plan.clone())).unwrap().delimited(b',', false))
}

/// The three deviances, the Ginis, and the standard error and p-value of the difference.
fn headline(Validation { null_deviance, model, other, improvement, .. }: &Validation) -> [f64; 7] {
    let others = [model.gini, other.gini, improvement.standard_error, improvement.p_value].map(Option::unwrap);
    [*null_deviance, model.deviance, other.deviance, others[0], others[1], others[2], others[3]]
}

/// Each level's label, volume and actual total.
fn levels(outcome: &Outcome<Report<Validation>>) -> Vec<(&str, f64, f64)> {
    outcome.ok().figures.levels.iter().map(|own| (own.level.as_str(), own.volume, own.actual)).collect()
}

#[test]
fn later_periods_match_r() {
    let study = scheme(json!({ "frequency": { "terms": RAMP }, "size": { "terms": RAMP } }));
    let frequency = [5630.035659, 292.3919626, 283.7248052, 0.1439962442, 0.1439962442, 8.308259743, 0.3005513112];
    let size = [2717.887599, 1191.094758, 1197.605607, 0.0603520672, 0.0603520672, 4.238711275, 0.1296153891];
    for (measure, count, expected, taxis) in [
        ("frequency", 69, frequency, [0.8471860247, 0.6817871364, 1.041858111]),
        ("size", 63, size, [0.8845244216, 0.6856318696, 1.192603604]),
    ] {
        let outcome = validate(&study, json!({ "measure": measure, "hold_out": { "periods": 3 } }));
        let scores = &outcome.ok().figures;
        assert_eq!(scores.cells, count);
        assert_all_close(&headline(scores), &expected, measure);
        let own = scores.levels.iter().find(|own| own.level == "3").unwrap();
        assert_all_close(&[own.ratio, own.lower, own.upper], &taxis, measure);
        assert!(scores.verdict.ends_with("which could be chance."), "{}", scores.verdict);
        assert_mentions(outcome.notice("hindsight"), &["flatter", "this model"]);
    }
}

#[test]
fn later_periods_agree_with_the_backtest_and_keep_a_window() {
    let study = scheme(json!({ "frequency": { "window": 3, "fade": 0.8 } }));
    let backtest = Session::default().backtest(&study, 5, false, &mut Vec::new()).unwrap().figures;
    let outcome = validate(&study, json!({ "hold_out": { "periods": 5 } }));
    assert_close(outcome.ok().figures.model.deviance, backtest.deviance, "deviance");
}

/// With a fold for each cell, the seed cannot matter.
#[test]
fn folds_match_r_and_are_divided_by_an_unused_column() {
    let plan = json!({ "hold_out": { "folds": 9 }, "against": { "terms": "class" }, "by": "Colour" });
    let outcome = validate(&by_zone(BOOK), plan);
    let scores = &outcome.ok().figures;
    let expected = [66.91083266, 3.812295491, 18.37433278, 0.3406924316, 0.2482286634, 6.269794847, 0.04872356065];
    assert_all_close(&headline(scores), &expected, "scores");
    assert!(!scores.improvement.beyond_chance && outcome.says("few_held_out"), "nine cells are too few");
    assert_eq!(scores.columns, ["class", "zone", "colour", "vehicles"]);
    assert_eq!(levels(&outcome), [("blue", 1705.0, 59.0), ("red", 1170.0, 49.0)]);
    assert_all_close(&column(outcome.ok(), "held-out-by", "Expected"), &[71.14978157, 35.64000844], "expected");
}

#[test]
fn tied_predictions_are_one_rank_in_any_order() {
    let rows = [(2.0, 30.0, 0.0), (1.0, 50.0, 2.0), (2.0 + 1e-10, 10.0, 4.0), (3.0, 10.0, 4.0)];
    let rows = rows.map(|(rank, volume, actual)| (rank, Totals { volume, actual, ..Totals::default() }));
    for ranking in [Ranking::new(rows), Ranking::new(rows.into_iter().rev())] {
        // The area is 0.5 × 0.1 + 0.4 × 0.4 + 0.1 × 0.8.
        assert_close(ranking.gini(), 1.0 - 2.0 * 0.29, "Gini");
        assert_close(ranking.lorenz(0.7), 0.4, "halfway across the tie");
        let bands = |most| ranking.bands(most).iter().map(|band| (band.volume, band.actual)).collect::<Vec<_>>();
        assert_eq!(bands(10), [(50.0, 2.0), (40.0, 4.0), (10.0, 4.0)]);
        assert_eq!(bands(2), [(50.0, 2.0), (50.0, 8.0)]);
    }
}

#[test]
fn lift_and_double_lift_by_hand() {
    let text = "class,year,vehicles,claims\n1,2020,800,8\n3,2020,200,8\n1,2021,800,10\n3,2021,200,22\n";
    let outcome =
        validate(&study(text, json!({})), json!({ "hold_out": { "periods": 1 }, "against": { "terms": "period" } }));
    let report = outcome.ok();
    // Eight claims each are doubled to the year's 32. With no classes, they fall as 25.6 and 6.4.
    assert_close(report.figures.model.actual_over_expected, 2.0, "before scaling");
    assert_all_close(&column(report, "lift", "Predicted"), &[0.02, 0.08], "predicted");
    assert_all_close(&column(report, "lift", "Actual"), &[0.0125, 0.11], "actual");
    assert_all_close(&column(report, "other-lift", "Actual"), &[0.032], "all tied");
    assert_all_close(&column(report, "double-lift", "This ÷ other"), &[16.0 / 25.6, 2.5], "this model");
    assert_all_close(&column(report, "double-lift", "Actual ÷ other"), &[10.0 / 25.6, 22.0 / 6.4], "actual");
    assert_within(report.figures.other.gini, 0.0, 1e-12, "Gini");
}

#[test]
fn no_fit_penalty_or_suggestion_sees_a_held_out_claim() {
    let recent =
        |line: &&str| ["class,", "1,20", "3,20", "4,20", "6,20", "13,20"].iter().any(|own| line.starts_with(own));
    let text = fixture("qld/experience.csv").lines().filter(recent).collect::<Vec<_>>().join("\n");
    for (terms, suggest) in [("class + log(scheme)", false), ("shrink(class) + smooth(period)", false), ("", true)] {
        let (model, plan) = (json!({ "frequency": { "terms": terms } }), json!({ "suggest": suggest }));
        let before = cells(&study(&text, model.clone()), &plan);
        let mut changed = text.clone();
        for cell in &before {
            let row = format!("\n{},{},{},", cell["class"], cell["period"], cell["exposure"]);
            changed = changed.replace(&row, &format!("{row}1"));
        }
        let after = cells(&study(&changed, model), &plan);
        assert_eq!((before.len(), after.len()), (15, 15));
        for (before, after) in before.iter().zip(&after) {
            assert_ne!(before["claims"], after["claims"]);
            for heading in ["expected", "expected_other", "expected_no_factors"] {
                assert_close(number(after, heading), number(before, heading), heading);
            }
        }
    }
}

#[test]
fn holding_out_a_large_class_does_not_move_the_schemes_frequency() {
    let year = |year| format!("1,{year},9000,90\n3,{year},100,20\n6,{year},900,18\n");
    let text = format!("class,year,vehicles,claims\n{}", (2020..2024).map(year).collect::<String>());
    let model = json!({ "frequency": { "terms": "class + offset(log(scheme))" } });
    let outcome = validate(&study(&text, model), json!({ "hold_out": { "folds": 12 } }));
    // Every year is the same, so every prediction is exact.
    assert_within(outcome.ok().figures.model.deviance, 0.0, 1e-9, "deviance");
}

#[test]
fn a_seed_draws_the_same_cells_and_folds_hold_each_once() {
    let study = scheme(json!({}));
    let drawn = |plan: Value| {
        let mut all: Vec<_> =
            cells(&study, &plan).iter().map(|own| (own["class"].clone(), own["period"].clone())).collect();
        all.sort();
        all
    };
    assert_eq!(drawn(json!({ "seed": 7 })), drawn(json!({ "seed": 7 })));
    assert_ne!(drawn(json!({ "seed": 7 })), drawn(json!({ "seed": 8 })));
    let mut all = drawn(json!({ "hold_out": { "folds": 3 } }));
    let exposed = queensland().cells.iter().filter(|cell| cell.exposure > 0.0).count();
    assert_eq!(all.len(), exposed);
    all.dedup();
    assert_eq!(all.len(), exposed);
}

#[test]
fn only_observed_cells_in_the_window_are_held_out() {
    let model = json!({
        "frequency": { "window": 3, "skip_latest": 1, "weights": [{ "period": "2012/13", "weight": 0 }] },
        "imputed": [{ "class": "3", "from": null, "to": null, "weight": 1 }],
    });
    for hold_out in [json!({ "folds": 4 }), json!({ "periods": 2 })] {
        let held = cells(&scheme(model.clone()), &json!({ "hold_out": hold_out }));
        let periods: std::collections::BTreeSet<&str> = held.iter().map(|own| own["period"].as_str()).collect();
        assert_eq!(Vec::from_iter(periods), ["2011/12", "2013/14"]);
        assert!(held.iter().all(|own| own["class"] != "3"));
    }
}

#[test]
fn ties_and_size_adjustments_are_part_of_the_model() {
    let text = "class,year,vehicles,claims,total cost\n1,2020,800,8,8000\n3,2020,200,8,16000\n\
                1,2021,800,10,9000\n3,2021,200,10,41000\n";
    let model = json!({
        "ties": [{ "class": "3", "measure": "frequency", "to": null, "ratio": 6 }],
        "size_adjustments": [{ "class": "3", "factor": 2 }],
    });
    for (measure, expected) in [("frequency", [8.0, 12.0]), ("size", [10_000.0, 40_000.0])] {
        let outcome =
            validate(&study(text, model.clone()), json!({ "measure": measure, "hold_out": { "periods": 1 } }));
        assert_all_close(&column(outcome.ok(), "held-out-by", "Expected"), &expected, measure);
        assert!(outcome.says("hindsight"));
    }
}

#[test]
fn a_cell_that_one_model_cannot_predict_leaves_both_scores_and_is_named() {
    let plan = json!({ "hold_out": { "folds": 10 }, "against": { "terms": "class" } });
    let outcome = validate(&by_zone(&format!("{BOOK}2,d,red,70,3\n")), plan);
    let Validation { cells, unscored, model, other, actual, .. } = &outcome.ok().figures;
    assert_eq!((*cells, *actual, model.unpredicted, other.unpredicted), (9, 108.0, 1, 0));
    assert_eq!((unscored.cells, unscored.volume, unscored.actual), (1, 70.0, 3.0));
    assert_mentions(outcome.notice("unscored"), &["1 of 10", "3 claims", "zone d"]);

    let one_row_each = study("class,vehicles,claims\n1,1000,10\n3,100,20", json!({}));
    assert_mentions(validate(&one_row_each, json!({ "hold_out": { "folds": 2 } })).error("unscored"), &["class 1"]);
}

#[test]
fn a_shrunken_factor_predicts_a_level_that_it_never_saw() {
    let mut study = by_zone(&format!("{BOOK}2,d,red,70,3\n4,a,red,10,0\n"));
    study.model.frequency.terms = "shrink(class) + shrink(zone)".to_owned();
    let outcome = validate(&study, json!({ "hold_out": { "folds": 11 } }));
    let Validation { model, other, .. } = &outcome.ok().figures;
    assert_eq!((model.unpredicted, other.unpredicted), (0, 2));
}

#[test]
fn each_model_shrinks_towards_its_own_studys_adopted_relativities() {
    let text = "class,year,vehicles,claims\n1,2020,800,8\n3,2020,200,8\n1,2021,800,10\n3,2021,200,20\n";
    let model = json!({ "frequency": { "terms": "shrink(class, adopted, 1000000000)" } });
    let against = json!({ "study": { "model": model, "adopted": { "3": "2" } } });
    let (session, mut study) = (Session::default(), study(text, model));
    let plan = from_json(json!({ "hold_out": { "periods": 1 }, "against": against }));
    // So heavy a penalty leaves Class 3 at what is adopted, with 200 of the 1,000 vehicles and 30 claims to share.
    for (adopted, claims) in [("4", 15.0), ("6", 18.0)] {
        study.adopted.insert("3".to_owned(), exact(adopted));
        let taxis = &session.validate(&study, &plan, &|_| {}, &mut Vec::new()).unwrap().figures.levels[1];
        assert_all_close(&[taxis.expected, taxis.other_expected], &[claims, 10.0], adopted);
    }
}

#[test]
fn a_number_with_many_values_is_banded_and_a_nil_claim_keeps_its_place() {
    let row = |i: u32| {
        let mass = if i == 100 { String::new() } else { (1000 + i).to_string() };
        format!("{},{},{mass},1,1,{}\n", 1 + i % 2, ["a", "b", "c"][i as usize % 3], if i == 100 { 0 } else { 500 })
    };
    let study =
        by_zone(&format!("class,zone,mass,exposure,claims,total cost\n{}", (0..=100).map(row).collect::<String>()));
    let outcome = validate(&study, json!({ "measure": "size", "hold_out": { "folds": 6 }, "by": "mass" }));
    let levels = levels(&outcome);
    assert_eq!((levels[0], levels[9]), (("1000 to 1009", 10.0, 5000.0), ("1090 to 1099", 10.0, 5000.0)));
    assert_eq!(levels[10..], [("Unknown", 1.0, 0.0)]);
}

#[test]
fn a_column_that_would_change_the_totals_divides_nothing() {
    let text = "class,year,valuation date,vehicles,claims\n1,2020,2021-06-30,900,5\n1,2020,2022-06-30,900,9\n\
                3,2020,2021-06-30,100,6\n3,2020,2022-06-30,100,9\n1,2021,2022-06-30,950,8\n1,2021,2023-06-30,950,11\n\
                3,2021,2022-06-30,110,7\n3,2021,2023-06-30,110,8\n";
    let outcome = validate(&study(text, json!({})), json!({ "hold_out": { "periods": 1 }, "by": "valuation date" }));
    assert_eq!(levels(&outcome), [("Not divided", 1060.0, 19.0)]);
    assert_mentions(outcome.notice("total_mismatch"), &["valuation date"]);
}

#[test]
fn listings_are_divided_by_a_column_of_the_policies_or_of_the_claims() {
    let policies = "Policy,Class,Broker,Start,End\nA,1,Ames,2021-01-01,2022-12-31\nB,1,Bell,2021-01-01,2022-12-31\n\
                    C,3,Bell,2021-01-01,2022-12-31\n";
    let claims = "Claim no,Policy,Accident date,Lawyer,Cost\n1,A,2021-03-01,No,100\n2,C,2021-04-01,Yes,300\n\
                  3,A,2022-03-01,Yes,500\n4,B,2022-05-01,No,70\n5,C,2022-12-31,No,200\n";
    let exposure = json!({ "text": policies, "choices": [{ "periods": "years" }] });
    let study =
        from_json(json!({ "data": { "layout": "three_tables", "exposure": exposure, "claims": { "text": claims } } }));
    let by = |measure, by| validate(&study, json!({ "measure": measure, "hold_out": { "periods": 1 }, "by": by }));

    let year = 365.0 / 365.25;
    assert_all_close(&column(by("frequency", "Broker").ok(), "held-out-by", "Exposure"), &[year, 2.0 * year], "years");
    assert_eq!(levels(&by("size", "Broker")), [("Ames", 1.0, 500.0), ("Bell", 2.0, 270.0)]);
    assert_eq!(levels(&by("size", "Lawyer")), [("No", 2.0, 270.0), ("Yes", 1.0, 500.0)]);
    // A claim's own column has no exposure.
    assert_mentions(by("frequency", "Lawyer").error("missing_column"), &["Broker"]);
}

#[test]
fn a_session_follows_each_change_of_plan() {
    let (session, study) = (Session::default(), by_zone(BOOK));
    let mut plan = json!({ "hold_out": { "folds": 3 }, "against": { "terms": "class" } });
    for (field, value) in [
        ("seed", json!(3)),
        ("by", json!("colour")),
        ("against", json!({ "terms": "zone" })),
        ("hold_out", json!({ "folds": 4 })),
    ] {
        session.validate(&study, &from_json::<ValidationPlan>(plan.clone()), &|_| {}, &mut Vec::new()).unwrap();
        plan[field] = value;
        let remembered = session.validate(&study, &from_json(plan.clone()), &|_| {}, &mut Vec::new()).unwrap();
        assert_eq!(&remembered, validate(&study, plan.clone()).ok(), "{field}");
    }
}

#[test]
fn bad_plans_name_their_field() {
    for (plan, place, says) in [
        (json!({ "hold_out": { "sample": 0.9 } }), "validation.hold_out", "1% to 50%"),
        (json!({ "hold_out": { "sample": 0.01 } }), "validation.hold_out", "holds out none"),
        (json!({ "hold_out": { "folds": 1 } }), "validation.hold_out", "2 to 20"),
        (json!({ "hold_out": { "folds": 10 } }), "validation.hold_out", "there are 9"),
        (json!({ "hold_out": { "periods": 1 } }), "validation.hold_out", "two periods"),
        (json!({ "against": { "terms": "class + age" } }), "validation.against", "no column “age”"),
        (json!({ "by": "claims" }), "validation.by", "“colour”"),
        (json!({ "measure": "size" }), "", "no costs"),
    ] {
        let outcome = validate(&by_zone(BOOK), plan);
        let error = outcome.notices.last().unwrap();
        assert_eq!((outcome.result.is_none(), field(error)), (true, place), "{error}");
        assert_mentions(error, &[says]);
    }
}
