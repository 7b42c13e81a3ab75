//! Single claims summed into segments, and the distribution of their sizes.

use super::columns;
use super::{Report, tables};
use crate::claims::spliced::{RangeFamily, SizeRange, Spliced, apra, share_up_to};
use crate::claims::{self, Forecast, Prepared};
use crate::exhibit::{Entry, Exhibit, dollars, percent, row, significant, whole};
use crate::notice::{Code, Notice, Result, require};
use crate::stats::diagnostics::ratio;
use crate::study::Study;
use crate::wire::{apply, shown};

const PLOTTED: usize = 200;

/// A spliced distribution of claim sizes.
#[apply(shown!)]
pub struct SizeDistribution {
    /// Smallest first, above the mass of small claims.
    pub ranges: Vec<SizeRange>,
    /// Of the fitted distribution.
    pub mean: f64,
    /// Nine in ten P–P residuals are within this, either way.
    pub residual: f64,
}

pub fn segments(study: &Study, claims: &Prepared, notices: &mut Vec<Notice>) -> Result<Report<()>> {
    let settings = &study.claims.segments;
    let found = claims::segments(claims, settings, notices)?;
    let threshold = dollars(settings.threshold, 0).text;
    let parts = [format!(" up to {threshold}"), format!(" above {threshold}"), " in all".to_owned()];
    let headings = found
        .headings
        .into_iter()
        .chain(parts.iter().flat_map(|part| [format!("Claims{part}"), format!("Cost{part}")]));
    let figures = |figure: Option<(usize, f64)>| {
        figure.map_or(["*".into(), "*".into()], |(claims, cost)| [whole(claims), dollars(cost, 0)])
    };
    let rows = found
        .rows
        .into_iter()
        .map(|(labels, own)| labels.into_iter().map(Entry::from).chain(own.into_iter().flat_map(figures)).collect());
    let masking = "* is hidden: it has fewer than three insurers, or one has over 85% of its cost, or two have over 90%; or showing it would let such a figure be worked out. This holds for this table alone.";
    let exhibit = Exhibit::new("segments", "Claims by segment", headings, rows)
        .note(if settings.without_nil { "Claims settled for an amount." } else { "Settled claims, nil ones included." })
        .note(if settings.masked { masking } else { "" });
    Ok(tables(vec![exhibit]).labelled(study.claims_label()))
}

/// Warns where the settled claims, which the distribution is fitted to, are not like all the claims.
pub fn only_settled(forecast: &Forecast) -> Option<Notice> {
    let all = forecast.sum(|_| true);
    let gap = all.size() / (all.settled_cost / all.settled) - 1.0;
    (gap.abs() > 0.03).then(|| {
        let message = format!(
            "The distribution is of settled claims alone. With those still to settle, the mean is projected to be \
             {:.0}% {}.",
            100.0 * gap.abs(),
            if gap > 0.0 { "higher" } else { "lower" }
        );
        Notice::warning(Code::OnlySettled, message)
    })
}

pub fn size_distribution(study: &Study, claims: &Prepared) -> Result<Report<SizeDistribution>> {
    let settings = &study.claims.distribution;
    require(
        settings.thresholds.iter().all(|&size| size >= settings.mass_to),
        "claims.distribution.thresholds",
        "A threshold cannot be inside the mass of small claims.",
    )?;
    let mut sizes: Vec<f64> =
        claims.book.amounts.iter().filter(|size| !size.is_nan()).map(|size| size.max(0.0)).collect();
    sizes.sort_by(f64::total_cmp);
    let curve = Spliced::fit(&sizes, settings)?;
    let mut misses: Vec<f64> = curve.residuals(&sizes).into_iter().map(f64::abs).collect();
    misses.sort_by(f64::total_cmp);
    let (residual, mean, total) =
        (misses[(misses.len() * 9).div_ceil(10) - 1], curve.cost_up_to(f64::INFINITY), sizes.iter().sum::<f64>());

    let mass =
        row![format!("Up to {}", dollars(curve.mass_to, 0).text), percent(curve.cdf(curve.mass_to), 2), "One mass"];
    let ranges = curve.ranges.iter().map(|own| {
        let name = own.to.map_or_else(|| "Above".to_owned(), |to| format!("To {}", dollars(to, 0).text));
        row![
            name,
            percent(own.levels[1], 2),
            if own.family == RangeFamily::Gamma { "Gamma" } else { "Lognormal" },
            significant(own.parameters[0]),
            significant(own.parameters[1])
        ]
    });
    let above = &sizes[sizes.len() - misses.len()..];
    let points = (0..PLOTTED).map(|i| above[i * (above.len() - 1) / (PLOTTED - 1)]).map(|size| {
        let (actual, fitted) = (share_up_to(&sizes, size), curve.cdf(size));
        row![
            dollars(size, 0),
            percent(actual, 2),
            percent(fitted, 2),
            percent(fitted - actual, 2).signed(),
            percent(apra(size), 2)
        ]
    });
    let quantiles = settings.probabilities.iter().map(|&p| {
        row![
            percent(p, 1),
            dollars(curve.quantile(p), 0),
            dollars(sizes[((p * sizes.len() as f64).ceil() as usize).clamp(1, sizes.len()) - 1], 0)
        ]
    });
    let shares = settings.thresholds.iter().map(|&size| {
        let (larger, cost) = (&sizes[sizes.partition_point(|&own| own <= size)..], mean - curve.cost_up_to(size));
        let figures = [
            Some(1.0 - curve.cdf(size)),
            ratio(larger.len() as f64, sizes.len() as f64),
            ratio(cost, mean),
            ratio(larger.iter().sum(), total),
            ratio(cost - size * (1.0 - curve.cdf(size)), mean),
        ];
        [vec![dollars(size, 0)], figures.map(|share| percent(share, 2)).into()].concat()
    });
    let means = format!(
        "The fitted mean is {}, and the actual {}.",
        dollars(mean, 0).text,
        dollars(total / sizes.len() as f64, 0).text
    );
    let exhibits = vec![
        Exhibit::new("ranges", "The spliced distribution", ["Range", "Claims so far", "Family", "μ or shape", "σ or scale"], [mass].into_iter().chain(ranges))
            .note(format!("Each family is for the size above its range's start, cut off at its end. Nine in ten P–P residuals are within {} of a point.", crate::text::fixed(residual * 100.0, 2)))
            .note(if settings.joins.is_none() { "These joins are suggested: they fit best." } else { "" }),
        columns::DISTRIBUTION.exhibit( "The share of claims up to each size", points).note("APRA's curve is for public and products liability, from its National Claims and Policies Database."),
        Exhibit::new("quantiles", "Quantiles", ["Share of claims", "Fitted", "Actual"], quantiles),
        Exhibit::new("large-claims", "Claims above a threshold", ["Threshold", "Claims, fitted", "Claims, actual", "Their cost, fitted", "Their cost, actual", "Excess alone, fitted"], shares)
            .note(means)
            .note(if (mean * sizes.len() as f64 / total - 1.0).abs() > 0.1 { "They differ by over 10%, so trust the fitted shares of cost no further. Try another family or join for the top range." } else { "" }),
    ];
    Ok(Report { figures: SizeDistribution { ranges: curve.ranges, mean, residual }, exhibits }
        .labelled(study.claims_label()))
}
