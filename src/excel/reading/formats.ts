import type { Grid } from "../cell";
import { rangeAt, type Place } from "../places";
import { ask, readLayer, type Layer } from "./gather";

/** Null where only some characters have the style. */
export interface FontStyle {
  bold: boolean | null;
  italic: boolean | null;
}

/** "#RRGGBB". It is "" for no fill, and for a text in several colours. */
export type Color = string;

/** Excel reports no fill as white, so only the pattern tells them apart. */
function toFill({ color, pattern }: Excel.CellPropertiesFill = {}): Color {
  const hex = (color ?? "").toUpperCase();
  return pattern === "None" || (!pattern && hex === "#FFFFFF") ? "" : hex;
}

function toStyle({ bold, italic }: Excel.CellPropertiesFont = {}): FontStyle {
  return { bold: bold ?? null, italic: italic ?? null };
}

function toFontColor({ color }: Excel.CellPropertiesFont = {}): Color {
  return (color ?? "").toUpperCase();
}

const FONTS: Layer<FontStyle> = {
  name: "fonts",
  cost: 3,
  queue(range) {
    const cells = range.getCellProperties({ format: { font: { bold: true, italic: true } } });
    return () => cells.value.map((row) => row.map((cell) => toStyle(cell.format?.font)));
  },
  queuePlain(range) {
    const font = range.format.font.load("bold,italic");
    return () => ({ value: toStyle(font), isMixed: font.bold === null || font.italic === null });
  },
};

const FONT_COLORS: Layer<Color> = {
  name: "fontColors",
  cost: 3,
  queue(range) {
    const cells = range.getCellProperties({ format: { font: { color: true } } });
    return () => cells.value.map((row) => row.map((cell) => toFontColor(cell.format?.font)));
  },
  queuePlain(range) {
    const font = range.format.font.load("color");
    return () => ({ value: toFontColor(font), isMixed: !font.color });
  },
};

const FILLS: Layer<Color> = {
  name: "fills",
  cost: 3,
  queue(range) {
    const cells = range.getCellProperties({ format: { fill: { color: true, pattern: true } } });
    return () => cells.value.map((row) => row.map((cell) => toFill(cell.format?.fill)));
  },
  queuePlain(range) {
    const fill = range.format.fill.load("color,pattern");
    return () => ({ value: toFill(fill), isMixed: !fill.color || !fill.pattern });
  },
};

const HIDDEN_ROWS: Layer<boolean> = {
  name: "hiddenRows",
  cost: 1,
  queue(range) {
    const rows = range.getRowProperties({ rowHidden: true });
    return () => rows.value.map((row) => [row.rowHidden === true]);
  },
  queuePlain(range) {
    range.load("rowHidden");
    return () => ({ value: range.rowHidden === true, isMixed: range.rowHidden === null });
  },
};

const HIDDEN_COLUMNS: Layer<boolean> = {
  name: "hiddenColumns",
  cost: 1,
  queue(range) {
    const columns = range.getColumnProperties({ columnHidden: true });
    return () => [columns.value.map((column) => column.columnHidden === true)];
  },
  queuePlain(range) {
    range.load("columnHidden");
    return () => ({ value: range.columnHidden === true, isMixed: range.columnHidden === null });
  },
};

export function readFonts(place: Place): Promise<Grid<FontStyle>> {
  return readLayer(FONTS, place);
}

export function readFontColors(place: Place): Promise<Grid<Color>> {
  return readLayer(FONT_COLORS, place);
}

export function readFills(place: Place): Promise<Grid<Color>> {
  return readLayer(FILLS, place);
}

export function isAllBold(place: Place): Promise<boolean> {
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
