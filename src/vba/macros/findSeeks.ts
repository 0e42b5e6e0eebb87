/** From a macro to the goal seeks that could stand in for it. */
import type { Place } from "../../excel/places";
import { exploreSeeks, faultOf, isSolved, pairKey, type Exploration, type FoundSeek } from "./exploreSeeks";
import { sideEffectsOf, stoppedIn, type Macro, type RunPlan } from "./macro";
import { cellAt, keyOf } from "./scratchWorkbook";
import { joinSeeks } from "./seekBlocks";
import { traceGoals } from "./traceGoals";
import type { Findings, Shortfall } from "./types";

const MAX_RULES_FOR_A_MACRO = 25;
const MAX_SHEETS_TRIED = 30;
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

/** A macro behind a button means the button's sheet, which the code does not name. The best fit is taken for it. */
function exploreSheets(macro: Macro, activeSheet: string): { best: Exploration; ambiguous?: Shortfall } {
  const { workbook } = macro;
  const onActive = exploreSeeks(macro, { sheet: activeSheet });
  const solves = ({ found }: Exploration): boolean => found.every(({ call }) => isSolved(workbook, call));
  const fit = ({ found, first }: Exploration): number =>
    found.length === 0
      ? 0
      : found.length / (found.length + first.seeks.filter((call) => faultOf(workbook, call)).length);
  if (!onActive.first.usedActiveSheet || (fit(onActive) === 1 && solves(onActive))) return { best: onActive };

  const others = workbook
    .fact("sheets")
    .filter(({ name }) => name !== activeSheet)
    .slice(0, MAX_SHEETS_TRIED);
  const all = [onActive, ...others.map(({ name }) => exploreSeeks(macro, { sheet: name }))];
  const bestFit = Math.max(...all.map(fit));
  const [first = onActive, ...rivals] = all.filter((each) => fit(each) === bestFit);
  const targetOf = ({ found }: Exploration): Place | undefined => found[0]?.call.target;
  const formulaOf = (each: Exploration): string | undefined => {
    const target = targetOf(each);
    return target && workbook.cell("formulas", target.sheet, target.row, target.column);
  };
  // A copy of the same model is no better for being solved.
  const best =
    (!solves(first) && rivals.find((each) => solves(each) && formulaOf(each) !== formulaOf(first))) || first;
  const sheet = targetOf(best)?.sheet;
  const isAmbiguous = [first, ...rivals].some((each) => targetOf(each)?.sheet !== sheet);
  return {
    best,
    ambiguous: sheet !== undefined && isAmbiguous ? { kind: "dependsOnActiveSheet", sheet } : undefined,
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
  const traced = traceGoals(macro, withOneGoal(found, shortfalls)).filter(({ goal, target }) => {
    const isAsked = typeof goal === "number" && found.some(({ recording }) => recording.askedUser);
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
  return { seeks: seeks.map(({ site: _, ...seek }) => seek), stamps: [], shortfalls };
}
