/** From a macro to the goal seeks that could stand in for it. */
import type { Place } from "../../excel/places";
import { exploreSeeks, faultOf, type FoundSeek } from "./exploreSeeks";
import { exploreSheets } from "./exploreSheets";
import { sideEffectsOf, stoppedIn, type Macro, type RunPlan } from "./macro";
import { pairKey } from "./recording";
import { cellAt, keyOf } from "./scratchWorkbook";
import { joinSeeks } from "./seekBlocks";
import { traceGoals } from "./traceGoals";
import type { Findings, Shortfall } from "./types";

const MAX_RULES_FOR_A_MACRO = 25;
const MAX_EVENT_ROWS = 2000;

/** An event is tried on a corner of the sheet. Where the seek follows the edited row, it is raised for every row. */
function eventPlan(macro: Macro, sheet: string): RunPlan {
  const used = macro.workbook.usedArea(sheet) ?? cellAt(sheet, 0, 0);
  const cells = (rows: number, columns: number[]): Place[] =>
    columns.flatMap((column) =>
      Array.from({ length: Math.min(rows, used.rows) }, (_, row) => cellAt(sheet, used.row + row, column)),
    );
  const corner = cells(
    25,
    Array.from({ length: Math.min(26, used.columns) }, (_, column) => used.column + column),
  );
  const hits = corner.flatMap((target) => {
    const call = macro.run({ sheet, targets: [target] }).seeks.find((call) => !faultOf(macro.workbook, call));
    return call ? [{ target, pair: pairKey(call) }] : [];
  });
  if (!hits[0]) return { sheet, targets: corner };
  const oneOfEach = [...new Map(hits.map(({ pair, target }) => [pair, target])).values()];
  return {
    sheet,
    targets:
      oneOfEach.length > 1 ? [...oneOfEach, ...cells(MAX_EVENT_ROWS, [hits[0].target.column])] : oneOfEach,
  };
}

/** A macro that takes one model through a list of goals makes a table, and no single goal describes it. */
function withOneGoal(found: FoundSeek[], shortfalls: Shortfall[]): FoundSeek[] {
  const goals = new Map<string, Set<number>>();
  for (const recording of new Set(found.map(({ recording }) => recording))) {
    for (const call of recording.seeks)
      goals.set(pairKey(call), (goals.get(pairKey(call)) ?? new Set<number>()).add(call.goal));
  }
  return found.filter(({ call }) => {
    const count = goals.get(pairKey(call))?.size ?? 1;
    if (count > 2) shortfalls.push({ kind: "manyGoals", target: call.target, count });
    return count <= 2;
  });
}

/** `sheet` is the active sheet, or the one whose events the macro handles. `helpers` gains the procedures that make the seeks. */
export function findSeeks(macro: Macro, sheet: string, helpers: Set<string>): Findings {
  const { workbook, takesTarget } = macro;
  const { best, ambiguous } = takesTarget
    ? { best: exploreSeeks(macro, eventPlan(macro, sheet)) }
    : exploreSheets(macro, sheet);
  const { first, found, alternatives } = best;
  const shortfalls: Shortfall[] = ambiguous ? [ambiguous] : [];
  const traced = traceGoals(macro, withOneGoal(found, shortfalls)).filter(({ isAsked, target }) => {
    if (isAsked) shortfalls.push({ kind: "askedGoal", target });
    return !isAsked;
  });
  let seeks = joinSeeks(workbook, traced);
  if (seeks.length > MAX_RULES_FOR_A_MACRO) {
    shortfalls.push({ kind: "scatteredSeeks", count: traced.length });
    seeks = [];
  }
  for (const call of takesTarget && found.length > 0 ? [] : first.seeks) {
    const kind = faultOf(workbook, call);
    if (kind) shortfalls.push({ kind, target: call.target });
  }
  shortfalls.push(
    ...alternatives.map(({ target }): Shortfall => ({ kind: "alternative", target })),
    ...stoppedIn(first),
  );
  if (seeks.length === 0)
    return { seeks, stamps: [], shortfalls: [...shortfalls, { kind: "seekNotReached" }] };

  for (const { call } of found) helpers.add(call.procedure);
  const changed = new Set(found.map(({ call }) => keyOf(call.changing)));
  shortfalls.push(...sideEffectsOf(found[0]?.recording ?? first, (place) => changed.has(keyOf(place))));
  return { seeks: seeks.map(({ site, isAsked, ...seek }) => seek), stamps: [], shortfalls };
}
