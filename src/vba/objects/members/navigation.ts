/** From one range to another, by position or by what the cells hold. */
import {
  boundingArea,
  cellCount,
  intersect,
  MAX_COLUMNS,
  MAX_ROWS,
  parseAddress,
  type Area,
} from "../../../excel/address";
import type { Place } from "../../../excel/places";
import { budget } from "../../values/budget";
import { toLong } from "../../values/convert";
import { typeMismatch } from "../../values/errors";
import { plain } from "../../values/object";
import { MISSING, NOTHING, type Value } from "../../values/value";
import { XL } from "../constants";
import { asRange, excelError, RangeObject } from "../model";
import { upToEndOf } from "../usedCells";
import { rangeValue } from "../variants";

/** Where 3, "C" or "C:E" starts, from 0, and how many lines it takes. */
function linesOf(given: Value, side: "row" | "column"): [start: number, count: number] {
  const index = typeof given === "number" ? given : plain(given);
  if (typeof index !== "string" || /^\s*\d+\s*$/.test(index)) return [toLong(index) - 1, 1];
  const area = parseAddress(index.includes(":") ? index : `${index}:${index}`);
  if (!area || (side === "row" ? area.columns < MAX_COLUMNS : area.rows < MAX_ROWS)) throw typeMismatch();
  return side === "row" ? [area.row, area.rows] : [area.column, area.columns];
}

/** The default member. Indexes may reach outside the range, and a single one counts row by row. */
export function item(range: RangeObject, [first, second]: Value[]): Value {
  if (first === MISSING && second === MISSING) return rangeValue(range, true);
  const { row, column, rows, columns } = range.place;
  if (second !== MISSING) {
    return range.at(row + (first === MISSING ? 0 : toLong(first) - 1), column + linesOf(second, "column")[0]);
  }
  if (range.unit === "cells") {
    const index = toLong(first) - 1;
    return range.at(row + Math.trunc(index / columns), column + (index % columns));
  }
  const [start, count] = linesOf(first, range.unit === "rows" ? "row" : "column");
  return range.unit === "rows"
    ? range.at(row + start, column, count, columns, "rows")
    : range.at(row, column + start, rows, count, "columns");
}

/** Where Ctrl and an arrow key lead. */
export function end(range: RangeObject, direction: number): RangeObject {
  const { workbook } = range.session;
  const { sheet, row, column } = range.place;
  const isDown = direction === XL.xlUp || direction === XL.xlDown;
  if (!isDown && direction !== XL.xlToLeft && direction !== XL.xlToRight)
    throw excelError("End needs a direction, such as xlUp");
  const step = direction === XL.xlDown || direction === XL.xlToRight ? 1 : -1;
  const line = isDown
    ? { sheet, row: 0, rows: MAX_ROWS, column, columns: 1 }
    : { sheet, row, rows: 1, column: 0, columns: MAX_COLUMNS };
  const used = upToEndOf(workbook.usedArea(sheet), line);
  const cells = used.rows === 0 ? [] : workbook.cells("values", used).flat();
  budget.spend(cells.length / 8);
  const edge = step < 0 ? 0 : cellCount(line) - 1;
  const isFilled = (index: number): boolean => (cells[index] ?? null) !== null;
  let at = isDown ? row : column;
  if (isFilled(at) && isFilled(at + step)) {
    while (isFilled(at + step)) at += step;
  } else if (at !== edge) {
    at = Math.max(0, Math.min(at + step, cells.length));
    while (at !== edge && !isFilled(at)) at = step > 0 && at >= cells.length ? edge : at + step;
  }
  return isDown ? range.at(at, column) : range.at(row, at);
}

/** The range, widened until only blanks touch it. */
export function currentRegion(range: RangeObject): RangeObject {
  const { workbook } = range.session;
  const { sheet } = range.place;
  const used = workbook.usedArea(sheet);
  const holdsSomething = (area: Area): boolean => {
    const part = used && intersect(used, area);
    budget.spend(part ? cellCount(part) : 1);
    return (
      !!part &&
      workbook.cells("values", { ...part, sheet }).some((cells) => cells.some((cell) => cell !== null))
    );
  };
  let { row, column, rows, columns } = range.place;
  for (let size = 0; size !== rows + columns;) {
    size = rows + columns;
    const across = { column: column - 1, columns: columns + 2, rows: 1 };
    while (holdsSomething({ ...across, row: row - 1 })) [row, rows] = [row - 1, rows + 1];
    while (holdsSomething({ ...across, row: row + rows })) rows++;
    const down = { row: row - 1, rows: rows + 2, columns: 1 };
    while (holdsSomething({ ...down, column: column - 1 })) [column, columns] = [column - 1, columns + 1];
    while (holdsSomething({ ...down, column: column + columns })) columns++;
  }
  return range.at(row, column, rows, columns);
}

function rangesOf(args: Value[], method: string): [RangeObject, ...RangeObject[]] {
  const [first, ...others] = args.filter((arg) => arg !== MISSING).map(asRange);
  if (!first || others.some(({ place }) => place.sheet !== first.place.sheet))
    throw excelError(`${method} needs ranges on one sheet`);
  return [first, ...others];
}

export function intersection(args: Value[]): Value {
  const [first, ...others] = rangesOf(args, "Intersect");
  let areas = first.areas;
  for (const other of others) {
    budget.spend(areas.length * other.areas.length);
    areas = areas
      .flatMap((a) => other.areas.flatMap((b) => intersect(a, b) ?? []))
      .map((area) => ({ ...area, sheet: first.place.sheet }));
  }
  return areas.length === 0 ? NOTHING : RangeObject.of(first.session, areas);
}

/** The one rectangle that two make up, if they do. */
function joined(a: Place, b: Place): Place | undefined {
  const around = { ...boundingArea(a, b), sheet: a.sheet };
  const shared = intersect(a, b);
  return cellCount(around) === cellCount(a) + cellCount(b) - (shared ? cellCount(shared) : 0)
    ? around
    : undefined;
}

export function union(args: Value[]): RangeObject {
  const [first, ...others] = rangesOf(args, "Union");
  const areas = [...first.areas];
  for (const area of others.flatMap((other) => other.areas)) {
    budget.spend(areas.length);
    const at = areas.findIndex((earlier) => joined(earlier, area));
    areas[at < 0 ? areas.length : at] = joined(areas[at] ?? area, area) ?? area;
  }
  return RangeObject.of(first.session, areas);
}
