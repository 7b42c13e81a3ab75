//! The one table reader: bytes → text → grid of cells → headings and rows → labels, figures and periods.
//!
//! ```text
//! bytes   → text      decode
//! text    → Grid      every cell, split at the separator
//! Grid    → Table     the headings and rows of data, without titles or notes
//! Table   → Roles     which Column holds what
//! Column  → Coded     its texts, figures or periods
//! ```
//!
//! Where the text can be read in two ways, the reader returns a [`Notice`] that offers each as a [`Choice`].

mod column;
mod dates;
mod decode;
mod derived;
mod figures;
mod grid;
mod headings;
mod meaning;
pub mod number;
mod outline;
mod period;
mod precedent;
mod roles;
mod sections;
mod sheet_notes;
mod source;
mod spaced;
mod split;
mod sums;

pub use crate::choice::{Choice, Grain, Mark, Meaning, Role, Separator};
pub use column::{Coded, Column};
pub use decode::{check_size, decode};
pub(crate) use figures::not_a_figure;
pub use grid::{Grid, Progress};
pub(crate) use meaning::{Subject, Wording, as_headed, understood};
pub(crate) use period::Unclear;
pub use period::{Timeline, looks_like_period};
pub(crate) use roles::EXACT_FIT;
pub use roles::Roles;
pub use sheet_notes::{SheetFact, SheetRange, hidden_sheets_line};
pub use source::Source;
pub(crate) use sums::Parting;
pub use sums::is_total;

use crate::limits;
use crate::notice::{Code, Level, Notice, Result};
use crate::text::{count, list, quoted};
use grid::Cells;
use number::Evidence;
use outline::Outline;
use sheet_notes::SheetNotes;
use std::cell::OnceCell;
use std::hash::{BuildHasher, Hasher};
use std::rc::Rc;

/// What all views of one table share.
#[derive(Clone)]
struct Shape {
    titles: Vec<String>,
    /// For each column, its heading on each row of headings, top first.
    headings: Vec<Vec<String>>,
    /// For each column, the period that heads it.
    periods: Vec<Option<String>>,
    /// Rows of the grid, from 0, as `notes` and `repeats` are.
    heading_rows: Vec<u32>,
    notes: Vec<u32>,
    /// The rows that give the headings again.
    repeats: Vec<u32>,
    sheet: SheetNotes,
    /// The number of columns, before any for sections.
    given_width: usize,
    /// Whether the column after those holds sections.
    has_sections: bool,
    /// Columns that stand in for the grid's, or beside them, by index.
    derived: Vec<(usize, Cells)>,
    choices: Vec<Choice>,
    /// About the decimal mark, gathered when it is first needed.
    evidence: OnceCell<Evidence>,
}

/// Some rows of data under their headings. Rows are numbered from 0; `line` gives the number that a user sees.
#[derive(Clone)]
pub struct Table {
    grid: Rc<Grid>,
    shape: Rc<Shape>,
    /// The grid's row for each of the table's, in order.
    rows: Rc<Vec<u32>>,
}

/// A column's letter in a spreadsheet.
pub fn letter(index: usize) -> String {
    let last = char::from(b'A' + (index % 26) as u8);
    if index < 26 { last.to_string() } else { format!("{}{last}", letter(index / 26 - 1)) }
}

/// The separator that the user chose last. `None` leaves it to be guessed.
pub fn chosen_separator(choices: &[Choice]) -> Option<Separator> {
    choices
        .iter()
        .rev()
        .find_map(|choice| if let Choice::Separator(separator) = choice { Some(*separator) } else { None })
}

/// Takes out of `body` the rows that the user has left out, and says which rows and cells those are.
fn leave_out(body: &mut Vec<u32>, choices: &[Choice], notices: &mut Vec<Notice>) -> Result<()> {
    let mut left_out = Vec::new();
    for choice in choices {
        match *choice {
            Choice::LeaveOut { row, column: None } => {
                body.retain(|kept| kept + 1 != row);
                left_out.push(format!("row {row}"));
            }
            Choice::LeaveOut { row, column: Some(column) } => {
                left_out.push(format!("cell {}{row}", letter(column.saturating_sub(1) as usize)))
            }
            _ => {}
        }
    }
    if body.is_empty() {
        return Err(Notice::error(Code::Empty, "Every row has been left out. Put one back, or paste the table again."));
    }
    if !left_out.is_empty() {
        notices.push(Notice::info(Code::LeftOut, format!("Left out as you asked: {}.", list(left_out))));
    }
    Ok(())
}

impl Table {
    /// Splits a source's text, and finds its headings and rows. What was passed over is added to `notices`.
    ///
    /// ```
    /// use ratebook_core::table::{Source, Table};
    ///
    /// let mut notices = Vec::new();
    /// let table = Table::read(&Source::of("Class,Cost ($'000)\nCar,12.5\nTaxi,3\n"), &mut notices).unwrap();
    /// assert_eq!((table.len(), table.line(0)), (2, 2));
    ///
    /// let costs = table.column(1).amounts(None, &mut notices).unwrap();
    /// assert_eq!(*costs.at(0), 12_500.0);
    /// ```
    pub fn read(source: &Source, notices: &mut Vec<Notice>) -> Result<Self> {
        let grid = Grid::parse(&source.text, chosen_separator(&source.choices), &|_| {})?;
        Self::of(Rc::new(grid), &source.choices, notices)
    }

    /// Finds the table in a grid that is already split, and applies the user's corrections and omissions.
    pub fn of(grid: Rc<Grid>, choices: &[Choice], notices: &mut Vec<Notice>) -> Result<Self> {
        let grid = grid.corrected(choices)?.map_or(grid, Rc::new);
        let heading =
            choices.iter().rev().find_map(|choice| if let Choice::Heading(row) = choice { Some(*row) } else { None });
        let Outline { titles, headings, heading_rows, mut body, mut notes, repeats } = Outline::find(&grid, heading)?;
        if body.len() > limits::ROWS {
            return Err(Notice::error(
                Code::TooLarge,
                "The table has more than 10 million rows, which is the limit. Sum its rows first.",
            ));
        }
        let mut sheet = SheetNotes::default();
        notes.retain(|&row| !sheet.take(grid.cell(row, 0)));
        sheet.settle_hidden(&mut body, choices, notices);
        if !notes.is_empty() {
            let named = notes.iter().map(|&row| {
                format!("row {} {}", row + 1, quoted(grid.filled(row).next().map_or("", |(_, text)| text)))
            });
            notices.push(Notice::info(Code::Notes, format!("Passed over as notes: {}.", list(named))));
        }
        leave_out(&mut body, choices, notices)?;
        let shape = Shape {
            periods: dates::headed_periods(&headings),
            given_width: headings.len(),
            has_sections: false,
            derived: Vec::new(),
            choices: choices.to_vec(),
            evidence: OnceCell::new(),
            titles,
            headings,
            heading_rows,
            notes,
            repeats,
            sheet,
        };
        let table = Self { grid, shape: Rc::new(shape), rows: Rc::new(body) };
        for choice in choices {
            if let Choice::Unit { column: Some(name), .. }
            | Choice::Decimal { column: Some(name), .. }
            | Choice::Means { column: Some(name), .. } = choice
            {
                table.chosen_column(name)?;
            }
        }
        Ok(table)
    }

    /// The number of rows of data.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether no rows are left, as can happen after [`Self::filter`].
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The number of columns, with any blank ones among them.
    pub fn width(&self) -> usize {
        self.shape.headings.len()
    }

    /// Every cell as corrected, with the titles, headings and notes.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// A row's number as the user sees it: from 1, and counting titles, headings and blank lines.
    pub fn line(&self, row: usize) -> u32 {
        self.rows[row] + 1
    }

    /// The row that has a line's number.
    pub(crate) fn row_on(&self, line: u32) -> Option<usize> {
        self.rows.binary_search(&line.wrapping_sub(1)).ok()
    }

    /// The numbers of the lines below the headings that hold something, but are not among these rows.
    pub(crate) fn lines_passed_over(&self) -> Vec<u32> {
        let (first, mut own) = (self.shape.heading_rows.last().map_or(0, |last| last + 1), self.rows.iter().peekable());
        let is_filled = |&row: &u32| self.grid.width(row) > 0 && !SheetNotes::is_line(self.grid.cell(row, 0));
        (first..self.grid.rows())
            .filter(|row| own.next_if_eq(&row).is_none())
            .filter(is_filled)
            .map(|row| row + 1)
            .collect()
    }

    /// Every cell of a row, as it was given.
    pub(crate) fn texts_of(&self, row: usize) -> Vec<&str> {
        (0..self.width()).map(|index| self.column(index).text(row)).collect()
    }

    /// The lines above the headings, top first.
    pub fn titles(&self) -> &[String] {
        &self.shape.titles
    }

    /// Its titles and footnotes together.
    pub(crate) fn remarks(&self) -> String {
        let footnotes = self.shape.notes.iter().filter(|&row| self.rows.last().is_some_and(|last| row > last)).take(20);
        let footnotes = footnotes.flat_map(|&row| self.grid.filled(row)).map(|(_, text)| text);
        self.titles().iter().map(String::as_str).chain(footnotes).collect::<Vec<_>>().join(". ")
    }

    /// The grid's rows that hold headings, counted from 0.
    pub fn heading_rows(&self) -> &[u32] {
        &self.shape.heading_rows
    }

    /// Whether a row of the grid, counted from 0, is one of these rows of data.
    pub fn holds_grid_row(&self, row: u32) -> bool {
        self.rows.binary_search(&row).is_ok()
    }

    /// What the user has said about how to read it, the earliest first.
    pub fn choices(&self) -> &[Choice] {
        &self.shape.choices
    }

    /// The column at an index, where 0 is column A.
    pub fn column(&self, index: usize) -> Column<'_> {
        Column { table: self, index }
    }

    #[inline]
    fn cells(&self, index: usize) -> &Cells {
        match self.shape.derived.iter().find(|(derived, _)| *derived == index) {
            Some((_, cells)) => cells,
            None => &self.grid.columns[index],
        }
    }

    /// The same rows, read as if the user had also said this.
    pub(crate) fn supposing(&self, choice: Choice) -> Self {
        let mut shape = (*self.shape).clone();
        shape.choices.push(choice);
        Self { shape: Rc::new(shape), ..self.clone() }
    }

    /// Every column that has a heading or an entry.
    pub fn columns(&self) -> impl Iterator<Item = Column<'_>> {
        let all = (0..self.width()).map(|index| self.column(index));
        all.filter(|column| !column.heading().is_empty() || (0..self.len()).any(|row| !column.text(row).is_empty()))
    }

    /// A column by its heading, in any case, or by its letter.
    pub fn named(&self, name: &str) -> Result<Column<'_>> {
        let find = |test: &dyn Fn(&Column) -> bool| self.columns().find(test);
        find(&|column| column.name() == name)
            .or_else(|| find(&|column| column.name().to_lowercase() == name.to_lowercase()))
            .or_else(|| find(&|column| letter(column.index) == name))
            .or_else(|| find(&|column| name.strip_suffix(" -").is_some_and(|name| column.name() == name)))
            .or_else(|| find(&|column| column.measure().eq_ignore_ascii_case(name)))
            .or_else(|| find(&|column| column.heading().last().is_some_and(|last| last.eq_ignore_ascii_case(name))))
            .ok_or_else(|| {
                let names = list(self.columns().map(|column| quoted(&column.name())));
                Notice::error(
                    Code::MissingColumn,
                    format!("There is no column {}. The columns are {names}.", quoted(name)),
                )
            })
    }

    /// The column that a choice names. `None` if it names a label instead, as it does for a block of rows.
    fn chosen_column(&self, name: &str) -> Result<Option<Column<'_>>> {
        let is_label = || {
            let mut texts = self.grid.columns.iter().take(4).flat_map(Cells::sample);
            texts.any(|text| text.eq_ignore_ascii_case(name)) || name == "Section"
        };
        self.named(name).map(Some).or_else(|missing| if is_label() { Ok(None) } else { Err(missing) })
    }

    /// Whether periods run across the top.
    pub fn is_by_period(&self) -> bool {
        self.shape.periods.iter().any(Option::is_some)
    }

    /// The multiplier that the titles state.
    pub fn title_scale(&self) -> Option<f64> {
        self.titles().iter().rev().find_map(|title| number::stated_scale(title))
    }

    /// The same table with only the rows that `keep` passes, numbered from 0 again.
    pub fn filter(&self, keep: impl Fn(usize) -> bool) -> Self {
        let rows = (0..self.len()).filter(|&row| keep(row)).map(|row| self.rows[row]).collect();
        Self { rows: Rc::new(rows), ..self.clone() }
    }

    /// With the lines of words among its rows taken as rows too, for a caller that answers for every one.
    pub fn with_inner_notes(&self) -> Self {
        let is_inner =
            |row: &&u32| self.rows.last().is_some_and(|last| *row < last) && self.grid.width(row.wrapping_sub(1)) > 0;
        let mut rows: Vec<u32> = self.rows.iter().chain(self.shape.notes.iter().filter(is_inner)).copied().collect();
        rows.sort_unstable();
        Self { rows: Rc::new(rows), ..self.clone() }
    }

    /// Why a row's cells cannot be matched with the headings, if they cannot. A triangle's rows may be short.
    pub fn misfit(&self, row: usize, may_be_short: bool) -> Option<Notice> {
        let (cells, width) = (self.grid.width(self.rows[row]), self.shape.given_width);
        let way_out = match self.grid.separator {
            Separator::Spaces if cells > width || cells < width && !self.grid.keeps_blanks && !may_be_short => {
                "With only spaces between columns, there is no telling which cell is which. Write n/a in each blank \
                 place, or paste from a spreadsheet."
            }
            Separator::Comma if cells > width => {
                "If a figure holds a comma, remove it or put the figure in quotation marks."
            }
            // Between tabs nothing can have shifted, so a remark beside the table is harmless.
            _ if cells > width
                && (width..cells).any(|column| number::is_figure(self.grid.cell(self.rows[row], column))) =>
            {
                "Give every column a heading, or remove the extra cell."
            }
            _ => return None,
        };
        let message =
            format!("Row {} has {} under {}. {way_out}", self.line(row), count(cells, "cell"), count(width, "heading"));
        let mut notice = Notice::error(Code::RaggedRow, message)
            .fix("Leave the row out", Choice::LeaveOut { row: self.line(row), column: None });
        notice.place.row = Some(self.line(row));
        Some(notice)
    }

    /// Fails at the first row that is a [`Self::misfit`].
    pub fn require_fit(&self, may_be_short: bool) -> Result<()> {
        let may_be_short = may_be_short || self.grid.separator != Separator::Spaces;
        let is_uneven =
            |cells: usize| cells > self.shape.given_width || cells < self.shape.given_width && !may_be_short;
        let mut uneven = (0..self.len()).filter(|&row| is_uneven(self.grid.width(self.rows[row])));
        uneven.find_map(|row| self.misfit(row, may_be_short)).map_or(Ok(()), Err)
    }

    /// An error about an unusable figure, unless the user has asked for all such figures to be left out.
    pub fn excuse(&self, mut error: Notice, notices: &mut Vec<Notice>) -> Result<()> {
        if !self.choices().contains(&Choice::LeaveOutUnusable) {
            return Err(error.fix("Leave out every such figure", Choice::LeaveOutUnusable));
        }
        error.message =
            error.message.replace("Correct it, or leave it out.", "It was left out, with any others like it.");
        (error.level, error.fixes) = (Level::Warning, Vec::new());
        notices.push(error);
        Ok(())
    }

    /// Warns of rows that repeat an earlier row in every cell.
    pub fn note_copies(&self, notices: &mut Vec<Notice>) {
        let hasher = hashbrown::DefaultHashBuilder::default();
        let cells: Vec<&Cells> = (0..self.width()).map(|index| self.cells(index)).collect();
        let hash = |row: &u32| {
            let mut state = hasher.build_hasher();
            cells.iter().for_each(|column| state.write(column.text(column.code(*row)).as_bytes()));
            state.finish()
        };
        let same =
            |a: u32, b: u32| cells.iter().all(|column| column.text(column.code(a)) == column.text(column.code(b)));
        let (mut seen, mut copies, mut first) = (hashbrown::HashTable::new(), 0, None);
        for &row in self.rows.iter() {
            match seen.entry(hash(&row), |&earlier| same(earlier, row), hash) {
                hashbrown::hash_table::Entry::Occupied(earlier) => {
                    copies += 1;
                    first = first.or(Some((row + 1, earlier.get() + 1)));
                }
                hashbrown::hash_table::Entry::Vacant(slot) => drop(slot.insert(row)),
            }
        }
        if let Some((row, earlier)) = first {
            let message = format!(
                "Row {row} is an exact copy of row {earlier}. In all {} an earlier one, and every copy was counted. \
                 If they were pasted twice, leave them out.",
                if copies == 1 { "1 row repeats".to_owned() } else { format!("{} repeat", count(copies, "row")) }
            );
            let mut notice = Notice::warning(Code::CopiedRows, message)
                .fix(format!("Leave out row {row}"), Choice::LeaveOut { row, column: None });
            notice.place.row = Some(row);
            notices.push(notice);
        }
    }

    /// The rows at which the user has left out this column's cell.
    fn cells_left_out(&self, index: usize) -> impl Iterator<Item = usize> {
        self.choices().iter().filter_map(move |choice| match *choice {
            Choice::LeaveOut { row, column: Some(column) } if column as usize == index + 1 => {
                self.rows.binary_search(&row.wrapping_sub(1)).ok()
            }
            _ => None,
        })
    }

    /// What the first entries of every column show about the decimal mark.
    fn evidence(&self) -> &Evidence {
        self.shape.evidence.get_or_init(|| {
            let mut evidence = Evidence::default();
            for cells in &self.grid.columns[..self.shape.given_width] {
                cells.sample().for_each(|text| evidence.add(text));
            }
            evidence
        })
    }
}
