// The choices of cover that the lookup and the quote check both offer.

import type { Cover, Questionnaire } from "../generated/types.js";
import { count } from "../shared/words.ts";
import type { Prices } from "./schedules.ts";

const USUAL_TERMS = [1, 3, 6, 12];
export const YES_OR_NO = [
  [false, "No"],
  [true, "Yes"],
] as const;

const termName = (months: number) =>
  months > 12 && months % 12 === 0 ? count(months / 12, "year") : count(months, "month");

/** What to ask about some cover. Without `months`, it is for a year if that is sold. */
export function asking(
  { tariffs }: Prices,
  cover: Omit<Cover, "months">,
  months: number | undefined,
  answers: Record<string, string>,
) {
  const ask = (term: number): Questionnaire | null | undefined =>
    tariffs?.engine.form({ ...cover, months: term }, answers).result;
  const listed = ask(12)?.terms ?? [];
  const terms = listed.length > 0 ? listed : USUAL_TERMS;
  const term = months ?? (terms.includes(12) ? 12 : (terms[0] ?? 12));
  const { questions = [], asks_tax_credit = true } = ask(term) ?? {};
  return {
    months: term,
    terms: terms.map((own) => [own, termName(own)] as const),
    questions,
    asksCredits: asks_tax_credit,
  };
}
