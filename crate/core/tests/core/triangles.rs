//! Reading triangles, and the chain ladder.

use crate::support::*;
use proptest::prelude::*;
use ratebook_core::development::{Development, Dimension};
use ratebook_core::study::Session;
use serde_json::json;

#[test]
fn the_chain_ladder_by_hand() {
    let outcome = develop(BY_HAND, json!({}));
    let figures = &outcome.ok().figures;
    assert_eq!(outcome.notices, []);
    assert_all_close(&figures.factors, &FACTORS, "factors");
    assert_all_close(&ultimates(&outcome), &ULTIMATES, "ultimates");
    assert_close(figures.to_come, ULTIMATES.iter().sum::<f64>() - 981.0, "to come");
    // Mack's closed formulas, worked in R.
    let errors = [0.0, 4.22477668719, 8.49436366567, 51.53126441613, 53.9977868237];
    assert_all_close(&column(outcome.ok(), "ultimates", "Standard error"), &errors, "errors");
}

#[test]
fn published_triangles_give_macks_figures() {
    for (name, to_come, error) in [("raa", 52_135.23, 26_909.01), ("taylor-ashe", 18_680_855.61, 2_447_094.86)] {
        let Some(text) = public(&format!("triangle-{name}.csv")) else { return };
        let outcome = develop(&text, json!({}));
        assert_within(outcome.ok().figures.to_come, to_come, 0.005, name);
        assert_within(outcome.ok().figures.standard_error, error, 0.005, name);
    }
}

#[test]
fn every_layout_gives_the_same() {
    let rows: [&[i32]; 4] = [&[100, 150, 180, 189], &[200, 280, 322], &[100, 170], &[300]];
    let long = |heading: &str, line: fn(usize, usize, i32, i32) -> String| {
        let cells = (0..4).flat_map(|age| (0..4 - age).rev().map(move |origin| (origin, age)));
        let before = |origin: usize, age: usize| age.checked_sub(1).map_or(0, |age| rows[origin][age]);
        let lines = cells.map(|(i, j)| line(i, j, rows[i][j], rows[i][j] - before(i, j)) + "\n");
        format!("{heading}\n{}", lines.collect::<String>())
    };
    let headed = |heading: &str| BY_HAND.replace("origin,1,2,3,4", heading);
    let cumulative = [
        headed("origin,0,1,2,3"),
        headed("Accident year,12,24,36,48"),
        headed("AY,Dev 1,Dev 2,Dev 3,Dev 4"),
        headed("origin,12 months,24 months,36 months,48 months").replace(',', "\t"),
        BY_HAND.replace(",\n", "\n").replace(",\n", "\n").replace(",\n", "\n"),
        "origin,1,2,3,4\n2014,100,170,,\n2012,100,150,180,189\n2015,300,,,\n2013,200,280,322,\nTotal,700,600,502,189\n".into(),
        "origin,2012,2013,2014,2015\n2012,100,150,180,189\n2013,,200,280,322\n2014,,,100,170\n2015,,,,300\n".into(),
        "origin,1,2,3,4\n2012,100,150,180,189\n2013,200,280,322,0\n2014,100,170,0,0\n2015,300,0,0,0\n".into(),
        "origin,Premium 2015,1,2,3,4,Ultimate 1\n2012,9,100,150,180,189,9\n2013,9,200,280,322,,9\n2014,9,100,170,,,9\n2015,9,300,,,,9\n".into(),
        long("origin,development,value", |i, j, sum, _| format!("{},{},{sum}", 2012 + i, j + 1)),
        long("value,development,origin", |i, j, sum, _| format!("{sum},{},{}", 12 * j + 12, 2012 + i)),
        long("origin,development,value", |i, j, sum, _| format!("2015Q{},{j},{sum}", i + 1)),
        long("accident year,calendar year,value", |i, j, sum, _| format!("{},{},{sum}", 2012 + i, 2012 + i + j)),
        long("origin,calendar,value", |i, j, sum, _| format!("{},{},{sum}", i + 1, i + j + 1)),
    ];
    let incremental = [
        "origin,1,2,3,4\n2012,100,50,30,9\n2013,200,80,42,\n2014,100,70,,\n2015,300,,,\n".into(),
        "origin,1,2,3,4\n2012,100,50,30,9\n2013,200,80,42,0\n2014,100,70,0,0\n2015,300,0,0,0\n".into(),
        long("origin,development,value", |i, j, _, moved| format!("{},{j},{moved}", 2012 + i)),
        long("origin,development,value", |i, j, _, moved| format!("{},{j},{moved}", 201511 + i + i / 2 * 88)),
    ];
    for (accumulation, texts) in
        [("cumulative", &cumulative[..]), ("incremental", &incremental), ("incremental_without_zeros", &incremental)]
    {
        for text in texts {
            assert_all_close(&ultimates(&develop(text, json!({"accumulation": accumulation}))), &ULTIMATES, text);
        }
    }
    assert_mentions(develop(&cumulative[7], json!({})).notice("future_zeros"), &["2013 at development 4 (E3)"]);
}

#[test]
fn zeros_gaps_and_falls_are_named() {
    for (old, new, factors, code, cell, at) in [
        ("2014,100", "2014,0", [2.0, FACTORS[1], 1.05], "zero_denominator", "2014 at development 1 (B4)", (4, 2)),
        ("2014,100", "2014,", [430.0 / 300.0, FACTORS[1], 1.05], "gap", "2014 at development 1", (0, 0)),
        ("280", "", [1.6, 1.2, 1.05], "gap", "2013 at development 2", (0, 0)),
        ("322", "250", [1.5, 1.0, 1.05], "negative_movement", "2013 at development 3 (D3)", (3, 4)),
        ("2015,300", "2015,0", FACTORS, "zero_latest", "2015 at development 1 (B5)", (5, 2)),
    ] {
        let outcome = develop(&BY_HAND.replace(old, new), json!({}));
        assert_all_close(&outcome.ok().figures.factors, &factors, code);
        assert_mentions(outcome.notice(code), &[cell]);
        let (row, column) = place(outcome.notice(code));
        assert_eq!((row.unwrap_or(0), column.unwrap_or(0)), at, "{code}");
    }
    let nothing = develop("origin,1,2,3\n2013,0,5,6\n2014,0,4,\n2015,0,,\n", json!({}));
    assert_mentions(nothing.notice("no_factor"), &["development 1"]);
    assert_all_close(&ultimates(&nothing), &[6.0, 4.8, 0.0], "after zeros");
}

#[test]
fn a_missing_movement_is_zero_only_when_the_user_says_so() {
    let text = "origin,1,2,3\n2013,10,,5\n2014,20,,\n2015,40,,\n";
    assert_mentions(develop(text, json!({"accumulation": "incremental"})).notice("gap"), &["2013 at development 2"]);
    let zeros = json!({"accumulation": "incremental_without_zeros"});
    assert_all_close(&ultimates(&develop(text, zeros.clone())), &[15.0, 30.0, 60.0], "zeros");
    // Years of origin by half-years of development: the younger year's future is not zero.
    let halves = "origin,6,12,18,24\n2014,10,10,,20\n2015,30,30,,\n";
    assert_all_close(&ultimates(&develop(halves, zeros)), &[40.0, 120.0], "half-years");
    let stepped = "origin,development,value\n2012,1,10\n2012,2,20\n2012,4,30\n2014,1,20\n2014,2,40\n";
    assert_all_close(&ultimates(&develop(stepped, json!({}))), &[30.0, 60.0], "no development 3");
}

#[test]
fn each_choice_moves_the_factors_as_by_hand() {
    let [_, second, third] = FACTORS;
    for (ladder, factors, latest, tail) in [
        (json!({"window": 1}), [1.7, 1.15, third], 300.0, 1.0),
        (json!({"window": 2}), [1.5, second, third], 300.0, 1.0),
        (json!({"left_out": [{"origin": "2013", "age": "1"}]}), [1.6, second, third], 300.0, 1.0),
        (json!({"overrides": {"2": 1.25}}), [1.5, 1.25, third], 300.0, 1.0),
        (json!({"tail": 1.1}), FACTORS, 300.0, 1.1),
        (json!({"gross_up": 1.1}), [607.0 / 400.0, 506.2 / 430.0, 189.9 / 180.0], 330.0, 1.0),
        (
            json!({"blend": {"from": "2014", "earlier_weight": 0.25}}),
            [430.0 / 1200.0 + 1.275, second, third],
            300.0,
            1.0,
        ),
    ] {
        let outcome = develop(BY_HAND, json!({"ladder": ladder}));
        assert_all_close(&outcome.ok().figures.factors, &factors, &ladder.to_string());
        assert_close(ultimates(&outcome)[3], latest * factors.iter().product::<f64>() * tail, &ladder.to_string());
    }
    assert!(develop(BY_HAND, json!({"ladder": {"overrides": {"9": 1.1}}})).says("stray_choice"));
    for (ladder, name) in [
        (json!({"window": 0}), "window"),
        (json!({"tail": 102}), "tail"),
        (json!({"gross_up": 0.05}), "gross_up"),
        (json!({"overrides": {"1": 0}}), "overrides.1"),
        (json!({"blend": {"from": "2041", "earlier_weight": 0.25}}), "blend.from"),
        (json!({"blend": {"from": "2014", "earlier_weight": 25}}), "blend.earlier_weight"),
    ] {
        let outcome = develop(BY_HAND, json!({"ladder": ladder}));
        assert_eq!(field(outcome.error("bad_value")), format!("development.ladder.{name}"));
    }
}

#[test]
fn what_is_no_triangle_is_refused() {
    for (text, code) in [
        ("", "no_triangle"),
        ("name,colour\na,red\n", "no_triangle"),
        ("origin,1,2\n2014,1,2\n2014,1,\n", "repeated_row"),
        ("origin,2014,2015\n2014,1,2\n2015,7,3\n", "bad_figure"),
        ("origin,development,value\n2014,soon,2\n2015,1,3\n", "bad_period"),
    ] {
        develop(text, json!({})).error(code);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_triangle_gives_finite_figures_or_a_message(
        cells in prop::collection::vec(prop::sample::select(&["", "0", "0", "1", "2", "7", "7", "40", "-3", "0.001", "9000000000"][..]), 36),
        (origins, ages) in (1usize..7, 1usize..7),
        accumulation in prop::sample::select(&["cumulative", "incremental", "incremental_without_zeros"][..]),
        method in prop::sample::select(&["chain_ladder", "notification_model"][..]),
        window in prop::option::of(1u32..4),
    ) {
        let line = |i: usize| format!("{},{}\n", 2010 + i, cells[6 * i..][..ages.min(origins - i)].join(","));
        let headings: String = (1..=ages).map(|age| format!(",{age}")).collect();
        let source = json!({"text": format!("origin{headings}\n{}", (0..origins).map(line).collect::<String>())});
        let settings: Development = from_json(json!({
            "triangle": source, "case_estimates": source, "payments": source, "accumulation": accumulation,
            "method": method, "ladder": {"window": window, "gross_up": 1.1},
        }));
        let (session, mut notices) = (Session::default(), Vec::new());
        match session.develop(&settings, &mut notices) {
            Ok(report) => {
                let own = report.figures;
                let each = own.origins.iter().flat_map(|origin| [origin.ultimate, origin.standard_error.unwrap_or(0.0)]);
                let selected = session.developed(&settings, &mut Vec::new()).unwrap().ultimates.clone();
                let all = [own.to_come, own.standard_error.unwrap_or(0.0)].into_iter().chain(each);
                prop_assert!(all.chain(own.factors).chain(selected).all(f64::is_finite));
            }
            Err(error) => notices.push(error),
        }
        notices.extend(session.actual_against_expected(&settings, Dimension::Accident, Dimension::Development).err());
        notices.extend(session.case_estimate_report(&settings, &mut Vec::new()).err());
        prop_assert!(notices.iter().all(|notice| notice.code != "internal" && !notice.message.contains("NaN")));
    }
}

#[test]
fn a_calendar_blend_splits_along_a_diagonal() {
    // Movements before 2014 have factors of 2, 1.5 and 1.2. From then on they have 1.1, 1.1 and 1.
    let text = "origin,1,2,3,4\n2010,100,200,300,360\n2011,100,200,300,300\n2012,100,200,220,220\n2013,100,110,121,\n2014,100,110,,\n2015,1000,,,\n";
    let blend = |weight: f64| json!({"ladder": {"calendar_blend": {"from": "2014", "earlier_weight": weight}}});
    assert_close(ultimates(&develop(text, blend(0.0)))[5], 1210.0, "the later era alone");
    assert_all_close(&develop(text, blend(0.25)).ok().figures.factors, &[1.325, 1.2, 1.05], "a quarter");

    let rows = |severity: &str| text.lines().skip(1).map(|line| format!("{severity},{line}\n")).collect::<String>();
    let mut settings = blend(0.0);
    settings["ladder"]["calendar_blend"]["by_severity"] = json!({"2": 1});
    let outcome = develop(&format!("severity,origin,1,2,3,4\n{}{}", rows("1"), rows("2")), settings.clone());
    let latest = row(outcome.ok(), "severity-ultimates", "2015");
    assert_close(latest[1] / latest[0], 3600.0 / 1210.0, "its own weight");
    settings["ladder"]["calendar_blend"]["from"] = "2041".into();
    assert_eq!(field(develop(text, settings).error("bad_value")), "development.ladder.calendar_blend.from");
}
