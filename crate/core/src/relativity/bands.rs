//! Cuts a curve into at most so many bands, each with one relativity.
//!
//! The edges minimise Σ exposure × (log relativity − its band's mean)², and each band takes the mean of its levels'
//! relativities, weighted by exposure.

use super::tables::{OneWay, RelativityTables};
use crate::money::Exact;
use std::ops::Range;

/// The search takes the square of this for each band, so a longer curve has its edges among evenly spaced levels.
const MOST_EDGES: usize = 500;
/// Fused levels are equal only as far as the solver converged.
const FUSED: f64 = 1e-8;

/// The best `most` runs of some (weight, value) points, by dynamic programming.
fn best_runs(points: &[(f64, f64)], most: usize) -> Vec<Range<usize>> {
    // Σw, Σwx and Σwx², up to each place where an edge may be.
    let (mut edges, mut sums) = (vec![(0, [0.0; 3])], [0.0; 3]);
    for piece in points.chunks(points.len().div_ceil(MOST_EDGES).max(1)) {
        for &(weight, x) in piece {
            sums = [sums[0] + weight, sums[1] + weight * x, sums[2] + weight * x * x];
        }
        edges.push((edges[edges.len() - 1].0 + piece.len(), sums));
    }
    let scatter = |from: usize, to: usize| {
        let [weight, sum, squares] = [0, 1, 2].map(|power| edges[to].1[power] - edges[from].1[power]);
        if weight > 0.0 { (squares - sum * sum / weight).max(0.0) } else { 0.0 }
    };
    let last = edges.len() - 1;
    let mut least: Vec<f64> = (0..=last).map(|to| scatter(0, to)).collect();
    // For each further run, where the last run starts if it ends at each edge.
    let mut starts: Vec<Vec<usize>> = Vec::new();
    for runs in 1..most.min(last) {
        let best = |to: usize| {
            let costs = (runs..to).map(|from| (least[from] + scatter(from, to), from));
            costs.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((f64::INFINITY, 0))
        };
        let (costs, own) = (0..=last).map(best).unzip();
        least = costs;
        starts.push(own);
    }
    let mut cuts = vec![last];
    starts.iter().rev().for_each(|own| cuts.push(own[cuts[cuts.len() - 1]]));
    cuts.push(0);
    cuts.windows(2).rev().map(|ends| edges[ends[1]].0..edges[ends[0]].0).collect()
}

/// The weighted mean of the figures that are known.
fn mean(figures: impl Iterator<Item = (f64, Option<Exact>)>) -> Option<f64> {
    let known = figures.filter_map(|(weight, figure)| Some((weight, figure?.to_f64())));
    let (weight, sum) = known.fold((0.0, 0.0), |(all, sum), (weight, figure)| (all + weight, sum + weight * figure));
    (weight > 0.0).then(|| sum / weight)
}

impl OneWay {
    /// A level without an estimate has no say, and one without exposure only where no other has.
    fn weights(&self) -> Vec<f64> {
        let least = 1e-9 * self.exposure.iter().sum::<f64>().max(1.0);
        self.values.iter().zip(&self.exposure).map(|(own, years)| own.map_or(0.0, |_| years.max(least))).collect()
    }

    /// The levels of each run of neighbours that have one relativity.
    fn fused(&self) -> Vec<Vec<usize>> {
        let value = |level: usize| self.values[level].map(Exact::to_f64);
        let is_same = |a: f64, b: f64| (a - b).abs() <= FUSED * a.max(1.0);
        let runs = self.curve.chunk_by(|a, b| value(a.1).zip(value(b.1)).is_some_and(|(a, b)| is_same(a, b)));
        runs.map(|run| run.iter().map(|&(_, level)| level).collect()).collect()
    }

    /// Gives each band's levels their mean, against the band that holds the base.
    fn flatten(&mut self, bands: &[Vec<usize>]) {
        let weights = self.weights();
        let of_band = |band: &Vec<usize>| mean(band.iter().map(|&level| (weights[level], self.values[level])));
        let means: Vec<Option<f64>> = bands.iter().map(of_band).collect();
        let base = bands.iter().position(|band| band.contains(&self.base)).and_then(|band| means[band]);
        for (band, own) in bands.iter().zip(means) {
            let value = own.and_then(|own| Exact::of(own / base.unwrap_or(1.0)));
            band.iter().for_each(|&level| self.values[level] = value);
        }
    }

    /// Makes fused neighbours exactly equal, so that they are published as one band.
    pub(super) fn join_fused(&mut self) {
        for run in self.fused() {
            let value = self.values[if run.contains(&self.base) { self.base } else { run[0] }];
            run.into_iter().for_each(|level| self.values[level] = value);
        }
    }

    fn bands(&self, most: usize) -> Vec<Vec<usize>> {
        // A level without an estimate joins a neighbour, and so gets a price.
        let mut runs: Vec<Vec<usize>> = Vec::new();
        for run in self.fused() {
            match runs.last_mut() {
                Some(last) if self.values[run[0]].is_none() || last.iter().all(|&own| self.values[own].is_none()) => {
                    last.extend(run);
                }
                _ => runs.push(run),
            }
        }
        let weights = self.weights();
        let point = |run: &Vec<usize>| {
            let value = run.iter().find_map(|&level| self.values[level]).map_or(1.0, Exact::to_f64);
            (run.iter().map(|&level| weights[level]).sum(), value.max(1e-10).ln())
        };
        if runs.len() <= most {
            return runs;
        }
        let points: Vec<(f64, f64)> = runs.iter().map(point).collect();
        best_runs(&points, most).into_iter().map(|band| runs[band].concat()).collect()
    }
}

impl RelativityTables {
    /// Bands a curve, in its own table and in every joint table that it is a side of.
    pub(crate) fn band(&mut self, place: usize, most: usize) {
        let base = self.base();
        let factor = &mut self.factors[place];
        let (bands, weights) = (factor.bands(most), factor.weights());
        factor.flatten(&bands);
        for joint in &mut self.joints {
            let Some(side) = joint.factors.iter().position(|&own| own == place) else { continue };
            let stride = joint.stride(side);
            for first in joint.first_slice(side) {
                let cell = |level: usize| first + level * stride;
                for band in &bands {
                    let own = mean(band.iter().map(|&level| (weights[level], joint.cells[cell(level)])));
                    band.iter().for_each(|&level| joint.cells[cell(level)] = own.and_then(Exact::of));
                }
            }
            // With every side banded the base's cell is a mean too, and the limits must still be the base's price.
            if let Some(base) = joint.cells[joint.place_at(&base)].filter(|&base| base != Exact::ONE) {
                joint.cells.iter_mut().for_each(|cell| *cell = cell.and_then(|own| Exact::of(own.over(base).to_f64())));
            }
        }
    }
}
