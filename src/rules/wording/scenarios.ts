import type { Entry } from "../../excel/cell";
import { cellsOf, type WorkbookSnapshot } from "../run/snapshot";
import type { AnswerTableRule } from "../store/schema";
import type { CellFormat } from "./cellFormat";
import { formatOf } from "./formatOf";
import { labelOf } from "./titles";

type InputRole = "input" | "secondInput";

const LISTS = { input: "values", secondInput: "secondValues" } as const;

/** An answer table's answers against its values. */
export interface AnswerPlot {
  input: string;
  changing: string;
  secondInput?: string;
  valueFormat: CellFormat;
  answerFormat: CellFormat;
  /** One for each second value, in the order of the values. A scenario with no answer has null. */
  lines: { label?: string; points: { x: number; y: number | null }[] }[];
}

/** A list is often left unformatted, and then the cell that it goes into says what its numbers are. */
function formatOfList(
  snapshot: WorkbookSnapshot,
  rule: AnswerTableRule,
  cell: InputRole | "changing",
): CellFormat {
  const own = formatOf(snapshot, rule, cell === "changing" ? "answers" : LISTS[cell]);
  return own.kind === "plain" ? formatOf(snapshot, rule, cell) : own;
}

function listOf(snapshot: WorkbookSnapshot, rule: AnswerTableRule, input: InputRole): (Entry | null)[] {
  return cellsOf(snapshot, rule, LISTS[input])?.values ?? [];
}

function showValue(
  snapshot: WorkbookSnapshot,
  rule: AnswerTableRule,
  input: InputRole,
  value: Entry | null | undefined,
): string {
  if (typeof value !== "number") return `“${value ?? ""}”`;
  const others = listOf(snapshot, rule, input).filter((other) => typeof other === "number");
  return formatOfList(snapshot, rule, input).show(value, ...others);
}

export function scenarioAt(
  snapshot: WorkbookSnapshot,
  rule: AnswerTableRule,
  index: number,
): { input: InputRole; value: Entry | null | undefined }[] {
  const seconds = listOf(snapshot, rule, "secondInput");
  const across = seconds.length || 1;
  const first = {
    input: "input",
    value: listOf(snapshot, rule, "input")[Math.floor(index / across)],
  } as const;
  return rule.twoWay ? [first, { input: "secondInput", value: seconds[index % across] }] : [first];
}

/** Such as "Rate at 5% and Term at 20". */
export function describeScenario(snapshot: WorkbookSnapshot, rule: AnswerTableRule, index: number): string {
  return scenarioAt(snapshot, rule, index)
    .map(
      ({ input, value }) => `${labelOf(snapshot, rule, input)} at ${showValue(snapshot, rule, input, value)}`,
    )
    .join(" and ");
}

/** Undefined while there is no answer to plot. */
export function answerPlotOf(snapshot: WorkbookSnapshot, rule: AnswerTableRule): AnswerPlot | undefined {
  const answers = cellsOf(snapshot, rule, "answers")?.values ?? [];
  const seconds = rule.twoWay ? listOf(snapshot, rule, "secondInput") : [0];
  const lines = seconds.flatMap((second, column) => {
    const points = listOf(snapshot, rule, "input").flatMap((x, row) => {
      const y = answers[row * seconds.length + column];
      return typeof x === "number" ? [{ x, y: typeof y === "number" ? y : null }] : [];
    });
    if (typeof second !== "number" || points.every(({ y }) => y === null)) return [];
    const label = rule.twoWay ? showValue(snapshot, rule, "secondInput", second) : undefined;
    return [{ label, points: points.sort((a, b) => a.x - b.x) }];
  });
  if (lines.length === 0) return undefined;
  return {
    input: labelOf(snapshot, rule, "input"),
    changing: labelOf(snapshot, rule, "changing"),
    secondInput: rule.twoWay ? labelOf(snapshot, rule, "secondInput") : undefined,
    valueFormat: formatOfList(snapshot, rule, "input"),
    answerFormat: formatOfList(snapshot, rule, "changing"),
    lines,
  };
}
