//! `fit`, `backtest`, `glm` and `export`.

use crate::support::*;
use serde_json::Value;
use std::io::Write;

const SMALL: &str = "class,exposure,claims\n1,1000,10\n=1+1,100,5\n";

fn class<'a>(fit: &'a Value, label: &str) -> &'a Value {
    fit["classes"].as_array().unwrap().iter().find(|class| class["class"] == label).unwrap()
}

fn pasted() -> Folder {
    Folder::new()
        .with("vehicles.tsv", include_str!("../../../core/data/qld/vehicles.tsv"))
        .with("claims.tsv", include_str!("../../../core/data/qld/claims.tsv"))
        .with("incurred.tsv", include_str!("../../../core/data/qld/incurred.tsv"))
}

#[test]
fn fit_matches_r_from_every_source() {
    let folder = pasted();
    for (line, file) in [
        ("fit --example qld-2016", "r/qld-2016-model.csv"),
        ("fit @qld/experience.csv", "r/qld-default-model.csv"),
        ("fit --exposure vehicles.tsv --claims claims.tsv --cost incurred.tsv", "r/qld-default-model.csv"),
    ] {
        let (fit, text) = (folder.json(line), std::fs::read_to_string(fixture(file)).unwrap().replace('"', ""));
        let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
        for row in &rows[1..] {
            (1..row.len()).for_each(|i| assert_close(&class(&fit, row[0])[rows[0][i]], row[i].parse().unwrap()));
        }
        assert_eq!(class(&fit, "22").get("premium"), Some(&Value::Null));
        assert!(each(&fit["notices"], "code").contains(&&"claims_without_exposure".into()));
    }
}

#[test]
fn base_and_suggest() {
    let folder = Folder::new();
    assert_close(&class(&folder.json("fit --example qld-2016 --base 3"), "1")["premium"], 1.0 / 19.95127533);
    // The report found 171% for hire vehicles, where a model without trends finds 251%.
    let suggested = folder.json("fit @qld/experience.csv --suggest");
    assert!((1.44..2.3).contains(&class(&suggested, "4")["premium"].as_f64().unwrap()), "{}", class(&suggested, "4"));
}

#[test]
fn backtest_scores() {
    let score =
        |more| Folder::new().json(&format!("backtest @qld/experience.csv --periods 5 {more}"))["deviance"].as_f64();
    assert_eq!(score("").map(|deviance| (deviance * 10.0).round()), Some(3951.0));
    assert!(score("--suggest").unwrap() <= 275.0);
}

#[test]
fn glm_by_hand() {
    let folder = Folder::new().with("t.csv", "kind,years,n,w\na,2,1,1\na,2,3,1\nb,1,4,3\nb,1,8,1\n");
    let fit = folder.json("glm t.csv --formula 'n ~ kind' --power 1 --exposure years --weights w");
    // The rates are 1 and 5. Pearson's χ² is ½ + ½ + 3/5 + 9/5, on two degrees of freedom.
    assert_eq!(each(&fit["coefficients"], "term"), ["(Intercept)", "kindb"]);
    assert_close(&fit["coefficients"][1]["estimate"], 5f64.ln());
    assert_close(&fit["coefficients"][1]["standard_error"], (1.7f64 * (1.0 / 4.0 + 1.0 / 20.0)).sqrt());
    assert_close(&fit["dispersion"], 1.7);
    assert_close(&fit["deviance"], 2.0 * (0.5f64.ln() + 3.0 * 1.5f64.ln() + 12.0 * 0.8f64.ln() + 8.0 * 1.6f64.ln()));
}

#[test]
fn a_saved_study_gives_the_same_numbers() {
    let folder = pasted();
    for source in [
        "--example qld-2017",
        "--example sa-2021",
        "--exposure vehicles.tsv --claims claims.tsv --base 6 --interval inverse-gamma",
    ] {
        assert_eq!(folder.run(&format!("export {source} --to study.json")).code, Some(0));
        assert_eq!(folder.json("fit --study study.json")["classes"], folder.json(&format!("fit {source}"))["classes"]);
    }
    assert_close(&class(&folder.json("fit --study @formats/study-1.json"), "2")["premium"], 6.0);
}

#[test]
fn results_go_to_stdout_and_notices_to_stderr() {
    let folder = Folder::new().with("t.csv", SMALL);
    for (format, shows) in [("table", "500.0%"), ("csv", "\n'=1+1,"), ("json", "\"=1+1\"")] {
        let run = folder.run(&format!("fit t.csv --format {format}"));
        assert!(run.code == Some(0) && run.stdout.contains(shows), "{}", run.stdout);
        assert!(run.stderr.contains("warning: There are no costs") && !run.stdout.contains("warning: "));
    }
}

#[test]
fn gzip_utf16_and_workbooks() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(SMALL.as_bytes()).unwrap();
    let rows = SMALL.lines().skip(1).map(|line| line.split(',').map(Into::into).collect());
    let sheet = ratebook_core::exhibit::Exhibit::new("data", "Experience", ["class", "exposure", "claims"], rows);
    let folder = Folder::new()
        .with("t.csv.gz", gzip.finish().unwrap())
        .with("t.txt", SMALL.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
        .with("t.xlsx", ratebook_sheets::workbook(&[sheet]).unwrap());
    for file in ["t.csv.gz", "t.txt", "t.xlsx"] {
        assert_close(&class(&folder.json(&format!("fit {file}")), "=1+1")["premium"], 5.0);
    }
    assert_eq!(folder.run("export --example qld-2016 --to out.xlsx").code, Some(0));
    assert!(ratebook_sheets::sheet_names(&folder.read("out.xlsx")).unwrap().contains(&"Assumptions".to_owned()));
    folder.refuses("fit out.xlsx", "--sheet");
}

#[test]
fn a_question_offers_a_flag_that_answers_it() {
    let folder = Folder::new()
        .with("marks.csv", "class,exposure,claims\n1,1.000,10\n2,100,5\n")
        .with("twice.csv", "class,exposure,claims,claim count\n1,1000,9,10\n2,100,9,5\n")
        .with("negative.csv", "class,exposure,claims\n1,1000,10\n2,100,5\n2,-1,5\n");
    let apra = "fit --exposure @apra/exposure-by-state.tsv --claims @apra/injury-claims-by-state.tsv";
    for (line, flag) in [
        ("fit marks.csv", "--decimal exposure=comma"),
        ("fit twice.csv", "--role 'claim count=claims'"),
        ("fit negative.csv", "--leave-out B4"),
    ] {
        folder.refuses(line, flag);
        assert_close(&class(&folder.json(&format!("{line} {flag}")), "2")["premium"], 5.0);
    }
    folder.refuses(apra, "--rows 'claims:Projected ultimate'");
    assert_eq!(folder.json(&format!("{apra} --rows 'claims:Projected ultimate'"))["base"], "NSW");
}

#[test]
fn bad_input_exits_2() {
    let newer = r#"{"format": "ratebook-study", "version": 99}"#;
    let folder = Folder::new().with("t.csv", SMALL).with("empty.csv", "").with("newer.json", newer);
    for (line, says) in [
        ("fit", "--example"),
        ("fit --example qld-1900", "qld-2016"),
        ("fit missing.csv", "missing.csv"),
        ("fit empty.csv", "empty"),
        ("fit t.csv --base 7", "no class"),
        ("fit t.csv --format yaml", "json"),
        ("fit --study t.csv", "damaged"),
        ("fit --study newer.json --format json", "newer"),
        ("backtest t.csv --periods 5", "1 period"),
        ("glm t.csv --formula 'claims ~ colour' --power 1", "colour"),
        ("glm t.csv --formula 'claims ~ class' --power 7", "from 1"),
    ] {
        folder.refuses(line, says);
    }
}
