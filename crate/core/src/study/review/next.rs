//! From one review to the next: freezing a study's forecasts, and holding a later study's data against them.

use super::resolved_review;
use crate::claims::Counts;
use crate::development::{Selection, Series};
use crate::notice::{Code, Level, Notice, Result, require};
use crate::review::settlements::{ClaimsKnown, ListedClaims, Settlements};
use crate::review::{Comparing, Earlier, PastReview, SettlementForecast};
use crate::study::claims::{forecast, prepared, size_model};
use crate::study::development::forecast::{Since, frozen, since};
use crate::study::development::wage_index;
use crate::study::{Memory, Study};
use crate::table::Timeline;
use crate::text::{list, quoted};

/// So many latest reviews keep their forecasts, which for quarterly reviews reaches back a year.
const KEPT_FORECASTS: usize = 4;

/// A study's experience since an earlier review. A part is `None` where it has no forecast or no new data.
pub struct Experienced<'a> {
    pub earlier: &'a PastReview,
    pub notifications: Option<Since>,
    pub settlements: Option<Settlements>,
}

impl Study {
    pub(crate) fn has_claims(&self) -> bool {
        self.claims.is_simulated() || !self.claims.table.is_empty()
    }

    pub(crate) fn has_review(&self) -> bool {
        self.review.risk != Default::default() || self.review.links != Default::default()
    }

    /// Whether it was started from another study.
    pub(crate) fn follows_a_review(&self) -> bool {
        self.review.past.iter().any(|past| !past.typed)
    }

    pub(crate) fn selection(&self) -> Selection {
        self.review.selection.clone().unwrap_or_default()
    }

    /// The frozen review that the premium is reconciled from, if it is one.
    pub(super) fn reconciled_review(&self) -> Option<&PastReview> {
        let earlier = self.review.earlier.as_ref()?;
        self.review.past.iter().rfind(|past| past.name == earlier.name)
    }

    pub(crate) fn earlier_is_simulated(&self) -> bool {
        self.reconciled_review().is_some_and(|past| past.simulated)
    }

    pub(crate) fn comparing(&self) -> Comparing {
        self.review.comparing.clone().unwrap_or_default()
    }

    /// The earlier review that experience is held against.
    pub(crate) fn compared_review(&self) -> Result<&PastReview> {
        let mut earlier = self.review.past.iter().rev().filter(|past| past.has_forecasts());
        let none =
            "This study has no earlier forecasts. Start the next review from a study with triangles or single claims.";
        let last = earlier.clone().next().ok_or_else(|| Notice::error(Code::NoForecast, none))?;
        Ok(earlier.nth(self.comparing().back as usize).unwrap_or(last))
    }
}

/// The index that the single claims are moved by, as it is used.
pub(crate) fn claims_index(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Option<Series>> {
    let claims = &study.claims;
    wage_index(memory, &study.development, (&claims.index, "claims.index"), claims.valuation.as_deref(), notices)
}

/// This study's index at an earlier review's valuation date, and at its own. `None` if neither is indexed.
///
/// Both come from the one index, so it does not matter if that has been rebased since.
pub(crate) fn wage_levels(memory: &Memory, study: &Study, earlier: &SettlementForecast) -> Result<Option<[f64; 2]>> {
    let unmatched = |message: String| Notice::error(Code::NoIndex, message).at("claims.index");
    match (claims_index(memory, study, &mut Vec::new())?, &earlier.indexed_to) {
        (None, None) => Ok(None),
        (Some(index), Some(then)) => {
            let levels = index.valued(Some(then)).zip(index.valued(study.claims.valuation.as_deref()));
            let (then, now) = levels.ok_or_else(|| {
                unmatched(format!("The index must cover the earlier review's valuation date, {then}, and this one's."))
            })?;
            Ok(Some([then.1, now.1]))
        }
        _ => Err(unmatched(
            "Only one of the two reviews indexes its claims, so their dollars cannot be compared.".into(),
        )),
    }
}

fn frozen_claims(memory: &Memory, study: &Study) -> Result<SettlementForecast> {
    let (settings, quiet) = (&study.claims, &mut Vec::new());
    let model = size_model(memory, study, &settings.terms, "claims.terms", quiet)?;
    let index = claims_index(memory, study, quiet)?;
    Ok(SettlementForecast {
        simulated: study.claims_are_simulated(),
        indexed_to: index.and_then(|index| Some(index.valued(settings.valuation.as_deref())?.0)),
        superimposed: settings.outlook.superimposed,
        ..SettlementForecast::new(&*prepared(memory, study, quiet)?, &model, &*forecast(memory, study, quiet)?)?
    })
}

/// A new study with this one's data, models and choices, in which this one's advice and forecasts are frozen.
pub fn next_study(memory: &Memory, study: &Study, name: &str, notices: &mut Vec<Notice>) -> Result<Study> {
    require(!name.trim().is_empty(), "name", "Give the next review a name.")?;
    let mut past = PastReview { name: study.name.clone(), ..PastReview::default() };
    let mut next = Study { name: name.trim().to_owned(), ..study.clone() };
    if study.has_review() {
        let advice = resolved_review(memory, study, &mut Vec::new())?;
        let ((wages, returns), risk) = (advice.economy.flat_rates(), advice.risk);
        (past.frequency, past.size, past.risk_premium) =
            (Some(risk.frequency), Some(risk.size()), Some(risk.premium()));
        (past.gap, past.simulated) = (Some(returns - wages), study.review_is_simulated());
        next.review.earlier = Some(Earlier { name: study.name.clone(), risk });
    }
    if !study.development.triangle.is_empty() {
        past.notifications = Some(frozen(memory, &study.development, &study.selection(), &mut Vec::new())?);
    }
    // Claims with no dates, or none known to be open, still give a size model, and should not stop the rest from being kept.
    match study.has_claims().then(|| frozen_claims(memory, study)).transpose() {
        Err(error) if [Code::MissingColumn, Code::NoUltimates].contains(&error.code) => {
            notices.push(Notice { level: Level::Warning, ..error.within("No settlements are forecast") });
        }
        settlements => past.settlements = settlements?,
    }
    if past.risk_premium.is_none() && !past.has_forecasts() {
        let message = "This study has no review, triangle or dated claims yet, so there is nothing to carry forward.";
        return Err(Notice::error(Code::NoReview, message));
    }
    let review = &mut next.review;
    review.past.push(past);
    for old in review.past.iter_mut().rev().skip(KEPT_FORECASTS) {
        (old.notifications, old.settlements) = (None, None);
    }
    // These are about the last review's figures, and would be wrong about the next one's.
    review.comments.clear();
    review.comparing.iter_mut().for_each(|comparing| comparing.back = 0);
    let gross_ups = &mut next.development.ladder.gross_ups;
    let spent: Vec<String> = gross_ups.iter().filter_map(|own| own.origin.clone()).collect();
    gross_ups.retain(|own| own.origin.is_none());
    notices.extend((!spent.is_empty()).then(|| {
        let message = format!(
            "The gross-ups for {} were not carried forward: the new data will have those revisions.",
            list(spent)
        );
        Notice::info(Code::NotCarried, message)
    }));
    Ok(next)
}

/// Warns of a valuation date that was carried forward and is now before the latest settlements.
pub(super) fn stale_valuation(memory: &Memory, study: &Study) -> Option<Notice> {
    let label = study.claims.valuation.as_ref().filter(|_| !study.claims.index.is_empty())?;
    let listed = ListedClaims::of(&*prepared(memory, study, &mut Vec::new()).ok()?).ok()?;
    (Timeline::Calendar(listed.grain).position(label)? < listed.last.into()).then(|| {
        let message = format!(
            "Sizes are still in the dollars of {}, but claims have settled up to {}. Move the valuation date on.",
            quoted(label),
            listed.grain.label(listed.last)
        );
        Notice::warning(Code::StaleValuation, message).at("claims.valuation")
    })
}

fn settlements_since(
    memory: &Memory,
    study: &Study,
    earlier: &SettlementForecast,
    notifications: Option<&Since>,
    notices: &mut Vec<Notice>,
) -> Result<Settlements> {
    let mut said = Vec::new();
    let listed = ListedClaims::of(&*prepared(memory, study, &mut said)?)?;
    let wages = wage_levels(memory, study, earlier)?.map_or(1.0, |[then, now]| now / then);
    let counts_these = |since: &&Since| {
        study.claims.counts == Counts::Development
            && since.developed.triangle.timeline.grain() == Some(earlier.accident_grain)
    };
    let origins = notifications.filter(counts_these).into_iter().flat_map(|since| &since.total.origins);
    let mut known =
        ClaimsKnown::Adjusted(origins.map(|own| (own.position as i32, own.to_date + own.to_come)).collect());
    if said.iter().any(|notice| notice.code == Code::NoUltimates) {
        let unknown = "The table has no open claims, and there are no ultimate counts.";
        require(listed.claims.iter().any(|claim| claim.settled.is_none()), "claims.counts", unknown)?;
        let message = "With no ultimate counts, the claims not yet notified are missing. The forecasts of settlements \
                       and cost are then less sure than their ranges show.";
        notices.push(Notice::warning(Code::NoUltimates, message).at("claims.counts"));
        known = ClaimsKnown::Listed;
    } else if study.claims.counts == Counts::Table {
        known = ClaimsKnown::Timed;
    }
    earlier.against(&listed, &known, wages, study.comparing().without_largest, notices)
}

/// A part that cannot be compared is a warning, so that the other part is still shown.
pub fn experienced<'a>(memory: &Memory, study: &'a Study, notices: &mut Vec<Notice>) -> Result<Experienced<'a>> {
    let earlier = study.compared_review()?;
    let warn = |error: Notice, subject: &str| Notice { level: Level::Warning, ..error.within(subject) };
    let unmoved = |what: &str, field: &str| {
        let message = format!("There are no {what} since {}. Give the new table.", quoted(&earlier.name));
        Notice::info(Code::NoNewData, message).at(field)
    };
    let mut experienced = Experienced { earlier, notifications: None, settlements: None };
    match earlier.notifications.as_ref().map(|own| since(memory, &study.development, own, notices)) {
        Some(Ok(since)) if since.total.elapsed > 0.0 => experienced.notifications = Some(since),
        Some(Ok(_)) => notices.push(unmoved("notifications", "development.triangle")),
        Some(Err(error)) => notices.push(warn(error, "Notifications cannot be compared")),
        None => {}
    }
    let notified = experienced.notifications.as_ref();
    match earlier.settlements.as_ref().map(|own| settlements_since(memory, study, own, notified, notices)) {
        Some(Ok(since)) if since.elapsed > 0 => experienced.settlements = Some(since),
        Some(Ok(_)) => notices.push(unmoved("settlements", "claims.table")),
        Some(Err(error)) => notices.push(warn(error, "Settlements cannot be compared")),
        None => {}
    }
    Ok(experienced)
}
