//! The shortest way from three tables to their fit, for the small module that opens the workbench.
//!
//! It leaves out every other way that experience can be given, so that their code is not linked with it.

use super::{Layout, Memory, Study};
use crate::experience::{Experience, subject};
use crate::notice::{Notice, Result, about, require};
use crate::relativity::Fitted;
use crate::table::{Role, Source};
use std::rc::Rc;

pub fn fitted(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<Fitted>> {
    let data = &study.data;
    let is_plain = data.layout == Layout::ThreeTables && !data.developed && !data.cost.is_empty();
    require(is_plain, "data", "This study needs the whole engine. Reload the page.")?;
    memory.remember("opening fit", &(data, &study.model), notices, |notices| {
        let mut table = |source: &Source, measure: Role| {
            let (subject, field) = subject(measure);
            about(subject, field, notices, |notices| memory.table(source, field, notices))
        };
        let exposure = table(&data.exposure, Role::Exposure)?;
        let (claims, cost) = (table(&data.claims, Role::Claims)?, table(&data.cost, Role::Cost)?);
        let experience =
            about("", "data", notices, |notices| Experience::of_tables(&exposure, &claims, Some(&cost), notices))?;
        Fitted::new(Rc::new(experience), &study.model, notices)
    })
}
