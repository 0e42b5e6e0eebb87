import { roundTrip } from "./batch";
import { cellOf, rangeAt, type Place } from "./places";
import { readFirstCell, readSelection } from "./model/references";

/** Enters a formula in the first selected cell, unless that holds anything. */
export async function insertFormula(formula: string): Promise<{ cell: Place; inserted: boolean }> {
  const cell = cellOf((await readSelection()).place, 0);
  if ((await readFirstCell(cell)) !== "blank") return { cell, inserted: false };
  return roundTrip((context) => {
    rangeAt(context, cell).formulas = [[formula]];
    return () => ({ cell, inserted: true });
  });
}
