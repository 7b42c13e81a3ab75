//! This review's frequency and sizes beside those of the review that it is reconciled from.

use crate::exhibit::{Entry, Exhibit, dollars, percent, row};
use crate::labels::simulated;
use crate::report::review::origin;
use crate::review::Review;
use crate::stats::diagnostics::ratio;
use crate::study::Study;

pub(super) fn change(earlier: f64, now: f64) -> Entry {
    percent(ratio(now, earlier).map(|ratio| ratio - 1.0), 1).signed()
}

/// What moves the earlier review's sizes to this one's dollars, where both have a wage index.
pub(super) fn wage_growth(review: &Review) -> Option<f64> {
    Some(review.risk.wage_index? / review.earlier.as_ref()?.risk.wage_index?)
}

/// `review` is the study's, with its linked inputs filled in. There are no tables without an earlier review.
pub fn revision(study: &Study, review: &Review) -> Vec<Exhibit> {
    let Some(earlier) = &review.earlier else { return Vec::new() };
    let (then, now, links) = (&earlier.risk, &review.risk, &review.links);
    let wages = wage_growth(review).unwrap_or(1.0);
    let line = |name: &str, [then, now]: [f64; 2], entry: fn(f64) -> Entry, source: String| {
        row![name, entry(then), entry(now), change(then, now), source]
    };
    let mut rows = vec![
        line(
            "Core frequency",
            [then.frequency, now.frequency],
            |own| percent(own, 4),
            origin(links.frequency, "development"),
        ),
        line("Core size", [then.size(), now.size()], |own| dollars(own, 0), origin(links.sizes, "single claims")),
    ];
    rows.extend(wage_growth(review).map(|wages| {
        line("Core size, after wages", [wages * then.size(), now.size()], |own| dollars(own, 0), String::new())
    }));
    rows.push(line("Risk premium", [then.premium(), now.premium()], |own| dollars(own, 2), String::new()));
    let title = format!("The advice, beside that of {}", earlier.name);
    let advice = Exhibit::new("revised", title, ["Figure", "Earlier", "Now", "Change", "From"], rows);

    let rows = now.severities.iter().map(|own| {
        let old = then.severities.iter().find(|old| old.name == own.name);
        row![
            &own.name,
            percent(old.map(|old| then.share(old)), 2),
            percent(now.share(own), 2),
            dollars(old.map(|old| wages * old.size), 0),
            dollars(own.size, 0),
            old.map(|old| change(wages * old.size, own.size)).unwrap_or_default()
        ]
    });
    let headings = ["Severity", "Earlier share", "Share", "Earlier size", "Size", "Change in size"];
    let severities = Exhibit::new("revised-severities", "Revised shares and sizes", headings, rows).note(
        match wage_growth(review) {
            Some(_) => "The earlier sizes are moved to this review's dollars by the wage index.",
            None => "Without a wage index for both, the change in size includes wages.",
        },
    );
    let label = simulated(study.review_is_simulated() || study.earlier_is_simulated());
    vec![advice.note(label), severities.note(label)]
}
