// The code page is Windows-1252.
import { VbaArray } from "../values/array";
import { budget } from "../values/budget";
import { compareTexts } from "../values/comparison";
import { toLong, toText } from "../values/convert";
import { arrayType, BYTE, STRING } from "../values/declared";
import { invalidArgument, typeMismatch } from "../values/errors";
import { listOf } from "../values/tables";
import type { Value } from "../values/value";
import { defineFunctions } from "./builtin";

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

function atLeast(least: number, number: number): number {
  if (number < least) throw invalidArgument();
  return number;
}

/** Counts a text that is about to be made, or gone through. */
function counted(text: string): string {
  if (text.length > 64) budget.allocateText(text.length);
  return text;
}

/** VBA never changes the length: ß stays ß. */
function changeCase(text: string, change: (text: string) => string): string {
  const changed = change(counted(text));
  if (changed.length === text.length) return changed;
  return text.replace(/[^]/g, (each) => (change(each).length === 1 ? change(each) : each));
}

const toUpper = (text: string): string => text.toUpperCase();
const toLower = (text: string): string => text.toLowerCase();
const upper = (text: string): string => changeCase(text, toUpper);
export const lower = (text: string): string => changeCase(text, toLower);

function searchable(text: string, compare: number): string {
  if (compare < 0) throw invalidArgument();
  if (text.length > 1000) budget.spend(text.length / 256);
  return compare === 0 ? text : lower(text);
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

function find(start = 1, text: string, sought: string, compare: number): number {
  if (atLeast(1, start) > text.length) return sought === "" && text !== "" ? start : 0;
  return searchable(text, compare).indexOf(searchable(sought, compare), start - 1) + 1;
}

function findLast(text: string, sought: string, start = -1, compare: number): number {
  const end = start === -1 ? text.length : atLeast(1, start);
  if (end > text.length) return 0;
  if (sought === "") return end;
  return searchable(text.slice(0, end), compare).lastIndexOf(searchable(sought, compare)) + 1;
}

/** At most `most` pieces, where -1 is any number. */
function pieces(text: string, delimiter: string, most: number, compare: number): string[] {
  if (delimiter === "") return [text];
  const [within, sought] = [searchable(text, compare), searchable(delimiter, compare)];
  const found: string[] = [];
  let from = 0;
  for (
    let at = within.indexOf(sought);
    at >= 0 && found.length + 1 !== most;
    at = within.indexOf(sought, from)
  ) {
    found.push(text.slice(from, at));
    from = at + sought.length;
  }
  found.push(text.slice(from));
  budget.spend(found.length);
  return found;
}

function joined(parts: string[], delimiter: string): string {
  budget.allocateText(parts.reduce((length, part) => length + part.length + delimiter.length, 0));
  return parts.length === 2 ? parts[0] + delimiter + parts[1] : parts.join(delimiter);
}

function replace(
  text: string,
  sought: string,
  replacement: string,
  start = 1,
  count = -1,
  compare: number,
): string {
  const most = atLeast(-1, count) < 0 ? -1 : count + 1;
  return joined(pieces(text.slice(atLeast(1, start) - 1), sought, most, compare), replacement);
}

function split(text: string, delimiter = " ", limit = -1, compare: number): VbaArray {
  return listOf(
    text === "" || atLeast(-1, limit) === 0 ? [] : pieces(text, delimiter, limit, compare),
    0,
    STRING,
  );
}

function textsOf(array: Value): string[] {
  if (!(array instanceof VbaArray)) throw typeMismatch();
  if (array.dimensions.length > 1 || array.element.unboxed) throw invalidArgument();
  budget.spend(array.size);
  return array.values().map((value) => {
    if (value === null) throw typeMismatch();
    return toText(value);
  });
}

function filter(array: Value, sought: string, include = true, compare: number): VbaArray {
  const key = searchable(sought, compare);
  return listOf(
    textsOf(array).filter((text) => searchable(text, compare).includes(key) === include),
    0,
    STRING,
  );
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
  "InStr(Start?: Long, String1: String|Null, String2: String|Null, Compare?: Compare): Long|Null": find,
  "InStrRev(StringCheck: String, StringMatch: String, Start?: Long, Compare?: Compare): Long": findLast,
  "Replace(Expression: String, Find: String, Replace: String, Start?: Long, Count?: Long, Compare?: Compare): String":
    replace,
  "Split(Expression: String, Delimiter?: String, Limit?: Long, Compare?: Compare)": split,
  "Join(SourceArray, Delimiter?: String): String": (array: Value, delimiter = " ") =>
    joined(textsOf(array), delimiter),
  "Filter(SourceArray, Match: String, Include?: Boolean, Compare?: Compare)": filter,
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
  "InStrB(Start?: Long, String1: String|Null, String2: String|Null, Compare?: Compare): Long|Null": (
    start = 1,
    text: string,
    sought: string,
    compare: number,
  ) => Math.max(0, 2 * find((atLeast(1, start) >> 1) + 1, text, sought, compare) - 1),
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
