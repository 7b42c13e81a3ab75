//! Ultimates by severity or class, which sum to the overall ultimate.
//!
//! ```text
//! ultimate = the segment's own projection × the overall ultimate ÷ Σ the segments' projections      for each origin
//! ```

use super::Development;
use super::ladder::{Factor, Projection};
use super::triangle::Triangle;
use crate::notice::{Code, Notice, Result, about, require};
use crate::text::{list, quoted, same_class};

/// One severity or class, developed to ultimate.
pub struct Segment {
    /// Its label in the table.
    pub name: String,
    /// Its own figures, even where its factors are pooled or borrowed.
    pub triangle: Triangle,
    /// Where its factors come from, in words.
    pub basis: String,
    /// Before any scaling to the overall ultimates.
    pub projection: Projection,
    /// Scaled to sum to the overall ultimates.
    pub ultimates: Vec<f64>,
}

/// Refuses a setting that names a severity which the table lacks.
fn check_names(parts: &[(String, Triangle)], settings: &Development) -> Result<()> {
    let named = settings
        .borrowing
        .iter()
        .map(|name| (name, "development.borrowing"))
        .chain(settings.pools.iter().flatten().map(|name| (name, "development.pools")))
        .chain(
            settings
                .ladder
                .calendar_blend
                .iter()
                .flat_map(|blend| blend.by_severity.keys())
                .map(|name| (name, "development.ladder.calendar_blend.by_severity")),
        );
    for (name, field) in named {
        require(
            parts.iter().any(|(part, _)| same_class(part, name)),
            field,
            format!(
                "The triangle by severity has no {}. It has {}.",
                quoted(name),
                list(parts.iter().map(|part| &part.0))
            ),
        )?;
    }
    Ok(())
}

/// Develops each part by its own, pooled or borrowed factors, and scales the parts to the total. `overall` is the
/// total's triangle, with its factors and its selected ultimates.
pub fn develop_segments(
    parts: &[(String, Triangle)],
    overall: (&Triangle, &[Factor], &[f64]),
    settings: &Development,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Segment>> {
    let (total, total_factors, total_ultimates) = overall;
    check_names(parts, settings)?;
    let mut segments = Vec::new();
    for (name, triangle) in parts {
        if triangle.labels() != total.labels() {
            return Err(Notice::error(
                Code::PeriodsDiffer,
                "The triangle by severity must have the same accident periods as the overall one.",
            ));
        }
        let is_in = |group: &[String], name: &str| group.iter().any(|other| same_class(other, name));
        let (basis, factors) = if is_in(&settings.borrowing, name) {
            require(
                triangle.ages == total.ages,
                "development.borrowing",
                "To borrow the total's factors, both triangles need the same development periods.",
            )?;
            ("The total's".to_owned(), total_factors.to_vec())
        } else {
            let pool = settings.pools.iter().find(|pool| is_in(pool, name));
            let others: Vec<&Triangle> = parts
                .iter()
                .filter(|(other, _)| other != name && pool.is_some_and(|pool| is_in(pool, other)))
                .map(|part| &part.1)
                .collect();
            let factors = about(name, "development.by_severity", notices, |notices| {
                settings.ladder.for_segment(name).factors(&Triangle::sum(triangle, &others), notices)
            })?;
            (pool.map_or("Its own".to_owned(), |pool| format!("Pooled: {}", list(pool))), factors)
        };
        let projection = Projection::new(triangle, factors, settings.ladder.tail);
        segments.push(Segment {
            name: name.clone(),
            triangle: triangle.clone(),
            basis,
            ultimates: projection.ultimates.clone(),
            projection,
        });
    }
    if segments.is_empty() {
        return Ok(segments);
    }
    scale_to_total(&mut segments, total, total_ultimates, notices)?;
    Ok(segments)
}

/// Scales each origin's ultimates to sum to the overall one, and warns where the segments have nothing to scale.
fn scale_to_total(
    segments: &mut [Segment],
    total: &Triangle,
    total_ultimates: &[f64],
    notices: &mut Vec<Notice>,
) -> Result<()> {
    let mut unshared = Vec::new();
    for ((origin, &ultimate), label) in total_ultimates.iter().enumerate().zip(total.labels()) {
        let sum: f64 = segments.iter().map(|segment| segment.ultimates[origin]).sum();
        require(sum.is_finite(), "development.by_severity", "The factors multiply to more than can be held.")?;
        segments.iter_mut().filter(|_| sum > 0.0).for_each(|segment| segment.ultimates[origin] *= ultimate / sum);
        unshared.extend((sum <= 0.0 && sum != ultimate).then_some(label));
    }
    notices.extend((!unshared.is_empty()).then(|| {
        let periods = list(unshared);
        Notice::warning(
            Code::NotShared,
            format!("The parts have no claims in {periods}, so they do not sum to the overall ultimate there."),
        )
    }));
    Ok(())
}
