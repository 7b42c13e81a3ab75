// The review as a document to print or save, with the actuary's comments typed into it.

import "../../../styles/briefing.css";
import "../../../styles/next-review.css";
import { useId, useRef, useState } from "preact/hooks";
import { Figure } from "../../../charts/figure.tsx";
import { useQuery } from "../../../engine/use-query.ts";
import type { BriefingSection } from "../../../generated/types.js";
import { Action } from "../../../shared/action.tsx";
import { at, type Binding, entry, local, set, unsetAs } from "../../../shared/binding.ts";
import { download } from "../../../shared/download.ts";
import { Check } from "../../../shared/fields.tsx";
import { Fold } from "../../../shared/fold.tsx";
import { Notices } from "../../../shared/notices.tsx";
import type { StepProps } from "../../open-study.ts";
import { NO_COMMENTS } from "../defaults.ts";
import { Document } from "./document.tsx";

function Comment({ section, of }: { section: BriefingSection; of: Binding<string | null> }) {
  const id = useId();
  return (
    <div class="screen-only commenting">
      <Fold title={of.value ? "Edit the comment" : "Add a comment"}>
        <label for={id}>Comment on {section.title.toLowerCase()}</label>
        <textarea
          id={id}
          rows={4}
          value={of.value ?? ""}
          onInput={({ currentTarget }) => set(of, currentTarget.value || null)}
        />
      </Fold>
    </div>
  );
}

export function Briefing({ study }: StepProps) {
  const comments = unsetAs(at(study, "review"), "comments", NO_COMMENTS);
  const [briefing, relativities] = [useQuery("briefing", study.value), useQuery("relativities", study.value)];
  const appendix = local(useState(true));
  const frame = useRef<HTMLDivElement>(null);
  const report = briefing.result;
  if (!report)
    return briefing.pending ? <p role="status">Writing the briefing…</p> : <Notices notices={briefing.notices} />;

  // A comment is shown as it is typed, so that printing never has to wait for the core.
  const sections = report.figures.sections.map((own) => ({ ...own, comment: comments.value[own.id] ?? "" }));
  const contents = {
    report: { ...report, figures: { ...report.figures, sections } },
    relativities: relativities.result,
    hasAppendix: appendix.value,
  };
  async function save() {
    const { briefingFile } = await import("./save.tsx");
    const shown = frame.current?.firstElementChild;
    if (shown) download(`${study.value.name} briefing.html`, await briefingFile(shown, contents));
  }
  return (
    <>
      <div class="screen-only">
        <div class="row briefing-actions">
          <button type="button" class="primary" onClick={() => print()}>
            Print or save as PDF
          </button>
          <Action run={save}>Save as a web page</Action>
          <Check label="With the figures behind the charts" of={appendix} />
        </div>
        <Notices notices={briefing.notices} folded={({ code }) => String(code) !== "no_new_data"} />
      </div>
      <div ref={frame} class="sheet-of-paper">
        <Document
          {...contents}
          chart={(plot) => <Figure plot={plot} tableShown />}
          editor={(section) => <Comment section={section} of={entry(comments, section.id)} />}
        />
      </div>
    </>
  );
}
