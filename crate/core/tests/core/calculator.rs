//! What the calculator works out for itself, and what the lookup tells an owner.

use crate::support::*;
use ratebook_core::examples::example;
use ratebook_core::relativity::Measure;
use ratebook_core::schedule::Cover;
use ratebook_core::study::{Data, Layout, Session, Study};
use ratebook_core::table::Source;

fn placed(texts: &[&str]) -> (Data, bool) {
    let session = Session::default();
    texts.iter().fold((Data::default(), false), |(data, _), text| {
        let placed = session.place(&data, Source::of(*text));
        (placed.data, placed.is_guess)
    })
}

#[test]
fn tables_find_their_places_in_any_order() {
    let bare = [
        "class,2020,2021\n1,9000,9100\n3,100,120",
        "class,2020,2021\n1,90,95\n3,20,21",
        "class,2020,2021\n1,900000,910000\n3,180000,200000",
    ];
    let long = [
        "class,year,vehicles\n1,2020,9000\n3,2020,100",
        "class,year,claims\n1,2020,90\n3,2020,20",
        "class,year,incurred\n1,2020,9\n3,2020,2",
    ];
    for (texts, order, is_guess) in [
        (PASTED, [2, 0, 1], false),
        (long, [1, 2, 0], false),
        (bare, [0, 1, 2], true),
        (bare, [1, 0, 2], true),
        (bare, [0, 2, 1], true),
    ] {
        let (data, guessed) = placed(&order.map(|place| texts[place]));
        assert_eq!(
            ([data.exposure.text, data.claims.text, data.cost.text], guessed),
            (texts.map(str::to_owned), is_guess)
        );
    }
    let (data, _) = placed(&[bare[0], "class,vehicles,claims\n1,1000,10\n3,100,20"]);
    assert!(data.layout == Layout::OneTable && data.exposure.is_empty());
}

#[test]
fn the_most_telling_class_is_the_surest_and_never_the_base() {
    let mut study = Study::default();
    // Class 2's relativity is the largest, but rests on one claim.
    study.data.table = Source::of("class,vehicles,claims\n1,100000,1000\n2,10,1\n3,10000,300");
    let report = Session::default().calculator(&study, None).unwrap();
    assert_eq!((report.figures.class.as_str(), report.figures.price.notices[0].code.as_str()), ("3", "no_limits"));
    (study.pricing.floor, study.pricing.ceiling) = (Some(exact("100")), Some(exact("200")));
    let report = Session::default().calculator(&study, Some("99")).unwrap();
    assert_eq!(row(&report, "ceiling-grid", "+10%"), [594.0, 627.0, 660.0, 693.0, 726.0]);
}

#[test]
fn the_opening_module_answers_as_the_whole_engine_does() {
    let (study, session) = (example("qld-2016").unwrap(), Session::default());
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    assert_eq!(session.opening_relativities(&study, &mut ours), session.relativities(&study, &mut theirs));
    assert_eq!(ours, theirs);
    assert_eq!(session.opening_calculator(&study, None), session.calculator(&study, None));
}

#[test]
fn a_periods_error_bar_is_the_exact_poisson_interval() {
    let mut study = Study::default();
    study.data.table =
        Source::of("class,year,vehicles,claims\n1,2020,1000,100\n1,2021,1000,100\n3,2020,100,10\n3,2021,100,10");
    let report = Session::default().class_detail(&study, "3", Measure::Frequency).unwrap();
    // Garwood's 90% limits for ten claims: χ² of 10.851 on 20 degrees of freedom and 33.924 on 22, halved.
    assert_within(column(&report, "history", "Low")[0], 0.54254, 1e-4, "low");
    assert_within(column(&report, "history", "High")[0], 1.69622, 1e-4, "high");
}

#[test]
fn only_words_that_name_a_class_outright_are_priced() {
    let schedule = Session::default().draft(&example("qld-2016").unwrap(), &mut Vec::new()).unwrap();
    for (words, named) in [
        ("ute", "6"),
        ("my taxis", "3"),
        ("school bus", "9"),
        ("10a", "10A"),
        ("uber eats", ""),
        ("tax", ""),
        ("hire purchase", ""),
    ] {
        assert_eq!(schedule.find(words).named.join(" "), named, "{words}");
    }
}

#[test]
fn a_relativity_is_not_put_down_to_claims_that_it_goes_against() {
    let mut study = example("qld-2016").unwrap();
    let why = |study: &Study, class: &str| {
        let schedule = Session::default().publish(study, None, &mut Vec::new()).unwrap();
        schedule
            .price(&Cover { class: class.to_owned(), date: date("2016-07-01"), months: 12, tax_credit: false })
            .unwrap()
            .why
    };
    assert!(!why(&study, "3").contains("claims"));
    study.schedule.evidence = true;
    assert!(why(&study, "3").ends_with("Taxis have 22 times as many injury claims as cars, and each costs 10% less."));
    assert!(why(&study, "23").ends_with("set higher than those claims alone would give."));
}
