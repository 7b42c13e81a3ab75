//! A table as the user gave it, with what they have said about how to read it.

use crate::choice::Choice;
use crate::wire::{apply, stored};

/// The input to [`Table::read`](super::Table::read), and the form in which a study stores a table.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Source {
    /// The file's name, if it came from one.
    pub name: String,
    /// As pasted or decoded. Corrections go in `choices`, and never change it.
    pub text: String,
    /// In place of `text`, the key of a large file that the session holds. Never in a study file.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional))]
    pub held: Option<String>,
    /// Where two choices are about the same thing, the later one holds.
    pub choices: Vec<Choice>,
}

impl Source {
    /// Some text, with no name and no choices.
    pub fn of(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// Whether no table has been given, either as text or as a held file.
    pub fn is_empty(&self) -> bool {
        self.held.is_none() && self.text.trim().is_empty()
    }
}
