import { at } from "../../shared/binding.ts";
import { exactAmount, optional } from "../../shared/codecs.ts";
import { Field } from "../../shared/fields.tsx";
import { classTitle } from "../../shared/words.ts";
import type { StepProps } from "../open-study.ts";

/** `anchor` is the class that the limits are for. */
export function LimitInputs({ study, anchor = "1" }: StepProps & { anchor?: string }) {
  return (
    <>
      {(["floor", "ceiling"] as const).map((limit) => (
        <Field
          key={limit}
          label={`${classTitle(anchor)} ${limit}`}
          of={at(at(study, "pricing"), limit)}
          as={optional(exactAmount)}
        />
      ))}
    </>
  );
}
