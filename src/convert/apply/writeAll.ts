import { errorCode, errorMessage, SyncTimeout } from "../../excel/batch";
import { groupBy } from "../../excel/send";
import { cellsIn, isCells } from "../findings";
import type { Ending, Watcher } from "../types";
import { PROGRESS } from "../wording/sentences";
import { writeChunk, type Direction, type Edit } from "./edits";

/** Few enough that Stop answers soon. A chunk that is still too large for Excel is halved when it is refused. */
const CELLS_PER_CHUNK = 2000;

/** After this many refusals in a row, the fault is not with single formulas. */
const MAX_REFUSALS = 20;

/** Each chunk holds cells of one sheet, or names of one scope. */
function chunksBySheet(edits: Edit[]): Edit[][] {
  return groupBy(edits, ({ site }) => `${isCells(site)} ${site.sheet?.id}`).flatMap((group) => {
    let cells = 0;
    const numbers = new Map(
      group.map((edit) => [edit, Math.ceil((cells += cellsIn(edit.site)) / CELLS_PER_CHUNK)]),
    );
    return groupBy(group, (edit) => numbers.get(edit));
  });
}

/** Writes the edits a chunk at a time. It never rejects: each edit records what became of it. */
export async function writeAll(
  edits: Edit[],
  direction: Direction,
  { onProgress, signal }: Watcher,
): Promise<Ending> {
  const waiting = chunksBySheet(edits);
  let handled = 0;
  let refusals = 0;
  for (let chunk = waiting.shift(); chunk; chunk = waiting.shift()) {
    onProgress?.({ text: PROGRESS[direction], fraction: handled / edits.length });
    if (signal?.aborted) return { status: "stopped" };
    try {
      await writeChunk(chunk, direction);
      refusals = 0;
    } catch (error) {
      const message = errorMessage(error);
      if (error instanceof SyncTimeout || refusals === MAX_REFUSALS) return { status: "failed", message };
      const sheetIsGone = errorCode(error) === "ItemNotFound";
      if (chunk.length > 1 && !sheetIsGone) {
        // Halves get under Excel's size limit, and close in on the one formula that it refuses.
        const half = chunk.length >> 1;
        waiting.unshift(chunk.slice(0, half), chunk.slice(half));
        continue;
      }
      for (const edit of chunk) edit.obstacle = sheetIsGone ? "edited" : { refusal: message };
      if (!sheetIsGone) refusals += 1;
    }
    handled += chunk.length;
  }
  return { status: "finished" };
}
