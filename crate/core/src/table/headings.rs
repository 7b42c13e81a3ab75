//! Which rows hold a table's headings, and what they say of each column.
//!
//! One main row is found first. Up to three rows on each side may join it, such as a group's name above or units below.
//! Throughout, `top` is the first rows of the grid that are not blank.

use super::grid::Grid;
use super::number::{is_dash, is_figure, is_masked, is_unknown, stated_scale};
use super::outline::{is_value, reads_as_note};
use super::period::{Timeline, looks_like_period};
use super::roles::is_heading;
use super::sums::is_total;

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

/// The first row that is about as full as the table, unless it is plainly data.
pub fn main_heading(grid: &Grid, top: &[u32]) -> Option<u32> {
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

/// Whether a row's periods, or classes, each stand over a block of headings that repeats.
fn heads_blocks(grid: &Grid, row: u32, below: u32) -> bool {
    let mut under = grid
        .filled(row)
        .filter(|(_, text)| is_value(text) || text.starts_with(char::is_numeric))
        .map(|(column, _)| grid.cell(below, column));
    let Some(first) = under.next() else { return false };
    !is_unknown(first) && !is_masked(first) && !is_value(first) && under.any(|other| other == first)
}

/// The main row of headings with those directly above and below it that belong to it.
pub fn heading_block(grid: &Grid, top: &[u32], main: u32, look_above: bool) -> Vec<u32> {
    let spans = |row: u32| {
        let is_key_and_value = grid.filled(row).next().is_some_and(|(_, text)| reads_as_note(text));
        let is_split_title = grid.filled(row).count() == grid.width(row)
            && grid.width(row) < grid.width(main)
            && !is_heading(grid.cell(row, 0));
        let is_words = !grid.filled(row).any(|(_, text)| is_value(text));
        grid.width(row) > 1 && (!is_key_and_value && !is_split_title && is_words || heads_blocks(grid, row, main))
    };
    let above = (0..main.min(grid.rows())).rev().take(3).take_while(|&row| look_above && spans(row)).count() as u32;
    let mut rows: Vec<u32> = (main - above..=main).collect();
    let below: Vec<u32> = top.iter().copied().filter(|&row| row > main).collect();
    let holds_figures = |column: usize| {
        below.iter().skip(1).filter(|&&row| is_value(grid.cell(row, column))).count() * 2 >= below.len().max(2) - 1
    };
    // A first row of data may hold two dates that happen to be a period apart.
    let has_dates_below = |row: u32| {
        let is_date = |text: &str| looks_like_period(text) && !is_figure(text);
        grid.filled(row).any(|(column, text)| is_date(text) && is_date(grid.cell(row + 1, column)))
    };
    let mut has_periods = counts_periods(grid, main, false);
    for &row in below.iter().take(3).take(below.len().saturating_sub(1)) {
        let periods = !has_periods
            && counts_periods(grid, row, true)
            && !has_dates_below(row)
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
        let is_unit = |text: &str| stated_scale(text).is_some() || matches!(text, "$" | "%");
        let is_units = grid.filled(row).any(|(_, text)| is_unit(text))
            && grid.filled(row).all(|(_, text)| is_unit(text) || is_dash(text));
        let no_figures = !grid.filled(row).any(|(_, text)| is_value(text) && stated_scale(text).is_none());
        // Under headings that are already whole, words that head nothing are a faulty row of data, and must not vanish.
        let is_stray = !grid.cell(row, 0).is_empty()
            && grid.filled(main).filter(|(_, text)| is_heading(text)).count() > 1
            && !grid.filled(row).any(|(_, text)| is_heading(text) || is_unit(text) || text.starts_with('('));
        let is_under_periods = heads_blocks(grid, main, row);
        let starts_as_data = is_stray || grid.cell(row, 0).starts_with(|c: char| c.is_ascii_digit());
        let is_subheading = only_words && no_figures && !starts_as_data && (over_figures || names_labels);
        let belongs = periods || ages || is_units || is_under_periods && no_figures || is_subheading;
        let is_adjacent = row == rows[rows.len() - 1] + 1;
        if !is_adjacent || !belongs {
            break;
        }
        has_periods |= periods || ages;
        rows.push(row);
    }
    rows
}

/// Each column's heading on each row, top first. A heading over a run of columns, as in a merged cell, heads them all.
pub fn headings(grid: &Grid, rows: &[u32], top: &[u32]) -> Vec<Vec<String>> {
    let width = if rows.is_empty() { top } else { rows }.iter().map(|&row| grid.width(row)).max().unwrap_or(0);
    let period_row = rows.iter().copied().find(|&row| counts_periods(grid, row, false));
    let mut headings: Vec<Vec<String>> = vec![Vec::new(); width];
    for (place, &row) in rows.iter().enumerate() {
        let below = rows.get(place + 1).copied();
        let is_over_blocks = below.is_some_and(|below| heads_blocks(grid, row, below));
        let is_spanned = |column: usize| match (period_row, below) {
            (_, Some(below)) if is_over_blocks => !grid.cell(below, column).is_empty(),
            (Some(periods), _) => periods != row && is_value(grid.cell(periods, column)),
            (None, Some(below)) => needs_group(grid, below, column),
            (None, None) => false,
        };
        let mut spanning = "";
        for (column, heading) in headings.iter_mut().enumerate() {
            // Excel writes this over the first column of a pivot table.
            let own = Some(grid.cell(row, column)).filter(|text| *text != "Column Labels").unwrap_or("");
            let text = if own.is_empty() && is_spanned(column) { spanning } else { own };
            // Over years, only a heading that itself stands over one runs on. The corner's does not.
            spanning = if is_spanned(column) || period_row.is_none() && column > 0 { text } else { "" };
            let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
            if !text.is_empty() && (!is_dash(&text) || heading.is_empty()) && heading.last() != Some(&text) {
                heading.push(text);
            }
        }
    }
    headings
}

/// Whether a lower heading says too little without the one over its group, as `Number`, `Average` and a repeat do.
fn needs_group(grid: &Grid, row: u32, column: usize) -> bool {
    let text = grid.cell(row, column);
    let is_repeated = grid.filled(row).any(|(other, same)| other != column && same == text);
    let is_bare = ["number", "no.", "count", "average", "mean", "earned", "written", "rate", "%", "$", "$'000", "$m"];
    is_repeated || is_total(text) && !text.contains(' ') || is_bare.iter().any(|word| text.eq_ignore_ascii_case(word))
}
