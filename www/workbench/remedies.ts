// What a press can do about a notice.

import { go } from "../address.ts";
import { ask } from "../engine/client.ts";
import type { Notice, Relativities, Study } from "../generated/types.js";
import { update } from "../shared/binding.ts";
import { focusField, type Remedy } from "../shared/notices.tsx";
import { bind, study } from "./open-study.ts";
import { following } from "./publish/following.ts";

function edit(change: (old: Study) => Study): void {
  if (study.value) update(bind(study.value), change);
}

/** Each class's estimate, where it has none adopted. */
export function unadopted({ base, anchor, classes }: Relativities): Record<string, string> {
  const open = classes.filter(({ adopted, premium }) => base === anchor && adopted === null && premium);
  return Object.fromEntries(open.map((row) => [row.class, row.premium?.toPrecision(4) ?? ""]));
}

async function adoptEstimates(): Promise<void> {
  if (!study.value) return;
  const { figures } = await ask("relativities", { ...study.value, model: { ...study.value.model, base: null } });
  edit((old) => ({
    ...old,
    adopted: { ...old.adopted, ...unadopted(figures) },
    pricing: { ...old.pricing, basis: null },
  }));
}

const priceOnEstimates = () => edit((old) => ({ ...old, pricing: { ...old.pricing, basis: "estimated" } }));
const swapLimits = () =>
  edit((old) => ({ ...old, pricing: { ...old.pricing, floor: old.pricing.ceiling, ceiling: old.pricing.floor } }));
const addPeriod = () => edit((old) => ({ ...old, schedule: { ...old.schedule, periods: [following(undefined)] } }));
const toCalculator = () => go({ step: null, tab: null });

export function remedies({ code, place: { field } }: Notice): Remedy[] {
  const { pricing, adopted = {} } = study.peek() ?? {};
  if (field === "schedule.periods") return [["Start with a year from today", addPeriod]];
  if (field === "pricing.floor" && Number(pricing?.floor) > Number(pricing?.ceiling ?? Infinity))
    return [["Swap them", swapLimits]];
  switch (code) {
    case "no_data":
      return [["Paste them", toCalculator]];
    case "no_limits":
      return [["Enter it", () => focusField(field ?? "", true) || toCalculator()]];
    case "thin_class":
      return [
        [
          "Use the inverse gamma",
          () => edit((old) => ({ ...old, model: { ...old.model, interval: "inverse_gamma" } })),
        ],
      ];
    case "missed_trend":
      return [["See suggestions", () => go({ step: "relativities", tab: "suggestions" })]];
    case "not_adopted":
    case "unpriced":
      return [["Adopt the estimates", adoptEstimates]];
    case "no_price":
      return pricing?.basis !== "estimated" && Object.keys(adopted).length > 0
        ? [["Use the estimates", priceOnEstimates]]
        : [];
    default:
      return [];
  }
}
