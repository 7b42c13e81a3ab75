//! The chain ladder: each origin is taken to grow as the earlier ones did. With C the cumulative figure,
//!
//! ```text
//! factor(age) = Σ C(origin, age + 1) ÷ Σ C(origin, age)      over the origins whose ratios count
//! ultimate    = latest × the factors from its age on × tail
//! ```
//!
//! A blend works out the factor in each of two eras, and takes their weighted mean.

use super::gross_up::GrossUp;
use super::triangle::{Cell, Triangle};
use crate::notice::{Code, Notice, Result, require};
use crate::text::{quoted, same_class};
use crate::wire::{apply, stored};
use std::collections::BTreeMap;

const FIELD: &str = "development.ladder";

/// One origin's ratio from a development period to the next.
#[apply(stored!)]
pub struct LinkRatio {
    /// The accident period's label.
    pub origin: String,
    /// The development period that the ratio starts from.
    pub age: String,
}

/// Averages the factors of the origins before `from` with those of the rest.
#[apply(stored!)]
pub struct Blend {
    /// The label of the later era's first accident period.
    pub from: String,
    /// From 0 to 1. The later era has the rest.
    pub earlier_weight: f64,
}

/// Averages the factors of the movements made before a calendar period with those of the movements made since.
#[apply(stored!)]
pub struct CalendarBlend {
    /// The label of the later era's first calendar period.
    pub from: String,
    /// From 0 to 1. The later era has the rest.
    pub earlier_weight: f64,
    /// The earlier era's weight for each severity that has its own.
    #[serde(default)]
    pub by_severity: BTreeMap<String, f64>,
}

/// The choices that turn a triangle's ratios into factors. By default every ratio counts, and there is no tail.
#[apply(stored!)]
#[serde(default)]
pub struct Ladder {
    /// Each factor uses only this many of its latest ratios.
    pub window: Option<u32>,
    /// Ratios that count in no factor. Each still takes up its place in the window.
    pub left_out: Vec<LinkRatio>,
    /// Factors set by hand, by the development period that each starts from.
    pub overrides: BTreeMap<String, f64>,
    /// The factor from the last development period to ultimate.
    pub tail: f64,
    /// Multiplies the latest period's movements, for late revisions.
    pub gross_up: f64,
    /// The accident and development periods that have a gross-up of their own.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<_>", optional))]
    pub gross_ups: Vec<GrossUp>,
    /// Two eras, divided by accident period.
    pub blend: Option<Blend>,
    /// Two eras, divided along a diagonal. A ladder cannot have both blends.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional = nullable))]
    pub calendar_blend: Option<CalendarBlend>,
}

impl Default for Ladder {
    fn default() -> Self {
        Self {
            window: None,
            left_out: Vec::new(),
            overrides: BTreeMap::new(),
            tail: 1.0,
            gross_up: 1.0,
            gross_ups: Vec::new(),
            blend: None,
            calendar_blend: None,
        }
    }
}

/// From one development period to the next.
#[derive(Clone, Debug)]
pub struct Factor {
    /// What the data give, if they give anything.
    pub average: Option<f64>,
    /// The one that is used: an override, or else the average, or else 1.
    pub selected: f64,
    /// The origins whose ratios count.
    pub origins: Vec<usize>,
    /// The average's variance is σ² times this.
    pub(super) leverage: f64,
}

/// A triangle taken to ultimate by the chain ladder.
#[derive(Clone, Debug)]
pub struct Projection {
    /// One for each development period but the last.
    pub factors: Vec<Factor>,
    /// The factor from the last development period to ultimate.
    pub tail: f64,
    /// Each origin's last known cumulative figure.
    pub latest: Vec<f64>,
    /// Each origin's figure when fully developed, with the tail.
    pub ultimates: Vec<f64>,
}

impl Triangle {
    /// An origin's cumulative figures at an age and at the next.
    pub fn link(&self, (origin, age): Cell) -> Option<(f64, f64)> {
        self.cumulative[origin][age].zip(*self.cumulative[origin].get(age + 1)?)
    }

    /// Warns of what makes a ratio odd.
    pub fn check_links(&self, notices: &mut Vec<Notice>) {
        let cells = |test: fn(f64, f64) -> bool| {
            self.cells().filter(|&cell| self.link(cell).is_some_and(|(from, to)| test(from, to))).collect::<Vec<_>>()
        };
        notices.extend(self.warn(Code::ZeroDenominator, &cells(|from, _| from == 0.0), |cells| {
            format!("There is no ratio from a zero: {cells}. Its movement counts in the factor, but not in the standard error.")
        }));
        let fallen: Vec<Cell> = self
            .cells()
            .filter(|&(origin, age)| self.incremental[origin][age].is_some_and(|moved| moved < 0.0))
            .collect();
        notices.extend(self.warn(Code::NegativeMovement, &fallen, |cells| {
            let doubt = if fallen.len() * 2 > cells_after_first(self) {
                " Most figures fall, so the triangle may be incremental."
            } else {
                ""
            };
            format!("The movement is negative in {cells}. It counts as it is.{doubt}")
        }));
        let nil: Vec<Cell> = (0..self.origins.len())
            .filter_map(|origin| {
                self.latest(origin)
                    .filter(|&(age, value)| value == 0.0 && age + 1 < self.ages.len())
                    .map(|(age, _)| (origin, age))
            })
            .collect();
        notices.extend(self.warn(Code::ZeroLatest, &nil, |cells| {
            format!("The latest figure is zero in {cells}, so the chain ladder expects nothing more there.")
        }));
    }
}

fn cells_after_first(triangle: &Triangle) -> usize {
    triangle.cells().filter(|&cell| triangle.link(cell).is_some()).count()
}

/// One era's part in a factor.
struct EraFactor {
    weight: f64,
    factor: f64,
    /// The sum of the figures that its ratios start from.
    volume: f64,
}

impl Ladder {
    /// Refuses a choice that is out of range, naming its field.
    pub fn check(&self) -> Result<()> {
        require(self.window != Some(0), &format!("{FIELD}.window"), "A factor needs at least one period.")?;
        require(
            (0.5..=10.0).contains(&self.tail),
            &format!("{FIELD}.tail"),
            "The tail is a factor from 0.5 to 10, such as 1.02.",
        )?;
        require(
            (0.5..=3.0).contains(&self.gross_up),
            &format!("{FIELD}.gross_up"),
            "The gross-up is a factor from 0.5 to 3, such as 1.05.",
        )?;
        require(
            self.blend.as_ref().is_none_or(|blend| (0.0..=1.0).contains(&blend.earlier_weight)),
            &format!("{FIELD}.blend.earlier_weight"),
            "The earlier era's weight must be from 0% to 100%.",
        )?;
        if let Some(blend) = &self.calendar_blend {
            let field = format!("{FIELD}.calendar_blend");
            require(
                self.blend.is_none(),
                &format!("{field}.from"),
                "Blend by accident period or by calendar period, not by both.",
            )?;
            let own = blend.by_severity.iter().map(|(name, weight)| (format!("by_severity.{name}"), weight));
            for (name, weight) in own.chain([("earlier_weight".to_owned(), &blend.earlier_weight)]) {
                require(
                    (0.0..=1.0).contains(weight),
                    &format!("{field}.{name}"),
                    "The earlier era's weight must be from 0% to 100%.",
                )?;
            }
        }
        self.overrides.iter().try_for_each(|(age, &factor)| {
            require(
                factor > 0.0 && factor <= 1e4,
                &format!("{FIELD}.overrides.{age}"),
                "A factor must be above zero, and at most 10,000.",
            )
        })
    }

    /// Warns of choices about cells that the triangle does not have.
    pub fn check_against(&self, triangle: &Triangle, notices: &mut Vec<Notice>) {
        let has_age = |label: &String| triangle.ages.iter().rev().skip(1).any(|age| age.to_string() == *label);
        let has_origin =
            |label: &String| triangle.timeline.position(label).is_some_and(|origin| triangle.origins.contains(&origin));
        let ratios = self
            .left_out
            .iter()
            .filter(|ratio| !has_age(&ratio.age) || !has_origin(&ratio.origin))
            .map(|ratio| format!("leaving out {} at development {}", ratio.origin, ratio.age));
        let strays: Vec<String> = ratios
            .chain(
                self.overrides
                    .keys()
                    .filter(|age| !has_age(age))
                    .map(|age| format!("the override at development {age}")),
            )
            .collect();
        notices.extend((!strays.is_empty()).then(|| {
            Notice::warning(
                Code::StrayChoice,
                format!("The triangle has no such cell, so this has no effect: {}.", crate::text::list(strays)),
            )
            .at(FIELD)
        }));
    }

    /// For one severity's triangle. The total's overrides and exclusions are about its own figures.
    pub(super) fn for_segment(&self, name: &str) -> Self {
        let mut ladder = Self { overrides: Default::default(), left_out: Vec::new(), ..self.clone() };
        if let Some(blend) = &mut ladder.calendar_blend {
            let own = blend.by_severity.iter().find(|(severity, _)| same_class(severity, name));
            blend.earlier_weight = own.map_or(blend.earlier_weight, |(_, weight)| *weight);
        }
        ladder
    }

    /// For each origin, how many of its ratios are of the earlier era. Then that era's weight.
    fn eras(&self, triangle: &Triangle) -> Result<(Vec<usize>, f64)> {
        let (origins, ages) = (0..triangle.origins.len(), triangle.ages.len());
        let unknown = |label: &str, what: &str, blend: &str| {
            Notice::error(Code::BadValue, format!("{} is not {what}.", quoted(label)))
                .at(&format!("{FIELD}.{blend}.from"))
        };
        if let Some(blend) = &self.calendar_blend {
            let (time, turn) = (triangle.calendar_time(), triangle.timeline.time(&blend.from).unwrap_or(f64::NAN));
            let is_earlier = |(origin, age): Cell| time((origin, age + 1)) < turn;
            let has_era = |earlier: bool| {
                triangle.cells().any(|cell| triangle.link(cell).is_some() && is_earlier(cell) == earlier)
            };
            if !(has_era(true) && has_era(false)) {
                return Err(unknown(
                    &blend.from,
                    "a calendar period with some of the triangle's ratios before it and some from it on",
                    "calendar_blend",
                ));
            }
            return Ok((
                origins.map(|origin| (0..ages).take_while(|&age| is_earlier((origin, age))).count()).collect(),
                blend.earlier_weight,
            ));
        }
        let Some(blend) = &self.blend else { return Ok((vec![0; origins.len()], 0.0)) };
        let turn = triangle.timeline.position(&blend.from).filter(|turn| triangle.origins.contains(turn));
        let turn = turn.ok_or_else(|| unknown(&blend.from, "one of the triangle's accident periods", "blend"))?;
        Ok((
            origins.map(|origin| if triangle.origins[origin] < turn { ages } else { 0 }).collect(),
            blend.earlier_weight,
        ))
    }

    /// The factor from each development period but the last. Fails if a blend's period does not suit the triangle.
    pub fn factors(&self, triangle: &Triangle, notices: &mut Vec<Notice>) -> Result<Vec<Factor>> {
        let (earlier_ratios, earlier_weight) = self.eras(triangle)?;
        let left_out: Vec<(Option<f64>, &str)> =
            self.left_out.iter().map(|ratio| (triangle.timeline.position(&ratio.origin), ratio.age.as_str())).collect();
        let mut undetermined = Vec::new();
        let factor = |age: usize| {
            let label = triangle.ages[age].to_string();
            let (mut origins, mut eras) = (Vec::new(), Vec::new());
            for (is_earlier, weight) in [(true, earlier_weight), (false, 1.0 - earlier_weight)] {
                let linked = (0..triangle.origins.len()).rev().filter(|&origin| {
                    (age < earlier_ratios[origin]) == is_earlier && triangle.link((origin, age)).is_some()
                });
                let kept: Vec<usize> = linked
                    .take(self.window.map_or(usize::MAX, |window| window as usize))
                    .filter(|&origin| !left_out.contains(&(Some(triangle.origins[origin]), &label)))
                    .collect();
                let (from, to) = kept
                    .iter()
                    .filter_map(|&origin| triangle.link((origin, age)))
                    .fold((0.0, 0.0), |sums, link| (sums.0 + link.0, sums.1 + link.1));
                eras.extend((from > 0.0).then_some(EraFactor { weight, factor: to / from, volume: from }));
                origins.extend(kept);
            }
            // An era that has not reached this age leaves the factor to the other.
            if let [only] = &mut eras[..] {
                only.weight = 1.0;
            }
            let average = (!eras.is_empty()).then(|| eras.iter().map(|era| era.weight * era.factor).sum());
            let selected = self.overrides.get(&label).copied().or(average);
            undetermined.extend(selected.is_none().then_some(label));
            Factor {
                average,
                selected: selected.unwrap_or(1.0),
                origins,
                leverage: eras.iter().map(|era| era.weight * era.weight / era.volume).sum(),
            }
        };
        let factors = (0..triangle.ages.len() - 1).map(factor).collect();
        if !undetermined.is_empty() {
            let message = format!(
                "No figures above zero give a factor from development {}, so it is taken as 1. Override it if more is to come.",
                crate::text::list(undetermined)
            );
            notices.push(Notice::warning(Code::NoFactor, message));
        }
        Ok(factors)
    }
}

impl Projection {
    /// Develops each origin's latest figure by the factors from its age on, and then by the tail.
    ///
    /// ```
    /// use ratebook_core::development::{Accumulation, Ladder, Projection, read};
    /// use ratebook_core::table::{Source, Table};
    ///
    /// let notices = &mut Vec::new();
    /// let text = "Accident year,1,2,3\n2021,100,150,165\n2022,200,300,\n2023,400,,";
    /// let table = Table::read(&Source::of(text), notices)?;
    /// let triangle = read(&table, Accumulation::Cumulative, notices)?.total;
    /// let factors = Ladder::default().factors(&triangle, notices)?;
    /// let projection = Projection::new(&triangle, factors, 1.0);
    /// // The factors are 450 ÷ 300 and 165 ÷ 150, so 2023 reaches 400 × 1.5 × 1.1.
    /// assert!((projection.ultimates[2] - 660.0).abs() < 1e-9);
    /// # Ok::<(), ratebook_core::notice::Notice>(())
    /// ```
    pub fn new(triangle: &Triangle, factors: Vec<Factor>, tail: f64) -> Self {
        let mut projection = Self { factors, tail, latest: Vec::new(), ultimates: Vec::new() };
        for origin in 0..triangle.origins.len() {
            let (age, latest) = triangle.latest(origin).unwrap_or_default();
            projection.ultimates.push(latest * projection.to_ultimate(age));
            projection.latest.push(latest);
        }
        projection
    }

    /// The product of the factors from an age on.
    pub fn to_ultimate(&self, age: usize) -> f64 {
        self.factors[age..].iter().map(|factor| factor.selected).product::<f64>() * self.tail
    }
}
