//! Each subcommand: gather its inputs, and ask the core.

use crate::arguments::{Command, ExperienceArguments, PriceArguments};
use crate::files;
use crate::output::Output;
use crate::reading::Reading;
use ratebook_core::date::Date;
use ratebook_core::document::Document;
use ratebook_core::notice::{Code, Notice, Result};
use ratebook_core::relativity::{Measure, suggested};
use ratebook_core::report::{price_report_with, schedule_exhibit};
use ratebook_core::schedule::quotes::{Against, QuoteBasis};
use ratebook_core::schedule::{Cover, Schedule, list, quotes};
use ratebook_core::study::{Basis, Layout, Session, Study};
use ratebook_core::table::{Choice, Meaning, Role, Table};
use serde_json::json;
use std::path::Path;

fn table(path: &Path, reading: &Reading, notices: &mut Vec<Notice>) -> Result<Table> {
    Table::read(&files::source(path, "table", reading, notices)?, notices)
}

impl ExperienceArguments {
    fn load_suggesting(self, suggest: bool, session: &Session, notices: &mut Vec<Notice>) -> Result<Study> {
        let mut study = self.load(notices)?;
        if suggest {
            let experience = session.experience(&study, notices)?;
            study.model =
                suggested(&experience, &study.model_in_force(), &[Measure::Frequency, Measure::Size], notices)?;
        }
        Ok(study)
    }

    pub fn load(mut self, notices: &mut Vec<Notice>) -> Result<Study> {
        let has_tables = self.table.is_some() || self.exposure.is_some() || self.listings.are_given();
        let mut study =
            if has_tables { Study::default() } else { self.source.load("a table, --exposure with --claims, ")? };
        self.listings.apply(&mut study, &mut self.claims, &self.reading, notices)?;
        let (data, model) = (&mut study.data, &mut study.model);
        if self.exposure.is_some() {
            data.layout = Layout::ThreeTables;
        }
        for (name, path, source) in [
            ("table", self.table, &mut data.table),
            ("exposure", self.exposure, &mut data.exposure),
            ("claims", self.claims, &mut data.claims),
            ("cost", self.cost, &mut data.cost),
        ] {
            match path {
                Some(path) => *source = files::source(&path, name, &self.reading, notices)?,
                None => source.choices.extend(self.reading.choices(name)?.into_iter().filter(|_| !has_tables)),
            }
        }
        model.base = self.base.or(model.base.take());
        model.frequency.terms = self.frequency_terms.unwrap_or(model.frequency.terms.clone());
        model.size.terms = self.size_terms.unwrap_or(model.size.terms.clone());
        model.interval = self.interval.unwrap_or(model.interval);
        model.level = self.level.unwrap_or(model.level);
        model.claim_cov = self.claim_cov.unwrap_or(model.claim_cov);
        Ok(study)
    }
}

impl PriceArguments {
    /// A study gives its filed prices only `with_filed`, since it must then be fit to publish.
    fn load(self, session: &Session, with_filed: bool, notices: &mut Vec<Notice>) -> Result<Schedule> {
        let mut schedule: Schedule = match &self.schedule {
            Some(path) => files::document(path)?,
            None => {
                let mut study = self.source.load("--schedule FILE, ")?;
                let pricing = &mut study.pricing;
                (pricing.floor, pricing.ceiling, pricing.basis) = (
                    self.floor.or(pricing.floor),
                    self.ceiling.or(pricing.ceiling),
                    self.relativities.or(pricing.basis),
                );
                if with_filed { session.publish(&study, None, notices)? } else { session.draft(&study, notices)? }
            }
        };
        if let Some((floor, ceiling)) = self.floor.zip(self.ceiling) {
            schedule
                .periods
                .iter_mut()
                .for_each(|period| (period.floor, period.ceiling, period.insurers) = (floor, ceiling, Vec::new()));
            schedule.validate()?;
        }
        Ok(schedule)
    }
}

fn with_flag(error: Notice) -> Notice {
    let flag = if error.code == Code::Unanswered { " Answer with --set QUESTION=ANSWER." } else { "" };
    Notice { message: error.message + flag, ..error }
}

pub fn run(command: Command, today: Date, notices: &mut Vec<Notice>) -> Result<Output> {
    let session = Session::default();
    Ok(match command {
        Command::Fit { experience, suggest } => {
            let study = experience.load_suggesting(suggest, &session, notices)?;
            let report = session.relativities(&study, notices)?;
            if !suggest {
                session.missed_trends(&study, notices)?;
            }
            let (mut output, joint) = (Output::from(report), session.joint_tables(&study)?);
            if !joint.is_empty() {
                output.append(joint);
            }
            crate::listings::with_reconciliation(output, &session, &study)?
        }
        Command::Backtest { experience, periods, suggest } => {
            session.backtest(&experience.load(notices)?, periods, suggest, notices)?.into()
        }
        Command::Validate(validate) => validate.run(&session, notices)?,
        Command::Premium { prices, class, date, months, tax_credit, answers } => {
            let schedule = prices.load(&session, false, notices)?;
            let date = date.unwrap_or_else(|| {
                let date = schedule.default_date(today);
                notices.push(Notice::info(
                    Code::DefaultDate,
                    format!("Today is taken as {today}, so cover starts on {date}. Set that with --date."),
                ));
                date
            });
            if let Some((twice, _)) =
                (1..answers.len()).find_map(|i| answers[..i].iter().find(|own| own.0 == answers[i].0))
            {
                return Err(Notice::error(Code::BadFlag, format!("--set answers {twice} twice. Keep one.")));
            }
            let (cover, answers) = (Cover { class, date, months, tax_credit }, answers.into_iter().collect());
            price_report_with(&schedule, &cover, &answers, notices).map_err(with_flag)?.into()
        }
        Command::Check { quotes, prices, premiums, filed, insurer, reading } => {
            let against = insurer.map_or(if filed { Against::OwnInsurer } else { Against::Limits }, Against::Insurer);
            let schedule = prices.load(&session, against != Against::Limits, notices)?;
            let mut source = files::source(&quotes, "table", &reading, notices)?;
            // A basis that was given outranks the heading's.
            let said = |basis| if basis == QuoteBasis::Total { Meaning::Payable } else { Meaning::BeforeTax };
            source.choices.splice(..0, premiums.map(|basis| Choice::Means { column: None, meaning: said(basis) }));
            let table = Table::read(&source, notices)?;
            drop(source);
            let checked = quotes::judge(&schedule, &table, premiums.unwrap_or_default(), &against, today, notices)?;
            let summary = checked.summary();
            let mut output = Output { failed: summary.figures.within < checked.rows().len(), ..summary.into() };
            output.exhibits.insert(0, checked.exhibit([]));
            Output { quotes: Some(checked), ..output }
        }
        Command::Impact(impact) => impact.run(notices)?,
        Command::Develop(develop) => develop.run(&session, notices)?,
        Command::Next(next) => next.run(&session, notices)?,
        Command::Briefing(source) => crate::next_review::briefing(&source, &session, notices)?,
        Command::Claims(claims) => claims.run(&session, notices)?,
        Command::Review { source, sensitivity, class } => {
            let study = source.load("")?;
            let review = session.review(&study, notices)?;
            let mut output = Output { figures: json!(review.figures), ..Output::default() };
            output.append(review.exhibits);
            output.append(session.sensitivity(&study, sensitivity, class.as_deref())?.exhibits);
            output.append(
                class.map(|class| session.why(&study, &class)).transpose()?.map_or_else(Vec::new, |why| why.exhibits),
            );
            output
        }
        Command::Glm(glm) => glm.run(notices)?,
        Command::Publish { source, to, adopted, reading } => {
            let mut study = source.load("")?;
            if let Some(path) = adopted {
                let listed = list::read(&table(&path, &reading, notices)?, Role::Relativity, notices)?;
                study.adopted = listed.into_iter().filter_map(|item| Some((item.class, item.value?))).collect();
                study.pricing.basis = Some(Basis::Adopted);
            }
            let schedule = session.publish(&study, Some(today), notices)?;
            // A list of relativities has no fit to be set against.
            let cost = session.tariff_cost(&study).into_iter().flat_map(|report| report.exhibits.into_iter().take(1));
            Output {
                file: Some((to, schedule.to_json().into_bytes())),
                exhibits: schedule
                    .periods
                    .iter()
                    .map(|period| schedule_exhibit(&schedule, period))
                    .chain(cost)
                    .collect(),
                ..Output::default()
            }
        }
        Command::Changes { earlier, later } => Output {
            exhibits: vec![files::document::<Schedule>(&later)?.changes_from(&files::document(&earlier)?)],
            ..Output::default()
        },
        Command::Export { experience, suggest, to } => {
            let study = session.with_listed_tables(&experience.load_suggesting(suggest, &session, notices)?);
            let contents = match to.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
                Some("json") => study.to_json().into_bytes(),
                Some("xlsx") => ratebook_sheets::workbook(&session.workbook(&study, None))?,
                Some("r") => session.r_script(&study, notices)?.into_bytes(),
                _ => {
                    return Err(Notice::error(Code::BadFlag, "--to must name a file that ends in .json, .xlsx or .R."));
                }
            };
            Output { file: Some((to, contents)), ..Output::default() }
        }
    })
}
