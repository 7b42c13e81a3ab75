//! A period's relativities, factors and charges, written out as lines. They come to the same cents as the plain price.

use super::{Gives, LinePart, PriceLine, RatingTable, Tariff};
use crate::money::Exact;
use crate::schedule::{Charge, ChargeKind, Period, Schedule};

const YEARLY: &str = "Yearly premium";
const INSURER: &str = "Insurer’s premium";

/// A name as a formula has it: in brackets, unless it is only words.
fn named(name: &str) -> String {
    let is_plain = name.starts_with(char::is_alphabetic)
        && name.chars().all(|letter| letter.is_alphanumeric() || " ’'".contains(letter));
    if is_plain { name.to_owned() } else { format!("[{}]", name.replace(['[', ']'], " ")) }
}

/// A charge's amount as a formula has it, with the table that it needs if it differs by class.
fn amount_of(charge: &Charge) -> (String, Option<RatingTable>) {
    let is_share = charge.kind == ChargeKind::Share;
    let written = |amount: Exact| if is_share { amount.percent().replace(',', "") } else { amount.to_string() };
    if charge.by_class.is_empty() {
        return (written(charge.amount), None);
    }
    let classes = charge.by_class.iter().map(|(class, &amount)| (class.as_str(), amount));
    let table = RatingTable {
        name: format!("{} by class", charge.name),
        gives: if is_share { Gives::Factor } else { Gives::Amount },
        by: vec!["class".to_owned()],
        rows: classes
            .chain([("*", charge.amount)])
            .map(|(class, amount)| vec![class.to_owned(), written(amount)])
            .collect(),
        ..RatingTable::default()
    };
    (named(&table.name), Some(table))
}

impl Schedule {
    /// A period's tariff. Where it has no lines, it is given those that the period's own settings come to.
    pub fn with_usual_lines(&self, period: &Period) -> Tariff {
        let mut tariff = period.tariff.clone().unwrap_or_default();
        if !tariff.lines.is_empty() {
            return tariff;
        }
        let line = |name: &str, formula: String, part| PriceLine { name: name.to_owned(), formula, part };
        let factors = tariff.tables.iter().filter(|table| table.gives == Gives::Factor);
        let yearly = match factors.map(|table| format!(" * {}", named(&table.name))).collect::<String>() {
            factors if factors.is_empty() => "class limit".to_owned(),
            factors => format!("round(limit * relativity{factors}, {})", self.step),
        };
        let mut lines = vec![
            line(YEARLY, yearly, LinePart::Step),
            line(INSURER, format!("{YEARLY} * months / 12"), LinePart::Insurer),
        ];

        let (mut for_term, mut for_year) = (INSURER.to_owned(), YEARLY.to_owned());
        if period.tax_credit_loading != Exact::ZERO {
            let name = format!("Loading for {} credits", self.tax_name());
            let on = |premium: &str| format!("if(tax credits, {premium} * {}, 0)", period.tax_credit_loading.percent());
            lines.push(line(&name, on(INSURER), LinePart::Insurer));
            for_term = format!("{INSURER} + {}", named(&name));
            for_year = format!("{YEARLY} + round({}, 0.01)", on(YEARLY));
        }
        let mut taxed = for_term.clone();
        for charge in &period.charges {
            let (amount, table) = amount_of(charge);
            tariff.tables.extend(table);
            let formula = match (charge.kind, charge.pro_rated) {
                (ChargeKind::Dollars, true) => format!("{amount} * months / 12"),
                (ChargeKind::Dollars, false) => amount,
                (ChargeKind::Share, true) => format!("{amount} * ({for_term})"),
                (ChargeKind::Share, false) => format!("{amount} * ({for_year})"),
            };
            lines.push(line(&charge.name, formula, LinePart::Charge));
            if charge.bears_gst {
                taxed = format!("{taxed} + {}", named(&charge.name));
            }
        }
        if self.gst != Exact::ZERO {
            lines.push(line(self.tax_name(), format!("tax rate * ({taxed})"), LinePart::Charge));
        }
        Tariff { lines, ..tariff }
    }
}
