//! What Suggest proposes for a portfolio, held against effects that were planted and against rows that it never saw.

use crate::support::*;
use ratebook_core::random::Random;
use ratebook_core::relativity::{Measure, suggested};
use ratebook_core::stats::{Regression, suggest_formula};
use ratebook_core::study::{Session, Study};
use ratebook_core::table::{Choice, Role, Source};

/// Age bends, body matters, colour does not, and `joint` multiplies the utes of three zones.
fn simulated(seed: u64, joint: f64) -> String {
    let (mut random, mut text) = (Random::new(seed), String::from("class,zone name,colour,age,exposure,claims\n"));
    for _ in 0..3_000 {
        let [body, zone, colour, age] = [4, 6, 5, 50].map(|levels| (random.uniform() * f64::from(levels)) as usize);
        let frequency = [0.1, 0.15, 0.07, 0.12][body] * (1.0 + 2.0 * (-(age as f64) / 6.0).exp());
        // Policies differ beyond what any column shows, so the counts are not Poisson.
        let mean = random.gamma(20.0 * frequency * if body == 2 && zone < 3 { joint } else { 1.0 }, 5.0);
        let claims = random.poisson(mean);
        text += &format!("{},Z{zone},C{colour},{},20,{claims}\n", ["Car", "Van", "Ute", "Bus"][body], 18 + age);
    }
    text
}

fn suggestion(text: &str, model: &Regression) -> String {
    suggest_formula(&table(text, &[], &mut Vec::new()).unwrap(), model, &|_| {}, &mut Vec::new()).unwrap().formula
}

#[test]
fn a_planted_table_is_found_and_none_is_found_without_one() {
    let model = counts("claims ~ class + `zone name` + colour + age", "exposure");
    for seed in 0..4 {
        let found = suggestion(&simulated(seed, 1.8), &model);
        assert!(found.contains("shrink(class:`zone name`)"), "{found}");
        assert!(found.contains("smooth(age)") || found.contains("fuse(age)"), "{found}");
        let plain = suggestion(&simulated(seed, 1.0), &model);
        assert!(!plain.contains(':'), "{plain}");
    }
}

#[test]
fn arithmetic_on_several_columns_is_left_as_it_is() {
    let model = counts("claims ~ I(age * exposure) + class + `zone name`", "exposure");
    let found = suggestion(&simulated(1, 1.8), &model);
    assert!(found.contains("I(age * exposure) +") && found.contains("shrink(class:`zone name`)"), "{found}");
}

#[test]
fn a_study_of_a_portfolio_is_given_curves_and_tables() {
    let mut study = Study::default();
    let factor = |column: &str| Choice::Role { column: column.to_owned(), role: Role::Factor };
    study.data.table =
        Source { choices: ["zone name", "colour", "age"].map(factor).into(), ..Source::of(simulated(9, 1.8)) };
    let (session, notices) = (Session::default(), &mut Vec::new());
    let experience = session.experience(&study, notices).unwrap();
    study.model = suggested(&experience, &study.model, &[Measure::Frequency], notices).unwrap();
    let terms = session.terms(&study).unwrap().figures.measures.remove(0);
    assert!(terms.penalised.iter().any(|own| own.term == "shrink(class:`zone name`)"), "{terms:?}");
    // Fifty ages need only a few degrees of freedom.
    assert!(terms.penalised.iter().any(|own| own.term.contains("(age") && own.edf < 15.0), "{terms:?}");
    assert!(!study.model.frequency.terms.contains("+ age"));
}

/// The Poisson deviance of rows 1, 6, 11 and so on, by the plain model and by the suggested one.
fn held_out(text: &str, model: &Regression, claims: &str) -> [f64; 2] {
    let (heading, rows) = text.split_once('\n').unwrap();
    let [test, training] = [true, false].map(|is_test| {
        let rows = rows.lines().enumerate().filter(|(row, _)| (row % 5 == 0) == is_test);
        rows.fold(heading.to_owned(), |text, (_, line)| text + "\n" + line)
    });
    let actual: Vec<f64> = records(&test).iter().map(|row| number(row, claims)).collect();
    [model.formula.clone(), suggestion(&training, model)].map(|formula| {
        let means = predict(&training, &Regression { formula, ..model.clone() }, &test);
        let deviance = |(y, mean): (&f64, &f64)| 2.0 * (if *y > 0.0 { y * (y / mean).ln() } else { 0.0 } - y + mean);
        assert!(means.ok().iter().all(Option::is_some));
        actual.iter().zip(means.ok().iter().flatten()).map(deviance).sum()
    })
}

#[test]
fn suggestions_predict_the_swedish_portfolio_better() {
    let Some(text) = public("swedish-motor.csv") else { return };
    let model = counts("Claims ~ factor(Kilometres) + factor(Zone) + factor(Bonus) + factor(Make)", "Insured");
    let [plain, suggested] = held_out(&text, &model, "Claims");
    assert_within(plain, 609.0, 0.5, "the plain model");
    assert!(suggested < 0.92 * plain, "{suggested}");
}

#[test]
fn suggestions_show_restraint_on_the_australian_portfolio() {
    let Some(text) = public("australian-policies.csv") else { return };
    let model =
        counts("numclaims ~ veh_body + factor(veh_age) + gender + area + factor(agecat) + veh_value", "exposure");
    let [plain, suggested] = held_out(&text, &model, "numclaims");
    assert!(suggested < 1.001 * plain, "{suggested} against {plain}");
}

#[test]
fn numbered_zones_are_given_no_order_for_one_that_has_no_claims() {
    let claims = [0, 310, 95, 240, 130, 420, 150, 280, 60, 190];
    for (name, term) in [("zone", "factor(zone)"), ("postcode", "postcode")] {
        let rows = (0..)
            .zip(claims)
            .flat_map(|(zone, claims)| [0, 1].map(|extra| format!("{zone},1000,{}\n", claims + extra * claims / 30)));
        let found = suggestion(
            &format!("{name},years,claims\n{}", rows.collect::<String>()),
            &counts(&format!("claims ~ {term}"), "years"),
        );
        assert_eq!(found, format!("claims ~ shrink({name})"));
    }
}
