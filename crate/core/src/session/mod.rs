//! Every question that can be asked of a study. Each method gathers what it needs from the steps in
//! [`crate::study`], and hands that to a function in [`crate::report`]. No arithmetic is done here.

mod tariff;
mod validation;
mod workbook;

use crate::claims::{Emerging, Forecast, Prepared, SizeModel};
use crate::date::Date;
use crate::development::{Development, Dimension, Method, Notifications};
use crate::exhibit::Exhibit;
use crate::experience::Experience;
use crate::listing::{Cohorts, ListingKind};
use crate::money::Exact;
use crate::notice::{Code, Level, Notice, Result};
use crate::relativity::{Backtest, Fitted, Measure};
use crate::report::listings::{ListedTriangles, ListingAccounts};
use crate::report::next_review::briefing::Briefed;
use crate::report::next_review::{self as reports, Briefing, PriorProjections, SinceEarlier, WhatChanged};
use crate::report::{
    self, Calculation, ClaimsSummary, ClassDetail, Consultation, DataSummary, DevelopmentResult, Link, ModelTerms,
    Premium, PriceTarget, ProjectedSizes, Relativities, Report, ReviewResult, SizeDistribution, Understood,
};
use crate::review::{Review, Severity};
use crate::schedule::Schedule;
use crate::schedule::tariff::Tariff;
use crate::stats::Summary;
use crate::study::development::{forecast, prior, recovery};
use crate::study::review::{history, next, superimposed};
use crate::study::{
    Data, Developed, ListingsFound, Memory, Placed, Rates, Study, claims, development, experience, listings, opening,
    placing, publishing, rates, review,
};
use crate::table::{Grid, Progress, Role, Source, Table};
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

/// Works out a study's results, and remembers the slow steps so that an edit repeats only what it changed.
///
/// ```
/// use ratebook_core::study::{Session, Study};
/// use ratebook_core::table::Source;
///
/// let mut study = Study::default();
/// study.data.table = Source::of("class,vehicles,claims\n1,10000,20\n3,1000,6");
/// (study.pricing.floor, study.pricing.ceiling) = (Some("250".parse()?), Some("270".parse()?));
///
/// let premium = Session::default().premium(&study, Some("3"), &mut Vec::new())?;
/// let taxi = premium.figures.price.result.unwrap();
/// assert_eq!((taxi.floor.dollars(), taxi.ceiling.dollars()), ("$750.00".into(), "$810.00".into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct Session {
    memory: Memory,
}

impl Session {
    // Tables

    /// Reads a large file once, for sources whose `held` is this key.
    pub fn hold(
        &self,
        key: &str,
        bytes: &[u8],
        source: &Source,
        progress: Progress,
        notices: &mut Vec<Notice>,
    ) -> Result<()> {
        self.memory.hold(key, bytes, source, progress, notices)
    }

    /// Frees a held file, and every result that may have come from it.
    pub fn release(&self, key: &str) {
        self.memory.release(key);
    }

    /// A source's cells, before any are taken for headings. `field` is the study's field that holds it.
    pub fn grid(&self, source: &Source, field: &str) -> Result<Rc<Grid>> {
        self.memory.grid(source, field)
    }

    /// A source's rows under their headings. `field` is the study's field that holds it.
    pub fn table(&self, source: &Source, field: &str, notices: &mut Vec<Notice>) -> Result<Rc<Table>> {
        self.memory.table(source, field, notices)
    }

    /// Reads a source with `work`, whose notices are placed at `field`.
    pub fn read<T>(
        &self,
        source: &Source,
        field: &str,
        notices: &mut Vec<Notice>,
        work: impl FnOnce(&Table, &mut Vec<Notice>) -> Result<T>,
    ) -> Result<T> {
        self.memory.read(source, field, notices, work)
    }

    /// How a table was read, as far as it could be, so that the user can put it right. `rows` count from 0.
    pub fn understood(&self, source: &Source, field: &str, wanted: &[Role], rows: Range<u32>) -> Result<Understood> {
        let table = self.table(source, field, &mut Vec::new()).ok();
        report::data::understood(source, &*self.grid(source, field)?, table.as_deref(), wanted, rows)
    }

    /// The experience with one more table in it, whichever measures that table holds.
    pub fn place(&self, data: &Data, source: Source) -> Placed {
        placing::place(&self.memory, data, source)
    }

    // Experience and relativities

    /// The claims and exposure, developed to ultimate if the study asks for that.
    pub fn experience(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<Experience>> {
        experience::experience(&self.memory, study, notices)
    }

    /// The experience summed by class and by period.
    pub fn data(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<DataSummary>> {
        Ok(report::data::data(study, &*self.experience(study, notices)?))
    }

    /// The classes and periods alone, which need no triangle.
    pub fn data_summary(&self, data: &Data) -> Result<DataSummary> {
        Ok(report::data::summary(&*experience::reported(&self.memory, data, &mut Vec::new())?).figures)
    }

    /// The frequency and size models, fitted to the experience.
    pub fn fitted(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<Fitted>> {
        experience::fitted(&self.memory, study, notices)
    }

    /// Each class's estimates and interval, beside what is adopted.
    pub fn relativities(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<Relativities>> {
        report::relativities::relativities(study, &*self.fitted(study, notices)?, notices)
    }

    /// The form that each rating factor takes in the models, with the penalties and degrees of freedom.
    pub fn terms(&self, study: &Study) -> Result<Report<ModelTerms>> {
        Ok(report::terms::terms(study, &*self.fitted(study, &mut Vec::new())?))
    }

    /// Warns of any clear trend that the model misses, and of an outsized cost. It refits, so it is slower than the fit.
    pub fn missed_trends(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<()> {
        experience::check_fit(&self.memory, study, notices).map(drop)
    }

    /// The same warnings, each under the label of the class that it is about.
    pub fn class_warnings(&self, study: &Study) -> Result<BTreeMap<String, Vec<Notice>>> {
        Ok(experience::check_fit(&self.memory, study, &mut Vec::new())?.as_ref().clone())
    }

    /// Credibility-weighted relativities to Class 1. The figures are the premium relativities, ready to adopt.
    pub fn credibility(&self, study: &Study) -> Result<Report<BTreeMap<String, Exact>>> {
        report::relativities::credibility(study, &*self.fitted(study, &mut Vec::new())?)
    }

    /// One class's actual and fitted relativity by period, with its own terms.
    pub fn class_detail(&self, study: &Study, class: &str, measure: Measure) -> Result<Report<ClassDetail>> {
        report::diagnostics::class_detail(study, &*self.fitted(study, &mut Vec::new())?, class, measure)
    }

    /// One model's actual against expected, residuals and coefficients.
    pub fn diagnostics(&self, study: &Study, measure: Measure) -> Result<Report<()>> {
        report::diagnostics::diagnostics(study, &*self.fitted(study, &mut Vec::new())?, measure)
    }

    /// This study's relativities beside another's, such as last year's or a simpler model's.
    pub fn side_by_side(&self, study: &Study, other: &Study) -> Result<Report<()>> {
        let ours = self.fitted(study, &mut Vec::new())?;
        report::diagnostics::side_by_side(study, &ours, other, &*experience::other_fit(&self.memory, study, other)?)
    }

    /// Predicts each of the last `periods` from those before it. With `suggest`, each gets a model suggested afresh.
    pub fn backtest(
        &self,
        study: &Study,
        periods: usize,
        suggest: bool,
        notices: &mut Vec<Notice>,
    ) -> Result<Report<Backtest>> {
        report::diagnostics::backtest(study, &*self.experience(study, notices)?, periods, suggest)
    }

    /// A script that holds the data, fits it again in R, and checks the result against ours.
    pub fn r_script(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<String> {
        report::diagnostics::r_script(study, &*self.fitted(study, notices)?)
    }

    // Premiums

    /// Every class's relativity in force. Adopted ones need no fit, so with them a fit that fails is only a warning.
    pub fn rates(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Rates> {
        rates::rates(&self.memory, study, notices)
    }

    /// A class's limits and sensitivity tables. Without a class, those of the one that the limits are for.
    pub fn premium(&self, study: &Study, class: Option<&str>, notices: &mut Vec<Notice>) -> Result<Report<Premium>> {
        report::premiums::premium(study, &self.rates(study, notices)?, class)
    }

    /// One class's limits, with a grid for each. Without a class that the study knows, it takes the most telling.
    pub fn calculator(&self, study: &Study, class: Option<&str>) -> Result<Report<Calculation>> {
        Ok(report::calculator::calculator(study, &self.rates(study, &mut Vec::new())?, class))
    }

    /// The chain behind a class's floor and ceiling, down to frequency × size.
    pub fn why(&self, study: &Study, class: &str) -> Result<Report<Vec<Link>>> {
        let rates = self.rates(study, &mut Vec::new())?;
        report::why::why(study, &rates, self.resolved_review(study, &mut Vec::new()).ok().as_ref(), class)
    }

    /// The first year of the study's scenario at this index, or of no change where there is none.
    pub fn consultation(
        &self,
        study: &Study,
        scenario: usize,
        notices: &mut Vec<Notice>,
    ) -> Result<Report<Consultation>> {
        let rates = self.rates(study, notices)?;
        notices.extend(rates.unadopted());
        report::consultation::consultation(study, &rates, scenario)
    }

    /// The first year of every scenario, side by side.
    pub fn scenarios(&self, study: &Study) -> Result<Report<()>> {
        report::consultation::scenarios(study, &self.rates(study, &mut Vec::new())?)
    }

    /// The schedule that the study publishes, checked. `today` becomes its date of publication.
    pub fn publish(&self, study: &Study, today: Option<Date>, notices: &mut Vec<Notice>) -> Result<Schedule> {
        let schedule = publishing::publish(&self.memory, study, today, notices)?;
        let failure =
            (!study.schedule.examples.is_empty()).then(|| self.examples_under(study, &schedule, &mut Vec::new()));
        failure.transpose()?.and_then(|report| report.figures).map_or(Ok(schedule), Err)
    }

    /// Each worked example beside what the study's schedule gives it. The figure is the failure, if there is one.
    pub fn worked_examples(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<Option<Notice>>> {
        self.examples_under(study, &publishing::publish(&self.memory, study, None, &mut Vec::new())?, notices)
    }

    fn examples_under(
        &self,
        study: &Study,
        schedule: &Schedule,
        notices: &mut Vec<Notice>,
    ) -> Result<Report<Option<Notice>>> {
        self.read(&study.schedule.examples, "schedule.examples", notices, |table, notices| {
            report::worked_examples::worked_examples(schedule, table, notices)
        })
    }

    /// One period's tariff, with the lines that its charges and fitted factors come to if it has none of its own.
    pub fn usual_lines(&self, study: &Study, period: usize) -> Result<Tariff> {
        publishing::usual_lines(&self.memory, study, period)
    }

    /// A draft schedule for the first year of one of the study's scenarios.
    pub fn under_scenario(&self, study: &Study, scenario: usize, notices: &mut Vec<Notice>) -> Result<Schedule> {
        publishing::under_scenario(&self.memory, study, scenario, notices)
    }

    /// A schedule to price from, whether or not the study has dated periods. Filed prices are left out.
    pub fn draft(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Schedule> {
        publishing::draft(&self.memory, study, notices)
    }

    // For the module that opens the workbench, which takes only a study of three plain tables

    /// As [`Session::relativities`].
    #[doc(hidden)]
    pub fn opening_relativities(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<Relativities>> {
        report::relativities::relativities(study, &*opening::fitted(&self.memory, study, notices)?, notices)
    }

    /// As [`Session::calculator`].
    #[doc(hidden)]
    pub fn opening_calculator(&self, study: &Study, class: Option<&str>) -> Result<Report<Calculation>> {
        let rates = rates::from_fit(study, &|notices| opening::fitted(&self.memory, study, notices), &mut Vec::new())?;
        Ok(report::calculator::calculator(study, &rates, class))
    }

    // Development

    /// The triangle indexed, grossed up and projected, overall and by severity.
    pub fn developed(&self, settings: &Development, notices: &mut Vec<Notice>) -> Result<Rc<Developed>> {
        development::developed(&self.memory, settings, notices)
    }

    /// The chain ladder's ultimates and factors, with Mack's standard errors.
    pub fn develop(&self, settings: &Development, notices: &mut Vec<Notice>) -> Result<Report<DevelopmentResult>> {
        Ok(report::development::develop(settings, &*self.developed(settings, notices)?))
    }

    /// A GLM of the triangle's movements, by the settings' terms.
    pub fn notifications(
        &self,
        settings: &Development,
        developed: &Developed,
        notices: &mut Vec<Notice>,
    ) -> Result<Notifications> {
        development::notifications(settings, developed, notices)
    }

    /// That model's ultimates beside the chain ladder's. The figure is the terms in force.
    pub fn notification_report(&self, settings: &Development, notices: &mut Vec<Notice>) -> Result<Report<String>> {
        let developed = self.developed(settings, &mut Vec::new())?;
        Ok(report::development::notifications(
            settings,
            &developed,
            &self.notifications(settings, &developed, notices)?,
        ))
    }

    /// The triangle's movements against those of its chosen method, by any two dimensions.
    pub fn actual_against_expected(
        &self,
        settings: &Development,
        down: Dimension,
        across: Dimension,
    ) -> Result<Report<()>> {
        let developed = self.developed(settings, &mut Vec::new())?;
        let is_modelled = settings.method == Method::NotificationModel;
        let model = is_modelled.then(|| self.notifications(settings, &developed, &mut Vec::new())).transpose()?;
        report::development::actual_against_expected(settings, &developed, model.as_ref(), down, across)
    }

    /// Ultimate cost projected from case estimates, beside the chain ladder on payments.
    pub fn case_estimate_report(&self, settings: &Development, notices: &mut Vec<Notice>) -> Result<Report<()>> {
        Ok(report::development::case_estimates(settings, development::case_estimated(&self.memory, settings, notices)?))
    }

    // Single claims

    /// The single claims read and indexed, each with its operational time.
    pub fn prepared(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<Prepared>> {
        claims::prepared(&self.memory, study, notices)
    }

    /// The claims by severity, and what terms can name.
    pub fn claims_summary(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<ClaimsSummary>> {
        Ok(report::size_model::claims_summary(study, &*self.prepared(study, notices)?))
    }

    /// Size fitted to these terms. `field` is the study's field that holds them.
    pub fn size_model(
        &self,
        study: &Study,
        terms: &str,
        field: &str,
        notices: &mut Vec<Notice>,
    ) -> Result<Rc<SizeModel>> {
        claims::size_model(&self.memory, study, terms, field, notices)
    }

    /// The coefficients and statistics of the study's size model.
    pub fn size_report(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<Summary>> {
        let model = self.size_model(study, &study.claims.terms, "claims.terms", notices)?;
        Ok(report::size_model::coefficients_and_fit(study, &model))
    }

    /// Size in bands of one variable, with the other terms held at their fitted values.
    pub fn size_bands(
        &self,
        study: &Study,
        variable: &str,
        width: Option<f64>,
        severity: Option<&str>,
    ) -> Result<Report<()>> {
        let claims = self.prepared(study, &mut Vec::new())?;
        let model = self.size_model(study, &study.claims.terms, "claims.terms", &mut Vec::new())?;
        report::size_model::size_bands(study, &claims, &model, variable, width, severity)
    }

    /// The size model beside the study's other one.
    pub fn compare_sizes(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<()>> {
        let claims = self.prepared(study, &mut Vec::new())?;
        let this = self.size_model(study, &study.claims.terms, "claims.terms", &mut Vec::new())?;
        let (field, mut said) = ("claims.other_terms", Vec::new());
        let other = self.size_model(study, &study.claims.other_terms, field, &mut said)?;
        notices.extend(said.into_iter().filter(|notice| notice.place.field.as_deref() == Some(field)));
        report::size_model::compare_sizes(study, &claims, &this, &other)
    }

    /// The size model's residuals, and its actual against expected in periods that it saw and did not.
    pub fn size_checks(&self, study: &Study, severity: Option<&str>) -> Result<Report<()>> {
        let claims = self.prepared(study, &mut Vec::new())?;
        let model = self.size_model(study, &study.claims.terms, "claims.terms", &mut Vec::new())?;
        report::size_model::size_checks(study, &claims, &model, severity)
    }

    /// The cost of the claims still to settle, by accident period and severity.
    pub fn forecast(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<Forecast>> {
        claims::forecast(&self.memory, study, notices)
    }

    /// Each severity's share and ultimate size in the latest year of accidents that has any of its claims.
    pub fn recent_severities(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Vec<Severity>> {
        review::recent_severities(&self.memory, study, notices)
    }

    /// Ultimate sizes and the payment pattern. The curves are those of `severity`, or else of the commonest.
    pub fn size_projection(
        &self,
        study: &Study,
        severity: Option<&str>,
        notices: &mut Vec<Notice>,
    ) -> Result<Report<ProjectedSizes>> {
        let (claims, forecast) = (self.prepared(study, notices)?, self.forecast(study, notices)?);
        let severities = self.recent_severities(study, &mut Vec::new())?;
        Ok(report::size_projection::size_projection(study, &claims, &forecast, severities, severity))
    }

    /// Growth in size at a constant mix, between the years of accidents that start in two periods.
    pub fn superimposed(&self, study: &Study, from: &str, to: &str) -> Result<Report<()>> {
        let claims = self.prepared(study, &mut Vec::new())?;
        report::size_projection::superimposed(study, &claims, &*self.forecast(study, &mut Vec::new())?, from, to)
    }

    /// The size that each year of accidents is showing so far.
    pub fn emerging(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<Emerging>> {
        claims::emerging(&self.memory, study, notices)
    }

    /// Those sizes, with the year that the review takes. The figure is the terms in force.
    pub fn emerging_report(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<String>> {
        let (first_month, ..) = claims::emerging_year(&self.memory, study, notices)?;
        Ok(report::size_projection::emerging(study, &*self.emerging(study, &mut Vec::new())?, first_month))
    }

    /// Size relativities by class. The figures are premium relativities: these sizes, times the study's frequencies.
    pub fn class_sizes(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<BTreeMap<String, Exact>>> {
        let sizes = claims::fitted_class_sizes(&self.memory, study, notices)?;
        report::size_projection::class_sizes(study, &sizes, self.rates(study, &mut Vec::new()).ok().as_ref())
    }

    /// Claims and cost by segment, masked if the study asks for that.
    pub fn segment_report(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<()>> {
        report::size_distribution::segments(study, &*self.prepared(study, &mut Vec::new())?, notices)
    }

    /// A spliced distribution fitted to the settled claims.
    pub fn size_distribution(&self, study: &Study) -> Result<Report<SizeDistribution>> {
        report::size_distribution::size_distribution(study, &*self.prepared(study, &mut Vec::new())?)
    }

    /// Warns where the settled claims, which that distribution is fitted to, are not like all the claims.
    pub fn check_size_distribution(&self, study: &Study, notices: &mut Vec<Notice>) {
        let forecast = self.forecast(study, &mut Vec::new()).ok();
        notices.extend(forecast.and_then(|forecast| report::size_distribution::only_settled(&forecast)));
    }

    // The review

    /// The review with every linked input filled in, and checked.
    pub fn resolved_review(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Review> {
        review::resolved_review(&self.memory, study, notices)
    }

    /// The risk premium, and the Class 1 floor and ceiling that follow from it.
    pub fn review(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<ReviewResult>> {
        report::review::review(study, self.resolved_review(study, notices)?)
    }

    /// How a price moves with the review's assumptions. A limit is for Class 1 unless a class is given.
    pub fn sensitivity(&self, study: &Study, target: PriceTarget, class: Option<&str>) -> Result<Report<()>> {
        let review = self.resolved_review(study, &mut Vec::new())?;
        let class = class.filter(|_| target != PriceTarget::RiskPremium);
        let rates = if class.is_some() { self.rates(study, &mut Vec::new())? } else { Rates::of_class_one() };
        report::sensitivity::sensitivity(study, &review, &rates, target, class)
    }

    /// Every result that the study can give, then its assumptions and notices: the sheets of its workbook.
    pub fn workbook(&self, study: &Study, class: Option<&str>) -> Vec<Exhibit> {
        workbook::sheets(self, study, class)
    }

    // Listings

    /// What a table lists. `None` for a table of sums, or one that cannot be read.
    pub fn listing_kind(&self, source: &Source) -> Option<ListingKind> {
        ListingKind::of(&*self.memory.table(source, "pasted", &mut Vec::new()).ok()?)
    }

    /// Which of the experience's tables are listings.
    pub fn listings_found(&self, data: &Data) -> ListingsFound {
        listings::found(&self.memory, data)
    }

    /// Every row, year and dollar of the listings: read, left out with the reason, and used.
    ///
    /// ```
    /// use ratebook_core::study::{Layout, Session, Study};
    /// use ratebook_core::table::Source;
    ///
    /// let mut study = Study::default();
    /// study.data.layout = Layout::ThreeTables;
    /// study.data.exposure = Source::of("Policy,Class,Start,End\n007,1,2022-01-01,2022-12-31\n");
    /// study.data.claims = Source::of("Claim no,Policy,Date,Cost\nA,007,2022-05-04,900\nB,008,2022-06-04,50\n");
    ///
    /// let claims = Session::default().reconciliation(&study)?.figures.claims;
    /// assert_eq!((claims.amount_read, claims.amount_used), (950.0, 900.0));
    /// assert_eq!(claims.lines[0].id, "claims-no-policy");
    /// # Ok::<(), ratebook_core::notice::Notice>(())
    /// ```
    pub fn reconciliation(&self, study: &Study) -> Result<Report<ListingAccounts>> {
        Ok(report::listings::reconciliation(study, &*listings::needed_book(&self.memory, &study.data)?))
    }

    /// The rows behind the line of the reconciliation that has this id, as they were given.
    pub fn listed_rows(&self, study: &Study, id: &str) -> Result<Exhibit> {
        report::listings::listed_rows(study, &*listings::needed_book(&self.memory, &study.data)?, id)
    }

    /// What each cap on large claims would do, and what the study's does to each class.
    pub fn large_claims(&self, study: &Study) -> Result<Report<()>> {
        Ok(report::listings::cap_report(study, &*listings::needed_book(&self.memory, &study.data)?))
    }

    /// The triangles of counts, payments and incurred cost, as far as the listing of claims gives them.
    pub fn listed_triangles(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<ListedTriangles>> {
        let book = listings::needed_book(&self.memory, &study.data)?;
        let cohorts = Cohorts::of_book(&book, study.data.listings.triangle_periods)?;
        let developing = listings::developing(&cohorts, &study.data);
        developing.into_iter().for_each(|measure| cohorts.describe(measure, notices));
        Ok(report::listings::triangles(study, &cohorts, developing))
    }

    /// The study with its listings' triangles and exposure under `development`, unless it has a triangle of its own.
    pub fn with_listed_tables(&self, study: &Study) -> Study {
        listings::with_listed_tables(&self.memory, study)
    }

    // From one review to the next

    /// Bornhuetter–Ferguson and Cape Cod beside the chain ladder, as far as the settings have their data.
    pub fn prior_report(&self, settings: &Development, notices: &mut Vec<Notice>) -> Result<Report<PriorProjections>> {
        let developed = self.developed(settings, &mut Vec::new())?;
        let methods = prior::with_priors(&self.memory, settings, &developed, notices)?;
        Ok(reports::priors::priors(settings, &developed, &methods))
    }

    /// The frequency and severity shares that the review would take from the triangles.
    pub fn selection_report(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<()>> {
        let (settings, selection) = (&study.development, study.selection());
        let developed = development::developed_counts(&self.memory, settings, "development.amounts", &mut Vec::new())?;
        notices.extend(developed.selected(&selection).ok().and_then(|origins| developed.check_seasons(&origins)));
        reports::selections::selections(settings, &developed, &selection)
    }

    /// The frequency and size of each recovery that has its own triangles.
    pub fn recovery_report(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<()>> {
        let all = recovery::recoveries(&self.memory, &study.development, &study.selection(), notices)?;
        Ok(reports::selections::recoveries(&study.development, &all))
    }

    /// The index of the single claims, or else that of the triangles, filled and extended as the study asks.
    pub fn index_report(&self, study: &Study, of_claims: bool, notices: &mut Vec<Notice>) -> Result<Report<()>> {
        let (settings, claims) = (&study.development, &study.claims);
        let (source, valuation, label) = match of_claims {
            true => ((&claims.index, "claims.index"), &claims.valuation, study.claims_label()),
            false => (
                (&settings.index, "development.index"),
                &settings.valuation,
                crate::labels::simulated(settings.simulated),
            ),
        };
        let published = development::wage_index(&self.memory, &Development::default(), source, None, notices)?;
        let used = development::wage_index(&self.memory, settings, source, valuation.as_deref(), notices)?;
        let (published, used) =
            published.zip(used).ok_or_else(|| Notice::error(Code::NoData, "There is no index yet.").at(source.1))?;
        Ok(reports::selections::index(&published, &used, label))
    }

    /// A triangle's movements since an earlier one, against that one's own projection.
    ///
    /// ```
    /// use ratebook_core::{development::Development, study::Session, table::Source};
    ///
    /// let of = |text: &str| Development { triangle: Source::of(text), ..Development::default() };
    /// let earlier = of("Year,1,2\n2021,100,150\n2022,200,");
    /// let now = of("Year,1,2\n2021,100,150\n2022,200,320\n2023,400,");
    /// let total = Session::default().since_earlier(&now, &earlier, &mut Vec::new())?.figures.total;
    /// assert_eq!((total.expected, total.actual), (100.0, 120.0));
    /// # Ok::<(), ratebook_core::notice::Notice>(())
    /// ```
    pub fn since_earlier(
        &self,
        settings: &Development,
        earlier: &Development,
        notices: &mut Vec<Notice>,
    ) -> Result<Report<SinceEarlier>> {
        let (subject, mut theirs) = ("The earlier triangle", Vec::new());
        let frozen = forecast::frozen(&self.memory.apart(), earlier, &Default::default(), &mut theirs);
        notices.extend(theirs.into_iter().filter(|own| own.level == Level::Warning).map(|own| own.within(subject)));
        let since = forecast::since(&self.memory, settings, &frozen.map_err(|error| error.within(subject))?, notices)?;
        notices.extend(
            (since.total.elapsed == 0.0).then(|| {
                Notice::warning(Code::NoNewData, "This triangle has developed no further than the earlier one.")
            }),
        );
        Ok(reports::changes::since_earlier(&since, settings.amounts, settings.simulated || earlier.simulated))
    }

    /// A new study with this one's data, models and choices. It holds this review's advice and forecasts as figures,
    /// which no later change to its data or methods can alter.
    pub fn start_next_review(&self, study: &Study, name: &str, notices: &mut Vec<Notice>) -> Result<Study> {
        next::next_study(&self.memory, study, name, notices)
    }

    /// Notifications, settlements and cost against an earlier review's forecasts. Then the revised frequency and
    /// sizes, and the reconciliation of the risk premium.
    pub fn what_changed(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<WhatChanged>> {
        let mut report = match next::experienced(&self.memory, study, notices) {
            Ok(experienced) => reports::changes::what_changed(study, &experienced),
            Err(error) if !study.follows_a_review() => return Err(error),
            Err(_) => Report { figures: WhatChanged::default(), exhibits: Vec::new() },
        };
        let review = study.has_review().then(|| self.review(study, notices));
        if let Some(review) = review.and_then(|review| or_warn(review, notices)) {
            report.exhibits.extend(reports::revision::revision(study, &review.figures.inputs));
            report.exhibits.extend(review.exhibits.into_iter().filter(|own| own.id.starts_with("reconciliation")));
        }
        Ok(report)
    }

    /// Frequency, size and risk premium by accident period beside the earlier review's, and each review's advice.
    pub fn history(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<()>> {
        let review = self.resolved_review(study, &mut Vec::new()).ok();
        Ok(reports::history::history(study, &history::history(&self.memory, study, notices), review.as_ref()))
    }

    /// Growth in size at a constant mix, over several spans of accidents and at several rates for the future.
    pub fn superimposed_table(&self, study: &Study) -> Result<Report<()>> {
        Ok(reports::history::superimposed(study, &superimposed::superimposed(&self.memory, study)?))
    }

    /// The review as a document.
    pub fn briefing(&self, study: &Study, notices: &mut Vec<Notice>) -> Result<Report<Briefing>> {
        let (links, mut said) = (&study.review.links, Vec::new());
        let review = self.review(study, &mut said)?;
        let changed = study.follows_a_review().then(|| self.what_changed(study, &mut said)).transpose()?;
        let fitted = (!study.data.is_empty()).then(|| self.relativities(study, &mut said));
        let fitted = fitted.and_then(|fitted| or_warn(fitted, &mut said));

        let mut exhibits = review.exhibits.clone();
        exhibits.extend(reports::revision::revision(study, &review.figures.inputs));
        exhibits.extend(changed.iter().flat_map(|own| own.exhibits.clone()));
        exhibits.extend(fitted.iter().flat_map(|own| own.exhibits.clone()));
        let others = [
            Some(self.sensitivity(study, PriceTarget::Ceiling, None)),
            Some(self.history(study, &mut said)),
            (links.frequency || links.shares).then(|| self.selection_report(study, &mut Vec::new())),
            links.recoveries.then(|| self.recovery_report(study, &mut Vec::new())),
            links.sizes.then(|| self.superimposed_table(study)),
        ];
        exhibits.extend(
            others.into_iter().flatten().filter_map(|own| or_warn(own, &mut said)).flat_map(|own| own.exhibits),
        );
        let briefed = Briefed {
            review: &review.figures,
            changed: changed.as_ref().map(|own| &own.figures),
            relativities: fitted.as_ref().map(|own| &own.figures),
            exhibits,
            notices: &said,
        };
        let report = reports::briefing::briefing(study, briefed);
        notices
            .extend(said.into_iter().filter(|notice| notice.level == Level::Warning || notice.code == Code::NoNewData));
        Ok(report)
    }
}

/// A part that fails leaves a warning, so that the others are still given.
fn or_warn<T>(result: Result<T>, notices: &mut Vec<Notice>) -> Option<T> {
    result.map_err(|error| notices.push(Notice { level: Level::Warning, ..error })).ok()
}
