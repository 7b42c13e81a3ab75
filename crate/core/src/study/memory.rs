//! Remembers the slow steps of working out a study, so that an edit repeats only what it changed.
//!
//! Each step has a name, and keeps its latest result under a hash of its inputs. Its notices are kept too, and are
//! given again whenever the result is.

use super::fingerprint::Fingerprinter;
use super::listings::as_triangle;
use crate::notice::{Code, Notice, Result, about};
use crate::table::{Grid, Progress, Source, Table, chosen_separator, decode};
use hashbrown::HashMap;
use serde::Serialize;
use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

struct Remembered {
    key: u64,
    result: Result<Rc<dyn Any>>,
    notices: Vec<Notice>,
}

#[derive(Default)]
pub(crate) struct Memory {
    /// Large files, which a source names by key instead of carrying as text.
    held: RefCell<HashMap<String, Rc<Grid>>>,
    /// The latest result of each step.
    steps: RefCell<HashMap<String, Remembered>>,
    fingerprinter: Fingerprinter,
}

impl Memory {
    /// Reads a file once, for sources whose `held` is this key.
    pub fn hold(
        &self,
        key: &str,
        bytes: &[u8],
        source: &Source,
        progress: Progress,
        notices: &mut Vec<Notice>,
    ) -> Result<()> {
        let grid = Grid::parse(&decode(bytes, notices)?, chosen_separator(&source.choices), progress)?;
        self.release(key);
        self.held.borrow_mut().insert(key.to_owned(), Rc::new(grid));
        Ok(())
    }

    pub fn release(&self, key: &str) {
        self.held.borrow_mut().remove(key);
        self.steps.borrow_mut().clear();
    }

    /// A memory with the same files, for a second study whose steps should not displace this one's.
    pub fn apart(&self) -> Self {
        Self { held: self.held.clone(), ..Self::default() }
    }

    /// A memory apart, in which one source reads as this table.
    pub fn with_table(&self, (source, field): (&Source, &str), table: Table) -> Self {
        let apart = self.apart();
        drop(apart.remember(&format!("table {field}"), source, &mut Vec::new(), |_| Ok(table)));
        apart
    }

    /// The result of a step, worked out afresh only if its inputs have changed.
    pub fn remember<T: 'static>(
        &self,
        step: &str,
        inputs: &impl Serialize,
        notices: &mut Vec<Notice>,
        work: impl FnOnce(&mut Vec<Notice>) -> Result<T>,
    ) -> Result<Rc<T>> {
        let known = self.fingerprinter.with(inputs, |key| {
            let known = self.steps.borrow_mut().remove(step).filter(|known| known.key == key);
            known.unwrap_or_else(|| {
                let mut notices = Vec::new();
                Remembered { key, result: work(&mut notices).map(|result| Rc::new(result) as Rc<dyn Any>), notices }
            })
        });
        notices.extend_from_slice(&known.notices);
        let result = known.result.clone();
        self.steps.borrow_mut().insert(step.to_owned(), known);
        result?
            .downcast()
            .map_err(|_| Notice::error(Code::Internal, format!("The step “{step}” was used for two things.")))
    }

    /// Runs several steps that share some inputs, whose long texts are then hashed only once.
    pub fn sharing<T>(&self, inputs: &impl Serialize, steps: impl FnOnce() -> T) -> T {
        self.fingerprinter.with(inputs, |_| steps())
    }

    pub fn grid(&self, source: &Source, field: &str) -> Result<Rc<Grid>> {
        let separator = chosen_separator(&source.choices);
        match &source.held {
            Some(key) => self.held.borrow().get(key).cloned().ok_or_else(|| {
                Notice::error(Code::NotHeld, "This table's file is no longer on this device. Choose it again.")
            }),
            None => self.remember(&format!("grid {field}"), &(&source.text, separator), &mut Vec::new(), |_| {
                Grid::parse(&source.text, separator, &|_| {})
            }),
        }
    }

    /// `field` is the study's field that holds the source.
    pub fn table(&self, source: &Source, field: &str, notices: &mut Vec<Notice>) -> Result<Rc<Table>> {
        self.remember(&format!("table {field}"), source, notices, |notices| {
            Table::of(self.grid(source, field)?, &source.choices, notices)
        })
    }

    /// Reads a source, and gives the notices of `work` its field. A listing in a triangle's field is summed first.
    pub fn read<T>(
        &self,
        source: &Source,
        field: &str,
        notices: &mut Vec<Notice>,
        work: impl FnOnce(&Table, &mut Vec<Notice>) -> Result<T>,
    ) -> Result<T> {
        about("", field, notices, |notices| {
            let table = self.table(source, field, notices)?;
            work(as_triangle(&table, field, notices)?.as_ref().unwrap_or(&table), notices)
        })
    }
}
