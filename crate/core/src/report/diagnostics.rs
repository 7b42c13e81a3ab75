//! Checks of the relativity models: by class, overall, against another study, and by backtest.

use super::columns;
use super::model::{coefficients, penalised_terms, residual_exhibit, statistics};
use super::{Report, tables};
use crate::exhibit::{Exhibit, number, percent, row, whole};
use crate::experience::Experience;
use crate::notice::{Code, Notice, Result};
use crate::relativity::trends::Trend;
use crate::relativity::{self, Backtest, Fitted, History, Measure, Point, suggested};
use crate::stats::Coefficient;
use crate::study::Study;
use crate::text::{class_title, same_class};
use crate::wire::{apply, shown};

/// What can be edited of one class's model.
#[apply(shown!)]
pub struct ClassDetail {
    /// The vehicle type that its terms name.
    pub vehicle: String,
    /// The labels that its terms can start and end at.
    pub periods: Vec<String>,
    /// Each of its own terms, with what was fitted for it.
    pub trends: Vec<(Trend, Coefficient)>,
}

fn history(fitted: &Fitted, measure: Measure, only: Option<usize>) -> Result<History> {
    fitted
        .history(measure, fitted.base()?, only)
        .ok_or_else(|| Notice::error(Code::NoCost, "There are no costs, so there is no size model."))
}

/// One class's actual and fitted relativity by period, with its own terms.
pub fn class_detail(study: &Study, fitted: &Fitted, class: &str, measure: Measure) -> Result<Report<ClassDetail>> {
    let index = fitted
        .classes()
        .iter()
        .position(|other| same_class(&other.label, class))
        .ok_or_else(|| Notice::error(Code::UnknownClass, format!("{} is not in the data.", class_title(class))))?;
    let History { periods, points } = history(fitted, measure, Some(index))?;
    let rows = periods.iter().zip(&points[index]).map(|(period, point)| {
        let remark = if point.imputed {
            "Imputed"
        } else if point.actual.is_some() && !point.in_fit {
            "Left out of the fit"
        } else {
            ""
        };
        let [low, high] = [0, 1].map(|end| percent(fitted.error_bar(measure, point).map(|bar| bar[end]), 1));
        row![period, percent(point.actual, 1), percent(point.fitted, 1), number(point.claims, 0), remark, low, high]
    });
    let title = format!("{}: {} relativity by period", class_title(class), measure.noun());
    let exhibit = columns::HISTORY.exhibit(title, rows).note(format!(
        "Low and high are the {} interval for that period's claims alone.",
        crate::text::percent(study.model.level)
    ));
    let vehicle = fitted.experience.classes()[fitted.classes()[index].vehicle].clone();
    let all = fitted.fit(measure).map(|fit| fit.coefficients()).unwrap_or_default();
    let formula = study.model.formula(measure, &fitted.experience)?;
    let label = |literal: &str| {
        fitted
            .experience
            .timeline
            .as_ref()
            .and_then(|timeline| Some(timeline.label(timeline.position(literal)?)))
            .unwrap_or_default()
    };
    let trends = formula
        .terms
        .iter()
        .filter_map(|term| {
            let trend = Trend::of(term, &vehicle)?;
            Some((
                Trend { from: label(&trend.from), to: label(&trend.to), ..trend },
                all.iter().find(|coefficient| coefficient.source == term.to_string())?.clone(),
            ))
        })
        .collect();
    Ok(Report { figures: ClassDetail { vehicle, periods, trends }, exhibits: vec![exhibit] }
        .labelled(study.data_label()))
}

pub fn diagnostics(study: &Study, fitted: &Fitted, measure: Measure) -> Result<Report<()>> {
    let History { periods, points } = history(fitted, measure, None)?;
    let classes: Vec<&str> = fitted.classes().iter().map(|class| class.label.as_str()).collect();
    let by_period = |id: &str, title: &str, pick: fn(&Point) -> Option<f64>| {
        Exhibit::grid(id, format!("{}: {title}", measure.title()), "Class", &classes, &periods, |class, period| {
            percent(pick(&points[class][period]), 0)
        })
    };
    let mut exhibits = vec![
        by_period("actual-expected", "actual ÷ expected", |point| point.actual_over_expected),
        by_period("raw", "raw relativities", |point| point.raw),
    ];
    let summaries: Vec<_> = [Measure::Frequency, Measure::Size]
        .into_iter()
        .filter_map(|measure| Some((measure.title(), fitted.fit(measure)?.summary())))
        .collect();
    exhibits
        .push(statistics("statistics", &summaries.iter().map(|(name, summary)| (*name, summary)).collect::<Vec<_>>()));
    if let Some(fit) = fitted.fit(measure) {
        let label = |row: usize| {
            format!(
                "{}, {}",
                class_title(classes[fitted.class_of_row(row)]),
                fitted.experience.period_label(fitted.experience.cells[row].period)
            )
        };
        exhibits.extend(penalised_terms(fit.penalised_terms()));
        exhibits.extend([
            residual_exhibit(fit, label),
            coefficients("coefficients", &format!("{}: coefficients", measure.title()), &fit.coefficients()),
        ]);
    }
    Ok(tables(exhibits).labelled(study.data_label()))
}

/// This study's relativities beside another's, such as last year's or a simpler model's.
pub fn side_by_side(study: &Study, ours: &Fitted, other: &Study, theirs: &Fitted) -> Result<Report<()>> {
    let base = ours.base()?;
    let label = &ours.classes()[base].label;
    let their_base = theirs.classes().iter().position(|class| same_class(&class.label, label)).ok_or_else(|| {
        Notice::error(Code::UnknownClass, format!("{} has no {} to measure against.", other.name, class_title(label)))
    })?;
    let before = theirs.estimates(their_base, &mut Vec::new())?;
    let rows = ours.estimates(base, &mut Vec::new())?.into_iter().map(|own| {
        let other = before.iter().find(|other| same_class(&other.class, &own.class)).cloned().unwrap_or_default();
        let change = percent(own.premium.zip(other.premium).map(|(own, other)| own / other - 1.0), 1).signed();
        [
            row![&own.class],
            [own.premium, other.premium].map(|ratio| percent(ratio, 1)).into(),
            vec![change],
            [own.frequency, other.frequency, own.size, other.size, own.cov, other.cov]
                .map(|ratio| percent(ratio, 1))
                .into(),
        ]
        .concat()
    });
    let headings = [
        "Class",
        "Premium",
        "Premium, other",
        "Difference",
        "Frequency",
        "Frequency, other",
        "Size",
        "Size, other",
        "CoV",
        "CoV, other",
    ];
    let label = if other.data_is_simulated() { other.data_label() } else { study.data_label() };
    Ok(tables(vec![Exhibit::new("side-by-side", format!("This model beside {}", other.name), headings, rows)])
        .labelled(label))
}

pub fn r_script(study: &Study, fitted: &Fitted) -> Result<String> {
    fitted.r_script(format!("Study: {}. {} {}", study.name, study.data_label(), study.data.credit).trim_end())
}

pub fn backtest(study: &Study, experience: &Experience, periods: usize, suggest: bool) -> Result<Report<Backtest>> {
    let model = &*study.model_in_force();
    let figures = relativity::backtest(experience, periods, |earlier| {
        if suggest { suggested(earlier, model, &[Measure::Frequency], &mut Vec::new()) } else { Ok(model.clone()) }
    })?;
    let rows = figures
        .periods
        .iter()
        .map(|tested| row![&tested.period, number(tested.deviance, 1), whole(tested.classes)])
        .chain([row!["Total", number(figures.deviance, 1)]]);
    let has_hindsight = model.formula(Measure::Frequency, experience)?.terms.iter().any(|term| term.0.len() > 1);
    let exhibit = Exhibit::new("backtest", "Backtest of frequency", ["Period predicted", "Deviance", "Classes"], rows)
        .note("Each period is predicted from the earlier ones alone. A lower deviance is better.")
        .note(if has_hindsight {
            "The model's own terms were chosen with these periods in view, which flatters its score."
        } else {
            ""
        });
    Ok(Report { figures, exhibits: vec![exhibit] }.labelled(study.data_label()))
}
