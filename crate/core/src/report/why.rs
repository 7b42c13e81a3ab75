//! The whole chain behind a vehicle's premium, down to frequency × size.

use super::Report;
use super::review::origin;
use crate::exhibit::{Entry, Exhibit, dollars, money, percent, row};
use crate::labels::{ILLUSTRATIVE_EXPENSES, simulated};
use crate::money::Exact;
use crate::notice::Result;
use crate::review::{Limit, Review};
use crate::schedule::class_limit;
use crate::study::{Basis, Rate, Session, Study, for_class};
use crate::text::{self, class_title};
use crate::wire::{apply, shown};

#[apply(shown!)]
pub struct Link {
    pub name: String,
    pub figure: Entry,
    pub source: String,
    pub parts: Vec<Link>,
}

fn link(name: impl Into<String>, figure: Entry, source: impl Into<String>, parts: Vec<Link>) -> Link {
    Link { name: name.into(), figure, source: source.into(), parts }
}

fn risk_premium(review: &Review) -> Link {
    let (risk, links) = (&review.risk, &review.links);
    let sources =
        format!("Share {}, size {}", origin(links.shares, "development"), origin(links.sizes, "single claims"))
            .to_lowercase();
    let severities = risk.severities.iter().map(|own| {
        link(
            format!("Severity {}", own.name),
            dollars(own.size, 0),
            format!("{} of claims: {sources}", percent(risk.share(own), 1).text),
            Vec::new(),
        )
    });
    let core = vec![
        link("Frequency", percent(risk.frequency, 4), origin(links.frequency, "development"), Vec::new()),
        link("Size", dollars(risk.size(), 0), "Each severity's share × its size", severities.collect()),
    ];
    let mut parts = vec![link("Core claims", dollars(risk.core(), 2), "Frequency × size", core)];
    parts.extend(risk.recoveries.iter().map(|own| {
        link(
            &own.name,
            dollars(own.frequency * own.size, 2),
            format!("Typed: {} × {}", text::percent(own.frequency), dollars(own.size, 0).text),
            Vec::new(),
        )
    }));
    parts.extend(risk.loadings.iter().map(|own| link(&own.name, dollars(own.amount, 2), "Typed", Vec::new())));
    link(
        "Risk premium",
        dollars(risk.premium(), 2),
        format!("The average vehicle's claims, in today's dollars. {}", review.source).trim_end(),
        parts,
    )
}

fn derivation(study: &Study, review: &Review, limit: &Limit, scenario: Option<&String>) -> Vec<Link> {
    let leaf = |name: &str, figure: Entry, source: &str| link(name, figure, source, Vec::new());
    let risk = match scenario {
        Some(name) => link(
            "Risk premium",
            dollars(limit.risk_premium, 2),
            format!("Under the scenario “{name}”, from the baseline"),
            vec![risk_premium(review)],
        ),
        None => risk_premium(review),
    };
    let claims = vec![
        risk,
        leaf(
            "Inflation and discounting",
            percent(limit.discounted_factor, 2),
            &format!(
                "Typed rates, over a payment pattern that is {}",
                origin(review.links.pattern, "single claims").to_lowercase()
            ),
        ),
        leaf("Moved to the injury scheme", dollars(limit.injury_scheme, 2), "Typed"),
        leaf(
            "Mean relativity",
            percent(limit.mean_relativity, 2),
            if study.review.mean_relativity.is_some() {
                "Typed"
            } else {
                "The study's relativities, weighted by the latest exposure"
            },
        ),
    ];
    let expenses = [
        ("Claims handling", limit.claims_handling),
        ("Policy costs", limit.policy_costs),
        ("Reinsurance", limit.reinsurance),
        ("Profit margin", limit.margin),
    ];
    let claims = link(
        "Class 1's claims",
        dollars(limit.class_one, 2),
        "(Risk premium × inflation and discounting − injury scheme) ÷ mean relativity",
        claims,
    );
    [claims]
        .into_iter()
        .chain(expenses.map(|(name, amount)| {
            leaf(name, dollars(amount, 2), if review.illustrative { "Illustrative" } else { "Typed" })
        }))
        .collect()
}

fn relativity(study: &Study, rate: &Rate, basis: Basis, value: Exact) -> Link {
    let own = &rate.estimate;
    let source = format!("Fitted to {}. {}", text::count(own.claims.round() as usize, "claim"), study.data.credit);
    let parts = vec![
        link("Frequency relativity", percent(own.frequency, 1), source.trim_end(), Vec::new()),
        link("Size relativity", percent(own.size, 1), "Fitted to those claims' cost", Vec::new()),
    ];
    let estimate =
        own.premium.map(|premium| link("Estimated relativity", percent(premium, 2), "Frequency × size", parts));
    match (basis, estimate) {
        (Basis::Estimated, Some(estimate)) => estimate,
        (_, estimate) => link(
            "Adopted relativity",
            percent(value.to_f64(), 2),
            for_class(&study.reasons, &rate.class)
                .map_or("Chosen by the regulator, in the light of the estimate", String::as_str),
            estimate.into_iter().collect(),
        ),
    }
}

fn flatten(links: &[Link], path: &str, rows: &mut Vec<Vec<Entry>>) {
    for link in links {
        rows.push(row![&link.name, link.figure.clone(), &link.source, path]);
        flatten(&link.parts, &link.name, rows);
    }
}

impl Session {
    pub fn why(&self, study: &Study, class: &str) -> Result<Report<Vec<Link>>> {
        let (rates, (floor, ceiling)) = (self.rates(study, &mut Vec::new())?, study.pricing.limits()?);
        let (rate, value) = rates.priced(class)?;
        let reviewed =
            self.resolved_review(study, &mut Vec::new()).and_then(|review| Ok((review.limits(&review)?, review))).ok();
        let chain = |(side, (name, own)): (usize, (&str, Exact))| {
            let (source, parts) = match &reviewed {
                None => ("Typed".to_owned(), Vec::new()),
                Some((limits, review)) => {
                    let parts = derivation(
                        study,
                        review,
                        &limits[side],
                        [&review.floor, &review.ceiling][side].scenario.as_ref(),
                    );
                    if limits[side].in_cents() == own {
                        ("From the review: the sum of these".to_owned(), parts)
                    } else {
                        (
                            "Typed, and not the review's".to_owned(),
                            vec![link(
                                format!("For comparison, the review's {name}"),
                                money(limits[side].in_cents()),
                                "The sum of these",
                                parts,
                            )],
                        )
                    }
                }
            };
            let base = link(format!("{} {name}", class_title(&rates.anchor)), money(own), source, parts);
            link(
                format!("The {name}"),
                money(class_limit(value, own, study.pricing.step)),
                "Relativity × the limit below, rounded half up",
                vec![relativity(study, rate, rates.basis, value), base],
            )
        };
        let figures: Vec<Link> = [("floor", floor), ("ceiling", ceiling)].into_iter().enumerate().map(chain).collect();
        let mut rows = Vec::new();
        flatten(&figures, "", &mut rows);
        let exhibit = Exhibit::new(
            "why",
            format!("Why {} costs what it does", class_title(class)),
            ["Step", "Figure", "Source", "Part of"],
            rows,
        )
        .note(study.dollar_label())
        .note(if reviewed.is_some() && study.review.illustrative { ILLUSTRATIVE_EXPENSES } else { "" })
        .note(simulated(study.review_is_simulated() || study.data_is_simulated()));
        Ok(Report { figures, exhibits: vec![exhibit] })
    }
}
