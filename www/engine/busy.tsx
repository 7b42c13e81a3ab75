import { cancel, progress, slow } from "./client.ts";

/** Shows long work, and offers to stop it. */
export function Busy() {
  return (
    <div role="status">
      {slow.value && (
        <div class="busy">
          <label>
            {progress.value === null ? "Working…" : "Reading the file…"}
            <progress key={progress.value === null} value={progress.value ?? undefined} />
          </label>
          <button type="button" onClick={cancel}>
            Cancel
          </button>
        </div>
      )}
    </div>
  );
}
