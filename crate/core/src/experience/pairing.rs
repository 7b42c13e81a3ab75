//! Matches the figures of separate tables by class and period.

use super::tally::{Origin, Tally, unify_case};
use super::wide::Figures;
use super::{Experience, MEASURES};
use crate::notice::{Notice, Result, about};
use crate::stats::sorted_distinct;
use crate::table::{Choice, Grain, Role, Timeline};
use crate::text::list;

/// What notices call a measure's table, and the field of a study that holds it.
pub fn subject(measure: Role) -> (&'static str, &'static str) {
    match measure {
        Role::Exposure => ("Exposure", "data.exposure"),
        Role::Claims => ("Claims", "data.claims"),
        _ => ("Cost", "data.cost"),
    }
}

fn periods(of: &Figures) -> Vec<f64> {
    sorted_distinct(of.figures.iter().map(|figure| figure.period))
}

/// Moves a table's periods on to the claims' timeline, and drops those that the claims lack.
fn align(other: &mut Figures, claims: &Figures, notices: &mut Vec<Notice>) -> Result<()> {
    if other.names != claims.names {
        return Err(Notice::error(
            "unpaired",
            format!(
                "This table is by {}, but the claims are by {}. Give both the same columns.",
                list(&other.names),
                list(&claims.names)
            ),
        ));
    }
    let label = |timeline: &Option<Timeline>, period: f64| {
        timeline.as_ref().map_or_else(|| "no period".to_owned(), |timeline| timeline.label(period))
    };
    let by_year_end = other.table.choices().contains(&Choice::PairByYearEnd);
    let grains = [&other.timeline, &claims.timeline].map(|timeline| timeline.as_ref().and_then(Timeline::grain));
    let shift = match grains {
        _ if other.timeline == claims.timeline => Some(0.0),
        [Some(Grain::Years), Some(Grain::FinancialYears)] => Some(-f64::from(by_year_end)),
        [Some(Grain::FinancialYears), Some(Grain::Years)] => Some(f64::from(by_year_end)),
        _ => None,
    };
    let wanted = periods(claims);
    let (paired, spare): (Vec<f64>, Vec<f64>) =
        periods(other).into_iter().partition(|period| shift.is_some_and(|shift| wanted.contains(&(period + shift))));
    let (Some(shift), Some(&first), Some(&last)) = (shift, paired.first(), paired.last()) else {
        let [own, theirs] =
            [&*other, claims].map(|of| list(periods(of).into_iter().take(3).map(|period| label(&of.timeline, period))));
        return Err(Notice::error(
            "unpaired",
            format!(
                "Its periods, which start {own}, do not match the claims', which start {theirs}. Give both tables the same periods."
            ),
        ));
    };
    if other.timeline != claims.timeline {
        let pair = |period: f64| {
            format!("{} with {}", label(&other.timeline, period), label(&claims.timeline, period + shift))
        };
        let notice = Notice::info(
            "paired_periods",
            format!("Years were paired with the claims' years from {} to {}.", pair(first), pair(last)),
        );
        notices.push(if by_year_end {
            notice
        } else {
            notice.fix("Pair by the year in which each ends instead", Choice::PairByYearEnd)
        });
    }
    if !spare.is_empty() {
        notices.push(Notice::info(
            "spare_periods",
            format!(
                "Left out, because the claims have no such period: {}.",
                list(spare.iter().map(|&period| label(&other.timeline, period)))
            ),
        ));
    }
    other.figures.retain(|figure| paired.contains(&figure.period));
    other.figures.iter_mut().for_each(|figure| figure.period += shift);
    Ok(())
}

pub fn join(
    exposure: Figures,
    claims: Figures,
    cost: Option<Figures>,
    notices: &mut Vec<Notice>,
) -> Result<Experience> {
    let mut others: Vec<Figures> = [exposure].into_iter().chain(cost).collect();
    for (other, measure) in others.iter_mut().zip([Role::Exposure, Role::Cost]) {
        let (subject, field) = if other.shared { ("", "data.table") } else { subject(measure) };
        about(subject, field, notices, |notices| align(other, &claims, notices))?;
    }
    let mut tally = Tally::new(claims.names.clone(), claims.timeline.clone(), others.len() == 2);
    let mut tables = others;
    tables.insert(1, claims);
    unify_case(tables.iter_mut().flat_map(|table| &mut table.figures).flat_map(|figure| &mut figure.labels));

    let mut cells: Vec<[Option<(f64, Origin)>; 3]> = Vec::new();
    for (measure, table) in tables.iter().enumerate() {
        for figure in &table.figures {
            let slot = tally.slot(figure.labels.clone(), figure.period);
            cells.resize(tally.len(), [None; 3]);
            let origin = Origin {
                table: &table.table,
                column: table.table.column(figure.column),
                row: figure.row,
                about: (!table.shared).then(|| subject(MEASURES[measure])),
            };
            cells[slot][measure] = Some(match cells[slot][measure] {
                // A negative part is kept as it is, so that the message can name its cell.
                Some((sum, first)) if sum < 0.0 => (sum, first),
                Some((sum, first)) if figure.value >= 0.0 => (sum + figure.value, first),
                _ => (figure.value, origin),
            });
        }
    }
    for (slot, cell) in cells.iter().enumerate() {
        tally.add(
            slot,
            cell.map(|figure| figure.map_or(f64::NAN, |(value, _)| value)),
            |measure| cell[measure].map(|(_, origin)| origin),
            notices,
        )?;
    }
    tally.finish(notices)
}
