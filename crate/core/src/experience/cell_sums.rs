//! Sums figures into cells, and says which could not be used.

use super::{CLAIMS, COST, Cell, Experience, Factor};
use crate::notice::{Code, Notice, Result};
use crate::table::number::without_footnote;
use crate::table::{Column, Table, Timeline};
use crate::text::{class_title, figure, list, narrowed, natural_order};
use std::collections::BTreeMap;

/// Where a figure was read.
#[derive(Clone, Copy)]
pub struct Origin<'t> {
    pub table: &'t Table,
    pub column: Column<'t>,
    pub row: usize,
    /// The subject and field of a table that holds one measure.
    pub about: Option<(&'static str, &'static str)>,
}

impl Origin<'_> {
    /// Gives a notice the name and field of the figure's table, where there are several.
    pub fn label(&self, notice: Notice) -> Notice {
        match self.about {
            Some((subject, field)) => notice.within(subject).at(field),
            None => notice,
        }
    }

    /// An error, or a notice if the user has asked for such figures to be left out.
    pub fn refuse(&self, code: Code, problem: &str, notices: &mut Vec<Notice>) -> Result<()> {
        // Each table answers for itself: leave to drop one table's figures does not cover another's.
        let field = self.about.map(|(_, field)| field);
        let is_first = !notices.iter().any(|notice| notice.code == code && notice.place.field.as_deref() == field);
        if is_first {
            self.table.excuse(self.label(self.column.unusable(self.row, code, problem)), notices)
        } else {
            Ok(())
        }
    }
}

/// A cell so far, with the places that its notices will point at.
#[derive(Default)]
struct Sums<'t> {
    cell: Cell,
    claims_at: Option<Origin<'t>>,
    cost_at: Option<Origin<'t>>,
    /// The first claims on a row with no exposure.
    unexposed_at: Option<Origin<'t>>,
    /// Exposure whose claims are unknown.
    unmatched_exposure: f64,
}

/// An experience that is being added up, with a slot for each combination of labels and period.
pub struct CellSums<'t> {
    names: Vec<String>,
    timeline: Option<Timeline>,
    has_cost: bool,
    slots: hashbrown::HashMap<(Vec<String>, u64), usize>,
    sums: Vec<Sums<'t>>,
}

impl<'t> CellSums<'t> {
    pub fn new(names: Vec<String>, timeline: Option<Timeline>, has_cost: bool) -> Self {
        Self { names, timeline, has_cost, slots: hashbrown::HashMap::new(), sums: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.sums.len()
    }

    /// The slot for these labels in this period, which is made if it is new.
    pub fn slot(&mut self, labels: Vec<String>, period: f64) -> usize {
        *self.slots.entry((labels, period.to_bits())).or_insert_with(|| {
            self.sums.push(Sums { cell: Cell { period, ..Cell::default() }, ..Sums::default() });
            self.sums.len() - 1
        })
    }

    /// Adds exposure, claims and cost, where NaN is unknown. `origin` says where each was read.
    #[inline]
    pub fn add(
        &mut self,
        slot: usize,
        mut figures: [f64; 3],
        origin: impl Fn(usize) -> Option<Origin<'t>>,
        notices: &mut Vec<Notice>,
    ) -> Result<()> {
        for (measure, problem) in ["is a negative exposure.", "is a negative number of claims.", "is a negative cost."]
            .into_iter()
            .enumerate()
        {
            if figures[measure] < 0.0
                && let Some(origin) = origin(measure)
            {
                origin.refuse(Code::Negative, problem, notices)?;
                figures[measure] = f64::NAN;
            }
        }
        let ([exposure, claims, cost], sums) = (figures, &mut self.sums[slot]);
        sums.cell.all_exposure += exposure.max(0.0);
        if claims.is_nan() {
            sums.unmatched_exposure += exposure.max(0.0);
            sums.claims_at = sums.claims_at.or_else(|| origin(CLAIMS));
            return Ok(());
        }
        sums.cell.all_claims += claims;
        if exposure > 0.0 {
            sums.cell.exposure += exposure;
            sums.cell.claims += claims;
        }
        if !cost.is_nan() {
            sums.cell.costed_claims += claims;
            sums.cell.cost += cost;
        }
        if claims > 0.0 && (exposure.is_nan() || exposure == 0.0) && sums.unexposed_at.is_none() {
            sums.unexposed_at = origin(CLAIMS);
        }
        if claims > 0.0 && sums.claims_at.is_none() {
            (sums.claims_at, sums.cost_at) = (origin(CLAIMS), origin(COST));
        }
        Ok(())
    }

    /// Turns each cell's policies written into the years earned in its period. The first year has none before it.
    fn earn(&mut self) -> Result<()> {
        let timeline = self.timeline.as_ref().filter(|timeline| timeline.grain().is_some()).ok_or_else(|| {
            Notice::error(
                Code::BadPeriod,
                "Policies written can be earned only over dated periods, such as 2015 or 2015Q3.",
            )
        })?;
        let written: hashbrown::HashMap<(Vec<usize>, i64), f64> = self
            .sums
            .iter()
            .map(|Sums { cell, .. }| ((cell.levels.clone(), cell.period as i64), cell.all_exposure))
            .collect();
        for Sums { cell, .. } in self.sums.iter_mut().filter(|sums| sums.cell.all_exposure > 0.0) {
            let earned = timeline
                .earned(|back| written.get(&(cell.levels.clone(), (cell.period - back) as i64)).copied())
                .unwrap_or(0.0);
            (cell.exposure, cell.all_exposure) = (cell.exposure / cell.all_exposure * earned, earned);
        }
        Ok(())
    }

    /// `is_written` says that the exposure added was policies written.
    pub fn finish(mut self, is_written: bool, notices: &mut Vec<Notice>) -> Result<Experience> {
        let factors = self.number_levels();
        self.sums.sort_by(|a, b| a.cell.levels.cmp(&b.cell.levels).then(a.cell.period.total_cmp(&b.cell.period)));
        if is_written {
            self.earn()?;
        }
        for sums in &mut self.sums {
            if sums.cell.exposure == 0.0 {
                sums.cell.claims = 0.0;
            }
            if sums.cell.costed_claims > 0.0
                && sums.cell.cost == 0.0
                && let Some(origin) = sums.cost_at
            {
                origin.refuse(
                    Code::ZeroCost,
                    &format!("is no cost for {} claims.", figure(sums.cell.costed_claims)),
                    notices,
                )?;
                sums.cell.costed_claims = 0.0;
            }
        }
        // A cost column with nothing in it is as good as none.
        self.has_cost &= self.sums.iter().any(|sums| sums.cell.costed_claims > 0.0);
        let experience = Experience {
            factors,
            timeline: self.timeline.take(),
            cells: self.sums.iter().map(|sums| sums.cell.clone()).collect(),
            has_cost: self.has_cost,
        };
        self.warn_of_unused(&experience, notices);
        notices.extend(super::totals::in_disguise(&experience));
        Ok(experience)
    }

    /// Finds each factor's levels, and gives every cell the numbers of its own.
    fn number_levels(&mut self) -> Vec<Factor> {
        let mut keys: Vec<(Vec<String>, usize)> =
            self.slots.drain().map(|((labels, _), slot)| (labels, slot)).collect();
        keys.sort_unstable_by_key(|(_, slot)| *slot);
        let mut factors = Vec::new();
        for (index, name) in self.names.iter().enumerate() {
            let mut levels: Vec<String> = keys
                .iter()
                .map(|(labels, _)| labels[index].clone())
                .collect::<hashbrown::HashSet<_>>()
                .into_iter()
                .collect();
            levels.sort_by(|a, b| natural_order(a, b));
            let numbers: hashbrown::HashMap<&String, usize> = levels.iter().zip(0..).collect();
            keys.iter().for_each(|(labels, slot)| self.sums[*slot].cell.levels.push(numbers[&labels[index]]));
            drop(numbers);
            factors.push(Factor { name: name.clone(), levels });
        }
        factors
    }

    /// Warns of the figures that lack a partner, and so are left out of a fit.
    fn warn_of_unused(&self, experience: &Experience, notices: &mut Vec<Notice>) {
        let mut report = |code, test: &dyn Fn(&Sums) -> bool, message: &str| {
            notices.extend(self.naming(experience, code, test, message))
        };
        report(
            Code::ClaimsWithoutExposure,
            &|sums| sums.cell.all_claims > sums.cell.claims * (1.0 + 1e-12),
            if self.has_cost {
                "Claims with no exposure are left out of the frequency fit, and still count towards size"
            } else {
                "Claims with no exposure are left out of the frequency fit"
            },
        );
        report(
            Code::UnknownClaims,
            &|sums| sums.unmatched_exposure > 0.0,
            "Unknown claims are not taken as zero, so their exposure is left out of the fit",
        );
        report(
            Code::UnknownCost,
            &|sums| self.has_cost && sums.cell.all_claims > sums.cell.costed_claims * (1.0 + 1e-12),
            "Claims with no known cost are left out of the size fit",
        );
        report(
            Code::CostWithoutClaims,
            &|sums| sums.cell.cost > 0.0 && sums.cell.costed_claims == 0.0,
            "Cost with no claims is left out of the size fit",
        );
    }

    /// A warning that names the cells that pass a test, class by class.
    fn naming(
        &self,
        experience: &Experience,
        code: Code,
        test: &dyn Fn(&Sums) -> bool,
        message: &str,
    ) -> Option<Notice> {
        let mut by_class: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        self.sums
            .iter()
            .filter(|sums| test(sums))
            .for_each(|sums| by_class.entry(sums.cell.levels[0]).or_default().push(sums.cell.period));
        let named = by_class.into_iter().map(|(class, periods)| {
            let periods =
                list(crate::stats::sorted_distinct(periods).into_iter().map(|period| experience.period_label(period)));
            format!(
                "{}{}",
                class_title(&experience.classes()[class]),
                if experience.timeline.is_some() { format!(" ({periods})") } else { String::new() }
            )
        });
        let first = self.sums.iter().find(|sums| test(sums))?;
        let mut notice = Notice::warning(code, format!("{message}: {}.", list(named)));
        if let Some(origin) = first.unexposed_at.filter(|_| code == Code::ClaimsWithoutExposure).or(first.claims_at) {
            notice.message += &format!(" The first such claims are at {}.", origin.column.address(origin.row));
            notice = origin.column.pointing(notice, origin.row);
            notice.place.field = origin.about.map(|(_, field)| field.to_owned());
        }
        Some(notice)
    }
}

/// Gives labels that differ only in case, width, a full stop or a footnote's mark the spelling that sorts first.
pub fn unify_case<'a>(labels: impl Iterator<Item = &'a mut String>) {
    let mut labels: Vec<&mut String> = labels.collect();
    let known: hashbrown::HashSet<String> = labels.iter().map(|label| label.to_lowercase()).collect();
    for label in &mut labels {
        // 10(a) may well be a class of its own.
        let is_code = label.starts_with(char::is_numeric) && label.ends_with(')') && !label.contains(' ');
        let bare = without_footnote(label);
        if bare.len() < label.len() && !is_code && known.contains(&bare.to_lowercase()) {
            **label = bare.to_owned();
        }
    }
    let plain = |label: &str| narrowed(label).trim_end_matches('.').to_lowercase();
    let mut spellings: hashbrown::HashMap<String, String> = hashbrown::HashMap::new();
    for label in &labels {
        let spelling = spellings.entry(plain(label)).or_insert_with(|| label.to_string());
        if **label < *spelling {
            spelling.clone_from(label);
        }
    }
    labels.into_iter().for_each(|label| *label = spellings[&plain(label)].clone());
}
