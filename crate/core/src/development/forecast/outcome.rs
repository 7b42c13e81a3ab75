//! A frozen forecast held against a later triangle.
//!
//! An earlier accident period's variance is Mack's, for the steps that it has taken since. A new one's is a Poisson's
//! times the dispersion. Both add the error in the factors, and a new one that in the frequency and its season.

use super::{ForecastOrigin, RunOff, TriangleForecast};
use crate::development::chance::{Shared, Trial};
use crate::development::seasons::season_of;
use crate::development::triangle::Triangle;
use crate::notice::{Code, Notice, Result};
use crate::text::{fixed, list, same_class};

/// Earlier figures that have moved by more than this share in all are reported as restated.
const RESTATED: f64 = 0.002;

/// One accident period since the earlier review.
pub(crate) struct OriginOutcome {
    pub label: String,
    pub position: f64,
    /// Whether its accidents happened after the earlier review.
    pub is_new: bool,
    pub since: Trial,
    /// In the triangle's latest period alone.
    pub latest_period: Trial,
    pub latest_year: Trial,
    pub to_date: f64,
    /// What the earlier review expected from its present age on.
    pub to_come: f64,
    pub earlier_ultimate: f64,
}

/// One triangle since the earlier review.
pub(crate) struct Movements {
    pub origins: Vec<OriginOutcome>,
    /// How many of the triangle's accident periods have passed.
    pub elapsed: f64,
}

/// Ages' indices in the forecast. A movement with no start runs from the accident.
#[derive(Clone, Copy)]
struct Stretch {
    from: Option<usize>,
    to: usize,
}

impl RunOff {
    /// The movement of an accident period whose `base` figure stood at the index `start`.
    fn later_movement(&self, base: f64, start: usize, Stretch { from, to }: Stretch) -> Trial {
        let from = from.unwrap_or(start);
        let mut trial =
            Trial { expected: base * (self.growth(start, to) - self.growth(start, from)), ..Trial::default() };
        for (age, step) in self.steps.iter().enumerate().take(to).skip(start) {
            // What one more at the end of this step would add to the movement.
            let effect = self.growth(age + 1, to) - if age < from { self.growth(age + 1, from) } else { 0.0 };
            let (figure, variance) = (base * self.growth(start, age), step.variance.unwrap_or(f64::NAN));
            trial.variance += effect * effect * variance * figure.abs();
            trial.share(Shared::Factor(age), effect * figure * (variance * step.leverage).sqrt());
        }
        trial
    }

    /// The movement of an accident period that was expected to reach `ultimate`.
    fn first_movement(&self, ultimate: f64, dispersion: f64, Stretch { from, to }: Stretch) -> Trial {
        let notified = |age: usize| ultimate / self.to_ultimate(age);
        let (before, after) = (from.map_or(0.0, notified), notified(to));
        let expected = after - before;
        let mut trial = Trial { expected, variance: dispersion * expected.abs(), ..Trial::default() };
        trial.share(Shared::Frequency, expected * self.frequency_error);
        for (age, step) in self.steps.iter().enumerate() {
            let moved = f64::from(from.is_some_and(|from| age >= from)) * before - f64::from(age >= to) * after;
            let error = (step.variance.unwrap_or(0.0) * step.leverage).sqrt();
            trial.share(Shared::Factor(age), moved * error / step.factor);
        }
        trial
    }
}

fn mismatch(message: String) -> Notice {
    Notice::error(Code::PeriodsDiffer, message)
}

impl TriangleForecast {
    /// The forecast for a severity or class, if there was one.
    pub(crate) fn segment(&self, name: &str) -> Option<&RunOff> {
        self.segments.iter().find(|own| same_class(&own.name, name))
    }

    /// Each of a later triangle's accident periods as the review left it, or `None` for one that it lacked.
    fn matched<'a>(run_off: &'a RunOff, now: &Triangle) -> Result<Vec<Option<&'a ForecastOrigin>>> {
        let labels = now.labels();
        let matched: Vec<_> =
            labels.iter().map(|label| run_off.origins.iter().find(|own| own.origin == *label)).collect();
        if matched.iter().all(Option::is_none) {
            return Err(mismatch(format!(
                "The earlier review's accident periods, such as {}, are not in this triangle. Use the same periods \
                 in both.",
                run_off.origins.last().map_or("", |own| &own.origin)
            )));
        }
        Ok(matched)
    }

    /// What multiplies the earlier figures to put them in this triangle's dollars. It warns of restated figures.
    fn revaluation(&self, now: &Triangle, matched: &[Option<&ForecastOrigin>], notices: &mut Vec<Notice>) -> f64 {
        let pair = |(origin, earlier): (usize, &Option<&ForecastOrigin>)| {
            let earlier = (*earlier)?;
            Some((earlier.latest, now.cumulative[origin][now.ages.iter().position(|&age| age == earlier.age)?]?))
        };
        let pairs = matched.iter().enumerate().filter_map(pair);
        let (then, restated) = pairs.fold((0.0, 0.0), |sums, own| (sums.0 + own.0, sums.1 + own.1));
        let ratio = Some(restated / then).filter(|ratio| ratio.is_normal()).unwrap_or(1.0);
        if self.indexed {
            return ratio;
        }
        notices.extend(((ratio - 1.0).abs() > RESTATED).then(|| {
            let message = format!(
                "The earlier review's latest figures came to {}, and this triangle has {} in the same cells. The \
                 difference counts in the actual movement.",
                fixed(then, 0),
                fixed(restated, 0)
            );
            Notice::warning(Code::Restated, message)
        }));
        1.0
    }

    /// The ultimate that was forecast for a new accident period.
    fn new_ultimate(&self, run_off: &RunOff, position: f64, vehicle_years: Option<f64>) -> Option<f64> {
        let season = self.seasons.get(season_of(position, self.seasons.len())).unwrap_or(&1.0);
        Some(run_off.frequency? * season * if self.per_vehicle { vehicle_years? } else { 1.0 })
    }

    /// Holds one of its run-offs against a later triangle. `exposure` is that triangle's vehicle-years.
    pub(crate) fn against(
        &self,
        run_off: &RunOff,
        now: &Triangle,
        exposure: Option<&[Option<f64>]>,
        notices: &mut Vec<Notice>,
    ) -> Result<Movements> {
        let (matched, labels, time) = (Self::matched(run_off, now)?, now.labels(), now.calendar_time());
        let last_known = matched.iter().rposition(Option::is_some).unwrap_or(0);
        let scale = self.revaluation(now, &matched, notices);
        let ends = (0..labels.len()).filter_map(|origin| Some((origin, now.latest(origin)?.0)));
        let (today, step) = (ends.map(&time).fold(f64::MIN, f64::max), time((0, 1)) - time((0, 0)));
        let index_of = |age: f64| {
            run_off.index_of(age).ok_or_else(|| {
                mismatch(format!(
                    "The earlier review has no development period {age}. Give both triangles the same ones."
                ))
            })
        };
        let has_fallen = now.cumulative.iter().any(|figures| !figures.iter().flatten().is_sorted());
        let mut movements = Movements { origins: Vec::new(), elapsed: 0.0 };
        let (mut unexposed, mut beyond) = (Vec::new(), Vec::new());
        for (origin, label) in labels.into_iter().enumerate() {
            let (earlier, position) = (matched[origin], now.origins[origin]);
            let Some((age, to_date)) = now.latest(origin) else { continue };
            let ultimate = match earlier {
                Some(earlier) => scale * earlier.ultimate,
                None if origin < last_known || run_off.frequency.is_none() => continue,
                None => match self.new_ultimate(run_off, position, exposure.and_then(|years| years[origin])) {
                    Some(ultimate) => ultimate,
                    None => {
                        unexposed.push(label);
                        continue;
                    }
                },
            };
            if earlier.is_some_and(|earlier| earlier.age > now.ages[age]) {
                return Err(mismatch(format!(
                    "{label} is less developed here than in the earlier review. Check that this is the newer triangle."
                )));
            }
            let (start, to) = (earlier.map(|own| index_of(own.age)).transpose()?, index_of(now.ages[age])?);
            // The movement in so many latest periods, as far as it came after the earlier review.
            let within = |periods: f64| -> Result<Trial> {
                let opening = (0..=age).rfind(|&age| time((origin, age)) < today - periods + step / 2.0);
                let opening = opening.filter(|&age| earlier.is_none_or(|earlier| now.ages[age] > earlier.age));
                let stretch = Stretch { from: opening.map(|age| index_of(now.ages[age])).transpose()?, to };
                let before = match opening {
                    Some(age) => now.cumulative[origin][age],
                    None => Some(earlier.map_or(0.0, |earlier| scale * earlier.latest)),
                };
                let Some(before) = before else { return Ok(Trial::default()) };
                let mut trial = match earlier.zip(start) {
                    Some((earlier, start)) => run_off.later_movement(scale * earlier.base, start, stretch),
                    None => run_off.first_movement(ultimate, self.dispersion, stretch),
                };
                if earlier.is_none() {
                    let season = Shared::Season(season_of(position, self.seasons.len()));
                    trial.share(season, trial.expected * self.season_error);
                }
                // A count is skewed as a Poisson is. Mack's method says nothing of the skewness of dollars.
                trial.third_moment = if self.amounts || trial.expected <= 0.0 { 0.0 } else { trial.variance };
                let actual = to_date - before;
                let can_fall = (has_fallen && before > 0.0) || actual < 0.0 || trial.expected < 0.0;
                Ok(Trial { actual, can_fall, ..trial })
            };
            let to_come = match earlier.zip(start) {
                Some((own, start)) => scale * own.base * run_off.growth(start, to) * (run_off.to_ultimate(to) - 1.0),
                None => ultimate * (1.0 - run_off.to_ultimate(to).recip()),
            };
            let steps = now.ages[..=age].iter().filter(|&&age| earlier.is_none_or(|earlier| age > earlier.age)).count();
            movements.elapsed = movements.elapsed.max(steps as f64 * step);
            let since = within(f64::INFINITY)?;
            beyond.extend((to > run_off.steps.len() && since.actual != 0.0).then(|| label.clone()));
            movements.origins.push(OriginOutcome {
                latest_period: within(1.0)?,
                latest_year: within(now.timeline.per_year() as f64)?,
                is_new: earlier.is_none(),
                earlier_ultimate: ultimate,
                label,
                position,
                since,
                to_date,
                to_come,
            });
        }
        notices.extend((!unexposed.is_empty()).then(|| {
            let message = format!(
                "There is no exposure for {}, so those accidents are left out of the comparison. Add it.",
                list(unexposed)
            );
            Notice::warning(Code::NoExposure, message).at("development.exposure")
        }));
        notices.extend((!beyond.is_empty()).then(|| {
            let message = format!(
                "The earlier triangle ended before the development that {} has now reached. Movements beyond its \
                 end count as actual, and none were expected.",
                list(beyond)
            );
            Notice::info(Code::BeyondForecast, message)
        }));
        Ok(movements)
    }
}
