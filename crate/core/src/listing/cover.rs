//! The days for which each dated policy row is really on risk.
//!
//! ```text
//! 1  a cancellation date ends its row's cover
//! 2  a row that repeats another's days and factors is a duplicate
//! 3  a row with negative exposure, or one that cancels, takes its days from the rows that it is about
//! 4  where rows of one policy and vehicle still overlap, each day goes to the row that starts later
//! ```

use super::days::{DAYS_IN_YEAR, Days};
use super::ledger::{self, Ledger, Reason};
use super::policies::{OPEN, Policies};
use crate::table::{Choice, Coded, Meaning};

/// Cover is doubted beyond this many days, if under one row in twenty is so long.
const LONGEST_USUAL: i32 = 3 * 366;

pub(super) struct Cover {
    /// Each row's days, which are empty for a row with none. For a row in several pieces, the first.
    first: Vec<Days>,
    /// The further pieces of the few rows that another interrupts.
    further: hashbrown::HashMap<usize, Vec<Days>>,
}

/// One row of a policy, while its cover is being settled.
struct Row {
    row: usize,
    /// As it was given.
    days: Days,
    pieces: Vec<Days>,
}

impl Row {
    /// Takes some days away, and says how many it had.
    fn remove(&mut self, gone: Days) -> i32 {
        let lost = self.pieces.iter().map(|piece| piece.within(gone).len()).sum();
        if lost > 0 {
            let sides = |piece: &Days| {
                [
                    Days { until: piece.until.min(gone.from), ..*piece },
                    Days { from: piece.from.max(gone.until), ..*piece },
                ]
            };
            self.pieces = self.pieces.iter().flat_map(sides).filter(|piece| !piece.is_empty()).collect();
        }
        lost
    }
}

/// Settles the rows of one policy and vehicle.
struct Settler<'a> {
    policies: &'a Policies,
    cancelled: Option<&'a Coded<Option<i32>>>,
    ledger: &'a mut Ledger,
    /// The reason for a row that repeats another.
    repeated: Reason,
}

impl Settler<'_> {
    fn years(&self, row: usize, days: i32) -> f64 {
        f64::from(days) * self.policies.weight(row) / DAYS_IN_YEAR
    }

    fn group(&self, row: &Row) -> u32 {
        self.policies.groups.of_row[row.row]
    }

    fn says_cancelled(&self, row: &Row) -> bool {
        self.policies.says_cancelled.as_ref().is_some_and(|says| *says.at(row.row))
    }

    fn leave_out(&mut self, reason: Reason, row: &Row) {
        self.ledger.enter(reason, [row.row], self.years(row.row, row.days.len()));
    }

    /// Nets a negative row against the row whose days hold its own, one with the same factors for preference.
    fn reverse(&mut self, reversal: &Row, rows: &mut [Row]) {
        let holds = |row: &&mut Row| {
            self.policies.weight(row.row) == -self.policies.weight(reversal.row)
                && row.pieces.iter().any(|piece| piece.within(reversal.days) == reversal.days)
        };
        match rows.iter_mut().filter(holds).min_by_key(|row| self.group(row) != self.group(reversal)) {
            // What was read already holds the negative row, so the two net to nothing there as well.
            Some(row) => {
                row.remove(reversal.days);
                self.ledger.enter(ledger::CANCELLED, [reversal.row], 0.0);
            }
            None => self.leave_out(ledger::CANCELS_NOTHING, reversal),
        }
    }

    /// Applies each row that is marked as a cancellation of an earlier row that is not, from the day that it starts.
    fn cancel(&mut self, rows: &mut [Row]) {
        for index in 1..rows.len() {
            let (earlier, [own, ..]) = rows.split_at_mut(index) else { continue };
            let is_live = |row: &Row| {
                !self.says_cancelled(row) && row.days.from < own.days.from && own.days.from < row.days.until
            };
            if self.says_cancelled(own) && earlier.iter().any(is_live) {
                let (gone, line) = (Days { from: own.days.from, until: OPEN }, own.row);
                for row in earlier.iter_mut().chain([own]) {
                    let lost = row.remove(gone);
                    self.ledger.enter(ledger::CANCELLED, [line], self.years(row.row, lost));
                }
            }
        }
    }

    /// Settles some rows that overlap and may share a number, which is in `column`. They are in order of their first
    /// day.
    fn settle_run(&mut self, column: usize, run: &mut [(Days, usize)]) -> Vec<Row> {
        let policies = self.policies;
        let text = |column: usize, row: usize| policies.table.column(column).text(row);
        let risk = |&(_, row): &(Days, usize)| (text(column, row), policies.vehicle.map(|vehicle| text(vehicle, row)));
        let (opening, first) = (run[0].0, risk(&run[0]));
        let is_added = |own: &&(Days, usize)| {
            risk(own).0 == first.0 && risk(own) != first && (opening.from + 1..opening.until).contains(&own.0.from)
        };
        run.iter().filter(is_added).for_each(|&(_, row)| self.ledger.enter(ledger::ADDED_VEHICLE, [row], 0.0));
        // Of two rows that start together, one with a cancellation date is the later news.
        let is_cancelled = |row: usize| self.cancelled.is_some_and(|cancelled| cancelled.at(row).is_some());
        run.sort_by_key(|own @ &(days, row)| (risk(own), days.from, is_cancelled(row)));
        let row = |&(days, row): &(Days, usize)| Row { row, days, pieces: vec![days] };
        run.chunk_by(|a, b| risk(a) == risk(b)).flat_map(|own| self.settle(own.iter().map(row).collect())).collect()
    }

    /// `rows` are in order of their first day, and then as they were given.
    fn settle(&mut self, rows: Vec<Row>) -> Vec<Row> {
        let (reversals, mut rows): (Vec<Row>, Vec<Row>) =
            rows.into_iter().partition(|row| self.policies.weight(row.row) < 0.0);
        reversals.iter().for_each(|reversal| self.reverse(reversal, &mut rows));
        if self.policies.counts_each_row() {
            return rows;
        }
        self.cancel(&mut rows);
        // The earlier rows that have cover left from the latest start on.
        let mut live: Vec<usize> = Vec::new();
        for index in 0..rows.len() {
            live.retain(|&other| rows[other].pieces.last().is_some_and(|piece| piece.until > rows[index].days.from));
            let own = &rows[index];
            let is_same = |other: &Row| other.days == own.days && self.group(other) == self.group(own);
            if own.pieces == [own.days] && live.iter().any(|&other| is_same(&rows[other])) {
                self.leave_out(self.repeated, own);
                rows[index].pieces.clear();
                continue;
            }
            let (row, reason) = (own.row, if self.policies.has_changes { ledger::CHANGED } else { ledger::OVERLAP });
            // What a change or a cancelled row cuts short does not go back to the row before it.
            let is_final =
                self.policies.has_changes || self.cancelled.is_some_and(|cancelled| cancelled.at(row).is_some());
            for piece in if is_final { vec![Days { until: OPEN, ..own.days }] } else { own.pieces.clone() } {
                for &other in &live {
                    let (lost, other) = (rows[other].remove(piece), rows[other].row);
                    if lost > 0 {
                        self.ledger.enter(reason, [other, row], self.years(other, lost));
                    }
                }
            }
            live.push(index);
        }
        rows
    }
}

impl Cover {
    /// `open_until` ends the rows that have no end. `holds_claims` says that a row is repeated for each of its claims.
    pub fn new(
        policies: &Policies,
        (given, cancelled): (&[Days], Option<&Coded<Option<i32>>>),
        open_until: i32,
        holds_claims: bool,
        ledger: &mut Ledger,
    ) -> Self {
        let first = Self::each_alone(policies, given, cancelled, open_until, ledger);
        let mut cover = Self { first, further: Default::default() };
        let repeated = if holds_claims { ledger::SAME_POLICY } else { ledger::DUPLICATE };
        let mut settler = Settler { policies, cancelled, ledger, repeated };
        let mut is_settled = vec![false; if policies.weights.is_some() { given.len() } else { 0 }];
        let mut run = Vec::new();
        for (column, rows) in
            policies.numbers.iter().flat_map(|(column, index)| index.runs().map(move |rows| (*column, rows)))
        {
            if rows.len() == 1 {
                continue;
            }
            run.clear();
            run.extend(rows.map(|row| (cover.first[row], row)).filter(|(days, _)| !days.is_empty()));
            run.sort_unstable_by_key(|&(days, row)| (days.from, row));
            if run.windows(2).all(|pair| pair[0].0.until <= pair[1].0.from) {
                continue;
            }
            for &(_, row) in &run {
                cover.first[row] = Days::default();
                is_settled.get_mut(row).into_iter().for_each(|is_settled| *is_settled = true);
            }
            for Row { row, pieces, .. } in settler.settle_run(column, &mut run) {
                cover.first[row] = pieces.first().copied().unwrap_or_default();
                cover.further.extend((pieces.len() > 1).then(|| (row, pieces[1..].to_vec())));
            }
        }
        for row in (0..is_settled.len()).filter(|&row| !is_settled[row] && policies.weight(row) < 0.0) {
            let days = std::mem::take(&mut cover.first[row]);
            if !days.is_empty() {
                settler.leave_out(ledger::CANCELS_NOTHING, &Row { row, days, pieces: Vec::new() });
            }
        }
        cover.doubt(policies, cancelled, ledger);
        cover
    }

    /// Each row's days, without regard to the other rows.
    fn each_alone(
        policies: &Policies,
        given: &[Days],
        cancelled: Option<&Coded<Option<i32>>>,
        open_until: i32,
        ledger: &mut Ledger,
    ) -> Vec<Days> {
        let mut days_read = 0.0;
        let alone = |(row, &given): (usize, &Days)| {
            if given.is_empty() {
                return Days::default();
            }
            let stop = cancelled.and_then(|cancelled| *cancelled.at(row));
            let mut days = given;
            if days.until == OPEN {
                days.until = stop.unwrap_or(open_until);
                if stop.is_none() {
                    ledger.enter(ledger::OPEN_ENDED, [row], 0.0);
                }
            }
            let years = |days: i32| f64::from(days) * policies.weight(row) / DAYS_IN_YEAR;
            days_read += f64::from(days.len()) * policies.weight(row);
            // A policy that is cancelled on its first day was never taken up.
            let is_void = stop.is_some_and(|stop| stop <= days.from + 1);
            if is_void || !policies.has_class(row) {
                ledger.enter(if is_void { ledger::NEVER_IN_FORCE } else { ledger::NO_CLASS }, [row], years(days.len()));
                return Days::default();
            }
            if let Some(stop) = stop.filter(|&stop| stop < days.until) {
                ledger.enter(ledger::CANCELLED, [row], years(days.until - stop));
                days.until = stop;
            }
            days
        };
        let first = given.iter().enumerate().map(alone).collect();
        ledger.amount_read = days_read / DAYS_IN_YEAR;
        first
    }

    /// Enters the rows that are used, but whose cover may be too long.
    fn doubt(&self, policies: &Policies, cancelled: Option<&Coded<Option<i32>>>, ledger: &mut Ledger) {
        let rows = || 0..self.first.len();
        let long = || rows().filter(|&row| self.first[row].len() > LONGEST_USUAL);
        if (1..=self.first.len() / 20).contains(&long().count()) {
            ledger.enter(ledger::LONG_COVER, long(), 0.0);
        }
        if let Some(says) = &policies.says_cancelled {
            // A row that was cut short has its cancellation in its end date.
            let is_whole_term = |days: Days| {
                (0..=1).any(|less| super::days::date(days.until - less).day() == super::days::date(days.from).day())
            };
            let is_undated = |&row: &usize| {
                *says.at(row)
                    && !self.first[row].is_empty()
                    && cancelled.is_none_or(|cancelled| cancelled.at(row).is_none())
                    && is_whole_term(self.first[row])
            };
            rows().filter(is_undated).for_each(|row| ledger.enter(ledger::UNDATED_CANCELLATION, [row], 0.0));
        }
        for reason in [ledger::DUPLICATE, ledger::OVERLAP] {
            ledger.offer(
                reason,
                "Each row is a separate vehicle",
                Choice::Means { column: None, meaning: Meaning::EachRow },
            );
        }
    }

    /// A row's days of cover.
    pub fn of(&self, row: usize) -> impl Iterator<Item = Days> {
        let further = self.further.get(&row).into_iter().flatten().copied();
        [self.first[row]].into_iter().chain(further).filter(|days| !days.is_empty())
    }

    /// Every piece of cover, with its row.
    pub fn all(&self) -> impl Iterator<Item = (usize, Days)> {
        let further = self.further.iter().flat_map(|(&row, pieces)| pieces.iter().map(move |&days| (row, days)));
        self.first.iter().copied().enumerate().chain(further).filter(|(_, days)| !days.is_empty())
    }
}
