//! Deals an experience's cells into held-out sets.
//!
//! Only cells that the study's model would fit are dealt, so none is outside its window or in a period that it leaves
//! out. Imputed cells never are, because nothing happened in them that could be predicted.

use super::observed;
use super::plan::{HoldOut, ValidationPlan};
use crate::experience::Experience;
use crate::notice::{Code, Notice, Result, require};
use crate::random::Random;
use crate::relativity::classes::Classes;
use crate::relativity::measure_data::MeasureData;
use crate::relativity::{Measure, Model};
use crate::stats::sorted_distinct;
use crate::text::count;

/// The field that notices about the split point at.
pub(super) const FIELD: &str = "validation.hold_out";
const MOST_FOLDS: u32 = 20;

/// Cells that are predicted together, by one fit.
#[derive(serde::Serialize)]
pub(crate) struct Set {
    pub label: String,
    /// Indices into the experience's cells, in order.
    pub cells: Vec<usize>,
    /// For a later period, its position. The fit then sees nothing from that period on.
    pub period: Option<f64>,
}

/// The held-out sets, of which no two share a cell.
#[derive(serde::Serialize)]
pub(crate) struct Split {
    pub measure: Measure,
    pub sets: Vec<Set>,
    /// Every cell that could have been held out, in order.
    pub(super) open: Vec<usize>,
}

impl Set {
    /// Whether a fit for this set may see a cell.
    pub(super) fn trains_on(&self, experience: &Experience, cell: usize) -> bool {
        match self.period {
            Some(period) => experience.cells[cell].period < period,
            None => self.cells.binary_search(&cell).is_err(),
        }
    }
}

/// The cells class by class, at random within each. Dealing them in turn leaves every class in every training set.
fn shuffled(experience: &Experience, cells: &[usize], random: &mut Random) -> Vec<usize> {
    let mut drawn: Vec<(usize, f64, usize)> =
        cells.iter().map(|&cell| (experience.cells[cell].levels[0], random.uniform(), cell)).collect();
    drawn.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    drawn.into_iter().map(|(.., cell)| cell).collect()
}

/// The cells at the places that pass a test.
fn dealt(label: String, cells: &[usize], takes: impl Fn(usize) -> bool) -> Set {
    let mut cells: Vec<usize> = (0..cells.len()).filter(|&place| takes(place)).map(|place| cells[place]).collect();
    cells.sort_unstable();
    Set { label, cells, period: None }
}

fn sample(cells: &[usize], share: f64, random: &mut Random) -> Result<Vec<Set>> {
    require((0.01..=0.5).contains(&share), FIELD, "The share that is held out must be from 1% to 50%.")?;
    let start = random.uniform();
    let taken_before = |place: usize| (place as f64 * share + start).floor();
    let set = dealt("The sample".to_owned(), cells, |place| taken_before(place + 1) > taken_before(place));
    let message = format!("That share of {} holds out none. Raise it, or use folds.", count(cells.len(), "cell"));
    require(!set.cells.is_empty(), FIELD, message).map(|()| vec![set])
}

fn folds(cells: &[usize], folds: u32) -> Result<Vec<Set>> {
    require((2..=MOST_FOLDS).contains(&folds), FIELD, format!("There must be from 2 to {MOST_FOLDS} folds."))?;
    let folds = folds as usize;
    let message = format!("{folds} folds need as many cells, and there are {}.", cells.len());
    require(folds <= cells.len(), FIELD, message)?;
    Ok((0..folds).map(|fold| dealt(format!("Fold {}", fold + 1), cells, |place| place % folds == fold)).collect())
}

fn later_periods(experience: &Experience, cells: &[usize], tests: usize) -> Result<Vec<Set>> {
    let period_of = |cell: usize| experience.cells[cell].period;
    let periods = sorted_distinct(cells.iter().map(|&cell| period_of(cell)));
    let message = match periods.len() {
        ..2 => "Later periods need data with at least two periods. Hold out a sample or folds instead.".to_owned(),
        all => format!("Of the {all} periods that can be fitted, from 1 to {} can be held out.", all - 1),
    };
    require((1..periods.len()).contains(&tests), FIELD, message)?;
    let set = |&period: &f64| Set {
        period: Some(period),
        ..dealt(experience.period_label(period), cells, |place| period_of(cells[place]) == period)
    };
    Ok(periods[periods.len() - tests..].iter().map(set).collect())
}

/// The cells that the model would fit, and that were observed.
fn open_cells(experience: &Experience, model: &Model, measure: Measure) -> Result<Vec<usize>> {
    let data = MeasureData::new(experience, model, &Classes::new(experience, model), measure)?;
    let open: Vec<usize> =
        (0..experience.cells.len()).filter(|&cell| data.row_weights[cell] > 0.0 && !data.imputed[cell]).collect();
    let is_admitted = |&cell: &usize| data.family.admits(observed(&experience.cells[cell], measure).1);
    require(
        open.iter().all(is_admitted),
        "model.size_power",
        "Some cells have claims but no cost, which a variance power of 2 or more cannot score. Lower the power.",
    )?;
    Ok(open)
}

impl Split {
    pub fn new(experience: &Experience, model: &Model, plan: &ValidationPlan) -> Result<Self> {
        let measure = plan.measure;
        if measure == Measure::Size && !experience.has_cost {
            return Err(Notice::error(Code::NoCost, "There are no costs, so there is no size model."));
        }
        model.check()?;
        let mut model = model.clone();
        // A window moves back with the period that is predicted.
        model.part_mut(measure).window.take_if(|_| matches!(plan.hold_out, HoldOut::Periods(_)));
        let open = open_cells(experience, &model, measure)?;
        let random = &mut Random::new(plan.seed.into());
        let sets = match plan.hold_out {
            HoldOut::Sample(share) => sample(&shuffled(experience, &open, random), share, random),
            HoldOut::Folds(count) => folds(&shuffled(experience, &open, random), count),
            HoldOut::Periods(tests) => later_periods(experience, &open, tests as usize),
        }?;
        Ok(Self { measure, sets, open })
    }

    /// Whether the sets are later periods.
    pub fn is_by_period(&self) -> bool {
        self.sets.iter().any(|set| set.period.is_some())
    }
}
