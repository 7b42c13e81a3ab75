//! Mack's (1993) standard error of the chain ladder, in its recursive form.
//!
//! ```text
//! σ²   = Σ (to − factor × from)² ÷ from, over a factor's n ratios, ÷ (n − 1)
//! mse′ = mse × factor² + σ² × (C + C² ÷ Σ from)      at each age to come, where C is the projected figure
//! ```

use super::ladder::Projection;
use super::triangle::Triangle;

/// Standard errors of the ultimates, in the triangle's unit.
pub struct Errors {
    /// Mack's σ for each factor. `None` where there are too few ratios to give one.
    pub sigmas: Vec<Option<f64>>,
    /// `None` for an origin that must pass an age with no σ.
    pub by_origin: Vec<Option<f64>>,
    /// Of the sum of all origins, allowing for the factors that they share. `None` if it needs a missing σ.
    pub total: Option<f64>,
}

/// σ² for each factor.
pub(super) fn variances(triangle: &Triangle, projection: &Projection) -> Vec<Option<f64>> {
    let mut variances: Vec<Option<f64>> = Vec::new();
    for (age, factor) in projection.factors.iter().enumerate() {
        let links =
            factor.origins.iter().filter_map(|&origin| triangle.link((origin, age))).filter(|&(from, _)| from > 0.0);
        let squares: Vec<f64> =
            links.map(|(from, to)| (to - from * factor.average.unwrap_or(1.0)).powi(2) / from).collect();
        variances.push(match variances[..] {
            _ if squares.len() > 1 => Some(squares.iter().sum::<f64>() / (squares.len() - 1) as f64),
            // Mack's rule for a σ that has only one ratio.
            [.., Some(earlier), Some(last)] => {
                Some(if earlier > 0.0 { (last * last / earlier).min(earlier).min(last) } else { 0.0 })
            }
            _ => None,
        });
    }
    variances
}

/// The error of each ultimate and of their sum. A tail scales the errors, and adds none of its own.
pub fn standard_errors(triangle: &Triangle, projection: &Projection) -> Errors {
    let variances = variances(triangle, projection);
    let error = |origins: &[usize]| {
        let starts: Vec<(usize, f64)> = origins.iter().filter_map(|&origin| triangle.latest(origin)).collect();
        let (mut amounts, mut square) = (Vec::<f64>::new(), 0.0);
        for (age, factor) in projection.factors.iter().enumerate() {
            amounts.extend(starts.iter().filter(|(latest_age, _)| *latest_age == age).map(|(_, amount)| *amount));
            if !amounts.is_empty() {
                let process = amounts.iter().map(|amount| amount.abs()).sum::<f64>();
                let parameter = amounts.iter().sum::<f64>().powi(2) * factor.leverage;
                square = square * factor.selected.powi(2) + variances[age]? * (process + parameter);
            }
            amounts.iter_mut().for_each(|amount| *amount *= factor.selected);
        }
        Some(square.sqrt() * projection.tail).filter(|error| error.is_finite())
    };
    let all: Vec<usize> = (0..triangle.origins.len()).collect();
    Errors {
        by_origin: all.chunks(1).map(error).collect(),
        total: error(&all),
        sigmas: variances.iter().map(|variance| variance.map(f64::sqrt)).collect(),
    }
}
