/* The XML parts of .xlsm and .xlam. A sheet can be a hundred megabytes, so tags are scanned and no tree is built. */
import { parseAddress } from "../../excel/address";
import type { Entry } from "../../excel/cell";
import { decode, UTF_8 } from "./codePages";
import type { SavedResults } from "./types";

const TAG = /<(?:\w{1,20}:)?(\w+)(\s[^<>]*|\/)?>([^<]*)/g;

// prettier-ignore
const ENTITIES = new Map([["lt", "<"], ["gt", ">"], ["amp", "&"], ["quot", '"'], ["apos", "'"]]);

function unescape(text: string): string {
  // Excel on Windows writes each line feed with a carriage return, which XML drops.
  return text
    .replaceAll("\r\n", "\n")
    .replace(/&(#?)(\w{1,8});/g, (whole, isNumber: string, name: string) => {
      const code = Number(`0${name}`);
      return isNumber && code <= 0x10ffff ? String.fromCodePoint(code) : (ENTITIES.get(name) ?? whole);
    })
    .replace(/_x([0-9A-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

const patterns = new Map<string, RegExp>();

/** The value of an attribute, whatever its prefix. */
export function attribute(attributes: string, name: string): string | undefined {
  const pattern = patterns.get(name) ?? new RegExp(`[\\s:]${name}=(?:"([^"]*)"|'([^']*)')`);
  patterns.set(name, pattern);
  const match = pattern.exec(attributes);
  return match ? unescape(match[1] ?? match[2] ?? "") : undefined;
}

/** The attributes of each element of this name. */
export function elements(xml: Uint8Array, name: string): string[] {
  const tags = [...decode(xml, UTF_8).matchAll(TAG)];
  return tags.flatMap(([, found, attributes = ""]) => (found === name ? attributes : []));
}

export function listSheets(workbook: Uint8Array): { name: string; relation?: string }[] {
  return elements(workbook, "sheet").map((sheet) => ({
    name: attribute(sheet, "name") ?? "",
    relation: attribute(sheet, "id"),
  }));
}

export function codeNameIn(sheetStart: Uint8Array): string | undefined {
  return attribute(elements(sheetStart, "sheetPr")[0] ?? "", "codeName");
}

/** Excel puts no result among the shared strings, so a cell of that type gives none. */
function valueOf(text: string, type = "n"): Entry | undefined {
  if (type === "str" || type === "e") return unescape(text);
  if (type === "b") return text === "1";
  return type === "n" && text !== "" ? Number(text) : undefined;
}

export function resultsIn(sheet: Uint8Array): SavedResults {
  const results: SavedResults = { cells: [], arrays: [] };
  // For each column, the row below the last array that reaches into it.
  const arrayEnds: number[] = [];
  let [row, column, cell, hasFormula] = [-1, -1, "", false];
  for (const [, name, attributes = "", text = ""] of decode(sheet, UTF_8).matchAll(TAG)) {
    if (name === "row") {
      [row, column] = [Number(attribute(attributes, "r") ?? row + 2) - 1, -1];
    } else if (name === "c") {
      column = parseAddress(attribute(attributes, "r") ?? "")?.column ?? column + 1;
      [cell, hasFormula] = [attributes, false];
    } else if (name === "f") {
      hasFormula = true;
      const area = attribute(attributes, "t") === "array" && parseAddress(attribute(attributes, "ref") ?? "");
      if (!area) continue;
      results.arrays.push({ ...area, isDynamic: attribute(cell, "cm") !== undefined });
      arrayEnds.length = Math.max(arrayEnds.length, area.column + area.columns);
      arrayEnds.fill(area.row + area.rows, area.column, area.column + area.columns);
    } else if (name === "v" && (hasFormula || row < (arrayEnds[column] ?? 0))) {
      const value = valueOf(text, attribute(cell, "t"));
      if (value !== undefined) results.cells.push({ row, column, value });
    }
  }
  return results;
}
