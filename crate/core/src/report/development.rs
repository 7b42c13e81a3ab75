//! The tables of a developed triangle.

use super::columns;
use super::model::{coefficients, residual_exhibit, statistics};
use super::{Report, tables};
use crate::development::{
    Development, Dimension, Errors, Ladder, Method, Movement, Notifications, Triangle, movements, standard_errors,
};
use crate::exhibit::{Entry, Exhibit, dollars, number, percent, row, whole};
use crate::notice::{Result, require};
use crate::stats::diagnostics::ratio;
use crate::study::Developed;
use crate::study::development::CaseEstimated;
use crate::text::count;
use crate::wire::{apply, shown};

/// One row of a triangle, projected.
#[apply(shown!)]
pub struct Origin {
    /// Its accident period.
    pub origin: String,
    /// Its cumulative figure so far.
    pub latest: f64,
    /// That figure, fully developed.
    pub ultimate: f64,
    /// Ultimate less latest.
    pub to_come: f64,
    /// Mack's. `None` where there are too few ratios.
    pub standard_error: Option<f64>,
}

/// The chain ladder's result, and the frequency by the study's chosen method.
#[apply(shown!)]
pub struct DevelopmentResult {
    /// Summed over the origins, as are the next two.
    pub latest: f64,
    /// By the selected factors and the tail.
    pub ultimate: f64,
    /// Ultimate less latest.
    pub to_come: f64,
    /// Mack's, for the total.
    pub standard_error: Option<f64>,
    /// Oldest first.
    pub origins: Vec<Origin>,
    /// The development periods, as the triangle heads them.
    pub ages: Vec<String>,
    /// The selected factor from each age to the next.
    pub factors: Vec<f64>,
    /// The names of any segments.
    pub severities: Vec<String>,
    /// Ultimate claims for each vehicle in the latest year. It needs counts and exposure.
    pub one_year_frequency: Option<f64>,
    /// The same over the latest two years.
    pub two_year_frequency: Option<f64>,
}

fn label(settings: &Development) -> &'static str {
    crate::labels::simulated(settings.simulated)
}

fn ages(triangle: &Triangle) -> Vec<String> {
    triangle.ages.iter().map(f64::to_string).collect()
}

fn ladder_exhibits(
    developed: &Developed,
    errors: &Errors,
    result: &DevelopmentResult,
    settings: &Development,
) -> Vec<Exhibit> {
    let Developed { triangle, projection, .. } = developed;
    let amount = |value: Option<f64>| {
        if settings.amounts { dollars(value, 0) } else { number(value, if result.ultimate < 1e5 { 1 } else { 0 }) }
    };
    let line = |name: &str, [latest, ultimate]: [f64; 2], error: Option<f64>| {
        let [low, high] = [-2.0, 2.0].map(|times| amount(error.map(|error| ultimate + times * error)));
        row![
            name,
            amount(Some(latest)),
            amount(Some(ultimate)),
            amount(Some(ultimate - latest)),
            amount(error),
            low,
            high
        ]
    };
    let rows = result
        .origins
        .iter()
        .map(|own| line(&own.origin, [own.latest, own.ultimate], own.standard_error))
        .chain([line("Total", [result.latest, result.ultimate], errors.total)]);
    let is_plain = Ladder { left_out: Vec::new(), window: None, ..settings.ladder.clone() } == Ladder::default();
    let ultimates = columns::ULTIMATES
        .exhibit("Chain ladder ultimates", rows)
        .note("The standard error is Mack's. Low and high are two of them either side.")
        .note(if errors.total.is_none() {
            "A standard error needs at least two ratios in each of the first two development periods."
        } else {
            ""
        })
        .note(if is_plain {
            ""
        } else {
            "The standard error allows for no uncertainty in an override, a tail or a gross-up."
        })
        .note(if settings.ladder.gross_up == 1.0 && settings.ladder.gross_ups.is_empty() {
            ""
        } else {
            "The latest figures include the gross-up."
        });
    let rows = projection.factors.iter().enumerate().map(|(age, factor)| {
        row![
            &result.ages[age],
            whole(factor.origins.len()),
            number(factor.average, 4),
            number(factor.selected, 4),
            number(projection.to_ultimate(age), 4),
            number(errors.sigmas[age], 3)
        ]
    });
    let factors = columns::FACTORS.exhibit("Development factors", rows).note("Averages are weighted by volume.");
    let (origins, linked) = (triangle.labels(), &result.ages[..projection.factors.len()]);
    let ratios = Exhibit::grid(
        "ratios",
        "Link ratios, from each development period to the next",
        "Origin",
        &origins,
        linked,
        |origin, age| {
            triangle.link((origin, age)).map_or_else(Entry::default, |(from, to)| {
                if from == 0.0 { "from 0".into() } else { number(to / from, 3) }
            })
        },
    );
    let cumulative = Exhibit::grid(
        "cumulative",
        "The triangle as read, cumulative",
        "Origin",
        &origins,
        &result.ages,
        |origin, age| number(triangle.cumulative[origin][age], 0),
    );
    vec![ultimates, factors, ratios, cumulative]
}

/// Says which method gives the ultimates that the study uses.
pub(super) fn method_note(settings: &Development) -> String {
    let own = if settings.method == Method::ChainLadder { "the chain ladder" } else { "the notification model" };
    match settings.prior.as_ref().and_then(|prior| Some((prior.method?.name(), prior.periods))) {
        Some((name, Some(periods))) => {
            format!("By {name} in the latest {}, and by {own} before.", count(periods as usize, "period"))
        }
        Some((name, None)) => format!("By {name}, or by {own} where there is no prior."),
        None => format!("By {own}."),
    }
}

fn frequency_exhibit(developed: &Developed, settings: &Development) -> Option<Exhibit> {
    let (years, per_year) = (developed.vehicle_years.as_ref()?, developed.triangle.timeline.per_year());
    let average = |end: usize, periods: usize| {
        let span = developed.span(end, periods)?;
        ratio(developed.ultimates[span.clone()].iter().sum(), years[span].iter().copied().sum::<Option<f64>>()?)
    };
    let rows = developed.triangle.labels().into_iter().enumerate().map(|(origin, name)| {
        let [own, one, two] = [1, per_year, 2 * per_year].map(|periods| percent(average(origin, periods), 4));
        row![name, number(years[origin], 0), number(developed.ultimates[origin], 1), own, one, two]
    });
    let exhibit = columns::FREQUENCY.exhibit("Ultimate frequency", rows);
    Some(exhibit.note(method_note(settings)))
}

fn severity_exhibits(developed: &Developed) -> Vec<Exhibit> {
    let (segments, origins) = (&developed.segments, developed.triangle.labels());
    let names: Vec<&str> = segments.iter().map(|segment| segment.name.as_str()).collect();
    let (noun, shares) = (if developed.by_class { "Class" } else { "Severity" }, developed.shares());
    let rows = segments
        .iter()
        .zip(&shares)
        .map(|(segment, (_, share))| row![&segment.name, percent(*share, 2), &segment.basis]);
    vec![
        Exhibit::new("shares", "Shares of ultimate claims, in the latest two years", [noun, "Share", "Factors"], rows),
        Exhibit::grid(
            "severity-ultimates",
            format!("Ultimates by {}", noun.to_lowercase()),
            "Origin",
            &origins,
            &names,
            |origin, segment| number(segments[segment].ultimates[origin], 1),
        )
        .note("Each row is scaled to sum to the overall ultimate."),
    ]
}

pub fn develop(settings: &Development, developed: &Developed) -> Report<DevelopmentResult> {
    let Developed { triangle, projection, segments, .. } = developed;
    let errors = standard_errors(triangle, projection);
    let origin = |(i, origin): (usize, String)| {
        let (latest, ultimate) = (projection.latest[i], projection.ultimates[i]);
        Origin { origin, latest, ultimate, to_come: ultimate - latest, standard_error: errors.by_origin[i] }
    };
    let (latest, ultimate) = (projection.latest.iter().sum(), projection.ultimates.iter().sum());
    let [one_year_frequency, two_year_frequency] =
        [1, 2].map(|years| developed.frequency(years).filter(|_| !settings.amounts));
    let figures = DevelopmentResult {
        latest,
        ultimate,
        to_come: ultimate - latest,
        standard_error: errors.total,
        origins: triangle.labels().into_iter().enumerate().map(origin).collect(),
        ages: ages(triangle),
        factors: projection.factors.iter().map(|factor| factor.selected).collect(),
        severities: segments.iter().map(|segment| segment.name.clone()).collect(),
        one_year_frequency,
        two_year_frequency,
    };
    let mut exhibits = ladder_exhibits(developed, &errors, &figures, settings);
    exhibits.extend(frequency_exhibit(developed, settings).filter(|_| !settings.amounts));
    exhibits.extend(severity_exhibits(developed).into_iter().filter(|_| !segments.is_empty()));
    Report { figures, exhibits }.labelled(label(settings))
}

pub fn notifications(settings: &Development, developed: &Developed, model: &Notifications) -> Report<String> {
    let Developed { triangle, projection, .. } = developed;
    let (origins, summary) = (triangle.labels(), model.fit.summary());
    let rows = origins.iter().enumerate().map(|(i, origin)| {
        row![
            origin,
            number(projection.latest[i], 1),
            number(projection.ultimates[i], 1),
            number(model.ultimates[i] * projection.tail, 1)
        ]
    });
    let exhibits = vec![
        Exhibit::new(
            "notifications",
            "Ultimates by each method",
            ["Origin", "Latest", "Chain ladder", "Notification model"],
            rows,
        ),
        coefficients("notification-coefficients", "Notification model: coefficients", &summary.coefficients),
        statistics("notification-statistics", &[("Value", &summary)]),
        residual_exhibit(&model.fit, |row| {
            format!("{} at {}", origins[model.cells[row].0], triangle.ages[model.cells[row].1])
        }),
    ];
    Report { figures: model.formula.to_string(), exhibits }.labelled(label(settings))
}

/// With a `model`, it gives what is expected overall. Each severity always expects its own factors.
pub fn actual_against_expected(
    settings: &Development,
    developed: &Developed,
    model: Option<&Notifications>,
    down: Dimension,
    across: Dimension,
) -> Result<Report<()>> {
    let (by_severity, segments) = ([down, across].contains(&Dimension::Severity), &developed.segments);
    require(down != across, "", "Choose two different things to compare by.")?;
    require(
        !by_severity || !segments.is_empty(),
        "development.by_severity",
        "Comparing by severity needs a triangle by severity.",
    )?;
    let (all, basis): (Vec<Movement>, _) = if by_severity {
        (
            segments.iter().enumerate().flat_map(|(i, own)| movements(&own.triangle, &own.projection, i)).collect(),
            "each severity's factors",
        )
    } else if let Some(model) = model {
        (
            model
                .fit
                .used()
                .map(|(row, actual, expected, _)| Movement {
                    place: [model.cells[row].0, model.cells[row].1, 0],
                    actual,
                    expected,
                })
                .collect(),
            "the notification model",
        )
    } else {
        (movements(&developed.triangle, &developed.projection, 0), "the selected factors")
    };
    let triangle = segments.first().filter(|_| by_severity).map_or(&developed.triangle, |own| &own.triangle);
    let labels = [triangle.labels(), ages(triangle), segments.iter().map(|own| own.name.clone()).collect()];
    let (rows, columns) = (&labels[down as usize], &labels[across as usize]);
    let mut sums = vec![vec![None::<[f64; 2]>; columns.len()]; rows.len()];
    for movement in all {
        let sum = sums[movement.place[down as usize]][movement.place[across as usize]].get_or_insert_default();
        *sum = [sum[0] + movement.actual, sum[1] + movement.expected];
    }
    let grid = |id: &str, title: &str, entry: fn([f64; 2]) -> Entry| {
        Exhibit::grid(id, title, &format!("{down:?}"), rows, columns, |row, column| {
            sums[row][column].map(entry).unwrap_or_default()
        })
        .note(format!("Movements, against {basis}."))
    };
    let exhibits = vec![
        grid("actual-expected", "Actual ÷ expected", |[actual, expected]| {
            percent(ratio(actual, expected).filter(|_| expected > 0.0), 0)
        }),
        grid("actual-less-expected", "Actual less expected", |[actual, expected]| {
            number(actual - expected, 1).signed()
        }),
    ];
    Ok(tables(exhibits).labelled(label(settings)))
}

pub fn case_estimates(settings: &Development, estimated: CaseEstimated) -> Report<()> {
    let CaseEstimated { estimates, projected: result, by_payments: paid } = estimated;
    let figures: Vec<[f64; 4]> = result
        .origins
        .iter()
        .zip(paid)
        .map(|(&[paid, estimate, ultimate], ladder)| [paid, estimate, ultimate, ladder])
        .collect();
    let total = [0, 1, 2, 3].map(|column| figures.iter().map(|own| own[column]).sum());
    let rows = estimates
        .labels()
        .into_iter()
        .zip(figures)
        .chain([("Total".to_owned(), total)])
        .map(|(name, own)| [row![name], own.map(|amount| dollars(amount, 0)).into()].concat());
    let ratios = result.ratios.iter().zip(&estimates.ages).map(|(ratios, age)| {
        row![age.to_string(), number(ratios.map(|own| own.0), 3), number(ratios.map(|own| own.1), 3)]
    });
    let exhibits = vec![
        Exhibit::new(
            "case-estimates",
            "Ultimate cost from case estimates",
            ["Origin", "Paid", "Case estimates", "Ultimate", "Chain ladder on payments"],
            rows,
        )
        .note("Estimates still open at the last development period are taken as they stand."),
        Exhibit::new(
            "case-development",
            "Case estimate development",
            ["From", "Development", "Paid ÷ opening"],
            ratios,
        )
        .note("Development is (closing estimates + payments) ÷ opening estimates."),
    ];
    tables(exhibits).labelled(label(settings))
}
