//! Finds the blocks of figures in a table that has periods or classes across its top, or that holds one measure.

use super::EXACT_FIT;
use super::candidates::{Candidate, Kind, Sample};
use super::long::{KEYS, candidate, measure_columns};
use super::wide::{self, Figures};
use crate::notice::{Code, Notice, Result};
use crate::table::{Column, Role, Roles, Table, looks_like_period};

/// Columns by their indices, each with the period or class that heads it.
pub type Headed = Vec<(usize, String)>;

/// How a block's figures are laid out.
enum Shape {
    PeriodsAcross(Headed),
    /// With the index of the column of periods.
    ClassesAcross(usize, Headed),
    /// One column of a long table.
    Down(usize),
}

/// The figures of one measure, or of one part of it, not yet read.
pub struct Block {
    pub candidate: Candidate,
    /// Just its own rows.
    table: Table,
    shape: Shape,
    /// A column whose labels name the blocks, and so say nothing more of the rows.
    named_by: Option<usize>,
}

impl Block {
    fn new(table: &Table, name: Option<&str>, shape: Shape, table_of: Option<Role>) -> Self {
        let columns: Vec<usize> = match &shape {
            Shape::PeriodsAcross(headed) | Shape::ClassesAcross(_, headed) => {
                headed.iter().map(|(index, _)| *index).collect()
            }
            Shape::Down(index) => vec![*index],
        };
        let mut subject = name.map_or_else(|| table.subject(), |name| table.block(name));
        subject.role = subject.role.or(table_of.filter(|_| name.is_none()));
        let sample = Sample::of(columns.into_iter().map(|index| table.column(index)), table.len());
        Self { candidate: Candidate { subject, sample, table_of }, table: table.clone(), shape, named_by: None }
    }

    /// Reads each figure with its class and period, and leaves out totals.
    pub fn read(&self, notices: &mut Vec<Notice>) -> Result<Figures> {
        match &self.shape {
            Shape::PeriodsAcross(headed) => {
                wide::periods_across(&self.table, headed, &self.candidate, self.named_by, notices)
            }
            Shape::ClassesAcross(periods, headed) => {
                wide::classes_across(&self.table, *periods, headed, &self.candidate, notices)
            }
            Shape::Down(index) => wide::down(&self.table, *index, &self.candidate, self.named_by, notices),
        }
    }
}

/// Some columns grouped by name, in the order that the names first come.
fn grouped(columns: impl Iterator<Item = (String, (usize, String))>) -> Vec<(String, Headed)> {
    let mut groups: Vec<(String, Headed)> = Vec::new();
    for (name, column) in columns {
        match groups.iter_mut().find(|(other, _)| other.eq_ignore_ascii_case(&name)) {
            Some((_, headed)) => headed.push(column),
            None => groups.push((name, vec![column])),
        }
    }
    groups
}

/// Whether the blocks give both exposure and claims, which are the least that can be fitted.
fn has_measures(blocks: &[Block]) -> bool {
    let has = |measure: Role| blocks.iter().any(|block| block.candidate.measure() == Some(measure));
    has(Role::Exposure) && has(Role::Claims)
}

/// The columns that are headed by periods, grouped by the rest of their headings.
fn period_groups<'t>(table: &'t Table, roles: &Roles) -> Vec<(String, Headed)> {
    let in_names = !table.is_by_period();
    let period =
        |column: Column<'t>| column.period().or(column.period_in_name().map(|(period, _)| period).filter(|_| in_names));
    // Leaving out one column is not leaving out its block, which the block's own name does.
    let is_kept = |column: &Column| {
        roles.of(*column) != Some(Role::Ignore)
            || table.block(&column.measure()).role.is_some() && !column.measure().is_empty()
    };
    grouped(
        table
            .columns()
            .filter(is_kept)
            .filter_map(|column| Some((column.measure(), (column.index, period(column)?.to_owned())))),
    )
}

/// Every column from the first period on, for a table of one block. A heading that is no period gets its message later.
fn one_run(table: &Table, roles: &Roles) -> Headed {
    let has_left = table.columns().next().is_some_and(|first| first.period().is_none());
    let is_label = |column: &Column| {
        column.period().is_none()
            && (column.is_section()
                || Role::Class.fit(&column.name()) == EXACT_FIT
                || !column.holds_figures() && !table.heads_total(&column.name())
                || roles.of(*column).is_some()
                || !has_left && !table.heads_total(&column.name()))
    };
    let run = table.columns().skip_while(|column| column.period().is_none());
    let heading =
        |column: Column| column.period().or(column.heading().last().map(String::as_str)).unwrap_or("").to_owned();
    run.filter(|column| !is_label(column) && roles.of(*column) != Some(Role::Ignore))
        .map(|column| (column.index, heading(column)))
        .collect()
}

/// A block for each label of a column, if those labels name the measures.
fn by_label(table: &Table, index: usize, shape: impl Fn() -> Shape) -> Option<Vec<Block>> {
    let names = table.column(index).texts();
    let block = |name: &&str| {
        let rows = table.filter(|row| names.at(row) == name);
        Block { named_by: Some(index), ..Block::new(&rows, Some(name), shape(), None) }
    };
    let blocks: Vec<Block> = names.entries.iter().take(30).map(block).collect();
    has_measures(&blocks).then_some(blocks)
}

/// The blocks of a report that has periods across its top, a line for vehicles and a line for claims.
fn stacked(table: &Table, roles: &Roles) -> Option<Vec<Block>> {
    let headed = one_run(table, roles);
    let labelling: Vec<usize> = table
        .columns()
        .map(|column| column.index)
        .filter(|index| headed.iter().all(|(other, _)| other != index))
        .collect();
    let filled = labelling.iter().fold(table.clone(), |table, &index| table.filled_down(index));
    labelling.iter().find_map(|&index| by_label(&filled, index, || Shape::PeriodsAcross(headed.clone())))
}

/// A block for each measure where periods run down the side, and two rows of headings give class and measure.
fn under_classes(table: &Table, periods: Column) -> Option<Vec<Block>> {
    let figures: Vec<Column> = table.columns().filter(|column| column.index != periods.index).collect();
    // Either row of headings may be the one that names the measure.
    let (upper, lower) = (0, 1);
    [(upper, lower), (lower, upper)].into_iter().find_map(|(measure, class)| {
        let named = |column: &Column| match column.heading() {
            parts @ [_, _] => Some((parts[measure].clone(), (column.index, parts[class].clone()))),
            _ => None,
        };
        let groups = grouped(figures.iter().map(named).collect::<Option<Vec<_>>>()?.into_iter());
        let block = |(name, headed): (String, Headed)| {
            Block::new(table, Some(&name), Shape::ClassesAcross(periods.index, headed), None)
        };
        let is_grid = groups.iter().all(|(_, headed)| headed.len() > 1);
        Some(groups.into_iter().map(block).collect::<Vec<_>>()).filter(|blocks| is_grid && has_measures(blocks))
    })
}

/// A block for each measure of a table that names the measure in one column, and has every figure in another.
fn named_by_row(table: &Table) -> Option<Vec<Block>> {
    let columns = measure_columns(table).ok()?;
    let (figures, labels): (Vec<Column>, Vec<Column>) = columns.into_iter().partition(|column| column.holds_figures());
    let [values] = figures[..] else { return None };
    labels.into_iter().find_map(|column| by_label(table, column.index, || Shape::Down(values.index)))
}

/// The blocks of a table that holds every measure. `None` for a long table.
pub fn of_all(table: &Table) -> Result<Option<Vec<Block>>> {
    let roles = Roles::chosen(table)?;
    let groups = period_groups(table, &roles);
    let is_across = table.is_by_period() || groups.iter().filter(|(_, headed)| headed.len() > 1).count() > 1;
    let blocks: Vec<Block> = groups
        .into_iter()
        .map(|(name, headed)| Block::new(table, Some(&name), Shape::PeriodsAcross(headed), None))
        .collect();
    if is_across && has_measures(&blocks) {
        return Ok(Some(blocks));
    }
    if !table.is_by_period() {
        let periods = table.columns().next().filter(|first| first.holds_periods());
        return Ok(periods.and_then(|periods| under_classes(table, periods)).or_else(|| named_by_row(table)));
    }
    let mut message = Notice::error(
        Code::OneMeasure,
        "This table has periods across the top, so it holds only one of exposure, claims and cost. \
         Give the three as separate tables.",
    );
    if blocks.len() > 1 {
        message.message += " If it holds more, say which block is which.";
        for measure in [Role::Exposure, Role::Claims]
            .into_iter()
            .filter(|&measure| blocks.iter().all(|block| block.candidate.measure() != Some(measure)))
        {
            for subject in blocks.iter().take(6).map(|block| &block.candidate.subject) {
                message =
                    message.fix(format!("{} is the {}", subject.title(), measure.noun()), subject.with_role(measure));
            }
        }
    }
    stacked(table, &roles).map(Some).ok_or(message)
}

/// The blocks of a table that was given for one measure.
pub fn of_measure(table: &Table, measure: Role) -> Result<Vec<Block>> {
    let whole = |shape| Ok(vec![Block::new(table, None, shape, Some(measure))]);
    let mut roles = Roles::chosen(table)?;
    if table.is_by_period() {
        let groups = period_groups(table, &roles);
        let repeats_periods = match &groups[..] {
            [(_, first), (_, second), ..] => {
                second.iter().any(|(_, period)| first.iter().any(|(_, other)| other == period))
            }
            _ => false,
        };
        let blocks = groups
            .into_iter()
            .map(|(name, headed)| Block::new(table, Some(&name), Shape::PeriodsAcross(headed), Some(measure)));
        return if repeats_periods {
            Ok(blocks.collect())
        } else {
            whole(Shape::PeriodsAcross(one_run(table, &roles)))
        };
    }
    let columns = measure_columns(table)?;
    let mut blocks: Vec<Block> = columns
        .iter()
        .map(|&column| Block {
            candidate: candidate(table, column, Some(measure)),
            ..Block::new(table, Some(""), Shape::Down(column.index), None)
        })
        .collect();
    let is_own = |block: &Block| block.candidate.measure() == Some(measure);
    columns.iter().zip(&blocks).filter(|(_, block)| is_own(block)).for_each(|(&column, _)| roles.account_for(column));
    roles.complete(&KEYS)?;
    let first = table.columns().next().filter(|first| {
        looks_like_period(first.text(0)) || first.holds_periods() && roles.of(*first) != Some(Role::Class)
    });
    let has_no_class = table.section().is_none()
        && roles.get(Role::Class).is_none_or(|class| first.is_some_and(|first| first.index == class.index));
    if let Some(periods) = roles.get(Role::Period).or(first).filter(|_| has_no_class) {
        let chosen = Roles::chosen(table)?;
        let classes =
            table.columns().filter(|column| column.index != periods.index && chosen.of(*column) != Some(Role::Ignore));
        let headed = classes.map(|column| (column.index, column.heading().last().cloned().unwrap_or_default()));
        return whole(Shape::ClassesAcross(periods.index, headed.collect()));
    }
    // A role that the user gave for all three tables at once is about the table of that measure.
    blocks.retain(|block| block.candidate.subject.role.is_none_or(|role| role == measure));
    if !blocks.iter().any(is_own) {
        let is_spare = |block: &Block| {
            matches!(block.shape, Shape::Down(index) if roles.of(table.column(index)).is_none())
                && block.candidate.sample.has_figures
        };
        blocks.retain(is_spare);
        let [only] = &mut blocks[..] else { return roles.need(measure).map(|_| blocks) };
        // Under a heading such as "Value", it is the title that says what the figures are.
        if matches!(only.candidate.kind(), Kind::Unknown | Kind::Unrelated) {
            only.candidate.subject = table.subject();
        }
        only.candidate.subject.role = Some(measure);
    }
    Ok(blocks)
}
