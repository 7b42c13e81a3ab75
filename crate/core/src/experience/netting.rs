//! Cancellations that are written as negative exposure, netted against their own policy.

use super::keys::Keys;
use crate::notice::{Code, Notice};
use crate::table::number::is_unknown;
use crate::text::{count, list};
use hashbrown::HashMap;

/// Takes a row's negative exposure from the `others`, in order, and gives the first that had any.
///
/// `None`, with nothing changed, if they have too little between them.
pub(crate) fn net(exposures: &mut [f64], row: usize, others: &[usize]) -> Option<usize> {
    let others: Vec<usize> = others.iter().copied().filter(|&other| exposures[other] > 0.0).collect();
    let mut owed = -exposures[row];
    if others.iter().map(|&other| exposures[other]).sum::<f64>() < owed * (1.0 - 1e-9) {
        return None;
    }
    for &other in &others {
        let taken = owed.min(exposures[other]);
        (exposures[other], owed) = (exposures[other] - taken, owed - taken);
    }
    exposures[row] = 0.0;
    others.first().copied()
}

/// The exposure, claims and cost of each row that netting changes. A row that cannot be netted is left to be refused.
pub fn netted(keys: &Keys, figures: &dyn Fn(usize) -> [f64; 3], notices: &mut Vec<Notice>) -> HashMap<usize, [f64; 3]> {
    let table = &keys.table;
    let Some(numbers) = crate::listing::policy_numbers(table) else { return HashMap::new() };
    let negative = (0..table.len()).filter(|&row| figures(row)[0] < 0.0 && !is_unknown(numbers.text(row)));
    let mut policies: HashMap<&str, Vec<usize>> = negative.map(|row| (numbers.text(row), Vec::new())).collect();
    for row in (0..table.len()).take_while(|_| !policies.is_empty()).collect::<Vec<_>>() {
        policies.get_mut(numbers.text(row)).into_iter().for_each(|rows| rows.push(row));
    }
    let (mut changed, mut lines) = (HashMap::new(), Vec::new());
    for rows in policies.values() {
        let mut own: Vec<[f64; 3]> = rows.iter().map(|&row| figures(row)).collect();
        let mut exposures: Vec<f64> = own.iter().map(|figures| figures[0]).collect();
        for (index, &row) in rows.iter().enumerate().filter(|(_, row)| figures(**row)[0] < 0.0) {
            let mut others: Vec<usize> =
                (0..rows.len()).filter(|&other| keys.labels_at(rows[other]) == keys.labels_at(row)).collect();
            others.sort_by_key(|&other| keys.period_at(rows[other]) != keys.period_at(row));
            let Some(first) = net(&mut exposures, index, &others) else { continue };
            lines.push(table.line(row));
            // Its claims go with the exposure that they arose on.
            for measure in [super::CLAIMS, super::COST] {
                own[first][measure] +=
                    Some(std::mem::take(&mut own[index][measure])).filter(|figure| !figure.is_nan()).unwrap_or(0.0);
            }
        }
        changed.extend(
            rows.iter()
                .zip(own)
                .zip(exposures)
                .map(|((&row, [_, claims, cost]), exposure)| (row, [exposure, claims, cost])),
        );
    }
    lines.sort_unstable();
    notices.extend((!lines.is_empty()).then(|| {
        let rows = list(lines.iter().map(u32::to_string));
        Notice::info(
            Code::Netted,
            format!(
                "Negative exposure was netted against its own policy in {}: row {rows}.",
                count(lines.len(), "row")
            ),
        )
    }));
    changed
}
