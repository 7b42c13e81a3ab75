//! A table of one measure: classes by periods, periods by classes, or a long list.

use super::long::{Keys, label_columns, labels, read_periods, require_labels};
use super::totals;
use crate::notice::{Notice, Result};
use crate::table::{Choice, Coded, Column, Role, Roles, Table, Timeline, is_total, looks_like_period};
use crate::text::{class_label, list, quoted};

pub struct Figure {
    pub labels: Vec<String>,
    pub period: f64,
    pub value: f64,
    pub row: usize,
    pub column: usize,
}

pub struct Figures {
    /// The rows that the figures came from.
    pub table: Table,
    pub names: Vec<String>,
    pub timeline: Option<Timeline>,
    pub figures: Vec<Figure>,
    /// Whether it shares its table with the other measures.
    pub shared: bool,
}

pub fn read(table: &Table, measure: Role, notices: &mut Vec<Notice>) -> Result<Figures> {
    table.require_fit(false)?;
    if table.is_by_period() {
        return periods_across(table, table.columns().collect(), notices);
    }
    let mut roles = Roles::find(table, &[Role::Class, Role::District, Role::Period, measure])?;
    let first = table.columns().next().filter(|first| looks_like_period(first.text(0)));
    if let Some(periods) = roles
        .get(Role::Period)
        .or(first)
        .filter(|_| roles.get(Role::Class).is_none_or(|class| first.is_some_and(|first| first.index == class.index)))
    {
        return classes_across(table, periods.index, notices);
    }
    let spare: Vec<Column> = roles.unassigned().filter(|column| column.holds_figures()).collect();
    if let (None, [only]) = (roles.get(measure), &spare[..]) {
        roles.assume(*only, measure);
    }
    let (column, keys) = (roles.need(measure)?.index, Keys::read(table, &roles, notices)?);
    roles.describe(notices);
    keys.table.note_copies(notices);
    let values = keys.table.column(column).amounts(table.title_scale(), notices)?;
    let figures = (0..keys.table.len())
        .map(|row| Figure {
            labels: keys.labels_at(row),
            period: keys.period_at(row),
            value: *values.at(row),
            row,
            column,
        })
        .collect();
    Ok(Figures {
        names: keys.names,
        timeline: keys.periods.map(|(timeline, _)| timeline),
        table: keys.table,
        figures,
        shared: false,
    })
}

/// The columns of one measure in a table that has a block of years for each.
pub fn side_by_side(table: &Table, measure: Role, notices: &mut Vec<Notice>) -> Result<Option<Figures>> {
    let best = |column: &Column| {
        super::MEASURES
            .into_iter()
            .map(|role| (column.heading().iter().map(|part| role.fit(part)).max().unwrap_or(0), role))
            .max_by_key(|(fit, _)| *fit)
            .filter(|(fit, _)| *fit > 0)
    };
    let is_own =
        |column: &Column| period_of(*column).is_some() && best(column).is_some_and(|(_, role)| role == measure);
    if !table.columns().any(|column| is_own(&column)) {
        return Ok(None);
    }
    let labels = table.columns().take_while(|column| period_of(*column).is_none());
    let figures = periods_across(table, labels.chain(table.columns().filter(is_own)).collect(), notices)?;
    Ok(Some(Figures { shared: true, ..figures }))
}

fn period_of(column: Column<'_>) -> Option<&str> {
    column.heading().iter().rev().map(String::as_str).find(|part| looks_like_period(part))
}

fn is_total_column(column: &Column) -> bool {
    column.heading().last().is_some_and(|heading| is_total(heading))
}

/// The unit in the titles, or in a heading that only the first column of figures or the corner carries.
fn shared_scale(table: &Table, columns: &[Column]) -> Option<f64> {
    columns
        .iter()
        .flat_map(|column| column.heading())
        .find_map(|part| crate::table::number::stated_scale(part))
        .or(table.title_scale())
}

/// Reads the grid of figures, and checks it against the totals below and beside it.
fn amounts(
    body: &Table,
    below: &Table,
    columns: &[usize],
    beside: Option<usize>,
    scale: Option<f64>,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Coded<f64>>> {
    let amounts =
        columns.iter().map(|&index| body.column(index).amounts(scale, notices)).collect::<Result<Vec<_>>>()?;
    if !below.is_empty() || beside.is_some() {
        notices.push(Notice::info("totals", "Totals were checked against their parts, and left out."));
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

fn periods_across(whole: &Table, columns: Vec<Column>, notices: &mut Vec<Notice>) -> Result<Figures> {
    let mut roles = Roles::find(whole, &[Role::Class, Role::District])?;
    let scale = shared_scale(whole, &columns);
    let columns: Vec<Column> = columns.into_iter().filter(|column| roles.of(*column) != Some(Role::Ignore)).collect();
    let first_period = columns.iter().position(|column| period_of(*column).is_some()).unwrap_or(columns.len());
    let (left, right) = columns.split_at(first_period);
    if roles.get(Role::Class).is_none_or(|class| !left.iter().any(|column| column.index == class.index)) {
        let first = left.iter().find(|column| roles.of(**column).is_none()).ok_or_else(|| {
            Notice::error(
                "missing_column",
                "No column before the periods names the classes. Copy the table with its first column.",
            )
        })?;
        roles.assume(*first, Role::Class);
    }
    let (sums, periods): (Vec<Column>, Vec<Column>) = right.iter().partition(|column| is_total_column(column));
    let headings: Vec<&str> = periods
        .iter()
        .map(|column| period_of(*column).or(column.heading().last().map(String::as_str)).unwrap_or(""))
        .collect();
    let timeline = whole.timeline(&headings, |odd, problem| {
        let notice = Notice::error(
            "bad_period",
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
        return Err(Notice::error("repeated_period", message)
            .fix("Leave the column out", Choice::Role { column: periods[twice].key(), role: Role::Ignore }));
    }

    let named = label_columns(&roles)?;
    let spare: Vec<Column> = left.iter().copied().filter(|column| roles.of(*column).is_none()).collect();
    let keys: Vec<Coded<String>> = named.iter().map(|(_, column)| labels(*column, left.len() > 1)).collect();
    let key = |row: usize| keys.iter().map(|labels| labels.at(row).clone()).collect::<Vec<_>>();
    let kept = choose_rows(whole, &spare, &key, notices)?;
    let is_sum = |row: usize| keys.iter().any(|labels| is_total(labels.at(row)));
    let rows: Vec<usize> = (0..whole.len()).filter(|&row| kept[row] && !is_sum(row)).collect();
    let (table, below) = (whole.filter(|row| kept[row] && !is_sum(row)), whole.filter(|row| kept[row] && is_sum(row)));
    named.iter().zip(&keys).try_for_each(|((_, column), labels)| require_labels(*column, labels, whole))?;
    refuse_repeats(whole, named[0].1, &rows, key)?;

    let indices: Vec<usize> = periods.iter().map(|column| column.index).collect();
    let values = amounts(&table, &below, &indices, sums.first().map(|column| column.index), scale, notices)?;
    let positions: Vec<_> = headings.iter().copied().map(timeline.positions(&headings)).collect();
    let mut figures = Vec::new();
    for ((&column, position), values) in indices.iter().zip(positions).zip(values) {
        let period = position.ok_or_else(|| {
            let heading = quoted(&whole.column(column).name());
            Notice::error(
                "bad_period",
                format!("{heading} cannot be read as the kind of period chosen. Choose another."),
            )
        })?;
        figures.extend(rows.iter().enumerate().map(|(row, &source)| Figure {
            labels: key(source),
            period,
            value: *values.at(row),
            row,
            column,
        }));
    }
    Ok(Figures {
        table,
        names: named.into_iter().map(|(name, _)| name).collect(),
        timeline: Some(timeline),
        figures,
        shared: false,
    })
}

/// Where each class has several rows, such as reported and ultimate claims, the ones that the user chose.
fn choose_rows(
    table: &Table,
    spare: &[Column],
    key: &impl Fn(usize) -> Vec<String>,
    notices: &mut Vec<Notice>,
) -> Result<Vec<bool>> {
    let classes = (0..table.len()).map(key).collect::<hashbrown::HashSet<_>>().len();
    let choosing = spare
        .iter()
        .map(|column| (column, column.texts()))
        .find(|(_, texts)| classes < table.len() && (2..table.len()).contains(&texts.entries.len()));
    let Some((column, texts)) = choosing.filter(|_| !table.choices().contains(&Choice::SumRepeats)) else {
        return Ok(vec![true; table.len()]);
    };
    let chosen = table.choices().iter().rev().find_map(|choice| {
        if let Choice::Rows(label) = choice {
            texts.entries.iter().find(|text| text.eq_ignore_ascii_case(label))
        } else {
            None
        }
    });
    let offer =
        |notice: Notice| {
            texts.entries.iter().filter(|text| Some(*text) != chosen).take(12).fold(notice, |notice, &text| {
                notice.fix(format!("Use {}", quoted(text)), Choice::Rows(text.to_owned()))
            })
        };
    let Some(chosen) = chosen else {
        let message = format!(
            "Each class has several rows: {}. Say which to use.",
            list(texts.entries.iter().map(|text| quoted(text)))
        );
        return Err(
            offer(column.pointing(Notice::error("which_rows", message), 0)).fix("Add them up", Choice::SumRepeats)
        );
    };
    notices.push(offer(Notice::info("chosen_rows", format!("Only the rows marked {} are used.", quoted(chosen)))));
    Ok((0..table.len()).map(|row| texts.at(row) == chosen).collect())
}

/// In a grid a label that comes twice is more likely a second table, or a slip, than a part to be added.
fn refuse_repeats<K: Eq + std::hash::Hash>(
    table: &Table,
    column: Column,
    rows: &[usize],
    key: impl Fn(usize) -> K,
) -> Result<()> {
    let mut seen = hashbrown::HashMap::new();
    let repeat = rows.iter().find_map(|&row| seen.insert(key(row), row).map(|earlier| (row, earlier)));
    match repeat.filter(|_| !table.choices().contains(&Choice::SumRepeats)) {
        None => Ok(()),
        Some((row, earlier)) => Err(column
            .error(
                row,
                "repeated_row",
                &format!("repeats row {}. If a second table starts here, give it separately.", table.line(earlier)),
            )
            .fix("Add such rows up", Choice::SumRepeats)
            .fix("Leave the row out", Choice::LeaveOut { row: table.line(row), column: None })),
    }
}

fn classes_across(whole: &Table, periods: usize, notices: &mut Vec<Notice>) -> Result<Figures> {
    let roles = Roles::chosen(whole)?;
    let is_sum = |row: usize| is_total(whole.column(periods).text(row));
    let (table, below) = (whole.filter(|row| !is_sum(row)), whole.filter(is_sum));
    if table.is_empty() {
        return Err(Notice::error("empty", "Every row is a total. Paste the rows for each period."));
    }
    let (timeline, positions) = read_periods(&table, periods, notices)?;
    refuse_repeats(&table, table.column(periods), &(0..table.len()).collect::<Vec<_>>(), |row| {
        table.column(periods).text(row)
    })?;
    let others = whole.columns().filter(|column| column.index != periods && roles.of(*column) != Some(Role::Ignore));
    let (sums, classes): (Vec<Column>, Vec<Column>) = others.partition(is_total_column);
    let indices: Vec<usize> = classes.iter().map(|column| column.index).collect();
    let values = amounts(
        &table,
        &below,
        &indices,
        sums.first().map(|column| column.index),
        shared_scale(whole, &whole.columns().collect::<Vec<_>>()),
        notices,
    )?;
    let mut figures = Vec::new();
    for (column, values) in classes.iter().zip(values) {
        let class = class_label(column.heading().last().ok_or_else(|| {
            Notice::error(
                "missing_label",
                format!("{} has no heading to name its class. Add one, or leave the column out.", column.name()),
            )
            .fix("Leave the column out", Choice::Role { column: column.key(), role: Role::Ignore })
        })?);
        figures.extend((0..table.len()).map(|row| Figure {
            labels: vec![class.clone()],
            period: *positions.at(row),
            value: *values.at(row),
            row,
            column: column.index,
        }));
    }
    notices.push(Notice::info("classes_across", "Periods run down the table and classes across it."));
    Ok(Figures { table, names: vec!["class".to_owned()], timeline: Some(timeline), figures, shared: false })
}
