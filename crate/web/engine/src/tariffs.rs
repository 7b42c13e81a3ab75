//! The engine's methods for building a tariff, pricing by one, and repricing two.

use crate::{Engine, valid};
use ratebook_boundary::methods;
use ratebook_core::notice::about;
use ratebook_core::report::{self, price_report_with};
use ratebook_core::schedule::impact::Repricing;
use ratebook_core::schedule::tariff::{self, Answers, Tariff};
use ratebook_core::schedule::{Cover, Schedule};
use ratebook_core::study::Study;
use ratebook_core::table::Source;
use wasm_bindgen::prelude::*;

methods! {
    /// A price, with answers to the schedule's questions.
    fn price_with(_, notices, schedule: Schedule as "T.Schedule", cover: Cover as "T.Cover", answers: Answers as "Record<string, string>") -> "T.Outcome<T.Report<T.Price>>" {
        price_report_with(valid(&schedule)?, &cover, &answers, notices)
    }

    /// The questions that change a price, given the answers so far.
    fn questions(_, _, schedule: Schedule as "T.Schedule", cover: Cover as "T.Cover", answers: Answers as "Record<string, string>") -> "T.Outcome<T.Questionnaire>" {
        valid(&schedule)?.form(&cover, &answers)
    }

    /// A tariff with one more table, read as it is printed, or with that table in place of one.
    fn add_table(engine, notices, tariff: Tariff as "T.Tariff", source: Source as "T.Source", replacing: Option<usize> as "number | null") -> "T.Outcome<T.Pasted>" {
        about("", "tariff", notices, |_| tariff::add_table(tariff, &*engine.session.grid(&source, "tariff")?, replacing))
    }

    /// One period's tariff, with its charges written out as lines.
    fn usual_lines(engine, _, study: Study as "T.Study", period: usize as "number") -> "T.Outcome<T.Tariff>" { engine.session.usual_lines(&study, period) }

    fn worked_examples(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<T.Notice | null>>" { engine.session.worked_examples(&study, notices) }

    /// A study's prices as they are, or under one of its scenarios.
    fn draft(engine, notices, study: Study as "T.Study", scenario: Option<usize> as "number | null") -> "T.Outcome<T.Schedule>" {
        match scenario {
            Some(index) => engine.session.under_scenario(&study, index, notices),
            None => engine.session.draft(&study, notices),
        }
    }

    /// A book of policies under two schedules.
    fn impact(engine, notices, from: Schedule as "T.Schedule", to: Schedule as "T.Schedule", book: Source as "T.Source", repricing: Repricing as "Partial<T.Repricing>") -> "T.Outcome<T.Report<T.Impact>>" {
        let schedules = [valid(&from)?, valid(&to)?];
        engine.session.read(&book, "book", notices, |table, notices| report::impact(schedules, table, &repricing, notices))
    }
}
