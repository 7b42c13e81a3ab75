//! A tariff's table, from the way that it is printed.
//!
//! The first row of several cells holds the headings. The keys are the first columns, as many as it takes to tell the rows
//! apart. One column after them is the value, and several are a grid. A key that is not yet a question becomes one.

use super::answers::yes_or_no;
use super::band::Band;
use super::index::{is_blank, is_other, parts};
use super::{AnswerKind, Gives, RatingQuestion, RatingTable, Tariff, key_of};
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::schedule::Class;
use crate::table::{EXACT_FIT, Grid, Mark, Role, Wording};
use crate::text::{class_label, same_class};
use crate::wire::{apply, shown};

/// A tariff with one more table.
#[apply(shown!)]
pub struct Pasted {
    /// With the table, and any new questions.
    pub tariff: Tariff,
    /// The classes that the table is by, with any names that it gives them.
    pub classes: Vec<Class>,
}

/// Few factors are larger, and few prices smaller.
const LARGEST_FACTOR: Exact = Exact::new(30, 0);

fn figure(cell: &str, mark: Mark) -> Option<Exact> {
    Exact::parse(cell.trim_matches(['€', '£', '₽', '¥', ' ']), mark)
}

fn headings_and_rows(grid: &Grid) -> Result<(Vec<String>, Vec<Vec<String>>)> {
    let cells = |row: u32| (0..grid.columns.len()).map(move |column| grid.cell(row, column).trim().to_owned());
    let filled = |row: &Vec<String>| row.iter().filter(|cell| !cell.is_empty()).count();
    let rows = (0..grid.rows()).map(|row| cells(row).collect::<Vec<_>>()).filter(|row| filled(row) > 0);
    let mut rows: Vec<Vec<String>> = rows.skip_while(|row| filled(row) < 2).collect();
    let is_note = |row: &Vec<String>| filled(row) == 1 && Wording::of(&row.concat()).has("note*,source*");
    rows.retain(|row| !is_note(row));
    let kept: Vec<usize> =
        (0..grid.columns.len()).filter(|&column| rows.iter().any(|row| !row[column].is_empty())).collect();
    let mut rows = rows.into_iter().map(|row| kept.iter().map(|&column| row[column].clone()).collect::<Vec<_>>());
    let (headings, rows) = (rows.next().unwrap_or_default(), rows.collect::<Vec<_>>());
    if rows.is_empty() || headings.len() == 2 && figure(&headings[1], Mark::Point).is_some() {
        let message =
            "A table needs a row of headings, then its rows: a column for each key, and one or more for the values.";
        return Err(Notice::error(Code::Empty, message));
    }
    Ok((headings, rows))
}

fn count_keys(rows: &[Vec<String>], width: usize) -> usize {
    let is_value =
        |cell: &str| is_blank(cell) || [Mark::Point, Mark::Comma].iter().any(|&mark| figure(cell, mark).is_some());
    let last_of_words = (0..width).rfind(|&column| rows.iter().any(|row| !is_value(&row[column])));
    let are_distinct =
        |keys: usize| rows.iter().map(|row| &row[..keys]).collect::<hashbrown::HashSet<_>>().len() == rows.len();
    (last_of_words.map_or(1, |column| column + 1)..width).find(|&keys| are_distinct(keys)).unwrap_or(width - 1)
}

/// The tariff's own name for a heading, where it is one that every tariff has.
fn key_name(heading: &str) -> String {
    match key_of(heading).as_str() {
        "class" | "vehicleclass" => "class".to_owned(),
        "months" | "term" | "termmonths" | "monthsofcover" => "months".to_owned(),
        "itc" | "taxstatus" | "taxcredits" => "tax credits".to_owned(),
        _ => heading.trim().to_lowercase(),
    }
}

/// What a grid's columns are, where its corner does not say. Blank if nothing fits.
fn key_across(headings: &[String], tariff: &Tariff) -> String {
    let are_all =
        |labels: Vec<&String>| headings.iter().all(|heading| labels.iter().any(|label| same_class(label, heading)));
    let mut zones = tariff.tables.iter().filter(|table| table.gives == Gives::Zone);
    let zone = zones.find(|table| {
        let labels: Vec<&String> = table.rows.iter().filter_map(|row| row.last()).collect();
        labels.iter().all(|label| label.is_empty() || headings.iter().any(|heading| same_class(label, heading)))
    });
    let choice = tariff.questions.iter().find(|question| are_all(question.options.iter().collect()));
    let say = |word: &str| headings.iter().all(|heading| key_of(heading).contains(word));
    match (zone, choice) {
        (Some(table), _) => table.name.clone(),
        (_, Some(question)) => question.name.clone(),
        _ if say("itc") => "tax credits".to_owned(),
        _ if say("month") => "months".to_owned(),
        _ => String::new(),
    }
}

fn kind_of(name: &str, cells: &[&String]) -> AnswerKind {
    let cells = || cells.iter().filter(|cell| !is_other(cell));
    let bands: Option<Vec<Band>> = cells().flat_map(|cell| parts(cell)).map(Band::parse).collect();
    match bands.filter(|bands| bands.iter().any(|band| band.low != band.high)) {
        _ if Wording::of(name).has("postcode*,post code*,postal*,suburb*,zip*") => AnswerKind::Place,
        // Bands that meet at an edge are for a measurement, and those that step by one are for a count.
        Some(bands)
            if bands
                .iter()
                .flat_map(|band| [band.low, band.high])
                .flatten()
                .all(|edge| edge.is_inside && edge.at.is_whole()) =>
        {
            AnswerKind::WholeNumber
        }
        Some(_) => AnswerKind::Number,
        None if cells().all(|cell| cell.contains(char::is_alphabetic) && yes_or_no(cell).is_some()) => {
            AnswerKind::YesNo
        }
        None => AnswerKind::Choice,
    }
}

/// Writes each value as a schedule holds it, and says what they are.
fn tidy_values(rows: &mut [Vec<String>], keys: usize, heading: &str) -> Gives {
    let cells = || rows.iter().flat_map(|row| &row[keys..]).filter(|cell| !is_blank(cell));
    let wording = Wording::of(heading);
    // No factor runs to thousands, so a comma in one is its decimal mark.
    let is_ratio = wording.has("factor*,coefficient*,multiplier*") && cells().all(|cell| !cell.contains(['%', '.']));
    let mark = if is_ratio { [Mark::Comma, Mark::Point] } else { [Mark::Point, Mark::Comma] }
        .into_iter()
        .find(|&mark| cells().all(|cell| figure(cell, mark).is_some()));
    let is_zone = wording.has("zone*,district*,region*,area*,group*,territory")
        && !wording.has("factor*,relativit*,rate*,price*,premium*");
    // A slip in a column of figures must be reported, and not turn them all into zones.
    let is_mostly_words = 2 * cells().filter(|cell| figure(cell, Mark::Point).is_none()).count() > cells().count();
    if is_zone || mark.is_none() && is_mostly_words {
        return Gives::Zone;
    }
    let mark = mark.unwrap_or(Mark::Point);
    let gives = match () {
        _ if cells().any(|cell| cell.contains('%')) || wording.has("factor*,relativit*,coefficient*,multiplier*") => {
            Gives::Factor
        }
        _ if wording.has("price*,amount*,premium*,fee*,levy,charge*") => Gives::Amount,
        _ if cells()
            .any(|cell| cell.contains(['$', '€', '£', '₽', '¥']) || figure(cell, mark) > Some(LARGEST_FACTOR)) =>
        {
            Gives::Amount
        }
        _ => Gives::Factor,
    };
    for cell in rows.iter_mut().flat_map(|row| &mut row[keys..]) {
        let is_percent = cell.contains('%');
        match figure(cell, mark).map(Exact::without_dust) {
            Some(_) if cell.starts_with('+') => {}
            Some(value) if is_percent => *cell = value.percent(),
            Some(value) if heading.contains('%') => *cell = format!("{value}%"),
            Some(value) => *cell = value.to_string(),
            None if is_blank(cell) => cell.clear(),
            None => {}
        }
    }
    gives
}

/// Adds a table to a tariff. With `replacing`, it takes the place and the name of that table.
pub fn add_table(mut tariff: Tariff, grid: &Grid, replacing: Option<usize>) -> Result<Pasted> {
    let (mut headings, mut rows) = headings_and_rows(grid)?;
    let names = (1..headings.len() - 1)
        .find(|&column| key_name(&headings[0]) == "class" && Role::Name.fit(&headings[column]) == EXACT_FIT);
    let names: Vec<String> = names.map_or_else(Vec::new, |column| {
        headings.remove(column);
        rows.iter_mut().map(|row| row.remove(column)).collect()
    });
    // A printed table gives its first key once for each run of rows.
    for row in 1..rows.len() {
        if rows[row][0].is_empty() {
            rows[row][0] = rows[row - 1][0].clone();
        }
    }
    let keys = count_keys(&rows, headings.len());
    let across = if headings.len() > keys + 1 { headings[keys..].to_vec() } else { Vec::new() };
    let mut by: Vec<String> = headings[..keys].to_vec();
    if !across.is_empty() {
        let corner = by.pop().unwrap_or_default();
        let (down, top) = corner
            .split_once(['\\', '/'])
            .map_or((&*corner, key_across(&across, &tariff)), |(down, top)| (down, top.to_owned()));
        by.extend([down.to_owned(), top]);
    }
    let by: Vec<String> = by.iter().map(|heading| key_name(heading)).collect();
    let heading = if across.is_empty() { headings[keys].as_str() } else { "" };
    let gives = tidy_values(&mut rows, keys, heading);
    let name = match (gives, key_of(heading).as_str()) {
        (Gives::Factor, "" | "factor" | "relativity" | "coefficient") => format!("{} factor", by[0]),
        (Gives::Amount, "") => format!("{} amount", by[0]),
        _ => heading.to_lowercase(),
    };

    let cells_of = |key: usize| {
        if key < keys { rows.iter().map(|row| &row[key]).collect() } else { across.iter().collect::<Vec<_>>() }
    };
    let mut classes = Vec::new();
    for (key, name) in by.iter().enumerate() {
        let known = tariff.questions.iter().map(|own| &own.name).chain(tariff.tables.iter().map(|own| &own.name));
        if name == "class" {
            let listed = cells_of(key).into_iter().enumerate().filter(|(_, cell)| !is_other(cell));
            let class = |(row, cell): (usize, &String)| Class {
                class: class_label(cell),
                name: names.get(row).cloned().unwrap_or_default(),
                ..Class::default()
            };
            classes.extend(listed.map(class));
        } else if !["", "months", "tax credits"].contains(&name.as_str())
            && known.into_iter().all(|own| key_of(own) != key_of(name))
        {
            tariff.questions.push(RatingQuestion {
                name: name.clone(),
                kind: kind_of(name, &cells_of(key)),
                ..RatingQuestion::default()
            });
        }
    }
    let mut seen = hashbrown::HashSet::new();
    classes.retain(|class| seen.insert(class.class.clone()));
    let table = RatingTable { name, gives, by, across, rows, note: String::new() };
    match replacing.and_then(|place| tariff.tables.get_mut(place)) {
        Some(old) => *old = RatingTable { name: old.name.clone(), note: old.note.clone(), ..table },
        None => tariff.tables.push(table),
    }
    Ok(Pasted { tariff, classes })
}
