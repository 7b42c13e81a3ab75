//! What changed: an earlier review's forecasts beside what happened.

use super::settlements;
use crate::development::chance::Trial;
use crate::development::forecast::{Movements, OriginOutcome};
use crate::development::{Comparison, Reading};
use crate::exhibit::{Entry, Exhibit, dollars, number, percent, row};
use crate::labels::simulated;
use crate::report::{Report, columns};
use crate::stats::diagnostics::ratio;
use crate::study::Study;
use crate::study::development::forecast::Since;
use crate::study::review::next::Experienced;
use crate::wire::{apply, shown};

/// The variant of the adjusted frequency multiplies the claims still to come by this.
const HIGHER_TO_COME: f64 = 1.1;
const RANGES: &str = "Low to high is the range that chance alone gives nine times in ten, allowing for the error in \
                      the earlier estimates. A result stands out where chance gives it less than once in a hundred.";

/// The experience since an earlier review. A comparison is `None` where it has no forecast or no new data.
#[apply(shown!)]
#[derive(Default)]
pub struct WhatChanged {
    /// The reviews that can be compared with, latest first.
    pub reviews: Vec<String>,
    /// All the triangle's movements.
    pub notifications: Option<Comparison>,
    /// Those of the accidents that have happened since, which test the frequency.
    pub new_accidents: Option<Comparison>,
    /// The number of claims settled.
    pub settlements: Option<Comparison>,
    /// The cost of the claims that did settle.
    pub cost: Option<Comparison>,
    /// Each of those four in words, in that order.
    pub findings: Vec<Finding>,
    /// Whether either review's data are simulated.
    pub simulated: bool,
}

impl WhatChanged {
    /// The findings on the triangle, which come first, and those on the single claims.
    pub(super) fn findings_by_source(&self) -> (&[Finding], &[Finding]) {
        self.findings.split_at([&self.notifications, &self.new_accidents].into_iter().flatten().count())
    }
}

/// One comparison in words.
#[apply(shown!)]
pub struct Finding {
    /// What was compared.
    pub subject: String,
    /// Actual ÷ forecast.
    pub ratio: Entry,
    /// Where it fell.
    pub reading: Option<Reading>,
    /// The whole sentence.
    pub sentence: String,
}

/// One accident period's movement since an earlier triangle.
#[apply(shown!)]
pub struct OriginMovement {
    /// Its label.
    pub origin: String,
    /// Its actual and expected movement.
    #[serde(flatten)]
    pub movement: Comparison,
}

/// A triangle's movement since an earlier one, over the earlier one's accident periods.
#[apply(shown!)]
pub struct SinceEarlier {
    /// Over them all.
    #[serde(flatten)]
    pub total: Comparison,
    /// Oldest first.
    pub movements: Vec<OriginMovement>,
}

/// What a comparison counts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measured {
    /// A triangle's counts.
    Movements,
    /// A triangle's dollars.
    Amounts,
    Settlements,
    Cost,
}

impl Measured {
    fn of_triangle(amounts: bool) -> Self {
        if amounts { Self::Amounts } else { Self::Movements }
    }

    fn entry(self, value: impl Into<Option<f64>>, decimals: usize) -> Entry {
        if matches!(self, Self::Amounts | Self::Cost) { dollars(value, 0) } else { number(value, decimals) }
    }
}

/// A figure over the forecast, where there is a forecast above zero.
pub(super) fn of_forecast(figure: impl Into<Option<f64>>, own: &Comparison) -> Entry {
    percent(figure.into().and_then(|figure| ratio(figure, own.expected)).filter(|_| own.expected > 0.0), 0)
}

fn reading(own: &Comparison) -> &'static str {
    match (own.reading, own.actual > own.expected) {
        (None, _) => "No range",
        (Some(Reading::Within), _) => "Within range",
        (Some(Reading::Outside), true) => "Above range",
        (Some(Reading::Outside), false) => "Below range",
        (Some(Reading::StandsOut), true) => "Stands out: high",
        (Some(Reading::StandsOut), false) => "Stands out: low",
    }
}

/// A table of comparisons and their total, without the lines in which nothing was expected and nothing happened.
pub(super) fn breakdown(id: &str, title: &str, by: &str, measured: Measured, lines: Vec<(String, Trial)>) -> Exhibit {
    let total = ("Total".to_owned(), lines.iter().map(|line| &line.1).sum());
    let lines = lines.into_iter().filter(|(_, own)| own.actual != 0.0 || own.expected.abs() >= 0.05).chain([total]);
    let rows = lines.map(|(name, trial)| {
        let own = trial.comparison();
        let [expected, low, high] = [Some(own.expected), own.low, own.high].map(|figure| measured.entry(figure, 1));
        row![name, measured.entry(own.actual, 0), expected, low, high, of_forecast(own.actual, &own), reading(&own)]
    });
    Exhibit::new(id, title, [by, "Actual", "Forecast", "Low", "High", "Actual ÷ forecast", "Reading"], rows)
}

fn sum(movements: &Movements, part: fn(&OriginOutcome) -> Option<&Trial>) -> Trial {
    movements.origins.iter().filter_map(part).sum()
}

fn by_origin<'a>(origins: impl Iterator<Item = &'a OriginOutcome>) -> Vec<(String, Trial)> {
    origins.map(|own| (own.label.clone(), own.since.clone())).collect()
}

/// Claims to date, with those that the earlier review expected still to come.
fn adjusted_frequency(since: &Since) -> Option<Exhibit> {
    let (triangle, years) = (&since.developed.triangle, since.developed.vehicle_years.as_ref()?);
    let line = |own: &OriginOutcome| {
        let origin = triangle.origins.iter().position(|&origin| origin == own.position)?;
        let (vehicles, adjusted) = (years[origin]?, own.to_date + own.to_come);
        let claims = [own.earlier_ultimate, adjusted, own.to_date + HIGHER_TO_COME * own.to_come];
        let [earlier, adjusted_rate, higher] = claims.map(|claims| percent(claims / vehicles, 4));
        let unseen = percent(ratio(own.to_come, adjusted), 1);
        Some(row![&own.label, number(own.to_date, 0), number(own.to_come, 1), unseen, earlier, adjusted_rate, higher])
    };
    let first = since.total.origins.len().saturating_sub(4 * triangle.timeline.per_year().max(2));
    let exhibit =
        columns::ADJUSTED_FREQUENCY.exhibit("Adjusted frequency", since.total.origins[first..].iter().filter_map(line));
    Some(exhibit.note("Adjusted is the claims to date, plus those that the earlier review expected still to come."))
}

fn notification_exhibits(since: &Since, measured: Measured, noun: &str) -> Vec<Exhibit> {
    let title = format!("{noun} by accident period");
    let lines = by_origin(since.total.origins.iter());
    let mut exhibits = vec![breakdown("notified-by-period", &title, "Accident period", measured, lines)];
    if !since.segments.is_empty() {
        let by = if since.developed.by_class { "Class" } else { "Severity" };
        let lines = since.segments.iter().map(|(name, own)| (name.clone(), sum(own, |own| Some(&own.since))));
        let title = format!("{noun} by {}", by.to_lowercase());
        let mut exhibit = breakdown("notified-by-severity", &title, by, measured, lines.collect());
        // Regrading cancels in a total, so the severities' ranges do not add up to the total's.
        exhibit.rows.pop();
        exhibits.push(exhibit.note("A movement is new claims plus any regrading, against that segment's own factors."));
    }
    exhibits.extend(adjusted_frequency(since).filter(|_| measured == Measured::Movements));
    exhibits
}

fn finding(subject: &str, verb: &str, own: &Comparison) -> Finding {
    let (ratio, [low, high]) =
        (of_forecast(own.actual, own), [own.low, own.high].map(|end| of_forecast(end, own).text));
    let range = format!("the {low} to {high} that chance alone would give");
    let verdict = match own.reading.filter(|_| own.expected > 0.0) {
        None => String::new(),
        Some(Reading::Within) => format!(", within {range}"),
        Some(Reading::Outside) => format!(", outside {range}, as one result in ten is"),
        Some(Reading::StandsOut) => format!(", which stands out from {range}"),
    };
    let sentence = match own.expected > 0.0 {
        true => format!("{subject} {verb} {} of the forecast{verdict}.", ratio.text),
        false => format!("{subject} had no forecast above zero."),
    };
    Finding { subject: subject.to_owned(), ratio, reading: own.reading, sentence }
}

/// The lines of the table that opens the report.
#[derive(Default)]
struct Headlines(Vec<Vec<Entry>>);

impl Headlines {
    fn add(&mut self, name: &str, measured: Measured, trial: &Trial) -> Comparison {
        let own = trial.comparison();
        let [ratio, low, high] = [Some(own.actual), own.low, own.high].map(|figure| of_forecast(figure, &own));
        let [actual, expected] = [own.actual, own.expected].map(|figure| measured.entry(figure, 0));
        self.0.push(row![name, actual, expected, ratio, low, high, reading(&own)]);
        own
    }
}

/// `quarter` or `month`, for a timeline with so many periods in a year.
fn period_noun(per_year: usize) -> &'static str {
    match per_year {
        4 => "quarter",
        12 => "month",
        _ => "year",
    }
}

fn add_notifications(since: &Since, amounts: bool, headlines: &mut Headlines, report: &mut Report<WhatChanged>) {
    let (total, per_year) = (&since.total, since.developed.triangle.timeline.per_year());
    let (measured, noun) = (Measured::of_triangle(amounts), if amounts { "Movements" } else { "Notifications" });
    let all = headlines.add(noun, measured, &sum(total, |own| Some(&own.since)));
    report.figures.findings.push(finding(noun, "were", &all));
    report.figures.notifications = Some(all);
    if total.origins.iter().any(|own| own.is_new) {
        let name = "Notified: new accidents";
        let new = headlines.add(name, measured, &sum(total, |own| own.is_new.then_some(&own.since)));
        headlines.add("Notified: earlier ones", measured, &sum(total, |own| (!own.is_new).then_some(&own.since)));
        report.figures.findings.push(finding("Claims from new accidents", "were", &new));
        report.figures.new_accidents = Some(new);
    }
    let prefix = if amounts { "Moved" } else { "Notified" };
    if total.elapsed > per_year as f64 + 1e-6 && per_year > 1 {
        headlines.add(&format!("{prefix}: latest year"), measured, &sum(total, |own| Some(&own.latest_year)));
    }
    if total.elapsed > 1.0 + 1e-6 {
        let name = format!("{prefix}: latest {}", period_noun(per_year));
        headlines.add(&name, measured, &sum(total, |own| Some(&own.latest_period)));
    }
    report.exhibits.extend(notification_exhibits(since, measured, noun));
}

pub fn what_changed(study: &Study, experienced: &Experienced) -> Report<WhatChanged> {
    let Experienced { earlier, notifications, settlements } = experienced;
    let reviews = study.review.past.iter().rev().filter(|past| past.has_forecasts()).map(|past| past.name.clone());
    let figures = WhatChanged { reviews: reviews.collect(), ..WhatChanged::default() };
    let (mut report, mut headlines) = (Report { figures, exhibits: Vec::new() }, Headlines::default());
    let mut notes = vec![RANGES.to_owned()];
    if let Some((since, frozen)) = notifications.as_ref().zip(earlier.notifications.as_ref()) {
        add_notifications(since, frozen.amounts, &mut headlines, &mut report);
        report.figures.simulated |= frozen.simulated || study.development.simulated;
        notes.extend(report.figures.new_accidents.is_some().then(|| {
            let basis = if frozen.per_vehicle { "frequency, on the actual exposure" } else { "number, with no growth" };
            format!("New accidents are forecast at the earlier triangle's selected {basis}.")
        }));
    }
    if let Some((since, frozen)) = settlements.as_ref().zip(earlier.settlements.as_ref()) {
        let settled =
            headlines.add("Settlements", Measured::Settlements, &since.cohorts.iter().map(|own| &own.settled).sum());
        if since.elapsed > 1 {
            let name = format!("Settled: latest {}", period_noun(12 / frozen.grain.months() as usize));
            headlines.add(&name, Measured::Settlements, &since.cohorts.iter().map(|own| &own.settled_latest).sum());
        }
        let cost =
            headlines.add("Cost of settlements", Measured::Cost, &since.cohorts.iter().map(|own| &own.cost).sum());
        let figures = &mut report.figures;
        figures.findings.extend([finding("Settlements", "were", &settled), finding("Their cost", "was", &cost)]);
        (figures.settlements, figures.cost) = (Some(settled), Some(cost));
        figures.simulated |= frozen.simulated || study.claims_are_simulated();
        notes.extend(settlements::cost_notes(frozen, since));
        report.exhibits.extend(settlements::exhibits(frozen, since, &study.comparing()));
    }
    if !headlines.0.is_empty() {
        let title = format!("Experience against the forecasts of {}", earlier.name);
        report
            .exhibits
            .insert(0, notes.into_iter().fold(columns::WHAT_CHANGED.exhibit(title, headlines.0), Exhibit::note));
    }
    let label = simulated(report.figures.simulated);
    report.labelled(label)
}

/// A triangle against an earlier one's projection, over that one's accident periods.
pub fn since_earlier(since: &Since, amounts: bool, is_simulated: bool) -> Report<SinceEarlier> {
    let (measured, earlier) = (Measured::of_triangle(amounts), || since.total.origins.iter().filter(|own| !own.is_new));
    let movement = |own: &OriginOutcome| OriginMovement { origin: own.label.clone(), movement: own.since.comparison() };
    let figures = SinceEarlier {
        total: earlier().map(|own| &own.since).sum::<Trial>().comparison(),
        movements: earlier().map(movement).collect(),
    };
    let exhibit =
        breakdown("since-earlier", "Movements since the earlier triangle", "Origin", measured, by_origin(earlier()));
    Report { figures, exhibits: vec![exhibit.note(RANGES)] }.labelled(simulated(is_simulated))
}
