import { cellCount, intersect, MAX_COLUMNS, MAX_ROWS, parseAddress } from "../address";
import type { Cell, Grid } from "../cell";
import { rangeAt, type Place } from "../places";
import { englishErrorCode } from "./errorNames";
import { ask, readLayer, type Layer } from "./gather";

/** Up to this size an area is read whole: asking which part is in use would cost a sync more. */
const SMALL_AREA = 10_000;

function toCell(value: Cell, type: string | undefined): Cell {
  if (type === "Empty") return null;
  return type === "Error" ? { code: englishErrorCode(String(value)) } : value;
}

const VALUES: Layer<Cell> = {
  name: "values",
  cost: 1,
  queue(range) {
    range.load(["values", "valueTypes"]);
    return () => {
      const { values, valueTypes } = range;
      return values.map((cells, row) =>
        cells.map((value, column) => toCell(value, valueTypes[row]?.[column])),
      );
    };
  },
};

export function readCells(place: Place): Promise<Grid> {
  return readLayer(VALUES, place);
}

function isSmall(place: Place): boolean {
  return cellCount(place) <= SMALL_AREA;
}

/** `place` without its unused margins; undefined when nothing is left. A small place comes back whole. */
export async function usedPart(
  place: Place,
  by: "values" | "formats" = "values",
): Promise<Place | undefined> {
  if (isSmall(place)) return place;
  // Asking about whole columns, or the whole sheet, lets many calls share one answer.
  const { sheet, column, columns } =
    place.rows > place.columns ? place : { ...place, column: 0, columns: MAX_COLUMNS };
  const used = await ask(["used", by, column, columns, sheet].join(), {
    sheet,
    queue(context) {
      const within =
        columns === MAX_COLUMNS
          ? context.workbook.worksheets.getItem(sheet)
          : rangeAt(context, { sheet, row: 0, rows: MAX_ROWS, column, columns });
      const range = within.getUsedRangeOrNullObject(by === "values").load("address");
      return () => (range.isNullObject ? undefined : parseAddress(range.address));
    },
  });
  const part = used && intersect(place, used);
  return part && { ...part, sheet };
}
