//! What a review takes from its triangles: the frequency, the shares, the recoveries and the index.

use crate::development::{Development, Selection, Series};
use crate::exhibit::{Exhibit, dollars, number, percent, row};
use crate::labels::simulated;
use crate::notice::Result;
use crate::report::development::method_note;
use crate::report::{Report, columns, tables};
use crate::stats::diagnostics::ratio;
use crate::study::Developed;
use crate::study::development::recovery::Recovered;
use crate::text::list;

/// `2014Q1 to 2015Q4`, and any between that are left out.
fn named(developed: &Developed, origins: &[usize]) -> String {
    let (labels, first, last) = (developed.triangle.labels(), origins[0], origins[origins.len() - 1]);
    let missing: Vec<&String> =
        (first..last).filter(|origin| !origins.contains(origin)).map(|origin| &labels[origin]).collect();
    let span = if first == last { labels[first].clone() } else { format!("{} to {}", labels[first], labels[last]) };
    if missing.is_empty() { span } else { format!("{span}, without {}", list(missing)) }
}

fn frequency(settings: &Development, developed: &Developed, selection: &Selection) -> Result<Option<Exhibit>> {
    let Some(years) = &developed.vehicle_years else { return Ok(None) };
    let (origins, labels) = (developed.selected(selection)?, developed.triangle.labels());
    let line = |name: &str, origins: &[usize]| {
        let sum = |figures: &[f64]| origins.iter().map(|&origin| figures[origin]).sum::<f64>();
        row![
            name,
            number(origins.iter().map(|&origin| years[origin]).sum::<Option<f64>>(), 0),
            number(sum(&developed.ultimates), 1),
            percent(ratio(sum(&developed.projection.latest), sum(&developed.ultimates)), 0),
            percent(developed.frequency_of(origins), 4)
        ]
    };
    let rows = origins.iter().map(|&origin| line(&labels[origin], &[origin])).chain([line("Total", &origins)]);
    let headings = ["Accident period", "Vehicle-years", "Ultimate claims", "Notified", "Frequency"];
    Ok(Some(Exhibit::new("selected-frequency", "The selected frequency", headings, rows).note(method_note(settings))))
}

fn shares(developed: &Developed, selection: &Selection) -> Result<Option<Exhibit>> {
    if developed.segments.is_empty() || developed.by_class {
        return Ok(None);
    }
    let (origins, shares) = (developed.selected_for_shares(selection)?, developed.selected_shares(selection)?);
    let rows =
        shares.iter().map(|own| row![&own.name, percent(own.average, 5), percent(own.trend, 5), percent(own.share, 2)]);
    let exhibit =
        Exhibit::new("selected-shares", "The selected shares", ["Severity", "Average", "Trended", "Share"], rows);
    let unit = if developed.frequency_of(&origins).is_some() { "frequency" } else { "part of the claims" };
    let trend = match selection.trended.is_empty() {
        true => String::new(),
        false => {
            format!("Trends are taken to {}.", developed.triangle.timeline.label(developed.trended_to(selection)?))
        }
    };
    Ok(Some(
        exhibit.compact().note(format!("From each severity's {unit} in {}.", named(developed, &origins))).note(trend),
    ))
}

/// The frequency needs exposure, and the shares a triangle by severity.
pub fn selections(settings: &Development, developed: &Developed, selection: &Selection) -> Result<Report<()>> {
    let exhibits = [frequency(settings, developed, selection)?, shares(developed, selection)?];
    Ok(tables(exhibits.into_iter().flatten().collect()).labelled(simulated(settings.simulated)))
}

pub fn recoveries(settings: &Development, all: &[Recovered]) -> Report<()> {
    let rows = all.iter().map(|Recovered { recovery: own, .. }| {
        row![&own.name, percent(own.frequency, 5), dollars(own.size, 0), dollars(own.frequency * own.size, 2)]
    });
    let summary =
        Exhibit::new("recoveries", "Claims beside the core ones", ["Kind", "Frequency", "Size", "Per vehicle"], rows)
            .note("Each frequency is over the accident periods selected for the core claims.");
    let workings = all.iter().zip(1..).flat_map(|(Recovered { recovery, developed, ages }, i)| {
        let counts = developed.triangle.labels().into_iter().enumerate().map(|(origin, label)| {
            let (latest, ultimate) = (developed.projection.latest[origin], developed.ultimates[origin]);
            row![label, number(latest, 0), number(ultimate, 1), percent(developed.frequency_of(&[origin]), 5)]
        });
        let total: f64 = ages.iter().map(|own| own.weight()).sum();
        let sizes = ages.iter().map(|own| {
            let size = dollars(ratio(own.payments, own.settled), 0);
            row![
                own.age.to_string(),
                number(own.settled, 0),
                dollars(own.payments, 0),
                size,
                percent(own.weight() / total, 1)
            ]
        });
        [
            Exhibit::new(
                &format!("recovery-{i}-counts"),
                format!("{}: claims", recovery.name),
                ["Accident period", "Notified", "Ultimate", "Frequency"],
                counts,
            ),
            Exhibit::new(
                &format!("recovery-{i}-sizes"),
                format!("{}: size", recovery.name),
                ["Development", "Settled", "Payments", "Size", "Weight"],
                sizes,
            )
            .note("The weight is the share of claims expected to settle in that period."),
        ]
    });
    tables([summary].into_iter().chain(workings).collect()).labelled(simulated(settings.simulated))
}

/// An index as it is used, with which of its figures were published.
pub fn index(published: &Series, used: &Series, label: &str) -> Report<()> {
    let last = published.points[published.points.len() - 1].0;
    let rows = used.points.iter().map(|&(position, level)| {
        let is_published = published.points.iter().any(|own| own.0 == position);
        let (is_filled, is_forecast) = (!is_published && position < last, position > last);
        let [given, filled, forecast] = [is_published, is_filled, is_forecast].map(|is| number(is.then_some(level), 2));
        row![used.timeline.label(position), given, filled, forecast]
    });
    tables(vec![columns::INDEX.exhibit("The index as it is used", rows).compact()]).labelled(label)
}
