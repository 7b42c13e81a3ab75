//! Finds the headings and the data among a grid's titles, notes and blank rows.
//!
//! The headings are found first. Rows above them are titles, and each row below is a repeat of them, a note or data.

use super::grid::Grid;
use super::headings::{heading_block, headings, main_heading};
use super::number::{is_dash, is_figure};
use super::period::looks_like_period;
use super::sheet_notes::SheetNotes;
use crate::notice::{Code, Notice, Result};

/// Headings are looked for in this many rows that are not blank.
const TOP: usize = 200;

/// The part that each row of a grid plays. Rows count from 0.
pub struct Outline {
    /// The text above the headings.
    pub titles: Vec<String>,
    /// For each column, its heading on each row, top first. Empty for a column without one.
    pub headings: Vec<Vec<String>>,
    pub heading_rows: Vec<u32>,
    /// The rows of data.
    pub body: Vec<u32>,
    /// Rows among or below the data that hold only words.
    pub notes: Vec<u32>,
    /// Rows that give the headings again.
    pub repeats: Vec<u32>,
}

/// A figure or a period, as against words.
pub fn is_value(text: &str) -> bool {
    is_figure(text) || looks_like_period(text)
}

/// A line that starts as notes do.
pub fn is_footnote(text: &str) -> bool {
    let lower = text.to_lowercase();
    ["note", "source", "page ", "#", "* ", "(", "†"].iter().any(|start| lower.starts_with(start)) && !is_value(text)
}

/// A footnote, or a lead-in such as `Prepared by:`.
pub fn reads_as_note(text: &str) -> bool {
    is_footnote(text) || text.ends_with(':')
}

impl Outline {
    /// `chosen_heading` is the user's row of headings, counted from 1, or 0 if they say that there is none.
    pub fn find(grid: &Grid, chosen_heading: Option<u32>) -> Result<Self> {
        let top: Vec<u32> = (0..grid.rows())
            .filter(|&row| grid.width(row) > 0 && !SheetNotes::is_line(grid.cell(row, 0)))
            .take(TOP)
            .collect();
        if top.is_empty() {
            return Err(Notice::error(
                Code::Empty,
                "There is no table here. Paste one with a row of headings and the figures below it.",
            ));
        }
        let main = match chosen_heading {
            Some(0) => None,
            Some(row) => Some(row - 1),
            None => main_heading(grid, &top),
        };
        let heading_rows = main.map_or_else(Vec::new, |main| heading_block(grid, &top, main, chosen_heading.is_none()));
        let first = heading_rows.first().copied().unwrap_or(0);
        let titles = top
            .iter()
            .take_while(|&&row| row < first)
            .map(|&row| grid.filled(row).map(|(_, text)| text).collect::<Vec<_>>().join(" "))
            .collect();
        let headings = headings(grid, &heading_rows, &top);
        let mut layout =
            Self { titles, headings, heading_rows, body: Vec::new(), notes: Vec::new(), repeats: Vec::new() };
        layout.sort_rows(grid);
        if layout.body.is_empty() {
            return Err(Notice::error(
                Code::Empty,
                "The table has headings but no rows of figures below them. Paste the whole table.",
            ));
        }
        Ok(layout)
    }

    /// Puts each row below the headings among the repeats, the notes or the body.
    fn sort_rows(&mut self, grid: &Grid) {
        let width = self.headings.len();
        let start = self.heading_rows.last().map_or(0, |last| last.saturating_add(1));
        // A heading row is known again by its last cell, so most rows cost one comparison.
        let ends: Vec<(u32, usize)> =
            self.heading_rows.iter().map(|&row| (row, grid.width(row))).filter(|&(_, width)| width > 0).collect();
        let repeats = |row: u32| {
            ends.iter().any(|&(heading, width)| {
                let same = |column: usize| grid.columns[column].code(row) == grid.columns[column].code(heading);
                // The first cell may hold a row's number, or the name of the next table in a stack.
                let is_no_data = || width > 2 && !(is_value(grid.cell(row, 0)) && is_figure(grid.cell(row, width - 1)));
                let names_table =
                    || !is_figure(grid.cell(row, 1)) || looks_like_period(grid.cell(row, 1)) || grid.width(row - 1) < 2;
                grid.width(row) == width && (1..width).rev().all(same) && (same(0) || is_no_data() && names_table())
            })
        };
        let is_rule = |row: u32| {
            is_dash(grid.cell(row, 0)) && grid.filled(row).all(|(_, text)| !text.contains(char::is_alphanumeric))
        };
        self.body.reserve(grid.rows().saturating_sub(start) as usize);
        for row in (start..grid.rows()).filter(|&row| grid.width(row) > 0) {
            let doubtful = grid.width(row) != width || width <= 3 || grid.width(row.wrapping_sub(1)) == 0;
            if repeats(row) {
                self.repeats.push(row);
            } else if doubtful && self.is_note(grid, row) || row == start && is_rule(row) {
                self.notes.push(row);
            } else {
                self.body.push(row);
            }
        }
    }

    /// Whether the first column only numbers the rows, as an open data portal's does.
    fn is_numbered(&self) -> bool {
        let names = ["", "_id", "id", "#", "no", "no.", "row", "line", "index", "objectid", "fid"];
        let first = self.headings.first().map(|heading| heading.join(" ")).unwrap_or_default();
        self.headings.len() > 2 && names.iter().any(|name| first.eq_ignore_ascii_case(name))
    }

    fn is_note(&self, grid: &Grid, row: u32) -> bool {
        // Millions of rows may be short only because their last cell is blank. They start with a number and go on.
        let is_number = |text: &[u8]| {
            text.len() > 5 && text[3..].iter().all(u8::is_ascii_digit) || text.first().is_some_and(u8::is_ascii_digit)
        };
        if grid.width(row) > 2 && is_number(grid.cell(row, 0).as_bytes()) {
            return false;
        }
        let skips_number = grid.width(row) == 2
            && grid.cell(row, 1).contains(' ')
            && is_figure(grid.cell(row, 0))
            && self.is_numbered();
        let texts = || grid.filled(row).skip(skips_number.into()).map(|(_, text)| text);
        let Some(first) = texts().next() else { return false };
        let alone = texts().count() == 1 && self.headings.len() > 1 && !is_value(first);
        let words = first.split(' ').count();
        if first.starts_with(|c: char| c.is_ascii_digit()) {
            // A class is often written as its number and name, so only a sentence will do.
            return alone
                && words > 3
                && (first.ends_with('.') || words > 7)
                && !first.split(' ').skip(1).all(is_value);
        }
        let after_gap = grid.width(row.wrapping_sub(1)) == 0;
        let is_prose = words > 3 || after_gap && first.len() > 4 || self.titles.iter().any(|title| title == first);
        alone && is_prose
            || reads_as_note(first) && (first.contains(':') || !texts().skip(1).any(is_value))
            || SheetNotes::is_line(first)
    }
}
