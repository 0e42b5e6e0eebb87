import type { IRange } from "@univerjs/core";

export interface TableLayout {
  /** From the header row to the last row of data. */
  range: IRange;
  headers: string[];
  hasTotalsRow: boolean;
}

/** The innermost brackets, within which "'" escapes the next character. */
const ITEM = /\[((?:'.|[^[\]'])*)\]/g;

export function columnsNamed({ range, headers }: TableLayout, names: string[]): IRange | undefined {
  if (names.length === 0) return range;
  const known = headers.map((header) => header.toLowerCase());
  const indexes = names.map((name) => known.indexOf(name.toLowerCase()));
  if (indexes.includes(-1)) return undefined;
  return {
    ...range,
    startColumn: range.startColumn + Math.min(...indexes),
    endColumn: range.startColumn + Math.max(...indexes),
  };
}

function rowsMeant({ range, hasTotalsRow }: TableLayout, item: string, ownRow = -1): number[] {
  const { startRow: header, endRow: last } = range;
  const totals = hasTotalsRow ? [last + 1] : [];
  const rows: Record<string, number[]> = {
    "#all": [header, last, ...totals],
    "#headers": [header],
    "#data": [header + 1, last],
    "#totals": totals,
    "#this row": ownRow > header && ownRow <= last + totals.length ? [ownRow] : [],
  };
  return rows[item.toLowerCase()] ?? [];
}

/** The cells that the brackets after a table's name mean, as in `[Amount]`, `[@Amount]` or `[[#All],[A]:[B]]`. */
export function tablePart(table: TableLayout, brackets: string, ownRow?: number): IRange | undefined {
  const spelledOut = brackets.replace(/^\[@(.*)\]$/s, (_, columns: string) =>
    columns.startsWith("[") ? `[#This Row]${columns}` : `[#This Row][${columns}]`,
  );
  const items = [...spelledOut.matchAll(ITEM)].map(([, item = ""]) => item).filter(Boolean);
  const special = items.filter((item) => item.startsWith("#"));
  const headers = items.filter((item) => !item.startsWith("#")).map((item) => item.replace(/'(.)/g, "$1"));
  const rows = (special.length > 0 ? special : ["#Data"]).flatMap((item) => rowsMeant(table, item, ownRow));
  const columns = columnsNamed(table, headers);
  if (!columns || rows.length === 0) return undefined;
  return { ...columns, startRow: Math.min(...rows), endRow: Math.max(...rows) };
}
