//! What banding, rounding and adopting cost in fit, and the fitted tables as they are then published.

use super::Report;
use crate::by_label::ByLabel;
use crate::exhibit::{Entry, Exhibit, number, percent, row};
use crate::money::Exact;
use crate::notice::Result;
use crate::relativity::{CLASS, Departure, Measure, RelativityTables};
use crate::schedule::tariff::{RatingTable, Tariff};
use crate::study::{Rate, Rates, Study, Tabulated};
use crate::text::list;
use crate::wire::{apply, shown};

/// The ten decimals that an unrounded table keeps stay well within this.
const NO_CHANGE: f64 = 1e-7;

/// The choices that a study's tables offer.
#[apply(shown!)]
pub struct TariffCost {
    /// The names of the factors that can be banded.
    pub curves: Vec<String>,
}

/// The tables in force, with the classes' own relativities in place. `None` where those are against another class.
fn as_adopted(tabulated: &Tabulated, rates: &Rates) -> Option<RelativityTables> {
    let mut tables = rates.factors.clone();
    let (by_label, classes): (ByLabel<&Rate>, _) =
        (rates.classes.iter().map(|rate| (&rate.class, rate)).collect(), tables.factors.get_mut(CLASS)?);
    classes.values = classes.levels.iter().map(|class| by_label.get(class)?.relativity(rates.basis)).collect();
    (classes.levels[tabulated.anchor] == rates.anchor).then_some(tables)
}

fn published(number: usize, table: &RatingTable) -> Exhibit {
    let key = |cell: &String| if cell == "*" { "Any other".to_owned() } else { cell.clone() };
    let down = table.by.len() - usize::from(!table.across.is_empty());
    let entries = |cells: &Vec<String>| {
        let figures = cells[down..].iter().map(|cell| figure(cell.parse().ok()));
        cells[..down].iter().map(|cell| key(cell).into()).chain(figures).collect()
    };
    let across = table.across.iter().map(|cell| format!("{} {}", table.by[down], key(cell)));
    let single = table.across.is_empty().then(|| "Relativity".to_owned());
    let headings = table.by[..down].iter().cloned().chain(across).chain(single);
    let title = format!("As published: {}", table.name);
    Exhibit::new(&format!("fitted-table-{number}"), title, headings, table.rows.iter().map(entries))
}

fn figure(relativity: Option<Exact>) -> Entry {
    relativity.map_or_else(|| "No price".into(), super::premiums::brief_percent)
}

/// The first table is the cost. Each row of it has the steps above it too.
pub fn tariff_cost(study: &Study, tabulated: &Tabulated, rates: &Rates) -> Result<Report<TariffCost>> {
    let Tabulated { fitted, anchor, .. } = tabulated;
    let (model, mut tables) = (fitted.row_relativities(*anchor)?, tabulated.tables.clone());
    let mut stages = vec![("As tables", fitted.departure(&model, &tables))];
    if study.schedule.band(&mut tables)? {
        stages.push(("Banded", fitted.departure(&model, &tables)));
    }
    if study.schedule.round(&mut tables)? {
        stages.push(("Rounded", fitted.departure(&model, &tables)));
    }
    let is_new = |adopted: &Departure| {
        let last = &stages[stages.len() - 1].1;
        (adopted.deviance - last.deviance).abs() + (adopted.premium - last.premium).abs() > NO_CHANGE
    };
    let adopted = as_adopted(tabulated, rates).map(|tables| fitted.departure(&model, &tables)).filter(is_new);
    stages.extend(adopted.map(|adopted| ("Adopted", adopted)));

    let deviance = fitted.fit(Measure::Frequency).map_or(0.0, |fit| fit.deviance);
    let rows = stages.into_iter().map(|(name, Departure { deviance: own, premium, largest: (largest, row) })| {
        let levels = fitted.levels_of_row(row).into_iter().enumerate();
        let place = list(levels.map(|(factor, level)| tables.level_name(factor, level)));
        let place = if largest.abs() > NO_CHANGE { place } else { String::new() };
        let [premium, largest] = [premium, largest].map(|change| percent(change, 2).signed());
        row![name, number(own, 2), number(own - deviance, 2).signed(), premium, largest, place]
    });
    let headings = ["Tariff", "Deviance", "Change", "Total premium", "Largest change", "Where"];
    let rows = [row!["Fitted model", number(deviance, 2)]].into_iter().chain(rows);
    let cost = Exhibit::new("tariff-cost", "What the tariff costs in fit", headings, rows).compact().note(
        "Each row includes the steps above it, and is set against the fitted model. The deviance is that of the claim \
         counts, with the tariff's whole departure from the model laid on frequency, and scaled to the same total. \
         Premiums are at the same limits, and their total is on the latest exposure.",
    );

    let mut tariff = Tariff::default();
    rates.factors.add_to(&mut tariff);
    let exhibits = [cost].into_iter().chain(tariff.tables.iter().zip(1..).map(|(own, number)| published(number, own)));
    let curves = tables.factors.iter().filter(|factor| !factor.curve.is_empty()).map(|factor| factor.name.clone());
    let figures = TariffCost { curves: curves.collect() };
    Ok(Report { figures, exhibits: exhibits.collect() }.labelled(study.data_label()))
}
