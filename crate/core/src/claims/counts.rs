//! The ultimate number of claims in each accident period and severity.

use crate::notice::{Code, Notice, Result};
use crate::stats::sorted_distinct;
use crate::table::{Grain, Role, Roles, Table, Timeline};
use crate::text::{class_label, same_class};
use crate::wire::{apply, stored};

/// The one severity of claims that have none.
const ALL: &str = "All";

/// Where ultimate counts, and so operational time, come from.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum Counts {
    /// The table's own operational time, or else the claims in the table, open ones included.
    #[default]
    Table,
    /// A table of counts by accident period and severity.
    Typed,
    /// The study's projection of its triangles of claim counts.
    Development,
}

/// How many claims there will be in the end, those not yet notified included.
pub struct Ultimates {
    /// The length of the accident periods.
    pub grain: Grain,
    /// A severity, an accident period's position, and its count.
    pub counts: Vec<(String, f64, f64)>,
}

impl Ultimates {
    /// Fails unless the timeline is of calendar periods. `counts` are as in the field of that name.
    pub fn new(timeline: &Timeline, counts: Vec<(String, f64, f64)>) -> Result<Self> {
        let grain = timeline.grain().ok_or_else(|| {
            Notice::error(Code::BadPeriod, "Ultimate counts need accident periods such as 2015, 2015/16 or 2015Q3.")
        })?;
        Ok(Self { grain, counts })
    }

    /// From a row for each period and severity, or a row for each period and a column for each severity.
    pub fn read(table: &Table, notices: &mut Vec<Notice>) -> Result<Self> {
        let table = &table.without_totals(notices);
        table.require_fit(false)?;
        let mut roles = Roles::find(table, &[Role::Period, Role::Severity])?;
        roles.or_first(Role::Period);
        let (timeline, periods) = roles.need(Role::Period)?.read_periods(notices)?;
        let severity = roles.get(Role::Severity);
        if severity.is_some() {
            roles.or_only_figures(Role::Value);
        }
        let columns = if severity.is_some() {
            vec![roles.need(Role::Value)?]
        } else {
            roles
                .unassigned()
                .filter(|column| !crate::table::is_total(&column.name()) && column.holds_figures())
                .collect()
        };
        let mut counts: Vec<(String, f64, f64)> = Vec::new();
        let mut seen = hashbrown::HashSet::new();
        for column in columns {
            let values = column.amounts(None, notices)?;
            for row in (0..table.len()).filter(|&row| !values.at(row).is_nan()) {
                let name =
                    class_label(&severity.map_or_else(|| column.name(), |severity| severity.text(row).to_owned()));
                if *values.at(row) < 0.0
                    || periods.at(row).is_nan()
                    || !seen.insert((name.clone(), periods.at(row).to_bits()))
                {
                    return Err(column.unusable(
                        row,
                        Code::BadFigure,
                        "must be a count, and the only one for its period and severity.",
                    ));
                }
                counts.push((name, *periods.at(row), *values.at(row)));
            }
        }
        Self::new(&timeline, counts)
    }

    /// The positions of the accident periods that have a count, in order.
    pub fn periods(&self) -> Vec<f64> {
        sorted_distinct(self.counts.iter().map(|&(_, period, _)| period))
    }

    /// The severities that have claims to count, other than these.
    pub(super) fn besides(&self, names: &[String]) -> Vec<&str> {
        let counted = self.counts.iter().filter(|(.., count)| *count > 0.0).map(|(name, ..)| name.as_str());
        let is_other = |own: &&str| *own != ALL && names.iter().all(|name| name != ALL && !same_class(name, own));
        counted.collect::<std::collections::BTreeSet<_>>().into_iter().filter(is_other).collect()
    }

    /// One severity's counts, by the bits of their periods.
    pub(super) fn of(&self, severity: &str) -> hashbrown::HashMap<u64, f64> {
        // Claims with no severities take a lone column of counts, whatever its heading.
        let is_lone = severity == ALL && self.counts.iter().all(|(name, ..)| *name == self.counts[0].0);
        self.counts
            .iter()
            .filter(|(name, ..)| is_lone || same_class(name, severity))
            .map(|&(_, period, count)| (period.to_bits(), count))
            .collect()
    }
}
