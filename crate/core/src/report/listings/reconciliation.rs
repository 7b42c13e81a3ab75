//! Every row, year of cover and dollar of the listings: read, left out with the reason, and used.

use crate::exhibit::{Entry, Exhibit, dollars, number, row, whole};
use crate::listing::{Book, Effect, Ledger};
use crate::notice::{Code, Notice, Result};
use crate::report::Report;
use crate::study::Study;
use crate::text::{list, quoted};
use crate::wire::{apply, shown};

/// What was done with the rows that have some reason.
#[apply(shown!)]
#[derive(Copy, Eq)]
pub enum Treatment {
    /// They are not used.
    LeftOut,
    /// They are used, less the line's amount.
    Reduced,
    /// They are used in full, but should be looked at.
    Doubted,
}

/// The rows that have one reason.
#[apply(shown!)]
pub struct AccountLine {
    /// Names the list of its rows, such as `claims-no-policy`.
    pub id: String,
    /// In words.
    pub reason: String,
    /// What was done with them.
    pub treatment: Treatment,
    /// How many are listed. Cover after the valuation date lists none.
    pub rows: usize,
    /// What they take from the amount read.
    pub amount: f64,
}

/// One listing's account. Amounts are years of cover for policies, and dollars for claims.
#[apply(shown!)]
pub struct Account {
    /// Every row below the headings that is not blank.
    pub rows_read: usize,
    /// Those read, less those left out.
    pub rows_used: usize,
    /// As the rows give it.
    pub amount_read: f64,
    /// The total of the experience. It is the amount read less every line's.
    pub amount_used: f64,
    /// Those that are left out come first.
    pub lines: Vec<AccountLine>,
}

/// The reconciliation of both listings.
#[apply(shown!)]
pub struct ListingAccounts {
    /// `None` where the exposure is a table of sums.
    pub policies: Option<Account>,
    /// Of the claims, payments or snapshots.
    pub claims: Account,
}

fn name(ledger: &Ledger) -> &'static str {
    if ledger.in_dollars { "claims" } else { "policies" }
}

fn account(ledger: &Ledger, amount_used: f64) -> Account {
    let lines = ledger.findings.iter().map(|(reason, finding)| AccountLine {
        id: format!("{}-{}", name(ledger), reason.id),
        reason: reason.title.to_owned(),
        treatment: match reason.effect {
            Effect::LeftOut => Treatment::LeftOut,
            Effect::Reduced => Treatment::Reduced,
            Effect::Doubted => Treatment::Doubted,
        },
        rows: finding.lines.len(),
        amount: finding.amount,
    });
    Account {
        rows_read: ledger.rows_read,
        rows_used: ledger.rows_used(),
        amount_read: ledger.amount_read,
        amount_used,
        lines: lines.collect(),
    }
}

fn exhibit(account: &Account, title: &str, heading: &str, amount: fn(f64) -> Entry) -> Exhibit {
    let line = |line: &AccountLine| match line.treatment {
        Treatment::LeftOut => row![&line.reason, number(-(line.rows as f64), 0), amount(0.0 - line.amount).signed()],
        _ => row![&line.reason, "", amount(0.0 - line.amount).signed()],
    };
    let lines =
        account.lines.iter().filter(|line| line.treatment == Treatment::LeftOut || line.amount != 0.0).map(line);
    let rows = [row!["Read", whole(account.rows_read), amount(account.amount_read)]].into_iter().chain(lines);
    let used = row!["Used", whole(account.rows_used), amount(account.amount_used)];
    Exhibit::new(
        &format!("{}-reconciled", title.to_lowercase()),
        format!("{title}, reconciled"),
        ["Step", "Rows", heading],
        rows.chain([used]),
    )
}

pub(crate) fn reconciliation(study: &Study, book: &Book) -> Report<ListingAccounts> {
    let cells = &book.experience.cells;
    let policies =
        book.policy_ledger.as_ref().map(|ledger| account(ledger, cells.iter().map(|cell| cell.all_exposure).sum()));
    let claims = account(&book.claim_ledger, cells.iter().map(|cell| cell.cost).sum());
    let of_policies = policies.as_ref().map(|own| exhibit(own, "Policies", "Years of cover", |years| number(years, 2)));
    let exhibits =
        of_policies.into_iter().chain([exhibit(&claims, "Claims", "Dollars", |cost| dollars(cost, 2))]).collect();
    Report { figures: ListingAccounts { policies, claims }, exhibits }.labelled(study.data_label())
}

/// The rows of one line of the reconciliation, with every cell as it was given.
pub(crate) fn listed_rows(study: &Study, book: &Book, id: &str) -> Result<Exhibit> {
    let ledgers = || book.policy_ledger.iter().chain([&book.claim_ledger]);
    let lines = || {
        ledgers().flat_map(|ledger| {
            ledger
                .findings
                .iter()
                .map(move |(reason, finding)| (format!("{}-{}", name(ledger), reason.id), ledger, reason, finding))
        })
    };
    let Some((_, Ledger { table, .. }, reason, finding)) = lines().find(|(own, ..)| own == id) else {
        let message =
            format!("The reconciliation has no list {}. It has {}.", quoted(id), list(lines().map(|(id, ..)| id)));
        return Err(Notice::error(Code::BadValue, message));
    };
    let columns = || 0..table.grid().columns.len();
    let cells = |&line: &u32| {
        let texts = columns().map(|column| Entry::from(table.grid().cell(line - 1, column)));
        [Entry::from(line.to_string())].into_iter().chain(texts).collect()
    };
    let heading = |column: usize| if column < table.width() { table.column(column).name() } else { String::new() };
    let headings = ["Row".to_owned()].into_iter().chain(columns().map(heading));
    Ok(Exhibit::new(id, reason.title, headings, finding.lines.iter().map(cells)).note(study.data_label()))
}
