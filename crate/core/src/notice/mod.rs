//! What a calculation has to say besides its result.

mod code;

pub use code::Code;

use crate::choice::Choice;
use crate::wire::{apply, shown};
use std::fmt;

/// A result, or the notice that says why there is none.
pub type Result<T, E = Notice> = std::result::Result<T, E>;

/// How much a notice matters, least first.
#[apply(shown!)]
#[derive(Copy, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Says what was done.
    Info,
    /// There is a result, but it may mislead.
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
    /// As the user's own table numbers it.
    pub row: Option<u32>,
    /// 1 is column A.
    pub column: Option<u32>,
}

/// One way out of a notice about a table.
#[apply(shown!)]
pub struct Fix {
    /// The words on its button.
    pub label: String,
    /// What to store beside the table if it is taken.
    pub choice: Choice,
}

/// Something that the user should know, with where it arose and what can be done.
#[apply(shown!)]
pub struct Notice {
    /// Whether there is still a result.
    pub level: Level,
    /// Its kind, for programs. Messages may be reworded, but codes stay.
    pub code: Code,
    /// Whole sentences that name the cause.
    pub message: String,
    /// The field or cell at fault, where that is known.
    pub place: Box<Place>,
    /// The answers that it accepts. There may be none.
    pub fixes: Vec<Fix>,
}

impl Notice {
    fn new(level: Level, code: Code, message: String) -> Self {
        Self { level, code, message, place: Box::default(), fixes: Vec::new() }
    }

    /// Says how something was read or done.
    pub fn info(code: impl Into<Code>, message: impl Into<String>) -> Self {
        Self::new(Level::Info, code.into(), message.into())
    }

    /// Casts doubt on a result.
    pub fn warning(code: impl Into<Code>, message: impl Into<String>) -> Self {
        Self::new(Level::Warning, code.into(), message.into())
    }

    /// Stands in place of a result.
    pub fn error(code: impl Into<Code>, message: impl Into<String>) -> Self {
        Self::new(Level::Error, code.into(), message.into())
    }

    /// Names the field, unless a step nearer the cause has done so.
    pub fn at(mut self, field: &str) -> Self {
        self.place.field.get_or_insert_with(|| field.to_owned());
        self
    }

    /// Offers one more answer.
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
    /// `None` after an error.
    pub result: Option<T>,
    /// In the order raised, each message once.
    pub notices: Vec<Notice>,
}

impl<T> Outcome<T> {
    /// Runs some work and gathers what it says.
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
