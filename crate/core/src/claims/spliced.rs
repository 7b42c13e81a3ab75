//! The size distribution: a mass of small claims, then a shifted lognormal or gamma on each of several ranges.
//!
//! Each range starts where the last one ended, and spreads its share of the claims by its own family cut off at the
//! range's top. So the curve is continuous at every join, and never falls.

use crate::notice::{Code, Result, require};
use crate::stats::distribution::{gamma_cdf, normal_cdf};
use crate::text::{figure, with_dollar_sign};
use crate::wire::{apply, shown, stored};

const FIELD: &str = "claims.distribution";
/// A range is fitted at this many of its claims, evenly spaced, and needs at least `FEWEST`.
const POINTS: usize = 150;
const FEWEST: usize = 10;

/// The distribution of the size above a range's start.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum RangeFamily {
    /// Its log is normal.
    #[default]
    Lognormal,
    /// A gamma, whose tail is lighter.
    Gamma,
}

/// The choices made in fitting and showing the size distribution. Sizes are in dollars.
#[apply(stored!)]
#[serde(default)]
pub struct Splicing {
    /// Claims up to this size are one mass.
    pub mass_to: f64,
    /// Without any, the joins that fit best are suggested.
    pub joins: Option<Vec<f64>>,
    /// For each range in turn. Any further ones are lognormal.
    pub families: Vec<RangeFamily>,
    /// The quantiles to show, each between 0 and 1.
    pub probabilities: Vec<f64>,
    /// The sizes at which to show shares of the claims and of the cost.
    pub thresholds: Vec<f64>,
}

impl Default for Splicing {
    fn default() -> Self {
        Self {
            mass_to: 100.0,
            joins: None,
            families: Vec::new(),
            probabilities: vec![0.5, 0.75, 0.9, 0.95, 0.99, 0.999],
            thresholds: vec![1e5, 5e5, 1e6],
        }
    }
}

/// One fitted range of sizes.
#[apply(shown!)]
pub struct SizeRange {
    /// The range holds the claims above this size.
    pub from: f64,
    /// `None` for the last.
    pub to: Option<f64>,
    /// Says what the parameters are.
    pub family: RangeFamily,
    /// μ and σ of a lognormal, or the shape and scale of a gamma, for the size above `from`.
    pub parameters: [f64; 2],
    /// The distribution function at each end.
    pub levels: [f64; 2],
}

/// The moment that is a share of the claims, and the one that is their part of the mean.
const SHARE: f64 = 0.0;
const MEAN: f64 = 1.0;

/// A fitted range, and how far it misses the claims in it.
struct RangeFit {
    range: SizeRange,
    /// The sum of squared misses in the distribution function.
    squares: f64,
}

impl SizeRange {
    /// The family's `SHARE` of claims up to a size, or their part of its `MEAN`, for the size above `from`.
    fn partial(&self, size: f64, moment: f64) -> f64 {
        let ([a, b], above) = (self.parameters, (size - self.from).max(0.0));
        match self.family {
            RangeFamily::Lognormal => {
                normal_cdf((above.ln() - a) / b - moment * b) * (moment * (a + b * b / 2.0)).exp()
            }
            RangeFamily::Gamma => {
                (if above.is_finite() { gamma_cdf(a + moment, above / b) } else { 1.0 }) * (a * b).powf(moment)
            }
        }
    }

    fn top(&self) -> f64 {
        self.to.unwrap_or(f64::INFINITY)
    }

    /// What this range adds to the distribution function, or to the mean above `from`, up to a size.
    fn adds(&self, size: f64, moment: f64) -> f64 {
        (self.levels[1] - self.levels[0]) * self.partial(size.min(self.top()), moment) / self.partial(self.top(), SHARE)
    }

    /// Least squares on the distribution function, by Levenberg–Marquardt. `None` with too few claims.
    /// `shifts` are how far each end lies above the data.
    fn fit(sizes: &[f64], from: f64, to: Option<f64>, family: RangeFamily, shifts: [f64; 2]) -> Option<RangeFit> {
        let first = sizes.partition_point(|&size| size <= from);
        let end = sizes.partition_point(|&size| to.is_none_or(|to| size <= to));
        let own = sizes.get(first..end).filter(|own| own.len() >= FEWEST && own[0] < own[own.len() - 1])?;
        let levels = [first as f64 / sizes.len() as f64 + shifts[0], end as f64 / sizes.len() as f64 + shifts[1]];
        let picked = (0..POINTS.min(own.len())).map(|i| own[(2 * i + 1) * own.len() / (2 * POINTS.min(own.len()))]);
        let points: Vec<(f64, f64)> = picked.map(|size| (size, share_up_to(sizes, size) - levels[0])).collect();
        let logs = || points.iter().map(|(size, _)| (size - from).ln());
        let centre = logs().sum::<f64>() / points.len() as f64;
        // Both families are searched as the log of a typical size and the log of a spread.
        let range = |[size, spread]: [f64; 2]| Self {
            from,
            to,
            family,
            parameters: if family == RangeFamily::Lognormal {
                [size, spread.exp()]
            } else {
                [(-2.0 * spread).exp(), (size + 2.0 * spread).exp()]
            },
            levels,
        };
        let misses = |at: [f64; 2]| {
            let range = range(at);
            let scale = (range.levels[1] - range.levels[0]) / range.partial(range.top(), SHARE);
            points.iter().map(|&(size, share)| scale * range.partial(size, SHARE) - share).collect::<Vec<f64>>()
        };
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let (mut at, mut damping) = ([centre, 0.0], 1e-3);
        let mut now = misses(at);
        for _ in 0..60 {
            // How the misses move with each parameter. The step solves the two damped normal equations.
            let [u, v] = [[at[0] + 1e-5, at[1]], [at[0], at[1] + 1e-5]]
                .map(|near| misses(near).iter().zip(&now).map(|(near, now)| (near - now) / 1e-5).collect::<Vec<f64>>());
            let (uu, vv) = (dot(&u, &u) * (1.0 + damping), dot(&v, &v) * (1.0 + damping));
            let (uv, un, vn) = (dot(&u, &v), dot(&u, &now), dot(&v, &now));
            let step = [vv * un - uv * vn, uu * vn - uv * un].map(|part| (part / (uu * vv - uv * uv)).clamp(-2.0, 2.0));
            let next = [(at[0] - step[0]).clamp(centre - 12.0, centre + 12.0), (at[1] - step[1]).clamp(-3.0, 2.0)];
            let after = misses(next);
            match 1.0 - dot(&after, &after) / dot(&now, &now) {
                gain if gain > 1e-6 => (at, now, damping) = (next, after, damping / 5.0),
                gain if gain >= 0.0 => break,
                _ => damping *= 8.0,
            }
        }
        let squares = dot(&now, &now) / points.len() as f64 * own.len() as f64;
        squares.is_finite().then(|| RangeFit { range: range(at), squares })
    }
}

/// The share of some sorted sizes below one, with half of those equal to it.
pub fn share_up_to(sizes: &[f64], size: f64) -> f64 {
    (sizes.partition_point(|&other| other < size) + sizes.partition_point(|&other| other <= size)) as f64
        / 2.0
        / sizes.len() as f64
}

/// The round joins that fit best. The body would outvote the tail, where much of the cost is, so the last join
/// is set first: the highest with enough claims above it to have a shape. Up to two more then leave the least squares.
fn suggested_joins(sizes: &[f64], settings: &Splicing) -> Vec<f64> {
    let most = sizes.len().checked_sub((sizes.len() / 500).max(4 * FEWEST)).map_or(0.0, |last| sizes[last]);
    let mut round: Vec<f64> = (0..12)
        .flat_map(|power| [1.0, 2.0, 5.0].map(|step| step * 10f64.powi(power)))
        .filter(|&join| join > settings.mass_to && join < most)
        .collect();
    let squares = |range: usize, from: f64, to: Option<f64>| {
        SizeRange::fit(sizes, from, to, settings.families.get(range).copied().unwrap_or_default(), [0.0; 2])
            .map_or(f64::INFINITY, |fit| fit.squares)
    };
    // This asks only whether both sides have enough claims. The top range's family has no say in the joins.
    let top = round.pop().filter(|&top| (squares(0, settings.mass_to, Some(top)) + squares(1, top, None)).is_finite());
    let (lowest, highest): (Vec<f64>, Vec<f64>) =
        round.iter().map(|&join| (squares(0, settings.mass_to, Some(join)), squares(2, join, top))).unzip();
    let (mut least, mut best) = (squares(0, settings.mass_to, top), Vec::new());
    for (i, j) in (0..round.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let ends = lowest[i] + highest[j];
        // The middle range is slow to fit, and can only add to the squares.
        if ends < least {
            let all = ends + squares(1, round[i], Some(round[j]));
            if all < least {
                (least, best) = (all, vec![round[i], round[j]]);
            }
        }
    }
    best.into_iter().chain(top).collect()
}

/// Lets the curve pass a little above or below the data at each join, where that lowers the squares on both sides.
fn ease_joins(sizes: &[f64], fits: &mut [RangeFit]) {
    let mut shifts = vec![0.0; fits.len() + 1];
    for join in 1..fits.len() {
        let pair = [join - 1, join];
        // No range gains or loses more than a tenth of its claims.
        let mut step =
            pair.map(|i| fits[i].range.levels[1] - fits[i].range.levels[0]).into_iter().fold(1.0, f64::min) / 20.0;
        for _ in 0..5 {
            for shift in [shifts[join] + step, shifts[join] - step] {
                let ends = [[shifts[join - 1], shift], [shift, 0.0]];
                let refit = |side: usize| {
                    let SizeRange { from, to, family, .. } = fits[pair[side]].range;
                    SizeRange::fit(sizes, from, to, family, ends[side])
                };
                if let Some((below, above)) = refit(0).zip(refit(1))
                    && below.squares + above.squares < fits[join - 1].squares + fits[join].squares
                {
                    (fits[join - 1], fits[join], shifts[join]) = (below, above, shift);
                }
            }
            step /= 2.0;
        }
    }
}

/// A fitted size distribution.
pub struct Spliced {
    /// Claims up to this size are one mass.
    pub mass_to: f64,
    /// What the mass adds to the mean.
    mass_cost: f64,
    /// In rising order. There is at least one.
    pub ranges: Vec<SizeRange>,
}

impl Spliced {
    /// Fits each range to the settled claims' `sizes`, which must be in rising order.
    pub fn fit(sizes: &[f64], settings: &Splicing) -> Result<Self> {
        let (field, mass_to) = (format!("{FIELD}.joins"), settings.mass_to);
        require(mass_to >= 0.0, &format!("{FIELD}.mass_to"), "The mass cannot end below zero.")?;
        require(
            settings.probabilities.iter().all(|&p| p > 0.0 && p < 1.0),
            &format!("{FIELD}.probabilities"),
            "Each quantile must be between 0% and 100%.",
        )?;
        require(!sizes.is_empty(), "claims.table", "No claim has settled.")?;
        let joins = settings.joins.clone().unwrap_or_else(|| suggested_joins(sizes, settings));
        let starts: Vec<f64> = [mass_to].into_iter().chain(joins).collect();
        require(
            starts.len() <= 10 && starts.is_sorted_by(|a, b| a < b),
            &field,
            "Give up to nine joins, in rising order and above the mass.",
        )?;
        let range = |(i, &from): (usize, &f64)| {
            let fitted = SizeRange::fit(
                sizes,
                from,
                starts.get(i + 1).copied(),
                settings.families.get(i).copied().unwrap_or_default(),
                [0.0; 2],
            );
            let message = format!(
                "The range above {} needs at least {FEWEST} claims, of more than one size. Move or remove a join.",
                with_dollar_sign(&figure(from).replace(',', ""))
            );
            fitted.ok_or_else(|| crate::notice::Notice::error(Code::ThinRange, message).at(&field))
        };
        let mass_cost = sizes.iter().take_while(|&&size| size <= mass_to).sum::<f64>() / sizes.len() as f64;
        let mut fits = starts.iter().enumerate().map(range).collect::<Result<Vec<_>>>()?;
        ease_joins(sizes, &mut fits);
        Ok(Self { mass_to, mass_cost, ranges: fits.into_iter().map(|fit| fit.range).collect() })
    }

    /// The share of claims up to a size, which must be at or above the mass's end.
    pub fn cdf(&self, size: f64) -> f64 {
        self.ranges[0].levels[0] + self.ranges.iter().map(|range| range.adds(size, SHARE)).sum::<f64>()
    }

    /// The size that a share `p` of the claims do not exceed, by bisection. It is never below the mass's end.
    pub fn quantile(&self, p: f64) -> f64 {
        let (_, high) = (0..80).fold((-20.0, 60.0), |(low, high): (f64, f64), _| {
            let middle = (low + high) / 2.0;
            if self.cdf(self.mass_to + middle.exp()) < p { (middle, high) } else { (low, middle) }
        });
        self.mass_to + high.exp()
    }

    /// What the claims up to a size add to the mean.
    pub fn cost_up_to(&self, size: f64) -> f64 {
        self.mass_cost
            + self.ranges.iter().map(|range| range.adds(size, MEAN) + range.from * range.adds(size, SHARE)).sum::<f64>()
    }

    /// Fitted less actual, for each claim above the mass.
    pub fn residuals(&self, sizes: &[f64]) -> Vec<f64> {
        sizes
            .iter()
            .filter(|&&size| size > self.mass_to)
            .map(|&size| self.cdf(size) - share_up_to(sizes, size))
            .collect()
    }
}

/// APRA's published curve for all public and products liability claims, from its National Claims and Policies Database.
pub fn apra(size: f64) -> f64 {
    let lognormal = |shift: f64, mu: f64, sigma: f64| normal_cdf(((size - shift).ln() - mu) / sigma);
    match size {
        ..=100.0 => 0.3287,
        ..=5_000.0 => 0.3287 + 0.6713 * lognormal(100.0, 8.19, 1.59),
        ..=500_000.0 => 0.7161 + 0.2839 * lognormal(5_000.0, 9.55, 2.0),
        ..=2_000_000.0 => lognormal(171_000.0, 6.96, 2.35),
        _ => gamma_cdf(0.000920, (size - 403_000.0) / 4.82e6),
    }
}
