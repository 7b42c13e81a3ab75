//! Workbooks in and out.

use calamine::{Data, Reader, Xlsx};
use ratebook_core::exhibit::{Exhibit, dollars, percent};
use ratebook_core::experience::Experience;
use ratebook_core::table::{Source, Table};
use ratebook_sheets::{sheet_names, sheet_text, workbook};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use std::io::{Cursor, Read};

#[test]
fn figures_are_numbers_and_formulas_stay_text() {
    let rows = ["=1+1", "<b>x</b>"].map(|class| vec![class.into(), percent(1.0 / 3.0, 0), dollars(230.12, 2)]);
    let exhibit = Exhibit::new("by-class", "Premiums", ["Class", "Relativity", "Floor"], rows).note("Made up.");
    let bytes = workbook(&[exhibit.clone(), exhibit]).unwrap();
    let mut read = Xlsx::new(Cursor::new(&bytes)).unwrap();
    assert_eq!(read.sheet_names(), ["By class", "By class 2"]);
    assert!(read.worksheet_formula("By class").unwrap().is_empty());
    let cells = read.worksheet_range("By class").unwrap();
    assert_eq!(cells[3], [Data::String("=1+1".into()), Data::Float(1.0 / 3.0), Data::Float(230.12)]);

    let table = Table::read(&Source::of(sheet_text(&bytes, Some("by class")).unwrap()), &mut Vec::new()).unwrap();
    assert_eq!(table.column(0).texts().entries, ["=1+1", "<b>x</b>"]);
    assert_eq!(table.named("Floor").unwrap().figures(&mut Vec::new()).unwrap().entries, [230.12]);
}

#[test]
fn a_sheet_reads_as_its_clean_table() {
    let mut book = Workbook::new();
    book.add_worksheet().write_blank(0, 0, &Format::new().set_bold()).unwrap();
    let sheet = book.add_worksheet().set_name("Data").unwrap();
    sheet.write(0, 0, "Experience").unwrap().write_row(2, 1, ["class", "year", "exposure", "claims"]).unwrap();
    for (row, year, exposure, claims) in [(3, 2015, 1.234, 0.1 + 0.2), (4, 2016, 1500.0, 7.0)] {
        let (date, format) = (ExcelDateTime::from_ymd(year, 6, 30).unwrap(), Format::new().set_num_format("d/m/yy"));
        sheet.write(row, 1, 3).unwrap().write_with_format(row, 2, &date, &format).unwrap();
        sheet.write_row(row, 3, [exposure, claims]).unwrap();
    }
    let bytes = book.save_to_buffer().unwrap();
    assert_eq!(sheet_names(&bytes).unwrap(), ["Data"]);
    let clean = "class,year,exposure,claims\n3,2014/15,1.2340,0.3\n3,2015/16,1500,7\n";
    let [ours, clean] = [&sheet_text(&bytes, None).unwrap(), clean].map(|text| {
        Experience::of_table(&Table::read(&Source::of(text), &mut Vec::new()).unwrap(), &mut Vec::new()).unwrap()
    });
    assert_eq!(ours, clean);
}

#[test]
fn what_cannot_be_read_gets_a_message() {
    let with_cells = |places: &[(u32, u16)]| {
        let mut book = Workbook::new();
        for &(row, column) in places {
            book.add_worksheet().write(row, column, 1).unwrap();
        }
        book.save_to_buffer().unwrap()
    };
    let mut bomb = zip::ZipWriter::new(Cursor::new(Vec::new()));
    bomb.start_file("zeros", zip::write::SimpleFileOptions::default().compression_level(Some(1))).unwrap();
    std::io::copy(&mut std::io::repeat(0).take((256 << 20) + 1), &mut bomb).unwrap();
    for (bytes, code) in [
        (with_cells(&[]), "empty"),
        (with_cells(&[(0, 0), (0, 0)]), "which_sheet"),
        (with_cells(&[(0, 1_000)]), "too_large"),
        (with_cells(&[(1_000_000, 900)]), "too_large"),
        (with_cells(&[(0, 0)])[..900].to_vec(), "damaged_file"),
        (bomb.finish().unwrap().into_inner(), "too_large"),
    ] {
        assert_eq!(sheet_text(&bytes, None).unwrap_err().code, code);
    }
}
