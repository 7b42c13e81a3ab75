//! The summary and the export of checked quotes.

use super::Report;
use super::columns;
use crate::date::Date;
use crate::exhibit::{Entry, Exhibit, as_written, date, money, row, whole};
use crate::labels::ILLUSTRATIVE;
use crate::money::Exact;
use crate::schedule::Verdict;
use crate::schedule::quotes::{self, Checked, Quote, QuoteBasis};
use crate::table::{Column, Role};
use crate::text::natural_order;
use crate::wire::{apply, shown};

const VERDICTS: [&str; 4] = ["within", "below", "above", "unreadable"];
const BANDS: usize = 10;

/// How many quotes had each verdict.
#[apply(shown!)]
pub struct QuoteSummary {
    /// From the floor to the ceiling.
    pub within: usize,
    /// Under the floor.
    pub below: usize,
    /// Over the ceiling.
    pub above: usize,
    /// Those that could not be checked.
    pub unreadable: usize,
    /// The schedule's classes that were quoted.
    pub classes: Vec<String>,
}

fn tally<'a>(quotes: impl Iterator<Item = &'a Quote>) -> [usize; 4] {
    let mut counts = [0; 4];
    quotes.for_each(|quote| counts[quote.verdict as usize] += 1);
    counts
}

/// Where a readable quote sits against its limits.
#[derive(Clone, Copy, PartialEq)]
enum Band {
    Below,
    /// Counted from 0 at the floor.
    Tenth(usize),
    Above,
}

impl Band {
    fn all() -> impl Iterator<Item = Self> {
        [Self::Below].into_iter().chain((0..BANDS).map(Self::Tenth)).chain([Self::Above])
    }

    fn of(quote: &Quote) -> Option<Self> {
        let (premium, floor, ceiling) = (quote.premium?, quote.floor?, quote.ceiling?);
        match quote.verdict {
            Verdict::Below => Some(Self::Below),
            Verdict::Above => Some(Self::Above),
            Verdict::Within => {
                let tenths = ((premium - floor) * Exact::new(BANDS as u32, 0)).over(ceiling - floor);
                Some(Self::Tenth((tenths.to_f64() as usize).min(BANDS - 1)))
            }
            Verdict::Unreadable => None,
        }
    }

    fn name(self) -> String {
        match self {
            Self::Below => "Below".to_owned(),
            Self::Tenth(tenth) => format!("{}–{}%", tenth * 100 / BANDS, (tenth + 1) * 100 / BANDS),
            Self::Above => "Above".to_owned(),
        }
    }
}

impl Checked {
    fn label(&self) -> &'static str {
        if self.illustrative { ILLUSTRATIVE } else { "" }
    }

    /// The verdicts by class, and where the quotes sit between their limits.
    pub fn summary(&self) -> Report<QuoteSummary> {
        let mut by_class = hashbrown::HashMap::<Option<&str>, Vec<&Quote>>::new();
        self.quotes
            .iter()
            .for_each(|quote| by_class.entry(quote.floor.map(|_| quote.class.as_str())).or_default().push(quote));
        let mut classes: Vec<&str> = by_class.keys().flatten().copied().collect();
        classes.sort_by(|a, b| natural_order(a, b));
        let line = |name: &str, quotes: &[&Quote]| {
            let differences =
                || quotes.iter().filter_map(|quote| quote.difference).filter(|difference| *difference != Exact::ZERO);
            let worst = [
                differences().min().filter(|least| *least < Exact::ZERO),
                differences().max().filter(|most| *most > Exact::ZERO),
            ];
            [row![name, whole(quotes.len())], tally(quotes.iter().copied()).map(whole).into(), worst.map(money).into()]
                .concat()
        };
        let rows = classes
            .iter()
            .map(|class| line(class, &by_class[&Some(*class)]))
            .chain(by_class.get(&None).map(|quotes| line("No limits found", quotes)))
            .chain([line("Total", &self.quotes.iter().collect::<Vec<_>>())]);
        let by_class = Exhibit::new(
            "by-class",
            "Quotes by class",
            ["Class", "Quotes", "Within", "Below", "Above", "Unreadable", "Furthest below", "Furthest above"],
            rows,
        );
        let bands: Vec<Band> = self.quotes.iter().filter_map(Band::of).collect();
        let positions = columns::QUOTE_BAND
            .exhibit(
                "Where quotes sit between floor and ceiling",
                Band::all().map(|band| row![band.name(), whole(bands.iter().filter(|&&own| own == band).count())]),
            )
            .note("0% is the floor and 100% is the ceiling.");
        let [within, below, above, unreadable] = tally(self.quotes.iter());
        Report {
            figures: QuoteSummary {
                within,
                below,
                above,
                unreadable,
                classes: classes.into_iter().map(str::to_owned).collect(),
            },
            exhibits: vec![by_class, positions],
        }
        .labelled(self.label())
    }

    /// The indices of the quotes that pass a filter. `text` is looked for in each of the user's own cells.
    pub fn matching(&self, verdicts: &[Verdict], class: Option<&str>, text: &str) -> Vec<usize> {
        let text = text.trim().to_lowercase();
        let columns: Vec<_> = self
            .table
            .columns()
            .filter(|_| !text.is_empty())
            .map(|column| column.texts().map(|cell| cell.to_lowercase().contains(&text)))
            .collect();
        let passes = |(row, quote): &(usize, &Quote)| {
            verdicts.contains(&quote.verdict)
                && class.is_none_or(|class| class == quote.class)
                && (text.is_empty() || columns.iter().any(|found| *found.at(*row)))
        };
        self.quotes.iter().enumerate().filter(passes).map(|(row, _)| row).collect()
    }

    /// The user's own columns, cell for cell, and then ours.
    pub fn exhibit(&self, rows: impl IntoIterator<Item = usize>) -> Exhibit {
        let own: Vec<_> = self.table.columns().collect();
        let ours = ["verdict", "floor", "ceiling", "difference", "reason", "row"].map(|name| {
            if own.iter().any(|column| column.name().eq_ignore_ascii_case(name)) {
                format!("ratebook_{name}")
            } else {
                name.to_owned()
            }
        });
        let (roles, end) = quotes::columns(&self.table, QuoteBasis::default()).ok().unzip();
        let of_role = |role: Role| roles.as_ref().and_then(|roles| roles.get(role));
        let dated = [of_role(Role::Date), end.flatten()].into_iter().flatten();
        let dates: Vec<_> =
            dated.filter_map(|column| Some((column.index, column.dates(&mut Vec::new()).ok()?))).collect();
        let premiums = of_role(Role::Premium).map(|column| column.index);
        let entry = |column: &Column, row: usize| {
            let day = dates
                .iter()
                .find(|(index, _)| *index == column.index)
                .and_then(|(_, dates)| Date::parse(dates.at(row)));
            let text = column.text(row).to_owned();
            match (day, self.quotes[row].premium.filter(|_| premiums == Some(column.index))) {
                (Some(day), _) => Entry { text, ..date(day) },
                (_, Some(premium)) => as_written(text, premium),
                _ => text.into(),
            }
        };
        let rows = rows.into_iter().map(|row| {
            let quote = &self.quotes[row];
            let line = Entry { text: quote.row.to_string(), ..whole(quote.row as usize) };
            own.iter()
                .map(|column| entry(column, row))
                .chain(row![
                    VERDICTS[quote.verdict as usize],
                    money(quote.floor),
                    money(quote.ceiling),
                    money(quote.difference),
                    &quote.reason,
                    line
                ])
                .collect()
        });
        Exhibit::new("quotes", "Checked quotes", own.iter().map(|column| column.name()).chain(ours), rows)
            .note(self.label())
    }
}
