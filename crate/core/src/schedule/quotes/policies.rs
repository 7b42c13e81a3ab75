//! A table with a row for each policy: its class, its cover and its answers. Quotes, books and worked examples are all such.

use super::{Read, Reading, cover};
use crate::by_label::ByLabel;
use crate::date::Date;
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::schedule::tariff::{AnswerKind, Answers, Basis, Charged, Given, Rater, RatingQuestion, is_blank, key_of};
use crate::schedule::{Class, Cover, Period, Schedule, Side};
use crate::table::{Choice, Coded, Column, Mark, Role, Roles, Table, as_headed};
use crate::text::{list, quoted};
use hashbrown::HashMap;
use std::collections::BTreeSet;

pub(crate) const LIMITS: [Basis; 2] = [Basis::Limit(Side::Floor), Basis::Limit(Side::Ceiling)];

pub(crate) struct Policies {
    /// Each one's place among the schedule's classes.
    pub classes: Read<usize>,
    pub starts: Read<Date>,
    months: Read<u32>,
    credits: Read<bool>,
}

/// A row that could be read, with the period that prices it.
pub(crate) struct Policy<'a> {
    pub row: usize,
    pub class: &'a Class,
    pub period: &'a Period,
    schedule: &'a Schedule,
    rater: Option<&'a Rater<'a>>,
    given: Given,
}

/// A period's tariff, with each question's column read.
struct Rating<'s> {
    rater: Rater<'s>,
    answers: Vec<Option<Coded<Result<Option<Exact>>>>>,
    /// The questions whose default has changed some price.
    assumed: Vec<bool>,
    /// Each question's column, if it has one.
    columns: Vec<Option<Column<'s>>>,
    /// For each question, the cells that were priced as an answer that it does not list.
    unlisted: Vec<BTreeSet<&'s str>>,
}

/// The question that a column answers. Its heading is the question's name or its wording, perhaps with a unit in brackets.
fn question_of<'s>(schedule: &'s Schedule, column: &Column) -> Option<&'s RatingQuestion> {
    let questions = || schedule.periods.iter().flat_map(|period| &period.tariff).flat_map(|tariff| &tariff.questions);
    let heading = column.name();
    let keys = [key_of(&heading), key_of(heading.split(['(', '[']).next().unwrap_or(""))];
    keys.iter()
        .filter(|key| !key.is_empty())
        .find_map(|key| questions().find(|own| [&own.name, &own.text].iter().any(|name| key_of(name) == *key)))
}

fn is_question(schedule: &Schedule, column: &Column) -> bool {
    question_of(schedule, column).is_some()
}

/// A column's answers, with any numbers written as a question takes them, whatever the table's decimal mark.
fn answers_in(column: Column, question: &RatingQuestion) -> Result<Coded<String>> {
    let (texts, is_number) = (column.texts(), matches!(question.kind, AnswerKind::Number | AnswerKind::WholeNumber));
    let has_comma_mark = is_number && column.mark(&texts, &mut Vec::new())? == Mark::Comma;
    let rewritten = |text: &str| Exact::parse(text, Mark::Comma).filter(|_| has_comma_mark && !text.contains('%'));
    Ok(texts.map(|text| rewritten(text).map_or_else(|| text.to_owned(), |number| number.to_string())))
}

/// The table with its columns of answers set aside, so that "Bonus class" is not taken for the class.
pub(crate) fn with_answers_apart(schedule: &Schedule, table: &Table, notices: &mut Vec<Notice>) -> Result<Table> {
    let chosen = Roles::chosen(table)?;
    let is_spare = |column: &Column| chosen.of(*column).is_none_or(|role| role == Role::Ignore);
    let columns: Vec<Column> =
        table.columns().filter(|column| is_question(schedule, column) && is_spare(column)).collect();
    if let Some(twice) = (1..columns.len())
        .find(|&i| columns[..i].iter().any(|other| question_of(schedule, other) == question_of(schedule, &columns[i])))
    {
        let message = format!(
            "{} answers the same question as an earlier column. Remove or rename one.",
            quoted(&columns[twice].name())
        );
        return Err(Notice::error(Code::WhichColumn, message));
    }
    let names = list(columns.iter().map(|column| quoted(&column.name())));
    notices
        .extend((!columns.is_empty()).then(|| as_headed(format!("The schedule's questions are answered by {names}."))));
    Ok(columns.iter().fold(table.clone(), |table, column| {
        table.supposing(Choice::Role { column: column.key(), role: Role::Ignore })
    }))
}

/// Finds the class that a cell names, by its label or its name, or else the reason that there is none.
fn class_finder(schedule: &Schedule) -> impl Fn(&str) -> Result<usize, String> {
    let classes = || schedule.classes.iter().enumerate();
    let by_label: ByLabel<usize> = classes().map(|(place, class)| (&class.class, place)).collect();
    let named = classes().rev().filter(|(_, class)| !class.name.is_empty());
    let by_name: HashMap<String, usize> =
        named.map(|(place, class)| (class.name.to_ascii_lowercase(), place)).collect();
    move |text| {
        by_label.get(text).or_else(|| by_name.get(&text.to_ascii_lowercase()).copied()).ok_or_else(|| {
            if text.is_empty() {
                "The class is missing".to_owned()
            } else {
                format!("{} is not a class in the schedule", quoted(text))
            }
        })
    }
}

impl<'t> Reading<'t> {
    pub(crate) fn new(table: &'t Table, schedule: &Schedule) -> Self {
        let of_period =
            |period: &Period| period.tariff.as_ref().map_or(cover::UP_TO_A_YEAR.into(), |tariff| tariff.sold_terms());
        let sold: std::collections::BTreeSet<u32> = schedule.periods.iter().flat_map(of_period).collect();
        Self { table, notices: Vec::new(), doubts: Vec::new(), sold: sold.into_iter().collect() }
    }

    /// Each row's class. A tariff with only one class needs no column for it.
    pub(super) fn classes(&self, schedule: &Schedule, roles: &Roles) -> Result<Read<usize>> {
        match roles.need(Role::Class) {
            Err(_) if schedule.classes.len() == 1 && schedule.has_tariff() => {
                Ok(Coded { codes: vec![0; self.table.len()], entries: vec![Ok(0)] })
            }
            column => Ok(column?.texts().map(class_finder(schedule))),
        }
    }

    /// With the policies comes whether any took the default date.
    pub(super) fn policies(
        &mut self,
        classes: Read<usize>,
        roles: &Roles,
        end: Option<Column>,
        default: Date,
    ) -> Result<(Policies, bool)> {
        let cover::Terms { starts, months, has_default } = self.terms(roles, end, default)?;
        Ok((Policies { classes, starts, months, credits: self.tax_credits(roles) }, has_default))
    }
}

impl Policies {
    /// For a table that has no premiums to check, so that any doubt about it must be asked.
    pub fn read(schedule: &Schedule, table: &Table, default: Date, notices: &mut Vec<Notice>) -> Result<Self> {
        let table = &with_answers_apart(schedule, table, notices)?;
        let mut roles = Roles::chosen(table)?;
        let end = cover::choose_columns(table, &mut roles);
        roles.complete(&[Role::Class, Role::Date, Role::Term, Role::TaxCredit])?;
        let mut reading = Reading::new(table, schedule);
        let classes = reading.classes(schedule, &roles)?;
        roles.describe_besides(&[Role::Term], &mut reading.notices);
        let (policies, _) = reading.policies(classes, &roles, end, default)?;
        notices.append(&mut reading.notices);
        reading.doubts.into_iter().next().map_or(Ok(policies), |doubt| Err(doubt.question))
    }

    /// One row, as a single price would be asked for.
    pub fn cover(&self, schedule: &Schedule, table: &Table, row: usize) -> Result<(Cover, Answers), String> {
        let cover = Cover {
            class: schedule
                .classes
                .get(self.classes.at(row).clone()?)
                .map(|class| class.class.clone())
                .unwrap_or_default(),
            months: self.months.at(row).clone()?,
            tax_credit: self.credits.at(row).clone()?,
            date: self.starts.at(row).clone()?,
        };
        let mut answers = Answers::new();
        for (column, question) in table.columns().filter_map(|column| Some((column, question_of(schedule, &column)?))) {
            let answer = answers_in(column, question).map_err(|error| error.message)?.at(row).clone();
            answers.extend(
                (!is_blank(&answer) || question.options.contains(&answer)).then(|| (question.name.clone(), answer)),
            );
        }
        Ok((cover, answers))
    }

    /// Runs `price` once for each distinct policy. Rows that differ in `also` are distinct too.
    pub fn priced<T>(
        &self,
        schedule: &Schedule,
        table: &Table,
        also: Option<Column>,
        notices: &mut Vec<Notice>,
        price: impl Fn(&Policy) -> Result<T, String>,
    ) -> Result<Read<T>> {
        let place = |date: Date| {
            schedule
                .period(date)
                .map(|own| schedule.periods.iter().take_while(|other| !std::ptr::eq(*other, own)).count())
        };
        let periods = self.starts.clone().map(|date| place(date?).map_err(|error| error.message));
        let mut ratings = Vec::new();
        for (place, period) in schedule.periods.iter().enumerate() {
            let is_needed = period.tariff.is_some() && periods.entries.contains(&Ok(place));
            ratings.push(is_needed.then(|| Rating::new(schedule, period, table)).transpose()?);
        }
        let telling = table.columns().filter(|column| is_question(schedule, column)).chain(also);
        let telling: Vec<Vec<u32>> = telling.map(|column| column.texts().codes).collect();
        let fixed = [&self.classes.codes, &self.months.codes, &self.credits.codes];

        let mut policy = |row: usize| {
            let (class, months) = (self.classes.at(row).clone()?, self.months.at(row).clone()?);
            let (tax_credit, place) = (Some(self.credits.at(row).clone()?), periods.at(row).clone()?);
            let mut given = Given { class, months, tax_credit, answers: Vec::new() };
            if let Some(rating) = &mut ratings[place] {
                rating.answer(&mut given, row).map_err(|error| error.message)?;
            }
            let rater = ratings[place].as_ref().map(|rating| &rating.rater);
            price(&Policy {
                row,
                class: &schedule.classes[class],
                period: &schedule.periods[place],
                schedule,
                rater,
                given,
            })
        };
        let (mut known, mut entries, mut key) = (HashMap::<Vec<u32>, u32>::new(), Vec::new(), Vec::new());
        let code = |row: usize| {
            key.clear();
            // Dates in one period have one price, but each date outside them has its own message.
            key.push(periods.at(row).as_ref().map_or(!periods.codes[row], |&place| place as u32));
            key.extend(fixed.into_iter().chain(&telling).map(|codes| codes[row]));
            *known.entry_ref(&key[..]).or_insert_with(|| {
                entries.push(policy(row));
                entries.len() as u32 - 1
            })
        };
        let codes = (0..table.len()).map(code).collect();
        notices.extend(ratings.iter().flatten().flat_map(Rating::warnings));
        Ok(Coded { codes, entries })
    }
}

impl<'s> Rating<'s> {
    fn new(schedule: &'s Schedule, period: &'s Period, table: &'s Table) -> Result<Self> {
        let rater = Rater::new(schedule, period)?;
        let column_of = |question: &RatingQuestion| {
            let is_its = |own: &RatingQuestion| key_of(&own.name) == key_of(&question.name);
            table.columns().find(|column| question_of(schedule, column).is_some_and(is_its))
        };
        let columns: Vec<Option<Column>> = rater.tariff.questions.iter().map(column_of).collect();
        let read = |(place, question): (usize, &RatingQuestion)| {
            let answer = |text: String| {
                rater.answer(place, &text).or_else(|error| if is_blank(&text) { Ok(None) } else { Err(error) })
            };
            columns[place].map(|column| Ok(answers_in(column, question)?.map(answer))).transpose()
        };
        let answers = rater.tariff.questions.iter().enumerate().map(read).collect::<Result<Vec<_>>>()?;
        let (assumed, unlisted) = (vec![false; answers.len()], vec![BTreeSet::new(); answers.len()]);
        Ok(Self { rater, answers, assumed, columns, unlisted })
    }

    /// A bad answer counts only where its question matters.
    fn answer(&mut self, given: &mut Given, row: usize) -> Result<()> {
        let cells = || self.answers.iter().map(|column| column.as_ref().map_or(&Ok(None), |column| column.at(row)));
        given.answers = cells().map(|cell| cell.as_ref().ok().copied().flatten()).collect();
        for (question, cell) in cells().enumerate() {
            if self.rater.is_unlisted(given, question) {
                self.unlisted[question].insert(self.columns[question].map_or("", |column| column.text(row)));
            }
            let may_assume =
                !self.assumed[question] && !self.rater.tariff.questions[question].default.trim().is_empty();
            match cell {
                Err(error) if self.rater.matters(given, question) => return Err(error.clone()),
                Ok(None) if may_assume => self.assumed[question] = self.rater.matters(given, question),
                _ => {}
            }
        }
        Ok(())
    }

    fn warnings(&self) -> impl Iterator<Item = Notice> {
        let questions = self.rater.tariff.questions.iter().zip(&self.assumed).filter(|(_, assumed)| **assumed);
        let defaults = questions.map(|(question, _)| {
            let (name, default) = (quoted(&question.name), quoted(&question.default));
            Notice::warning(
                Code::DefaultAnswer,
                format!("Where no column {name} gives an answer, it is taken as {default}."),
            )
        });
        let unlisted = self.unlisted.iter().enumerate().filter(|(_, cells)| !cells.is_empty());
        defaults.chain(unlisted.map(|(question, cells)| {
            Notice::warning(Code::DefaultAnswer, self.rater.unlisted_note(question, cells.iter().copied()))
        }))
    }
}

impl Policy<'_> {
    pub fn charged<const N: usize>(&self, bases: [Basis; N]) -> Result<[Charged; N], String> {
        let (schedule, Given { months, tax_credit, .. }) = (self.schedule, self.given.clone());
        if let Some(rater) = self.rater {
            return rater.charged(&self.given, bases).map_err(|error| error.message);
        }
        if months > 12 {
            return Err("Cover runs for 1 to 12 months.".to_owned());
        }
        let (_, floor, ceiling) = schedule.limits(self.period, self.class).map_err(|error| error.message)?;
        Ok(bases.map(|basis| {
            let yearly = match basis {
                Basis::Limit(Side::Floor) => floor,
                Basis::Limit(Side::Ceiling) => ceiling,
                Basis::Filed(price) => price,
            };
            let bill = schedule.bill(self.period, self.class, yearly, months, tax_credit == Some(true));
            Charged { insurer: bill.insurer + bill.loading, total: bill.total() }
        }))
    }
}
