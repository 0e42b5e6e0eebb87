import { intersect, type Area } from "../../excel/address";
import { isError, isStillCalculating, type Cell, type Grid } from "../../excel/cell";
import type { Place } from "../../excel/places";
import { covers } from "../../vba/objects/usedCells";
import type { Fact, Facts, Layer, Layers, Need, Workbook } from "../../vba/objects/workbook";
import { addArea } from "./areaList";
import type { Call } from "./messages";

/** Abandons a call that has met a cell whose own function has not answered yet. */
export const STILL_CALCULATING = Symbol("still calculating");

const isPending = (cell: Cell): boolean => isError(cell) && isStillCalculating(cell.code);

/** Whether Excel calls the function again by itself when these cells change. Formats only tell dates there. */
export function isOfArguments({ args }: Call, layer: Layer, place: Place): boolean {
  return (
    (layer === "values" || layer === "numberFormats") &&
    args.some((argument) => argument?.place?.sheet === place.sheet && covers(argument.place, place))
  );
}

/** The workbook as one call sees it: its own cell is blank, and what it reads beyond its arguments is noted. */
export class RecordingWorkbook implements Workbook {
  private readonly wholes = new Map<string, Need>();
  private readonly areas = new Map<Layer, Map<string, Area[]>>();

  constructor(
    private readonly workbook: Workbook,
    private readonly call: Call,
  ) {}

  reads(): Need[] {
    const reads = [...this.wholes.values()];
    for (const [layer, bySheet] of this.areas) {
      for (const [sheet, areas] of bySheet) {
        for (const area of areas) reads.push({ kind: "cells", layer, place: { ...area, sheet } });
      }
    }
    return reads;
  }

  fact<F extends Fact>(fact: F): Facts[F] {
    this.wholes.set(fact, { kind: "fact", fact });
    return this.workbook.fact(fact);
  }

  usedArea(sheet: string): Area | null {
    this.wholes.set(`usedArea ${sheet}`, { kind: "usedArea", sheet });
    return this.workbook.usedArea(sheet);
  }

  cell<L extends Layer>(layer: L, sheet: string, row: number, column: number): Layers[L] {
    const isOutside = this.note(layer, { sheet, row, column, rows: 1, columns: 1 });
    const cell = this.workbook.cell(layer, sheet, row, column);
    return isOutside && layer === "values"
      ? (this.settled(cell as Cell, sheet, row, column) as Layers[L])
      : cell;
  }

  cells<L extends Layer>(layer: L, place: Place): Grid<Layers[L]> {
    const isOutside = this.note(layer, place);
    const cells = this.workbook.cells(layer, place);
    if (!isOutside || layer !== "values") return cells;
    const { caller } = this.call;
    const holdsCaller = caller.sheet === place.sheet && intersect(caller, place);
    if (!holdsCaller && !(cells as Grid).some((line) => line.some(isPending))) return cells;
    return (cells as Grid).map((line, row) =>
      line.map((cell, column) => this.settled(cell, place.sheet, place.row + row, place.column + column)),
    ) as Grid<Layers[L]>;
  }

  private settled(cell: Cell, sheet: string, row: number, column: number): Cell {
    const { caller, impatient } = this.call;
    if (caller.sheet === sheet && covers(caller, { row, column, rows: 1, columns: 1 })) return null;
    if (!isPending(cell)) return cell;
    if (impatient) return null;
    throw STILL_CALCULATING;
  }

  /** Says whether the read lies outside the arguments. */
  private note(layer: Layer, place: Place): boolean {
    if (isOfArguments(this.call, layer, place)) return false;
    const bySheet = this.areas.get(layer) ?? new Map<string, Area[]>();
    const areas = bySheet.get(place.sheet) ?? [];
    if (areas.length === 0) this.areas.set(layer, bySheet.set(place.sheet, areas));
    addArea(areas, place);
    return true;
  }
}
