import { cancel, progress, slow } from "./client.ts";

const WORK = { reading: "Reading the file…", searching: "Searching for terms…" };

/** Shows long work, and offers to stop it. */
export function Busy() {
  return (
    <div role="status">
      {slow.value && (
        <div class="busy">
          <label>
            {progress.value ? WORK[progress.value.work] : "Working…"}
            <progress key={progress.value === null} value={progress.value?.share} />
          </label>
          <button type="button" onClick={cancel}>
            Cancel
          </button>
        </div>
      )}
    </div>
  );
}
