//! Tests the assumption behind every projection of a triangle: that each origin develops as the others have.
//!
//! Ratios are ranked within their development period, so that no distribution is assumed. The ranks of the latest
//! calendar periods, of the latest origins and of each single calendar period are then held against the rest. Ranks say
//! little in a small triangle, so where they lean one way, the size of the gap is weighed too.

use super::ladder::{Ladder, LinkRatio, Projection};
use super::triangle::{Accumulation, Cell, Triangle};
use crate::notice::{Code, Notice};
use crate::stats::distribution::{normal_quantile, t_tails};

/// Chance takes the largest of the scores beyond this in about one triangle in a hundred.
const CLEAR: f64 = 3.4;
/// An era also differs if its ranks score beyond this, and its gaps bear them out.
const LEANING_RANKS: f64 = 2.3;
/// The score that the gaps must then pass, in the same direction.
const LEANING_GAPS: f64 = 3.2;
/// A change matters once it moves what is to come by this share.
const MATERIAL: f64 = 0.05;

/// The ratios of one development period, each with its cell and its rank about the middle.
struct Ranked {
    ratios: Vec<(Cell, f64)>,
    /// In the same order.
    logs: Vec<f64>,
    /// How much this development period counts beside the others.
    weight: f64,
}

/// Some log ratios, summed up for Student's test.
struct Sample {
    count: f64,
    mean: f64,
    /// The sum of squares about the mean.
    squares: f64,
}

impl Ranked {
    fn new(mut ratios: Vec<(Cell, f64)>, weight: f64) -> Self {
        ratios.sort_by(|a, b| a.1.total_cmp(&b.1));
        let logs = ratios.iter().map(|(_, ratio)| ratio.max(1e-9).ln()).collect();
        let (count, mut before) = (ratios.len() as f64, 0.0);
        for tied in ratios.chunk_by_mut(|a, b| (a.1 - b.1).abs() < 1e-9) {
            let length = tied.len() as f64;
            tied.iter_mut().for_each(|(_, ratio)| *ratio = (before + length / 2.0) / count - 0.5);
            before += length;
        }
        Self { ratios, logs, weight }
    }

    /// Student's test of some log ratios against the rest, as a normal score, and how much it has to go on.
    fn gap(&self, is_among: impl Fn(Cell) -> bool) -> Option<(f64, f64)> {
        let mut sums = [[0.0; 3]; 2];
        for ((cell, _), log) in self.ratios.iter().zip(&self.logs) {
            let [count, sum, squares] = &mut sums[usize::from(is_among(*cell))];
            (*count, *sum, *squares) = (*count + 1.0, *sum + log, *squares + log * log);
        }
        let [rest, own] =
            sums.map(|[count, sum, squares]| Sample { count, mean: sum / count, squares: squares - sum * sum / count });
        let freedom = self.logs.len() - 2;
        let size = (rest.count.recip() + own.count.recip()).recip().sqrt();
        let pooled_variance = ((rest.squares + own.squares) / freedom as f64).max(1e-12);
        let t = (own.mean - rest.mean) * size / pooled_variance.sqrt();
        (freedom >= 2 && t.is_finite())
            .then(|| (-normal_quantile(t_tails(t, freedom).max(1e-5) / 2.0) * t.signum(), size))
    }
}

/// Some of a triangle's movements.
#[derive(Clone, Copy)]
pub(super) enum Era {
    /// Those made in this calendar period or later.
    CalendarFrom(f64),
    /// Those of this origin and later ones.
    OriginsFrom(f64),
    /// Those made in this calendar period alone.
    Calendar(f64),
}

impl Era {
    /// Every era that is tried. A long triangle is tried at some fifty of its periods, which always include the latest.
    pub fn all(triangle: &Triangle) -> impl Iterator<Item = Self> {
        let periods = triangle.origins.iter().copied().skip(1).rev().step_by(triangle.origins.len().div_ceil(50));
        periods.flat_map(|period| [Self::CalendarFrom(period), Self::OriginsFrom(period), Self::Calendar(period)])
    }

    /// Whether it holds the movement into a cell.
    pub fn has(self, triangle: &Triangle, calendar: &impl Fn(Cell) -> f64, cell: Cell) -> bool {
        match self {
            Self::CalendarFrom(period) => calendar(cell) >= period,
            Self::OriginsFrom(period) => triangle.origins[cell.0] >= period,
            Self::Calendar(period) => calendar(cell) == period,
        }
    }

    /// Whether it holds the ratio out of a cell.
    fn holds(self, triangle: &Triangle, calendar: &impl Fn(Cell) -> f64, (origin, age): Cell) -> bool {
        self.has(triangle, calendar, (origin, age + 1))
    }

    /// Words to follow a noun, as in "the ratios in calendar period 2020".
    pub fn name(self, triangle: &Triangle) -> String {
        let label = |period: f64| triangle.timeline.label(period);
        match self {
            Self::CalendarFrom(period) => format!("from calendar period {} on", label(period)),
            Self::OriginsFrom(period) => format!("of accidents from {} on", label(period)),
            Self::Calendar(period) => format!("in calendar period {}", label(period)),
        }
    }
}

/// The eras whose ratios clearly differ from the rest, clearest first, each with its score.
/// `columns` has each development period's ratios, by the cells that they start from, and its weight.
pub(super) fn unlike_eras(
    triangle: &Triangle,
    columns: impl Iterator<Item = (Vec<(Cell, f64)>, f64)>,
) -> Vec<(Era, f64)> {
    let columns: Vec<Ranked> =
        columns.filter(|(ratios, _)| ratios.len() > 1).map(|(ratios, weight)| Ranked::new(ratios, weight)).collect();
    let calendar = triangle.calendar();
    let score = |era: Era| {
        let (mut sum, mut variance) = (0.0, 0.0);
        for Ranked { ratios, weight, .. } in &columns {
            let own = ratios.iter().filter(|(cell, _)| era.holds(triangle, &calendar, *cell));
            let (inside, ranks) = own.fold((0.0, 0.0), |(count, sum), (_, rank)| (count + 1.0, sum + rank));
            let (all, squares) = (ratios.len() as f64, ratios.iter().map(|(_, rank)| rank * rank).sum::<f64>());
            sum += weight * ranks;
            variance += weight * weight * squares * inside * (all - inside) / (all * (all - 1.0));
        }
        (era, if variance > 0.0 { sum / variance.sqrt() } else { 0.0 })
    };
    let mut eras: Vec<(Era, f64)> = Era::all(triangle).map(score).collect();
    let gaps = |era: Era| {
        let gap = |column: &Ranked| {
            column.gap(|cell| era.holds(triangle, &calendar, cell)).map(|(score, size)| (score, size * column.weight))
        };
        let (sum, variance) = columns
            .iter()
            .filter_map(gap)
            .fold((0.0, 0.0), |sums, (score, weight)| (sums.0 + weight * score, sums.1 + weight * weight));
        sum / f64::sqrt(variance)
    };
    eras.retain(|&(era, score)| {
        score.abs() > CLEAR || score.abs() > LEANING_RANKS && gaps(era) * score.signum() > LEANING_GAPS
    });
    eras.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    eras
}

fn to_come(projection: &Projection) -> f64 {
    projection.ultimates.iter().sum::<f64>() - projection.latest.iter().sum::<f64>()
}

impl Ladder {
    /// What would be to come with only some of the ratios, in each development period that has any of them.
    fn to_come_with(&self, triangle: &Triangle, projection: &Projection, keep: impl Fn(Cell) -> bool) -> f64 {
        let mut factors = projection.factors.clone();
        for (age, factor) in
            factors.iter_mut().enumerate().filter(|(_, factor)| factor.average == Some(factor.selected))
        {
            let links = factor
                .origins
                .iter()
                .filter(|&&origin| keep((origin, age)))
                .filter_map(|&origin| triangle.link((origin, age)));
            let (from, to) = links.fold((0.0, 0.0), |sums, link| (sums.0 + link.0, sums.1 + link.1));
            factor.selected = if from > 0.0 { to / from } else { factor.selected };
        }
        to_come(&Projection::new(triangle, factors, self.tail))
    }

    /// A warning if some era's ratios are unlike the rest, by enough to move what is to come.
    fn changed_pattern(&self, triangle: &Triangle, projection: &Projection) -> Option<Notice> {
        let column = |(age, factor): (usize, &super::Factor)| {
            let ratio = |&origin: &usize| {
                triangle
                    .link((origin, age))
                    .filter(|(from, _)| *from > 0.0)
                    .map(|(from, to)| ((origin, age), to / from))
            };
            // The periods in which most happens say most.
            (factor.origins.iter().filter_map(ratio).collect(), (1.0 - factor.selected.recip()).abs().sqrt())
        };
        let (calendar, ours) = (triangle.calendar(), to_come(projection));
        let shift = |(era, score): (Era, f64)| {
            let is_shock = matches!(era, Era::Calendar(_));
            let other =
                self.to_come_with(triangle, projection, |cell| era.holds(triangle, &calendar, cell) != is_shock);
            (era, score, is_shock, other / ours - 1.0)
        };
        let eras = unlike_eras(triangle, projection.factors.iter().enumerate().map(column));
        let (era, score, is_shock, shift) =
            eras.into_iter().take(6).map(shift).find(|(.., shift)| shift.abs() > MATERIAL && shift.is_finite())?;
        let message = format!(
            "The ratios {} are clearly {} than the rest, and the chain ladder assumes that they are alike. {} them, {:.0}% {} would be to come. Consider a window, a blend of eras, or leaving ratios out.",
            era.name(triangle),
            if score > 0.0 { "higher" } else { "lower" },
            if is_shock { "Without" } else { "With only" },
            100.0 * shift.abs(),
            if shift > 0.0 { "more" } else { "less" }
        );
        Some(Notice::warning(Code::PatternChanged, message))
    }

    /// A warning if one movement, such as a very large claim's, is far beyond the others and drives the result.
    fn outsized_movement(&self, triangle: &Triangle, projection: &Projection) -> Option<Notice> {
        let excess = |(origin, age): Cell| {
            let peers = (0..triangle.origins.len())
                .filter(|&other| other != origin)
                .filter_map(|other| triangle.incremental[other][age]);
            let peers: Vec<f64> = peers.collect();
            let (mean, largest) =
                (peers.iter().sum::<f64>() / peers.len() as f64, peers.iter().copied().fold(0.0, f64::max));
            let moved = triangle.incremental[origin][age]
                .filter(|&moved| peers.len() >= 4 && largest > 0.0 && moved > 3.0 * largest)?;
            Some(((origin, age), moved - mean))
        };
        let largest_in = |age: usize| {
            (0..triangle.origins.len())
                .max_by(|&a, &b| {
                    triangle.incremental[a][age].unwrap_or(0.0).total_cmp(&triangle.incremental[b][age].unwrap_or(0.0))
                })
                .map(|origin| (origin, age))
        };
        let (cell, excess) =
            (0..triangle.ages.len()).filter_map(largest_in).filter_map(excess).max_by(|a, b| a.1.total_cmp(&b.1))?;
        let is_cell = |ratio: &LinkRatio| triangle.timeline.position(&ratio.origin) == Some(triangle.origins[cell.0]);
        let mut moves = triangle.incremental.clone();
        moves[cell.0][cell.1] = moves[cell.0][cell.1].map(|moved| moved - excess);
        let usual = triangle.with(moves, Accumulation::Incremental);
        let without = Projection::new(&usual, self.factors(&usual, &mut Vec::new()).ok()?, self.tail);
        let shift = Some(1.0 - to_come(&without) / to_come(projection)).filter(|shift| {
            shift.abs() > MATERIAL && triangle.gaps().is_empty() && !self.left_out.iter().any(is_cell)
        })?;
        triangle.warn(Code::OutsizedMovement, &[cell], |cell| {
            format!(
                "The movement in {cell} is over three times any other at that development, \
                 as a very large claim would make it. With a usual one, {:.0}% {} would be to come.",
                100.0 * shift.abs(),
                if shift > 0.0 { "less" } else { "more" }
            )
        })
    }

    /// Warns where the triangle does not bear out the chain ladder.
    pub(crate) fn check_stability(&self, triangle: &Triangle, projection: &Projection, notices: &mut Vec<Notice>) {
        // A blend is the user's own answer to a change.
        if self.blend.is_none() && self.calendar_blend.is_none() {
            notices.extend(self.changed_pattern(triangle, projection));
        }
        notices.extend(self.outsized_movement(triangle, projection));
    }
}
