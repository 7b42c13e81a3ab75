// Keeping studies safe from a browser that may erase them.

import { Action, useAction } from "../shared/action.tsx";
import { today } from "../shared/dates.ts";
import { download } from "../shared/download.ts";
import { FileButton } from "../shared/file-button.tsx";
import { backup, restore } from "../storage/backup.ts";
import { acknowledgeErasure, mayBeErased } from "../storage/persistence.ts";
import { allStored } from "./open-study.ts";

async function saveBackup(): Promise<string> {
  const isWhole = await allStored();
  const [file, said] = await backup();
  download(`Ratebook backup ${today()}.json`, file);
  return isWhole ? said : `${said} The open study’s latest changes are not in it: save that study as a file.`;
}

export function Backup({ hasStudies }: { hasStudies: boolean }) {
  const [run, report] = useAction();
  return (
    <div class="row">
      {hasStudies && (
        <button type="button" onClick={() => run(saveBackup)}>
          Back up all studies
        </button>
      )}
      <FileButton label="Restore a backup" accept=".json" onFile={(file) => run(() => restore(file))} />
      {report}
    </div>
  );
}

export function ErasureNotice() {
  if (!mayBeErased.value) return null;
  return (
    <section class="notice info row screen-only" aria-label="Keeping your studies">
      <p>
        This browser may erase your studies when it is short of room; Safari does so after a week without a visit. Save
        a backup file. Or install Ratebook from the browser’s menu (on an iPad: Share, Add to Home Screen), and restore
        the backup there.
      </p>
      <Action run={saveBackup}>Save a backup</Action>
      <button type="button" class="quiet" onClick={acknowledgeErasure}>
        Got it
      </button>
    </section>
  );
}
