//! Tables as a workbook, one to a sheet.

use ratebook_core::exhibit::{Entry, Exhibit, Unit};
use ratebook_core::notice::{Code, Notice, Result};
use rust_xlsxwriter::{Format, FormatBorder, Workbook, Worksheet, XlsxError};

/// The row of the headings, below the title and a gap.
const HEADINGS: u32 = 2;

/// The bytes of an `.xlsx` file. Figures are written as numbers, and everything else as text, never as a formula.
///
/// ```
/// use ratebook_core::exhibit::Exhibit;
///
/// let exhibit = Exhibit::new("class-sizes", "Sizes by class", ["Class", "Size"], []);
/// let bytes = ratebook_sheets::workbook(&[exhibit]).unwrap();
/// assert_eq!(ratebook_sheets::sheet_names(&bytes).unwrap(), ["Class sizes"]);
/// ```
pub fn workbook(exhibits: &[Exhibit]) -> Result<Vec<u8>> {
    let write = || {
        let (mut workbook, mut names) = (Workbook::new(), Vec::new());
        for exhibit in exhibits {
            names.push(sheet_name(&exhibit.id, &names));
            fill(workbook.add_worksheet().set_name(&names[names.len() - 1])?, exhibit)?;
        }
        workbook.save_to_buffer()
    };
    write().map_err(|error: XlsxError| {
        Notice::error(
            Code::NotWritten,
            format!("The workbook could not be made: {error} Download the table as CSV instead."),
        )
    })
}

/// A table's id as a sheet's name, with room for a number within Excel's 31 characters if the name is taken.
fn sheet_name(id: &str, taken: &[String]) -> String {
    let letters = id.chars().take(27).enumerate().map(|(i, c)| {
        if !c.is_ascii_alphanumeric() {
            ' '
        } else if i == 0 {
            c.to_ascii_uppercase()
        } else {
            c
        }
    });
    let name: String = letters.collect();
    let mut numbered = [name.clone()].into_iter().chain((2..).map(|copy| format!("{name} {copy}")));
    numbered.find(|name| !taken.contains(name)).unwrap_or_default()
}

fn number_format(entry: &Entry) -> Format {
    let digits =
        if entry.decimals == 0 { "#,##0".to_owned() } else { format!("#,##0.{}", "0".repeat(entry.decimals.min(15))) };
    Format::new().set_num_format(match entry.unit {
        Unit::Plain if entry.is_as_written() => "yyyy-mm-dd".to_owned(),
        Unit::Dollars if entry.is_as_written() => "\"$\"#,##0.00".to_owned(),
        Unit::Plain => digits,
        Unit::Percent => format!("{digits}%"),
        Unit::Dollars => format!("\"$\"{digits}"),
    })
}

/// A column's width in characters, to suit its heading and its first 500 entries.
fn width(exhibit: &Exhibit, column: usize) -> f64 {
    let entries = exhibit.rows.iter().take(500).filter_map(|row| row.get(column));
    let texts = entries.map(|entry| &entry.text).chain([&exhibit.headings[column]]);
    let longest = texts.map(|text| text.chars().count()).max().unwrap_or(0);
    longest.clamp(8, 60) as f64 + 2.0
}

fn fill(sheet: &mut Worksheet, exhibit: &Exhibit) -> Result<(), XlsxError> {
    sheet.write_string_with_format(0, 0, &exhibit.title, &Format::new().set_bold().set_font_size(13))?;
    let heading_format = Format::new().set_bold().set_border_bottom(FormatBorder::Thin);
    for (column, heading) in (0..).zip(&exhibit.headings) {
        sheet.write_string_with_format(HEADINGS, column, heading, &heading_format)?;
        sheet.set_column_width(column, width(exhibit, column.into()))?;
    }
    for (row, entries) in (HEADINGS + 1..).zip(&exhibit.rows) {
        for (column, entry) in (0..).zip(entries) {
            match entry.value {
                Some(value) => sheet.write_number_with_format(row, column, value, &number_format(entry))?,
                None => sheet.write_string(row, column, &entry.text)?,
            };
        }
    }
    for (row, note) in (HEADINGS + 2 + exhibit.rows.len() as u32..).zip(&exhibit.notes) {
        sheet.write_string_with_format(row, 0, format!("Note: {note}"), &Format::new().set_italic())?;
    }
    sheet.set_freeze_panes(HEADINGS + 1, 1).map(drop)
}
