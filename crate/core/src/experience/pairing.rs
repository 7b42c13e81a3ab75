//! Matches the figures of separate tables, or blocks of one, by class and period.

use super::blocks::Block;
use super::candidates::{Candidate, Selection, select};
use super::cell_sums::{CellSums, Origin, unify_case};
use super::recipe::Recipe;
use super::wide::Figures;
use super::{Experience, MEASURES};
use crate::notice::{Code, Notice, Result, about};
use crate::stats::sorted_distinct;
use crate::table::{Choice, Coded, Grain, Role, Timeline};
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
            Code::Unpaired,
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
    // What to add to its periods to get the claims'. `None` where the two timelines cannot be matched.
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
            Code::Unpaired,
            format!(
                "Its periods, which start {own}, do not match the claims', which start {theirs}. \
                 Give both tables the same periods."
            ),
        ));
    };
    if other.timeline != claims.timeline {
        let pair = |period: f64| {
            format!("{} with {}", label(&other.timeline, period), label(&claims.timeline, period + shift))
        };
        let notice = Notice::info(
            Code::PairedPeriods,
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
            Code::SparePeriods,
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

/// Runs some work on a block, and labels its notices with the block's table where there are several.
fn within<T>(
    candidate: &Candidate,
    notices: &mut Vec<Notice>,
    work: impl FnOnce(&mut Vec<Notice>) -> Result<T>,
) -> Result<T> {
    match candidate.table_of.map(subject) {
        Some((subject, field)) => about(subject, field, notices, work),
        None => work(notices),
    }
}

/// What is a total in one table is a total in all, even where its figures there do not show it.
fn drop_totals(tables: &mut [Figures]) {
    let is_gone = |table: &Figures, label: &String| table.figures.iter().all(|figure| figure.labels[0] != *label);
    let totals: Vec<String> =
        tables.iter().flat_map(|table| table.totals.iter().filter(|label| is_gone(table, label)).cloned()).collect();
    for Figures { table, figures, .. } in tables {
        figures.retain(|figure| {
            !table.said_total(&figure.labels[0]).unwrap_or_else(|| totals.contains(&figure.labels[0]))
        });
    }
}

/// Asks which block holds a measure that none is headed as. Cost is needed only if a table was given for it.
fn require_measures(candidates: &[Candidate], selection: &Selection, wanted: &[Role]) -> Result<()> {
    let given = |measure: Role| candidates.iter().filter(move |candidate| candidate.table_of == Some(measure));
    if let Some(measure) = wanted
        .iter()
        .copied()
        .find(|&measure| selection.main(measure).is_none() && (measure != Role::Cost || given(measure).count() > 0))
    {
        let question = Notice::error(
            Code::MissingColumn,
            format!("No block of figures is headed as the {}. Say which one holds it.", measure.noun()),
        );
        let (name, field) = subject(measure);
        let offer = |question: Notice, Candidate { subject, .. }: &Candidate| {
            question.fix(format!("Use {}", subject.title()), subject.with_role(measure))
        };
        return Err(given(measure).fold(question, offer).within(name).at(field));
    }
    Ok(())
}

/// One block's figure for one cell, and where it was first read.
#[derive(Clone, Copy)]
struct Entry<'t> {
    value: f64,
    origin: Origin<'t>,
}

/// Chooses among the blocks, reads those chosen, and sums them into one experience of the `wanted` measures.
pub fn join(blocks: &[Block], wanted: &[Role], notices: &mut Vec<Notice>) -> Result<Experience> {
    let candidates: Vec<Candidate> = blocks.iter().map(|block| block.candidate.clone()).collect();
    let selection = select(&candidates, notices)?;
    require_measures(&candidates, &selection, wanted)?;
    let mut used = selection.used();
    let read = |&(index, _): &(usize, Role)| within(&candidates[index], notices, |notices| blocks[index].read(notices));
    let mut tables = used.iter().map(read).collect::<Result<Vec<Figures>>>()?;
    // The claims come first, because the others' periods are matched to theirs.
    let claims = used.iter().position(|(index, _)| selection.claims == Some(*index)).unwrap_or(0);
    used[..=claims].rotate_right(1);
    tables[..=claims].rotate_right(1);
    let (claims, others) = tables.split_at_mut(1);
    for (other, (index, _)) in others.iter_mut().zip(&used[1..]) {
        within(&candidates[*index], notices, |notices| align(other, &claims[0], notices))?;
    }
    drop_totals(&mut tables);
    unify_case(tables.iter_mut().flat_map(|table| &mut table.figures).flat_map(|figure| &mut figure.labels));

    let mut tally = CellSums::new(tables[0].names.clone(), tables[0].timeline.clone(), selection.cost.is_some());
    // For each slot, an entry for each candidate, and a number for its class.
    let (mut cells, mut classes) = (Vec::<Vec<Option<Entry>>>::new(), Vec::new());
    let (mut numbers, mut added) = (hashbrown::HashMap::new(), Vec::new());
    for (table, &(index, measure)) in tables.iter().zip(&used) {
        for figure in &table.figures {
            let (slot, next) = (tally.slot(figure.labels.clone(), figure.period), numbers.len() as u32);
            cells.resize(tally.len(), vec![None; candidates.len()]);
            classes.resize(tally.len(), *numbers.entry(&figure.labels).or_insert(next));
            let about = candidates[index].table_of.map(subject);
            let origin =
                Origin { table: &table.table, column: table.table.column(figure.column), row: figure.row, about };
            added.extend(cells[slot][index].map(|_| (measure, origin)));
            cells[slot][index] = Some(match cells[slot][index] {
                // A negative part is kept as it is, so that the message can name its cell.
                Some(sum) if sum.value < 0.0 => sum,
                Some(sum) if figure.value >= 0.0 => Entry { value: sum.value + figure.value, ..sum },
                _ => Entry { value: figure.value, origin },
            });
        }
    }
    let column = |index: usize| {
        let entries = cells.iter().map(|cell| cell[index].map_or(f64::NAN, |entry| entry.value)).collect();
        Some(Coded { codes: (0..cells.len() as u32).collect(), entries })
    };
    let values: Vec<Option<Coded<f64>>> = (0..candidates.len()).map(column).collect();
    let recipe = Recipe::new(&candidates, &selection, &values, &classes, notices)?;
    if let Some((_, origin)) = added.iter().find(|(measure, _)| !recipe.is_additive(*measure)) {
        let problem = "is a second rate or average for its class and period, and those cannot be added up. \
                       Give totals, or one row for each.";
        return Err(origin.label(origin.column.error(origin.row, Code::RepeatedRow, problem)));
    }
    for (slot, cell) in cells.iter().enumerate() {
        let origin = |measure: usize| Some(cell[selection.main(MEASURES[measure])?]?.origin);
        tally.add(slot, recipe.figures(slot), origin, notices)?;
    }
    tally.finish(recipe.is_written, notices)
}
