//! Premiums, and the schedule that they come from.

use crate::support::*;
use proptest::prelude::*;
use ratebook_core::examples::example;
use ratebook_core::money::Exact;
use ratebook_core::notice::{Outcome, Result};
use ratebook_core::schedule::{Cover, Guide, Price, Schedule, Verdict, class_limit, list};
use ratebook_core::study::Session;
use ratebook_core::table::Role;
use serde_json::json;

fn price(schedule: &Schedule, class: &str, start: &str, months: u32, tax_credit: bool) -> Result<Price> {
    schedule.price(&Cover { class: class.to_owned(), date: date(start), months, tax_credit })
}

fn published() -> Schedule {
    Session::default().publish(&example("qld-2016").unwrap(), None, &mut Vec::new()).unwrap()
}

#[test]
fn a_limit_is_rounded_half_up_to_the_step() {
    for (relativity, base, step, limit) in [
        ("115%", "200.10", "0.01", "230.12"),
        ("1.15", "200.30", "0.01", "230.35"),
        ("1.005", "1", "0.01", "1.01"),
        ("1", "200.10", "0.20", "200.20"),
        ("1", "200.09", "0.20", "200.00"),
        ("0.25", "250", "1", "63.00"),
    ] {
        assert_eq!(class_limit(exact(relativity), exact(base), exact(step)).to_string(), limit);
    }
}

#[test]
fn the_lines_of_a_price_by_hand() {
    for (class, months, tax_credit, lines, total) in [
        // Insurer, GST on it and the fee, levy, fee, and duty of 11%.
        ("1", 12, false, "200.10 20.86 18.15 8.45 22.01", "269.57"),
        ("3", 12, false, "4002.00 401.05 35.85 8.45 440.22", "4887.57"),
        // Half of 230.12, and then the loading of 8%. The fee is not pro-rated.
        ("6", 6, true, "115.06 9.20 13.27 9.08 8.45 13.67", "168.73"),
        ("1", 1, false, "16.68 2.51 1.51 8.45 1.83", "30.98"),
    ] {
        let price = price(&schedule(), class, "2016-07-01", months, tax_credit).unwrap();
        assert_eq!(price.lines.iter().map(|line| line.low.to_string()).collect::<Vec<_>>().join(" "), lines);
        assert_eq!(price.low.to_string(), total);
    }
    let car = price(&schedule(), "1", "2016-07-01", 12, false).unwrap();
    let filed: Vec<_> = car.insurers.iter().map(|insurer| (&*insurer.name, insurer.total)).collect();
    assert_eq!(filed, [("Cheap", exact("281.55")), ("Dear", exact("293.65"))]);
    for (typed, verdict) in [
        ("$269.57", Verdict::Within),
        ("293.65", Verdict::Within),
        ("269.56", Verdict::Below),
        ("293.66", Verdict::Above),
        ("280,50", Verdict::Unreadable),
    ] {
        assert_eq!(car.judge(typed).verdict, verdict, "{typed}");
    }
}

#[test]
fn a_price_says_how_it_compares_with_a_car() {
    for (relativity, words) in [
        ("20", "is 20 times that for a car"),
        ("2.504", "is 2.5 times that for a car"),
        ("1.15", "is 15% more than for a car"),
        ("0.2", "is 80% less than for a car"),
    ] {
        let mut schedule = schedule();
        schedule.periods[1].relativities.insert("3".to_owned(), relativity.parse().unwrap());
        let why = price(&schedule, "3", "2017-01-01", 12, false).unwrap().why;
        assert!(why.contains(words), "{why}");
    }
}

#[test]
fn the_example_prices_every_class_as_its_sources_say() {
    let schedule = published();
    for row in records(&fixture("qld/classes.csv")) {
        let Ok(price) = price(&schedule, &row["class"], "2016-07-01", 12, false) else {
            assert_eq!(row["adopted_pct"], "");
            continue;
        };
        let floor = 2.5 * number(&row, "adopted_pct");
        let levies = ["scheme_levy", "hospital_levy", "nominal_defendant_levy", "administration_fee"];
        assert_close(price.floor.to_f64(), floor, &row["class"]);
        assert_close(
            price.low.to_f64(),
            floor * 1.1 + levies.map(|levy| number(&row, levy)).iter().sum::<f64>(),
            &row["class"],
        );
    }
}

#[test]
fn the_date_picks_the_period_and_no_price_says_why() {
    let floor = |class, start, months| price(&schedule(), class, start, months, false).map(|price| price.floor);
    assert_eq!([floor("3", "2016-12-31", 12), floor("3", "2017-01-01", 12)], [Ok(exact("4002")), Ok(exact("4500"))]);
    for (class, start, months, says) in [
        ("3", "2017-07-01", 12, "1 January 2017 to 30 June 2017"),
        ("22", "2016-07-01", 12, "Ask about permits"),
        ("9", "2016-07-01", 12, "1, 3, 6 and 22"),
        ("3", "2016-07-01", 13, "1 to 12 months"),
    ] {
        assert_mentions(&floor(class, start, months).unwrap_err(), &[says]);
    }
    for (today, start) in [("2010-01-01", "2016-07-01"), ("2016-09-09", "2016-09-09"), ("2030-01-01", "2017-01-01")] {
        assert_eq!(schedule().default_date(date(today)), date(start));
    }
}

#[test]
fn an_impossible_schedule_is_refused() {
    for (path, value, says) in [
        ("/periods/1/from", json!("2016-12-31"), "overlaps"),
        ("/periods/1/to", json!("2016-12-31"), "ends before it starts"),
        ("/periods/1/floor", json!("270.01"), "above the ceiling"),
        ("/periods/1/floor", json!("0"), "above zero"),
        ("/periods/0/insurers/0/prices/1", json!("220.01"), "outside the limits"),
        ("/periods/0/insurers/0/prices/1", json!("200.09"), "outside the limits"),
        ("/periods/0/relativities/1", json!("1.1"), "must be 100%"),
        ("/periods/0/relativities/3", json!("0"), "no premium above zero"),
        ("/periods/0/charges/0/amount", json!("-1"), "cannot be negative"),
        ("/periods/0/charges/0/by_class", json!({"9": "1"}), "not one of"),
        ("/periods", json!([]), "at least one"),
        ("/classes/1/class", json!("Class 1"), "listed twice"),
        ("/gst", json!("10"), "0% to 100%"),
        ("/step", json!("0.005"), "whole number of cents"),
    ] {
        let mut json = json!(schedule());
        *json.pointer_mut(path).unwrap() = value;
        assert_mentions(&from_json::<Schedule>(json).validate().unwrap_err(), &[says]);
    }
}

#[test]
fn changes_between_schedules() {
    assert!(schedule().changes_from(&schedule()).rows.is_empty());
    let mut later = schedule();
    later.periods[1].relativities.insert("3".to_owned(), exact("9"));
    later.periods[0].charges[1].amount = exact("16.90");
    let changes = later.changes_from(&schedule());
    let texts: Vec<Vec<&str>> =
        changes.rows.iter().map(|row| row[1..].iter().map(|entry| &*entry.text).collect()).collect();
    assert_eq!(
        texts,
        [
            ["Fee", "$8.45", "$16.90", "+100.0%"],
            ["Class 3 relativity", "1,800%", "900%", "−50.0%"],
            ["Class 3 floor", "$4,500.00", "$2,250.00", "−50.0%"],
            ["Class 3 ceiling", "$4,860.00", "$2,430.00", "−50.0%"],
        ]
    );
}

#[test]
fn everyday_words_find_a_class() {
    let schedule = published();
    for (query, class) in [
        ("ute", Some("6")),
        ("my Uber", Some("4")),
        ("motorbike", Some("12")),
        ("motorbkie", Some("12")),
        ("taxis", Some("3")),
        ("car", Some("1")),
        ("school bus", Some("9")),
        ("ambul", Some("16")),
        ("class 10a", Some("10A")),
        ("zeppelin", None),
        ("", None),
    ] {
        assert_eq!(schedule.search(query).first().map(|found| &*found.class), class, "{query}");
    }
}

#[test]
fn at_most_three_questions_reach_every_class() {
    let schedule = published();
    assert!(!schedule.guide(&Guide::default()).finished);
    for class in schedule.classes.iter().filter(|class| !class.name.is_empty()) {
        let step = schedule.guide(&class.guide);
        assert!(step.finished && step.questions.len() <= 3 && step.classes == [class.class.clone()], "{step:?}");
    }
}

#[test]
fn a_pasted_list_of_relativities() {
    let last = |text: &str| {
        Outcome::of(|notices| {
            Ok(list::read(&table(text, &[], notices)?, Role::Relativity, notices)?.pop().unwrap().value)
        })
    };
    for text in [
        "class,relativity\n1,1\n6,1.15\n",
        "class,relativity\n1,100\n6,115\n",
        "class,adopted_pct\n6,115\n",
        "Class 1\t100%\nClass 6\t115%\n",
    ] {
        assert_eq!(last(text).ok(), &Some(exact("1.15")), "{text}");
    }
    last("class,relativity\n3,20\n6,2\n").error("which_unit");
    last("class,relativity\n1,1\n01,2\n").error("repeated_row");
    last("class,relativity\n1,1\n,2\n6,3\n").error("missing_label");
    last("class,relativity\n1,1\n6,0\n").error("not_a_number");
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn limits_stay_in_order_and_lines_add_up(
        (floor, gap, basis_points) in (10_000u32..100_000, 0u32..5_000, 100u32..300_000),
        step in prop::sample::select(&[1u32, 5, 20, 100][..]),
        (months, tax_credit, rules) in (1u32..=12, any::<bool>(), any::<[(bool, bool); 3]>()),
    ) {
        let mut schedule = Schedule { step: Exact::new(step, 2), ..schedule() };
        let period = &mut schedule.periods[0];
        (period.floor, period.ceiling) = (Exact::new(floor, 2), Exact::new(floor + gap, 2));
        period.relativities.insert("6".to_owned(), Exact::new(basis_points, 4));
        period.charges.iter_mut().zip(rules).for_each(|(charge, rules)| (charge.pro_rated, charge.bears_gst) = rules);
        let price = price(&schedule, "6", "2016-07-01", months, tax_credit).unwrap();

        let steps = (u64::from(floor) * u64::from(basis_points) + 5_000 * u64::from(step)) / (10_000 * u64::from(step));
        prop_assert_eq!(price.floor, Exact::new(steps as u32 * step, 2));
        prop_assert!(price.floor <= price.ceiling && price.low <= price.high);
        prop_assert!(price.lines.iter().all(|line| line.low == line.low.cents() && line.high == line.high.cents()));
        prop_assert_eq!(price.lines.iter().map(|line| line.low).sum::<Exact>(), price.low);
        prop_assert_eq!(price.lines.iter().map(|line| line.high).sum::<Exact>(), price.high);
    }
}
