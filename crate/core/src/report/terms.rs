//! How each rating factor enters the two models, for a page that lets the user change that.

use super::Report;
use super::model::penalised_terms;
use crate::relativity::{Fitted, Measure};
use crate::stats::{Atom, Operation, PenalisedTerm, Term, positions};
use crate::study::Study;
use crate::wire::{apply, shown};

/// One rating factor, and the forms that it could take.
#[apply(shown!)]
pub struct FactorForms {
    /// What terms call it.
    pub name: String,
    /// The same, quoted if a term needs that.
    pub written: String,
    /// Whether its levels are numbers or bands, which a curve can go through.
    pub is_ordered: bool,
    /// Whether any of its levels has an adopted relativity.
    pub has_adopted: bool,
}

/// One measure's terms.
#[apply(shown!)]
pub struct MeasureTerms {
    /// Which it is.
    pub measure: Measure,
    /// For each factor, the term that gives its own effect, without any penalty. Blank where it has none.
    pub forms: Vec<String>,
    /// In the order of the rows of this measure's table.
    pub penalised: Vec<PenalisedTerm>,
}

/// The factors, and the terms that each measure has for them.
#[apply(shown!)]
pub struct ModelTerms {
    /// The class first.
    pub factors: Vec<FactorForms>,
    /// Without costs, there is only frequency.
    pub measures: Vec<MeasureTerms>,
}

/// It has a table, named for the measure, of each measure's penalised terms.
pub fn terms(study: &Study, fitted: &Fitted) -> Report<ModelTerms> {
    let plain = |name: &str| Term(vec![Atom::new(name, Operation::Plain)]);
    let factors = fitted.experience.factors.iter().enumerate().map(|(place, factor)| FactorForms {
        name: factor.name.clone(),
        written: plain(&factor.name).to_string(),
        is_ordered: fitted.further().contains(&place) && factor.levels.len() > 2 && positions(&factor.levels).is_some(),
        has_adopted: if place == 0 {
            !study.adopted.is_empty()
        } else {
            study.adopted_factors.get(&factor.name).is_some_and(|levels| !levels.is_empty())
        },
    });
    let (mut measures, mut exhibits) = (Vec::new(), Vec::new());
    for measure in [Measure::Frequency, Measure::Size] {
        let (Some(fit), Ok(formula)) = (fitted.fit(measure), study.model.formula(measure, &fitted.experience)) else {
            continue;
        };
        let form = |name: &String| {
            let own = formula
                .terms
                .iter()
                .find(|term| matches!(&term.0[..], [only] if only.column.eq_ignore_ascii_case(name)));
            own.map(|term| term.with_penalty(None).to_string()).unwrap_or_default()
        };
        let forms = fitted.experience.factors.iter().map(|factor| form(&factor.name)).collect();
        exhibits.extend(penalised_terms(fit.penalised_terms()).map(|mut exhibit| {
            (exhibit.id, exhibit.title) = (measure.noun().to_owned(), format!("{}: penalised terms", measure.title()));
            exhibit
        }));
        measures.push(MeasureTerms { measure, forms, penalised: fit.penalised_terms().to_vec() });
    }
    Report { figures: ModelTerms { factors: factors.collect(), measures }, exhibits }.labelled(study.data_label())
}
