//! What changed from one schedule to another.

use super::tariff::{Gives, PriceLine, RatingQuestion, RatingTable, Tariff};
use super::{ChargeKind, Evidence, Period, Schedule};
use crate::exhibit::{Entry, Exhibit, exact_percent, money, percent, row};
use crate::money::Exact;
use crate::text::{class_title, words};
use hashbrown::HashMap;

/// Each thing that can change, under the name that its row will have.
type Facts = Vec<(String, Entry)>;

fn tariff_facts(tariff: &Tariff) -> Facts {
    let terms: Vec<String> = tariff.terms.iter().map(u32::to_string).collect();
    let order: Vec<&str> = tariff.lines.iter().map(|line| line.name.as_str()).collect();
    let mut facts = vec![
        ("Terms, in months".to_owned(), terms.join(", ").into()),
        ("Order of the lines".to_owned(), order.join(", ").into()),
    ];
    for RatingQuestion { name, text, kind, options, range, default, unlisted } in &tariff.questions {
        let kind = words(&format!("{kind:?}")).join(" ");
        let parts = [
            ("kind", &kind),
            ("wording", text),
            ("options", &options.join(", ")),
            ("range", range),
            ("default", default),
            ("option for any other answer", unlisted),
        ];
        facts.extend(parts.map(|(what, text)| (format!("Question “{name}”, {what}"), text.into())));
    }
    for RatingTable { name, gives, by, across, rows, note } in &tariff.tables {
        facts.push((format!("Table “{name}”"), format!("{gives:?} by {}", by.join(", ")).into()));
        facts.push((format!("Table “{name}”, note"), note.into()));
        for row in rows {
            let (keys, values) = row.split_at(row.len().saturating_sub(across.len().max(1)));
            for (column, text) in values.iter().enumerate() {
                let place: Vec<&str> = keys.iter().chain(across.get(column)).map(String::as_str).collect();
                let value = text.parse().ok().filter(|_| *gives != Gives::Zone).map(Exact::to_f64);
                let entry = Entry { value, decimals: 4, ..if text.is_empty() { "No price" } else { text }.into() };
                facts.push((format!("Table “{name}”, {}", place.join(" × ")), entry));
            }
        }
    }
    let line =
        |line: &PriceLine| (format!("Line “{}”", line.name), format!("{:?}: {}", line.part, line.formula).into());
    facts.extend(tariff.lines.iter().map(line));
    facts
}

fn evidence(evidence: &Evidence) -> String {
    let size = evidence.size.map(|size| format!(", size {}", size.percent())).unwrap_or_default();
    format!("Frequency {}{size}", evidence.frequency.percent())
}

impl Schedule {
    fn general_facts(&self) -> Facts {
        let mut facts = vec![
            ("Name".to_owned(), (&self.name).into()),
            ("Source".to_owned(), (&self.source).into()),
            ("Base class".to_owned(), (&self.base_class).into()),
            ("Illustrative".to_owned(), if self.illustrative { "Yes" } else { "No" }.into()),
            ("Rounding step".to_owned(), money(self.step)),
            ("GST".to_owned(), exact_percent(self.gst)),
            ("Name of the tax".to_owned(), self.tax_name().into()),
            ("Currency".to_owned(), if self.currency.is_empty() { "$" } else { &self.currency }.into()),
        ];
        for class in &self.classes {
            let guide = [&class.guide.kind, &class.guide.purpose, &class.guide.weight, &class.guide.place]
                .into_iter()
                .filter(|answer| !answer.is_empty())
                .cloned()
                .collect::<Vec<_>>()
                .join("; ");
            let texts = [
                ("name", class.name.clone()),
                ("search words", class.words.join(", ")),
                ("answers", guide),
                ("note", class.note.clone()),
                ("evidence", self.evidence.get(&class.class).map(evidence).unwrap_or_default()),
            ];
            facts.extend(texts.map(|(what, text)| (format!("{} {what}", class_title(&class.class)), text.into())));
        }
        facts
    }

    fn period_facts(&self, period: &Period) -> Facts {
        let mut facts = vec![
            ("Dates".to_owned(), period.dates().into()),
            ("Loading for GST credits".to_owned(), exact_percent(period.tax_credit_loading)),
        ];
        for class in &self.classes {
            let Ok((relativity, floor, ceiling)) = self.limits(period, class) else { continue };
            facts.extend(
                [("relativity", exact_percent(relativity)), ("floor", money(floor)), ("ceiling", money(ceiling))]
                    .map(|(what, entry)| (format!("{} {what}", class_title(&class.class)), entry)),
            );
        }
        if let Some(tariff) = &period.tariff {
            facts.extend([("Floor".to_owned(), money(period.floor)), ("Ceiling".to_owned(), money(period.ceiling))]);
            facts.extend(tariff_facts(tariff));
        }
        for charge in &period.charges {
            let shown = |&amount| if charge.kind == ChargeKind::Share { exact_percent(amount) } else { money(amount) };
            let rules = format!(
                "{}, {}",
                if charge.pro_rated { "Pro-rated" } else { "Not pro-rated" },
                if charge.bears_gst { "with GST" } else { "no GST" }
            );
            facts.extend([
                (charge.name.clone(), shown(&charge.amount)),
                (format!("{}, rules", charge.name), rules.into()),
            ]);
            facts.extend(
                charge
                    .by_class
                    .iter()
                    .map(|(class, amount)| (format!("{}, {}", charge.name, class_title(class)), shown(amount))),
            );
        }
        for insurer in &period.insurers {
            facts.extend(
                insurer
                    .prices
                    .iter()
                    .map(|(class, &price)| (format!("{}, {}", insurer.name, class_title(class)), money(price))),
            );
        }
        facts
    }

    /// A table of all that differs from an earlier schedule. Each period is set against the earlier schedule's period
    /// that was in force when it starts, or else the last to have begun, or else the first.
    pub fn changes_from(&self, earlier: &Self) -> Exhibit {
        let mut rows = differences("", earlier.general_facts(), self.general_facts());
        let mut compared = Vec::new();
        for period in &self.periods {
            let before = earlier.period(earlier.default_date(period.from)).ok();
            compared.extend(before);
            rows.extend(differences(
                &format!("From {}", period.from),
                before.map(|before| earlier.period_facts(before)).unwrap_or_default(),
                self.period_facts(period),
            ));
        }
        rows.extend(
            earlier
                .periods
                .iter()
                .filter(|period| !compared.contains(period))
                .map(|period| row![format!("From {}", period.from), "Dates", period.dates(), "None"]),
        );
        let note = if rows.is_empty() { "Nothing has changed." } else { "" };
        let illustration = if self.illustrative || earlier.illustrative { crate::labels::ILLUSTRATIVE } else { "" };
        Exhibit::new(
            "changes",
            format!("Changes from {} to {}", earlier.name, self.name),
            ["Period", "What", "Before", "After", "Change"],
            rows,
        )
        .note(note)
        .note(illustration)
        .in_currency(if self.currency == earlier.currency { &self.currency } else { "¤" })
    }
}

/// A row for each fact that was changed, added or removed. A blank `period` is for the whole schedule.
fn differences(period: &str, before: Facts, after: Facts) -> Vec<Vec<Entry>> {
    let [earlier, later] =
        [&before, &after].map(|facts| facts.iter().rev().map(|(name, entry)| (name, entry)).collect::<HashMap<_, _>>());
    let find = |facts: &HashMap<&String, &Entry>, name: &String| {
        facts.get(name).filter(|entry| !entry.text.is_empty()).map_or_else(|| "None".into(), |&entry| entry.clone())
    };
    let removed = before.iter().filter(|(name, _)| !later.contains_key(name));
    after
        .iter()
        .chain(removed)
        .filter_map(|(name, _)| {
            let (old, new) = (find(&earlier, name), find(&later, name));
            let change = percent(old.value.zip(new.value).map(|(old, new)| new / old - 1.0), 1).signed();
            (old.text != new.text).then(|| row![if period.is_empty() { "All" } else { period }, name, old, new, change])
        })
        .collect()
}
