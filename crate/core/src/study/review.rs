//! A study's review, with its linked inputs taken from their analyses.

use super::claims::{emerging_year, forecast, prepared};
use super::development::{developed, developed_counts};
use super::rates::rates;
use super::{Memory, Study};
use crate::notice::{Code, Level, Notice, Result};
use crate::review::{Review, Severity};
use crate::text::{list, same_class};

impl Study {
    /// The label for any table of its review, or nothing.
    pub fn review_label(&self) -> &'static str {
        crate::labels::simulated(self.review_is_simulated())
    }

    /// Whether any input of the review comes from simulated data.
    pub fn review_is_simulated(&self) -> bool {
        let links = &self.review.links;
        (links.frequency || links.shares) && self.development.simulated
            || (links.sizes || links.pattern || links.emerging_size) && self.claims_are_simulated()
            || self.review.mean_relativity.is_none() && self.data_is_simulated()
    }

    /// Whether the single claims, or the counts that go with them, are simulated.
    pub fn claims_are_simulated(&self) -> bool {
        self.claims.is_simulated()
            || self.claims.counts == crate::claims::Counts::Development && self.development.simulated
    }
}

fn link(memory: &Memory, study: &Study, review: &mut Review, notices: &mut Vec<Notice>) -> Result<()> {
    let links = &study.review.links;
    let unlinkable =
        |link: &str, message: String| Notice::error(Code::NotLinked, message).at(&format!("review.links.{link}"));
    if links.frequency {
        let developed = developed(memory, &study.development, notices)?;
        let frequency = developed.frequency(2).filter(|_| !study.development.amounts);
        review.risk.frequency = frequency.ok_or_else(|| {
            unlinkable(
                "frequency",
                "A linked frequency needs a triangle of counts, and exposure for its latest two years.".to_owned(),
            )
        })?;
        review.responsive_frequency = developed.frequency(1);
    }
    if links.shares {
        let developed = developed_counts(memory, &study.development, "review.links.shares", notices)?;
        let shares = if developed.by_class { Vec::new() } else { developed.shares() };
        let severity = |(name, share): (String, f64)| {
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
    Ok(())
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
    link(memory, study, &mut review, &mut theirs)?;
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
