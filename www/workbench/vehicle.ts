// The class that every step is looking at. It is in the address once the user has chosen it.

import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { chosen, go } from "../address.ts";
import { type Query, useQuery } from "../engine/use-query.ts";
import type { Calculation, Report, Study } from "../generated/types.js";
import type { Binding } from "../shared/binding.ts";

/** The most telling class. It is kept, so that an edit to the model does not move the user to another. */
const telling = signal<string | null>(null);

export function forgetTellingClass(): void {
  telling.value = null;
}

export const chosenLabel = () => chosen("class") ?? telling.value;

export function chosenClass(otherwise = ""): Binding<string> {
  const value = chosenLabel() ?? otherwise;
  return { value, field: "class", update: (change) => go({ class: change(value) }, true) };
}

/** The chosen class's price. One screen at a time asks for it, and so settles the class for the rest. */
export function useCalculation(study: Study): Query<Report<Calculation>> {
  const query = useQuery("calculator", study, chosen("class") ?? telling.peek());
  useLayoutEffect(() => {
    if (query.result && !query.pending) telling.value = query.result.figures.class;
  }, [query.result]);
  return query;
}

/** A class as a chart names it. */
export function namer({ classes }: { classes: { class: string; name: string }[] }): (label: string) => string {
  return (label) => `${label} ${classes.find((item) => item.class === label)?.name ?? ""}`.trim();
}
