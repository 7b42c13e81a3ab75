//! Finds the headings and the data among a grid's titles, notes and blank rows.

use super::grid::Grid;
use super::number::{is_figure, is_unknown};
use super::period::{Timeline, looks_like_period};
use super::roles::is_heading;
use crate::notice::{Notice, Result};

/// Headings are looked for in this many rows that are not blank.
const TOP: usize = 200;

pub struct Layout {
    /// The text above the headings.
    pub titles: Vec<String>,
    /// For each column, its heading on each row, top first. Empty for a column without one.
    pub headings: Vec<Vec<String>>,
    pub heading_rows: Vec<u32>,
    pub body: Vec<u32>,
    /// Rows among or below the data that hold only words.
    pub notes: Vec<u32>,
}

pub fn is_total(label: &str) -> bool {
    let lower = label.trim_end_matches([':', '.']).to_lowercase();
    let whole = [
        "total",
        "totals",
        "subtotal",
        "sub-total",
        "all",
        "sum",
        "overall",
        "all classes",
        "all vehicles",
        "all years",
        "all states",
    ];
    whole.contains(&lower.as_str()) || lower.starts_with("total ") || lower.ends_with(" total")
}

fn is_value(text: &str) -> bool {
    is_figure(text) || looks_like_period(text)
}

/// Whether a row's figures are evenly spaced periods or development ages, and so are headings.
fn counts_periods(grid: &Grid, row: u32, only_calendar: bool) -> bool {
    let mut labels: Vec<&str> = grid.filled(row).map(|(_, text)| text).filter(|text| is_value(text)).collect();
    if labels.len() < 2 || only_calendar && !labels.iter().all(|label| looks_like_period(label)) {
        return false;
    }
    // Measures side by side repeat their years.
    labels.sort_unstable();
    labels.dedup();
    let Ok(timeline) = Timeline::of(&labels, None) else { return false };
    let mut at: Vec<f64> = labels.iter().copied().filter_map(timeline.positions(&labels)).collect();
    at.sort_by(f64::total_cmp);
    let step = if only_calendar { 1.0 } else { at.get(1).map_or(0.0, |second| second - at[0]) };
    at.len() > 1 && at.windows(2).all(|pair| pair[1] - pair[0] == step)
}

fn reads_as_note(text: &str) -> bool {
    let lower = text.to_lowercase();
    ["note", "source", "page ", "#", "* ", "(", "†"].iter().any(|start| lower.starts_with(start)) && !is_value(text)
        || lower.ends_with(':')
}

impl Layout {
    pub fn find(grid: &Grid, chosen_heading: Option<u32>) -> Result<Self> {
        let top: Vec<u32> = (0..grid.rows()).filter(|&row| grid.width(row) > 0).take(TOP).collect();
        if top.is_empty() {
            return Err(Notice::error(
                "empty",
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
        let mut layout = Self { titles, headings, heading_rows, body: Vec::new(), notes: Vec::new() };
        layout.sort_rows(grid);
        if layout.body.is_empty() {
            return Err(Notice::error(
                "empty",
                "The table has headings but no rows of figures below them. Paste the whole table.",
            ));
        }
        Ok(layout)
    }

    fn sort_rows(&mut self, grid: &Grid) {
        let width = self.headings.len();
        let start = self.heading_rows.last().map_or(0, |last| last.saturating_add(1));
        // A heading row is known again by its last cell, so most rows cost one comparison.
        let ends: Vec<(u32, usize)> =
            self.heading_rows.iter().map(|&row| (row, grid.width(row))).filter(|&(_, width)| width > 0).collect();
        let repeats = |row: u32| {
            ends.iter().any(|&(heading, width)| {
                let same = |column: usize| grid.columns[column].code(row) == grid.columns[column].code(heading);
                grid.width(row) == width && (0..width).rev().all(same)
            })
        };
        self.body.reserve(grid.rows().saturating_sub(start) as usize);
        for row in start..grid.rows() {
            if grid.width(row) == 0 || repeats(row) {
                continue;
            }
            let doubtful = grid.width(row) != width || width <= 3 || grid.width(row.wrapping_sub(1)) == 0;
            if doubtful && self.is_note(grid, row) { self.notes.push(row) } else { self.body.push(row) }
        }
    }

    fn is_note(&self, grid: &Grid, row: u32) -> bool {
        let mut cells = grid.filled(row).map(|(_, text)| text);
        let Some(first) = cells.next().filter(|first| !first.starts_with(|c: char| c.is_ascii_digit())) else {
            return false;
        };
        let alone = grid.filled(row).count() == 1 && self.headings.len() > 1 && !is_value(first);
        let after_gap = grid.width(row.wrapping_sub(1)) == 0;
        let is_prose = first.split(' ').count() > 3
            || after_gap && first.len() > 4
            || self.titles.iter().any(|title| title == first);
        alone && is_prose || reads_as_note(first) && (first.contains(':') || !cells.any(is_value))
    }
}

/// The first row that is about as full as the table, unless it is plainly data.
fn main_heading(grid: &Grid, top: &[u32]) -> Option<u32> {
    let filled = |row: u32| grid.filled(row).count();
    let mut counts: Vec<usize> =
        top.iter().filter(|&&row| grid.filled(row).any(|(_, text)| is_value(text))).map(|&row| filled(row)).collect();
    if counts.is_empty() {
        counts = top.iter().map(|&row| filled(row)).collect();
    }
    counts.sort_unstable();
    let usual = counts[counts.len() * 3 / 4];
    let enough = (usual * 3).div_ceil(5).max(2).min(usual);
    let is_title = |row: u32| {
        let first = grid.filled(row).next().map_or("", |(_, text)| text);
        let stands_apart = grid.width(row + 1) == 0 && filled(row) < usual;
        reads_as_note(first) && (filled(row) < usual || first.ends_with(':'))
            || stands_apart && !grid.filled(row).any(|(_, text)| is_heading(text))
    };
    let names_years = |row: u32| grid.width(row) >= usual && grid.filled(row).all(|(_, text)| looks_like_period(text));
    let row = *top.iter().find(|&&row| names_years(row) || filled(row) >= enough && !is_title(row))?;
    let figures = grid.filled(row).filter(|(_, text)| is_figure(text) && !looks_like_period(text)).count();
    let named = grid.filled(row).next().is_some_and(|(_, text)| is_heading(text));
    // Classes or ages across the top are figures too, but their corner is blank or in words above a column of periods.
    let below = || top.iter().filter(|&&other| other > row).map(|&other| grid.cell(other, 0));
    let has_corner =
        !is_value(grid.cell(row, 0)) && below().filter(|text| is_value(text)).count() * 2 > below().count();
    (figures == 0 || named || has_corner || counts_periods(grid, row, false) && figures > 1).then_some(row)
}

/// The main row of headings with those directly above and below it that belong to it.
fn heading_block(grid: &Grid, top: &[u32], main: u32, look_above: bool) -> Vec<u32> {
    let spans = |row: u32| {
        let is_key_and_value = grid.filled(row).next().is_some_and(|(_, text)| reads_as_note(text));
        let is_split_title = grid.filled(row).count() == grid.width(row)
            && grid.width(row) < grid.width(main)
            && !is_heading(grid.cell(row, 0));
        grid.width(row) > 1 && !is_key_and_value && !is_split_title && !grid.filled(row).any(|(_, text)| is_value(text))
    };
    let above = (0..main.min(grid.rows())).rev().take(3).take_while(|&row| look_above && spans(row)).count() as u32;
    let mut rows: Vec<u32> = (main - above..=main).collect();
    let below: Vec<u32> = top.iter().copied().filter(|&row| row > main).collect();
    let holds_figures = |column: usize| {
        below.iter().skip(1).filter(|&&row| is_value(grid.cell(row, column))).count() * 2 >= below.len().max(2) - 1
    };
    let mut has_periods = counts_periods(grid, main, false);
    for &row in below.iter().take(3).take(below.len().saturating_sub(1)) {
        let periods = !has_periods
            && counts_periods(grid, row, true)
            && !is_value(grid.cell(row, 0))
            && !grid.cell(row, 0).starts_with(|c: char| c.is_ascii_digit());
        let ages = !has_periods
            && grid.filled(main).count() < grid.width(row)
            && counts_periods(grid, row, false)
            && is_heading(grid.cell(row, 0));
        let only_words =
            !grid.filled(row).any(|(_, text)| is_value(text) && !text.ends_with("000") || is_unknown(text));
        let over_figures = grid.filled(row).any(|(column, text)| holds_figures(column) && !is_value(text));
        let names_labels =
            grid.filled(row).all(|(column, text)| grid.cell(main, column).is_empty() && is_heading(text));
        let is_unit = |text: &str| super::number::stated_scale(text).is_some() || matches!(text, "$" | "%");
        let is_units = grid.filled(row).any(|(_, text)| is_unit(text))
            && grid.filled(row).all(|(_, text)| is_unit(text) || super::number::is_dash(text));
        let no_figures =
            !grid.filled(row).any(|(_, text)| is_value(text) && super::number::stated_scale(text).is_none());
        // Under headings that are already whole, words that head nothing are a faulty row of data, and must not vanish.
        let is_stray = !grid.cell(row, 0).is_empty()
            && grid.filled(main).filter(|(_, text)| is_heading(text)).count() > 1
            && !grid.filled(row).any(|(_, text)| is_heading(text) || is_unit(text) || text.starts_with('('));
        let starts_as_data = is_stray || grid.cell(row, 0).starts_with(|c: char| c.is_ascii_digit());
        if row != rows[rows.len() - 1] + 1
            || !(periods
                || ages
                || is_units
                || only_words && no_figures && !starts_as_data && (over_figures || names_labels))
        {
            break;
        }
        has_periods |= periods || ages;
        rows.push(row);
    }
    rows
}

fn headings(grid: &Grid, rows: &[u32], top: &[u32]) -> Vec<Vec<String>> {
    let width = if rows.is_empty() { top } else { rows }.iter().map(|&row| grid.width(row)).max().unwrap_or(0);
    let period_row = rows.iter().copied().find(|&row| counts_periods(grid, row, false));
    let mut headings = vec![Vec::new(); width];
    for &row in rows {
        let mut spanning = "";
        for (column, heading) in headings.iter_mut().enumerate() {
            // A merged cell over a run of years heads every one of them.
            let under_span = period_row.is_some_and(|periods| is_value(grid.cell(periods, column)) && periods != row);
            let text = Some(grid.cell(row, column)).filter(|text| !text.is_empty()).unwrap_or(if under_span {
                spanning
            } else {
                ""
            });
            spanning = if under_span { text } else { "" };
            if !text.is_empty() {
                heading.push(text.split_whitespace().collect::<Vec<_>>().join(" "));
            }
        }
    }
    headings
}
