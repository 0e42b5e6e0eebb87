import type { Area } from "../../excel/address";
import type { Counterpart, VbaFunction } from "../vbaFunctions";
import { outline, type Call } from "./outline";
import { NO_NAMES, type Scope } from "./scope";

export type Size = Pick<Area, "rows" | "columns">;

export interface VbaCall extends Call {
  vba: VbaFunction;
}

export function vbaCallsAmong(calls: Call[], scope: Scope): VbaCall[] {
  return calls.flatMap((call) => {
    const vba = scope.findFunction(call);
    return vba && !scope.find(call.name, call.qualifier) ? { ...call, vba } : [];
  });
}

/** Whether the size of a legacy array must be written into the call. */
export function needsSize({ vba: { becomes }, hasArguments }: VbaCall): boolean {
  return Boolean(becomes?.measuresCaller) && (becomes?.ownName !== undefined || !hasArguments);
}

function addedArguments(call: VbaCall, { ownName }: Counterpart, callerSize: Size | undefined): string {
  const size = needsSize(call) ? callerSize : undefined;
  if (ownName === undefined) return size ? `${size.rows},${size.columns}` : "";
  return `"${ownName}${size ? `[${size.rows}x${size.columns}]` : ""}"${call.hasArguments ? "," : ""}`;
}

/** Replaces the names of `calls`, which are in order. `size` is that of the legacy array that holds them. */
export function rewriteCalls(formula: string, calls: VbaCall[], size?: Size): string {
  let rewritten = "";
  let copied = 0;
  for (const call of calls) {
    const { becomes } = call.vba;
    if (!becomes) continue;
    rewritten += `${formula.slice(copied, call.start)}${becomes.name}(${addedArguments(call, becomes, size)}`;
    copied = call.open + 1;
  }
  return rewritten + formula.slice(copied);
}

/**
 * Gives a result exactly this size, as Ctrl+Shift+Enter does: IF repeats a single row or column and pads with
 * #N/A, and the rest is cut off. Excel 2021 has no TAKE.
 */
export function fitFormula(formula: string, { rows, columns }: Size, hasTake: boolean): string {
  const result = formula.slice(1);
  if (rows * columns === 1) return `=INDEX(${result},1,1)`;
  const padded = `IF(SEQUENCE(${rows},${columns}),${result})`;
  return hasTake
    ? `=TAKE(${padded},${rows},${columns})`
    : `=INDEX(${padded},SEQUENCE(${rows}),SEQUENCE(1,${columns}))`;
}

/** The formula with every known VBA function converted, and every other character as it was. */
export function convertFormula(formula: string, scope = NO_NAMES): string {
  if (!formula.startsWith("=")) return formula;
  return rewriteCalls(formula, vbaCallsAmong(outline(formula).calls, scope));
}
