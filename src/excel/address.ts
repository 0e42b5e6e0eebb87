export const MAX_ROWS = 1_048_576;
export const MAX_COLUMNS = 16_384;

/** A rectangle of cells. Indexes start at 0. */
export interface Area {
  row: number;
  column: number;
  rows: number;
  columns: number;
}

export interface Address extends Area {
  /** Absent when the text named no sheet. */
  sheet?: string;
}

interface Corner {
  row?: number;
  column?: number;
}

export function columnLetters(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : columnLetters(Math.floor(column / 26) - 1) + last;
}

function parseCorner(text: string): Corner | undefined {
  const [, letters, digits] = /^(?:\$?([A-Z]{1,3}))?(?:\$?(\d{1,7}))?$/i.exec(text.trim()) ?? [];
  if (!letters && !digits) return undefined;
  const row = digits ? Number(digits) - 1 : undefined;
  const column = letters
    ? [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
    : undefined;
  const onSheet = (row ?? 0) >= 0 && (row ?? 0) < MAX_ROWS && (column ?? 0) < MAX_COLUMNS;
  return onSheet ? { row, column } : undefined;
}

/** The start and length of one side of an area: all of it when neither corner gives that side. */
function span(from: number | undefined, to: number | undefined, whole: number): [number, number] | undefined {
  if (from === undefined && to === undefined) return [0, whole];
  if (from === undefined || to === undefined) return undefined;
  return [Math.min(from, to), Math.abs(to - from) + 1];
}

function parseArea(text: string): Area | undefined {
  const corners = text.split(":").map(parseCorner);
  const [first, last] = [corners[0], corners.at(-1)];
  if (!first || !last || corners.length > 2) return undefined;
  if (corners.length === 1 && (first.row === undefined || first.column === undefined)) return undefined;
  const rows = span(first.row, last.row, MAX_ROWS);
  const columns = span(first.column, last.column, MAX_COLUMNS);
  return rows && columns && { row: rows[0], column: columns[0], rows: rows[1], columns: columns[1] };
}

/** Reads `b4`, `$B$4:C9`, `A:A`, `2:5` and `'Q1 plan'!B4`. Undefined for anything else. */
export function parseAddress(text: string): Address | undefined {
  // A sheet's name may hold "!" itself, so the last one counts.
  const mark = text.lastIndexOf("!");
  const area = parseArea(text.slice(mark + 1));
  if (!area || mark < 0) return area;
  const written = text.slice(0, mark).trim();
  const sheet = /^'.+'$/s.test(written) ? written.slice(1, -1).replaceAll("''", "'") : written;
  return sheet ? { ...area, sheet } : undefined;
}

/** Reads a list as events report it, with commas or a local Excel's semicolons. It skips what is no address. */
export function parseAddressList(text: string): Address[] {
  const parts = text.match(/(?:'[^']*'|[^,;'])+/g) ?? [];
  return parts.flatMap((part) => parseAddress(part) ?? []);
}

export function quoteSheet(sheet: string): string {
  const plain =
    /^[A-Z][A-Z0-9]*$/i.test(sheet) && !/^([A-Z]{1,3}\d+|(R\d*)?(C\d*)?|TRUE|FALSE)$/i.test(sheet);
  return plain ? sheet : `'${sheet.replaceAll("'", "''")}'`;
}

export function formatAddress({ sheet, row, column, rows, columns }: Address): string {
  const cell = (down: number, across: number): string => `${columnLetters(column + across)}${row + down + 1}`;
  const area = rows * columns === 1 ? cell(0, 0) : `${cell(0, 0)}:${cell(rows - 1, columns - 1)}`;
  return sheet === undefined ? area : `${quoteSheet(sheet)}!${area}`;
}

export function cellCount({ rows, columns }: Area): number {
  return rows * columns;
}

export function boundingArea(a: Area, b: Area): Area {
  const row = Math.min(a.row, b.row);
  const column = Math.min(a.column, b.column);
  const rows = Math.max(a.row + a.rows, b.row + b.rows) - row;
  const columns = Math.max(a.column + a.columns, b.column + b.columns) - column;
  return { row, column, rows, columns };
}

export function intersect(a: Area, b: Area): Area | undefined {
  const row = Math.max(a.row, b.row);
  const column = Math.max(a.column, b.column);
  const rows = Math.min(a.row + a.rows, b.row + b.rows) - row;
  const columns = Math.min(a.column + a.columns, b.column + b.columns) - column;
  return rows > 0 && columns > 0 ? { row, column, rows, columns } : undefined;
}
