//! The review: from the risk premium to the Class 1 floor and ceiling.
//!
//! ```text
//! discounted = risk premium × discounted factor − injury scheme's part × its factor
//! Class 1    = discounted ÷ mean relativity
//! limit      = (Class 1 × (1 + claims handling) + policy costs + reinsurance) ÷ (1 − margin)
//! ```
//!
//! Start at [`Review::limits`]. A [`PastReview`] keeps what an earlier one advised and forecast.

mod assumptions;
mod economy;
mod past;
mod reconciliation;
mod risk;
pub(crate) mod settlements;
pub(crate) mod superimposed;

pub use assumptions::{Assumption, Setting, Variation};
pub use economy::{Economy, Factors};
pub use past::{Comparing, PastReview};
pub use reconciliation::{Movement, reconcile};
pub use risk::{Loading, Recovery, Risk, Severity};
pub use settlements::SettlementForecast;
pub use superimposed::{AccidentSpan, SuperimposedTable};

use crate::development::Selection;
use crate::money::Exact;
use crate::notice::{Code, Notice, Result, require};
use crate::text::{percent, quoted};
use crate::wire::{apply, shown, stored};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

// Where each limit is, in a pair of them.
const FLOOR: usize = 0;
const CEILING: usize = 1;

/// What turns a discounted risk premium into one limit.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Expenses {
    /// A share of the claims.
    pub claims_handling: f64,
    /// Dollars a policy.
    pub policy_costs: f64,
    /// Dollars a policy.
    pub reinsurance: f64,
    /// A share of the premium.
    pub margin: f64,
    /// The name of a scenario that this limit assumes.
    pub scenario: Option<String>,
}

/// The inputs that come from an analysis, in place of those typed.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Links {
    /// The core frequency, from claim development.
    pub frequency: bool,
    /// The severities' shares, from claim development.
    pub shares: bool,
    /// The severities' sizes, from single claims.
    pub sizes: bool,
    /// The size that recent claims point to, from single claims.
    pub emerging_size: bool,
    /// The payment pattern, from single claims.
    pub pattern: bool,
    /// The frequency and size of each recovery that has its own triangles.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "ts", ts(as = "Option<_>", optional))]
    pub recoveries: bool,
}

/// An earlier review's risk premium, which this one is reconciled from.
#[apply(stored!)]
pub struct Earlier {
    /// What tables call it.
    pub name: String,
    /// Its assumptions, in the dollars of its own time.
    pub risk: Risk,
}

/// Two assumptions, by key, and the values that each takes. Without values, steps either side of its own.
#[apply(stored!)]
#[serde(default)]
pub struct TwoWay {
    /// The key of the assumption that changes from row to row.
    pub down: String,
    /// One for each row.
    pub down_values: Vec<f64>,
    /// The key of the assumption that changes from column to column.
    pub across: String,
    /// One for each column.
    pub across_values: Vec<f64>,
}

impl Default for TwoWay {
    fn default() -> Self {
        Self {
            down: "frequency".to_owned(),
            down_values: Vec::new(),
            across: "size".to_owned(),
            across_values: Vec::new(),
        }
    }
}

/// Every assumption behind the floor and ceiling. Rates are fractions, so 4% is 0.04.
#[apply(stored!)]
#[serde(default)]
pub struct Review {
    /// Where its typed figures come from.
    pub source: String,
    /// Which inputs an analysis supplies.
    pub links: Links,
    /// The frequencies and sizes of claims.
    pub risk: Risk,
    /// The latest year's frequency, for [`Review::responsive`].
    pub responsive_frequency: Option<f64>,
    /// The size in dollars that recent claims point to, for [`Review::responsive`].
    pub emerging_size: Option<f64>,
    /// When claims are paid, and the rates that inflate and discount them.
    pub economy: Economy,
    /// The costs that moved to the injury scheme, in dollars a vehicle.
    pub injury_scheme: f64,
    /// Those costs' own factor for inflation and discounting.
    pub injury_scheme_factor: f64,
    /// Without one, the mean of the study's relativities, weighted by the latest exposure.
    pub mean_relativity: Option<f64>,
    /// The expenses and margin in the lowest premium allowed.
    pub floor: Expenses,
    /// The expenses and margin in the highest premium allowed.
    pub ceiling: Expenses,
    /// Whether the expenses are only an illustration.
    pub illustrative: bool,
    /// The review to reconcile from, if any.
    pub earlier: Option<Earlier>,
    /// Other sets of assumptions, which a limit may adopt by name.
    pub scenarios: Vec<Variation>,
    /// The two-way table of sensitivities.
    pub grid: TwoWay,
    /// Whether size moves against any change in frequency, by half of it.
    pub size_offsets_frequency: bool,
    /// How the linked frequency and shares are selected.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional = nullable))]
    pub selection: Option<Selection>,
    /// The reviews before this one, oldest first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<_>", optional))]
    pub past: Vec<PastReview>,
    /// How experience is held against their forecasts.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional = nullable))]
    pub comparing: Option<Comparing>,
    /// What the table of superimposed inflation shows.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional = nullable))]
    pub superimposed_table: Option<SuperimposedTable>,
    /// The actuary's own words, by the id of the briefing's section.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    #[cfg_attr(feature = "ts", ts(as = "Option<_>", optional))]
    pub comments: BTreeMap<String, String>,
}

impl Default for Review {
    fn default() -> Self {
        Self {
            source: String::new(),
            links: Links::default(),
            risk: Risk::default(),
            responsive_frequency: None,
            emerging_size: None,
            economy: Economy::default(),
            injury_scheme: 0.0,
            injury_scheme_factor: 1.0,
            mean_relativity: None,
            floor: Expenses {
                claims_handling: 0.04,
                policy_costs: 7.0,
                reinsurance: 2.0,
                margin: 0.03,
                scenario: None,
            },
            ceiling: Expenses {
                claims_handling: 0.06,
                policy_costs: 9.0,
                reinsurance: 2.5,
                margin: 0.08,
                scenario: None,
            },
            illustrative: true,
            earlier: None,
            scenarios: Vec::new(),
            grid: TwoWay::default(),
            size_offsets_frequency: false,
            selection: None,
            past: Vec::new(),
            comparing: None,
            superimposed_table: None,
            comments: BTreeMap::new(),
        }
    }
}

/// One limit, and the steps to it from the risk premium. Amounts are dollars a vehicle, and are not rounded.
#[apply(shown!)]
pub struct Limit {
    /// Over all vehicles, in today's dollars.
    pub risk_premium: f64,
    /// For inflation alone. It is shown, but is not itself a step.
    pub inflated_factor: f64,
    /// For inflation and discounting together.
    pub discounted_factor: f64,
    /// The injury scheme's part, after its own factor.
    pub injury_scheme: f64,
    /// Over all vehicles, after the injury scheme's part comes off.
    pub discounted: f64,
    /// The average vehicle's cost over that of Class 1.
    pub mean_relativity: f64,
    /// The discounted premium over the mean relativity.
    pub class_one: f64,
    /// Its share of the Class 1 claims, in dollars.
    pub claims_handling: f64,
    /// As in the limit's [`Expenses`].
    pub policy_costs: f64,
    /// As in the limit's [`Expenses`].
    pub reinsurance: f64,
    /// Its share of the limit, in dollars.
    pub margin: f64,
    /// The Class 1 claims, the three expenses and the margin together.
    pub limit: f64,
}

impl Limit {
    /// The limit in dollars, rounded to the cent.
    pub fn in_cents(&self) -> Exact {
        Exact::of(self.limit).unwrap_or_default().cents()
    }
}

/// Refuses a rate that no one could mean, and queries one that looks a hundred times too large or too small.
fn check_rate(
    rate: f64,
    field: &str,
    name: &str,
    possible: RangeInclusive<f64>,
    usual: RangeInclusive<f64>,
    notices: &mut Vec<Notice>,
) -> Result<()> {
    let slip = |way: &str, meant: f64| {
        format!("{name} is {}, which looks a hundred times too {way}. Did you mean {}?", percent(rate), percent(meant))
    };
    require(
        possible.contains(&rate),
        field,
        if rate < 0.0 && *possible.start() == 0.0 {
            format!("{name} cannot be negative.")
        } else {
            slip("large", rate / 100.0)
        },
    )?;
    if rate != 0.0 && !usual.contains(&rate.abs()) {
        let message = if rate.abs() > *usual.end() { slip("large", rate / 100.0) } else { slip("small", rate * 100.0) };
        notices.push(Notice::warning(Code::OddRate, message).at(field));
    }
    Ok(())
}

/// Shares may miss 100% by as much as rounding each to a tenth of a point would. They are then scaled to it.
fn check_shares(shares: &[f64], field: &str, name: &str) -> Result<()> {
    let sum: f64 = shares.iter().sum();
    require(shares.iter().all(|&share| share >= 0.0), field, format!("{name} cannot be negative."))?;
    require(
        (sum - 1.0).abs() <= 0.0005 * shares.len() as f64 + 1e-12,
        field,
        format!("{name} add up to {}, not 100%.", percent(sum)),
    )
}

fn check_dollars(amount: f64, field: &str, name: &str) -> Result<()> {
    require((0.0..=1e9).contains(&amount), field, format!("{name} must be from $0 to $1 billion."))
}

impl Review {
    fn expenses(&self) -> [(&'static str, &Expenses); 2] {
        [("floor", &self.floor), ("ceiling", &self.ceiling)]
    }

    /// Refuses an impossible assumption and warns of an unlikely one, naming its field.
    pub fn check(&self, notices: &mut Vec<Notice>) -> Result<()> {
        self.risk.check("review.risk", notices)?;
        self.economy.check(notices)?;
        self.responsive_frequency
            .map(|rate| risk::check_frequency(rate, "review.responsive_frequency", notices))
            .transpose()?;
        check_dollars(self.emerging_size.unwrap_or(0.0), "review.emerging_size", "The emerging size")?;
        check_dollars(self.injury_scheme, "review.injury_scheme", "The injury scheme's part")?;
        require(
            (0.2..=5.0).contains(&self.injury_scheme_factor),
            "review.injury_scheme_factor",
            "The injury scheme's factor must be from 20% to 500%, where 100% changes nothing.",
        )?;
        require(
            self.injury_scheme * self.injury_scheme_factor < self.risk.premium() * self.economy.factors().discounted,
            "review.injury_scheme",
            "The injury scheme's part must be less than the whole premium.",
        )?;
        require(
            self.mean_relativity.is_none_or(|mean| (0.05..=20.0).contains(&mean)),
            "review.mean_relativity",
            "The mean relativity must be from 5% to 2,000%.",
        )?;
        for (limit, expenses) in self.expenses() {
            let field = |name: &str| format!("review.{limit}.{name}");
            require(
                expenses.margin < 1.0,
                &field("margin"),
                "A profit margin must be below 100%, because it is a share of the premium.",
            )?;
            check_rate(expenses.margin, &field("margin"), "The profit margin", -1.0..=1.0, 0.002..=0.5, notices)?;
            check_rate(
                expenses.claims_handling,
                &field("claims_handling"),
                "Claims handling",
                0.0..=1.0,
                0.002..=0.5,
                notices,
            )?;
            check_dollars(expenses.policy_costs, &field("policy_costs"), "Policy costs")?;
            check_dollars(expenses.reinsurance, &field("reinsurance"), "Reinsurance")?;
        }
        Ok(())
    }

    /// The same review on the latest year's frequency, with size halfway to the emerging size.
    pub fn responsive(&self) -> Option<Self> {
        let mut review = self.responsive_frequency.or(self.emerging_size).map(|_| self.clone())?;
        review.risk.frequency = self.responsive_frequency.unwrap_or(self.risk.frequency);
        review.risk.set_size((self.risk.size() + self.emerging_size.unwrap_or(self.risk.size())) / 2.0);
        Some(review)
    }

    fn limit(&self, expenses: &Expenses) -> Limit {
        let risk_premium = self.risk.premium();
        let factors = self.economy.factors();
        let mean_relativity = self.mean_relativity.unwrap_or(1.0);
        let injury_scheme = self.injury_scheme * self.injury_scheme_factor;
        let discounted = risk_premium * factors.discounted - injury_scheme;
        let class_one = discounted / mean_relativity;
        let claims_handling = class_one * expenses.claims_handling;
        let Expenses { policy_costs, reinsurance, .. } = *expenses;
        let limit = (class_one + claims_handling + policy_costs + reinsurance) / (1.0 - expenses.margin);
        Limit {
            risk_premium,
            inflated_factor: factors.inflated,
            discounted_factor: factors.discounted,
            injury_scheme,
            discounted,
            mean_relativity,
            class_one,
            claims_handling,
            policy_costs,
            reinsurance,
            margin: limit * expenses.margin,
            limit,
        }
    }

    /// The floor and the ceiling. A limit's own scenario moves each assumption by what it moves it in `base`.
    ///
    /// ```
    /// use ratebook_core::review::{Economy, Review, Risk, Severity};
    ///
    /// let severities = vec![Severity { name: "All".to_owned(), share: 1.0, size: 100_000.0 }];
    /// let review = Review {
    ///     risk: Risk { frequency: 0.002, severities, ..Risk::default() },
    ///     economy: Economy { pattern: vec![1.0], wages: vec![0.0], returns: vec![0.0], ..Economy::default() },
    ///     ..Review::default()
    /// };
    /// let [floor, _ceiling] = review.limits(&review)?;
    /// // $200 of claims, 4% of that for handling, $7 of policy costs, $2 of reinsurance and a margin of 3%.
    /// assert!((floor.limit - 217.0 / 0.97).abs() < 1e-9);
    /// # Ok::<(), ratebook_core::notice::Notice>(())
    /// ```
    pub fn limits(&self, base: &Self) -> Result<[Limit; 2]> {
        let limit = |side: usize| {
            let (name, expenses) = self.expenses()[side];
            let Some(wanted) = &expenses.scenario else { return Ok(self.limit(expenses)) };
            let unknown = || {
                Notice::error(Code::BadValue, format!("There is no scenario {}.", quoted(wanted)))
                    .at(&format!("review.{name}.scenario"))
            };
            let scenario = self.scenarios.iter().find(|scenario| scenario.name == *wanted).ok_or_else(unknown)?;
            let moved = |setting: &Setting| {
                Ok(Setting {
                    value: setting.value
                        + (self.assumption(&setting.assumption)?.value - base.assumption(&setting.assumption)?.value),
                    ..setting.clone()
                })
            };
            let settings = scenario.settings.iter().map(moved).collect::<Result<Vec<_>>>();
            let varied = settings
                .and_then(|settings| self.varied(&settings))
                .map_err(|error| error.within(wanted).at(&format!("review.{name}.scenario")))?;
            Ok(varied.limit(varied.expenses()[side].1))
        };
        Ok([limit(FLOOR)?, limit(CEILING)?])
    }
}
