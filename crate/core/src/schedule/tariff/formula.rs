//! A line's formula.
//!
//! ```text
//! either   = both {"or" both}
//! both     = test {"and" test}
//! test     = "not" test | sum [("=" | "<>" | "<" | "<=" | ">" | ">=") sum]
//! sum      = product {("+" | "-") product}
//! product  = signed {("*" | "/") signed}
//! signed   = "-" signed | number | name | function "(" either {"," either} ")" | "(" either ")"
//!          | name ("=" | "<>") label | name "in" "(" label {"," label} ")"
//! function = "if" | "min" | "max" | "round"
//! ```
//!
//! A name may hold spaces: the longest one that is known is taken. It may also be put in square brackets.

use super::answers::Domain;
use super::key_of;
use crate::limits;
use crate::money::{Exact, Rounding};
use crate::table::Mark;
use crate::text::quoted;
use std::cmp::Ordering;

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Add,
    Multiply,
    Divide,
    Least,
    Most,
    And,
    Or,
}

pub enum Formula {
    Number(Exact),
    /// By its place among the names.
    Named(usize),
    Negated(Box<Formula>),
    Not(Box<Formula>),
    Joined(Operator, Box<[Formula; 2]>),
    /// With the orderings for which it holds.
    Compared(&'static [Ordering], Box<[Formula; 2]>),
    IsAmong(usize, Vec<Exact>),
    If(Box<[Formula; 3]>),
    Rounded(Box<[Formula; 2]>, Rounding),
}

/// Something that a formula or a table can name.
pub struct Name {
    pub text: String,
    pub key: String,
    /// `None` for a figure that is worked out.
    pub domain: Option<Domain>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Figure,
    Test,
}

type Parsed = Result<(Formula, Kind), String>;

const COMPARISONS: [(&str, &[Ordering]); 10] = {
    use Ordering::{Equal, Greater, Less};
    [
        ("<=", &[Less, Equal]),
        ("≤", &[Less, Equal]),
        (">=", &[Greater, Equal]),
        ("≥", &[Greater, Equal]),
        ("<>", &[Less, Greater]),
        ("≠", &[Less, Greater]),
        ("!=", &[Less, Greater]),
        ("<", &[Less]),
        (">", &[Greater]),
        ("=", &[Equal]),
    ]
};
const RULES: [(&str, Rounding); 5] = [
    ("halfup", Rounding::HalfUp),
    ("halfdown", Rounding::HalfDown),
    ("halfeven", Rounding::HalfEven),
    ("up", Rounding::Up),
    ("down", Rounding::Down),
];

struct Parser<'a> {
    rest: &'a str,
    names: &'a [Name],
    used: &'a mut [bool],
    depth: usize,
}

/// Marks each name that it uses. The error is a clause.
pub fn parse(text: &str, names: &[Name], used: &mut [bool]) -> Result<Formula, String> {
    if text.chars().count() > limits::FORMULA_LETTERS {
        return Err(format!("it has over {} letters. Split it into steps", limits::FORMULA_LETTERS));
    }
    let mut parser = Parser { rest: text.trim_start().trim_start_matches('='), names, used, depth: 0 };
    let formula = parser.part(Kind::Figure)?;
    if parser.rest.trim().is_empty() { Ok(formula) } else { Err(parser.expected("an operator such as + or *")) }
}

fn of_kind((formula, kind): (Formula, Kind), wanted: Kind) -> Result<Formula, String> {
    match wanted {
        _ if kind == wanted => Ok(formula),
        Kind::Figure => Err("a yes or no stands where a figure belongs. Write if(test, figure, figure)".to_owned()),
        Kind::Test => Err("a figure stands where a test belongs. Compare it, as in seats > 7".to_owned()),
    }
}

fn joined(operator: Operator, left: Formula, right: Formula) -> Formula {
    Formula::Joined(operator, Box::new([left, right]))
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> String {
        match self.rest.trim() {
            "" => format!("it ends where {what} should come"),
            rest => format!("{what} should come at {}", quoted(rest)),
        }
    }

    /// Takes the first of these signs or whole words that comes next.
    fn takes(&mut self, options: &[&str]) -> bool {
        let rest = self.rest.trim_start();
        let after = options.iter().find_map(|option| {
            let (start, after) = rest.split_at_checked(option.len())?;
            let runs_on = option.ends_with(char::is_alphabetic) && after.starts_with(char::is_alphanumeric);
            (start.eq_ignore_ascii_case(option) && !runs_on).then_some(after)
        });
        self.rest = after.unwrap_or(rest);
        after.is_some()
    }

    fn need(&mut self, sign: &str) -> Result<(), String> {
        if self.takes(&[sign]) { Ok(()) } else { Err(self.expected(&quoted(sign))) }
    }

    fn deeper(&mut self, parse: fn(&mut Self) -> Parsed) -> Parsed {
        self.depth += 1;
        if self.depth > limits::FORMULA_DEPTH {
            return Err(format!("its brackets go over {} deep", limits::FORMULA_DEPTH));
        }
        parse(self).inspect(|_| self.depth -= 1)
    }

    fn part(&mut self, wanted: Kind) -> Result<Formula, String> {
        of_kind(self.deeper(Self::either)?, wanted)
    }

    fn chain(&mut self, word: &str, operator: Operator, next: fn(&mut Self) -> Parsed) -> Parsed {
        let mut left = next(self)?;
        while self.takes(&[word]) {
            left = (joined(operator, of_kind(left, Kind::Test)?, of_kind(next(self)?, Kind::Test)?), Kind::Test);
        }
        Ok(left)
    }

    fn either(&mut self) -> Parsed {
        self.chain("or", Operator::Or, |parser| parser.chain("and", Operator::And, Self::test))
    }

    fn test(&mut self) -> Parsed {
        if self.known_name().is_none() && self.takes(&["not"]) {
            return Ok((Formula::Not(Box::new(of_kind(self.deeper(Self::test)?, Kind::Test)?)), Kind::Test));
        }
        let left = self.sum()?;
        let Some((_, holds)) = COMPARISONS.iter().find(|(sign, _)| self.takes(&[sign])) else { return Ok(left) };
        let sides = [of_kind(left, Kind::Figure)?, of_kind(self.sum()?, Kind::Figure)?];
        Ok((Formula::Compared(holds, Box::new(sides)), Kind::Test))
    }

    fn sum(&mut self) -> Parsed {
        let mut left = self.product()?;
        loop {
            let is_less = self.takes(&["-", "−"]);
            if !is_less && !self.takes(&["+"]) {
                return Ok(left);
            }
            let right = of_kind(self.product()?, Kind::Figure)?;
            let right = if is_less { Formula::Negated(Box::new(right)) } else { right };
            left = (joined(Operator::Add, of_kind(left, Kind::Figure)?, right), Kind::Figure);
        }
    }

    fn product(&mut self) -> Parsed {
        let mut left = self.signed()?;
        loop {
            let operator = match () {
                _ if self.takes(&["*", "×"]) => Operator::Multiply,
                _ if self.takes(&["/", "÷"]) => Operator::Divide,
                _ => return Ok(left),
            };
            left =
                (joined(operator, of_kind(left, Kind::Figure)?, of_kind(self.signed()?, Kind::Figure)?), Kind::Figure);
        }
    }

    fn signed(&mut self) -> Parsed {
        if self.takes(&["-", "−"]) {
            return Ok((Formula::Negated(Box::new(of_kind(self.deeper(Self::signed)?, Kind::Figure)?)), Kind::Figure));
        }
        if self.takes(&["("]) {
            let inner = self.deeper(Self::either)?;
            return self.need(")").map(|()| inner);
        }
        if self.takes(&["["]) {
            let (name, rest) = self.rest.split_once(']').ok_or_else(|| self.expected("a name and “]”"))?;
            let place = self.names.iter().position(|known| known.key == key_of(name));
            self.rest = rest;
            return self.named(place.ok_or_else(|| unknown(name))?);
        }
        if let Some(function) = self.function()? {
            return Ok((function, Kind::Figure));
        }
        if let Some((place, rest)) = self.known_name() {
            self.rest = rest;
            return self.named(place);
        }
        self.number().map(|number| (Formula::Number(number), Kind::Figure))
    }

    /// The longest name that comes next, and what follows it.
    fn known_name(&self) -> Option<(usize, &'a str)> {
        let rest = self.rest.trim_start();
        let run =
            rest.find(['+', '*', '×', '/', '÷', '(', ')', ',', '=', '<', '>', '[', '"', '−']).unwrap_or(rest.len());
        let ends = rest[..run].char_indices().rev().filter(|(_, letter)| letter.is_alphanumeric());
        let ends = ends
            .map(|(at, letter)| at + letter.len_utf8())
            .filter(|&end| !rest[end..].starts_with(char::is_alphanumeric));
        // A hyphen with a space beside it is a minus.
        let is_one = |end: &usize| {
            rest.starts_with(char::is_alphabetic) && !rest[..*end].contains(" -") && !rest[..*end].contains("- ")
        };
        ends.filter(is_one).find_map(|end| {
            let key = key_of(&rest[..end]);
            Some((self.names.iter().position(|name| name.key == key)?, &rest[end..]))
        })
    }

    fn named(&mut self, place: usize) -> Parsed {
        self.used[place] = true;
        let Name { text, domain, .. } = &self.names[place];
        let Some(domain @ (Domain::Labels(_) | Domain::YesNo | Domain::Places { .. })) = domain else {
            return Ok((Formula::Named(place), Kind::Figure));
        };
        let label = |parser: &mut Self| domain.read(parser.label()?).map_err(|problem| format!("{text} {problem}"));
        let is_denied = self.takes(&["<>", "≠", "!="]);
        let mut among = Vec::new();
        if is_denied || self.takes(&["="]) {
            among.push(label(self)?);
        } else if self.takes(&["in"]) {
            self.need("(")?;
            while among.is_empty() || self.takes(&[","]) {
                among.push(label(self)?);
            }
            self.need(")")?;
        } else if matches!(domain, Domain::YesNo) {
            among.push(Exact::ONE);
        } else {
            return Err(format!("{text} is not a figure. Look it up in a table, or test it with = or in (…)"));
        }
        let test = Formula::IsAmong(place, among);
        Ok((if is_denied { Formula::Not(Box::new(test)) } else { test }, Kind::Test))
    }

    /// One word, or any text in quotation marks.
    fn label(&mut self) -> Result<&'a str, String> {
        let is_quoted = self.takes(&["\"", "“", "'"]);
        let ends: &[char] = if is_quoted { &['"', '”', '\''] } else { &[' ', ',', ')'] };
        let (label, rest) = self.rest.split_at(self.rest.find(ends).unwrap_or(self.rest.len()));
        self.rest = rest;
        if is_quoted && !self.takes(&["\"", "”", "'"]) {
            Err(self.expected("a closing quotation mark"))
        } else {
            Ok(label)
        }
    }

    fn function(&mut self) -> Result<Option<Formula>, String> {
        let Some((name, rest)) = self.rest.split_once('(') else { return Ok(None) };
        let name = name.trim().to_lowercase();
        if !["if", "min", "max", "round"].contains(&name.as_str()) {
            return Ok(None);
        }
        self.rest = rest;
        let first = self.part(if name == "if" { Kind::Test } else { Kind::Figure })?;
        let next = |parser: &mut Self| parser.need(",").and_then(|()| parser.part(Kind::Figure));
        let second = next(self)?;
        let formula = match name.as_str() {
            "if" => Formula::If(Box::new([first, second, next(self)?])),
            "round" if matches!(second, Formula::Number(step) if step == Exact::ZERO) => {
                return Err("round takes a step, such as 1 or 0.05, and not a number of decimals".to_owned());
            }
            "round" => Formula::Rounded(Box::new([first, second]), self.rule()?),
            _ => {
                let operator = if name == "min" { Operator::Least } else { Operator::Most };
                let mut formula = joined(operator, first, second);
                while self.takes(&[","]) {
                    formula = joined(operator, formula, self.part(Kind::Figure)?);
                }
                formula
            }
        };
        self.need(")").map(|()| Some(formula))
    }

    fn rule(&mut self) -> Result<Rounding, String> {
        if !self.takes(&[","]) {
            return Ok(Rounding::HalfUp);
        }
        let (written, rest) = self.rest.split_at(self.rest.find(')').unwrap_or(self.rest.len()));
        let rule = RULES.iter().find(|(name, _)| *name == key_of(written));
        let rule = rule.ok_or_else(|| self.expected("half up, half down, half even, up or down"))?.1;
        self.rest = rest;
        Ok(rule)
    }

    fn number(&mut self) -> Result<Exact, String> {
        self.takes(&["$"]);
        let length =
            |text: &str| text.find(|letter: char| !letter.is_ascii_digit() && letter != '.').unwrap_or(text.len());
        let end = length(self.rest) + usize::from(self.rest[length(self.rest)..].starts_with('%'));
        let (figure, rest) = self.rest.split_at(end);
        if self.rest.starts_with(char::is_alphabetic) {
            let end = self.rest.find(|letter: char| "+-*×/÷(),=<>".contains(letter)).unwrap_or(self.rest.len());
            return Err(unknown(self.rest[..end].trim()));
        }
        // In max(1,500, x) the comma could mean either thing.
        let thousands = rest.strip_prefix(',').filter(|next| next.bytes().take_while(u8::is_ascii_digit).count() == 3);
        if thousands.is_some() && !figure.contains(['.', '%']) {
            return Err(format!(
                "the comma after {figure} is unclear. Leave it out of a figure, or put a space after it"
            ));
        }
        let number = Exact::parse(figure, Mark::Point).ok_or_else(|| self.expected("a figure or a name"))?;
        self.rest = rest;
        Ok(number)
    }
}

fn unknown(name: &str) -> String {
    format!("{} is not a question, a table or an earlier line", quoted(name))
}
