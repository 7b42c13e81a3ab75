//! Reads the two fits as tables whose product is the model's own frequency × size. In logs, with 0 for a base level:
//!
//! ```text
//! level  a(i)     = model(i, 0) − model(0, 0)
//! cell   ab(i, j) = model(i, j) − model(0, 0) − a(i) − b(j)
//! ```
//!
//! A two-way term may have no estimate at (i, 0). Level i is then read at its *home*, the combination in which it has
//! most claims, and its cells there are 1 in place of those at the base. Every figure is solved from a combination in
//! which it is the only unknown, so the tables give a price only where the model has an estimate.

use super::estimate::{Estimate, Fitted};
use super::surface::{Surface, moved};
use super::tables::{CLASS, OneWay, RelativityTables, TwoWay};
use crate::by_label::label_key;
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::table::Mark;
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
    pairs: &'a [TwoWay],
    singles: Vec<Vec<Option<f64>>>,
    cells: Vec<Vec<Option<f64>>>,
    /// By factor and level, for those that could not be read at the base.
    homes: BTreeMap<(usize, usize), Vec<usize>>,
}

impl<'a> Reading<'a> {
    fn at_base(surface: &'a Surface, factors: &[OneWay], pairs: &'a [TwoWay]) -> Self {
        let of_factor = |(place, factor): (usize, &OneWay)| {
            (0..factor.levels.len()).map(|level| surface.log_at(&moved(&surface.base, [place], [level]))).collect()
        };
        let singles: Vec<Vec<Option<f64>>> = factors.iter().enumerate().map(of_factor).collect();
        let of_pair = |pair: &TwoWay| {
            let [a, b] = pair.factors;
            let cell = |[i, j]: [usize; 2]| {
                let is_at_base = i == surface.base[a] || j == surface.base[b];
                singles[a][i].and(singles[b][j]).and(is_at_base.then_some(0.0))
            };
            (0..pair.cells.len()).map(|place| cell(pair.levels(place))).collect()
        };
        let cells = pairs.iter().map(of_pair).collect();
        let mut reading = Self { surface, pairs, singles, cells, homes: BTreeMap::new() };
        reading.fill_cells();
        reading
    }

    /// Each table's figure at a combination.
    fn at<'s>(&'s self, levels: &'s [usize]) -> impl Iterator<Item = Option<f64>> + Clone + 's {
        let singles = self.singles.iter().zip(levels).map(|(values, &level)| values[level]);
        singles.chain(self.cells.iter().zip(self.pairs).map(|(cells, pair)| cells[pair.place_at(levels)]))
    }

    /// What the model has at a combination, beyond the figures that are known.
    fn rest(&self, levels: &[usize]) -> Option<f64> {
        Some(self.surface.log_at(levels)? - self.at(levels).flatten().sum::<f64>())
    }

    /// Solves each cell whose levels have been read, with the other factors at the base or at either level's home.
    fn fill_cells(&mut self) {
        for (number, pair) in self.pairs.iter().enumerate() {
            for place in 0..pair.cells.len() {
                let ([a, b], [i, j]) = (pair.factors, pair.levels(place));
                if self.cells[number][place].is_some() || self.singles[a][i].and(self.singles[b][j]).is_none() {
                    continue;
                }
                let others = [Some(&self.surface.base), self.homes.get(&(a, i)), self.homes.get(&(b, j))];
                let mut combinations = others.into_iter().flatten().map(|others| moved(others, [a, b], [i, j]));
                self.cells[number][place] = combinations.find_map(|levels| {
                    let is_only_unknown = self.at(&levels).filter(Option::is_none).count() == 1;
                    is_only_unknown.then(|| self.rest(&levels))?
                });
            }
        }
    }

    /// Reads what it can from one combination of the data, and says whether that was anything.
    fn read_from(&mut self, levels: &[usize]) -> bool {
        let unread: Vec<usize> = (0..levels.len()).filter(|&own| self.singles[own][levels[own]].is_none()).collect();
        let is_open = |number: &usize| self.cells[*number][self.pairs[*number].place_at(levels)].is_none();
        let open: Vec<usize> = (0..self.pairs.len()).filter(is_open).collect();
        let is_solvable = match unread[..] {
            [] => open.len() == 1,
            // A two-way table can take up any figure that is chosen for one of its levels.
            [first, ref others @ ..] => {
                open.iter().all(|&number| self.pairs[number].factors.iter().any(|own| unread.contains(own)))
                    && others.iter().all(|&other| self.pairs.iter().any(|pair| pair.factors == [first, other]))
            }
        };
        let Some(mut rest) = is_solvable.then(|| self.rest(levels)).flatten() else { return false };
        for factor in unread {
            self.singles[factor][levels[factor]] = Some(std::mem::take(&mut rest));
            self.homes.insert((factor, levels[factor]), levels.to_vec());
        }
        for number in open {
            self.cells[number][self.pairs[number].place_at(levels)] = Some(std::mem::take(&mut rest));
        }
        true
    }

    fn read_away_from_base(&mut self, fitted: &Fitted) {
        let is_whole = self.singles.iter().chain(&self.cells).flatten().all(Option::is_some);
        if self.pairs.is_empty() || is_whole {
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
    /// those are not the base, a two-way table takes up the difference.
    fn match_classes(&mut self, fitted: &Fitted, estimates: &[Estimate]) {
        let references = fitted.parts().map(|part| part.data.reference()).collect::<Vec<_>>();
        let is_read_elsewhere = |factor: usize| {
            references.iter().any(|point| point[fitted.column_of(factor)] as usize != self.surface.base[factor])
        };
        let by_class = self.pairs.iter().enumerate().filter(|(_, pair)| pair.factors[0] == CLASS);
        let taker = by_class.max_by_key(|(_, pair)| is_read_elsewhere(pair.factors[1]));
        for (class, estimate) in estimates.iter().enumerate() {
            let Some(shown) = estimate.premium.map(f64::ln) else { continue };
            if let (Some(read), Some((number, pair))) = (self.singles[CLASS][class].replace(shown), taker) {
                let row = &mut self.cells[number][class * pair.width..][..pair.width];
                row.iter_mut().flatten().for_each(|cell| *cell += read - shown);
            }
        }
    }

    /// A level with no estimate at all has cells of 1, so that a relativity adopted for it is enough to price it.
    fn cell(&self, number: usize, place: usize) -> Option<f64> {
        let ([a, b], [i, j]) = (self.pairs[number].factors, self.pairs[number].levels(place));
        if self.singles[a][i].and(self.singles[b][j]).is_some() { self.cells[number][place] } else { Some(0.0) }
    }
}

/// Each level's number and place, from the lowest. Empty unless they are all numbers, and no two the same.
fn in_order(levels: &[String]) -> Vec<(Exact, usize)> {
    let number = |label: &String| Exact::parse(label, Mark::Point).filter(|_| !label.contains(['%', '％']));
    let numbered: BTreeMap<Exact, usize> =
        levels.iter().enumerate().filter_map(|(place, label)| Some((number(label)?.trimmed(), place))).collect();
    if numbered.len() == levels.len() { numbered.into_iter().collect() } else { Vec::new() }
}

impl Fitted {
    /// Each factor with its levels, but no relativities yet.
    fn unread_factors(&self, surface: &Surface) -> Vec<OneWay> {
        let classes = self.classes().iter().map(|class| class.label.clone()).collect();
        let further = self.experience.factors[self.further()].iter().map(|factor| factor.levels.clone());
        let factor = |(place, mut levels): (usize, Vec<String>)| {
            let curve = if place != CLASS && self.is_curved(place) { in_order(&levels) } else { Vec::new() };
            // A class in a district has no one default.
            let has_default = (place != CLASS || self.classes.districts == 1)
                && curve.is_empty()
                && self.is_shrunk(place)
                && surface.log_at(&moved(&surface.base, [place], [levels.len()])).is_some();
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
        let blank = |[a, b]: [usize; 2]| {
            let width = factors[b].levels.len();
            TwoWay { factors: [a, b], width, cells: vec![None; factors[a].levels.len() * width] }
        };
        let shapes: Vec<TwoWay> = self.pairs().into_iter().map(blank).collect();
        let mut reading = Reading::at_base(&surface, &factors, &shapes);
        reading.read_away_from_base(self);
        reading.match_classes(self, estimates);

        let relativity = |log: Option<f64>| Exact::of(log?.exp());
        for (factor, logs) in factors.iter_mut().zip(&reading.singles) {
            factor.values = logs.iter().copied().map(relativity).collect();
            factor.join_fused();
        }
        let filled = |(number, pair): (usize, &TwoWay)| TwoWay {
            cells: (0..pair.cells.len()).map(|place| relativity(reading.cell(number, place))).collect(),
            ..*pair
        };
        let tables = RelativityTables { factors, pairs: shapes.iter().enumerate().map(filled).collect() };

        notices.extend(self.terms_left_out());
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
