//! Questions about the tables that a fit is published as.

use super::Session;
use crate::exhibit::Exhibit;
use crate::notice::Result;
use crate::report::{self, Relativities, Report, TariffCost};
use crate::study::{Study, tabulated};

impl Session {
    /// As [`Session::relativities`], for the levels of one further rating factor, or for the cells of a joint table
    /// such as `class × area`.
    pub fn factor(&self, study: &Study, name: &str) -> Result<Report<Relativities>> {
        report::factors::factor(study, &*tabulated(&self.memory, study, &mut Vec::new())?, name)
    }

    /// The cells of every joint table, with their intervals.
    pub fn joint_tables(&self, study: &Study) -> Result<Vec<Exhibit>> {
        if self.fitted(study, &mut Vec::new())?.joints().is_empty() {
            return Ok(Vec::new());
        }
        report::factors::joint_tables(study, &*tabulated(&self.memory, study, &mut Vec::new())?)
    }

    /// What banding, rounding and adopting cost in fit, and then the further factors' tables as they are published.
    pub fn tariff_cost(&self, study: &Study) -> Result<Report<TariffCost>> {
        let tabulated = tabulated(&self.memory, study, &mut Vec::new())?;
        report::tariff_cost::tariff_cost(study, &tabulated, &self.rates(study, &mut Vec::new())?)
    }
}
