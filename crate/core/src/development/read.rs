//! A triangle from a table, wide or long, with or without a column of severities.

use super::accumulation::Said;
use super::layout::{Columns, Given};
use super::triangle::{Accumulation, Cell, Triangle};
use crate::limits::TRIANGLE_PERIODS;
use crate::notice::{Code, Notice, Result};
use crate::stats::{Variable, sorted_distinct};
use crate::table::{Role, Table};
use crate::text::{class_label, natural_order};

const MOST_SEGMENTS: usize = 100;
const MOST_CELLS: usize = 2_000_000;

/// All that one table holds.
pub struct Triangles {
    /// The sum of the segments, or the only triangle.
    pub total: Triangle,
    /// By severity or by class, where the table has such a column.
    pub segments: Vec<(String, Triangle)>,
    /// Whether the table has no column of severities, so that any segments are classes or sections.
    pub by_class: bool,
}

/// Reads a triangle. `accumulation` gives way where it is cumulative and the table itself says that it is not.
///
/// ```
/// use ratebook_core::development::{Accumulation, read};
/// use ratebook_core::table::{Source, Table};
///
/// let notices = &mut Vec::new();
/// let text = "Accident year,1,2,3\n2021,100,150,165\n2022,200,300,\n2023,400,,";
/// let table = Table::read(&Source::of(text), notices)?;
/// let triangle = read(&table, Accumulation::Cumulative, notices)?.total;
/// assert_eq!(triangle.incremental[1], [Some(200.0), Some(100.0), None]);
/// # Ok::<(), ratebook_core::notice::Notice>(())
/// ```
pub fn read(table: &Table, accumulation: Accumulation, notices: &mut Vec<Notice>) -> Result<Triangles> {
    read_as(table, accumulation, false, notices)
}

/// Reads a triangle of outstanding estimates, which fall as they develop.
pub(crate) fn read_estimates(table: &Table, notices: &mut Vec<Notice>) -> Result<Triangles> {
    read_as(table, Accumulation::Cumulative, true, notices)
}

fn read_as(table: &Table, setting: Accumulation, are_estimates: bool, notices: &mut Vec<Notice>) -> Result<Triangles> {
    let table = table.with_sections(notices).without_totals(notices);
    table.require_fit(true)?;
    let table = &Columns::find(&table)?.own_rows(notices)?;
    if table.is_empty() {
        return Err(Notice::error(Code::NoTriangle, "The triangle has no figures."));
    }
    let mut columns = Columns::find(table)?;
    let is_long = columns.is_long;
    let said = Said::of(table, columns.roles.get(Role::Value).filter(|_| is_long), setting, are_estimates);
    let accumulation = said.accumulation();
    let (timeline, given) = columns.figures(accumulation, notices)?;
    let segment = columns.segment().filter(|column| !column.is_section() || column.texts().entries.len() > 1);
    let segments = segment.map(|column| Variable::of_labels("", column.texts().map(class_label), natural_order));
    if let Some((column, row)) =
        segment.zip(segments.as_ref().and_then(|labels| labels.values.find(|label| label.is_nan())))
    {
        return Err(column.error(
            row,
            Code::BadLabel,
            "should name a severity or class. Fill it in, or remove the row.",
        ));
    }
    let names: Vec<String> = segments
        .as_ref()
        .map_or_else(Vec::new, |labels| labels.distinct().into_iter().map(|value| labels.label(value)).collect());
    let known = || given.iter().filter(|cell| !cell.value.is_nan());
    let shape = Triangle {
        origins: sorted_distinct(known().map(|cell| cell.origin)),
        ages: development_periods(&given, accumulation),
        timeline,
        cumulative: Vec::new(),
        incremental: Vec::new(),
        places: Default::default(),
    };
    check_size(&shape, names.len())?;
    let blank = Triangle { cumulative: vec![vec![None; shape.ages.len()]; shape.origins.len()], ..shape.clone() };
    let mut parts = vec![blank; names.len().max(1)];
    for cell in known() {
        let part = &mut parts[segments.as_ref().map_or(0, |labels| labels.at(cell.row) as usize)];
        let origin = shape.origins.partition_point(|&origin| origin < cell.origin);
        let age = shape.ages.partition_point(|&age| age < cell.age);
        let sum = &mut part.cumulative[origin][age];
        if sum.is_some() && (accumulation == Accumulation::Cumulative || !is_long) {
            let problem = "is a second figure for its accident period and development. Remove one, or add a column of severities to tell them apart.";
            return Err(cell.column.error(cell.row, Code::RepeatedRow, problem));
        }
        *sum = Some(sum.unwrap_or(0.0) + cell.value);
        part.places.insert((origin, age), (table.line(cell.row), cell.column.index as u32 + 1));
    }
    if accumulation != Accumulation::Cumulative && is_long {
        table.note_copies(notices);
    }
    blank_the_future(&mut parts, accumulation, notices);
    said.check(&parts, notices)?;
    Ok(Triangles {
        by_class: columns.roles.get(Role::Severity).is_none(),
        ..finish(parts, names, accumulation, notices)?
    })
}

/// The triangle's development periods, in order. Movements also keep the periods between that have no figure.
fn development_periods(given: &[Given], accumulation: Accumulation) -> Vec<f64> {
    let mut ages = sorted_distinct(given.iter().filter(|cell| !cell.value.is_nan()).map(|cell| cell.age));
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
    ages
}

/// Refuses a triangle that is empty, or too large to hold once for each segment.
fn check_size(shape: &Triangle, segments: usize) -> Result<()> {
    if shape.ages.is_empty() {
        return Err(Notice::error(Code::NoTriangle, "The triangle has no figures."));
    }
    if shape.origins.len().max(shape.ages.len()) > TRIANGLE_PERIODS
        || segments > MOST_SEGMENTS
        || shape.origins.len() * shape.ages.len() * segments > MOST_CELLS
    {
        return Err(Notice::error(
            Code::TooLarge,
            format!(
                "A triangle can have up to {TRIANGLE_PERIODS} periods each way, {MOST_SEGMENTS} segments and two million cells. Group its dates into longer periods."
            ),
        ));
    }
    Ok(())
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

/// The cells after the latest diagonal, if the newest origin has been developed through so many ages.
fn future(shape: &Triangle, ages_in_period: usize, newest_ages: usize) -> Vec<Cell> {
    let newest = shape.origins[shape.origins.len() - 1];
    shape
        .cells()
        .filter(|&(origin, age)| {
            age as f64 >= (newest - shape.origins[origin]) * ages_in_period as f64 + newest_ages as f64
        })
        .collect()
}

/// A spreadsheet often shows 0, or the latest figure again, in every cell still to come. Taken as figures, they would
/// say that nothing is to come.
fn blank_the_future(parts: &mut [Triangle], accumulation: Accumulation, notices: &mut Vec<Notice>) {
    let shape = &parts[0];
    // Ages of 3, 6, 9 or 6, 12, 18 are months, of which a year of origin has several.
    let in_months = [3.0, 6.0]
        .into_iter()
        .find(|&step| shape.ages.starts_with(&[step, 2.0 * step]) && shape.timeline.per_year() == 1);
    let ages_in_period = in_months.map_or(1, |step| (12.0 / step) as usize);
    let is_zero = |&(origin, age): &Cell| parts.iter().all(|part| part.cumulative[origin][age] == Some(0.0));
    let is_carried = |&(origin, age): &Cell| {
        accumulation == Accumulation::Cumulative
            && parts.iter().all(|part| {
                part.cumulative[origin][age].is_some()
                    && part.cumulative[origin][age] == part.cumulative[origin][age - 1]
            })
    };
    let diagonals = (1..=ages_in_period).map(|newest| future(shape, ages_in_period, newest));
    // A formula that was dragged only so far leaves the cells beyond it blank.
    let is_filled = |&(origin, age): &Cell| parts.iter().any(|part| part.cumulative[origin][age].is_some());
    let filled = |cells: Vec<Cell>| {
        Some(cells.into_iter().filter(is_filled).collect::<Vec<_>>()).filter(|cells| cells.len() >= 3)
    };
    let mut diagonals = diagonals.filter_map(filled);
    let Some(future) = diagonals.find(|cells| cells.iter().all(is_zero) || cells.iter().all(is_carried)) else {
        return;
    };
    let (code, filling) = if is_zero(&future[0]) {
        (Code::FutureZeros, "is zero")
    } else {
        (Code::FutureCarried, "repeats the latest figure")
    };
    notices.extend(shape.warn(code, &future, |cells| {
        format!("Every cell after the latest diagonal {filling}, so those are taken as not yet known: {cells}.")
    }));
    for part in parts {
        for cell in &future {
            part.cumulative[cell.0][cell.1] = None;
            part.places.remove(cell);
        }
    }
}

/// A warning if an origin has been developed much further than an older one, as when its label is mistyped.
fn out_of_sequence(triangle: &Triangle) -> Option<Notice> {
    let latest = |origin: usize| triangle.latest(origin).map(|(age, _)| age);
    let origin = (1..triangle.origins.len())
        .find(|&origin| latest(origin) > latest(origin - 1) && triangle.gaps().is_empty())?;
    let labels = triangle.labels();
    let message = format!(
        "{} has more development than {}, which is older. Check that the origins are in sequence, and that no figures are missing.",
        labels[origin],
        labels[origin - 1]
    );
    Some(Notice::warning(Code::OriginsOutOfSequence, message))
}

/// Works out both totals and movements from the figures as given, warns of gaps, and sums the parts.
fn finish(
    parts: Vec<Triangle>,
    names: Vec<String>,
    accumulation: Accumulation,
    notices: &mut Vec<Notice>,
) -> Result<Triangles> {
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
        let gaps = part.warn(Code::Gap, &part.gaps(), |cells| {
            format!("There is a blank inside the triangle: {cells}. {consequence}")
        });
        notices.extend(gaps.map(|notice| if names.is_empty() { notice } else { notice.within(&names[i]) }));
    }
    let total = Triangle::sum(&parts[0], &parts[1..].iter().collect::<Vec<_>>());
    if let Some(origin) = (0..total.origins.len()).find(|&origin| total.latest(origin).is_none()) {
        let message = format!(
            "{} has no figure for its first development period, so it has no total. Write 0 there if there were none.",
            total.labels()[origin]
        );
        return Err(Notice::error(Code::Gap, message));
    }
    notices.extend(out_of_sequence(&total));
    Ok(Triangles { total, segments: names.into_iter().zip(parts).collect(), by_class: false })
}
