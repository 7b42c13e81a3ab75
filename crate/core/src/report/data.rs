//! What was understood of the tables that a user gave.

use super::Report;
use crate::exhibit::{Exhibit, dollars, number, row};
use crate::experience::{Cell, Experience};
use crate::listing::ListingKind;
use crate::notice::Result;
use crate::stats::diagnostics::ratio;
use crate::study::Study;
use crate::table::{Column, Grid, Role, Roles, Separator, Source, Table, letter};
use crate::text::count;
use crate::wire::{apply, shown};
use std::ops::Range;

/// What the experience covers.
#[apply(shown!)]
pub struct DataSummary {
    /// Its claims, classes and periods, in words.
    pub sentence: String,
    /// Their labels, in natural order.
    pub classes: Vec<String>,
    /// Empty without a column of districts.
    pub districts: Vec<String>,
    /// Oldest first. Empty where the data has none.
    pub periods: Vec<String>,
}

/// How one column of a table was taken.
#[apply(shown!)]
pub struct ReadColumn {
    /// What a choice calls it.
    pub key: String,
    /// Its heading.
    pub name: String,
    /// `None` for a column that is not used, or is only a rating factor.
    pub role: Option<Role>,
    /// What its figures were multiplied by, such as 1,000.
    pub scale: f64,
    /// Whether its heading is a period.
    pub is_period: bool,
}

/// Some rows of a table as it was given, corrections included.
#[apply(shown!)]
pub struct GridPage {
    /// The first row's place in the table, counted from 0.
    pub from: u32,
    /// In the whole table, with titles and notes.
    pub total_rows: u32,
    /// Each column's letter, as in a spreadsheet.
    pub letters: Vec<String>,
    /// The text of each cell.
    pub rows: Vec<Vec<String>>,
    /// For each row: `heading`, `data` or `other`.
    pub kinds: Vec<&'static str>,
}

/// How a table was split and what its columns were taken for.
#[apply(shown!)]
pub struct Understood {
    /// What parts its cells.
    pub separator: Separator,
    /// Without headings, titles and notes.
    pub data_rows: usize,
    /// Whether periods run across its top.
    pub by_period: bool,
    /// Empty where no headings were found.
    pub columns: Vec<ReadColumn>,
    /// The rows that were asked for.
    pub page: GridPage,
}

fn totals<'a>(label: &str, cells: impl Iterator<Item = &'a Cell>, has_cost: bool) -> Vec<crate::exhibit::Entry> {
    let mut sum = Cell::default();
    for cell in cells {
        sum.all_exposure += cell.all_exposure;
        sum.all_claims += cell.all_claims;
        sum.exposure += cell.exposure;
        sum.claims += cell.claims;
        sum.cost += cell.cost;
        sum.costed_claims += cell.costed_claims;
    }
    row![
        label,
        // A sum of nothing but unknowns must not show as a zero.
        number(Some(sum.all_exposure).filter(|&sum| sum > 0.0), 0),
        number(sum.all_claims, 0),
        dollars((has_cost && sum.cost > 0.0).then_some(sum.cost), 0),
        number(ratio(1000.0 * sum.claims, sum.exposure), 2),
        dollars(ratio(sum.cost, sum.costed_claims), 0)
    ]
}

pub fn summary(experience: &Experience) -> Report<DataSummary> {
    let periods = experience.periods();
    let labels: Vec<String> = periods
        .iter()
        .filter(|_| experience.timeline.is_some())
        .map(|&period| experience.period_label(period))
        .collect();
    let span = labels.first().zip(labels.last()).map_or_else(String::new, |(first, last)| {
        format!(" over {}, {first} to {last}", count(labels.len(), "period"))
    });
    let claims = experience.cells.iter().map(|cell| cell.all_claims).sum::<f64>().round();
    let sentence = format!(
        "{} in {}{span}, {} costs.",
        count(claims as usize, "claim"),
        count(experience.classes().len(), "class"),
        if experience.has_cost { "with" } else { "without" }
    );
    let (cells, has_cost) = (&experience.cells, experience.has_cost);
    let table = |id: &str, first: &str, rows: Vec<_>| {
        let rows = rows.into_iter().chain([totals("Total", cells.iter(), has_cost)]);
        Exhibit::new(
            id,
            format!("Experience by {}", first.to_lowercase()),
            [first, "Exposure", "Claims", "Cost", "Claims per 1,000", "Average size"],
            rows,
        )
        .compact()
    };
    let by_class = cells
        .chunk_by(|a, b| a.levels[0] == b.levels[0])
        .map(|own| totals(&experience.classes()[own[0].levels[0]], own.iter(), has_cost));
    let by_period = periods
        .iter()
        .zip(&labels)
        .map(|(&period, label)| totals(label, cells.iter().filter(|cell| cell.period == period), has_cost));
    let mut exhibits = vec![table("by-class", "Class", by_class.collect())];
    exhibits.extend((!labels.is_empty()).then(|| table("by-period", "Period", by_period.collect())));
    Report {
        figures: DataSummary {
            sentence,
            classes: experience.classes().to_vec(),
            districts: experience.districts().unwrap_or_default().to_vec(),
            periods: labels,
        },
        exhibits,
    }
}

/// Each column's role, as the reader that wants these roles gives it.
fn roles<'t>(table: &'t Table, wanted: &[Role]) -> Result<Roles<'t>> {
    match () {
        _ if wanted.contains(&Role::District) && ListingKind::of(table).is_some() => crate::listing::roles(table),
        _ if wanted.contains(&Role::Claims) && !table.is_by_period() => crate::experience::roles(table),
        _ if wanted.contains(&Role::TaxCredit) => Ok(crate::schedule::quotes::columns(table, Default::default())?.0),
        _ if wanted.contains(&Role::Settled) => Ok(crate::claims::Columns::find(table)?.roles),
        _ => Roles::find(table, wanted),
    }
}

pub fn data(study: &Study, experience: &Experience) -> Report<DataSummary> {
    summary(experience).labelled(study.data_label())
}

/// `table` is absent where the grid's headings could not be found.
pub fn understood(
    source: &Source,
    original: &Grid,
    table: Option<&Table>,
    wanted: &[Role],
    rows: Range<u32>,
) -> Result<Understood> {
    let corrected = if table.is_none() { original.corrected(&source.choices)? } else { None };
    let grid = table.map(|table| table.grid()).or(corrected.as_ref()).unwrap_or(original);
    let rows = rows.start.min(grid.rows())..rows.end.min(grid.rows());
    let kind = |row: u32| match table {
        Some(table) if table.heading_rows().contains(&row) => "heading",
        Some(table) if table.holds_grid_row(row) => "data",
        _ => "other",
    };
    let cells = |row: u32| (0..grid.columns.len()).map(|column| grid.cell(row, column).to_owned()).collect();
    let page = GridPage {
        from: rows.start,
        total_rows: grid.rows(),
        letters: (0..grid.columns.len()).map(letter).collect(),
        rows: rows.clone().map(cells).collect(),
        kinds: rows.map(kind).collect(),
    };
    let columns = table.map_or_else(Vec::new, |table| {
        let table = &table.with_sections(&mut Vec::new());
        let roles = roles(table, wanted).or_else(|_| Roles::chosen(table)).ok();
        let title_scale = table.title_scale().filter(|_| table.is_by_period());
        // A listing's numbers, amounts and further dates have no role to show. What is said back of them can be changed.
        let is_listing = wanted.contains(&Role::District) && ListingKind::of(table).is_some();
        let is_meant = |column: Column| {
            roles.as_ref().and_then(|roles| roles.of(column)) == Some(Role::Ignore) && column.subject().role.is_none()
        };
        table
            .columns()
            .filter(|&column| !(is_listing && is_meant(column)))
            .map(|column| ReadColumn {
                is_period: column.period().is_some(),
                key: column.key(),
                name: column.name(),
                role: roles.as_ref().and_then(|roles| roles.of(column)),
                scale: column.unit(title_scale).unwrap_or(1.0),
            })
            .collect()
    });
    Ok(Understood {
        separator: grid.separator,
        data_rows: table.map_or(0, |table| table.len()),
        by_period: table.is_some_and(|table| table.is_by_period()),
        columns,
        page,
    })
}
