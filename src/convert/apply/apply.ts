import { errorMessage } from "../../excel/batch";
import { calculateIfManual } from "../../excel/convert/writeCells";
import type { SavedWorkbook } from "../code/savedResults";
import {
  cellKey,
  isCells,
  isLegacyArray,
  locate,
  rewriteFinding,
  type Finding,
  type Scan,
  type Watched,
} from "../findings";
import { needsSize } from "../formula/rewrite";
import type { Ending, Report, Watcher } from "../types";
import { blockedIn, obstaclesIn, toNotes, type Remark } from "../wording/notes";
import { describeConversion, PROGRESS, showValue } from "../wording/sentences";
import { compare, type Compared } from "./compare";
import { formulasIn, isCellEdit, type Edit } from "./edits";
import { refit } from "./refit";
import { settledSnapshot, takeSnapshot, type Snapshot } from "./values";
import { writeAll } from "./writeAll";

const MAX_DIFFERENCES = 1000;

/** A layout changes twice at most, but an array's size may follow from one that was itself refitted. */
const MAX_REFITS = 6;

export interface Plan {
  scan: Scan;
  saved: SavedWorkbook;
  edits: Edit[];
  /** Stores and allows the code that the new formulas call. */
  prepare(): Promise<void>;
}

/** The edit that converts the calls of the selected functions in one formula, if it has any. */
export function editFor(finding: Finding, selection: Set<string>): Edit[] {
  const { site, formula, calls, extent, random, obstacle } = finding;
  const chosen = calls.filter(({ vba }) => vba.becomes && selection.has(vba.name));
  if (obstacle || chosen.length === 0) return [];
  const isArray = isLegacyArray(finding);
  const losesSize = isArray && calls.some((call) => needsSize(call) && !chosen.includes(call));
  return [
    {
      site,
      before: formula,
      after: rewriteFinding(finding, chosen),
      layout: isArray ? "spill" : "each",
      extent,
      random,
      doubtful: chosen.flatMap(({ vba }) => (vba.becomes?.ownName && vba.caveat ? vba : []))[0],
      holds: "before",
      obstacle: losesSize ? "arrayNeedsSize" : undefined,
    },
  ];
}

export function obstaclesMet(edits: Edit[]): Remark[] {
  return edits.flatMap(({ obstacle, site }): Remark[] => (obstacle ? [[obstacle, site]] : []));
}

export const countFormulas = (edits: Edit[]): number =>
  edits.reduce((sum, edit) => sum + formulasIn(edit), 0);

/** The cells of each edit, with all that it spilled over in the file, and those that use a converted name. */
function cellsToWatch(edits: Edit[], { scan, saved }: Plan): (Watched & { edit?: Edit })[] {
  const users = edits.some(({ site }) => !isCells(site)) ? scan.nameUsers : [];
  const own = edits.filter(isCellEdit).map((edit) => {
    const { site, extent, random, doubtful } = edit;
    const spill = extent === "free" && saved(site.sheet.name)?.arrayFrom(site.area);
    return { site: spill && spill.isDynamic ? { ...site, area: spill } : site, random, doubtful, edit };
  });
  const keyOf = ({ site: { sheet, area } }: Watched): string =>
    `${sheet.id} ${cellKey(area.row, area.column)}`;
  return [...new Map([...users, ...own].map((cell) => [keyOf(cell), cell])).values()];
}

/** Waits for the results, and rewrites the formulas whose results do not fill their cells. */
async function settle(edits: Edit[], watched: Watched[], { onProgress, signal }: Watcher): Promise<Snapshot> {
  for (let refits = 0; ; refits++) {
    onProgress?.({ text: PROGRESS.waiting });
    await calculateIfManual();
    const values = await settledSnapshot(watched, signal);
    const changed = refits < MAX_REFITS ? await refit(edits, values) : [];
    if (changed.length === 0) return values;
    // Stop must not leave an array half made.
    await writeAll(changed, "refit", { onProgress });
  }
}

function reportOn({ scan, edits }: Plan, ending: Ending, compared?: Compared): Report {
  const converted = edits.filter(({ holds }) => holds === "after");
  const count = countFormulas(converted);
  const { tally, differences = [], remarks = [] } = compared ?? {};
  const fitted = converted.flatMap(({ layout, site }): Remark[] =>
    layout === "fitted" ? [["fitted", site]] : [],
  );
  return {
    status: ending.status,
    summary: describeConversion(count, countFormulas(edits), ending, tally),
    count,
    compared: tally?.compared ?? 0,
    matching: tally?.matching ?? 0,
    differing: differences.length,
    differences: differences.slice(0, MAX_DIFFERENCES).map(({ site, before, after }) => ({
      location: locate(site),
      before: showValue(before),
      after: showValue(after),
    })),
    warnings: toNotes([...remarks, ...fitted]),
    skipped: toNotes([
      ...obstaclesMet(edits),
      ...scan.findings.flatMap(obstaclesIn),
      ...scan.findings.flatMap(blockedIn),
    ]),
  };
}

/** Carries out the edits, each of which records what became of it. It never rejects. */
export async function apply(plan: Plan, watcher: Watcher): Promise<Report> {
  const due = plan.edits.filter(({ obstacle }) => !obstacle);
  const candidates = cellsToWatch(due, plan);
  let before: Snapshot;
  try {
    // All are read before any is written, since one converted cell may feed another.
    watcher.onProgress?.({ text: PROGRESS.noting });
    before = await takeSnapshot(candidates);
    await plan.prepare();
  } catch (error) {
    return reportOn(plan, { status: "failed", message: errorMessage(error) });
  }
  const ending = await writeAll(due, "convert", watcher);
  const hasNames = due.some(({ site, holds }) => !isCells(site) && holds === "after");
  const watched = candidates.filter(({ edit }) => (edit ? edit.holds === "after" : hasNames));
  // A read that fails must not cost the user the report.
  const after = await settle(due, watched, watcher).catch(() => undefined);
  const compared = after && compare(watched, plan.saved, before, after);
  if (compared && watcher.signal?.aborted) compared.tally.isPartial = true;
  return reportOn(plan, ending, compared);
}
