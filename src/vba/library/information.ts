// Questions about values, and choices between them.
import { type Dimension, VbaArray } from "../values/array";
import { parseDate } from "../values/dateText";
import { copyOf } from "../values/declared";
import { typeName } from "../values/convert";
import { invalidArgument, outOfRange, typeMismatch } from "../values/errors";
import { isTrue } from "../values/logic";
import { parseNumber } from "../values/numberText";
import { DEFAULT_MEMBER, plain, VbaObject } from "../values/object";
import { listOf } from "../values/tables";
import {
  ErrorValue,
  ExactNumber,
  isDate,
  isObject,
  MISSING,
  TypedNumber,
  typeOf,
  type Value,
  VarType,
} from "../values/value";
import { defineFunctions } from "./builtin";

/** An object's default value if it has one, and otherwise the object. */
function inspected(value: Value): Value {
  const member = value instanceof VbaObject ? value.member(DEFAULT_MEMBER) : undefined;
  return member?.get && member.required === 0 ? plain(value) : value;
}

function isNumeric(value: Value): boolean {
  if (typeof value === "string") return Number.isFinite(parseNumber(value));
  if (value instanceof TypedNumber) return !isDate(value);
  return typeof value !== "object" || value instanceof ExactNumber;
}

function dimensionOf(value: Value, axis = 1): Dimension {
  if (!(value instanceof VbaArray)) throw typeMismatch();
  const dimension = value.dimensions[axis - 1];
  if (!dimension) throw outOfRange();
  return dimension;
}

function firstThatHolds(...pairs: Value[]): Value {
  if (pairs.length % 2 !== 0) throw invalidArgument();
  const at = pairs.findIndex((test, place) => place % 2 === 0 && isTrue(test));
  return at < 0 ? null : pairs[at + 1];
}

function colour(...parts: number[]): number {
  if (parts.some((part) => part < 0)) throw invalidArgument();
  return parts.reduceRight((sum, part) => sum * 256 + Math.min(part, 255), 0);
}

function basicColour(index: number): number {
  if (index < 0 || index > 15) throw invalidArgument();
  if (index === 7 || index === 8) return index === 7 ? 0xc0c0c0 : 0x808080;
  return colour(...[4, 2, 1].map((bit) => (index & bit ? (index > 8 ? 255 : 128) : 0)));
}

function partition(number: number, start: number, stop: number, interval: number): string {
  if (start < 0 || stop <= start || interval < 1) throw invalidArgument();
  const lower = start + Math.floor((number - start) / interval) * interval;
  let ends: (number | "")[] = [lower, Math.min(lower + interval - 1, stop)];
  if (number < start) ends = ["", start - 1];
  if (number > stop) ends = [stop + 1, ""];
  const width = Math.max(String(stop + 1).length, String(start - 1).length);
  return ends.map((end) => String(end).padStart(width)).join(":");
}

export const INFORMATION = defineFunctions({
  "IsArray(VarName: Any): Boolean": (value: Value) => inspected(value) instanceof VbaArray,
  "IsDate(Expression: Any): Boolean": (value: Value) => {
    const given = inspected(value);
    return typeof given === "string" ? parseDate(given) !== undefined : isDate(given);
  },
  "IsEmpty(Expression: Any): Boolean": (value: Value) => inspected(value) === undefined,
  "IsError(Expression: Any): Boolean": (value: Value) => inspected(value) instanceof ErrorValue,
  "IsMissing(ArgName: Any): Boolean": (value: Value) =>
    value === MISSING || (value instanceof VbaArray && value.size === 0 && value.dimensions.length === 1),
  "IsNull(Expression: Any): Boolean": (value: Value) => inspected(value) === null,
  "IsNumeric(Expression: Any): Boolean": (value: Value) => isNumeric(inspected(value)),
  "IsObject(Expression: Any): Boolean": isObject,
  "TypeName(VarName: Any): String": typeName,
  "VarType(VarName: Any): Long": (value: Value) => {
    const given = inspected(value);
    return given instanceof VbaArray ? VarType.Array + given.element.code : typeOf(given);
  },
  "LBound(Array: Any, Dimension?: Long): Long": (array: Value, axis?: number) =>
    dimensionOf(array, axis).lower,
  "UBound(Array: Any, Dimension?: Long): Long": (array: Value, axis?: number) => {
    const { lower, length } = dimensionOf(array, axis);
    return lower + length - 1;
  },
  "Array(...)": (...values: Value[]) => listOf(values),
  "IIf(Expression, TruePart: Any, FalsePart: Any)": (test: Value, yes: Value, no: Value) =>
    copyOf(isTrue(test) ? yes : no),
  "Choose(Index: Single, ...)": (index: number, ...choices: Value[]) =>
    index >= 1 && index < choices.length + 1 ? choices[Math.trunc(index) - 1] : null,
  "Switch(...)": firstThatHolds,
  "Partition(Number: Long|Null, Start: Long|Null, Stop: Long|Null, Interval: Long|Null): String|Null":
    partition,
  "RGB(Red: Integer, Green: Integer, Blue: Integer): Long": colour,
  "QBColor(Color: Integer): Long": basicColour,
  "DoEvents(): Integer": () => 0,
  "Beep()": () => undefined,
});
