/** How Excel orders and matches values, for lookups, sorting and criteria. Case never counts. */
import { isError, type Cell } from "../../../excel/cell";
import { compileLike } from "../../../functions/algorithms/like";
import { numberIn } from "./operands";

export type Test = (cell: Cell) => boolean;

const KIND_ORDER = ["number", "string", "boolean", "object"];
const collator = new Intl.Collator("en", { sensitivity: "accent" });

/** Numbers come before text, then Booleans, errors and blanks. */
export function compare(a: Cell, b: Cell): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  if (typeof a === "string" && typeof b === "string") return collator.compare(a, b);
  if (typeof a === "boolean" && typeof b === "boolean") return Number(a) - Number(b);
  return (
    KIND_ORDER.indexOf(typeof a) - KIND_ORDER.indexOf(typeof b) || Number(a === null) - Number(b === null)
  );
}

/** In a pattern * is any text, ? any character, and ~ takes the special meaning from the next one. */
export function wildcardTest(pattern: string, ignoreCase = true): (text: string) => boolean {
  const asLike = (token: string): string => (token === "~~" ? "~" : `[${token.at(-1)}]`);
  return compileLike(pattern.replace(/~[*?~]|[#[]/g, asLike), ignoreCase);
}

export function equalTo(wanted: Cell, wildcards: boolean): Test {
  if (isError(wanted)) return (cell) => isError(cell) && cell.code === wanted.code;
  if (typeof wanted !== "string") return (cell) => cell === wanted;
  if (wildcards && /[*?~]/.test(wanted)) {
    const matches = wildcardTest(wanted);
    return (cell) => typeof cell === "string" && matches(cell);
  }
  const lower = wanted.toLowerCase();
  return (cell) => typeof cell === "string" && cell.length === wanted.length && cell.toLowerCase() === lower;
}

export const COMPARISONS = new Map<string, (order: number) => boolean>([
  ["=", (order) => order === 0],
  ["<>", (order) => order !== 0],
  ["<", (order) => order < 0],
  ["<=", (order) => order <= 0],
  [">", (order) => order > 0],
  [">=", (order) => order >= 0],
]);

function valueIn(text: string): Cell {
  if (/^(true|false)$/i.test(text)) return text.length === 4;
  if (/^#(N\/A|NAME\?|(DIV\/0|VALUE|REF|NUM|NULL)!)$/i.test(text)) return { code: text.toUpperCase() };
  return numberIn(text) ?? text;
}

/** A criterion of COUNTIF and its relatives, such as 5, ">=10", "<>done" or "a*". */
export function criterionTest(criterion: Cell): Test {
  if (criterion === "") return (cell) => cell === null || cell === "";
  const [, sign = "=", rest = ""] =
    typeof criterion === "string" ? (/^(<=|>=|<>|<|>|=)?(.*)$/s.exec(criterion) ?? []) : [];
  const wanted = typeof criterion !== "string" ? (criterion ?? 0) : rest === "" ? null : valueIn(rest);
  if (sign !== "=" && sign !== "<>") {
    const holds = COMPARISONS.get(sign);
    return (cell) =>
      typeof cell === typeof wanted && typeof cell !== "object" && holds?.(compare(cell, wanted)) === true;
  }
  const isEqual = equalTo(wanted, true);
  if (sign === "<>") return (cell) => !isEqual(cell);
  if (typeof wanted !== "number") return isEqual;
  return (cell) =>
    typeof cell === "string" ? /\d/.test(cell) && numberIn(cell) === wanted : cell === wanted;
}
