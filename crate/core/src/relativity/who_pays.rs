//! What a change of relativities does to each class, when the scheme's total premium stays the same.

/// A class with its latest exposure, and its relativity now and after the change.
#[derive(Clone, Copy)]
pub struct Move {
    pub exposure: f64,
    pub now: f64,
    pub then: f64,
}

/// What the Class 1 premium is multiplied by: ΣEr ÷ ΣEr′.
pub fn base_factor(moves: &[Move]) -> Option<f64> {
    let total =
        |relativity: fn(&Move) -> f64| moves.iter().map(|class| class.exposure * relativity(class)).sum::<f64>();
    Some(total(|class| class.now) / total(|class| class.then)).filter(|factor| factor.is_normal())
}

impl Move {
    /// What one vehicle pays now beyond what it would pay then. Over all vehicles these sum to zero.
    pub fn cross_subsidy(&self, base_premium: f64, base_factor: f64) -> f64 {
        base_premium * (self.now - self.then * base_factor)
    }
}
