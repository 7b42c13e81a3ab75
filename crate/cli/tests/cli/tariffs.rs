//! `--set`, filed prices and `impact`.

use crate::support::*;

const ZONES: &str = "@../../docs/examples/tariffs/zones.json";

#[test]
fn set_answers_a_question_and_a_default_is_said() {
    let (folder, premium) = (Folder::new(), format!("premium --schedule {ZONES} --class 2 --months 6"));
    let price = folder.json(&format!("{premium} --set postcode=3037"));
    assert_eq!([&price["low"], &price["high"]], ["269.60", "294.75"]);
    assert!(each(&price["notices"], "code").contains(&&"default_answer".into()));
    folder.refuses(&premium, "--set QUESTION=ANSWER");
    folder.refuses(&format!("{premium} --set postcode"), "QUESTION=ANSWER");
}

#[test]
fn impact_gives_the_totals_at_the_ceiling() {
    let before = std::fs::read_to_string(fixture(&ZONES[1..])).unwrap();
    let book = "policy,class,term,postcode\nA,2,6,3037\nB,1,12,3791\n";
    let folder = Folder::new().with("book.csv", book).with("after.json", before.replace("\"8.45\"", "\"9.45\""));
    let impact = folder.json(&format!("impact book.csv --from {ZONES} --to after.json"));
    assert_eq!([&impact["total_before"], &impact["total_after"]], ["797.85", "799.85"]);
    assert_eq!([&impact["up"], &impact["down"]], [2, 0]);
    folder.refuses(&format!("impact book.csv --from {ZONES} --to after.json --cap 10"), "10%");
}

#[test]
fn filed_prices_are_used_only_when_asked_for() {
    let folder = Folder::new().with("quotes.csv", "class,premium\n1,251.23\n");
    folder.json("check quotes.csv --example sa-2021");
    folder.refuses("check quotes.csv --example sa-2021 --filed", "insurer");
    folder.refuses("check quotes.csv --example sa-2021 --insurer Nobody", "Nobody");
}
