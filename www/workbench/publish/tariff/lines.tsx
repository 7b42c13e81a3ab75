// A tariff's lines, each a formula.

import type { LinePart, PriceLine, Tariff } from "../../../generated/types.js";
import { at, type Binding, fields, update } from "../../../shared/binding.ts";
import { text } from "../../../shared/codecs.ts";
import { Field, List, Select } from "../../../shared/fields.tsx";
import { Fold } from "../../../shared/fold.tsx";

const PARTS: [LinePart, string][] = [
  ["insurer", "The insurer’s part"],
  ["charge", "A tax, levy or fee"],
  ["step", "A step, not charged"],
];
const NAMES = ["limit", "relativity", "class limit", "class", "months", "tax credits", "tax rate", "subtotal"];
const EXAMPLES = [
  ["limit * relativity * months / 12", "The class’s premium for the term"],
  ["21.35 * max(0, seats - 7)", "An amount for each seat over 7"],
  ["max(15, Premium), min(900, Premium)", "A minimum, and a cap"],
  ["if(tax credits, 8% * Premium, 0)", "A loading"],
  ["if(pensioner and class in (1, 2), -Premium / 2, 0)", "A concession"],
  ["10% * subtotal", "A duty on every line above, with its tax"],
  [
    "round(subtotal, 0.05, half down) - subtotal",
    "Rounds the total. The rules are half up, half down, half even, up and down",
  ],
];

export function Lines({ tariff }: { tariff: Binding<Tariff> }) {
  const lines = at(tariff, "lines");
  const names = [...NAMES, ...[...tariff.value.questions, ...tariff.value.tables].map(({ name }) => name)];
  const raise = (index: number) =>
    update(lines, (all) => all.toSpliced(index - 1, 2, ...all.slice(index - 1, index + 1).reverse()));
  const fresh = (): PriceLine => ({ name: `Line ${lines.value.length + 1}`, formula: "0", part: "charge" });
  return (
    <>
      <List
        label="Lines"
        hint={`The amount payable is their sum. A formula can name any line above it, and: ${names.join(", ")}.`}
        of={lines}
        noun="line"
        fresh={fresh}
      >
        {(line, index) => {
          const { name, formula, part } = fields(line);
          return (
            <>
              <Field label="Line" of={name} as={text} />
              <Select label="It is" of={part} options={PARTS} />
              <div class="formula">
                <Field label="Formula" of={formula} as={text} wide />
              </div>
              <button
                type="button"
                class="quiet"
                disabled={index === 0}
                aria-label={`Move line ${index + 1} up`}
                onClick={() => raise(index)}
              >
                Move up
              </button>
            </>
          );
        }}
      </List>
      <Fold title="How to write a formula">
        <dl>
          {EXAMPLES.map(([formula, meaning]) => (
            <div key={formula}>
              <dt>
                <code>{formula}</code>
              </dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
      </Fold>
    </>
  );
}
