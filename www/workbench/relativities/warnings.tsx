// What a user should know about one class, shown where that class is.

import { useEffect, useState } from "preact/hooks";
import { call } from "../../engine/client.ts";
import type { ClassRow, Notice, Study } from "../../generated/types.js";
import { errorNotice } from "../../shared/failure.ts";
import { RemedyButtons } from "../../shared/notices.tsx";
import { fitInputs, saving } from "../open-study.ts";

/** The search waits for a pause in the edits, so that it never holds one up. */
const PAUSE_MS = 600;
const NONE: Record<string, Notice[]> = {};
const THIN: Notice = {
  ...errorNotice("thin_class", "With so few claims, this interval may be too low."),
  level: "warning",
};

/** Missed trends and outsized costs, by class. They need refits, and so the whole engine. */
export function useClassWarnings(study: Study, evenOfExamples = true): Record<string, Notice[]> {
  const [found, setFound] = useState(NONE);
  useEffect(() => {
    if (!evenOfExamples && saving.peek() === "example") return;
    let wanted = true;
    const look = async () => {
      const { result } = await call("class_warnings", study);
      if (wanted) setFound(result ?? NONE);
    };
    const timer = setTimeout(look, PAUSE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [...fitInputs(study)]);
  return found;
}

export function ClassWarnings({ row, found, withRemarks }: { row: ClassRow; found?: Notice[]; withRemarks?: boolean }) {
  return (
    <>
      {withRemarks && row.remarks.length > 0 && <span class="class-warning">{row.remarks.join(". ")}.</span>}
      {[...(row.thin ? [THIN] : []), ...(Array.isArray(found) ? found : [])].map((notice) => (
        <span key={notice.message} class="class-warning">
          ⚠ {notice.message} <RemedyButtons notice={notice} />
        </span>
      ))}
    </>
  );
}
