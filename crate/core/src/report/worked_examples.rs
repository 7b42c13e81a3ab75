//! Policies whose prices are already known, held against what a schedule gives them.

use super::Report;
use super::premiums::label;
use crate::date::Date;
use crate::exhibit::{Exhibit, money, row, whole};
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::schedule::Schedule;
use crate::schedule::quotes::policies::{LIMITS, Policies};
use crate::schedule::tariff::key_of;
use crate::table::{Mark, Table, not_a_figure};
use crate::text::count;

/// The headings of the known amounts payable. One price stands for both.
const LEAST: [&str; 5] = ["least", "lowest", "low", "minimum", "leastpayable"];
const MOST: [&str; 5] = ["most", "highest", "high", "maximum", "mostpayable"];
const BOTH: [&str; 5] = ["price", "payable", "total", "premium", "totalpayable"];
const NO_PRICE: &str = "noprice";

/// The figure is why the schedule may not be published, if any example fails.
pub fn worked_examples(
    schedule: &Schedule,
    table: &Table,
    notices: &mut Vec<Notice>,
) -> Result<Report<Option<Notice>>> {
    let headed = |names: [&str; 5]| table.columns().find(|column| names.contains(&key_of(&column.name()).as_str()));
    let columns = [LEAST, MOST].map(|names| headed(names).or(headed(BOTH)));
    if columns.iter().all(Option::is_none) {
        let message =
            "Worked examples need their known prices, in columns headed “least” and “most”, or in one headed “price”.";
        return Err(Notice::error(Code::MissingColumn, message));
    }
    table.require_fit(true)?;
    let policies = Policies::read(schedule, table, schedule.default_date(Date::LATEST), notices)?;
    let priced =
        policies.priced(schedule, table, None, notices, |policy| Ok(policy.charged(LIMITS)?.map(|own| own.total)))?;

    let (mut rows, mut failures) = (Vec::new(), Vec::new());
    for row in 0..table.len() {
        let mut known = [None; 2];
        for (known, column) in known.iter_mut().zip(columns).filter_map(|(known, column)| Some((known, column?))) {
            let text = column.text(row);
            *known =
                Exact::parse(text.trim_start_matches(schedule.currency.as_str()), Mark::Point).map(Exact::without_dust);
            if known.is_none() && key_of(text) != NO_PRICE {
                return Err(column.error(
                    row,
                    Code::NotANumber,
                    not_a_figure(text, "is not a price. Write an amount, or “no price”."),
                ));
            }
        }
        let ours = priced.at(row).as_ref().map(|amounts| amounts.map(Some)).unwrap_or([None; 2]);
        let differing = (0..2).find(|&side| columns[side].is_some() && known[side] != ours[side]);
        let verdict = match (differing, priced.at(row)) {
            (None, _) => "Agrees".to_owned(),
            (_, Err(reason)) => reason.trim_end_matches('.').to_owned(),
            (Some(side), Ok(amounts)) => {
                let wanted = known[side].map_or("no price".to_owned(), |amount| schedule.money(amount));
                format!("The schedule gives {}, and not {wanted}", schedule.money(amounts[side]))
            }
        };
        failures.extend(differing.map(|_| format!("row {}: {verdict}", table.line(row))));
        rows.push(row![
            whole(table.line(row) as usize),
            money(known[0]),
            money(ours[0]),
            money(known[1]),
            money(ours[1]),
            verdict
        ]);
    }
    let failure = failures.first().map(|first| {
        let message =
            format!("Of {}, {} failed. The first is in {first}.", count(table.len(), "worked example"), failures.len());
        Notice::error(Code::FailedExample, message).at("schedule.examples")
    });
    let headings = ["Row", "Least, known", "Least, ours", "Most, known", "Most, ours", "Verdict"];
    let exhibit = Exhibit::new("worked-examples", "Worked examples", headings, rows).in_currency(&schedule.currency);
    Ok(Report { figures: failure, exhibits: vec![exhibit] }.labelled(label(schedule)))
}
