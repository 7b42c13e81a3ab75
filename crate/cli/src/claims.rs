//! `ratebook claims`.

use crate::files;
use crate::output::Output;
use crate::reading::{Reading, named};
use crate::study::StudyArguments;
use clap::{Args, ValueEnum};
use ratebook_core::claims::Counts;
use ratebook_core::claims::spliced::RangeFamily;
use ratebook_core::notice::{Code, Notice, Result};
use ratebook_core::study::{Session, Study};
use ratebook_core::text::list;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Show {
    /// The claims by severity, and those that a fit cannot use
    Summary,
    Model,
    /// One variable in bands
    Bands,
    /// The model beside --other-terms
    Compare,
    /// Residuals, and triangles of actual over expected
    Checks,
    Projection,
    Emerging,
    /// Size relativities by vehicle class
    Classes,
    Segments,
    Distribution,
}

#[derive(Args)]
pub struct Claims {
    /// A row for each claim with its amount, or for each payment with its claim number
    #[arg(conflicts_with_all = ["example", "study"])]
    table: Option<PathBuf>,
    #[command(flatten)]
    source: StudyArguments,
    #[arg(long, value_enum, default_value_t = Show::Model)]
    show: Show,
    /// The terms of the model shown: size, emerging size, or what classes allow for
    #[arg(long)]
    terms: Option<String>,
    #[arg(long, value_name = "TERMS")]
    other_terms: Option<String>,
    /// The variance power, from 1 to 3 [default: 2]
    #[arg(long)]
    power: Option<f64>,
    #[arg(long, value_name = "FILE")]
    index: Option<PathBuf>,
    #[arg(long, value_name = "PERIOD")]
    valuation: Option<String>,
    /// Ultimate counts by accident period and severity, to derive operational time
    #[arg(long, value_name = "FILE")]
    ultimates: Option<PathBuf>,
    /// The first accident period under a new law
    #[arg(long, value_name = "PERIOD")]
    law_change: Option<String>,
    /// Future superimposed inflation, such as 0.02
    #[arg(long, allow_negative_numbers = true)]
    superimposed: Option<f64>,
    /// After a law that lowered frequency, let size rise by more than frequency fell
    #[arg(long)]
    no_cap: bool,
    /// After a law that lowered frequency, do not follow the old curve stretched
    #[arg(long)]
    no_stretch: bool,
    /// Take the payment pattern's speed from so many latest years of accidents [default: found from the data]
    #[arg(long, value_name = "YEARS")]
    settlement_years: Option<u32>,
    /// The accident year whose emerging size is taken [default: the latest]
    #[arg(long, value_name = "YEAR")]
    emerging_year: Option<String>,
    /// Leave nil claims out of the segments' counts
    #[arg(long)]
    without_nil: bool,
    /// Also give past superimposed inflation, between the years that start in these periods
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"])]
    growth: Vec<String>,
    /// For bands [default: time]
    #[arg(long)]
    variable: Option<String>,
    #[arg(long)]
    width: Option<f64>,
    /// For bands, checks and the projection's curves
    #[arg(long)]
    severity: Option<String>,
    /// For the 75:25 split
    #[arg(long)]
    seed: Option<u32>,
    /// The segments, such as 'severity + class'
    #[arg(long, value_name = "TERMS")]
    by: Option<String>,
    /// The size above which a claim is large
    #[arg(long)]
    threshold: Option<f64>,
    /// Hide the segments that would show one insurer's business
    #[arg(long)]
    mask: bool,
    /// Where the distribution's ranges meet [default: suggested]
    #[arg(long, value_delimiter = ',', value_name = "SIZES")]
    joins: Option<Vec<f64>>,
    /// lognormal or gamma, for each range
    #[arg(long, value_delimiter = ',', value_parser = named::<RangeFamily>)]
    families: Option<Vec<RangeFamily>>,
    #[command(flatten)]
    reading: Reading,
}

fn set<T>(setting: &mut T, given: Option<T>) {
    given.into_iter().for_each(|value| *setting = value);
}

impl Claims {
    /// Refuses a flag that would change nothing in what is shown.
    fn refuse_idle_flags(&self) -> Result<()> {
        use Show::*;
        // Growth comes from the projection, whatever else is shown.
        let shown = [Some(self.show), (!self.growth.is_empty()).then_some(Projection)];
        let flags: [(&str, bool, &[Show]); 18] = [
            ("terms", self.terms.is_some(), &[Model, Bands, Compare, Checks, Projection, Emerging, Classes]),
            ("power", self.power.is_some(), &[Model, Bands, Compare, Checks, Projection, Emerging, Classes]),
            ("other-terms", self.other_terms.is_some(), &[Compare]),
            ("seed", self.seed.is_some(), &[Compare]),
            ("superimposed", self.superimposed.is_some(), &[Projection]),
            ("no-cap", self.no_cap, &[Projection]),
            ("no-stretch", self.no_stretch, &[Projection]),
            ("settlement-years", self.settlement_years.is_some(), &[Projection]),
            ("emerging-year", self.emerging_year.is_some(), &[Emerging]),
            ("variable", self.variable.is_some(), &[Bands]),
            ("width", self.width.is_some(), &[Bands]),
            ("severity", self.severity.is_some(), &[Bands, Checks, Projection]),
            ("by", self.by.is_some(), &[Segments]),
            ("mask", self.mask, &[Segments]),
            ("without-nil", self.without_nil, &[Segments]),
            ("threshold", self.threshold.is_some(), &[Segments, Distribution]),
            ("joins", self.joins.is_some(), &[Distribution]),
            ("families", self.families.is_some(), &[Distribution]),
        ];
        let is_idle = |(_, is_given, uses): &(&str, bool, &[Show])| {
            *is_given && !shown.iter().flatten().any(|show| uses.contains(show))
        };
        let Some((flag, _, uses)) = flags.into_iter().find(is_idle) else { return Ok(()) };
        let name = |show: &Show| show.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
        let way_out = if flag == "threshold" { " To cap large claims in the relativities, use fit --cap." } else { "" };
        let message = format!(
            "--{flag} does not apply to --show {}, only to {}.{way_out}",
            name(&self.show),
            list(uses.iter().map(name))
        );
        Err(Notice::error(Code::BadFlag, message))
    }

    pub fn run(self, session: &Session, notices: &mut Vec<Notice>) -> Result<Output> {
        self.refuse_idle_flags()?;
        let mut study =
            if self.table.is_some() { Study::default() } else { self.source.load("a table of claims, ")? };
        let own = &mut study.claims;
        set(&mut own.table, self.table.map(|path| files::source(&path, "table", &self.reading, notices)).transpose()?);
        set(&mut own.counts, self.ultimates.as_ref().map(|_| Counts::Typed));
        files::replace([(self.index, &mut own.index), (self.ultimates, &mut own.ultimates)], notices)?;
        if self.valuation.is_some() && own.index.is_empty() {
            return Err(Notice::error(
                Code::BadFlag,
                "--valuation does not apply without an index. Give one with --index.",
            ));
        }
        let terms = match self.show {
            Show::Emerging => &mut own.emerging_terms,
            Show::Classes => &mut own.class_terms,
            _ => &mut own.terms,
        };
        set(terms, self.terms);
        set(&mut own.other_terms, self.other_terms);
        set(&mut own.power, self.power);
        set(&mut own.valuation, self.valuation.map(Some));
        set(&mut own.law_change, self.law_change.map(Some));
        set(&mut own.outlook.superimposed, self.superimposed);
        set(&mut own.seed, self.seed);
        set(&mut own.segments.by, self.by);
        set(&mut own.segments.threshold, self.threshold);
        set(&mut own.distribution.thresholds, self.threshold.map(|size| vec![size]));
        set(&mut own.distribution.joins, self.joins.map(Some));
        set(&mut own.distribution.families, self.families);
        set(&mut own.outlook.settlement_years, self.settlement_years.map(Some));
        set(&mut own.emerging_year, self.emerging_year.map(Some));
        own.segments.masked |= self.mask;
        own.segments.without_nil |= self.without_nil;
        own.outlook.cap &= !self.no_cap;
        own.outlook.stretch &= !self.no_stretch;

        let (summary, severity) = (session.claims_summary(&study, notices)?, self.severity.as_deref());
        let mut output: Output = match self.show {
            Show::Summary => summary.into(),
            Show::Model => session.size_report(&study, notices)?.into(),
            Show::Bands => {
                session.size_bands(&study, self.variable.as_deref().unwrap_or("time"), self.width, severity)?.into()
            }
            Show::Compare => session.compare_sizes(&study, notices)?.into(),
            Show::Checks => session.size_checks(&study, severity)?.into(),
            Show::Projection => session.size_projection(&study, severity, notices)?.into(),
            Show::Emerging => session.emerging_report(&study, notices)?.into(),
            Show::Classes => Output { exhibits: session.class_sizes(&study, notices)?.exhibits, ..Output::default() },
            Show::Segments => session.segment_report(&study, notices)?.into(),
            Show::Distribution => {
                session.check_size_distribution(&study, notices);
                session.size_distribution(&study)?.into()
            }
        };
        if let [from, to] = &self.growth[..] {
            output.append(session.superimposed(&study, from, to)?.exhibits);
        }
        Ok(output)
    }
}
