// Keeps the triangles under Development in step with the listings. Importing this starts it.

import { computed } from "@preact/signals";
import { attempt, call } from "../../engine/client.ts";
import type { Study } from "../../generated/types.js";
import { update } from "../../shared/binding.ts";
import { bind, past, saving, study } from "../open-study.ts";

const written = ({ development, claims }: Study) => JSON.stringify([development, claims]);

async function follow(): Promise<void> {
  const asked = study.peek();
  // An example is already in step, and must not count as edited.
  if (!asked || saving.peek() === "example") return;
  const { result } = await call("with_listed_tables", asked);
  const now = study.peek();
  if (!result || now?.data !== asked.data || written(result) === written(asked)) return;
  if (now.development !== asked.development || now.claims !== asked.claims) return follow();
  // It is part of the edit that caused it, and is undone with that.
  const before = past.peek();
  update(bind(now), (old) => ({ ...old, development: result.development, claims: result.claims }));
  past.value = before;
}

// It waits a moment, so that the screen's own questions go to the engine first.
const soon = () => void setTimeout(follow, 50);
computed(() => study.value?.data).subscribe(soon);
attempt.subscribe(soon);
