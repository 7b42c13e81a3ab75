// How each rating factor enters the model, and the penalties, without typing terms.

import { useState } from "preact/hooks";
import { call } from "../../engine/client.ts";
import { useWork } from "../../engine/use-query.ts";
import type { FactorForms, Measure, PenalisedTerm } from "../../generated/types.js";
import { useAction } from "../../shared/action.tsx";
import { local } from "../../shared/binding.ts";
import { type Codec, number, optional } from "../../shared/codecs.ts";
import { Field, Select } from "../../shared/fields.tsx";
import { Notices } from "../../shared/notices.tsx";
import type { Options } from "../../shared/radios.tsx";
import { capitalised } from "../../shared/words.ts";
import { exhibitOf, Table } from "../../tables/exhibit.tsx";
import { fitInputs, fitOnly, type StepProps } from "../open-study.ts";
import { MeasureChoice } from "./terms.tsx";
import { useChanges } from "./use-changes.ts";

const COLUMNS = { term: 0, penalty: 4 };

const penalty: Codec<number> = {
  ...number,
  parse: (text) => [number.parse(text)].find((value) => value !== undefined && value > 0),
  expected: "a number above zero",
};

function formsOf({ written: x, is_ordered, has_adopted }: FactorForms, measure: Measure): Options<string> {
  const adopted: Options<string> = [[`shrink(${x}, adopted)`, "Shrunk towards the adopted values"]];
  const ordered: Options<string> = [
    [`smooth(${x})`, "A smooth curve"],
    [`smooth(${x}, rising)`, "A rising curve"],
    [`smooth(${x}, falling)`, "A falling curve"],
    [`fuse(${x})`, "Fused into bands"],
    [`fuse(${x}, rising)`, "Rising bands"],
    [`fuse(${x}, falling)`, "Falling bands"],
  ];
  return [
    [x, "Each level on its own"],
    [`shrink(${x})`, "Shrunk towards the mean"],
    ...(has_adopted && measure === "frequency" ? adopted : []),
    ...(is_ordered ? ordered : []),
    ["", "Left out"],
  ];
}

const withPenalty = (term: string, own: number | null) => (own === null ? term : `${term.slice(0, -1)}, ${own})`);
const givenPenalty = (term?: PenalisedTerm) => (term?.is_given ? term.penalty : null);

function NewTable({ factors, add }: { factors: FactorForms[]; add(term: string): void }) {
  const options: Options<string> = factors.map(({ written, name }) => [written, capitalised(name)]);
  const [down, across] = [local(useState(options[0]?.[0] ?? "")), local(useState(options[1]?.[0] ?? ""))];
  return (
    <div class="row">
      <Select label="A table of" of={down} options={options} />
      <Select label="By" of={across} options={options} />
      <button
        type="button"
        disabled={down.value === across.value}
        onClick={() => add(`shrink(${down.value}:${across.value})`)}
      >
        Add the shrunken table
      </button>
    </div>
  );
}

/** What is typed shows at once, though the fit that confirms it may take seconds. */
function Penalty({ term, change }: { term: PenalisedTerm; change(text: string): void }) {
  const [typed, setTyped] = useState<{ value: number | null; over: PenalisedTerm }>();
  const value = typed?.over === term ? typed.value : givenPenalty(term);
  function type(edit: (old: number | null) => number | null) {
    setTyped({ value: edit(value), over: term });
    change(withPenalty(term.term, edit(value)));
  }
  return (
    <Field
      bare
      label={`Penalty of ${term.term}`}
      of={local([value, type])}
      as={optional(penalty)}
      placeholder={String(term.penalty)}
    />
  );
}

export function Shrinkage({ study }: StepProps) {
  const [picked, setPicked] = useState<Measure>("frequency");
  const { last, notices } = useWork(() => call("terms", fitOnly(study.value)), fitInputs(study.value));
  const [makeChanges, [run, report]] = [useChanges(study), useAction()];
  const { factors = [], measures = [] } = last?.figures ?? {};
  const terms = measures.find(({ measure }) => measure === picked) ?? measures[0];
  if (!terms) return <Notices notices={notices} />;

  const { measure, forms, penalised } = terms;
  const change = (term: string) => run(() => makeChanges([[measure, { term }]]));
  const remove = (term: string) =>
    change(`- ${withPenalty(term, givenPenalty(penalised.find((own) => own.term === term)))}`);
  function cell(row: number, column: number, { text }: { text: string }) {
    const term = penalised[row];
    if (term && column === COLUMNS.penalty) return <Penalty key={term.term} term={term} change={change} />;
    if (!term || column !== COLUMNS.term || forms.includes(term.term)) return undefined;
    return (
      <>
        {text}{" "}
        <button type="button" class="link" aria-label={`Remove ${term.term}`} onClick={() => remove(term.term)}>
          Remove
        </button>
      </>
    );
  }
  return (
    <>
      <p>A level with few claims is mostly luck. These draw it towards the others, by as much as the data calls for.</p>
      {measures.length > 1 && <MeasureChoice value={measure} onChange={setPicked} />}
      <div class="row">
        {factors.map((factor, i) => {
          const form = forms[i] ?? "";
          const choose = (edit: (old: string) => string) => (edit(form) === "" ? remove(form) : change(edit(form)));
          return (
            <Select
              key={factor.name}
              label={capitalised(factor.name)}
              of={local([form, choose])}
              options={formsOf(factor, measure)}
            />
          );
        })}
      </div>
      {factors.length > 1 && <NewTable factors={factors} add={change} />}
      {report}
      <Notices notices={notices} />
      <Table exhibit={exhibitOf(last, measure)} cell={cell} />
      {penalised.length > 0 && (
        <p class="hint">Type a penalty to override the data’s. A larger one holds the term tighter.</p>
      )}
    </>
  );
}
