//! One column of a table, read as labels, figures or periods.

use super::number::{self, Evidence, is_dash, is_figure, is_unknown};
use super::period::{Timeline, Unclear};
use super::source::{Choice, Grain, Mark, Separator};
use super::{Table, letter};
use crate::notice::{Notice, Result};
use crate::text::{count, figure, quoted};

#[derive(Clone, Copy)]
pub struct Column<'t> {
    pub(super) table: &'t Table,
    pub index: usize,
}

/// A column as its distinct entries, and for each row the number of its entry.
#[derive(Clone, Debug, PartialEq)]
pub struct Coded<T> {
    pub codes: Vec<u32>,
    pub entries: Vec<T>,
}

impl<T> Coded<T> {
    #[inline]
    pub fn at(&self, row: usize) -> &T {
        &self.entries[self.codes[row] as usize]
    }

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
    pub fn heading(self) -> &'t [String] {
        &self.table.shape.headings[self.index]
    }

    pub fn name(self) -> String {
        if self.heading().is_empty() { format!("Column {}", letter(self.index)) } else { self.heading().join(" ") }
    }

    /// What a choice calls this column: its name, or its letter where the name is not its own.
    pub fn key(self) -> String {
        let name = self.name();
        if self.table.named(&name).is_ok_and(|found| found.index == self.index) { name } else { letter(self.index) }
    }

    pub fn text(self, row: usize) -> &'t str {
        self.table.grid.cell(self.table.rows[row], self.index)
    }

    pub fn texts(self) -> Coded<&'t str> {
        let cells = &self.table.grid.columns[self.index];
        let mut renumbered = vec![u32::MAX; cells.distinct()];
        let mut entries = Vec::new();
        let mut codes = self.table.rows.to_vec();
        for row in &mut codes {
            let code = cells.code(*row);
            let number = &mut renumbered[code as usize];
            if *number == u32::MAX {
                *number = entries.len() as u32;
                entries.push(cells.text(code));
            }
            *row = *number;
        }
        let mut texts = Coded { codes, entries };
        for row in self.table.cells_left_out(self.index) {
            texts.codes[row] = texts.entries.len() as u32;
            texts.entries.push("");
        }
        texts.compact()
    }

    /// Whether most of its entries are figures. One mistyped figure must not turn a column into labels.
    pub fn holds_figures(self) -> bool {
        let cells = &self.table.grid.columns[self.index];
        let mut counts = vec![0; cells.distinct()];
        self.table.rows.iter().take(500).for_each(|&row| counts[cells.code(row) as usize] += 1);
        let known = (0..)
            .zip(counts)
            .filter(|(_, rows)| *rows > 0)
            .map(|(code, rows)| (cells.text(code), rows))
            .filter(|(text, _)| !is_unknown(text));
        let (figures, all) = known
            .fold((0, 0), |(figures, all), (text, rows)| (figures + rows * usize::from(is_figure(text)), all + rows));
        figures * 2 > all || all == 0
    }

    /// `row 12, column C (claims)`.
    pub fn address(self, row: usize) -> String {
        let period = self.heading().iter().rfind(|part| super::looks_like_period(part));
        let heading = period.or(self.heading().last()).map_or_else(String::new, |heading| format!(" ({heading})"));
        format!("row {}, column {}{heading}", self.table.line(row), letter(self.index))
    }

    /// An error about one cell: its address, its text, and then `problem`.
    pub fn error(self, row: usize, code: &'static str, problem: &str) -> Notice {
        let text = if self.text(row).is_empty() { "the blank cell".to_owned() } else { quoted(self.text(row)) };
        self.pointing(Notice::error(code, format!("At {}, {text} {problem}", self.address(row))), row)
    }

    /// Such an error, with the offer to do without the cell.
    pub fn unusable(self, row: usize, code: &'static str, problem: &str) -> Notice {
        let leave_out = Choice::LeaveOut { row: self.table.line(row), column: Some(self.index as u32 + 1) };
        self.error(row, code, &format!("{problem} Correct it, or leave it out.")).fix("Leave it out", leave_out)
    }

    pub fn pointing(self, mut notice: Notice, row: usize) -> Notice {
        (notice.place.row, notice.place.column) = (Some(self.table.line(row)), Some(self.index as u32 + 1));
        notice
    }

    /// The last choice made for this column, or else for the whole table.
    fn chosen<T>(self, pick: impl Fn(&'t Choice) -> Option<(&'t Option<String>, T)>) -> Option<T> {
        let made = || self.table.choices().iter().rev().filter_map(&pick);
        let is_own = |column: &Option<String>| {
            column.as_ref().is_some_and(|name| self.table.named(name).is_ok_and(|found| found.index == self.index))
        };
        made()
            .find(|(column, _)| is_own(column))
            .or_else(|| made().find(|(column, _)| column.is_none()))
            .map(|(_, value)| value)
    }

    /// The multiplier that the user chose, or else the one in the heading.
    pub fn scale(self) -> Option<f64> {
        let chosen = self
            .chosen(|choice| if let Choice::Unit { column, scale } = choice { Some((column, *scale)) } else { None });
        chosen.or_else(|| self.heading().iter().find_map(|part| number::stated_scale(part)))
    }

    /// The decimal mark, from this column's figures and then the table's. Where they do not settle it, a question.
    pub fn mark(self, texts: &Coded<&str>, notices: &mut Vec<Notice>) -> Result<Mark> {
        if let Some(mark) = self
            .chosen(|choice| if let Choice::Decimal { column, mark } = choice { Some((column, *mark)) } else { None })
        {
            return Ok(mark);
        }
        let mut own = Evidence::default();
        texts.entries.iter().for_each(|text| own.add(text));
        if own.comma + own.dotted + own.grouped == 0 {
            return Ok(Mark::Point);
        }
        let (all, separator) = (self.table.evidence(), self.table.grid.separator);
        // One `21,10` among `2,110`s is more likely a slip than a decimal comma.
        let comma_table = all.point == 0
            && all.comma > 0
            && (separator == Separator::Semicolon || all.comma > 1 && all.comma > all.grouped);
        let decided = match own {
            Evidence { point: 0, .. } if comma_table => Some(Mark::Comma),
            Evidence { point: 0, comma: 3.., grouped: 0, .. } => Some(Mark::Comma),
            Evidence { comma: 1.., .. } => None,
            Evidence { point: 1.., dotted: 0, .. } => Some(Mark::Point),
            // Among whole numbers in thousands, `1.234` is as likely a slip as a fraction.
            Evidence { dotted: 1.., grouped: 1.., .. } => None,
            Evidence { point: 1.., .. } => Some(Mark::Point),
            // Beside another column's decimal commas, `1,234` is in doubt too.
            Evidence { dotted: 0, .. } if all.point > 0 || separator != Separator::Semicolon && all.comma < 3 => {
                Some(Mark::Point)
            }
            Evidence { dotted: 1.., .. } if all.comma == 0 && all.point > 0 && all.grouped == 0 => Some(Mark::Point),
            Evidence { dotted: 8.., unmarked: 0, .. } if separator == Separator::Comma && all.comma == 0 => {
                notices.push(Notice::warning(
                    "decimal_mark",
                    format!(
                        "Every figure in {} has three digits after a point. They were read as decimals, not thousands.",
                        quoted(&self.name())
                    ),
                ));
                Some(Mark::Point)
            }
            _ => None,
        };
        decided.ok_or_else(|| self.ask_mark(texts, &own))
    }

    fn ask_mark(self, texts: &Coded<&str>, own: &Evidence) -> Notice {
        let readings = |text: &str| (number::value(text, Mark::Point), number::value(text, Mark::Comma));
        let row = texts
            .find(|text| match readings(text) {
                (None, Some(_)) => true,
                (Some(point), Some(comma)) => {
                    own.comma == 0 && point != comma && (own.dotted == 0 || text.contains('.'))
                }
                _ => false,
            })
            .unwrap_or(0);
        let problem = match readings(texts.at(row)) {
            (Some(point), Some(comma)) => format!("could be {} or {}.", figure(point), figure(comma)),
            (_, comma) => format!("could be {} with a decimal comma, or a slip.", figure(comma.unwrap_or(0.0))),
        };
        let column = (!self.table.is_by_period()).then(|| self.key());
        self.error(
            row,
            "decimal_mark",
            &format!("{problem} Say which decimal mark these figures use, or correct the cell."),
        )
        .fix("Decimal point, as in 1,234.5", Choice::Decimal { column: column.clone(), mark: Mark::Point })
        .fix("Decimal comma, as in 1.234,5", Choice::Decimal { column, mark: Mark::Comma })
    }

    /// The figures as written, with NaN for those that are unknown.
    pub fn figures(self, notices: &mut Vec<Notice>) -> Result<Coded<f64>> {
        let texts = self.texts();
        let mark = self.mark(&texts, notices)?;
        let values: Vec<f64> = texts.entries.iter().map(|text| number::value(text, mark).unwrap_or(f64::NAN)).collect();
        if let Some(bad) = (0..values.len()).find(|&entry| values[entry].is_nan() && !is_unknown(texts.entries[entry]))
        {
            let row = texts.codes.iter().position(|&code| code as usize == bad).unwrap_or(0);
            self.table.excuse(self.unusable(row, "not_a_number", "is not a number."), notices)?;
        }
        if let Some(row) = texts.find(|text| is_dash(text)) {
            let dashes = texts.codes.iter().filter(|&&code| is_dash(texts.entries[code as usize])).count();
            let message =
                format!("A dash was read as zero in {}, first at {}.", count(dashes, "cell"), self.address(row));
            notices.push(self.pointing(Notice::info("dash_is_zero", message), row));
        }
        Ok(Coded { codes: texts.codes, entries: values })
    }

    /// The figures in single units: those of a column in thousands are multiplied up.
    pub fn amounts(self, title_scale: Option<f64>, notices: &mut Vec<Notice>) -> Result<Coded<f64>> {
        let scale = self.scale().or(title_scale).unwrap_or(1.0);
        if !(1e-9..=1e12).contains(&scale) {
            return Err(Notice::error(
                "bad_choice",
                "A unit must be a positive multiplier, such as 1000 for thousands.",
            ));
        }
        if scale != 1.0 {
            let subject = if self.table.is_by_period() {
                "The figures are".to_owned()
            } else {
                format!("{} is", quoted(&self.name()))
            };
            let unit = if scale == 1e3 {
                "thousands".to_owned()
            } else if scale == 1e6 {
                "millions".to_owned()
            } else {
                format!("units of {}", figure(scale))
            };
            notices.push(Notice::info(
                "unit",
                format!("{subject} in {unit}, so each was multiplied by {}.", figure(scale)),
            ));
        }
        let amounts = self.figures(notices)?.map(|value| value * scale);
        match amounts.find(|value| value.abs() > 1e30) {
            Some(row) => Err(self.unusable(row, "not_a_number", "is too large to be meant.")),
            None => Ok(amounts),
        }
    }

    /// Each row's position in time, with NaN where it is unknown.
    pub fn periods(self) -> Result<(Timeline, Coded<f64>)> {
        let texts = self.texts();
        let known: Vec<&str> = texts.entries.iter().copied().filter(|text| !is_unknown(text)).collect();
        let timeline = self.table.timeline(&known, |odd, problem| {
            self.error(texts.find(|text| *text == known[odd]).unwrap_or(0), "bad_period", problem)
        })?;
        let positions = texts.map(timeline.positions(&known)).map(|position| position.unwrap_or(f64::NAN));
        Ok((timeline, positions))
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

impl Table {
    /// The timeline of some labels. `at` makes an error about the label at an index.
    pub fn timeline(&self, labels: &[&str], at: impl Fn(usize, &str) -> Notice) -> Result<Timeline> {
        let chosen = self
            .choices()
            .iter()
            .rev()
            .find_map(|choice| if let Choice::Periods(grain) = choice { Some(*grain) } else { None });
        Timeline::of(labels, chosen).map_err(|unclear| match unclear {
            Unclear::Odd(odd) => at(odd, "is not a period like the others. Write them all one way, such as 2015/16, 2015, 2015Q3 or 1/7/2015 with the day first."),
            Unclear::YearOrMonth => at(0, "could be a financial year or a month. Say which.")
                .fix("A financial year", Choice::Periods(Grain::FinancialYears))
                .fix("A month", Choice::Periods(Grain::Months)),
        })
    }
}
