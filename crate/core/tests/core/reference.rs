//! Agreement with R and with the published reports.

use crate::support::*;
use ratebook_core::examples::{NAMES, example, south_australia};
use ratebook_core::notice::Outcome;
use ratebook_core::relativity::{Estimate, Measure, Model, backtest, suggested};
use ratebook_core::stats::Fit;
use ratebook_core::stats::credibility::buhlmann_straub;
use ratebook_core::study::Session;
use ratebook_core::table::{Choice, Role};
use serde_json::json;

fn assert_relativities(estimates: &[Estimate], file: &str) {
    let expected = records(&fixture(file));
    assert_eq!(estimates.iter().filter(|estimate| estimate.premium.is_some()).count(), expected.len());
    for row in expected {
        for (ours, name) in figures(class(estimates, &row["class"])).into_iter().zip(FIGURES) {
            assert_close(ours, number(&row, name), &format!("class {} {name}", row["class"]));
        }
    }
}

fn assert_coefficients(fit: &Outcome<Fit>, file: &str) {
    let (summary, expected) = (fit.ok().summary(), records(&fixture(file)));
    let [terms @ .., deviance, dispersion] = &expected[..] else { panic!("{file} is too short") };
    assert_eq!(summary.coefficients.len(), terms.len());
    for (ours, theirs) in summary.coefficients.iter().zip(terms) {
        assert_eq!(ours.term, theirs["term"]);
        // A coefficient is a log, so this is one part in a million of its effect.
        assert_within(ours.estimate, number(theirs, "estimate"), 1e-6, &ours.term);
        assert_close(ours.standard_error, number(theirs, "standard_error"), &ours.term);
    }
    assert_close(summary.deviance, number(deviance, "estimate"), "deviance");
    assert_close(summary.dispersion, number(dispersion, "estimate"), "dispersion");
}

fn as_factors(columns: &[&str]) -> Vec<Choice> {
    columns.iter().map(|&column| Choice::Role { column: column.to_owned(), role: Role::Factor }).collect()
}

#[test]
fn queensland_models_match_r_from_either_layout() {
    for experience in [&queensland(), read_each(&PASTED, &[]).ok()] {
        assert_relativities(estimate(experience, &Model::default()).ok(), "r/qld-default-model.csv");
        assert_relativities(estimate(experience, &example("qld-2016").unwrap().model).ok(), "r/qld-2016-model.csv");
    }
}

#[test]
fn the_example_matches_the_published_report() {
    let report = Session::default().relativities(&example("qld-2016").unwrap(), &mut Vec::new()).unwrap().figures;
    assert_close(report.frequency_dispersion, 2.119576, "frequency dispersion");
    assert_close(report.size_dispersion, 22.87309, "size dispersion");
    for row in records(&fixture("qld/published-2016.csv")).iter().skip(1) {
        let ours = report.classes.iter().find(|ours| ours.estimate.class == row["class"]).unwrap();
        let check = |ours: Option<f64>, column: &str, points: f64, share: f64| {
            let published = number(row, column);
            let what = format!("class {} {column}", row["class"]);
            assert_within(ours.map(|ratio| ratio * 100.0), published, points.max(share * published), &what);
        };
        check(ours.estimate.frequency, "frequency_pct", 1.0, 0.015);
        check(ours.estimate.premium, "premium_pct", 1.0, 0.015);
        check(ours.estimate.size, "size_pct", 2.0, 0.0);
        check(ours.estimate.cov, "premium_cov_pct", 3.2, 0.0);
        check(ours.adopted, "adopted_pct", 1e-9, 0.0);
    }
    let flagged: Vec<&str> = report.classes.iter().filter(|row| row.outside).map(|row| &*row.estimate.class).collect();
    assert_eq!(flagged, ["2", "5", "8", "13", "14", "20", "23", "24"]);
}

#[test]
fn the_examples_carry_their_published_figures() {
    let study = example("qld-2017").unwrap();
    for (row, shipped) in records(&fixture("qld/published-2017.csv")).iter().zip(study.published.unwrap().classes) {
        let adjustment = study.model.size_adjustments.iter().find(|adjustment| adjustment.class == row["class"]);
        assert_close(adjustment.map_or(1.0, |a| a.factor), number(row, "size_adjustment_pct") / 100.0, &row["class"]);
        assert_close(study.adopted[&row["class"]].to_f64(), number(row, "adopted_pct") / 100.0, &row["class"]);
        assert_close(shipped.premium, number(row, "premium_pct") / 100.0, &row["class"]);
    }
    let study = example("sa-2021").unwrap();
    for row in records(&fixture("sa/published-2021.csv")) {
        assert_eq!(study.adopted[&row["class"]], exact(&row["premium"]));
    }
    for name in NAMES {
        let schedule = Session::default().publish(&example(name).unwrap(), None, &mut Vec::new()).unwrap();
        assert!(schedule.illustrative, "{name}");
    }
}

#[test]
fn swedish_frequency_and_size_match_r() {
    let Some(text) = public("swedish-motor.csv") else { return };
    let (terms, factors) = ("Kilometres + Zone + Bonus + Make", as_factors(&["Kilometres", "Zone", "Bonus", "Make"]));
    let frequency = glm(&text, &format!("Claims ~ {terms}"), 1.0, json!({"exposure": "Insured"}), &factors);
    assert_coefficients(&frequency, "r/swedish-frequency.csv");
    let size = glm(&text, &format!("Payment / Claims ~ {terms}"), 1.9, json!({"weights": "Claims"}), &factors);
    assert_coefficients(&size, "r/swedish-size.csv");
}

#[test]
fn further_rating_factors_give_the_same_relativities_as_r() {
    let Some(text) = public("swedish-motor.csv") else { return };
    let mut choices = as_factors(&["Kilometres", "Zone", "Bonus"]);
    choices.push(Choice::Role { column: "Make".to_owned(), role: Role::Class });
    let estimates = estimate(read(&text, &choices).ok(), &Model::default());
    for (index, file) in ["r/swedish-frequency.csv", "r/swedish-size.csv"].into_iter().enumerate() {
        let expected = records(&fixture(file));
        for make in 2..=9 {
            let row = expected.iter().find(|row| row["term"] == format!("Make{make}")).unwrap();
            assert_close(figures(class(estimates.ok(), &make.to_string()))[index], number(row, "estimate").exp(), file);
        }
    }
}

#[test]
fn australian_policies_and_injuries_match_r() {
    let (Some(policies), Some(injuries)) = (public("australian-policies.csv"), public("australian-injury-claims.csv"))
    else {
        return;
    };
    let formula = "numclaims ~ veh_body + area + factor(agecat) + veh_value + offset(log(exposure))";
    assert_coefficients(&glm(&policies, formula, 1.0, json!({}), &[]), "r/australian-policies-frequency.csv");
    let size = glm(&injuries, "AggClaim ~ OpTime * Legal", 2.0, json!({}), &[]);
    assert_coefficients(&size, "r/australian-injury-size.csv");
}

#[test]
fn french_policies_match_r() {
    let Some(text) = public("french-policies.csv.gz") else { return };
    let factors = as_factors(&["VehPower", "VehAgeBand", "DrivAgeBand", "BonusBand"]);
    let fit = glm(&text, "ClaimNb ~ .", 1.0, json!({"exposure": "Exposure"}), &factors);
    assert_eq!(fit.ok().rows, 678_013);
    assert_coefficients(&fit, "r/french-frequency.csv");
}

#[test]
fn credibility_matches_hachemeister() {
    let Some(text) = public("hachemeister.csv") else { return };
    let pairs: Vec<_> = records(&text).iter().map(|row| (number(row, "ratio"), number(row, "weight"))).collect();
    let fit = buhlmann_straub(&pairs.chunks(12).map(<[_]>::to_vec).collect::<Vec<_>>()).unwrap();
    assert_close(fit.collective, 1683.713, "collective");
    assert_close(fit.between, 89_638.73, "between");
    assert_close(fit.within, 139_120_026.0, "within");
    for (state, premium) in [2055.165, 1523.706, 1793.444, 1442.967, 1603.285].into_iter().enumerate() {
        assert_close(fit.groups[state].premium, premium, "premium");
    }
}

#[test]
fn queensland_backtests_score_as_the_method_says() {
    let experience = queensland();
    for (model, score, tolerance) in [
        (Model::default(), 395.1, 0.05),
        // From R.
        (from_json(json!({"frequency": {"window": 10}})), 311.6217, 1e-4),
        (from_json(json!({"frequency": {"fade": 0.7}})), 269.0, 0.5),
        (example("qld-2016").unwrap().model, 241.0, 0.5),
    ] {
        assert_within(backtest(&experience, 5, |_| Ok(model.clone())).unwrap().deviance, score, tolerance, "deviance");
    }
    for tests in [0, 20] {
        assert_eq!(backtest(&experience, tests, |_| Ok(Model::default())).unwrap_err().code, "bad_value");
    }
}

#[test]
fn a_backtest_chooses_from_earlier_periods_alone() {
    let seen = std::cell::RefCell::new(Vec::new());
    let tested = backtest(&queensland(), 2, |earlier| {
        seen.borrow_mut().push(earlier.period_label(*earlier.periods().last().unwrap()));
        Ok(Model::default())
    });
    assert_eq!(seen.into_inner(), ["2012/13", "2013/14"]);
    assert_eq!(tested.unwrap().periods.iter().map(|p| &*p.period).collect::<Vec<_>>(), ["2013/14", "2014/15"]);
}

#[test]
fn suggested_models_predict_better() {
    let scores = |experience| {
        let suggest = |earlier: &_| suggested(earlier, &Model::default(), &[Measure::Frequency], &mut Vec::new());
        [backtest(&experience, 5, |_| Ok(Model::default())), backtest(&experience, 5, suggest)]
            .map(|tested| tested.unwrap().deviance)
    };
    let [_, suggestion] = scores(queensland());
    assert!(suggestion <= 275.0, "{suggestion}");
    for rows in ["Reported claims", "Projected ultimate"] {
        let [default, suggestion] = scores(apra(rows).ok().clone());
        println!("APRA, {rows}: default {default:.1}, suggested {suggestion:.1}");
        assert!(suggestion < default);
    }
}

#[test]
fn the_south_australian_model_recovers_its_truth() {
    let (model, runs) = (example("sa-2021").unwrap().model, 200);
    let fits: Vec<_> =
        (0..runs).map(|seed| estimate(read(&south_australia::experience(seed), &[]).ok(), &model)).collect();
    for (label, .., frequency, size) in south_australia::TRUTH {
        for (index, truth) in [frequency, size].into_iter().enumerate() {
            let draws: Vec<f64> = fits.iter().filter_map(|fit| figures(class(fit.ok(), label))[index]).collect();
            let mean = draws.iter().sum::<f64>() / draws.len() as f64;
            let error = draws.iter().map(|draw| (draw - mean).powi(2)).sum::<f64>().sqrt() / draws.len() as f64;
            assert_within(mean, truth, 3.0 * error + 1e-9, &format!("class {label} {}", FIGURES[index]));
        }
    }
    // The one draw that ships: every truth is inside its 99% interval.
    let shipped = example("sa-2021").unwrap().data.table.text;
    let estimates = estimate(read(&shipped, &[]).ok(), &Model { level: 0.99, ..model });
    for (label, .., frequency, size) in south_australia::TRUTH {
        let ours = class(estimates.ok(), label);
        assert!((ours.lower..=ours.upper).contains(&Some(frequency * size)), "{ours:?}");
    }
}
