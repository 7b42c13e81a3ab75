//! The engine's methods for checking quotes.

use crate::{Engine, valid};
use ratebook_boundary::methods;
use ratebook_core::date::Date;
use ratebook_core::exhibit::delimited;
use ratebook_core::notice::{Code, Notice, Result};
use ratebook_core::report::{QuoteSummary, Report, price_report_with};
use ratebook_core::schedule::quotes::{Against, Quote, QuoteBasis, Verdicts, judge};
use ratebook_core::schedule::{Schedule, Verdict};
use ratebook_core::table::Source;
use wasm_bindgen::prelude::*;

struct Check {
    schedule: Schedule,
    source: Source,
    basis: QuoteBasis,
    against: Against,
    today: Date,
}

impl Engine {
    fn checked(&mut self) -> Result<&mut (Verdicts, Vec<usize>)> {
        self.checked.as_mut().ok_or_else(|| Notice::error(Code::NoQuotes, "No quotes have been checked yet."))
    }

    fn judge(&self, check: &Check, field: &str, notices: &mut Vec<Notice>) -> Result<Verdicts> {
        let Check { schedule, source, basis, against, today } = check;
        self.session.read(source, field, notices, |table, notices| {
            judge(valid(schedule)?, table, *basis, against, *today, notices)
        })
    }

    fn keep(&mut self, check: &Check, notices: &mut Vec<Notice>) -> Result<Report<QuoteSummary>> {
        self.checked = None;
        let checked = self.judge(check, "quotes", notices)?;
        let (summary, all) = (checked.summary(), checked.rows().collect());
        self.checked = Some((checked, all));
        Ok(summary)
    }

    fn in_full(&self, check: &Check, notices: &mut Vec<Notice>) -> Result<Vec<Quote>> {
        let checked = self.judge(check, "quote", notices)?;
        Ok(checked.rows().map(|row| checked.quote(row)).collect())
    }
}

methods! {
    /// Checks quotes, and keeps the verdicts for `filter_quotes` and `quote_rows`.
    fn check(engine, notices, schedule: Schedule as "T.Schedule", source: Source as "T.Source", basis: QuoteBasis as "T.QuoteBasis", today: Date as "T.IsoDate") -> "T.Outcome<T.Report<T.QuoteSummary>>" {
        engine.keep(&Check { schedule, source, basis, against: Against::Limits, today }, notices)
    }

    /// The same, against the limits or against filed prices.
    fn check_against(engine, notices, schedule: Schedule as "T.Schedule", source: Source as "T.Source", basis: QuoteBasis as "T.QuoteBasis", against: Against as "T.Against", today: Date as "T.IsoDate") -> "T.Outcome<T.Report<T.QuoteSummary>>" {
        engine.keep(&Check { schedule, source, basis, against, today }, notices)
    }

    /// Every quote's verdict at once, in the order given.
    fn verdicts(engine, notices, schedule: Schedule as "T.Schedule", source: Source as "T.Source", basis: QuoteBasis as "T.QuoteBasis", today: Date as "T.IsoDate") -> "T.Outcome<T.Quote[]>" {
        engine.in_full(&Check { schedule, source, basis, against: Against::Limits, today }, notices)
    }

    /// The same, against the limits or against filed prices.
    fn verdicts_against(engine, notices, schedule: Schedule as "T.Schedule", source: Source as "T.Source", basis: QuoteBasis as "T.QuoteBasis", against: Against as "T.Against", today: Date as "T.IsoDate") -> "T.Outcome<T.Quote[]>" {
        engine.in_full(&Check { schedule, source, basis, against, today }, notices)
    }

    /// Sets the filter, and counts the quotes that pass it.
    fn filter_quotes(engine, _, verdicts: Vec<Verdict> as "T.Verdict[]", label: Option<String> as "string | null", text: String as "string") -> "T.Outcome<number>" {
        let (checked, rows) = engine.checked()?;
        *rows = checked.matching(&verdicts, label.as_deref(), &text);
        Ok(rows.len())
    }

    /// Some of the quotes that pass the filter, with the user's own columns.
    fn quote_rows(engine, _, from: usize as "number", count: usize as "number") -> "T.Outcome<T.Exhibit>" {
        let (checked, rows) = engine.checked()?;
        Ok(checked.exhibit(rows.iter().copied().skip(from).take(count)))
    }

    /// The price behind one of the quotes that pass the filter.
    fn quote_working(engine, notices, schedule: Schedule as "T.Schedule", index: usize as "number") -> "T.Outcome<T.Report<T.Price>>" {
        let (checked, rows) = engine.checked()?;
        let (cover, answers) = checked.cover(&schedule, rows.get(index).copied().unwrap_or(usize::MAX))?;
        price_report_with(&schedule, &cover, &answers, notices)
    }

    fn quotes_csv(engine, _) -> "T.Outcome<string>" {
        let (checked, rows) = engine.checked()?;
        let notes = delimited(checked.exhibit([]).notes.iter().map(|note| vec![format!("Note: {note}")]), b',');
        Ok(checked.csv(rows.iter().copied()).chain([notes]).collect::<String>())
    }
}
