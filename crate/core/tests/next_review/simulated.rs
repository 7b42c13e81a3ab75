//! Simulated schemes, reviewed at two dates a year apart. `SCHEMES=200` with `--nocapture` measures the rates closely.

use crate::scheme::{NO_CHANGE, Shift, reviewed_twice};
use crate::{assert_close, figure, table};
use ratebook_core::development::Reading;
use ratebook_core::document::Document;
use ratebook_core::examples::example;
use ratebook_core::labels::SIMULATED;
use ratebook_core::report::Report;
use ratebook_core::report::next_review::WhatChanged;
use ratebook_core::study::{Session, Study};
use std::collections::BTreeMap;

/// About as many claims a year as Queensland has.
const LARGE: f64 = 6000.0;

fn schemes(usual: u64) -> u64 {
    std::env::var("SCHEMES").map_or(usual, |count| count.parse().unwrap())
}

fn changed(study: &Study) -> Report<WhatChanged> {
    Session::default().what_changed(study, &mut Vec::new()).unwrap()
}

/// The comparisons alone, which need no fit to the new claims.
fn compared(seed: u64, claims_a_year: f64, shift: Shift) -> Report<WhatChanged> {
    let mut study = reviewed_twice(seed, claims_a_year, shift);
    study.review.links = Default::default();
    changed(&study)
}

#[test]
fn with_no_change_about_nine_in_ten_comparisons_are_inside_their_ranges() {
    let mut counts: BTreeMap<String, (f64, f64)> = BTreeMap::new();
    for seed in 0..schemes(20) {
        for exhibit in compared(seed, 1200.0, NO_CHANGE).exhibits {
            let is_headline = exhibit.id == "what-changed";
            for row in exhibit.rows.iter().filter(|_| exhibit.headings.last().unwrap() == "Reading") {
                let names = ["All".to_owned(), if is_headline { row[0].text.clone() } else { exhibit.id.clone() }];
                for name in names.into_iter().filter(|_| row[0].text != "Total") {
                    let (inside, all) = counts.entry(name).or_default();
                    (*inside, *all) = (*inside + f64::from(row.last().unwrap().text == "Within range"), *all + 1.0);
                }
            }
        }
    }
    counts.iter().for_each(|(name, (inside, all))| println!("{name}: {:.1}% of {all}", 100.0 * inside / all));
    let (inside, all) = counts["All"];
    assert!(all >= 800.0 && (0.86..=0.94).contains(&(inside / all)), "{inside} of {all}");
    // No table may be far out either way, however well the others make up for it.
    for (name, (inside, all)) in counts.iter().filter(|(_, (_, all))| *all >= 100.0) {
        assert!((0.8..=0.97).contains(&(inside / all)), "{name}: {inside} of {all}");
    }
}

/// The share of schemes in which new accidents, settlements and cost each stood out.
fn standing_out(first_seed: u64, shift: Shift) -> [f64; 3] {
    let (count, mut sums) = (schemes(4), [[0.0; 3]; 4]);
    for seed in first_seed..first_seed + count {
        let own = compared(seed, LARGE, shift).figures;
        for (sum, own) in sums.iter_mut().zip([own.new_accidents, own.settlements, own.cost, own.notifications]) {
            let own = own.unwrap();
            sum[0] += f64::from(own.reading == Some(Reading::StandsOut));
            sum[1] += f64::from(own.reading != Some(Reading::Within));
            sum[2] += own.actual / own.expected;
        }
    }
    let means = sums.map(|sum| sum.map(|figure| figure / count as f64));
    println!(
        "Standing out, outside, and mean ratio, for new accidents, settlements, cost and notifications: {means:.3?}"
    );
    [0, 1, 2].map(|i| means[i][0])
}

#[test]
fn a_frequency_8_per_cent_higher_stands_out_alone() {
    let [frequency, settlements, cost] = standing_out(1000, Shift { frequency: 1.08, ..NO_CHANGE });
    assert!(frequency >= 0.75 && settlements + cost <= 0.25);
}

#[test]
fn settlement_12_per_cent_faster_stands_out_alone() {
    let [frequency, settlements, cost] = standing_out(2000, Shift { speed: 1.12, ..NO_CHANGE });
    assert!(settlements >= 0.75 && frequency + cost <= 0.25);
}

#[test]
fn claims_15_per_cent_dearer_stand_out_alone() {
    let [frequency, settlements, cost] = standing_out(3000, Shift { size: 1.15, ..NO_CHANGE });
    assert!(cost >= 0.75 && frequency + settlements <= 0.25);
}

#[test]
fn a_later_change_of_method_does_not_rewrite_the_forecasts() {
    let study = reviewed_twice(1, 600.0, NO_CHANGE);
    let mut other = Study::from_json(&study.to_json()).unwrap();
    (other.development.ladder.window, other.development.ladder.tail) = (Some(3), 1.1);
    (other.claims.terms, other.claims.outlook.superimposed) = ("severity".to_owned(), 0.05);
    other.review.selection.get_or_insert_default().frequency.immature = 2;
    let (before, after) = (changed(&study), changed(&other));
    assert_eq!(before.figures, after.figures);
    let advice = |report, heading| figure(report, "revised", "Risk premium", heading);
    assert_eq!(advice(&before, "Earlier"), advice(&after, "Earlier"));
    assert!(
        advice(&after, "Now") > 1.05 * advice(&before, "Now") || advice(&after, "Now") < 0.95 * advice(&before, "Now")
    );
}

#[test]
fn the_reconciliation_takes_a_years_wages_from_the_index_even_if_it_is_rebased() {
    let mut study = reviewed_twice(2, 600.0, NO_CHANGE);
    let rows = (0..36)
        .map(|quarter| format!("{}Q{},{}\n", 2010 + quarter / 4, quarter % 4 + 1, 50.0 * 1.009f64.powi(quarter)));
    study.claims.index.text = format!("quarter,index\n{}", rows.collect::<String>());
    let report = changed(&study);
    let earlier = figure(&report, "reconciliation", "Earlier", "After");
    assert_close(figure(&report, "reconciliation", "Wage index", "Change"), earlier * (1.009f64.powi(4) - 1.0));

    study.claims.valuation = Some("2017Q4".to_owned());
    let mut notices = Vec::new();
    Session::default().review(&study, &mut notices).unwrap();
    assert!(notices.iter().any(|notice| notice.code == "stale_valuation"));
}

#[test]
fn the_largest_claim_can_be_left_out() {
    let mut study = reviewed_twice(3, 600.0, NO_CHANGE);
    study.review.links = Default::default();
    let usual = changed(&study).figures.cost.unwrap();
    study.claims.table.text += "2015Q1,2018Q4,3,900000000\n";
    assert_eq!(changed(&study).figures.cost.unwrap().reading, Some(Reading::StandsOut));
    study.review.comparing.get_or_insert_default().without_largest = true;
    assert_close(changed(&study).figures.cost.unwrap().actual, usual.actual);
}

#[test]
fn the_example_shows_faster_settlement_and_is_labelled() {
    let (study, session) = (example("simulated-review").unwrap(), Session::default());
    let report = session.what_changed(&study, &mut Vec::new()).unwrap();
    let readings: Vec<_> = report.figures.findings.iter().map(|own| own.reading.unwrap()).collect();
    assert_eq!(readings, [Reading::Within, Reading::Within, Reading::StandsOut, Reading::Within]);
    let briefing = session.briefing(&study, &mut Vec::new()).unwrap();
    let is_from_scheme = |id: &str| !["relativities", "sources", "cautions"].contains(&id);
    for exhibit in report.exhibits.iter().chain(&briefing.exhibits).filter(|own| is_from_scheme(&own.id)) {
        assert!(exhibit.notes.iter().any(|note| note == SIMULATED), "{}", exhibit.id);
    }
    assert!(briefing.figures.labels.contains(&SIMULATED.to_owned()));
    // The scheme's sizes rise by 0.8% for each quarter of settlement until 2012, and not since.
    let growth = |span: &str| figure(&briefing, "superimposed-table", span, "0% in future");
    assert!(growth("2012Q4 to 2015Q4").abs() < 0.015, "{:?}", table(&briefing, "superimposed-table"));
    assert!(
        figure(&briefing, "superimposed-table", "2012Q4 to 2015Q4", "5% in future") > growth("2012Q4 to 2015Q4") + 0.02
    );
}
