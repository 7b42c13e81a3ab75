//! The summary and the export of checked quotes.

use super::Report;
use super::columns;
use crate::date::Date;
use crate::exhibit::{Entry, Exhibit, as_written, date, delimited, money, row, whole};
use crate::labels::ILLUSTRATIVE;
use crate::money::Exact;
use crate::schedule::Verdict;
use crate::schedule::quotes::{self, Checked, Judged, QuoteBasis, Quotes, Verdicts};
use crate::table::{Column, Role};
use crate::text::natural_order;
use crate::wire::{apply, shown};
use hashbrown::HashMap;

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

/// The verdicts on some quotes.
#[derive(Clone, Copy, Default)]
struct Counted {
    by_verdict: [usize; 4],
    furthest_below: Exact,
    furthest_above: Exact,
}

impl Counted {
    fn add(&mut self, quote: &Judged) {
        let difference = quote.difference.unwrap_or_default();
        self.by_verdict[quote.verdict as usize] += 1;
        self.furthest_below = self.furthest_below.min(difference);
        self.furthest_above = self.furthest_above.max(difference);
    }

    fn row(self, name: &str) -> Vec<Entry> {
        let furthest =
            [self.furthest_below, self.furthest_above].map(|own| money(Some(own).filter(|&own| own != Exact::ZERO)));
        [row![name, whole(self.by_verdict.iter().sum())], self.by_verdict.map(whole).into(), furthest.into()].concat()
    }
}

/// Where a readable quote sits against its limits.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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

    fn of(quote: &Judged) -> Option<Self> {
        let (premium, [floor, ceiling]) = (quote.premium?, quote.limits?);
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

fn label(checked: &dyn Quotes) -> &'static str {
    if checked.is_illustrative() { ILLUSTRATIVE } else { "" }
}

fn summary(checked: &dyn Quotes) -> Report<QuoteSummary> {
    let (mut total, mut by_class, mut bands) =
        (Counted::default(), HashMap::<_, Counted>::new(), HashMap::<_, usize>::new());
    for quote in checked.all() {
        total.add(&quote);
        by_class.entry(quote.limits.map(|_| quote.class)).or_default().add(&quote);
        *bands.entry(Band::of(&quote)).or_default() += 1;
    }
    let mut classes: Vec<&str> = by_class.keys().flatten().copied().collect();
    classes.sort_by(|a, b| natural_order(a, b));
    let rows = classes
        .iter()
        .map(|class| by_class[&Some(*class)].row(class))
        .chain(by_class.get(&None).map(|counted| counted.row("No limits found")))
        .chain([total.row("Total")]);
    let headings = ["Class", "Quotes", "Within", "Below", "Above", "Unreadable", "Furthest below", "Furthest above"];
    let by_class = Exhibit::new("by-class", "Quotes by class", headings, rows).in_currency(checked.currency());
    let rows = Band::all().map(|band| row![band.name(), whole(bands.get(&Some(band)).copied().unwrap_or(0))]);
    let positions = columns::QUOTE_BAND
        .exhibit("Where quotes sit between floor and ceiling", rows)
        .note("0% is the floor and 100% is the ceiling.");

    let [within, below, above, unreadable] = total.by_verdict;
    let figures =
        QuoteSummary { within, below, above, unreadable, classes: classes.into_iter().map(str::to_owned).collect() };
    Report { figures, exhibits: vec![by_class, positions] }.labelled(label(checked))
}

fn matching(checked: &dyn Quotes, verdicts: &[Verdict], class: Option<&str>, text: &str) -> Vec<usize> {
    let text = text.trim().to_lowercase();
    let searched = checked.table().columns().filter(|_| !text.is_empty());
    let columns: Vec<_> =
        searched.map(|column| column.texts().map(|cell| cell.to_lowercase().contains(&text))).collect();
    let passes = |(row, quote): &(usize, Judged)| {
        verdicts.contains(&quote.verdict)
            && class.is_none_or(|class| class == quote.class)
            && (text.is_empty() || columns.iter().any(|found| *found.at(*row)))
    };
    checked.all().enumerate().filter(passes).map(|(row, _)| row).collect()
}

/// The user's own, and then ours.
fn headings(own: &[Column]) -> Vec<String> {
    let is_taken = |name: &str| own.iter().any(|column| column.name().eq_ignore_ascii_case(name));
    let ours = ["verdict", "floor", "ceiling", "difference", "reason", "row"];
    let ours = ours.map(|name| if is_taken(name) { format!("ratebook_{name}") } else { name.to_owned() });
    own.iter().map(|column| column.name()).chain(ours).collect()
}

fn amounts(quote: &Judged) -> [Option<Exact>; 3] {
    let (floor, ceiling) = quote.limits.map(Into::into).unzip();
    [floor, ceiling, quote.difference]
}

fn exhibit(checked: &dyn Quotes, rows: &mut dyn Iterator<Item = usize>) -> Exhibit {
    let own: Vec<_> = checked.table().columns().collect();
    let (roles, end) = quotes::columns(checked.table(), QuoteBasis::default()).ok().unzip();
    let of_role = |role: Role| roles.as_ref().and_then(|roles| roles.get(role));
    let dated = [of_role(Role::Date), end.flatten()].into_iter().flatten();
    let dates: Vec<_> = dated.filter_map(|column| Some((column.index, column.dates(&mut Vec::new()).ok()?))).collect();
    let premiums = of_role(Role::Premium).map(|column| column.index);
    let entry = |column: &Column, row: usize| {
        let day =
            dates.iter().find(|(index, _)| *index == column.index).and_then(|(_, dates)| Date::parse(dates.at(row)));
        let text = column.text(row).to_owned();
        match (day, checked.judged(row).premium.filter(|_| premiums == Some(column.index))) {
            (Some(day), _) => Entry { text, ..date(day) },
            (_, Some(premium)) => as_written(text, premium),
            _ => text.into(),
        }
    };
    let rows = rows.map(|row| {
        let (quote, line) = (checked.judged(row), checked.table().line(row));
        let [floor, ceiling, difference] = amounts(&quote).map(money);
        let line = Entry { text: line.to_string(), ..whole(line as usize) };
        let ours = row![VERDICTS[quote.verdict as usize], floor, ceiling, difference, checked.reason(row), line];
        own.iter().map(|column| entry(column, row)).chain(ours).collect()
    });
    Exhibit::new("quotes", "Checked quotes", headings(&own), rows).note(label(checked)).in_currency(checked.currency())
}

macro_rules! reports {
    ($($checked:ty),*) => {$(
        impl $checked {
            /// The verdicts by class, and where the quotes sit between their limits.
            pub fn summary(&self) -> Report<QuoteSummary> {
                summary(self)
            }

            /// The indices of the quotes that pass a filter. `text` is looked for in each of the user's own cells.
            pub fn matching(&self, verdicts: &[Verdict], class: Option<&str>, text: &str) -> Vec<usize> {
                matching(self, verdicts, class, text)
            }

            /// The user's own columns, cell for cell, and then ours.
            pub fn exhibit(&self, rows: impl IntoIterator<Item = usize>) -> Exhibit {
                exhibit(self, &mut rows.into_iter())
            }
        }
    )*};
}

reports!(Checked, Verdicts);

impl Verdicts {
    /// That exhibit as CSV, without its notes. It comes in pieces, so that it need never be held whole.
    pub fn csv<'a>(&'a self, rows: impl Iterator<Item = usize> + 'a) -> impl Iterator<Item = String> + 'a {
        const ROWS_IN_PIECE: usize = 4096;
        let own: Vec<Column> = self.table().columns().collect();
        let first = delimited([headings(&own)], b',');
        let mut rows = rows.map(move |row| {
            let quote = self.judged(row);
            let amounts = amounts(&quote).map(|amount| amount.map(|own| own.trimmed().to_string()).unwrap_or_default());
            let cells = own.iter().map(|column| column.text(row)).chain([VERDICTS[quote.verdict as usize]]);
            cells
                .map(str::to_owned)
                .chain(amounts)
                .chain([self.reason(row), self.table().line(row).to_string()])
                .collect()
        });
        let next = move || Some(delimited(rows.by_ref().take(ROWS_IN_PIECE), b',')).filter(|piece| !piece.is_empty());
        [first].into_iter().chain(std::iter::from_fn(next))
    }
}
