//! The briefing: a review's results in the order that a regulator reads them, each part opened by a few sentences.
//!
//! Every figure in those sentences is the review's own. Judgement is left to the actuary's comments.

use super::WhatChanged;
use super::revision::{change, wage_growth};
use crate::exhibit::{Exhibit, dollars, number, percent, row};
use crate::labels::{ILLUSTRATIVE_EXPENSES, SIMULATED};
use crate::notice::{Level, Notice};
use crate::report::review::origin;
use crate::report::{Relativities, Report, ReviewResult};
use crate::review::reconcile;
use crate::study::Study;
use crate::table::Source;
use crate::text::{class_title, count, list};
use crate::wire::{apply, shown};

/// A document, whose tables are its report's.
#[apply(shown!)]
pub struct Briefing {
    /// The study's name.
    pub title: String,
    /// Those of its tables' labels, for simulated data and illustrative dollars, that belong on its first page.
    pub labels: Vec<String>,
    /// In order.
    pub sections: Vec<BriefingSection>,
}

/// One part of a briefing.
#[apply(shown!)]
pub struct BriefingSection {
    /// The key of its comment in the review.
    pub id: String,
    /// Its heading.
    pub title: String,
    /// Sentences that give its main figures.
    pub summary: Vec<String>,
    /// The actuary's own words. There may be none.
    pub comment: String,
    /// The ids of its tables, in order.
    pub tables: Vec<String>,
}

/// What a briefing is made from.
pub struct Briefed<'a> {
    pub review: &'a ReviewResult,
    pub changed: Option<&'a WhatChanged>,
    pub relativities: Option<&'a Relativities>,
    /// Every table that it might show.
    pub exhibits: Vec<Exhibit>,
    pub notices: &'a [Notice],
}

/// `up 2.1% on` or `the same as`, before an earlier figure.
fn moved(earlier: f64, now: f64) -> String {
    let text = change(earlier, now).text;
    match (text.strip_prefix('+'), text.strip_prefix('−')) {
        (Some(rise), _) => format!("up {rise} on"),
        (_, Some(fall)) => format!("down {fall} on"),
        _ if earlier == now => "the same as".to_owned(),
        _ => "little changed from".to_owned(),
    }
}

fn premium(review: &ReviewResult) -> Vec<String> {
    let now = dollars(review.risk_premium, 2).text;
    let mut sentences = vec![format!("The risk premium is {now} a vehicle, in today's dollars.")];
    if let Some(earlier) = &review.inputs.earlier {
        let then = earlier.risk.premium();
        let (way, old) = (moved(then, review.risk_premium), dollars(then, 2).text);
        sentences.push(format!("That is {way} the {old} of {}.", earlier.name));
        let steps = reconcile(&earlier.risk, &review.inputs.risk).1.into_iter().skip(1);
        let largest = steps.max_by(|a, b| a.change.abs().total_cmp(&b.change.abs()));
        sentences.extend(largest.filter(|step| step.change.abs() >= 0.005).map(|step| {
            format!("The largest step in the change is “{}”, at {}.", step.name, dollars(step.change, 2).signed().text)
        }));
    }
    let [floor, ceiling] = review.limits.map(|limit| limit.dollars());
    sentences
        .push(format!("With expenses and margins, it gives Class 1 a floor of {floor} and a ceiling of {ceiling}."));
    sentences
}

fn frequency(review: &ReviewResult, changed: Option<&WhatChanged>) -> Vec<String> {
    let (inputs, now) = (&review.inputs, review.core_frequency);
    let since = inputs.earlier.as_ref().map_or_else(String::new, |earlier| {
        format!(", {} the earlier {}", moved(earlier.risk.frequency, now), percent(earlier.risk.frequency, 4).text)
    });
    let mut sentences = vec![format!("The frequency of core claims is {}{since}.", percent(now, 4).text)];
    sentences.extend(
        inputs.responsive_frequency.map(|own| format!("On one year's accidents it is {}.", percent(own, 4).text)),
    );
    sentences.extend(changed.iter().flat_map(|own| own.findings_by_source().0).map(|own| own.sentence.clone()));
    sentences
}

fn severity(review: &ReviewResult) -> Vec<String> {
    let risk = &review.inputs.risk;
    let costliest = risk.severities.iter().max_by(|a, b| (a.share * a.size).total_cmp(&(b.share * b.size)));
    let sentence = costliest.filter(|_| risk.severities.len() > 1).map(|own| {
        let [claims, cost] =
            [risk.share(own), risk.share(own) * own.size / risk.size()].map(|share| percent(share, 0).text);
        format!("Severity {} costs most in all: it is {claims} of the core claims and {cost} of their cost.", own.name)
    });
    vec![sentence.unwrap_or_else(|| "The core claims are not divided by severity.".to_owned())]
}

fn size(review: &ReviewResult, changed: Option<&WhatChanged>) -> Vec<String> {
    let (inputs, now) = (&review.inputs, review.core_size);
    let since = inputs.earlier.as_ref().map_or_else(String::new, |earlier| {
        let then = earlier.risk.size() * wage_growth(inputs).unwrap_or(1.0);
        let basis = if wage_growth(inputs).is_some() { " in the same dollars" } else { ", which is not indexed" };
        format!(", {} the earlier {}{basis}", moved(then, now), dollars(then, 0).text)
    });
    let mut sentences = vec![format!("The average core claim is {}{since}.", dollars(now, 0).text)];
    sentences.extend(inputs.emerging_size.map(|own| format!("Recent claims point to {}.", dollars(own, 0).text)));
    sentences.extend(changed.iter().flat_map(|own| own.findings_by_source().1).map(|own| own.sentence.clone()));
    sentences
}

fn economy(review: &ReviewResult) -> Vec<String> {
    let rates = [review.flat_wages, review.flat_return, review.gap, review.inputs.economy.superimposed];
    let [wages, returns, gap, superimposed] = rates.map(|rate| percent(rate, 2).text);
    vec![
        format!("As flat rates, wage inflation is {wages} a year and the return is {returns}, a gap of {gap}."),
        format!("Superimposed inflation is taken as {superimposed} a year."),
        format!(
            "Inflated and discounted, claims cost {} of the risk premium.",
            percent(review.discounted_factor, 1).text
        ),
    ]
}

fn relativities(review: &ReviewResult, fitted: Option<&Relativities>) -> Vec<String> {
    let mean = format!("The average vehicle's relativity is {} of Class 1's.", percent(review.mean_relativity, 1).text);
    let flagged = fitted.filter(|own| own.classes.iter().any(|class| class.adopted.is_some())).map(|own| {
        let outside: Vec<String> =
            own.classes.iter().filter(|class| class.outside).map(|class| class_title(&class.estimate.class)).collect();
        match outside.len() {
            0 => "No adopted relativity is outside its estimate's interval.".to_owned(),
            _ => format!("The adopted relativity is outside its estimate's interval for {}.", list(outside)),
        }
    });
    [mean].into_iter().chain(flagged).collect()
}

fn sources(study: &Study) -> Exhibit {
    let (development, claims, links) = (&study.development, &study.claims, &study.review.links);
    let table = |name: &str, source: &Source, is_simulated: bool| {
        let from = if source.name.is_empty() { "Pasted into the study" } else { &source.name };
        (!source.is_empty()).then(|| row![name, if is_simulated { "Simulated" } else { from }])
    };
    let words = |name: &str, text: &str| (!text.trim().is_empty()).then(|| row![name, text]);
    let uses_triangles = links.frequency || links.shares || !development.simulated;
    let uses_claims = links.sizes || links.pattern || links.emerging_size || !study.claims_are_simulated();
    let rows = [
        words("Core frequency", &origin(links.frequency, "development")),
        words("Severity shares", &origin(links.shares, "development")),
        words("Sizes", &origin(links.sizes, "single claims")),
        words("Payment pattern", &origin(links.pattern, "single claims")),
        words("Typed figures", &study.review.source),
        words("Experience by class", &study.data.credit),
    ];
    let triangles = [
        table("Triangle", &development.triangle, development.simulated),
        table("Triangle by severity", &development.by_severity, development.simulated),
        table("Exposure", &development.exposure, development.simulated),
    ];
    let single = [
        table("Single claims", &claims.table, study.claims_are_simulated())
            .or_else(|| claims.is_simulated().then(|| row!["Single claims", "Simulated"])),
        table("Wage index", &claims.index, study.claims_are_simulated()),
        words("Size model", &claims.terms.split_whitespace().collect::<Vec<_>>().join(" ")),
    ];
    let rows = (rows.into_iter())
        .chain(triangles.into_iter().filter(|_| uses_triangles))
        .chain(single.into_iter().filter(|_| uses_claims));
    Exhibit::new("sources", "Where each input comes from", ["Input", "Source"], rows.flatten())
}

pub fn briefing(study: &Study, briefed: Briefed) -> Report<Briefing> {
    let Briefed { review, changed, relativities: fitted, exhibits: mut available, notices } = briefed;
    // A selection that the review does not take, or simulated data that it does not use, is no evidence for it.
    let links = &study.review.links;
    available.retain(|exhibit| match exhibit.id.as_str() {
        "frequency-history" => links.frequency || !study.development.simulated,
        "selected-frequency" => links.frequency,
        "selected-shares" => links.shares,
        "size-history" => links.sizes || !study.claims_are_simulated(),
        "premium-history" => {
            links.frequency && links.sizes || !study.development.simulated && !study.claims_are_simulated()
        }
        _ => true,
    });
    let mut warnings: Vec<&str> = Vec::new();
    for notice in notices.iter().filter(|notice| notice.level != Level::Info) {
        warnings.extend((!warnings.contains(&notice.message.as_str())).then_some(notice.message.as_str()));
    }
    let cautions =
        Exhibit::new("cautions", "Warnings on the data and models", ["Warning"], warnings.iter().map(|own| row![own]));
    available.extend([sources(study), cautions].into_iter().filter(|exhibit| !exhibit.rows.is_empty()));
    let cautioned = (!warnings.is_empty())
        .then(|| format!("The calculations raised {}, listed below.", count(warnings.len(), "warning")));
    let term = format!("The average payment is made {} years after underwriting.", number(review.mean_term, 2).text);

    let parts: [(&str, &str, Vec<String>, &[&str]); 8] = [
        (
            "premium",
            "The premium and its change",
            premium(review),
            &["risk-premium", "reconciliation", "what-changed", "limits", "tornado", "premium-history", "advice"],
        ),
        (
            "frequency",
            "Frequency",
            frequency(review, changed),
            &["frequency-history", "selected-frequency", "adjusted-frequency", "recoveries"],
        ),
        ("severity", "Severity", severity(review), &["severities", "selected-shares", "notified-by-severity"]),
        (
            "size",
            "Size",
            size(review, changed),
            &[
                "size-history",
                "revised-severities",
                "settled-by-year",
                "cost-by-year",
                "cost-by-severity",
                "superimposed-table",
                "constant-mix",
            ],
        ),
        ("economy", "Economic assumptions", economy(review), &["economy"]),
        ("pattern", "Payment pattern", vec![term], &["pattern"]),
        ("relativities", "Relativities", relativities(review, fitted), &["relativities"]),
        ("sources", "Sources", cautioned.into_iter().collect(), &["sources", "cautions"]),
    ];
    let mut exhibits = Vec::new();
    let section = |(id, title, summary, wanted): (&str, &str, Vec<String>, &[&str])| {
        let own: Vec<&Exhibit> = wanted.iter().filter_map(|id| available.iter().find(|own| own.id == *id)).collect();
        exhibits.extend(own.iter().map(|&exhibit| exhibit.clone()));
        BriefingSection {
            id: id.to_owned(),
            title: title.to_owned(),
            summary,
            comment: study.review.comments.get(id).cloned().unwrap_or_default(),
            tables: own.iter().map(|exhibit| exhibit.id.clone()).collect(),
        }
    };
    let sections = parts.map(section).into();
    let is_used = |label: &&str| exhibits.iter().any(|exhibit| exhibit.notes.iter().any(|note| note == label));
    let labels = [SIMULATED, ILLUSTRATIVE_EXPENSES].into_iter().filter(is_used).map(str::to_owned).collect();
    Report { figures: Briefing { title: study.name.clone(), labels, sections }, exhibits }
}
