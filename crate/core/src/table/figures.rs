//! A column read as figures: its decimal mark, its unit, and the cells that are not figures.
//!
//! ```text
//! amount = figure as written × unit
//! unit   = the user's choice, or else the heading's, or else a title's, or else 1
//! ```

use super::meaning::understood;
use super::number::{self, Evidence, is_dash, is_masked, is_unknown, without_footnote};
use super::sheet_notes::SheetFact;
use super::{Coded, Column};
use crate::choice::Meaning;
use crate::choice::{Choice, Mark, Separator};
use crate::notice::{Code, Notice, Result};
use crate::text::{count, figure, quoted};

/// What is wrong with a cell that should hold a figure.
pub(crate) fn not_a_figure<'a>(text: &str, otherwise: &'a str) -> &'a str {
    if text.starts_with('=') {
        "is a formula with no saved value. Open the workbook, let it calculate, and save it."
    } else {
        otherwise
    }
}

impl<'t> Column<'t> {
    /// The last choice made for this column, or else for the whole table.
    fn chosen<T>(self, pick: impl Fn(&'t Choice) -> Option<(&'t Option<String>, T)>) -> Option<T> {
        let made = || self.table.choices().iter().rev().filter_map(&pick);
        let is_own = |column: &Option<String>| column.as_ref().is_some_and(|name| self.answers_to(name));
        made()
            .find(|(column, _)| is_own(column))
            .or_else(|| made().find(|(column, _)| column.is_none()))
            .map(|(_, value)| value)
    }

    fn chosen_scale(self) -> Option<f64> {
        self.chosen(|choice| if let Choice::Unit { column, scale } = choice { Some((column, *scale)) } else { None })
    }

    /// The multiplier that the user chose, or else the one in the heading.
    pub fn scale(self) -> Option<f64> {
        self.unit(None)
    }

    /// [`Self::scale`], or else the one that a title states. A workbook's format may already have applied it.
    pub(crate) fn unit(self, title_scale: Option<f64>) -> Option<f64> {
        let stated = || self.heading().iter().find_map(|part| number::stated_scale(part)).or(title_scale);
        self.chosen_scale().or_else(|| Some((stated()? / self.shown_in()).max(1.0)))
    }

    fn chosen_mark(self) -> Option<Mark> {
        self.chosen(|choice| if let Choice::Decimal { column, mark } = choice { Some((column, *mark)) } else { None })
    }

    /// The unit that was chosen for another column, unless this one has its own.
    pub(super) fn scale_like(self, other: Column) -> Option<f64> {
        other.chosen_scale().filter(|_| self.chosen_scale().or(self.scale()).is_none())
    }

    /// Another column's decimal mark, if it has one and this one does not show or have its own.
    pub(super) fn mark_like(self, other: Column) -> Option<Mark> {
        let [own, others] = [self.texts(), other.texts()].map(|texts| {
            let mut evidence = Evidence::default();
            texts.entries.iter().for_each(|text| evidence.add(text));
            evidence
        });
        let is_marked = others.point + others.comma + others.dotted + others.grouped > 0;
        let mark =
            other.chosen_mark().or_else(|| other.mark(&other.texts(), &mut Vec::new()).ok().filter(|_| is_marked))?;
        let against = if mark == Mark::Point { own.comma } else { own.point };
        (against == 0 && self.chosen_mark().is_none()).then_some(mark)
    }

    /// The decimal mark, from this column's figures and then the table's. Where they do not settle it, a question.
    pub fn mark(self, texts: &Coded<&str>, notices: &mut Vec<Notice>) -> Result<Mark> {
        if let Some(mark) = self.chosen_mark() {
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
                    Code::DecimalMark,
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

    /// The question of which decimal mark is used, put about the first cell that shows the doubt.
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
            Code::DecimalMark,
            &format!("{problem} Say which decimal mark these figures use, or correct the cell."),
        )
        .fix("Decimal point, as in 1,234.5", Choice::Decimal { column: column.clone(), mark: Mark::Point })
        .fix("Decimal comma, as in 1.234,5", Choice::Decimal { column, mark: Mark::Comma })
    }

    /// The figures as written, with NaN for those that are unknown.
    pub fn figures(self, notices: &mut Vec<Notice>) -> Result<Coded<f64>> {
        self.note_workbook(notices);
        let texts = self.texts().map(|text| if is_masked(text) { "" } else { without_footnote(text) });
        let mark = self.mark(&texts, notices)?;
        let values: Vec<f64> = texts.entries.iter().map(|text| number::value(text, mark).unwrap_or(f64::NAN)).collect();
        if let Some(bad) = (0..values.len()).find(|&entry| values[entry].is_nan() && !is_unknown(texts.entries[entry]))
        {
            let row = texts.codes.iter().position(|&code| code as usize == bad).unwrap_or(0);
            self.table.excuse(
                self.unusable(row, Code::NotANumber, not_a_figure(self.text(row), "is not a number.")),
                notices,
            )?;
        }
        if let Some(row) = texts.find(|text| is_dash(text)) {
            let dashes = texts.codes.iter().filter(|&&code| is_dash(texts.entries[code as usize])).count();
            let message =
                format!("A dash was read as zero in {}, first at {}.", count(dashes, "cell"), self.address(row));
            notices.push(self.pointing(Notice::info(Code::DashIsZero, message), row));
        }
        Ok(Coded { codes: texts.codes, entries: values })
    }

    /// The figures in single units: those of a column in thousands are multiplied up.
    pub fn amounts(self, title_scale: Option<f64>, notices: &mut Vec<Notice>) -> Result<Coded<f64>> {
        let scale = self.unit(title_scale).unwrap_or(1.0);
        if self.shown_in() != 1.0 && self.chosen_scale().is_none() {
            let shown = if self.shown_in() == 1e3 { "thousands" } else { "millions" };
            notices.push(understood(format!(
                "The workbook shows figures in {shown} but holds them in full, and they were read in full."
            )));
        }
        if !(1e-9..=1e12).contains(&scale) {
            return Err(Notice::error(
                Code::BadChoice,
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
                Code::Unit,
                format!("{subject} in {unit}, so each was multiplied by {}.", figure(scale)),
            ));
        }
        let amounts = self.figures(notices)?.map(|value| value * scale);
        match amounts.find(|value| value.abs() > 1e30) {
            Some(row) => Err(self.unusable(row, Code::NotANumber, "is too large to be meant.")),
            None => Ok(amounts),
        }
    }

    /// [`Self::amounts`] for a column that is added up. A figure merged down several rows may be meant once, or
    /// for each.
    pub(crate) fn volumes(self, title_scale: Option<f64>, notices: &mut Vec<Notice>) -> Result<Coded<f64>> {
        let mut amounts = self.amounts(title_scale, notices)?;
        let merged: Vec<_> = self.runs(SheetFact::Merged).filter(|run| run.len() > 1).collect();
        let Some(first) = merged.first() else { return Ok(amounts) };
        let (subject, answers) =
            (self.subject(), [(Meaning::EachRow, "Each row has that much"), (Meaning::Once, "The rows share it")]);
        let Some(meaning) = subject.chosen(&answers.map(|(meaning, _)| meaning)) else {
            let problem =
                format!("is merged down {}. Say whether it counts for each, or once.", count(first.len(), "row"));
            return Err(subject.offer(self.error(first.start, Code::MergedFigure, &problem), &answers, None));
        };
        for run in merged.into_iter().filter(|_| meaning == Meaning::Once) {
            amounts.entries.push(amounts.at(run.start) / run.len() as f64);
            amounts.codes[run].fill(amounts.entries.len() as u32 - 1);
        }
        Ok(amounts)
    }
}
