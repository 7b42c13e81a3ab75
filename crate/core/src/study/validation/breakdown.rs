//! Divides a study's cells by a factor, by the period, or by a column that the model does not use.
//!
//! Such a column is not in the experience. So the data is read again with the column's levels as one more factor, and
//! each finer cell is matched with the cell that it came from. Pieces count only if they add up to that cell.

use super::levels::Levels;
use crate::experience::{self, Cell, Experience};
use crate::listing;
use crate::notice::{Code, Notice, Result};
use crate::relativity::Measure;
use crate::relativity::validation::{Breakdown, Piece, observed};
use crate::stats::{Kind, Variable};
use crate::study::experience::experience as experience_of;
use crate::study::{Data, Layout, Memory, Study, listings};
use crate::table::{Choice, Column, Role, Table};
use crate::text::{count, list, quoted};
use hashbrown::HashMap;
use std::borrow::Cow;
use std::rc::Rc;

const FIELD: &str = "validation.by";
/// The heading of the column that is added. No reader takes it for anything of its own.
const ADDED: &str = "Breakdown (added)";

/// Where a column's values come from.
#[derive(Clone, Copy)]
enum Origin {
    Factor(usize),
    Period,
    /// A column of the table that gives the exposure.
    Exposure(usize),
    /// A column of the listing of claims, which can divide only size.
    Claims(usize),
}

/// The table that gives the exposure, if its rows can have further columns.
fn exposure_table(memory: &Memory, data: &Data) -> Option<Table> {
    let (source, field) = listings::exposure_source(data);
    let table = memory.table(source, field, &mut Vec::new()).ok()?;
    if listings::found(memory, data).policies {
        return Some(table.as_ref().clone());
    }
    (data.layout == Layout::OneTable && !table.is_by_period()).then(|| table.with_sections(&mut Vec::new()))
}

/// The columns that are neither a factor already, nor the claims and cost that are being predicted.
fn spare_columns<'t>(table: &'t Table, is_listing: bool) -> Vec<Column<'t>> {
    let Ok(roles) = (if is_listing { listing::roles(table) } else { experience::roles(table) }) else {
        return Vec::new();
    };
    let outcomes = if is_listing { listing::holds_claims(table) } else { Vec::new() };
    let is_spare = |column: &Column| {
        let taken = [Role::Class, Role::District, Role::Period, Role::Factor, Role::Claims, Role::Cost];
        !outcomes.contains(&column.index) && roles.of(*column).is_none_or(|role| !taken.contains(&role))
    };
    table.columns().filter(is_spare).collect()
}

/// Everything that the cells can be divided by, with its name.
fn origins(memory: &Memory, study: &Study, experience: &Experience, measure: Measure) -> Rc<Vec<(String, Origin)>> {
    let data = &study.data;
    let found = memory.remember("breakdown columns", &(data, measure), &mut Vec::new(), |_| {
        let factors = experience.factors.iter().enumerate();
        let mut all: Vec<_> = factors.map(|(index, factor)| (factor.name.clone(), Origin::Factor(index))).collect();
        all.extend(experience.timeline.as_ref().map(|_| ("period".to_owned(), Origin::Period)));
        let mut add = |columns: Vec<Column>, origin: fn(usize) -> Origin| {
            for column in columns {
                let is_new = all.iter().all(|(name, _)| !name.eq_ignore_ascii_case(&column.name()));
                all.extend(is_new.then(|| (column.name(), origin(column.index))));
            }
        };
        let found = listings::found(memory, data);
        if let Some(table) = exposure_table(memory, data) {
            add(spare_columns(&table, found.policies), Origin::Exposure);
        }
        if let Some(book) = listings::book(memory, data, &mut Vec::new())?.filter(|_| measure == Measure::Size) {
            add(book.claim_descriptions(), Origin::Claims);
        }
        Ok(all)
    });
    found.unwrap_or_default()
}

/// The names that [`breakdown`] takes.
pub fn columns(memory: &Memory, study: &Study, experience: &Experience, measure: Measure) -> Vec<String> {
    origins(memory, study, experience, measure).iter().map(|(name, _)| name.clone()).collect()
}

/// The term language's name for a column that is headed otherwise, such as `class` for "Make".
fn term_name(table: &Table, heading: &str) -> Option<&'static str> {
    let roles = experience::roles(table).or_else(|_| listing::roles(table)).ok()?;
    match roles.of(table.named(heading).ok()?)? {
        Role::Class => Some("class"),
        Role::District => Some("district"),
        Role::Period => Some("period"),
        _ => None,
    }
}

fn find(memory: &Memory, data: &Data, origins: &[(String, Origin)], wanted: &str) -> Result<(String, Origin)> {
    let named = |wanted: &str| {
        let exact = origins.iter().find(|(name, _)| name == wanted);
        exact.or_else(|| origins.iter().find(|(name, _)| name.to_lowercase() == wanted.to_lowercase())).cloned()
    };
    named(wanted).or_else(|| named(term_name(&exposure_table(memory, data)?, wanted)?)).ok_or_else(|| {
        let names = list(origins.iter().map(|(name, _)| quoted(name)));
        let message = format!("Actual against expected cannot be shown by {}. It can by {names}.", quoted(wanted));
        Notice::error(Code::MissingColumn, message).at(FIELD)
    })
}

/// The experience's cells, divided by the factor or column with this name.
pub fn breakdown(
    memory: &Memory,
    study: &Study,
    experience: &Experience,
    (measure, name): (Measure, &str),
    notices: &mut Vec<Notice>,
) -> Result<Rc<Breakdown>> {
    memory.remember("breakdown", &(study.experience_inputs(), measure, name), notices, |notices| {
        let (name, origin) = find(memory, &study.data, &origins(memory, study, experience, measure), name)?;
        let (cells, data) = (&experience.cells, &study.data);
        let volume = |cell: usize| observed(&cells[cell], measure).0;
        let whole_cells = |Levels { labels, of_row }| {
            (labels, (0..cells.len()).map(|cell| whole(cells, measure, cell, *of_row.at(cell))).collect())
        };
        let (labels, pieces) = match origin {
            Origin::Factor(index) => {
                let levels = cells.iter().map(|cell| cell.levels[index]);
                whole_cells(Levels::of_factor(&experience.factors[index].levels, levels, volume))
            }
            Origin::Period => {
                let kind = experience.timeline.clone().map_or(Kind::Number, Kind::Period);
                whole_cells(Levels::of(&Variable::new("", kind, cells.iter().map(|cell| cell.period)), volume))
            }
            Origin::Exposure(column) => read_again(memory, study, experience, measure, column).map_err(|error| {
                let message = format!("The data cannot be read with {} as a factor: {error}", quoted(&name));
                Notice::error(error.code, message).at(FIELD)
            })?,
            Origin::Claims(column) => single_claims(memory, data, column)?,
        };
        Ok(reconciled(Breakdown { name, labels, pieces }, cells, measure, notices))
    })
}

/// A cell that has one level throughout.
fn whole(cells: &[Cell], measure: Measure, cell: usize, level: usize) -> Piece {
    let (volume, actual) = observed(&cells[cell], measure);
    Piece { cell, level, volume, actual }
}

/// Each claim as a piece of its cell, at its level in a column of the listing of claims.
fn single_claims(memory: &Memory, data: &Data, column: usize) -> Result<(Vec<String>, Vec<Piece>)> {
    let book = listings::needed_book(memory, data)?;
    let (column, rows) = book.sized_rows(column);
    let Levels { labels, of_row } = Levels::of_column(column);
    let piece = |(size, row): (listing::Size, Option<usize>)| Piece {
        cell: size.cell,
        level: row.map_or(labels.len() - 1, |row| *of_row.at(row)),
        volume: size.claims,
        actual: size.claims * size.size,
    };
    let pieces = listings::sizes(&book, data).into_iter().zip(rows).map(piece).collect();
    Ok((labels, pieces))
}

/// Reads the study's data with a column's levels as a further factor.
fn read_again(
    memory: &Memory,
    study: &Study,
    coarse: &Experience,
    measure: Measure,
    column: usize,
) -> Result<(Vec<String>, Vec<Piece>)> {
    let lost = || Notice::error(Code::MissingColumn, "Its layout has no room for a further factor.");
    let table = exposure_table(memory, &study.data).ok_or_else(lost)?;
    let Levels { labels, of_row } = Levels::of_column(table.column(column));
    // The labels themselves might be taken for totals or blanks, so the reader is given codes.
    let codes = of_row.map(|level| format!("level{level}"));
    let table = table
        .with_column(ADDED, (0..table.len()).map(|row| Cow::from(codes.at(row))))
        .supposing(Choice::Role { column: ADDED.to_owned(), role: Role::Factor })
        // One nil claim may now have a cell to itself.
        .supposing(Choice::LeaveOutUnusable);
    let fine =
        experience_of(&memory.with_table(listings::exposure_source(&study.data), table), study, &mut Vec::new())?;
    let added = fine.factors.last().filter(|factor| factor.name == ADDED).ok_or_else(lost)?;
    let levels: Vec<Option<usize>> = added.levels.iter().map(|code| code.strip_prefix("level")?.parse().ok()).collect();

    let key = |experience: &'_ Experience, cell: &Cell| {
        let shared = experience.factors.iter().zip(&cell.levels).take(coarse.factors.len());
        let labels: Vec<&str> = shared.map(|(factor, &level)| factor.levels[level].as_str()).collect();
        (labels.join("\n"), cell.period.to_bits())
    };
    let places: HashMap<_, usize> = coarse.cells.iter().map(|cell| key(coarse, cell)).zip(0..).collect();
    let piece = |own: &Cell| {
        let (cell, (volume, actual)) = (*places.get(&key(&fine, own))?, observed(own, measure));
        let is_all_costed = coarse.cells[cell].costed_claims == coarse.cells[cell].all_claims;
        let volume = if measure == Measure::Size && is_all_costed { own.all_claims } else { volume };
        Some(Piece { cell, level: levels[*own.levels.last()?]?, volume, actual })
    };
    Ok((labels, fine.cells.iter().filter_map(piece).collect()))
}

/// Puts whole, under a level of its own, each cell whose pieces do not add up to it.
fn reconciled(mut breakdown: Breakdown, cells: &[Cell], measure: Measure, notices: &mut Vec<Notice>) -> Breakdown {
    let mut sums = vec![(0.0, 0.0); cells.len()];
    for &Piece { cell, volume, actual, .. } in &breakdown.pieces {
        sums[cell] = (sums[cell].0 + volume, sums[cell].1 + actual);
    }
    let is_near = |sum: f64, whole: f64| (sum - whole).abs() <= 1e-7 * whole;
    let misses = |&cell: &usize| {
        let (volume, actual) = observed(&cells[cell], measure);
        volume > 0.0 && !(is_near(sums[cell].0, volume) && is_near(sums[cell].1, actual))
    };
    let undivided: Vec<usize> = (0..cells.len()).filter(misses).collect();
    if !undivided.is_empty() {
        let message = format!(
            "Read by {}, {} of the data would add up to other totals, as where rows are valuations of the same \
             claims. Any that were held out are shown as “Not divided”.",
            quoted(&breakdown.name),
            count(undivided.len(), "cell")
        );
        notices.push(Notice::warning(Code::TotalMismatch, message).at(FIELD));
        breakdown.pieces.retain(|piece| undivided.binary_search(&piece.cell).is_err());
        breakdown.pieces.extend(undivided.iter().map(|&cell| whole(cells, measure, cell, breakdown.labels.len())));
        breakdown.labels.push("Not divided".to_owned());
    }
    breakdown
}
