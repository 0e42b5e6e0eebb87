/** A macro behind a button means the button's sheet, which the code does not name. The best fit is taken for it. */
import type { Workbook } from "../objects/workbook";
import { exploreSeeks, faultOf, isSolved, type Exploration, type FoundSeek } from "./exploreSeeks";
import type { Macro } from "./macro";
import { pairKey } from "./recording";
import type { Shortfall } from "./types";

const MAX_SHEETS_TRIED = 30;

/** A seek on another sheet that takes a blank of the active one for its goal or changing cell is likely misread. */
function restsOnBlank(workbook: Workbook, { call, plan, recording }: FoundSeek): boolean {
  const { target, changing, goal } = call;
  if (target.sheet === plan.sheet) return false;
  if (changing.sheet === plan.sheet)
    return workbook.cell("values", plan.sheet, changing.row, changing.column) === null;
  const reads = goal === 0 ? [...recording.workbook.reads.values()] : [];
  return reads.some(({ place, value }) => place.sheet === plan.sheet && value === null);
}

/** From 0 to 1: the share of its seeks that make sense. */
function fitOf(workbook: Workbook, { found, first }: Exploration): number {
  if (!found[0]) return 0;
  const faulty = first.seeks.filter((call) => faultOf(workbook, call)).length;
  return found.length / (found.length + faulty) / (restsOnBlank(workbook, found[0]) ? 2 : 1);
}

export function exploreSheets(
  macro: Macro,
  activeSheet: string,
): { best: Exploration; ambiguous?: Shortfall } {
  const { workbook } = macro;
  const onActive = exploreSeeks(macro, { sheet: activeSheet });
  const solves = ({ found }: Exploration): boolean => found.every(({ call }) => isSolved(workbook, call));
  if (!onActive.first.usedActiveSheet || (fitOf(workbook, onActive) === 1 && solves(onActive)))
    return { best: onActive };

  const others = workbook
    .fact("sheets")
    .filter(({ name }) => name !== activeSheet)
    .slice(0, MAX_SHEETS_TRIED);
  const all = [onActive, ...others.map(({ name }) => exploreSeeks(macro, { sheet: name }))];
  const bestFit = Math.max(...all.map((each) => fitOf(workbook, each)));
  const [first = onActive, ...rivals] = all.filter((each) => fitOf(workbook, each) === bestFit);
  const formulaOf = ({ found: [seek] }: Exploration): string | undefined =>
    seek && workbook.cell("formulas", seek.call.target.sheet, seek.call.target.row, seek.call.target.column);
  // A copy of the same model is no better for being solved.
  const best =
    (!solves(first) && rivals.find((each) => solves(each) && formulaOf(each) !== formulaOf(first))) || first;
  const gistOf = ({ found: [seek] }: Exploration): string | undefined =>
    seek && `${pairKey(seek.call)} ${seek.call.goal}`;
  const sheet = best.found[0]?.plan.sheet;
  if (sheet === undefined || [first, ...rivals].every((each) => gistOf(each) === gistOf(best)))
    return { best };
  return { best, ambiguous: { kind: "dependsOnActiveSheet", sheet } };
}
