//! Cases small enough to work out by hand.

use crate::{assert_close, figure, study, table};
use ratebook_core::document::Document;
use ratebook_core::examples::example;
use ratebook_core::notice::Notice;
use ratebook_core::study::{Session, Study};
use ratebook_core::table::Source;
use serde_json::{Value, json};

/// Its factors are 1.5 and 1.1, and its ultimates 165, 330 and 660.
const TRIANGLE: &str = "Year,1,2,3\n2021,100,150,165\n2022,200,300,\n2023,400,,";
const VEHICLES: &str = "Year,Vehicles\n2021,100000\n2022,150000\n2023,250000\n2024,200000";

fn text(text: &str) -> Value {
    json!({ "text": text })
}

/// A study whose frequency is linked to a triangle.
fn linked(mut development: Value, mut review: Value) -> Study {
    for (key, usual) in [("triangle", TRIANGLE), ("exposure", VEHICLES)] {
        development.as_object_mut().unwrap().entry(key).or_insert(text(usual));
    }
    let severities = ["1", "2"].map(|name| json!({"name": name, "share": 0.5, "size": 100_000}));
    (review["links"]["frequency"], review["risk"]["severities"]) = (json!(true), json!(severities));
    (review["economy"], review["mean_relativity"]) = (json!({"pattern": [1], "wages": [0], "returns": [0]}), json!(1));
    study(json!({"name": "Last", "development": development, "review": review}))
}

fn next(study: &Study) -> Study {
    Session::default().start_next_review(study, "Next", &mut Vec::new()).unwrap()
}

#[track_caller]
fn assert_about(notice: &Notice, field: &str, words: &str) {
    assert!(notice.place.field.as_deref() == Some(field) && notice.message.contains(words), "{notice:?}");
}

#[test]
fn notifications_are_held_against_the_earlier_factors_and_frequency() {
    let mut later = next(&linked(json!({}), json!({})));
    later.development.triangle =
        Source::of("Year,1,2,3\n2021,100,150,165\n2022,200,300,340\n2023,400,580,\n2024,330,,");
    let report = Session::default().what_changed(&later, &mut Vec::new()).unwrap();
    // The frequency was 990 ÷ 400,000, so 2024 was to have 495 claims, of which 300 come in its first year.
    let (all, new) = (report.figures.notifications.as_ref().unwrap(), report.figures.new_accidents.as_ref().unwrap());
    assert_close(new.expected, 300.0);
    assert_close(all.expected, 30.0 + 200.0 + 300.0);
    assert_eq!((all.actual, new.actual), (40.0 + 180.0 + 330.0, 330.0));
    // 2023 has 580 so far, and the earlier review expected 60 more after its second year.
    let adjusted = |heading| figure(&report, "adjusted-frequency", "2023", heading) * 250_000.0;
    assert_close(adjusted("Earlier ultimate"), 660.0);
    assert_close(adjusted("Adjusted"), 640.0);
    assert_close(adjusted("With 10% more to come"), 646.0);
    assert_close(figure(&report, "reconciliation", "Earlier", "After"), 247.5);
}

#[test]
fn a_tiny_counts_range_goes_below_zero_only_where_the_count_could_fall() {
    let lows = |oldest: &str| {
        let triangle = |rest: &str| format!("Year,1,2,3\n2020,{oldest}\n2021,2,3,3\n{rest}");
        let exposure = text(&format!("{VEHICLES}\n2020,100000"));
        let earlier = json!({"triangle": text(&triangle("2022,1,1,\n2023,1,,")), "exposure": exposure});
        let mut later = next(&linked(earlier, json!({})));
        later.development.triangle = Source::of(triangle("2022,1,1,1\n2023,1,2,\n2024,1,,"));
        let report = Session::default().what_changed(&later, &mut Vec::new()).unwrap();
        ["2023", "2024"].map(|year| figure(&report, "notified-by-period", year, "Low"))
    };
    assert_eq!(lows("1,2,3"), [0.0, 0.0]);
    // Here a claim has been withdrawn before. Even so, a new year has none to lose.
    let [earlier, new] = lows("1,4,3");
    assert!(earlier < 0.0 && new == 0.0, "{earlier} and {new}");
}

#[test]
fn old_missing_or_restated_data_is_named() {
    let mut later = next(&linked(json!({}), json!({})));
    let mut with = |triangle: &str| {
        let mut notices = Vec::new();
        later.development.triangle = Source::of(triangle);
        let figures = Session::default().what_changed(&later, &mut notices).unwrap().figures;
        (figures.notifications, notices)
    };
    let cases = [
        (TRIANGLE, "no notifications since “Last”"),
        ("Year,1,2\n2021,100,150\n2022,200,", "2021 is less developed"),
        ("Year,1,2\n2011,100,150\n2012,200,", "are not in this triangle"),
    ];
    for (triangle, words) in cases {
        let (compared, notices) = with(triangle);
        assert_eq!(compared, None);
        assert_about(&notices[0], "development.triangle", words);
    }
    let (compared, notices) = with("Year,1,2,3\n2021,100,150,165\n2022,200,300,330\n2023,420,600,\n2024,300,,");
    assert_eq!(compared.unwrap().actual, 530.0);
    assert_about(&notices[0], "development.triangle", "came to 865, and this triangle has 885");
    assert_eq!(
        Session::default().start_next_review(&Study::default(), "Next", &mut Vec::new()).unwrap_err().code,
        "no_review"
    );
}

#[test]
fn settlements_are_held_against_the_earlier_rates_and_sizes() {
    // Each year has 80 claims. Half of those open settle each year, for $1,000 each.
    let claims = |cells: &[(u32, u32, usize, u32)]| {
        let rows = cells
            .iter()
            .map(|(accident, settled, count, size)| format!("{accident},{settled},{size}\n").repeat(*count));
        Source::of(format!("accident year,settlement year,amount\n{}", rows.collect::<String>()))
    };
    let cells =
        [(2021, 2021, 40), (2021, 2022, 20), (2021, 2023, 10), (2022, 2022, 40), (2022, 2023, 20), (2023, 2023, 40)];
    let cells = cells.map(|(accident, settled, count)| (accident, settled, count, 1000));
    let counts = text("year,claims\n2021,80\n2022,80\n2023,80");
    let mut earlier = study(
        json!({"claims": {"counts": "typed", "ultimates": counts, "terms": "1", "outlook": {"superimposed": 0.1}}}),
    );
    (earlier.claims.table, earlier.claims.index) =
        (claims(&cells), Source::of("year,index\n2021,100\n2022,100\n2023,100"));
    let mut later = next(&earlier);
    later.claims.table = claims(&[&cells[..], &[(2021, 2024, 6, 1500), (2023, 2024, 24, 1200)]].concat());
    later.claims.index.text += "\n2024,105";
    let figures = Session::default().what_changed(&later, &mut Vec::new()).unwrap().figures;
    let (settled, cost) = (figures.settlements.unwrap(), figures.cost.unwrap());
    assert_eq!((settled.actual, cost.actual), (30.0, 37_800.0));
    assert_close(settled.expected, (10.0 + 20.0 + 40.0) / 2.0);
    assert_close(cost.expected, 30.0 * 1000.0 * 1.05 * 1.1);

    // A table of settlements alone does not say how many claims were open, so nothing can be forecast from it.
    earlier.claims.counts = Default::default();
    let mut notices = Vec::new();
    assert!(Session::default().start_next_review(&earlier, "Next", &mut notices).is_err());
    assert_about(&notices[0], "claims.counts", "Give ultimate counts");
}

#[test]
fn each_review_keeps_its_advice_and_the_last_four_their_forecasts() {
    let mut study = linked(
        json!({"ladder": {"gross_ups": [{"origin": "2023", "factor": 1.1}]}}),
        json!({"comments": {"size": "Old"}}),
    );
    for _ in 0..5 {
        study = Study::from_json(&next(&study).to_json()).unwrap();
    }
    let kept: Vec<bool> = study.review.past.iter().map(|past| past.notifications.is_some()).collect();
    assert_eq!(kept, [false, true, true, true, true]);
    assert!(study.review.comments.is_empty());
    let history = Session::default().history(&study, &mut Vec::new()).unwrap();
    assert_close(figure(&history, "advice", "Last", "Frequency"), (330.0 + 726.0) / 400_000.0);
    assert_close(figure(&history, "advice", "This review", "Frequency"), 990.0 / 400_000.0);
}

#[test]
fn the_frequency_is_over_the_periods_that_the_user_picks() {
    let review = |periods: Value| {
        Session::default()
            .resolved_review(&linked(json!({}), json!({"selection": {"frequency": periods}})), &mut Vec::new())
    };
    let mature = review(json!({"immature": 1})).unwrap();
    assert_close(mature.risk.frequency, 495.0 / 250_000.0);
    assert_close(mature.responsive_frequency.unwrap(), 330.0 / 150_000.0);
    assert_close(review(json!({"count": 3, "left_out": ["2022"]})).unwrap().risk.frequency, 825.0 / 350_000.0);
    assert_about(
        &review(json!({"count": 3, "immature": 1})).unwrap_err(),
        "review.selection.frequency.count",
        "3 accident periods",
    );
    assert_about(&review(json!({"left_out": ["soon"]})).unwrap_err(), "review.selection.frequency.left_out", "“soon”");
}

#[test]
fn a_severity_is_averaged_or_trended() {
    // Nothing develops. Severity 1's frequency halves each year, and severity 2's stays at 1 in 1,000.
    let triangle =
        "Severity,Year,1,2\n1,2021,800,800\n1,2022,600,600\n1,2023,500,\n2,2021,100,100\n2,2022,150,150\n2,2023,250,";
    let share = |selection: Value| {
        let study =
            linked(json!({"triangle": text(triangle)}), json!({"links": {"shares": true}, "selection": selection}));
        Session::default().resolved_review(&study, &mut Vec::new()).map(|review| review.risk.severities[0].share)
    };
    assert_close(share(json!({"shares": {"count": 3}})).unwrap(), 1900.0 / 2400.0);
    assert_close(share(json!({"shares": {"count": 3}, "trended": ["1"]})).unwrap(), 2.0 / 3.0);
    assert_close(share(json!({"shares": {"count": 3}, "trended": ["1"], "trended_to": "2025"})).unwrap(), 0.5 / 1.5);
    assert_about(&share(json!({"trended": ["1"]})).unwrap_err(), "review.selection.trended", "at least three");
}

#[test]
fn a_recovery_takes_its_frequency_and_size_from_its_own_triangles() {
    let recovery = json!({
        "name": "WC",
        "notified": text("Year,1,2\n2021,10,20\n2022,10,20\n2023,20,"),
        "settled": text("Year,1,2\n2021,5,20\n2022,5,20\n2023,10,"),
        "payments": text("Year,1,2\n2021,2500,47500\n2022,5000,50000\n2023,10000,"),
    });
    let development = json!({"recoveries": [recovery], "index": text("Year,Index\n2021,50\n2022,100\n2023,100")});
    let typed = json!([{"name": "WC", "frequency": 0.001, "size": 1}, {"name": "IS", "frequency": 0.0001, "size": 2}]);
    let study = linked(development, json!({"links": {"recoveries": true}, "risk": {"recoveries": typed}}));
    let recoveries = Session::default().resolved_review(&study, &mut Vec::new()).unwrap().risk.recoveries;
    assert_close(recoveries[0].frequency, (20.0 + 40.0) / 400_000.0);
    // A quarter settle in the first year for $1,000 once indexed, and the rest in the second for $3,000.
    assert_close(recoveries[0].size, 2500.0);
    assert_eq!(recoveries[1..], study.review.risk.recoveries[1..]);

    let (mut later, mut notices) = (study.clone(), Vec::new());
    later.development.triangle = Source::of("Year,1,2\n2023,400,580\n2024,330,");
    Session::default().resolved_review(&later, &mut notices).unwrap();
    assert_about(&notices[0], "development.recoveries.0.notified", "up to 2023");
}

#[test]
fn a_half_yearly_index_is_filled_and_extended() {
    let index = text("Month,Index\nMay 2022,100\nNov 2022,121\nMay 2023,144");
    let report = |rates: Value| {
        let development = json!({"index": index, "valuation": "2024Q3", "index_filling": {"rates": rates}});
        Session::default().index_report(&study(json!({ "development": development })), false, &mut Vec::new())
    };
    let filled = report(json!([0.05, 0.4641])).unwrap();
    assert_close(figure(&filled, "index", "2022Q3", "Filled"), 110.0);
    assert_close(figure(&filled, "index", "2023Q1", "Filled"), 132.0);
    assert_close(figure(&filled, "index", "2024Q2", "Forecast"), 151.2);
    assert_close(figure(&filled, "index", "2024Q3", "Forecast"), 151.2 * 1.1);
    assert_about(&report(json!([])).unwrap_err(), "development.index_filling.rates", "ends in 2023Q2");
}

#[test]
fn single_claims_take_the_filled_index() {
    let study = study(json!({
        "development": {"index_filling": {"rates": [0.4641]}},
        "claims": {
            "table": text("settled,amount\n2022-08-15,110\n2022-11-15,121"),
            "index": text("Month,Index\nMay 2022,100\nNov 2022,121"),
            "valuation": "2023Q1",
        },
    }));
    let prepared = Session::default().prepared(&study, &mut Vec::new()).unwrap();
    prepared.book.amounts.iter().for_each(|&amount| assert_close(amount, 133.1));
}

#[test]
fn each_type_of_loss_can_have_its_own_index() {
    let settings = study(json!({"development": {
        "triangle": text("Class,Year,1,2\nInjury,2022,100,300\nInjury,2023,100,\nProperty,2022,100,300\nProperty,2023,100,"),
        "amounts": true,
        "index": text("Year,Index\n2022,100\n2023,110"),
        "segment_indexes": [{"name": "Property", "index": text("Year,Index\n2022,100\n2023,150\n2024,999")}],
    }}));
    let developed = Session::default().developed(&settings.development, &mut Vec::new()).unwrap();
    assert_close(developed.triangle.cumulative[0][1].unwrap(), 110.0 + 200.0 + 150.0 + 200.0);
}

#[test]
fn a_gross_up_can_differ_by_accident_and_development_period() {
    let gross_ups = json!([{"origin": "2023", "factor": 1.5}, {"age": "1", "factor": 3}, {"age": "2", "factor": 1.1}, {"origin": "2021", "age": "2", "factor": 1.2}, {"origin": "2030", "factor": 2}]);
    let (study, mut notices) =
        (linked(json!({"ladder": {"gross_up": 2, "gross_ups": gross_ups}}), json!({})), Vec::new());
    let developed = Session::default().developed(&study.development, &mut notices).unwrap();
    for (latest, expected) in developed.projection.latest.iter().zip([100.0 + 60.0 + 30.0, 200.0 + 110.0, 600.0]) {
        assert_close(*latest, expected);
    }
    assert_about(
        notices.iter().find(|own| own.code == "stray_choice").unwrap(),
        "development.ladder.gross_ups.4.origin",
        "2030",
    );
}

#[test]
fn frequency_is_seasonally_adjusted() {
    let rows = (0..16).map(|i| format!("{}Q{},{}\n", 2020 + i / 4, i % 4 + 1, [80, 120, 110, 90][i % 4]));
    let triangle = format!("origin,development,claims\n{}", rows.collect::<String>().replace(',', ",1,"));
    let study = linked(
        json!({"triangle": text(&triangle), "exposure": text("Year,Vehicles\n2020,4e5\n2021,4e5\n2022,4e5\n2023,4e5")}),
        json!({}),
    );
    let history = Session::default().history(&study, &mut Vec::new()).unwrap();
    assert_close(figure(&history, "frequency-history", "2023Q2", "This review"), 0.0012);
    assert_close(figure(&history, "frequency-history", "2023Q2", "Seasonally adjusted"), 0.001);
}

#[test]
fn superimposed_inflation_is_at_a_constant_mix() {
    // Every claim has settled. Small ones grow by 21% in two years, large ones not at all, and the mix turns over.
    let cells = [(2020, 1, 30, 1000), (2020, 2, 10, 3000), (2022, 1, 10, 1210), (2022, 2, 30, 3000)];
    let rows = cells.map(|(year, severity, count, size)| format!("{year},{year},{severity},{size}\n").repeat(count));
    let claims = json!({"table": text(&format!("accident year,settlement year,severity,amount\n{}", rows.concat())), "terms": "severity"});
    let growth = |mix: &str| {
        let study = study(
            json!({"claims": claims, "review": {"superimposed_table": {"mix": mix, "spans": [{"from": "2020", "to": "2022"}]}}}),
        );
        figure(
            &Session::default().superimposed_table(&study).unwrap(),
            "superimposed-table",
            "2020 to 2022",
            "5% in future",
        )
    };
    assert_close(growth("2020"), (66_300.0f64 / 60_000.0).sqrt() - 1.0);
    assert_close(growth("2022"), (102_100.0f64 / 100_000.0).sqrt() - 1.0);
}

#[test]
fn queenslands_briefing_has_its_published_figures_in_the_regulators_order() {
    let mut study = example("qld-2017").unwrap();
    study.review.comments.insert("size".to_owned(), "Watch severity 3.".to_owned());
    let report = Session::default().briefing(&study, &mut Vec::new()).unwrap();
    let sections = &report.figures.sections;
    let ids: Vec<&str> = sections.iter().map(|section| section.id.as_str()).collect();
    assert_eq!(ids, ["premium", "frequency", "severity", "size", "economy", "pattern", "relativities", "sources"]);
    let words = sections.iter().flat_map(|section| section.summary.clone()).collect::<Vec<_>>().join(" ");
    for published in
        ["$195.2", "down 1.3% on the $197.7", "“Frequency”, at +$6.8", "0.1720%, up 3.6% on the earlier 0.1660%"]
    {
        assert!(words.contains(published), "{published} is not in {words}");
    }
    assert_eq!(sections[3].comment, "Watch severity 3.");
    // Its triangles and single claims are simulated, and the review does not use them.
    assert!(report.exhibits.iter().flat_map(|exhibit| &exhibit.notes).all(|note| !note.contains("simulated")));
    assert!(table(&report, "sources").rows.iter().any(|row| row[1].text.contains("Taylor Fry")));
}
