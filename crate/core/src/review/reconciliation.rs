//! From an earlier risk premium to this one, changing one thing at a time.
//!
//! The order is the wage index, frequency, shares, sizes, recoveries and loadings. Each step keeps the changes before
//! it, so the steps sum to the whole change.

use super::risk::{Risk, Severity};

/// One step from the earlier risk premium towards the later, in dollars a vehicle.
pub struct Movement {
    /// What was changed, such as "Frequency".
    pub name: &'static str,
    /// The rise in the premium since the step before.
    pub change: f64,
    /// Each severity's part of the change.
    pub by_severity: Vec<f64>,
    /// The premium after it.
    pub premium: f64,
}

/// The severities' names, the opening premium as a movement from nothing, and then each step in turn.
pub fn reconcile(earlier: &Risk, later: &Risk) -> (Vec<String>, Vec<Movement>) {
    let (mut now, mut later) = (earlier.clone(), later.clone());
    let same =
        |risk: &Risk, severity: &Severity| risk.severities.iter().find(|other| other.name == severity.name).cloned();
    match later.severities.iter().map(|severity| same(earlier, severity)).collect::<Option<Vec<_>>>() {
        Some(matched) if matched.len() == earlier.severities.len() => now.severities = matched,
        // Different severities can be compared only in total.
        _ => [&mut now, &mut later].into_iter().for_each(|risk| {
            risk.severities = vec![Severity { name: "All".to_owned(), share: 1.0, size: risk.size() }]
        }),
    }
    let index = later.wage_index.zip(earlier.wage_index).map_or(1.0, |(later, earlier)| later / earlier);
    type Step<'a> = (&'static str, &'a dyn Fn(&mut Risk));
    let steps: [Step; 7] = [
        ("Earlier", &|_| {}),
        ("Wage index", &|risk| {
            risk.set_size(risk.size() * index);
            risk.recoveries.iter_mut().for_each(|recovery| recovery.size *= index);
        }),
        ("Frequency", &|risk| risk.frequency = later.frequency),
        ("Shares", &|risk| {
            risk.severities.iter_mut().zip(&later.severities).for_each(|(own, new)| own.share = new.share)
        }),
        ("Sizes", &|risk| risk.severities.clone_from(&later.severities)),
        ("WC and IS", &|risk| risk.recoveries.clone_from(&later.recoveries)),
        ("Loadings", &|risk| risk.loadings.clone_from(&later.loadings)),
    ];
    let (mut premium, mut parts) = (0.0, vec![0.0; later.severities.len()]);
    let movements = steps.map(|(name, step)| {
        step(&mut now);
        let after: Vec<f64> =
            now.severities.iter().map(|severity| now.frequency * now.share(severity) * severity.size).collect();
        let movement = Movement {
            name,
            change: now.premium() - premium,
            by_severity: after.iter().zip(&parts).map(|(after, before)| after - before).collect(),
            premium: now.premium(),
        };
        (premium, parts) = (movement.premium, after);
        movement
    });
    (later.severities.iter().map(|severity| severity.name.clone()).collect(), movements.into())
}
