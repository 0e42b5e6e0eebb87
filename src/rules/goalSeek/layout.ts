import { cellCount } from "../../excel/address";
import type { RawReadings, TrialRanges } from "../../excel/model/trials";
import { toleranceFor } from "../../solver/tolerance";
import { anchorName } from "../store/anchors";
import type { GoalSeekRule } from "../store/schema";
import { journalKey } from "../store/settings";
import type { Assignment } from "./ledger";
import { numberOrNull, type SeekCell, type Subject } from "./subject";

/** Iterative calculation and IRR need not repeat to the last digit. */
const RELATIVE_NOISE = 1e-9;

/** What each target shows, by cell number. Only the cells in focus are there. */
export type Readings = ReadonlyMap<number, number | null>;

export interface NumberedCell extends SeekCell {
  number: number;
  rule: GoalSeekRule;
  /** Its position within its own rule. */
  index: number;
}

/** Numbers the cells of several rules through, and translates between those numbers and Excel's ranges. */
export class Layout {
  readonly cells: NumberedCell[] = [];
  readonly baseline: Readings;
  /** For each rule: the number of its first cell, its cells in focus, and the rows that hold those. */
  private parts: { offset: number; focused: NumberedCell[]; firstRow: number; rows: number }[] = [];

  constructor(readonly subjects: Subject[]) {
    for (const { rule, cells } of subjects) {
      cells.forEach((cell, index) => this.cells.push({ ...cell, rule, index, number: this.cells.length }));
    }
    this.baseline = new Map(this.cells.map(({ number, value }) => [number, value]));
    this.focusOn([]);
  }

  /** Only these cells' targets are read from now on. They must be in order. */
  focusOn(cells: NumberedCell[]): void {
    let offset = 0;
    this.parts = this.subjects.map(({ rule, target }) => {
      const focused = cells.filter((cell) => cell.rule === rule);
      const rowOf = (cell: NumberedCell | undefined): number =>
        Math.floor((cell?.index ?? 0) / target.columns);
      const firstRow = rowOf(focused[0]);
      const part = { offset, focused, firstRow, rows: rowOf(focused.at(-1)) - firstRow + 1 };
      offset += cellCount(target);
      return part;
    });
  }

  ranges(): TrialRanges[] {
    return this.subjects.map(({ rule, target, goal }, at) => {
      const { firstRow = 0, rows = 1 } = this.parts[at] ?? {};
      const window = { firstRow, rows, columns: target.columns };
      const goalWindow = goal && cellCount(goal) === 1 ? { firstRow: 0, rows: 1, columns: 1 } : window;
      const read = [{ name: anchorName(rule.id, "target"), ...window }];
      if (goal) read.push({ name: anchorName(rule.id, "goal"), ...goalWindow });
      return {
        changing: anchorName(rule.id, "changing"),
        journalKey: journalKey(rule.id),
        columns: target.columns,
        read,
      };
    });
  }

  /** One assignment for each rule, by that rule's own indexes. */
  split(assignment: Assignment): Assignment[] {
    if (this.subjects.length === 1) return [assignment];
    return this.subjects.map(({ rule }, at) => {
      const own = [...assignment].filter(([number]) => this.cells[number]?.rule === rule);
      return new Map(own.map(([number, entry]) => [number - (this.parts[at]?.offset ?? 0), entry]));
    });
  }

  /** A goal's cell may itself depend on the changing cell. Its movement is charged to the target. */
  interpret(raw: RawReadings): Readings {
    const readings = new Map<number, number | null>();
    this.parts.forEach(({ focused, firstRow }, at) => {
      const [targets = [], goals] = raw[at] ?? [];
      const skipped = firstRow * (this.subjects[at]?.target.columns ?? 1);
      for (const { number, index, goal } of focused) {
        const value = numberOrNull(targets[index - skipped]);
        const goalNow = goals ? numberOrNull(goals[goals.length === 1 ? 0 : index - skipped]) : goal;
        readings.set(number, value === null || goalNow === null ? null : value - (goalNow - goal));
      }
    });
    return readings;
  }

  /** The cells whose readings in `now` and `before` differ by more than noise. */
  differences(now: Readings, before: Readings): NumberedCell[] {
    return [...now].flatMap(([number, value]) => {
      const [cell, earlier] = [this.cells[number], before.get(number)];
      if (!cell || earlier === undefined || value === earlier) return [];
      if (value === null || earlier === null) return [cell];
      const noise = Math.max(
        toleranceFor({ goal: cell.goal, tolerance: cell.rule.tolerance }),
        RELATIVE_NOISE * Math.abs(value),
      );
      return Math.abs(value - earlier) > noise ? [cell] : [];
    });
  }
}
