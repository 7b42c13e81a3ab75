//! One known scheme, written in many shapes at once, always gives the same fit or a question.

use crate::support::*;
use proptest::prelude::*;
use proptest::sample::select;
use ratebook_core::relativity::Model;
use std::cell::Cell;

const CLASSES: [&str; 4] = ["Car", "Taxi", "Total loss rebuild", "All terrain vehicle"];
const FREQUENCIES: [f64; 4] = [1.0, 3.0, 2.0, 0.5];
const SIZES: [f64; 4] = [1.0, 1.5, 0.8, 1.2];

/// Vehicle-years, claims and cost, by class and year. Each class keeps its relativities exactly.
fn scheme(class: usize, year: usize) -> [f64; 3] {
    let vehicles = [[412e3, 436e3, 468e3], [28e3, 24e3, 36e3], [12e3, 16e3, 20e3], [56e3, 88e3, 72e3]][class][year];
    let claims = vehicles * [0.002, 0.0025, 0.0015][year] * FREQUENCIES[class];
    [vehicles, claims, claims * [9_000.0, 9_500.0, 10_500.0][year] * SIZES[class]]
}

/// A heading, and its figure from a row's exposure, claims and cost.
type Written = (&'static str, fn([f64; 3]) -> String);

fn digits(value: f64) -> String {
    ((value * 1e8).round() / 1e8).to_string()
}

const EXPOSURES: &[&[Written]] = &[
    &[("Vehicles", |[e, ..]| digits(e))],
    &[("Vehicle months", |[e, ..]| digits(e * 12.0))],
    &[("Exposure (thousand)", |[e, ..]| digits(e / 1e3))],
    &[("Policies", |[e, ..]| digits(e + 9_000.0)), ("Earned policy years", |[e, ..]| digits(e))],
    &[("Days on risk", |[e, ..]| digits(e * 365.25)), ("Written vehicles", |[e, ..]| digits(e + 5_000.0))],
];
const CLAIMS: &[&[Written]] = &[
    &[("Claims", |[_, n, _]| digits(n))],
    &[("Claims", |[e, n, _]| digits(100.0 * n / e) + "%")],
    &[("Claims per 10,000 vehicles", |[e, n, _]| digits(1e4 * n / e))],
    &[("Frequency", |[e, n, _]| digits(1e3 * n / e))],
    &[("Claim frequency", |[e, n, _]| digits(n / e)), ("No. of claims", |[_, n, _]| digits(n))],
];
const COSTS: &[&[Written]] = &[
    &[("Cost", |[.., c]| digits(c))],
    &[("Incurred ($'000)", |[.., c]| digits(c / 1e3))],
    &[("Average cost", |[_, n, c]| digits(c / n))],
    &[("Claim severity", |[_, n, c]| digits(c / n))],
    &[("Amount", |[_, n, c]| digits(c / n))],
    &[("Cost per vehicle", |[e, _, c]| digits(c / e))],
    &[("Paid to date", |[_, n, _]| digits(n * 4_000.0)), ("Case estimates", |[_, n, c]| digits(c - n * 4_000.0))],
];
const YEARS: &[fn(usize) -> String] = &[
    |year| (2020 + year).to_string(),
    |year| format!("2,{:03}", 20 + year),
    |year| (44_196 + 365 * year).to_string(),
    |year| format!("{}1231", 2020 + year),
    |year| format!("12/31/{}", 2020 + year),
    |year| format!("{}/{}", 2020 + year, 21 + year),
    |year| format!("{}{}", 2020 + year, if year == 2 { "*" } else { "" }),
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Layout {
    Long,
    ClassLast,
    /// With each class named once, and a subtotal after it.
    Pivot,
    SectionForEachClass,
    SeveralValuations,
    YearOverMeasure,
    MeasureOverYear,
    LineForEachMeasure,
}

#[derive(Clone, Debug)]
struct Shape {
    layout: Layout,
    /// Places in the lists of exposures, claims, costs and years.
    ways: [usize; 4],
    total: Option<&'static str>,
    title: bool,
    footnote: bool,
    numbered: bool,
}

fn cells<const N: usize>(labels: [&str; N], rest: impl IntoIterator<Item = String>) -> Vec<String> {
    labels.into_iter().map(str::to_owned).chain(rest).collect()
}

fn sum(rows: impl Iterator<Item = [f64; 3]>) -> [f64; 3] {
    rows.fold([0.0; 3], |sums, row| [0, 1, 2].map(|measure| sums[measure] + row[measure]))
}

impl Shape {
    fn measures(&self) -> Vec<Written> {
        [EXPOSURES[self.ways[0]], CLAIMS[self.ways[1]], COSTS[self.ways[2]]].concat()
    }

    /// Each class with its figures by year, and then any total.
    fn classes(&self) -> Vec<(&str, [[f64; 3]; 3])> {
        let own = (0..4).map(|class| (CLASSES[class], [0, 1, 2].map(|year| scheme(class, year))));
        own.chain(self.total.map(|label| (label, [0, 1, 2].map(|year| sum((0..4).map(|class| scheme(class, year)))))))
            .collect()
    }

    fn long(&self) -> Vec<Vec<String>> {
        let (measures, year) = (self.measures(), YEARS[self.ways[3]]);
        let figures = |row: [f64; 3]| measures.iter().map(move |(_, write)| write(row));
        let mut rows = vec![cells(["Class", "Year"], measures.iter().map(|(name, _)| name.to_string()))];
        for (class, years) in self.classes() {
            rows.extend((self.layout == Layout::SectionForEachClass).then(|| cells(["", class], [])));
            for (index, row) in years.into_iter().enumerate() {
                let label = if self.layout == Layout::Pivot && index > 0 { "" } else { class };
                if self.layout == Layout::SeveralValuations && index < 2 {
                    rows.push(cells(
                        [label, &year(index)],
                        figures([row[0], row[1] / 2.0, row[2] / 2.0]).chain(["2021-12-31".into()]),
                    ));
                }
                let valued = (self.layout == Layout::SeveralValuations).then(|| "2022-12-31".to_owned());
                rows.push(cells([label, &year(index)], figures(row).chain(valued)));
            }
            if self.layout == Layout::Pivot && Some(class) != self.total {
                rows.push(cells([&format!("{class} Total"), ""], figures(sum(years.into_iter()))));
            }
        }
        match self.layout {
            Layout::ClassLast => rows.iter_mut().for_each(|row| row.rotate_left(1)),
            Layout::SectionForEachClass => rows.iter_mut().for_each(|row| drop(row.remove(0))),
            Layout::SeveralValuations => rows[0].push("As at".into()),
            _ => {}
        }
        if self.numbered && self.layout == Layout::Long {
            rows.insert(1, rows[0].clone());
            rows.iter_mut()
                .enumerate()
                .for_each(|(i, row)| row.insert(0, if i == 0 { "_id".into() } else { i.to_string() }));
        }
        rows
    }

    fn wide(&self) -> Vec<Vec<String>> {
        let (measures, year) = (self.measures(), YEARS[self.ways[3]]);
        if self.layout == Layout::LineForEachMeasure {
            let lines = self.classes().into_iter().flat_map(|(class, years)| {
                measures.iter().map(move |(name, write)| cells([class, name], years.map(write)))
            });
            return [cells(["Class", "Measure"], (0..3).map(year))].into_iter().chain(lines).collect();
        }
        let mut columns: Vec<(usize, usize)> =
            (0..measures.len()).flat_map(|measure| (0..3).map(move |year| (measure, year))).collect();
        let is_year_over = self.layout == Layout::YearOverMeasure;
        columns.sort_by_key(|&(measure, year)| if is_year_over { (year, measure) } else { (measure, year) });
        let headings = |&(measure, index): &(usize, usize)| match (is_year_over, measures[measure].0.to_owned()) {
            (true, name) => (if measure == 0 { year(index) } else { String::new() }, name),
            (false, name) => (if index == 0 { name } else { String::new() }, year(index)),
        };
        let (upper, lower): (Vec<String>, Vec<String>) = columns.iter().map(headings).unzip();
        let figures = |(class, years): (&str, [[f64; 3]; 3])| {
            cells([class], columns.iter().map(|&(measure, year)| measures[measure].1(years[year])))
        };
        [cells([""], upper), cells(["Class"], lower)]
            .into_iter()
            .chain(self.classes().into_iter().map(figures))
            .collect()
    }

    fn text(&self) -> String {
        let is_wide =
            matches!(self.layout, Layout::YearOverMeasure | Layout::MeasureOverYear | Layout::LineForEachMeasure);
        let lines: Vec<String> =
            if is_wide { self.wide() } else { self.long() }.iter().map(|row| row.join("\t")).collect();
        let title = if self.title { "Table 4: Experience by vehicle class\n\n" } else { "" };
        format!(
            "{title}{}\n{}",
            lines.join("\n"),
            if self.footnote { "2022 figures are as at the end of December.\n" } else { "" }
        )
    }
}

prop_compose! {
    fn shapes()(
        layout in select(&[
            Layout::Long, Layout::ClassLast, Layout::Pivot, Layout::SectionForEachClass, Layout::SeveralValuations,
            Layout::YearOverMeasure, Layout::MeasureOverYear, Layout::LineForEachMeasure,
        ][..]),
        ways in [0..EXPOSURES.len(), 0..CLAIMS.len(), 0..COSTS.len(), 0..YEARS.len()],
        total in prop::option::of(select(&["Total", "All vehicle types", "Total Queensland"][..])),
        [title, footnote, numbered] in any::<[bool; 3]>(),
    ) -> Shape {
        Shape { layout, ways, total, title, footnote, numbered }
    }
}

#[test]
fn any_shape_gives_the_same_fit_or_a_question() {
    let (cases, asked) = (1_000, Cell::new(0));
    let check = |shape: Shape| {
        let (text, mut choices) = (shape.text(), Vec::new());
        let mut outcome = read(&text, &choices);
        // Only a frequency with no unit, and an average headed as an amount, leave room for doubt.
        for (is_in_doubt, answer) in [(shape.ways[1] == 3, "per 1,000"), (shape.ways[2] == 4, "average")] {
            let offered = outcome
                .notices
                .last()
                .and_then(|question| question.fixes.iter().find(|fix| fix.label.contains(answer)));
            if let Some(fix) = offered.filter(|_| is_in_doubt && outcome.result.is_none()) {
                choices.push(fix.choice.clone());
                outcome = read(&text, &choices);
                asked.set(asked.get() + 1);
            }
        }
        let Some(experience) = &outcome.result else {
            return Err(TestCaseError::fail(format!("{}\n{text}", outcome.notices.last().unwrap())));
        };
        let claims: f64 = experience.cells.iter().map(|cell| cell.claims).sum();
        prop_assert!(
            experience.classes().len() == 4 && (claims - 3_534.0).abs() < 1e-3,
            "{claims} claims in {:?}\n{text}",
            experience.classes()
        );
        let estimates = estimate(experience, &Model::default());
        for (index, label) in CLASSES.into_iter().enumerate() {
            let own = class(estimates.ok(), label);
            let miss = (own.frequency.unwrap() - FREQUENCIES[index]).abs() + (own.size.unwrap() - SIZES[index]).abs();
            prop_assert!(miss < 1e-6, "{own:?}\n{text}");
        }
        Ok(())
    };
    proptest::test_runner::TestRunner::new(seeded(cases))
        .run(&shapes(), check)
        .unwrap_or_else(|error| panic!("{error}"));
    assert!(asked.get() > 0, "the shapes in doubt were never asked about");
}
