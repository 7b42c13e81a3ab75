//! `ratebook glm --suggest` and `--predict`.

use crate::support::{Folder, assert_close, each};

const MODEL: &str = "glm @penalised/portfolio.csv --exposure years --formula";

#[test]
fn predicts_rows_that_have_no_claims_column() {
    let folder = Folder::new().with("new.csv", "Years,Zone\n2,A\n0,B\n1,Z\n1,\n");
    let json = folder.json(&format!("{MODEL} 'claims ~ shrink(zone, 1e12)' --predict new.csv"));
    // So large a penalty leaves every zone the whole portfolio's frequency.
    let rate = 4_348.0 / 36_111.1;
    assert_close(&json["predictions"][0], 2.0 * rate);
    assert_close(&json["predictions"][2], rate);
    assert_eq!((json["predictions"][1].as_f64(), json["predictions"][3].as_f64()), (Some(0.0), None));
    let codes = each(&json["notices"], "code");
    assert!(["unseen_level", "no_prediction"].iter().all(|code| codes.iter().any(|own| *own == code)), "{codes:?}");

    let folder = folder.with("new.csv", "zone\nA\n");
    folder.refuses(&format!("{MODEL} 'claims ~ zone' --predict new.csv"), "years");
}

#[test]
fn suggests_a_formula_that_gives_the_same_fit_when_typed() {
    let folder = Folder::new();
    let suggested = folder.json(&format!("{MODEL} 'claims ~ zone + body + age' --suggest"));
    let formula = suggested["formula"].as_str().unwrap();
    assert!(formula.contains("shrink(zone:body)"), "{formula}");
    assert_eq!(folder.json(&format!("{MODEL} '{formula}'"))["penalised"], suggested["penalised"]);
}

#[test]
fn a_unit_follows_its_column_into_the_rows_to_predict() {
    let folder =
        Folder::new().with("old.csv", "value,years,claims\n1,1,2\n2,1,4\n").with("new.csv", "years,value\n5,3\n");
    let json = folder.json("glm old.csv --formula 'claims ~ value' --exposure years --unit A=1000 --predict new.csv");
    assert_close(&json["predictions"][0], 40.0);
}
