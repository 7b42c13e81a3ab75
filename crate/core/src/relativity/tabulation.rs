//! Reads the two fits as tables whose product is the model's own frequency × size. In logs, with 0 for a base level:
//!
//! ```text
//! level  a(i)     = model(i, 0) − model(0, 0)
//! cell   ab(i, j) = model(i, j) − model(0, 0) − a(i) − b(j)
//! ```
//!
//! A table of three factors likewise holds what is left after those of its three pairs.
//!
//! A joint term may have no estimate at (i, 0). Level i is then read at its *home*, the combination in which it has
//! most claims, and its cells there are 1 in place of those at the base. Every figure is solved from a combination in
//! which it is the only unknown, so the tables give a price only where the model has an estimate.

use super::estimate::{Estimate, Fitted};
use super::surface::{Surface, moved};
use super::tables::{CLASS, Joint, OneWay, RelativityTables};
use crate::by_label::label_key;
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::text::list;
use std::collections::BTreeMap;

/// The level that stands for any that the data does not have.
const NOT_LISTED: &str = "Not listed";
/// Each round reads the levels that the last one brought within reach, and real data needs one or two.
const MOST_ROUNDS: usize = 10;

/// The tables in logs, as far as they have been read.
struct Reading<'a> {
    surface: &'a Surface<'a>,
    /// Only their shapes are used.
    joints: &'a [Joint],
    singles: Vec<Vec<Option<f64>>>,
    cells: Vec<Vec<Option<f64>>>,
    /// By factor and level, for those that could not be read at the base.
    homes: BTreeMap<(usize, usize), Vec<usize>>,
}

impl<'a> Reading<'a> {
    fn at_base(surface: &'a Surface, factors: &[OneWay], joints: &'a [Joint]) -> Self {
        let of_factor = |(place, factor): (usize, &OneWay)| {
            (0..factor.levels.len()).map(|level| surface.log_at(&moved(&surface.base, [(place, level)]))).collect()
        };
        let singles: Vec<Vec<Option<f64>>> = factors.iter().enumerate().map(of_factor).collect();
        let of_joint = |joint: &Joint| {
            let cell = |place: usize| {
                let is_at_base = joint.levels(place).any(|(factor, level)| level == surface.base[factor]);
                (is_at_base && joint.levels(place).all(|(factor, level)| singles[factor][level].is_some()))
                    .then_some(0.0)
            };
            (0..joint.cells.len()).map(cell).collect()
        };
        let cells = joints.iter().map(of_joint).collect();
        let mut reading = Self { surface, joints, singles, cells, homes: BTreeMap::new() };
        reading.fill_cells();
        reading
    }

    /// Each table's figure at a combination.
    fn at<'s>(&'s self, levels: &'s [usize]) -> impl Iterator<Item = Option<f64>> + Clone + 's {
        let singles = self.singles.iter().zip(levels).map(|(values, &level)| values[level]);
        singles.chain(self.cells.iter().zip(self.joints).map(|(cells, joint)| cells[joint.place_at(levels)]))
    }

    /// What the model has at a combination, beyond the figures that are known.
    fn rest(&self, levels: &[usize]) -> Option<f64> {
        Some(self.surface.log_at(levels)? - self.at(levels).flatten().sum::<f64>())
    }

    /// Whether every level of a cell has been read.
    fn has_levels(&self, joint: &Joint, place: usize) -> bool {
        joint.levels(place).all(|(factor, level)| self.singles[factor][level].is_some())
    }

    /// Solves each cell whose levels have been read, with the other factors at the base or at one level's home.
    fn fill_cells(&mut self) {
        for (number, joint) in self.joints.iter().enumerate() {
            for place in 0..joint.cells.len() {
                if self.cells[number][place].is_some() || !self.has_levels(joint, place) {
                    continue;
                }
                let homes = joint.levels(place).filter_map(|level| self.homes.get(&level));
                let others = [&self.surface.base].into_iter().chain(homes);

                self.cells[number][place] =
                    others.map(|others| moved(others, joint.levels(place))).find_map(|levels| {
                        let is_only_unknown = self.at(&levels).filter(Option::is_none).count() == 1;
                        is_only_unknown.then(|| self.rest(&levels))?
                    });
            }
        }
    }

    /// Reads what it can from one combination of the data, and says whether that was anything.
    fn read_from(&mut self, levels: &[usize]) -> bool {
        let unread: Vec<usize> = (0..levels.len()).filter(|&own| self.singles[own][levels[own]].is_none()).collect();
        let is_open = |number: &usize| self.cells[*number][self.joints[*number].place_at(levels)].is_none();
        let open: Vec<usize> = (0..self.joints.len()).filter(is_open).collect();
        let is_solvable = match unread[..] {
            [] => open.len() == 1,
            // A joint table can take up any figure that is chosen for one of its levels.
            [first, ref others @ ..] => {
                open.iter().all(|&number| self.joints[number].factors.iter().any(|own| unread.contains(own)))
                    && others.iter().all(|&other| self.joints.iter().any(|joint| joint.factors[..] == [first, other]))
            }
        };
        let Some(mut rest) = is_solvable.then(|| self.rest(levels)).flatten() else { return false };
        for factor in unread {
            self.singles[factor][levels[factor]] = Some(std::mem::take(&mut rest));
            self.homes.insert((factor, levels[factor]), levels.to_vec());
        }
        for number in open {
            self.cells[number][self.joints[number].place_at(levels)] = Some(std::mem::take(&mut rest));
        }
        true
    }

    fn read_away_from_base(&mut self, fitted: &Fitted) {
        let is_whole = self.singles.iter().chain(&self.cells).flatten().all(Option::is_some);
        if self.joints.is_empty() || is_whole {
            return;
        }
        let rows = fitted.rows_by_claims();
        for _ in 0..MOST_ROUNDS {
            if rows.iter().filter(|&&row| self.read_from(&fitted.levels_of_row(row))).count() == 0 {
                break;
            }
            self.fill_cells();
        }
    }

    /// Gives each class the relativity that is shown for it. That reads size at size's own commonest levels, and where
    /// those are not the base, a joint table takes up the difference.
    fn match_classes(&mut self, fitted: &Fitted, estimates: &[Estimate]) {
        let references = fitted.parts().map(|part| part.data.reference()).collect::<Vec<_>>();
        let is_read_elsewhere = |factor: usize| {
            references.iter().any(|point| point[fitted.column_of(factor)] as usize != self.surface.base[factor])
        };
        let by_class = self.joints.iter().enumerate().filter(|(_, joint)| joint.factors[0] == CLASS);
        let taker = by_class.max_by_key(|(_, joint)| (joint.factors.len() == 2, is_read_elsewhere(joint.factors[1])));
        for (class, estimate) in estimates.iter().enumerate() {
            let Some(shown) = estimate.premium.map(f64::ln) else { continue };
            if let (Some(read), Some((number, joint))) = (self.singles[CLASS][class].replace(shown), taker) {
                let row = &mut self.cells[number][class * joint.stride(0)..][..joint.stride(0)];
                row.iter_mut().flatten().for_each(|cell| *cell += read - shown);
            }
        }
    }

    /// A level with no estimate at all has cells of 1, so that a relativity adopted for it is enough to price it.
    fn cell(&self, number: usize, place: usize) -> Option<f64> {
        if self.has_levels(&self.joints[number], place) { self.cells[number][place] } else { Some(0.0) }
    }
}

impl Fitted {
    /// Each factor with its levels, but no relativities yet.
    fn unread_factors(&self, surface: &Surface) -> Vec<OneWay> {
        let classes = self.classes().iter().map(|class| class.label.clone()).collect();
        let further = self.experience.factors[self.further()].iter().map(|factor| factor.levels.clone());
        let factor = |(place, mut levels): (usize, Vec<String>)| {
            let curve = if place == CLASS { Vec::new() } else { self.curve(place, &levels) };
            // A class in a district has no one default.
            let has_default = (place != CLASS || self.classes.districts == 1)
                && curve.is_empty()
                && self.is_shrunk(place)
                && surface.log_at(&moved(&surface.base, [(place, levels.len())])).is_some();
            if has_default {
                let mut label = NOT_LISTED.to_owned();
                while levels.iter().any(|own| label_key(own) == label_key(&label)) {
                    label += " above";
                }
                levels.push(label);
            }
            let (name, exposure) = (self.factor_name(place).to_owned(), vec![0.0; levels.len()]);
            OneWay { name, levels, base: surface.base[place], values: Vec::new(), exposure, has_default, curve }
        };
        let mut factors: Vec<OneWay> = [classes].into_iter().chain(further).enumerate().map(factor).collect();
        for (row, cell) in self.experience.cells.iter().enumerate() {
            let levels = factors.iter_mut().zip(self.levels_of_row(row));
            levels.for_each(|(factor, level)| factor.exposure[level] += cell.all_exposure);
        }
        factors
    }

    /// The model as tables. `estimates` are the classes', against the one at `anchor`.
    pub(crate) fn tabulate(
        &self,
        anchor: usize,
        estimates: &[Estimate],
        notices: &mut Vec<Notice>,
    ) -> Result<RelativityTables> {
        let surface = Surface::new(self, anchor)?;
        let mut factors = self.unread_factors(&surface);
        let blank = |joined: Vec<usize>| {
            let sizes: Vec<usize> = joined.iter().map(|&factor| factors[factor].levels.len()).collect();
            Joint { factors: joined, cells: vec![None; sizes.iter().product()], sizes }
        };
        let shapes: Vec<Joint> = self.joints().into_iter().map(blank).collect();
        let mut reading = Reading::at_base(&surface, &factors, &shapes);
        reading.read_away_from_base(self);
        reading.match_classes(self, estimates);

        let relativity = |log: Option<f64>| Exact::of(log?.exp());
        for (factor, logs) in factors.iter_mut().zip(&reading.singles) {
            factor.values = logs.iter().copied().map(relativity).collect();
            factor.join_fused();
        }
        let filled = |(number, joint): (usize, &Joint)| Joint {
            cells: (0..joint.cells.len()).map(|place| relativity(reading.cell(number, place))).collect(),
            ..joint.clone()
        };
        let tables = RelativityTables { factors, joints: shapes.iter().enumerate().map(filled).collect() };

        notices.extend(self.terms_left_out());
        notices.extend(tables.factors.iter().enumerate().filter_map(|(place, factor)| self.gaps(place, factor)));
        let away = list(reading.homes.keys().map(|&(factor, level)| tables.level_name(factor, level)));
        notices.extend((!away.is_empty()).then(|| {
            let message = format!(
                "With no estimate at the other factors' base levels, these are read where they have most claims: {away}."
            );
            Notice::warning(Code::Interaction, message)
        }));
        Ok(tables)
    }
}
