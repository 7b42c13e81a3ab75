// Each further rating factor and each joint table, with the chart, intervals and adopted values that the classes have.

import { useMemo, useState } from "preact/hooks";
import { Figure } from "../../charts/figure.tsx";
import { useQuery } from "../../engine/use-query.ts";
import { entry, local, orElse, unsetAs, update } from "../../shared/binding.ts";
import { exactPercentage, optional } from "../../shared/codecs.ts";
import { asOptions, Choose, Field, Select } from "../../shared/fields.tsx";
import { Notices } from "../../shared/notices.tsx";
import { columnOf } from "../../tables/columns.ts";
import { exhibitOf, Table } from "../../tables/exhibit.tsx";
import type { StepProps } from "../open-study.ts";
import { unadopted } from "../remedies.ts";
import { relativityPlot } from "./plot.ts";

const MOST_SIDE_BY_SIDE = 3;
const NONE: Record<string, Record<string, string>> = {};

function Factor({ study, name }: StepProps & { name: string }) {
  const { result, last, notices } = useQuery("factor", study.value, name);
  const adopted = orElse(entry(unsetAs(study, "adopted_factors", NONE), name), {});
  const [exhibit, { classes: levels = [], base } = {}] = [exhibitOf(last, "relativities"), last?.figures];
  const chart = useMemo(() => {
    const drawn = relativityPlot(last);
    return (
      drawn && {
        ...drawn,
        exhibit: { ...drawn.exhibit, id: "factor", title: `Relativities by ${name}, on a log scale` },
      }
    );
  }, [last]);
  const open = result ? unadopted(result.figures) : {};
  delete open[base ?? ""];
  function cell(row: number, column: number) {
    const level = levels[row]?.class ?? "";
    return column === columnOf(exhibit, "adopted") && level !== base ? (
      <Field
        bare
        label={`Adopted relativity of ${name} ${level}`}
        of={entry(adopted, level)}
        as={optional(exactPercentage)}
      />
    ) : undefined;
  }
  return (
    <>
      <Notices notices={notices} />
      <Table exhibit={exhibitOf(last, "two-way")} />
      <Figure plot={chart} tableShown />
      <Table exhibit={exhibit && { ...exhibit, id: "factor" }} cell={cell} />
      {Object.keys(open).length > 0 && (
        <button type="button" onClick={() => update(adopted, (old) => ({ ...old, ...open }))}>
          Adopt the estimates for {name}
        </button>
      )}
    </>
  );
}

export function Factors({ study, names }: StepProps & { names: string[] }) {
  const picked = local(useState(""));
  const name = names.includes(picked.value) ? picked.value : names[0];
  const Picker = names.length > MOST_SIDE_BY_SIDE ? Select : Choose;
  if (name === undefined) return null;
  return (
    <>
      <h2>The other rating factors</h2>
      <p>
        Each multiplies the class’s relativity, and becomes a question in the schedule. The floor and ceiling are for
        its base level.
        {names.some((own) => own.includes(" × ")) && " A joint table then adjusts each combination of levels."}
      </p>
      {names.length > 1 && <Picker label="Factor" of={{ ...picked, value: name }} options={asOptions(names)} />}
      <Factor key={name} study={study} name={name} />
    </>
  );
}
