//! The command on listings. Expected values are hand arithmetic.

// Each test binary uses only some of these helpers.
#[allow(dead_code)]
#[path = "cli/support.rs"]
mod support;

use support::{Folder, assert_close};

const POLICIES: &str =
    "policy,name,class,start date,end date\n001,Ann,1,2022-01-01,2022-12-31\n002,Bo,2,2022-10-03,2023-10-02\n";
const PAYMENTS: &str = "claim number,policy,accident date,payment date,amount\nA,001,2022-03-04,2022-06-01,1000\n\
                        A,001,2022-03-04,2022-12-01,500\nB,002,2022-11-04,2022-12-01,9000\nB,002,2022-11-04,\
                        2023-02-01,7\n\
                        C,=3,2022-03-04,2022-06-01,40\n";

fn folder() -> Folder {
    Folder::new().with("policies.csv", POLICIES).with("payments.csv", PAYMENTS)
}

#[test]
fn fits_listings_and_writes_their_lists() {
    let folder = folder();
    let fit =
        folder.json("fit --policies policies.csv --claims payments.csv --as-at 31/12/2022 --cap $3,000 --lists out");
    assert_close(&fit["classes"][1]["frequency"], 365.0 / 90.0);
    assert_close(&fit["classes"][1]["size"], 2.0);
    assert_close(&fit["reconciliation"]["claims"]["amount_read"], 10_547.0);
    assert_close(&fit["reconciliation"]["claims"]["amount_used"], 10_500.0);
    let list = String::from_utf8(folder.read("out/claims-no-policy.csv")).unwrap();
    assert_eq!(list.lines().nth(1), Some("6,C,'=3,2022-03-04,2022-06-01,40"));
}

#[test]
fn develops_payments_with_quiet_periods_as_zero() {
    let text = "accident date,payment date,amount\n2020-03-04,2020-06-01,100\n2020-03-04,2022-12-21,20\n\
                2021-03-04,2021-06-01,50\n2022-03-04,2022-06-01,10\n";
    // Nothing moves in the second year, and a fifth more in the third.
    assert_close(&Folder::new().with("paid.csv", text).json("develop paid.csv --group-by years")["to_come"], 12.0);
}

#[test]
fn sums_payments_to_single_claims() {
    assert_eq!(folder().json("claims payments.csv --show summary")["tally"]["fitted"], 3);
}

#[test]
fn nets_a_cancellation_against_its_own_policy_only() {
    let table = |policy: u32| format!("policy,class,exposure,claims\n1,1,100,10\n2,2,100,10\n{policy},2,-50,0\n");
    let folder = Folder::new().with("own.csv", table(2)).with("other.csv", table(3));
    assert_close(&folder.json("fit own.csv")["classes"][1]["frequency"], 2.0);
    folder.refuses("fit other.csv", "negative exposure");
}

#[test]
fn refuses_flags_that_do_not_apply() {
    let folder = folder();
    folder
        .refuses("claims payments.csv --show classes --threshold 500", "--threshold does not apply to --show classes");
    folder.refuses("fit --example qld-2016 --cap 500000", "needs single claims");
    folder.refuses("fit --example qld-2016 --as-at 2015-06-30", "needs listings");
    folder.refuses("fit --policies policies.csv --claims payments.csv --cap 0", "at least $1");
    folder.refuses("fit --policies policies.csv", "no claims with them");
    folder.refuses("fit payments.csv", "lists claims");
}
