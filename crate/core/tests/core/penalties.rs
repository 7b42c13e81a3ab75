//! Shrunken, smooth and fused terms, and factors of very many levels. The fixtures' answers are mgcv's, glum's and R's.

use crate::support::*;
use ratebook_core::notice::Outcome;
use ratebook_core::random::Random;
use ratebook_core::stats::{Fit, Formula, Status};
use ratebook_core::study::{Session, Study};
use ratebook_core::table::Source;
use serde_json::json;

fn portfolio(formula: &str, power: f64) -> Outcome<Fit> {
    let volume = if power == 1.0 { json!({"exposure": "years"}) } else { json!({"weights": "years"}) };
    glm(&fixture("penalised/portfolio.csv"), formula, power, volume, &[])
}

/// Fits each model in a fixture, and checks it against each of that model's rows.
fn each_row(name: &str, check: impl Fn(&Fit, usize, &Record)) {
    for rows in records(&fixture(name)).chunk_by(|a, b| a["formula"] == b["formula"]) {
        let fit = portfolio(&rows[0]["formula"], number(&rows[0], "power"));
        rows.iter().for_each(|row| check(fit.ok(), number(row, "row") as usize - 1, row));
    }
}

#[test]
fn fixed_penalties_match_mgcv() {
    let policies = records(&fixture("penalised/portfolio.csv"));
    each_row("penalised/mgcv.csv", |fit, row, expected| {
        let formula = Formula::parse(&expected["formula"], &[]).unwrap();
        assert_close(fit.fitted[row], number(expected, "mean"), &expected["formula"]);
        assert_close(fit.deviance, number(expected, "deviance"), "deviance");
        assert_close(fit.edf(), number(expected, "edf"), "degrees of freedom");

        let mut columns: Vec<&str> = Vec::new();
        for atom in formula.atoms() {
            columns.extend((!columns.contains(&&*atom.column)).then_some(&*atom.column));
        }
        let value = |column: &&str| {
            let own = &policies[row][*column];
            let labels = if *column == "zone" { "A B C D E F G" } else { "hatch sedan ute van" };
            own.parse().unwrap_or_else(|_| labels.split(' ').position(|label| label == own).unwrap() as f64)
        };
        let point: Vec<f64> = columns.iter().map(value).collect();
        assert_close(fit.log_mean(&point).unwrap().variance, number(expected, "log_variance"), "variance");
    });
}

#[test]
fn bands_and_directions_match_glum() {
    each_row("penalised/glum.csv", |fit, row, expected| {
        assert_close(fit.fitted[row], number(expected, "mean"), &expected["formula"]);
        if expected["formula"].contains("fuse") {
            assert_eq!(fit.penalised_terms()[1].bands, Some(number(expected, "bands") as usize));
        }
    });
}

/// The update leaves out how the weights move with the penalties, so it comes near to REML's and is not the same.
#[test]
fn the_data_sets_penalties_near_to_those_of_reml() {
    each_row("penalised/reml.csv", |fit, row, expected| {
        assert_within(fit.fitted[row] / number(expected, "mean"), 1.0, 0.005, "mean");
        assert_within(fit.edf(), number(expected, "edf"), 0.5, "degrees of freedom");
    });
}

#[test]
fn the_penalties_shown_give_the_same_fit_when_typed() {
    let formula = "claims ~ shrink(zone) + fuse(age) + shrink(zone:body)";
    let chosen = portfolio(formula, 1.0);
    let typed = chosen.ok().with_penalties(&Formula::parse(formula, &[]).unwrap());
    let again = portfolio(&format!("claims ~ {typed}"), 1.0);
    assert!(again.ok().penalised_terms().iter().all(|term| term.is_given));
    assert_all_close(&again.ok().fitted, &chosen.ok().fitted, "means");
}

#[test]
fn a_wide_factor_within_another_loses_the_levels_that_r_drops() {
    let ours = portfolio("claims ~ state + factor(postcode) + body", 1.0).ok().coefficients();
    let theirs = records(&fixture("penalised/nested.csv"));
    assert_eq!(ours.len(), theirs.len());
    for (ours, theirs) in ours.iter().zip(&theirs) {
        assert_eq!((&ours.term, ours.status == Status::Aliased), (&theirs["term"], theirs["estimate"] == "NA"));
        if ours.status == Status::Estimated {
            assert_close(ours.estimate, number(theirs, "estimate"), &ours.term);
            assert_close(ours.standard_error, number(theirs, "standard_error"), &ours.term);
        }
    }
}

#[test]
fn twelve_thousand_levels_are_fitted() {
    // Claims are exactly a postcode's figure times a year's, and every seventh postcode has none.
    let rows: String =
        (0..12_000).flat_map(|code| [1, 2].map(|year| format!("P{code},Y{year},10,{}\n", code % 7 * year))).collect();
    let text = format!("postcode,year,years,claims\n{rows}");
    let asked = "postcode,year,years\nP11999,Y2,20\nP7,Y1,10\nP6,Y1,10";
    let plain = predict(&text, &counts("claims ~ year + postcode", "years"), asked);
    assert_close(plain.ok()[0], 4.0, "11999 leaves 1 when divided by 7");
    assert_eq!(plain.ok()[1], None);
    assert_mentions(plain.notice("no_prediction"), &["row 3"]);

    // At the solution, a level's claims less its fitted claims are the penalty times its effect.
    let shrunk =
        predict(&text, &counts("claims ~ year + shrink(postcode, 4)", "years"), &format!("{asked}\nNew,Y1,10"));
    let [_, none, six, default] = shrunk.ok().iter().flatten().copied().collect::<Vec<_>>()[..] else { panic!() };
    assert_close(0.0 - 3.0 * none, 4.0 * (none / default).ln(), "no claims");
    assert_close(18.0 - 3.0 * six, 4.0 * (six / default).ln(), "most claims");
    assert_mentions(shrunk.notice("unseen_level"), &["postcode", "New", "shrunken default"]);
}

#[test]
fn a_curve_is_straight_between_its_values_and_flat_beyond_them() {
    // The claims double every ten years, which a curve fits exactly at any penalty, whatever its labels look like.
    let model = counts("claims ~ smooth(age, 7)", "years");
    for ages in [["20", "30", "50"], ["15-25", "26 to 34", "(40,60]"]] {
        let text = format!("age;years;claims\n{};1;100\n{};1;200\n{};1;800", ages[0], ages[1], ages[2]);
        let means = predict(&text, &model, "age,years\n40,1\n90,2\n5,0");
        assert_all_close(&means.ok().iter().flatten().copied().collect::<Vec<_>>(), &[400.0, 1600.0, 0.0], "means");
        assert_mentions(means.notice("unseen_level"), &["90", "its end"]);
    }
    let words = predict("age,years,claims\nLow,1,5\nMid,1,9\nHigh,1,20", &model, "age,years\nLow,1");
    assert_mentions(words.notice("level_order"), &["High, Low and Mid"]);
}

#[test]
fn a_penalised_term_that_makes_no_sense_is_refused() {
    for (terms, code, words) in [
        ("shrink(zone, 0)", "bad_formula", "above zero"),
        ("shrink(zone, rising)", "bad_formula", "no meaning"),
        ("smooth(age, rising, falling)", "bad_formula", "no meaning"),
        ("smooth(age):zone", "bad_formula", "shrink(a:b)"),
        ("0 + shrink(zone)", "bad_formula", "intercept"),
        ("shrink(log(age))", "bad_term", "only levels"),
        ("shrink(zone, adopted)", "bad_term", "offset(log(column))"),
    ] {
        assert_mentions(portfolio(&format!("claims ~ {terms}"), 1.0).error(code), &[words]);
    }
}

#[test]
fn levels_that_differ_by_no_more_than_chance_are_warned_of() {
    let fit =
        |claims| glm(&format!("zone,claims\nA,100\nB,103\nC,{claims}"), "claims ~ shrink(zone)", 1.0, json!({}), &[]);
    assert_mentions(fit(98).notice("fully_shrunk"), &["shrink(zone)", "intervals"]);
    assert!(!fit(200).says("fully_shrunk"));
}

#[test]
fn rows_to_predict_are_read_as_the_fitted_ones_were() {
    // Each level has one row, so its prediction is its own claims.
    let model = counts("claims ~ factor(x)", "years");
    for (levels, asked) in [
        (["1/15/2020", "3/5/2020", "5/3/2020"], ["3/5/2020", "5/3/2020"]),
        (["1,25", "1,125", "2,5"], ["1,125", "2,5"]),
    ] {
        let fitted = format!("x;years;claims\n{};1;3\n{};1;5\n{};1;8", levels[0], levels[1], levels[2]);
        for (level, claims) in asked.iter().zip([5.0, 8.0]) {
            assert_close(predict(&fitted, &model, &format!("years,x\n1,\"{level}\"")).ok()[0], claims, level);
        }
    }
    let outline = "class,use,years,claims\nCar,a,1,2\n,b,1,4\nBus,a,1,3\n,b,1,6\nVan,a,1,5\n,b,1,10";
    let means = predict(outline, &counts("claims ~ class + use", "years"), outline);
    assert_close(means.ok()[3], 6.0, "under a label that is given once");
    let ratio =
        predict("a,b,years,claims\n1,1,1,2\n2,1,1,4", &counts("claims ~ I(a/b)", "years"), "a,b,years\n1,0,1\n3,1,1");
    assert_eq!(ratio.ok()[0], None);
    assert_close(ratio.ok()[1], 8.0, "beside a row with no value");
}

const CLASSES: &str = "class,vehicles,claims,cost\n1,10000,200,2000000\n2,1000,60,1200000\n3,50,0,0\n4,2000,20,150000";

fn classes(frequency: &str, size: &str) -> Study {
    let mut study = Study::default();
    study.data.table = Source::of(CLASSES);
    (study.model.frequency.terms, study.model.size.terms) = (frequency.to_owned(), size.to_owned());
    study
}

#[test]
fn a_class_is_drawn_towards_its_adopted_premium_relativity() {
    let (session, mut study) = (Session::default(), classes("shrink(class, adopted, 1e10)", "class"));
    let premium = |study: &Study| {
        Outcome::of(|notices| Ok(session.relativities(study, notices)?.figures.classes[1].estimate.premium))
    };
    assert_mentions(premium(&study).error("bad_term"), &["no adopted"]);
    for adopted in ["2.5", "4"] {
        study.adopted.insert("2".to_owned(), exact(adopted));
        assert_close(*premium(&study).ok(), adopted.parse().unwrap(), "held at what is adopted");
    }
    study.model.frequency.terms = "shrink(class, adopted, 1e-7)".to_owned();
    assert_close(*premium(&study).ok(), 6.0, "its own $1,200 a vehicle, over $200");
}

#[test]
fn a_shrunken_class_without_claims_has_an_estimate_and_a_wide_interval() {
    let report = Session::default().relativities(&classes("shrink(class)", "shrink(class)"), &mut Vec::new()).unwrap();
    let [_, busy, empty, _] = &report.figures.classes[..] else { panic!() };
    assert!(empty.estimate.premium.is_some_and(|own| own > 0.3 && own < 3.0), "{empty:?}");
    assert!(empty.estimate.cov > busy.estimate.cov);
    assert!(empty.estimate.remarks[0].starts_with("No claims of its own"));
    // One row for each class cannot tell noise from effects, so the dispersions are those assumed.
    assert_eq!((report.figures.frequency_dispersion, report.figures.size_dispersion), (1.0, Some(6.25)));
}

/// The penalty assumes normal effects. These are skewed, and one class in ten is far dearer than the rest.
#[test]
fn shrunken_intervals_cover_most_true_relativities() {
    let (mut random, mut covered, mut all) = (Random::new(3), 0.0, 0.0);
    for _ in 0..150 {
        let truth: Vec<f64> =
            (0..30).map(|class| random.gamma(if class % 10 == 9 { 3.0 } else { 1.0 }, 12.0)).collect();
        let mut text = String::from("class,year,vehicles,claims\n");
        for (class, year) in (0..30).flat_map(|class| (2020..2024).map(move |year| (class, year))) {
            let vehicles = if class == 0 { 20_000.0 } else { 10.0 * 3f64.powi(class as i32 % 4) };
            text += &format!("{},{year},{vehicles},{}\n", class + 1, random.poisson(0.05 * vehicles * truth[class]));
        }
        let estimates = fit(&text, json!({"frequency": {"terms": "shrink(class) + period"}, "interval": "log"}));
        for (estimate, own) in estimates.ok().iter().zip(&truth).skip(1) {
            covered += f64::from((estimate.lower.unwrap()..=estimate.upper.unwrap()).contains(&(own / truth[0])));
            all += 1.0;
        }
    }
    println!("The 90% intervals covered {:.1}%", 100.0 * covered / all);
    assert_within(covered / all, 0.9, 0.05, "coverage");
}
