//! What a calculation has to say besides its result.

mod code;

pub use code::Code;

use crate::choice::Choice;
use crate::wire::{apply, shown};
use std::fmt;

pub type Result<T, E = Notice> = std::result::Result<T, E>;

#[apply(shown!)]
#[derive(Copy, Eq, PartialOrd, Ord)]
pub enum Level {
    Info,
    Warning,
    /// There is no result.
    Error,
}

/// The cell or field that a notice is about. Rows and columns count from 1, as in a spreadsheet.
#[apply(shown!)]
#[derive(Default)]
pub struct Place {
    /// The path of a study's or schedule's field, such as `model.frequency.terms` or `data.claims`.
    pub field: Option<String>,
    pub row: Option<u32>,
    pub column: Option<u32>,
}

/// One way out of a notice about a table.
#[apply(shown!)]
pub struct Fix {
    pub label: String,
    pub choice: Choice,
}

#[apply(shown!)]
pub struct Notice {
    pub level: Level,
    pub code: Code,
    pub message: String,
    pub place: Box<Place>,
    pub fixes: Vec<Fix>,
}

impl Notice {
    fn new(level: Level, code: Code, message: String) -> Self {
        Self { level, code, message, place: Box::default(), fixes: Vec::new() }
    }

    pub fn info(code: impl Into<Code>, message: impl Into<String>) -> Self {
        Self::new(Level::Info, code.into(), message.into())
    }

    pub fn warning(code: impl Into<Code>, message: impl Into<String>) -> Self {
        Self::new(Level::Warning, code.into(), message.into())
    }

    pub fn error(code: impl Into<Code>, message: impl Into<String>) -> Self {
        Self::new(Level::Error, code.into(), message.into())
    }

    /// Names the field, unless a step nearer the cause has done so.
    pub fn at(mut self, field: &str) -> Self {
        self.place.field.get_or_insert_with(|| field.to_owned());
        self
    }

    pub fn fix(mut self, label: impl Into<String>, choice: Choice) -> Self {
        self.fixes.push(Fix { label: label.into(), choice });
        self
    }

    /// Says which table or model the message is about.
    pub fn within(mut self, subject: &str) -> Self {
        self.message = format!("{subject}: {}", self.message);
        self
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Notice {}

/// A result with its notices. Without a result, the last notice is the error.
#[apply(shown!)]
pub struct Outcome<T> {
    pub result: Option<T>,
    pub notices: Vec<Notice>,
}

impl<T> Outcome<T> {
    pub fn of(work: impl FnOnce(&mut Vec<Notice>) -> Result<T>) -> Self {
        let mut notices = Vec::new();
        let result = work(&mut notices).map_err(|error| notices.push(error)).ok();
        let mut seen = hashbrown::HashSet::new();
        notices.retain(|notice| seen.insert(notice.message.clone()));
        Self { result, notices }
    }
}

/// An error at `field` unless the condition holds.
pub fn require(holds: bool, field: &str, message: impl Into<String>) -> Result<()> {
    if holds { Ok(()) } else { Err(Notice::error(Code::BadValue, message).at(field)) }
}

/// Gives some work's notices a subject and a field, unless they have their own.
pub fn about<T>(
    subject: &str,
    field: &str,
    notices: &mut Vec<Notice>,
    work: impl FnOnce(&mut Vec<Notice>) -> Result<T>,
) -> Result<T> {
    let label = |notice: Notice| {
        if notice.place.field.is_some() {
            notice
        } else if subject.is_empty() {
            notice.at(field)
        } else {
            notice.within(subject).at(field)
        }
    };
    let mut own = Vec::new();
    let result = work(&mut own).map_err(label);
    notices.extend(own.into_iter().map(label));
    result
}
