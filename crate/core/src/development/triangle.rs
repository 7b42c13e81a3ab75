//! Figures by origin and development. An unknown figure is `None`, which a zero never is.

use crate::notice::{Code, Notice};
use crate::table::{Timeline, letter};
use crate::text::list;
use crate::wire::{apply, stored};

/// What each figure of a triangle's table stands for.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum Accumulation {
    /// The total to date.
    #[default]
    Cumulative,
    /// The movement in its period. A blank is unknown.
    Incremental,
    /// As from a database, which has no row for a period in which nothing moved.
    IncrementalWithoutZeros,
}

/// Indexed by origin, and then by age.
pub(super) type Cells = Vec<Vec<Option<f64>>>;
/// An origin's index, and an age's.
pub(super) type Cell = (usize, usize);

/// Counts or amounts, held both as totals and as movements. Each is indexed by origin, and then by age.
#[derive(Clone, Debug, PartialEq)]
pub struct Triangle {
    /// The kind of period that the origins are.
    pub timeline: Timeline,
    /// Positions on the timeline, in order.
    pub origins: Vec<f64>,
    /// The development periods, as the user counts them.
    pub ages: Vec<f64>,
    /// The total to the end of each development period.
    pub cumulative: Cells,
    /// The movement in each development period.
    pub incremental: Cells,
    /// The row and column that each figure came from, where it came from one.
    pub(super) places: hashbrown::HashMap<Cell, (u32, u32)>,
}

impl Triangle {
    /// The same origins and ages, with these figures.
    pub(super) fn with(&self, cells: Cells, accumulation: Accumulation) -> Self {
        let (mut cumulative, mut incremental) = (cells.clone(), cells);
        for (sums, moves) in cumulative.iter_mut().zip(&mut incremental) {
            for age in 1..sums.len() {
                if accumulation == Accumulation::Cumulative {
                    moves[age] = sums[age].zip(sums[age - 1]).map(|(now, before)| now - before);
                } else {
                    sums[age] = sums[age - 1].zip(moves[age]).map(|(before, moved)| before + moved);
                }
            }
        }
        Self { cumulative, incremental, ..self.clone() }
    }

    /// The sum of triangles of one shape. An origin that a part lacks altogether counts as none.
    pub fn sum(first: &Self, others: &[&Self]) -> Self {
        let add = |pick: fn(&Self) -> &Cells| {
            let cell = |origin: usize, age: usize| {
                let mut rows = others
                    .iter()
                    .chain([&first])
                    .map(|part| &pick(part)[origin])
                    .filter(|row| row.iter().any(Option::is_some))
                    .peekable();
                rows.peek()?;
                rows.map(|row| row[age]).sum()
            };
            (0..first.origins.len())
                .map(|origin| (0..first.ages.len()).map(|age| cell(origin, age)).collect())
                .collect()
        };
        let places = if others.is_empty() { first.places.clone() } else { Default::default() };
        Self {
            cumulative: add(|part| &part.cumulative),
            incremental: add(|part| &part.incremental),
            places,
            ..first.clone()
        }
    }

    /// Every (origin, age) pair of indices, origin by origin, including the cells still to come.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        let ages = self.ages.len();
        (0..self.origins.len()).flat_map(move |origin| (0..ages).map(move |age| (origin, age)))
    }

    /// Each origin's period, as it is written.
    pub fn labels(&self) -> Vec<String> {
        self.origins.iter().map(|&origin| self.timeline.label(origin)).collect()
    }

    /// An origin's last known cumulative figure, with the index of its age.
    pub fn latest(&self, origin: usize) -> Option<(usize, f64)> {
        self.cumulative[origin].iter().enumerate().rev().find_map(|(age, value)| Some((age, (*value)?)))
    }

    /// The index of an origin's last age with either a total or a movement.
    fn last_given(&self, origin: usize) -> Option<usize> {
        (0..self.ages.len()).rfind(|&age| self.cumulative[origin][age].or(self.incremental[origin][age]).is_some())
    }

    /// The period in which each cell's movement fell.
    pub fn calendar(&self) -> impl Fn(Cell) -> f64 {
        let time = self.calendar_time();
        move |cell| self.origins[cell.0] + (time(cell) - self.origins[cell.0]).floor()
    }

    /// When each cell's movement began, in periods. The diagonal shows how many ages make one period of origin.
    pub(super) fn calendar_time(&self) -> impl Fn(Cell) -> f64 {
        let ends: Vec<(f64, usize)> = (0..self.origins.len())
            .filter_map(|origin| Some((self.origins[origin], self.last_given(origin)?)))
            .collect();
        let mut slopes: Vec<f64> = ends
            .windows(2)
            .filter(|pair| pair[0].1 + 1 < self.ages.len() || ends.len() == 2)
            .map(|pair| (pair[0].1 as f64 - pair[1].1 as f64) / (pair[1].0 - pair[0].0))
            .filter(|slope| *slope > 0.0)
            .collect();
        slopes.sort_by(f64::total_cmp);
        let per_origin = slopes.get(slopes.len() / 2).copied().unwrap_or(1.0);
        move |(origin, age)| self.origins[origin] + age as f64 / per_origin + 1e-9
    }

    /// Every movement multiplied by a factor.
    pub fn scaled(&self, factor: impl Fn(Cell) -> f64) -> Self {
        let mut scaled = self.clone();
        for origin in 0..self.origins.len() {
            let (mut before, mut added) = (0.0, 0.0);
            for age in 0..self.ages.len() {
                let factor = factor((origin, age));
                scaled.incremental[origin][age] = self.incremental[origin][age].map(|moved| moved * factor);
                if let Some(now) = self.cumulative[origin][age] {
                    added += (now - before) * (factor - 1.0);
                    (before, scaled.cumulative[origin][age]) = (now, Some(now + added));
                }
            }
        }
        scaled
    }

    /// Whether a cell's movement is its origin's last, and fell in the latest period.
    pub(super) fn is_latest(&self) -> impl Fn(Cell) -> bool {
        let calendar = self.calendar();
        let ends: Vec<Cell> =
            (0..self.origins.len()).filter_map(|origin| Some((origin, self.last_given(origin)?))).collect();
        let now = ends.iter().map(|&cell| calendar(cell)).fold(f64::MIN, f64::max);
        move |cell| ends.binary_search(&cell).is_ok() && calendar(cell) == now
    }

    /// With the movements of the latest period multiplied up, for those that are not yet recorded.
    pub fn grossed_up(&self, gross_up: f64) -> Self {
        let is_latest = self.is_latest();
        self.scaled(|cell| if is_latest(cell) { gross_up } else { 1.0 })
    }

    /// The cells that are blank though a later one of their origin is not.
    pub(super) fn gaps(&self) -> Vec<Cell> {
        let is_blank = |(origin, age): Cell| self.cumulative[origin][age].or(self.incremental[origin][age]).is_none();
        let before_last = |origin: usize| (0..self.last_given(origin).unwrap_or(0)).map(move |age| (origin, age));
        (0..self.origins.len()).flat_map(before_last).filter(|&cell| is_blank(cell)).collect()
    }

    /// A warning that names some cells and points at the first, if there are any.
    pub(super) fn warn(&self, code: Code, cells: &[Cell], message: impl Fn(String) -> String) -> Option<Notice> {
        let name = |cell: &Cell| {
            let place = self
                .places
                .get(cell)
                .map_or_else(String::new, |(row, column)| format!(" ({}{row})", letter(*column as usize - 1)));
            format!("{} at development {}{place}", self.timeline.label(self.origins[cell.0]), self.ages[cell.1])
        };
        let first = cells.first()?;
        let mut notice = Notice::warning(code, message(list(cells.iter().map(name))));
        (notice.place.row, notice.place.column) = self.places.get(first).copied().unzip();
        Some(notice)
    }
}
