//! The account of a listing: what was read, and each row that was left out, cut short or doubted, with the reason.

use crate::notice::{Code, Level, Notice};
use crate::table::{Choice, Table};
use crate::text::{count, fixed, list, with_dollar_sign};
use std::collections::BTreeMap;

/// What a reason does to its rows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effect {
    /// The rows and their amount are not used.
    LeftOut,
    /// The rows are used, less an amount.
    Reduced,
    /// The rows are used in full, but should be looked at.
    Doubted,
}

/// Why a row is in the ledger. Reasons sort in the order that they are shown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reason {
    pub effect: Effect,
    /// Names it for programs and in file names.
    pub id: &'static str,
    pub title: &'static str,
    /// What a notice adds. Without a level, the reason is too usual for a notice.
    advice: &'static str,
    level: Option<Level>,
}

macro_rules! reasons {
    ($($name:ident = $effect:ident $id:literal $title:literal, $level:expr, $advice:literal;)*) => {
        $(pub(super) const $name: Reason =
            Reason { effect: Effect::$effect, id: $id, title: $title, level: $level, advice: $advice };)*
    };
}

const WARN: Option<Level> = Some(Level::Warning);
const NOTE: Option<Level> = Some(Level::Info);

reasons! {
    NOT_DATA = LeftOut "not-data" "Totals, notes and rows that you left out", None, "";
    DUPLICATE = LeftOut "duplicates" "Duplicates", WARN, "Each repeats an earlier row, which is counted once.";
    WRONG_ORDER = LeftOut "dates-in-wrong-order" "Dates in the wrong order", WARN,
        "Correct the dates to have them counted.";
    NO_CLASS = LeftOut "no-class" "No class", WARN, "";
    NO_START = LeftOut "no-start" "No start date", WARN, "";
    NO_EXPOSURE_GIVEN = LeftOut "no-exposure" "No exposure or period given", WARN, "";
    NEVER_IN_FORCE = LeftOut "never-in-force" "Cancelled before cover began", NOTE, "";
    CANCELS_NOTHING = LeftOut "cancels-nothing" "Cancellations of cover that is not listed", WARN,
        "No row of the same policy has the cover that they take away.";
    SAME_POLICY = LeftOut "repeated-for-claims" "The same cover again, for another claim", None, "";
    CANCELLED = Reduced "cancelled" "Cover after a cancellation", None, "";
    CHANGED = Reduced "changed" "Cover that a change replaces", None, "";
    OVERLAP = Reduced "overlapping-cover" "Overlapping cover", WARN,
        "Each day counts once, for the row that starts later, as after a change during the term.";
    AFTER_VALUATION = Reduced "after-valuation" "Cover after the valuation date", None, "";
    OPEN_ENDED = Doubted "no-end" "No end date", WARN,
        "They run to the valuation date, or without one to the latest date in the listings.";
    LONG_COVER = Doubted "long-cover" "Cover far longer than the rest", WARN, "Check their dates.";
    UNDATED_CANCELLATION = Doubted "undated-cancellations" "Marked as cancelled, with no cancellation date", WARN,
        "They run to their end date. If that is not the day on which cover stopped, add a column that gives it.";
    ADDED_VEHICLE = Doubted "added-vehicles" "Vehicles that start while another of their policy is covered", WARN,
        "Both count. If one replaces the other, do without the column that names them.";
    UNNUMBERED = Doubted "no-number" "No number", WARN, "Each such row stands alone.";

    NO_CLAIM = LeftOut "no-claim" "No claim", None, "";
    COST_WITHOUT_CLAIM = LeftOut "cost-without-claim" "Cost with no claim", WARN, "";
    NO_ACCIDENT = LeftOut "no-accident-date" "No accident date", WARN, "";
    NO_PAYMENT_DATE = LeftOut "no-payment-date" "No payment or valuation date", WARN, "";
    LATER = LeftOut "after-valuation" "After the valuation date", NOTE, "";
    NO_POLICY = LeftOut "no-policy" "Claims with no policy", WARN, "Frequency is too low by their share.";
    OUTSIDE_COVER = LeftOut "outside-cover" "Claims outside their cover", WARN,
        "Their policy was not in force on the accident date.";
    NO_CELL = LeftOut "no-exposure" "Claims of a class or period that the exposure lacks", WARN, "";
    REPLACED = Reduced "replaced" "Earlier figures that later rows replace", None, "";
    NEGATIVE = Reduced "negative" "Claims that net to less than nothing", WARN, "Each counts as a nil claim.";
    COPIES = Doubted "counted-duplicates" "Possible duplicates", WARN,
        "Each is the same as an earlier row, but two payments or claims can be alike, so all were counted.";
    DISAGREE = Doubted "rows-disagree" "Claims whose rows differ in accident date or policy", WARN,
        "The latest row holds.";
    BLANK_AMOUNT = Doubted "blank-amount" "Payments or snapshots with no amount", WARN, "They change nothing.";
    NO_AMOUNT = Doubted "no-amount" "Claims with no amount", WARN, "They count for frequency, but not for size.";
    OTHER_CLASS = Doubted "other-class" "Claims whose class is not their policy's", WARN, "The policy's class holds.";
    SHARED = Doubted "shared" "Claims that fit several classes of their policy", WARN,
        "Each is shared among those classes by exposure, which draws their relativities together.";
    UNEXPOSED = Doubted "unexposed" "Claims with no exposure in their class and period", WARN,
        "They count for size, but not for frequency.";
}

/// The rows that have one reason.
#[derive(Clone, Default)]
pub(crate) struct Finding {
    /// As the user's table numbers them.
    pub lines: Vec<u32>,
    /// Years of cover, or dollars.
    pub amount: f64,
    /// Another way to treat them.
    pub fix: Option<(&'static str, Choice)>,
}

/// One listing's account.
#[derive(Clone)]
pub(crate) struct Ledger {
    pub table: Table,
    /// Whether its amounts are dollars, and not years of cover.
    pub in_dollars: bool,
    /// Every row below the headings that is not blank.
    pub rows_read: usize,
    pub amount_read: f64,
    pub findings: BTreeMap<Reason, Finding>,
}

impl Ledger {
    /// Opens the account of the rows of data, with those that were passed over already entered.
    pub fn new(table: &Table, in_dollars: bool) -> Self {
        let lines = table.lines_passed_over();
        let rows_read = table.len() + lines.len();
        let passed_over = (!lines.is_empty()).then(|| (NOT_DATA, Finding { lines, ..Finding::default() }));
        Self {
            table: table.clone(),
            in_dollars,
            rows_read,
            amount_read: 0.0,
            findings: passed_over.into_iter().collect(),
        }
    }

    /// Opens the account of the claims on some rows of a listing of policies.
    pub fn of_rows(table: &Table) -> Self {
        Self {
            table: table.clone(),
            in_dollars: true,
            rows_read: table.len(),
            amount_read: 0.0,
            findings: BTreeMap::new(),
        }
    }

    pub(super) fn enter(&mut self, reason: Reason, rows: impl IntoIterator<Item = usize>, amount: f64) {
        let finding = self.findings.entry(reason).or_default();
        finding.lines.extend(rows.into_iter().map(|row| self.table.line(row)));
        finding.amount += amount;
    }

    /// Offers another way to treat a reason's rows, if it has any.
    pub(super) fn offer(&mut self, reason: Reason, label: &'static str, choice: Choice) {
        if let Some(finding) = self.findings.get_mut(&reason) {
            finding.fix = Some((label, choice));
        }
    }

    /// Puts each reason's rows in order, and gives a notice for each reason that deserves one.
    pub(super) fn close(&mut self, notices: &mut Vec<Notice>) {
        for (reason, finding) in &mut self.findings {
            finding.lines.sort_unstable();
            finding.lines.dedup();
            let Some(level) = reason.level else { continue };
            let amount = match finding.amount.abs() {
                0.0 => String::new(),
                dollars if self.in_dollars => format!(", with {}", with_dollar_sign(&format!("{dollars:.0}"))),
                years => format!(", with {} years of cover", fixed(years, 2)),
            };
            let is_left_out = reason.effect == Effect::LeftOut;
            let message = format!(
                "{}: {}{amount}{}, at row {}. {}",
                reason.title,
                count(finding.lines.len(), "row"),
                if is_left_out { ", left out" } else { "" },
                list(finding.lines.iter().map(u32::to_string)),
                reason.advice
            );
            let code = if is_left_out { Code::RowsLeftOut } else { Code::DoubtfulRows };
            let mut notice = Notice { level, ..Notice::error(code, message.trim_end()) };
            notice.place.row = finding.lines.first().copied();
            notices.push(finding.fix.iter().fold(notice, |notice, (label, choice)| notice.fix(*label, choice.clone())));
        }
    }

    pub fn rows_used(&self) -> usize {
        let left_out = self.findings.iter().filter(|(reason, _)| reason.effect == Effect::LeftOut);
        self.rows_read - left_out.map(|(_, finding)| finding.lines.len()).sum::<usize>()
    }
}
