//! Triangles of counts, payments and incurred cost, summed from a claim listing.
//!
//! Each holds totals to date. Up to the valuation date a period in which nothing moved repeats the total before it.
//! Only a period in which no snapshot was taken is unknown.

use super::amounts::RowKind;
use super::book::Book;
use super::claim_columns::{has_accident_days, number_columns};
use super::claim_list::{Claim, ClaimList};
use super::days::{Days, chosen_grain, date, fitting_years, offer_grains, period_of};
use super::headings::{ACCIDENT, Finder, NOTIFIED, PAID_ON, VALUED};
use crate::exhibit::write_rows;
use crate::limits::TRIANGLE_PERIODS;
use crate::notice::{Code, Notice, Result};
use crate::table::{Choice, Grain, Mark, Meaning, Role, Roles, Source, Table, understood};
use crate::text::{class_label, natural_order};
use crate::wire::{apply, stored};

/// What a triangle holds.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum Developing {
    /// The number of claims that have been notified.
    #[default]
    Counts,
    /// Payments, less recoveries.
    Paid,
    /// Payments and what is outstanding.
    Incurred,
}

impl Developing {
    pub(crate) const ALL: [Self; 3] = [Self::Counts, Self::Paid, Self::Incurred];

    /// Its name in a sentence.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Counts => "claim counts",
            Self::Paid => "payments",
            Self::Incurred => "incurred cost",
        }
    }
}

/// For each origin, the total to date at each age so far. `None` is unknown.
pub(crate) type Totals = Vec<Vec<Option<f64>>>;

/// Claims by accident period, ready to be summed into triangles.
pub(crate) struct Cohorts<'a> {
    list: &'a ClaimList,
    claims: Vec<&'a Claim>,
    pub grain: Grain,
    /// The positions of the first and last accident periods.
    origins: (i32, i32),
    /// The day after the valuation date, or after the listing's last date.
    until: i32,
}

impl<'a> Cohorts<'a> {
    fn new(list: &'a ClaimList, claims: Vec<&'a Claim>, grain: Option<Grain>) -> Result<Self> {
        let accidents = || claims.iter().filter_map(|claim| claim.accident);
        let Some((from, until)) = accidents().map(|days| days.from).min().zip(accidents().map(|days| days.until).max())
        else {
            return Err(Notice::error(Code::NoTriangle, "A triangle needs claims with accident dates."));
        };
        let seen_until = list.until.or(list.seen_until).unwrap_or(until);
        let grain = grain.or(list.grain).unwrap_or_else(|| fitting_years(Days { from, until: seen_until }));
        if let Some(own) = list.grain.filter(|own| *own != grain && own.months() >= grain.months()) {
            let message =
                format!("The claims are dated only in {}, so they cannot be put in {}.", own.noun(), grain.noun());
            return Err(Notice::error(Code::WhichPeriods, message)
                .fix(format!("Group into {}", own.noun()), Choice::Periods(own)));
        }
        let origins = (period_of(from, grain), period_of(until - 1, grain));
        if period_of(seen_until - 1, grain) - origins.0 >= TRIANGLE_PERIODS as i32 {
            let message = format!(
                "The claims run from {} to {}, which is more than {TRIANGLE_PERIODS} {}. Check those dates, or \
                 use longer periods.",
                date(from),
                date(seen_until - 1),
                grain.noun()
            );
            return Err(Notice::error(Code::TooLarge, message));
        }
        Ok(Self { list, claims, grain, origins, until: seen_until })
    }

    /// The claims of a book that have exposure. Without a `grain`, they are in the periods of its experience.
    pub fn of_book(book: &'a Book, grain: Option<Grain>) -> Result<Self> {
        let usual = book.experience.timeline.as_ref().and_then(|timeline| timeline.grain());
        let usual = usual.filter(|usual| book.list.grain.is_none_or(|own| own.months() < usual.months()));
        Self::new(&book.list, book.claims().map(|(claim, _)| claim).collect(), grain.or(usual))
    }

    /// Whether the listing has what a triangle needs.
    pub fn gives(&self, measure: Developing) -> bool {
        let ClaimList { amounts, when, columns, .. } = self.list;
        match measure {
            Developing::Counts => self.list.can_count() && (columns.notified.is_some() || when.is_some()),
            Developing::Paid => when.is_some() && amounts.has_paid(),
            Developing::Incurred => when.is_some() && amounts.has_incurred(),
        }
    }

    pub fn labels(&self) -> Vec<String> {
        (self.origins.0..=self.origins.1).map(|origin| self.grain.label(origin)).collect()
    }

    /// The days on which a claim moved a triangle, each with the movement.
    fn movements(&self, claim: &Claim, measure: Developing) -> Vec<(Days, f64)> {
        let day = |row: &usize| self.list.when.as_ref()?.at(*row);
        if measure == Developing::Counts {
            let known = claim.notified.or_else(|| claim.rows.iter().find_map(day));
            return Vec::from_iter(known.or(claim.accident).map(|days| (days, claim.count)));
        }
        let totals =
            claim.to_date.iter().map(|total| if measure == Developing::Paid { total.paid } else { total.incurred });
        let moved = totals.scan(0.0, |before, total| Some(total - std::mem::replace(before, total)));
        claim.rows.iter().zip(moved).filter_map(|(row, moved)| Some((day(row)?, moved))).collect()
    }

    fn sum(&self, claims: &[&Claim], measure: Developing) -> Totals {
        let (first, last) = (self.origins.0, period_of(self.until - 1, self.grain));
        let mut moved: Vec<Vec<f64>> =
            (first..=self.origins.1).map(|origin| vec![0.0; (last - origin + 1).max(1) as usize]).collect();
        for (claim, accident) in claims.iter().filter_map(|claim| Some((claim, claim.accident?))) {
            let origin = period_of(accident.from, self.grain);
            let own = &mut moved[(origin - first) as usize];
            for (days, amount) in self.movements(claim, measure) {
                let age = ((period_of(days.from, self.grain) - origin).max(0) as usize).min(own.len() - 1);
                own[age] += amount;
            }
        }
        let is_by_snapshot = self.list.kind == RowKind::Snapshot
            && (measure != Developing::Counts || self.list.columns.notified.is_none());
        let snapshots = self.list.when.iter().flat_map(|when| when.days.entries.iter().flatten());
        let taken: hashbrown::HashSet<i32> =
            snapshots.filter(|days| days.from < self.until).map(|days| period_of(days.from, self.grain)).collect();
        let to_date = |(origin, moved): (i32, Vec<f64>)| {
            let running = |total: &mut f64, (period, amount): (i32, f64)| {
                *total += amount;
                Some((!is_by_snapshot || taken.contains(&period)).then_some(*total))
            };
            (origin..).zip(moved).scan(0.0, running).collect()
        };
        (first..).zip(moved).map(to_date).collect()
    }

    pub fn totals(&self, measure: Developing) -> Totals {
        self.sum(&self.claims, measure)
    }

    /// A triangle as a table that the development reader takes. Several parts have their labels under `heading`.
    fn written(&self, heading: Option<&str>, parts: &[(String, Totals)]) -> Source {
        let ages = parts.first().map_or(0, |(_, totals)| totals[0].len());
        let headings = heading
            .into_iter()
            .chain(["Accident period"])
            .map(str::to_owned)
            .chain((1..=ages).map(|age| age.to_string()));
        let rows = parts.iter().flat_map(|(name, totals)| {
            self.labels().into_iter().zip(totals).map(move |(origin, totals)| {
                let figure = |total: &Option<f64>| {
                    total.map_or_else(String::new, |total| ((total * 100.0).round() / 100.0 + 0.0).to_string())
                };
                heading.map(|_| name.clone()).into_iter().chain([origin]).chain(totals.iter().map(figure)).collect()
            })
        });
        let text = write_rows([headings.collect()].into_iter().chain(rows), b'\t');
        Source { choices: self.plain_choices(Some(Meaning::Cumulative)), ..Source::of(text) }
    }

    /// What the reader must be told of a table that is written here, so that it has nothing to ask.
    fn plain_choices(&self, meaning: Option<Meaning>) -> Vec<Choice> {
        let always =
            [Choice::Heading(1), Choice::Periods(self.grain), Choice::Decimal { column: None, mark: Mark::Point }];
        always.into_iter().chain(meaning.map(|meaning| Choice::Means { column: None, meaning })).collect()
    }

    pub fn source(&self, measure: Developing) -> Source {
        self.written(None, &[(String::new(), self.totals(measure))])
    }

    /// The triangle of what is outstanding: incurred less paid.
    pub fn outstanding(&self) -> Source {
        let less = |(incurred, paid): (Vec<Option<f64>>, Vec<Option<f64>>)| {
            incurred.into_iter().zip(paid).map(|(incurred, paid)| Some(incurred? - paid?)).collect()
        };
        let totals =
            self.totals(Developing::Incurred).into_iter().zip(self.totals(Developing::Paid)).map(less).collect();
        self.written(None, &[(String::new(), totals)])
    }

    /// A triangle for each label in the listing's column of a role, if it has one. A claim's latest label holds.
    pub fn source_by(&self, role: Role, measure: Developing) -> Option<Source> {
        let column = Roles::chosen(&self.list.table).ok()?.get(role).or_else(|| {
            self.list.table.columns().find(|column| crate::table::Wording::of(&column.name()).has(role.noun()))
        })?;
        let label =
            |claim: &Claim| self.list.text(claim, Some(column.index)).map_or_else(|| "Unknown".to_owned(), class_label);
        let mut labelled: Vec<(String, &Claim)> = self.claims.iter().map(|&claim| (label(claim), claim)).collect();
        labelled.sort_by(|a, b| natural_order(&a.0, &b.0));
        let parts = || labelled.chunk_by(|a, b| a.0 == b.0);
        let part = |own: &[(String, &Claim)]| {
            (own[0].0.clone(), self.sum(&Vec::from_iter(own.iter().map(|(_, claim)| *claim)), measure))
        };
        (2..=100)
            .contains(&parts().count())
            .then(|| self.written(Some(role.noun()), &parts().map(part).collect::<Vec<_>>()))
    }

    /// The years of exposure in each accident period. `None` where the book's own periods are of another length.
    pub fn exposure(&self, book: &Book) -> Option<Source> {
        let has_same_periods = book.experience.timeline.as_ref()?.grain() == Some(self.grain);
        let years = |origin: i32| match &book.in_force {
            Some(in_force) => in_force.years(Days::of_period(self.grain, origin)),
            None => book
                .experience
                .cells
                .iter()
                .filter(|cell| cell.period == f64::from(origin))
                .map(|cell| cell.all_exposure)
                .sum(),
        };
        let rows =
            (self.origins.0..=self.origins.1).map(|origin| (origin, years(origin))).filter(|(_, years)| *years > 0.0);
        let rows = rows.map(|(origin, years)| vec![self.grain.label(origin), years.to_string()]);
        let text = write_rows([vec!["Period".to_owned(), "Exposure".to_owned()]].into_iter().chain(rows), b'\t');
        (has_same_periods || book.in_force.is_some())
            .then(|| Source { choices: self.plain_choices(None), ..Source::of(text) })
    }

    /// Says where a triangle stops, and warns if that is well short of its last period's end.
    pub fn describe(&self, measure: Developing, notices: &mut Vec<Notice>) {
        if measure == Developing::Counts && self.list.columns.notified.is_none() {
            notices.push(understood(
                "With no notification dates, a claim is counted from its first payment or snapshot.".to_owned(),
            ));
        }
        let last = period_of(self.until - 1, self.grain);
        let days = Days::of_period(self.grain, last);
        // Snapshots that are all taken at the same point of their periods are a whole period apart.
        let snapshots = || self.list.when.iter().flat_map(|when| when.days.entries.iter().flatten());
        let months_left = |day: i32| self.grain.start(period_of(day, self.grain) + 1) - date(day).month_index();
        let is_regular = self.list.kind == RowKind::Snapshot
            && snapshots().all(|days| months_left(days.from) == months_left(self.until - 1));
        notices.extend((!is_regular && (days.until - self.until) * 10 > days.len()).then(|| {
            let message = format!(
                "The triangle stops at {}, partway through {}. Its latest diagonal is short of a whole period, \
                 so what is to come is understated. Use periods that end at the valuation date.",
                date(self.until - 1),
                self.grain.label(last)
            );
            Notice::warning(Code::OffCycle, message)
        }));
    }
}

/// A listing of claims, payments or snapshots summed into a triangle. `None` for any other table.
pub(crate) fn summed_triangle(table: &Table, notices: &mut Vec<Notice>) -> Result<Option<Table>> {
    let Some(finder) = Finder::new(table).ok().filter(|_| !table.is_by_period()) else { return Ok(None) };
    let is_numbered = !number_columns(&finder).is_empty() && finder.has(&ACCIDENT);
    let has_payments = finder.has(&PAID_ON) && (is_numbered || has_accident_days(&finder));
    let has_claims = is_numbered && (finder.has(&VALUED) || finder.has(&NOTIFIED))
        || finder.has(&NOTIFIED)
            && has_accident_days(&finder)
            && table.columns().all(|column| Role::Value.fit(&column.name()) == 0);
    // A column that the user has named for a long triangle says that this is one.
    if !(has_payments || has_claims)
        || [Role::Value, Role::Development].iter().any(|&role| finder.roles.get(role).is_some())
    {
        return Ok(None);
    }
    let list = ClaimList::read(table, None, false, notices)?;
    list.ledger.clone().close(notices);
    let cohorts = Cohorts::new(&list, list.claims.iter().collect(), chosen_grain(table))?;
    let answers = [
        (Developing::Incurred, Meaning::Incurred, "Develop the incurred cost"),
        (Developing::Paid, Meaning::Paid, "Develop the payments"),
        (Developing::Counts, Meaning::Count, "Develop the claim counts"),
    ];
    let subject = table.subject();
    let chosen = subject.chosen(&answers.map(|(_, meaning, _)| meaning));
    let mut given: Vec<_> = answers.into_iter().filter(|(measure, ..)| cohorts.gives(*measure)).collect();
    given.sort_by_key(|(measure, ..)| has_payments && *measure != Developing::Paid);
    let offers: Vec<(Meaning, &str)> = given.iter().map(|&(_, meaning, label)| (meaning, label)).collect();
    let Some(&(measure, meaning, _)) =
        given.iter().find(|(_, meaning, _)| chosen.is_none_or(|chosen| chosen == *meaning))
    else {
        let message = "The listing does not give that triangle. Counts need a claim number or a notification date, and \
                       dollars need an amount and the date of each payment or snapshot.";
        return Err(subject.offer(Notice::error(Code::NoTriangle, message), &offers, None));
    };
    let said = understood(format!("The rows were summed into a triangle of {}.", measure.noun()));
    notices.push(subject.offer(said, &offers, Some(meaning)));
    notices.push(offer_grains(understood(format!("Its periods are {}.", cohorts.grain.noun())), cohorts.grain));
    cohorts.describe(measure, notices);
    let by = |role| cohorts.source_by(role, measure);
    let source = by(Role::Severity).or_else(|| by(Role::Class)).unwrap_or_else(|| cohorts.source(measure));
    Table::read(&source, &mut Vec::new()).map(Some)
}
