//! All of a study's results together, as the sheets of a workbook.

use super::Session;
use crate::exhibit::{Exhibit, row};
use crate::notice::{Notice, Outcome, Result};
use crate::relativity::Measure;
use crate::report::PriceTarget;
use crate::study::Study;

const ASSUMED: [&str; 11] = [
    "name",
    "data",
    "model",
    "adopted",
    "reasons",
    "development",
    "claims",
    "review",
    "pricing",
    "scenarios",
    "schedule",
];

/// The tables of each part that the study has, or why that part has none.
fn results(
    session: &Session,
    study: &Study,
    class: Option<&str>,
    notices: &mut Vec<Notice>,
) -> Vec<Result<Vec<Exhibit>>> {
    let mut results = vec![
        session.relativities(study, notices).map(|report| report.exhibits),
        session.joint_tables(study),
        session.premium(study, class, notices).map(|report| report.exhibits),
        session.data(study, notices).map(|report| report.exhibits),
    ];
    let listed = [
        session.reconciliation(study).map(|report| report.exhibits),
        session.large_claims(study).map(|report| report.exhibits),
    ];
    results.extend(listed.into_iter().filter(Result::is_ok));
    for measure in [Measure::Frequency, Measure::Size] {
        results.extend(session.diagnostics(study, measure).ok().map(|report| {
            Ok(report
                .exhibits
                .into_iter()
                .filter(|exhibit| ["coefficients", "actual-expected"].contains(&exhibit.id.as_str()))
                .collect())
        }));
    }
    results.extend((!study.scenarios.is_empty()).then(|| session.scenarios(study).map(|report| report.exhibits)));
    if !study.development.triangle.is_empty() {
        results.push(session.develop(&study.development, notices).map(|report| report.exhibits));
    }
    if study.development.prior.is_some() {
        results.push(session.prior_report(&study.development, notices).map(|report| report.exhibits));
    }
    if study.review.selection.is_some() {
        results.push(session.selection_report(study, notices).map(|report| report.exhibits));
    }
    if !study.development.recoveries.is_empty() {
        results.push(session.recovery_report(study, notices).map(|report| report.exhibits));
    }
    if study.has_claims() {
        results.push(session.size_report(study, notices).map(|report| report.exhibits));
        results.push(session.size_projection(study, None, notices).map(|report| report.exhibits));
    }
    if study.has_review() {
        results.push(session.review(study, notices).map(|report| report.exhibits));
        results.push(session.sensitivity(study, PriceTarget::RiskPremium, None).map(|report| report.exhibits));
    }
    if study.follows_a_review() {
        // The reconciliation is already among the review's tables.
        let is_new = |exhibit: &Exhibit| !exhibit.id.starts_with("reconciliation");
        let changed = session.what_changed(study, notices);
        results.push(changed.map(|report| report.exhibits.into_iter().filter(is_new).collect()));
        results.push(session.history(study, notices).map(|report| report.exhibits));
    }
    if study.has_claims() && (study.review.superimposed_table.is_some() || study.follows_a_review()) {
        results.push(session.superimposed_table(study).map(|report| report.exhibits));
    }
    results
}

pub fn sheets(session: &Session, study: &Study, class: Option<&str>) -> Vec<Exhibit> {
    let mut exhibits = Vec::new();
    let Outcome { notices, .. } = Outcome::of(|notices| {
        for result in results(session, study, class, notices) {
            match result {
                Ok(found) => exhibits.extend(found),
                Err(error) => notices.push(error),
            }
        }
        Ok(())
    });
    let said = notices.iter().map(|notice| row![format!("{:?}", notice.level), &notice.message]);
    exhibits.extend([study.assumptions(&ASSUMED), Exhibit::new("notices", "Notices", ["Level", "Message"], said)]);
    exhibits
}
