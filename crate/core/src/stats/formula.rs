//! The term language, which is R's notation for models with a few functions of its own.
//!
//! ```text
//! formula     = [ [ measure [ "/" measure ] ] "~" ] sum
//! measure     = name | arithmetic
//! sum         = [ "+" | "-" ] summand { ( "+" | "-" ) summand }
//! summand     = "0" | "1" | product
//! product     = interaction { "*" interaction }
//! interaction = operand { ":" operand }
//! operand     = "(" sum ")" | "." | "offset(" atom ")" | penalised | atom
//! atom        = name
//!             | ( "factor" | "log" | "season" ) "(" name ")"
//!             | ( "band" | "step" | "until" ) "(" name "," value ")"
//!             | "ramp(" name "," value "," value ")"
//!             | "is(" name "," value { "," value } ")"
//!             | arithmetic
//! arithmetic  = ( "I" | "pmin" | "pmax" | "log" | "exp" | "sqrt" | "abs" ) "(" R's arithmetic on names and numbers ")"
//! name        = quotation | a run of letters, digits, "_" and "."
//! value       = quotation | a run of anything but commas, round brackets and line breaks
//! quotation   = text within `…`, "…", '…' or “…”, in which a doubled closing mark stands for itself
//! ```
//!
//! White space between the parts is ignored. `a:b` is a product, and `a * b` is `a + b + a:b`. `-` removes terms that
//! came before it, and `+ 0` or `- 1` removes the intercept. `.` is every column but the response and its divisor.
//! `penalised.rs` has the rule for `shrink`, `smooth` and `fuse`.

use super::arithmetic::{Arithmetic, FUNCTIONS};
use super::penalised::Penalised;
use crate::limits;
use crate::notice::{Code, Notice, Result};
use crate::text::quoted;
use std::fmt;

/// What an atom does to its column, x. Literals stay as text until there is a column to read them against.
#[derive(Clone, Debug, PartialEq)]
pub enum Operation {
    /// A number as it is, or a level for each label or period.
    Plain,
    /// A level for each distinct value, even of a number.
    Factor,
    /// The natural logarithm.
    Log,
    /// The month or quarter of the year.
    Season,
    /// A level for each interval of this width, counted from zero.
    Band(String),
    /// 0 up to the first value, then rising with x, and flat from the second.
    Ramp(String, String),
    /// 1 from this value on, and 0 before it.
    Step(String),
    /// max(0, T − x): an effect that has worn off by T.
    Until(String),
    /// 1 at any of these values, and 0 elsewhere.
    Is(Vec<String>),
    /// A value that is worked out from x. Where it names several columns, x stands for the value itself.
    Arithmetic(Arithmetic),
    /// A part of `shrink`, `smooth` or `fuse`.
    Penalised(Box<Penalised>),
}

/// One function of one column.
#[derive(Clone, Debug, PartialEq)]
pub struct Atom {
    /// The column's name, without any quotation marks.
    pub column: String,
    /// What is done to it.
    pub operation: Operation,
}

/// A product of atoms. Two terms are equal if they have the same atoms, in any order.
#[derive(Clone, Debug, Default)]
pub struct Term(pub Vec<Atom>);

/// A model's terms, with every `*`, `.` and bracket multiplied out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Formula {
    /// The response, and the column that it is divided by. Either may be the text of some arithmetic.
    pub response: Option<(String, Option<String>)>,
    /// Each once, in the order written. The intercept is not among them.
    pub terms: Vec<Term>,
    /// Added to the log of the mean, with no coefficient.
    pub offsets: Vec<Atom>,
    /// Set by `0 +` or `- 1`.
    pub without_intercept: bool,
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.0.iter().all(|atom| other.0.contains(atom))
    }
}

/// A name or label as it must be written to be read back.
pub(super) fn escaped(text: &str, is_name: bool) -> String {
    let plain = |c: char| is_name_character(c) || !is_name && "/- ".contains(c);
    let starts_well = !is_name || !text.starts_with(|c: char| c.is_ascii_digit()) && text != ".";
    if !text.is_empty() && text.trim() == text && text.chars().all(plain) && starts_well {
        return text.to_owned();
    }
    let mark = if is_name { "`" } else { "\"" };
    format!("{mark}{}{mark}", text.replace(mark, &mark.repeat(2)))
}

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.'
}

impl Atom {
    /// Does not check that there is such a column: fitting does.
    pub fn new(column: &str, operation: Operation) -> Self {
        Self { column: column.to_owned(), operation }
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let column = escaped(&self.column, true);
        let (name, arguments) = match &self.operation {
            Operation::Plain => return f.write_str(&column),
            Operation::Arithmetic(arithmetic) => return arithmetic.fmt(f),
            Operation::Penalised(penalised) => return penalised.write(std::slice::from_ref(self), f),
            Operation::Factor => ("factor", vec![]),
            Operation::Log => ("log", vec![]),
            Operation::Season => ("season", vec![]),
            Operation::Band(width) => ("band", vec![width]),
            Operation::Ramp(from, to) => ("ramp", vec![from, to]),
            Operation::Step(at) => ("step", vec![at]),
            Operation::Until(end) => ("until", vec![end]),
            Operation::Is(values) => ("is", values.iter().collect()),
        };
        write!(
            f,
            "{name}({column}{})",
            arguments.iter().map(|argument| format!(", {}", escaped(argument, false))).collect::<String>()
        )
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(penalised) = self.penalised() {
            return penalised.write(&self.0, f);
        }
        f.write_str(&self.0.iter().map(Atom::to_string).collect::<Vec<_>>().join(":"))
    }
}

/// The right-hand side, with each product on a line of its own.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut text = String::from(if self.without_intercept { "0" } else { "" });
        let offsets = self.offsets.iter().map(|atom| (format!("offset({atom})"), false));
        for (term, is_product) in offsets.chain(self.terms.iter().map(|term| (term.to_string(), term.0.len() > 1))) {
            text += if text.is_empty() {
                ""
            } else if is_product {
                "\n+ "
            } else {
                " + "
            };
            text += &term;
        }
        f.write_str(if text.is_empty() { "1" } else { &text })
    }
}

impl Formula {
    /// Reads a formula such as `claims ~ class * ramp(year, 2015, 2020)`. An error gives the line and character. `.`
    /// stands for each of `columns` but the response.
    ///
    /// ```
    /// use ratebook_core::stats::Formula;
    ///
    /// let formula = Formula::parse("claims ~ class * step(year, 2020)", &[])?;
    /// let terms: Vec<String> = formula.terms.iter().map(|term| term.to_string()).collect();
    /// assert_eq!(terms, ["class", "step(year, 2020)", "class:step(year, 2020)"]);
    /// # Ok::<(), ratebook_core::notice::Notice>(())
    /// ```
    pub fn parse(text: &str, columns: &[String]) -> Result<Self> {
        let mut parser = Parser { text, at: 0, depth: 0, columns, formula: Self::default() };
        parser.response()?;
        let terms = parser.sum()?;
        if parser.peek().is_some() {
            return Err(parser.error("a + between terms"));
        }
        Ok(Self { terms, ..parser.formula })
    }

    /// The atoms of every term and then the offsets, with any repeats.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.terms.iter().flat_map(|term| &term.0).chain(&self.offsets)
    }

    /// Whether any term has a penalty.
    pub fn is_penalised(&self) -> bool {
        self.terms.iter().any(|term| term.penalised().is_some())
    }

    /// Whether every term takes a column's values as separate levels.
    pub(super) fn is_levels_only(&self, column: &str) -> bool {
        self.atoms().filter(|atom| atom.column == column).all(|atom| match atom.inner() {
            Operation::Factor | Operation::Is(_) => true,
            Operation::Plain => atom.penalised().is_some_and(|own| !own.form.is_ordered()),
            _ => false,
        })
    }

    /// The whole formula on one line, with its response.
    pub(super) fn in_full(&self) -> String {
        let measure = |text: &String| if arithmetic_of(text).is_some() { text.clone() } else { escaped(text, true) };
        let response = self.response.iter().flat_map(|(y, per)| [y].into_iter().chain(per)).map(measure);
        format!("{} ~ {}", response.collect::<Vec<_>>().join(" / "), self.to_string().replace("\n+ ", " + "))
    }

    /// Puts a term in the place of any that it [replaces](Term::replaces), or else adds it.
    pub fn put(&mut self, term: Term) {
        let place = self.terms.iter().position(|own| term.replaces(own));
        self.terms.retain(|own| !term.replaces(own));
        if !self.terms.contains(&term) {
            self.terms.insert(place.unwrap_or(self.terms.len()), term);
        }
    }

    /// Adds a term, unless the formula has it already.
    pub fn add(&mut self, term: Term) {
        if !self.terms.contains(&term) {
            self.terms.push(term);
        }
    }
}

/// The arithmetic that a response's text stands for, if it is not just a column's name.
pub(super) fn arithmetic_of(measure: &str) -> Option<Arithmetic> {
    let mut parser = Parser { text: measure, at: 0, depth: 0, columns: &[], formula: Formula::default() };
    parser.is_at_arithmetic().then(|| parser.arithmetic().ok())?.filter(|_| parser.peek().is_none())
}

/// The columns that a response or an atom's column stands for.
pub(super) fn columns_of(measure: &str) -> Vec<String> {
    arithmetic_of(measure).map_or_else(|| vec![measure.to_owned()], |arithmetic| arithmetic.columns())
}

/// Recursive descent, with a method for each of the grammar's main rules.
pub(super) struct Parser<'a> {
    pub text: &'a str,
    /// The byte of `text` that is next.
    pub at: usize,
    /// How many brackets are open.
    pub depth: usize,
    columns: &'a [String],
    /// All but the terms, which the methods return.
    formula: Formula,
}

impl Parser<'_> {
    /// Passes over white space, and gives the next character without taking it.
    pub fn peek(&mut self) -> Option<char> {
        self.at = self.text.len() - self.text[self.at..].trim_start().len();
        self.text[self.at..].chars().next()
    }

    /// Takes this symbol if it is next, and says whether it was.
    pub fn eat(&mut self, symbol: char) -> bool {
        let found = self.peek() == Some(symbol);
        self.at += if found { symbol.len_utf8() } else { 0 };
        found
    }

    pub fn expect(&mut self, symbol: char) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.error(&format!("a “{symbol}”"))) }
    }

    /// An error at the current line and character.
    pub fn refuse(&self, problem: &str) -> Notice {
        let before = &self.text[..self.at];
        let (line, character) =
            (before.matches('\n').count() + 1, before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1);
        Notice::error(Code::BadFormula, format!("At line {line}, character {character} of the terms, {problem}"))
    }

    /// An error that says what was expected, and what is there instead.
    pub fn error(&self, expected: &str) -> Notice {
        let found = self.text[self.at..]
            .lines()
            .next()
            .map_or("the text ends".to_owned(), |rest| format!("there is {}", quoted(rest)));
        self.refuse(&format!("{expected} was expected, but {found}."))
    }

    /// Takes everything up to a `~`, or goes back to the start if no response is there.
    fn response(&mut self) -> Result<()> {
        let has_response = self.text.contains('~');
        let measure = |parser: &mut Self| {
            let is_arithmetic = has_response && parser.is_at_arithmetic();
            if is_arithmetic {
                parser.arithmetic().map(|arithmetic| Some(arithmetic.to_string()))
            } else {
                Ok(parser.name())
            }
        };
        let name = measure(self)?;
        let divisor = if self.eat('/') { measure(self)? } else { None };
        if self.eat('~') {
            self.formula.response = name.map(|name| (name, divisor));
        } else {
            self.at = 0;
        }
        Ok(())
    }

    /// Whether a function of arithmetic is next. The logarithm of a plain column is a term of its own.
    fn is_at_arithmetic(&mut self) -> bool {
        self.peek();
        let (start, name) = (self.at, self.name().unwrap_or_default());
        let is_call = FUNCTIONS.iter().any(|(known, _)| *known == name) && self.eat('(');
        let is_plain_log = name == "log" && self.name().is_some() && self.peek().is_none_or(|next| "),".contains(next));
        self.at = start;
        is_call && !is_plain_log
    }

    /// Text between quotation marks, in which a doubled mark stands for itself.
    fn quotation(&mut self) -> Option<String> {
        let open = self.peek().filter(|c| "`\"'“".contains(*c))?;
        let close = if open == '“' { '”' } else { open };
        let (mut text, mut rest) = (String::new(), &self.text[self.at + open.len_utf8()..]);
        loop {
            let (part, after) = rest.split_once(close)?;
            text.push_str(part);
            let Some(more) = after.strip_prefix(close) else {
                self.at = self.text.len() - after.len();
                return Some(text);
            };
            text.push(close);
            rest = more;
        }
    }

    /// A quotation, or else a run of the characters that belong.
    fn take(&mut self, belongs: impl Fn(char) -> bool) -> Option<String> {
        self.quotation().or_else(|| {
            let rest = &self.text[self.at..];
            let taken = &rest[..rest.find(|c| !belongs(c)).unwrap_or(rest.len())];
            self.at += taken.len();
            (!taken.is_empty()).then(|| taken.trim_end().to_owned())
        })
    }

    pub fn name(&mut self) -> Option<String> {
        self.take(is_name_character)
    }

    fn sum(&mut self) -> Result<Vec<Term>> {
        let mut terms = Vec::new();
        let mut adding = self.eat('+') || !self.eat('-');
        loop {
            let constant =
                self.peek().filter(|c| "01".contains(*c) && !self.text[self.at + 1..].starts_with(is_name_character));
            if let Some(digit) = constant {
                self.eat(digit);
                self.formula.without_intercept = (digit == '0') == adding;
            } else {
                let next = self.product()?;
                if adding { self.extend(&mut terms, next)? } else { terms.retain(|term| !next.contains(term)) }
            }
            adding = self.eat('+');
            if !adding && !self.eat('-') {
                return Ok(terms);
            }
        }
    }

    /// Adds the terms that are new, within the limit.
    fn extend(&self, terms: &mut Vec<Term>, more: impl IntoIterator<Item = Term>) -> Result<()> {
        for term in more {
            if !terms.contains(&term) {
                terms.push(term);
            }
            if terms.len() > limits::COEFFICIENTS {
                return Err(self.refuse("the formula passes 2,000 terms, which is the limit."));
            }
        }
        Ok(())
    }

    /// The product of each left term with each right one.
    fn crossed(&self, left: &[Term], right: &[Term]) -> Result<Vec<Term>> {
        let longest = |terms: &[Term]| terms.iter().map(|term| term.0.len()).max().unwrap_or(0);
        if left.len() * right.len() > limits::COEFFICIENTS || longest(left) + longest(right) > limits::FORMULA_DEPTH {
            return Err(self.refuse("the product is too large: the limits are 2,000 terms, and 32 parts in each."));
        }
        if let Some(term) = left.iter().chain(right).find(|term| term.penalised().is_some()) {
            return Err(self.refuse(&format!("{term} cannot be part of a product. For a table, write shrink(a:b).")));
        }
        let both = |a: &Term, b: &Term| {
            Term(a.0.iter().chain(b.0.iter().filter(|atom| !a.0.contains(atom))).cloned().collect())
        };
        let mut terms = Vec::new();
        self.extend(&mut terms, left.iter().flat_map(|a| right.iter().map(move |b| both(a, b))))?;
        Ok(terms)
    }

    fn product(&mut self) -> Result<Vec<Term>> {
        let mut terms = self.interaction()?;
        while self.eat('*') {
            let right = self.interaction()?;
            let crossed = self.crossed(&terms, &right)?;
            self.extend(&mut terms, right.into_iter().chain(crossed))?;
        }
        Ok(terms)
    }

    fn interaction(&mut self) -> Result<Vec<Term>> {
        let mut terms = self.operand()?;
        while self.eat(':') {
            let right = self.operand()?;
            terms = self.crossed(&terms, &right)?;
        }
        Ok(terms)
    }

    fn operand(&mut self) -> Result<Vec<Term>> {
        if self.eat('(') {
            self.depth += 1;
            if self.depth > limits::FORMULA_DEPTH {
                return Err(self.refuse("brackets are nested more than 32 deep, which is the limit."));
            }
            let terms = self.sum()?;
            self.depth -= 1;
            return self.expect(')').map(|()| terms);
        }
        let start = self.at;
        match self.name().as_deref() {
            Some(".") => {
                let is_response = |name: &String| {
                    self.formula.response.as_ref().is_some_and(|(y, per)| {
                        [y].into_iter().chain(per).any(|measure| columns_of(measure).contains(name))
                    })
                };
                Ok(self
                    .columns
                    .iter()
                    .filter(|name| !is_response(name))
                    .map(|name| Term(vec![Atom::new(name, Operation::Plain)]))
                    .collect())
            }
            Some(name @ ("shrink" | "smooth" | "fuse")) if self.eat('(') => Ok(vec![self.penalised(name)?]),
            Some("offset") if self.eat('(') => {
                let atom = self.atom()?;
                if !self.formula.offsets.contains(&atom) {
                    self.formula.offsets.push(atom);
                }
                self.expect(')').map(|()| Vec::new())
            }
            _ => {
                self.at = start;
                Ok(vec![Term(vec![self.atom()?])])
            }
        }
    }

    pub fn value(&mut self) -> Result<String> {
        self.take(|c| !",()\n".contains(c)).ok_or_else(|| self.error("a value"))
    }

    pub fn atom(&mut self) -> Result<Atom> {
        if self.is_at_arithmetic() {
            let arithmetic = self.arithmetic()?;
            let column =
                <[String; 1]>::try_from(arithmetic.columns()).map_or_else(|_| arithmetic.to_string(), |[only]| only);
            return Ok(Atom { column, operation: Operation::Arithmetic(arithmetic) });
        }
        let start = self.at;
        let name = self.name().ok_or_else(|| self.error("a column's name or a term such as ramp(x, from, to)"))?;
        if !self.eat('(') {
            return Ok(Atom::new(&name, Operation::Plain));
        }
        let column = self.name().ok_or_else(|| self.error("a column's name"))?;
        let mut arguments = Vec::new();
        while self.eat(',') {
            arguments.push(self.value()?);
        }
        self.expect(')')?;
        let operation = match (name.as_str(), &arguments[..]) {
            ("factor", []) => Operation::Factor,
            ("log", []) => Operation::Log,
            ("season", []) => Operation::Season,
            ("band", [width]) => Operation::Band(width.clone()),
            ("ramp", [from, to]) => Operation::Ramp(from.clone(), to.clone()),
            ("step", [at]) => Operation::Step(at.clone()),
            ("until", [end]) => Operation::Until(end.clone()),
            ("is", [_, ..]) => Operation::Is(arguments),
            _ => {
                let written = quoted(&self.text[start..self.at]);
                self.at = start;
                let problem = format!(
                    "{written} is not a term. Write factor(x), log(x), season(x), band(x, width), \
                     ramp(x, from, to), step(x, at), until(x, end), is(x, a, b), pmin(x, most), pmax(x, least), I(x^2), \
                     shrink(x), smooth(x) or fuse(x)."
                );
                return Err(self.refuse(&problem));
            }
        };
        Ok(Atom { column, operation })
    }
}
