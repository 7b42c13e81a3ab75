//! Tables whose rows are grouped under labels: printed sections, tables stacked on one sheet, and pivot tables.
//!
//! Each such layout is turned into a plain table, in which every row carries its own labels:
//!
//! ```text
//! Year   Claims        Year  Claims  Section
//! Cars                 2020  40      Cars
//! 2020   40       →    2020  7       Taxis
//! Taxis
//! 2020   7
//! ```

use super::grid::Cells;
use super::number::{self, is_figure};
use super::outline::is_footnote;
use super::period::looks_like_period;
use super::sums::is_total;
use super::{Column, Table};
use crate::choice::{Choice, Mark};
use crate::notice::{Code, Notice};
use crate::text::{list, quoted};
use hashbrown::{HashMap, HashSet};
use std::rc::Rc;

/// A longer table is a listing, which nobody lays out by hand.
const MOST_ROWS: usize = 50_000;

/// A label, and the grid's rows under it.
struct Section {
    label: String,
    rows: Vec<u32>,
}

impl Table {
    /// The text of a row that holds nothing but a label on the left.
    fn lone_label(&self, row: u32) -> Option<&str> {
        let mut cells = self.grid.filled(row);
        let (column, text) = cells.next()?;
        (cells.next().is_none() && column <= self.columns().next()?.index && self.width() > 1).then_some(text)
    }

    /// Whether a row's label comes again in another section.
    fn labels_repeat(&self, sections: &[Section]) -> bool {
        let mut seen = HashMap::new();
        let label = |row: u32| self.grid.filled(row).next().map(|(_, text)| text).filter(|text| !is_total(text));
        sections.iter().any(|section| {
            let mut labels = section.rows.iter().filter_map(|&row| label(row));
            labels.any(|label| *seen.entry(label).or_insert(&section.label) != &section.label)
        })
    }

    /// Sections that each start with a label on a line of its own, or in the corner of a repeated heading.
    fn printed_sections(&self) -> Option<Vec<Section>> {
        let shape = &self.shape;
        let mut lines: Vec<u32> = self.rows.iter().chain(&shape.notes).chain(&shape.repeats).copied().collect();
        lines.sort_unstable();
        let lone: Vec<Option<&str>> = lines.iter().map(|&row| self.lone_label(row)).collect();
        // A class with no figures also stands alone on its line, but its label has figures elsewhere or comes again.
        let classes: HashSet<&str> = lines
            .iter()
            .zip(&lone)
            .filter(|(_, lone)| lone.is_none())
            .map(|(&row, _)| self.grid.cell(row, 0))
            .collect();
        let mut times = HashMap::<&str, usize>::new();
        lone.iter().flatten().for_each(|label| *times.entry(label).or_default() += 1);
        let corner = shape.heading_rows.iter().rev().map(|&row| self.grid.cell(row, 0)).find(|text| !text.is_empty());

        let (mut sections, mut pending) = (Vec::<Section>::new(), Vec::new());
        for (&row, lone) in lines.iter().zip(lone) {
            let is_data = self.holds_grid_row(row);
            match lone {
                Some(label) if !(is_footnote(label) || classes.contains(label) || is_data && times[label] > 1) => {
                    pending.push(label)
                }
                _ if is_data => {
                    if sections.is_empty() || !pending.is_empty() {
                        sections.push(Section { label: std::mem::take(&mut pending).join(" "), rows: Vec::new() });
                    }
                    sections.last_mut()?.rows.push(row);
                }
                None if shape.repeats.contains(&row) => {
                    let own = self.grid.cell(row, 0);
                    pending.extend(Some(own).filter(|own| Some(*own) != corner && !own.is_empty() && !is_figure(own)));
                }
                _ => {}
            }
        }
        let [first, second, ..] = &sections[..] else { return None };
        let is_headed = !first.label.is_empty();
        if !is_headed {
            sections[0].label = self.first_label(second, corner)?.to_owned();
        }
        let are_words = sections.iter().all(|section| !section.label.starts_with(char::is_numeric));
        let are_periods = sections.iter().all(|section| looks_like_period(&section.label));
        (self.labels_repeat(&sections) || is_headed && (are_words || are_periods) && !self.is_by_period())
            .then_some(sections)
    }

    /// The first section's label, where it was taken for a heading or a title. `corner` heads the first column.
    fn first_label<'t>(&'t self, second: &Section, corner: Option<&'t str>) -> Option<&'t str> {
        let shape = &self.shape;
        let among_headings = shape.heading_rows.iter().find_map(|&row| self.lone_label(row));
        match shape.repeats.iter().find(|&&row| row < second.rows[0]) {
            _ if among_headings.is_some() => among_headings,
            Some(&row) if self.grid.cell(row, 0) == second.label => corner,
            Some(_) => shape.titles.iter().rfind(|title| !is_footnote(title)).map(String::as_str),
            None => None,
        }
    }

    /// A pivot table's compact form: a label with its subtotal, and under it in the same column the rows that add up
    /// to it.
    fn pivot_sections(&self, figures: Column) -> Option<Vec<Section>> {
        let labels = self.columns().next()?;
        let value = |row: usize| number::value(figures.text(row), Mark::Point).unwrap_or(0.0);
        let end = self.len() - usize::from(is_total(labels.text(self.len() - 1)));
        let (mut sections, mut row) = (Vec::new(), 0);
        while row < end {
            let (head, subtotal, mut sum) = (row, value(row), 0.0);
            let is_reached =
                |sum: f64, parts: usize| (sum - subtotal).abs() <= (0.5 * parts as f64).min(1e-3 * subtotal);
            row += 1;
            while row < end && sum < subtotal && !is_reached(sum, row - head) {
                sum += value(row);
                row += 1;
            }
            if subtotal <= 0.0 || !is_reached(sum, row - head) {
                return None;
            }
            sections.push(Section { label: labels.text(head).to_owned(), rows: self.rows[head + 1..row].to_vec() });
        }
        let heads: HashSet<&str> = sections.iter().map(|section| section.label.as_str()).collect();
        let is_inner = |&row: &u32| !heads.contains(self.grid.cell(row, labels.index));
        let is_pivot = sections.iter().any(|section| section.rows.len() > 1)
            && sections.iter().flat_map(|section| &section.rows).all(is_inner)
            && self.labels_repeat(&sections);
        drop(heads);
        is_pivot.then_some(sections)
    }

    /// With each row's section in a further column, and without the rows that only head one.
    pub(crate) fn with_sections(&self, notices: &mut Vec<Notice>) -> Self {
        if self.len() > MOST_ROWS || self.len() < 2 || self.section().is_some() {
            return self.clone();
        }
        let has_lone_rows = self.rows.iter().any(|&row| self.is_lone_row(row));
        let printed = (has_lone_rows || !self.shape.notes.is_empty() || !self.shape.repeats.is_empty())
            .then(|| self.printed_sections())
            .flatten();
        // A pivot table's first label heads a section, so it never comes again.
        let may_be_pivot =
            || self.columns().next().is_some_and(|first| (1..self.len()).all(|row| first.text(row) != first.text(0)));
        let pivot = || self.columns().skip(1).take(6).find_map(|figures| self.pivot_sections(figures));
        let Some(sections) = printed.or_else(|| may_be_pivot().then(pivot).flatten()) else { return self.clone() };

        let labelled =
            sections.iter().flat_map(|section| section.rows.iter().map(|&row| (row, section.label.as_str())));
        let mut shape = (*self.shape).clone();
        shape.derived.push((shape.headings.len(), Cells::of(labelled)));
        shape.headings.push(vec!["Section".to_owned()]);
        shape.periods.push(None);
        shape.has_sections = true;
        let names = list(sections.iter().map(|section| quoted(&section.label)));
        notices.push(Notice::info(Code::Sections, format!("The rows are in sections: {names}.")));
        let mut rows: Vec<u32> = sections.into_iter().flat_map(|section| section.rows).collect();
        rows.sort_unstable();
        Self { grid: self.grid.clone(), shape: Rc::new(shape), rows: Rc::new(rows) }
    }

    /// Whether a row is a lone label, with a quick test of its width first.
    fn is_lone_row(&self, row: u32) -> bool {
        self.grid.width(row) < self.width().min(3) && self.lone_label(row).is_some()
    }

    /// The column that [`Self::with_sections`] added.
    pub(crate) fn section(&self) -> Option<Column<'_>> {
        self.shape.has_sections.then(|| self.column(self.shape.given_width))
    }

    /// With each blank in a column taking the label above it, as in a printed table or a pivot table.
    pub(crate) fn filled_down(&self, index: usize) -> Self {
        let column = self.column(index);
        let labels = self.rows.iter().enumerate().scan("", |above, (row, &place)| {
            // A last row with no labels at all is a total.
            if row + 1 == self.len() && self.grid.cell(place, index + 1).is_empty() {
                *above = "";
            }
            *above = Some(column.text(row)).filter(|text| !text.is_empty()).unwrap_or(above);
            Some((place, *above))
        });
        let mut shape = (*self.shape).clone();
        shape.derived.insert(0, (index, Cells::of(labels)));
        Self { shape: Rc::new(shape), ..self.clone() }
    }

    /// [`Self::filled_down`] for each of these columns whose blanks can only mean "as above": its labels are written
    /// once for each run of rows, and either most of it is blank or subtotals part the runs.
    pub(crate) fn with_labels_repeated(&self, columns: &[usize], notices: &mut Vec<Notice>) -> Self {
        columns.iter().fold(self.clone(), |table, &index| {
            let column = table.column(index);
            if table.len() > MOST_ROWS
                || column.text(0).is_empty()
                || (0..table.len()).all(|row| !column.text(row).is_empty())
            {
                return table;
            }
            let is_sum = |row: usize| table.columns().take(index + 1).any(|left| is_total(left.text(row)));
            let labels: Vec<&str> = (0..table.len()).filter(|&row| !is_sum(row)).map(|row| column.text(row)).collect();
            let written: Vec<&str> = labels.iter().copied().filter(|label| !label.is_empty()).collect();
            let is_inner = table.shape.derived.iter().any(|(other, _)| *other < index);
            let is_once = is_inner || written.iter().collect::<HashSet<_>>().len() == written.len();
            let has_subtotals = table.len() - labels.len() > 1;
            if written.len() == labels.len() || !is_once || written.len() * 2 > labels.len() && !has_subtotals {
                return table;
            }
            notices.push(Notice::info(
                Code::FilledDown,
                format!("Blanks in {} take the label above them.", quoted(&column.name())),
            ));
            table.filled_down(index)
        })
    }
}

impl Column<'_> {
    /// Where each class or period has a row for each of some labels, the question of which to use.
    pub(crate) fn ask_rows(self, labels: &[&str]) -> Notice {
        let message = format!(
            "There are several sets of rows: {}. Say which to use.",
            list(labels.iter().map(|label| quoted(label)))
        );
        self.offer_rows(self.pointing(Notice::error(Code::WhichRows, message), 0), labels)
            .fix("Add them up", Choice::SumRepeats)
    }

    /// Adds the answer "use these rows" for each of some labels.
    pub(crate) fn offer_rows(self, notice: Notice, labels: &[&str]) -> Notice {
        let offer = |notice: Notice, &label: &&str| {
            notice.fix(format!("Use {}", quoted(label)), Choice::Rows(label.to_owned()))
        };
        labels.iter().take(12).fold(notice, offer)
    }

    /// Only the rows with the label that the user chose, if this column has it.
    pub(crate) fn chosen_rows(self, notices: &mut Vec<Notice>) -> Option<Table> {
        let wanted = self.table.choices().iter().rev().filter_map(|choice| match choice {
            Choice::Rows(label) => Some(label),
            _ => None,
        });
        let texts = wanted.clone().next().map(|_| self.texts())?;
        let chosen =
            *wanted.filter_map(|label| texts.entries.iter().find(|text| text.eq_ignore_ascii_case(label))).next()?;
        let others: Vec<&str> = texts.entries.iter().copied().filter(|text| *text != chosen).collect();
        notices.push(self.offer_rows(
            Notice::info(Code::ChosenRows, format!("Only the rows marked {} are used.", quoted(chosen))),
            &others,
        ));
        Some(self.table.filter(|row| *texts.at(row) == chosen))
    }
}
