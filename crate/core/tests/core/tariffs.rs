//! Questions, tables and lines. The four tariffs' answers were worked out apart from Ratebook.

use crate::support::*;
use proptest::prelude::*;
use ratebook_core::document::Document;
use ratebook_core::examples::example;
use ratebook_core::notice::{Notice, Result};
use ratebook_core::report::impact;
use ratebook_core::schedule::impact::Repricing;
use ratebook_core::schedule::quotes::{self, Against, QuoteBasis};
use ratebook_core::schedule::tariff::{Answers, Tariff, add_table};
use ratebook_core::schedule::{Cover, Price, Schedule, Verdict};
use ratebook_core::study::{Session, Study};
use ratebook_core::table::Source;
use serde_json::{Value, json};

const COVER: [&str; 6] = ["class", "start date", "term", "tax status", "least", "most"];

fn shipped(name: &str) -> Schedule {
    Schedule::from_json(&fixture(&format!("../../docs/examples/tariffs/{name}.json"))).unwrap()
}

fn answers(pairs: &[(&str, &str)]) -> Answers {
    pairs.iter().map(|&(name, answer)| (name.to_owned(), answer.to_owned())).collect()
}

fn cover(schedule: &Schedule, class: &str, months: u32) -> Cover {
    Cover { class: class.to_owned(), date: schedule.periods[0].from, months, tax_credit: false }
}

fn price(schedule: &Schedule, class: &str, months: u32, pairs: &[(&str, &str)]) -> Result<Price> {
    schedule.price_with(&cover(schedule, class, months), &answers(pairs))
}

fn made(tariff: Value) -> Result<Schedule> {
    let period = json!({"from": "2025-01-01", "to": "2025-12-31", "floor": "100", "ceiling": "200", "tariff": tariff});
    let schedule = json!({
        "format": "ratebook-schedule", "version": 2, "name": "Made up", "source": "", "illustrative": true,
        "base_class": "1", "step": "0.01", "gst": "0", "classes": [{"class": "1"}, {"class": "2"}], "periods": [period]
    });
    Schedule::from_json(&schedule.to_string())
}

fn by_formula(formula: &str) -> Result<String> {
    Ok(price(&made(json!({"lines": [{"name": "Premium", "formula": formula}]}))?, "1", 3, &[])?.high.to_string())
}

fn by_bands(kind: &str, bands: &[&str]) -> Result<Schedule> {
    let rows: Vec<_> =
        bands.iter().zip(1..).map(|(band, amount): (_, u32)| [band.to_string(), amount.to_string()]).collect();
    made(json!({
        "questions": [{"name": "x", "kind": kind}],
        "tables": [{"name": "t", "gives": "amount", "by": ["x"], "rows": rows}],
        "lines": [{"name": "Premium", "formula": "t"}]
    }))
}

fn paste(tariff: Tariff, text: &str) -> Tariff {
    add_table(tariff, &Session::default().grid(&Source::of(text), "").unwrap(), None).unwrap().tariff
}

#[test]
fn four_tariffs_come_to_the_cent_singly_and_as_tables() {
    for name in ["act", "nt", "osago", "zones"] {
        let (schedule, text) = (shipped(name), fixture(&format!("tariffs/{name}/answers.csv")));
        let quoted = table(&text.replacen("most", "total payable", 1), &[], &mut Vec::new()).unwrap();
        let checked =
            quotes::check(&schedule, &quoted, QuoteBasis::Total, date("2026-01-01"), &mut Vec::new()).unwrap();
        assert_eq!(checked.quotes.len(), 40);
        for (record, quote) in records(&text).iter().zip(&checked.quotes) {
            let cover = Cover {
                class: record["class"].clone(),
                date: date(&record["start date"]),
                months: record["term"].parse().unwrap(),
                tax_credit: record.get("tax status").is_some_and(|status| status == "yes"),
            };
            let given = record.clone().into_iter().filter(|(name, _)| !COVER.contains(&name.as_str())).collect();
            let (price, known) = (
                schedule.price_with(&cover, &given).unwrap(),
                [&record["least"], &record["most"]].map(|own| exact(own)),
            );
            assert_eq!([price.low, price.high], known, "{name}: {record:?}");
            assert_eq!(price.lines.iter().map(|line| line.high).sum::<ratebook_core::money::Exact>(), price.high);
            assert_eq!([quote.floor, quote.ceiling], known.map(Some), "{name}: {}", quote.reason);
        }
    }
}

#[test]
fn the_territorys_rule_gives_every_published_part_year() {
    let schedule = shipped("nt");
    for record in records(&fixture("tariffs/nt/published.csv")) {
        for (cc, months) in record["cc"].split('-').flat_map(|cc| [1, 3, 6, 12].map(|months| (cc, months))) {
            let ours = price(&schedule, &record["engine"], months, &[("cc", cc)]).unwrap();
            assert_eq!(ours.high, exact(&record[&months.to_string()]));
        }
    }
    assert_mentions(&price(&schedule, "larger", 12, &[("cc", "2000")]).unwrap_err(), &["no price", "cc 2000"]);
}

#[test]
fn a_question_is_asked_only_where_it_changes_the_price() {
    let asked = |schedule: &Schedule, class: &str, pairs: &[(&str, &str)]| {
        let form = schedule.form(&cover(schedule, class, 12), &answers(pairs)).unwrap();
        form.questions.into_iter().map(|own| own.name).collect::<Vec<_>>().join(", ")
    };
    let (zones, osago) = (shipped("zones"), shipped("osago"));
    assert_eq!(asked(&zones, "1", &[]), "postcode, pensioner");
    assert_eq!(asked(&zones, "3", &[("postcode", "3000")]), "postcode, seats");
    assert!(asked(&osago, "B", &[("drivers", "named")]).contains("drivers, age, years driving"));
    assert!(!asked(&osago, "B", &[("drivers", "unlimited")]).contains("age"));
    let terms = |class| zones.form(&cover(&zones, class, 12), &Answers::new()).unwrap().terms;
    assert_eq!([terms("1"), terms("4")], [vec![3, 6, 12], vec![3, 6, 12, 24, 36]]);

    assert_eq!(price(&zones, "3", 12, &[("postcode", "3000")]).unwrap_err().code, "unanswered");
    assert!(
        price(&zones, "1", 12, &[("postcode", "3000"), ("seats", "lots")])
            .unwrap()
            .assumed
            .unwrap()
            .contains("pensioner")
    );
    assert_mentions(&price(&zones, "1", 12, &[("postcode", "2000")]).unwrap_err(), &["2000", "3000-3999"]);
    assert_mentions(&price(&zones, "1", 12, &[("postcod", "3000")]).unwrap_err(), &["postcod", "pensioner"]);
    assert_mentions(&price(&zones, "1", 24, &[("postcode", "3000")]).unwrap_err(), &["historic"]);
    assert_mentions(&price(&zones, "1", 5, &[("postcode", "3000")]).unwrap_err(), &["3, 6, 12, 24 or 36"]);
    let young = [("drivers", "named"), ("age", "18"), ("years driving", "15")];
    assert_mentions(&price(&osago, "B", 12, &young).unwrap_err(), &["age 18", "blank"]);
}

#[test]
fn bands_keep_the_edges_that_they_state() {
    let bands = ["under 10", "10 to under 20", "20-30", "over 30 up to 1,000.5 kg", "> 1000.5"];
    let schedule = by_bands("number", &bands).unwrap();
    for (x, wanted) in
        [("0", 1), ("9.99", 1), ("10", 2), ("20", 3), ("30", 3), ("30.01", 4), ("1000.5", 4), ("1001", 5)]
    {
        assert_eq!(price(&schedule, "1", 12, &[("x", x)]).unwrap().high.to_string(), format!("{wanted}.00"), "{x}");
    }
    assert_eq!(price(&schedule, "1", 12, &[("x", "-1")]).unwrap_err().code, "bad_answer");
    assert!(by_bands("whole_number", &["21 or less", "22–24", "25 years and over"]).is_ok());
    for (kind, bands, code, says) in [
        ("number", ["16-21", "22+"], "table_gap", "x 21.5"),
        ("whole_number", ["16-21", "23+"], "table_gap", "x 22"),
        ("number", ["under 50", "over 50"], "table_gap", "x 50"),
        ("whole_number", ["up to 50", "50-70"], "table_overlap", "rows 1 and 2"),
        ("place", ["3000-3099", "3050"], "table_overlap", "x 3050"),
        ("number", ["up to 5 thousand", "other"], "bad_value", "row 1"),
    ] {
        let error = by_bands(kind, &bands).unwrap_err();
        assert_eq!(error.code, code);
        assert_mentions(&error, &[says]);
    }
}

#[test]
fn a_suburb_is_never_taken_for_any_other_place() {
    let schedule = by_bands("place", &["0800-0899", "St Kilda, Carlton", "other"]).unwrap();
    let at = |place| {
        price(&schedule, "1", 12, &[("x", place)])
            .map(|price| price.high.to_string())
            .map_err(|error| error.code.as_str())
    };
    assert_eq!(
        ["0810", "st kilda", "Carlton 3053", "800", "4000"].map(|place| at(place).unwrap()),
        ["1.00", "2.00", "2.00", "1.00", "3.00"]
    );
    assert_eq!([at("Carltn"), at("Unit 5")], [Err("bad_answer"), Err("bad_answer")]);
    for slip in ["3300 thru 3341", "800,801"] {
        assert_mentions(&by_bands("place", &[slip, "other"]).unwrap_err(), &[slip]);
    }
}

#[test]
fn what_could_be_read_two_ways_is_read_rightly_or_refused() {
    let high =
        |schedule: &Schedule, months, x| price(schedule, "1", months, &[("x", x)]).map(|price| price.high.to_string());
    let fuel = by_bands("choice", &["petrol", "other"]).unwrap();
    assert_eq!(["petrol", "other"].map(|x| high(&fuel, 12, x).unwrap()), ["1.00", "2.00"]);
    assert_mentions(&high(&fuel, 12, "diesel").unwrap_err(), &["petrol and other"]);
    assert_mentions(&by_bands("number", &["up to 2 t", "over 2 t to 4500 kg"]).unwrap_err(), &["one unit"]);

    let by = |key: &str, rows: Value| {
        let (table, line) = (json!({"name": "t", "by": [key], "rows": rows}), json!({"name": "P", "formula": "t"}));
        made(
            json!({"terms": [12, 24], "questions": [{"name": "x", "kind": "number"}], "tables": [table], "lines": [line]}),
        )
    };
    let years = by("months", json!([["up to 1 year", "1"], ["over 1 year", "2"]])).unwrap();
    assert_eq!([12, 24].map(|months| high(&years, months, "").unwrap()), ["1.00", "2.00"]);
    for factor in ["+15%", "1,150"] {
        assert_mentions(&by("x", json!([["other", factor]])).unwrap_err(), &["not a factor"]);
    }

    let sized = by("x", json!([["under 100", "1"], ["100+", "2"]])).unwrap();
    let quoted = table("class;X (cc);premium\n1;1.200;2,00\n1;60,5;1,00", &[], &mut Vec::new()).unwrap();
    let checked = quotes::check(&sized, &quoted, QuoteBasis::Total, date("2025-01-01"), &mut Vec::new()).unwrap();
    assert_eq!(checked.summary().figures.within, 2);
}

#[test]
fn formulas_are_exact_and_say_where_they_go_wrong() {
    for (formula, wanted) in [
        // A third of 0.025, three times over, is a tie only if the division is exact.
        ("round(0.025 / 3 * months, 0.05)", "0.05"),
        ("round(0.025 / 3 * months, 0.05, half down)", "0.00"),
        ("round(2.5, 1, half even) + round(3.5, 1, \"half even\")", "6.00"),
        ("round(10.01, 5, up) - round(9.99, 5, down)", "10.00"),
        ("2 + 3 × 4 − 10 ÷ 4 - -1", "12.50"),
        ("min(limit, 150, 175) * 10%", "15.00"),
        ("if(class in (2) or not months >= 3 and tax credits, 1, [limit])", "200.00"),
    ] {
        assert_eq!(by_formula(formula).as_deref(), Ok(wanted), "{formula}");
    }
    let deep = format!("{}1{}", "(".repeat(200), ")".repeat(200));
    for (formula, says) in [
        ("Premium + 1", "“Premium” is not"),
        ("limit *", "it ends"),
        ("max(1,500, limit)", "comma"),
        ("class * 2", "not a figure"),
        ("if(class = 9, 1, 2)", "“9”"),
        ("if(months, 1, 2)", "test"),
        ("limit / (months - 3)", "divides by zero"),
        ("999999999 * 999999999", "too large"),
        ("1 - limit", "less than nothing"),
        (&deep, "deep"),
    ] {
        assert_mentions(&by_formula(formula).unwrap_err(), &[says]);
    }
}

#[test]
fn what_would_not_reach_the_price_is_refused() {
    let table = json!({"name": "t", "by": ["class"], "rows": [["1", "2"], ["2", "3"]]});
    assert_mentions(
        &made(json!({"tables": [table], "lines": [{"name": "P", "formula": "limit"}]})).unwrap_err(),
        &["No line uses"],
    );
    let lines: Vec<_> = (0..65).map(|line| json!({"name": format!("L{line}"), "formula": "1"})).collect();
    assert_eq!(made(json!({"lines": lines})).unwrap_err().code, "too_large");
    assert_mentions(&made(json!({"terms": [61], "lines": [lines[0]]})).unwrap_err(), &["60 months"]);
}

#[test]
fn printed_tables_paste_as_they_are() {
    let mut tariff = Tariff::default();
    for name in ["territory", "bonus", "age-and-experience", "power", "use"] {
        tariff = paste(tariff, &fixture(&format!("tariffs/osago/{name}.csv")));
    }
    let kinds: Vec<String> = tariff.questions.iter().map(|own| format!("{} {:?}", own.name, own.kind)).collect();
    let wanted = "territory Choice, bonus class Choice, age WholeNumber, years driving WholeNumber, horsepower Number, months of use WholeNumber";
    assert_eq!(kinds.join(", "), wanted);
    let mut schedule = shipped("osago");
    schedule.periods[0].relativities.insert("B".to_owned(), exact("1"));
    schedule.periods[0].tariff = Some(tariff);
    let given = [
        ("territory", "Chaikovsky"),
        ("bonus class", "0"),
        ("age", "69"),
        ("years driving", "2"),
        ("horsepower", "151"),
        ("months of use", "10"),
    ];
    assert_eq!(price(&schedule, "B", 12, &given).unwrap().high, exact("47850.26"));

    let zoned = paste(
        paste(Tariff::default(), &fixture("tariffs/zones/postcodes.csv")),
        &fixture("tariffs/zones/relativities.csv"),
    );
    assert_eq!(
        [&zoned.tables[0].name, &zoned.tables[1].by.join(" "), &zoned.tables[1].rows[0].join(" ")],
        ["zone", "class zone", "1 100% 89.5% 77.25%"]
    );
    assert_eq!(paste(Tariff::default(), &fixture("tariffs/act/prices.csv")).tables[0].by, ["class", "tax credits"]);
    let european =
        paste(Tariff::default(), "Table 3\n\nAge;Zone;Factor\n18-25;1;1,5\n;2;1,25\n26+;1;1\n;2;0,9\nSource: made up");
    assert_eq!(european.tables[0].rows[1], ["18-25", "2", "1.25"]);
}

#[test]
fn a_fitted_factor_reaches_the_price_and_the_schedule() {
    // Taxis have three times the claims of cars, and the country half those of the city.
    let text = "class,area,vehicles,claims\n1,city,10000,200\n1,country,2000,20\n3,city,1000,60\n3,country,1000,30";
    let mut study: Study = Study::from_value(json!({
        "data": {"table": {"text": text, "choices": [{"role": {"column": "area", "role": "factor"}}]}},
        "pricing": {"floor": "100", "ceiling": "200"}
    }))
    .unwrap();
    let session = Session::default();
    let schedule = session.draft(&study, &mut Vec::new()).unwrap();
    let (base, country) =
        (price(&schedule, "3", 12, &[]).unwrap(), price(&schedule, "3", 12, &[("area", "country")]).unwrap());
    assert_eq!([base.ceiling, country.ceiling, country.high], ["600", "300", "330"].map(exact));
    assert!(base.assumed.unwrap().contains("city") && country.assumed.is_none());
    assert_close(session.rates(&study, &mut Vec::new()).unwrap().mean(), 15_500.0 / 14_000.0, "mean relativity");
    let level = &session.factor(&study, "area").unwrap().figures.classes[1].estimate;
    assert!(level.lower.is_some() && level.upper >= level.premium);

    study.adopted_factors.insert("area".to_owned(), [("country".to_owned(), exact("0.6"))].into());
    study.pricing.levels.insert("area".to_owned(), "country".to_owned());
    let report = session.premium(&study, Some("3"), &mut Vec::new()).unwrap();
    assert_eq!(column(&report, "by-factor", "Ceiling"), [600.0, 360.0]);
    assert_eq!(report.figures.price.result.unwrap().ceiling, exact("360"));
}

#[test]
fn south_australia_asks_for_the_district() {
    let schedule = Session::default().draft(&example("sa-2021").unwrap(), &mut Vec::new()).unwrap();
    assert_eq!(
        ["1", "2", "country"].map(|district| price(&schedule, "5", 12, &[("district", district)]).unwrap().class),
        ["5", "55", "55"]
    );
    assert_eq!(price(&schedule, "5", 12, &[("district", "3")]).unwrap_err().code, "bad_answer");
}

#[test]
fn a_failing_worked_example_blocks_publishing() {
    let mut study = example("qld-2016").unwrap();
    study.schedule.examples = Source::of("class,least,most\n3,5561.80,6001.80\n22,no price,no price");
    assert!(Session::default().publish(&study, None, &mut Vec::new()).is_ok());
    study.pricing.ceiling = Some(exact("270.01"));
    let error: Notice = Session::default().publish(&study, None, &mut Vec::new()).unwrap_err();
    assert_mentions(&error, &["row 2", "$6,002.02", "$6,001.80"]);
}

#[test]
fn a_misbilled_quote_inside_the_limits_fails_its_filed_price() {
    let mut schedule = Session::default().publish(&example("qld-2016").unwrap(), None, &mut Vec::new()).unwrap();
    schedule.periods[0].insurers = from_json(json!([{"name": "Acme", "prices": {"1": "260"}}]));
    let quoted =
        table("insurer,class,premium\nAcme,1,260\nACME,1,262\nAcme,3,5000\nOther,1,260", &[], &mut Vec::new()).unwrap();
    let judge = |against| {
        quotes::judge(&schedule, &quoted, QuoteBasis::Insurer, &against, date("2016-07-01"), &mut Vec::new()).unwrap()
    };
    let filed = judge(Against::OwnInsurer);
    assert_eq!(
        [0, 1, 2, 3].map(|row| filed.quote(row).verdict),
        [Verdict::Within, Verdict::Above, Verdict::Unreadable, Verdict::Unreadable]
    );
    assert_eq!(filed.quote(1).reason, "$2.00 above Acme's filed price");
    assert_eq!(judge(Against::Limits).summary().figures.within, 4);
    assert_eq!(filed.csv(filed.rows()).collect::<String>(), filed.exhibit(filed.rows()).delimited(b',', false));
}

#[test]
fn a_book_is_summed_under_two_schedules_and_changes_are_listed() {
    let tariff = |young: &str, old: &str| {
        made(json!({
            "questions": [{"name": "age", "kind": "whole_number"}],
            "tables": [{"name": "t", "by": ["age"], "rows": [["16-24", young], ["25-59", "1"], ["60+", old]]}],
            "lines": [{"name": "Premium", "formula": "limit * t * months / 12"}]
        }))
        .unwrap()
    };
    let (before, after, notices) = (tariff("2", "1"), tariff("2.5", "0.9"), &mut Vec::new());
    let book =
        table("class,age,term,state\n1,20,12,A\n1,20,6,B\n2,40,12,A\n1,70,12,B\n1,12,12,A", &[], notices).unwrap();
    let repricing = Repricing { by: Some("state".to_owned()), cap: Some(exact("0.1")), ..Repricing::default() };
    let report = impact([&before, &after], &book, &repricing, notices).unwrap();
    let own = &report.figures;
    // 400 + 200 + 200 + 200, then 500 + 250 + 200 + 180. The cap holds the first two to 440 and 220.
    assert_eq!([own.total_before, own.total_after, own.cost_of_cap.unwrap()], ["1000", "1130", "90"].map(exact));
    assert_eq!([own.up, own.down, own.same, own.unpriced, own.capped], [2, 1, 1, 1, 2]);
    assert_eq!(column(&report, "impact-by", "Change"), [100.0, 30.0]);
    assert_eq!(
        ["Down 5–10%", "No change", "Up 20–50%"].map(|bar| row(&report, "sizes-of-change", bar)[0]),
        [1.0, 1.0, 2.0]
    );
    assert_mentions(notices.iter().find(|notice| notice.code == "unpriced").unwrap(), &["row 6", "age 12"]);

    let changes: Vec<String> =
        after.changes_from(&before).rows.iter().map(|row| format!("{} {}", row[1].text, row[4].text)).collect();
    assert_eq!(changes, ["Table “t”, 16-24 +25.0%", "Table “t”, 60+ −10.0%"]);
}

#[test]
fn a_schedule_of_version_2_gives_its_price() {
    let schedule = Schedule::from_json(&fixture("formats/schedule-2.json")).unwrap();
    // €200 × 3 × 1.5, with a fifth in tax.
    let taxi = price(&schedule, "3", 12, &[("age", "20")]).unwrap();
    assert_eq!((taxi.high, taxi.currency.as_str(), taxi.lines[1].name.as_str()), (exact("1080"), "€", "VAT"));
    assert!(
        taxi.why.contains("Taxis have 3.2 times as many injury claims as cars, and each costs 10% less"),
        "{}",
        taxi.why
    );
    assert_eq!(Schedule::from_json(&schedule.to_json()), Ok(schedule));
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_plain_schedule_written_as_lines_gives_the_same_cents(
        (class, months, tax_credit) in (prop::sample::select(&["1", "3", "6"][..]), 1..=12u32, any::<bool>()),
        (cents, flags) in (20_000..40_000u32, any::<[bool; 4]>()),
    ) {
        let mut plain = Session::default().draft(&example("qld-2016").unwrap(), &mut Vec::new()).unwrap();
        (plain.step, plain.periods[0].floor) = (exact("0.20"), exact("100"));
        plain.periods[0].ceiling = ratebook_core::money::Exact::new(cents, 2);
        plain.periods[0].charges = from_json(json!([
            {"name": "Levy (state)", "amount": "18.15", "by_class": {"3": "99.99"}, "pro_rated": flags[0], "bears_gst": flags[1]},
            {"name": "Duty", "kind": "share", "amount": "0.0725", "pro_rated": flags[2], "bears_gst": flags[3]}
        ]));
        let mut lined = plain.clone();
        lined.periods[0].tariff = Some(Tariff::default());
        let cover = Cover { tax_credit, ..cover(&plain, class, months) };
        let [plain, lined] = [plain, lined].map(|schedule| schedule.price(&cover).map(|own| [own.low, own.high, own.floor, own.ceiling]).unwrap());
        prop_assert_eq!(plain, lined);
    }

    #[test]
    fn no_formula_panics(formula in "(limit|months|class|if|round|min|in|not|and|half up|[-+*/()\\[\\],=<\"% 0-9.é−]){0,24}") {
        let outcome = by_formula(&formula);
        prop_assert!(outcome.map_or_else(|error| error.message.ends_with('.'), |price| price.contains('.')));
    }
}
