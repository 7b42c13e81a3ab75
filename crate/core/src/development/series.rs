//! A figure for each period: an index, or exposure.

use crate::notice::{Code, Notice, Result};
use crate::table::{Mark, Role, Roles, Table, Timeline, Wording, number};
use crate::text::{list, quoted};
use crate::wire::{apply, stored};

/// What a table of exposure counts.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum ExposureKind {
    /// The vehicles insured during the period.
    #[default]
    Vehicles,
    /// The exposure earned in the period, which is used as it is.
    VehicleYears,
    /// Yearly policies written, which are earned over the twelve months after.
    Written,
}

/// A figure above zero for each of some periods, which need not be consecutive.
#[derive(Clone)]
pub struct Series {
    pub(crate) timeline: Timeline,
    /// (position on the timeline, figure), in order of period.
    pub(crate) points: Vec<(f64, f64)>,
    /// Whether it is headed as policies written.
    pub(super) is_written: bool,
}

impl Series {
    /// Reads a column of periods and one of figures. `role` is what the latter is likely to be headed as.
    pub fn read(table: &Table, role: Role, notices: &mut Vec<Notice>) -> Result<Self> {
        let table = &table.without_totals(notices);
        table.require_fit(false)?;
        if table.is_empty() {
            return Err(Notice::error(Code::Empty, "Every row is a total. Give a figure for each period."));
        }
        let mut roles = Roles::find(table, &[Role::Period, role])?;
        roles.or_first(Role::Period);
        roles.or_only_figures(role);
        let (periods, column) = (roles.need(Role::Period)?, roles.need(role)?);
        roles.describe(notices);
        let is_change = Wording::of(&column.name()).has("change,growth,increase,movement")
            && !Wording::of(&column.name()).has("index");
        let last = column.text(table.len() - 1);
        let is_small_percentage = last.contains('%') && number::value(last, Mark::Point) < Some(0.5);
        if is_small_percentage || is_change && column.subject().role.is_none() {
            let message = format!(
                "{} holds changes from one period to the next. Give the level in each period instead.",
                quoted(&column.name())
            );
            return Err(Notice::error(Code::BadFigure, message));
        }
        let ((timeline, positions), values) =
            (periods.read_periods(notices)?, column.amounts(table.title_scale(), notices)?);
        let mut points = std::collections::BTreeMap::new();
        for row in (0..table.len()).filter(|&row| !values.at(row).is_nan()) {
            let (position, value) = (*positions.at(row), *values.at(row));
            if value <= 0.0 {
                return Err(column.unusable(row, Code::BadFigure, "must be above zero."));
            }
            if position.is_nan() || points.insert(position.to_bits(), (position, value)).is_some() {
                return Err(periods.error(row, Code::RepeatedRow, "is not a new period. Give each period once."));
            }
        }
        if points.is_empty() {
            return Err(Notice::error(Code::NoFigures, format!("{} has no figures.", quoted(&column.name()))));
        }
        let mut points: Vec<(f64, f64)> = points.into_values().collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(Self {
            timeline,
            points,
            is_written: table.subject().wording.has("written") && !Wording::of(&column.name()).has("earned"),
        })
    }

    /// Its figure at a position on its own timeline.
    fn own(&self, position: f64) -> Option<f64> {
        Some(self.points[self.points.binary_search_by(|point| point.0.total_cmp(&position)).ok()?].1)
    }

    /// The label and level of the valuation date, which is its last period unless one is named.
    pub(crate) fn valued(&self, valuation: Option<&str>) -> Option<(String, f64)> {
        let last = self.points.last().map(|point| point.0);
        let position = valuation.map_or(last, |label| self.timeline.position(label))?;
        Some((self.timeline.label(position), self.own(position)?))
    }

    /// Its level in a period of another timeline: the mean over that period's months.
    pub fn level(&self, timeline: &Timeline, position: f64) -> Option<f64> {
        let Some((own, other)) = self.timeline.grain().zip(timeline.grain()) else {
            return self.own(self.timeline.position(&timeline.label(position))?);
        };
        let months = other.start(position as i32)..other.start(position as i32 + 1);
        Some(months.map(|month| self.own(own.position(month).into())).sum::<Option<f64>>()? / f64::from(other.months()))
    }

    /// What moves an amount from each of these periods to the valuation date, with a notice that names that date.
    pub fn to_valuation(
        &self,
        valuation: Option<&str>,
        timeline: &Timeline,
        periods: &[f64],
        notices: &mut Vec<Notice>,
    ) -> Result<Vec<f64>> {
        let (label, now) = self.valued(valuation).ok_or_else(|| {
            Notice::error(
                Code::NoIndex,
                format!("The index has no figure for the valuation date, {}.", quoted(valuation.unwrap_or(""))),
            )
        })?;
        notices.push(Notice::info(Code::Indexed, format!("Amounts are indexed to {label}.")));
        let levels: Vec<Option<f64>> = periods.iter().map(|&period| self.level(timeline, period)).collect();
        levels.iter().map(|level| Some(now / (*level)?)).collect::<Option<_>>().ok_or_else(|| {
            let missing = periods
                .iter()
                .zip(&levels)
                .filter(|(_, level)| level.is_none())
                .map(|(&period, _)| timeline.label(period));
            Notice::error(
                Code::NoIndex,
                format!("The index does not cover {}. Add those periods to it.", list(missing)),
            )
        })
    }

    /// The vehicle-years in each of these periods.
    pub fn vehicle_years(
        &self,
        kind: ExposureKind,
        timeline: &Timeline,
        periods: &[f64],
        notices: &mut Vec<Notice>,
    ) -> Result<Vec<Option<f64>>> {
        let per_year = timeline.per_year();
        let same_periods = std::mem::discriminant(&self.timeline) == std::mem::discriminant(timeline)
            && self.timeline.grain() == timeline.grain();
        // Counts of vehicles can be spread over shorter periods or averaged over longer, but 1995 is not 1995/96.
        if !same_periods && (kind != ExposureKind::Vehicles || self.timeline.per_year() == per_year) {
            let example = timeline.label(periods.first().copied().unwrap_or_default());
            return Err(Notice::error(
                Code::PeriodsDiffer,
                format!(
                    "The exposure's periods are not the accident periods. Write them the same way, as in {example}."
                ),
            ));
        }
        notices.extend((self.is_written && kind != ExposureKind::Written).then(|| {
            let message = "The exposure is headed as written, but was not earned over the year after. \
                           If it is policies written, set its kind to that.";
            Notice::warning(Code::WrittenExposure, message)
        }));
        let earned = |period: f64| match kind {
            ExposureKind::Vehicles => Some(self.level(timeline, period)? / per_year as f64),
            ExposureKind::VehicleYears => self.level(timeline, period),
            ExposureKind::Written => timeline.earned(|back| self.level(timeline, period - back)),
        };
        let years: Vec<Option<f64>> = periods.iter().map(|&period| earned(period)).collect();
        if years.contains(&None) {
            let missing = periods
                .iter()
                .zip(&years)
                .filter(|(_, years)| years.is_none())
                .map(|(&period, _)| timeline.label(period));
            let why = if kind == ExposureKind::Written {
                " It needs the policies written in the year before, too."
            } else {
                ""
            };
            notices.push(Notice::warning(
                Code::NoExposure,
                format!("There is no exposure for {}, and so no frequency.{why}", list(missing)),
            ));
        }
        Ok(years)
    }
}
