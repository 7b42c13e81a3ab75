//! The rating factors of each policy row, ages among them.

use super::days::{Dated, Days, date};
use super::headings::{BIRTH, Finder, MADE, POLICY, VEHICLE};
use crate::experience::{Factor, label_columns, labels};
use crate::notice::{Code, Notice, Result};
use crate::table::number::{is_dash, is_unknown};
use crate::table::{Coded, Column, EXACT_FIT, Role, Wording, understood};
use crate::text::{count, natural_order, quoted};

/// The group of a row that has no class, or no days of cover.
pub(super) const NO_GROUP: u32 = u32::MAX;
/// A column with more labels than this names people or policies, and is no rating factor.
const MOST_LEVELS: usize = 2_000;
const UNKNOWN: &str = "Unknown";

/// An age that a column of dates gives.
struct Age {
    /// What terms call it.
    name: &'static str,
    /// The first age of each band.
    bands: &'static [i32],
    offer: &'static str,
}

const OWNER: Age = Age { name: "age", bands: &[0, 25, 30, 40, 50, 60, 70], offer: "Rate by age" };
const VEHICLE_AGE: Age = Age { name: "vehicle_age", bands: &[0, 3, 6, 10, 15], offer: "Rate by vehicle age" };

impl Age {
    /// Each row's band, by its whole years on the day that its cover starts.
    fn banded(&self, since: &Dated, cover: &[Days]) -> Coded<String> {
        let label = |(index, from): (usize, &i32)| {
            self.bands.get(index + 1).map_or_else(|| format!("{from}+"), |next| format!("{from} to {}", next - 1))
        };
        let entries = self.bands.iter().enumerate().map(label).chain([UNKNOWN.to_owned()]).collect();
        let band = |(row, days): (usize, &Days)| {
            let (since, now) = (date(since.day(row)?), date(days.from));
            let years = (now.month_index() - since.month_index() - i32::from(now.day() < since.day())).div_euclid(12);
            // A year of two digits may have been read a century late, and next year's model is sold this year.
            let years = if years < -1 && self.name == OWNER.name { years + 100 } else { years };
            (-1..=120).contains(&years).then(|| self.bands.partition_point(|&from| from <= years.max(0)) - 1)
        };
        let codes = cover.iter().enumerate().map(|row| band(row).unwrap_or(self.bands.len()) as u32).collect();
        Coded { codes, entries }
    }
}

/// The rows, grouped by their level of every factor.
pub(super) struct Groups {
    pub factors: Vec<Factor>,
    /// Each group's level of each factor.
    pub levels: Vec<Vec<usize>>,
    /// Each row's group, or [`NO_GROUP`].
    pub of_row: Vec<u32>,
}

/// Refuses a column that would put people's names or policy numbers among the classes, which a schedule publishes.
fn refuse_personal(column: Column, distinct: usize) -> Result<()> {
    const PEOPLE: &str = "name,names,surname,first,last,full,insured,policy,holder,policyholder,owner,customer,\
                          client,claimant,driver";
    let (name, wording) = (column.name(), Wording::of(&column.name()));
    // An "owner" with a few labels is a kind of owner, and a "registration" with a few is a kind of registration.
    let is_person = wording.has_only(PEOPLE) && wording.has(PEOPLE) && (wording.has("name*,surname") || distinct > 20);
    let is_personal = is_person || POLICY.is_headed(&name) || VEHICLE.is_headed(&name) && distinct > 20;
    if is_personal || distinct > MOST_LEVELS {
        let message = format!(
            "{} holds {}, and seems to name people or policies. Those must not become classes or rating factors. \
             Use another column.",
            quoted(&name),
            count(distinct, "label")
        );
        return Err(
            Notice::error(Code::BadLabel, message).fix("Do not use it", column.subject().with_role(Role::Ignore))
        );
    }
    Ok(())
}

impl Groups {
    /// `cover` has each row's days, where the rows are dated.
    pub fn read(finder: &mut Finder, cover: Option<&[Days]>, notices: &mut Vec<Notice>) -> Result<Self> {
        let (table, mut ages) = (finder.table, Vec::new());
        for (field, age) in [(&BIRTH, OWNER), (&MADE, VEHICLE_AGE)] {
            let mut found = finder.candidates(field);
            found.sort_by_key(|column| finder.roles.of(*column).is_none());
            let Some((&column, cover)) = found.first().zip(cover) else { continue };
            let name = quoted(&column.name());
            if finder.roles.of(column) == Some(Role::Factor) {
                ages.push((column.index, age.name, age.banded(&Dated::read(table, column, true, notices)?, cover)));
                notices.push(understood(format!("{name} gives the factor {}, as each row's cover starts.", age.name)));
            } else {
                finder.roles.account_for(column);
                let notice =
                    Notice::info(Code::SpareColumn, format!("{name} gives an age, which is not yet a factor."));
                notices.push(notice.fix(age.offer, column.subject().with_role(Role::Factor)));
            }
        }
        // Beside a state or a segment, which may head a table's classes, it is the vehicle's type that is meant.
        let is_of_vehicle = |column: &Column| {
            Role::Class.fit(&column.name()) == EXACT_FIT
                && Wording::of(&column.name()).has("class,vehicle type,vehicle category")
        };
        if let ([only], None) =
            (&finder.roles.unassigned().filter(is_of_vehicle).collect::<Vec<_>>()[..], finder.roles.get(Role::Class))
        {
            finder.roles.assume(*only, Role::Class);
        }
        finder.roles.complete(&[Role::Class, Role::District])?;
        let group = |row: usize| if cover.is_some_and(|cover| cover[row].is_empty()) { NO_GROUP } else { 0 };
        let mut groups =
            Self { factors: Vec::new(), levels: vec![Vec::new()], of_row: (0..table.len()).map(group).collect() };
        for (name, column) in label_columns(&finder.roles)? {
            match ages.iter().position(|(index, ..)| *index == column.index).map(|place| ages.swap_remove(place)) {
                Some((_, name, bands)) => groups.split(name.to_owned(), bands),
                None => {
                    refuse_personal(column, column.distinct())?;
                    groups.split(name, labels(column));
                }
            }
        }
        Ok(groups)
    }

    /// Divides every group by one more factor. A blank is a level of its own, except that every row needs a class.
    fn split(&mut self, name: String, labels: Coded<String>) {
        let is_class = self.factors.is_empty();
        let labels = labels.map(|label| {
            if is_unknown(&label) || is_dash(&label) || label.starts_with('#') && label.ends_with(['!', '?']) {
                (!is_class).then(|| UNKNOWN.to_owned())
            } else {
                Some(label)
            }
        });
        let mut is_used = vec![false; labels.entries.len()];
        labels.codes.iter().zip(&self.of_row).for_each(|(&code, &group)| is_used[code as usize] |= group != NO_GROUP);
        let used = labels.entries.iter().zip(is_used).filter_map(|(label, is_used)| label.clone().filter(|_| is_used));
        let mut levels: Vec<String> = used.collect();
        levels.sort_by(|a, b| natural_order(a, b));
        levels.dedup();
        let level_of = labels
            .map(|label| levels.binary_search_by(|level| natural_order(level, label.as_deref().unwrap_or(""))).ok());

        let (mut numbers, mut finer) = (hashbrown::HashMap::new(), Vec::new());
        for (row, group) in self.of_row.iter_mut().enumerate().filter(|(_, group)| **group != NO_GROUP) {
            *group = level_of.at(row).map_or(NO_GROUP, |level| {
                *numbers.entry(u64::from(*group) << 32 | level as u64).or_insert_with(|| {
                    finer.push([&self.levels[*group as usize][..], &[level]].concat());
                    finer.len() as u32 - 1
                })
            });
        }
        self.levels = finer;
        self.factors.push(Factor { name, levels });
    }
}
