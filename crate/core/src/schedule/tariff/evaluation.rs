//! Works a tariff out for one cover, even with some questions unanswered.
//!
//! A figure is either known or [`Stuck`], and then says which answers it waits for. An answer that cannot change a figure
//! is not waited for: zero times anything is zero, and a test that has failed needs no second part. That is how a question
//! comes to be asked only where it changes the price.

use super::LinePart;
use super::formula::{Formula, Operator};
use super::fraction::Fraction;
use super::index::Node;
use super::rater::{Builtin, FIRST_QUESTION, Rater};
use crate::money::{Exact, Rounding};
use crate::notice::{Code, Notice, Result};
use crate::schedule::Side;
use crate::text::{class_title, list, quoted};

/// A cover and its answers, as a rater holds them.
#[derive(Clone)]
pub(crate) struct Given {
    /// Its place in the schedule.
    pub class: usize,
    pub months: u32,
    /// `None` is for finding out whether it matters.
    pub tax_credit: Option<bool>,
    /// One for each question.
    pub answers: Vec<Option<Exact>>,
}

/// What the insurer charges.
#[derive(Clone, Copy)]
pub(crate) enum Basis {
    Limit(Side),
    /// Its filed price for the class, which stands in for the class's limit.
    Filed(Exact),
}

/// Each holds a place among the names.
#[derive(Clone, Copy)]
enum Fault {
    Blank(usize),
    Outside(usize),
    Arithmetic(usize),
    NoRelativity,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Stuck {
    /// A bit for each name whose answer is wanted.
    pub needs: u64,
    fault: Option<Fault>,
}

type Figure = std::result::Result<Fraction, Stuck>;

/// Every name's figure, for one cover on one basis.
pub(super) struct Worked {
    pub figures: Vec<Figure>,
    /// For each name, a bit for each table and line that went into it, counted from the first table.
    rests_on: Vec<u128>,
    /// Each of the lines that are charged has gone into it.
    pub subtotal: Figure,
}

/// The amounts that a quote may stand for.
#[derive(Clone, Copy)]
pub(crate) struct Charged {
    pub insurer: Exact,
    pub total: Exact,
}

fn faulty(fault: Fault) -> Stuck {
    Stuck { needs: 0, fault: Some(fault) }
}

fn both(left: Figure, right: Figure) -> std::result::Result<[Fraction; 2], Stuck> {
    match (left, right) {
        (Ok(left), Ok(right)) => Ok([left, right]),
        (Err(one), Err(other)) => Err(Stuck { needs: one.needs | other.needs, fault: one.fault.or(other.fault) }),
        (Err(stuck), _) | (_, Err(stuck)) => Err(stuck),
    }
}

impl Stuck {
    pub fn is_faulty(self) -> bool {
        self.fault.is_some()
    }
}

impl Worked {
    fn push(&mut self, figure: Figure, rests_on: u128) {
        self.figures.push(figure);
        self.rests_on.push(rests_on);
    }

    /// Whether the amount payable rests on a table or a line, counted from the first table.
    pub fn counts(&self, place: usize) -> bool {
        self.rests_on[Builtin::Subtotal as usize] >> place & 1 == 1
    }

    fn named(&self, place: usize, used: &mut u128) -> Figure {
        *used |= self.rests_on[place];
        if place == Builtin::Subtotal as usize { self.subtotal } else { self.figures[place] }
    }

    fn figure(&self, formula: &Formula, used: &mut u128) -> Figure {
        let impossible = faulty(Fault::Arithmetic(self.figures.len()));
        let mut pair = |sides: &[Formula; 2]| both(self.figure(&sides[0], used), self.figure(&sides[1], used));
        match formula {
            Formula::Number(number) => Ok((*number).into()),
            Formula::Named(place) => self.named(*place, used),
            Formula::Negated(inner) => self.figure(inner, used).map(Fraction::negated),
            Formula::Not(inner) => self.figure(inner, used).map(|test| test.is_zero().into()),
            Formula::IsAmong(place, among) => self.named(*place, used).map(|own| among.contains(&own.decimal()).into()),
            Formula::Compared(holds, sides) => {
                pair(sides).map(|[left, right]| holds.contains(&left.compare(right)).into())
            }
            Formula::Rounded(parts, rule) => {
                pair(parts).and_then(|[amount, step]| amount.rounded(step, *rule).ok_or(impossible))
            }
            Formula::If(parts) => {
                let [test, yes, no] = &**parts;
                match self.figure(test, used) {
                    Ok(test) => self.figure(if test.is_zero() { no } else { yes }, used),
                    Err(stuck) => match both(self.figure(yes, used), self.figure(no, used)) {
                        Ok([yes, no]) if yes.compare(no).is_eq() && !stuck.is_faulty() => Ok(yes),
                        _ => Err(stuck),
                    },
                }
            }
            Formula::Joined(operator, sides) => self.joined(*operator, sides, used)?.ok_or(impossible),
        }
    }

    /// `None` where the arithmetic cannot be done.
    fn joined(
        &self,
        operator: Operator,
        [left, right]: &[Formula; 2],
        used: &mut u128,
    ) -> std::result::Result<Option<Fraction>, Stuck> {
        let settles = |side: &Figure| match operator {
            Operator::Multiply | Operator::And => side.is_ok_and(Fraction::is_zero),
            Operator::Or => side.is_ok_and(|test| !test.is_zero()),
            _ => false,
        };
        let left = self.figure(left, used);
        if settles(&left) && operator != Operator::Multiply {
            return left.map(Some);
        }
        let right = self.figure(right, used);
        for (one, other) in [(left, right), (right, left)] {
            if settles(&one) && !other.is_err_and(Stuck::is_faulty) {
                return one.map(Some);
            }
        }
        let [left, right] = both(left, right)?;
        Ok(match operator {
            Operator::Add => left.plus(right),
            Operator::Multiply => left.times(right),
            Operator::Divide => left.divided_by(right),
            Operator::Least => Some(if left.compare(right).is_le() { left } else { right }),
            Operator::Most => Some(if left.compare(right).is_ge() { left } else { right }),
            Operator::And | Operator::Or => Some(right),
        })
    }
}

impl Rater<'_> {
    /// The limit, the relativity and the class's limit.
    fn limit_figures(&self, class: usize, basis: Basis) -> [Figure; 3] {
        let pricer = self.schedule.pricer(self.period);
        let relativity = pricer.relativity(&self.schedule.classes[class].class);
        let of_class = |figure: &dyn Fn(Exact) -> Exact| {
            relativity.map(|own| figure(own).into()).ok_or(faulty(Fault::NoRelativity))
        };
        let [limit, class_limit] = match basis {
            Basis::Limit(side) => [Ok(pricer.base.on(side).into()), of_class(&|own| pricer.at(own).on(side))],
            Basis::Filed(price) => {
                let base = Fraction::from(price).divided_by(relativity.unwrap_or(Exact::ONE).into());
                [base.ok_or(faulty(Fault::NoRelativity)), Ok(price.into())]
            }
        };
        [limit, of_class(&|own| own), class_limit]
    }

    /// The answers and the tables, which are the same on every basis.
    fn looked_up(&self, given: &Given) -> Worked {
        let answered = |place: usize, answer: Option<Exact>| {
            answer.map(Fraction::from).ok_or(Stuck { needs: 1 << place, fault: None })
        };
        let zero = Ok(Exact::ZERO.into());
        let mut figures = Vec::with_capacity(self.names.len());
        figures.resize(FIRST_QUESTION, zero);
        figures[Builtin::Class as usize] = Ok(Exact::new(given.class as u32, 0).into());
        figures[Builtin::Months as usize] = Ok(Exact::new(given.months, 0).into());
        figures[Builtin::TaxRate as usize] = Ok(self.schedule.gst.into());
        let credits = Builtin::TaxCredits as usize;
        figures[credits] = answered(credits, given.tax_credit.map(|yes| Exact::new(yes.into(), 0)));
        figures.extend(given.answers.iter().zip(FIRST_QUESTION..).map(|(&answer, place)| answered(place, answer)));

        let mut worked = Worked { rests_on: vec![0; figures.len()], figures, subtotal: zero };
        for (number, table) in self.tables.iter().enumerate() {
            let (place, mut used) = (worked.figures.len(), 1 << number);
            let keys: Vec<Figure> = table.keys.iter().map(|&key| worked.named(key, &mut used)).collect();
            let stuck =
                keys.iter().fold(zero, |all, &key| both(all, key).map(|[all, _]| all)).err().unwrap_or_default();
            let answers: Vec<Option<Exact>> = keys.iter().map(|key| key.ok().map(Fraction::decimal)).collect();
            let figure = match table.root.find(&answers).filter(|_| !stuck.is_faulty()) {
                None => Err(stuck),
                Some(Node::Value(value)) => value.map(Fraction::from).ok_or(faulty(Fault::Blank(place))),
                Some(_) => Err(faulty(Fault::Outside(place))),
            };
            worked.push(figure, used);
        }
        worked
    }

    /// Works the lines out, in place of any that were worked before.
    fn work_lines(&self, worked: &mut Worked, class: usize, basis: Basis) {
        worked.figures.truncate(self.first_line());
        worked.rests_on.truncate(self.first_line());
        worked.figures[Builtin::Limit as usize..=Builtin::ClassLimit as usize]
            .copy_from_slice(&self.limit_figures(class, basis));
        (worked.subtotal, worked.rests_on[Builtin::Subtotal as usize]) = (Ok(Exact::ZERO.into()), 0);
        for (line, formula) in self.tariff.lines.iter().zip(&self.formulas) {
            let impossible = faulty(Fault::Arithmetic(worked.figures.len()));
            let mut used = 1 << (worked.figures.len() - self.first_table());
            let mut figure = worked.figure(formula, &mut used);
            if line.part != LinePart::Step {
                figure =
                    figure.and_then(|amount| amount.rounded(Exact::CENT.into(), Rounding::HalfUp).ok_or(impossible));
                worked.subtotal =
                    both(worked.subtotal, figure).and_then(|[sum, amount]| sum.plus(amount).ok_or(impossible));
                worked.rests_on[Builtin::Subtotal as usize] |= used;
            }
            worked.push(figure, used);
        }
    }

    pub(super) fn work(&self, given: &Given, basis: Basis) -> Worked {
        let mut worked = self.looked_up(given);
        self.work_lines(&mut worked, given.class, basis);
        worked
    }

    /// With each unanswered question's default, where it has one.
    pub(super) fn with_defaults(&self, given: &Given) -> Given {
        let answers = given.answers.iter().zip(&self.defaults).map(|(answer, default)| answer.or(*default)).collect();
        Given { answers, ..*given }
    }

    pub fn check_term(&self, months: u32) -> Result<()> {
        let terms = &self.tariff.terms;
        if terms.contains(&months) || terms.is_empty() && (1..=12).contains(&months) {
            return Ok(());
        }
        let sold = if terms.is_empty() { "1 to 12".to_owned() } else { list(terms.iter().map(u32::to_string)) };
        Err(Notice::error(Code::BadValue, format!("Cover runs for {sold} months.").replace(" and ", " or "))
            .at("months"))
    }

    /// What is charged on each basis, with defaults for the questions that have no answer.
    pub fn charged<const N: usize>(&self, given: &Given, bases: [Basis; N]) -> Result<[Charged; N]> {
        self.check_term(given.months)?;
        let mut worked = self.looked_up(&self.with_defaults(given));
        let mut all = [Charged { insurer: Exact::ZERO, total: Exact::ZERO }; N];
        for (charged, basis) in all.iter_mut().zip(bases) {
            self.work_lines(&mut worked, given.class, basis);
            *charged = self.sums(&worked, given.class)?;
        }
        Ok(all)
    }

    pub(super) fn sums(&self, worked: &Worked, class: usize) -> Result<Charged> {
        let total = worked.subtotal.map_err(|stuck| self.why_stuck(stuck, worked, class))?.decimal().cents();
        if total < Exact::ZERO {
            return Err(Notice::error(
                Code::NoPrice,
                "There is no price, because the schedule's lines come to less than nothing.",
            ));
        }
        let lines = || self.tariff.lines.iter().zip(&worked.figures[self.first_line()..]);
        let own = || lines().filter(|(line, _)| line.part == LinePart::Insurer).filter_map(|(_, figure)| figure.ok());
        // A tariff that names no line as the insurer's is all the insurer's.
        let insurer = if own().next().is_some() { own().map(Fraction::decimal).sum() } else { total };
        Ok(Charged { insurer: insurer.cents(), total })
    }

    /// The answers that a table was looked up by, as in `age 30 and years driving 5`.
    pub(super) fn keys_of(&self, table: usize, worked: &Worked) -> String {
        list(self.tables[table].keys.iter().filter_map(|&key| {
            let name = &self.names[key];
            Some(format!("{} {}", name.text, name.domain.as_ref()?.written(worked.figures[key].ok()?.decimal())))
        }))
    }

    fn why_stuck(&self, stuck: Stuck, worked: &Worked, class: usize) -> Notice {
        let name = |place: usize| quoted(&self.names[place].text);
        let in_table = |place: usize, what: &str| {
            let table = place - self.first_table();
            let (keys, note) = (self.keys_of(table, worked), &self.tariff.tables[table].note);
            format!("There is no price for {keys}, because the table {} {what}. {note}", name(place))
        };
        let class = &self.schedule.classes[class];
        let message = match stuck.fault {
            Some(Fault::Blank(place)) => in_table(place, "is blank there"),
            Some(Fault::Outside(place)) => in_table(place, "does not go there"),
            Some(Fault::Arithmetic(place)) => {
                format!("There is no price, because the line {} divides by zero or is too large.", name(place))
            }
            Some(Fault::NoRelativity) => {
                format!(
                    "{} has no price here, because no relativity is set for it. {}",
                    class_title(&class.class),
                    class.note
                )
            }
            None => {
                let wanted = list((0..self.first_table()).filter(|place| stuck.needs >> place & 1 == 1).map(name));
                return Notice::error(Code::Unanswered, format!("The price depends on {wanted}.")).at("answers");
            }
        };
        Notice::error(Code::NoPrice, message.trim_end())
    }
}
