//! How a price moves with the review's assumptions: one at a time, and any two together.

use super::columns;
use super::{Report, tables};
use crate::exhibit::{Exhibit, Unit, dollars, row};
use crate::labels::ILLUSTRATIVE_EXPENSES;
use crate::money::Exact;
use crate::notice::{Notice, Result, require};
use crate::review::{Assumption, Limit, Review, Setting, Variation};
use crate::schedule::{Limits, Side};
use crate::study::{Rates, Study};
use crate::text::{self, class_title, figure};
use crate::wire::{apply, stored};

/// The price that a sensitivity follows.
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum PriceTarget {
    /// The average vehicle's claims.
    RiskPremium,
    /// A class's lowest premium.
    Floor,
    /// Its highest.
    Ceiling,
}

impl Assumption {
    fn short_name(&self) -> &str {
        self.name.split([':', ',']).next().unwrap_or("")
    }

    fn written(&self, value: f64) -> String {
        match self.unit {
            Unit::Percent => text::percent(value),
            Unit::Dollars => dollars(value, if value.abs() < 1e3 { 2 } else { 0 }).text,
            Unit::Plain => figure(value),
        }
    }

    /// Its value moved by some of its usual steps: half a point for a yearly rate, and otherwise 5%.
    fn stepped(&self, steps: f64) -> f64 {
        let is_rate = ["wages", "return", "gap", "superimposed"].contains(&self.key.as_str());
        self.value + steps * if is_rate { 0.005 } else { 0.05 * self.value }
    }
}

/// The assumptions that every review is tested on.
fn usual_assumptions(review: &Review) -> impl Iterator<Item = Assumption> {
    let keys = ["frequency", "size", "superimposed", "gap", "mean_term"];
    review.assumptions().into_iter().filter(move |own| keys.contains(&own.key.as_str()))
}

fn usual_scenarios(review: &Review) -> Vec<Variation> {
    let usual = usual_assumptions(review);
    let scenario = |own: &Assumption, value: f64| Variation {
        name: format!("{} {}", own.short_name(), own.written(value)),
        settings: vec![Setting { assumption: own.key.clone(), value }],
    };
    usual
        .flat_map(|own| [-1.0, 1.0].map(|steps| scenario(&own, own.stepped(steps))))
        .filter(|scenario| review.varied(&scenario.settings).is_ok())
        .collect()
}

/// The price with some assumptions set otherwise.
type PriceAt<'a> = &'a dyn Fn(&[Setting]) -> Result<f64>;

/// Each scenario alone, the largest change first.
fn one_way(review: &Review, price: PriceAt, base: f64, subject: &str) -> Result<Exhibit> {
    let mut scenarios = Vec::new();
    for (i, scenario) in review.scenarios.iter().chain(&usual_scenarios(review)).enumerate() {
        let price = price(&scenario.settings)
            .map_err(|error: Notice| error.within(&scenario.name).at(&format!("review.scenarios.{i}.name")))?;
        scenarios.extend((i < review.scenarios.len() || price != base).then(|| (scenario.name.clone(), price)));
    }
    scenarios.sort_by(|a, b| (b.1 - base).abs().total_cmp(&(a.1 - base).abs()));
    let rows =
        scenarios.into_iter().map(|(name, price)| row![name, dollars(price, 2), dollars(price - base, 2).signed()]);
    Ok(columns::ONE_WAY
        .exhibit(format!("What each scenario does to {subject}"), rows)
        .note(format!("It is {} now.", dollars(base, 2).text)))
}

/// Each usual assumption a step either way, the widest swing first.
fn tornado(review: &Review, price: PriceAt, base: f64, subject: &str) -> Exhibit {
    let swing = |own: Assumption| {
        let values = [-1.0, 1.0].map(|steps| own.stepped(steps));
        let changes = values.map(|value| Some(price(&[Setting { assumption: own.key.clone(), value }]).ok()? - base));
        let width: f64 = changes.iter().flatten().map(|change| change.abs()).sum();
        let [lower, higher] = values.map(|value| own.written(value));
        let [at_lower, at_higher] = changes.map(|change| dollars(change, 2).signed());
        (width > 0.0).then(|| (width, row![own.short_name(), lower, at_lower, higher, at_higher]))
    };
    let mut swings: Vec<_> = usual_assumptions(review).filter_map(swing).collect();
    swings.sort_by(|a, b| b.0.total_cmp(&a.0));
    columns::TORNADO
        .exhibit(format!("What moves {subject} most"), swings.into_iter().map(|(_, row)| row))
        .note("A yearly rate moves by half a point, and anything else by 5%.")
}

/// Two assumptions together: the change in the price, and its level.
fn two_way(review: &Review, price: PriceAt, base: f64, subject: &str) -> Result<[Exhibit; 2]> {
    let grid = &review.grid;
    require(grid.down != grid.across, "review.grid.across", "Choose two different assumptions.")?;
    let side = |key: &str, values: &[f64], name: &str| {
        let own = review.assumption(key).map_err(|error| error.at(&format!("review.grid.{name}")))?;
        let field = format!("review.grid.{name}_values");
        require(values.len() <= 15, &field, "Give up to 15 values.")?;
        let setting = |value: f64| Setting { assumption: key.to_owned(), value };
        let mut usual: Vec<f64> = [-2.0, -1.0, 0.0, 1.0, 2.0]
            .map(|steps| own.stepped(steps))
            .into_iter()
            .filter(|&value| review.varied(&[setting(value)]).is_ok())
            .collect();
        usual.dedup();
        let settings: Vec<Setting> =
            if values.is_empty() { &usual } else { values }.iter().copied().map(setting).collect();
        settings.chunks(1).try_for_each(|one| review.varied(one).map(drop)).map_err(|error| error.at(&field))?;
        Ok((settings.iter().map(|setting| own.written(setting.value)).collect::<Vec<_>>(), settings, own.name))
    };
    let ((rows, down, corner), (columns, across, top)) =
        (side(&grid.down, &grid.down_values, "down")?, side(&grid.across, &grid.across_values, "across")?);
    let prices: Vec<Vec<Option<f64>>> = down
        .iter()
        .map(|down| across.iter().map(|across| price(&[down.clone(), across.clone()]).ok()).collect())
        .collect();
    let two_way = |id: &str, title: String, entry: &dyn Fn(Option<f64>) -> _| {
        Exhibit::grid(id, title, &corner, &rows, &columns, |row, column| entry(prices[row][column]))
            .note(format!("Across: {top}."))
    };
    Ok([
        two_way("two-way-change", format!("The change in {subject}"), &|price| {
            dollars(price.map(|price| price - base), 2).signed()
        }),
        two_way("two-way", format!("The level of {subject}"), &|price| dollars(price, 2)),
    ])
}

/// `rates` must hold `class`. Without a class, a limit is Class 1's.
pub fn sensitivity(
    study: &Study,
    review: &Review,
    rates: &Rates,
    target: PriceTarget,
    class: Option<&str>,
) -> Result<Report<()>> {
    let (_, relativity) = rates.priced(class.unwrap_or(&rates.anchor))?;
    // Every price supposes limits of its own.
    let schedule = rates.at_limits(study, Limits { floor: Exact::ZERO, ceiling: Exact::ZERO })?;
    let pricer = schedule.pricer(class.unwrap_or(&rates.anchor))?;
    let price = |settings: &[Setting]| {
        let varied = review.varied(settings)?;
        let side = match target {
            PriceTarget::RiskPremium => return Ok(varied.risk.premium()),
            PriceTarget::Floor => Side::Floor,
            PriceTarget::Ceiling => Side::Ceiling,
        };
        let [floor, ceiling] = varied.limits(review)?.each_ref().map(Limit::in_cents);
        Ok(pricer.with_base(Limits { floor, ceiling }).at(relativity).on(side).to_f64())
    };
    let subject = match target {
        PriceTarget::RiskPremium => "the risk premium".to_owned(),
        _ => format!("the {} {}", class_title(class.unwrap_or("1")), format!("{target:?}").to_lowercase()),
    };
    let base = price(&[])?;
    let mut exhibits = vec![one_way(review, &price, base, &subject)?];
    exhibits.extend(two_way(review, &price, base, &subject)?);
    exhibits.push(tornado(review, &price, base, &subject));
    Ok(tables(exhibits)
        .labelled(if review.size_offsets_frequency {
            "Size moves against frequency, by half of its change."
        } else {
            ""
        })
        .labelled(if review.illustrative && target != PriceTarget::RiskPremium { ILLUSTRATIVE_EXPENSES } else { "" })
        .labelled(study.review_label()))
}
