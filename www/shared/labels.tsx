// The labels that go wherever illustrative dollars or simulated data show.

import { ILLUSTRATIVE, SIMULATED } from "../generated/constants.ts";

export { isSimulated } from "./words.ts";

export function Illustration({ when }: { when: boolean }) {
  return when ? <p class="tag">{ILLUSTRATIVE}</p> : null;
}

export function Simulated({ when }: { when: boolean }) {
  return when ? <p class="tag">{SIMULATED}</p> : null;
}
