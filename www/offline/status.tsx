import { useState } from "preact/hooks";
import { offlineReady, takeUpdate, updatedElsewhere, waitingUpdate } from "./register.ts";

export function OfflineStatus() {
  return <p role="status">{offlineReady.value && "✓ Ready to use offline."}</p>;
}

export function UpdateOffer() {
  const [unsaved, setUnsaved] = useState(false);
  const [later, setLater] = useState(false);
  const offered = !later && (waitingUpdate.value !== null || updatedElsewhere.value);
  return (
    <div role="status" class="screen-only">
      {offered && (
        <div class="notice info row">
          <p>
            {unsaved
              ? "Your study is not stored on this device. Save it to a file, then close and reopen the page to update."
              : "A new version of Ratebook is ready. Your work will be kept."}
          </p>
          <button type="button" class="primary" onClick={async () => setUnsaved(!(await takeUpdate()))}>
            Update now
          </button>
          <button type="button" onClick={() => setLater(true)}>
            Later
          </button>
        </div>
      )}
    </div>
  );
}
