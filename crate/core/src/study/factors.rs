//! The further rating factors in force, and the questions and tables that carry them into a schedule.

use super::{Basis, Study, for_class};
use crate::money::Exact;
use crate::notice::{Code, Notice, Result, require};
use crate::relativity::{FactorEstimates, Fitted};
use crate::schedule::tariff::{RatingQuestion, RatingTable, Tariff, key_of};
use crate::text::{list, quoted, same_class};
use crate::wire::{apply, shown};

/// A further rating factor that reaches the price.
#[apply(shown!)]
pub struct FactorRates {
    /// Its column's heading, and its question's name.
    pub name: String,
    /// The level that the floor and ceiling are for, and that is priced where no other is chosen.
    pub base: String,
    /// Each level with its relativity in force. One without has no price.
    pub levels: Vec<(String, Option<Exact>)>,
}

impl FactorRates {
    pub(crate) fn of(&self, level: &str) -> Option<Exact> {
        self.levels.iter().find(|(own, _)| same_class(own, level))?.1
    }

    /// The level that the study is looking at.
    pub(crate) fn chosen<'a>(&'a self, study: &'a Study) -> &'a str {
        study.pricing.levels.get(&self.name).filter(|level| self.of(level).is_some()).unwrap_or(&self.base)
    }

    /// A question that the tariff already has keeps its wording.
    pub(super) fn add_to(&self, tariff: &mut Tariff) {
        let name = self.name.replace(['[', ']'], " ");
        if tariff.questions.iter().all(|own| key_of(&own.name) != key_of(&name)) {
            let options = self.levels.iter().map(|(level, _)| level.clone()).collect();
            tariff.questions.push(RatingQuestion {
                name: name.clone(),
                options,
                default: self.base.clone(),
                ..RatingQuestion::default()
            });
        }
        let row = |(level, own): &(String, Option<Exact>)| {
            vec![level.clone(), own.map(|own| own.to_string()).unwrap_or_default()]
        };
        tariff.tables.push(RatingTable {
            name: format!("{name} factor"),
            by: vec![name],
            rows: self.levels.iter().map(row).collect(),
            note: "No relativity could be estimated for it, and none is adopted.".to_owned(),
            ..RatingTable::default()
        });
    }
}

/// A level with none adopted takes its estimate, so that a fitted factor is never dropped.
pub(super) fn in_force(
    study: &Study,
    fitted: &Fitted,
    basis: Basis,
    notices: &mut Vec<Notice>,
) -> Result<Vec<FactorRates>> {
    let (mut all, mut estimated) = (Vec::new(), Vec::new());
    for FactorEstimates { name, base, levels: estimates } in fitted.factors(fitted.anchor()?) {
        let adopted = study.adopted_factors.get(&name).filter(|_| study.pricing.basis != Some(Basis::Estimated));
        let (mut levels, mut is_estimated) = (Vec::new(), false);
        for estimate in &estimates {
            let own = adopted.and_then(|adopted| for_class(adopted, &estimate.class)).copied();
            let field = format!("adopted_factors.{name}.{}", estimate.class);
            require(
                own.is_none_or(|own| own > Exact::ZERO),
                &field,
                format!("A relativity of {} must be above zero.", quoted(&name)),
            )?;
            let relativity = own.or(estimate.premium.and_then(Exact::of));
            is_estimated |= own.is_none() && relativity.is_some_and(|own| own != Exact::ONE);
            levels.push((estimate.class.clone(), relativity));
        }
        estimated.extend(is_estimated.then(|| quoted(&name)));
        // A factor that the terms leave out changes no price.
        if levels.iter().any(|(_, own)| *own != Some(Exact::ONE)) {
            all.push(FactorRates { name, base: estimates[base].class.clone(), levels });
        }
    }
    notices.extend(fitted.interactions());
    notices.extend((basis == Basis::Adopted && !estimated.is_empty()).then(|| {
        Notice::warning(
            Code::NotAdopted,
            format!("Levels of {} that have no adopted relativity take their estimates.", list(estimated)),
        )
    }));
    Ok(all)
}

/// For each class, the mean of its factors' product over its latest exposure.
pub(super) fn mixes(fitted: &Fitted, factors: &[FactorRates]) -> Vec<f64> {
    let experience = &fitted.experience;
    let by_level = |factor: &FactorRates| {
        let place = experience.factors.iter().position(|own| own.name == factor.name)?;
        Some((place, factor.levels.iter().map(|(_, own)| own.map_or(1.0, Exact::to_f64)).collect::<Vec<_>>()))
    };
    let relativities: Vec<_> = factors.iter().filter_map(by_level).collect();
    let exposed = || experience.cells.iter().enumerate().filter(|(_, cell)| cell.all_exposure > 0.0);
    let latest = exposed().map(|(_, cell)| cell.period).fold(f64::MIN, f64::max);
    let mut weighted = vec![0.0; fitted.classes().len()];
    for (row, cell) in exposed().filter(|(_, cell)| cell.period == latest) {
        let product: f64 = relativities.iter().map(|(place, levels)| levels[cell.levels[*place]]).product();
        weighted[fitted.class_of_row(row)] += cell.all_exposure * product;
    }
    let mean = |(sum, class): (f64, &crate::relativity::RatingClass)| {
        Some(sum / class.latest_exposure).filter(|mix| mix.is_normal())
    };
    weighted
        .into_iter()
        .zip(fitted.classes())
        .map(|own| mean(own).filter(|_| !factors.is_empty()).unwrap_or(1.0))
        .collect()
}
