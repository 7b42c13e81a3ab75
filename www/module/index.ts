// Ratebook for programs: the same engine as the page, in Node or a bundler.

import init, { Engine } from "../generated/engine.js";
import type * as T from "../generated/types.js";

import { type ListingsInput, listedData } from "./listings.ts";
import { nextReview } from "./next-review.ts";

export type * from "../generated/types.js";
export type { Engine, ListingsInput };

/** A table as text, or with choices about how to read it. */
export type TableInput = string | T.Source;
/** Answers to a schedule's questions, by name. */
export type Answers = Record<string, string | number | boolean>;
export type ExampleName = keyof typeof EXAMPLES;
/** A calculation's figures, with the tables that show them and its notices. */
export type Result<Figures> = Figures & { tables: T.Exhibit[]; notices: T.Notice[] };

// Written out in full, because that is how bundlers find files.
const EXAMPLES = {
  "qld-2016": () => new URL("../generated/qld-2016.study.json", import.meta.url),
  "qld-2017": () => new URL("../generated/qld-2017.study.json", import.meta.url),
  "qld-2018": () => new URL("../generated/qld-2018.study.json", import.meta.url),
  "simulated-listings": () => new URL("../generated/simulated-listings.study.json", import.meta.url),
  "simulated-review": () => new URL("../generated/simulated-review.study.json", import.meta.url),
  "sa-2021": () => new URL("../generated/sa-2021.study.json", import.meta.url),
};

/** Bad input. Its notice has a code, and the cell or field. */
export class RatebookError extends Error {
  readonly notice: T.Notice;

  constructor(notice: T.Notice) {
    super(notice.message);
    this.name = "RatebookError";
    this.notice = notice;
  }
}

async function bytes(url: URL): Promise<Uint8Array<ArrayBuffer>> {
  if (url.protocol === "file:") return new Uint8Array(await process.getBuiltinModule("node:fs/promises").readFile(url));
  return new Uint8Array(await (await fetch(url)).arrayBuffer());
}

function value<Value>({ result, notices }: T.Outcome<Value>): Value {
  const error = notices.at(-1);
  if (result === null && error) throw new RatebookError(error);
  return result as Value;
}

function report<Figures>(outcome: T.Outcome<T.Report<Figures>>): Result<Figures> {
  const { figures, exhibits } = value(outcome);
  return { ...figures, tables: exhibits, notices: outcome.notices };
}

const source = (table: TableInput): T.Source =>
  typeof table === "string" ? { name: "", text: table, choices: [] } : table;
const today = () => new Date().toLocaleDateString("sv");

/** Each method throws a `RatebookError` for bad input. */
export class Ratebook {
  /** Every calculation that the page makes. Its methods return notices instead of throwing. */
  readonly engine: Engine = new Engine();
  /** From one review to the next. */
  readonly next = nextReview({ engine: this.engine, study: (given) => this.study(given), value, report });

  async example(name: ExampleName): Promise<T.Study> {
    return value(this.engine.open_study(await bytes(EXAMPLES[name]())));
  }

  /** A whole study, from a study file's text or from some of its fields. */
  study(given: string | T.Draft<T.Study>): T.Study {
    return value(
      typeof given === "string" ? this.engine.open_study(new TextEncoder().encode(given)) : this.engine.complete(given),
    );
  }

  /** The schedule in a file's text, or the one that a study publishes. */
  schedule(given: string | T.Study): T.Schedule {
    return typeof given === "string"
      ? value(this.engine.open_schedule(new TextEncoder().encode(given)))
      : value(this.engine.publish(given, today())).figures;
  }

  /** Relativities, from one long table's text or from a study. */
  fit(given: string | T.Draft<T.Study>): Result<T.Relativities> {
    return report(
      this.engine.relativities(this.study(typeof given === "string" ? { data: { table: source(given) } } : given)),
    );
  }

  /** A study of listings, with its triangles filled in. */
  listings(given: ListingsInput): T.Study {
    return value(this.engine.with_listed_tables(this.study({ data: listedData(given) })));
  }

  /** Every row and dollar of a study's listings. */
  reconcile(study: T.Study): Result<T.ListingAccounts> {
    return report(this.engine.reconciliation(study));
  }

  /** Without a date, cover starts today if the schedule covers it, and otherwise with its latest period. */
  price(
    schedule: T.Schedule,
    given: Pick<T.Cover, "class"> & Partial<T.Cover> & { answers?: Answers },
  ): Result<T.Price> {
    const { answers = {}, ...cover } = given;
    const typed = Object.entries(answers).map(([name, answer]) => [name, String(answer)]);
    return report(
      this.engine.price_with(
        schedule,
        {
          months: 12,
          tax_credit: false,
          ...cover,
          date: cover.date ?? value(this.engine.default_date(schedule, today())),
        },
        Object.fromEntries(typed),
      ),
    );
  }

  check(
    schedule: T.Schedule,
    quotes: TableInput,
    basis: T.QuoteBasis = "insurer",
    against: T.Against = "limits",
  ): { quotes: T.Quote[]; notices: T.Notice[] } {
    const outcome = this.engine.verdicts_against(schedule, source(quotes), basis, against, today());
    return { quotes: value(outcome), notices: outcome.notices };
  }

  /** A book of policies under two schedules. */
  impact(book: TableInput, from: T.Schedule, to: T.Schedule, repricing: Partial<T.Repricing> = {}): Result<T.Impact> {
    return report(this.engine.impact(from, to, source(book), repricing));
  }

  glm(table: TableInput, model: T.Regression): T.FittedModel & { notices: T.Notice[] } {
    const outcome = this.engine.glm(source(table), model);
    return { ...value(outcome), notices: outcome.notices };
  }

  /** Chooses shrinkage, curves, bands and tables among the formula's columns. Give the result's formula to `glm`. */
  glmSuggest(table: TableInput, model: T.Regression): T.SuggestedFormula & { notices: T.Notice[] } {
    const outcome = this.engine.glm_suggest(source(table), model);
    return { ...value(outcome), notices: outcome.notices };
  }

  /** Fits `table`, and gives the mean of each of `rows` times its exposure. */
  glmPredict(
    table: TableInput,
    model: T.Regression,
    rows: TableInput,
  ): { predictions: (number | null)[]; notices: T.Notice[] } {
    const outcome = this.engine.glm_predict(source(table), model, source(rows));
    return { predictions: value(outcome), notices: outcome.notices };
  }

  /** A study's model with every suggestion accepted, and the suggestions. */
  suggest(given: T.Draft<T.Study>): { model: T.Model; suggestions: T.Suggestion[] } {
    const study = this.study(given);
    const suggestions = value(this.engine.suggest(study));
    return {
      model: value(
        this.engine.accept(
          study,
          suggestions.map(({ measure, change }) => [measure, change]),
        ),
      ),
      suggestions,
    };
  }

  /** The chain ladder of a cumulative triangle's text, or of a study's triangle. */
  develop(given: string | T.Draft<T.Study>): Result<T.DevelopmentResult> {
    return report(
      this.engine.develop(
        this.study(typeof given === "string" ? { development: { triangle: source(given) } } : given).development,
      ),
    );
  }

  review(study: T.Draft<T.Study>): Result<T.ReviewResult> {
    return report(this.engine.review(this.study(study)));
  }
}

let loading: Promise<unknown> | undefined;

export async function load(): Promise<Ratebook> {
  loading ??= init({ module_or_path: bytes(new URL("../generated/engine_bg.wasm", import.meta.url)) });
  await loading;
  return new Ratebook();
}
