//! A claim listing as a table with one row for each claim, which the analyses of single claims read.
//!
//! Each claim keeps its latest row, so that a notice can still name the place in the user's own table.

use super::amounts::{RowKind, cost_columns};
use super::book::Book;
use super::claim_columns::number_columns;
use super::claim_list::{Claim, ClaimList};
use super::headings::{Finder, PAID_ON, POLICY, VALUED};
use crate::notice::{Code, Notice, Result};
use crate::table::{Choice, Mark, Meaning, Role, Table};
use std::borrow::Cow;

/// `classes` has each claim's class from its policy, or is empty.
fn table_of(list: &ClaimList, claims: &[(&Claim, &str)], notices: &mut Vec<Notice>) -> Result<Table> {
    let last_row = |claim: &Claim| claim.rows.last().or(claim.described_by.last()).copied().unwrap_or(0);
    let mut claims = claims.to_vec();
    claims.sort_by_key(|(claim, _)| last_row(claim));
    let mut is_kept = vec![false; list.table.len()];
    claims.iter().for_each(|(claim, _)| is_kept[last_row(claim)] = true);
    let mut table = list.table.filter(|row| is_kept[row]);

    // A settlement date or a severity may stand on only one of a claim's rows.
    for column in list.table.columns().filter(|_| list.kind == RowKind::Payment) {
        table = table.with_texts(
            column.index,
            claims.iter().map(|(claim, _)| list.text(claim, Some(column.index)).unwrap_or("").into()),
        );
    }
    if let Some(((column, settled), until)) = list.columns.settled.zip(list.settled.as_ref()).zip(list.until) {
        let is_later = |claim: &Claim| {
            list.row_with(claim, column).and_then(|row| settled.day(row)).is_some_and(|day| day >= until)
        };
        let text = |(row, (claim, _)): (usize, &(&Claim, &str))| {
            Cow::Owned(if is_later(claim) { String::new() } else { table.column(column).text(row).to_owned() })
        };
        let texts: Vec<_> = claims.iter().enumerate().map(text).collect();
        table = table.with_texts(column, texts.into_iter());
    }

    let finder = Finder::new(&list.table)?;
    let costs = cost_columns(&finder).into_iter().map(|column| column.index);
    let columns = &list.columns;
    for index in costs
        .chain([columns.number, columns.policy, columns.vehicle, columns.paid_on, columns.valued].into_iter().flatten())
    {
        table = table.supposing(list.table.column(index).subject().with_role(Role::Ignore));
    }
    for (index, role) in
        [(columns.accident, Role::Accident), (columns.notified, Role::Notified), (columns.settled, Role::Settled)]
    {
        if let Some(column) =
            index.map(|index| list.table.column(index)).filter(|column| column.holds_days_or_periods() != Some(false))
        {
            table = table.supposing(column.subject().with_role(role));
        }
    }
    let mut add_dollars = |heading: &str, figure: &dyn Fn(&Claim) -> f64, choice: &dyn Fn(String) -> Choice| {
        let text = |(claim, _): &(&Claim, &str)| {
            if figure(claim).is_nan() { "".into() } else { format!("{:.2}", figure(claim)).into() }
        };
        table = table.with_column(heading, claims.iter().map(text));
        let key = table.column(table.width() - 1).key();
        let plain = [
            Choice::Unit { column: Some(key.clone()), scale: 1.0 },
            Choice::Decimal { column: Some(key.clone()), mark: Mark::Point },
        ];
        table = plain.into_iter().chain([choice(key)]).fold(table.clone(), |table, choice| table.supposing(choice));
    };
    let has_both = list.amounts.has_incurred() && list.amounts.has_paid();
    let heading = if list.amounts.has_incurred() { "Incurred, all rows" } else { "Cost, all rows" };
    add_dollars(heading, &|claim| claim.cost, &|column| Choice::Role { column, role: Role::Cost });
    if has_both {
        let outstanding = |claim: &Claim| claim.to_date.last().map_or(0.0, |last| last.incurred - last.paid);
        add_dollars("Outstanding, all rows", &outstanding, &|column| Choice::Means {
            column: Some(column),
            meaning: Meaning::Outstanding,
        });
    }
    if claims.iter().any(|(_, class)| !class.is_empty()) {
        table = table.with_column("Rated class", claims.iter().map(|(_, class)| Cow::Borrowed(*class)));
        table = table.supposing(table.column(table.width() - 1).subject().with_role(Role::Class));
    }
    let says_which_are_open =
        has_both || columns.settled.is_some() || crate::claims::Columns::find(&table)?.has_status();
    notices.extend((list.when.is_some() && !says_which_are_open).then(|| {
        let message = "Nothing says which claims are still open, so each is taken as settled for its cost so far. \
                       That understates the size of recent claims. Add a status or a settlement date.";
        Notice::warning(Code::WhichStatus, message)
    }));
    Ok(table)
}

/// A table whose rows are payments or snapshots, or repeat a claim, with one row for each claim. `None` for any other.
pub(crate) fn one_row_each(table: &Table, notices: &mut Vec<Notice>) -> Result<Option<Table>> {
    let finder = Finder::new(table)?;
    let repeats = |column: &crate::table::Column| {
        let mut seen = hashbrown::HashSet::new();
        let mut numbers = (0..table.len()).map(|row| column.text(row));
        numbers.any(|number| !crate::table::number::is_unknown(number) && !seen.insert(number))
    };
    let numbers = number_columns(&finder);
    let is_by_policy = numbers.is_empty()
        && (finder.has(&PAID_ON) || finder.has(&VALUED))
        && finder.candidates(&POLICY).iter().any(repeats);
    if !is_by_policy && !numbers.first().is_some_and(repeats) {
        if let Some(column) = finder.candidates(&PAID_ON).first().filter(|_| numbers.is_empty()) {
            let message = format!(
                "{} suggests that the rows are payments, but there is no claim number to add them up by. Each \
                 row was taken as a claim.",
                column.subject().title()
            );
            notices.push(Notice::warning(Code::Summed, message));
        }
        return Ok(None);
    }
    let list = ClaimList::read(table, None, false, notices)?;
    list.ledger.clone().close(notices);
    table_of(&list, &list.claims.iter().map(|claim| (claim, "")).collect::<Vec<_>>(), notices).map(Some)
}

/// A book's claims, each with the class that it is rated in.
pub(crate) fn with_policy_classes(book: &Book, notices: &mut Vec<Notice>) -> Result<Table> {
    if book.list.amounts.is_empty() || book.claims().any(|(claim, _)| claim.count != 1.0) {
        let message = "The listings under Data do not give each claim's own cost. Load single claims here.";
        return Err(Notice::error(Code::NoClaims, message).at("claims.table"));
    }
    let classes = book.experience.classes();
    let claims: Vec<(&Claim, &str)> =
        book.claims().map(|(claim, cell)| (claim, classes[cell.levels[0]].as_str())).collect();
    table_of(&book.list, &claims, notices)
}
