//! The triangles that a listing of claims gives.

use crate::exhibit::{Exhibit, dollars, number};
use crate::listing::{Cohorts, Developing};
use crate::report::Report;
use crate::study::Study;
use crate::table::Grain;
use crate::wire::{apply, shown};

/// Which triangles there are.
#[apply(shown!)]
pub struct ListedTriangles {
    /// Those that the listing has the columns for. There is a table of each.
    pub given: Vec<Developing>,
    /// The one that fills the study's development.
    pub developing: Option<Developing>,
    /// Their periods.
    pub periods: Grain,
}

pub(crate) fn triangles(study: &Study, cohorts: &Cohorts, developing: Option<Developing>) -> Report<ListedTriangles> {
    let given: Vec<Developing> = Developing::ALL.into_iter().filter(|&measure| cohorts.gives(measure)).collect();
    let exhibit = |&measure: &Developing| {
        let totals = cohorts.totals(measure);
        let ages: Vec<String> = (1..=totals[0].len()).map(|age| age.to_string()).collect();
        let id = format!("triangle-{measure:?}").to_lowercase();
        Exhibit::grid(
            &id,
            format!("Triangle of {}, to date", measure.noun()),
            "Accident period",
            &cohorts.labels(),
            &ages,
            |origin, age| {
                let total = totals[origin].get(age).copied().flatten();
                if measure == Developing::Counts { number(total, 0) } else { dollars(total, 0) }
            },
        )
    };
    let exhibits = given.iter().map(exhibit).collect();
    Report { figures: ListedTriangles { given, developing, periods: cohorts.grain }, exhibits }
        .labelled(study.data_label())
}
