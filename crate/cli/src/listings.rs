//! The flags for listings of policies and claims, and their reconciliation.

use crate::files;
use crate::output::Output;
use crate::reading::Reading;
use ratebook_core::date::Date;
use ratebook_core::money::Exact;
use ratebook_core::notice::{Code, Notice, Result};
use ratebook_core::study::{Layout, Session, Study};
use ratebook_core::table::Source;
use serde_json::json;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct ListingArguments {
    /// A row for each policy or change, with its dates. --claims then has a row for each claim, payment or snapshot
    #[arg(long, value_name = "FILE", group = "exposed", conflicts_with_all = ["table", "example", "study", "cost"])]
    policies: Option<PathBuf>,
    /// The valuation date: cover stops on this day, and later claims and payments are left out
    #[arg(long, value_name = "DATE", value_parser = date)]
    as_at: Option<Date>,
    /// Cap each claim at this amount, and spread the excess over all claims
    #[arg(long, value_name = "AMOUNT", allow_negative_numbers = true, value_parser = Exact::parse_dollars)]
    cap: Option<Exact>,
    /// Write the rows behind each line of the reconciliation into this folder, as CSV
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["table", "exposure"])]
    lists: Option<PathBuf>,
}

fn date(text: &str) -> Result<Date, String> {
    text.to_owned().try_into()
}

/// Judges by the first lines, so that a large file is not split twice.
fn lists_policies(source: &Source) -> bool {
    let text: String = source.text.split_inclusive('\n').take(2_000).collect();
    Session::default().listing_kind(&Source { choices: source.choices.clone(), ..Source::of(text) }).is_some()
}

fn write_lists(study: &Study, folder: &Path, notices: &mut Vec<Notice>) -> Result<()> {
    let session = Session::default();
    let accounts = session.reconciliation(study)?.figures;
    std::fs::create_dir_all(folder)
        .map_err(|error| Notice::error(Code::NotWritten, format!("{} cannot be made: {error}.", folder.display())))?;
    for line in accounts
        .policies
        .iter()
        .chain([&accounts.claims])
        .flat_map(|account| &account.lines)
        .filter(|line| line.rows > 0)
    {
        let rows = session.listed_rows(study, &line.id)?.delimited(b',', true);
        files::write(&folder.join(format!("{}.csv", line.id)), rows.as_bytes(), notices)?;
    }
    Ok(())
}

impl ListingArguments {
    pub fn are_given(&self) -> bool {
        self.policies.is_some()
    }

    /// `claims` is the `--claims` flag, which is taken if it goes with `--policies`.
    pub fn apply(
        self,
        study: &mut Study,
        claims: &mut Option<PathBuf>,
        reading: &Reading,
        notices: &mut Vec<Notice>,
    ) -> Result<()> {
        let data = &mut study.data;
        if let Some(policies) = self.policies {
            data.layout = Layout::ThreeTables;
            data.exposure = files::source(&policies, "exposure", reading, notices)?;
            if let Some(claims) = claims.take() {
                data.claims = files::source(&claims, "claims", reading, notices)?;
            } else if !lists_policies(&data.exposure) {
                (data.layout, data.table) = (Layout::OneTable, std::mem::take(&mut data.exposure));
            }
        }
        data.listings.cap = self.cap.map(Exact::to_f64).or(data.listings.cap);
        data.listings.as_at = self.as_at.or(data.listings.as_at);
        if self.as_at.is_some() && !study.development.triangle.is_empty() {
            *study = Session::default().with_listed_tables(study);
        }
        self.lists.map_or(Ok(()), |folder| write_lists(study, &folder, notices))
    }
}

/// Adds the reconciliation and the large claims to a fit from listings.
pub fn with_reconciliation(mut output: Output, session: &Session, study: &Study) -> Result<Output> {
    // The fit has been made, so this fails only where there are no listings.
    let Ok(reconciliation) = session.reconciliation(study) else { return Ok(output) };
    output.figures["reconciliation"] = json!(reconciliation.figures);
    output.append(reconciliation.exhibits);
    output.append(session.data(study, &mut Vec::new())?.exhibits);
    output.append(session.large_claims(study)?.exhibits);
    Ok(output)
}
