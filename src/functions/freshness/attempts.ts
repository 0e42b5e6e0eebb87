/** This many recalculations may settle nothing before the results are left as they are. */
const MAX_FRUITLESS = 3;

/** A result that keeps turning stale again, as a reader of RANDBETWEEN does, is no progress when it settles. */
const MAX_SETTLINGS = 2;

/**
 * What the next recalculation should do:
 * - `read`: let the functions read the workbook, as they normally do;
 * - `replay`: give them the results found while all was quiet. What they read in mid-calculation is wrong every
 *   time if a spill vanishes, or IFERROR shows its fallback, while another function runs;
 * - `giveUp`: the cells read each other, or something that never holds still.
 */
export type Remedy = "read" | "replay" | "giveUp";

function countUp(counts: Map<string, number>, key: string): number {
  const count = (counts.get(key) ?? 0) + 1;
  counts.set(key, count);
  return count;
}

/**
 * The recalculations asked for since results were last fresh. One that works settles a chain of readers by at
 * least one link, so finding the same results stale again means that it did not.
 */
export class Attempts {
  private readonly timesSeen = new Map<string, number>();
  private readonly timesSettled = new Map<string, number>();
  private lastStale = new Set<string>();
  private sinceProgress = 0;

  remedyFor(staleSites: Set<string>): Remedy {
    const settlings = [...this.lastStale]
      .filter((site) => !staleSites.has(site))
      .map((site) => countUp(this.timesSettled, site));
    this.lastStale = staleSites;
    this.sinceProgress = settlings.some((times) => times <= MAX_SETTLINGS) ? 0 : this.sinceProgress + 1;
    const seen = countUp(this.timesSeen, [...staleSites].sort().join());
    if (Math.max(seen, this.sinceProgress) > MAX_FRUITLESS) return "giveUp";
    return [...this.timesSeen.values()].some((times) => times > 1) ? "replay" : "read";
  }
}
