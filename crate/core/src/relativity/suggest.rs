//! Suggests class trends, steps and fading weights, and then what a portfolio needs besides.

use super::backtest::{backtest, exposed_periods};
use super::classes::Classes;
use super::estimate::Fitted;
use super::measure_data::MeasureData;
use super::model::{Measure, Model, Part};
use super::portfolio;
use super::search::{Passed, Search};
use super::suggestion::{Change, Suggestion};
use crate::experience::Experience;
use crate::notice::{Code, Notice, Result};
use crate::table::Progress;
use crate::text::{class_title, fixed, list, percent};

/// The most periods that are held out to choose a fade.
const INNER_TESTS: usize = 5;
/// The fades that are tried: each period's weight as a share of the next one's.
const FADES: [f64; 5] = [0.9, 0.8, 0.7, 0.6, 0.5];

/// How well a model predicts the data's own last periods.
fn inner_backtest(experience: &Experience, model: &Model) -> Option<f64> {
    let tests = (exposed_periods(experience).len() / 2).min(INNER_TESTS);
    Some(backtest(experience, tests, |_| Ok(model.clone())).ok()?.deviance)
}

/// Weighs fading against the terms that the search found, since each is a way to follow a trend.
///
/// Fading needs no knots, so it is tried first. A term then has to earn its place beside it, by lowering the inner
/// backtest's deviance by the price of a parameter. Without fading, the search's own test is enough.
fn with_fading(
    experience: &Experience,
    model: &Model,
    dispersion: f64,
    terms: Vec<Suggestion>,
) -> Result<Vec<Suggestion>> {
    let Some(now) = inner_backtest(experience, model) else { return Ok(terms) };
    let parameter = 2.0 * dispersion.max(1.0);
    let faded = |fade: f64| Model { frequency: Part { fade, ..model.frequency.clone() }, ..model.clone() };
    let scores = FADES.into_iter().filter_map(|fade| Some((fade, inner_backtest(experience, &faded(fade))?)));
    let (fade, with_fade) = scores
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .filter(|(_, best)| now - best > 2.0 * parameter)
        .unwrap_or((model.frequency.fade, now));
    if fade == 1.0 {
        return Ok(terms);
    }
    let (mut kept, mut improved, mut score, mut unfaded) = (Vec::new(), faded(fade), with_fade, model.clone());
    for term in &terms {
        let mut larger = improved.clone();
        larger.accept(experience, Measure::Frequency, &term.change)?;
        unfaded.accept(experience, Measure::Frequency, &term.change)?;
        if let Some(lower) = inner_backtest(experience, &larger).filter(|lower| score - lower > parameter) {
            (improved, score) = (larger, lower);
            kept.push(term.clone());
        }
    }
    if fade == model.frequency.fade {
        return Ok(kept);
    }
    // Where the terms are the whole story, fading would only throw data away.
    let extra = (terms.len() - kept.len()) as f64 * parameter;
    if !terms.is_empty() && inner_backtest(experience, &unfaded).is_some_and(|alone| alone + extra < score) {
        return Ok(terms);
    }
    let reason = format!(
        "Giving each period {} of the next one's weight predicts the latest periods better: \
         the deviance falls from {} to {}.",
        percent(fade),
        fixed(now, 1),
        fixed(with_fade, 1)
    );
    kept.insert(0, Suggestion { measure: Measure::Frequency, class: None, change: Change::Fade(fade), reason });
    Ok(kept)
}

/// The trends, steps and fading that one measure lacks.
fn trends(experience: &Experience, model: &Model, measure: Measure) -> Result<Vec<Suggestion>> {
    if experience.periods().len() < 2 {
        return Ok(Vec::new());
    }
    let data = MeasureData::new(experience, model, &Classes::new(experience, model), measure)?;
    let fit = data.fit(&data.formula, &mut Vec::new())?;
    let dispersion = fit.dispersion;
    let terms = Search::new(experience, &data, &fit).terms(fit);
    if measure == Measure::Frequency { with_fading(experience, model, dispersion, terms) } else { Ok(terms) }
}

/// What to add to a model of these measures, most important first.
pub fn suggest(experience: &Experience, model: &Model, measures: &[Measure]) -> Result<Vec<Suggestion>> {
    suggest_with_progress(experience, model, measures, &|_| {})
}

/// The same, telling `progress` the share of the work that is done.
pub fn suggest_with_progress(
    experience: &Experience,
    model: &Model,
    measures: &[Measure],
    progress: Progress,
) -> Result<Vec<Suggestion>> {
    model.check()?;
    let measures = measures.iter().copied().filter(|&measure| measure == Measure::Frequency || experience.has_cost);
    let (measures, mut suggestions): (Vec<Measure>, _) = (measures.collect(), Vec::new());
    for (done, &measure) in measures.iter().enumerate() {
        let progress = |share: f64| progress((done as f64 + share) / measures.len() as f64);
        progress(0.0);
        let mut found = trends(experience, model, measure)?;
        if experience.is_portfolio() {
            let mut model = model.clone();
            found.iter().try_for_each(|own| model.accept(experience, measure, &own.change))?;
            found.extend(portfolio::suggest(experience, &model, measure, &progress)?);
        }
        suggestions.append(&mut found);
    }
    Ok(suggestions)
}

/// The model with every suggestion accepted.
pub fn suggested(
    experience: &Experience,
    model: &Model,
    measures: &[Measure],
    notices: &mut Vec<Notice>,
) -> Result<Model> {
    let mut improved = model.clone();
    for Suggestion { measure, change, reason, .. } in suggest(experience, model, measures)? {
        improved.accept(experience, measure, &change)?;
        notices.push(Notice::info(
            Code::Suggestion,
            match change {
                Change::Term(term) if !term.starts_with('-') => format!("Added {term}. {reason}"),
                _ => reason,
            },
        ));
    }
    Ok(improved)
}

/// A warning where the first step of the search already finds something, and the full search has a remedy.
pub fn missed_trends(fitted: &Fitted) -> Option<Notice> {
    trend_warning(fitted, &missed(fitted)?)
}

/// Each vehicle type whose trend the model misses, with the measure.
pub(crate) fn missed(fitted: &Fitted) -> Option<Vec<(usize, Measure)>> {
    let mut missed = Vec::new();
    for part in [Some(&fitted.frequency), fitted.size.as_ref()].into_iter().flatten() {
        let passing = Search::new(&fitted.experience, &part.data, &part.fit).passing(&part.fit, &part.data.formula);
        // The full search is slow, and can overrule its first step only where the model's fading already follows the trend.
        let is_faded = part.data.measure == Measure::Frequency && fitted.model.frequency.fade < 1.0;
        if passing.is_empty()
            || is_faded && trends(&fitted.experience, &fitted.model, part.data.measure).ok()?.is_empty()
        {
            continue;
        }
        missed.extend(passing.iter().map(|Passed { candidate, .. }| (candidate.vehicle, part.data.measure)));
    }
    Some(missed)
}

pub(crate) fn trend_warning(fitted: &Fitted, missed: &[(usize, Measure)]) -> Option<Notice> {
    let named = |&(vehicle, measure): &(usize, Measure)| {
        format!("{}'s {}", class_title(&fitted.experience.classes()[vehicle]), measure.noun())
    };
    let message = format!(
        "The model misses a clear trend in {}, so those relativities may be out of date. Ask it to suggest a model.",
        list(missed.iter().map(named))
    );
    (!missed.is_empty()).then(|| Notice::warning(Code::MissedTrend, message))
}
