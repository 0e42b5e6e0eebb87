/** Finds the sheets, names and parts of tables that text refers to. Case never counts. */
import { columnLetters, MAX_COLUMNS, MAX_ROWS, parseAddress, type Area } from "../../excel/address";
import type { Place } from "../../excel/places";
import type { NameFacts, TableFacts, Workbook } from "./workbook";

export const sameName = (a: string | undefined, b: string | undefined): boolean =>
  a?.toLowerCase() === b?.toLowerCase();

/** The sheet's name as Excel spells it. `written` may have this workbook's name in front, in square brackets. */
export function findSheet(workbook: Workbook, written: string): string | undefined {
  const [, book, name = written] = /^\[(.+)\](.+)$/s.exec(written) ?? [];
  if (book !== undefined && !sameName(book, workbook.fact("file").name)) return undefined;
  return workbook.fact("sheets").find((sheet) => sameName(sheet.name, name))?.name;
}

/** A name of the sheet goes before the workbook's. `written` may give its own sheet. */
export function findName(workbook: Workbook, written: string, sheet: string): NameFacts | undefined {
  const mark = written.lastIndexOf("!");
  const scope = mark < 0 ? sheet : parseAddress(`${written.slice(0, mark)}!A1`)?.sheet;
  const namesakes = workbook.fact("names").filter(({ name }) => sameName(name, written.slice(mark + 1)));
  return (
    namesakes.find((name) => sameName(name.sheet, scope)) ??
    namesakes.find((name) => name.sheet === undefined)
  );
}

/** Reads "A1:B2,D4". Undefined unless every part is an address on one sheet that exists. */
export function findAreas(workbook: Workbook, written: string, sheet: string): Place[] | undefined {
  const places: Place[] = [];
  for (const part of written.match(/(?:'[^']*'|[^,'])+/g) ?? []) {
    const address = parseAddress(part);
    const home =
      address?.sheet === undefined ? (places[0]?.sheet ?? sheet) : findSheet(workbook, address.sheet);
    if (!address || home === undefined || home !== (places[0]?.sheet ?? home)) return undefined;
    places.push({ ...address, sheet: home });
  }
  return places.length > 0 ? places : undefined;
}

export type TableSection = "#all" | "#data" | "#headers" | "#totals";

/** Undefined for a section that the table does not show. */
export function tableSection(
  { place, hasHeaders, hasTotals }: TableFacts,
  section: TableSection,
): Place | undefined {
  const [top, bottom] = [Number(hasHeaders), Number(hasTotals)];
  const spans = {
    "#all": [0, place.rows],
    "#data": [top, place.rows - top - bottom],
    "#headers": [0, top],
    "#totals": [place.rows - 1, bottom],
  };
  const [start = 0, rows = 0] = spans[section];
  return rows > 0 ? { ...place, row: place.row + start, rows } : undefined;
}

/** Reads Sales[], Sales[Price], Sales[@Price], Sales[[#Headers],[Price]:[Tax]] and the like. */
export function tablePart(workbook: Workbook, written: string, cell?: Place): Place | undefined {
  const [, name, at, inside = ""] = /^(.*?)\[(@?)(.*)\]$/s.exec(written) ?? [];
  const table = workbook.fact("tables").find((table) => sameName(table.name, name));
  if (!table) return undefined;
  const items = inside.startsWith("[")
    ? [...inside.matchAll(/\[((?:'.|[^\]'])*)\]/g)].map(([, item = ""]) => item)
    : [inside];
  const sections = [...items.filter((item) => item.startsWith("#")), ...(at ? ["#this row"] : [])].map(
    (item) => item.toLowerCase(),
  );
  const spans = (sections.length ? sections : ["#data"]).map((section) =>
    section === "#this row"
      ? cell && { ...cell, rows: 1 }
      : /^#(all|data|headers|totals)$/.test(section)
        ? tableSection(table, section as TableSection)
        : undefined,
  );
  const columns = items
    .filter((item) => item !== "" && !item.startsWith("#"))
    .map((item) => table.columns.findIndex((column) => sameName(column, item.replace(/'(.)/g, "$1"))));
  const [first, last] = [spans[0], spans.at(-1)];
  if (!first || !last || columns.includes(-1)) return undefined;
  const [left, right] = columns.length
    ? [Math.min(...columns), Math.max(...columns)]
    : [0, table.place.columns - 1];
  const { sheet, column } = table.place;
  return {
    sheet,
    row: first.row,
    rows: last.row + last.rows - first.row,
    column: column + left,
    columns: right - left + 1,
  };
}

export interface AddressStyle {
  fixedRow: boolean;
  fixedColumn: boolean;
  /** Given for R1C1 style: the cell from which relative parts count. */
  origin?: Area;
}

/** As Range.Address writes it. */
export function addressOf(area: Area, { fixedRow, fixedColumn, origin }: AddressStyle): string {
  const numbered = (letter: string, index: number, from: number, fixed: boolean): string =>
    letter + (fixed ? index + 1 : index === from ? "" : `[${index - from}]`);
  const rowOf = (row: number): string =>
    origin ? numbered("R", row, origin.row, fixedRow) : `${fixedRow ? "$" : ""}${row + 1}`;
  const columnOf = (column: number): string =>
    origin
      ? numbered("C", column, origin.column, fixedColumn)
      : `${fixedColumn ? "$" : ""}${columnLetters(column)}`;
  const [wholeRows, wholeColumns] = [area.columns === MAX_COLUMNS, area.rows === MAX_ROWS];
  const corner = (row: number, column: number): string => {
    if (wholeRows || wholeColumns) return wholeRows ? rowOf(row) : columnOf(column);
    return origin ? rowOf(row) + columnOf(column) : columnOf(column) + rowOf(row);
  };
  const [first, last] = [
    corner(area.row, area.column),
    corner(area.row + area.rows - 1, area.column + area.columns - 1),
  ];
  return first === last && (origin || !(wholeRows || wholeColumns)) ? first : `${first}:${last}`;
}
