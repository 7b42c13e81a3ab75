//! Seeded draws for simulations and splits.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, Gamma, Poisson};

/// A stream that is the same for a seed on every platform.
pub struct Random(ChaCha8Rng);

impl Random {
    /// Starts the stream for a seed.
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// From 0 up to 1.
    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    /// A count with this mean. Zero where the mean is not positive.
    pub fn poisson(&mut self, mean: f64) -> f64 {
        Poisson::new(mean).map_or(0.0, |poisson| poisson.sample(&mut self.0))
    }

    /// A gamma with this mean and a CoV of 1 ÷ √shape.
    pub fn gamma(&mut self, mean: f64, shape: f64) -> f64 {
        Gamma::new(shape, mean / shape).map_or(0.0, |gamma| gamma.sample(&mut self.0))
    }
}
