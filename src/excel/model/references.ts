import {
  boundingArea,
  cellCount,
  columnLetters,
  intersect,
  MAX_COLUMNS,
  MAX_ROWS,
  parseAddress,
  parseAddressList,
  quoteSheet,
  type Address,
} from "../address";
import { roundTrip } from "../batch";
import { cellOf, isFormula, PLACE_PROPERTIES, placeOf, rangeAt, sameShape, type Place } from "../places";

export interface Resolved {
  place: Place;
  /** A formula that points at these cells, for a hidden name. */
  formula: string;
  /** The name or table column that the user gave, if it was no address. */
  label?: string;
}

export type Unresolved = { missing: "sheet" | "name" | "cells" | "table" | "column"; name: string };

export function absoluteFormula({ sheet, row, column, rows, columns }: Place): string {
  const corner = (down: number, across: number): string =>
    (columns === MAX_COLUMNS ? "" : `$${columnLetters(column + across)}`) +
    (rows === MAX_ROWS && columns < MAX_COLUMNS ? "" : `$${row + down + 1}`);
  const area = rows * columns === 1 ? corner(0, 0) : `${corner(0, 0)}:${corner(rows - 1, columns - 1)}`;
  return `=${quoteSheet(sheet)}!${area}`;
}

export function readSheets(): Promise<{ id: string; name: string }[]> {
  return roundTrip((context) => {
    const sheets = context.workbook.worksheets.load("items/id,items/name");
    return () => sheets.items.map(({ id, name }) => ({ id, name }));
  });
}

function findSheet(name: string | undefined): Promise<{ sheet: string; sheetId: string } | undefined> {
  return roundTrip((context) => {
    const sheets = context.workbook.worksheets;
    const sheet = (name === undefined ? sheets.getActiveWorksheet() : sheets.getItemOrNullObject(name)).load(
      "id,name",
    );
    return () => (sheet.isNullObject ? undefined : { sheet: sheet.name, sheetId: sheet.id });
  });
}

function exists(find: (workbook: Excel.Workbook) => OfficeExtension.ClientObject): Promise<boolean> {
  return roundTrip(({ workbook }) => {
    const found = find(workbook);
    return () => !found.isNullObject;
  });
}

function locate(find: (workbook: Excel.Workbook) => Excel.Range): Promise<Place | undefined> {
  return roundTrip(({ workbook }) => {
    const range = find(workbook).load(PLACE_PROPERTIES);
    return () => (range.isNullObject ? undefined : placeOf(range));
  });
}

/** As in a formula, the active sheet's own name comes before the workbook's. */
async function resolveName(name: string): Promise<Resolved | Unresolved> {
  const scopes = [
    (workbook: Excel.Workbook): Excel.NamedItemCollection => workbook.worksheets.getActiveWorksheet().names,
    (workbook: Excel.Workbook): Excel.NamedItemCollection => workbook.names,
  ];
  for (const names of /^[\p{L}_\\][\p{L}\p{M}\p{N}_.\\?]*$/u.test(name) ? scopes : []) {
    if (!(await exists((workbook) => names(workbook).getItemOrNullObject(name)))) continue;
    const place = await locate((workbook) => names(workbook).getItem(name).getRangeOrNullObject());
    return place ? { place, formula: absoluteFormula(place), label: name } : { missing: "cells", name };
  }
  return { missing: "name", name };
}

/** The formula keeps the table's own notation, so that it grows with the table. */
async function resolveColumns(table: string, headers: string[]): Promise<Resolved | Unresolved> {
  if (!(await exists(({ tables }) => tables.getItemOrNullObject(table))))
    return { missing: "table", name: table };
  const columns = ({ tables }: Excel.Workbook): Excel.TableColumnCollection => tables.getItem(table).columns;
  for (const name of headers)
    if (!(await exists((workbook) => columns(workbook).getItemOrNullObject(name))))
      return { missing: "column", name };
  const place = await locate((workbook) =>
    headers
      .map((name) => columns(workbook).getItem(name).getDataBodyRange())
      .reduce((a, b) => a.getBoundingRect(b)),
  );
  const bracketed = headers.map((name) => `[${name.replace(/['#[\]@]/g, "'$&")}]`).join(":");
  const label = table + (headers.length > 1 ? `[${bracketed}]` : bracketed);
  return place ? { place, formula: `=${label}`, label } : { missing: "cells", name: label };
}

/** Finds an address, a defined name, `Table[Column]` or `Table[[First]:[Last]]`. An address without a sheet is on the active one. */
export async function resolveReference(text: string): Promise<Resolved | Unresolved> {
  const address = parseAddress(text);
  if (address) {
    const sheet = await findSheet(address.sheet);
    if (!sheet) return { missing: "sheet", name: address.sheet ?? "" };
    const place = { ...address, ...sheet };
    return { place, formula: absoluteFormula(place) };
  }
  const [, table, inside] = /^([^[\]\s]+)\s*\[(.+)\]$/.exec(text) ?? [];
  if (!table || !inside) return resolveName(text);
  const headers = /^\s*\[(.+?)\]\s*(?::\s*\[(.+)\]\s*)?$/.exec(inside)?.slice(1).filter(Boolean) ?? [inside];
  return resolveColumns(
    table,
    headers.map((header) => header.trim().replace(/'(['#[\]@])/g, "$1")),
  );
}

/** How far above and to the left of a cell a merged area that covers it is looked for. */
const MERGE_REACH = 32;

/** Excel reports only the areas whose first cell is in the range, so a wider one is asked about. */
export function readMergedAreas(places: Place[]): Promise<Address[][]> {
  return roundTrip((context) => {
    const found = places.map((place) => {
      const [row, column] = [Math.max(0, place.row - MERGE_REACH), Math.max(0, place.column - MERGE_REACH)];
      const wider = { ...place, ...boundingArea(place, { row, column, rows: 1, columns: 1 }) };
      return rangeAt(context, wider).getMergedAreasOrNullObject().load("address");
    });
    return () => found.map((merged) => (merged.isNullObject ? [] : parseAddressList(merged.address)));
  });
}

/** The selection, and the defined name that stands for exactly those cells. A merged cell counts as one. */
export async function readSelection(): Promise<{ place: Place; name?: string }> {
  const { selected, names } = await roundTrip(({ workbook }) => {
    const range = workbook.getSelectedRange().load(PLACE_PROPERTIES);
    const all = workbook.names.load("items/name,items/formula,items/visible");
    return () => ({ selected: placeOf(range), names: all.items });
  });
  // Asking for merged areas can clear the undo list, so it is not done for one cell.
  const [merged = []] = cellCount(selected) > 1 ? await readMergedAreas([selected]) : [];
  const isOneCell = merged.some((area) => sameShape(area, selected) && intersect(area, selected));
  const place = isOneCell ? cellOf(selected, 0) : selected;
  const formula = absoluteFormula(place);
  return { place, name: names.find((item) => item.visible && item.formula === formula)?.name };
}

export function select({ sheet: name = "", row, column, rows, columns }: Address): Promise<void> {
  return roundTrip((context) => {
    const sheet = context.workbook.worksheets.getItem(name);
    sheet.activate();
    sheet.getRangeByIndexes(row, column, rows, columns).select();
    return () => undefined;
  });
}

export function readFirstCell(place: Place): Promise<"formula" | "text" | "number" | "blank"> {
  return roundTrip((context) => {
    const cell = rangeAt(context, { ...place, rows: 1, columns: 1 }).load("formulas,values");
    return () => {
      const [content = "", value = ""] = [cell.formulas[0]?.[0], cell.values[0]?.[0]];
      // A cell that an array spills into has a value and no content.
      if (isFormula(content) || (content === "" && value !== "")) return "formula";
      return content === "" ? "blank" : typeof content === "number" ? "number" : "text";
    };
  });
}
