import { CellValueType, Tools, type ICellData, type IRange, type Nullable } from "@univerjs/core";
import { ERROR_TYPE_SET, ErrorType, serializeRange } from "@univerjs/engine-formula";

export const LAST_ROW = 1_048_575;
export const LAST_COLUMN = 16_383;

/** What a cell shows. Null is a blank. */
export type Value = number | string | boolean | null | { error: string };

/** What a cell holds. */
export type Content = Value | { formula: string };

export interface Block {
  sheetId: string;
  range: IRange;
}

/** What Excel shows while a custom function runs. The engine knows it only by its older name. */
export const BUSY = "#BUSY!";

export function isError(value: Content): value is { error: string } {
  return typeof value === "object" && value !== null && "error" in value;
}

export function isFormula(content: Content): content is { formula: string } {
  return typeof content === "object" && content !== null && "formula" in content;
}

export function fromEngineError(code: string): { error: string } {
  return { error: code === ErrorType.CONNECT ? BUSY : code };
}

export function valueOfCell(cell: Nullable<ICellData>): Value {
  const value = cell?.v ?? cell?.p?.body?.dataStream.replace(/\r\n$/, "") ?? null;
  if (value === null) return null;
  if (cell?.t === CellValueType.BOOLEAN) return Boolean(value);
  if (cell?.t === CellValueType.NUMBER) return Number(value);
  const isErrorCode = cell?.t !== CellValueType.FORCE_STRING && ERROR_TYPE_SET.has(value as ErrorType);
  return isErrorCode ? fromEngineError(String(value)) : value;
}

export function cellOf(content: Content): ICellData {
  const empty = { v: null, t: null, f: null, si: null, p: null };
  if (content === null) return empty;
  if (isFormula(content)) return { ...empty, f: content.formula };
  if (isError(content)) return { ...empty, v: content.error, t: CellValueType.STRING };
  if (typeof content === "number") return { ...empty, v: content, t: CellValueType.NUMBER };
  if (typeof content === "boolean") return { ...empty, v: Number(content), t: CellValueType.BOOLEAN };
  const couldBeMisread = typeof asTyped(content) !== "string";
  return { ...empty, v: content, t: couldBeMisread ? CellValueType.FORCE_STRING : CellValueType.STRING };
}

/** Excel reads text as if it had been typed, whether it comes from the keyboard or through the API. */
export function asTyped(entry: Content): Content {
  if (typeof entry !== "string") return entry;
  if (entry === "") return null;
  if (entry.startsWith("'")) return entry.slice(1);
  if (entry.trim() !== "" && Number.isFinite(Number(entry))) return Number(entry);
  if (/^[=+-]./s.test(entry)) return { formula: entry.startsWith("=") ? entry : `=${entry}` };
  if (/^(true|false)$/i.test(entry)) return entry.toUpperCase() === "TRUE";
  return ERROR_TYPE_SET.has(entry as ErrorType) ? { error: entry } : entry;
}

export function rangeAt(row: number, column: number, rows = 1, columns = 1): IRange {
  return { startRow: row, endRow: row + rows - 1, startColumn: column, endColumn: column + columns - 1 };
}

export function sizeOf(range: IRange): { rows: number; columns: number } {
  return { rows: range.endRow - range.startRow + 1, columns: range.endColumn - range.startColumn + 1 };
}

export function isOneCell(range: IRange): boolean {
  return range.startRow === range.endRow && range.startColumn === range.endColumn;
}

export function mapCells<T>(range: IRange, read: (row: number, column: number) => T): T[][] {
  const rows: T[][] = [];
  for (let row = range.startRow; row <= range.endRow; row += 1) {
    const cells: T[] = [];
    for (let column = range.startColumn; column <= range.endColumn; column += 1)
      cells.push(read(row, column));
    rows.push(cells);
  }
  return rows;
}

export function overlap(a: IRange, b: IRange): IRange | undefined {
  const shared = {
    startRow: Math.max(a.startRow, b.startRow),
    endRow: Math.min(a.endRow, b.endRow),
    startColumn: Math.max(a.startColumn, b.startColumn),
    endColumn: Math.min(a.endColumn, b.endColumn),
  };
  return shared.startRow <= shared.endRow && shared.startColumn <= shared.endColumn ? shared : undefined;
}

export function enclose(a: IRange | undefined, b: IRange): IRange {
  return {
    startRow: Math.min((a ?? b).startRow, b.startRow),
    endRow: Math.max((a ?? b).endRow, b.endRow),
    startColumn: Math.min((a ?? b).startColumn, b.startColumn),
    endColumn: Math.max((a ?? b).endColumn, b.endColumn),
  };
}

const A1_AREA = /^(\$?[A-Z]{1,3}\$?\d+(:\$?[A-Z]{1,3}\$?\d+)?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+)$/i;

/** An address without a sheet: a cell, a range, whole columns or whole rows. */
export function parseArea(area: string): IRange | undefined {
  if (!A1_AREA.test(area)) return undefined;
  const span = (parts: number[], last: number): [number, number] =>
    parts.length > 0 ? [Math.min(...parts), Math.max(...parts)] : [0, last];
  const [startRow, endRow] = span(area.match(/\d+/g)?.map((digits) => Number(digits) - 1) ?? [], LAST_ROW);
  const [startColumn, endColumn] = span(area.match(/[A-Z]+/gi)?.map(Tools.ABCatNum) ?? [], LAST_COLUMN);
  const isOnSheet = startRow >= 0 && endRow <= LAST_ROW && endColumn <= LAST_COLUMN;
  return isOnSheet ? { startRow, endRow, startColumn, endColumn } : undefined;
}

export function parseReference(text: string): { sheetName?: string; range: IRange } | undefined {
  const [, quoted, plain, area = ""] = /^(?:'((?:[^']|'')+)'!|([^'!(),\s#]+)!)?([^!]*)$/.exec(text) ?? [];
  const range = parseArea(area);
  return range && { sheetName: quoted?.replaceAll("''", "'") ?? plain, range };
}

export function formatRange({ startRow, endRow, startColumn, endColumn }: IRange): string {
  const text = serializeRange({ startRow, endRow, startColumn, endColumn });
  if (startColumn === 0 && endColumn === LAST_COLUMN) return text.replace(/[A-Z]/g, "");
  return startRow === 0 && endRow === LAST_ROW ? text.replace(/\d/g, "") : text;
}

export function formatReference(sheetName: string, range: IRange): string {
  const plain = /^\p{L}[\p{L}\d]*$/u.test(sheetName) && !/^[A-Z]{1,3}\d+$/i.test(sheetName);
  return `${plain ? sheetName : `'${sheetName.replaceAll("'", "''")}'`}!${formatRange(range)}`;
}
