import { boundingArea, type Area } from "../../excel/address";
import type { Cell, Grid } from "../../excel/cell";
import type { Place } from "../../excel/places";
import type { Fact, Facts, Layer, Layers, Workbook } from "../objects/workbook";

/** Reads of more cells than this at once are not noted cell by cell. */
const MOST_NOTED = 50_000;

export interface CellValue {
  place: Place;
  value: Cell;
}

export const keyOf = ({ sheet, row, column }: Place): string => `${row},${column},${sheet}`;

export const cellAt = (sheet: string, row: number, column: number): Place => ({
  sheet,
  row,
  column,
  rows: 1,
  columns: 1,
});

/** The workbook for one run of a macro. It remembers what the macro writes, and notes what it reads. */
export class ScratchWorkbook implements Workbook {
  /** The value that each cell had when it was first read. */
  readonly reads = new Map<string, CellValue>();
  private readonly written = new Map<string, CellValue>();

  /** Cells in `blankRow` read as blank, whatever the real ones hold. */
  constructor(
    private readonly base: Workbook,
    private readonly blankRow?: Place,
  ) {}

  put(place: Place, value: Cell): void {
    this.written.set(keyOf(place), { place, value });
  }

  fact<F extends Fact>(fact: F): Facts[F] {
    return this.base.fact(fact);
  }

  usedArea(sheet: string): Area | null {
    let used = this.base.usedArea(sheet);
    for (const { place, value } of this.written.values()) {
      if (place.sheet === sheet && value !== null) used = boundingArea(used ?? place, place);
    }
    return used;
  }

  cell<L extends Layer>(layer: L, sheet: string, row: number, column: number): Layers[L] {
    const place = cellAt(sheet, row, column);
    if (layer === "values")
      return this.valueAt(place, () => this.base.cell("values", sheet, row, column)) as Layers[L];
    return this.base.cell(layer, sheet, row, column);
  }

  cells<L extends Layer>(layer: L, place: Place): Grid<Layers[L]> {
    const grid = this.base.cells(layer, place);
    if (layer !== "values" || place.rows * place.columns > MOST_NOTED) return grid;
    return (grid as Grid).map((cells, row) =>
      cells.map((cell, column) =>
        this.valueAt(cellAt(place.sheet, place.row + row, place.column + column), () => cell),
      ),
    ) as Grid<Layers[L]>;
  }

  private valueAt(place: Place, real: () => Cell): Cell {
    const key = keyOf(place);
    const isBlanked = this.blankRow?.sheet === place.sheet && this.blankRow.row === place.row;
    const { value } = this.written.get(key) ?? { value: isBlanked ? null : real() };
    if (!this.reads.has(key)) this.reads.set(key, { place, value });
    return value;
  }
}
