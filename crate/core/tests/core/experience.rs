//! Reading claims and exposure: the real reports, the layouts, and the questions.

use crate::support::*;
use ratebook_core::experience::{Cell, Experience};
use ratebook_core::relativity::Model;
use ratebook_core::table::{Choice, Grain, Role};
use serde_json::json;

const CLEAN: &str = "class,year,exposure,claims\n1,2014,1000,10\n1,2015,1100,12\n10A,2014,50,3\n10A,2015,60,4\n";
const CLAIMS: &str = "class,2014,2015\n1,10,12\n10A,3,4\n";

fn cell<'a>(experience: &'a Experience, class: &str, period: &str) -> &'a Cell {
    let is_it =
        |cell: &&Cell| experience.classes()[cell.levels[0]] == class && experience.period_label(cell.period) == period;
    experience.cells.iter().find(is_it).unwrap()
}

#[test]
fn queensland_pastes_in_untouched() {
    let read = read_each(&PASTED, &[]);
    let first = cell(read.ok(), "1", "1995/96");
    assert_eq!((first.exposure, first.claims, first.cost), (1_502_602.0, 5_880.0, 500_491_000.0));
    assert_mentions(read.notice("paired_periods"), &["1995 with 1995/96"]);
    assert_mentions(read.notice("spare_periods"), &["1994"]);
    assert_mentions(read.notice("unit"), &["Cost", "thousands"]);
    assert_mentions(
        read.notice("claims_without_exposure"),
        &["10A (1995/96)", "10B (1995/96)", "Class 22", "Class 25"],
    );
    let totals: Vec<_> = read.notices.iter().filter(|notice| notice.code == "total_mismatch").collect();
    assert_eq!(totals.len(), 2);
    assert_mentions(totals[0], &["(2013)", "difference of 600"]);
    assert_mentions(totals[1], &["(2008/09)", "difference of 201"]);

    let by_year_end = read_each(&PASTED, &[&fix(read.notice("paired_periods"), 0)]);
    assert_eq!(cell(by_year_end.ok(), "1", "1995/96").exposure, 1_555_351.0);
}

#[test]
fn apra_pastes_in_once_its_rows_are_chosen() {
    let question = apra("").error("which_rows").clone();
    for (answer, claims) in [4_160.0, 2.0, 4_162.0].into_iter().enumerate() {
        let [Choice::Rows(rows)] = fix(&question, answer) else { panic!("{question:?}") };
        assert_eq!(cell(apra(&rows).ok(), "NSW", "2005").claims, claims);
    }
    let read = apra("Projected ultimate");
    assert_close(cell(read.ok(), "NSW", "2005").exposure, 691_900.0, "exposure");
    assert_eq!(cell(read.ok(), "ACT", "2008").exposure, 0.0);
    assert_mentions(read.notice("unknown_claims"), &["ACT (2008, 2009 and 2010)", "column F (2008)"]);
    let latest = estimate(read.ok(), &from_json::<Model>(json!({"frequency": {"window": 1}})));
    assert_close(class(latest.ok(), "QLD").frequency, (3013.0 / 498.1) / (3279.0 / 791.4), "QLD against NSW");
}

#[test]
fn one_table_in_many_shapes() {
    let rows = CLEAN.split_once('\n').unwrap().1;
    for text in [
        &format!("```csv\n{CLEAN}```\n"),
        &format!("sep=,\n{CLEAN}"),
        &format!("Vehicle Class,Accident year,Number of vehicles,ClaimCount\n{rows}"),
        &format!("Vehicle,Accident,Registered,Number of\nclass,year,vehicles,claims\n{rows}"),
        &format!("class,year,exposure,claims,cost\n-,,-,-,$\n{rows}"),
        &format!("class,year,exposure,claims\n\n{rows}\nTotal,,2210,29\n\nSource: made up\n"),
        "class\tyear\texposure\tclaims\n1\t2014\t1000\t10\n\t2015\t1100\t12\n10a\t2014\t50\t3\n\t2015\t60\t4\n",
        "class,year,exposure,claims\n1,2014,400,4\n1,2015,1100,12\nClass 10A,2014,50,3\n10a,2015,60,4\n01,2014,600,6\n",
        "\tVehicles\t\tClaims\t\nClass\t2014\t2015\t2014\t2015\n1\t1000\t1100\t10\t12\n10A\t50\t60\t3\t4\n",
    ] {
        assert_eq!(read(text, &[]).ok(), read(CLEAN, &[]).ok(), "{text}");
    }
}

#[test]
fn a_table_of_one_measure_in_many_shapes() {
    for exposure in [
        "Class\tVehicles\t\n\t2014\t2015\n\n1\t1,000\t1,100\n10A\t50\t60\n",
        "class,2015,2014,Total\n10a,60,50,110\n1,1100,1000,2100\nTotal,1160,1050,2210\n",
        "Year,Class 1,Class 10A\n2014,1000,50\n2015,1100,60\n",
        "class,year,vehicles\n1,2014,1000\n1,2015,1100\n10A,2014,50\n10A,2015,60\n",
        "Vehicles (thousand)\n\nclass,2014,2015\n1,1.0,1.1\n10A,0.05,0.06\n",
        "Registered vehicles\nClass 2014 2015\n1 1,000 1,100\n10A 50 60\n",
    ] {
        assert_eq!(read_each(&[exposure, CLAIMS], &[]).ok(), read(CLEAN, &[]).ok(), "{exposure}");
    }
}

#[test]
fn a_blank_in_spaced_text_is_placed_or_asked_about() {
    let aligned = read_each(&["Class   2014   2015\n1      1,000  1,100\n10A              60\n", CLAIMS], &[]);
    assert_eq!(["2014", "2015"].map(|year| cell(aligned.ok(), "10A", year).exposure), [0.0, 60.0]);
    let loose = read_each(&["Class 2014 2015\n1 1,000 1,100\n2 70 80\n10A 60\n", CLAIMS], &[]);
    assert_eq!(loose.error("ragged_row").place.row, Some(4));
}

#[test]
fn exact_copies_are_counted_with_a_warning() {
    let read = read(&format!("{CLEAN}10A,2015,60,4\n"), &[]);
    assert_eq!(cell(read.ok(), "10A", "2015").claims, 8.0);
    assert_mentions(read.notice("copied_rows"), &["Row 6", "row 5"]);
}

#[test]
fn two_columns_that_could_be_the_claims_are_a_question() {
    for headings in ["claims,claim count", "Reported claims,Settled claims", "claims_reported,claims_ultimate"] {
        let text = format!("class,exposure,{headings}\n1,100,5,7\n2,100,6,8\n");
        let question = read(&text, &[]).error("which_column").clone();
        assert_eq!([0, 1].map(|answer| read(&text, &fix(&question, answer)).ok().cells[0].claims), [5.0, 7.0]);
    }
}

#[test]
fn the_user_can_set_any_role_and_unit() {
    let text = "a,b,c\nx,2,5\ny,3,6\n";
    read(text, &[]).error("missing_column");
    let roles = [("a", Role::Class), ("B", Role::Exposure), ("c", Role::Claims)];
    let mut choices = roles.map(|(column, role)| Choice::Role { column: column.to_owned(), role }).to_vec();
    choices.push(Choice::Unit { column: Some("b".to_owned()), scale: 1e3 });
    assert_eq!(cell(read(text, &choices).ok(), "y", "All").exposure, 3_000.0);
}

#[test]
fn what_cannot_be_read_safely_is_refused_with_its_row() {
    for (text, code, row) in [
        (CLEAN.replace("1100", "1,100"), "ragged_row", Some(3)),
        (CLEAN.replace("10A,2014", ",2014"), "missing_label", Some(4)),
        (CLEAN.replace("10A,2014", "10A,"), "bad_period", Some(4)),
        (format!("Figures in thousands\n\n{CLEAN}"), "which_unit", None),
        (CLAIMS.to_owned(), "one_measure", None),
    ] {
        assert_eq!(read(&text, &[]).error(code).place.row, row);
    }
    for (exposure, code) in [
        ("class,2014,2015\n1,9,9\n10A,5,5\n1,9,9\n", "repeated_row"),
        ("class,2014,2014\n1,9,8\n10A,5,7\n", "repeated_period"),
        ("year,1,,10A\n2014,9,8,1\n2015,5,7,1\n", "missing_label"),
        ("class,2004,2005\n1,9,8\n10A,5,7\n", "unpaired"),
    ] {
        assert_eq!(read_each(&[exposure, CLAIMS], &[]).error(code).place.field.as_deref(), Some("data.exposure"));
    }
}

#[test]
fn a_table_with_no_rows_left_is_refused() {
    read_each(&["year,1,10A\n2014,9,8\n", CLAIMS], &[&[Choice::LeaveOut { row: 2, column: None }]]).error("empty");
    read_each(&["year,1,10A\nTotal,9,8\n", CLAIMS], &[]).error("empty");
}

#[test]
fn scattered_dates_are_grouped_as_the_user_says() {
    let text = "class,date,exposure,claims\n1,3/6/2015,1,1\n1,20/6/2015,2,0\n1,5/7/2015,4,1\n";
    read(text, &[]).error("which_periods");
    let grouped = read(text, &[Choice::Periods(Grain::FinancialYears)]);
    assert_eq!(["2014/15", "2015/16"].map(|year| cell(grouped.ok(), "1", year).exposure), [3.0, 4.0]);
}

#[test]
fn leave_to_drop_figures_holds_for_one_table() {
    let tables = ["class,2014,2015\n1,-9,8\n10A,5,7\n", "class,2014,2015\n1,10,12\n10A,3,-4\n"];
    let read = read_each(&tables, &[&[Choice::LeaveOutUnusable]]);
    assert_eq!(read.error("negative").place.field.as_deref(), Some("data.claims"));
}

#[test]
fn an_empty_cost_column_is_as_good_as_none() {
    let fit = fit("class,exposure,claims,cost\n1,100,5,\n2,100,10,\n", json!({}));
    assert_close(fit.ok()[1].premium, 2.0, "premium");
    assert!(fit.says("no_cost"));
}

#[test]
fn a_total_under_another_name_is_pointed_out() {
    let exposure = "class,2014,2015\n1,900,950\n2,70,60\n3,30,40\n";
    let claims = "class,2014,2015\n1,50,55\n2,7,5\n3,9,12\n";
    assert!(!read_each(&[exposure, claims], &[]).says("total_as_class"));
    let read = read_each(&[&format!("{exposure}Scheme,1000,1050\n"), &format!("{claims}Scheme,66,72\n")], &[]);
    assert_mentions(read.notices.iter().find(|notice| notice.code == "total_as_class").unwrap(), &["“Scheme”"]);
}

#[test]
fn full_width_digits_name_the_same_class() {
    let read = read("class,year,exposure,claims\n10A,2014,5,1\n１０ａ,2015,6,2\n１,2015,9,3\n", &[]);
    assert_eq!(read.ok().classes(), ["1", "10A"]);
}
