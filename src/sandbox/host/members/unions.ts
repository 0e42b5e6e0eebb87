import type { Block } from "../../workbook/cells";
import type { Workbook } from "../../workbook/workbook";

/** Splits at each separator that stands outside quotes and brackets. */
export function splitList(text: string, separator: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/'(?:[^']|'')*'!|"(?:[^"]|"")*"|'.|./gs)) {
    if ("([{".includes(token)) depth += 1;
    if (")]}".includes(token)) depth -= 1;
    if (token === separator && depth === 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
}

/** The areas that a list of references and names stands for, or undefined if any part is no range. */
export function resolveAreas(
  workbook: Workbook,
  text: string,
  separator: string,
  sheetId?: string,
  followed: string[] = [],
): Block[] | undefined {
  const { names } = workbook;
  const areas = splitList(text, separator).flatMap((part) => {
    const name = names.seenFrom(part, sheetId);
    if (!name) return names.resolve(part, sheetId);
    if (followed.includes(name.name)) return undefined;
    return resolveAreas(workbook, name.formula.slice(1), ",", name.sheetId, [...followed, name.name]);
  });
  return areas.every((area) => area !== undefined) ? areas : undefined;
}
