// What was understood of a table, in the user's own headings. Each part can be changed where it stands.

import type { Notice, Source } from "../generated/types.js";
import type { Binding } from "../shared/binding.ts";
import { choose } from "./choices.ts";

export const isSaidBack = ({ level, code }: Notice) =>
  level === "info" && (code === "as_headed" || code === "understood" || code === "column_role");

function SaidBack({ notice: { message, code, fixes }, source }: { notice: Notice; source: Binding<Source> }) {
  return (
    <li class={code === "understood" ? "converted" : undefined}>
      {message}
      {fixes.length > 0 && (
        <span class="change">
          <span aria-hidden="true">Change</span>
          <select
            aria-label={`Change: ${message}`}
            onChange={({ currentTarget }) => {
              const fix = fixes[Number(currentTarget.value)];
              currentTarget.value = "-1";
              if (fix) choose(source, fix.choice);
            }}
          >
            <option value={-1}>Keep this</option>
            {fixes.map(({ label }, index) => (
              <option key={label} value={index}>
                {label}
              </option>
            ))}
          </select>
        </span>
      )}
    </li>
  );
}

export function Understood({ notices, source }: { notices: Notice[]; source: Binding<Source> }) {
  if (notices.length === 0) return null;
  return (
    <ul class="understood" aria-label="How this table was read">
      {notices.map((notice) => (
        <SaidBack key={notice.message} notice={notice} source={source} />
      ))}
    </ul>
  );
}
