//! Which of a study's tables a pasted one is, so that the user need not say.
//!
//! A table with every measure replaces the experience. A table of one measure goes by its words. Where it has none, the
//! tables are taken in the order exposure, claims, cost, except that claims are the smallest whole numbers.
//! A listing of policies is the exposure, and one of claims or payments is the claims.

use super::{Data, Layout, Memory, listings};
use crate::experience::Experience;
use crate::listing::{self, ListingKind};
use crate::notice::Code;
use crate::table::{Column, Mark, Role, Source, Table, Wording, number};
use crate::wire::{apply, shown};

/// The experience once a table has been added to it.
#[apply(shown!)]
pub struct Placed {
    /// With the table in its place.
    pub data: Data,
    /// Whether nothing in the table said what it holds, so that the user should check.
    pub is_guess: bool,
    /// Whether the table lists policies or claims.
    pub is_listing: bool,
}

const MEASURES: [Role; 3] = [Role::Exposure, Role::Claims, Role::Cost];

/// A table that holds only one of the measures.
struct Single {
    stated: Option<Role>,
    total: f64,
    is_whole: bool,
}

/// The measure that some words name. "Cost of claims" is a cost, and "claims by vehicle class" are claims.
fn named(text: &str) -> Option<Role> {
    let lower = text.to_lowercase();
    let wording = Wording::of(&lower.replace("vehicle class", "").replace("vehicle type", ""));
    match () {
        _ if wording.has("number of claims,claim count*,claim numbers") => Some(Role::Claims),
        _ if lower.contains('$') || wording.has("cost*,incurred,amount*,paid,payment*,size*,severity") => {
            Some(Role::Cost)
        }
        _ if wording.has("claim*,frequenc*,notification*") => Some(Role::Claims),
        _ => wording.has("expos*,vehicle*,regist*,policies,policy years,fleet").then_some(Role::Exposure),
    }
}

fn single(memory: &Memory, source: &Source) -> Option<Single> {
    let table = memory.table(source, "pasted", &mut Vec::new()).ok()?;
    let refusal = Experience::of_table(&table, &mut Vec::new()).err()?;
    let is_key = |column: &Column| {
        column.index == 0 || [Role::Class, Role::Period, Role::District].iter().any(|key| key.fit(&column.name()) > 0)
    };
    let figures: Vec<Column> = table
        .columns()
        .filter(|column| column.period().is_some() || column.holds_figures() && !is_key(column))
        .collect();
    let is_classes_across = || {
        let names_a_measure = |column: &Column| MEASURES.iter().any(|role| role.fit(&column.name()) > 0);
        table.column(0).holds_periods() && figures.len() > 1 && !figures.iter().any(names_a_measure)
    };
    let is_single = match refusal.code {
        Code::OneMeasure => refusal.fixes.is_empty(),
        _ => figures.len() == 1 && named(&figures[0].name()).is_some() || table.width() > 0 && is_classes_across(),
    };
    is_single.then(|| describe(&table, &figures, &source.name))
}

fn describe(table: &Table, figures: &[Column], file: &str) -> Single {
    let cells = || figures.iter().flat_map(|column| (0..table.len()).map(|row| column.text(row)));
    let values = || cells().filter_map(|text| number::value(text, Mark::Point));
    let headings: Vec<String> = figures.iter().flat_map(|column| column.heading()).cloned().collect();
    let signs = if cells().any(|text| text.contains('$')) { "$" } else { "" };
    let corner = Some(table.column(0).name()).filter(|name| Role::Class.fit(name) == 0).unwrap_or_default();
    let nearest_first = [headings.join(" "), signs.to_owned(), table.titles().join(" "), corner, file.to_owned()];
    Single {
        stated: nearest_first.iter().find_map(|text| named(text)),
        total: values().sum(),
        is_whole: values().all(|value| value.fract() == 0.0),
    }
}

fn slot(data: &mut Data, measure: Role) -> &mut Source {
    match measure {
        Role::Exposure => &mut data.exposure,
        Role::Claims => &mut data.claims,
        _ => &mut data.cost,
    }
}

/// Puts a listing beside the table that it goes with, if that is already there.
fn place_listing(memory: &Memory, data: &Data, source: Source, kind: ListingKind) -> Data {
    let (found, mut placed) = (listings::found(memory, data), Data { layout: Layout::ThreeTables, ..Data::default() });
    if found.policies || found.claims {
        placed.listings = data.listings.clone();
    }
    if kind == ListingKind::Policies {
        placed.claims = if found.claims { data.claims.clone() } else { Source::default() };
        placed.exposure = source;
    } else {
        let gives_exposure = |source: &Source| {
            memory
                .table(source, "data.table", &mut Vec::new())
                .is_ok_and(|table| ListingKind::of(&table) == Some(ListingKind::Policies))
                || single(memory, source).is_some()
        };
        placed.exposure = match data.layout {
            Layout::ThreeTables => data.exposure.clone(),
            Layout::OneTable => Some(&data.table).filter(|table| gives_exposure(table)).cloned().unwrap_or_default(),
        };
        placed.claims = source;
    }
    placed
}

pub fn place(memory: &Memory, data: &Data, source: Source) -> Placed {
    let table = memory.table(&source, "pasted", &mut Vec::new());
    // Rows that state both exposure and claims are an experience in themselves, whether or not each is a policy.
    let is_whole = |table: &Table| {
        !listing::lists_cover(table)
            && !listing::holds_claims(table).is_empty()
            && !listings::found(memory, data).claims
    };
    let kind = table
        .ok()
        .and_then(|table| ListingKind::of(&table).filter(|&kind| kind == ListingKind::Claims || !is_whole(&table)));
    if let Some(kind) = kind {
        return Placed { data: place_listing(memory, data, source, kind), is_guess: false, is_listing: true };
    }
    let Some(new) = single(memory, &source) else {
        return Placed { data: Data { table: source, ..Data::default() }, is_guess: false, is_listing: false };
    };
    let mut data = if data.layout == Layout::ThreeTables { data.clone() } else { Data::default() };
    data.layout = Layout::ThreeTables;
    if let Some(measure) = new.stated {
        *slot(&mut data, measure) = source;
        return Placed { data, is_guess: false, is_listing: false };
    }
    let measure = MEASURES.into_iter().find(|&measure| slot(&mut data, measure).is_empty()).unwrap_or_else(|| {
        data = Data { layout: Layout::ThreeTables, ..Data::default() };
        Role::Exposure
    });
    *slot(&mut data, measure) = source;

    let mut unstated = |measure| single(memory, slot(&mut data, measure)).filter(|own| own.stated.is_none());
    let claims = unstated(Role::Claims);
    let other = if measure == Role::Cost { Role::Cost } else { Role::Exposure };
    if unstated(other).zip(claims).is_some_and(|(other, claims)| other.is_whole && other.total < claims.total) {
        let claims = std::mem::take(&mut data.claims);
        data.claims = std::mem::replace(slot(&mut data, other), claims);
        // The order of pasting has then said nothing of the other two, and cost is the larger.
        let total = |source: &Source| single(memory, source).filter(|own| own.stated.is_none()).map(|own| own.total);
        if total(&data.exposure).zip(total(&data.cost)).is_some_and(|(exposure, cost)| exposure > cost) {
            std::mem::swap(&mut data.exposure, &mut data.cost);
        }
    }
    Placed { data, is_guess: true, is_listing: false }
}
