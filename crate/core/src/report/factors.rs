//! One further rating factor, or one joint table, in the form of the table of relativities.

use super::Report;
use super::relativities::{ClassRow, Relativities, figures, is_outside, main_exhibit};
use crate::by_label::ByLabel;
use crate::exhibit::{Exhibit, percent};
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::relativity::{Estimate, Joint, RelativityTables};
use crate::study::{Study, Tabulated};
use crate::text::{count, quoted};

/// For the intervals of one table. A cell takes one for each two of its corners.
const MOST_CONTRASTS: usize = 6_000;
const MEANING: &str = "Each multiplies the relativities of its two levels.";

/// The figures of a two-way table alone, with the longer side down.
fn grid(tables: &RelativityTables, joint: &Joint) -> Option<Exhibit> {
    let [a, b] = <[usize; 2]>::try_from(&joint.factors[..]).ok()?.map(|factor| &tables.factors[factor]);
    let is_turned = b.levels.len() > a.levels.len();
    let [down, across] = if is_turned { [b, a] } else { [a, b] };
    let entry = |row: usize, column: usize| {
        let place = joint.place(if is_turned { [column, row] } else { [row, column] });
        percent(joint.cells[place].map(Exact::to_f64), 1)
    };
    let (title, corner) = (tables.joint_name(joint), format!("{} ↓ {} →", down.name, across.name));
    let grid = Exhibit::grid("two-way", format!("The table of {title}"), &corner, &down.levels, &across.levels, entry)
        .note(MEANING)
        .note(if joint.cells.contains(&None) { "A blank has no estimate." } else { "" });
    Some(grid)
}

/// `name` is a factor's, or a joint table's as in `class × area`.
pub fn factor(study: &Study, Tabulated { fitted, tables, .. }: &Tabulated, name: &str) -> Result<Report<Relativities>> {
    let single = tables.factors.iter().enumerate().skip(1).find(|(_, factor)| factor.name == name);
    let joint = tables.joints.iter().find(|joint| tables.joint_name(joint) == name).filter(|_| single.is_none());
    let (base, against, (estimates, in_all)) = match (single, joint) {
        (Some((place, factor)), _) => (
            factor.levels[factor.base].clone(),
            tables.level_name(place, factor.base),
            (fitted.level_rows(tables, place), 0),
        ),
        (_, Some(joint)) => (
            String::new(),
            "the product of its levels' tables of fewer factors".to_owned(),
            fitted.cell_rows(tables, joint, MOST_CONTRASTS / (1..1 << joint.factors.len()).sum::<usize>()),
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
    let exhibits = [exhibit].into_iter().chain(joint.and_then(|joint| grid(tables, joint))).collect();
    let figures = figures(study, fitted, &base, &base, classes);
    Ok(Report { figures, exhibits }.labelled(study.data_label()))
}

/// The cells of every joint table, with their intervals.
pub fn joint_tables(study: &Study, tabulated: &Tabulated) -> Result<Vec<Exhibit>> {
    let of_joint = |(number, joint): (usize, &Joint)| {
        let cells = factor(study, tabulated, &tabulated.tables.joint_name(joint))?.exhibits.swap_remove(0);
        Ok(Exhibit { id: format!("joint-{}", number + 1), ..cells.compact() })
    };
    tabulated.tables.joints.iter().enumerate().map(of_joint).collect()
}
