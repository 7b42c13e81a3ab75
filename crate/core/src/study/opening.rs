//! The shortest way from three tables to their fit, for the small module that opens the workbench.
//!
//! It leaves out every other way that experience can be given, so that their code is not linked with it.

use super::experience::of_three_tables;
use super::{Layout, Memory, Study};
use crate::notice::{Notice, Result, require};
use crate::relativity::Fitted;
use std::rc::Rc;

pub fn fitted(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<Fitted>> {
    let data = &study.data;
    let is_plain = data.layout == Layout::ThreeTables && !data.developed && !data.cost.is_empty();
    require(is_plain, "data", "This study needs the whole engine. Reload the page.")?;
    memory.remember("opening fit", &(data, &study.model, &study.model_in_force().adopted), notices, |notices| {
        Fitted::new(Rc::new(of_three_tables(memory, data, notices)?), &study.model_in_force(), notices)
    })
}
