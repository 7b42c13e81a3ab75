//! Fixtures, and short ways to read, fit and compare.

use proptest::test_runner::{Config, RngSeed};
use ratebook_core::date::Date;
use ratebook_core::document::Document;
use ratebook_core::exhibit::Exhibit;
use ratebook_core::experience::Experience;
use ratebook_core::money::Exact;
use ratebook_core::notice::{Notice, Outcome, Result};
use ratebook_core::relativity::{Estimate, Fitted, Model};
use ratebook_core::report::{DevelopmentResult, Report};
use ratebook_core::schedule::Schedule;
use ratebook_core::stats::{Fit, Regression, TableModel, regress};
use ratebook_core::study::{Session, Study};
use ratebook_core::table::{Choice, Source, Table};
use serde_json::Value;
use std::collections::BTreeMap;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Queensland's exposure, claims and cost, as pasted from the report.
pub const PASTED: [&str; 3] = [
    include_str!("../../data/qld/vehicles.tsv"),
    include_str!("../../data/qld/claims.tsv"),
    include_str!("../../data/qld/incurred.tsv"),
];

fn from_root(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

pub fn fixture(name: &str) -> String {
    std::fs::read_to_string(from_root("tests/fixtures").join(name)).expect(name)
}

/// A data set that the repository may not hold. `None`, with a word on stderr, where its folder is absent.
pub fn public(name: &str) -> Option<String> {
    let folder = from_root("../shared/data/public");
    if !folder.is_dir() {
        // Unlike `eprintln!`, this is not hidden when the test passes.
        let _ = writeln!(std::io::stderr(), "skipped: a test needs ../shared/data/public/{name}");
        return None;
    }
    let (mut file, mut text) = (std::fs::File::open(folder.join(name)).expect(name), String::new());
    if name.ends_with(".gz") {
        flate2::read::GzDecoder::new(file).read_to_string(&mut text).unwrap();
    } else {
        file.read_to_string(&mut text).unwrap();
    }
    Some(text)
}

pub type Record = BTreeMap<String, String>;

/// Expected values are read by the csv crate, not by the reader under test.
pub fn records(text: &str) -> Vec<Record> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(|record| record.unwrap()).collect()
}

pub fn number(record: &Record, column: &str) -> f64 {
    record[column].parse().expect(column)
}

#[track_caller]
pub fn assert_within(actual: impl Into<Option<f64>>, expected: f64, tolerance: f64, what: &str) {
    let actual = actual.into().unwrap_or(f64::NAN);
    assert!((actual - expected).abs() <= tolerance, "{what}: {actual} is not within {tolerance} of {expected}");
}

/// Agreement to one part in a million.
#[track_caller]
pub fn assert_close(actual: impl Into<Option<f64>>, expected: f64, what: &str) {
    assert_within(actual, expected, 1e-6 * expected.abs(), what);
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2016), failure_persistence: None, ..Config::default() }
}

pub fn exact(text: &str) -> Exact {
    text.parse().unwrap()
}

pub fn date(text: &str) -> Date {
    Date::parse(text).unwrap()
}

pub fn from_json<T: serde::de::DeserializeOwned>(json: Value) -> T {
    serde_json::from_value(json).unwrap()
}

pub trait Checks<T> {
    /// The result, which there must be.
    fn ok(&self) -> &T;
    /// The notice with this code, which there must be.
    fn notice(&self, code: &str) -> &Notice;
    /// The error that stopped the work, which must have this code.
    fn error(&self, code: &str) -> &Notice;
    fn says(&self, code: &str) -> bool;
}

impl<T> Checks<T> for Outcome<T> {
    #[track_caller]
    fn ok(&self) -> &T {
        let Some(result) = &self.result else { panic!("no result: {:#?}", self.notices) };
        result
    }

    #[track_caller]
    fn notice(&self, code: &str) -> &Notice {
        let found = self.notices.iter().find(|notice| notice.code == code);
        let Some(notice) = found else { panic!("no {code} in {:#?}", self.notices) };
        notice
    }

    #[track_caller]
    fn error(&self, code: &str) -> &Notice {
        assert!(self.result.is_none(), "a result instead of {code}, with {:#?}", self.notices);
        let error = self.notices.last().unwrap();
        assert_eq!(error.code, code, "{error}");
        error
    }

    fn says(&self, code: &str) -> bool {
        self.notices.iter().any(|notice| notice.code == code)
    }
}

#[track_caller]
pub fn assert_mentions(notice: &Notice, parts: &[&str]) {
    for part in parts {
        assert!(notice.message.contains(part), "{part:?} is not in: {notice}");
    }
}

pub fn place(notice: &Notice) -> (Option<u32>, Option<u32>) {
    (notice.place.row, notice.place.column)
}

/// The choice behind one of a notice's ways out.
pub fn fix(notice: &Notice, index: usize) -> [Choice; 1] {
    [notice.fixes[index].choice.clone()]
}

pub fn table(text: &str, choices: &[Choice], notices: &mut Vec<Notice>) -> Result<Table> {
    Table::read(&Source { choices: choices.to_vec(), ..Source::of(text) }, notices)
}

pub fn read(text: &str, choices: &[Choice]) -> Outcome<Experience> {
    Outcome::of(|notices| Experience::of_table(&table(text, choices, notices)?, notices))
}

/// Exposure, claims and perhaps cost, each with its own choices.
pub fn read_each(texts: &[&str], choices: &[&[Choice]]) -> Outcome<Experience> {
    Outcome::of(|notices| {
        let tables = texts.iter().enumerate().map(|(i, text)| table(text, choices.get(i).unwrap_or(&&[][..]), notices));
        let tables = tables.collect::<Result<Vec<_>>>()?;
        Experience::of_tables(&tables[0], &tables[1], tables.get(2), notices)
    })
}

pub fn queensland() -> Experience {
    read(&fixture("qld/experience.csv"), &[]).ok().clone()
}

pub fn apra(rows: &str) -> Outcome<Experience> {
    let texts = ["apra/exposure-by-state.tsv", "apra/injury-claims-by-state.tsv"].map(fixture);
    read_each(&[&texts[0], &texts[1]], &[&[], &[Choice::Rows(rows.to_owned())]])
}

pub fn estimate(experience: &Experience, model: &Model) -> Outcome<Vec<Estimate>> {
    Outcome::of(|notices| {
        let fitted = Fitted::new(Rc::new(experience.clone()), model, notices)?;
        fitted.estimates(fitted.base()?, notices)
    })
}

/// Reads one table and fits a model given as JSON.
pub fn fit(text: &str, model: Value) -> Outcome<Vec<Estimate>> {
    let read = read(text, &[]);
    let mut outcome = estimate(read.ok(), &from_json(model));
    outcome.notices.splice(..0, read.notices);
    outcome
}

#[track_caller]
pub fn class<'a>(estimates: &'a [Estimate], label: &str) -> &'a Estimate {
    estimates.iter().find(|estimate| estimate.class == label).expect(label)
}

pub const FIGURES: [&str; 6] = ["frequency", "size", "premium", "cov", "lower", "upper"];

pub fn figures(estimate: &Estimate) -> [Option<f64>; 6] {
    [estimate.frequency, estimate.size, estimate.premium, estimate.cov, estimate.lower, estimate.upper]
}

/// Every class that is expected has the same figures.
#[track_caller]
pub fn assert_same(actual: &[Estimate], expected: &[Estimate]) {
    for expected in expected {
        let pairs = figures(class(actual, &expected.class)).into_iter().zip(figures(expected));
        for ((ours, theirs), name) in pairs.zip(FIGURES) {
            match theirs {
                Some(theirs) => assert_close(ours, theirs, &format!("class {} {name}", expected.class)),
                None => assert_eq!(ours, None),
            }
        }
    }
}

/// `more` may name the `exposure` and `weights` columns.
pub fn glm(text: &str, formula: &str, power: f64, mut more: Value, choices: &[Choice]) -> Outcome<Fit> {
    (more["formula"], more["power"]) = (formula.into(), power.into());
    Outcome::of(|notices| regress(&table(text, choices, notices)?, &from_json::<Regression>(more), notices))
}

pub fn schedule() -> Schedule {
    Schedule::from_json(&fixture("formats/schedule-1.json")).unwrap()
}

#[track_caller]
pub fn assert_all_close(actual: &[f64], expected: &[f64], what: &str) {
    assert_eq!(actual.len(), expected.len(), "{what}: {actual:?}");
    actual
        .iter()
        .zip(expected)
        .for_each(|(&ours, &theirs)| assert_within(ours, theirs, 1e-6 * theirs.abs() + 1e-9, what));
}

pub fn field(notice: &Notice) -> &str {
    notice.place.field.as_deref().unwrap_or("")
}

#[track_caller]
pub fn exhibit<'a, T>(report: &'a Report<T>, id: &str) -> &'a Exhibit {
    report.exhibits.iter().find(|exhibit| exhibit.id == id).expect(id)
}

/// The figures under a heading, without the blanks.
#[track_caller]
pub fn column<T>(report: &Report<T>, id: &str, heading: &str) -> Vec<f64> {
    let exhibit = exhibit(report, id);
    let place = exhibit.headings.iter().position(|other| other == heading).expect(heading);
    exhibit.rows.iter().filter_map(|row| row[place].value).collect()
}

/// The figures beside a label, without the blanks.
#[track_caller]
pub fn row<T>(report: &Report<T>, id: &str, label: &str) -> Vec<f64> {
    let row = exhibit(report, id).rows.iter().find(|row| row[0].text == label).expect(label);
    row[1..].iter().filter_map(|entry| entry.value).collect()
}

/// A triangle small enough to work by hand. Its factors are 600/400, 502/430 and 189/180.
pub const BY_HAND: &str = "origin,1,2,3,4\n2012,100,150,180,189\n2013,200,280,322,\n2014,100,170,,\n2015,300,,,\n";
pub const FACTORS: [f64; 3] = [1.5, 502.0 / 430.0, 1.05];
pub const ULTIMATES: [f64; 4] = [189.0, 338.1, 170.0 * FACTORS[1] * 1.05, 450.0 * FACTORS[1] * 1.05];

pub fn develop(triangle: &str, mut settings: Value) -> Outcome<Report<DevelopmentResult>> {
    settings["triangle"]["text"] = triangle.into();
    Outcome::of(|notices| Session::default().develop(&from_json(settings), notices))
}

pub fn ultimates(outcome: &Outcome<Report<DevelopmentResult>>) -> Vec<f64> {
    outcome.ok().figures.origins.iter().map(|origin| origin.ultimate).collect()
}

/// A study of these single claims alone.
pub fn claims_study(table: &str, mut settings: Value) -> Study {
    settings["table"]["text"] = table.into();
    Study { claims: from_json(settings), ..Study::default() }
}

/// Fits one table, and predicts the rows of another.
pub fn predict(fitted: &str, model: &Regression, rows: &str) -> Outcome<Vec<Option<f64>>> {
    Outcome::of(|notices| {
        TableModel::new(&table(fitted, &[], notices)?, model, notices)?.predict(&table(rows, &[], notices)?, notices)
    })
}

pub fn counts(formula: &str, exposure: &str) -> Regression {
    Regression { formula: formula.to_owned(), power: 1.0, exposure: Some(exposure.to_owned()), weights: None }
}
