//! Finds each claim's cell: by its policy number and accident date, or else by its own class and period.

use super::claim_list::{Claim, ClaimList};
use super::cover::Cover;
use super::days::{Days, period_of};
use super::headings::{ACCIDENT, Finder};
use super::ledger::{self, Reason};
use super::numbers::are_alike;
use super::policies::Policies;
use crate::experience::Experience;
use crate::notice::{Code, Notice, Result};
use crate::table::{Choice, Coded, Grain, Meaning, Role, Roles, Timeline};
use crate::text::{class_label, quoted, same_class};
use std::cell::Cell;

/// A cell that a claim falls in. A claim with no exact day or vehicle is shared among several by their `weight`.
pub(super) struct Spot {
    pub levels: Vec<usize>,
    pub period: f64,
    pub weight: f64,
}

/// A claim's cells, or why it has none.
pub(super) type Placed = Result<Vec<Spot>, Reason>;

/// When the policy rows are on risk.
pub(super) enum OnRisk<'a> {
    Dated { cover: &'a Cover, earned: Days, grain: Grain },
    Stated { years: &'a [f64], periods: Option<&'a Coded<f64>> },
}

/// Each row's accident as a position on the exposure's timeline. `None` where either has no periods.
pub(super) fn accident_periods(list: &ClaimList, timeline: Option<&Timeline>) -> Result<Option<Coded<f64>>> {
    let Some((column, timeline)) = list.columns.accident.map(|column| list.table.column(column)).zip(timeline) else {
        return Ok(None);
    };
    let labels = column.dates(&mut Vec::new())?;
    let texts: Vec<&str> = labels.entries.iter().map(|label| &**label).collect();
    let position = timeline.positions(&texts);
    // A year would be placed in its first quarter.
    let fits = list
        .accident_grain
        .zip(timeline.grain())
        .is_none_or(|(own, theirs)| own == theirs || own.months() < theirs.months());
    let entries: Vec<f64> = texts.iter().map(|label| position(label).filter(|_| fits).unwrap_or(f64::NAN)).collect();
    if entries.iter().all(|position| position.is_nan()) {
        let periods = timeline.grain().map_or("periods of another kind", Grain::noun);
        let problem = format!(
            "does not fall within one of the exposure's periods, which are {periods}. Give each claim's accident date."
        );
        return Err(column.error(0, Code::Unpaired, &problem));
    }
    drop(position);
    Ok(Some(Coded { codes: labels.codes, entries }))
}

fn period_of_claim(list: &ClaimList, claim: &Claim, periods: &Coded<f64>) -> Option<f64> {
    Some(*periods.at(list.row_with(claim, list.columns.accident?)?)).filter(|period| !period.is_nan())
}

/// Joins claims to the policy rows in force on their accident dates.
pub(super) struct ByPolicy<'a> {
    list: &'a ClaimList,
    policies: &'a Policies,
    on_risk: OnRisk<'a>,
    periods: Option<Coded<f64>>,
    /// The claims' own column of classes.
    pub class: Option<usize>,
    is_loose: bool,
    /// How many claims missed a policy by no more than leading zeros or case.
    near_misses: Cell<usize>,
}

impl<'a> ByPolicy<'a> {
    pub fn new(
        list: &'a ClaimList,
        policies: &'a Policies,
        on_risk: OnRisk<'a>,
        timeline: Option<&Timeline>,
    ) -> Result<Self> {
        let is_stated = matches!(on_risk, OnRisk::Stated { .. });
        // Only a column that is headed as the class is held against the policy's, as a "type" may be the claim's own.
        let class = list.table.columns().find(|column| crate::table::Wording::of(&column.name()).has("class"));
        Ok(Self {
            periods: accident_periods(list, timeline.filter(|_| is_stated))?,
            class: Roles::chosen(&list.table)?
                .get(Role::Class)
                .or(class)
                .map(|column| column.index)
                .filter(|_| !list.is_own),
            is_loose: list.table.subject().chosen(&[Meaning::Unpadded]).is_some(),
            near_misses: Cell::new(0),
            list,
            policies,
            on_risk,
        })
    }

    /// The rows of a claim's policy.
    fn rows(&self, claim: &Claim) -> Vec<usize> {
        let Some(((column, index), number)) =
            self.policies.numbers.as_ref().zip(self.list.text(claim, self.list.columns.policy))
        else {
            return Vec::new();
        };
        let text = |row: usize| self.policies.table.column(*column).text(row);
        let alike: Vec<usize> = index.near(number).filter(|&row| are_alike(text(row), number)).collect();
        let same: Vec<usize> = alike.iter().copied().filter(|&row| text(row) == number).collect();
        // Where `007` and `07` are both policies, a claim on `7` could be either's.
        let is_near = same.is_empty() && !alike.is_empty() && alike.iter().all(|&row| text(row) == text(alike[0]));
        self.near_misses.set(self.near_misses.get() + usize::from(is_near));
        if is_near && self.is_loose { alike } else { same }
    }

    /// The cells of a policy row that the claim's accident may fall in.
    fn spots(&self, claim: &Claim, row: usize) -> Vec<Spot> {
        let spot = |period: f64, weight: f64| {
            let levels = self.policies.groups.levels[self.policies.groups.of_row[row] as usize].clone();
            Spot { levels, period, weight }
        };
        match &self.on_risk {
            OnRisk::Dated { cover, earned, grain } => {
                let pieces = cover.of(row).map(|days| days.within(*earned).within(claim.accident.unwrap_or(days)));
                let by_period = |days: Days| {
                    (period_of(days.from, *grain)..=period_of(days.until - 1, *grain)).map(move |period| {
                        let own = days.within(Days::of_period(*grain, period)).len();
                        spot(period.into(), f64::from(own) * self.policies.weight(row))
                    })
                };
                pieces.filter(|days| !days.is_empty() && self.policies.weight(row) > 0.0).flat_map(by_period).collect()
            }
            OnRisk::Stated { years, periods } => {
                let period = periods.map_or(0.0, |periods| *periods.at(row));
                let is_then =
                    self.periods.as_ref().is_none_or(|own| period_of_claim(self.list, claim, own) == Some(period));
                Vec::from_iter((is_then && years[row] > 0.0).then(|| spot(period, years[row])))
            }
        }
    }

    pub fn place(&self, claim: &Claim) -> Placed {
        let own = claim
            .rows
            .first()
            .filter(|_| self.list.is_own)
            .and_then(|&row| self.policies.table.row_on(self.list.table.line(row)));
        let on_own_row = own.map(|row| self.spots(claim, row)).unwrap_or_default();
        if !on_own_row.is_empty() {
            return Ok(on_own_row);
        }
        let rows = self.rows(claim);
        if rows.is_empty() && own.is_none() {
            return Err(ledger::NO_POLICY);
        }
        let mut found: Vec<(usize, Spot)> =
            rows.iter().flat_map(|&row| self.spots(claim, row).into_iter().map(move |spot| (row, spot))).collect();
        // A fleet has several rows in force at once, and the claim's vehicle or class may say which is meant.
        let mut narrow = |fits: &dyn Fn(&(usize, Spot)) -> bool| {
            if found.iter().any(fits) {
                found.retain(fits);
            }
        };
        if let Some((vehicle, column)) = self.list.text(claim, self.list.columns.vehicle).zip(self.policies.vehicle) {
            narrow(&|(row, _)| are_alike(self.policies.table.column(column).text(*row), vehicle));
        }
        if let Some(class) = self.list.text(claim, self.class) {
            narrow(&|(_, spot)| same_class(&self.policies.groups.factors[0].levels[spot.levels[0]], class));
        }
        if found.is_empty() {
            Err(ledger::OUTSIDE_COVER)
        } else {
            Ok(found.into_iter().map(|(_, spot)| spot).collect())
        }
    }

    /// Says how many claims missed their policy only by leading zeros or case, and offers to join them.
    pub fn near_miss_notice(&self) -> Option<Notice> {
        let claims = crate::text::count(Some(self.near_misses.get()).filter(|&misses| misses > 0)?, "claim");
        Some(if self.is_loose {
            crate::table::understood(format!("{claims} matched a policy number but for leading zeros or case."))
        } else {
            let message = format!(
                "{claims} would match a policy number but for leading zeros or case. A spreadsheet may have \
                 dropped the zeros."
            );
            Notice::warning(Code::Unpaired, message)
                .fix("Match them", Choice::Means { column: None, meaning: Meaning::Unpadded })
        })
    }
}

/// Places claims by their own labels and accident periods.
pub(super) struct ByLabel<'a> {
    list: &'a ClaimList,
    /// For each of the exposure's factors, the claims' column of it and each row's level.
    levels: Vec<(usize, Coded<Option<usize>>)>,
    periods: Option<Coded<f64>>,
    exposed_periods: Vec<f64>,
}

impl<'a> ByLabel<'a> {
    pub fn new(list: &'a ClaimList, exposure: &Experience, notices: &mut Vec<Notice>) -> Result<Self> {
        let table = &list.table;
        if exposure.timeline.is_some() && list.columns.accident.is_none() {
            return Err(Finder::new(table)?.missing(&ACCIDENT, "and the exposure is by period"));
        }
        let (mut roles, mut levels) = (Roles::chosen(table)?, Vec::new());
        for factor in &exposure.factors {
            let column = match [Role::Class, Role::District].into_iter().find(|role| role.noun() == factor.name) {
                Some(role) => roles.complete(&[role]).and_then(|()| roles.need(role)),
                None => table.named(&factor.name),
            };
            let column = column.map_err(|mut error| {
                error.message +=
                    &format!(" Without policy numbers in both tables, each claim needs its {}.", factor.name);
                error
            })?;
            notices.push(crate::table::as_headed(format!("A claim's {} is {}.", factor.name, quoted(&column.name()))));
            let known: hashbrown::HashMap<String, usize> =
                factor.levels.iter().map(|level| level.to_lowercase()).zip(0..).collect();
            levels
                .push((column.index, column.texts().map(|text| known.get(&class_label(text).to_lowercase()).copied())));
        }
        let periods = accident_periods(list, exposure.timeline.as_ref())?;
        Ok(Self { list, levels, periods, exposed_periods: exposure.periods() })
    }

    pub fn place(&self, claim: &Claim) -> Placed {
        let level = |(column, levels): &(usize, Coded<Option<usize>>)| {
            levels.at(self.list.row_with(claim, *column).ok_or(ledger::NO_CLASS)?).ok_or(ledger::NO_CELL)
        };
        let levels = self.levels.iter().map(level).collect::<Result<_, _>>()?;
        let period = self.periods.as_ref().map_or(Some(0.0), |periods| period_of_claim(self.list, claim, periods));
        let period = period.ok_or(ledger::NO_ACCIDENT)?;
        if self.exposed_periods.contains(&period) {
            Ok(vec![Spot { levels, period, weight: 1.0 }])
        } else {
            Err(ledger::NO_CELL)
        }
    }
}
