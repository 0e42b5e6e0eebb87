import { cellCount, type Area } from "../../excel/address";
import type { Cell, Grid } from "../../excel/cell";
import type { Place } from "../../excel/places";
import { cutOut } from "../../excel/reading/areas";
import { refusal } from "../values/errors";
import { covers, partToRead, SMALL_AREA, upToEndOf } from "./usedCells";
import { Unreadable, type Fact, type Facts, type Layer, type Layers, type Workbook } from "./workbook";

/** Further down than this, ask first whether a cell is in use: code that walks all of A:A then fetches little. */
const FAR_ROW = 2000;

interface Passed {
  place: Place;
  values: Grid;
  layers: Map<Layer, Grid<unknown>>;
}

/** Excel may hand a function either of these for a blank. */
const mayBeBlank = (cell: Cell): boolean => cell === 0 || cell === "";

function reading<T>(read: () => T): T {
  try {
    return read();
  } catch (thrown) {
    throw thrown instanceof Unreadable ? refusal(thrown.message) : thrown;
  }
}

/** The workbook as one call sees it: the cells of its arguments hold what Excel passed, and need no fetching. */
export class CallWorkbook implements Workbook {
  private readonly passed: Passed[] = [];

  constructor(private readonly base: Workbook) {}

  addArgument(place: Place, values: Grid): void {
    if (values.length === place.rows && values[0]?.length === place.columns)
      this.passed.push({ place, values, layers: new Map() });
  }

  fact<F extends Fact>(fact: F): Facts[F] {
    return reading(() => this.base.fact(fact));
  }

  usedArea(sheet: string): Area | null {
    return reading(() => this.base.usedArea(sheet));
  }

  cell<L extends Layer>(layer: L, sheet: string, row: number, column: number): Layers[L] {
    const place = { sheet, row, column, rows: 1, columns: 1 };
    const argument = this.argumentAround(layer, place);
    if (argument) {
      const [down, across] = [row - argument.place.row, column - argument.place.column];
      const value = argument.values[down]?.[across] ?? null;
      if (layer === "values" && !mayBeBlank(value)) return value as Layers[L];
      const read = this.layerOf(argument, layer)[down]?.[across];
      if (layer === "values") return ((read ?? null) === null ? null : value) as Layers[L];
      if (read !== undefined) return read;
    }
    if (layer === "values" && row > FAR_ROW && upToEndOf(this.usedArea(sheet), place).rows === 0)
      return null as Layers[L];
    return reading(() => this.base.cell(layer, sheet, row, column));
  }

  cells<L extends Layer>(layer: L, place: Place): Grid<Layers[L]> {
    const argument = layer === "values" && this.argumentAround(layer, place);
    if (!argument) return reading(() => this.base.cells(layer, place));
    const exact = (cell: Cell, row: number, column: number): Cell =>
      mayBeBlank(cell) ? this.cell("values", place.sheet, place.row + row, place.column + column) : cell;
    return cutOut(argument.values, argument.place, place).map((cells, row) =>
      cells.some(mayBeBlank) ? cells.map((cell, column) => exact(cell, row, column)) : cells,
    ) as Grid<Layers[L]>;
  }

  /** Formats are slow to fetch, so those of a large argument are read only as far as the code goes. */
  private argumentAround(layer: Layer, place: Place): Passed | undefined {
    if (layer === "hiddenRows" || layer === "hiddenColumns") return undefined;
    const around = this.passed.find((one) => covers(one.place, place) && one.place.sheet === place.sheet);
    return around && (layer === "values" || cellCount(around.place) <= SMALL_AREA) ? around : undefined;
  }

  /** Code that asks about one cell of an argument usually goes on to the others. */
  private layerOf<L extends Layer>({ place, layers }: Passed, layer: L): Grid<Layers[L]> {
    if (!layers.has(layer)) {
      const part = partToRead(this, place);
      layers.set(layer, part.rows === 0 ? [] : reading(() => this.base.cells(layer, part)));
    }
    return layers.get(layer) as Grid<Layers[L]>;
  }
}
