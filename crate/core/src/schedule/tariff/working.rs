//! A tariff's price with its working, and the questions that are worth asking for it.

use super::answers::Domain;
use super::evaluation::{Basis, Given, Worked};
use super::index::is_blank;
use super::rater::{Builtin, FIRST_QUESTION, Rater};
use super::{AnswerKind, Answers, Gives, LinePart, key_of};
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::schedule::{Cover, InsurerPrice, Line, Price, Side};
use crate::text::{list, quoted, same_class};
use crate::wire::{apply, shown};

/// A question that changes the price of some cover.
#[apply(shown!)]
pub struct Asked {
    /// What its answer goes under.
    pub name: String,
    /// As it is put to the owner.
    pub text: String,
    /// The answers that it takes.
    pub kind: AnswerKind,
    /// A choice's options, or the suburbs that are known.
    pub options: Vec<String>,
    /// The answer in force, as the schedule writes it: the one given, or else the default. Blank without either.
    pub answer: String,
    /// Why the answer given cannot be taken.
    pub problem: Option<String>,
}

/// What to ask an owner, given their answers so far.
#[apply(shown!)]
#[cfg_attr(feature = "ts", ts(rename = "Questionnaire"))]
pub struct Form {
    /// Only those that change the price.
    pub questions: Vec<Asked>,
    /// The months of cover that have a price for the class. Empty where the schedule lists none.
    pub terms: Vec<u32>,
    /// Whether claiming tax credits changes it.
    pub asks_tax_credit: bool,
}

const LIMITS: [Basis; 2] = [Basis::Limit(Side::Floor), Basis::Limit(Side::Ceiling)];

impl Rater<'_> {
    fn domain(&self, question: usize) -> &Domain {
        self.names[FIRST_QUESTION + question].domain.as_ref().unwrap_or(&Domain::YesNo)
    }

    /// `None` for a blank.
    pub fn answer(&self, question: usize, text: &str) -> Result<Option<Exact>> {
        let name = &self.tariff.questions[question].name;
        // A dash, or a word for “unknown”, is no level at all.
        let unlisted = self.unlisted[question].filter(|_| !is_blank(text));
        let read = || self.domain(question).read(text).or_else(|problem| unlisted.ok_or(problem));
        (!text.trim().is_empty()).then(read).transpose().map_err(|problem| {
            Notice::error(Code::BadAnswer, format!("There is no price: {name} {problem}."))
                .at(&format!("answers.{name}"))
        })
    }

    /// Whether a price rests on the option that stands for any answer that a question does not list.
    pub fn is_unlisted(&self, given: &Given, question: usize) -> bool {
        let answer = given.answers[question].or(self.defaults[question]);
        answer.is_some() && answer == self.unlisted[question] && self.matters(given, question)
    }

    /// Says that some answers took that option, so that a misspelt one is seen.
    pub fn unlisted_note<'t>(&self, question: usize, typed: impl Iterator<Item = &'t str>) -> String {
        let is_unknown = |text: &&str| !text.trim().is_empty() && self.domain(question).read(text).is_err();
        let name = &self.tariff.questions[question].name;
        match list(typed.filter(is_unknown).map(|text| quoted(text.trim()))) {
            unknown if unknown.is_empty() => format!("The default for any {name} that is not listed was used."),
            unknown => format!(
                "The schedule does not list {name} {unknown}, so its default for any other was used. Check the spelling."
            ),
        }
    }

    /// A class's place in the schedule. The index finds most, but it also takes a class's name.
    fn place_of(&self, label: &str) -> Result<usize> {
        let classes = &self.schedule.classes;
        let indexed = match &self.names[Builtin::Class as usize].domain {
            Some(Domain::Labels(labels)) => labels.place(label),
            _ => None,
        };
        if let Some(place) = indexed.filter(|&place| same_class(&classes[place].class, label)) {
            return Ok(place);
        }
        let class = self.schedule.class(label)?;
        Ok(classes.iter().position(|other| std::ptr::eq(other, class)).unwrap_or(0))
    }

    /// What was typed for a question, or nothing.
    fn typed<'t>(&self, answers: &'t Answers, question: usize) -> &'t str {
        let typed = answers.iter().find(|(name, _)| key_of(name) == self.names[FIRST_QUESTION + question].key);
        typed.map_or("", |(_, text)| text)
    }

    /// A bad answer is left out, and comes back beside the rest.
    fn given(&self, cover: &Cover, answers: &Answers) -> Result<(Given, Vec<Option<Notice>>)> {
        let class = self.place_of(&cover.class)?;
        let read = |question: usize| {
            let answer = self.answer(question, self.typed(answers, question));
            (answer.clone().unwrap_or(None), answer.err())
        };
        let (answers, problems) = (0..self.tariff.questions.len()).map(read).unzip();
        Ok((Given { class, months: cover.months, tax_credit: Some(cover.tax_credit), answers }, problems))
    }

    fn needs(&self, given: &Given, place: usize) -> bool {
        LIMITS.iter().any(|&basis| self.work(given, basis).subtotal.is_err_and(|stuck| stuck.needs >> place & 1 == 1))
    }

    /// Whether a question's answer changes the price, with the other answers as they are.
    pub fn matters(&self, given: &Given, question: usize) -> bool {
        let mut without = self.with_defaults(given);
        without.answers[question] = None;
        self.needs(&without, FIRST_QUESTION + question)
    }

    /// Two answers may each make the other needless, and the first must then still be asked.
    fn is_asked(&self, given: &Given, question: usize) -> bool {
        let mut earlier = self.with_defaults(given);
        earlier.answers[question..].fill(None);
        self.needs(&earlier, FIRST_QUESTION + question) || self.matters(given, question)
    }

    pub fn form(&self, cover: &Cover, answers: &Answers) -> Result<Form> {
        let (given, problems) = self.given(cover, answers)?;
        let unanswered = Given { tax_credit: None, answers: vec![None; given.answers.len()], ..given };
        let has_price = |months: u32| {
            let worked = self.work(&Given { months, ..unanswered.clone() }, LIMITS[0]);
            !worked.subtotal.is_err_and(|stuck| stuck.is_faulty())
        };
        let in_force = self.with_defaults(&given);
        let asked = |(place, problem): (usize, Option<Notice>)| {
            let (question, domain) = (&self.tariff.questions[place], self.domain(place));
            Asked {
                name: question.name.clone(),
                text: if question.text.trim().is_empty() { capitalised(&question.name) } else { question.text.clone() },
                kind: question.kind,
                options: domain.listed().into_iter().map(|value| domain.written(value)).collect(),
                answer: in_force.answers[place]
                    .filter(|_| problem.is_none())
                    .map(|value| domain.written(value))
                    .unwrap_or_default(),
                problem: problem.map(|problem| problem.message),
            }
        };
        let worth_asking = problems
            .into_iter()
            .enumerate()
            .filter(|(place, _)| has_price(cover.months) && self.is_asked(&given, *place));
        Ok(Form {
            questions: worth_asking.map(asked).collect(),
            terms: self.tariff.terms.iter().copied().filter(|&months| has_price(months)).collect(),
            asks_tax_credit: [Given { tax_credit: None, ..in_force.clone() }, unanswered.clone()]
                .iter()
                .any(|given| self.needs(given, Builtin::TaxCredits as usize)),
        })
    }

    /// Each table and line that went into the price, in words.
    fn working(&self, [low, high]: &[Worked; 2]) -> Vec<String> {
        let figure = |worked: &Worked, place: usize| Some(worked.figures[place].ok()?.decimal());
        let counts = |place: usize| low.counts(place) || high.counts(place);
        let tables =
            self.tariff.tables.iter().enumerate().filter(|(place, _)| counts(*place)).filter_map(|(place, table)| {
                let value = figure(low, self.first_table() + place)?;
                let shown = match (table.gives, &self.names[self.first_table() + place].domain) {
                    (_, Some(zones)) => zones.written(value),
                    (Gives::Amount, _) => self.schedule.money(value),
                    _ => value.trimmed().to_string(),
                };
                let keys =
                    Some(self.keys_of(place, low)).filter(|keys| !keys.is_empty()).map(|keys| format!(", for {keys}"));
                Some(format!("{}{}: {shown}", capitalised(&table.name), keys.unwrap_or_default()))
            });
        let lines = self.tariff.lines.iter().enumerate().filter(|(place, _)| counts(self.tables.len() + place));
        let lines = lines.filter_map(|(place, line)| {
            let shown = |worked: &Worked| {
                let value = figure(worked, self.first_line() + place)?;
                let brief = value.rounded_to(Exact::new(1, 6));
                // A step may be a ratio as well as an amount.
                Some(if line.part == LinePart::Step { brief.trimmed().to_string() } else { self.schedule.money(value) })
            };
            let (low, high) = (shown(low)?, shown(high)?);
            let result = if low == high { low } else { format!("{low} to {high}") };
            Some(format!("{} = {} = {result}", line.name, line.formula.trim().replace('*', "×").replace('/', "÷")))
        });
        let limits = self.has_limits().then(|| {
            let [floor, ceiling] = [self.period.floor, self.period.ceiling].map(|limit| self.schedule.money(limit));
            format!("Limit: {floor} at the floor, and {ceiling} at the ceiling")
        });
        let relativity = figure(low, Builtin::Relativity as usize).filter(|&own| own != Exact::ONE);
        let relativity = relativity.map(|own| format!("Relativity: {}", own.rounded_to(Exact::new(1, 6)).percent()));
        limits.into_iter().chain(relativity).chain(tables).chain(lines).collect()
    }

    pub fn price(&self, cover: &Cover, answers: &Answers) -> Result<Price> {
        self.check_term(cover.months)?;
        let (given, problems) = self.given(cover, answers)?;
        let wanted = problems.into_iter().enumerate().filter(|(place, _)| self.matters(&given, *place));
        if let Some(problem) = wanted.into_iter().find_map(|(_, problem)| problem) {
            return Err(problem);
        }
        let [low, high] = self.charged(&given, LIMITS)?;
        let worked = LIMITS.map(|basis| self.work(&self.with_defaults(&given), basis));
        let lines = self.tariff.lines.iter().zip(self.first_line()..).filter(|(line, _)| line.part != LinePart::Step);
        let lines = lines.filter_map(|(line, place)| {
            let [low, high] =
                worked.each_ref().map(|own| own.figures[place].ok().map(|amount| amount.decimal().cents()));
            Some(Line { name: line.name.clone(), low: low?, high: high? })
                .filter(|line| [line.low, line.high] != [Exact::ZERO; 2])
        });

        let class = &self.schedule.classes[given.class];
        let filed = self.period.insurers.iter().filter_map(|insurer| {
            let [charged] = self.charged(&given, [Basis::Filed(*insurer.prices.get(&class.class)?)]).ok()?;
            Some(InsurerPrice { name: insurer.name.clone(), total: charged.total })
        });
        let mut insurers: Vec<InsurerPrice> = filed.collect();
        insurers.sort_by_key(|insurer| insurer.total);

        let yearly = self.charged(&Given { months: 12, tax_credit: Some(false), ..given.clone() }, LIMITS);
        let [floor, ceiling] = yearly.as_ref().unwrap_or(&[low, high]).map(|own| own.insurer);
        let assumed =
            (0..given.answers.len()).filter(|&place| given.answers[place].is_none() && self.matters(&given, place));
        let assumed = assumed.filter_map(|place| {
            let answer = self.domain(place).written(self.defaults[place]?);
            Some(format!("{} is taken as {}", self.tariff.questions[place].name, quoted(&answer)))
        });
        let assumed = Some(list(assumed)).filter(|all| !all.is_empty());
        let mut said = Vec::from_iter(assumed.map(|all| format!("With no answer given, {all}.")));
        let unlisted = (0..given.answers.len()).filter(|&place| self.is_unlisted(&given, place));
        said.extend(unlisted.map(|place| self.unlisted_note(place, [self.typed(answers, place)].into_iter())));
        let relativity = self.period.relativities.get(&class.class).copied();
        let is_by_relativity = self.period.tariff.as_ref().is_none_or(|tariff| tariff.lines.is_empty());
        Ok(Price {
            class: class.class.clone(),
            name: class.title(),
            note: class.note.clone(),
            relativity: relativity.unwrap_or(Exact::ONE),
            floor,
            ceiling,
            lines: lines.collect(),
            low: low.total,
            high: high.total,
            why: relativity.filter(|_| is_by_relativity).map(|own| self.schedule.why(class, own)).unwrap_or_default(),
            working: self.working(&worked),
            dates: cover.dates(),
            insurers,
            illustrative: self.schedule.illustrative,
            currency: self.schedule.currency.clone(),
            assumed: Some(said.join(" ")).filter(|said| !said.is_empty()),
            is_for_term: yearly.is_err(),
        })
    }
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
