//! Arithmetic on columns, as R writes it inside `I()`, `pmin()` and `pmax()`.
//!
//! ```text
//! comparison = sum [ ( "<" | "<=" | ">" | ">=" | "==" | "!=" ) sum ]
//! sum        = product { ( "+" | "-" ) product }
//! product    = signed { ( "*" | "/" ) signed }
//! signed     = ( "+" | "-" ) signed | operand [ "^" signed ]
//! operand    = number | name | "(" comparison ")" | function "(" comparison { "," comparison } ")"
//! function   = "I" | "pmin" | "pmax" | "log" | "exp" | "sqrt" | "abs"
//! ```

use super::formula::{Parser, escaped};
use crate::limits;
use crate::notice::Result;
use std::fmt;

/// The names that can start arithmetic, each with whether it takes several values.
pub(super) const FUNCTIONS: [(&str, bool); 7] =
    [("I", false), ("pmin", true), ("pmax", true), ("log", false), ("exp", false), ("sqrt", false), ("abs", false)];
/// The operators that take two values, loosest first. Of two that start alike, the longer is first.
const LEVELS: [&[&str]; 3] = [&["<=", ">=", "==", "!=", "<", ">"], &["+", "-"], &["*", "/"]];
/// Each operator deepens the tree, which is walked by recursion.
const MOST_OPERATORS: usize = 200;

#[derive(Clone, Debug, PartialEq)]
enum Node {
    Number(f64),
    Column(String),
    Negative(Box<Node>),
    Operator(&'static str, Box<[Node; 2]>),
    /// Plain brackets have no name.
    Function(&'static str, Vec<Node>),
}

/// A value that is worked out from columns, such as `pmin(cost, 100000)`. Its text is also valid in R.
#[derive(Clone, Debug, PartialEq)]
pub struct Arithmetic(Node);

impl Node {
    fn value(&self, column: &dyn Fn(&str) -> f64) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Column(name) => column(name),
            Self::Negative(inner) => -inner.value(column),
            Self::Operator(operator, sides) => match (*operator, sides[0].value(column), sides[1].value(column)) {
                (_, a, b) if a.is_nan() || b.is_nan() => f64::NAN,
                ("+", a, b) => a + b,
                ("-", a, b) => a - b,
                ("*", a, b) => a * b,
                ("/", a, b) => a / b,
                ("^", a, b) => a.powf(b),
                ("!=", a, b) => f64::from(a != b),
                (test, a, b) => f64::from(test.contains(if a < b {
                    '<'
                } else if a > b {
                    '>'
                } else {
                    '='
                })),
            },
            Self::Function(name, values) => {
                // Unlike `f64::min`, R's `pmin` of an unknown value is unknown.
                let pick =
                    |a: f64, b: f64| if b.is_nan() || (b < a) == (*name == "pmin") && !a.is_nan() { b } else { a };
                let x = values.iter().map(|value| value.value(column)).reduce(pick).unwrap_or(f64::NAN);
                match *name {
                    "log" => x.ln(),
                    "exp" => x.exp(),
                    "sqrt" => x.sqrt(),
                    "abs" => x.abs(),
                    _ => x,
                }
            }
        }
    }

    fn written(&self, column: &mut dyn FnMut(&str) -> String) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Column(name) => column(name),
            Self::Negative(inner) => format!("-{}", inner.written(column)),
            Self::Operator("^", sides) => format!("{}^{}", sides[0].written(column), sides[1].written(column)),
            Self::Operator(operator, sides) => {
                format!("{} {operator} {}", sides[0].written(column), sides[1].written(column))
            }
            Self::Function(name, values) => {
                format!("{name}({})", values.iter().map(|value| value.written(column)).collect::<Vec<_>>().join(", "))
            }
        }
    }
}

impl Arithmetic {
    /// The columns that it names, each once.
    pub(crate) fn columns(&self) -> Vec<String> {
        let mut names = Vec::new();
        self.0.written(&mut |name| {
            names.extend((!names.iter().any(|other| other == name)).then(|| name.to_owned()));
            String::new()
        });
        names
    }

    /// Its value, given each column's. It is NaN if any of those is.
    pub(crate) fn value(&self, column: &dyn Fn(&str) -> f64) -> f64 {
        self.0.value(column)
    }

    /// Its text, with another name in place of every column's.
    pub(crate) fn written_with(&self, name: &str) -> String {
        self.0.written(&mut |_| name.to_owned())
    }
}

impl fmt::Display for Arithmetic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.written(&mut |name| escaped(name, true)))
    }
}

impl Parser<'_> {
    /// Reads one call of a function, from its name to its closing bracket.
    pub(super) fn arithmetic(&mut self) -> Result<Arithmetic> {
        let (start, arithmetic) = (self.at, Arithmetic(self.arithmetic_operand(&mut 0)?));
        if arithmetic.columns().is_empty() {
            self.at = start;
            return Err(self.refuse(&format!("{arithmetic} names no column.")));
        }
        Ok(arithmetic)
    }

    /// Takes the first of these operators that is next.
    fn operator(&mut self, among: &[&'static str], used: &mut usize) -> Result<Option<&'static str>> {
        self.peek();
        let found = among.iter().copied().find(|operator| self.text[self.at..].starts_with(operator));
        (self.at, *used) = (self.at + found.map_or(0, str::len), *used + usize::from(found.is_some()));
        if *used > MOST_OPERATORS {
            Err(self.refuse("the arithmetic passes 200 steps, which is the limit."))
        } else {
            Ok(found)
        }
    }

    fn level(&mut self, level: usize, used: &mut usize) -> Result<Node> {
        let Some(operators) = LEVELS.get(level) else { return self.signed(used) };
        let mut node = self.level(level + 1, used)?;
        while let Some(operator) = self.operator(operators, used)? {
            node = Node::Operator(operator, Box::new([node, self.level(level + 1, used)?]));
            // As in R, comparisons do not chain.
            if level == 0 {
                break;
            }
        }
        Ok(node)
    }

    fn signed(&mut self, used: &mut usize) -> Result<Node> {
        match self.operator(&["+", "-"], used)? {
            Some("-") => Ok(Node::Negative(Box::new(self.signed(used)?))),
            Some(_) => self.signed(used),
            None => {
                let base = self.arithmetic_operand(used)?;
                Ok(if self.operator(&["^"], used)?.is_some() {
                    Node::Operator("^", Box::new([base, self.signed(used)?]))
                } else {
                    base
                })
            }
        }
    }

    /// Takes a number such as `1.5` or `1e-3`, if one is next.
    fn number(&mut self) -> Result<Option<f64>> {
        if !self.peek().is_some_and(|c| c.is_ascii_digit() || c == '.') {
            return Ok(None);
        }
        let (rest, mut last) = (&self.text[self.at..], ' ');
        let is_past = |c: char| {
            let is_in_exponent = "eE".contains(std::mem::replace(&mut last, c)) && "+-".contains(c);
            !(c.is_ascii_alphanumeric() || c == '.' || is_in_exponent)
        };
        let digits = &rest[..rest.find(is_past).unwrap_or(rest.len())];
        // The 000 of 100,000 would otherwise be a further value of 0, and pmin would be 0 throughout.
        let is_group = digits.starts_with('0') && digits.as_bytes().get(1).is_some_and(u8::is_ascii_digit)
            || self.text[..self.at].strip_suffix(',').is_some_and(|before| {
                before.ends_with(|c: char| c.is_ascii_digit())
                    && before.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with([' ', ',', '('])
            }) && digits.len() == 3;
        let number = digits.parse::<f64>().ok().filter(|number| number.is_finite() && !is_group);
        let number = number.ok_or_else(|| self.error("a number without commas, such as 100000,"))?;
        self.at += digits.len();
        Ok(Some(number))
    }

    fn arithmetic_operand(&mut self, used: &mut usize) -> Result<Node> {
        if let Some(number) = self.number()? {
            return Ok(Node::Number(number));
        }
        let (start, name) = (self.at, self.name());
        if !self.eat('(') {
            return name.map(Node::Column).ok_or_else(|| self.error("a number or a column's name"));
        }
        let known = name.map_or(Some(("", false)), |name| FUNCTIONS.into_iter().find(|(known, _)| *known == name));
        let Some((name, takes_several)) = known else {
            self.at = start;
            return Err(self.error("one of I, pmin, pmax, log, exp, sqrt and abs"));
        };
        self.depth += 1;
        if self.depth > limits::FORMULA_DEPTH {
            return Err(self.refuse("brackets are nested more than 32 deep, which is the limit."));
        }
        let mut values = vec![self.level(0, used)?];
        while takes_several && self.eat(',') {
            values.push(self.level(0, used)?);
        }
        self.depth -= 1;
        self.expect(')').map(|()| Node::Function(name, values))
    }
}
