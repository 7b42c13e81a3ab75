//! Rows that share a class and a period. Most are parts to be added up, but some are the same claims seen again at a
//! later valuation, and some repeat one exposure beside each kind of claim.

use super::keys::Keys;
use crate::notice::{Code, Notice, Result};
use crate::table::{Choice, Coded, Column, Meaning, Roles, Table, understood};
use std::collections::BTreeMap;

/// A column with more labels than this does not name kinds of rows.
const MOST_KINDS: usize = 12;

/// Only the rows with the label that the user chose, if one of these columns has it.
pub fn chosen_rows(table: &Table, spare: &[Column], notices: &mut Vec<Notice>) -> Option<Table> {
    spare
        .iter()
        .find_map(|column| column.chosen_rows(notices))
        .filter(|_| !table.choices().contains(&Choice::SumRepeats))
}

/// The sums of one cell's rows that have one value in some column.
#[derive(Clone, Default)]
struct Layer {
    rows: Vec<usize>,
    exposure: f64,
    /// Its claims, or else whichever measure the table has.
    amount: f64,
}

/// For each cell with more than one value in a column, its layers in order of that value.
fn layers(cells: &[u32], value: impl Fn(usize) -> f64, figures: &dyn Fn(usize) -> [f64; 3]) -> Vec<Vec<Layer>> {
    let mut all = BTreeMap::<u32, BTreeMap<i64, Layer>>::new();
    for (row, &cell) in cells.iter().enumerate() {
        let [exposure, claims, cost] = figures(row);
        let layer = all.entry(cell).or_default().entry((value(row) * 1e3) as i64).or_default();
        layer.rows.push(row);
        layer.exposure += exposure.max(0.0);
        layer.amount += [claims, cost, exposure].into_iter().find(|amount| !amount.is_nan()).unwrap_or(0.0);
    }
    all.into_values().filter(|layers| layers.len() > 1).map(|layers| layers.into_values().collect()).collect()
}

/// What becomes of each row of a table with repeats.
#[derive(Default)]
pub struct Repeats {
    /// The index of the column that tells them apart.
    pub column: Option<usize>,
    /// The rows of earlier valuations.
    superseded: hashbrown::HashSet<usize>,
    /// A row's share of an exposure that counts once for its cell.
    exposures: hashbrown::HashMap<usize, f64>,
}

impl Repeats {
    /// A row's figures as they count. `None` for a row that does not.
    #[inline]
    pub fn adjusted(&self, row: usize, [exposure, claims, cost]: [f64; 3]) -> Option<[f64; 3]> {
        if self.exposures.is_empty() {
            return Some([exposure, claims, cost]);
        }
        (!self.superseded.contains(&row)).then(|| [self.exposures.get(&row).copied().unwrap_or(exposure), claims, cost])
    }

    /// Shares the exposure of a cell's last layer that has any equally among `rows`.
    fn count_exposure_once(&mut self, layers: &[Layer], rows: Vec<usize>) {
        let exposure = layers.iter().map(|layer| layer.exposure).rfind(|&exposure| exposure > 0.0).unwrap_or(f64::NAN);
        self.exposures.extend(rows.iter().map(|&row| (row, exposure / rows.len() as f64)));
    }

    /// Lets every layer's claims count, but each cell's exposure only once.
    fn add_movements(&mut self, cells: &[Vec<Layer>]) {
        for layers in cells {
            self.count_exposure_once(layers, layers.iter().flat_map(|layer| layer.rows.clone()).collect());
        }
    }

    /// `spare` are the indices of the columns that have no role.
    pub fn find(
        keys: &Keys,
        spare: &[usize],
        figures: &dyn Fn(usize) -> [f64; 3],
        notices: &mut Vec<Notice>,
    ) -> Result<Self> {
        let (table, mut repeats) = (&keys.table, Self::default());
        if keys.cell_count == table.len() || table.choices().contains(&Choice::SumRepeats) {
            return Ok(repeats);
        }
        let spare = || spare.iter().map(|&index| table.column(index));
        for column in spare() {
            if repeats.read_valuations(keys, column, figures, notices)? {
                return Ok(Self { column: Some(column.index), ..repeats });
            }
        }
        // A listing has many rows in each cell, and nothing to learn from going through them for each column.
        for column in spare().filter(|_| table.len() <= keys.cell_count * MOST_KINDS) {
            let texts = column.texts();
            let cells = layers(&keys.cells, |row| texts.codes[row].into(), figures);
            let subject = column.subject();
            if cells.is_empty() || texts.entries.len() > MOST_KINDS {
                continue;
            } else if subject.chosen(&[Meaning::Once]).is_some() {
                repeats.add_movements(&cells);
                repeats.column = Some(column.index);
                notices.push(understood(format!(
                    "Claims are added across {}, and exposure is counted once.",
                    subject.title()
                )));
                break;
            }
            let is_repeated =
                cells.iter().all(|layers| layers.iter().all(|layer| layer.exposure == layers[0].exposure))
                    && cells.iter().any(|layers| layers[0].exposure != cells[0][0].exposure);
            let offer_once = |notice: Notice| {
                notice.fix("Add the claims, and count the exposure once", subject.answer(Meaning::Once))
            };
            if column.is_section() {
                let question = column.ask_rows(&texts.entries);
                return Err(if is_repeated { offer_once(question) } else { question });
            } else if is_repeated {
                let message = format!(
                    "Each class has the same exposure on every row of {}. \
                     It was added up, which counts it more than once if the rows are about the same vehicles.",
                    subject.title()
                );
                let warning = offer_once(Notice::warning(Code::RepeatedExposure, message));
                notices.push(column.offer_rows(warning, &texts.entries).fix("Add them up", Choice::SumRepeats));
            }
        }
        Ok(repeats)
    }

    /// Whether a column gives each row's valuation. If it does, the latest is taken.
    fn read_valuations(
        &mut self,
        keys: &Keys,
        column: Column,
        figures: &dyn Fn(usize) -> [f64; 3],
        notices: &mut Vec<Notice>,
    ) -> Result<bool> {
        let subject = column.subject();
        let is_headed = subject.own.contains(&Meaning::Valuation) || subject.wording.says(Meaning::Valuation);
        let is_dated = || keys.periods.is_some() && keys.table.len() <= keys.cell_count * 40 && column.holds_periods();
        if !(is_headed && (column.holds_periods() || column.holds_figures()) || is_dated()) {
            return Ok(false);
        }
        let dates = column.dates(notices).ok();
        let as_day = |dates: Coded<_>| {
            dates.map(|label: std::borrow::Cow<str>| {
                crate::date::Date::parse(&label).map(|date| f64::from(date.day_index()))
            })
        };
        let times = match dates.map(as_day).filter(|days| days.entries.iter().all(Option::is_some)) {
            Some(days) => days.map(Option::unwrap_or_default),
            None if is_headed => column.periods()?.1,
            None => match column.periods() {
                Ok((_, times)) => times,
                Err(_) => return Ok(false),
            },
        };
        let cells = layers(&keys.cells, |row| *times.at(row), figures);
        let pairs = || cells.iter().flat_map(|layers| layers.windows(2));
        let is_same =
            |pair: &[Layer], within: f64| (pair[1].exposure - pair[0].exposure).abs() <= within * pair[0].exposure;
        let repeats_exposure = pairs().all(|pair| is_same(pair, 0.2) || pair[0].exposure * pair[1].exposure == 0.0);
        let is_cumulative =
            pairs().filter(|pair| pair[1].amount < 0.9 * pair[0].amount).count() * 10 <= pairs().count();
        // Under any other heading, the same exposure throughout gives valuations away, with older periods having more.
        let looks_it = pairs().all(|pair| pair[0].exposure > 1.0 && is_same(pair, 0.0))
            && (cells.len() < keys.cell_count || cells.iter().any(|layers| layers.len() != cells[0].len()));
        if cells.is_empty() || !is_headed && !looks_it {
            return Ok(false);
        }
        let answers = [
            (Meaning::Cumulative, "Use the latest valuation"),
            (Meaning::Movement, "Add the claims, and count the exposure once"),
        ];
        let offer =
            |notice, current| subject.offer(notice, &answers, current).fix("Add up every row", Choice::SumRepeats);
        let chosen = subject.chosen(&answers.map(|(meaning, _)| meaning));
        let is_clear = repeats_exposure
            && is_cumulative
            && keys.periods.is_some()
            && !keys.table.subject().wording.says(Meaning::Movement);
        let Some(meaning) = chosen.or(is_clear.then_some(Meaning::Cumulative)) else {
            let problem = "is one of several valuations of the same class and period. Say how to count them.";
            return Err(offer(column.error(cells[0][0].rows[0], Code::WhichValuation, problem), None));
        };
        let message = if meaning == Meaning::Cumulative {
            for layers in &cells {
                let Some((latest, earlier)) = layers.split_last() else { continue };
                self.superseded.extend(earlier.iter().flat_map(|layer| &layer.rows));
                self.count_exposure_once(layers, latest.rows.clone());
            }
            format!("Each class and period is taken at its latest valuation, by {}.", subject.title())
        } else {
            self.add_movements(&cells);
            format!("Claims are added across the valuations in {}, and exposure is counted once.", subject.title())
        };
        notices.push(offer(understood(message), Some(meaning)));
        Ok(true)
    }
}

/// The indices of the columns that have no role.
pub fn spare_columns(roles: &Roles) -> Vec<usize> {
    roles.unassigned().map(|column| column.index).collect()
}
