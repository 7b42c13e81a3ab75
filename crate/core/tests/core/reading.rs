//! The table reader's rules for figures, periods, labels and limits.

use crate::support::*;
use ratebook_core::date::Date;
use ratebook_core::exhibit::{Exhibit, number as figure};
use ratebook_core::notice::Outcome;
use ratebook_core::table::{Choice, Grain, Mark, check_size, decode, number};
use ratebook_core::text::class_label;
use serde_json::json;

/// The second column of a table with these cells, with `None` for unknown.
fn amounts(heading: &str, cells: &[&str], choices: &[Choice]) -> Outcome<Vec<Option<f64>>> {
    let rows: String = cells.iter().enumerate().map(|(i, cell)| format!("{i}\t{cell}\n")).collect();
    Outcome::of(|notices| {
        let table = table(&format!("class\t{heading}\n{rows}"), choices, notices)?;
        let amounts = table.column(1).amounts(None, notices)?;
        Ok((0..table.len()).map(|row| Some(*amounts.at(row)).filter(|value| !value.is_nan())).collect())
    })
}

fn periods(labels: &str, choices: &[Choice]) -> Outcome<String> {
    let rows: String = labels.split('|').map(|label| format!("1\t{label}\n")).collect();
    Outcome::of(|notices| {
        let table = table(&format!("class\tperiod\n{rows}"), choices, notices)?;
        let (timeline, positions) = table.column(1).periods()?;
        Ok((0..table.len()).map(|row| timeline.label(*positions.at(row))).collect::<Vec<_>>().join("|"))
    })
}

#[test]
fn figures_as_people_write_them() {
    for (text, value) in [
        ("1,234,567.5", 1234567.5),
        ("1 234", 1234.0),
        ("1\u{a0}234", 1234.0),
        ("1'234", 1234.0),
        ("$1,234.50", 1234.5),
        ("A$ 12", 12.0),
        ("($1,234)", -1234.0),
        ("-$5", -5.0),
        ("−5", -5.0),
        ("115%", 1.15),
        ("1.5E+3", 1500.0),
        (".5", 0.5),
    ] {
        assert_eq!(number::value(text, Mark::Point), Some(value), "{text}");
    }
    assert_eq!(number::value("1.234.567,5", Mark::Comma), Some(1234567.5));
    for text in ["21,10", "1,2345", "1.2.3", "12a", "--5", "inf", "1e999", "$", "1-2"] {
        assert_eq!(number::value(text, Mark::Point), None, "{text}");
    }
}

#[test]
fn unknown_is_never_zero_and_a_dash_is() {
    let read = amounts("claims", &["5", "", "*", "n/a", "NA", "-", "0"], &[]);
    assert_eq!(read.ok(), &[Some(5.0), None, None, None, None, Some(0.0), Some(0.0)]);
    assert_eq!(place(read.notice("dash_is_zero")), (Some(7), Some(2)));
}

#[test]
fn a_heading_gives_the_unit() {
    for (heading, scale) in [
        ("Cost ($'000)", 1e3),
        ("Cost $000s", 1e3),
        ("Exposure (thousand)", 1e3),
        ("cost_k", 1e3),
        ("Cost ($m)", 1e6),
        ("Claims per 1,000 vehicles", 1.0),
        ("Claims over $500,000", 1.0),
        ("Cost from Appendix M", 1.0),
    ] {
        let read = amounts(heading, &["2"], &[]);
        assert_eq!((read.ok()[0], read.says("unit")), (Some(2.0 * scale), scale != 1.0), "{heading}");
    }
    assert_eq!(amounts("Cost ($'000)", &["2"], &[Choice::Unit { column: None, scale: 1.0 }]).ok(), &[Some(2.0)]);
}

#[test]
fn a_column_settles_its_own_decimal_mark() {
    for (cells, first) in [
        (&["1.234", "0.5"][..], 1.234),
        (&["1,234", "15"], 1234.0),
        (&["1,234", "1,234,567"], 1234.0),
        (&["1.234", "2,5", "3,25"], 1234.0),
    ] {
        assert_eq!(amounts("cost", cells, &[]).ok()[0], Some(first), "{cells:?}");
    }
}

#[test]
fn a_doubtful_decimal_mark_is_a_question() {
    let cells = ["987", "1.234"];
    let question = amounts("cost", &cells, &[]).error("decimal_mark").clone();
    assert_eq!(place(&question), (Some(3), Some(2)));
    assert_eq!(
        [0, 1].map(|answer| amounts("cost", &cells, &fix(&question, answer)).ok()[1]),
        [Some(1.234), Some(1234.0)]
    );

    for slip in ["21,10", "2.110"] {
        let cells = ["1,980", slip, "2,240"];
        assert_eq!(place(amounts("cost", &cells, &[]).error("decimal_mark")), (Some(3), Some(2)));
        let corrected = [Choice::Cell { row: 3, column: 2, text: "2,110".to_owned() }];
        assert_eq!(amounts("cost", &cells, &corrected).ok()[1], Some(2110.0));
    }
    let beside_commas = "class\texposure\tclaims\n1\t10,5\t1,250\n2\t20,5\t2,125\n3\t30,5\t3,375\n";
    assert_eq!(place(read(beside_commas, &[]).error("decimal_mark")), (Some(2), Some(3)));
}

#[test]
fn periods_are_decided_from_their_column() {
    for (labels, read) in [
        ("1995/96|1996-97|1997–1998|FY99|FY2000|2000/2001", "1995/96|1996/97|1997/98|1998/99|1999/00|2000/01"),
        ("2001-02|2002-03", "2001/02|2002/03"),
        ("2001-01|2001-02|2001-03", "2001-01|2001-02|2001-03"),
        ("2004-06|2005-06|2006-06", "2003/04|2004/05|2005/06"),
        ("2010-12|2011-12|2012-12", "2010|2011|2012"),
        ("2015Q3|Q4 2015|2016-Q1|Jun 16 qtr", "2015Q3|2015Q4|2016Q1|2016Q2"),
        ("Jan-16|February 2016|03/2016", "2016-01|2016-02|2016-03"),
        ("1/2/2016|1/3/2016|1/4/2016", "2016-02|2016-03|2016-04"),
        ("30/6/2015|30/6/2016", "2014/15|2015/16"),
        ("31/03/2016|30/06/2016", "2016Q1|2016Q2"),
    ] {
        assert_eq!(periods(labels, &[]).ok(), read);
    }
    let months = "2001-01|2001-02|2001-07";
    assert_eq!(periods(months, &[Choice::Periods(Grain::FinancialYears)]).ok(), "2000/01|2000/01|2001/02");
    assert_eq!(periods(months, &[Choice::Periods(Grain::Years)]).ok(), "2001|2001|2001");

    let question = periods("2001-02", &[]).error("bad_period").clone();
    assert_eq!([0, 1].map(|answer| periods("2001-02", &fix(&question, answer)).ok().clone()), ["2001/02", "2001-02"]);
    assert_eq!(place(periods("1995/96|1996/98|1997/98", &[]).error("bad_period")), (Some(3), Some(2)));
}

#[test]
fn dates_are_day_first() {
    for text in
        ["2016-07-01", "1/7/2016", "01.07.16", "1 July 2016", "1st Jul 2016", "July 1, 2016", "2016-07-01T09:30:00"]
    {
        assert_eq!(Date::parse(text), Date::new(2016, 7, 1), "{text}");
    }
    for text in ["7/13/2016", "29/2/2017", "2016", ""] {
        assert_eq!(Date::parse(text), None, "{text}");
    }
    for (start, months, end) in
        [("2016-07-01", 12, "2017-06-30"), ("2016-01-31", 1, "2016-02-29"), ("2016-02-29", 12, "2017-02-28")]
    {
        assert_eq!(date(start).end_of_term(months), date(end));
    }
}

#[test]
fn a_class_has_one_label() {
    for (text, label) in
        [("10a", "10A"), ("Class 10A", "10A"), ("class 10 a", "10A"), ("03", "3"), ("3.0", "3"), ("Classic", "Classic")]
    {
        assert_eq!(class_label(text), label);
    }
}

#[test]
fn quotation_marks_and_code_pages() {
    let text = "class,name\n1,\"Car, \"\"small\"\"\nor large\"\n2,12\" wheels\n3,Bus\n";
    let table = table(text, &[], &mut Vec::new()).unwrap();
    assert_eq!(table.column(1).texts().entries, ["Car, \"small\"\nor large", "12\" wheels", "Bus"]);
    let legacy = Outcome::of(|notices| decode(b"Caf\xe9 1995\x961996 \x80", notices));
    assert_eq!((&**legacy.ok(), legacy.says("encoding")), ("Café 1995–1996 €", true));
}

#[test]
fn what_is_no_table_is_refused() {
    for bytes in [&b"%PDF-1.7"[..], b"PK\x03\x04", b"\xD0\xCF\x11\xE0", b"\x7fELF\x02\x01\x01\x00 and so on"] {
        Outcome::of(|notices| decode(bytes, notices)).error("not_text");
    }
    for text in ["", " \n\n", "class,exposure,claims\n"] {
        read(text, &[]).error("empty");
    }
}

#[test]
fn past_a_limit_comes_a_refusal() {
    assert_eq!(check_size(1 << 30), Ok(()));
    assert_mentions(&check_size((1 << 30) + 1).unwrap_err(), &["1 GB"]);
    assert_mentions(read(&"1,2\n".repeat(10_002_000), &[]).error("too_large"), &["10 million rows"]);
    let wide = |columns| format!("{}\n{}\n", vec!["a"; columns].join(","), vec!["1"; columns].join(","));
    assert_eq!(table(&wide(1_000), &[], &mut Vec::new()).unwrap().width(), 1_000);
    assert_mentions(read(&wide(1_001), &[]).error("too_large"), &["1,000 columns"]);
    let levels: String = (0..50_002).map(|x| format!("{x},{},1\n", x % 2_002)).collect();
    let fit = |formula| glm(&format!("x,z,y\n{levels}"), formula, 1.0, json!({}), &[]);
    assert_mentions(fit("y ~ factor(x)").error("too_large"), &["50,000 coefficients"]);
    assert_mentions(fit("y ~ band(x, 10) + factor(z)").error("too_large"), &["2,000 coefficients"]);
    assert_mentions(fit("y ~ band(x, 2) + band(z, 2)").error("too_large"), &["20 million"]);
}

#[test]
fn a_formula_stays_text_in_csv() {
    let rows = ["=1+1", "@SUM(A1)", "-2+3", "<b>x</b>"].map(|name| vec![name.into(), figure(-1.5, 1)]);
    let csv = Exhibit::new("t", "", ["+Class", "Value"], rows).delimited(b',', false);
    assert_eq!(csv, "'+Class,Value\n'=1+1,-1.5\n'@SUM(A1),-1.5\n'-2+3,-1.5\n<b>x</b>,-1.5\n");
}
