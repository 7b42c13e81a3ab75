//! A study's ultimate sizes at a constant mix, under each of several rates of future superimposed inflation.

use crate::claims::Forecast;
use crate::notice::{Code, Notice, Result, require};
use crate::review::AccidentSpan;
use crate::review::superimposed::size_at_mix;
use crate::stats::sorted_distinct;
use crate::study::claims::{forecast, prepared};
use crate::study::{Memory, Study};
use crate::table::Timeline;
use crate::text::quoted;
use std::rc::Rc;

const FIELD: &str = "review.superimposed_table";
const MOST_RATES: usize = 6;

/// Each list of figures has one for each rate.
pub struct Superimposed {
    pub rates: Vec<f64>,
    /// How many periods each size is over.
    pub periods: u32,
    /// The last period of those whose mix is held.
    pub mix: String,
    /// The yearly growth over each span.
    pub spans: Vec<(AccidentSpan, Vec<Option<f64>>)>,
    /// The size up to each accident period.
    pub series: Vec<(String, Vec<Option<f64>>)>,
}

fn forecasts(memory: &Memory, study: &Study, rates: &[f64]) -> Result<Rc<Vec<Rc<Forecast>>>> {
    let field = format!("{FIELD}.rates");
    require((1..=MOST_RATES).contains(&rates.len()), &field, "Give from one to six rates.")?;
    let is_possible = rates.iter().all(|rate| (-0.2..=0.5).contains(rate));
    require(is_possible, &field, "Superimposed inflation must be from −20% to 50% a year.")?;
    memory.remember("superimposed", &(&study.claims, &study.development, rates), &mut Vec::new(), |quiet| {
        let (apart, mut varied) = (memory.apart(), study.clone());
        let at = |&rate: &f64| {
            varied.claims.outlook.superimposed = rate;
            forecast(&apart, &varied, quiet)
        };
        rates.iter().map(at).collect()
    })
}

pub fn superimposed(memory: &Memory, study: &Study) -> Result<Superimposed> {
    let table = study.review.superimposed_table.clone().unwrap_or_default();
    let timeline = Timeline::Calendar(prepared(memory, study, &mut Vec::new())?.grain());
    let forecasts = forecasts(memory, study, &table.rates)?;
    let all = sorted_distinct(forecasts[0].groups.iter().map(|group| group.period));
    let (per_year, periods) = (timeline.per_year() as f64, table.periods.unwrap_or(timeline.per_year() as u32));
    let message = "Each size needs at least one accident period, and fewer than the claims have.";
    require((1..all.len()).contains(&(periods as usize)), &format!("{FIELD}.periods"), message)?;
    let (first, last) = (all[0] + f64::from(periods) - 1.0, all[all.len() - 1]);
    let position = |label: &str, field: String| {
        timeline.position(label).filter(|own| (first..=last).contains(own)).ok_or_else(|| {
            let [first, last] = [first, last].map(|own| timeline.label(own));
            let message = format!("{} is not an accident period from {first} to {last}.", quoted(label));
            Notice::error(Code::BadPeriod, message).at(&field)
        })
    };
    let mix = table.mix.as_ref().map_or(Ok(last), |label| position(label, format!("{FIELD}.mix")))?;
    let up_to = |end: f64| end + 1.0 - f64::from(periods)..end + 1.0;
    let sizes = |end: f64| forecasts.iter().map(move |forecast| size_at_mix(forecast, &up_to(end), &up_to(mix)));

    let chosen = |(i, span): (usize, &AccidentSpan)| {
        let field = |end: &str| format!("{FIELD}.spans.{i}.{end}");
        let (from, to) = (position(&span.from, field("from"))?, position(&span.to, field("to"))?);
        require(from < to, &field("to"), "A span must end after it starts.").map(|()| (from, to))
    };
    let mut spans = table.spans.iter().enumerate().map(chosen).collect::<Result<Vec<_>>>()?;
    if spans.is_empty() {
        let later = [5.0, 3.0, 1.0].map(|years| last - years * per_year).into_iter().filter(|&from| from > first);
        spans = [first].into_iter().chain(later).map(|from| (from, last)).collect();
    }
    let growth = |(from, to): (f64, f64)| {
        let yearly =
            |(before, after): (Option<f64>, Option<f64>)| Some((after? / before?).powf(per_year / (to - from)) - 1.0);
        let span = AccidentSpan { from: timeline.label(from), to: timeline.label(to) };
        (span, sizes(from).zip(sizes(to)).map(yearly).collect())
    };
    Ok(Superimposed {
        spans: spans.into_iter().map(growth).collect(),
        series: all
            .iter()
            .filter(|&&end| end >= first)
            .map(|&end| (timeline.label(end), sizes(end).collect()))
            .collect(),
        mix: timeline.label(mix),
        rates: table.rates,
        periods,
    })
}
