// Notices: in a list, and at the fields that they name.

import { type ComponentChildren, createContext } from "preact";
import { useContext, useMemo } from "preact/hooks";
import { attempt } from "../engine/client.ts";
import type { Notice } from "../generated/types.js";
import { count } from "./words.ts";

/** The notices of the screen, for its fields to find their own. */
export const ScreenNotices = createContext<Notice[]>([]);
/** Takes the user to a field that is on another screen. */
export const Elsewhere = createContext<(field: string) => void>(() => undefined);

const LEVELS = { error: "Error", warning: "Warning", info: "Note" };

/** Focuses a field, or the nearest thing that holds it. False if it is not on the screen. */
export function focusField(field: string, exactly = false): boolean {
  for (let path = field; path.includes(".") || path === field; path = path.replace(/\.?[^.]*$/, "")) {
    const element = document.querySelector<HTMLElement>(`[data-field="${CSS.escape(path)}"]`);
    if (element) {
      for (let fold = element.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null)
        fold.open = true;
      element.focus();
      return true;
    }
    if (exactly || !path) break;
  }
  return false;
}

export function NoticeText({ notice }: { notice: Notice }) {
  return (
    <>
      <strong>{LEVELS[notice.level]}: </strong>
      {notice.message}{" "}
    </>
  );
}

function Item({ notice }: { notice: Notice }) {
  const elsewhere = useContext(Elsewhere);
  const { field } = notice.place;
  return (
    <li class={`notice ${notice.level}`}>
      <NoticeText notice={notice} />
      {field && notice.level === "error" && (
        <button type="button" class="link" onClick={() => focusField(field) || elsewhere(field)}>
          Go there
        </button>
      )}
      {(notice.code === "cancelled" || notice.code === "crashed") && (
        <button type="button" class="link" onClick={() => attempt.value++}>
          Try again
        </button>
      )}
    </li>
  );
}

const list = (notices: Notice[]) => (
  <ul class="notices">
    {notices.map((notice) => (
      <Item key={notice.message} notice={notice} />
    ))}
  </ul>
);

/** Errors and warnings in view, and the notices that `folded` picks behind a summary. */
export function Notices({
  notices,
  folded = ({ level }) => level === "info",
}: {
  notices: Notice[];
  folded?(notice: Notice): boolean;
}) {
  const errors = notices.filter(({ level }) => level === "error");
  const others = notices.filter(({ level, code }) => level !== "error" && code !== "as_headed");
  const [shown, hidden] = [others.filter((notice) => !folded(notice)), others.filter(folded)];
  const warnings = hidden.filter(({ level }) => level === "warning").length;
  return (
    <>
      <div role="alert">{errors.length > 0 && list(errors)}</div>
      {shown.length > 0 && list(shown)}
      {hidden.length > 0 && (
        <details class="folded-notices">
          <summary>
            {[
              warnings > 0 && count(warnings, "warning"),
              hidden.length > warnings && count(hidden.length - warnings, "note"),
            ]
              .filter(Boolean)
              .join(" and ")}{" "}
            about the data
          </summary>
          {list(hidden)}
        </details>
      )}
    </>
  );
}

/** For the steps after Data, where its notices have already been seen. */
const isAboutData = ({ level, place }: Notice) => level === "info" || !!place.field?.startsWith("data");

/** A query's notices, both in a list and at the fields inside. Those about the tables named show at those tables,
 * and those that the screen around it has shown are not repeated. */
export function Noticed({
  notices,
  tables = [],
  children,
}: {
  notices: Notice[];
  tables?: string[];
  children: ComponentChildren;
}) {
  const outer = useContext(ScreenNotices);
  const own = notices.filter(({ message }) => !outer.some((known) => known.message === message));
  // A new list would have every field drawn again.
  const all = useMemo(() => [...outer, ...own], [outer, JSON.stringify(own)]);
  return (
    <ScreenNotices.Provider value={all}>
      <Notices notices={own.filter(({ place }) => !tables.includes(place.field ?? ""))} folded={isAboutData} />
      {children}
    </ScreenNotices.Provider>
  );
}
