//! The search for shrunken tables.
//!
//! The table with most evidence is added, the model is backfitted to it, and the rest are screened again. A table of three columns
//! is a burden to read, so it is tried only when no pair is left, and needs strong evidence.

use super::cells::{Cells, Sums};
use super::evidence::{Evidence, Margin};
use super::forms::Candidate;
use super::{ProposedTerm, Selection, expected_fall};
use crate::limits;
use crate::notice::Result;
use crate::stats::function::Function;
use crate::stats::{Atom, Fit, Form, Frame, Operation, Term, sorted_distinct};
use crate::table::Progress;
use crate::text::{count, fixed};

/// The first table must have this much evidence, and twice the log of the number tried, which chance seldom gives.
const FIRST: f64 = 4.0;
/// Once the columns are known to interact, this much will do.
const FURTHER: f64 = 1.0;
/// A triple needs this much.
const STRONG: f64 = 20.0;
/// The coefficients that pairs with little evidence must leave unused.
const ROOM_FOR_TRIPLES: usize = 450;
/// To keep the tariff small, a table must have this much for each of its cells.
const PER_CELL: f64 = 0.04;
/// And must gain this share of what the tables before it do.
const MATERIAL: f64 = 0.005;
const MOST_TABLES: usize = 24;
const MOST_CELLS: usize = 600;
/// A number with more values than this is put in bands.
const MOST_VALUES: usize = 15;
/// Rounds of backfitting after each table is added.
const SWEEPS: usize = 2;
/// The variance allowed to what the one-way terms give back once a table has been added.
const GIVEN_BACK: f64 = 0.04;

/// A column as one side of a table.
struct Side {
    atom: Atom,
    variable: usize,
    /// Each cell's level.
    levels: Vec<u32>,
    count: usize,
}

/// Effects that are being backfitted.
struct Table {
    sides: Vec<usize>,
    levels: Vec<u32>,
    effects: Vec<f64>,
    penalty: f64,
}

/// 1, 2 or 5 times a power of ten, giving about eight bands over all but the outer values.
fn band_width(values: &[f64]) -> f64 {
    let rough = (values[values.len() - 1 - values.len() / 20] - values[values.len() / 20]) / 10.0;
    let exponent = rough.log10().floor();
    let widths = ["1", "2", "5", "10"].map(|digit| format!("{digit}e{exponent}").parse().unwrap_or(rough));
    widths.into_iter().find(|&width| width >= rough).unwrap_or(rough)
}

impl Side {
    fn new(candidate: &Candidate, frame: &Frame, cells: &Cells) -> Result<Self> {
        let variable = &frame.variables[candidate.variable];
        let values_under = |atom: &Atom, form: &Form| -> Result<Vec<f64>> {
            let function = Function::bind(&Term::penalise(std::slice::from_ref(atom), form, None).0[0], variable)?;
            Ok(variable.values.entries.iter().map(|&x| function.of(x)).collect())
        };
        let mut atom = candidate.atom.clone();
        if !matches!(atom.operation, Operation::Band(_)) {
            atom.operation = Operation::Plain;
            let values = candidate.is_ordered.then(|| values_under(&atom, &Form::Smooth(None))).transpose()?;
            if let Some(values) = values.map(sorted_distinct).filter(|values| values.len() > MOST_VALUES) {
                atom.operation = Operation::Band(band_width(&values).to_string());
            }
        }
        let values = values_under(&atom, &Form::Shrink)?;
        let distinct = sorted_distinct(values.iter().copied());
        let of_entry: Vec<u32> = values.iter().map(|&x| distinct.partition_point(|&own| own < x) as u32).collect();
        let levels = cells.members.iter().map(|&row| of_entry[variable.values.codes[row as usize] as usize]).collect();
        Ok(Self { atom, variable: candidate.variable, levels, count: distinct.len() })
    }
}

impl Table {
    /// One Newton step for every level, with the rest of the model held.
    fn refit(&mut self, cells: &mut Cells) {
        let step = |(sums, effect): (Sums, &mut f64)| {
            let change = ((sums.score() - self.penalty * *effect) / (sums.expected + self.penalty)).clamp(-1.0, 1.0);
            *effect += change;
            change
        };
        let sums = cells.by_level(&self.levels, self.effects.len());
        let changes: Vec<f64> = sums.into_iter().zip(&mut self.effects).map(step).collect();
        cells.shift(&self.levels, &changes);
    }
}

struct Search {
    sides: Vec<Side>,
    cells: Cells,
    /// The one-way terms first, and then the tables that have been added.
    tables: Vec<Table>,
    /// The sides of each table that the model has.
    joined: Vec<Vec<usize>>,
    edf: f64,
    /// How many more coefficients the model can take.
    room: usize,
    proposed: Vec<ProposedTerm>,
}

impl Search {
    fn size(&self, sides: &[usize]) -> usize {
        sides.iter().fold(1, |size, &side| size.saturating_mul(self.sides[side].count))
    }

    /// Each cell's level in a table of these sides.
    fn levels(&self, sides: &[usize]) -> Vec<u32> {
        let mut levels = self.sides[sides[0]].levels.clone();
        for side in sides[1..].iter().map(|&side| &self.sides[side]) {
            for (level, own) in levels.iter_mut().zip(&side.levels) {
                *level = *level * side.count as u32 + own;
            }
        }
        levels
    }

    /// The model's terms that are margins of a table of these sides, with the intercept.
    fn margins(&self, sides: &[usize]) -> Vec<Margin> {
        let levels = |own: &[usize]| {
            let level = |cell: usize| {
                let digit = |at: usize| cell / self.size(&sides[at + 1..]) % self.sides[sides[at]].count;
                let places = (0..sides.len()).filter(|&at| own.contains(&sides[at]));
                places.fold(0, |level, at| level * self.sides[sides[at]].count + digit(at))
            };
            (0..self.size(sides)).map(level).collect()
        };
        let within = || self.tables.iter().filter(|table| table.sides.iter().all(|side| sides.contains(side)));
        // A side that is in two pairs has been counted twice.
        let times = |table: &Table| match table.sides[..] {
            [side] => 1.0 - within().filter(|pair| pair.sides.len() == 2 && pair.sides.contains(&side)).count() as f64,
            _ => 1.0,
        };
        let margin =
            |table: &Table| Margin { levels: levels(&table.sides), penalty: table.penalty, times: times(table) };
        let mut margins: Vec<Margin> = within().map(margin).collect();
        let times = 1.0 - margins.iter().map(|margin| margin.times).sum::<f64>();
        margins.push(Margin { levels: levels(&[]), penalty: 0.0, times });
        margins
    }

    /// Adds the best of these tables in turn, while it has the `least` evidence and leaves some room `kept_back`.
    fn add_from(&mut self, mut open: Vec<Vec<usize>>, least: f64, kept_back: usize, progress: Progress) {
        open.retain(|sides| !self.joined.contains(sides));
        let all = open.len() as f64;
        for _ in self.proposed.len()..MOST_TABLES {
            open.retain(|sides| self.size(sides) <= MOST_CELLS.min(self.room.saturating_sub(kept_back)));
            let weigh = |sides: Vec<usize>| {
                let sums = self.cells.by_level(&self.levels(&sides), self.size(&sides));
                (Evidence::new(&sums, &self.margins(&sides), self.cells.family, self.cells.dispersion), sides)
            };
            let mut weighed: Vec<(Evidence, Vec<usize>)> = open.into_iter().map(weigh).collect();
            let spare = |(evidence, sides): &(Evidence, Vec<usize>)| {
                evidence.strength - least.max(PER_CELL * self.size(sides) as f64)
            };
            let so_far: f64 = self.proposed.iter().map(|table| table.gain).sum();
            weighed.retain(|(evidence, _)| evidence.gain > MATERIAL * so_far);
            weighed.sort_by(|a, b| spare(a).total_cmp(&spare(b)));
            let Some((evidence, sides)) = weighed.pop().filter(|best| spare(best) >= 0.0) else { return };
            self.add(sides, evidence);
            // A table that is far short is not screened again.
            weighed.retain(|(evidence, _)| evidence.strength > least / 4.0);
            open = weighed.into_iter().map(|(_, sides)| sides).collect();
            progress(1.0 - open.len() as f64 / all);
        }
    }

    fn backfit(&mut self) {
        for _ in 0..SWEEPS {
            self.tables.iter_mut().rev().for_each(|table| table.refit(&mut self.cells));
        }
    }

    fn add(&mut self, sides: Vec<usize>, Evidence { penalty, edf, gain, .. }: Evidence) {
        let size = self.size(&sides);
        self.tables.push(Table {
            sides: sides.clone(),
            levels: self.levels(&sides),
            effects: vec![0.0; size],
            penalty,
        });
        self.backfit();
        (self.edf, self.room) = (self.edf + edf, self.room - size);
        self.cells.measure(self.edf);

        let atoms: Vec<Atom> = sides.iter().map(|&side| self.sides[side].atom.clone()).collect();
        let reason = format!(
            "Add a shrunken table of {}, with {} and about {} degrees of freedom. {}",
            atoms.iter().map(|atom| atom.column.as_str()).collect::<Vec<_>>().join(" by "),
            count(size, "cell"),
            fixed(edf, 0),
            expected_fall(gain)
        );
        let change = Term::penalise(&atoms, &Form::Shrink, None).to_string();
        self.proposed.push(ProposedTerm { change, gain, is_worthwhile: true, reason });
        self.joined.push(sides);
    }

    /// Each table of three that holds a pair which the model has.
    fn triples(&self) -> Vec<Vec<usize>> {
        let mut triples = Vec::new();
        for pair in self.joined.iter().filter(|sides| sides.len() == 2) {
            for third in (0..self.sides.len()).filter(|third| !pair.contains(third)) {
                let mut triple = [&pair[..], &[third]].concat();
                triple.sort_unstable();
                triples.extend((!triples.contains(&triple)).then_some(triple));
            }
        }
        triples
    }
}

pub(super) fn search(
    Selection { formula, frame, .. }: &Selection,
    candidates: &[Candidate],
    fit: &Fit,
    cells: Cells,
    progress: Progress,
) -> Result<Vec<ProposedTerm>> {
    let mut sides = candidates.iter().map(|own| Side::new(own, frame, &cells)).collect::<Result<Vec<_>>>()?;
    sides.retain(|side| (2..=MOST_CELLS / 2).contains(&side.count));
    let side_of = |atom: &Atom| sides.iter().position(|side| frame.index_of(&atom.column).ok() == Some(side.variable));
    let mut joined: Vec<Vec<usize>> =
        formula.terms.iter().filter_map(|term| term.0.iter().map(side_of).collect::<Option<_>>()).collect();
    joined.iter_mut().for_each(|sides| sides.sort_unstable());
    let penalty = cells.dispersion / GIVEN_BACK;
    let one_way = |(at, side): (usize, &Side)| Table {
        sides: vec![at],
        levels: side.levels.clone(),
        effects: vec![0.0; side.count],
        penalty,
    };
    let tables = sides.iter().enumerate().map(one_way).collect();

    // A fifth is kept back, for forms that have more coefficients than those fitted so far.
    let (widest, all) = (fit.coding.widest.len(), fit.coding.names.len());
    let room = (limits::COEFFICIENTS.min(limits::CROSSED / widest.max(1)) * 4 / 5).saturating_sub(all - widest);
    let pairs: Vec<Vec<usize>> = (0..sides.len()).flat_map(|b| (0..b).map(move |a| vec![a, b])).collect();
    let first = FIRST + 2.0 * (pairs.len() as f64).ln();
    let mut search = Search { sides, cells, tables, joined, edf: fit.edf(), room, proposed: Vec::new() };
    search.backfit();
    let stage = |from: f64, length: f64| move |share: f64| progress(from + length * share);
    search.add_from(pairs.clone(), first, 0, &stage(0.0, 0.55));
    if search.joined.iter().any(|sides| sides.len() > 1) {
        search.add_from(pairs, FURTHER, ROOM_FOR_TRIPLES, &stage(0.55, 0.15));
        search.add_from(search.triples(), STRONG, 0, &stage(0.7, 0.3));
    }
    Ok(search.proposed)
}
