//! Workbooks in and out.

use calamine::{Data, Reader, Xlsx};
use ratebook_core::document::Document;
use ratebook_core::exhibit::{Exhibit, dollars, percent};
use ratebook_core::experience::Experience;
use ratebook_core::notice::Outcome;
use ratebook_core::schedule::{Schedule, quotes};
use ratebook_core::table::{Choice, Source, Table};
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

/// A workbook's only sheet in view, read as experience.
fn experience(book: &mut Workbook, choices: &[Choice]) -> Outcome<Experience> {
    let text = sheet_text(&book.save_to_buffer().unwrap(), None).unwrap();
    let source = Source { choices: choices.to_vec(), ..Source::of(text) };
    Outcome::of(|notices| Experience::of_table(&Table::read(&source, notices)?, notices))
}

fn two_classes(headings: [&str; 3]) -> Workbook {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, headings).unwrap();
    sheet.write_row_matrix(1, 0, [[1, 8_000, 10], [1, 4_000, 6], [3, 2_000, 20]]).unwrap();
    book
}

fn exposures(outcome: Outcome<Experience>) -> Vec<f64> {
    outcome.result.unwrap().cells.iter().map(|cell| cell.exposure).collect()
}

#[test]
fn a_format_in_thousands_is_not_applied_twice() {
    for (heading, format, scale) in [
        ("Vehicles ('000)", "#,##0,", 1.0),
        ("Vehicles", "#,##0.0,\"k\"", 1.0),
        ("Vehicles (million)", "0.0,,", 1.0),
        ("Vehicles ('000)", "#,##0", 1e3),
    ] {
        let mut book = two_classes(["Class", heading, "Claims"]);
        book.worksheet_from_index(0)
            .unwrap()
            .set_range_format(1, 1, 3, 1, &Format::new().set_num_format(format))
            .unwrap();
        assert_eq!(exposures(experience(&mut book, &[])), [12e3 * scale, 2e3 * scale], "{heading} {format}");
    }
}

#[test]
fn hidden_rows_are_counted_with_a_warning_and_hidden_sheets_are_passed_over() {
    let mut book = two_classes(["Class", "Vehicles", "Claims"]);
    book.worksheet_from_index(0).unwrap().set_row_hidden(2).unwrap().set_column_hidden(2).unwrap();
    book.add_worksheet().set_name("Old").unwrap().set_hidden(true).write(0, 0, 1).unwrap();
    let counted = experience(&mut book, &[]);
    let notice = |code| counted.notices.iter().find(|notice| notice.code == code).expect(code).clone();
    assert!(notice("hidden_sheets").message.contains("“Old”") && notice("hidden_column").message.contains("“Claims”"));
    assert_eq!(exposures(experience(&mut book, &[notice("hidden_rows").fixes[0].choice.clone()])), [8e3, 2e3]);
    assert_eq!(exposures(counted), [12e3, 2e3]);
    assert_eq!(sheet_text(&book.save_to_buffer().unwrap(), Some("old")).unwrap().trim(), "1");
}

#[test]
fn an_amount_merged_down_two_rows_is_asked_about() {
    let mut book = two_classes(["Class", "Vehicles", "Claims"]);
    let sheet = book.worksheet_from_index(0).unwrap();
    sheet.merge_range(1, 1, 2, 1, "", &Format::new()).unwrap().write(1, 1, 8_000).unwrap();
    let question = experience(&mut book, &[]).notices.pop().unwrap();
    assert_eq!((question.code.as_str(), question.place.row), ("merged_figure", Some(2)));
    let answered =
        question.fixes.iter().map(|fix| exposures(experience(&mut book, std::slice::from_ref(&fix.choice)))[0]);
    assert_eq!(answered.collect::<Vec<_>>(), [16e3, 8e3]);
}

#[test]
fn a_formula_counts_only_with_a_saved_value() {
    let mut book = two_classes(["Class", "Vehicles", "Claims"]);
    book.worksheet_from_index(0).unwrap().write_formula(3, 2, "=4*5").unwrap();
    assert!(experience(&mut book, &[]).notices.pop().unwrap().message.contains("no saved value"));
    book.worksheet_from_index(0).unwrap().set_formula_result(3, 2, "20");
    assert_eq!(experience(&mut book, &[]).result.unwrap().cells[1].claims, 20.0);
}

#[test]
fn checked_quotes_go_out_with_numbers_and_dates() {
    let schedule = Schedule::from_json(include_str!("../../../tests/fixtures/formats/schedule-1.json")).unwrap();
    let table = Table::read(&Source::of("policy,class,start date,premium\n007,1,13/8/2016,$210.50\n"), &mut Vec::new());
    let checked =
        quotes::check(&schedule, &table.unwrap(), Default::default(), schedule.periods[0].from, &mut Vec::new());
    let exhibit = checked.unwrap().exhibit(0..1);
    assert!(exhibit.delimited(b',', false).contains("007,1,13/8/2016,$210.50,within"));
    let cells = Xlsx::new(Cursor::new(workbook(&[exhibit]).unwrap())).unwrap().worksheet_range("Quotes").unwrap();
    let Data::DateTime(date) = cells[3][2] else { panic!("{:?} is not a date", cells[3][2]) };
    assert_eq!(date.to_ymd_hms_milli(), (2016, 8, 13, 0, 0, 0, 0));
    assert_eq!([&cells[3][0], &cells[3][3]], [&Data::String("007".into()), &Data::Float(210.5)]);
}
