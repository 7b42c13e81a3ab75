//! `ratebook develop`.

use crate::files;
use crate::output::Output;
use crate::reading::{Reading, named};
use crate::study::StudyArguments;
use clap::Args;
use ratebook_core::development::{
    Accumulation, Blend, CalendarBlend, Development, Dimension, ExposureKind, GrossUp, LinkRatio, Method, PriorMethod,
};
use ratebook_core::document::Document;
use ratebook_core::notice::{Notice, Result};
use ratebook_core::study::{Session, Study};
use serde_json::json;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Develop {
    /// A row for each origin, or three columns: origin, development and value. It may have a column of severities
    #[arg(conflicts_with_all = ["example", "study"])]
    triangle: Option<PathBuf>,
    #[command(flatten)]
    source: StudyArguments,
    /// The figures are each period's movements, not totals to date
    #[arg(long)]
    incremental: bool,
    /// In an incremental triangle, a missing figure means that nothing moved
    #[arg(long, requires = "incremental")]
    blanks_are_zero: bool,
    /// Use only each factor's latest N ratios
    #[arg(long, value_name = "N")]
    window: Option<u32>,
    /// A link ratio to do without, such as 1982=1
    #[arg(long, value_name = "ORIGIN=AGE", value_parser = pair::<String>)]
    without: Vec<(String, String)>,
    /// Set the factor from a development period, such as 9=1.01
    #[arg(long = "override", value_name = "AGE=FACTOR", value_parser = pair::<f64>)]
    overrides: Vec<(String, f64)>,
    #[arg(long, value_name = "FACTOR")]
    tail: Option<f64>,
    /// Multiply the latest period's movements, for late revisions
    #[arg(long, value_name = "FACTOR")]
    gross_up: Option<f64>,
    /// A gross-up for one origin, one development period or one cell, such as 2015Q4=1.1, :1=1.1 or 2015Q3:2=1.02
    #[arg(long, value_name = "ORIGIN:AGE=FACTOR", value_parser = pair::<f64>)]
    gross_up_at: Vec<(String, f64)>,
    /// An earlier triangle or study: compare the movement since then with what it expected
    #[arg(long, value_name = "FILE")]
    earlier: Option<PathBuf>,
    /// A prior ultimate for each origin: project by Bornhuetter–Ferguson
    #[arg(long, value_name = "FILE")]
    prior: Option<PathBuf>,
    /// Project by Cape Cod, which takes its prior from the exposure
    #[arg(long, conflicts_with = "prior")]
    cape_cod: bool,
    /// Give the origins before this one this weight in each factor, such as 2011=0.25
    #[arg(long, value_name = "ORIGIN=WEIGHT", value_parser = pair::<f64>)]
    blend: Option<(String, f64)>,
    /// Give the movements made before this calendar period this weight in each factor, such as 2011=0.25
    #[arg(long, value_name = "PERIOD=WEIGHT", value_parser = pair::<f64>, conflicts_with = "blend")]
    blend_calendar: Option<(String, f64)>,
    /// One severity's own weight for those movements, such as 4=0.5
    #[arg(long, value_name = "SEVERITY=WEIGHT", value_parser = pair::<f64>, requires = "blend_calendar")]
    blend_severity: Vec<(String, f64)>,
    /// A figure for each accident period, to give frequencies
    #[arg(long, value_name = "FILE")]
    exposure: Option<PathBuf>,
    /// vehicles, vehicle-years or written
    #[arg(long, value_name = "KIND", value_parser = named::<ExposureKind>)]
    exposure_kind: Option<ExposureKind>,
    /// Take frequencies from a notification model with these terms in accident, development and notified
    #[arg(long)]
    terms: Option<String>,
    #[arg(long, value_name = "FILE")]
    by_severity: Option<PathBuf>,
    /// A severity that takes the total's factors
    #[arg(long, value_name = "SEVERITY")]
    borrow: Vec<String>,
    /// Severities that share their factors, such as 4,5,6
    #[arg(long, value_name = "SEVERITIES")]
    pool: Vec<String>,
    /// Compare actual with expected by two of accident, development and severity
    #[arg(long, num_args = 2, value_names = ["DOWN", "ACROSS"], value_parser = named::<Dimension>)]
    compare: Vec<Dimension>,
    /// Outstanding estimates, to project with the triangle as their payments
    #[arg(long, value_name = "FILE", requires = "triangle")]
    case_estimates: Option<PathBuf>,
    /// The triangle holds dollars: move them to the valuation date by this index
    #[arg(long, value_name = "FILE")]
    index: Option<PathBuf>,
    /// [default: the index's last period]
    #[arg(long, value_name = "PERIOD")]
    valuation: Option<String>,
    /// Fill the gaps in the index
    #[arg(long)]
    fill_index: bool,
    /// Fill the index, and extend it to the valuation period at these yearly rates, such as 0.03,0.035
    #[arg(long, value_name = "RATES", value_delimiter = ',', allow_hyphen_values = true)]
    extend_index: Vec<f64>,
    #[command(flatten)]
    reading: Reading,
}

fn pair<T: std::str::FromStr>(text: &str) -> Result<(String, T), String> {
    text.rsplit_once('=')
        .and_then(|(key, value)| Some((key.to_owned(), value.parse().ok()?)))
        .ok_or("expected two parts with = between them".to_owned())
}

fn gross_up((place, factor): (String, f64)) -> GrossUp {
    let (origin, age) = place.split_once(':').unwrap_or((&place, ""));
    let [origin, age] = [origin, age].map(|label| (!label.is_empty()).then(|| label.to_owned()));
    GrossUp { origin, age, factor }
}

/// A study has its own choices. A bare triangle is projected as the later one is.
fn earlier(path: &Path, later: &Development, notices: &mut Vec<Notice>) -> Result<Development> {
    let triangle = files::source(path, "table", &Reading::default(), notices)?;
    if triangle.text.trim_start_matches(['\u{feff}', ' ', '\r', '\n']).starts_with('{') {
        let study = Study::from_json(&triangle.text).map_err(|error| error.within(&path.display().to_string()))?;
        return Ok(study.development);
    }
    let mut own = Development { triangle, by_severity: Default::default(), ..later.clone() };
    if !later.by_severity.is_empty() {
        (own.pools, own.borrowing) = Default::default();
        own.ladder.calendar_blend.iter_mut().for_each(|blend| blend.by_severity.clear());
    }
    own.ladder.gross_ups.retain(|gross_up| gross_up.origin.is_none());
    Ok(own)
}

/// Adds the methods that use a prior. One that a flag asked for takes the chain ladder's place in the figures.
fn add_priors(
    output: &mut Output,
    session: &Session,
    settings: &Development,
    is_asked: bool,
    notices: &mut Vec<Notice>,
) -> Result<()> {
    let report = session.prior_report(settings, notices)?;
    let method = settings.prior.as_ref().and_then(|prior| prior.method).filter(|_| is_asked);
    let figures = json!(report.figures);
    for key in ["bornhuetter_ferguson", "cape_cod"] {
        output.figures[key] = figures[key].clone();
    }
    output.append(report.exhibits);
    if let Some(method) = method {
        let own = &figures[if method == PriorMethod::CapeCod { "cape_cod" } else { "bornhuetter_ferguson" }];
        for key in ["ultimate", "to_come", "standard_error", "origins"] {
            output.figures["chain_ladder"][key] = std::mem::replace(&mut output.figures[key], own[key].clone());
        }
        output.exhibits.rotate_right(1);
    }
    Ok(())
}

impl Develop {
    fn settings(self, notices: &mut Vec<Notice>) -> Result<Development> {
        let mut own = match &self.triangle {
            Some(path) => Development {
                triangle: files::source(path, "table", &self.reading, notices)?,
                ..Development::default()
            },
            None => self.source.load("a triangle, ")?.development,
        };
        if self.incremental {
            own.accumulation =
                if self.blanks_are_zero { Accumulation::IncrementalWithoutZeros } else { Accumulation::Incremental };
        }
        if self.case_estimates.is_some() {
            (own.payments, own.payments_accumulation, own.estimates_window) =
                (own.triangle.clone(), own.accumulation, self.window);
        }
        own.amounts |= self.triangle.is_some() && (self.index.is_some() || self.case_estimates.is_some());
        files::replace(
            [
                (self.exposure, &mut own.exposure),
                (self.by_severity, &mut own.by_severity),
                (self.case_estimates, &mut own.case_estimates),
                (self.index, &mut own.index),
            ],
            notices,
        )?;
        if self.prior.is_some() || self.cape_cod {
            let prior = own.prior.get_or_insert_default();
            let method = if self.cape_cod { PriorMethod::CapeCod } else { PriorMethod::BornhuetterFerguson };
            (prior.method, prior.periods) = (Some(method), None);
            files::replace([(self.prior, &mut prior.ultimates)], notices)?;
        }
        if self.fill_index || !self.extend_index.is_empty() {
            own.index_filling.get_or_insert_default().rates.splice(.., self.extend_index);
        }
        let ladder = &mut own.ladder;
        ladder.gross_ups.extend(self.gross_up_at.into_iter().map(gross_up));
        ladder.window = self.window.or(ladder.window);
        ladder.left_out.extend(self.without.into_iter().map(|(origin, age)| LinkRatio { origin, age }));
        ladder.overrides.extend(self.overrides);
        (ladder.tail, ladder.gross_up) = (self.tail.unwrap_or(ladder.tail), self.gross_up.unwrap_or(ladder.gross_up));
        ladder.blend = self.blend.map(|(from, earlier_weight)| Blend { from, earlier_weight }).or(ladder.blend.take());
        if let Some((from, earlier_weight)) = self.blend_calendar {
            let by_severity = self.blend_severity.into_iter().collect();
            (ladder.blend, ladder.calendar_blend) = (None, Some(CalendarBlend { from, earlier_weight, by_severity }));
        }
        if let Some(terms) = self.terms {
            (own.terms, own.method) = (terms, Method::NotificationModel);
        }
        own.exposure_kind = self.exposure_kind.unwrap_or(own.exposure_kind);
        own.borrowing.extend(self.borrow);
        own.pools.extend(self.pool.iter().map(|pool| pool.split(',').map(|name| name.trim().to_owned()).collect()));
        own.valuation = self.valuation.or(own.valuation);
        Ok(own)
    }

    pub fn run(self, session: &Session, notices: &mut Vec<Notice>) -> Result<Output> {
        let (compare, before) = (self.compare.clone(), self.earlier.clone());
        let (asks_for_prior, settings) = (self.prior.is_some() || self.cape_cod, self.settings(notices)?);
        let mut output = Output::from(session.develop(&settings, notices)?);
        if settings.method == Method::NotificationModel {
            output.append(session.notification_report(&settings, notices)?.exhibits);
        }
        if let [down, across] = compare[..] {
            output.append(session.actual_against_expected(&settings, down, across)?.exhibits);
        }
        if !settings.case_estimates.is_empty() {
            output.append(session.case_estimate_report(&settings, notices)?.exhibits);
        }
        if settings.prior.is_some() {
            add_priors(&mut output, session, &settings, asks_for_prior, notices)?;
        }
        if let Some(path) = before {
            let report = session.since_earlier(&settings, &earlier(&path, &settings, notices)?, notices)?;
            for (key, figure) in json!(report.figures).as_object().into_iter().flatten() {
                output.figures[key] = figure.clone();
            }
            output.append(report.exhibits);
            output.exhibits.rotate_right(1);
        }
        Ok(output)
    }
}
