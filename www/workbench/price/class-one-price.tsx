// Step 3: the Class 1 limits, typed or derived from the claims.

import type { ComponentType } from "preact";
import { chosen, link } from "../../address.ts";
import type { StepProps } from "../open-study.ts";
import { useBlankStudy } from "./blank.ts";
import { Briefing } from "./briefing/briefing.tsx";
import { SingleClaims } from "./claims/single-claims.tsx";
import { Development } from "./development/development.tsx";
import { Limits } from "./limits.tsx";
import { NextReview } from "./next/next-review.tsx";
import { Review } from "./review/review.tsx";

const TABS: [tab: string | null, title: string, screen: ComponentType<StepProps>][] = [
  [null, "Limits", Limits],
  ["review", "Review", Review],
  ["development", "Development", Development],
  ["claims", "Single claims", SingleClaims],
  ["next", "Next review", NextReview],
  ["briefing", "Briefing", Briefing],
];

export function ClassOnePrice({ study }: StepProps) {
  const blank = useBlankStudy();
  const [current = null, , Screen = Limits] = TABS.find(([tab]) => tab === chosen("tab")) ?? [];
  return (
    <>
      <nav class="tabs" aria-label="Parts of the Class 1 price">
        {TABS.map(([tab, title]) => (
          <a key={title} {...link({ tab })} aria-current={tab === current ? "true" : undefined}>
            {tab === "next" && study.value.review.past?.some(({ typed }) => !typed) ? "What changed" : title}
          </a>
        ))}
      </nav>
      {/* Data pasted before the blank is known would keep the example’s other tables. */}
      {blank || !current ? <Screen study={study} /> : <p role="status">Loading…</p>}
    </>
  );
}
