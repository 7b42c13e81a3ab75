//! Checking quotes against a schedule.

use crate::support::*;
use ratebook_core::notice::Outcome;
use ratebook_core::schedule::Verdict::{self, Above, Below, Unreadable, Within};
use ratebook_core::schedule::quotes::{self, Checked, QuoteBasis};

fn check(text: &str, basis: QuoteBasis) -> Outcome<Checked> {
    Outcome::of(|notices| quotes::check(&schedule(), &table(text, &[], notices)?, basis, date("2016-08-01"), notices))
}

fn verdicts(checked: &Outcome<Checked>) -> Vec<Verdict> {
    checked.ok().quotes.iter().map(|quote| quote.verdict).collect()
}

#[test]
fn each_row_gets_its_own_verdict_and_reason() {
    let rows = [
        ("6,230.12,,,", Within, "Within"),
        ("6,253,,,", Within, "Within"),
        ("6,230.11,,,", Below, "$0.01 below"),
        ("6,253.01,,,", Above, "$0.01 above"),
        ("Class 03,\"$4,400.00\",31/12/2016,12,no", Within, "Within"),
        ("taxi,4400,1/1/2017,annual,N", Below, "$100.00 below"),
        ("6,124.26,,6 months,yes", Within, "Within"),
        ("6,124.25,,6,yes", Below, "$0.01 below"),
        ("6,(240),,,", Below, "$470.12 below"),
        ("99,240,,,", Unreadable, "not a class"),
        (",240,,,", Unreadable, "class is missing"),
        ("22,240,,,", Unreadable, "no price"),
        ("6,,,,", Unreadable, "premium is missing"),
        ("6,lots,,,", Unreadable, "not an amount"),
        ("6,\"240,50\",,,", Unreadable, "decimal mark"),
        ("6,240,1/7/2018,,", Unreadable, "no prices"),
        ("6,240,31/2/2017,,", Unreadable, "not a date"),
        ("6,240,,18,", Unreadable, "not a term"),
        ("6,240,,,maybe", Unreadable, "not a tax status"),
        ("3,4,400,1/7/2016,12,no", Unreadable, "6 cells"),
        ("this row is not a quote", Unreadable, "not a class"),
        ("1,210,,,", Within, "Within"),
    ];
    let text = format!("class,premium,date,term,itc\n{}", rows.map(|(row, ..)| row).join("\n"));
    let checked = check(&text, QuoteBasis::Insurer);
    assert_eq!(checked.ok().quotes.len(), rows.len());
    for (quote, (row, verdict, reason)) in checked.ok().quotes.iter().zip(rows) {
        assert!(quote.verdict == verdict && quote.reason.contains(reason), "{row}: {quote:?}");
    }
    assert_mentions(checked.notice("default_date"), &["1 August 2016"]);
}

#[test]
fn totals_payable_have_their_own_limits() {
    let text = "class,premium\n1,269.56\n1,269.57\n1,293.65\n1,293.66\n";
    assert_eq!(verdicts(&check(text, QuoteBasis::Total)), [Below, Within, Within, Above]);
    assert_eq!(verdicts(&check(text, QuoteBasis::Insurer)), [Above; 4]);
}

#[test]
fn a_bad_first_or_last_row_is_still_a_quote() {
    for bad in ["99,240", "oops,lots", "6,", "6,n/a", ",240", "oops"] {
        let checked = check(&format!("class,premium\n{bad}\n6,240\n1,210\n{bad}\n"), QuoteBasis::Insurer);
        assert_eq!(verdicts(&checked), [Unreadable, Within, Within, Unreadable], "{bad}");
    }
}

#[test]
fn dates_with_the_month_first_get_a_warning() {
    let dated = |last| check(&format!("class,premium,date\n1,210,8/12/2016\n1,210,{last}\n"), QuoteBasis::Insurer);
    assert_eq!(place(dated("8/13/2016").notice("month_first")), (Some(3), Some(3)));
    assert!(!dated("13/8/2016").says("month_first"));
}

#[test]
fn the_export_keeps_the_users_columns_as_text() {
    let checked = check("policy,class,premium\n=1+1,1,199\n", QuoteBasis::Insurer);
    let row = &records(&checked.ok().exhibit(0..1).delimited(b',', false))[0];
    assert_eq!(["policy", "verdict", "difference"].map(|column| &*row[column]), ["'=1+1", "below", "-1.1"]);
}
