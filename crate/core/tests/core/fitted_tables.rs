//! A fit published as tables: two-way tables, bands, rounding, and levels never seen. The portfolio is simulated.

use crate::support::*;
use ratebook_core::document::Document;
use ratebook_core::money::Exact;
use ratebook_core::notice::{Notice, Result};
use ratebook_core::schedule::quotes::{self, QuoteBasis};
use ratebook_core::schedule::{Cover, Price, Schedule, Verdict};
use ratebook_core::study::{Session, Study};
use serde_json::{Value, json};

/// Taxis in the country have twice the claims that their class and their area would give.
const CROSSED: &str =
    "class,area,vehicles,claims\n1,city,10000,200\n1,country,2000,20\n3,city,1000,60\n3,country,1000,60";

fn study_of(text: &str, factors: &[&str], model: Value) -> Study {
    let choices: Vec<Value> = factors.iter().map(|name| json!({"role": {"column": name, "role": "factor"}})).collect();
    let data = json!({"table": {"text": text, "choices": choices}});
    Study::from_value(json!({"data": data, "model": model, "pricing": {"floor": "100", "ceiling": "200"}})).unwrap()
}

fn by_terms(text: &str, factors: &[&str], terms: &str) -> Study {
    study_of(text, factors, json!({"frequency": {"terms": terms}}))
}

/// By way of its file.
fn drafted(study: &Study) -> (Schedule, Vec<Notice>) {
    let mut notices = Vec::new();
    let schedule = Session::default().draft(study, &mut notices).unwrap();
    (Schedule::from_json(&schedule.to_json()).unwrap(), notices)
}

fn price(schedule: &Schedule, class: &str, answers: &[(&str, &str)]) -> Result<Price> {
    let cover = Cover { class: class.to_owned(), date: date("2025-01-01"), months: 12, tax_credit: false };
    schedule.price_with(&cover, &answers.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())).collect())
}

fn table_rows(schedule: &Schedule, place: usize) -> Vec<String> {
    schedule.periods[0].tariff.as_ref().unwrap().tables[place].rows.iter().map(|row| row.join(": ")).collect()
}

/// Holds the schedule and the calculator to a column of R's predictions, and gives the study's notices.
fn assert_as_in_r(case: &str, keeps: impl Fn(&[&str]) -> bool, mut model: Value, base: [&str; 2]) -> Vec<Notice> {
    let portfolio = fixture("two-way/portfolio.csv");
    let kept = portfolio.lines().enumerate().filter(|(row, line)| *row == 0 || keeps(&Vec::from_iter(line.split(','))));
    model["size_power"] = json!(2);
    let mut study = study_of(&kept.map(|(_, line)| line).collect::<Vec<_>>().join("\n"), &["area", "usage"], model);
    study.pricing.ceiling = Some(exact("900"));
    let ((schedule, notices), session) = (drafted(&study), Session::default());
    let asks_usage = schedule.periods[0].tariff.as_ref().unwrap().questions.len() == 2;

    let predictions = records(&fixture("two-way/predictions.csv"));
    let class_of = |record: &Record| format!("{}/{}", record["class"], record["district"]);
    let is_base = |record: &&Record| class_of(record) == "1/east" && [&*record["area"], &*record["usage"]] == base;
    let at_base = number(predictions.iter().find(is_base).unwrap(), case);
    for record in &predictions {
        let (class, answers) = (class_of(record), [("area", &*record["area"]), ("usage", &*record["usage"])]);
        let expected = record[case].parse().ok().map(|own: f64| exact(&format!("{:.2}", 900.0 * own / at_base)));
        let published = price(&schedule, &class, &answers[..1 + usize::from(asks_usage)]);
        assert_eq!(published.ok().map(|price| price.ceiling), expected, "{case}: {class} {answers:?}");
        study.pricing.levels = answers.iter().map(|&(name, level)| (name.to_owned(), level.to_owned())).collect();
        let calculated = session.calculator(&study, Some(&class)).unwrap().figures.price.result;
        assert_eq!(calculated.map(|price| price.ceiling), expected, "{case}, calculated: {class} {answers:?}");
    }
    notices
}

fn terms(frequency: &str, size: &str) -> Value {
    json!({"frequency": {"terms": frequency}, "size": {"terms": size}})
}

#[test]
fn joint_tables_price_to_the_cent_of_r() {
    let mut pairs = terms("class + district * usage + area * usage + period", "class * area + usage");
    pairs["size"]["window"] = json!(1);
    assert_as_in_r("pairs", |_| true, pairs, ["city", "private"]);
    let indicators = "class + area + usage + is(class, 3):is(usage, hire) + is(area, farm):is(usage, trade)";
    assert_as_in_r("indicator", |_| true, terms(indicators, "class + area"), ["city", "private"]);
    let triples = terms("class * area * usage", "class + is(district, west):is(area, farm):is(usage, hire)");
    assert_as_in_r("triples", |_| true, triples, ["city", "private"]);
    let mut tied = terms("class * area + district", "class");
    tied["ties"] = json!([{"class": "2/west", "measure": "frequency", "to": "3/east", "ratio": 1.5}]);
    assert_as_in_r("tied", |_| true, tied, ["city", "private"]);
}

#[test]
fn a_combination_has_a_price_just_where_the_model_has_an_estimate() {
    let is_kept = |row: &[&str]| {
        !matches!(row, ["3", _, "city", ..] | [_, _, "farm", "private", ..] | ["3", _, _, "private", ..])
    };
    let model = terms("class * area + area * usage + class * usage", "class + area");
    let notices = assert_as_in_r("holes", is_kept, model, ["city", "private"]);
    assert_mentions(notices.iter().find(|own| own.code == "interaction").unwrap(), &["class 3/east", "area farm"]);
    let is_kept = |row: &[&str]| row[4] == "2022" && (row[0], row[2]) != ("1", "city");
    assert_as_in_r("no_base", is_kept, terms("class * area + usage", "class"), ["farm", "private"]);
}

#[test]
fn a_cell_has_the_interval_of_its_coefficient_in_r() {
    let without_costs = |line: &str| line.rsplit_once(',').unwrap().0.to_owned() + "\n";
    let text: String = fixture("two-way/portfolio.csv").lines().map(without_costs).collect();
    let model = json!({"frequency": {"terms": "class + area * usage"}, "interval": "log"});
    let report = Session::default().factor(&study_of(&text, &["area", "usage"], model), "area × usage").unwrap();
    assert_eq!(report.figures.classes.len(), 4);
    let cell = &report.figures.classes.iter().find(|row| row.estimate.class == "farm × trade").unwrap().estimate;
    let (log, error) = (0.7210603717_f64, 0.1196867316);
    assert_close(cell.premium, log.exp(), "the cell");
    assert_close(cell.upper, (log + 1.6448536270 * error).exp(), "its upper limit");

    // Among eight cells with a parameter each, the log's variance is the sum of 1 ÷ claims.
    let rows = "1,a,x,1,900\n1,a,y,1,100\n1,b,x,1,200\n1,b,y,1,50\n2,a,x,1,400\n2,a,y,1,25\n2,b,x,1,80\n2,b,y,1,40";
    let text = format!("class,area,usage,vehicles,claims\n{}", rows.replace(",1,", ",10000,"));
    let model = json!({"frequency": {"terms": "class * area * usage"}, "interval": "log"});
    let report = Session::default().factor(&study_of(&text, &["area", "usage"], model), "class × area × usage");
    let cell = &report.unwrap().figures.classes[0].estimate;
    let ratio = (40.0 * 400.0 * 200.0 * 100.0) / (80.0 * 25.0 * 50.0 * 900.0);
    let variance: f64 = [900.0, 100.0, 200.0, 50.0, 400.0, 25.0, 80.0, 40.0_f64].iter().map(|own| own.recip()).sum();
    assert_close(cell.upper, ratio * (1.6448536270 * variance.sqrt()).exp(), "a three-way cell's upper limit");
}

#[test]
fn a_two_way_table_reaches_every_price() {
    let (mut study, session) = (by_terms(CROSSED, &["area"], "class * area"), Session::default());
    study.pricing.levels.insert("area".to_owned(), "country".to_owned());
    let premium = session.premium(&study, Some("3"), &mut Vec::new()).unwrap();
    assert_eq!(column(&premium, "by-factor", "Ceiling"), [600.0, 600.0]);
    assert_eq!(column(&premium, "by-limits", "Ceiling: no change"), [100.0, 600.0]);
    let why = session.why(&study, "3").unwrap();
    assert_eq!(row(&why, "why", "class 3 with area country")[0], 2.0);
    // 10,000 × 1 + 2,000 × 0.5 + 1,000 × 3 + 1,000 × 3
    assert_close(session.rates(&study, &mut Vec::new()).unwrap().mean(), 17_000.0 / 14_000.0, "mean relativity");

    // Taxis at 200% bring in 4,000, in place of 6,000. Class 1's ceiling becomes $226.67.
    study.scenarios = from_json(json!([{"overrides": {"3": {"relativity": "2"}}}]));
    let consulted = session.consultation(&study, 0, &mut Vec::new()).unwrap();
    assert_close(consulted.figures.factor, 17.0 / 15.0, "Class 1's change");
    assert_eq!(column(&consulted, "who-pays", "Proposed premium"), [113.34, 453.34]);
    assert_eq!(row(&session.scenarios(&study).unwrap(), "scenarios", "3"), [3.0, 600.0, 2.0, 453.34]);

    let quoted = table("class,area,premium\n3,country,600\n3,country,600.01\n1,country,100.01", &[], &mut Vec::new());
    let (schedule, today) = (drafted(&study).0, date("2025-01-01"));
    let checked = quotes::check(&schedule, &quoted.unwrap(), QuoteBasis::Insurer, today, &mut Vec::new()).unwrap();
    let verdicts: Vec<Verdict> = checked.quotes.iter().map(|quote| quote.verdict).collect();
    assert_eq!(verdicts, [Verdict::Within, Verdict::Above, Verdict::Above]);
}

#[test]
fn adopted_figures_multiply_a_two_way_table() {
    let mut study = by_terms(CROSSED, &["area"], "class * area");
    study.adopted = from_json(json!({"3": "2.5", "9": "4"}));
    study.adopted_factors = from_json(json!({"area": {"country": "0.6"}}));
    let ceiling = |study: &Study, class| price(&drafted(study).0, class, &[("area", "country")]).unwrap().ceiling;
    // Class 9 is not in the data, and so has no cells of its own.
    assert_eq!([ceiling(&study, "3"), ceiling(&study, "9")], [exact("600"), exact("480")]);
    study.adopted_factors.insert("class × area".to_owned(), from_json(json!({"3 × country": "1.5"})));
    assert_eq!(ceiling(&study, "3"), exact("450"));
    study.adopted_factors.insert("class × area".to_owned(), from_json(json!({"3 × country": "0"})));
    let error = Session::default().draft(&study, &mut Vec::new()).unwrap_err();
    assert_eq!(field(&error), "adopted_factors.class × area.3 × country");
}

#[test]
fn what_the_tables_cannot_price_is_warned_of() {
    let names = ["a", "b", "c", "d", "e", "f", "g"];
    let row = |own: usize| {
        format!("1,{},1000,{}\n", Vec::from_iter((0..7).map(|bit| ["p", "q"][own >> bit & 1])).join(","), 50 + own)
    };
    let text = format!("class,{},vehicles,claims\n{}", names.join(","), (0..128).map(row).collect::<String>());
    let term = names.map(|name| format!("is({name}, p)")).join(":");
    let (_, notices) = drafted(&by_terms(&text, &names, &term));
    assert_mentions(notices.iter().find(|own| own.code == "interaction").unwrap(), &["leave out", &term]);

    let (schedule, notices) =
        drafted(&by_terms(&CROSSED.replace("3,country,1000,60", "3,country,1000,0"), &["area"], "class * area"));
    assert_mentions(notices.iter().find(|own| own.code == "interaction").unwrap(), &["class 3 with area country"]);
    assert_eq!(price(&schedule, "3", &[("area", "country")]).unwrap_err().code, "no_price");
}

/// 2 Σ y log(y ÷ μ), where μ shares the claims out in proportion to `weights`.
fn deviance(claims: &[f64], weights: &[f64]) -> f64 {
    let scale = claims.iter().sum::<f64>() / weights.iter().sum::<f64>();
    claims.iter().zip(weights).map(|(y, weight)| 2.0 * y * (y / (scale * weight)).ln()).sum()
}

#[test]
fn rounding_reaches_every_table_and_has_its_cost() {
    // The model has 3.15, 0.55 and 2.2 for the taxi, the country and the two together.
    let text = "class,area,vehicles,claims\n1,city,20000,2000\n1,country,2000,110\n3,city,1000,315\n3,country,1000,220";
    let mut study = by_terms(text, &["area"], "class * area");
    study.schedule.table_step = Some(exact("0.25"));
    // 3.25 × 0.5 × 1.25, where the cell was 2.2 ÷ 3.15 ÷ 0.55 = 1.27
    assert_eq!(price(&drafted(&study).0, "3", &[("area", "country")]).unwrap().ceiling, exact("406.25"));
    let cost = Session::default().tariff_cost(&study).unwrap();
    let rounded = deviance(&[2000.0, 110.0, 315.0, 220.0], &[20_000.0, 1_000.0, 3_250.0, 2_031.25]);
    assert_all_close(&row(&cost, "tariff-cost", "As tables"), &[0.0; 4], "unrounded");
    let expected = [rounded, rounded, 26_281.25 / 26_450.0 - 1.0, 0.5 / 0.55 - 1.0];
    assert_all_close(&row(&cost, "tariff-cost", "Rounded")[..4], &expected, "rounded");
    assert_eq!(exhibit(&cost, "tariff-cost").rows.len(), 3);

    study.adopted = from_json(json!({"3": "2"}));
    let adopted = deviance(&[2000.0, 110.0, 315.0, 220.0], &[20_000.0, 1_000.0, 2_000.0, 1_250.0]);
    assert_close(
        row(&Session::default().tariff_cost(&study).unwrap(), "tariff-cost", "Adopted")[0],
        adopted,
        "adopted",
    );
    study.schedule.table_step = Some(Exact::ZERO);
    assert_eq!(field(&Session::default().draft(&study, &mut Vec::new()).unwrap_err()), "schedule.table_step");
}

#[test]
fn ten_thousand_classes_are_published_and_checked() {
    let mut study = Study::from_value(json!({"pricing": {"floor": "100", "ceiling": "200"}})).unwrap();
    study.adopted = (1..=10_000).map(|class| (class.to_string(), Exact::new(9_999 + class, 4))).collect();
    let period = json!({"from": "2025-01-01", "to": "2025-12-31", "tariff": {"terms": [6, 12]}});
    study.schedule.periods = from_json(json!([period]));
    let schedule = Session::default().publish(&study, None, &mut Vec::new()).unwrap();
    let quoted = table("class,premium\nClass 10000,399.98\n09999,399.98", &[], &mut Vec::new()).unwrap();
    let checked = quotes::check(&schedule, &quoted, QuoteBasis::Insurer, date("2025-01-01"), &mut Vec::new()).unwrap();
    assert_eq!([checked.quotes[0].verdict, checked.quotes[1].verdict], [Verdict::Within, Verdict::Above]);
}

/// One class, in which each level has so many vehicles and claims.
fn by_level(name: &str, levels: &[(&str, u32, u32)]) -> String {
    let rows = levels.iter().map(|(level, vehicles, claims)| format!("1,{level},{vehicles},{claims}\n"));
    format!("class,{name},vehicles,claims\n{}", rows.collect::<String>())
}

#[test]
fn fused_numbers_are_published_as_bands_without_gaps() {
    let ages = [("18", 1000, 200), ("20", 1000, 200), ("25", 4000, 400), ("40", 5000, 500), ("70", 1000, 150)];
    let (schedule, _) = drafted(&by_terms(&by_level("age", &ages), &["age"], "fuse(age, 0.000001)"));
    let keys: Vec<String> = table_rows(&schedule, 0).iter().map(|row| row.split(':').next().unwrap().into()).collect();
    assert_eq!(keys, ["up to 24", "25 to 69", "70 and over"]);
    let ceiling = |age| price(&schedule, "1", &[("age", age)]).unwrap().ceiling;
    assert_eq!(
        ["0", "24", "25", "69", "70", "104"].map(ceiling),
        ["400", "400", "200", "200", "300", "300"].map(exact)
    );
    assert_eq!(price(&schedule, "1", &[("age", "young")]).unwrap_err().code, "bad_answer");

    // Their order as numbers is not their order as labels.
    let scores = [("-1.5", 1000, 200), ("0.25", 5000, 500), ("0.5", 1000, 300), ("0.125", 1000, 100)];
    let (schedule, _) = drafted(&by_terms(&by_level("score", &scores), &["score"], "fuse(score, 0.000001)"));
    let ceiling = |score| price(&schedule, "1", &[("score", score)]).unwrap().ceiling;
    assert_eq!(["-9", "0.12", "0.125", "0.49", "0.5"].map(ceiling), ["400", "400", "200", "200", "600"].map(exact));

    let labels = [("a", 1000, 200), ("b", 1000, 200), ("c", 5000, 500)];
    let (schedule, _) = drafted(&by_terms(&by_level("group", &labels), &["group"], "fuse(group, 0.000001)"));
    assert_eq!(schedule.periods[0].tariff.as_ref().unwrap().questions[0].options, ["a", "b", "c"]);
}

#[test]
fn a_curve_is_banded_by_exposure_and_has_its_cost() {
    let ages = [("18", 1000, 300), ("19", 3000, 780), ("30", 6000, 660), ("50", 8000, 800), ("80", 2000, 240)];
    let mut study = by_terms(&by_level("age", &ages), &["age"], "fuse(age, 0.000001)");
    study.schedule.most_bands.insert("age".to_owned(), 2);
    study.schedule.table_step = Some(exact("0.0001"));
    // 1,080 ÷ 4,000 over 1,700 ÷ 16,000
    assert_eq!(table_rows(&drafted(&study).0, 0), ["up to 29: 2.5412", "30 and over: 1"]);
    let cost = Session::default().tariff_cost(&study).unwrap();
    let banded = deviance(&[300.0, 780.0, 660.0, 800.0, 240.0], &[270.0, 810.0, 637.5, 850.0, 212.5]);
    let expected = [banded, banded, 0.1 / 0.10625 - 1.0, 0.1 / 0.12 - 1.0];
    for (actual, expected) in row(&cost, "tariff-cost", "Banded").into_iter().zip(expected) {
        assert_within(actual, expected, 1e-4, "banded");
    }
    assert_eq!(cost.figures.curves, ["age"]);
    study.schedule.most_bands.insert("age".to_owned(), 0);
    assert_eq!(field(&Session::default().draft(&study, &mut Vec::new()).unwrap_err()), "schedule.most_bands.age");
}

#[test]
fn a_level_never_seen_takes_the_default_and_says_so() {
    // Effects that are shrunk alike sum to zero, so the default is their geometric mean: here twice the base.
    let text = by_level("suburb", &[("Carlton", 10_000, 1_000), ("Fitzroy", 1_000, 400)]);
    let (schedule, _) = drafted(&by_terms(&text, &["suburb"], "shrink(suburb, 0.0001)"));
    let (listed, misspelt) =
        (price(&schedule, "1", &[("suburb", "fitzroy")]), price(&schedule, "1", &[("suburb", "Fitzory")]));
    let (listed, misspelt) = (listed.unwrap(), misspelt.unwrap());
    assert_eq!((listed.ceiling, listed.assumed, misspelt.ceiling), (exact("800"), None, exact("400")));
    assert!(misspelt.assumed.unwrap().contains("does not list suburb “Fitzory”"));
    assert!(price(&schedule, "1", &[("suburb", "Not listed")]).unwrap().assumed.unwrap().contains("default"));

    let quoted = table("class,suburb,premium\n1,Carlton,200\n1,Fitzory,400\n1,Kew,401\n1,-,200", &[], &mut Vec::new());
    let mut notices = Vec::new();
    let checked = quotes::check(&schedule, &quoted.unwrap(), QuoteBasis::Insurer, date("2025-01-01"), &mut notices);
    let ceilings: Vec<_> = checked.unwrap().quotes.iter().map(|quote| quote.ceiling.unwrap()).collect();
    assert_eq!(ceilings, ["200", "400", "400", "200"].map(exact));
    assert_mentions(notices.last().unwrap(), &["“Fitzory” and “Kew”,"]);

    let (plain, _) = drafted(&by_terms(&text, &["suburb"], "suburb"));
    assert_eq!(price(&plain, "1", &[("suburb", "Fitzory")]).unwrap_err().code, "bad_answer");

    let (by_class, _) =
        drafted(&by_terms("class,vehicles,claims\n1,10000,1000\n2,1000,400", &[], "shrink(class, 0.0001)"));
    let default = price(&by_class, "Not listed", &[]).unwrap();
    assert!(default.ceiling == exact("400") && default.note.contains("default"));
    assert_eq!(price(&by_class, "7", &[]).unwrap_err().code, "unknown_class");
}

#[test]
fn a_curve_is_banded_in_its_joint_tables_too() {
    // The young have twice the claims, and three times that again on a farm.
    let row = |own: u32| {
        let (age, area) = (20 + own / 2, ["city", "farm"][own as usize % 2]);
        let (vehicles, rate) = (if age == 24 && area == "city" { 90 } else { 10 }, [[10, 10], [20, 60]]);
        format!("1,{age},{area},{},{}\n", vehicles * 100, vehicles * rate[usize::from(age < 22)][own as usize % 2])
    };
    let text = format!("class,age,area,vehicles,claims\n{}", (0..10).map(row).collect::<String>());
    let terms = "smooth(age, 0.000001) + area + is(age, 20, 21):is(area, farm)";
    let mut study = by_terms(&text, &["age", "area"], terms);
    (study.schedule.most_bands, study.schedule.table_step) = (from_json(json!({"age": 2})), Some(Exact::CENT));
    let (schedule, _) = drafted(&study);
    assert_eq!(table_rows(&schedule, 2), ["up to 21: 1: 3", "22 and over: 1: 1"]);
    assert_eq!(price(&schedule, "1", &[("age", "17"), ("area", "farm")]).unwrap().ceiling, exact("1200"));
}
