//! What a workbook knew about its cells that their text does not show.
//!
//! A study keeps a sheet as text, so these facts are written as lines below it, where the user can read them too:
//!
//! ```text
//! Workbook: hidden rows: 4, 7:9
//! Workbook: merged cells: C2:C4
//! ```

use super::{Choice, Column, Table, letter};
use crate::notice::{Code, Notice};
use crate::text::{count, list, quoted};
use std::ops::RangeInclusive;

const START: &str = "Workbook: ";

/// Something that is true of some cells of a sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SheetFact {
    /// The sheet does not show these rows.
    HiddenRows,
    /// The sheet does not show the column of these cells.
    HiddenColumns,
    /// One figure is merged down these cells, and has been written into each.
    Merged,
    /// The figures are in ones, and their format shows them divided by a thousand.
    ShownInThousands,
    /// Likewise, divided by a million.
    ShownInMillions,
    /// Every formula in the sheet was saved as zero.
    ZeroFormulas,
}

const FACTS: [(SheetFact, &str); 6] = [
    (SheetFact::HiddenRows, "hidden rows"),
    (SheetFact::HiddenColumns, "hidden columns"),
    (SheetFact::Merged, "merged cells"),
    (SheetFact::ShownInThousands, "figures in full, which the sheet shows in thousands"),
    (SheetFact::ShownInMillions, "figures in full, which the sheet shows in millions"),
    (SheetFact::ZeroFormulas, "formulas saved as zero"),
];
const HIDDEN_SHEETS: &str = "hidden sheets";

/// Some rows of one column, or of every column. Both count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SheetRange {
    /// `None` for whole rows.
    pub column: Option<usize>,
    /// The sheet's own rows, with its titles and headings counted.
    pub rows: RangeInclusive<u32>,
}

impl SheetRange {
    /// As a spreadsheet writes it: `7:9` or `C2:C4`.
    fn written(&self) -> String {
        let cell = |row: &u32| format!("{}{}", self.column.map_or_else(String::new, letter), row + 1);
        let (first, last) = (cell(self.rows.start()), cell(self.rows.end()));
        if first == last { first } else { format!("{first}:{last}") }
    }

    fn parse(text: &str) -> Option<Self> {
        let (first, last) = text.split_once(':').unwrap_or((text, text));
        let row = |cell: &str| cell.trim_start_matches(char::is_alphabetic).parse::<u32>().ok()?.checked_sub(1);
        let letters = first.bytes().take_while(u8::is_ascii_uppercase).take(3);
        let column = letters.fold(0, |number, letter| number * 26 + usize::from(letter - b'A') + 1);
        Some(Self { column: column.checked_sub(1), rows: row(first)?..=row(last)? })
    }
}

impl SheetFact {
    /// The lines that record this fact about some cells, to be written below the sheet's own.
    pub fn lines(self, ranges: &[SheetRange]) -> Vec<String> {
        let name = FACTS.iter().find(|(fact, _)| *fact == self).map_or("", |(_, name)| name);
        let line = |ranges: &[SheetRange]| {
            format!("{START}{name}: {}", ranges.iter().map(SheetRange::written).collect::<Vec<_>>().join(", "))
        };
        ranges.chunks(100).map(line).collect()
    }
}

/// The line that names the hidden sheets which were passed over.
pub fn hidden_sheets_line(names: &[String]) -> String {
    format!("{START}{HIDDEN_SHEETS}: {}", list(names.iter().map(|name| quoted(name))))
}

/// The facts recorded below a table.
#[derive(Clone, Default)]
pub(super) struct SheetNotes {
    ranges: Vec<(SheetFact, SheetRange)>,
    hidden_sheets: Option<String>,
}

impl SheetNotes {
    /// Whether a line records one of these facts.
    pub fn is_line(text: &str) -> bool {
        Self::default().take(text)
    }

    /// Takes in a line, if it is one of these.
    pub fn take(&mut self, text: &str) -> bool {
        let Some((name, rest)) = text.strip_prefix(START).and_then(|line| line.split_once(": ")) else { return false };
        if name == HIDDEN_SHEETS {
            self.hidden_sheets = Some(rest.to_owned());
            return true;
        }
        let Some(&(fact, _)) = FACTS.iter().find(|(_, other)| *other == name) else { return false };
        self.ranges.extend(rest.split(", ").filter_map(SheetRange::parse).map(|range| (fact, range)));
        true
    }

    fn of(&self, fact: SheetFact) -> impl Iterator<Item = &SheetRange> {
        self.ranges.iter().filter(move |(other, _)| *other == fact).map(|(_, range)| range)
    }

    /// Says what was hidden, and takes hidden rows out of `body` if the user has asked for that.
    pub fn settle_hidden(&self, body: &mut Vec<u32>, choices: &[Choice], notices: &mut Vec<Notice>) {
        notices.extend(self.hidden_sheets.as_ref().map(|names| {
            Notice::info(
                Code::HiddenSheets,
                format!("The workbook also has hidden sheets, which were not read: {names}."),
            )
        }));
        let hidden: Vec<u32> =
            self.of(SheetFact::HiddenRows).flat_map(|range| &body[within(body, range)]).copied().collect();
        let Some(&first) = hidden.first() else { return };
        let lines = list(hidden.iter().map(|row| (row + 1).to_string()));
        let chosen = choices.iter().rev().find_map(|choice| match choice {
            Choice::HiddenRows { counted } => Some(*counted),
            _ => None,
        });
        let fate = if chosen == Some(false) { "left out" } else { "counted" };
        let message =
            format!("The workbook has {}, which the reading {fate}: row {lines}.", count(hidden.len(), "hidden row"));
        let mut notice = match chosen {
            Some(_) => Notice::info(Code::HiddenRows, message),
            None => Notice::warning(Code::HiddenRows, message)
                .fix("Leave hidden rows out", Choice::HiddenRows { counted: false })
                .fix("Count them", Choice::HiddenRows { counted: true }),
        };
        notice.place.row = Some(first + 1);
        notices.push(notice);
        if chosen == Some(false) {
            let hidden: hashbrown::HashSet<u32> = hidden.into_iter().collect();
            body.retain(|row| !hidden.contains(row));
        }
    }
}

/// The places, among some rows in order, of those in a range.
fn within(rows: &[u32], range: &SheetRange) -> std::ops::Range<usize> {
    let from = rows.partition_point(|row| row < range.rows.start());
    from..rows.partition_point(|row| row <= range.rows.end()).max(from)
}

impl Column<'_> {
    /// The runs of this column's rows that a fact is about.
    pub(super) fn runs(self, fact: SheetFact) -> impl Iterator<Item = std::ops::Range<usize>> {
        let Table { shape, rows, .. } = self.table;
        let own = shape.sheet.of(fact).filter(move |range| range.column == Some(self.index));
        own.map(|range| within(rows, range)).filter(|run| !run.is_empty())
    }

    /// What the workbook's format divides these figures by, to show them.
    pub(super) fn shown_in(self) -> f64 {
        let formats = [(SheetFact::ShownInThousands, 1e3), (SheetFact::ShownInMillions, 1e6)];
        formats.into_iter().find(|(fact, _)| self.runs(*fact).next().is_some()).map_or(1.0, |(_, scale)| scale)
    }

    /// Warns of figures that the user may not have seen, or that may never have been worked out.
    pub(crate) fn note_workbook(self, notices: &mut Vec<Notice>) {
        if self.runs(SheetFact::HiddenColumns).next().is_some() {
            let message = format!(
                "Column {}, {}, is hidden in the workbook, and was used.",
                letter(self.index),
                quoted(&self.name())
            );
            notices.push(Notice::warning(Code::HiddenColumn, message));
        }
        if let Some(run) = self.runs(SheetFact::ZeroFormulas).next() {
            let problem = "is a formula's saved value. Every formula in the sheet was saved as zero, \
                           so they may never have been calculated. Recalculate the workbook and save it.";
            notices.push(Notice {
                level: crate::notice::Level::Warning,
                ..self.error(run.start, Code::ZeroFormulas, problem)
            });
        }
    }
}
