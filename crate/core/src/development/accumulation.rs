//! Whether a triangle holds totals to date or each period's movements, from the user, its wording and its figures.

use super::triangle::{Accumulation, Triangle};
use crate::notice::{Code, Level, Notice, Result};
use crate::table::{Choice, Column, Meaning, Table, Wording, understood};

const ANSWERS: [(Meaning, &str); 2] =
    [(Meaning::Cumulative, "They are totals to date"), (Meaning::Movement, "They are each period's movements")];

/// Phrases that nobody would write above totals to date, though they do not say "incremental".
const IN_THE_PERIOD: &str = "paid in year,paid in the year,paid in period,paid in the period,paid in each,paid in quarter,paid during,\
    payments in year,payments in the year,payments in period,payments in the period,payments in each,payments during,payments made in,\
    payments made during,notified in each,reported in each,movement in,movements in,paid movement*,payment movement*,annual movement*";

/// Adds a choice for each reading but the current one.
fn offer(notice: Notice, current: Option<Meaning>) -> Notice {
    let others = ANSWERS.into_iter().filter(|(meaning, _)| Some(*meaning) != current);
    others.fold(notice, |notice, (meaning, label)| notice.fix(label, Choice::Means { column: None, meaning }))
}

/// How the figures run along their rows, as they were given.
struct Trend {
    /// No figure is below the one before it, as is usual for totals to date.
    never_falls: bool,
    /// Most rows end well below their peak, as movements usually do.
    falls_away: bool,
}

impl Trend {
    fn of(parts: &[Triangle]) -> Self {
        let rows: Vec<Vec<f64>> =
            parts.iter().flat_map(|part| &part.cumulative).map(|row| row.iter().flatten().copied().collect()).collect();
        let steps = || rows.iter().flat_map(|row| row.windows(2));
        let never_falls = steps().count() > 2 && steps().all(|pair| pair[1] >= pair[0]);
        let long_rows = || rows.iter().filter(|row| row.len() > 2);
        let ends_low = |row: &&Vec<f64>| row[row.len() - 1] < 0.7 * row.iter().copied().fold(0.0, f64::max);
        let mostly_falls = steps().filter(|pair| pair[1] < pair[0]).count() * 2 > steps().count();
        let falls_away =
            long_rows().filter(ends_low).count() * 2 > long_rows().count() && (mostly_falls || long_rows().count() > 1);
        Self { never_falls, falls_away }
    }
}

/// What is said of a triangle's figures.
pub struct Said {
    /// The study's setting, in which cumulative is also what is left when nothing has been set.
    setting: Accumulation,
    /// The user's answer to a notice, which outranks the rest.
    chosen: Option<Meaning>,
    /// What the table's own words state outright.
    worded: Option<Meaning>,
    /// Whether it has a phrase such as "paid in the year".
    suggests_movements: bool,
    /// Words such as "in the year" hint at movements, but also turn up above totals.
    hints_at_movements: bool,
    /// Estimates of what is outstanding fall as claims settle.
    may_fall: bool,
}

impl Said {
    /// `value` is the column of figures in a long table.
    pub fn of(table: &Table, value: Option<Column>, setting: Accumulation, are_estimates: bool) -> Self {
        let subject = value.map_or_else(|| table.subject(), Column::subject);
        let in_section = table.section().map(|section| Wording::of(section.text(0)));
        let wordings: Vec<Wording> =
            in_section.into_iter().chain([subject.wording.clone(), Wording::of(&table.remarks())]).collect();
        let states = |wording: &Wording| {
            let is_denied = wording.has("non cumulative,noncumulative,not cumulative,decumul*");
            // The word must be about the figures, as it is not in "see the next sheet for incremental".
            let is_incremental = wording.has("increment*,incr")
                && !wording.has("not increment*,for increment*,of increment*,from increment*");
            match (wording.says(Meaning::Cumulative) && !is_denied, is_denied || is_incremental) {
                (true, false) => Some(Meaning::Cumulative),
                (false, true) => Some(Meaning::Movement),
                _ => None,
            }
        };
        let worded = wordings.iter().find_map(states).filter(|_| !are_estimates);
        let is_open = |wording: &&Wording| !are_estimates && worded.is_none() && !wording.says(Meaning::Cumulative);
        let open: Vec<&Wording> = wordings.iter().filter(is_open).collect();
        Self {
            setting,
            chosen: subject.chosen(&ANSWERS.map(|(meaning, _)| meaning)),
            worded,
            suggests_movements: open.iter().any(|wording| wording.has(IN_THE_PERIOD)),
            hints_at_movements: open.iter().any(|wording| wording.says(Meaning::Movement)),
            may_fall: are_estimates,
        }
    }

    /// How the figures are to be read, before they have been looked at.
    pub fn accumulation(&self) -> Accumulation {
        match (self.chosen.or(self.worded.filter(|_| self.setting == Accumulation::Cumulative)), self.setting) {
            (Some(Meaning::Cumulative), _) => Accumulation::Cumulative,
            (Some(_), Accumulation::Cumulative) => Accumulation::Incremental,
            (_, setting) => setting,
        }
    }

    /// Holds that reading against the figures as they were given.
    pub fn check(&self, parts: &[Triangle], notices: &mut Vec<Notice>) -> Result<()> {
        let Trend { never_falls, falls_away } = Trend::of(parts);
        let is_cumulative = self.accumulation() == Accumulation::Cumulative;
        let doubt = |level, doubt: &str| {
            let message = format!("{doubt} Say whether the figures are cumulative, or incremental.");
            offer(Notice { level, ..Notice::error(Code::WhichAccumulation, message) }, None)
        };
        match (self.chosen, self.worded) {
            (Some(_), _) => {}
            (_, Some(Meaning::Movement)) if self.setting == Accumulation::Cumulative => {
                let notice = understood(
                    "The table says that it is incremental, so its figures were read as each period's movements."
                        .to_owned(),
                );
                let level = if never_falls { Level::Warning } else { Level::Info };
                notices.push(offer(Notice { level, ..notice }, Some(Meaning::Movement)));
            }
            (_, Some(Meaning::Cumulative)) if !is_cumulative && never_falls => {
                return Err(doubt(
                    Level::Error,
                    "The triangle is set as incremental, but it says that it is cumulative, and no row falls.",
                ));
            }
            (_, None) if is_cumulative && falls_away && !self.may_fall => {
                return Err(doubt(Level::Error, "Most rows fall away as they develop, which totals to date do not."));
            }
            (_, None) if is_cumulative && self.suggests_movements => {
                return Err(doubt(Level::Error, "The wording suggests each period's movements."));
            }
            (_, None) if is_cumulative && self.hints_at_movements => {
                notices.push(doubt(
                    Level::Warning,
                    "The wording may mean each period's movements, but they were read as totals to date.",
                ));
            }
            _ => {}
        }
        Ok(())
    }
}
