//! `develop`, `review` and `claims`.

use crate::support::*;

fn folder() -> Folder {
    Folder::new()
        .with("triangle.csv", "origin,1,2,3,4\n2012,100,150,180,189\n2013,200,280,322,\n2014,100,170,,\n2015,300,,,\n")
        .with("moves.csv", "origin,development,value\n2014,1,100\n2014,2,55\n2015,1,220\n")
        .with("index.csv", "year,index\n2014,100\n2015,110\n")
        .with("vehicles.csv", "year,vehicles\n2014,10000\n2015,11000\n")
        .with(
            "claims.csv",
            "accident,settled,severity,amount\n2014,2014,2,100\n2014,2015,2,330\n2015,2015,3,880\n2015,2015,3,0\n",
        )
}

#[test]
fn develop_gives_what_is_to_come() {
    let (folder, later) = (folder(), 502.0 / 430.0 * 1.05);
    assert_close(&folder.json("develop triangle.csv")["standard_error"], 53.9977868237);
    for (line, to_come) in [
        ("triangle.csv", 16.1 + 620.0 * later - 470.0),
        ("triangle.csv --without 2013=1", 16.1 + 650.0 * later - 470.0),
        ("triangle.csv --window 1 --override 3=1", 680.0 * 1.15 - 470.0),
        ("triangle.csv --blend-calendar 2015=0", 16.1 + 680.0 * 1.15 * 1.05 - 470.0),
        ("moves.csv --incremental", 121.0),
        ("moves.csv --incremental --tail 1.5", 369.0),
        ("moves.csv --incremental --index index.csv", 110.0),
        ("--study @formats/study-1.json", 11.6),
    ] {
        assert_close(&folder.json(&format!("develop {line}"))["to_come"], to_come);
    }
    let small = folder.json("develop moves.csv --incremental --exposure vehicles.csv");
    assert!(small["standard_error"].is_null());
    assert_close(&small["one_year_frequency"], 0.031);
}

#[test]
fn review_gives_the_premium_the_factors_and_the_limits() {
    let folder = folder();
    let review = folder.json("review --study @formats/study-1.json --sensitivity ceiling --class 2");
    for (field, expected) in [
        ("risk_premium", 200.0),
        ("inflated_factor", 1.1),
        ("discounted_factor", 1.1),
        ("floor", 200.0),
        ("ceiling", 310.5),
    ] {
        assert_close(&review[field], expected);
    }
    for (name, published) in [("qld-2016", 203.97), ("qld-2017", 195.23), ("qld-2018", 197.65)] {
        let ours = folder.json(&format!("review --example {name}"))["risk_premium"].as_f64().unwrap();
        assert!((ours - published).abs() <= 0.02, "{name}: {ours}");
    }
}

#[test]
fn claims_fits_the_size_model_and_shows_each_step() {
    let folder = folder();
    let model = folder.json("claims claims.csv --terms severity --index index.csv");
    let estimates = each(&model["coefficients"], "estimate");
    assert_close(estimates[0], 220f64.ln());
    assert_close(estimates[1], 4f64.ln());
    assert!(each(&model["notices"], "code").contains(&&"nil_claims".into()));
    for show in [
        "summary",
        "bands",
        "compare",
        "checks",
        "projection",
        "emerging",
        "classes",
        "segments --mask",
        "distribution",
    ] {
        let run = folder.run(&format!("claims --example qld-2016 --show {show}"));
        assert!(
            run.code == Some(0) && run.stdout.contains("simulated") && !run.stdout.contains("NaN"),
            "{show}: {}",
            run.stderr
        );
    }
}

#[test]
fn bad_input_exits_2() {
    let folder = folder().with("typo.csv", "origin,1,2\n2014,100,1S0\n2015,200,\n");
    for (line, says) in [
        ("develop", "a triangle"),
        ("develop typo.csv", "C2"),
        ("develop triangle.csv --tail 102", "tail"),
        ("develop triangle.csv --index index.csv", "2012 and 2013"),
        ("review --example sa-2021", "no review"),
        ("review --example qld-2016 --sensitivity floor --class 22", "no price"),
        ("claims claims.csv --terms colour", "colour"),
        ("claims claims.csv --power 4", "power"),
        ("claims claims.csv --show segments --mask", "insurer"),
        ("claims claims.csv --show distribution", "at least 10 claims"),
    ] {
        folder.refuses(line, says);
    }
}

#[test]
fn segments_count_nil_claims_unless_told_not_to() {
    for (flag, claims) in [("", 4.0), ("--without-nil", 3.0)] {
        let json = folder().json(&format!("claims claims.csv --show segments {flag}"));
        let total = json["tables"][0]["rows"].as_array().unwrap().last().unwrap();
        assert_close(&total[5]["value"], claims);
    }
}

#[test]
fn the_r_script_keeps_a_long_label_within_rs_limit_on_a_line() {
    let folder =
        Folder::new().with("long.csv", format!("class,vehicles,claims\n1,1000,10\n{},100,20\n", "é".repeat(1500)));
    assert_eq!(folder.run("export long.csv --to fit.R").code, Some(0));
    let script = String::from_utf8(folder.read("fit.R")).unwrap();
    assert!(script.matches("\\U{e9}").count() >= 1500);
    assert!(script.lines().all(|line| line.len() < 4096));
}
