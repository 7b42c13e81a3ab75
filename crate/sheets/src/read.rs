//! A sheet as tab-separated text, for the one table reader.

use crate::cell::{Shown, text};
use crate::hidden::Hidden;
use calamine::{DataRef, Reader, SheetVisible, Xlsx};
use ratebook_core::exhibit::write_rows;
use ratebook_core::limits;
use ratebook_core::notice::{Code, Notice, Result};
use ratebook_core::table::{SheetFact, SheetRange, hidden_sheets_line};
use ratebook_core::text::{list, quoted};
use std::io::{Cursor, Read, copy, sink};

/// Whether a file starts as a zip archive does, as every `.xlsx` workbook is one.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

fn damaged(error: impl std::fmt::Display) -> Notice {
    Notice::error(
        Code::DamagedFile,
        format!("This is not an .xlsx workbook, or it is damaged ({error}). Save it again, or save it as CSV."),
    )
}

fn too_large(what: &str) -> Notice {
    Notice::error(
        Code::TooLarge,
        format!("The workbook {what}, which is the limit. Save the sheet as CSV, with only what is needed."),
    )
}

/// Opens a workbook, unless it unpacks to more than the limit.
fn open(bytes: &[u8]) -> Result<Xlsx<Cursor<&[u8]>>> {
    // The sizes that an archive declares can be false, so it is unpacked to nowhere and counted.
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = limits::WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let unpacked =
            copy(&mut archive.by_index(index).map_err(damaged)?.take(room + 1), &mut sink()).map_err(damaged)?;
        room = room.checked_sub(unpacked).ok_or_else(|| too_large("unpacks to more than 256 MB"))?;
    }
    Xlsx::new(Cursor::new(bytes)).map_err(damaged)
}

/// The sheets that hold anything.
pub fn sheet_names(bytes: &[u8]) -> Result<Vec<String>> {
    Ok(filled_sheets(&mut open(bytes)?))
}

/// The sheets that hold anything and are not hidden. If all are hidden, those.
pub fn visible_sheet_names(bytes: &[u8]) -> Result<Vec<String>> {
    let (visible, _) = visible_and_hidden(&mut open(bytes)?);
    Ok(visible)
}

/// The names of the sheets that hold anything, in view and hidden. If all are hidden, all count as in view.
fn visible_and_hidden(workbook: &mut Xlsx<Cursor<&[u8]>>) -> (Vec<String>, Vec<String>) {
    let names = filled_sheets(workbook);
    let is_visible = |name: &String| {
        workbook.sheets_metadata().iter().any(|sheet| sheet.name == *name && sheet.visible == SheetVisible::Visible)
    };
    match names.into_iter().partition::<Vec<String>, _>(is_visible) {
        (visible, hidden) if visible.is_empty() => (hidden, visible),
        parted => parted,
    }
}

fn filled_sheets(workbook: &mut Xlsx<Cursor<&[u8]>>) -> Vec<String> {
    let mut names = workbook.sheet_names();
    names.retain(|name| {
        // A cell that is only formatted holds nothing. A damaged sheet is kept, so that reading it says what is wrong.
        workbook.worksheet_cells_reader(name).is_ok_and(|mut cells| {
            std::iter::from_fn(|| cells.next_cell().transpose())
                .any(|cell| !cell.is_ok_and(|cell| matches!(cell.get_value(), DataRef::Empty)))
        })
    });
    names
}

/// A sheet's cells as text, with what else is known of them.
#[derive(Default)]
struct Sheet {
    rows: Vec<Vec<String>>,
    width: usize,
    bytes: usize,
    facts: Vec<(SheetFact, Vec<SheetRange>)>,
}

impl Sheet {
    /// Writes a cell, growing the sheet as far as the limits allow. Rows and columns count from 0.
    fn set(&mut self, row: u32, column: usize, text: String) -> Result<()> {
        let row = row as usize;
        (self.width, self.bytes) = (self.width.max(column.saturating_add(1)), self.bytes + text.len());
        if self.width > limits::COLUMNS
            || row.max(self.rows.len()).saturating_mul(self.width) > limits::WORKBOOK_CELLS
            || self.bytes as u64 > limits::WORKBOOK_BYTES
        {
            return Err(too_large("has a sheet of more than 1,000 columns, 25 million cells or 256 MB"));
        }
        self.rows.resize(self.rows.len().max(row + 1), Vec::new());
        let line = &mut self.rows[row];
        line.resize(line.len().max(column + 1), String::new());
        line[column] = text;
        Ok(())
    }

    fn get(&self, row: u32, column: usize) -> &str {
        self.rows.get(row as usize).and_then(|line| line.get(column)).map_or("", String::as_str)
    }

    /// The cells that a fact is about, which start as none.
    fn ranges(&mut self, fact: SheetFact) -> &mut Vec<SheetRange> {
        let place = self.facts.iter().position(|(other, _)| *other == fact).unwrap_or(self.facts.len());
        self.facts.extend((place == self.facts.len()).then_some((fact, Vec::new())));
        &mut self.facts[place].1
    }

    /// Records a fact about one cell, or one row, as part of the run above it if there is one.
    fn note(&mut self, fact: SheetFact, row: u32, column: Option<usize>) {
        let ranges = self.ranges(fact);
        let recent = ranges.iter_mut().rev().take(limits::COLUMNS);
        match recent.into_iter().find(|range| range.column == column && range.rows.end() + 1 == row) {
            Some(range) => range.rows = *range.rows.start()..=row,
            None => ranges.push(SheetRange { column, rows: row..=row }),
        }
    }

    fn read_values(&mut self, workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<()> {
        // Cell by cell, because one stray entry in a far corner would make the whole range enormous.
        let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        let shown = |style: &calamine::Style| style.number_format.as_ref().map(|format| Shown::of(&format.format_code));
        let formats: Vec<Shown> = cells.styles().iter().map(|style| shown(style).unwrap_or_default()).collect();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let ((row, column), shown) = (cell.get_position(), formats.get(style).copied().unwrap_or_default());
            let text = text(cell.get_value(), shown);
            if !text.is_empty() {
                self.set(row, column as usize, text)?;
            }
            if let (Some(fact), DataRef::Float(_)) = (shown.scaling, cell.get_value()) {
                self.note(fact, row, Some(column as usize));
            }
        }
        Ok(())
    }

    /// Writes a formula itself where no value of it was saved, so that the reader can say so if the cell is needed.
    fn read_formulas(&mut self, workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str, is_uncalculated: bool) -> Result<()> {
        let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        let (mut zeros, mut has_results) = (Vec::new(), false);
        while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
            let Some(formula) = cell.formula else { continue };
            let (row, column) = (cell.pos.0, cell.pos.1 as usize);
            let text = format!("={}", formula.chars().take(60).collect::<String>());
            match cell.value {
                DataRef::Empty => self.set(row, column, text)?,
                DataRef::Float(0.0) => zeros.push((row, column, text)),
                DataRef::DateTime(date) if date.as_f64() == 0.0 => zeros.push((row, column, text)),
                _ => has_results = true,
            }
        }
        // Where no formula came to anything but zero, the zeros may be placeholders.
        for (row, column, text) in zeros.into_iter().filter(|_| !has_results) {
            if is_uncalculated {
                self.set(row, column, text)?
            } else {
                self.note(SheetFact::ZeroFormulas, row, Some(column))
            }
        }
        Ok(())
    }

    /// A cell merged down some rows stands in each. One merged across is a heading, which the reader spreads itself.
    fn fill_merged(&mut self, workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<()> {
        for range in workbook.merge_cells_by_sheet_name(name).map_err(damaged)? {
            let ((first, column), last) = (range.start, range.end.0.min(self.rows.len().saturating_sub(1) as u32));
            let (column, is_one_column) = (column as usize, range.end.1 == column);
            let text = self.get(first, column).to_owned();
            if last > first && is_one_column && !text.is_empty() {
                (first + 1..=last).try_for_each(|row| self.set(row, column, text.clone()))?;
                if text.parse::<f64>().is_ok() {
                    self.ranges(SheetFact::Merged).push(SheetRange { column: Some(column), rows: first..=last });
                }
            }
        }
        Ok(())
    }

    fn note_hidden(&mut self, hidden: &Hidden) {
        let rows = self.rows.len() as u32;
        hidden.rows.iter().filter(|&&row| row < rows).for_each(|&row| self.note(SheetFact::HiddenRows, row, None));
        for column in (0..self.width).filter(|column| hidden.columns.iter().any(|range| range.contains(column))) {
            self.ranges(SheetFact::HiddenColumns).push(SheetRange { column: Some(column), rows: 0..=rows - 1 });
        }
    }
}

/// A sheet as tab-separated text. Without a name, the only sheet in view that holds anything.
///
/// Hidden rows, merged figures and the like are recorded in lines below the table, which the table reader takes in.
///
/// ```
/// use ratebook_core::exhibit::Exhibit;
///
/// let exhibit = Exhibit::new("sizes", "Sizes", ["Class", "Size"], []);
/// let bytes = ratebook_sheets::workbook(&[exhibit]).unwrap();
/// let text = ratebook_sheets::sheet_text(&bytes, None).unwrap();
/// assert_eq!(text.lines().last(), Some("Class\tSize"));
/// ```
pub fn sheet_text(bytes: &[u8], name: Option<&str>) -> Result<String> {
    let mut workbook = open(bytes)?;
    let (names, hidden_names) = visible_and_hidden(&mut workbook);
    let chosen = match (name, &names[..]) {
        (_, []) => return Err(Notice::error(Code::Empty, "Every sheet of the workbook is empty.")),
        (None, [only]) => Some(only),
        _ => names.iter().chain(&hidden_names).find(|other| name.is_some_and(|name| other.eq_ignore_ascii_case(name))),
    };
    let chosen = chosen.ok_or_else(|| {
        Notice::error(
            Code::WhichSheet,
            format!("Choose one of the workbook's sheets: {}.", list(names.iter().map(|name| quoted(name)))),
        )
    })?;
    let (mut sheet, hidden) = (Sheet::default(), Hidden::of(bytes, chosen));
    sheet.read_values(&mut workbook, chosen)?;
    sheet.read_formulas(&mut workbook, chosen, hidden.is_uncalculated)?;
    sheet.fill_merged(&mut workbook, chosen)?;
    sheet.note_hidden(&hidden);

    let mut notes: Vec<String> = sheet.facts.iter().flat_map(|(fact, ranges)| fact.lines(ranges)).collect();
    notes.extend(
        (!hidden_names.is_empty() && !hidden_names.contains(chosen)).then(|| hidden_sheets_line(&hidden_names)),
    );
    let gap = (!notes.is_empty()).then(Vec::new);
    let rows = sheet.rows.into_iter().chain(gap).chain(notes.into_iter().map(|note| vec![note]));
    let padded = |mut row: Vec<String>| {
        row.resize(sheet.width.max(2), String::new());
        row
    };
    Ok(write_rows(rows.map(padded), b'\t'))
}
