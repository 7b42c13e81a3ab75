//! The choices that regulators make about a model.

use crate::support::*;
use ratebook_core::examples::example;
use ratebook_core::relativity::trends::{Shape, Trend, with_trends};
use ratebook_core::relativity::{Fitted, Interval, Measure, Model, interval, missed_trends};
use serde_json::json;
use std::rc::Rc;

/// The second district halves frequency, but quarters it for taxis. No van is kept there.
const DISTRICTS: &str = "class,district,exposure,claims,cost
Car,1,10000,200,2000
Car,2,4000,40,400
Ute,1,1000,40,400
Ute,2,1000,20,200
Taxi,1,100,40,800
Taxi,2,100,10,200
Van,1,1000,60,1800
";

#[test]
fn windows_and_weights_match_r() {
    let weights = json!([{"period": "2013/14", "weight": 0}, {"period": "1995-96", "weight": 0.25}]);
    let imputed = json!([{"class": "4", "from": null, "to": "1999/00", "weight": 0.5}]);
    // Class 4's frequency and the standard error of its log, from `glm()` with the same weights.
    for (model, frequency, error) in [
        (json!({"frequency": {"window": 10}}), 1.616021428449, 0.04624459281981f64),
        (json!({"frequency": {"window": 10, "skip_latest": 2}}), 1.653068965506, 0.04649144567209),
        (json!({"frequency": {"fade": 0.7}}), 1.604886537433, 0.0298476003603),
        (json!({"frequency": {"weights": weights}}), 1.788142060125, 0.03824272627057),
        (json!({"imputed": imputed}), 1.756256545989, 0.04061026141508),
    ] {
        let estimates = estimate(&queensland(), &from_json(model.clone()));
        let hire = class(estimates.ok(), "4");
        assert_close(hire.frequency, frequency, &model.to_string());
        assert_close(hire.frequency_cov, error / (1.0 + error * error / 2.0), &model.to_string());
        assert_eq!(hire.remarks == ["Includes imputed experience"], model["imputed"].is_array());
    }
}

#[test]
fn a_size_window_is_the_same_as_cutting_the_data() {
    let text = fixture("qld/experience.csv");
    let in_window =
        |line: &&str| line.starts_with("class") || ("2001".."2013").contains(&line.split(',').nth(1).unwrap());
    let cut = fit(&text.lines().filter(in_window).collect::<Vec<_>>().join("\n"), json!({}));
    let windowed = fit(&text, json!({"size": {"window": 12, "skip_latest": 2}}));
    for label in ["2", "3", "10B"] {
        let (ours, theirs) = (class(windowed.ok(), label), class(cut.ok(), label));
        assert_close(ours.size, theirs.size.unwrap(), label);
        assert_close(ours.size_cov, theirs.size_cov.unwrap(), label);
    }
}

#[test]
fn a_trend_is_read_in_the_last_period_fitted() {
    let text =
        "class,year,exposure,claims\n1,2013,10,9\n1,2014,10,9\n1,2016,10,9\n2,2013,10,9\n2,2014,10,18\n2,2016,10,72\n";
    let terms = "class + is(class, 2):ramp(period, 2013, 2030)";
    for (skip_latest, frequency) in [(0, 8.0), (1, 2.0)] {
        let fit = fit(text, json!({"frequency": {"terms": terms, "skip_latest": skip_latest}}));
        assert_close(fit.ok()[1].frequency, frequency, "frequency");
    }
}

#[test]
fn districts_share_an_effect_unless_exempt() {
    let exempt = fit(DISTRICTS, json!({"district_exempt": ["Taxi"]}));
    for (label, frequency) in [
        ("Car/1", 1.0),
        ("Car/2", 0.5),
        ("Ute/2", 1.0),
        ("Taxi/1", 20.0),
        ("Taxi/2", 5.0),
        ("Van/1", 3.0),
        ("Van/2", 3.0),
    ] {
        assert_close(class(exempt.ok(), label).frequency, frequency, label);
    }
    let shared = fit(DISTRICTS, json!({"codes": [{"vehicle": "Taxi", "district": "2", "code": "55"}]}));
    let of = |label| class(shared.ok(), label).frequency.unwrap();
    assert_close(of("55") / of("Taxi/1"), of("Car/2"), "the district's effect");
}

#[test]
fn a_tie_is_an_offset_so_the_other_class_adjusts() {
    let text = "class,exposure,claims,cost\n1,1000,10,100\n5,100,12,240\n55,100,3,90\n48,500,10,300\n";
    let ties = json!([
        {"class": "55", "measure": "frequency", "to": "5", "ratio": 0.18},
        {"class": "48", "measure": "size", "to": null, "ratio": 1},
    ]);
    let fit = fit(text, json!({"ties": ties}));
    let metro = 15.0 / 118.0 / 0.01;
    assert_close(class(fit.ok(), "5").frequency, metro, "metro");
    assert_close(class(fit.ok(), "55").frequency, 0.18 * metro, "country");
    assert_eq!((class(fit.ok(), "48").size, class(fit.ok(), "48").size_cov), (Some(1.0), Some(0.0)));
    // Class 1's size is now that of its own claims and class 48's together: 400 ÷ 20.
    assert_close(class(fit.ok(), "55").size, 1.5, "size");
}

#[test]
fn a_tie_may_pass_through_districts_without_exposure() {
    let ties = json!([{"class": "Bus/1", "measure": "frequency", "to": "Van/2", "ratio": 2}]);
    let fit = fit(&format!("{DISTRICTS}Bus,1,100,12,120\n"), json!({"ties": ties, "district_exempt": ["Taxi"]}));
    assert_close(class(fit.ok(), "Bus/2").frequency, 6.0, "frequency");
}

#[test]
fn a_size_adjustment_scales_the_estimate_and_its_interval() {
    let model = from_json(json!({"size_adjustments": [{"class": "12", "factor": 0.69}]}));
    let mut expected = estimate(&queensland(), &Model::default()).ok().clone();
    let row = expected.iter_mut().find(|row| row.class == "12").unwrap();
    for figure in [&mut row.size, &mut row.premium, &mut row.lower, &mut row.upper] {
        *figure = figure.map(|value| value * 0.69);
    }
    assert_same(estimate(&queensland(), &model).ok(), &expected);
}

#[test]
fn intervals_by_hand() {
    // A variance of 6 − 4√2 in logs is a CoV of 1/2, and so a gamma of shape 4.
    let (z95, z975, quarter_cov) = (1.644853627f64, 1.959963985f64, 6.0 - 4.0 * 2f64.sqrt());
    for (kind, variance, level, lower, upper) in [
        (Interval::Log, 0.04, 0.9, (-0.2 * z95).exp(), (0.2 * z95).exp()),
        (Interval::Log, 0.04, 0.95, (-0.2 * z975).exp(), (0.2 * z975).exp()),
        (Interval::Gamma, quarter_cov, 0.9, 1.366318397 / 4.0, 7.753656528 / 4.0),
        (Interval::InverseGamma, 0.25, 0.9, 4.0 / 7.753656528, 4.0 / 1.366318397),
        (Interval::Gamma, 0.0, 0.9, 1.0, 1.0),
    ] {
        let limits = interval(3.0, variance, kind, level);
        assert_close(limits.0, 3.0 * lower, "lower");
        assert_close(limits.1, 3.0 * upper, "upper");
    }
}

#[test]
fn thin_classes_are_pointed_to_the_inverse_gamma() {
    let text = "class,exposure,claims,cost\n1,9000,9000,9000\n2,200,200,200\n3,40,40,40\n4,5,5,5\n";
    let with = |interval| fit(text, json!({"interval": interval}));
    assert_mentions(with("gamma").notice("thin_class"), &["inverse gamma interval: Class 3 and Class 4."]);
    assert_mentions(with("log").notice("thin_class"), &["inverse gamma interval: Class 4."]);
    assert!(!with("inverse_gamma").says("thin_class"));
}

#[test]
fn a_bad_choice_names_its_field() {
    let tie = |class, to| json!({"class": class, "measure": "size", "to": to, "ratio": 2});
    for (model, field) in [
        (json!({"base": "99"}), "model.base"),
        (json!({"level": 90}), "model.level"),
        (json!({"size_power": 4}), "model.size_power"),
        (json!({"size": {"window": 0}}), "model.size.window"),
        (json!({"size": {"skip_latest": 20}}), "model.size.skip_latest"),
        (json!({"size": {"terms": "class + colour"}}), "model.size.terms"),
        (json!({"frequency": {"terms": "class + is(class, 99)"}}), "model.frequency.terms"),
        (json!({"frequency": {"weights": [{"period": "COVID", "weight": 0}]}}), "model.frequency.weights.0.period"),
        (json!({"district_exempt": ["3"]}), "model.district_exempt.0"),
        (json!({"ties": [tie("2", "3"), tie("3", "2")]}), "model.ties"),
        (json!({"ties": [tie("2", "99")]}), "model.ties.0.to"),
    ] {
        let outcome = estimate(&queensland(), &from_json(model));
        assert_eq!(outcome.result, None, "{field}");
        assert_eq!(outcome.notices.last().unwrap().place.field.as_deref(), Some(field));
    }
}

#[test]
fn editing_a_class_trend_leaves_the_other_terms() {
    let model =
        from_json(json!({"size": {"terms": "class + is(class, 4):step(period, 2001/02) + is(class, 3):period"}}));
    let ramp = Trend { shape: Shape::Ramp, from: "1995/96".to_owned(), to: "2004/05".to_owned() };
    let terms = with_trends(&queensland(), &model, Measure::Size, "4", &[ramp]).unwrap();
    assert_eq!(terms, "class\n+ is(class, 4):ramp(period, 1995/96, 2004/05)\n+ is(class, 3):period");
}

#[test]
fn the_default_model_is_told_of_the_trend_in_hire_vehicles() {
    let warning = |model: &Model| missed_trends(&Fitted::new(Rc::new(queensland()), model, &mut Vec::new()).unwrap());
    assert_mentions(&warning(&Model::default()).unwrap(), &["Class 4's frequency"]);
    assert!(warning(&example("qld-2016").unwrap().model).is_none_or(|notice| !notice.message.contains("Class 4's")));
}
