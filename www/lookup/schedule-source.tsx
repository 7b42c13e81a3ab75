// Says which schedule is in use, and offers others.

import { useState } from "preact/hooks";
import { chosen, go } from "../address.ts";
import { longDate } from "../shared/dates.ts";
import { SCHEDULES } from "../shared/examples.ts";
import { asNotice } from "../shared/failure.ts";
import { FileButton } from "../shared/file-button.tsx";
import { siteName } from "../site.ts";
import { isEmbedded } from "./embedding.ts";
import { openSchedule, prices, pricesProblem } from "./schedules.ts";

export function ScheduleProblem() {
  if (pricesProblem.value)
    return (
      <p class="notice error" role="alert">
        {pricesProblem.value.message}
      </p>
    );
  const { stale, schedule } = prices.value ?? {};
  if (!schedule) return <p role="status">Loading the prices…</p>;
  return stale ? (
    <p class="notice warning" role="status">
      {stale.cause}, so these are the prices saved on {longDate(stale.savedOn)}. They may be out of date.
    </p>
  ) : null;
}

export function ScheduleSource() {
  const [problem, setProblem] = useState("");
  const schedule = prices.value?.schedule;
  const open = (file: File) =>
    file
      .text()
      .then(openSchedule)
      .then(
        () => setProblem(""),
        (thrown) => setProblem(`${file.name}: ${asNotice(thrown).message}`),
      );
  return (
    <section class="source" aria-label="Where the prices come from">
      {schedule && (
        <p>
          <strong>{schedule.name}</strong>
          {schedule.published && `, published ${longDate(schedule.published)}`}. It has prices for cover that starts
          from {schedule.periods.map(({ from, to }) => `${longDate(from)} to ${longDate(to)}`).join(", or ")}.{" "}
          {schedule.source}
        </p>
      )}
      {!isEmbedded && (!siteName || chosen("view") || chosen("schedule")) && (
        <details open={!!pricesProblem.value}>
          <summary>Use another schedule</summary>
          <div class="row">
            <label class="field">
              <span>Schedule</span>
              <select
                value={chosen("schedule") ?? ""}
                onChange={({ currentTarget }) =>
                  go({ schedule: currentTarget.value, date: null, class: null, months: null })
                }
              >
                <option value="">This site’s</option>
                {(siteName ? [] : SCHEDULES).map(([name, title]) => (
                  <option key={name} value={name}>
                    Example: {title}
                  </option>
                ))}
                {chosen("schedule") === "file" && <option value="file">The one that you opened</option>}
              </select>
            </label>
            <FileButton label="Open a schedule file" accept=".json" onFile={open} />
          </div>
          {problem && (
            <p class="notice error" role="alert">
              {problem}
            </p>
          )}
        </details>
      )}
    </section>
  );
}
