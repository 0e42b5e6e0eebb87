// The code page is Windows-1252.
import { VbaArray } from "../values/array";
import { budget } from "../values/budget";
import { compareTexts } from "../values/comparison";
import { toLong, toText } from "../values/convert";
import { arrayType, BYTE } from "../values/declared";
import { invalidArgument } from "../values/errors";
import type { Value } from "../values/value";
import { defineFunctions } from "./builtin";
import { atLeast, counted, joined, lower, upper } from "./texts";

const CODES_FROM_128 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const QUESTION_MARK = 63;
const BYTES = arrayType(BYTE);

function character(code: number): string {
  if (code < 0 || code > 255) throw invalidArgument();
  return code >= 128 && code < 160 ? CODES_FROM_128.charAt(code - 128) : String.fromCharCode(code);
}

function firstUnit(text: string): number {
  if (text === "") throw invalidArgument();
  return text.charCodeAt(0);
}

function codeOf(text: string): number {
  const unit = firstUnit(text);
  if (unit < 128 || (unit >= 160 && unit < 256)) return unit;
  const at = CODES_FROM_128.indexOf(text.charAt(0));
  return at < 0 ? QUESTION_MARK : 128 + at;
}

function trimmed(text: string, atStart: boolean, atEnd: boolean): string {
  let from = 0;
  let to = counted(text).length;
  while (atStart && from < to && text.charCodeAt(from) === 32) from++;
  while (atEnd && from < to && text.charCodeAt(to - 1) === 32) to--;
  return text.slice(from, to);
}

function middle(text: string, start: number, length?: number): string {
  const from = atLeast(1, start) - 1;
  if (length === 1) return text.charAt(from);
  return counted(text.slice(from, length === undefined ? undefined : from + atLeast(0, length)));
}

function repeated(count: number, unit: string): string {
  budget.allocateText(atLeast(0, count));
  return unit.repeat(count);
}

const bytesOf = (value: Value): number[] => {
  const { slots } = BYTES.store(value instanceof VbaArray ? value : toText(value)) as VbaArray;
  return Array.from(slots as Float64Array);
};

/** A text cannot hold an odd number of bytes here, so the last is followed by a zero. */
const fromBytes = (bytes: number[]): string =>
  toText(new VbaArray(BYTE, [{ lower: 0, length: bytes.length }], Float64Array.from(bytes)));

/** vbFromUnicode gives an array of bytes, which becomes a text where one is needed. */
function convertText(value: Value, conversion: number): Value {
  if (conversion === 64) return joined(bytesOf(value).map(character), "");
  const text = counted(toText(value));
  if (conversion === 128)
    return new VbaArray(BYTE, [{ lower: 0, length: text.length }], Float64Array.from(text.split(""), codeOf));
  if (conversion === 1) return upper(text);
  if (conversion === 2) return lower(text);
  if (conversion === 3) return lower(text).replace(/(?<![^\s\0])[^]/g, upper);
  throw invalidArgument();
}

const byteLength = (value: Value): number =>
  value instanceof VbaArray && value.element === BYTE ? value.size : 2 * toText(value).length;

export const STRINGS = defineFunctions({
  "Len(Expression: String|Null): Long|Null": (text: string) => text.length,
  "Left(String: String|Null, Length: Long): String|Null": (text: string, length: number) =>
    middle(text, 1, length),
  "Right(String: String|Null, Length: Long): String|Null": (text: string, length: number) =>
    counted(text.slice(Math.max(0, text.length - atLeast(0, length)))),
  "Mid(String: String|Null, Start: Long, Length?: Long): String|Null": middle,
  "Trim(String: String|Null): String|Null": (text: string) => trimmed(text, true, true),
  "LTrim(String: String|Null): String|Null": (text: string) => trimmed(text, true, false),
  "RTrim(String: String|Null): String|Null": (text: string) => trimmed(text, false, true),
  "UCase(String: String|Null): String|Null": upper,
  "LCase(String: String|Null): String|Null": lower,
  "StrComp(String1: String|Null, String2: String|Null, Compare?: Compare): Integer|Null": (
    a: string,
    b: string,
    compare: number,
  ) => Math.sign(compareTexts(a, b, atLeast(0, compare) > 0)),
  "StrReverse(Expression: String): String": (text: string) => counted(text).split("").reverse().join(""),
  "StrConv(String: Variant|Null, Conversion: Long, LocaleID?: Long)": convertText,
  "Space(Number: Long): String|Null": (count: number) => repeated(count, " "),
  "String(Number: Long, Character: Variant|Null): String|Null": (count: number, unit: Value) =>
    repeated(
      count,
      typeof unit === "string" ? String.fromCharCode(firstUnit(unit)) : character(toLong(unit) & 255),
    ),
  "Asc(String: String): Integer": codeOf,
  "AscW(String: String): Integer": (text: string) => (firstUnit(text) << 16) >> 16,
  "Chr(CharCode: Long): String|Null": character,
  "ChrW(CharCode: Long): String|Null": (code: number) => {
    if (code < -32_768 || code > 65_535) throw invalidArgument();
    return String.fromCharCode(code);
  },
  "LenB(Expression: Variant|Null): Long|Null": byteLength,
  "AscB(String: String): Byte": (text: string) => firstUnit(text) & 255,
  "LeftB(String: Variant|Null, Length: Long): String|Null": (text: Value, length: number) =>
    fromBytes(bytesOf(text).slice(0, atLeast(0, length))),
  "RightB(String: Variant|Null, Length: Long): String|Null": (text: Value, length: number) =>
    fromBytes(bytesOf(text).slice(Math.max(0, byteLength(text) - atLeast(0, length)))),
  "MidB(String: Variant|Null, Start: Long, Length?: Long): String|Null": (
    text: Value,
    start: number,
    length = Infinity,
  ) => fromBytes(bytesOf(text).slice(atLeast(1, start) - 1, start - 1 + atLeast(0, length))),
});
