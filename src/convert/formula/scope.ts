import { parseAddress, type Address } from "../../excel/address";
import type { DefinedName, WorkbookContents } from "../../excel/convert/contents";
import { unquote } from "./outline";
import { findInCatalog, type FunctionFinder } from "../vbaFunctions";

/** What the names in a formula mean on one sheet. */
export interface Scope {
  /** The defined name that `name` stands for, when it follows `qualifier` and a "!". */
  find(name: string, qualifier?: string): DefinedName | undefined;
  findFunction: FunctionFinder;
}

export const NO_NAMES: Scope = { find: () => undefined, findFunction: findInCatalog };

/** Without `sheetId`, the scope of a name that belongs to the whole workbook. */
export function scopesOf(
  { fileName, sheets, names }: WorkbookContents,
  findFunction: FunctionFinder = findInCatalog,
): (sheetId?: string) => Scope {
  const key = (name: string, sheetId = ""): string => `${sheetId}!${name.toUpperCase()}`;
  // An old file can hold such a name for each function that it calls. It defines nothing.
  const defined = names.filter(({ formula }) => formula !== "=#NAME?");
  const byKey = new Map(defined.map((name) => [key(name.name, name.sheet?.id), name]));
  const sheetIds = new Map(sheets.map(({ id, name }) => [name.toUpperCase(), id]));
  const from = (name: string, sheetId?: string): DefinedName | undefined =>
    byKey.get(key(name, sheetId)) ?? byKey.get(key(name));

  return (sheetId) => ({
    findFunction,
    find(name, qualifier) {
      if (qualifier === undefined) return from(name, sheetId);
      const other = sheetIds.get(qualifier.toUpperCase());
      const isOwn = other !== undefined || [fileName.toUpperCase(), "[0]"].includes(qualifier.toUpperCase());
      return isOwn ? from(name, other) : undefined;
    },
  });
}

/** The defined name that an operand stands for, such as `Rate` or `Jan!Rate`. */
export function nameIn(operand: string, scope: Scope): DefinedName | undefined {
  const mark = operand.lastIndexOf("!");
  return scope.find(operand.slice(mark + 1), mark < 0 ? undefined : unquote(operand.slice(0, mark)));
}

/** The cells that an operand refers to, directly or through a name. */
export function addressOf(operand: string, scope: Scope): Address | undefined {
  return parseAddress(nameIn(operand, scope)?.formula.slice(1) ?? operand);
}
