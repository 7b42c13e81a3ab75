//! What a change of relativities does to each class, when the scheme's total premium stays the same.

/// A class with its latest exposure, and its relativity now and after the change.
#[derive(Clone, Copy)]
pub struct Move {
    /// In years.
    pub exposure: f64,
    /// The relativity before the change: r.
    pub now: f64,
    /// The relativity after it: r′.
    pub then: f64,
}

/// What the Class 1 premium is multiplied by: ΣEr ÷ ΣEr′. `None` where either sum is zero.
///
/// ```
/// use ratebook_core::relativity::who_pays::{Move, base_factor};
///
/// let cars = Move { exposure: 300.0, now: 1.0, then: 1.0 };
/// let taxis = Move { exposure: 50.0, now: 2.0, then: 4.0 };
/// // (300 + 100) ÷ (300 + 200)
/// assert_eq!(base_factor(&[cars, taxis]), Some(0.8));
/// ```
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
