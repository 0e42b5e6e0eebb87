import { MAX_ROWS } from "../../excel/address";
import { isCells, type Finding } from "../findings";
import { addressOf } from "../formula/scope";
import type { Formula, Trace } from "./dependencies";

/** What could go wrong once the calls of a formula are converted. */
export function warningsFor(
  { site, parts, calls, scope }: Formula,
  { isCircular }: Trace,
): Finding["warnings"] {
  const warnings: Finding["warnings"] = [];
  for (const { vba, start } of calls) {
    const { becomes } = vba;
    if (!becomes || becomes.builtIn) continue;
    if (becomes.random) warnings.push([vba, "drawsAgain"]);
    if (becomes.needsCaller && !isCells(site)) warnings.push([vba, "callerInName"]);
    if (isCircular) warnings.push([vba, becomes.takesAddress ? "circularByAddress" : "circular"]);
    const given = parts.operands.filter(({ within }) => within?.start === start);
    if (given.some(({ text }) => addressOf(text, scope)?.rows === MAX_ROWS))
      warnings.push([vba, "wholeColumn"]);
  }
  return warnings;
}
