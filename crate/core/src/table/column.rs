//! One column of a table: its heading, its texts, and the address of each cell.
//!
//! A long column has few distinct texts, so it is read as a [`Coded`]: each text is parsed once, for all of its rows.

use super::number::{is_figure, is_masked, is_unknown};
use super::period::looks_like_period;
use super::{Table, letter};
use crate::choice::Choice;
use crate::notice::{Code, Notice};
use crate::text::quoted;

/// A view of one column. Its rows are numbered as its table's are.
#[derive(Clone, Copy)]
pub struct Column<'t> {
    pub(super) table: &'t Table,
    /// Its place in the table, where 0 is column A.
    pub index: usize,
}

/// A column as its distinct entries, and for each row the number of its entry.
#[derive(Clone, Debug, PartialEq)]
pub struct Coded<T> {
    /// For each row, an index into `entries`.
    pub codes: Vec<u32>,
    /// What the rows hold. Two may be equal, and one may have no row.
    pub entries: Vec<T>,
}

impl<T> Coded<T> {
    /// A row's entry.
    #[inline]
    pub fn at(&self, row: usize) -> &T {
        &self.entries[self.codes[row] as usize]
    }

    /// Changes each entry once, however many rows share it.
    pub fn map<U>(self, change: impl FnMut(T) -> U) -> Coded<U> {
        Coded { codes: self.codes, entries: self.entries.into_iter().map(change).collect() }
    }

    /// The first row whose entry passes the test.
    pub fn find(&self, test: impl Fn(&T) -> bool) -> Option<usize> {
        self.entries
            .iter()
            .any(&test)
            .then(|| self.codes.iter().position(|&code| test(&self.entries[code as usize])))?
    }
}

impl<'t> Column<'t> {
    /// Its part of each row of headings, top first. Empty if it has none.
    pub fn heading(self) -> &'t [String] {
        &self.table.shape.headings[self.index]
    }

    /// Its headings joined by spaces, or else a name such as `Column C`.
    pub fn name(self) -> String {
        if self.heading().is_empty() { format!("Column {}", letter(self.index)) } else { self.heading().join(" ") }
    }

    /// What a choice calls this column: its name, or its letter where the name is not its own.
    pub fn key(self) -> String {
        let name = self.name();
        if self.table.named(&name).is_ok_and(|found| found.index == self.index) { name } else { letter(self.index) }
    }

    /// Whether a choice that names a column is about this one. It may name a whole block of them.
    pub(super) fn answers_to(self, name: &str) -> bool {
        self.table.named(name).is_ok_and(|found| found.index == self.index)
            || self.measure().eq_ignore_ascii_case(name) && self.name() != self.measure()
    }

    /// The period that heads it, in a form that a timeline reads.
    pub(crate) fn period(self) -> Option<&'t str> {
        self.table.shape.periods[self.index].as_deref()
    }

    /// The period and the rest of a heading that has both in one cell, such as `Claims 2020` or `2020/21_cost`.
    pub(crate) fn period_in_name(self) -> Option<(&'t str, &'t str)> {
        let [name] = self.heading() else { return None };
        let parted = [name.rsplit_once([' ', '_']).map(|(rest, period)| (period, rest)), name.split_once([' ', '_'])];
        let bare = |(period, rest): (&'t str, &'t str)| {
            (period.trim_matches(['(', ')', ':']), rest.trim_matches([' ', '-', ',']))
        };
        parted.into_iter().flatten().map(bare).find(|(period, _)| looks_like_period(period) && self.period().is_none())
    }

    /// Its heading without any period.
    pub(crate) fn measure(self) -> String {
        if let Some((_, rest)) = self.period_in_name() {
            return rest.to_owned();
        }
        let is_period = |part: &&str| {
            self.period().is_some()
                && (looks_like_period(part)
                    || !part.contains(char::is_alphabetic) && part.len() > 4 && !part.contains('$'))
        };
        self.heading().iter().map(String::as_str).filter(|part| !is_period(part)).collect::<Vec<_>>().join(" ")
    }

    /// A cell's text, trimmed. Unlike [`Self::texts`], this still shows a cell that the user has left out.
    #[inline]
    pub fn text(self, row: usize) -> &'t str {
        let cells = self.table.cells(self.index);
        cells.text(cells.code(self.table.rows[row]))
    }

    /// Every row's text, with a blank for each cell that the user has left out.
    pub fn texts(self) -> Coded<&'t str> {
        let cells = self.table.cells(self.index);
        let mut renumbered = vec![u32::MAX; cells.distinct()];
        let mut entries = Vec::new();
        let mut codes = cells.codes(&self.table.rows);
        for code in &mut codes {
            let number = &mut renumbered[*code as usize];
            if *number == u32::MAX {
                *number = entries.len() as u32;
                entries.push(cells.text(*code));
            }
            *code = *number;
        }
        let mut texts = Coded { codes, entries };
        for row in self.table.cells_left_out(self.index) {
            texts.codes[row] = texts.entries.len() as u32;
            texts.entries.push("");
        }
        texts.compact()
    }

    /// About how many different texts it has. Those of rows that are not in the table count too.
    pub(crate) fn distinct(self) -> usize {
        self.table.cells(self.index).distinct().saturating_sub(2)
    }

    /// Whether most of its entries are figures. One mistyped figure must not turn a column into labels.
    pub fn holds_figures(self) -> bool {
        let cells = self.table.cells(self.index);
        let mut counts = vec![0; cells.distinct()];
        self.table.rows.iter().take(500).for_each(|&row| counts[cells.code(row) as usize] += 1);
        let known = (0..)
            .zip(counts)
            .filter(|(_, rows)| *rows > 0)
            .map(|(code, rows)| (cells.text(code), rows))
            .filter(|(text, _)| !is_unknown(text) && !is_masked(text));
        let (figures, all) = known.fold((0, 0), |(figures, all), (text, rows)| {
            (figures + rows * usize::from(is_figure(text) || text.starts_with('=')), all + rows)
        });
        figures * 2 > all || all == 0
    }

    /// `row 12, column C (claims)`.
    pub fn address(self, row: usize) -> String {
        if self.is_section() {
            return format!("the section of row {}", self.table.line(row));
        }
        let period = self.heading().iter().rfind(|part| looks_like_period(part));
        let heading = period.or(self.heading().last()).map_or_else(String::new, |heading| format!(" ({heading})"));
        format!("row {}, column {}{heading}", self.table.line(row), letter(self.index))
    }

    /// An error about one cell: its address, its text, and then `problem`.
    pub fn error(self, row: usize, code: impl Into<Code>, problem: &str) -> Notice {
        let text = if self.text(row).is_empty() { "the blank cell".to_owned() } else { quoted(self.text(row)) };
        self.pointing(Notice::error(code, format!("At {}, {text} {problem}", self.address(row))), row)
    }

    /// Such an error, with the offer to do without the cell.
    pub fn unusable(self, row: usize, code: impl Into<Code>, problem: &str) -> Notice {
        let leave_out = Choice::LeaveOut { row: self.table.line(row), column: Some(self.index as u32 + 1) };
        self.error(row, code, &format!("{problem} Correct it, or leave it out.")).fix("Leave it out", leave_out)
    }

    /// Sets a notice's place to this column's cell in a row.
    pub fn pointing(self, mut notice: Notice, row: usize) -> Notice {
        notice.place.row = Some(self.table.line(row));
        notice.place.column = (!self.is_section()).then_some(self.index as u32 + 1);
        notice
    }

    /// Whether this is the added column of section labels, which has no cells that a user could see.
    pub(crate) fn is_section(self) -> bool {
        self.table.shape.has_sections && self.index == self.table.shape.given_width
    }
}

impl Coded<&str> {
    /// Without the entries that no row uses.
    fn compact(mut self) -> Self {
        if self.entries.last() == Some(&"") {
            let mut used = vec![false; self.entries.len()];
            self.codes.iter().for_each(|&code| used[code as usize] = true);
            self.entries.iter_mut().zip(used).filter(|(_, used)| !used).for_each(|(entry, _)| *entry = "");
        }
        self
    }
}
