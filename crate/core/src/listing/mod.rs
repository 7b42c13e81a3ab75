//! Listings: a row for each policy, and a row for each claim, payment or snapshot, as insurers hold them.
//!
//! ```text
//! policies table → Policies → Cover → Earned ─┐
//! or a table of exposure ─────────────────────┼→ Book → Experience, with large claims capped
//! claims table   → ClaimList ─────────────────┘       → triangles
//!                                                     → single claims
//! ```
//!
//! Every step keeps a ledger of the rows that it leaves out or doubts, so that each row and dollar can be accounted
//! for. Ask a [`Session`](crate::study::Session) for the results. [`Listings`] holds a study's choices.

mod amounts;
mod book;
mod cap;
mod claim_columns;
mod claim_list;
mod cover;
mod days;
mod descriptions;
mod earning;
mod factors;
mod headings;
mod join;
mod ledger;
mod numbers;
mod policies;
mod single;
mod triangles;

pub(crate) use book::{Book, Exposed};
pub(crate) use cap::{Size, capped, trial_caps};
pub(crate) use claim_columns::{holds_claims, lists_claims};
pub(crate) use claim_list::ClaimList;
pub(crate) use ledger::{Effect, Ledger};
pub(crate) use policies::{Policies, has_policy_numbers, lists_cover};
pub(crate) use single::{one_row_each, with_policy_classes};
pub use triangles::Developing;
pub(crate) use triangles::{Cohorts, summed_triangle};

use crate::date::Date;
use crate::notice::Result;
use crate::table::{Column, Grain, Role, Roles, Table};
use crate::wire::{apply, shown, stored};

/// What a study chooses in summing its listings.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Listings {
    /// The valuation date. Cover stops at the end of this day, and later claims and payments are left out.
    pub as_at: Option<Date>,
    /// The most dollars that one claim counts for. The excess is spread over all claims.
    pub cap: Option<f64>,
    /// Which of the claims' triangles is developed.
    pub developing: Developing,
    /// The triangles' periods. Without a choice, they are those of the experience.
    pub triangle_periods: Option<Grain>,
}

/// What a listing has a row for.
#[apply(shown!)]
#[derive(Copy, Eq)]
pub enum ListingKind {
    /// Each policy, or each change to one.
    Policies,
    /// Each claim, payment or snapshot.
    Claims,
}

impl ListingKind {
    /// What a table lists, judged by its headings and first rows. `None` for a table of sums.
    ///
    /// ```
    /// use ratebook_core::listing::ListingKind;
    /// use ratebook_core::table::{Source, Table};
    ///
    /// let text = "Policy,Class,Start,End\n007,1,2022-07-01,2023-06-30\n008,3,2022-08-15,2023-08-14\n";
    /// let table = Table::read(&Source::of(text), &mut Vec::new())?;
    /// assert_eq!(ListingKind::of(&table), Some(ListingKind::Policies));
    /// # Ok::<(), ratebook_core::notice::Notice>(())
    /// ```
    pub fn of(table: &Table) -> Option<Self> {
        if lists_cover(table) || has_policy_numbers(table) && policies::states_exposure(table) {
            Some(Self::Policies)
        } else {
            (claim_columns::names_claims(table) && !policies::states_exposure(table)).then_some(Self::Claims)
        }
    }
}

/// The roles of a listing's columns, as far as they have any. Those with a meaning instead are only accounted for.
pub(crate) fn roles(table: &Table) -> Result<Roles<'_>> {
    use headings::*;
    let mut finder = headings::Finder::new(table)?;
    for (field, role) in
        [(&START, Role::Date), (&ACCIDENT, Role::Accident), (&NOTIFIED, Role::Notified), (&SETTLED, Role::Settled)]
    {
        if let [only] = finder.candidates(field)[..] {
            finder.roles.assume(only, role);
        }
    }
    let meant =
        [&POLICY, &VEHICLE, &CLAIM, &CHANGE, &END, &CANCELLED, &PAID_ON, &VALUED].map(|field| finder.candidates(field));
    meant
        .into_iter()
        .flatten()
        .chain(amounts::cost_columns(&finder))
        .for_each(|column| finder.roles.account_for(column));
    finder.roles.complete(&[Role::Class, Role::District]).map(|()| finder.roles)
}

/// A table's column of policy numbers, if it has one.
pub(crate) fn policy_numbers(table: &Table) -> Option<Column<'_>> {
    headings::Finder::new(table).ok()?.candidates(&headings::POLICY).first().copied()
}
