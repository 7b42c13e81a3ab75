//! The questions and tables that carry the further rating factors into a schedule.

use crate::money::Exact;
use crate::relativity::{Joint, OneWay, RelativityTables};
use crate::schedule::tariff::{AnswerKind, RatingQuestion, RatingTable, Tariff, key_of};
use crate::table::Mark;

const NO_ESTIMATE: &str = "No relativity could be estimated for it, and none is adopted.";
/// A range with no bottom. Without one, a question takes no negative number.
const ANY_NUMBER: &str = "up to 1000000000";

/// How a factor's levels are written as the keys of a table.
#[derive(Clone, Copy)]
enum Keys {
    Classes,
    /// With the level for any that is not listed, if the question can lead to it.
    Levels {
        has_default: bool,
    },
    Bands {
        is_whole: bool,
    },
}

/// Square brackets would end its name in a formula.
fn question_name(factor: &OneWay) -> String {
    factor.name.replace(['[', ']'], " ")
}

fn written(figure: Option<Exact>) -> String {
    figure.map(|own| own.to_string()).unwrap_or_default()
}

/// The band from one number up to but not including another. An absent end is open.
fn band(from: Option<Exact>, next: Option<Exact>, is_whole: bool) -> String {
    match (from, next) {
        (None, None) => "any".to_owned(),
        (Some(from), None) => format!("{from} and over"),
        (None, Some(next)) if is_whole => format!("up to {}", next - Exact::ONE),
        (None, Some(next)) => format!("under {next}"),
        (Some(from), Some(next)) if !is_whole => format!("{from} to under {next}"),
        (Some(from), Some(next)) if next - Exact::ONE == from => from.to_string(),
        (Some(from), Some(next)) => format!("{from} to {}", next - Exact::ONE),
    }
}

/// Each key of one side of a table, with a level that it stands for. `is_same` says which neighbours share a band.
fn side(factor: &OneWay, keys: Keys, is_same: impl Fn(usize, usize) -> bool) -> Vec<(String, Option<usize>)> {
    let levels = factor.levels.iter().cloned().zip((0..).map(Some));
    match keys {
        // A study may list classes that are not in its data.
        Keys::Classes => levels.chain([("*".to_owned(), None)]).collect(),
        Keys::Levels { has_default } => {
            levels.take(factor.levels.len() - usize::from(factor.has_default && !has_default)).collect()
        }
        Keys::Bands { is_whole } => {
            let starts: Vec<(Exact, usize)> =
                factor.curve.chunk_by(|a, b| is_same(a.1, b.1)).map(|run| run[0]).collect();
            let key = |(place, &(from, level)): (usize, &(Exact, usize))| {
                let next = starts.get(place + 1).map(|&(next, _)| next);
                (band((place > 0).then_some(from), next, is_whole), Some(level))
            };
            starts.iter().enumerate().map(key).collect()
        }
    }
}

/// Adds a factor's question. One that the tariff already has keeps its wording and its kind.
fn ask(factor: &OneWay, tariff: &mut Tariff) -> Keys {
    let (name, base) = (question_name(factor), factor.levels[factor.base].clone());
    let is_whole = factor.curve.iter().all(|&(start, level)| {
        start.is_whole() && Exact::parse(&factor.levels[level], Mark::Point).is_some_and(Exact::is_whole)
    });
    let is_used = tariff.tables.iter().flat_map(|table| &table.by).any(|key| key_of(key) == key_of(&name));
    let place = tariff.questions.iter().position(|own| key_of(&own.name) == key_of(&name));
    let is_new = place.is_none();
    if is_new {
        let mut question = RatingQuestion { name, default: base, ..RatingQuestion::default() };
        match factor.curve.first() {
            None => question.options = factor.levels.clone(),
            Some(&(lowest, _)) => {
                question.kind = if is_whole { AnswerKind::WholeNumber } else { AnswerKind::Number };
                question.range = if lowest < Exact::ZERO { ANY_NUMBER } else { "" }.to_owned();
            }
        }
        tariff.questions.push(question);
    }
    let place = place.unwrap_or(tariff.questions.len() - 1);
    let question = &mut tariff.questions[place];
    match question.kind {
        AnswerKind::Number | AnswerKind::WholeNumber if !factor.curve.is_empty() => {
            Keys::Bands { is_whole: is_whole && question.kind == AnswerKind::WholeNumber }
        }
        // The user's own options and tables have no place for the default.
        AnswerKind::Choice if factor.has_default && (is_new || !is_used && question.options.is_empty()) => {
            question.unlisted = factor.levels[factor.levels.len() - 1].clone();
            Keys::Levels { has_default: true }
        }
        _ => Keys::Levels { has_default: false },
    }
}

fn one_way(factor: &OneWay, keys: Keys) -> RatingTable {
    let name = question_name(factor);
    let rows = side(factor, keys, |a, b| factor.values[a] == factor.values[b]).into_iter();
    RatingTable {
        name: format!("{name} factor"),
        by: vec![name],
        rows: rows.map(|(key, level)| vec![key, written(level.and_then(|level| factor.values[level]))]).collect(),
        note: NO_ESTIMATE.to_owned(),
        ..RatingTable::default()
    }
}

impl RelativityTables {
    /// A grid, with its shortest side across.
    fn joint_table(&self, joint: &Joint, keys: &[Keys]) -> RatingTable {
        let of_side = |(own, &factor): (usize, &usize)| {
            let stride = joint.stride(own);
            let is_same = |a: usize, b: usize| {
                joint.first_slice(own).all(|first| joint.cells[first + a * stride] == joint.cells[first + b * stride])
            };
            // Each key, with how far along the cells it leads.
            let keys = side(&self.factors[factor], keys[factor], is_same).into_iter();
            (factor, keys.map(|(key, level)| (key, level.map(|level| level * stride))).collect::<Vec<_>>())
        };
        let mut sides: Vec<_> = joint.factors.iter().enumerate().map(of_side).collect();
        sides.sort_by_key(|(_, keys)| std::cmp::Reverse(keys.len()));
        let (down, across) = (&sides[..sides.len() - 1], &sides[sides.len() - 1].1);
        let further = |place: Option<usize>, step: &Option<usize>| Some(place? + (*step)?);
        let mut rows = vec![(Vec::new(), Some(0))];
        for (_, keys) in down {
            let longer = |(row, place): (Vec<String>, Option<usize>)| {
                keys.iter()
                    .map(move |(key, step)| ([&row[..], std::slice::from_ref(key)].concat(), further(place, step)))
            };
            rows = rows.into_iter().flat_map(longer).collect();
        }
        let figure = |place: Option<usize>| written(place.map_or(Some(Exact::ONE), |place| joint.cells[place]));
        let filled = |(row, place): (Vec<String>, Option<usize>)| {
            row.into_iter().chain(across.iter().map(|(_, step)| figure(further(place, step)))).collect()
        };
        let name_of = |factor: &usize| question_name(&self.factors[*factor]);
        RatingTable {
            name: format!("{} factor", joint.factors.iter().map(name_of).collect::<Vec<_>>().join(" by ")),
            by: sides.iter().map(|(factor, _)| name_of(factor)).collect(),
            rows: rows.into_iter().map(filled).collect(),
            across: across.iter().map(|(key, _)| key.clone()).collect(),
            note: NO_ESTIMATE.to_owned(),
            ..RatingTable::default()
        }
    }

    /// Adds each further factor's question and table, then each joint table.
    pub(crate) fn add_to(&self, tariff: &mut Tariff) {
        let mut keys = vec![Keys::Classes; self.factors.len()];
        for (place, factor) in self.further() {
            keys[place] = ask(factor, tariff);
            tariff.tables.push(one_way(factor, keys[place]));
        }
        tariff.tables.extend(self.joints.iter().map(|joint| self.joint_table(joint, &keys)));
    }
}
