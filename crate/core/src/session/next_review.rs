//! The questions that carry a study from one review to the next.

use super::Session;
use crate::development::Development;
use crate::notice::{Code, Level, Notice, Result};
use crate::report::next_review::briefing::Briefed;
use crate::report::next_review::{self as reports, Briefing, PriorProjections, SinceEarlier, WhatChanged};
use crate::report::{PriceTarget, Report};
use crate::study::Study;
use crate::study::development::{self, forecast, prior, recovery};
use crate::study::review::{history, next, superimposed};

/// A part that fails leaves a warning, so that the others are still given.
fn or_warn<T>(result: Result<T>, notices: &mut Vec<Notice>) -> Option<T> {
    result.map_err(|error| notices.push(Notice { level: Level::Warning, ..error })).ok()
}

impl Session {
    /// Bornhuetter–Ferguson and Cape Cod beside the chain ladder, as far as the settings have their data.
    pub fn prior_report(&self, settings: &Development, notices: &mut Vec<Notice>) -> Result<Report<PriorProjections>> {
        let developed = self.developed(settings, &mut Vec::new())?;
        let methods = prior::with_priors(&self.memory, settings, &developed, notices)?;
        Ok(reports::priors::priors(settings, &developed, &methods))
    }

    /// The frequency and severity shares that the review would take from the triangles.
    pub fn selection_report(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<()>> {
        let (settings, selection) = (&study.development, study.selection());
        let developed = development::developed_counts(&self.memory, settings, "development.amounts", &mut Vec::new())?;
        notices.extend(developed.selected(&selection).ok().and_then(|origins| developed.check_seasons(&origins)));
        reports::selections::selections(settings, &developed, &selection)
    }

    /// The frequency and size of each recovery that has its own triangles.
    pub fn recovery_report(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<()>> {
        let all = recovery::recoveries(&self.memory, &study.development, &study.selection(), notices)?;
        Ok(reports::selections::recoveries(&study.development, &all))
    }

    /// The index of the single claims, or else that of the triangles, filled and extended as the study asks.
    pub fn index_report(&self, study: &Study, of_claims: bool, notices: &mut Vec<Notice>) -> Result<Report<()>> {
        let (settings, claims) = (&study.development, &study.claims);
        let (source, valuation, label) = match of_claims {
            true => ((&claims.index, "claims.index"), &claims.valuation, study.claims_label()),
            false => (
                (&settings.index, "development.index"),
                &settings.valuation,
                crate::labels::simulated(settings.simulated),
            ),
        };
        let published = development::wage_index(&self.memory, &Development::default(), source, None, notices)?;
        let used = development::wage_index(&self.memory, settings, source, valuation.as_deref(), notices)?;
        let (published, used) =
            published.zip(used).ok_or_else(|| Notice::error(Code::NoData, "There is no index yet.").at(source.1))?;
        Ok(reports::selections::index(&published, &used, label))
    }

    /// A triangle's movements since an earlier one, against that one's own projection.
    ///
    /// ```
    /// use ratebook_core::{development::Development, study::Session, table::Source};
    ///
    /// let of = |text: &str| Development { triangle: Source::of(text), ..Development::default() };
    /// let earlier = of("Year,1,2\n2021,100,150\n2022,200,");
    /// let now = of("Year,1,2\n2021,100,150\n2022,200,320\n2023,400,");
    /// let total = Session::default().since_earlier(&now, &earlier, &mut Vec::new())?.figures.total;
    /// assert_eq!((total.expected, total.actual), (100.0, 120.0));
    /// # Ok::<(), ratebook_core::notice::Notice>(())
    /// ```
    pub fn since_earlier(
        &self,
        settings: &Development,
        earlier: &Development,
        notices: &mut Vec<Notice>,
    ) -> Result<Report<SinceEarlier>> {
        let (subject, mut theirs) = ("The earlier triangle", Vec::new());
        let frozen = forecast::frozen(&self.memory.apart(), earlier, &Default::default(), &mut theirs);
        notices.extend(theirs.into_iter().filter(|own| own.level == Level::Warning).map(|own| own.within(subject)));
        let since = forecast::since(&self.memory, settings, &frozen.map_err(|error| error.within(subject))?, notices)?;
        notices.extend((since.total.elapsed == 0.0).then(|| {
            Notice::warning(Code::Other("no_new_data"), "This triangle has developed no further than the earlier one.")
        }));
        Ok(reports::changes::since_earlier(&since, settings.amounts, settings.simulated || earlier.simulated))
    }

    /// A new study with this one's data, models and choices. It holds this review's advice and forecasts as figures,
    /// which no later change to its data or methods can alter.
    pub fn start_next_review(&self, study: &Study, name: &str, notices: &mut Vec<Notice>) -> Result<Study> {
        next::next_study(&self.memory, study, name, notices)
    }

    /// Notifications, settlements and cost against an earlier review's forecasts. Then the revised frequency and
    /// sizes, and the reconciliation of the risk premium.
    pub fn what_changed(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<WhatChanged>> {
        let mut report = match next::experienced(&self.memory, study, notices) {
            Ok(experienced) => reports::changes::what_changed(study, &experienced),
            Err(error) if !study.follows_a_review() => return Err(error),
            Err(_) => Report { figures: WhatChanged::default(), exhibits: Vec::new() },
        };
        let review = study.has_review().then(|| self.review(study, notices));
        if let Some(review) = review.and_then(|review| or_warn(review, notices)) {
            report.exhibits.extend(reports::revision::revision(study, &review.figures.inputs));
            report.exhibits.extend(review.exhibits.into_iter().filter(|own| own.id.starts_with("reconciliation")));
        }
        Ok(report)
    }

    /// Frequency, size and risk premium by accident period beside the earlier review's, and each review's advice.
    pub fn history(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<()>> {
        let review = self.resolved_review(study, &mut Vec::new()).ok();
        Ok(reports::history::history(study, &history::history(&self.memory, study, notices), review.as_ref()))
    }

    /// Growth in size at a constant mix, over several spans of accidents and at several rates for the future.
    pub fn superimposed_table(&self, study: &Study) -> Result<Report<()>> {
        Ok(reports::history::superimposed(study, &superimposed::superimposed(&self.memory, study)?))
    }

    /// The review as a document.
    pub fn briefing(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<Briefing>> {
        let (links, mut said) = (&study.review.links, Vec::new());
        let review = self.review(study, &mut said)?;
        let changed = study.follows_a_review().then(|| self.what_changed(study, &mut said)).transpose()?;
        let fitted = (!study.data.is_empty()).then(|| self.relativities(study, &mut said));
        let fitted = fitted.and_then(|fitted| or_warn(fitted, &mut said));

        let mut exhibits = review.exhibits.clone();
        exhibits.extend(reports::revision::revision(study, &review.figures.inputs));
        exhibits.extend(changed.iter().flat_map(|own| own.exhibits.clone()));
        exhibits.extend(fitted.iter().flat_map(|own| own.exhibits.clone()));
        let others = [
            Some(self.sensitivity(study, PriceTarget::Ceiling, None)),
            Some(self.history(study, &mut said)),
            (links.frequency || links.shares).then(|| self.selection_report(study, &mut Vec::new())),
            links.recoveries.then(|| self.recovery_report(study, &mut Vec::new())),
            links.sizes.then(|| self.superimposed_table(study)),
        ];
        exhibits.extend(
            others.into_iter().flatten().filter_map(|own| or_warn(own, &mut said)).flat_map(|own| own.exhibits),
        );
        let briefed = Briefed {
            review: &review.figures,
            changed: changed.as_ref().map(|own| &own.figures),
            relativities: fitted.as_ref().map(|own| &own.figures),
            exhibits,
            notices: &said,
        };
        let report = reports::briefing::briefing(study, briefed);
        notices
            .extend(said.into_iter().filter(|notice| notice.level == Level::Warning || notice.code == "no_new_data"));
        Ok(report)
    }
}
