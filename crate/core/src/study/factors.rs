//! The tables in force: those fitted, then banded, then rounded, then with whatever is adopted.

use super::experience::fitted;
use super::{Basis, Memory, Plan, Study};
use crate::by_label::ByLabel;
use crate::money::Exact;
use crate::notice::{Code, Notice, Result, require};
use crate::relativity::{CLASS, Estimate, Fitted, RelativityTables};
use crate::text::{list, quoted, same_class};
use crate::wire::{apply, shown};
use std::rc::Rc;

/// Finer bands than this are no shorter to read than the curve.
const MOST_BANDS: u32 = 100;

/// A further rating factor that reaches the price.
#[apply(shown!)]
pub struct FactorRates {
    /// Its column's heading, and its question's name.
    pub name: String,
    /// The level that the floor and ceiling are for, and that is priced where no other is chosen.
    pub base: String,
    /// Each level with its relativity in force. One without has no price.
    pub levels: Vec<(String, Option<Exact>)>,
}

impl RelativityTables {
    /// The further rating factors that change a price.
    pub fn rates(&self) -> Vec<FactorRates> {
        let rates = self.further().map(|(_, factor)| FactorRates {
            name: factor.name.clone(),
            base: factor.levels[factor.base].clone(),
            levels: factor.levels.iter().cloned().zip(factor.values.iter().copied()).collect(),
        });
        rates.collect()
    }

    /// The level of each factor that the study is looking at. The class is left at its base.
    pub(crate) fn chosen(&self, study: &Study) -> Vec<usize> {
        let levels = self.factors.iter().enumerate().map(|(place, factor)| {
            let chosen = study.pricing.levels.get(&factor.name).filter(|_| place != CLASS);
            let level = chosen.and_then(|chosen| factor.levels.iter().position(|own| same_class(own, chosen)));
            level.filter(|&level| factor.values[level].is_some()).unwrap_or(factor.base)
        });
        levels.collect()
    }
}

/// A fit read as tables, against the class that the limits are for.
pub(crate) struct Tabulated {
    pub fitted: Rc<Fitted>,
    pub anchor: usize,
    pub estimates: Vec<Estimate>,
    pub tables: RelativityTables,
    /// What the tables could not hold, which matters whichever relativities are in force.
    warnings: Vec<Notice>,
}

pub(crate) fn tabulated(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<Tabulated>> {
    let fitted = fitted(memory, study, notices)?;
    let tabulate = |notices: &mut Vec<Notice>| -> Result<Rc<Tabulated>> {
        let (anchor, mut warnings) = (fitted.anchor()?, Vec::new());
        let estimates = fitted.estimates(anchor, notices)?;
        let tables = fitted.tabulate(anchor, &estimates, &mut warnings)?;
        Ok(Rc::new(Tabulated { fitted: fitted.clone(), anchor, estimates, tables, warnings }))
    };
    // The fit is the only input. It is kept with the result, so that no other fit can come to have its address.
    let address = Rc::as_ptr(&fitted) as u64;
    memory.remember("tables", &address, notices, |notices| Ok((fitted.clone(), tabulate(notices))))?.1.clone()
}

impl Plan {
    /// Bands each curve that has a largest number of bands, and says whether any has.
    pub(crate) fn band(&self, tables: &mut RelativityTables) -> Result<bool> {
        let mut is_banded = false;
        for place in 0..tables.factors.len() {
            let factor = &tables.factors[place];
            let Some(&most) = self.most_bands.get(&factor.name).filter(|_| !factor.curve.is_empty()) else { continue };
            require(
                (1..=MOST_BANDS).contains(&most),
                &format!("schedule.most_bands.{}", factor.name),
                format!("The bands of {} must number from 1 to {MOST_BANDS}.", quoted(&factor.name)),
            )?;
            tables.band(place, most as usize);
            is_banded = true;
        }
        Ok(is_banded)
    }

    /// Rounds the tables if there is a step, and says whether there is.
    pub(crate) fn round(&self, tables: &mut RelativityTables) -> Result<bool> {
        let Some(step) = self.table_step else { return Ok(false) };
        require(
            (Exact::new(1, 10)..=Exact::new(5, 1)).contains(&step),
            "schedule.table_step",
            "Relativities must be rounded to a step above 0% and at most 50%, such as 1%.",
        )?;
        tables.round_to(step);
        Ok(true)
    }
}

/// Puts the adopted figures of one table in place, and says whether any other than 100% is left as estimated.
fn adopt(study: &Study, table: &str, label: &dyn Fn(usize) -> String, figures: &mut [Option<Exact>]) -> Result<bool> {
    let listed = study.adopted_factors.get(table).filter(|_| study.pricing.basis != Some(Basis::Estimated));
    let adopted: Option<ByLabel<&Exact>> = listed.map(|listed| listed.iter().collect());
    let mut is_estimated = false;
    for (place, figure) in figures.iter_mut().enumerate() {
        match adopted.as_ref().and_then(|adopted| adopted.get(&label(place))) {
            Some(&own) if own > Exact::ZERO => *figure = Some(own),
            Some(_) => {
                let message = format!("A relativity of {} must be above zero.", quoted(table));
                require(false, &format!("adopted_factors.{table}.{}", label(place)), message)?;
            }
            None => is_estimated |= figure.is_some_and(|own| own != Exact::ONE),
        }
    }
    Ok(is_estimated)
}

impl Tabulated {
    /// The classes' table is left as estimated. In the others, a figure with none adopted takes its estimate, so that
    /// a fitted factor is never dropped.
    pub(super) fn in_force(&self, study: &Study, basis: Basis, notices: &mut Vec<Notice>) -> Result<RelativityTables> {
        let (mut tables, mut estimated) = (self.tables.clone(), Vec::new());
        study.schedule.band(&mut tables)?;
        study.schedule.round(&mut tables)?;
        for factor in tables.factors.iter_mut().skip(1) {
            let is_estimated = adopt(study, &factor.name, &|level| factor.levels[level].clone(), &mut factor.values)?;
            estimated.extend(is_estimated.then(|| quoted(&factor.name)));
        }
        for (joint, fitted) in tables.joints.iter_mut().zip(&self.tables.joints) {
            let name = self.tables.joint_name(fitted);
            let is_estimated = adopt(study, &name, &|place| self.tables.cell_name(fitted, place), &mut joint.cells)?;
            estimated.extend(is_estimated.then(|| quoted(&name)));
        }
        tables.joints.retain(|joint| joint.cells.iter().any(|cell| *cell != Some(Exact::ONE)));

        notices.extend(self.warnings.iter().cloned());
        notices.extend(self.blank_cells(&tables));
        notices.extend((basis == Basis::Adopted && !estimated.is_empty()).then(|| {
            Notice::warning(
                Code::NotAdopted,
                format!("Levels of {} that have no adopted relativity take their estimates.", list(estimated)),
            )
        }));
        Ok(tables)
    }

    /// The rows of the experience that have exposure in its latest period.
    fn latest_rows(&self) -> impl Iterator<Item = (Vec<usize>, f64)> {
        let (latest, cells) = (self.fitted.latest_period(), self.fitted.experience.cells.iter().enumerate());
        let exposed = cells.filter(move |(_, cell)| cell.period == latest && cell.all_exposure > 0.0);
        exposed.map(|(row, cell)| (self.fitted.levels_of_row(row), cell.all_exposure))
    }

    /// A warning where a joint table leaves vehicles without a price.
    fn blank_cells(&self, tables: &RelativityTables) -> Option<Notice> {
        let mut named = Vec::new();
        for joint in tables.joints.iter().filter(|joint| joint.cells.contains(&None)) {
            let mut has_vehicles = vec![false; joint.cells.len()];
            self.latest_rows().for_each(|(levels, _)| has_vehicles[joint.place_at(&levels)] = true);
            let blank = (0..joint.cells.len()).filter(|&place| has_vehicles[place] && joint.cells[place].is_none());
            named.extend(blank.map(|place| tables.combination(joint, place)));
        }
        (!named.is_empty()).then(|| {
            let message = format!(
                "There are vehicles but no estimate, and so no price, for {}. Shrink the joint term, or adopt a \
                 relativity for each under Relativities.",
                list(named)
            );
            Notice::warning(Code::Interaction, message)
        })
    }

    /// For each class, the mean over its latest exposure of all that multiplies its relativity.
    pub(super) fn mixes(&self, tables: &RelativityTables) -> Vec<f64> {
        let classes = self.fitted.classes();
        if tables.further().next().is_none() {
            return vec![1.0; classes.len()];
        }
        let (floats, mut weighted) = (tables.in_floats(), vec![0.0; classes.len()]);
        for (levels, exposure) in self.latest_rows() {
            weighted[levels[CLASS]] += exposure * floats.at(&levels).skip(1).flatten().product::<f64>();
        }
        let means = weighted.into_iter().zip(classes).map(|(sum, class)| sum / class.latest_exposure);
        means.map(|mix| if mix.is_normal() { mix } else { 1.0 }).collect()
    }
}
