import { intersect, MAX_ROWS, type Address } from "../../excel/address";
import { isCells, type Finding } from "../findings";
import { addressOf } from "../formula/scope";
import type { Formula, Trace } from "./dependencies";

/** The ranges that the call at `start` is given. */
function rangesGiven({ parts, scope }: Formula, start: number): Address[] {
  return parts.operands.flatMap(
    ({ text, within }) => (within?.start === start && addressOf(text, scope)) || [],
  );
}

/** VBA can be given its own cell, as long as it does not read the value. For an add-in that is a circle. */
export function passesOwnCell(formula: Formula): boolean {
  const { site, calls } = formula;
  if (!isCells(site)) return false;
  const { area, sheet } = site;
  const includesCell = (range: Address): boolean =>
    intersect(range, area) !== undefined &&
    (range.sheet ?? sheet.name).toUpperCase() === sheet.name.toUpperCase();
  return calls.some(
    ({ vba, start }) => vba.becomes?.ownName && rangesGiven(formula, start).some(includesCell),
  );
}

/** What could go wrong once the calls of a formula are converted. */
export function warningsFor(formula: Formula, { isCircular }: Trace): Finding["warnings"] {
  const { site, calls } = formula;
  const warnings: Finding["warnings"] = [];
  for (const { vba, start } of calls) {
    const { becomes } = vba;
    if (!becomes || becomes.builtIn) continue;
    if (becomes.random) warnings.push([vba, "drawsAgain"]);
    if (becomes.needsCaller && !isCells(site)) warnings.push([vba, "callerInName"]);
    if (isCircular) warnings.push([vba, becomes.takesAddress ? "circularByAddress" : "circular"]);
    if (rangesGiven(formula, start).some(({ rows }) => rows === MAX_ROWS))
      warnings.push([vba, "wholeColumn"]);
  }
  return warnings;
}
