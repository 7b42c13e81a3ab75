//! Rules that take adopted relativities towards their estimates.
//!
//! A [`Rule`] picks a target, rounds it to a step, and moves towards it each year by no more than a cap.

use super::estimate::Estimate;
use crate::money::Exact;
use crate::notice::{Result, require};
use crate::wire::{apply, stored};

/// A path is cut off after so many years, even if it has not reached its target.
const MOST_YEARS: usize = 50;

/// Where a class's adopted relativity should end up.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum Target {
    /// Keep what is adopted now.
    #[default]
    Adopted,
    /// Take the estimate, wherever there is one.
    Estimate,
    /// Take the estimate, but only where the adopted value is outside the interval.
    EstimateIfOutside,
    /// Move only as far as the nearer end of the interval.
    NearestLimit,
}

/// How adopted relativities follow their estimates.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Rule {
    /// Where each is headed.
    pub target: Target,
    /// The largest change in one year, as a share of the year before's relativity.
    pub cap: Option<f64>,
    /// Relativities are rounded to a multiple of this. Without it, a new value has four decimals.
    pub step: Option<Exact>,
}

impl Rule {
    /// Refuses a cap or a step that is out of range. `field` is the rule's own path in the study.
    pub fn check(&self, field: &str) -> Result<()> {
        require(
            self.cap.is_none_or(|cap| cap > 0.0 && cap <= 10.0),
            &format!("{field}.cap"),
            "The cap on a year's change must be above 0% and at most 1,000%.",
        )?;
        require(
            self.step.is_none_or(|step| step > Exact::ZERO),
            &format!("{field}.step"),
            "The rounding step must be above zero.",
        )
    }

    /// The relativity in each coming year until it stops changing. Empty if the class has none and gets none.
    pub fn path(&self, adopted: Option<Exact>, estimate: &Estimate) -> Vec<Exact> {
        let exact = |value: Option<f64>| value.filter(|_| estimate.premium.is_some()).and_then(Exact::of);
        let (central, limits) = (exact(estimate.premium), exact(estimate.lower).zip(exact(estimate.upper)));
        let nearest = adopted.zip(limits).map(|(now, (lower, upper))| now.clamp(lower, upper));
        let target = match self.target {
            Target::Adopted => adopted,
            Target::Estimate => central.or(adopted),
            _ if adopted.is_some() && nearest.is_none_or(|nearest| Some(nearest) == adopted) => {
                return adopted.into_iter().collect();
            }
            Target::NearestLimit => nearest.or(central),
            Target::EstimateIfOutside => central,
        };
        let Some(target) = target else { return Vec::new() };
        let step = self.step.unwrap_or(Exact::new(1, 4));
        // A relativity never rounds to nothing, and the base's stays exactly 1.
        let mut end = if target == Exact::ONE || self.target == Target::Adopted && self.step.is_none() {
            target
        } else {
            target.rounded_to(step).max(step)
        };
        if let (Target::NearestLimit, Some((lower, upper))) = (self.target, limits) {
            end =
                [end, end + step, end - step].into_iter().find(|value| (lower..=upper).contains(value)).unwrap_or(end);
        }
        let (Some(now), Some(cap)) = (adopted, self.cap.and_then(Exact::of)) else { return vec![end] };
        capped_path(now, end, cap, step)
    }
}

/// Each year's relativity on the way from `now` to `end`, changing by at most the share `cap` a year.
fn capped_path(mut now: Exact, end: Exact, cap: Exact, step: Exact) -> Vec<Exact> {
    let mut path = Vec::new();
    while path.len() < MOST_YEARS {
        let allowed = now * (Exact::ONE - cap)..=now * (Exact::ONE + cap);
        let capped = end.clamp(*allowed.start(), *allowed.end());
        // Rounding may not break the cap. Where no step fits inside it, the capped value stands.
        let rounded = capped.rounded_to(step);
        let progresses =
            |value: &Exact| allowed.contains(value) && (now.min(end)..=now.max(end)).contains(value) && *value != now;
        now = if capped == end {
            end
        } else {
            [rounded, rounded + step, rounded - step].into_iter().find(progresses).unwrap_or(capped)
        };
        path.push(now);
        if now == end {
            break;
        }
    }
    path
}
