//! Class relativities: from experience and a model to estimates, their checks, and what is adopted.
//!
//! ```text
//! frequency   claims, as over-dispersed Poisson, with log exposure as an offset
//! size        cost ÷ claims, weighted by claims, with a variance that goes as a power of the mean
//! relativity  the class's fitted mean ÷ the base's, in the last period fitted
//! premium     frequency relativity × size relativity
//! ```
//!
//! Start at [`Fitted::new`]. [`suggest()`] looks for what a [`Model`] lacks, and [`backtest()`] scores its predictions.

pub mod adoption;
mod backtest;
mod bands;
mod classes;
mod credibility;
mod curves;
mod departure;
mod estimate;
mod factors;
mod history;
mod measure_data;
mod model;
mod outsized;
mod portfolio;
mod r_penalised;
mod r_script;
mod search;
mod single_claims;
mod suggest;
mod suggestion;
mod surface;
mod table_rows;
mod tables;
mod tabulation;
mod towards;
pub mod trends;
pub mod validation;
pub mod who_pays;

pub use backtest::{Backtest, backtest};
pub use classes::RatingClass;
pub use credibility::{ClassCredibility, Complement};
pub(crate) use departure::Departure;
pub use estimate::{Estimate, Fitted, cov, interval};
pub use factors::FactorEstimates;
pub use history::{History, Point};
pub use model::{ClassCode, Imputed, Interval, Measure, Model, Part, PeriodWeight, SizeAdjustment, Tie};
pub(crate) use outsized::outsized_cost;
pub use portfolio::MANY_CLASSES;
pub(crate) use suggest::{missed, trend_warning};
pub use suggest::{missed_trends, suggest, suggest_with_progress, suggested};
pub use suggestion::{Change, Suggestion};
pub use tables::RelativityTables;
pub(crate) use tables::{CLASS, Joint, OneWay};
