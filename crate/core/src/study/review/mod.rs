//! A study's review, with its linked inputs taken from their analyses.

pub(crate) mod history;
pub(crate) mod next;
pub(crate) mod superimposed;

use super::claims::{emerging_year, forecast, prepared};
use super::development::recovery::recoveries;
use super::development::selection::SelectedShare;
use super::development::{developed, developed_counts};
use super::rates::rates;
use super::{Memory, Study};
use crate::notice::{Code, Level, Notice, Result};
use crate::review::{Review, Severity};
use crate::text::{list, same_class};

/// The name of a table of single claims that an example wrote out. A table that replaces it has another name.
pub const SIMULATED_CLAIMS: &str = "Simulated claims";

impl Study {
    /// The label for any table of its review, or nothing.
    pub fn review_label(&self) -> &'static str {
        crate::labels::simulated(self.review_is_simulated())
    }

    /// Whether any input of the review comes from simulated data.
    pub fn review_is_simulated(&self) -> bool {
        let links = &self.review.links;
        (links.frequency || links.shares || links.recoveries) && self.development.simulated
            || (links.sizes || links.pattern || links.emerging_size) && self.claims_are_simulated()
            || self.review.mean_relativity.is_none() && self.data_is_simulated()
    }

    /// Whether the review takes the recovery of this name from its triangles.
    pub(crate) fn links_recovery(&self, name: &str) -> bool {
        self.review.links.recoveries && self.development.recoveries.iter().any(|own| same_class(&own.name, name))
    }

    /// Whether the single claims, or the counts that go with them, are simulated.
    pub fn claims_are_simulated(&self) -> bool {
        self.claims.is_simulated()
            || self.claims.table.name == SIMULATED_CLAIMS
            || self.takes_listed_claims() && self.data.simulated
            || self.claims.counts == crate::claims::Counts::Development && self.development.simulated
    }
}

fn link(memory: &Memory, study: &Study, review: &mut Review, notices: &mut Vec<Notice>) -> Result<()> {
    let (links, selection) = (&study.review.links, study.selection());
    let unlinkable =
        |link: &str, message: String| Notice::error(Code::NotLinked, message).at(&format!("review.links.{link}"));
    if links.frequency {
        let developed = developed(memory, &study.development, notices)?;
        let origins = match developed.selected(&selection) {
            Err(_) if selection.frequency == Default::default() => None,
            origins => Some(origins?),
        };
        notices.extend(origins.as_ref().and_then(|origins| developed.check_seasons(origins)));
        let frequency =
            origins.and_then(|origins| developed.frequency_of(&origins)).filter(|_| !study.development.amounts);
        let periods =
            if selection.frequency == Default::default() { "its latest two years" } else { "the selected periods" };
        review.risk.frequency = frequency.ok_or_else(|| {
            unlinkable(
                "frequency",
                format!("A linked frequency needs a triangle of counts, and exposure for {periods}."),
            )
        })?;
        review.responsive_frequency = developed.responsive_frequency(&selection);
    }
    if links.shares {
        let developed = developed_counts(memory, &study.development, "review.links.shares", notices)?;
        let shares = if developed.by_class { Vec::new() } else { developed.selected_shares(&selection)? };
        let severity = |SelectedShare { name, share, .. }| {
            let typed = study
                .review
                .risk
                .severities
                .iter()
                .find(|typed| same_class(&typed.name, &name))
                .map(|typed| typed.size);
            let size = typed.or(links.sizes.then_some(0.0)).ok_or_else(|| {
                unlinkable(
                    "shares",
                    format!("The triangle has severity {name}, which has no size here. Add it, or link the sizes too."),
                )
            })?;
            Ok(Severity { name, share, size })
        };
        review.risk.severities = shares.into_iter().map(severity).collect::<Result<_>>()?;
        if review.risk.severities.is_empty() {
            return Err(unlinkable("shares", "Linked shares need a triangle by severity.".to_owned()));
        }
    }
    if links.sizes {
        let sizes = recent_severities(memory, study, notices)?;
        for severity in &mut review.risk.severities {
            let missing = || {
                unlinkable(
                    "sizes",
                    format!(
                        "The single claims have no size for severity {}. They have {}.",
                        severity.name,
                        list(sizes.iter().map(|own| &own.name))
                    ),
                )
            };
            severity.size = sizes.iter().find(|own| same_class(&own.name, &severity.name)).ok_or_else(missing)?.size;
        }
    }
    if links.pattern {
        review.economy.pattern.clone_from(&forecast(memory, study, notices)?.pattern);
    }
    if links.emerging_size {
        review.emerging_size = Some(emerging_year(memory, study, notices)?.2);
    }
    if links.recoveries {
        if study.development.recoveries.is_empty() {
            let message = "Linked WC and IS claims need their own triangles. Add them under Development.";
            return Err(unlinkable("recoveries", message.to_owned()));
        }
        link_recoveries(memory, study, review, notices)?;
    }
    Ok(())
}

/// Each recovery with triangles replaces the typed one of its name, or else is added.
fn link_recoveries(memory: &Memory, study: &Study, review: &mut Review, notices: &mut Vec<Notice>) -> Result<()> {
    let (selection, mut added) = (study.selection(), Vec::new());
    let core = developed(memory, &study.development, &mut Vec::new()).ok().and_then(|own| own.triangle.labels().pop());
    for (i, linked) in recoveries(memory, &study.development, &selection, notices)?.into_iter().enumerate() {
        let own = linked.developed.triangle.labels().pop();
        if let Some((own, core)) = own.zip(core.as_ref()).filter(|(own, core)| own != *core) {
            let message =
                format!("{} has accidents up to {own}, and the core triangle up to {core}.", linked.recovery.name);
            notices.push(
                Notice::warning(Code::PeriodsDiffer, message).at(&format!("development.recoveries.{i}.notified")),
            );
        }
        match review.risk.recoveries.iter_mut().find(|typed| same_class(&typed.name, &linked.recovery.name)) {
            Some(typed) => *typed = linked.recovery,
            None => added.push(linked.recovery),
        }
    }
    let typed: Vec<&String> =
        review.risk.recoveries.iter().map(|own| &own.name).filter(|name| !study.links_recovery(name)).collect();
    notices.extend((!added.is_empty() && !typed.is_empty()).then(|| {
        let message = format!(
            "The premium has {} from triangles, as well as {} as typed. If they are the same claims, give them one name.",
            list(added.iter().map(|own| &own.name)),
            list(typed)
        );
        Notice::warning(Code::CountedTwice, message).at("review.links.recoveries")
    }));
    review.risk.recoveries.extend(added);
    Ok(())
}

/// Where the sizes are linked and the earlier review was frozen, the single claims' index states both.
fn link_wages(memory: &Memory, study: &Study, review: &mut Review, notices: &mut Vec<Notice>) {
    let Some(earlier) = review.earlier.as_mut().filter(|_| study.review.links.sizes) else { return };
    let Some(frozen) = study.reconciled_review().and_then(|past| past.settlements.as_ref()) else { return };
    let levels = next::wage_levels(memory, study, frozen).ok().flatten();
    // A level that was typed for the earlier review would be stale, and hide the change in wages.
    (earlier.risk.wage_index, review.risk.wage_index) = levels.map(|[then, now]| (then, now)).unzip();
    notices.extend(next::stale_valuation(memory, study));
}

/// Each severity's share and ultimate size in the latest year of accidents that has any of its claims.
pub fn recent_severities(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Vec<Severity>> {
    let (names, forecast) = (prepared(memory, study, notices)?.book.severities(), forecast(memory, study, notices)?);
    let total = forecast.sum(|group| group.period >= forecast.recent).claims;
    let severity = |(index, name): (usize, String)| {
        let recent = forecast.sum(|group| group.severity == index && group.period >= forecast.recent);
        let size = [recent.size(), forecast.sum(|group| group.severity == index).size()]
            .into_iter()
            .find(|size| size.is_finite())?;
        Some(Severity { name, share: recent.claims / total, size })
    };
    Ok(names.into_iter().enumerate().filter_map(severity).collect())
}

/// The review with every input filled in, and checked.
pub fn resolved_review(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Review> {
    let (mut review, mut theirs) = (study.review.clone(), Vec::new());
    // A review is copied for every sensitivity, and its arithmetic needs none of the earlier ones.
    review.past = Vec::new();
    link(memory, study, &mut review, &mut theirs)?;
    link_wages(memory, study, &mut review, &mut theirs);
    notices.extend(theirs.into_iter().filter(|notice| notice.level == Level::Warning));
    if review.risk.frequency == 0.0 && review.risk.severities.is_empty() {
        return Err(Notice::error(
            Code::NoReview,
            "This study has no review yet. Enter a frequency and a size to start one.",
        )
        .at("review.risk.frequency"));
    }
    if review.mean_relativity.is_none() {
        let unknown = || {
            Notice::error(Code::NoExposure, "The mean relativity needs each class's vehicles and relativity. Paste them under Data, or type it here.").at("review.mean_relativity")
        };
        let mut theirs = Vec::new();
        review.mean_relativity =
            Some(rates(memory, study, &mut theirs).ok().and_then(|rates| rates.mean()).ok_or_else(unknown)?);
        notices.extend(theirs.into_iter().filter(|notice| notice.code == Code::Unpriced));
    }
    review.check(notices).map(|()| review)
}
