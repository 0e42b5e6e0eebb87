import { cellCount, intersect, MAX_COLUMNS, MAX_ROWS, parseAddress } from "../address";
import { isError, type Cell, type Grid } from "../cell";
import { rangeAt, type Place } from "../places";
import { ask, readLayer, type Layer } from "./gather";

/** Up to this size an area is read whole: asking which part is in use would cost a sync more. */
const SMALL_AREA = 10_000;

const KNOWN_ERROR = /^#(N\/A|NAME\?|GETTING_DATA|(VALUE|REF|DIV\/0|NUM|NULL|BUSY|SPILL|CALC)!)$/;

function toCell(value: Cell, type: string | undefined): Cell {
  if (type === "Empty") return null;
  return type === "Error" ? { code: String(value) } : value;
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

const ENGLISH_ERRORS: Layer<string> = {
  name: "englishErrors",
  cost: 4,
  queue(range) {
    range.load("valuesAsJson");
    return () =>
      range.valuesAsJson.map((row) => row.map((cell) => (cell.type === "Error" && cell.basicValue) || ""));
  },
};

const isUnknownError = (cell: Cell): boolean => isError(cell) && !KNOWN_ERROR.test(cell.code);

export async function readCells(place: Place): Promise<Grid> {
  const cells = await readLayer(VALUES, place);
  const mayBeTranslated = cells.some((row) => row.some(isUnknownError));
  if (!mayBeTranslated || !Office.context.requirements.isSetSupported("ExcelApi", "1.16")) return cells;
  // Only `valuesAsJson` is documented to name errors in English. A German Excel shows #NV for #N/A.
  const codes = await readLayer(ENGLISH_ERRORS, place);
  return cells.map((line, row) =>
    line.map((cell, column) => (isError(cell) ? { code: codes[row]?.[column] || cell.code } : cell)),
  );
}

export function isSmall(place: Place): boolean {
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
