// A figure for each class, from a pasted list.

import { useState } from "preact/hooks";
import { useQuery } from "../../engine/use-query.ts";
import type { Listed, Role } from "../../generated/types.js";
import { Action } from "../../shared/action.tsx";
import { local } from "../../shared/binding.ts";
import { ScreenNotices } from "../../shared/notices.tsx";
import { count } from "../../shared/words.ts";
import { isEmpty, NO_TABLE } from "../../tables/choices.ts";
import { TableInput } from "../../tables/table-input.tsx";

const ROLES: Record<"relativity" | "premium", Role[]> = {
  relativity: ["class", "name", "relativity"],
  premium: ["class", "name", "premium"],
};

interface Props {
  label: string;
  hint: string;
  figures: keyof typeof ROLES;
  onUse(list: Listed[]): void;
}

export function valuesOf(list: Listed[]): Record<string, string> {
  return Object.fromEntries(list.flatMap(({ class: label, value }) => (value === null ? [] : [[label, value]])));
}

export function PastedList({ label, hint, figures, onUse }: Props) {
  const source = local(useState(NO_TABLE), "list");
  const { result, notices } = useQuery("list", source.value, figures);
  function use(list: Listed[]) {
    onUse(list);
    return "Done";
  }
  return (
    <ScreenNotices.Provider value={isEmpty(source.value) ? [] : notices}>
      <TableInput label={label} hint={hint} of={source} roles={ROLES[figures]} />
      {result && (
        <div class="row">
          <Action look="primary" run={() => use(result)}>
            Use this list of {count(result.length, "row")}
          </Action>
        </div>
      )}
    </ScreenNotices.Provider>
  );
}
