//! A study's single claims, worked out step by step.

use super::development::{developed_counts, vehicle_years};
use super::{Data, Memory, Study, listings};
use crate::claims::{
    self, ClassSizes, Counts, Emerging, Forecast, Prepared, SingleClaims, SizeModel, Ultimates, simulation,
};
use crate::listing::{one_row_each, with_policy_classes};
use crate::notice::{Code, Notice, Result, about, require};
use crate::stats::Family;
use crate::table::{Source, Timeline};
use std::rc::Rc;

/// The claims of the study's listings, each in its policy's class.
fn listed_claims(memory: &Memory, data: &Data, notices: &mut Vec<Notice>) -> Result<SingleClaims> {
    let found = listings::found(memory, data);
    if !(found.policies || found.claims) {
        let message = "There are no single claims yet. Load them under Single claims.";
        return Err(Notice::error(Code::NoClaims, message).at("claims.table"));
    }
    let (book, mut said) = (listings::needed_book(memory, data)?, Vec::new());
    let field = if found.claims { "data.claims" } else { "data" };
    let claims =
        about("", field, &mut said, |notices| SingleClaims::read(&with_policy_classes(&book, notices)?, notices));
    // What each column is for has been said where the listing was given.
    notices.extend(said.into_iter().filter(|notice| ![Code::AsHeaded, Code::ColumnRole].contains(&notice.code)));
    claims
}

fn book(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<SingleClaims>> {
    let claims = &study.claims;
    let inputs = (
        &claims.table,
        claims.simulation,
        &claims.index,
        &claims.valuation,
        &study.development.index_filling,
        study.listed_inputs(),
    );
    memory.remember("book", &inputs, notices, |notices| {
        let simulated =
            claims.simulation.filter(|_| claims.table.is_empty()).map(|seed| Source::of(simulation::table(seed)));
        let source = simulated.as_ref().unwrap_or(&claims.table);
        let mut book = if source.is_empty() {
            listed_claims(memory, &study.data, notices)?
        } else {
            memory.read(source, "claims.table", notices, |table, notices| {
                SingleClaims::read(one_row_each(table, notices)?.as_ref().unwrap_or(table), notices)
            })?
        };
        match super::review::next::claims_index(memory, study, notices)? {
            Some(index) => {
                about("", "claims.index", notices, |notices| book.index(&index, claims.valuation.as_deref(), notices))?
            }
            None => notices.push(
                Notice::info(Code::NotIndexed, "With no index, the amounts are in the dollars of their day.")
                    .at("claims.index"),
            ),
        }
        Ok(book)
    })
}

fn ultimate_counts(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Option<Ultimates>> {
    Ok(match study.claims.counts {
        Counts::Table => None,
        Counts::Typed => Some(memory.read(&study.claims.ultimates, "claims.ultimates", notices, Ultimates::read)?),
        Counts::Development => {
            let developed = developed_counts(memory, &study.development, "claims.counts", &mut Vec::new())?;
            let origins = &developed.triangle.origins;
            let of = |name: &str, ultimates: &[f64]| {
                origins
                    .iter()
                    .zip(ultimates)
                    .map(|(&origin, &count)| (name.to_owned(), origin, count))
                    .collect::<Vec<_>>()
            };
            let counts = developed
                .segments
                .iter()
                .filter(|_| !developed.by_class)
                .flat_map(|segment| of(&segment.name, &segment.ultimates))
                .chain(of("All", &developed.ultimates));
            Some(
                Ultimates::new(&developed.triangle.timeline, counts.collect())
                    .map_err(|error| error.at("claims.counts"))?,
            )
        }
    })
}

pub fn prepared(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<Prepared>> {
    let book = book(memory, study, notices)?;
    memory.remember("prepared claims", &study.claims_inputs(), notices, |notices| {
        // Simulated vehicles say nothing of real claims.
        let is_usable = study.claims.is_simulated() || !study.development.simulated;
        let exposure = |timeline: &Timeline, periods: &[f64], notices: &mut Vec<Notice>| {
            let years =
                if is_usable { vehicle_years(memory, &study.development, timeline, periods, notices)? } else { None };
            notices.extend(years.is_none().then(|| {
                Notice::warning(
                    Code::NoExposure,
                    "With no exposure under Development, the fall in frequency is measured from the counts alone.",
                )
            }));
            Ok(years.unwrap_or_else(|| vec![Some(1.0); periods.len()]))
        };
        let ultimates = ultimate_counts(memory, study, notices)?;
        Prepared::new(book, ultimates.as_ref(), study.claims.law_change.as_deref(), &exposure, notices)
    })
}

/// `field` is the study's field that holds the terms.
pub fn size_model(
    memory: &Memory,
    study: &Study,
    terms: &str,
    field: &str,
    notices: &mut Vec<Notice>,
) -> Result<Rc<SizeModel>> {
    let (claims, family) = (prepared(memory, study, notices)?, Family::new(study.claims.power, "claims.power")?);
    memory.remember(field, &(study.claims_inputs(), terms, study.claims.power), notices, |notices| {
        about("", field, notices, |notices| claims.fit(claims.formula(terms)?, family, &|_| true, notices))
    })
}

pub fn forecast(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<Forecast>> {
    let settings = &study.claims;
    let (claims, model) =
        (prepared(memory, study, notices)?, size_model(memory, study, &settings.terms, "claims.terms", notices)?);
    memory.remember(
        "forecast",
        &(study.claims_inputs(), &settings.terms, settings.power, &settings.outlook),
        notices,
        |notices| {
            let (is_default, outlook) = (settings.terms.trim().is_empty(), &settings.outlook);
            match claims::for_projection(&claims, &model, is_default, outlook.settlement_years, notices) {
                Some((claims, model)) => claims::project(&claims, &model, outlook, notices),
                None => claims::project(&claims, &model, outlook, notices),
            }
        },
    )
}

pub fn fitted_class_sizes(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<ClassSizes>> {
    let (settings, claims, field) = (&study.claims, prepared(memory, study, &mut Vec::new())?, "claims.class_terms");
    let needed = "Size relativities need a column that names each claim's vehicle class.";
    require(claims.has("class"), "claims.table", needed)?;
    let family = Family::new(settings.power, "claims.power")?;
    memory.remember(
        "class sizes",
        &(study.claims_inputs(), &settings.class_terms, settings.power),
        notices,
        |notices| {
            about("", field, notices, |notices| claims::class_sizes(&claims, &settings.class_terms, family, notices))
        },
    )
}

/// The first month, claims and emerging size of the accident year that the review takes.
pub fn emerging_year(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<(i32, usize, f64)> {
    let (claims, emerging) = (prepared(memory, study, notices)?, emerging(memory, study, notices)?);
    Ok(emerging.years[emerging.chosen(&claims, study.claims.emerging_year.as_deref(), notices)?])
}

pub fn emerging(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<Emerging>> {
    let (settings, claims) = (&study.claims, prepared(memory, study, notices)?);
    memory.remember(
        "emerging",
        &(study.claims_inputs(), &settings.emerging_terms, settings.power),
        notices,
        |notices| {
            claims::emerging(&claims, &settings.emerging_terms, Family::new(settings.power, "claims.power")?, notices)
        },
    )
}

impl Study {
    /// All that the prepared claims depend on.
    fn claims_inputs(&self) -> impl serde::Serialize {
        let claims = &self.claims;
        (
            &claims.table,
            claims.simulation,
            &claims.index,
            &claims.valuation,
            claims.counts,
            &claims.ultimates,
            &claims.law_change,
            &self.development,
            self.listed_inputs(),
        )
    }

    /// The data, if the single claims are left to come from its listings.
    fn listed_inputs(&self) -> Option<&Data> {
        self.takes_listed_claims().then_some(&self.data)
    }
}
