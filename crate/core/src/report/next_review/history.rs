//! The history by accident period and by review, and the table of superimposed inflation.

use crate::exhibit::{Entry, Exhibit, dollars, percent, row};
use crate::labels::simulated;
use crate::report::{Report, columns, tables};
use crate::review::Review;
use crate::study::Study;
use crate::study::review::history::{Estimate, History};
use crate::study::review::superimposed::Superimposed;
use crate::text::{self, count};

/// The advice of each past review and of this one. `review` has its linked inputs filled in.
fn advice(study: &Study, review: Option<&Review>) -> Option<Exhibit> {
    let line = |name: &str, [frequency, size, premium, gap]: [Option<f64>; 4]| {
        row![name, percent(frequency, 4), dollars(size, 0), dollars(premium, 2), percent(gap, 2)]
    };
    let past = study.review.past.iter().map(|own| (own, [own.frequency, own.size, own.risk_premium, own.gap]));
    let mut rows: Vec<_> = past
        .filter(|(_, figures)| figures.iter().any(Option::is_some))
        .map(|(own, figures)| line(&own.name, figures))
        .collect();
    rows.first()?;
    rows.extend(review.map(|Review { risk, economy, .. }| {
        let (wages, returns) = economy.flat_rates();
        line("This review", [risk.frequency, risk.size(), risk.premium(), returns - wages].map(Some))
    }));
    let is_simulated = study.review_is_simulated() || study.review.past.iter().any(|own| own.simulated);
    let exhibit = columns::ADVICE.exhibit("The advice at each review", rows);
    Some(exhibit.note("Each is in the dollars of its own time.").note(simulated(is_simulated)))
}

pub fn history(study: &Study, history: &History, review: Option<&Review>) -> Report<()> {
    let earlier = study.compared_review().ok();
    let triangles = study.development.simulated
        || earlier.and_then(|own| own.notifications.as_ref()).is_some_and(|own| own.simulated);
    let claims = study.claims_are_simulated()
        || earlier.and_then(|own| own.settlements.as_ref()).is_some_and(|own| own.simulated);
    let beside = earlier.map_or_else(String::new, |earlier| format!("The earlier review is {}.", earlier.name));
    let frequencies = history
        .frequencies
        .iter()
        .map(|(own, adjusted)| row![&own.period, percent(own.now, 4), percent(*adjusted, 4), percent(own.earlier, 4)]);
    let in_dollars = |all: &[Estimate], decimals: usize| -> Vec<Vec<Entry>> {
        all.iter().map(|own| row![&own.period, dollars(own.now, decimals), dollars(own.earlier, decimals)]).collect()
    };
    let basis = match study.claims.index.is_empty() {
        true => "Sizes are not indexed, and have no future inflation.",
        false => "Sizes are in this review's dollars, before future superimposed inflation.",
    };
    let exhibits = [
        (columns::FREQUENCY_HISTORY.exhibit("Ultimate frequency by accident period", frequencies), triangles),
        (
            columns::SIZE_HISTORY
                .exhibit("Ultimate size by accident period", in_dollars(&history.sizes, 0))
                .note(basis),
            claims,
        ),
        (
            columns::PREMIUM_HISTORY
                .exhibit("Core risk premium by accident period", in_dollars(&history.risk_premiums(), 2))
                .note(basis),
            triangles || claims,
        ),
    ];
    let exhibits = exhibits.into_iter().filter(|(exhibit, _)| !exhibit.rows.is_empty());
    let exhibits =
        exhibits.map(|(exhibit, is_simulated)| exhibit.compact().note(&beside).note(simulated(is_simulated)));
    tables(exhibits.chain(advice(study, review)).collect())
}

pub fn superimposed(study: &Study, own: &Superimposed) -> Report<()> {
    let rates: Vec<String> = own.rates.iter().map(|&rate| format!("{} in future", text::percent(rate))).collect();
    let spans: Vec<String> = own.spans.iter().map(|(span, _)| format!("{} to {}", span.from, span.to)).collect();
    let basis = format!(
        "Each size is over the {} up to the one named. The severities' shares are held at those up to {}.",
        count(own.periods as usize, "accident period"),
        own.mix
    );
    let unindexed =
        if study.claims.index.is_empty() { "The claims are not indexed, so this includes wage inflation." } else { "" };
    let growth = Exhibit::grid(
        "superimposed-table",
        "Superimposed inflation a year",
        "Accidents",
        &spans,
        &rates,
        |span, rate| percent(own.spans[span].1[rate], 1).signed(),
    );
    let at = |sizes: &[Option<f64>], order: fn(&f64, &f64) -> std::cmp::Ordering| {
        let chosen = own.rates.iter().zip(sizes).min_by(|a, b| order(a.0, b.0));
        dollars(chosen.and_then(|(_, size)| *size), 0)
    };
    let rows = own
        .series
        .iter()
        .map(|(period, sizes)| row![period, at(sizes, f64::total_cmp), at(sizes, |a, b| b.total_cmp(a))]);
    let [lowest, highest] =
        [f64::min, f64::max].map(|pick| text::percent(own.rates.iter().copied().reduce(pick).unwrap_or(0.0)));
    let exhibits = [
        growth.note("Each column assumes that rate of superimposed inflation for the claims still to settle."),
        columns::CONSTANT_MIX
            .exhibit("Ultimate size at a constant mix", rows)
            .note(format!("The future rates run from {lowest} to {highest}.")),
    ];
    tables(exhibits.map(|exhibit| exhibit.note(&basis).note(unindexed)).into()).labelled(study.claims_label())
}
