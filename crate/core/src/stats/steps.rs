//! Fuses neighbours, and holds them rising or falling, exactly.
//!
//! Newton's method proposes coefficients β̂ that take no notice of the steps Dβ between neighbours. Each step then
//! pulls on them with a force u, so that β = β̂ − A⁻¹Dᵀu. A fused step can pull with at most λ, and a step that would go
//! the wrong way without limit. The forces minimise ½ uᵀDA⁻¹Dᵀu − uᵀDβ̂ within those bounds, and a step whose force is
//! inside its bounds is zero. This is the dual of the generalised lasso, solved here by an active set.

use super::bordered::Factor;
use super::coding::Sparse;
use super::linear::Cholesky;
use super::penalised::Direction;
use super::penalty::{Penalty, TIED, value};
use ndarray::{Array1, Array2};
use std::ops::Range;

/// The penalties that are tried for a fused term: each is this share of the one before.
const PATH_RATIO: f64 = 0.75;
const PATH_LENGTH: usize = 25;

/// The path is left once its bands alone cost this much more than the least AIC.
const FAR_PAST: f64 = 10.0;

/// The least and greatest force.
type Bounds = (f64, f64);

/// The steps of every term, in order, at one proposal.
pub(super) struct Steps {
    rows: Vec<Sparse>,
    bounds: Vec<Bounds>,
    /// DA⁻¹Dᵀ.
    covariances: Array2<f64>,
    /// Dβ̂.
    proposed: Array1<f64>,
}

fn bounds(penalty: &Penalty, weight: f64) -> Bounds {
    let most = |wrong_way: Direction| match penalty.direction {
        Some(direction) if direction == wrong_way => f64::INFINITY,
        _ => f64::from(penalty.is_fused) * weight,
    };
    (-most(Direction::Rising), most(Direction::Falling))
}

fn is_inside(force: f64, (least, most): Bounds) -> bool {
    least < force && force < most
}

impl Steps {
    /// `None` if no term has steps.
    pub fn new(penalties: &[Penalty], factor: &Factor, proposal: &Array1<f64>) -> Option<Self> {
        let rows: Vec<Sparse> = penalties.iter().flat_map(|penalty| penalty.steps.clone()).collect();
        (!rows.is_empty()).then(|| Self {
            bounds: penalties.iter().flat_map(|own| vec![bounds(own, own.weight); own.steps.len()]).collect(),
            covariances: factor.covariances(&rows),
            proposed: rows.iter().map(|row| value(row, proposal)).collect(),
            rows,
        })
    }

    /// What the forces take from the proposal. The search starts with the steps that are open in `beta`.
    pub fn correction(&self, factor: &Factor, beta: &Array1<f64>) -> Array1<f64> {
        let start = |(row, &(least, most)): (&Sparse, &Bounds)| match value(row, beta) {
            step if step > TIED && most.is_finite() => most,
            step if step < -TIED && least.is_finite() => least,
            _ => 0.0,
        };
        let start = self.rows.iter().zip(&self.bounds).map(start).collect();
        let mut pull = Array1::zeros(factor.kept.len());
        for (row, force) in self.rows.iter().zip(self.forces(&self.bounds, start)) {
            row.iter().for_each(|&(column, x)| pull[column] += force * x);
        }
        factor.solve(pull)
    }

    /// What is left of each step under these forces.
    fn left(&self, forces: &Array1<f64>) -> Array1<f64> {
        &self.proposed - &self.covariances.rows().into_iter().map(|row| row.dot(forces)).collect::<Array1<f64>>()
    }

    #[inline(never)]
    fn forces(&self, bounds: &[Bounds], mut forces: Array1<f64>) -> Array1<f64> {
        forces.iter_mut().zip(bounds).for_each(|(force, &(least, most))| *force = force.clamp(least, most));
        let mut tied: Vec<usize> = (0..bounds.len()).filter(|&at| is_inside(forces[at], bounds[at])).collect();
        for _ in 0..20 * bounds.len() {
            let among = Array2::from_shape_fn((tied.len(), tied.len()), |(i, j)| {
                if j <= i { self.covariances[[tied[i], tied[j]]] } else { 0.0 }
            });
            let (squares, left) = (among.diag().to_vec(), self.left(&forces));
            let changes = Cholesky::new(among, &squares, &vec![true; tied.len()], 1e-14)
                .solve(tied.iter().map(|&at| left[at]).collect());
            // Go as far as the first force that reaches its bound, and let that step open.
            let bound = |at: usize, change: f64| if change > 0.0 { bounds[at].1 } else { bounds[at].0 };
            let room = |i: usize| ((bound(tied[i], changes[i]) - forces[tied[i]]) / changes[i]).abs();
            let blocked = (0..tied.len()).filter(|&i| room(i) < 1.0).min_by(|&i, &j| room(i).total_cmp(&room(j)));
            let length = blocked.map_or(1.0, room);
            tied.iter().zip(&changes).for_each(|(&at, change)| forces[at] += length * change);
            if let Some(i) = blocked {
                let at = tied.remove(i);
                forces[at] = bound(at, changes[i]);
                continue;
            }
            // An open step must lie on the side that its force pulls back from.
            let left = self.left(&forces);
            let wrong = |at: usize| if forces[at] >= bounds[at].1 { -left[at] } else { left[at] };
            let open = (0..bounds.len()).filter(|at| !tied.contains(at) && wrong(*at) > 1e-11);
            match open.max_by(|&a, &b| wrong(a).total_cmp(&wrong(b))) {
                Some(at) => tied.push(at),
                None => break,
            }
        }
        forces
    }

    /// The penalty of the fused term with these steps that has the least AIC, counting each band as a parameter.
    pub fn best_penalty(&self, penalty: &Penalty, own: Range<usize>, dispersion: f64) -> f64 {
        let mut all = self.bounds.clone();
        all[own.clone()].fill((f64::NEG_INFINITY, f64::INFINITY));
        let mut forces = self.forces(&all, Array1::zeros(all.len()));
        let one_band = 1.02 * own.clone().fold(0.0, |most: f64, at| most.max(forces[at].abs()));
        let mut best = (f64::INFINITY, penalty.weight);
        // A level with no claims falls until it expects about λ of them, so with less than the dispersion it would run away.
        let path = std::iter::successors(Some(one_band.max(dispersion)), |weight| Some(weight * PATH_RATIO));
        for weight in path.take(PATH_LENGTH).take_while(|&weight| weight >= dispersion) {
            all[own.clone()].fill(bounds(penalty, weight));
            forces = self.forces(&all, forces);
            let left = self.left(&forces);
            let open = left.iter().filter(|step| step.abs() > TIED).count();
            let aic = forces.dot(&(&self.proposed - &left)) / dispersion + 2.0 * open as f64;
            if aic < best.0 - 1e-6 {
                best = (aic, weight);
            }
            // Smaller penalties only open more steps.
            if 2.0 * open as f64 > best.0 + FAR_PAST {
                break;
            }
        }
        best.1
    }
}
