//! The command's part in carrying a study from one review to the next. The figures are worked out by hand.

#[allow(dead_code, reason = "it is shared with the command's other tests")]
#[path = "cli/support.rs"]
mod support;

use serde_json::{Value, json};
use support::Folder;

/// Its factors are 1.5 and 1.1.
const EARLIER: &str = "Year,1,2,3\n2021,100,150,165\n2022,200,300,\n2023,400,,";
const LATER: &str = "Year,1,2,3\n2021,100,150,165\n2022,200,300,340\n2023,400,580,\n2024,330,,";
const VEHICLES: &str = "Year,Vehicles\n2021,100000\n2022,150000\n2023,250000\n2024,200000";

fn folder() -> Folder {
    let study = json!({
        "format": "ratebook-study",
        "version": 2,
        "name": "June",
        "development": {"triangle": {"text": EARLIER}, "exposure": {"text": VEHICLES}, "ladder": {"overrides": {"1": 1.4}}},
        "review": {
            "links": {"frequency": true},
            "risk": {"severities": [{"name": "All", "share": 1, "size": 100_000}]},
            "economy": {"pattern": [1], "wages": [0], "returns": [0]},
            "mean_relativity": 1,
        },
    });
    let files = [("earlier.csv", EARLIER), ("later.csv", LATER), ("vehicles.csv", VEHICLES)];
    files
        .into_iter()
        .fold(Folder::new(), |folder, (name, text)| folder.with(name, text))
        .with("june.json", study.to_string())
}

#[track_caller]
fn assert_close(actual: &Value, expected: f64) {
    assert!((actual.as_f64().unwrap() - expected).abs() < 1e-9 * expected, "{actual} is not {expected}");
}

#[test]
fn a_triangle_is_held_against_an_earlier_triangle_or_study() {
    let folder = folder();
    let by_triangle = folder.json("develop later.csv --earlier earlier.csv");
    assert_close(&by_triangle["expected"], 30.0 + 200.0);
    assert_close(&by_triangle["actual"], 40.0 + 180.0);
    // The study has its own first factor, which a flag for the later triangle does not change.
    assert_close(&folder.json("develop later.csv --earlier june.json --override 1=3")["expected"], 30.0 + 160.0);
    let swapped = folder.run("develop earlier.csv --earlier later.csv");
    assert!(swapped.code == Some(2) && swapped.stderr.contains("2022 is less developed"), "{}", swapped.stderr);
}

#[test]
fn a_prior_or_the_exposure_gives_what_is_to_come() {
    let folder = folder().with("prior.csv", "Year,Prior ultimate\n2022,220\n2023,330");
    let by_prior = folder.json("develop earlier.csv --prior prior.csv");
    assert_close(&by_prior["to_come"], 220.0 * (1.0 - 1.0 / 1.1) + 330.0 * (1.0 - 1.0 / 1.65));
    assert_close(&by_prior["chain_ladder"]["to_come"], 30.0 + 260.0);
    let rate = 865.0 / (100_000.0 + 150_000.0 / 1.1 + 250_000.0 / 1.65);
    assert_close(&folder.json("develop earlier.csv --cape-cod --exposure vehicles.csv")["ultimate"], rate * 500_000.0);
    assert!(folder.run("develop earlier.csv --cape-cod").stderr.contains("Cape Cod needs"));
}

#[test]
fn gross_ups_and_the_index_have_flags() {
    let folder = folder().with("index.csv", "Year,Index\n2020,100\n2022,121");
    assert_close(
        &folder.json("develop earlier.csv --gross-up-at 2023=1.5 --gross-up-at :2=1.1")["latest"],
        865.0 + 210.0,
    );
    let indexed = folder.json("develop earlier.csv --index index.csv --valuation 2023 --extend-index 0.1");
    assert_close(&indexed["origins"][0]["latest"], 100.0 * 1.21 + 50.0 * 1.1 + 15.0);
}

#[test]
fn the_next_review_is_started_saved_and_briefed() {
    let folder = folder();
    let started = folder.json("next --study june.json --start September --triangle later.csv --to september.json");
    // June's ultimates were 330 and 616, on 400,000 vehicles.
    assert_close(&started["new_accidents"]["expected"], 946.0 / 2.0 / 1.54);
    assert_eq!(folder.json("next --study september.json")["notifications"], started["notifications"]);
    let briefing = folder.run("briefing --study september.json").stdout;
    assert!(
        briefing.starts_with("The premium and its change") && briefing.contains("the $236.50 of June"),
        "{briefing}"
    );
}
