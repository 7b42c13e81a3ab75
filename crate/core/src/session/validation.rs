//! The session's questions about held-out data.

use super::Session;
use crate::exhibit::Exhibit;
use crate::notice::{Notice, Result};
use crate::relativity::validation::{Validation, ValidationPlan};
use crate::report::{self, Report};
use crate::study::{Study, validation};
use crate::table::Progress;

impl Session {
    /// Scores the study's model and another on cells that their fits never saw. `progress` hears of any search
    /// for terms.
    ///
    /// ```
    /// use ratebook_core::relativity::validation::{HoldOut, ValidationPlan};
    /// use ratebook_core::study::{Session, Study};
    /// use ratebook_core::table::Source;
    ///
    /// let mut study = Study::default();
    /// study.data.table = Source::of("class,year,vehicles,claims\n1,2020,900,9\n3,2020,100,9\n1,2021,900,20\n3,2021,100,20");
    /// let plan = ValidationPlan { hold_out: HoldOut::Periods(1), ..ValidationPlan::default() };
    ///
    /// let scores = Session::default().validate(&study, &plan, &|_| {}, &mut Vec::new())?.figures;
    /// // The riskiest tenth of the exposure has half of the claims.
    /// assert!((scores.model.gini.unwrap() - 0.4).abs() < 1e-9);
    /// # Ok::<(), ratebook_core::notice::Notice>(())
    /// ```
    pub fn validate(
        &self,
        study: &Study,
        plan: &ValidationPlan,
        progress: Progress,
        notices: &mut Vec<Notice>,
    ) -> Result<Report<Validation>> {
        let memory = &self.memory;
        memory.sharing(&study.data, || {
            // A misspelt column is refused before any slow fit.
            let (experience, by) = (self.experience(study, notices)?, plan.by.as_deref().unwrap_or("class"));
            let breakdown = validation::breakdown(memory, study, &experience, (plan.measure, by), notices)?;
            let held = validation::held_out(memory, study, plan, progress)?;
            let scores = Validation {
                by: breakdown.name.clone(),
                levels: held.actual_against_expected(&breakdown, study.model.level),
                columns: validation::columns(memory, study, &experience, plan.measure),
                ..held.scores(plan, [&study.model, &plan.rival(&study.model)], notices)
            };
            Ok(report::validation::validation(study, plan, &held, scores))
        })
    }

    /// Every cell that [`Session::validate`] holds out, with both models' predictions.
    pub fn held_out_cells(&self, study: &Study, plan: &ValidationPlan) -> Result<Exhibit> {
        let held = validation::held_out(&self.memory, study, plan, &|_| {})?;
        Ok(report::validation::held_out_cells(study, &held))
    }
}
