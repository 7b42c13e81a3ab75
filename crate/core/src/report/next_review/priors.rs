//! Bornhuetter–Ferguson and Cape Cod beside the chain ladder.

use crate::development::prior::emerged;
use crate::development::{Development, PriorMethod};
use crate::exhibit::{Entry, Exhibit, dollars, number, percent, row, significant};
use crate::labels::simulated;
use crate::report::development::method_note;
use crate::report::{Origin, Report, columns};
use crate::study::Developed;
use crate::study::development::prior::WithPrior;
use crate::wire::{apply, shown};

/// A triangle's projection by one method that uses a prior. An origin with no prior keeps the chain ladder's.
#[apply(shown!)]
pub struct PriorProjection {
    /// Summed over the origins, as is the next.
    pub ultimate: f64,
    /// Ultimate less latest.
    pub to_come: f64,
    /// Cape Cod's ultimate for each vehicle-year.
    pub rate: Option<f64>,
    /// Oldest first. They have no standard errors.
    pub origins: Vec<Origin>,
}

/// Each is `None` without its data.
#[apply(shown!)]
pub struct PriorProjections {
    /// It needs prior ultimates.
    pub bornhuetter_ferguson: Option<PriorProjection>,
    /// It needs exposure.
    pub cape_cod: Option<PriorProjection>,
}

fn projection(developed: &Developed, own: &WithPrior) -> PriorProjection {
    let origin = |(i, origin): (usize, String)| {
        let (latest, ultimate) =
            (developed.projection.latest[i], own.ultimates[i].unwrap_or(developed.projection.ultimates[i]));
        Origin { origin, latest, ultimate, to_come: ultimate - latest, standard_error: None }
    };
    let origins: Vec<Origin> = developed.triangle.labels().into_iter().enumerate().map(origin).collect();
    PriorProjection {
        ultimate: origins.iter().map(|own| own.ultimate).sum(),
        to_come: origins.iter().map(|own| own.to_come).sum(),
        rate: own.rate,
        origins,
    }
}

pub fn priors(settings: &Development, developed: &Developed, methods: &[WithPrior]) -> Report<PriorProjections> {
    let Developed { triangle, projection: ladder, .. } = developed;
    let find = |method: PriorMethod| methods.iter().find(|own| own.method == method);
    let [typed, cape_cod] = [PriorMethod::BornhuetterFerguson, PriorMethod::CapeCod].map(find);
    let [by_typed, by_exposure] = [typed, cape_cod].map(|own| Some(projection(developed, own?)));
    let amount = |value: Option<f64>| if settings.amounts { dollars(value, 0) } else { number(value, 1) };
    let line = |name: &str, emerged: Option<f64>, figures: [Option<f64>; 6]| -> Vec<Entry> {
        [row![name, percent(emerged, 1)], figures.map(amount).into()].concat()
    };
    let origin = |(i, name): (usize, String)| {
        let [first, second] = [&by_typed, &by_exposure].map(|own| Some(own.as_ref()?.origins[i].ultimate));
        let prior = typed.and_then(|own| own.priors[i]);
        let figures =
            [Some(ladder.latest[i]), prior, Some(ladder.ultimates[i]), first, second, Some(developed.ultimates[i])];
        line(&name, Some(emerged(triangle, ladder, i)), figures)
    };
    let [latest, by_ladder, used] =
        [&ladder.latest, &ladder.ultimates, &developed.ultimates].map(|all| all.iter().sum::<f64>());
    let [first, second] = [&by_typed, &by_exposure].map(|own| Some(own.as_ref()?.ultimate));
    let ultimates = [Some(by_ladder), first, second, Some(used)];
    let [a, b, c, d] = ultimates.map(|ultimate| Some(ultimate? - latest));
    let totals = [
        line("Total", None, [Some(latest), None, Some(by_ladder), first, second, Some(used)]),
        line("To come", None, [None, None, a, b, c, d]),
    ];
    let rate = cape_cod.and_then(|own| own.rate);
    let lacks = methods.iter().any(|own| own.ultimates.contains(&None));
    let notes = [
        rate.map(|rate| format!("Cape Cod's prior is {} for each vehicle-year.", significant(rate).text)),
        lacks.then(|| "A period with no prior or no exposure shows the chain ladder's ultimate.".to_owned()),
        Some(format!("Used: {}", method_note(settings).replacen("By", "by", 1))),
    ];
    let rows = triangle.labels().into_iter().enumerate().map(origin).chain(totals);
    let exhibit = notes
        .into_iter()
        .flatten()
        .fold(columns::METHODS.exhibit("Ultimates by method", rows).compact(), Exhibit::note);
    let figures = PriorProjections { bornhuetter_ferguson: by_typed, cape_cod: by_exposure };
    Report { figures, exhibits: vec![exhibit] }.labelled(simulated(settings.simulated))
}
