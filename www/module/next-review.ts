// The next review, for programs. The engine also has `review_history`, `selections` and `superimposed_table`.

import type { Engine } from "../generated/engine.js";
import type * as T from "../generated/types.js";
import type { Result } from "./index.ts";

/** What the module's own class lends to these methods. */
export interface Lent {
  engine: Engine;
  study(given: T.Draft<T.Study>): T.Study;
  value<Value>(outcome: T.Outcome<Value>): Value;
  report<Figures>(outcome: T.Outcome<T.Report<Figures>>): Result<Figures>;
}

/** A cumulative triangle's text, or a study that has a triangle. */
type Triangle = string | T.Draft<T.Study>;

/** Each method throws a `RatebookError` for bad input. */
export function nextReview({ engine, study, value, report }: Lent) {
  const development = (given: Triangle) =>
    study(typeof given === "string" ? { development: { triangle: { text: given } } } : given).development;
  return {
    /** A new study with this one's models and choices, in which its advice and forecasts are frozen. */
    start: (given: T.Draft<T.Study>, name: string): T.Study => value(engine.start_next_review(study(given), name)),

    /** A started study's experience against the frozen forecasts, and its revised advice. */
    whatChanged: (given: T.Draft<T.Study>): Result<T.WhatChanged> => report(engine.what_changed(study(given))),

    /** A triangle's movement since an earlier one, against what that one expected. */
    sinceEarlier: (later: Triangle, earlier: Triangle): Result<T.SinceEarlier> =>
      report(engine.since_earlier(development(later), development(earlier))),

    /** Bornhuetter–Ferguson from `development.prior`, and Cape Cod from `development.exposure`. */
    priors: (given: T.Draft<T.Study>): Result<T.PriorProjections> => report(engine.priors(development(given))),

    /** The briefing's sections, with their sentences and tables. */
    briefing: (given: T.Draft<T.Study>): Result<T.Briefing> => report(engine.briefing(study(given))),
  };
}
