//! The dollars on each row of a claim listing, and how a claim's rows add up to what it has cost.
//!
//! ```text
//! paid     = payments − recoveries
//! incurred = the incurred cost if it is given, or else paid + outstanding
//! ```
//!
//! A column holds movements, which are added, or balances, of which the latest holds.

use super::headings::Finder;
use crate::notice::{Code, Notice, Result};
use crate::table::{Column, Meaning, Role, Subject, Wording, understood};
use crate::text::{list, quoted};

const PARTS: [Meaning; 4] = [Meaning::Incurred, Meaning::Recoveries, Meaning::Outstanding, Meaning::Paid];
const ADDING: [(Meaning, &str); 2] =
    [(Meaning::Movement, "Add up each claim's rows"), (Meaning::Cumulative, "Take each claim's latest row")];

/// What a listing has a row for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum RowKind {
    Claim,
    Payment,
    Snapshot,
}

/// One part of a claim's cost.
struct Part {
    /// One of [`PARTS`], or `Total` for a plain amount.
    meaning: Meaning,
    subject: Subject,
    /// How a message names it.
    title: String,
    /// Each row's figure, with NaN for a blank.
    figures: Vec<f64>,
    is_balance: bool,
}

/// What a claim had cost when one of its rows was written.
#[derive(Clone, Copy, Default)]
pub(super) struct ToDate {
    pub paid: f64,
    pub incurred: f64,
}

pub(super) struct Amounts {
    parts: Vec<Part>,
    kind: RowKind,
}

/// The columns that hold some part of a claim's cost.
pub(super) fn cost_columns<'t>(finder: &Finder<'t>) -> Vec<Column<'t>> {
    const NO_COST: &str = "premium*,insured,excess,deductible,limit,gst,levy,duty,count,no,number,id,ref,days,year,\
                           quarter,month,period,type,code,flag,average,avg,ratio,rate,age,vehicle,initial,first";
    let chosen = finder.roles.get(Role::Cost);
    let is_cost = |column: &Column| {
        let subject = column.subject();
        let is_headed = Role::Cost.fit(&subject.name) > 0
            || subject.wording.is_outstanding_cost()
            || subject.wording.has("amt,paid,incurred,recover*")
            || subject.name.contains('$');
        subject.own.iter().any(|meaning| PARTS.contains(meaning))
            || chosen.is_none()
                && is_headed
                && !subject.wording.has(NO_COST)
                && (!subject.wording.has("date,dt") || subject.wording.has("to date"))
                && column.holds_figures()
                && (0..finder.table.len()).any(|row| !column.text(row).is_empty())
    };
    chosen.into_iter().chain(finder.roles.unassigned().filter(is_cost)).collect()
}

fn part_of(column: Column) -> Meaning {
    let subject = column.subject();
    let headed = |&part: &Meaning| match part {
        Meaning::Outstanding => subject.wording.is_outstanding_cost(),
        Meaning::Recoveries => subject.wording.says(part) && !subject.wording.has("net,gross,after,before,less"),
        _ => subject.wording.says(part),
    };
    subject
        .own
        .iter()
        .copied()
        .find(|meaning| PARTS.contains(meaning))
        .or_else(|| PARTS.into_iter().find(headed))
        .unwrap_or(Meaning::Total)
}

/// One column for each part: a total in place of its heads, or those that the user has named. Otherwise it asks.
fn choose<'t>(columns: &[Column<'t>]) -> Result<Vec<Column<'t>>> {
    let has = |part: Meaning| columns.iter().any(|&column| part_of(column) == part);
    // A plain amount beside payments is a rival to them, and beside the incurred cost it is not needed.
    let rank = |column: Column| if part_of(column) == Meaning::Total { Meaning::Paid } else { part_of(column) };
    let mut chosen = Vec::new();
    for part in PARTS.into_iter().rev() {
        let is_needed =
            |&column: &Column| rank(column) == part && !(part_of(column) == Meaning::Total && has(Meaning::Incurred));
        let rivals: Vec<Column> = columns.iter().copied().filter(is_needed).collect();
        let those = |test: &dyn Fn(Subject) -> bool| {
            rivals.iter().copied().filter(|column| test(column.subject())).collect::<Vec<_>>()
        };
        let named = those(&|subject| subject.role.is_some() || subject.own.contains(&part));
        let totals = those(&|subject| subject.wording.has("total*"));
        if rivals.len() < 2 || !named.is_empty() || totals.len() == 1 {
            chosen.extend([named, totals, rivals].into_iter().find(|found| !found.is_empty()).unwrap_or_default());
            continue;
        }
        let names = list(rivals.iter().map(|column| quoted(&column.name())));
        let message = format!("{names} could each be the cost. Say which one it is, or add a column that totals them.");
        let offer = |question: Notice, column: &Column| {
            question.fix(format!("Use {}", quoted(&column.name())), column.subject().with_role(Role::Cost))
        };
        return Err(rivals.iter().fold(Notice::error(Code::WhichColumn, message), offer));
    }
    Ok(chosen)
}

impl Part {
    /// Divides one column of amounts by a column that says which rows are reserves or recoveries.
    fn by_kind(self, kinds: Column) -> Vec<Self> {
        let meanings = kinds.texts().map(kind_of_row);
        let part = |(meaning, noun): (Meaning, &str)| {
            let figure = |(row, &figure): (usize, &f64)| if *meanings.at(row) == meaning { figure } else { f64::NAN };
            let figures = self.figures.iter().enumerate().map(figure).collect();
            let title = format!("the {noun} in {}", self.title);
            // The user's word on adding is given for the column of kinds, so that it leaves the payments alone.
            let subject = if meaning == Meaning::Outstanding { kinds.subject() } else { self.subject.clone() };
            meanings.entries.contains(&meaning).then_some(Self { meaning, subject, title, figures, is_balance: false })
        };
        [(Meaning::Paid, "payments"), (Meaning::Recoveries, "recoveries"), (Meaning::Outstanding, "reserves")]
            .into_iter()
            .filter_map(part)
            .collect()
    }

    /// Settles whether the figures are balances, from the user, the heading and then the figures. It may ask.
    fn settle(&mut self, kind: RowKind, claims: &[Vec<usize>], is_by_kind: bool) -> Result<Notice> {
        let runs = claims
            .iter()
            .map(|rows| rows.iter().map(|&row| self.figures[row]).filter(|figure| !figure.is_nan()).collect());
        let runs: Vec<Vec<f64>> = runs.filter(|run: &Vec<f64>| run.len() > 1).collect();
        let steps = || runs.iter().flat_map(|run| run.windows(2));
        let wording = &self.subject.wording;
        let has_negative = self.figures.iter().any(|&figure| figure < 0.0);
        let looks_cumulative = steps().all(|pair| pair[1] >= pair[0])
            && (steps().filter(|pair| pair[1] > pair[0]).count() >= 12
                || wording.has("total*")
                || steps().count() >= 12 && steps().all(|pair| pair[0] == pair[1]));
        let is_balance = match (self.subject.chosen(&ADDING.map(|(meaning, _)| meaning)), self.meaning) {
            (Some(chosen), _) => Some(chosen == Meaning::Cumulative),
            _ if runs.is_empty() => Some(kind == RowKind::Snapshot),
            (_, Meaning::Outstanding) if is_by_kind => has_negative.then_some(false),
            _ if wording.says(Meaning::Cumulative) || wording.has("balance") => Some(true),
            _ if wording.says(Meaning::Movement) || wording.has("change,delta,mvt,mvmt") => Some(false),
            _ if kind == RowKind::Snapshot => Some(true),
            (_, Meaning::Outstanding) => Some(!has_negative),
            (_, Meaning::Incurred) => has_negative.then_some(false),
            _ => (!looks_cumulative).then_some(false),
        };
        let Some(is_balance) = is_balance else {
            let message = format!(
                "A claim number is on several rows, and {} could be each row's own amount or the claim's total \
                 to date. Say which.",
                self.title
            );
            return Err(self.subject.offer(Notice::error(Code::WhichAccumulation, message), &ADDING, None));
        };
        self.is_balance = is_balance;
        let (how, current) =
            if is_balance { ("the latest figure of", Meaning::Cumulative) } else { ("the sum of", Meaning::Movement) };
        Ok(self.subject.offer(understood(format!("Each claim takes {how} {}.", self.title)), &ADDING, Some(current)))
    }
}

fn kind_of_row(text: &str) -> Meaning {
    match Wording::of(text) {
        wording if wording.says(Meaning::Recoveries) => Meaning::Recoveries,
        wording if wording.has("reserve*,estimate*,outstanding,provision*,os") => Meaning::Outstanding,
        _ => Meaning::Paid,
    }
}

impl Amounts {
    /// Takes the columns of cost, and any that says what kind of amount each row holds.
    pub fn read(finder: &mut Finder, kind: RowKind, notices: &mut Vec<Notice>) -> Result<Self> {
        let mut parts = Vec::new();
        for column in choose(&cost_columns(finder))? {
            finder.roles.account_for(column);
            if let Some(row) = column.texts().find(|text| text.ends_with('%')) {
                return Err(column.unusable(row, Code::NotDollars, "is a percentage, where dollars belong."));
            }
            let given = column.amounts(finder.table.title_scale(), notices)?;
            let figures = (0..given.codes.len()).map(|row| *given.at(row)).collect();
            let subject = column.subject();
            parts.push(Part { meaning: part_of(column), title: subject.title(), subject, figures, is_balance: false });
        }
        let names_kinds = |column: &Column| {
            Wording::of(&column.name()).has("type,kind,category,transaction,movement,description,measure")
                && column.distinct() < 100
                && column.texts().entries.iter().any(|text| kind_of_row(text) != Meaning::Paid)
        };
        let kinds = finder.roles.unassigned().find(names_kinds).filter(|_| parts.len() == 1 && kind != RowKind::Claim);
        if let Some(kinds) = kinds.filter(|_| parts[0].meaning != Meaning::Incurred) {
            finder.roles.account_for(kinds);
            parts = parts.remove(0).by_kind(kinds);
        }
        for part in parts.iter_mut().filter(|part| part.meaning == Meaning::Recoveries) {
            // Recoveries come off the cost, whichever sign the ledger gives them.
            let sign =
                if part.figures.iter().filter(|figure| !figure.is_nan()).sum::<f64>() > 0.0 { -1.0 } else { 1.0 };
            part.figures.iter_mut().for_each(|figure| *figure *= sign);
        }
        let mut amounts = Self { parts, kind };
        if kind == RowKind::Payment && amounts.has(Meaning::Paid) && amounts.has(Meaning::Outstanding) {
            amounts.parts.retain(|part| part.meaning != Meaning::Incurred);
        }
        Ok(amounts)
    }

    /// Settles how each part adds up over `claims`, which are lists of rows in order of time, and says what the cost
    /// is.
    pub fn settle(&mut self, claims: &[Vec<usize>], notices: &mut Vec<Notice>) -> Result<()> {
        let is_by_kind = self.parts.iter().any(|part| part.title != part.subject.title());
        for part in self.parts.iter_mut().filter(|_| self.kind != RowKind::Claim) {
            notices.push(part.settle(self.kind, claims, is_by_kind)?);
        }
        let term =
            |part: &Part| format!(" {} {}", if part.meaning == Meaning::Recoveries { '−' } else { '+' }, part.title);
        let sum: String = self.costs().map(term).collect();
        if !sum.is_empty() {
            notices.push(understood(format!("A claim's cost is {}.", sum.trim_start_matches([' ', '+']))));
        }
        Ok(())
    }

    fn has(&self, meaning: Meaning) -> bool {
        self.parts.iter().any(|part| part.meaning == meaning)
    }

    /// The parts that add up to the cost.
    fn costs(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().filter(|part| part.meaning == Meaning::Incurred || !self.has(Meaning::Incurred))
    }

    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// Whether the payments are known. A plain amount is one, except in a snapshot.
    pub fn has_paid(&self) -> bool {
        self.has(Meaning::Paid)
            || self.has(Meaning::Total) && (self.kind != RowKind::Snapshot || self.has(Meaning::Outstanding))
    }

    /// Whether the cost takes in what is still to be paid.
    pub fn has_incurred(&self) -> bool {
        self.has(Meaning::Incurred)
            || self.has(Meaning::Outstanding)
            || self.has(Meaning::Total) && self.kind == RowKind::Snapshot
    }

    /// Whether any part of the cost is given on a row.
    pub fn is_given(&self, row: usize) -> bool {
        self.costs().any(|part| !part.figures[row].is_nan())
    }

    /// Whether a row has no figure in any part.
    pub fn is_blank(&self, row: usize) -> bool {
        !self.is_empty() && self.parts.iter().all(|part| part.figures[row].is_nan())
    }

    /// A row's cost as it is written.
    pub fn on_row(&self, row: usize) -> f64 {
        self.costs().map(|part| part.figures[row]).filter(|figure| !figure.is_nan()).sum::<f64>() + 0.0
    }

    /// A claim's cost after each of its rows. `same_day` says whether two rows have one date.
    pub fn to_date(&self, rows: &[usize], same_day: impl Fn(usize, usize) -> bool) -> Vec<ToDate> {
        let (mut totals, has_incurred) = (vec![ToDate::default(); rows.len()], self.has(Meaning::Incurred));
        for part in &self.parts {
            let (mut sum, mut last) = (0.0, None);
            for (&row, total) in rows.iter().zip(&mut totals) {
                let figure = part.figures[row];
                // The rows of one snapshot are parts of one balance, and a blank there means that none is left.
                let goes_on = self.kind == RowKind::Snapshot && last.is_some_and(|last| same_day(last, row));
                let is_cleared = self.kind == RowKind::Snapshot && part.meaning == Meaning::Outstanding;
                if !figure.is_nan() || is_cleared {
                    let figure = if figure.is_nan() { 0.0 } else { figure };
                    (sum, last) = (if part.is_balance && !goes_on { figure } else { sum + figure }, Some(row));
                }
                total.paid += if matches!(part.meaning, Meaning::Incurred | Meaning::Outstanding) { 0.0 } else { sum };
                total.incurred += if part.meaning == Meaning::Incurred || !has_incurred { sum } else { 0.0 };
            }
        }
        totals
    }
}
