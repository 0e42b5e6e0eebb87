import type { Grid } from "../cell";
import { rangeAt, type Place } from "../places";
import { isSmall } from "./cells";
import { ask, readLayer, type Layer } from "./gather";

/** Null where only some characters have the style. */
export interface FontStyle {
  bold: boolean | null;
  italic: boolean | null;
}

/** "#RRGGBB", or "" for no fill. */
export type Fill = string;

/** Excel reports no fill as white, so only the pattern tells them apart. */
function toFill({ color, pattern }: Excel.CellPropertiesFill = {}): Fill {
  const hex = (color ?? "").toUpperCase();
  return pattern === "None" || (!pattern && hex === "#FFFFFF") ? "" : hex;
}

const FONTS: Layer<FontStyle> = {
  name: "fonts",
  cost: 3,
  queue(range) {
    const cells = range.getCellProperties({ format: { font: { bold: true, italic: true } } });
    const toStyle = ({ bold, italic }: Excel.CellPropertiesFont = {}): FontStyle => ({
      bold: bold ?? null,
      italic: italic ?? null,
    });
    return () => cells.value.map((row) => row.map((cell) => toStyle(cell.format?.font)));
  },
};

const FILLS: Layer<Fill> = {
  name: "fills",
  cost: 3,
  queue(range) {
    const cells = range.getCellProperties({ format: { fill: { color: true, pattern: true } } });
    return () => cells.value.map((row) => row.map((cell) => toFill(cell.format?.fill)));
  },
};

const HIDDEN_ROWS: Layer<boolean> = {
  name: "hiddenRows",
  cost: 1,
  queue(range) {
    const rows = range.getRowProperties({ rowHidden: true });
    return () => rows.value.map((row) => [row.rowHidden === true]);
  },
};

const HIDDEN_COLUMNS: Layer<boolean> = {
  name: "hiddenColumns",
  cost: 1,
  queue(range) {
    const columns = range.getColumnProperties({ columnHidden: true });
    return () => [columns.value.map((column) => column.columnHidden === true)];
  },
};

export function readFonts(place: Place): Promise<Grid<FontStyle>> {
  return readLayer(FONTS, place);
}

export function readFills(place: Place): Promise<Grid<Fill>> {
  return readLayer(FILLS, place);
}

export async function isAllBold(place: Place): Promise<boolean> {
  // Small areas merge with their neighbours; for a large one Excel gives a single answer.
  if (isSmall(place)) return (await readFonts(place)).every((row) => row.every((font) => font.bold));
  return ask(`allBold ${JSON.stringify(place)}`, {
    sheet: place.sheet,
    queue(context) {
      const font = rangeAt(context, place).format.font.load("bold");
      return () => font.bold === true;
    },
  });
}

/** For each row and each column of `place`, whether it is hidden, by the user or by a filter. */
export async function readHidden(place: Place): Promise<{ rows: boolean[]; columns: boolean[] }> {
  const [rows, columns] = await Promise.all([
    readLayer(HIDDEN_ROWS, { ...place, column: 0, columns: 1 }),
    readLayer(HIDDEN_COLUMNS, { ...place, row: 0, rows: 1 }),
  ]);
  return { rows: rows.flat(), columns: columns.flat() };
}
