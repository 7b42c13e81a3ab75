import { useState } from "preact/hooks";
import { ask } from "../../engine/client.ts";
import { useQuery } from "../../engine/use-query.ts";
import type { Schedule } from "../../generated/types.js";
import { siteScheduleText } from "../../lookup/site-schedule.ts";
import { useAction } from "../../shared/action.tsx";
import { FileButton } from "../../shared/file-button.tsx";
import { Notices } from "../../shared/notices.tsx";
import { Table } from "../../tables/exhibit.tsx";

function Differences({ earlier, later }: { earlier: Schedule; later: Schedule }) {
  const { result, notices } = useQuery("changes", earlier, later);
  return (
    <>
      <Notices notices={notices} />
      <Table exhibit={result ?? undefined} />
    </>
  );
}

export function Changes({ schedule }: { schedule: Schedule }) {
  const [earlier, setEarlier] = useState<Schedule>();
  const [run, report] = useAction();
  const open = (text: Promise<string>) =>
    run(async () => setEarlier(await ask("open_schedule", new TextEncoder().encode(await text))));
  return (
    <>
      <div class="row">
        <button type="button" onClick={() => open(siteScheduleText())}>
          Compare with this site’s schedule
        </button>
        <FileButton label="Compare with a schedule file" accept=".json" onFile={(file) => open(file.text())} />
        {report}
      </div>
      {earlier && <Differences earlier={earlier} later={schedule} />}
    </>
  );
}
