import { isStillCalculating, type Entry } from "../../excel/cell";
import type { SavedWorkbook } from "../code/savedResults";
import type { CellSite, Watched } from "../findings";
import type { Tally } from "../types";
import type { Remark } from "../wording/notes";
import { isErrorValue, type Snapshot } from "./values";

/** Excel's statistics and ours round differently, and an iteration in VBA can magnify that. */
const RELATIVE_NOISE = 1e-9;

/** A difference of large numbers keeps their rounding error: this share of the sheet's largest result. */
const CANCELLATION_NOISE = 1e-12;
const MAX_ABSOLUTE_NOISE = 1e-9;

export interface Compared {
  tally: Tally;
  differences: { site: CellSite; before: Entry; after: Entry }[];
  remarks: Remark[];
}

function isSame(a: Entry, b: Entry, largest: number): boolean {
  if (typeof a !== "number" || typeof b !== "number") return a === b;
  const absolute = Math.min(MAX_ABSOLUTE_NOISE, CANCELLATION_NOISE * largest);
  return Math.abs(a - b) <= Math.max(absolute, RELATIVE_NOISE * Math.abs(a));
}

type Verdict = "matches" | "differs" | "random" | "stillPending" | "stillError" | undefined;

function judge(before: Entry, after: Entry, random: boolean, largest: number): Verdict {
  if (isStillCalculating(after)) return "stillPending";
  // Without its macros a workbook has no value to compare with.
  if (before === "#NAME?") return isErrorValue(after) ? "stillError" : undefined;
  if (isSame(before, after, largest)) return "matches";
  return random && !isErrorValue(after) && after !== "" ? "random" : "differs";
}

/** Compares each cell with the value in the file, or failing that with the one that it had just before. */
export function compare(watched: Watched[], saved: SavedWorkbook, old: Snapshot, now: Snapshot): Compared {
  const tally = { compared: 0, matching: 0, random: 0, isPartial: false, isFromFile: false };
  const { differences, remarks }: Omit<Compared, "tally"> = { differences: [], remarks: [] };
  for (const { site: whole, random, doubtful } of watched) {
    const [inFile, earlier] = [saved(whole.sheet.name), old.get(whole)];
    now.get(whole)?.forEach((line, down) =>
      line.forEach((after, across) => {
        const area = { row: whole.area.row + down, column: whole.area.column + across, rows: 1, columns: 1 };
        const fromFile = inFile?.valueAt(area.row, area.column) ?? "#NAME?";
        const shown = earlier?.[down]?.[across];
        // Beside a formula that could not spill, a blank says nothing.
        const fromSheet = shown === undefined || (shown === "" && down + across > 0) ? "#NAME?" : shown;
        const before = fromFile === "#NAME?" ? fromSheet : fromFile;
        const verdict = judge(before, after, random, inFile?.largest ?? 0);
        tally.isFromFile ||= fromFile !== "#NAME?";
        tally.isPartial ||= verdict === "stillPending";
        const hasFailed = verdict === "stillError" || (verdict === "differs" && isErrorValue(after));
        if (hasFailed && doubtful) remarks.push([doubtful, { ...whole, area }]);
        if (verdict === "matches") tally.matching += 1;
        else if (verdict === "random") tally.random += 1;
        else if (verdict === "differs") differences.push({ site: { ...whole, area }, before, after });
        else if (verdict) remarks.push([verdict, { ...whole, area }]);
      }),
    );
  }
  return { tally: { ...tally, compared: tally.matching + differences.length }, differences, remarks };
}
