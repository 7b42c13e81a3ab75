import { useState } from "preact/hooks";
import { useQuery } from "../../../engine/use-query.ts";
import type { Study } from "../../../generated/types.js";
import { local } from "../../../shared/binding.ts";
import { asOptions, Select } from "../../../shared/fields.tsx";
import { Notices } from "../../../shared/notices.tsx";
import { Tables } from "../../../tables/exhibit.tsx";

function Between({ study, years }: { study: Study; years: string[] }) {
  const [from, to] = [
    local(useState(years.at(-7) ?? years[0] ?? "")),
    local(useState(years.at(years.length > 2 ? -2 : -1) ?? "")),
  ];
  const { result, notices } = useQuery("superimposed", study, from.value, to.value);
  return (
    <>
      <div class="row">
        <Select label="From the year that starts" of={from} options={asOptions(years)} />
        <Select label="To the year that starts" of={to} options={asOptions(years)} />
      </div>
      <Notices notices={notices} />
      <div class="pair">
        <Tables of={result} />
      </div>
    </>
  );
}

export function Superimposed({ study }: { study: Study }) {
  const { result, notices } = useQuery("size_projection", study, null);
  return (
    <>
      <p class="hint">Measured on the study’s single claims.</p>
      {result ? <Between study={study} years={result.figures.years} /> : <Notices notices={notices.slice(-1)} />}
    </>
  );
}
