//! A table with a row for each class and period, or for each policy.

use super::candidates::{Candidate, Kind, Sample, Selection, select};
use super::cell_sums::{CellSums, Origin};
use super::keys::{Keys, take_sections};
use super::recipe::Recipe;
use super::repeats::{Repeats, spare_columns};
use super::{EXACT_FIT, Experience, MEASURES, totals};
use crate::notice::{Code, Notice, Result};
use crate::table::{Choice, Column, Role, Roles, Table, Wording};
use crate::text::{count, list, quoted, words};

/// The roles of the columns that say which cell a row belongs to.
pub const KEYS: [Role; 3] = [Role::Class, Role::District, Role::Period];

/// The unit that a title gives a measure. "($'000)" is about the cost; a bare "(thousand)" could be about any.
fn title_scale(table: &Table, column: Column, measure: Role) -> Result<Option<f64>> {
    let Some((title, scale)) =
        table.titles().iter().find_map(|title| Some((title, crate::table::number::stated_scale(title)?)))
    else {
        return Ok(None);
    };
    let mentions = |role: Role| {
        role.fit(title) > 0 || role == Role::Cost && (title.contains('$') || title.to_lowercase().contains("dollar"))
    };
    let subject = if title.contains('$') {
        Some(Role::Cost)
    } else {
        [Role::Cost, Role::Exposure]
            .into_iter()
            .find(|&role| mentions(role))
            .filter(|_| mentions(Role::Cost) != mentions(Role::Exposure))
    };
    if subject.is_some() || measure == Role::Claims || column.scale().is_some() {
        return Ok((subject == Some(measure)).then_some(scale));
    }
    let unit = |scale| Choice::Unit { column: Some(column.key()), scale };
    let message = format!(
        "The title {} states a unit, but not for which column. Say whether it applies to {}.",
        quoted(title),
        quoted(&column.name())
    );
    Err(Notice::error(Code::WhichUnit, message).fix("It does", unit(scale)).fix("It does not", unit(1.0)))
}

/// The columns that may hold a measure: all but those that are headed, or have been named, as something else.
pub fn measure_columns(table: &Table) -> Result<Vec<Column<'_>>> {
    let roles = Roles::chosen(table)?;
    let is_key = |column: Column| {
        let name = column.name();
        // "Exposure class" is a class, and "Loss year" a period.
        let ends_as_label = words(&name)
            .last()
            .is_some_and(|last| Wording::of(last).has("class,type,category,group,band,district,zone"));
        KEYS.iter().any(|key| key.fit(&name) == EXACT_FIT)
            && MEASURES.iter().all(|measure| measure.fit(&name) < EXACT_FIT)
            || ends_as_label
            || Role::Period.fit(&name) > 0 && column.holds_periods()
    };
    let is_open = |column: &Column| roles.of(*column).map_or_else(|| !is_key(*column), |role| MEASURES.contains(&role));
    Ok(table.columns().filter(|column| !column.is_section()).filter(is_open).collect())
}

/// A column as a source of some measure. `table_of` is the measure that its table was given for, if any.
pub fn candidate(table: &Table, column: Column, table_of: Option<Role>) -> Candidate {
    Candidate { subject: column.subject(), sample: Sample::of([column], table.len()), table_of }
}

/// A long table's columns, with what each is for.
pub struct Columns<'t> {
    pub roles: Roles<'t>,
    /// One for each candidate.
    columns: Vec<Column<'t>>,
    candidates: Vec<Candidate>,
    selection: Selection,
}

impl<'t> Columns<'t> {
    /// Chooses the measures first, and then looks for the keys among the columns that are left.
    pub fn find(table: &'t Table, notices: &mut Vec<Notice>) -> Result<Self> {
        let (mut roles, columns) = (Roles::chosen(table)?, measure_columns(table)?);
        let candidates: Vec<Candidate> = columns.iter().map(|&column| candidate(table, column, None)).collect();
        let selection = select(&candidates, notices)?;
        for measure in MEASURES {
            selection.main(measure).into_iter().for_each(|index| roles.assume(columns[index], measure));
        }
        let parts = selection.used().into_iter().map(|(index, _)| index).chain(selection.rivals.iter().copied());
        parts.for_each(|index| roles.account_for(columns[index]));
        roles.complete(&KEYS)?;
        take_sections(table, &mut roles);
        Ok(Self { roles, columns, candidates, selection })
    }
}

/// Whether a candidate's figures are sums, as far as its heading and cells show.
pub fn is_summed(candidate: &Candidate) -> bool {
    !matches!(candidate.kind(), Kind::Rate | Kind::AverageCost | Kind::CostPerVehicle | Kind::Duration)
        && !candidate.sample.has_percent_signs
}

/// The row, among a table's totals, that sums all the others: the only one, or the one that says so.
fn grand_total(totals: &Table) -> Option<usize> {
    let says_so = |row: usize| totals.columns().any(|column| column.text(row).eq_ignore_ascii_case("grand total"));
    (0..totals.len()).find(|&row| totals.len() == 1 || says_so(row))
}

/// Reads the rows, checks them against any grand total, and sums them into cells.
pub fn read(whole: &Table, notices: &mut Vec<Notice>) -> Result<Experience> {
    let Columns { roles, columns, candidates, selection } = Columns::find(whole, notices)?;
    roles.need(Role::Exposure).and(roles.need(Role::Claims))?;
    let used = selection.used();
    // The claims and cost may yet turn out to be rates and averages, but the exposure is always a sum.
    let summed = used.iter().filter(|(index, _)| is_summed(&candidates[*index]));
    let keys = Keys::read(whole, &roles, &summed.map(|(index, _)| columns[*index].index).collect::<Vec<_>>(), notices)?;
    let (table, mut values, mut scales) = (&keys.table, vec![None; candidates.len()], vec![None; candidates.len()]);
    for &(index, measure) in &used {
        let column = table.column(columns[index].index);
        scales[index] = title_scale(table, column, measure)?.filter(|_| selection.duration != Some(index));
        values[index] = Some(if is_summed(&candidates[index]) {
            column.volumes(scales[index], notices)
        } else {
            column.amounts(scales[index], notices)
        }?);
    }
    let mut said = Vec::new();
    let recipe = Recipe::new(&candidates, &selection, &values, &keys.labels[0].codes, &mut said)?;
    let repeats = Repeats::find(&keys, &spare_columns(&roles), &|row| recipe.figures(row), &mut said)?;
    let mut roles = roles;
    repeats.column.into_iter().for_each(|index| roles.account_for(whole.column(index)));
    roles.describe_besides(&MEASURES, notices);
    notices.append(&mut said);

    if let Some(row) = grand_total(&keys.totals) {
        for &(index, _) in
            used.iter().filter(|&&(index, measure)| recipe.is_additive(measure) && selection.duration != Some(index))
        {
            let parts: Vec<f64> =
                values[index].iter().flat_map(|values| (0..table.len()).map(|row| *values.at(row))).collect();
            notices.extend(totals::check(keys.totals.column(columns[index].index), row, scales[index], &parts));
        }
    }

    let timeline = keys.periods.as_ref().map(|(timeline, _)| timeline.clone());
    let (mut tally, mut slots) =
        (CellSums::new(keys.names.clone(), timeline, selection.cost.is_some()), vec![None; keys.cell_count]);
    let (netted, mut counted) = (super::netting::netted(&keys, &|row| recipe.figures(row), notices), 0);
    for row in 0..table.len() {
        let given = netted.get(&row).copied().unwrap_or_else(|| recipe.figures(row));
        let Some(figures) = repeats.adjusted(row, given) else { continue };
        let slot = *slots[keys.cells[row] as usize]
            .get_or_insert_with(|| tally.slot(keys.labels_at(row), keys.period_at(row)));
        let origin = |measure: usize| {
            let column = table.column(columns[selection.main(MEASURES[measure])?].index);
            Some(Origin { table, column, row, about: None })
        };
        tally.add(slot, figures, origin, notices)?;
        counted += 1;
    }
    if tally.len() < counted {
        let by = list(keys.names.iter().map(String::as_str).chain(keys.periods.as_ref().map(|_| "period")));
        notices.push(Notice::info(
            Code::Summed,
            format!("{} were summed by {by} into {}.", count(counted, "row"), count(tally.len(), "cell")),
        ));
        table.note_copies(notices);
    }
    tally.finish(recipe.is_written, notices)
}
