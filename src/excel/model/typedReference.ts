import { formatAddress, parseAddress, type Address } from "../address";
import { delay, errorCode, roundTrip } from "../batch";
import { cellOf, PLACE_PROPERTIES, placeOf, rangeAt, type Place } from "../places";
import { beginWait } from "../waiting";
import { absoluteFormula, type Resolved } from "./references";

export interface Unresolved {
  missing: "sheet" | "name" | "cells" | "table" | "column" | "spill" | "inThisWorkbook" | "focus";
  name: string;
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

/** As in a formula, the sheet's own name comes before the workbook's. */
async function resolveName(name: string, sheet?: string): Promise<Resolved | Unresolved> {
  const scopes = [
    ({ worksheets }: Excel.Workbook): Excel.NamedItemCollection =>
      (sheet === undefined ? worksheets.getActiveWorksheet() : worksheets.getItem(sheet)).names,
    (workbook: Excel.Workbook): Excel.NamedItemCollection => workbook.names,
  ];
  if (!/^[\p{L}_\\][\p{L}\p{M}\p{N}_.\\?]*$/u.test(name)) return { missing: "name", name };
  for (const names of scopes) {
    if (!(await exists((workbook) => names(workbook).getItemOrNullObject(name)))) continue;
    const place = await locate((workbook) => names(workbook).getItem(name).getRangeOrNullObject());
    return place ? { place, formula: absoluteFormula(place), label: name } : { missing: "cells", name };
  }
  const table = await resolveColumns(name, []);
  return "missing" in table ? { missing: "name", name } : table;
}

function readOuterHeaders(table: string): Promise<string[]> {
  return roundTrip(({ workbook }) => {
    const columns = workbook.tables.getItem(table).columns.load("items/name");
    return () =>
      columns.items.filter((_, at, all) => at === 0 || at === all.length - 1).map(({ name }) => name);
  });
}

/** The formula keeps the table's own notation, so that it grows with the table. No headers mean all. */
async function resolveColumns(table: string, headers: string[]): Promise<Resolved | Unresolved> {
  if (!(await exists(({ tables }) => tables.getItemOrNullObject(table))))
    return { missing: "table", name: table };
  const columns = ({ tables }: Excel.Workbook): Excel.TableColumnCollection => tables.getItem(table).columns;
  for (const name of headers)
    if (!(await exists((workbook) => columns(workbook).getItemOrNullObject(name))))
      return { missing: "column", name };
  if (headers.length === 0) return resolveColumns(table, await readOuterHeaders(table));
  const place = await locate((workbook) =>
    headers
      .map((name) => columns(workbook).getItem(name).getDataBodyRange())
      .reduce((a, b) => a.getBoundingRect(b)),
  );
  const bracketed = headers.map((name) => `[${name.replace(/['#[\]@]/g, "'$&")}]`).join(":");
  const label = table + (headers.length > 1 ? `[${bracketed}]` : bracketed);
  return place ? { place, formula: `=${label}`, label } : { missing: "cells", name: label };
}

async function resolveAddress(address: Address, spills: boolean): Promise<Resolved | Unresolved> {
  const sheet = await findSheet(address.sheet);
  if (!sheet) return { missing: "sheet", name: address.sheet ?? "" };
  const given = { ...address, ...sheet };
  const place = spills
    ? await locate(({ context }) => rangeAt(context, cellOf(given, 0)).getSpillingToRangeOrNullObject())
    : given;
  return place
    ? { place, formula: absoluteFormula(place) }
    : { missing: "spill", name: formatAddress(address) };
}

/** [#Data] as Excel writes it in English, German, French, Spanish, Italian, Portuguese and Dutch. */
const DATA_ROWS = /^\s*(?:\[#(?:Data|Daten|Données|Datos|Dati|Dados|Gegevens)\]\s*[,;]|@)/i;

async function resolveText(text: string): Promise<Resolved | Unresolved> {
  // No sheet's name holds a bracket, so one before the "!" belongs to a file.
  if (/^(\[|'[^']*\[).*\].*!/.test(text)) return { missing: "inThisWorkbook", name: text };
  const address = parseAddress(text.replace(/#$/, ""));
  if (address) return resolveAddress(address, text.endsWith("#"));
  const [, table, inside] = /^([^[\]\s]+)\s*\[(.+)\]$/.exec(text) ?? [];
  if (table && inside) {
    const columns = inside.replace(DATA_ROWS, "");
    const headers = /^\s*\[(.+?)\]\s*(?::\s*\[(.+)\]\s*)?$/.exec(columns)?.slice(1).filter(Boolean) ?? [
      columns,
    ];
    return resolveColumns(
      table,
      headers.map((header) => header.trim().replace(/'(['#[\]@])/g, "$1")),
    );
  }
  const nameAt = text.lastIndexOf("!") + 1;
  const sheet = parseAddress(`${text.slice(0, nameAt)}A1`)?.sheet;
  if (sheet !== undefined && !(await findSheet(sheet))) return { missing: "sheet", name: sheet };
  return resolveName(text.slice(nameAt), sheet);
}

const FOCUS_RETRY_MS = 1000;
const FOCUS_RETRIES = 60;

/**
 * Finds an address, a spill such as `B2#`, a defined name, a table, `Table[Column]` or `Table[[First]:[Last]]`.
 * An address without a sheet is on the active one. Excel gives no names while another workbook has the focus.
 */
export async function resolveReference(text: string): Promise<Resolved | Unresolved> {
  let endWait: (() => void) | undefined;
  try {
    for (let retries = 0; retries < FOCUS_RETRIES; retries += 1) {
      try {
        return await resolveText(text);
      } catch (error) {
        if (!["InvalidSelection", "InactiveWorkbook"].includes(errorCode(error) ?? "")) throw error;
        endWait ??= beginWait("otherWorkbook");
        await delay(FOCUS_RETRY_MS);
      }
    }
    return { missing: "focus", name: text };
  } finally {
    endWait?.();
  }
}
