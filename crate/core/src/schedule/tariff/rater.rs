//! A period's tariff, checked and made ready to price.

use super::answers::{Domain, Labels};
use super::band::Band;
use super::formula::{self, Formula, Name};
use super::index::{self, Key, Node, is_other, parts};
use super::{AnswerKind, Gives, LinePart, RatingQuestion, Tariff, key_of};
use crate::limits;
use crate::money::Exact;
use crate::notice::{Code, Notice, Result, require};
use crate::schedule::{Period, Schedule};
use crate::text::{grouped, list, quoted};
use std::cell::Cell;

/// The names that every tariff has. The questions follow them, then the tables, then the lines.
#[derive(Clone, Copy)]
pub(super) enum Builtin {
    Class,
    Months,
    TaxCredits,
    Limit,
    Relativity,
    ClassLimit,
    TaxRate,
    Subtotal,
}

const BUILTINS: [&str; 8] =
    ["class", "months", "tax credits", "limit", "relativity", "class limit", "tax rate", "subtotal"];
pub(super) const FIRST_QUESTION: usize = BUILTINS.len();
/// The steps that checking a schedule's tables may take: about a second's work.
const WORK: usize = 8 * limits::TARIFF_CELLS;

pub(super) struct Indexed {
    /// The places of its keys among the names.
    pub keys: Vec<usize>,
    pub root: Node,
}

pub(crate) struct Rater<'s> {
    pub schedule: &'s Schedule,
    pub period: &'s Period,
    /// With the usual lines, if it had none.
    pub tariff: Tariff,
    pub(super) names: Vec<Name>,
    pub(super) defaults: Vec<Option<Exact>>,
    /// For each question, the option that stands for any answer that it does not list.
    pub(super) unlisted: Vec<Option<Exact>>,
    pub(super) tables: Vec<Indexed>,
    pub(super) formulas: Vec<Formula>,
    /// Whether some table or formula names each name.
    used: Vec<bool>,
}

/// Refuses a schedule past the limits, before any slow work is done on it.
pub(crate) fn check_size(schedule: &Schedule) -> Result<()> {
    let tariffs = || schedule.periods.iter().filter_map(|period| period.tariff.as_ref());
    let most = |count: fn(&Tariff) -> usize| tariffs().map(count).max().unwrap_or(0);
    let tables = || tariffs().flat_map(|tariff| &tariff.tables);
    let cells = tables().flat_map(|table| table.rows.iter().chain([&table.across])).flatten();
    let options: usize = tariffs().flat_map(|tariff| &tariff.questions).map(|question| question.options.len()).sum();
    for (count, limit, what) in [
        (schedule.periods.len(), limits::TARIFF_PERIODS, "periods"),
        (schedule.classes.len(), limits::CLASSES, "classes"),
        (most(|tariff| tariff.questions.len()), limits::TARIFF_QUESTIONS, "questions"),
        (most(|tariff| tariff.tables.len()), limits::TARIFF_TABLES, "tables"),
        (most(|tariff| tariff.lines.len()), limits::TARIFF_TABLES, "lines"),
        (tables().map(|table| table.by.len()).max().unwrap_or(0), limits::TARIFF_KEYS, "keys to a table"),
        (
            options + cells.map(|cell| parts(cell).count().max(1)).sum::<usize>(),
            limits::TARIFF_CELLS,
            "cells in its tables",
        ),
    ] {
        if count > limit {
            let [count, limit] = [count, limit].map(|number| grouped(&number.to_string()));
            let message = format!("The schedule has {count} {what}. With a tariff, the most is {limit}.");
            return Err(Notice::error(Code::TooLarge, message).at("schedule"));
        }
    }
    Ok(())
}

/// Every cell that stands for a question in the tariff's tables.
fn cells_of<'t>(tariff: &'t Tariff, name: &str) -> Vec<&'t str> {
    let mut cells = Vec::new();
    for table in &tariff.tables {
        match table.by.iter().position(|key| key_of(key) == key_of(name)) {
            Some(place) if place + 1 == table.by.len() && !table.across.is_empty() => {
                cells.extend(table.across.iter().map(String::as_str))
            }
            Some(place) => cells.extend(table.rows.iter().filter_map(|row| row.get(place)).map(String::as_str)),
            None => {}
        }
    }
    cells
}

fn domain(question: &RatingQuestion, tariff: &Tariff) -> Result<Domain, String> {
    let range = match question.range.trim() {
        "" => None,
        text => {
            Some((Band::parse(text).ok_or("its range is not a band. Write it as 3000-3999, or 16+")?, text.to_owned()))
        }
    };
    let labels = |names: Vec<&str>| {
        let mut labels = Labels::default();
        for name in names.into_iter().filter(|name| !name.trim().is_empty()) {
            labels.add(name);
        }
        labels
    };
    let options: Vec<&str> = question.options.iter().map(String::as_str).collect();
    let (others, cells): (Vec<&str>, Vec<&str>) =
        cells_of(tariff, &question.name).into_iter().partition(|cell| is_other(cell));
    Ok(match question.kind {
        AnswerKind::YesNo => Domain::YesNo,
        AnswerKind::Number => Domain::Numbers { is_whole: false, range },
        AnswerKind::WholeNumber => Domain::Numbers { is_whole: true, range },
        AnswerKind::Choice if !options.is_empty() => Domain::Labels(labels(options)),
        AnswerKind::Choice if !others.is_empty() => {
            let mut labels = labels([cells, vec!["other"]].concat());
            labels.is_open = true;
            Domain::Labels(labels)
        }
        AnswerKind::Choice => match labels(cells) {
            labels if labels.names.is_empty() => {
                return Err("it has no options. List them, or add a table by it".to_owned());
            }
            labels => Domain::Labels(labels),
        },
        AnswerKind::Place => {
            let listed = cells.into_iter().flat_map(parts).chain(options);
            let is_suburb = |part: &&str| Band::parse(part).is_none() && part.starts_with(char::is_alphabetic);
            Domain::Places { range, suburbs: labels(listed.filter(is_suburb).collect()) }
        }
    })
}

fn builtins(schedule: &Schedule, tariff: &Tariff) -> Vec<Name> {
    let mut classes = Labels::default();
    for class in &schedule.classes {
        classes.add(&class.class);
    }
    let named = schedule.classes.iter().enumerate().filter(|(_, class)| !class.name.is_empty());
    named.for_each(|(place, class)| classes.alias(&class.name, place));
    let mut domains = [Domain::Labels(classes), Domain::Terms(tariff.sold_terms()), Domain::YesNo].into_iter();
    BUILTINS.map(|text| Name { text: text.to_owned(), key: key_of(text), domain: domains.next() }).into()
}

impl<'s> Rater<'s> {
    /// A period without a tariff gets the usual lines.
    pub fn new(schedule: &'s Schedule, period: &'s Period) -> Result<Self> {
        Self::within(schedule, period, &Cell::new(WORK))
    }

    /// Checks every period's tariff, with one allowance of work between them.
    pub fn check_all(schedule: &Schedule) -> Result<()> {
        let budget = Cell::new(WORK);
        for period in schedule.periods.iter().filter(|period| period.tariff.is_some()) {
            let checked = Rater::within(schedule, period, &budget).and_then(|rater| rater.check_use());
            checked.map_err(|error| if schedule.periods.len() > 1 { error.within(&period.dates()) } else { error })?;
        }
        Ok(())
    }

    fn within(schedule: &'s Schedule, period: &'s Period, budget: &Cell<usize>) -> Result<Self> {
        let tariff = schedule.with_usual_lines(period);
        let names = builtins(schedule, &tariff);
        let (defaults, tables, formulas, used) = (Vec::new(), Vec::new(), Vec::new(), vec![false; names.len()]);
        let mut rater =
            Self { schedule, period, tariff, names, defaults, unlisted: Vec::new(), tables, formulas, used };
        let are_terms = rater.tariff.terms.iter().all(|months| (1..=limits::TERM_MONTHS).contains(months));
        require(are_terms, &rater.field("terms"), format!("A term is from 1 to {} months.", limits::TERM_MONTHS))?;
        let is_small = rater.tariff.tables.len().max(rater.tariff.lines.len()) <= limits::TARIFF_TABLES
            && rater.tariff.questions.len() <= limits::TARIFF_QUESTIONS;
        require(is_small, &rater.field("lines"), "With its charges, the tariff has too many tables or lines.")?;
        (0..rater.tariff.questions.len()).try_for_each(|place| rater.add_question(place))?;
        (0..rater.tariff.tables.len()).try_for_each(|place| rater.add_table(place, budget))?;
        (0..rater.tariff.lines.len()).try_for_each(|place| rater.add_line(place))?;
        Ok(rater)
    }

    /// The path of a part of the tariff, as a study has it.
    fn field(&self, part: &str) -> String {
        let place = self.schedule.periods.iter().position(|period| std::ptr::eq(period, self.period));
        format!("schedule.periods.{}.tariff.{part}", place.unwrap_or(0))
    }

    fn add_name(&mut self, text: String, domain: Option<Domain>, field: &str) -> Result<()> {
        let (key, field) = (key_of(&text), format!("{field}.name"));
        require(!key.is_empty(), &field, "Each question, table and line needs a name.")?;
        let is_builtin = BUILTINS.iter().any(|name| key_of(name) == key);
        let owner = if is_builtin { "one that every tariff has" } else { "already in use" };
        let message = format!("The name {} is {owner}. Choose another.", quoted(&text));
        require(self.names.iter().all(|name| name.key != key), &field, message)?;
        self.names.push(Name { text, key, domain });
        self.used.push(false);
        Ok(())
    }

    fn add_question(&mut self, place: usize) -> Result<()> {
        let (question, field) = (&self.tariff.questions[place], self.field(&format!("questions.{place}")));
        let mistake = |problem: String| {
            Notice::error(Code::BadValue, format!("The question {}: {problem}.", quoted(&question.name))).at(&field)
        };
        let domain = domain(question, &self.tariff).map_err(mistake)?;
        let default = Some(question.default.trim()).filter(|text| !text.is_empty()).map(|text| domain.read(text));
        self.defaults.push(default.transpose().map_err(|problem| mistake(format!("its default {problem}")))?);
        let unlisted = Some(question.unlisted.trim()).filter(|text| !text.is_empty()).map(|text| match question.kind {
            AnswerKind::Choice => domain.read(text),
            _ => Err("can be set only for a choice".to_owned()),
        });
        self.unlisted.push(unlisted.transpose().map_err(|problem| mistake(format!("its “unlisted” {problem}")))?);
        self.add_name(question.name.clone(), Some(domain), &field)
    }

    fn add_table(&mut self, place: usize, budget: &Cell<usize>) -> Result<()> {
        let (table, field) = (&self.tariff.tables[place], self.field(&format!("tables.{place}")));
        let about = |error: Notice| error.within(&format!("The table {}", quoted(&table.name))).at(&field);
        let mistake = |problem: String| about(Notice::error(Code::BadValue, problem));
        if table.by.is_empty() || table.rows.is_empty() {
            return Err(mistake("it needs something to be by, and at least one row.".to_owned()));
        }
        let key = |by: &String| {
            let known =
                self.names.iter().enumerate().filter_map(|(place, name)| Some((place, name, name.domain.as_ref()?)));
            let found = known.clone().find(|(_, name, _)| name.key == key_of(by));
            found.map(|(place, name, domain)| (place, Key { name: &name.text, domain })).ok_or_else(|| {
                let what = if by.is_empty() {
                    "say what its columns are".to_owned()
                } else {
                    format!("it cannot be by {}", quoted(by))
                };
                mistake(format!(
                    "{what}. The keys that it can have are {}.",
                    list(known.map(|(_, name, _)| &name.text))
                ))
            })
        };
        let (keys, domains): (Vec<usize>, Vec<Key>) =
            table.by.iter().map(key).collect::<Result<Vec<_>>>()?.into_iter().unzip();
        let (root, zones) = index::build(table, &domains, budget).map_err(about)?;
        keys.iter().for_each(|&key| self.used[key] = true);
        self.tables.push(Indexed { keys, root });
        self.add_name(table.name.clone(), (table.gives == Gives::Zone).then_some(Domain::Labels(zones)), &field)
    }

    fn add_line(&mut self, place: usize) -> Result<()> {
        let (line, field) = (&self.tariff.lines[place], self.field(&format!("lines.{place}")));
        let formula = formula::parse(&line.formula, &self.names, &mut self.used).map_err(|problem| {
            let message = format!("The line {}: {problem}.", quoted(&line.name));
            Notice::error(Code::BadLine, message).at(&format!("{field}.formula"))
        })?;
        self.formulas.push(formula);
        self.add_name(line.name.clone(), None, &field)
    }

    pub fn has_limits(&self) -> bool {
        self.used[Builtin::Limit as usize] || self.used[Builtin::ClassLimit as usize]
    }

    pub(super) fn first_table(&self) -> usize {
        FIRST_QUESTION + self.tariff.questions.len()
    }

    pub(super) fn first_line(&self) -> usize {
        self.first_table() + self.tariff.tables.len()
    }

    /// Whatever a price would leave out is a mistake, since someone meant it to count.
    fn check_use(&self) -> Result<()> {
        let (period, lines) = (self.period, self.field("lines"));
        let has_own_lines = period.tariff.as_ref().is_some_and(|tariff| !tariff.lines.is_empty());
        if let Some(place) = (0..self.tables.len()).find(|place| !self.used[self.first_table() + place]) {
            let name = quoted(&self.tariff.tables[place].name);
            let message = format!(
                "No line uses the table {name}, so it would not reach the price. Use it in a line, or remove it."
            );
            return require(false, &lines, message);
        }
        let is_charged = self.tariff.lines.iter().any(|line| line.part != LinePart::Step);
        require(is_charged, &lines, "Every line is a step, so nothing is charged.")?;
        let has_charges = !period.charges.is_empty() || period.tax_credit_loading != Exact::ZERO;
        let twice = "This period has lines of its own, so its charges and its loading must be lines too. Remove them.";
        require(!has_own_lines || !has_charges, &lines, twice)?;
        let uses_relativities = self.used[Builtin::Relativity as usize] || self.used[Builtin::ClassLimit as usize];
        let unused =
            "No line uses the classes' relativities. Use “relativity” or “class limit” in one, or remove them.";
        require(uses_relativities || period.relativities.values().all(|&own| own == Exact::ONE), &lines, unused)?;
        require(
            self.has_limits() || period.insurers.is_empty(),
            &lines,
            "No line uses the limit, so filed prices cannot apply.",
        )?;
        let field = lines.trim_end_matches(".tariff.lines");
        let unset = "A line uses the limit, so the period needs a floor and a ceiling.";
        require(!self.has_limits() || period.ceiling != Exact::ZERO, &format!("{field}.floor"), unset)?;
        if self.has_limits() { crate::schedule::check_limits(period.floor, period.ceiling, field) } else { Ok(()) }
    }
}
