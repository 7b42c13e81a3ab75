//! A sheet as tab-separated text, for the one table reader.

use calamine::{DataRef, Reader, Xlsx};
use ratebook_core::exhibit::write_rows;
use ratebook_core::limits;
use ratebook_core::notice::{Notice, Result};
use ratebook_core::text::{list, quoted};
use std::io::{Cursor, Read, copy, sink};

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

fn damaged(error: impl std::fmt::Display) -> Notice {
    Notice::error(
        "damaged_file",
        format!("This is not an .xlsx workbook, or it is damaged ({error}). Save it again, or save it as CSV."),
    )
}

fn too_large(what: &str) -> Notice {
    Notice::error(
        "too_large",
        format!("The workbook {what}, which is the limit. Save the sheet as CSV, with only what is needed."),
    )
}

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

fn text(value: &DataRef) -> String {
    match value {
        DataRef::Float(number) => {
            // Excel shows fifteen digits, and the rest are noise from binary arithmetic.
            let text = format!("{number:.14e}").parse::<f64>().unwrap_or(*number).to_string();
            // A workbook's number is never in doubt, but `1.234` would be.
            if text.find('.').is_some_and(|point| point + 4 == text.len()) { text + "0" } else { text }
        }
        DataRef::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        other => calamine::Data::from(other.clone()).to_string(),
    }
}

/// Without a name, the only sheet that holds anything.
pub fn sheet_text(bytes: &[u8], name: Option<&str>) -> Result<String> {
    let mut workbook = open(bytes)?;
    let names = filled_sheets(&mut workbook);
    let chosen = match (name, &names[..]) {
        (_, []) => return Err(Notice::error("empty", "Every sheet of the workbook is empty.")),
        (None, [only]) => Some(only),
        _ => names.iter().find(|other| name.is_some_and(|name| other.eq_ignore_ascii_case(name))),
    };
    let chosen = chosen.ok_or_else(|| {
        Notice::error(
            "which_sheet",
            format!("Choose one of the workbook's sheets: {}.", list(names.iter().map(|name| quoted(name)))),
        )
    })?;
    // Cell by cell, because one stray entry in a far corner would make the whole range enormous.
    let mut cells = workbook.worksheet_cells_reader(chosen).map_err(damaged)?;
    let (mut rows, mut width, mut size): (Vec<Vec<String>>, usize, usize) = (Vec::new(), 2, 0);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column, text) =
            (cell.get_position().0 as usize, cell.get_position().1 as usize, text(cell.get_value()));
        if text.is_empty() {
            continue;
        }
        (width, size) = (width.max(column.saturating_add(1)), size + text.len());
        if width > limits::COLUMNS
            || row.max(rows.len()).saturating_mul(width) > limits::WORKBOOK_CELLS
            || size as u64 > limits::WORKBOOK_BYTES
        {
            return Err(too_large("has a sheet of more than 1,000 columns, 25 million cells or 256 MB"));
        }
        rows.resize(rows.len().max(row + 1), Vec::new());
        let line = &mut rows[row];
        line.resize(line.len().max(column + 1), String::new());
        line[column] = text;
    }
    Ok(write_rows(
        rows.into_iter().map(|mut row| {
            row.resize(width, String::new());
            row
        }),
        b'\t',
    ))
}
