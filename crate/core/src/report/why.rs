//! The whole chain behind a vehicle's premium, down to frequency × size.

use super::Report;
use super::review::origin;
use crate::exhibit::{Entry, Exhibit, dollars, money, percent, row};
use crate::labels::{ILLUSTRATIVE_EXPENSES, simulated};
use crate::money::Exact;
use crate::notice::Result;
use crate::review::{Limit, Review};
use crate::schedule::Side;
use crate::study::{Basis, Rate, Rates, Study, Undated, for_class};
use crate::text::{self, class_title};
use crate::wire::{apply, shown};

/// One figure behind a premium, with those behind it in turn.
#[apply(shown!)]
pub struct Link {
    /// What the figure is.
    pub name: String,
    /// Its value, as shown.
    pub figure: Entry,
    /// Whether it was typed, fitted or worked out, and how.
    pub source: String,
    /// What it is made of. Empty for an input.
    pub parts: Vec<Link>,
}

fn link(name: impl Into<String>, figure: Entry, source: impl Into<String>, parts: Vec<Link>) -> Link {
    Link { name: name.into(), figure, source: source.into(), parts }
}

fn risk_premium(study: &Study, review: &Review) -> Link {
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
            format!(
                "{}: {} × {}",
                origin(study.links_recovery(&own.name), "its triangles"),
                text::percent(own.frequency),
                dollars(own.size, 0).text
            ),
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
            vec![risk_premium(study, review)],
        ),
        None => risk_premium(study, review),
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
    let estimate = own.premium.map(|premium| {
        let (source, parts) = match (own.frequency, study.schedule.table_step.filter(|_| basis == Basis::Estimated)) {
            (None, _) => (own.remarks.join(". "), Vec::new()),
            (_, Some(step)) => (format!("Frequency × size, to the nearest {}", step.percent()), parts),
            _ => ("Frequency × size".to_owned(), parts),
        };
        link("Estimated relativity", percent(premium, 2), source, parts)
    });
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

/// Each further factor's relativity, then each joint table's.
fn further_factors(undated: &Undated, class: &str) -> Vec<Link> {
    let (tables, levels) = (undated.tables, undated.levels_of(class));
    let leaf = |name: String, figure: Option<Exact>, source: &str| {
        link(name, percent(figure.map(Exact::to_f64), 2), source, Vec::new())
    };
    let singles = tables.further().map(|(place, factor)| {
        let source = match factor.is_default(levels[place]) {
            true => "The default, for any level that the data does not have",
            false => "A further rating factor",
        };
        leaf(tables.level_name(place, levels[place]), factor.values[levels[place]], source)
    });
    let cells = tables.joints_at(&levels).map(|joint| {
        let place = joint.place_at(&levels);
        leaf(tables.combination(joint, place), joint.cells[place], "From their joint table")
    });
    singles.chain(cells).collect()
}

fn flatten(links: &[Link], path: &str, rows: &mut Vec<Vec<Entry>>) {
    for link in links {
        rows.push(row![&link.name, link.figure.clone(), &link.source, path]);
        flatten(&link.parts, &link.name, rows);
    }
}

/// Where one of the base class's limits comes from.
fn base_limit(study: &Study, anchor: &str, side: Side, own: Exact, reviewed: Option<&(&Review, [Limit; 2])>) -> Link {
    let name = format!("{} {}", class_title(anchor), side.noun());
    let Some((review, [floor, ceiling])) = reviewed else { return link(name, money(own), "Typed", Vec::new()) };
    let (limit, expenses) = if side == Side::Floor { (floor, &review.floor) } else { (ceiling, &review.ceiling) };
    let parts = derivation(study, review, limit, expenses.scenario.as_ref());
    if limit.in_cents() == own {
        return link(name, money(own), "From the review: the sum of these", parts);
    }
    let theirs = format!("For comparison, the review's {}", side.noun());
    let theirs = link(theirs, money(limit.in_cents()), "The sum of these", parts);
    link(name, money(own), "Typed, and not the review's", vec![theirs])
}

/// `review` is the study's, with its linked inputs filled in, if it has one.
pub fn why(study: &Study, rates: &Rates, review: Option<&Review>, class: &str) -> Result<Report<Vec<Link>>> {
    let schedule = rates.in_force(study)?;
    let (pricer, (rate, value)) = (schedule.pricer(class)?, rates.priced(class)?);
    let reviewed = review.and_then(|review| Some((review, review.limits(review).ok()?)));
    let factors = further_factors(&schedule, class);
    let chain = |side: Side| {
        let base = base_limit(study, &rates.anchor, side, pricer.base.on(side), reviewed.as_ref());
        link(
            format!("The {}", side.noun()),
            money(pricer.at(value).on(side)),
            "Relativity × the limit below, rounded half up",
            [relativity(study, rate, rates.basis, value)].into_iter().chain(factors.clone()).chain([base]).collect(),
        )
    };
    let figures = Vec::from(Side::BOTH.map(chain));
    let mut rows = Vec::new();
    flatten(&figures, "", &mut rows);
    let exhibit = Exhibit::new(
        "why",
        format!("Why {} costs what it does", class_title(class)),
        ["Step", "Figure", "Source", "Part of"],
        rows,
    )
    .note(schedule.levels_note())
    .note(study.dollar_label())
    .note(if reviewed.is_some() && study.review.illustrative { ILLUSTRATIVE_EXPENSES } else { "" })
    .note(simulated(study.review_is_simulated() || study.data_is_simulated()));
    Ok(Report { figures, exhibits: vec![exhibit] })
}
