//! Two models on held-out cells: their scores, lift, Lorenz curves, and actual against expected.

use super::Report;
use super::columns::{self, Keyed};
use crate::exhibit::{Entry, Exhibit, dollars, number, percent, probability, row, significant, whole};
use crate::relativity::Measure;
use crate::relativity::validation::{
    ActualExpected, HeldOut, HeldOutScore, HoldOut, Validation, ValidationPlan, observed,
};
use crate::stats::scoring::{Ranking, Totals};
use crate::study::Study;
use crate::text::{self, count, fixed};

const LIFT_BANDS: usize = 10;
const LORENZ_STEPS: u32 = 20;

/// What the volume and the actual total are called within a sentence.
fn nouns(measure: Measure) -> (&'static str, &'static str) {
    if measure == Measure::Frequency { ("exposure", "claims") } else { ("claims", "cost") }
}

/// Claims for each hundred years of exposure, or dollars for each claim.
fn rate(measure: Measure, total: f64, volume: f64) -> Entry {
    if measure == Measure::Frequency { percent(total / volume, 3) } else { dollars(total / volume, 0) }
}

/// What was held out, as sentences.
fn method(held: &HeldOut, plan: &ValidationPlan, scores: &Validation) -> String {
    let how = match plan.hold_out {
        HoldOut::Sample(share) => {
            format!("{} of the cells were held out, by seed {}.", text::percent(share), plan.seed)
        }
        HoldOut::Folds(folds) => format!("Each of {folds} folds was predicted from the others, by seed {}.", plan.seed),
        HoldOut::Periods(_) => "Each period was predicted from those before it, and then scaled to its actual total, \
                                so only the relativities are scored. Actual ÷ expected here is before that scaling."
            .to_owned(),
    };
    let claims = if plan.measure == Measure::Frequency { scores.actual } else { scores.volume };
    format!(
        "The scores are for {}, with {}. A cell is one combination of levels{}, with all of its policies. {how} \
         A lower deviance and a higher Gini are better.",
        count(scores.cells, "cell"),
        count(claims.round() as usize, "claim"),
        if held.experience.timeline.is_some() { " in one period" } else { "" }
    )
}

fn score_table(held: &HeldOut, plan: &ValidationPlan, scores: &Validation) -> Exhibit {
    let of = |own: &HeldOutScore| {
        let ratio = percent(own.actual_over_expected, 1);
        row![&own.name, significant(own.deviance), percent(own.fall, 2), number(own.gini, 3), ratio]
    };
    let rows = [of(&scores.model), of(&scores.other), row!["No factors", significant(scores.null_deviance)]];
    let headings = ["Model", "Deviance", "Fall from no factors", "Gini", "Actual ÷ expected"];
    Exhibit::new("validation", format!("{}: held-out scores", plan.measure.title()), headings, rows)
        .note(method(held, plan, scores))
}

fn difference_table(scores: &Validation) -> Exhibit {
    let (own, name) = (&scores.improvement, &scores.other.name);
    let row = row![
        name,
        significant(own.deviance),
        percent(own.fall, 2),
        significant(own.standard_error),
        probability(own.p_value)
    ];
    let headings = ["Against", "Fall in deviance", "As a share", "Standard error", "p"];
    Exhibit::new("difference", "The difference between the two", headings, [row]).note(
        "The standard error is from the cells' own differences. It allows for chance in the held-out cells, and not \
         for chance in the fits.",
    ).note(scores.verdict.clone())
}

/// Each fold's or period's own scores, and the terms suggested for it.
fn set_table(held: &HeldOut, plan: &ValidationPlan, scores: &Validation) -> Exhibit {
    let rows = held.split.sets.iter().enumerate().map(|(index, set)| {
        let cells = || held.scored.iter().filter(move |own| own.set == index);
        let [flat, own, other] = held.deviances(cells()).map(|deviance| number(deviance, 1));
        let scale = percent(set.period.map(|_| held.scales[index][0]), 1);
        let terms = if plan.suggest { &held.predictions[0].0[index].terms } else { "" };
        row![&set.label, whole(cells().count()), own, other, flat, scale, terms]
    });
    let headings =
        ["Held out", "Cells", &scores.model.name, &scores.other.name, "No factors", "Actual ÷ expected", "Terms"];
    Exhibit::new("held-out-sets", "Deviance of each held-out set", headings, rows).compact()
}

/// A ranking's bands, each after its number and its share of the volume.
fn banded(ranking: &Ranking, scores: &Validation, entries: impl Fn(Totals) -> Vec<Entry>) -> Vec<Vec<Entry>> {
    let row = |(band, number): (Totals, usize)| {
        [row![number.to_string(), percent(band.volume / scores.volume, 1)], entries(band)].concat()
    };
    ranking.bands(LIFT_BANDS).into_iter().zip(1..).map(row).collect()
}

fn lift(keyed: &Keyed, ranking: &Ranking, model: usize, scores: &Validation) -> Exhibit {
    let rates =
        |band: Totals| [band.actual, band.expected[model]].map(|total| rate(scores.measure, total, band.volume));
    let name = &[&scores.model, &scores.other][model].name;
    keyed.exhibit(format!("Lift: {name}"), banded(ranking, scores, |band| rates(band).into())).note(format!(
        "Bands of about equal {}, from the lowest prediction up. Tied cells stay together.",
        nouns(scores.measure).0
    ))
}

fn double_lift(held: &HeldOut, scores: &Validation) -> Exhibit {
    let entries = |Totals { volume, actual, expected: [own, other] }: Totals| {
        let rates = [actual, own, other].map(|total| rate(scores.measure, total, volume));
        rates.into_iter().chain([actual, own].map(|total| percent(total / other, 1))).collect()
    };
    columns::DOUBLE_LIFT.exhibit("Double lift", banded(&held.ranking_by_ratio(), scores, entries)).note(format!(
        "The cells are banded by {} ÷ {}. The actual figures lie nearer the better model.",
        scores.model.name, scores.other.name
    ))
}

fn lorenz(rankings: &[Ranking; 2], is_alone: bool, measure: Measure) -> Exhibit {
    let rows = (0..=LORENZ_STEPS).map(|step| {
        let share = f64::from(step) / f64::from(LORENZ_STEPS);
        let other = (!is_alone).then(|| rankings[1].lorenz(share));
        row![percent(share, 0), percent(rankings[0].lorenz(share), 1), percent(other, 1)]
    });
    let (volume, actual) = nouns(measure);
    columns::LORENZ.exhibit("Lorenz curve", rows).compact().note(format!(
        "The share of the {actual} against the share of the {volume}, from the lowest prediction up. The Gini is \
         twice the area between the curve and the diagonal."
    ))
}

fn by_column(held: &HeldOut, scores: &Validation, coverage: f64) -> Exhibit {
    let is_alone = held.are_alike();
    let rows = scores.levels.iter().map(|own: &ActualExpected| {
        let totals = match scores.measure {
            Measure::Frequency => row![number(own.volume, 0), number(own.actual, 0), "", number(own.expected, 1)],
            Measure::Size => row!["", number(own.volume, 0), dollars(own.actual, 0), dollars(own.expected, 0)],
        };
        let other = (!is_alone).then(|| own.actual / own.other_expected);
        let ratios = [Some(own.ratio), Some(own.lower), Some(own.upper), other].map(|ratio| percent(ratio, 1));
        [row![&own.level], totals, ratios.into()].concat()
    });
    let title = format!("Held-out actual ÷ expected, by {}", scores.by);
    columns::HELD_OUT_BY.exhibit(title, rows).compact().note(format!(
        "Low and high are the {} interval, at the held-out dispersion of {}. It allows for chance in the {} alone.",
        text::percent(coverage),
        fixed(held.dispersion(), 2),
        nouns(scores.measure).1
    ))
}

pub fn validation(study: &Study, plan: &ValidationPlan, held: &HeldOut, scores: Validation) -> Report<Validation> {
    let (rankings, is_alone) = ([0, 1].map(|model| held.ranking(model)), held.are_alike());
    let has_sets = plan.suggest || !matches!(plan.hold_out, HoldOut::Sample(_));
    let exhibits = [
        Some(score_table(held, plan, &scores)),
        (!is_alone).then(|| difference_table(&scores)),
        has_sets.then(|| set_table(held, plan, &scores)),
        Some(lift(&columns::LIFT, &rankings[0], 0, &scores)),
        (!is_alone).then(|| lift(&columns::OTHER_LIFT, &rankings[1], 1, &scores)),
        (!is_alone).then(|| double_lift(held, &scores)),
        Some(lorenz(&rankings, is_alone, plan.measure)),
        Some(by_column(held, &scores, study.model.level)),
    ];
    Report { figures: scores, exhibits: exhibits.into_iter().flatten().collect() }.labelled(study.data_label())
}

/// Every held-out cell with both predictions, so that any score can be worked out again elsewhere.
pub fn held_out_cells(study: &Study, held: &HeldOut) -> Exhibit {
    let (experience, measure, scored) = (&held.experience, held.split.measure, held.by_cell());
    let rows = held.cells().map(|(set, index, rates)| {
        let (cell, (volume, actual)) = (&experience.cells[index], observed(&experience.cells[index], measure));
        let levels = experience.factors.iter().zip(&cell.levels).map(|(factor, &level)| factor.levels[level].clone());
        let labels = levels.chain(experience.timeline.as_ref().map(|timeline| timeline.label(cell.period)));
        let [own, other] =
            scored[index].map_or(rates.map(|rate| Some(rate? * volume)), |own| own.totals.expected.map(Some));
        let figures = [Some(volume), Some(actual), own, other, scored[index].map(|own| own.flat)];
        let labels = [held.split.sets[set].label.clone()].into_iter().chain(labels).map(Entry::from);
        labels.chain(figures.map(|figure| number(figure, 4))).collect()
    });
    let (volume, actual) = nouns(measure);
    let headings = ["set"]
        .into_iter()
        .chain(experience.factors.iter().map(|factor| factor.name.as_str()))
        .chain(experience.timeline.as_ref().map(|_| "period"))
        .chain([volume, actual, "expected", "expected_other", "expected_no_factors"]);
    Exhibit::new("held-out-cells", "Held-out cells", headings, rows).note(study.data_label())
}
