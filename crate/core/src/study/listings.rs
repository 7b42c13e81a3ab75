//! A study's listings: which of its tables they are, their book, and the tables that they give its other parts.

use super::{Data, Layout, Memory, Study};
use crate::claims::Claims;
use crate::development::{Development, ExposureKind};
use crate::experience::Experience;
use crate::listing::{self, Book, ClaimList, Cohorts, Developing, Exposed, Ledger, ListingKind, Policies, Size};
use crate::notice::{Code, Notice, Result, about, require};
use crate::table::{Choice, Role, Source, Table};
use crate::text::{self, count, fixed, with_dollar_sign};
use crate::wire::{apply, shown};
use std::rc::Rc;

/// The name of each table under Development that was summed from the listings, and so is kept in step with them.
const SUMMED: &str = "Summed from the listings under Data";

/// Which of the experience's tables are listings.
#[apply(shown!)]
#[derive(Copy, Default)]
pub struct ListingsFound {
    /// Whether the one table, or the table of exposure, lists policies.
    pub policies: bool,
    /// Whether the table of claims lists claims, payments or snapshots.
    pub claims: bool,
}

/// The source that gives the exposure, with its field.
pub fn exposure_source(data: &Data) -> (&Source, &'static str) {
    if data.layout == Layout::OneTable { (&data.table, "data.table") } else { (&data.exposure, "data.exposure") }
}

pub fn found(memory: &Memory, data: &Data) -> ListingsFound {
    let test = |(source, field): (&Source, &str), test: &dyn Fn(&Table) -> bool| {
        !source.is_empty() && memory.table(source, field, &mut Vec::new()).is_ok_and(|table| test(&table))
    };
    let has_two = data.layout == Layout::ThreeTables;
    let claims = has_two && test((&data.claims, "data.claims"), &listing::lists_claims);
    // Rows that state their exposure are read as any long table is, unless claims are to be joined to them.
    let are_joined = has_two && (claims || data.claims.is_empty());
    let is_listing = |table: &Table| listing::lists_cover(table) || are_joined && listing::has_policy_numbers(table);
    ListingsFound { policies: test(exposure_source(data), &is_listing), claims }
}

/// Runs some work on one of the experience's tables, and gives its notices that table's name and field.
fn on_table<T>(
    memory: &Memory,
    (source, field): (&Source, &str),
    notices: &mut Vec<Notice>,
    work: impl FnOnce(&Table, &mut Vec<Notice>) -> Result<T>,
) -> Result<T> {
    about("", field, notices, |notices| work(&*memory.table(source, field, notices)?, notices))
}

/// Refuses a listing of claims that stands where the exposure belongs.
fn refuse_claims_for_exposure(memory: &Memory, data: &Data) -> Result<()> {
    let (source, field) = exposure_source(data);
    let is_claims = |table: Rc<Table>| ListingKind::of(&table) == Some(ListingKind::Claims);
    // A long table whose exposure is not yet named has its own question to ask.
    let has_answers = source.choices.iter().any(|choice| matches!(choice, Choice::Role { .. }));
    if !has_answers && memory.table(source, field, &mut Vec::new()).is_ok_and(is_claims) {
        let message = "This table lists claims, and has no exposure. Give it as the claims, with a listing of policies \
                       or a table of exposure.";
        return Err(Notice::error(Code::MissingColumn, message).at(field));
    }
    Ok(())
}

fn new_book(memory: &Memory, data: &Data, found: ListingsFound, notices: &mut Vec<Notice>) -> Result<Book> {
    let (exposure, as_at) = (exposure_source(data), data.listings.as_at);
    let is_own = data.layout == Layout::OneTable || data.claims.is_empty();
    let claims = if is_own { exposure } else { (&data.claims, "data.claims") };
    require(
        data.layout == Layout::OneTable || data.cost.is_empty(),
        "data.cost",
        "The listing of claims gives their cost, so a table of cost cannot be used with it. Clear this one.",
    )?;
    if exposure.0.is_empty() {
        let message =
            "These claims need their exposure. Add a listing of policies, or a table of exposure by class and period.";
        return Err(Notice::error(Code::NoData, message).at(exposure.1));
    }
    let table = memory.table(exposure.0, exposure.1, &mut Vec::new());
    let own_columns = table.ok().filter(|_| is_own).map(|table| listing::holds_claims(&table)).unwrap_or_default();
    let exposed = if found.policies {
        Exposed::Policies(memory.remember("policies", &(exposure, &own_columns), notices, |notices| {
            on_table(memory, exposure, notices, |table, notices| Policies::read(table, &own_columns, notices))
        })?)
    } else {
        refuse_claims_for_exposure(memory, data)?;
        Exposed::Summed(on_table(memory, exposure, notices, Experience::of_exposure)?)
    };
    if is_own && own_columns.is_empty() {
        let message = "These policies have no claims with them. Add a listing of claims or payments.";
        return Err(Notice::error(Code::NoData, message).at("data.claims"));
    }
    let list = memory.remember("claim list", &(claims, as_at), notices, |notices| {
        on_table(memory, claims, notices, |table, notices| {
            let by_period =
                "With a listing of policies, the claims need a row each, or a row for each class and period.";
            require(!table.is_by_period(), claims.1, by_period)?;
            ClaimList::read(table, as_at, is_own, notices)
        })
    })?;
    let book = Book::new(exposed, list, [exposure.1, claims.1], notices)?;
    let used = |ledger: &Ledger, noun: &str| {
        format!("{} of {} of {noun}", fixed(ledger.rows_used() as f64, 0), count(ledger.rows_read, "row"))
    };
    let both =
        book.policy_ledger.iter().map(|ledger| used(ledger, "policies")).chain([used(&book.claim_ledger, "claims")]);
    notices.push(Notice::info(Code::Listings, format!("Used {}.", text::list(both))).at("data"));
    Ok(book)
}

/// Says which table each notice is about, where there are two.
fn titled(notice: Notice, found: ListingsFound) -> Notice {
    let title = match notice.place.field.as_deref() {
        _ if notice.code == Code::NoData => return notice,
        Some("data.exposure") if found.policies => "Policies",
        Some("data.exposure") => "Exposure",
        Some("data.claims") => "Claims",
        _ => return notice,
    };
    if notice.message.starts_with(&format!("{title}: ")) { notice } else { notice.within(title) }
}

/// The listings joined. `None` where the experience is given as sums.
pub fn book(memory: &Memory, data: &Data, notices: &mut Vec<Notice>) -> Result<Option<Rc<Book>>> {
    let inputs = (data.layout, &data.table, &data.exposure, &data.claims, &data.cost, data.listings.as_at);
    let book = memory.remember("listings", &inputs, notices, |notices| {
        let (found, mut said) = (found(memory, data), Vec::new());
        let book = (found.policies || found.claims).then(|| new_book(memory, data, found, &mut said).map(Rc::new));
        notices.extend(said.into_iter().map(|notice| titled(notice, found)));
        book.transpose().map_err(|error| titled(error, found))
    })?;
    Ok(book.as_ref().clone())
}

/// The book, for a caller that has no use for anything else.
pub fn needed_book(memory: &Memory, data: &Data) -> Result<Rc<Book>> {
    book(memory, data, &mut Vec::new())?
        .ok_or_else(|| Notice::error(Code::NoData, "This needs listings of policies or claims under Data.").at("data"))
}

/// Each claim's size as it is fitted: capped, if there is a cap.
pub fn sizes(book: &Book, data: &Data) -> Vec<Size> {
    let sizes = book.sizes();
    data.listings.cap.map(|cap| listing::capped(&sizes, cap)).unwrap_or(sizes)
}

/// The experience that the listings give, with large claims capped. `None` where it is given as sums.
pub fn experience(memory: &Memory, data: &Data, notices: &mut Vec<Notice>) -> Result<Option<Experience>> {
    let (cap, cap_field) = (data.listings.cap, "data.listings.cap");
    let Some(book) = book(memory, data, notices)? else {
        require(
            cap.is_none(),
            cap_field,
            "A cap needs single claims, and this data holds only sums. List the claims, or remove the cap.",
        )?;
        let unused = "A valuation date needs listings with dates, and this data holds only sums. Remove the date.";
        require(data.listings.as_at.is_none(), "data.listings.as_at", unused)?;
        refuse_claims_for_exposure(memory, data)?;
        return Ok(None);
    };
    require(
        data.listings.as_at.is_none() || book.is_dated(),
        "data.listings.as_at",
        "A valuation date needs dates of cover or of accident, and these listings have neither. Remove the date.",
    )?;
    let Some(cap) = cap else { return Ok(Some(book.experience.clone())) };
    require(cap >= 1.0 && cap.is_finite(), cap_field, "The cap must be at least $1.")?;
    require(book.experience.has_cost, cap_field, "A cap needs each claim's cost, and these claims have none.")?;
    let given = book.sizes();
    let above = || given.iter().filter(|size| size.size > cap);
    let message = format!(
        "Capped at {}: {}, whose excess of {} is spread over all claims in proportion to their capped cost.",
        with_dollar_sign(&format!("{cap:.0}")),
        count(above().map(|size| size.claims).sum::<f64>().round() as usize, "claim"),
        with_dollar_sign(&format!("{:.0}", above().map(|size| size.claims * (size.size - cap)).sum::<f64>()))
    );
    notices.push(Notice::info(Code::Capped, message).at(cap_field));
    notices.extend(given.iter().any(|size| size.claims > size.share).then(|| {
        let message = "Some rows give one cost for several claims. The cap is held against their average, so it \
                       may miss a large one.";
        Notice::warning(Code::Capped, message).at(cap_field)
    }));
    Ok(Some(book.costed(&sizes(&book, data))))
}

/// A listing that is given where a triangle is wanted, summed into one. `None` for any other table or field.
pub fn as_triangle(table: &Table, field: &str, notices: &mut Vec<Notice>) -> Result<Option<Table>> {
    let takes_triangle = ["development.triangle", "development.by_severity", "development.payments"].contains(&field);
    if takes_triangle { listing::summed_triangle(table, notices) } else { Ok(None) }
}

/// The triangle that is developed: the chosen one, or else the first that the claims give.
pub fn developing(cohorts: &Cohorts, data: &Data) -> Option<Developing> {
    [data.listings.developing].into_iter().chain(Developing::ALL).find(|&measure| cohorts.gives(measure))
}

/// The study's development with the listings' triangles and exposure. A table of the user's own is never replaced.
fn development(study: &Study, book: Option<&Book>) -> Development {
    let (old, data) = (&study.development, &study.data);
    let is_summed = |source: &Source| source.name == SUMMED;
    let is_example = old.simulated && !is_summed(&old.triangle);
    if !(old.triangle.is_empty() || is_summed(&old.triangle) || is_example) {
        return old.clone();
    }
    let cohorts = book.and_then(|book| Cohorts::of_book(book, data.listings.triangle_periods).ok());
    let given =
        cohorts.as_ref().zip(book).and_then(|(cohorts, book)| Some((cohorts, book, developing(cohorts, data)?)));
    if given.is_none() && !is_summed(&old.triangle) {
        return old.clone();
    }
    let mut new = if is_example { Development::default() } else { old.clone() };
    let tables = given.map_or_else(Default::default, |(cohorts, book, measure)| {
        let has_estimates = cohorts.gives(Developing::Paid) && cohorts.gives(Developing::Incurred);
        let is_counts = measure == Developing::Counts;
        [
            Some(cohorts.source(measure)),
            cohorts.exposure(book).filter(|_| is_counts),
            cohorts.source_by(Role::Severity, measure).filter(|_| is_counts),
            has_estimates.then(|| cohorts.source(Developing::Paid)),
            has_estimates.then(|| cohorts.outstanding()),
        ]
    });
    let places =
        [&mut new.triangle, &mut new.exposure, &mut new.by_severity, &mut new.payments, &mut new.case_estimates];
    for (place, table) in places.into_iter().zip(tables).filter(|(place, _)| place.is_empty() || is_summed(place)) {
        // What the user has said of a table still holds while its figures are the same.
        if table.as_ref().is_none_or(|table| table.text != place.text) {
            *place = table.map_or_else(Source::default, |table| Source { name: SUMMED.to_owned(), ..table });
        }
    }
    if is_summed(&new.exposure) {
        new.exposure_kind = ExposureKind::VehicleYears;
    }
    new.amounts = given.is_some_and(|(.., measure)| measure != Developing::Counts);
    new.simulated = given.is_some() && data.simulated;
    new
}

/// The study with its development in step with its listings, and without an example's simulated claims in their way.
pub fn with_listed_tables(memory: &Memory, study: &Study) -> Study {
    let book = book(memory, &study.data, &mut Vec::new()).ok().flatten();
    let has_costs = book.as_ref().is_some_and(|book| book.experience.has_cost);
    Study {
        development: development(study, book.as_deref()),
        claims: if has_costs && study.claims.is_simulated() { Claims::default() } else { study.claims.clone() },
        ..study.clone()
    }
}
