import { Rectangle } from "@univerjs/core";
import type { Block } from "../cells";
import type { Sheets } from "../sheets";
import { firstCellOf } from "../spills";
import type { Evaluation, Evaluator } from "./evaluator";
import type { Area, Formula, Graph } from "./graph";
import { scalarOf } from "./operands";
import { Order } from "./order";

/** Stops a formula that has read a cell which is still due. One will do: making an error is slow. */
const TOO_EARLY = new Error("A formula was calculated before one that it reads.");

export interface Work {
  /** Calculated in any case. */
  formulas: Formula[];
  /** Cells that have changed. */
  changed: Block[];
}

export interface PassOptions {
  /** Dependents are calculated only if what they read has changed. Excel calculates them all after an edit. */
  changesOnly: boolean;
  /** In a circle, a formula reads the last result of the next. Otherwise all keep the results that they have. */
  iterate: boolean;
}

/**
 * Calculates formulas and their dependents, each once. The graph gives the order. As in Excel, a formula that
 * still reads a cell too early is put off until that cell is done, and only such reads can make a circle.
 */
export class Pass {
  /** The sheets on which a formula was calculated. */
  readonly sheetIds = new Set<string>();
  /** Cells that a formula has newly spilled into. The order knew nothing of their readers. */
  readonly spills: Block[] = [];
  /** Formulas that were blocked by a spill which has since shrunk. */
  readonly unblocked: Formula[] = [];
  /** The formulas that close a circle. */
  readonly circular = new Set<Formula>();
  largestChange = 0;

  private readonly due = new Set<Formula>();
  private readonly changedAreas = new Set<Area>();

  constructor(
    private readonly graph: Graph,
    private readonly evaluator: Evaluator,
    private readonly sheets: Sheets,
    private readonly options: PassOptions,
  ) {}

  run({ formulas, changed }: Work): void {
    const { graph, evaluator } = this;
    for (const block of changed) this.noteChange(block);
    const order = new Order(graph, (formula) => this.outputOf(formula));
    order.include([...formulas, ...this.changedAreas]);
    const required = new Set([...(this.options.changesOnly ? formulas : order.formulas), ...graph.untraced]);
    order.include([...graph.untraced]);
    for (const formula of order.formulas) this.due.add(formula);
    if (this.due.size === 0) return;

    evaluator.begin();
    for (const formula of this.due) {
      if (required.has(formula) || formula.areas.some((area) => this.changedAreas.has(area)))
        this.calculate(formula);
      else this.due.delete(formula);
    }
    evaluator.commit();
  }

  private calculate(first: Formula): void {
    // The other file is not there to be read.
    if (first.readsOtherFile && this.hasResult(first)) return this.keep(first);
    const waiting = [first];
    const isWaiting = new Set(waiting);
    for (let formula = waiting.at(-1); formula; formula = waiting.at(-1)) {
      const outcome = this.attempt(formula, isWaiting);
      if ("result" in outcome) {
        this.finish(formula, outcome);
        isWaiting.delete(waiting.pop() as Formula);
      } else if (!isWaiting.has(outcome)) {
        waiting.push(outcome);
        isWaiting.add(outcome);
      } else {
        for (const member of waiting.splice(waiting.indexOf(outcome))) {
          this.keep(member);
          isWaiting.delete(member);
        }
      }
    }
  }

  /** Gives the formula's result, or the formula that must be calculated first. */
  private attempt(formula: Formula, isWaiting: Set<Formula>): Evaluation | Formula {
    let needed: Formula | undefined;
    try {
      const evaluation = this.evaluator.evaluate(formula, (sheetId, row, column) => {
        const read = this.graph.at(sheetId, row, column);
        if (!read || !this.due.has(read)) return;
        if (this.options.iterate && isWaiting.has(read)) return void this.circular.add(formula);
        needed = read;
        throw TOO_EARLY;
      });
      return needed ?? evaluation;
    } catch (error) {
      if (needed) return needed;
      throw error;
    }
  }

  private finish(formula: Formula, { result, traced }: Evaluation): void {
    const before = this.outputOf(formula);
    const change = this.evaluator.store(formula, result);
    const after = this.outputOf(formula);
    this.due.delete(formula);
    this.sheetIds.add(after.sheetId);
    if (formula.isIndirect) this.graph.trace(formula, traced);
    if (change === 0) return;
    this.largestChange = Math.max(this.largestChange, change);
    this.noteChange(before);
    if (!Rectangle.contains(before.range, after.range)) this.spills.push(after);
    if (!Rectangle.contains(after.range, before.range)) this.noteVacated(before);
  }

  /** Leaves a formula with the result that it has, or with 0. */
  private keep(formula: Formula): void {
    if (!this.hasResult(formula)) this.finish(formula, { result: [[scalarOf(0)]], traced: [] });
    this.graph.untraced.delete(formula);
    this.due.delete(formula);
  }

  private hasResult({ cell: { sheetId, range } }: Formula): boolean {
    return this.sheets.get(sheetId).value(range.startRow, range.startColumn) !== null;
  }

  private outputOf({ cell }: Formula): Block {
    const spill = this.sheets.get(cell.sheetId).spills.at(cell.range.startRow, cell.range.startColumn);
    return spill && !spill.isBlocked ? { sheetId: cell.sheetId, range: spill.range } : cell;
  }

  private noteVacated({ sheetId, range }: Block): void {
    for (const spill of this.sheets.get(sheetId).spills.over(range)) {
      if (spill.isBlocked)
        this.unblocked.push(...this.graph.within({ sheetId, range: firstCellOf(spill.range) }));
    }
  }

  private noteChange(block: Block): void {
    for (const area of this.graph.areasOver(block)) this.changedAreas.add(area);
  }
}
