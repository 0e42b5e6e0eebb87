import { intersect, parseAddress } from "../../excel/address";
import { isError, type Grid } from "../../excel/cell";
import type { Place } from "../../excel/places";
import { invalidValue, passOn, quote } from "../errors";

/** No sheet's name holds a bracket: "[Book2]Sheet1" is in another workbook. */
const OTHER_WORKBOOK = /\[/;

function toPlace(text: string | undefined): Place | undefined {
  const address = text ? parseAddress(text) : undefined;
  if (address?.sheet === undefined || OTHER_WORKBOOK.test(address.sheet)) return undefined;
  return { ...address, sheet: address.sheet };
}

/** Where an argument lies. Undefined unless it is a reference into this workbook. */
export function argumentPlace(call: CustomFunctions.Invocation, index: number): Place | undefined {
  return toPlace(call.parameterAddresses?.[index]);
}

/** The cell or range that holds the formula. The function needs `@requiresAddress`. */
export function callingPlace(call: CustomFunctions.Invocation): Place {
  const place = toPlace(call.address);
  if (!place) throw invalidValue("This function works only in a cell.");
  return place;
}

/** The place that argument `index` stands for: a reference, or an address as text. */
export function toReference(
  call: CustomFunctions.Invocation,
  index: number,
  cells: Grid | null,
  name = "ref",
): Place {
  const place = argumentPlace(call, index);
  if (place) return place;
  if (OTHER_WORKBOOK.test(call.parameterAddresses?.[index] ?? "")) {
    throw invalidValue(`${name} is in another workbook, which an add-in cannot read.`);
  }
  const single = cells?.length === 1 && cells[0]?.length === 1;
  const value = (single ? cells[0]?.[0] : null) ?? null;
  if (isError(value)) throw passOn(value);
  const address = typeof value === "string" ? parseAddress(value.replace(/^\s*=/, "")) : undefined;
  if (address) return { ...address, sheet: address.sheet ?? callingPlace(call).sheet };
  // Excel's own word on CustomFunctionsRuntime 1.3 has been wrong, so what it sends decides.
  if (!call.parameterAddresses) {
    throw invalidValue(`This Excel is too old to pass a reference. Give ${name} as text, such as "C9".`);
  }
  const found = value === null ? "" : `, but ${quote(value)} is no address`;
  throw invalidValue(`${name} must be a reference, or an address as text such as "C9"${found}.`);
}

/** As `toReference`, but an omitted argument stands for the calling cell. */
export function toOptionalReference(
  call: CustomFunctions.Invocation,
  index: number,
  cells: Grid | null,
): Place {
  return cells === null && !argumentPlace(call, index) ? callingPlace(call) : toReference(call, index, cells);
}

/** Excel ignores case in the names of sheets. */
export function sameSheet(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

export function overlaps(a: Place, b: Place): boolean {
  return intersect(a, b) !== undefined && sameSheet(a.sheet, b.sheet);
}
