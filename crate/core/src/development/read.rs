//! A triangle from a table, wide or long, with or without a column of severities.

use super::triangle::{Accumulation, Cell, Triangle};
use crate::limits::TRIANGLE_PERIODS;
use crate::notice::{Notice, Result};
use crate::stats::{Variable, sorted_distinct};
use crate::table::{Coded, Column, Role, Roles, Table, Timeline, is_total, looks_like_period};
use crate::text::{class_label, list, natural_order, quoted, words};

const MOST_SEGMENTS: usize = 100;
const MOST_CELLS: usize = 2_000_000;
/// How the headings of other columns start. Such a heading may well hold a number.
const NOT_AGES: [&str; 9] = ["ult", "total", "latest", "ibnr", "reserve", "premium", "exposure", "vehicle", "000"];

pub struct Triangles {
    pub total: Triangle,
    /// By severity or by class, where the table has such a column.
    pub segments: Vec<(String, Triangle)>,
    pub by_class: bool,
}

/// One figure of the table.
struct Given<'t> {
    column: Column<'t>,
    row: usize,
    age: f64,
    value: f64,
}

/// The development that a heading names: `3`, `Dev 3` or `36 months`.
fn age(heading: &str) -> Option<f64> {
    let plain = heading.trim_matches(|c: char| !c.is_ascii_digit());
    let is_other = words(heading).iter().any(|word| NOT_AGES.iter().any(|start| word.starts_with(start)));
    plain.parse().ok().filter(|age: &f64| age.is_finite() && !is_other)
}

/// The age that a label stands for in each row. A calendar period is counted from the row's own origin.
fn ages<'a>(label: &str, timeline: &Timeline, origins: &'a Coded<f64>) -> Option<impl Fn(usize) -> f64 + use<'a>> {
    let calendar = timeline.grain().and(timeline.position(label)).filter(|_| looks_like_period(label));
    let fixed = calendar.or_else(|| age(label).filter(|_| !looks_like_period(label)))?;
    Some(move |row: usize| if calendar.is_some() { fixed - origins.at(row) + 1.0 } else { fixed })
}

fn wide<'t>(
    table: &'t Table,
    roles: &Roles<'t>,
    timeline: &Timeline,
    origins: &Coded<f64>,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Given<'t>>> {
    let (mut given, mut unused) = (Vec::new(), Vec::new());
    for column in
        table.columns().filter(|column| matches!(roles.of(*column), None | Some(Role::Value | Role::Development)))
    {
        let Some(age) = column.heading().iter().rev().find_map(|part| ages(part, timeline, origins)) else {
            unused.push(quoted(&column.name()));
            continue;
        };
        let values = column.amounts(table.title_scale(), notices)?;
        given.extend((0..table.len()).map(|row| Given { column, row, age: age(row), value: *values.at(row) }));
    }
    if given.is_empty() {
        return Err(Notice::error(
            "no_triangle",
            "This is not a triangle. Give it a row for each accident period and columns headed 1, 2, 3 and so on, or three columns: origin, development and value.",
        ));
    }
    notices.extend((!unused.is_empty()).then(|| {
        Notice::warning(
            "unused_columns",
            format!("Not used, because the heading is not a development period: {}.", list(unused)),
        )
    }));
    // In a table by calendar period, the cells before an origin are no part of it.
    let by_calendar = table.is_by_period();
    given.retain(|cell| !(by_calendar && cell.age < 1.0 && (cell.value.is_nan() || cell.value == 0.0)));
    match given.iter().find(|cell| by_calendar && cell.age < 1.0) {
        Some(cell) => Err(cell.column.unusable(cell.row, "bad_figure", "falls before its accident period.")),
        None => Ok(given),
    }
}

fn long<'t>(
    table: &'t Table,
    roles: &mut Roles<'t>,
    development: Column<'t>,
    timeline: &Timeline,
    origins: &Coded<f64>,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Given<'t>>> {
    roles.or_only_figures(Role::Value);
    let column = roles.need(Role::Value)?;
    roles.describe(notices);
    let (values, labels) = (
        column.amounts(table.title_scale(), notices)?,
        development.texts().map(|label| ages(label, timeline, origins)),
    );
    // Where origins are numbered 1, 2, 3, only the heading tells a calendar period from an age.
    let is_numbered =
        *timeline == Timeline::Numbers && words(&development.name()).iter().any(|word| word == "calendar");
    let start = |row: usize| if is_numbered { origins.at(row) - 1.0 } else { 0.0 };
    let given = |row: usize| match labels.at(row).as_ref().map(|age| age(row) - start(row)) {
        Some(age) if age >= 1.0 || age >= 0.0 && !is_numbered && !looks_like_period(development.text(row)) => {
            Ok(Given { column, row, age, value: *values.at(row) })
        }
        _ => Err(development.error(
            row,
            "bad_period",
            "is not a development period. Write a number, or a period like the origin's and no earlier.",
        )),
    };
    (0..table.len()).map(given).collect()
}

fn find_roles(table: &Table) -> Result<(Roles<'_>, Option<Column<'_>>)> {
    let numbered = table
        .columns()
        .filter(|column| column.heading().iter().any(|part| age(part).is_some() || looks_like_period(part)))
        .count();
    let is_wide = numbered > 1 || table.columns().count() < 3;
    let wanted = [Role::Period, Role::Severity, Role::Class, Role::Development, Role::Value];
    let mut roles = Roles::find(table, &wanted[if is_wide { 1..3 } else { 1..5 }])?;
    if !is_wide && roles.get(Role::Development).is_none() {
        let is_calendar = |column: &Column| {
            words(&column.name())
                .iter()
                .any(|word| ["calendar", "valuation", "notification", "notified", "payment"].contains(&word.as_str()))
        };
        let found = roles.unassigned().find(is_calendar);
        found.into_iter().for_each(|column| roles.assume(column, Role::Development));
    }
    let origin = roles
        .unassigned()
        .find(|column| !is_wide && Role::Period.fit(&column.name()) > 0)
        .or(roles.unassigned().next());
    if let (None, Some(origin)) = (roles.get(Role::Period), origin) {
        roles.assume(origin, Role::Period);
    }
    let development = if is_wide { None } else { Some(roles.need(Role::Development)?) };
    Ok((roles, development))
}

pub fn read(table: &Table, accumulation: Accumulation, notices: &mut Vec<Notice>) -> Result<Triangles> {
    let table = table.without_totals(notices);
    table.require_fit(true)?;
    let found = find_roles(&table)?.0;
    let labelling: Vec<Column> =
        [Role::Period, Role::Severity, Role::Class].into_iter().filter_map(|role| found.get(role)).collect();
    let table = &table
        .filter(|row| !labelling.iter().any(|column| is_total(column.text(row)) && column.texts().entries.len() > 1));
    let (mut roles, development) = find_roles(table)?;
    let origin = roles.need(Role::Period)?;
    let (timeline, origins) = origin.periods()?;
    if let Some(row) = origins.find(|position| position.is_nan()) {
        return Err(origin.error(row, "bad_period", "should be an accident period. Fill it in, or remove the row."));
    }
    let given = match development {
        Some(development) => long(table, &mut roles, development, &timeline, &origins, notices)?,
        None => wide(table, &roles, &timeline, &origins, notices)?,
    };
    let segment = roles.get(Role::Severity).or(roles.get(Role::Class));
    let segments = segment.map(|column| Variable::of_labels("", column.texts().map(class_label), natural_order));
    if let Some((column, row)) =
        segment.zip(segments.as_ref().and_then(|labels| labels.values.find(|label| label.is_nan())))
    {
        return Err(column.error(row, "bad_label", "should name a severity or class. Fill it in, or remove the row."));
    }
    let names: Vec<String> = segments
        .as_ref()
        .map_or_else(Vec::new, |labels| labels.distinct().into_iter().map(|value| labels.label(value)).collect());
    let known = || given.iter().filter(|cell| !cell.value.is_nan());
    let mut ages = sorted_distinct(known().map(|cell| cell.age));
    if let (Some(&first), Some(&last), false) = (ages.first(), ages.last(), accumulation == Accumulation::Cumulative) {
        ages = sorted_distinct(given.iter().map(|cell| cell.age).filter(|age| (first..=last).contains(age)));
    }
    if let (Some(&first), Some(&last), Some(step)) =
        (ages.first(), ages.last(), ages.windows(2).map(|pair| pair[1] - pair[0]).min_by(f64::total_cmp))
        && accumulation != Accumulation::Cumulative
        && (last - first) / step < TRIANGLE_PERIODS as f64
        && ages.iter().all(|age| ((age - first) / step).fract() == 0.0 && age.fract() == 0.0)
    {
        // A development with no movements at all is still a period. Cumulative figures simply step over it.
        ages = (0..=((last - first) / step) as u32).map(|i| first + f64::from(i) * step).collect();
    }
    let shape = Triangle {
        origins: sorted_distinct(known().map(|cell| *origins.at(cell.row))),
        ages,
        timeline,
        cumulative: Vec::new(),
        incremental: Vec::new(),
        places: Default::default(),
    };
    if shape.ages.is_empty() {
        return Err(Notice::error("no_triangle", "The triangle has no figures."));
    }
    if shape.origins.len().max(shape.ages.len()) > TRIANGLE_PERIODS
        || names.len() > MOST_SEGMENTS
        || shape.origins.len() * shape.ages.len() * names.len() > MOST_CELLS
    {
        return Err(Notice::error(
            "too_large",
            format!(
                "A triangle can have up to {TRIANGLE_PERIODS} periods each way, {MOST_SEGMENTS} segments and two million cells. Group its dates into longer periods."
            ),
        ));
    }
    let mut parts =
        vec![
            Triangle { cumulative: vec![vec![None; shape.ages.len()]; shape.origins.len()], ..shape.clone() };
            names.len().max(1)
        ];
    for cell in known() {
        let part = &mut parts[segments.as_ref().map_or(0, |labels| labels.at(cell.row) as usize)];
        let at = (
            shape.origins.partition_point(|origin| origin < origins.at(cell.row)),
            shape.ages.partition_point(|&age| age < cell.age),
        );
        let sum = &mut part.cumulative[at.0][at.1];
        if sum.is_some() && (accumulation == Accumulation::Cumulative || development.is_none()) {
            return Err(cell.column.error(cell.row, "repeated_row", "is a second figure for its accident period and development. Remove one, or add a column of severities to tell them apart."));
        }
        *sum = Some(sum.unwrap_or(0.0) + cell.value);
        part.places.insert(at, (table.line(cell.row), cell.column.index as u32 + 1));
    }
    if accumulation != Accumulation::Cumulative && development.is_some() {
        table.note_copies(notices);
    }
    Ok(Triangles { by_class: roles.get(Role::Severity).is_none(), ..finish(parts, names, accumulation, notices)? })
}

/// The cells up to the latest period. A period of origin may span several ages, and a number such as 201501 may only
/// be a name, so this is the tightest diagonal that holds every figure.
fn past(parts: &[Triangle]) -> Vec<Cell> {
    let shape = &parts[0];
    let within = |(ages, by_rank): (f64, bool)| {
        let time =
            |(origin, age): Cell| ages * if by_rank { origin as f64 } else { shape.origins[origin] } + age as f64;
        let now = parts.iter().flat_map(|part| part.places.keys()).map(|&cell| time(cell)).fold(f64::MIN, f64::max);
        shape.cells().filter(|&cell| time(cell) <= now).collect::<Vec<_>>()
    };
    let scales = [1.0, 2.0, 3.0, 4.0, 12.0].map(|ages| [(ages, false), (ages, shape.timeline.grain().is_none())]);
    scales.into_iter().flatten().map(within).min_by_key(Vec::len).unwrap_or_default()
}

/// A spreadsheet often shows 0 in every cell still to come. Taken as figures, they would say that nothing is to come.
fn blank_the_future(parts: &mut [Triangle], notices: &mut Vec<Notice>) {
    let shape = &parts[0];
    let now = shape.origins[shape.origins.len() - 1];
    let future: Vec<Cell> = shape.cells().filter(|&(origin, age)| shape.origins[origin] + age as f64 > now).collect();
    let is_zero = |&(origin, age): &Cell| parts.iter().all(|part| part.cumulative[origin][age] == Some(0.0));
    if future.len() < 3 || !future.iter().all(is_zero) {
        return;
    }
    notices.extend(shape.warn("future_zeros", &future, |cells| {
        format!("Every cell after the latest diagonal is zero, so those are taken as not yet known: {cells}.")
    }));
    for part in parts {
        for cell in &future {
            part.cumulative[cell.0][cell.1] = None;
            part.places.remove(cell);
        }
    }
}

fn finish(
    mut parts: Vec<Triangle>,
    names: Vec<String>,
    accumulation: Accumulation,
    notices: &mut Vec<Notice>,
) -> Result<Triangles> {
    blank_the_future(&mut parts, notices);
    let zeros = if accumulation == Accumulation::IncrementalWithoutZeros { past(&parts) } else { Vec::new() };
    let complete = |part: &Triangle| {
        let mut cells = part.cumulative.clone();
        zeros.iter().for_each(|&(origin, age)| cells[origin][age] = cells[origin][age].or(Some(0.0)));
        part.with(cells, accumulation)
    };
    let parts: Vec<Triangle> = parts.iter().map(complete).collect();
    for (i, part) in parts.iter().enumerate() {
        let consequence = if accumulation == Accumulation::Cumulative {
            "The movements into and out of it are unknown, and count in no factor."
        } else {
            "The figures after it cannot be added up, so that period is projected from before it. If it means none, write 0."
        };
        let gaps = part
            .warn("gap", &part.gaps(), |cells| format!("There is a blank inside the triangle: {cells}. {consequence}"));
        notices.extend(gaps.map(|notice| if names.is_empty() { notice } else { notice.within(&names[i]) }));
    }
    let total = Triangle::sum(&parts[0], &parts[1..].iter().collect::<Vec<_>>());
    if let Some(origin) = (0..total.origins.len()).find(|&origin| total.latest(origin).is_none()) {
        let message = format!(
            "{} has no figure for its first development period, so it has no total. Write 0 there if there were none.",
            total.labels()[origin]
        );
        return Err(Notice::error("gap", message));
    }
    Ok(Triangles { total, segments: names.into_iter().zip(parts).collect(), by_class: false })
}
