//! The session's methods for held-out data.

use super::*;
use ratebook_core::relativity::validation::ValidationPlan;

methods! {
    /// Scores the study's model and another on cells that their fits never saw.
    fn validate(engine, notices, study: Study as "T.Draft<T.Study>", plan: ValidationPlan as "Partial<T.ValidationPlan>") -> "T.Outcome<T.Report<T.Validation>>" {
        engine.session.validate(&study, &plan, &|share| engine.report(share), notices)
    }

    /// Every held-out cell with both predictions, as CSV, since there may be too many to send as a table.
    fn held_out_csv(engine, _, study: Study as "T.Draft<T.Study>", plan: ValidationPlan as "Partial<T.ValidationPlan>") -> "T.Outcome<string>" {
        Ok(engine.session.held_out_cells(&study, &plan)?.delimited(b',', true))
    }
}
