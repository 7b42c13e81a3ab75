//! The core's session, for JavaScript. Inputs are read strictly, and results come back with their notices.

mod listings;
mod models;
mod next_review;
mod quotes;
mod tariffs;
mod validation;

use ratebook_boundary::{answer, input, methods};
use ratebook_core::date::Date;
use ratebook_core::development::{Development, Dimension};
use ratebook_core::document::Document;
use ratebook_core::exhibit::Exhibit;
use ratebook_core::notice::Result;
use ratebook_core::relativity::trends::{Trend, with_trends};
use ratebook_core::relativity::{Change, Measure, Model, suggest_with_progress};
use ratebook_core::report::{PriceTarget, Report, price_report, schedule_exhibit};
use ratebook_core::schedule::quotes::Verdicts;
use ratebook_core::schedule::{Cover, Schedule, list};
use ratebook_core::study::{Data, Pricing, Session, Study};
use ratebook_core::table::{Role, Source, decode};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type * as T from "./types.js";"#;

#[wasm_bindgen]
#[derive(Default)]
pub struct Engine {
    session: Session,
    as_text: bool,
    /// Hears the share of a long search that is done.
    progress: Option<js_sys::Function>,
    /// The latest check of quotes, and the rows that pass its filter. They are too many to send at once.
    checked: Option<(Verdicts, Vec<usize>)>,
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// An engine that gives each outcome as JSON text, which leaves a worker much faster than objects do.
    pub fn answering_in_text() -> Self {
        Self { as_text: true, ..Self::default() }
    }

    /// Reads a large file once, for any source whose `held` is `key`.
    #[wasm_bindgen(unchecked_return_type = "T.Outcome<true>")]
    pub fn hold(
        &self,
        key: &str,
        bytes: &[u8],
        #[wasm_bindgen(unchecked_param_type = "T.Source")] source: JsValue,
        #[wasm_bindgen(unchecked_param_type = "(share: number) => void")] progress: js_sys::Function,
    ) -> JsValue {
        let report = |share: f64| drop(progress.call1(&JsValue::NULL, &share.into()));
        answer(self.as_text, |notices| {
            self.session.hold(key, bytes, &input(&source, "source")?, &report, notices).map(|()| true)
        })
    }

    pub fn release(&self, key: &str) {
        self.session.release(key);
    }

    /// The text of a file in any encoding that Ratebook reads.
    #[wasm_bindgen(unchecked_return_type = "T.Outcome<string>")]
    pub fn decode(&self, bytes: &[u8]) -> JsValue {
        answer(self.as_text, |notices| decode(bytes, notices))
    }

    #[wasm_bindgen(unchecked_return_type = "T.Outcome<T.Study>")]
    pub fn open_study(&self, bytes: &[u8]) -> JsValue {
        answer(self.as_text, |notices| Study::from_json(&decode(bytes, notices)?))
    }

    #[wasm_bindgen(unchecked_return_type = "T.Outcome<T.Schedule>")]
    pub fn open_schedule(&self, bytes: &[u8]) -> JsValue {
        answer(self.as_text, |notices| Schedule::from_json(&decode(bytes, notices)?))
    }
}

fn valid(schedule: &Schedule) -> Result<&Schedule> {
    schedule.validate().map(|()| schedule)
}

methods! {
    /// A study with every field, from one that gives only some. `{}` gives a new study.
    fn complete(_, _, study: serde_json::Value as "T.Draft<T.Study>") -> "T.Outcome<T.Study>" { Study::from_value(study) }

    /// How a table was read, with some of its rows. `field` names the place that it is for.
    fn understood(engine, _, source: Source as "T.Source", field: String as "string", roles: Vec<Role> as "T.Role[]", from: u32 as "number", to: u32 as "number") -> "T.Outcome<T.Understood>" {
        engine.session.understood(&source, &field, &roles, from..to)
    }

    /// A table as CSV, or with tabs for pasting. No cell of it can be taken for a formula.
    fn delimited(_, _, exhibit: Exhibit as "T.Exhibit", tabs: bool as "boolean") -> "T.Outcome<string>" { Ok(exhibit.delimited(if tabs { b'\t' } else { b',' }, true)) }

    fn data(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<T.DataSummary>>" { engine.session.data(&study, notices) }

    fn relativities(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<T.Relativities>>" { engine.session.relativities(&study, notices) }

    /// Has a notice if the model misses a clear trend.
    fn missed_trends(engine, notices, study: Study as "T.Study") -> "T.Outcome<true>" { engine.session.missed_trends(&study, notices).map(|()| true) }

    /// One further rating factor's relativities, with its levels in place of the classes.
    fn factor(engine, _, study: Study as "T.Study", name: String as "string") -> "T.Outcome<T.Report<T.Relativities>>" { engine.session.factor(&study, &name) }

    /// The same warnings, by class.
    fn class_warnings(engine, _, study: Study as "T.Study") -> "T.Outcome<Record<string, T.Notice[]>>" { engine.session.class_warnings(&study) }

    /// The experience with one more table in it.
    fn place(engine, _, data: Data as "T.Data", source: Source as "T.Source") -> "T.Outcome<T.Placed>" { Ok(engine.session.place(&data, source)) }

    /// One class's limits, with a grid for each. Without a class, the most telling one's.
    fn calculator(engine, _, study: Study as "T.Study", label: Option<String> as "string | null") -> "T.Outcome<T.Report<T.Calculation>>" {
        engine.session.calculator(&study, label.as_deref())
    }

    fn class_detail(engine, _, study: Study as "T.Draft<T.Study>", label: String as "string", measure: Measure as "T.Measure") -> "T.Outcome<T.Report<T.ClassDetail>>" {
        engine.session.class_detail(&study, &label, measure)
    }

    /// The text of a measure's terms, with one class's trends replaced.
    fn with_trends(engine, _, study: Study as "T.Draft<T.Study>", measure: Measure as "T.Measure", label: String as "string", trends: Vec<Trend> as "T.Trend[]") -> "T.Outcome<string>" {
        with_trends(&*engine.session.experience(&study, &mut Vec::new())?, &study.model, measure, &label, &trends)
    }

    /// What `class_detail` will give once `with_trends` has been taken up for that vehicle class.
    fn class_detail_with(engine, _, study: Study as "T.Draft<T.Study>", label: String as "string", measure: Measure as "T.Measure", vehicle: String as "string", trends: Vec<Trend> as "T.Trend[]") -> "T.Outcome<T.Report<T.ClassDetail>>" {
        let mut study = study;
        study.model.part_mut(measure).terms = with_trends(&*engine.session.experience(&study, &mut Vec::new())?, &study.model, measure, &vehicle, &trends)?;
        engine.session.class_detail(&study, &label, measure)
    }

    fn suggest(engine, _, study: Study as "T.Study") -> "T.Outcome<T.Suggestion[]>" {
        suggest_with_progress(&*engine.session.experience(&study, &mut Vec::new())?, &study.model_in_force(), &[Measure::Frequency, Measure::Size], &|share| engine.report(share))
    }

    /// The study's model with these suggestions accepted.
    fn accept(engine, _, study: Study as "T.Study", changes: Vec<(Measure, Change)> as "[T.Measure, T.Change][]") -> "T.Outcome<T.Model>" {
        let experience = engine.session.experience(&study, &mut Vec::new())?;
        changes.iter().try_fold(study.model, |mut model: Model, (measure, change)| model.accept(&experience, *measure, change).map(|()| model))
    }

    fn backtest(engine, _, study: Study as "T.Study", periods: usize as "number", suggested: bool as "boolean") -> "T.Outcome<T.Report<T.Backtest>>" {
        engine.session.backtest(&study, periods, suggested, &mut Vec::new())
    }

    fn diagnostics(engine, _, study: Study as "T.Study", measure: Measure as "T.Measure") -> "T.Outcome<T.Report<null>>" { engine.session.diagnostics(&study, measure) }

    fn side_by_side(engine, _, study: Study as "T.Study", other: Study as "T.Study") -> "T.Outcome<T.Report<null>>" { engine.session.side_by_side(&study, &other) }

    fn credibility(engine, _, study: Study as "T.Study") -> "T.Outcome<T.Report<Record<string, T.Exact>>>" { engine.session.credibility(&study) }

    fn r_script(engine, _, study: Study as "T.Study") -> "T.Outcome<string>" { engine.session.r_script(&study, &mut Vec::new()) }

    /// The class that the floor and ceiling are for.
    fn anchor(engine, _, study: Study as "T.Study") -> "T.Outcome<string>" { Ok(engine.session.rates(&study, &mut Vec::new())?.anchor) }

    /// The floor and ceiling, checked.
    fn limits(_, _, pricing: Pricing as "T.Pricing") -> "T.Outcome<[T.Exact, T.Exact]>" { pricing.limits() }

    /// A class's limits and sensitivity tables. Without a class, Class 1's.
    fn premium(engine, notices, study: Study as "T.Study", label: Option<String> as "string | null") -> "T.Outcome<T.Report<T.Premium>>" {
        engine.session.premium(&study, label.as_deref(), notices)
    }

    fn consultation(engine, notices, study: Study as "T.Study", scenario: usize as "number") -> "T.Outcome<T.Report<T.Consultation>>" { engine.session.consultation(&study, scenario, notices) }

    fn scenarios(engine, _, study: Study as "T.Study") -> "T.Outcome<T.Report<null>>" { engine.session.scenarios(&study) }

    fn assumptions(_, _, study: Study as "T.Study", fields: Vec<String> as "(keyof T.Study)[]") -> "T.Outcome<T.Exhibit>" { Ok(study.assumptions(&fields)) }

    /// Every table of a study's results.
    fn workbook(engine, _, study: Study as "T.Study", label: Option<String> as "string | null") -> "T.Outcome<T.Exhibit[]>" { Ok(engine.session.workbook(&study, label.as_deref())) }

    /// A list with a relativity, or an amount, for each class.
    fn list(engine, notices, source: Source as "T.Source", role: Role as "'relativity' | 'premium'") -> "T.Outcome<T.Listed[]>" {
        engine.session.read(&source, "list", notices, |table, notices| list::read(table, role, notices))
    }

    fn publish(engine, notices, study: Study as "T.Study", today: Date as "T.IsoDate") -> "T.Outcome<T.Report<T.Schedule>>" {
        let schedule = engine.session.publish(&study, Some(today), notices)?;
        Ok(Report { exhibits: schedule.periods.iter().map(|period| schedule_exhibit(&schedule, period)).collect(), figures: schedule })
    }

    fn tariff_cost(engine, _, study: Study as "T.Study") -> "T.Outcome<T.Report<T.TariffCost>>" { engine.session.tariff_cost(&study) }

    fn changes(_, _, earlier: Schedule as "T.Schedule", later: Schedule as "T.Schedule") -> "T.Outcome<T.Exhibit>" { Ok(later.changes_from(&earlier)) }

    fn price(_, _, schedule: Schedule as "T.Schedule", cover: Cover as "T.Cover") -> "T.Outcome<T.Report<T.Price>>" { price_report(valid(&schedule)?, &cover) }

    fn default_date(_, _, schedule: Schedule as "T.Schedule", today: Date as "T.IsoDate") -> "T.Outcome<T.IsoDate>" { Ok(schedule.default_date(today)) }

    fn data_summary(engine, _, data: Data as "T.Data") -> "T.Outcome<T.DataSummary>" { engine.session.data_summary(&data) }

    fn develop(engine, notices, settings: Development as "T.Development") -> "T.Outcome<T.Report<T.DevelopmentResult>>" { engine.session.develop(&settings, notices) }

    fn notification_model(engine, notices, settings: Development as "T.Development") -> "T.Outcome<T.Report<string>>" { engine.session.notification_report(&settings, notices) }

    fn actual_against_expected(engine, _, settings: Development as "T.Development", down: Dimension as "T.Dimension", across: Dimension as "T.Dimension") -> "T.Outcome<T.Report<null>>" {
        engine.session.actual_against_expected(&settings, down, across)
    }

    fn case_estimates(engine, notices, settings: Development as "T.Development") -> "T.Outcome<T.Report<null>>" { engine.session.case_estimate_report(&settings, notices) }

    fn review(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<T.ReviewResult>>" { engine.session.review(&study, notices) }

    fn sensitivity(engine, _, study: Study as "T.Study", target: PriceTarget as "T.PriceTarget", label: Option<String> as "string | null") -> "T.Outcome<T.Report<null>>" {
        engine.session.sensitivity(&study, target, label.as_deref())
    }

    fn why(engine, _, study: Study as "T.Study", label: String as "string") -> "T.Outcome<T.Report<T.Link[]>>" { engine.session.why(&study, &label) }

    fn claims(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<T.ClaimsSummary>>" { engine.session.claims_summary(&study, notices) }

    fn simulated_claims(_, _, seed: u32 as "number") -> "T.Outcome<string>" { Ok(ratebook_core::claims::simulation::table(seed)) }

    fn size_model(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<T.Summary>>" { engine.session.size_report(&study, notices) }

    fn size_bands(engine, _, study: Study as "T.Study", variable: String as "string", width: Option<f64> as "number | null", severity: Option<String> as "string | null") -> "T.Outcome<T.Report<null>>" {
        engine.session.size_bands(&study, &variable, width, severity.as_deref())
    }

    fn compare_sizes(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<null>>" { engine.session.compare_sizes(&study, notices) }

    fn size_checks(engine, _, study: Study as "T.Study", severity: Option<String> as "string | null") -> "T.Outcome<T.Report<null>>" { engine.session.size_checks(&study, severity.as_deref()) }

    fn size_projection(engine, notices, study: Study as "T.Study", severity: Option<String> as "string | null") -> "T.Outcome<T.Report<T.ProjectedSizes>>" {
        engine.session.size_projection(&study, severity.as_deref(), notices)
    }

    fn superimposed(engine, _, study: Study as "T.Study", from: String as "string", to: String as "string") -> "T.Outcome<T.Report<null>>" { engine.session.superimposed(&study, &from, &to) }

    fn emerging_size(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<string>>" { engine.session.emerging_report(&study, notices) }

    fn class_sizes(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<Record<string, T.Exact>>>" { engine.session.class_sizes(&study, notices) }

    fn segments(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<null>>" { engine.session.segment_report(&study, notices) }

    fn size_distribution(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<T.SizeDistribution>>" {
        engine.session.check_size_distribution(&study, notices);
        engine.session.size_distribution(&study)
    }
}
