//! The TypeScript declaration of every type that crosses into the page.

use ratebook_core::{development, notice, relativity, report, schedule, stats, study};
use std::any::TypeId;
use std::collections::{BTreeMap, HashSet};
use ts_rs::{TS, TypeVisitor};

const DRAFT: &str = "/** Any part of a value. */\nexport type Draft<T> = T extends unknown[] ? T : T extends object ? { [K in keyof T]?: Draft<T[K]> } : T;\n";

#[derive(Default)]
struct Collector {
    seen: HashSet<TypeId>,
    declarations: BTreeMap<String, String>,
}

impl TypeVisitor for Collector {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if !self.seen.insert(TypeId::of::<T>()) {
            return;
        }
        if T::output_path().is_some() {
            let declaration = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl());
            let earlier = self.declarations.insert(T::ident(), declaration.clone());
            assert!(earlier.is_none_or(|earlier| earlier == declaration), "two types are named {}", T::ident());
        }
        T::visit_dependencies(self);
        T::visit_generics(self);
    }
}

pub fn declarations() -> String {
    let mut all = Collector::default();
    all.visit::<(study::Study, schedule::Schedule, notice::Outcome<report::Report<()>>)>();
    all.visit::<(
        report::DataSummary,
        report::Understood,
        report::Relativities,
        report::ClassDetail,
        report::Premium,
        report::Consultation,
        report::QuoteSummary,
    )>();
    all.visit::<(report::FittedModel, report::ModelTerms, stats::SuggestedFormula)>();
    all.visit::<(report::Calculation, report::TariffCost, study::Placed, schedule::Found)>();
    all.visit::<(report::Impact, schedule::impact::Repricing, schedule::quotes::Against)>();
    all.visit::<(schedule::tariff::Form, schedule::tariff::Pasted)>();
    all.visit::<(relativity::Suggestion, relativity::Backtest, stats::Regression, stats::Summary)>();
    all.visit::<(
        schedule::Cover,
        schedule::Renewal,
        schedule::Step,
        schedule::list::Listed,
        schedule::quotes::Quote,
        schedule::quotes::QuoteBasis,
    )>();
    all.visit::<(report::DevelopmentResult, report::ReviewResult, report::PriceTarget, report::Link, development::Dimension)>();
    all.visit::<(report::ClaimsSummary, report::ProjectedSizes, report::SizeDistribution)>();
    all.visit::<(ratebook_charts::Chart, ratebook_charts::Theme, ratebook_charts::Drawn)>();
    all.visit::<(relativity::validation::Validation, relativity::validation::ValidationPlan)>();
    all.visit::<report::listings::Shown>();
    all.visit::<report::next_review::Shown>();
    // ts-rs marks every entry of a map as optional, which is not what a map of classes means.
    let text: String = all.declarations.into_values().chain([DRAFT.to_owned()]).collect();
    text.replace("[key in string]?:", "[key: string]:")
}
