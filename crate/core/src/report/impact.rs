//! What a change of schedule does to a book: in total, by size of change, by any column, and to those who move most.

use super::Report;
use super::premiums::label;
use crate::exhibit::{Entry, Exhibit, money, percent, row, whole};
use crate::money::{Exact, Rounding};
use crate::notice::{Code, Notice, Result};
use crate::schedule::Schedule;
use crate::schedule::impact::{Repriced, Repricing, reprice};
use crate::table::{Coded, Table};
use crate::text::{count, natural_order};
use crate::wire::{apply, shown};
use std::collections::BTreeMap;

/// The edges of the histogram, in per cent. They are mirrored for falls.
const EDGES: [u32; 5] = [2, 5, 10, 20, 50];
const MOVERS: usize = 10;
const MOST_GROUPS: usize = 2_000;

/// A book's amounts payable at the ceiling, under two schedules. Only policies with a price under both are summed.
#[apply(shown!)]
pub struct Impact {
    /// Under the first.
    pub total_before: Exact,
    /// Under the second, without any cap.
    pub total_after: Exact,
    /// The number of policies that pay more.
    pub up: usize,
    /// That pay less.
    pub down: usize,
    /// That pay the same.
    pub same: usize,
    /// That have no price under one schedule or both.
    pub unpriced: usize,
    /// How many rises the cap would cut.
    pub capped: usize,
    /// What the cap would give up. `None` without one.
    pub cost_of_cap: Option<Exact>,
    /// The book's headings, any of which it can be summed by.
    pub columns: Vec<String>,
    /// Blank for dollars.
    pub currency: String,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    policies: usize,
    up: usize,
    down: usize,
    before: Exact,
    after: Exact,
    capped: usize,
    cost_of_cap: Exact,
}

fn change([before, after]: [Exact; 2]) -> [Entry; 4] {
    let share = (before != Exact::ZERO).then(|| (after - before).over(before).to_f64());
    [money(before), money(after), money(after - before).signed(), percent(share, 1).signed()]
}

impl Sums {
    fn add(&mut self, [before, after]: [Exact; 2], cap: Option<Exact>) {
        // The most that may be charged is rounded down, so that no rise passes the cap.
        let most = |cap: Exact| (before * (Exact::ONE + cap)).over(Exact::CENT).whole(Rounding::Down) * Exact::CENT;
        let excess = cap.map_or(Exact::ZERO, |cap| (after - most(cap)).max(Exact::ZERO));
        self.policies += 1;
        self.up += usize::from(after > before);
        self.down += usize::from(after < before);
        self.capped += usize::from(excess > Exact::ZERO);
        (self.before, self.after, self.cost_of_cap) =
            (self.before + before, self.after + after, self.cost_of_cap + excess);
    }

    fn row(self, name: &str, has_cap: bool) -> Vec<Entry> {
        let cap = if has_cap { row![whole(self.capped), money(self.cost_of_cap)] } else { Vec::new() };
        [
            row![name, whole(self.policies), whole(self.up), whole(self.down)],
            change([self.before, self.after]).into(),
            cap,
        ]
        .concat()
    }
}

const SUMS: [&str; 9] =
    ["Policies", "Pay more", "Pay less", "Before", "After", "Change", "Per cent", "Capped", "Cost of the cap"];

/// A policy's bar of the histogram: 0 for no change, and otherwise counted outwards, with falls below zero.
fn bar([before, after]: [Exact; 2]) -> i32 {
    let beyond = EDGES.iter().filter(|&&edge| (after - before).abs() > before * Exact::new(edge, 2)).count() as i32;
    after.cmp(&before) as i32 * (beyond + 1)
}

fn histogram(counts: &BTreeMap<i32, usize>) -> Exhibit {
    let name = |bar: i32| {
        let (way, steps) = (if bar < 0 { "Down" } else { "Up" }, bar.unsigned_abs() as usize);
        match steps {
            0 => "No change".to_owned(),
            1 => format!("{way} {}% or less", EDGES[0]),
            _ if steps > EDGES.len() => format!("{way} over {}%", EDGES[steps - 2]),
            _ => format!("{way} {}–{}%", EDGES[steps - 2], EDGES[steps - 1]),
        }
    };
    let span =
        counts.keys().next().zip(counts.keys().last()).map_or(0..=0, |(&first, &last)| first.min(0)..=last.max(0));
    let rows = span.map(|bar| row![name(bar), whole(counts.get(&bar).copied().unwrap_or(0))]);
    super::columns::CHANGES.exhibit("Policies by the size of their change", rows)
}

/// `rows` are the largest first.
fn movers(id: &str, title: &str, book: &Repriced, rows: &[(Exact, usize)]) -> Option<Exhibit> {
    let own: Vec<_> = book.table.columns().collect();
    let headings = own
        .iter()
        .map(|column| column.name())
        .chain(["Before", "After", "Change", "Per cent", "Row"].map(str::to_owned));
    let line = |&(_, row): &(Exact, usize)| {
        let cells = own.iter().map(|column| column.text(row).into());
        Some(cells.chain(change(book.amounts(row).ok()?)).chain([whole(book.table.line(row) as usize)]).collect())
    };
    (!rows.is_empty()).then(|| Exhibit::new(id, title, headings, rows.iter().filter_map(line)))
}

fn keep_largest(largest: &mut Vec<(Exact, usize)>, size: Exact, row: usize) {
    if size > Exact::ZERO && largest.get(MOVERS - 1).is_none_or(|(least, _)| size > *least) {
        largest.insert(largest.partition_point(|(other, _)| *other >= size), (size, row));
        largest.truncate(MOVERS);
    }
}

fn by_column(heading: &str, labels: &Coded<String>, sums: &[Sums], has_cap: bool) -> Exhibit {
    let mut groups: Vec<_> = labels.entries.iter().zip(sums).filter(|(_, sums)| sums.policies > 0).collect();
    groups.sort_by(|a, b| natural_order(a.0, b.0));
    let left_out = groups.len().saturating_sub(MOST_GROUPS);
    let rows = groups
        .iter()
        .take(MOST_GROUPS)
        .map(|(name, sums)| sums.row(if name.is_empty() { "(blank)" } else { name }, has_cap));
    Exhibit::new("impact-by", format!("By {}", heading.to_lowercase()), [heading].into_iter().chain(SUMS), rows)
        .compact()
        .note(if left_out > 0 { format!("{} are not shown.", count(left_out, "more group")) } else { String::new() })
}

/// Prices a book of policies under two schedules, and sums the change.
///
/// ```
/// use ratebook_core::{examples::example, report::impact, study::Session, table::{Source, Table}};
///
/// let (notices, mut study) = (&mut Vec::new(), example("qld-2016")?);
/// let before = Session::default().publish(&study, None, notices)?;
/// study.pricing.ceiling = "280".parse().ok();
/// let after = Session::default().publish(&study, None, notices)?;
///
/// let book = Table::read(&Source::of("policy,class\nA,1\nB,3\n"), notices)?;
/// let figures = impact([&before, &after], &book, &Default::default(), notices)?.figures;
/// // $10 for the car and twenty times that for the taxi, with GST.
/// assert_eq!((figures.total_after - figures.total_before).dollars(), "$231.00");
/// # Ok::<(), ratebook_core::notice::Notice>(())
/// ```
pub fn impact(
    schedules: [&Schedule; 2],
    book: &Table,
    repricing: &Repricing,
    notices: &mut Vec<Notice>,
) -> Result<Report<Impact>> {
    let book = reprice(schedules, book, repricing, notices)?;
    let column =
        repricing.by.as_deref().map(|name| book.table.named(name).map_err(|error| error.at("by"))).transpose()?;
    let labels = distinct(column.map_or_else(|| book.classes.clone(), |column| column.texts().map(str::to_owned)));

    let (mut total, mut groups) = (Sums::default(), vec![Sums::default(); labels.entries.len()]);
    let (mut bars, mut rises, mut falls) = (BTreeMap::new(), Vec::new(), Vec::new());
    let mut unpriced = BTreeMap::<String, (usize, u32)>::new();
    for row in 0..book.table.len() {
        match book.amounts(row) {
            Err(reason) => unpriced.entry(reason).or_insert((0, book.table.line(row))).0 += 1,
            Ok(amounts @ [before, after]) => {
                total.add(amounts, repricing.cap);
                groups[labels.codes[row] as usize].add(amounts, repricing.cap);
                *bars.entry(bar(amounts)).or_default() += 1;
                keep_largest(&mut rises, after - before, row);
                keep_largest(&mut falls, before - after, row);
            }
        }
    }
    let left_out = book.table.len() - total.policies;
    if let Some((reason, (_, line))) = unpriced.iter().min_by_key(|(_, (_, line))| *line) {
        let first = format!("The first is in row {line}: {}.", reason.trim_end_matches('.'));
        if total.policies == 0 {
            return Err(Notice::error(Code::NoPrice, format!("No policy has a price under both schedules. {first}")));
        }
        let message = format!(
            "The totals leave out {} with no price under one schedule or both. {first}",
            count(left_out, "row")
        );
        notices.push(Notice::warning(Code::Unpriced, message));
    }

    let has_cap = repricing.cap.is_some();
    let [from, to] = [0, 1].map(|side| match book.dates[side] {
        crate::date::Date::EARLIEST => schedules[side].name.clone(),
        date => format!("{} from {date}", schedules[side].name),
    });
    let totals =
        Exhibit::new("impact", "The whole book", ["Book"].into_iter().chain(SUMS), [total.row("Total", has_cap)])
            .compact()
            .note(format!(
                "Amounts payable at the ceiling, for each policy's own term. Before is {from}, and after is {to}."
            ));
    let heading = column.map_or("Class".to_owned(), |column| column.name());
    let mut exhibits = vec![totals, histogram(&bars), by_column(&heading, &labels, &groups, has_cap)];
    exhibits.extend(movers("largest-rises", "The largest rises", &book, &rises));
    exhibits.extend(movers("largest-falls", "The largest falls", &book, &falls));
    let reasons = unpriced
        .iter()
        .take(MOST_GROUPS)
        .map(|(reason, &(rows, line))| row![reason, whole(rows), whole(line as usize)]);
    exhibits.extend(
        (left_out > 0).then(|| Exhibit::new("unpriced", "Left out", ["Reason", "Policies", "First row"], reasons)),
    );

    let figures = Impact {
        total_before: total.before,
        total_after: total.after,
        up: total.up,
        down: total.down,
        same: total.policies - total.up - total.down,
        unpriced: left_out,
        capped: total.capped,
        cost_of_cap: has_cap.then_some(total.cost_of_cap.cents()),
        columns: book.table.columns().map(|column| column.name()).collect(),
        currency: schedules[0].currency.clone(),
    };
    let exhibits = exhibits.into_iter().map(|exhibit| exhibit.in_currency(&figures.currency)).collect();
    Ok(Report { figures, exhibits }.labelled(label(schedules[0]).max(label(schedules[1]))))
}

/// With one code for each label, where several cells came to the same one.
fn distinct(labels: Coded<String>) -> Coded<String> {
    let mut first = hashbrown::HashMap::new();
    let merged: Vec<u32> =
        labels.entries.iter().zip(0..).map(|(label, code)| *first.entry(label).or_insert(code)).collect();
    Coded { codes: labels.codes.iter().map(|&code| merged[code as usize]).collect(), entries: labels.entries.clone() }
}
