//! Reads one block of figures: classes by periods, periods by classes, or a column of a long table.

use super::blocks::Headed;
use super::candidates::Candidate;
use super::keys::{Keys, label_columns, labels, read_periods, require_labels, take_sections};
use super::long::{KEYS, is_summed};
use super::repeats::{Repeats, chosen_rows, spare_columns};
use super::{CLAIMS, EXPOSURE, totals};
use crate::notice::{Code, Notice, Result};
use crate::table::number::stated_scale;
use crate::table::{Choice, Coded, Column, Parting, Role, Roles, Table, Timeline, is_total, looks_like_period};
use crate::text::{class_label, quoted};

/// One figure, with the class and period that it is for, and its place in the table.
pub struct Figure {
    /// The class first, then a label for each further factor.
    pub labels: Vec<String>,
    pub period: f64,
    /// NaN where it is unknown.
    pub value: f64,
    pub row: usize,
    pub column: usize,
}

/// A block, once it has been read.
pub struct Figures {
    /// The rows that the figures came from.
    pub table: Table,
    /// The names of the factors that label each figure.
    pub names: Vec<String>,
    pub timeline: Option<Timeline>,
    pub figures: Vec<Figure>,
    /// The labels that were found to be totals, and left out.
    pub totals: Vec<String>,
}

/// One column of a table that has a row for each class and period.
pub fn down(
    table: &Table,
    column: usize,
    candidate: &Candidate,
    named_by: Option<usize>,
    notices: &mut Vec<Notice>,
) -> Result<Figures> {
    let (mut roles, measure) = (Roles::chosen(table)?, candidate.measure().unwrap_or(Role::Claims));
    named_by.into_iter().for_each(|index| roles.account_for(table.column(index)));
    roles.assume(table.column(column), measure);
    let measures = super::long::measure_columns(table)?;
    let is_measure = |other: &Column| super::long::candidate(table, *other, None).kind().measure().is_some();
    measures.into_iter().filter(is_measure).for_each(|other| roles.account_for(other));
    roles.complete(&KEYS)?;
    take_sections(table, &mut roles);
    let keys = Keys::read(table, &roles, &Vec::from_iter(is_summed(candidate).then_some(column)), notices)?;
    keys.table.note_copies(notices);
    let scale = named_by.map_or(table.title_scale(), |_| shared_scale(table, &Vec::new(), candidate));
    let values = keys.table.column(column).volumes(scale, notices)?;
    // In the search for repeats, a cost stands in for the claims.
    let place = if measure == Role::Exposure { EXPOSURE } else { CLAIMS };
    let figures_of = |row: usize| std::array::from_fn(|index| if index == place { *values.at(row) } else { f64::NAN });
    let repeats = Repeats::find(&keys, &spare_columns(&roles), &figures_of, notices)?;
    repeats.column.into_iter().for_each(|index| roles.account_for(table.column(index)));
    roles.describe_besides(&[measure], notices);
    let figure = |row: usize| {
        let value = repeats.adjusted(row, figures_of(row))?[place];
        Some(Figure { labels: keys.labels_at(row), period: keys.period_at(row), value, row, column })
    };
    let figures = (0..keys.table.len()).filter_map(figure).collect();
    let totals = labels(keys.totals.column(roles.need(Role::Class)?.index)).entries;
    Ok(Figures {
        names: keys.names,
        timeline: keys.periods.map(|(timeline, _)| timeline),
        table: keys.table,
        figures,
        totals,
    })
}

/// The unit in a block's own name, in a heading that only its first column or the corner carries, or in the titles.
fn shared_scale(table: &Table, headed: &Headed, candidate: &Candidate) -> Option<f64> {
    if candidate.subject.key.is_none() {
        let mut parts = table.columns().flat_map(|column| column.heading());
        let in_section = table.section().and_then(|section| stated_scale(section.text(0)));
        return in_section.or_else(|| parts.find_map(|part| stated_scale(part))).or(table.title_scale());
    }
    let chosen = table.choices().iter().rev().find_map(|choice| match choice {
        Choice::Unit { column: Some(name), scale } if name.eq_ignore_ascii_case(&candidate.subject.name) => {
            Some(*scale)
        }
        _ => None,
    });
    let mut parts = headed.iter().flat_map(|(index, _)| table.column(*index).heading());
    // Above several measures, a title's unit is about the cost if it is in dollars.
    // A stack's title is its first block's.
    let is_cost = candidate.measure() == Some(Role::Cost);
    let applies = |title: &&String| {
        (is_cost || !title.contains('$')) && (table.section().is_none() || title.contains('$')) && is_summed(candidate)
    };
    let in_title = || table.titles().iter().rev().filter(applies).find_map(|title| stated_scale(title));
    chosen
        .or(stated_scale(&candidate.subject.name))
        .or_else(|| parts.find_map(|part| stated_scale(part)))
        .or_else(in_title)
}

/// Reads the grid of figures, and checks it against the totals below and beside it.
fn amounts(
    body: &Table,
    below: &Table,
    columns: &[usize],
    beside: Option<usize>,
    scale: Option<f64>,
    is_summed: bool,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Coded<f64>>> {
    let amounts =
        columns.iter().map(|&index| body.column(index).volumes(scale, notices)).collect::<Result<Vec<_>>>()?;
    if !below.is_empty() || beside.is_some() {
        let checked = if is_summed { "checked against their parts, and " } else { "" };
        notices.push(Notice::info(Code::Totals, format!("Totals were {checked}left out.")));
    }
    if !is_summed {
        return Ok(amounts);
    }
    if below.len() == 1 {
        for (&index, values) in columns.iter().zip(&amounts) {
            notices.extend(totals::check(
                below.column(index),
                0,
                scale,
                &(0..body.len()).map(|row| *values.at(row)).collect::<Vec<_>>(),
            ));
        }
    }
    if let Some(index) = beside {
        for row in 0..body.len().min(500) {
            notices.extend(totals::check(
                body.column(index),
                row,
                scale,
                &amounts.iter().map(|values| *values.at(row)).collect::<Vec<_>>(),
            ));
        }
    }
    Ok(amounts)
}

/// The timeline of some columns' headings, each of which must be a period of its own.
fn headed_timeline(whole: &Table, periods: &[Column], headings: &[&str]) -> Result<Timeline> {
    let timeline = whole.timeline(headings, |odd, problem| {
        let notice = Notice::error(
            Code::BadPeriod,
            format!(
                "The heading of column {}, {}, {problem}",
                crate::table::letter(periods[odd].index),
                quoted(headings[odd])
            ),
        );
        if looks_like_period(headings[odd]) {
            notice
        } else {
            notice.fix("Leave the column out", Choice::Role { column: periods[odd].key(), role: Role::Ignore })
        }
    })?;
    if let Some(twice) = (1..headings.len()).find(|&i| headings[..i].contains(&headings[i])) {
        let message = format!(
            "Two columns are headed {}. Correct the heading of column {}, or leave it out.",
            quoted(headings[twice]),
            crate::table::letter(periods[twice].index)
        );
        return Err(Notice::error(Code::RepeatedPeriod, message)
            .fix("Leave the column out", Choice::Role { column: periods[twice].key(), role: Role::Ignore }));
    }

    Ok(timeline)
}

/// The roles of the columns beside the periods. Unless a heading names the class, the first spare column is taken.
fn label_roles<'t>(whole: &'t Table, headed: &Headed, named_by: Option<usize>) -> Result<Roles<'t>> {
    let is_label = |column: &Column| {
        headed.iter().all(|(index, _)| *index != column.index)
            && Some(column.index) != named_by
            && column.period().is_none()
            && column.period_in_name().is_none()
    };
    let mut roles = Roles::chosen(whole)?;
    whole.columns().filter(|column| !is_label(column)).for_each(|column| roles.account_for(column));
    roles.complete(&[Role::Class, Role::District])?;
    if roles.get(Role::Class).is_none() {
        let first = roles.unassigned().next().ok_or_else(|| {
            Notice::error(
                Code::MissingColumn,
                "No column before the periods names the classes. Copy the table with its first column.",
            )
        })?;
        roles.assume(first, Role::Class);
    }
    Ok(roles)
}

/// A grid with a row for each class. `named_by` is a column that names the block, and is no key.
pub fn periods_across(
    whole: &Table,
    headed: &Headed,
    candidate: &Candidate,
    named_by: Option<usize>,
    notices: &mut Vec<Notice>,
) -> Result<Figures> {
    let roles = label_roles(whole, headed, named_by)?;
    let (sums, periods): (Vec<_>, Vec<_>) = headed.iter().partition(|(_, heading)| is_total(heading));
    let headings: Vec<&str> = periods.iter().map(|(_, heading)| heading.as_str()).collect();
    let indices: Vec<usize> = periods.iter().map(|(index, _)| *index).collect();
    let timeline =
        headed_timeline(whole, &indices.iter().map(|&index| whole.column(index)).collect::<Vec<_>>(), &headings)?;

    let named = label_columns(&roles)?;
    let keys: Vec<usize> = named.iter().map(|(_, column)| column.index).collect();
    let first_period = indices.first().copied().unwrap_or(0);
    let spare: Vec<usize> = roles
        .unassigned()
        .filter(|column| column.index < first_period || column.is_section() || !column.holds_figures())
        .map(|column| column.index)
        .collect();
    let is_nested = keys.len() + spare.iter().filter(|&&index| index < first_period).count() > 1;
    let filled = keys.iter().filter(|_| is_nested).fold(whole.clone(), |table, &index| table.filled_down(index));
    let chosen = choose_rows(&filled, &keys, &spare, notices)?;
    let measures = if is_summed(candidate) { &indices[..] } else { &[] };
    let is_sum = chosen.find_totals(&Parting { keys: &keys, others: &spare, measures, codes: true }, notices)?;
    let (table, below) = (chosen.filter(|row| !is_sum[row]), chosen.filter(|row| is_sum[row]));
    let labelled: Vec<Coded<String>> = keys.iter().map(|&index| labels(table.column(index))).collect();
    keys.iter().zip(&labelled).try_for_each(|(&index, labels)| require_labels(table.column(index), labels, &table))?;
    let key = |row: usize| labelled.iter().map(|labels| labels.at(row).clone()).collect::<Vec<_>>();
    refuse_repeats(&table, table.column(keys[0]), key)?;

    let scale = shared_scale(&table, headed, candidate);
    let values =
        amounts(&table, &below, &indices, sums.first().map(|(index, _)| *index), scale, is_summed(candidate), notices)?;
    let positions: Vec<_> = headings.iter().copied().map(timeline.positions(&headings)).collect();
    let mut figures = Vec::new();
    for ((&column, position), values) in indices.iter().zip(positions).zip(values) {
        let period = position.ok_or_else(|| {
            let heading = quoted(&whole.column(column).name());
            Notice::error(
                Code::BadPeriod,
                format!("{heading} cannot be read as the kind of period chosen. Choose another."),
            )
        })?;
        figures.extend((0..table.len()).map(|row| Figure {
            labels: key(row),
            period,
            value: *values.at(row),
            row,
            column,
        }));
    }
    let (names, totals) = (named.into_iter().map(|(name, _)| name).collect(), labels(below.column(keys[0])).entries);
    Ok(Figures { table, names, timeline: Some(timeline), figures, totals })
}

/// Where each class has several rows, such as reported and ultimate claims, the ones that the user chose.
fn choose_rows(table: &Table, keys: &[usize], spare: &[usize], notices: &mut Vec<Notice>) -> Result<Table> {
    let labelled: Vec<Coded<String>> = keys.iter().map(|&index| labels(table.column(index))).collect();
    let key = |row: usize| labelled.iter().map(|labels| labels.at(row)).collect::<Vec<_>>();
    // Each section may end in a total of its own, and that alone is no repeat.
    let rows: Vec<usize> = (0..table.len()).filter(|&row| !is_total(key(row)[0])).collect();
    if rows.iter().map(|&row| key(row)).collect::<hashbrown::HashSet<_>>().len() == rows.len() {
        return Ok(table.clone());
    }
    let columns = spare.iter().map(|&index| table.column(index));
    let telling: Vec<Column> =
        columns.filter(|column| (2..table.len()).contains(&column.texts().entries.len())).collect();
    if let Some(chosen) = chosen_rows(table, &telling, notices) {
        return choose_rows(&chosen, keys, spare, notices);
    }
    match telling.first().filter(|_| !table.choices().contains(&Choice::SumRepeats)) {
        Some(&column) => Err(column.ask_rows(&column.texts().entries)),
        None => Ok(table.clone()),
    }
}

/// In a grid a label that comes twice is more likely a second table, or a slip, than a part to be added.
fn refuse_repeats<K: Eq + std::hash::Hash>(table: &Table, column: Column, key: impl Fn(usize) -> K) -> Result<()> {
    let mut seen = hashbrown::HashMap::new();
    let repeat = (0..table.len()).find_map(|row| seen.insert(key(row), row).map(|earlier| (row, earlier)));
    match repeat.filter(|_| !table.choices().contains(&Choice::SumRepeats)) {
        None => Ok(()),
        Some((row, earlier)) => Err(column
            .error(
                row,
                Code::RepeatedRow,
                &format!("repeats row {}. If a second table starts here, give it separately.", table.line(earlier)),
            )
            .fix("Add such rows up", Choice::SumRepeats)
            .fix("Leave the row out", Choice::LeaveOut { row: table.line(row), column: None })),
    }
}

/// A grid with a row for each period. `periods` is the index of their column.
pub fn classes_across(
    whole: &Table,
    periods: usize,
    headed: &Headed,
    candidate: &Candidate,
    notices: &mut Vec<Notice>,
) -> Result<Figures> {
    let is_sum = |row: usize| is_total(whole.column(periods).text(row));
    let (table, below) = (whole.filter(|row| !is_sum(row)), whole.filter(is_sum));
    if table.is_empty() {
        return Err(Notice::error(Code::Empty, "Every row is a total. Paste the rows for each period."));
    }
    let (timeline, positions) = read_periods(&table, periods, notices)?;
    refuse_repeats(&table, table.column(periods), |row| table.column(periods).text(row))?;
    let (sums, classes): (Vec<_>, Vec<_>) = headed.iter().partition(|(_, heading)| whole.heads_total(heading));
    let indices: Vec<usize> = classes.iter().map(|(index, _)| *index).collect();
    let scale = shared_scale(whole, headed, candidate);
    let values =
        amounts(&table, &below, &indices, sums.first().map(|(index, _)| *index), scale, is_summed(candidate), notices)?;
    let mut figures = Vec::new();
    for (&&(column, ref heading), values) in classes.iter().zip(values) {
        if heading.is_empty() {
            let unnamed = whole.column(column);
            let message =
                format!("{} has no heading to name its class. Add one, or leave the column out.", unnamed.name());
            return Err(Notice::error(Code::MissingLabel, message)
                .fix("Leave the column out", Choice::Role { column: unnamed.key(), role: Role::Ignore }));
        }
        let class = class_label(heading);
        figures.extend((0..table.len()).map(|row| Figure {
            labels: vec![class.clone()],
            period: *positions.at(row),
            value: *values.at(row),
            row,
            column,
        }));
    }
    notices.push(Notice::info(Code::ClassesAcross, "Periods run down the table and classes across it."));
    let totals = sums.iter().map(|(_, heading)| class_label(heading)).collect();
    Ok(Figures { table, names: vec!["class".to_owned()], timeline: Some(timeline), figures, totals })
}
