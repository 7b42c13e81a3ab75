//! A pasted list with a figure for each class: relativities, a charge, or an insurer's prices.

use crate::by_label::label_key;
use crate::limits;
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::table::number::is_unknown;
use crate::table::{Choice, Column, Meaning, Role, Roles, Table, Wording, not_a_figure};
use crate::text::{class_label, quoted};
use crate::wire::{apply, shown};

/// One row of a list.
#[apply(shown!)]
pub struct Listed {
    /// The class's label, tidied: `Class 10a` becomes `10A`.
    pub class: String,
    /// `None` where the list has no column of names.
    pub name: Option<String>,
    /// The figure, with a relativity as a ratio. `None` where the cell is blank or says that it is unknown.
    pub value: Option<Exact>,
}

/// Reads a row for each class, leaving out any total. `role` is `Relativity`, or `Premium` for any amount.
pub fn read(table: &Table, role: Role, notices: &mut Vec<Notice>) -> Result<Vec<Listed>> {
    let table = &table.without_totals(notices);
    table.require_fit(false)?;
    let mut roles = Roles::find(table, &[Role::Class, Role::Name, role])?;
    roles.or_first(Role::Class);
    roles.or_only_figures(role);
    let (classes, values) = (roles.need(Role::Class)?, roles.need(role)?);
    roles.describe(notices);
    values.note_workbook(notices);
    let mark = values.mark(&values.texts(), notices)?;
    let (mut listed, mut known) = (Vec::<Listed>::new(), hashbrown::HashSet::new());
    for row in 0..table.len() {
        let (class, text) = (class_label(classes.text(row)), values.text(row));
        if class.is_empty() {
            return Err(classes.error(row, Code::MissingLabel, "names no class. Fill it in, or remove the row."));
        }
        if !known.insert(label_key(&class)) || row == limits::CLASSES {
            return Err(classes.error(
                row,
                Code::RepeatedRow,
                "is not a new class. List each class once, and at most 100,000.",
            ));
        }
        let value = Exact::parse(text, mark)
            .map(Exact::without_dust)
            .filter(|value| *value > Exact::ZERO || role != Role::Relativity && *value == Exact::ZERO);
        if value.is_none() && !is_unknown(text) {
            return Err(values.error(
                row,
                Code::NotANumber,
                not_a_figure(text, "is not a figure above zero. Correct it, or leave it blank."),
            ));
        }
        listed.push(Listed { class, name: roles.get(Role::Name).map(|names| names.text(row).to_owned()), value });
    }
    if role == Role::Relativity {
        let scale = relativity_scale(values, &listed)?;
        listed
            .iter_mut()
            .enumerate()
            .filter(|(row, _)| !values.text(*row).contains(['%', '％']))
            .for_each(|(_, item)| item.value = item.value.map(|value| value * scale));
    }
    Ok(listed)
}

/// Whether bare figures are ratios or percentages, from the heading or from Class 1's own.
fn relativity_scale(values: Column, listed: &[Listed]) -> Result<Exact> {
    let name = values.name();
    let bare = || {
        listed.iter().enumerate().filter(|(row, item)| item.value.is_some() && !values.text(*row).contains(['%', '％']))
    };
    let base = bare().find(|(_, item)| item.class == "1").and_then(|(_, item)| item.value);
    let looks_like_ratios =
        || bare().filter(|(_, item)| item.value <= Some(Exact::new(5, 0))).count() * 2 > bare().count();
    match values.scale().and_then(Exact::of) {
        Some(scale) => Ok(scale),
        None if base == Some(Exact::ONE) || bare().next().is_none() => Ok(Exact::ONE),
        None if base == Some(Exact::new(100, 0)) => Ok(Exact::CENT),
        // A spreadsheet saved without its formats leaves ratios under a heading of per cent.
        None if Wording::of(&name).says(Meaning::PerHundred) && !looks_like_ratios() => Ok(Exact::CENT),
        None => {
            let unit = |scale| Choice::Unit { column: Some(values.key()), scale };
            Err(Notice::error(
                Code::WhichUnit,
                format!("The figures in {} could be ratios or percentages. Say which.", quoted(&name)),
            )
            .fix("Ratios: 1.15", unit(1.0))
            .fix("Percentages: 115", unit(0.01)))
        }
    }
}
