//! A table made ready to look up. Making it is also the search for gaps and overlaps.
//!
//! Each key's axis is cut at every edge that a row names, into pieces that no row can tell apart:
//!
//! ```text
//! piece   0        1     2          3     4
//!         below a  a     a to b     b     above b
//! ```
//!
//! The rows that hold a piece are then cut by the next key. A piece that no row holds is a gap, unless it lies beyond the
//! last band. Two rows left after the last key overlap.

use super::answers::{Domain, Labels, suburb, yes_or_no};
use super::band::{Band, units};
use super::{Gives, RatingTable};
use crate::money::{Exact, Rounding};
use crate::notice::{Code, Notice, Result};
use crate::table::Mark;
use crate::table::number::{is_dash, is_unknown};
use crate::text::quoted;
use std::cell::Cell;

/// A key cell that holds whatever no other row does.
const OTHER: [&str; 9] = ["other", "others", "all other", "all others", "any other", "any", "all", "otherwise", "*"];

pub enum Node {
    /// `None` for a blank cell.
    Value(Option<Exact>),
    Split {
        edges: Vec<Exact>,
        pieces: Vec<Node>,
    },
    /// Beyond the table's bands.
    Outside,
    /// No answer can fall here.
    Impossible,
}

/// One value of the table, with the bands of each key that lead to it. No bands means any other.
struct Entry {
    keys: Vec<Vec<Band>>,
    value: Option<Exact>,
    row: usize,
}

pub struct Key<'a> {
    pub name: &'a str,
    pub domain: &'a Domain,
}

pub fn is_other(text: &str) -> bool {
    OTHER.contains(&text.trim().to_lowercase().as_str())
}

pub fn is_blank(text: &str) -> bool {
    is_unknown(text.trim()) || is_dash(text.trim())
}

/// The parts of a cell that lists several. A comma between thousands parts nothing.
pub fn parts(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(';').flat_map(|part| part.split(", ")).map(str::trim).filter(|part| !part.is_empty())
}

fn bands(cell: &str, Key { name, domain }: &Key) -> Result<Vec<Band>, String> {
    let one = |text: &str| match domain {
        Domain::Labels(labels) => labels.find(text).filter(|_| !labels.is_open || !is_other(text)).map(Band::only),
        Domain::YesNo => yes_or_no(text).map(|yes| Band::only(Exact::new(yes.into(), 0))),
        Domain::Places { suburbs, .. } => {
            suburbs.find(text).map(suburb).map(Band::only).or_else(|| Band::parse(text).filter(|_| !text.contains(',')))
        }
        Domain::Numbers { .. } => Band::parse(text),
        Domain::Terms(_) => match units(text) {
            units if units.iter().all(|unit| unit == "month") => Band::parse(text),
            units if units.iter().all(|unit| unit == "year") => {
                Band::parse(text).map(|band| band.times(Exact::new(12, 0)))
            }
            _ => None,
        },
    };
    match one(cell) {
        Some(band) => Ok(vec![band]),
        None if is_other(cell) => Ok(Vec::new()),
        None => parts(cell).map(one).collect::<Option<Vec<_>>>().filter(|bands| !bands.is_empty()).ok_or_else(|| {
            match domain {
                Domain::Labels(_) | Domain::YesNo => format!("{name} {}", domain.read(cell).err().unwrap_or_default()),
                _ => format!(
                    "{} is not a band of {name}. Write it as 16-21, up to 50, over 50 to 70, or 60+",
                    quoted(cell)
                ),
            }
        }),
    }
}

fn value(cell: &str, gives: Gives, zones: &mut Labels) -> Result<Option<Exact>, String> {
    let figure = || Exact::parse(cell, Mark::Point).map(Exact::without_dust);
    match gives {
        _ if cell.trim().is_empty() || gives != Gives::Zone && is_blank(cell) => return Ok(None),
        Gives::Zone => Some(zones.add(cell)),
        // "+15%" may mean 1.15, and "1,150" may mean 1.150.
        Gives::Factor if cell.contains(['$', '+']) || cell.contains(',') && !cell.contains('%') => None,
        Gives::Factor => figure().filter(|&factor| factor >= Exact::ZERO),
        Gives::Amount => figure().filter(|_| !cell.contains('%')),
    }
    .map(Some)
    .ok_or_else(|| {
        let wanted =
            if gives == Gives::Factor { "a factor, such as 1.15 or 115%" } else { "an amount, such as 250.00" };
        format!("{} is not {wanted}", quoted(cell))
    })
}

/// An answer has no unit, so the bands of one key must share theirs.
fn check_units<'a>(cells: impl Iterator<Item = &'a String>, key: &Key) -> Result<(), String> {
    let mut named = cells.filter(|_| matches!(key.domain, Domain::Numbers { .. })).flat_map(|cell| units(cell));
    match named.next().and_then(|first| Some((named.find(|unit| *unit != first)?, first))) {
        Some((other, first)) => {
            Err(format!("{} is in both {first} and {other}. Write every band in one unit", key.name))
        }
        None => Ok(()),
    }
}

fn entries(table: &RatingTable, keys: &[Key], zones: &mut Labels) -> Result<Vec<Entry>, String> {
    let (down, top) = keys.split_at(keys.len() - usize::from(!table.across.is_empty()));
    for (place, key) in down.iter().enumerate() {
        check_units(table.rows.iter().filter_map(|row| row.get(place)), key)?;
    }
    top.iter().try_for_each(|key| check_units(table.across.iter(), key))?;
    let headed = |heading: &String| top.iter().map(|key| bands(heading, key)).collect::<Result<Vec<_>, _>>();
    let mut columns = table.across.iter().map(headed).collect::<Result<Vec<_>, _>>()?;
    columns.resize(columns.len().max(1), Vec::new());
    let mut entries = Vec::new();
    for (row, cells) in table.rows.iter().enumerate() {
        let in_row = |problem: String| format!("in row {}, {problem}", row + 1);
        if cells.len() != down.len() + columns.len() {
            return Err(in_row(format!(
                "there are {} cells, where {} belong",
                cells.len(),
                down.len() + columns.len()
            )));
        }
        let own = cells
            .iter()
            .zip(down)
            .map(|(cell, key)| bands(cell, key))
            .collect::<Result<Vec<_>, _>>()
            .map_err(in_row)?;
        for (cell, column) in cells[down.len()..].iter().zip(&columns) {
            let value = value(cell, table.gives, zones).map_err(in_row)?;
            entries.push(Entry { keys: [&own[..], column].concat(), value, row });
        }
    }
    Ok(entries)
}

fn piece_of(edges: &[Exact], value: Exact) -> usize {
    edges.binary_search(&value).map_or_else(|next| 2 * next, |edge| 2 * edge + 1)
}

/// An answer that falls in a piece, if any can.
fn example(piece: usize, edges: &[Exact], domain: &Domain, listed: &[Exact]) -> Option<Exact> {
    let (below, above) = ((piece / 2).checked_sub(1).map(|edge| edges[edge]), edges.get(piece / 2).copied());
    if piece % 2 == 1 {
        return above.filter(|edge| domain.takes(*edge) || listed.binary_search(edge).is_ok());
    }
    let candidates = [
        below.map(|below| below.whole(Rounding::Down) + Exact::ONE),
        above.map(|above| above.whole(Rounding::Up) - Exact::ONE),
        below.zip(above).map(|(below, above)| (below + above).over(Exact::new(2, 0))),
    ];
    candidates.into_iter().flatten().find(|&value| piece_of(edges, value) == piece && domain.takes(value))
}

struct Builder<'a> {
    keys: &'a [Key<'a>],
    /// The work that may still be done for the whole schedule.
    budget: &'a Cell<usize>,
    /// An answer to each key so far.
    path: Vec<Exact>,
}

impl Builder<'_> {
    fn spend(&self, work: usize) -> Result<()> {
        let left = self.budget.get().checked_sub(work);
        self.budget.set(left.unwrap_or(0));
        left.map(drop)
            .ok_or_else(|| Notice::error(Code::TooLarge, "its rows cross in too many ways to be checked. Split it."))
    }

    fn place(&self) -> String {
        let answers =
            self.keys.iter().zip(&self.path).map(|(key, &value)| format!("{} {}", key.name, key.domain.written(value)));
        answers.collect::<Vec<_>>().join(" with ")
    }

    fn node(&mut self, entries: &[&Entry]) -> Result<Node> {
        let level = self.path.len();
        let Some(&Key { domain, .. }) = self.keys.get(level) else { return self.leaf(entries) };
        let mut listed = domain.listed();
        listed.sort();
        let bands = || entries.iter().flat_map(|entry| &entry.keys[level]);
        let own = domain.range().into_iter().flat_map(|(range, _)| range.edges()).chain(listed.iter().copied());
        let mut edges: Vec<Exact> = bands().flat_map(|band| band.edges()).chain(own).chain([Exact::ZERO]).collect();
        self.spend(edges.len())?;
        edges.sort();
        edges.dedup();

        let is_place = matches!(domain, Domain::Places { .. });
        let zero = piece_of(&edges, Exact::ZERO);
        let mut holders: Vec<Vec<&Entry>> = vec![Vec::new(); 2 * edges.len() + 1];
        for (entry, band) in entries.iter().flat_map(|&entry| entry.keys[level].iter().map(move |band| (entry, band))) {
            // Suburbs lie below zero, and "up to 2999" must not take them in.
            let start = if is_place { zero } else { 0 };
            let from = band.low.map_or(start, |low| piece_of(&edges, low.at) + usize::from(!low.is_inside));
            let to = band.high.map_or(holders.len(), |high| piece_of(&edges, high.at) + usize::from(high.is_inside));
            self.spend(to.saturating_sub(from))?;
            holders.iter_mut().take(to).skip(from).for_each(|own| own.push(entry));
        }
        let others: Vec<&Entry> = entries.iter().copied().filter(|entry| entry.keys[level].is_empty()).collect();
        let is_held = |piece: &usize| !holders[*piece].is_empty();
        let numbers = if is_place { zero } else { 0 }..holders.len();
        let span = numbers.clone().find(is_held).zip(numbers.rev().find(is_held));
        let has_suburbs = is_place && (0..zero).any(|piece| is_held(&piece));

        let mut pieces = Vec::with_capacity(holders.len());
        for (piece, own) in holders.iter().enumerate() {
            let Some(answer) = example(piece, &edges, domain, &listed) else {
                pieces.push(Node::Impossible);
                continue;
            };
            // "Other" cannot speak for a suburb whose postcode may be listed, nor the reverse.
            let is_unknowable = is_place && if piece < zero { span.is_some() } else { has_suburbs && span.is_none() };
            let is_beyond = matches!(domain, Domain::Numbers { range: None, .. } | Domain::Places { range: None, .. })
                && span.is_some_and(|(first, last)| piece < first || piece > last);
            self.path.push(answer);
            pieces.push(match (&own[..], &others[..]) {
                ([], _) if is_unknowable => Node::Outside,
                ([], []) if is_beyond => Node::Outside,
                ([], []) => return Err(self.gap(answer)),
                ([], others) => self.node(others)?,
                (own, _) => self.node(own)?,
            });
            self.path.pop();
        }
        Ok(Node::Split { edges, pieces })
    }

    fn gap(&self, answer: Exact) -> Notice {
        let or_whole = if answer.is_whole() { "" } else { " Or make its question a whole number." };
        let message = format!(
            "there is a gap, with no row for {}. Add one, or a row for “other”, and leave it blank for no price.{or_whole}",
            self.place()
        );
        Notice::error(Code::TableGap, message)
    }

    fn leaf(&self, entries: &[&Entry]) -> Result<Node> {
        self.spend(1)?;
        let Some(second) = entries.iter().find(|entry| !std::ptr::eq(**entry, entries[0])) else {
            return Ok(Node::Value(entries[0].value));
        };
        let which = match [entries[0].row + 1, second.row + 1] {
            [one, other] if one == other => "two columns".to_owned(),
            [one, other] => format!("rows {one} and {other}"),
        };
        let message =
            format!("{which} overlap: both hold {}. Say which has it, as in “up to 50” and “over 50”.", self.place());
        Err(Notice::error(Code::TableOverlap, message))
    }
}

/// The table's index, and its zones if it gives any. A message follows the table's name.
pub fn build(table: &RatingTable, keys: &[Key], budget: &Cell<usize>) -> Result<(Node, Labels)> {
    let mut zones = Labels::default();
    let entries = entries(table, keys, &mut zones).map_err(|problem| Notice::error(Code::BadValue, problem + "."))?;
    let node = Builder { keys, budget, path: Vec::new() }.node(&entries.iter().collect::<Vec<_>>())?;
    Ok((node, zones))
}

impl Node {
    /// The value for some answers, of which `None` is not known. It gives `None` where that would matter.
    pub fn find(&self, answers: &[Option<Exact>]) -> Option<&Self> {
        let (Self::Split { edges, pieces }, [answer, rest @ ..]) = (self, answers) else { return Some(self) };
        if let Some(answer) = answer {
            return pieces[piece_of(edges, *answer)].find(rest);
        }
        let mut found = pieces.iter().filter(|piece| !matches!(piece, Self::Impossible)).map(|piece| piece.find(rest));
        let first = found.next()??;
        let is_same = |other: Option<&Self>| matches!((first, other), (Self::Value(a), Some(Self::Value(b))) if a == b);
        (matches!(first, Self::Value(_)) && found.all(is_same)).then_some(first)
    }
}
