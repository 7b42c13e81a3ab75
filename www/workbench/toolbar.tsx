// The open study's name and state, and what can be done with it as a whole.

import { useState } from "preact/hooks";
import { ask } from "../engine/client.ts";
import type { Study } from "../generated/types.js";
import { Action } from "../shared/action.tsx";
import { download, downloadWorkbook } from "../shared/download.ts";
import { studyFile } from "../storage/study-file.ts";
import { future, news, past, redo, type Saving, type StepProps, saving, undo } from "./open-study.ts";
import { Studies } from "./studies.tsx";
import { chosenLabel } from "./vehicle.ts";

const STATES: Record<Saving, string> = {
  example: "An example. Change it and it becomes yours.",
  saving: "Saving…",
  saved: "Saved on this device",
  failed: "Not saved",
};

const saveFile = async (study: Study) => download(`${study.name}.ratebook.json`, await studyFile(study));

export function Toolbar({ study }: StepProps) {
  const [panel, setPanel] = useState<"studies" | "export">();
  const toggle = (name: typeof panel) => ({
    "aria-expanded": panel === name,
    onClick: () => setPanel(panel === name ? undefined : name),
  });
  return (
    <>
      <div class="toolbar">
        <h1>{study.value.name || "Untitled study"}</h1>
        <span class="hint" data-testid="saving">
          {STATES[saving.value]}
        </span>
        <div class="row">
          <button type="button" class="quiet" disabled={past.value.length === 0} onClick={undo}>
            Undo
          </button>
          <button type="button" class="quiet" disabled={future.value.length === 0} onClick={redo}>
            Redo
          </button>
          <button type="button" {...toggle("studies")}>
            Studies
          </button>
          <button type="button" {...toggle("export")}>
            Export
          </button>
        </div>
      </div>
      <div role="alert">
        {saving.value === "failed" && (
          <div class="notice error row">
            <p>
              This device’s storage is full or switched off, so your changes are not being kept. Save the study as a
              file.
            </p>
            <Action look="primary" run={() => saveFile(study.value)}>
              Save as a file
            </Action>
          </div>
        )}
        {news.value && <p class="notice warning">{news.value}</p>}
      </div>
      {panel === "studies" && <Studies study={study} onOpened={() => setPanel(undefined)} />}
      {panel === "export" && (
        <section class="panel row" aria-label="Export">
          <Action run={() => saveFile(study.value)}>Study file</Action>
          <Action
            run={async () => downloadWorkbook(study.value.name, await ask("workbook", study.value, chosenLabel()))}
          >
            Results for Excel
          </Action>
          <Action run={async () => download(`${study.value.name}.R`, await ask("r_script", study.value))}>
            Script for R
          </Action>
          <Action run={() => print()}>Print this step</Action>
          <p class="hint">
            The study file holds everything, data included. The R script holds the data, fits the relativities again and
            checks them against ours.
          </p>
        </section>
      )}
    </>
  );
}
