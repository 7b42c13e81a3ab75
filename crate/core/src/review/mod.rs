//! The review: from the risk premium to the Class 1 floor and ceiling.

mod assumptions;
mod economy;
mod reconciliation;
mod risk;

pub use assumptions::{Assumption, Setting, Variation};
pub use economy::{Economy, Factors};
pub use reconciliation::{Movement, reconcile};
pub use risk::{Loading, Recovery, Risk, Severity};

use crate::money::Exact;
use crate::notice::{Code, Notice, Result, require};
use crate::text::{percent, quoted};
use crate::wire::{apply, shown, stored};

/// What turns a discounted risk premium into one limit.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Expenses {
    /// A share of the claims.
    pub claims_handling: f64,
    pub policy_costs: f64,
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
    pub frequency: bool,
    pub shares: bool,
    pub sizes: bool,
    pub emerging_size: bool,
    pub pattern: bool,
}

#[apply(stored!)]
pub struct Earlier {
    pub name: String,
    pub risk: Risk,
}

/// Two assumptions, by key, and the values that each takes. Without values, steps either side of its own.
#[apply(stored!)]
#[serde(default)]
pub struct TwoWay {
    pub down: String,
    pub down_values: Vec<f64>,
    pub across: String,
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

#[apply(stored!)]
#[serde(default)]
pub struct Review {
    /// Where its typed figures come from.
    pub source: String,
    pub links: Links,
    pub risk: Risk,
    /// The one-year frequency, and the size that recent claims point to.
    pub responsive_frequency: Option<f64>,
    pub emerging_size: Option<f64>,
    pub economy: Economy,
    /// The costs that moved to the injury scheme, per vehicle, and their own factor for inflation and discounting.
    pub injury_scheme: f64,
    pub injury_scheme_factor: f64,
    /// Without one, the mean of the study's relativities, weighted by the latest exposure.
    pub mean_relativity: Option<f64>,
    pub floor: Expenses,
    pub ceiling: Expenses,
    /// Whether the expenses are only an illustration.
    pub illustrative: bool,
    pub earlier: Option<Earlier>,
    pub scenarios: Vec<Variation>,
    pub grid: TwoWay,
    /// Whether size moves against any change in frequency, by half of it.
    pub size_offsets_frequency: bool,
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
        }
    }
}

/// One limit, and the steps to it from the risk premium.
#[apply(shown!)]
pub struct Limit {
    pub risk_premium: f64,
    pub inflated_factor: f64,
    pub discounted_factor: f64,
    pub injury_scheme: f64,
    /// Over all vehicles, after the injury scheme's part comes off.
    pub discounted: f64,
    pub mean_relativity: f64,
    pub class_one: f64,
    pub claims_handling: f64,
    pub policy_costs: f64,
    pub reinsurance: f64,
    pub margin: f64,
    pub limit: f64,
}

impl Limit {
    pub fn in_cents(&self) -> Exact {
        Exact::of(self.limit).unwrap_or_default().cents()
    }
}

/// Refuses a rate that no one could mean, and queries one that looks a hundred times too large or too small.
fn check_rate(
    rate: f64,
    field: &str,
    name: &str,
    possible: (f64, f64),
    usual: (f64, f64),
    notices: &mut Vec<Notice>,
) -> Result<()> {
    let slip = |way: &str, meant: f64| {
        format!("{name} is {}, which looks a hundred times too {way}. Did you mean {}?", percent(rate), percent(meant))
    };
    require(
        rate <= possible.1 && rate >= possible.0,
        field,
        if rate < 0.0 && possible.0 == 0.0 {
            format!("{name} cannot be negative.")
        } else {
            slip("large", rate / 100.0)
        },
    )?;
    if rate != 0.0 && !(usual.0..=usual.1).contains(&rate.abs()) {
        let message = if rate.abs() > usual.1 { slip("large", rate / 100.0) } else { slip("small", rate * 100.0) };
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
            check_rate(expenses.margin, &field("margin"), "The profit margin", (-1.0, 1.0), (0.002, 0.5), notices)?;
            check_rate(
                expenses.claims_handling,
                &field("claims_handling"),
                "Claims handling",
                (0.0, 1.0),
                (0.002, 0.5),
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
        let (risk_premium, factors, mean_relativity) =
            (self.risk.premium(), self.economy.factors(), self.mean_relativity.unwrap_or(1.0));
        let injury_scheme = self.injury_scheme * self.injury_scheme_factor;
        let discounted = risk_premium * factors.discounted - injury_scheme;
        let class_one = discounted / mean_relativity;
        let (claims_handling, policy_costs, reinsurance) =
            (class_one * expenses.claims_handling, expenses.policy_costs, expenses.reinsurance);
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
        Ok([limit(0)?, limit(1)?])
    }
}
