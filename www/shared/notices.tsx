// Notices: in a list, and at the fields that they name.

import { type ComponentChildren, createContext } from "preact";
import { useContext, useMemo } from "preact/hooks";
import { attempt } from "../engine/client.ts";
import type { Code, Notice } from "../generated/types.js";
import { Action } from "./action.tsx";
import { count } from "./words.ts";

/** The notices of the screen, for its fields to find their own. */
export const ScreenNotices = createContext<Notice[]>([]);
/** Takes the user to a field that is on another screen. */
export const Elsewhere = createContext<(field: string) => void>(() => undefined);

export type Remedy = [label: string, run: () => unknown];
/** What would put a notice right, where a press can. */
export const Remedies = createContext<(notice: Notice) => Remedy[]>(() => []);

const NOT_YET: Code[] = ["no_limits", "no_data", "no_review", "no_triangle", "no_claims"];
/** Whether a notice only says what is still to be given, which is no mistake. */
export const isInvitation = ({ level, code, place }: Notice) =>
  level === "error" && (NOT_YET.includes(code) || place.field === "schedule.periods");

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
      {!isInvitation(notice) && <strong>{LEVELS[notice.level]}: </strong>}
      {notice.message}{" "}
    </>
  );
}

export function RemedyButtons({ notice }: { notice: Notice }) {
  return (
    <>
      {useContext(Remedies)(notice).map(([label, run]) => (
        <Action key={label} look="quiet" run={run}>
          {label}
        </Action>
      ))}
    </>
  );
}

function Item({ notice }: { notice: Notice }) {
  const hasRemedy = useContext(Remedies)(notice).length > 0;
  const elsewhere = useContext(Elsewhere);
  const { field } = notice.place;
  return (
    <li class={`notice ${isInvitation(notice) ? "invitation" : notice.level}`}>
      <NoticeText notice={notice} />
      <RemedyButtons notice={notice} />
      {field && notice.level === "error" && !(hasRemedy && isInvitation(notice)) && (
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

/** One line that counts some notices, and opens to them. */
export function FoldedNotices({ notices, children }: { notices: Notice[]; children: ComponentChildren }) {
  const warnings = notices.filter(({ level }) => level === "warning").length;
  const counts = [
    warnings > 0 && count(warnings, "warning"),
    notices.length > warnings && count(notices.length - warnings, "note"),
  ];
  return notices.length > 0 ? (
    <details class="folded-notices">
      <summary>{counts.filter(Boolean).join(" and ")} about the data</summary>
      {children}
    </details>
  ) : null;
}

/** Errors and warnings in view, and the notices that `folded` picks behind a summary. */
export function Notices({
  notices,
  folded = ({ level }) => level === "info",
}: {
  notices: Notice[];
  folded?(notice: Notice): boolean;
}) {
  const errors = notices.filter((notice) => notice.level === "error" && !isInvitation(notice));
  const others = notices.filter(({ level, code }) => level !== "error" && code !== "as_headed");
  const [shown, hidden] = [others.filter((notice) => !folded(notice)), others.filter(folded)];
  const invitations = notices.filter(isInvitation);
  return (
    <>
      <div role="alert">{errors.length > 0 && list(errors)}</div>
      {invitations.length + shown.length > 0 && list([...invitations, ...shown])}
      <FoldedNotices notices={hidden}>{list(hidden)}</FoldedNotices>
    </>
  );
}

/** Each of these also stands beside the classes that it names. */
const ON_THEIR_CLASSES: Code[] = ["no_claims", "no_estimate", "thin_class"];

/** For the steps after Data, where its notices have already been seen. */
const isAboutData = ({ level, code, place }: Notice) =>
  level === "info" || !!place.field?.startsWith("data") || ON_THEIR_CLASSES.includes(code);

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
