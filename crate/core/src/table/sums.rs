//! Finds the rows that are totals of other rows, by their labels and by their figures.
//!
//! | The label | It is a total |
//! |---|---|
//! | `Total`, `Subtotal`, `All classes`, `1 Total` | Always, in a column of classes or periods |
//! | `Total light vehicles` | Unless its figures are too small to be one |
//! | `All regions`, `Combined`, a blank | If other rows add up to it, with masked cells allowed for |
//! | Anything else | If other rows add up to it in so many digits that chance is ruled out |

use super::meaning::{Wording, understood};
use super::number::{self, is_figure, is_unknown};
use super::period::looks_like_period;
use super::{Coded, Column, Table};
use crate::choice::{Choice, Mark};
use crate::notice::{Code, Level, Notice, Result};
use crate::text::{list, quoted};
use hashbrown::HashMap;

/// A column with more labels than this holds identifiers.
const MOST_LABELS: usize = 500;
/// In a longer table, a total is looked for only under a label that hints at one.
const MOST_ROWS_SEARCHED: usize = 20_000;
/// Every subset of this many labels can be tried as a subtotal's parts.
const MOST_SUBSET_LABELS: usize = 12;
/// A column with more distinct texts than this is searched for no more than the word "total".
const MOST_TEXTS: usize = 4 * MOST_LABELS;
/// The digits that must agree before a row is a total on its figures alone.
const DIGITS_BEYOND_CHANCE: usize = 7;
/// Fewer will do for a last row whose label is no code, since that is where a total stands.
const DIGITS_IN_LAST_ROW: usize = 4;

/// Whether a label says "total" and names nothing in particular.
fn is_plain_total(label: &str) -> bool {
    const LABELS: &str = "total,totals,grand total,subtotal,sub-total,sub total,all,sum,overall,\
                          all classes,all vehicles,all years,all states";
    let label = label.trim_end_matches([':', '.']);
    LABELS.split(',').any(|total| label.eq_ignore_ascii_case(total))
}

/// Whether a label calls its row or column a total.
pub fn is_total(label: &str) -> bool {
    // "Sum of claims" is how a pivot table heads any column.
    is_plain_total(label) || totalled(label).is_some() && !label.starts_with("Sum of ")
}

/// The `Car` in `Car Total` and `Total Car`.
fn totalled(label: &str) -> Option<&str> {
    let is_word = |word: &&str| ["total", "subtotal", "sub-total"].iter().any(|total| word.eq_ignore_ascii_case(total));
    let label = label.trim_end_matches([':', '.']);
    if let Some(rest) = label.strip_prefix("Sum of ").or_else(|| label.strip_prefix("Total for ")) {
        return Some(rest);
    }
    let before = label.rsplit_once(' ').filter(|(_, last)| is_word(last)).map(|(rest, _)| rest);
    before.or_else(|| label.split_once(' ').filter(|(first, _)| is_word(first)).map(|(_, rest)| rest))
}

/// How strongly a label says that its row is a total.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Claim {
    /// Nothing in it suggests one.
    None,
    /// Such as `All regions`, or a blank.
    Hint,
    /// Such as `Total light vehicles`.
    Worded,
    /// Such as `Total`.
    Plain,
}

fn claim(label: &str) -> Claim {
    if label.bytes().filter(u8::is_ascii_alphabetic).count() < 3 {
        return if label.is_empty() { Claim::Hint } else { Claim::None };
    }
    if is_plain_total(label) {
        return Claim::Plain;
    }
    let wording = Wording::of(label);
    let hints = "all,total*,subtotal*,sum,overall,combined,both,whole,entire,statewide,nationwide,\
                 national,aggregate,persons,portfolio,any";
    if wording.has("total loss*,total and permanent,total permanent,total disab*,all other*,all terrain,all wheel") {
        Claim::None
    } else if is_total(label) {
        Claim::Worded
    } else if wording.has(hints) {
        Claim::Hint
    } else {
        Claim::None
    }
}

/// Whether a label such as `2021-2022` stands among single years, and so may be their total.
fn spans_years(label: &str, mut others: impl Iterator<Item = impl AsRef<str>>) -> bool {
    let is_year = |text: &str| text.len() == 4 && looks_like_period(text);
    label.len() > 6 && label.get(..4).is_some_and(|first| others.any(|other| other.as_ref() == first) && is_year(first))
}

/// A column's figures, with NaN for any cell that is not one.
fn lenient_figures(column: Column) -> Coded<f64> {
    let texts = column.texts();
    let mark = column.mark(&texts, &mut Vec::new()).unwrap_or(Mark::Point);
    texts.map(|text| number::value(text, mark).unwrap_or(f64::NAN))
}

/// How one label's figures stand to the sum of some others'.
#[derive(Default)]
struct Agreement {
    /// The significant digits in the distinct figures that equal the sum of two or more parts.
    digits: usize,
    /// The cells that equal their parts' sum, but for rounding.
    equal: usize,
    /// Above the sum of parts of which some are masked, and by what factor at most.
    masked: usize,
    furthest_above_masked: f64,
    /// Within a tenth of the sum.
    near: usize,
    /// Neither equal, masked nor near.
    apart: usize,
    /// Smaller than one of its parts, as no total can be.
    too_small: usize,
    /// Whether every part keeps the same share throughout, as in figures that were made up by multiplying.
    is_proportional: bool,
}

impl Agreement {
    /// A printed total may have a slip in one figure of ten.
    fn holds(&self) -> bool {
        self.equal + self.masked > 0 && self.apart == 0 && self.near * 10 <= self.equal + self.masked
    }
}

/// The figures of one label in one cell, added up.
#[derive(Clone, Copy, Default)]
struct Sum {
    known: f64,
    /// Whether any of them is unknown, so that `known` may fall short.
    is_masked: bool,
}

/// One column's labels, each with its figures in every cell that the other keys make.
struct Breakdown<'t> {
    labels: Vec<&'t str>,
    /// For each label, its sum in each cell and measure. `None` has no row.
    figures: Vec<Vec<Option<Sum>>>,
    /// Each label's sum of all its known figures.
    sums: Vec<f64>,
    measures: usize,
}

impl<'t> Breakdown<'t> {
    /// From the rows not yet known to be totals. `None` if it would hold too many figures.
    fn new(texts: &Coded<&'t str>, keys: &[&Coded<&str>], measures: &[Coded<f64>], is_sum: &[bool]) -> Option<Self> {
        let (mut cells, mut key) = (HashMap::<Vec<u32>, usize>::new(), Vec::new());
        let mut figures = vec![Vec::new(); texts.entries.len()];
        for row in (0..is_sum.len()).filter(|&row| !is_sum[row]) {
            key.clear();
            key.extend(keys.iter().map(|labels| labels.codes[row]));
            let next = cells.len();
            let first = *cells.entry_ref(&key[..]).or_insert(next) * measures.len();
            if cells.len() * measures.len() * figures.len() > 4_000_000 {
                return None;
            }
            let own: &mut Vec<Option<Sum>> = &mut figures[texts.codes[row] as usize];
            own.resize(own.len().max(first + measures.len()), None);
            for (sum, values) in own[first..].iter_mut().zip(measures) {
                let (sum, value) = (sum.get_or_insert_default(), *values.at(row));
                if value.is_nan() { sum.is_masked = true } else { sum.known += value }
            }
        }
        let sums = figures.iter().map(|own| own.iter().flatten().map(|sum| sum.known).sum()).collect();
        Some(Self { labels: texts.entries.clone(), figures, sums, measures: measures.len() })
    }

    /// The figures in one cell of those `parts` that have a row there.
    fn given(&self, parts: &[usize], cell: usize) -> Vec<Sum> {
        parts.iter().filter_map(|&part| *self.figures[part].get(cell)?).collect()
    }

    /// For each measure, whether a label's figures always lie among its parts', as an average does beside totals.
    fn averages(&self, label: usize, parts: &[usize]) -> Vec<bool> {
        let is_among = |(cell, own): (usize, &Option<Sum>)| {
            let given = self.given(parts, cell);
            own.is_none_or(|own| {
                given.iter().any(|part| part.known <= own.known) && given.iter().any(|part| part.known >= own.known)
            })
        };
        let is_average =
            |measure: usize| self.figures[label].iter().enumerate().skip(measure).step_by(self.measures).all(is_among);
        let averages: Vec<bool> = (0..self.measures).map(is_average).collect();
        // Without a label that hints at a total, every measure must bear it out.
        let are_excused = averages.contains(&false) && claim(self.labels[label]) > Claim::None;
        averages.into_iter().map(|is_average| is_average && are_excused).collect()
    }

    /// Holds a label's figures against the sum of its `parts`, cell by cell.
    fn compare(&self, label: usize, parts: &[usize]) -> Agreement {
        let averages = self.averages(label, parts);
        let (mut agreement, mut matched, mut shares) = (Agreement::default(), Vec::new(), Vec::new());
        let mut rounded = 0;
        for (cell, own) in self.figures[label].iter().enumerate().filter(|(cell, _)| !averages[cell % self.measures]) {
            let Some(own) = own.filter(|own| !own.is_masked).map(|own| own.known) else { continue };
            let given = self.given(parts, cell);
            let known = || given.iter().map(|sum| sum.known);
            let (sum, largest) = (known().sum::<f64>(), known().fold(0.0, f64::max));
            if own == 0.0 && sum == 0.0 {
                continue;
            }
            if (own - sum).abs() <= (0.5 * (given.len() + 1) as f64).min(0.002 * own.abs()) {
                agreement.equal += 1;
                if largest < sum && !matched.contains(&own) && matched.len() < 20 {
                    matched.push(own);
                    rounded += usize::from((own - sum).abs() > 1e-6);
                    shares.push(largest / sum);
                }
            } else if given.iter().any(|sum| sum.is_masked) && own > sum {
                agreement.masked += 1;
                agreement.furthest_above_masked = agreement.furthest_above_masked.max(own / sum);
            } else if (own - sum).abs() <= 0.1 * own && own >= largest {
                agreement.near += 1;
            } else {
                agreement.apart += 1;
                agreement.too_small += usize::from(own < largest);
            }
        }
        let significant = |value: &f64| format!("{value:.2}").replace('.', "").trim_matches(['0', '-']).len();
        agreement.digits = matched.iter().map(significant).sum::<usize>().saturating_sub(rounded);
        agreement.is_proportional = shares.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 1e-9);
        agreement
    }

    /// The agreement with some, but not all, of the other labels: a run just before or after it, or with `any_subset`
    /// any of them.
    fn subtotal(&self, label: usize, others: &[usize], any_subset: bool) -> Option<Agreement> {
        let place = others.partition_point(|&other| other < label);
        let tried = |parts: &[usize]| {
            let sum: f64 = parts.iter().map(|&part| self.sums[part]).sum();
            let is_near = (sum / self.sums[label] - 1.0).abs() < if any_subset { 0.5 } else { 0.02 };
            is_near.then(|| self.compare(label, parts)).filter(Agreement::holds)
        };
        let least = if any_subset { 1 } else { 2 };
        let before = (least..=place.min(60)).map(|length| &others[place - length..place]);
        let after = (least..=(others.len() - place).min(60)).map(|length| &others[place..place + length]);
        before.chain(after).find_map(tried).or_else(|| {
            let subsets = if any_subset && others.len() <= MOST_SUBSET_LABELS { 1usize << others.len() } else { 0 };
            (1..subsets).find_map(|bits| {
                let parts: Vec<usize> = (0..others.len()).filter(|i| bits >> i & 1 == 1).map(|i| others[i]).collect();
                tried(&parts).filter(|agreement| agreement.equal > 0)
            })
        })
    }

    /// Whether a label is a total of some of the `others`. The less its wording claims, the more its figures must show.
    fn judge(&self, label: usize, others: &[usize], claim: Claim, is_key: bool) -> Finding {
        let all = self.compare(label, others);
        let is_last = others.last().is_none_or(|&last| last < label);
        let is_code = self.labels[label].starts_with(char::is_numeric);
        let is_blank = self.labels[label].is_empty();
        match claim {
            Claim::None => {
                let is_certain = |found: &Agreement, digits: usize| found.digits >= digits && !found.is_proportional;
                let needed = if is_last && !is_code { DIGITS_IN_LAST_ROW } else { DIGITS_BEYOND_CHANCE };
                if all.holds() && is_certain(&all, needed) {
                    Finding::Unnamed
                } else if all.holds() && all.equal == 0 {
                    let is_likely =
                        is_key && is_last && !is_code && others.len() > 2 && all.furthest_above_masked < 1.5;
                    if is_likely { Finding::Unclear } else { Finding::Data }
                } else if all.holds() && all.digits > 1 && !is_key && !is_code {
                    Finding::Doubtful
                } else if self
                    .subtotal(label, others, false)
                    .is_some_and(|found| is_certain(&found, DIGITS_BEYOND_CHANCE))
                {
                    Finding::Unnamed
                } else {
                    Finding::Data
                }
            }
            _ if all.holds() && is_blank => {
                if all.digits > 1 {
                    Finding::Total
                } else {
                    Finding::Data
                }
            }
            _ if all.holds() && all.equal == 0 && claim == Claim::Hint && all.furthest_above_masked > 3.0 => {
                Finding::Unclear
            }
            _ if all.holds() => Finding::Total,
            _ if is_blank => Finding::Data,
            Claim::Worded if is_key => {
                let compared = all.equal + all.masked + all.near + all.apart;
                if self.subtotal(label, others, true).is_some() || all.apart == 0 {
                    Finding::Total
                } else if all.too_small * 2 > compared {
                    Finding::Misnamed
                } else if self.sums[label] > 0.9 * others.iter().map(|&other| self.sums[other]).sum::<f64>() {
                    Finding::Total
                } else {
                    Finding::Unclear
                }
            }
            _ if self.subtotal(label, others, false).is_some_and(|found| found.digits > 2) => Finding::Total,
            // It is near the sum of the others, or matches it in some cells and not in the rest.
            _ if all.too_small == 0 && (all.near > all.apart || all.digits > 2) => Finding::Unclear,
            _ => Finding::Data,
        }
    }
}

/// The verdict on one label.
#[derive(Clone, Copy, PartialEq)]
enum Finding {
    /// Not a total.
    Data,
    /// A total by its label, which its figures do not deny.
    Total,
    /// A total that nothing in its label gives away.
    Unnamed,
    /// Called a total, but too small to be one.
    Misnamed,
    /// Kept, though the other rows add up to it.
    Doubtful,
    /// Either reading holds.
    Unclear,
}

impl Finding {
    /// What to tell or ask the user. `None` where the reading is the obvious one.
    fn notice(self, column: Column, label: &str, row: usize) -> Option<Notice> {
        let answer = |is_total| Choice::Total { label: label.to_owned(), is_total };
        let say = |level, code, problem| Notice { level, ..column.error(row, code, problem) };
        let (leave_out, keep) = ("It is a total: leave it out", "It is not a total: keep it");
        Some(match self {
            Self::Data => return None,
            Self::Total if label.is_empty() || is_total(label) => return None,
            Self::Total => {
                let message = format!("{} is the total of other rows, so it was left out.", quoted(label));
                understood(message).fix(keep, answer(false))
            }
            Self::Unnamed => {
                let problem = "has the figures of other rows added together, so it was left out as their total.";
                say(Level::Warning, Code::TotalAsClass, problem).fix(keep, answer(false))
            }
            Self::Misnamed => {
                let problem = "is called a total, but no other rows add up to it, so it was kept.";
                say(Level::Warning, Code::NotATotal, problem).fix(leave_out, answer(true))
            }
            Self::Doubtful => {
                let problem = "has the figures of the other rows added together. \
                               It was kept, and counts them twice if it is their total.";
                say(Level::Warning, Code::TotalAsClass, problem).fix(leave_out, answer(true))
            }
            Self::Unclear => {
                let problem = "may be a total of other rows, but the figures do not settle it. Say whether it is.";
                say(Level::Error, Code::WhichTotal, problem).fix(leave_out, answer(true)).fix(keep, answer(false))
            }
        })
    }
}

/// Marks each row whose label is among the `totals`, which has a flag for each label.
fn mark_rows(is_sum: &mut [bool], texts: &Coded<&str>, totals: &[bool]) {
    is_sum.iter_mut().zip(&texts.codes).for_each(|(is_sum, &code)| *is_sum |= totals[code as usize]);
}

/// The columns in which to look for totals, by their indices.
pub(crate) struct Parting<'a> {
    /// The columns that make a cell, such as class and period.
    pub keys: &'a [usize],
    /// Other columns of labels. A total there must be borne out by the figures.
    pub others: &'a [usize],
    /// The columns whose figures can be added up.
    pub measures: &'a [usize],
    /// Whether a code such as 99 may be a total too.
    pub codes: bool,
}

impl Table {
    /// What the user has said of a label.
    pub(crate) fn said_total(&self, label: &str) -> Option<bool> {
        self.choices().iter().rev().find_map(|choice| match choice {
            Choice::Total { label: named, is_total } if named.eq_ignore_ascii_case(label) => Some(*is_total),
            _ => None,
        })
    }

    /// Whether a heading calls its column a total, unless the user has said otherwise.
    pub(crate) fn heads_total(&self, heading: &str) -> bool {
        self.said_total(heading).unwrap_or(claim(heading) >= Claim::Worded)
    }

    /// A quick test, on its distinct texts alone, of whether a column is worth searching.
    fn may_hold_total(&self, index: usize, parting: &Parting) -> bool {
        let is_searched = self.len() <= MOST_ROWS_SEARCHED;
        let cells = self.cells(index);
        // The column's entries include its heading and any titles, which name no row.
        let mut labels = (1..cells.distinct() as u32)
            .map(|code| cells.text(code))
            .filter(|text| !self.column(index).heading().iter().any(|part| part == text));
        if cells.distinct() > MOST_TEXTS {
            return parting.keys.contains(&index) && labels.any(is_total);
        }
        labels.any(|text| {
            is_searched && (parting.codes || !text.starts_with(char::is_numeric))
                || claim(text) > Claim::None
                || cells.distinct() < 100
                    && spans_years(text, (1..cells.distinct() as u32).map(|code| cells.text(code)))
                || self.said_total(text).is_some()
        })
    }

    /// Marks the rows that are totals by their labels alone. `keys` has each key column's index and labels.
    fn mark_named_totals(&self, keys: &[(usize, Coded<&str>)], is_sum: &mut [bool]) {
        for (index, texts) in keys {
            let beside_blank = |label: &str| {
                let row = texts.find(|text| *text == label).unwrap_or(0);
                keys.iter().any(|(other, labels)| other != index && labels.at(row).is_empty())
            };
            let is_named = |label: &&str| {
                self.said_total(label).unwrap_or_else(|| {
                    is_plain_total(label)
                        || totalled(label).is_some_and(|rest| {
                            texts.entries.contains(&rest) || beside_blank(label) && claim(label) == Claim::Worded
                        })
                })
            };
            mark_rows(is_sum, texts, &texts.entries.iter().map(is_named).collect::<Vec<_>>());
        }
    }

    /// For each row, whether it is a total.
    pub(crate) fn find_totals(&self, parting: &Parting, notices: &mut Vec<Notice>) -> Result<Vec<bool>> {
        let may_hold_total = |&index: &usize| self.may_hold_total(index, parting);
        let searched: Vec<usize> = parting.keys.iter().chain(parting.others).copied().filter(may_hold_total).collect();
        let mut is_sum = vec![false; self.len()];
        if searched.is_empty() {
            return Ok(is_sum);
        }
        let keys: Vec<(usize, Coded<&str>)> =
            parting.keys.iter().map(|&index| (index, self.column(index).texts())).collect();
        self.mark_named_totals(&keys, &mut is_sum);
        for texts in
            searched.iter().filter(|index| !parting.keys.contains(index)).map(|&index| self.column(index).texts())
        {
            let is_subtotal = |label: &&str| {
                self.said_total(label).is_none() && totalled(label).is_some_and(|rest| texts.entries.contains(&rest))
            };
            mark_rows(&mut is_sum, &texts, &texts.entries.iter().map(is_subtotal).collect::<Vec<_>>());
        }
        let measures: Vec<Coded<f64>> =
            parting.measures.iter().map(|&index| lenient_figures(self.column(index))).collect();
        for index in searched {
            let (column, is_key) = (self.column(index), parting.keys.contains(&index));
            let texts = column.texts();
            let other_keys: Vec<&Coded<&str>> =
                keys.iter().filter(|(other, _)| *other != index).map(|(_, labels)| labels).collect();
            let breakdown = (texts.entries.len() <= MOST_LABELS && !measures.is_empty())
                .then(|| Breakdown::new(&texts, &other_keys, &measures, &is_sum))
                .flatten();
            let totals = match breakdown {
                Some(breakdown) => self.judge_labels(column, &texts, &breakdown, is_key, notices)?,
                None => texts
                    .entries
                    .iter()
                    .map(|label| self.said_total(label).unwrap_or(is_key && claim(label) >= Claim::Worded))
                    .collect(),
            };
            let mut is_own = vec![false; self.len()];
            mark_rows(&mut is_own, &texts, &totals);
            // "All regions" is a class's only row where that class is not split by region.
            let key = |row: usize| other_keys.iter().map(|labels| labels.codes[row]).collect::<Vec<_>>();
            let has_parts: Option<hashbrown::HashSet<Vec<u32>>> = (!is_key && totals.contains(&true))
                .then(|| (0..self.len()).filter(|&row| !is_own[row]).map(key).collect());
            for row in (0..self.len()).filter(|&row| is_own[row]) {
                is_sum[row] |= has_parts.as_ref().is_none_or(|cells| cells.contains(&key(row)));
            }
        }
        // A grand total with no labels at all.
        let last = self.len() - 1;
        let sums_the_rest = |values: &Coded<f64>| {
            let sum: f64 = (0..last).filter(|&row| !is_sum[row]).map(|row| values.at(row).max(0.0)).sum();
            (values.at(last) - sum).abs() <= 0.002 * sum
        };
        let is_unlabelled = !keys.is_empty() && keys.iter().all(|(_, labels)| labels.at(last).is_empty());
        is_sum[last] |= is_unlabelled && measures.iter().any(sums_the_rest);
        Ok(is_sum)
    }

    /// For each of a column's labels, whether it is a total.
    fn judge_labels(
        &self,
        column: Column,
        texts: &Coded<&str>,
        breakdown: &Breakdown,
        is_key: bool,
        notices: &mut Vec<Notice>,
    ) -> Result<Vec<bool>> {
        let claims: Vec<Claim> = breakdown
            .labels
            .iter()
            .map(|label| if spans_years(label, breakdown.labels.iter()) { Claim::Hint } else { claim(label) })
            .collect();
        let said: Vec<Option<bool>> = breakdown.labels.iter().map(|label| self.said_total(label)).collect();
        let mut totals: Vec<bool> = said.iter().map(|said| *said == Some(true)).collect();
        let has_rows = |label: &usize| !breakdown.figures[*label].is_empty();
        let mut findings = vec![Finding::Data; totals.len()];
        // A total of subtotals shows itself only once they have gone.
        loop {
            let before = totals.clone();
            for label in (0..totals.len()).filter(has_rows).filter(|&label| said[label].is_none() && !before[label]) {
                let is_part = |&other: &usize| {
                    other != label
                        && !totals[other]
                        && (claims[other] < Claim::Worded
                            || findings[other] == Finding::Misnamed
                            || said[other].is_some()
                            || !is_key)
                };
                let others: Vec<usize> = (0..totals.len()).filter(has_rows).filter(is_part).collect();
                findings[label] = breakdown.judge(label, &others, claims[label], is_key);
                totals[label] = matches!(findings[label], Finding::Total | Finding::Unnamed);
            }
            if totals == before {
                break;
            }
        }
        for (&label, finding) in breakdown.labels.iter().zip(findings).filter(|(_, finding)| *finding != Finding::Data)
        {
            match finding.notice(column, label, texts.find(|text| *text == label).unwrap_or(0)) {
                Some(question) if question.level == Level::Error => return Err(question),
                notice => notices.extend(notice),
            }
        }
        Ok(totals)
    }

    /// Without these rows, and with a notice that says so.
    pub(crate) fn without(&self, is_sum: &[bool], notices: &mut Vec<Notice>) -> Self {
        if !is_sum.contains(&true) {
            return self.clone();
        }
        let lines = (0..self.len()).filter(|&row| is_sum[row]).map(|row| self.line(row).to_string());
        notices.push(Notice::info(Code::Totals, format!("Left out as totals: row {}.", list(lines))));
        self.filter(|row| !is_sum[row])
    }

    /// Whether a row's figure in some column is the sum of those above it.
    fn sums_rows_above(&self, row: usize) -> bool {
        self.columns().filter(|column| is_figure(column.text(row))).any(|column| {
            let values = lenient_figures(column);
            let sum: f64 = (0..row).map(|above| values.at(above).max(0.0)).sum();
            row > 1 && sum > 0.0 && (values.at(row) - sum).abs() <= 1e-3 * sum
        })
    }

    /// Without the totals of a list, whose rows each stand alone: those that the first column calls so, and those that
    /// hold only the word and figures. "Total Logistics" on a row that is filled in like the rest is data.
    pub fn without_totals(&self, notices: &mut Vec<Notice>) -> Self {
        let Some(first) = self.columns().next().filter(|_| !self.is_empty()) else { return self.clone() };
        let last = self.len() - 1;
        let is_bare = |row: usize, label: usize| {
            let others = || self.columns().filter(move |column| column.index != label);
            let is_amount = |text: &str| is_figure(text) && !looks_like_period(text);
            others().any(|column| column.text(row).is_empty() && !column.text(0).is_empty())
                && others().all(|column| is_unknown(column.text(row)) || is_amount(column.text(row)))
        };
        let mut is_sum = vec![false; self.len()];
        for index in 0..self.shape.given_width {
            let cells = self.cells(index);
            let is_marked = |code: u32| {
                let text = cells.text(code);
                // Most entries are figures or codes, and are passed over quickly.
                let is_figures = text.starts_with(char::is_numeric) && text.ends_with(char::is_numeric)
                    || text.ends_with(|c: char| c.is_ascii_digit()) && !text.bytes().any(|b| b == b' ');
                !is_figures && is_total(text) || self.said_total(text).is_some()
            };
            // An amount or an identifier is rarely a total's label, and there may be millions of them.
            if index != first.index && cells.distinct() > MOST_TEXTS {
                continue;
            }
            let marked: Vec<bool> = (0..cells.distinct() as u32).map(is_marked).collect();
            if !marked.contains(&true) {
                continue;
            }
            for row in (0..self.len()).filter(|&row| marked[cells.code(self.rows[row]) as usize]) {
                let label = self.column(index).text(row);
                let is_word =
                    ["total", "totals", "grand total", "subtotal"].iter().any(|word| label.eq_ignore_ascii_case(word));
                let ends_list = || {
                    let is_worded =
                        claim(label) == Claim::Worded && (self.columns().count() < 3 || self.sums_rows_above(row));
                    row == last
                        && (0..last).all(|above| first.text(above) != label)
                        && (is_plain_total(label) || is_worded)
                };
                is_sum[row] |= self.said_total(label).unwrap_or_else(|| {
                    index == first.index && (is_word || ends_list())
                        || (is_word || claim(label) == Claim::Worded) && is_bare(row, index)
                });
            }
        }
        // A total with no label at all.
        is_sum[last] |= first.text(last).is_empty() && is_bare(last, usize::MAX) && self.sums_rows_above(last);
        self.without(&is_sum, notices)
    }
}
