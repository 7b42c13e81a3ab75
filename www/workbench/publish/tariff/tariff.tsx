// One period's tariff: tables first, since they bring their questions with them, then the lines.

import { ask } from "../../../engine/client.ts";
import type {
  AnswerKind,
  Class,
  PlannedPeriod,
  RatingQuestion,
  Source,
  Study,
  Tariff,
} from "../../../generated/types.js";
import { Action } from "../../../shared/action.tsx";
import { at, type Binding, fields, items, unsetAs, update } from "../../../shared/binding.ts";
import { several, text, whole } from "../../../shared/codecs.ts";
import { Field, List, Select } from "../../../shared/fields.tsx";
import type { StepProps } from "../../open-study.ts";
import { Lines } from "./lines.tsx";
import { TableBox, TableFields } from "./tables.tsx";

const NO_TARIFF: Tariff = { terms: [], questions: [], tables: [], lines: [] };
const KINDS: [AnswerKind, string][] = [
  ["choice", "A choice"],
  ["yes_no", "Yes or no"],
  ["whole_number", "A whole number"],
  ["number", "Any number"],
  ["place", "A postcode or suburb"],
];

function QuestionFields({ question }: { question: Binding<RatingQuestion> }) {
  const { name, text: wording, kind, options, range, default: otherwise } = fields(question);
  return (
    <>
      <Field label="Question" of={name} as={text} />
      <Field label="Its wording" of={wording} as={text} placeholder={name.value} />
      <Select label="Answer" of={kind} options={KINDS} />
      {kind.value === "choice" && (
        <Field label="Options" of={options} as={several(text)} placeholder="Those in its tables" />
      )}
      {kind.value !== "choice" && kind.value !== "yes_no" && (
        <Field label="Range" of={range} as={text} placeholder="Such as 3000-3999" />
      )}
      <div data-field={question.field} tabIndex={-1}>
        <Field label="Default" of={otherwise} as={text} placeholder="It must be answered" />
      </div>
    </>
  );
}

/** A study with no data takes its classes from the first table that lists them. In any other, a strange class is a slip. */
function withClasses(study: Study, classes: Class[]): Study {
  const hasOwn =
    study.classes.length + Object.keys(study.adopted).length > 0 ||
    [study.data.table, study.data.exposure].some(({ text, held }) => text || held);
  return hasOwn ? study : { ...study, classes };
}

export function TariffFields({ study, period, index }: StepProps & { period: Binding<PlannedPeriod>; index: number }) {
  const tariff = unsetAs(period, "tariff", NO_TARIFF);
  const { terms, questions, tables, lines } = fields(tariff);
  const inStudy = (old: Study, change: Partial<PlannedPeriod>): Study => ({
    ...old,
    schedule: {
      ...old.schedule,
      periods: old.schedule.periods.map((own, place) => (place === index ? { ...own, ...change } : own)),
    },
  });
  async function take(source: Source, replacing: number | null) {
    const pasted = await ask("add_table", tariff.value, source, replacing);
    study.update(
      (old) => withClasses(inStudy(old, { tariff: pasted.tariff }), pasted.classes),
      `${tables.field} ${Date.now()}`,
    );
  }
  async function writeOut() {
    const written = await ask("usual_lines", study.value, index);
    update(study, (old) => inStudy(old, { tariff: written, charges: [], tax_credit_loading: "0" }));
  }
  return (
    <>
      <fieldset class="list">
        <legend>Tables</legend>
        {items(tables).map((table, place) => (
          <div class="row item" key={table.field}>
            <TableFields table={table} onReplace={(source) => take(source, place)} />
            <button
              type="button"
              class="quiet"
              aria-label={`Remove table ${place + 1}`}
              onClick={() => update(tables, (all) => all.toSpliced(place, 1))}
            >
              Remove
            </button>
          </div>
        ))}
        <TableBox
          label="Add a table"
          hint="As it is printed, with its headings: labels, postcodes or bands such as up to 50, 16-21 and 60+, then a column of values or a grid. A row called “other” takes the rest."
          onTable={(source) => take(source, null)}
        />
      </fieldset>
      <List
        label="Questions"
        hint="Each is asked only where it changes the price."
        of={questions}
        noun="question"
        fresh={() => ({
          name: `question ${questions.value.length + 1}`,
          text: "",
          kind: "yes_no" as const,
          options: [],
          range: "",
          default: "",
        })}
      >
        {(question) => <QuestionFields question={question} />}
      </List>
      <Field label="Terms sold, in months" of={terms} as={several(whole)} placeholder="1 to 12" />
      {lines.value.length > 0 ? (
        <Lines tariff={tariff} />
      ) : (
        <div class="row" data-field={at(tariff, "lines").field} tabIndex={-1}>
          <p>Each factor multiplies the class’s relativity, and the charges follow. For any other rule:</p>
          <Action run={writeOut}>Write the price as lines</Action>
        </div>
      )}
    </>
  );
}
