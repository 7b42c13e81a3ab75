// The labels that go wherever illustrative dollars or simulated data show.

import type { Study } from "../generated/types.js";

export const isSimulated = ({ data, development }: Study) =>
  data.simulated || (data.developed && development.simulated);

export function Illustration({ when }: { when: boolean }) {
  return when ? <p class="tag">These dollars are an illustration, not a quote.</p> : null;
}

export function Simulated({ when }: { when: boolean }) {
  return when ? <p class="tag">This data is simulated.</p> : null;
}
