//! The published price of a number that is not in the data.

use crate::support::*;
use ratebook_core::notice::Outcome;
use ratebook_core::schedule::{Cover, Schedule};
use ratebook_core::study::{Session, Study};
use ratebook_core::table::{Choice, Role, Source};

/// The frequencies are 40%, 20% and 10%, and age 18 has most claims.
fn schedule(terms: &str) -> Outcome<Schedule> {
    let mut study = Study::default();
    let choices = vec![Choice::Role { column: "age".to_owned(), role: Role::Factor }];
    let text = "class,age,vehicles,claims\n1,18,1000,400\n1,24,1000,200\n1,35,1000,100";
    study.data.table = Source { choices, ..Source::of(text) };
    study.model.frequency.terms = terms.to_owned();
    (study.pricing.floor, study.pricing.ceiling) = (Some(exact("100")), Some(exact("100")));
    Outcome::of(|notices| Session::default().draft(&study, notices))
}

fn floors(schedule: &Schedule, ages: &[u32]) -> Vec<f64> {
    let cover = Cover { class: "1".to_owned(), date: date("2025-01-01"), months: 12, tax_credit: false };
    let price = |age: &u32| schedule.price_with(&cover, &[("age".to_owned(), age.to_string())].into());
    ages.iter().map(|age| price(age).unwrap().floor.to_f64()).collect()
}

#[test]
fn bands_are_published_with_the_models_own_edges() {
    for terms in ["shrink(band(age, 10), 1e-6)", "fuse(band(age, 10), 1e-6)"] {
        let published = schedule(terms);
        assert_eq!(
            floors(published.ok(), &[17, 19, 20, 29, 30, 90]),
            [100.0, 100.0, 50.0, 50.0, 25.0, 25.0],
            "{terms}"
        );
        assert!(!published.says("unseen_level"));
    }
    assert!(schedule("shrink(band(age, 5), 1e-6)").says("unseen_level"));
}

#[test]
fn a_curve_warns_of_the_gaps_that_it_steps_across() {
    let published = schedule("smooth(age, 1e-6)");
    assert_eq!(floors(published.ok(), &[23, 24, 34]), [100.0, 50.0, 50.0]);
    assert_mentions(published.notice("unseen_level"), &["18 to 24", "24 to 35", "50%"]);
    assert!(!schedule("fuse(age, 1e-6)").says("unseen_level"));
}
