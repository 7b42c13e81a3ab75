// Moves a listing to its own place, whichever of the boxes under Data it was dropped on.

import { call } from "../../engine/client.ts";
import type { Data, Source } from "../../generated/types.js";
import { update } from "../../shared/binding.ts";
import { isEmpty } from "../../tables/choices.ts";
import { bind, opening, past, study } from "../open-study.ts";

export type Box = "table" | "exposure" | "claims" | "cost";

/** Tables that are dropped together are moved in turn. */
let queue = Promise.resolve();
let moves = 0;

/** `before` is the data as it was when `source` was put in `box`. */
export function route(source: Source, box: Box, before: Data): void {
  const [movesThen, openThen] = [moves, opening.peek()];
  queue = queue.then(async () => {
    const { result: kind } = await call("listing_kind", source);
    const data = study.peek()?.data;
    if (!kind || !data) return;
    const [isThere, wasDisplaced] = [data[box] === source, moves > movesThen];
    const isHome = box === (kind === "policies" ? "exposure" : "claims") && isEmpty(data.cost) && !before.credit;
    if (kind === "sums" ? isThere || !wasDisplaced : isThere && isHome && !wasDisplaced) return;
    // Nothing of an example's data goes with the user's own.
    const others = before.credit && !wasDisplaced ? ({} as Data) : { ...data, ...(isThere && { [box]: before[box] }) };
    const { result } = await call("place", others, source);
    const now = study.peek();
    if (!result || !now || opening.peek() !== openThen) return;
    moves += 1;
    // The move is undone with the drop.
    const undone = past.peek();
    update(bind(now), (old) => ({ ...old, data: result.data }));
    past.value = undone;
  });
}
