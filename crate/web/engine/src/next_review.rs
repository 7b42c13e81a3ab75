//! The methods that carry a study from one review to the next.

use super::*;

methods! {
    /// Bornhuetter–Ferguson and Cape Cod beside the chain ladder.
    fn priors(engine, notices, settings: Development as "T.Development") -> "T.Outcome<T.Report<T.PriorProjections>>" {
        engine.session.prior_report(&settings, notices)
    }

    /// The frequency and severity shares that the review would take from the triangles.
    fn selections(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<null>>" {
        engine.session.selection_report(&study, notices)
    }

    /// The frequency and size of each recovery that has its own triangles.
    fn recoveries(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<null>>" {
        engine.session.recovery_report(&study, notices)
    }

    /// The index of the single claims or of the triangles, filled and extended.
    fn filled_index(engine, notices, study: Study as "T.Study", of_claims: bool as "boolean") -> "T.Outcome<T.Report<null>>" {
        engine.session.index_report(&study, of_claims, notices)
    }

    /// A triangle's movements since an earlier one, against that one's projection.
    fn since_earlier(engine, notices, settings: Development as "T.Development", earlier: Development as "T.Development") -> "T.Outcome<T.Report<T.SinceEarlier>>" {
        engine.session.since_earlier(&settings, &earlier, notices)
    }

    /// A new study, in which this one's advice and forecasts are frozen.
    fn start_next_review(engine, notices, study: Study as "T.Study", name: String as "string") -> "T.Outcome<T.Study>" {
        engine.session.start_next_review(&study, &name, notices)
    }

    /// The experience against an earlier review's forecasts, and the revised advice.
    fn what_changed(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<T.WhatChanged>>" {
        engine.session.what_changed(&study, notices)
    }

    /// Frequency, size and risk premium by accident period, and each review's advice.
    fn review_history(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<null>>" {
        engine.session.history(&study, notices)
    }

    /// Superimposed inflation over several spans, at several rates for the future.
    fn superimposed_table(engine, _, study: Study as "T.Study") -> "T.Outcome<T.Report<null>>" {
        engine.session.superimposed_table(&study)
    }

    /// The review as a document.
    fn briefing(engine, notices, study: Study as "T.Study") -> "T.Outcome<T.Report<T.Briefing>>" {
        engine.session.briefing(&study, notices)
    }
}
