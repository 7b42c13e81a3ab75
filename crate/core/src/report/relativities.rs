//! The table of relativities, with what is adopted and what others published.

use super::Report;
use super::columns;
use super::model::PENALTIES_AS_KNOWN;
use crate::by_label::ByLabel;
use crate::exhibit::{Exhibit, exact_percent, number, percent, row};
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::relativity::{Estimate, Fitted, Interval, Measure};
use crate::study::{Published, Study};
use crate::text::{self, class_title};
use crate::wire::{apply, shown};

/// One class in the table of relativities.
#[apply(shown!)]
pub struct ClassRow {
    /// Against the base class.
    #[serde(flatten)]
    pub estimate: Estimate,
    /// Blank where the study gives none.
    pub name: String,
    /// The adopted relativity over the base's, so that it can be set against the interval.
    pub adopted: Option<f64>,
    /// Whether that is outside the interval.
    pub outside: bool,
    /// Whether it has too few claims for the chosen kind of interval to be trusted.
    pub thin: bool,
}

/// Every class's estimate, and the models behind them.
#[apply(shown!)]
pub struct Relativities {
    /// The class that the estimates are measured against.
    pub base: String,
    /// The class that adopted relativities and the limits are stated for.
    pub anchor: String,
    /// In natural order.
    pub classes: Vec<ClassRow>,
    /// Variance over mean, for claim counts. 1 is Poisson.
    pub frequency_dispersion: f64,
    /// The squared CoV of one claim's size. `None` without costs.
    pub size_dispersion: Option<f64>,
    /// The formula in force, with any default written out.
    pub frequency_terms: String,
    /// The same, for size.
    pub size_terms: String,
    /// The names of the further rating factors, and then of the joint tables.
    pub factors: Vec<String>,
}

pub fn relativities(study: &Study, fitted: &Fitted, notices: &mut Vec<Notice>) -> Result<Report<Relativities>> {
    let (base, anchor) = (fitted.base()?, &fitted.classes()[fitted.anchor()?].label);
    let base_label = &fitted.classes()[base].label;
    let (listed, name_of) = (study.adopted.iter().collect::<ByLabel<&Exact>>(), study.class_names());
    let adopted = |class: &str| listed.get(class).copied().or((class == anchor).then_some(Exact::ONE));
    let estimates = fitted.estimates(base, notices)?;
    let has_thin = notices.iter().any(|notice| notice.code == Code::ThinClass);
    let classes: Vec<ClassRow> = estimates
        .into_iter()
        .enumerate()
        .map(|(index, estimate)| {
            let adopted = adopted(&estimate.class)
                .zip(adopted(base_label))
                .filter(|(_, base)| *base > Exact::ZERO)
                .map(|(own, base)| own.over(base).to_f64());
            let outside = is_outside(&estimate, adopted);
            let thin = has_thin && fitted.is_thin(index, base);
            ClassRow { name: name_of(&estimate.class), estimate, adopted, outside, thin }
        })
        .collect();

    let mut exhibits =
        vec![main_exhibit(fitted, &classes, base_label, |class| adopted(class).filter(|_| base_label == anchor))];
    exhibits.extend(
        study
            .published
            .as_ref()
            .filter(|_| base_label == anchor)
            .map(|published| beside_published(&classes, published)),
    );
    exhibits.extend(further_factors(study, fitted, base));
    let figures = figures(study, fitted, base_label, anchor, classes);
    Ok(Report { figures, exhibits }.labelled(study.data_label()))
}

pub(super) fn figures(
    study: &Study,
    fitted: &Fitted,
    base: &str,
    anchor: &str,
    classes: Vec<ClassRow>,
) -> Relativities {
    let terms = |measure| {
        study.model.formula(measure, &fitted.experience).map(|formula| formula.to_string()).unwrap_or_default()
    };
    let dispersion = |measure| fitted.fit(measure).map(|fit| fit.dispersion);
    Relativities {
        base: base.to_owned(),
        anchor: anchor.to_owned(),
        classes,
        frequency_dispersion: dispersion(Measure::Frequency).unwrap_or(1.0),
        size_dispersion: dispersion(Measure::Size),
        frequency_terms: terms(Measure::Frequency),
        size_terms: terms(Measure::Size),
        factors: fitted.table_names(),
    }
}

pub(super) fn is_outside(estimate: &Estimate, adopted: Option<f64>) -> bool {
    let interval = estimate.premium.and(estimate.lower.zip(estimate.upper));
    adopted
        .zip(interval)
        .is_some_and(|(adopted, (lower, upper))| adopted < lower * (1.0 - 1e-9) || adopted > upper * (1.0 + 1e-9))
}

pub(super) fn main_exhibit(
    fitted: &Fitted,
    classes: &[ClassRow],
    base: &str,
    as_typed: impl Fn(&str) -> Option<Exact>,
) -> Exhibit {
    let rows = classes.iter().map(|ClassRow { estimate: class, name, adopted, outside, .. }| {
        let flag = outside.then(|| {
            if *adopted > class.upper { "Adopted is above the interval" } else { "Adopted is below the interval" }
        });
        let remarks: Vec<&str> = flag.into_iter().chain(class.remarks.iter().map(String::as_str)).collect();
        let adopted = as_typed(&class.class).map_or_else(|| percent(*adopted, 1), exact_percent);
        let [frequency, size, premium, cov, lower, upper] =
            [class.frequency, class.size, class.premium, class.cov, class.lower, class.upper]
                .map(|ratio| percent(ratio, 1));
        row![&class.class, name, frequency, size, premium, cov, lower, upper, adopted, remarks.join(". ")]
    });
    let read_in = match (fitted.last_period(Measure::Frequency), fitted.last_period(Measure::Size)) {
        (Some(frequency), Some(size)) if frequency != size => {
            format!(", with frequency read in {frequency} and size in {size}")
        }
        (Some(period), _) => format!(", read in {period}"),
        _ => String::new(),
    };
    let kind = match fitted.model.interval {
        Interval::Gamma => "gamma interval",
        Interval::Log => "interval, symmetric in logs,",
        Interval::InverseGamma => "inverse gamma interval",
    };
    let note = format!(
        "Relative to {}{read_in}. Lower and upper are the {} {kind} for the premium relativity.",
        class_title(base),
        text::percent(fitted.model.level)
    );
    let joined =
        "Factors act together here, so these hold at the other factors' base levels. The joint tables give the rest.";
    let is_penalised = fitted
        .fit(Measure::Frequency)
        .into_iter()
        .chain(fitted.fit(Measure::Size))
        .any(|fit| !fit.penalised_terms().is_empty());
    columns::RELATIVITIES
        .exhibit("Relativities by class", rows)
        .note(note)
        .note(if fitted.joints().is_empty() { "" } else { joined })
        .note(if is_penalised { PENALTIES_AS_KNOWN } else { "" })
        .note(if fitted.experience.has_cost { "" } else { "There are no costs, so every size is taken as 100%." })
}

fn beside_published(classes: &[ClassRow], published: &Published) -> Exhibit {
    let by_label: ByLabel<&ClassRow> = classes.iter().map(|row| (&row.estimate.class, row)).collect();
    let rows = published.classes.iter().filter_map(|theirs| {
        let ClassRow { estimate: ours, adopted, outside, .. } = by_label.get(&theirs.class)?;
        let pairs = [
            (ours.frequency, Some(theirs.frequency)),
            (ours.size, Some(theirs.size)),
            (ours.premium, Some(theirs.premium)),
            (ours.cov, theirs.cov),
            (ours.lower, Some(theirs.lower)),
            (ours.upper, Some(theirs.upper)),
        ];
        let flagged = match (
            outside,
            adopted.is_some_and(|adopted| adopted < theirs.lower - 1e-9 || adopted > theirs.upper + 1e-9),
        ) {
            (true, true) => "Both",
            // The published limits are rounded, so they cannot say which side it is on.
            (true, false)
                if adopted.is_some_and(|adopted| {
                    [theirs.lower, theirs.upper].iter().any(|limit| (adopted - limit).abs() < 1e-9)
                }) =>
            {
                "Ours; on their limit"
            }
            (true, false) => "Ours only",
            (false, true) => "Published only",
            (false, false) => "",
        };
        Some(
            [
                row![&ours.class],
                pairs.into_iter().flat_map(|(ours, theirs)| [percent(ours, 1), percent(theirs, 0)]).collect(),
                row![flagged],
            ]
            .concat(),
        )
    });
    let pairs = ["Frequency", "Size", "Premium", "CoV", "Lower", "Upper"]
        .into_iter()
        .flat_map(|name| [format!("{name}, ours"), format!("{name}, published")]);
    Exhibit::new(
        "published",
        "Ours beside the published figures",
        ["Class".to_owned()].into_iter().chain(pairs).chain(["Adopted is outside".to_owned()]),
        rows,
    )
    .compact()
    .note(&published.source)
}

fn further_factors(study: &Study, fitted: &Fitted, base: usize) -> Option<Exhibit> {
    let mut rows = Vec::new();
    // A district is priced through the classes, which have the intervals.
    for (level, relativities) in
        fitted.experience.districts().into_iter().flat_map(|all| all.iter().zip(fitted.factor_levels(1, base)))
    {
        rows.push([row!["district", level], relativities.map(|ratio| percent(ratio, 1)).into()].concat());
    }
    for factor in fitted.factors(base) {
        let listed: ByLabel<&Exact> = study.adopted_factors.get(&factor.name).into_iter().flatten().collect();
        for own in &factor.levels {
            let adopted = listed.get(&own.class);
            let ratios =
                [own.frequency, own.size, own.premium, own.cov, own.lower, own.upper].map(|ratio| percent(ratio, 1));
            rows.push([row![&factor.name, &own.class], ratios.into(), row![exact_percent(adopted.copied())]].concat());
        }
    }
    let headings = ["Factor", "Level", "Frequency", "Size", "Premium", "CoV", "Lower", "Upper", "Adopted"];
    (!rows.is_empty()).then(|| {
        Exhibit::new("factors", "Other rating factors", headings, rows)
            .compact()
            .note("Each factor is relative to its level with most claims.")
    })
}

/// Credibility-weighted relativities to Class 1. The figures are the premium relativities, ready to adopt.
pub fn credibility(study: &Study, fitted: &Fitted) -> Result<Report<std::collections::BTreeMap<String, Exact>>> {
    let anchor = fitted.anchor()?;
    let estimates = fitted.estimates(anchor, &mut Vec::new())?;
    let towards_adopted = study.credibility == crate::relativity::Complement::Adopted && !study.adopted.is_empty();
    let adopted: ByLabel<&Exact> = study.adopted.iter().collect();
    let prior = |class: usize| match adopted.get(&estimates[class].class) {
        _ if !towards_adopted || class == anchor => Some(1.0),
        adopted => Some(adopted?.to_f64() / estimates[class].size.unwrap_or(1.0)),
    };
    let credibility = fitted.credibility(anchor, prior).ok_or_else(|| {
        Notice::error(Code::NoCredibility, "Credibility needs at least two classes, and more than one period.")
    })?;
    let premium = |&(class, _, _, blended): &(usize, f64, f64, f64)| {
        Some(blended * estimates[class].size?).filter(|premium| *premium > 0.0)
    };
    let rows = credibility.classes.iter().map(|entry @ &(class, weight, own, blended)| {
        row![
            &estimates[class].class,
            number(estimates[class].claims, 0),
            percent(weight, 1),
            percent(own, 1),
            percent(blended, 1),
            percent(premium(entry), 1)
        ]
    });
    let structure = &credibility.structure;
    let note = format!(
        "Bühlmann–Straub, towards {}. Collective mean {}, between-class variance {}, within-class variance {}.",
        if towards_adopted { "each class's adopted relativity" } else { "the mean of all classes" },
        text::figure(structure.collective),
        text::figure(structure.between),
        text::figure(structure.within)
    );
    let exhibit = Exhibit::new(
        "credibility",
        "Credibility-weighted relativities",
        ["Class", "Claims", "Credibility", "Frequency, estimated", "Frequency, weighted", "Premium, weighted"],
        rows,
    )
    .note(note)
    .note(if structure.between > 0.0 {
        ""
    } else {
        "The between-class variance is not positive, so no class's own experience has any weight."
    });
    let figures = credibility
        .classes
        .iter()
        .filter_map(|entry| {
            Some((estimates[entry.0].class.clone(), Exact::of(premium(entry)?)?.rounded_to(Exact::new(1, 4))))
        })
        .collect();
    Ok(Report { figures, exhibits: vec![exhibit] }.labelled(study.data_label()))
}
