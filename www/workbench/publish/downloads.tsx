// What a regulator takes away: a site, a single file, or the schedule alone.

import { go } from "../../address.ts";
import type { Plan, Schedule, Screen } from "../../generated/types.js";
import { openSchedule } from "../../lookup/schedules.ts";
import { useAction } from "../../shared/action.tsx";
import { type Binding, set, unsetAs } from "../../shared/binding.ts";
import { download } from "../../shared/download.ts";
import { Check } from "../../shared/fields.tsx";

const SCREENS: [Screen, string][] = [
  ["lookup", "Find a premium"],
  ["quotes", "Check quotes"],
  ["workbench", "Workbench"],
];
const USUAL: Screen[] = ["lookup", "quotes"];

export function Downloads({ plan, schedule }: { plan: Binding<Plan>; schedule: Schedule | undefined }) {
  const [run, report] = useAction();
  const screens = unsetAs(plan, "screens", USUAL);
  const has = (screen: Screen): Binding<boolean> => ({
    value: screens.value.includes(screen),
    field: "",
    update: (change) =>
      set(
        screens,
        SCREENS.map(([name]) => name).filter((name) =>
          name === screen ? change(false) : screens.value.includes(name),
        ),
      ),
  });
  const text = `${JSON.stringify(schedule, null, 2)}\n`;
  const publication = { name: schedule?.name ?? "", screens: screens.value, schedule: text };
  const maker = () => import("./site-files.ts");
  const zip = async () => download(`${publication.name}.zip`, await (await maker()).siteZip(publication));
  const single = async () => download(`${publication.name}.html`, await (await maker()).singleFile(publication));
  async function preview() {
    await openSchedule(text);
    go({ view: null, step: null }, true);
  }
  const hasSite = !!schedule && screens.value.length > 0;
  return (
    <section class="panel" aria-label="Downloads">
      <div class="row">
        <button type="button" class="primary" disabled={!hasSite} onClick={() => run(zip)}>
          Download the site
        </button>
        <button type="button" disabled={!hasSite} onClick={() => run(single)}>
          Download a single file
        </button>
        <button type="button" disabled={!schedule} onClick={() => download("schedule.json", text)}>
          Download schedule.json
        </button>
        <button type="button" class="quiet" disabled={!schedule} onClick={() => run(preview)}>
          Try it in the lookup
        </button>
        {report}
      </div>
      <fieldset>
        <legend>Screens to publish</legend>
        {SCREENS.map(([screen, title]) => (
          <Check key={screen} label={title} of={has(screen)} />
        ))}
      </fieldset>
      <Check label="Tell the public each class’s claim frequency and size" of={unsetAs(plan, "evidence", false)} />
      <p class="hint">
        Unzip the site onto any web server. The single file runs from a disk. To change a site’s prices later, replace
        only its schedule.json. None of them holds your claims data.
      </p>
    </section>
  );
}
