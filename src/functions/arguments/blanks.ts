import type { Cell, Grid } from "../../excel/cell";
import type { Place } from "../../excel/places";
import { readCells, usedPart } from "../../excel/reading/cells";
import { argumentPlace } from "./references";

type Argument = Cell | Grid;

/** A host that passes a blank as null in one cell does so in all of them. */
function mayHideBlanks(cells: Grid): boolean {
  const holds = (value: Cell): boolean => cells.some((row) => row.includes(value));
  return holds(0) && !holds(null);
}

async function restoreBlanks(cells: Grid, place: Place): Promise<Grid> {
  const used = await usedPart(place);
  const actual = used ? await readCells(used) : [];
  const top = (used ?? place).row - place.row;
  const left = (used ?? place).column - place.column;
  const isBlank = (row: number, column: number): boolean =>
    (actual[row - top]?.[column - left] ?? null) === null;
  return cells.map((line, row) =>
    line.map((cell, column) => (cell === 0 && isBlank(row, column) ? null : cell)),
  );
}

async function restoreArgument(argument: Argument, place: Place | undefined): Promise<Argument> {
  const cells = Array.isArray(argument) ? argument : [[argument]];
  const sameShape = place?.rows === cells.length && place.columns === cells[0]?.length;
  if (!sameShape || !mayHideBlanks(cells)) return argument;
  const restored = await restoreBlanks(cells, place);
  return Array.isArray(argument) ? restored : (restored[0]?.[0] ?? null);
}

/**
 * The leading arguments of a call, with every blank as null. Desktop Excel passes a blank as 0, so an argument
 * that holds a 0 is read again by its address. The function needs `@requiresParameterAddresses`.
 */
export function withBlanks<T extends Argument[]>(call: CustomFunctions.Invocation, ...args: T): Promise<T> {
  return Promise.all(
    args.map((argument, index) => restoreArgument(argument, argumentPlace(call, index))),
  ) as Promise<T>;
}
