//! `ratebook validate`.

use crate::support::{Folder, assert_close, each};

const RAMP: &str = "class + period + is(class, 3):ramp(period, 1995/96, 2005/06)";

/// The deviances are R's.
#[test]
fn sets_the_model_against_other_terms_or_another_study() {
    let folder = Folder::new();
    assert_eq!(
        folder.run(&format!("export @qld/experience.csv --frequency-terms '{RAMP}' --to ramp.json")).code,
        Some(0)
    );
    for against in [&format!("--against-terms '{RAMP}'"), "--against-study ramp.json"] {
        let json = folder
            .json(&format!("validate @qld/experience.csv --periods 3 --by year --predictions cells.csv {against}"));
        assert_close(&json["model"]["deviance"], 283.7248052);
        assert_close(&json["other"]["deviance"], 292.3919626);
        assert_eq!(each(&json["levels"], "level"), ["2012/13", "2013/14", "2014/15"]);
        assert!(each(&json["tables"], "id").iter().any(|id| *id == "double-lift"));
    }
    let cells = String::from_utf8(folder.read("cells.csv")).unwrap();
    assert!(cells.starts_with("set,class,period,exposure,claims,expected,expected_other,expected_no_factors\n"));
    assert_eq!(cells.lines().count(), 1 + 69);
}

#[test]
fn refuses_two_ways_of_holding_out_and_a_column_that_is_not_there() {
    let folder = Folder::new();
    folder.refuses("validate --example qld-2016 --folds 5 --periods 2", "cannot be used with");
    folder.refuses("validate --example qld-2016 --sample 20", "10% or 0.1");
    folder.refuses("validate --example qld-2016 --by colour", "It can by “class” and “period”");
}
