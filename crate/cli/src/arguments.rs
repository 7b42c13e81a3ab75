//! The command line.

use crate::claims::Claims;
use crate::develop::Develop;
use crate::impact::Impact;
use crate::impact::date;
use crate::output::Format;
use crate::reading::{Reading, named};
use crate::study::StudyArguments;
use clap::{Args, Parser, Subcommand};
use ratebook_core::date::Date;
use ratebook_core::money::Exact;
use ratebook_core::relativity::Interval;
use ratebook_core::report::PriceTarget;
use ratebook_core::schedule::quotes::QuoteBasis;
use ratebook_core::study::Basis;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  ratebook fit --example qld-2016
  ratebook fit experience.csv --suggest --format csv
  ratebook premium --example qld-2016 --class 3 --floor 250 --ceiling 270
  ratebook check quotes.csv --schedule schedule.json
  ratebook impact book.csv --from this-year.json --to next-year.json --cap 10%
  ratebook develop triangle.csv --window 5 --tail 1.02
  ratebook review --example qld-2017
  ratebook claims claims.csv --terms 'severity + time' --show projection
  ratebook glm policies.csv --formula 'claims ~ area + band(age, 10)' --power 1 --exposure years

Results go to stdout and notices to stderr. The exit code is 2 for bad input.";

/// Relativities, premiums and quote checks for compulsory third party motor insurance.
#[derive(Parser)]
#[command(name = "ratebook", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[arg(long, global = true, value_enum, default_value_t = Format::Table)]
    pub format: Format,
    /// Print only the table with this id. CSV prints the first unless told otherwise
    #[arg(long, global = true, value_name = "ID", id = "only")]
    pub table: Option<String>,
    /// The date to take as today [default: the date in Brisbane, by this computer's clock]
    #[arg(long, global = true, value_name = "DATE", value_parser = date)]
    pub today: Option<Date>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Fit each class's frequency, size and premium relativity
    Fit {
        #[command(flatten)]
        experience: ExperienceArguments,
        /// Search for class trends, steps and fading weights, and in a portfolio for shrinkage, curves and tables, and use them
        #[arg(long)]
        suggest: bool,
    },
    /// Score the frequency model by predicting each of the last periods from those before it
    Backtest {
        #[command(flatten)]
        experience: ExperienceArguments,
        /// How many periods to predict
        #[arg(long, value_name = "K", default_value_t = 5)]
        periods: usize,
        /// Suggest a model afresh for each period, from the earlier ones alone
        #[arg(long)]
        suggest: bool,
    },
    /// Score the model and another on a held-out sample, folds or later periods
    Validate(Box<crate::validate::Validate>),
    /// Give a class's floor and ceiling, and the amount payable
    Premium {
        #[command(flatten)]
        prices: PriceArguments,
        #[arg(long)]
        class: String,
        /// The first day of cover [default: today, or the start of the latest period]
        #[arg(long, value_parser = date)]
        date: Option<Date>,
        #[arg(long, default_value_t = 12)]
        months: u32,
        /// The owner claims input tax credits
        #[arg(long)]
        tax_credit: bool,
        /// Answers one of the schedule's questions. May be repeated
        #[arg(long = "set", value_name = "QUESTION=ANSWER", value_parser = answer)]
        answers: Vec<(String, String)>,
    },
    /// Check quotes against the limits. Exits 1 unless all are within
    Check {
        /// A table with class and premium, and optionally date, term, tax status and a column for each question
        quotes: PathBuf,
        #[command(flatten)]
        prices: PriceArguments,
        /// What the premiums are: insurer (its part, before GST) or total (the amount payable) [default: as they are headed, or else insurer]
        #[arg(long, value_parser = named::<QuoteBasis>)]
        premiums: Option<QuoteBasis>,
        /// Hold each quote against the filed price of the insurer in its "insurer" column
        #[arg(long)]
        filed: bool,
        /// Hold every quote against this insurer's filed price
        #[arg(long, value_name = "NAME", conflicts_with = "filed")]
        insurer: Option<String>,
        #[command(flatten)]
        reading: Reading,
    },
    /// Price a book of policies under two schedules
    Impact(Box<Impact>),
    /// Develop a triangle to its ultimates, with Mack's standard errors
    Develop(Box<Develop>),
    /// Derive the risk premium and the Class 1 floor and ceiling
    Review {
        #[command(flatten)]
        source: StudyArguments,
        /// What the sensitivity tables show: risk-premium, floor or ceiling
        #[arg(long, value_name = "PRICE", value_parser = named::<PriceTarget>, default_value = "risk-premium")]
        sensitivity: PriceTarget,
        /// Show that floor or ceiling for this class, and the whole chain behind its premium
        #[arg(long)]
        class: Option<String>,
    },
    /// Start the next review, or hold one against the last one's forecasts
    Next(Box<crate::next_review::Next>),
    /// Give the review's briefing
    Briefing(StudyArguments),
    /// Model the size of single claims
    Claims(Box<Claims>),
    /// Fit any GLM with a log link
    Glm(crate::glm::Glm),
    /// Check a study's schedule, and write it to a file
    Publish {
        #[command(flatten)]
        source: StudyArguments,
        /// Where to write the schedule. The site reads schedule.json
        #[arg(long, value_name = "FILE")]
        to: PathBuf,
        /// A list of classes and relativities, in place of all those that the study has adopted
        #[arg(long, value_name = "FILE")]
        adopted: Option<PathBuf>,
        #[command(flatten)]
        reading: Reading,
    },
    /// List what changed between two schedules
    Changes { earlier: PathBuf, later: PathBuf },
    /// Write a study (.json), its results (.xlsx), or a script that reproduces its fit (.R)
    Export {
        #[command(flatten)]
        experience: ExperienceArguments,
        /// Add the suggested terms to the model first, as fit --suggest does
        #[arg(long)]
        suggest: bool,
        /// The file to write. Its ending says what it holds
        #[arg(long, value_name = "FILE")]
        to: PathBuf,
    },
}

#[derive(Args)]
pub struct ExperienceArguments {
    /// One table with class, exposure and claims, and optionally period and cost. `-` is standard input
    #[arg(conflicts_with_all = ["example", "study", "exposure"])]
    pub table: Option<PathBuf>,
    #[command(flatten)]
    pub source: StudyArguments,
    /// A table of exposure by class and period
    #[arg(long, value_name = "FILE", group = "exposed", requires = "claims", conflicts_with_all = ["example", "study"])]
    pub exposure: Option<PathBuf>,
    #[arg(long, value_name = "FILE", requires = "exposed")]
    pub claims: Option<PathBuf>,
    #[command(flatten)]
    pub listings: crate::listings::ListingArguments,
    #[arg(long, value_name = "FILE", requires = "exposure")]
    pub cost: Option<PathBuf>,
    /// The class to measure against [default: 1, or the one with most exposure]
    #[arg(long, value_name = "CLASS")]
    pub base: Option<String>,
    #[arg(long, value_name = "TERMS")]
    pub frequency_terms: Option<String>,
    #[arg(long, value_name = "TERMS")]
    pub size_terms: Option<String>,
    /// gamma, log for one that is symmetric in logs, or inverse-gamma for thin classes
    #[arg(long, value_parser = named::<Interval>)]
    pub interval: Option<Interval>,
    /// The interval's level, such as 0.95
    #[arg(long)]
    pub level: Option<f64>,
    /// One claim's CoV, for data with one row to a class
    #[arg(long)]
    pub claim_cov: Option<f64>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct PriceArguments {
    #[command(flatten)]
    pub source: StudyArguments,
    /// A published schedule
    #[arg(long, value_name = "FILE", conflicts_with_all = ["example", "study", "relativities"])]
    pub schedule: Option<PathBuf>,
    /// Class 1's yearly floor before GST, in place of the source's
    #[arg(long, requires = "ceiling", allow_negative_numbers = true, value_parser = dollars)]
    pub floor: Option<Exact>,
    #[arg(long, requires = "floor", allow_negative_numbers = true, value_parser = dollars)]
    pub ceiling: Option<Exact>,
    /// Which of a study's relativities to use: adopted or estimated
    #[arg(long, value_parser = named::<Basis>)]
    pub relativities: Option<Basis>,
}

fn answer(text: &str) -> Result<(String, String), String> {
    let (question, answer) = text.split_once('=').ok_or("write it as QUESTION=ANSWER, such as postcode=3000")?;
    Ok((question.trim().to_owned(), answer.trim().to_owned()))
}

fn dollars(text: &str) -> Result<Exact, String> {
    Exact::parse_dollars(text).map(Exact::without_dust)
}
