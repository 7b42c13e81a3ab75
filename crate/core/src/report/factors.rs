//! One further rating factor, or one two-way table, in the form of the table of relativities.

use super::Report;
use super::relativities::{ClassRow, Relativities, figures, is_outside, main_exhibit};
use crate::by_label::ByLabel;
use crate::exhibit::{Exhibit, percent};
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::relativity::{Estimate, RelativityTables, TwoWay};
use crate::study::{Study, Tabulated};
use crate::text::{count, quoted};

/// Each cell's interval takes six contrasts in each fit.
const MOST_INTERVALS: usize = 2_000;
const MEANING: &str = "Each multiplies the relativities of its two levels.";

/// The figures alone, with the longer side down.
fn grid(tables: &RelativityTables, pair: &TwoWay) -> Exhibit {
    let [a, b] = pair.factors.map(|factor| &tables.factors[factor]);
    let is_turned = b.levels.len() > a.levels.len();
    let [down, across] = if is_turned { [b, a] } else { [a, b] };
    let entry = |row: usize, column: usize| {
        let place = pair.place(if is_turned { [column, row] } else { [row, column] });
        percent(pair.cells[place].map(Exact::to_f64), 1)
    };
    let (title, corner) = (tables.pair_name(pair), format!("{} ↓ {} →", down.name, across.name));
    Exhibit::grid("two-way", format!("The table of {title}"), &corner, &down.levels, &across.levels, entry)
        .note(MEANING)
        .note(if pair.cells.contains(&None) { "A blank has no estimate." } else { "" })
}

/// `name` is a factor's, or a pair's as in `class × area`.
pub fn factor(study: &Study, Tabulated { fitted, tables, .. }: &Tabulated, name: &str) -> Result<Report<Relativities>> {
    let single = tables.factors.iter().enumerate().skip(1).find(|(_, factor)| factor.name == name);
    let pair = tables.pairs.iter().find(|pair| tables.pair_name(pair) == name).filter(|_| single.is_none());
    let (base, against, (estimates, in_all)) = match (single, pair) {
        (Some((place, factor)), _) => (
            factor.levels[factor.base].clone(),
            tables.level_name(place, factor.base),
            (fitted.level_rows(tables, place), 0),
        ),
        (_, Some(pair)) => (
            String::new(),
            "the product of the two levels' own relativities".to_owned(),
            fitted.cell_rows(tables, pair, MOST_INTERVALS),
        ),
        _ => return Err(Notice::error(Code::MissingColumn, format!("There is no factor {}.", quoted(name)))),
    };
    let adopted: ByLabel<&Exact> = study.adopted_factors.get(name).into_iter().flatten().collect();
    let row = |estimate: Estimate| {
        let adopted = adopted.get(&estimate.class).map(|own| own.to_f64());
        ClassRow { outside: is_outside(&estimate, adopted), name: String::new(), estimate, adopted, thin: false }
    };
    let classes: Vec<ClassRow> = estimates.into_iter().map(row).collect();
    let mut exhibit = main_exhibit(fitted, &classes, &against, |level| adopted.get(level).copied());
    (exhibit.title, exhibit.headings[0]) = (format!("Relativities by {name}"), name.to_owned());
    if in_all > classes.len() {
        exhibit = exhibit.note(format!("These have the most exposure of the {}.", count(in_all, "cell")));
    }
    let exhibits = [exhibit].into_iter().chain(pair.map(|pair| grid(tables, pair))).collect();
    let figures = figures(study, fitted, &base, &base, classes);
    Ok(Report { figures, exhibits }.labelled(study.data_label()))
}

/// The cells of every two-way table, with their intervals.
pub fn two_way_tables(study: &Study, tabulated: &Tabulated) -> Result<Vec<Exhibit>> {
    let of_pair = |(number, pair): (usize, &TwoWay)| {
        let cells = factor(study, tabulated, &tabulated.tables.pair_name(pair))?.exhibits.swap_remove(0);
        Ok(Exhibit { id: format!("two-way-{}", number + 1), ..cells.compact() })
    };
    tabulated.tables.pairs.iter().enumerate().map(of_pair).collect()
}
