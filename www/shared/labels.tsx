// The labels that go wherever illustrative dollars or simulated data show.

import { ILLUSTRATIVE, SIMULATED } from "../generated/constants.ts";

export { isSimulated } from "./words.ts";

export function Illustration({ when }: { when: boolean }) {
  return when ? <p class="tag">{ILLUSTRATIVE}</p> : null;
}

export function Simulated({ when }: { when: boolean }) {
  return when ? <p class="tag">{SIMULATED}</p> : null;
}

/** The same in a word, for a figure that is pinned in view. */
export function BriefLabel({
  illustrative = false,
  simulated = false,
}: {
  illustrative?: boolean;
  simulated?: boolean;
}) {
  const words = [illustrative && "Illustrative", simulated && "Simulated"].filter(Boolean);
  return words.length > 0 ? <span class="tag">{words.join(" · ")}</span> : null;
}
