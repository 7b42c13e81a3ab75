import { useMemo } from "preact/hooks";
import type { Binding } from "../shared/binding.ts";
import type { Codec } from "../shared/codecs.ts";
import { Field, Select } from "../shared/fields.tsx";

/** A list of more is slow to draw and to search by eye. */
export const MOST_LISTED = 200;

interface Props {
  label: string;
  of: Binding<string>;
  labels: string[];
  /** As a list shows it. */
  titled?(label: string): string;
}

/** One of some classes or levels: picked from a list or, where there are thousands, typed. */
export function LabelField({ label, of, labels, titled = String }: Props) {
  const known = useMemo(() => new Map(labels.map((own) => [own.toLowerCase(), own])), [labels]);
  if (labels.length <= MOST_LISTED)
    return <Select label={label} of={of} options={labels.map((own) => [own, titled(own)] as const)} />;
  const codec: Codec<string> = {
    format: String,
    parse: (typed) => known.get(typed.trim().toLowerCase()),
    expected: `one that is listed, from “${labels[0]}” to “${labels.at(-1)}”`,
  };
  return <Field label={label} of={of} as={codec} />;
}
