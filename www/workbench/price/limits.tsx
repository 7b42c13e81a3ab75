// The Class 1 floor and ceiling, typed.

import { link } from "../../address.ts";
import { useQuery } from "../../engine/use-query.ts";
import { at } from "../../shared/binding.ts";
import { exactAmount } from "../../shared/codecs.ts";
import { Check, Field } from "../../shared/fields.tsx";
import { Illustration } from "../../shared/labels.tsx";
import { Noticed } from "../../shared/notices.tsx";
import type { StepProps } from "../open-study.ts";
import { LimitInputs } from "./limit-inputs.tsx";

export function LimitFields({ study }: StepProps) {
  return <LimitInputs study={study} anchor={useQuery("anchor", study.value).last ?? undefined} />;
}

export function Limits({ study }: StepProps) {
  const pricing = at(study, "pricing");
  const { notices } = useQuery("limits", pricing.value);
  return (
    <>
      <h2>The floor and ceiling</h2>
      <p>
        These are the insurer’s yearly premium for an ordinary car, before GST and levies. Every other class pays its
        relativity times them. Type them here, or derive them in <a {...link({ tab: "review" })}>the review</a>.
      </p>
      <Noticed notices={notices.filter(({ code }) => code !== "no_limits")}>
        <div class="row">
          <LimitFields study={study} />
          <Field label="Round each limit to" of={at(pricing, "step")} as={exactAmount} />
        </div>
        <Illustration when={pricing.value.illustrative} />
        <Check label="Label these dollars as an illustration" of={at(pricing, "illustrative")} />
      </Noticed>
    </>
  );
}
