import bessel from "bessel";
import { define, type FunctionTable, type WorksheetFunction } from "./define";
import { fail, need } from "./operands";
import { convertUnits } from "./units";

function readDigits(digits: string, radix: number): number {
  need(radix >= 2 && radix <= 36 && [...digits].every((digit) => parseInt(digit, 36) < radix));
  return parseInt(digits || "0", radix);
}

const writeDigits = (value: number, radix: number, places = 0): string =>
  value.toString(radix).toUpperCase().padStart(places, "0");

/** Ten digits at most. The upper half of what they can hold stands for the negative numbers. */
function readSigned(digits: string, radix: number): number {
  need(digits.length <= 10);
  const value = readDigits(digits, radix);
  return value >= radix ** 10 / 2 ? value - radix ** 10 : value;
}

function writeSigned(value: number, radix: number, places?: number): string {
  need(value >= -(radix ** 10) / 2 && value < radix ** 10 / 2);
  if (value < 0) return writeDigits(value + radix ** 10, radix);
  need(places === undefined || (places >= writeDigits(value, radix).length && places <= 10));
  return writeDigits(value, radix, places);
}

const RADIXES = Object.entries({ Bin: 2, Oct: 8, Hex: 16 });

const CHANGES_OF_BASE = RADIXES.flatMap(([name, radix]): [string, WorksheetFunction][] => [
  [`${name}2Dec`, define("t", (digits) => readSigned(digits, radix))],
  [`Dec2${name}`, define("i|i", (value, places) => writeSigned(value, radix, places))],
  ...RADIXES.filter(([other]) => other !== name).map(([other, to]): [string, WorksheetFunction] => [
    `${name}2${other}`,
    define("t|i", (digits, places) => writeSigned(readSigned(digits, radix), to, places)),
  ]),
]);

function bitsOf(value: number): bigint {
  need(Number.isInteger(value) && value >= 0 && value < 2 ** 48);
  return BigInt(value);
}

const ofBits = (run: (a: bigint, b: bigint) => bigint): WorksheetFunction =>
  define("nn", (a, b) => Number(run(bitsOf(a), bitsOf(b))));

const shift = (direction: number): WorksheetFunction =>
  define("ni", (value, places) =>
    Math.abs(places) > 53 ? NaN : Number(bitsOf(Number(bitsOf(value) << BigInt(direction * places)))),
  );

const NUMERALS = Object.entries({ M: 1000, D: 500, C: 100, L: 50, X: 10, V: 5, I: 1 });

/** Each step of `form` lets a numeral one place smaller stand before a larger one: 499 goes from CDXCIX to ID. */
function roman(value: number, form = 0): string {
  if (value < 0 || value > 3999 || form < 0 || form > 4) fail("#VALUE!");
  let [left, written] = [value, ""];
  NUMERALS.forEach(([letter, worth], index) => {
    for (; left >= worth; left -= worth) written += letter;
    const classic = index + 2 - (index % 2);
    const before = NUMERALS.slice(classic, classic + form + 1).findLast(([, less]) => worth - less <= left);
    if (before) [left, written] = [left - worth + before[1], written + before[0] + letter];
  });
  return written;
}

function arabic(written: string): number {
  const [, sign, letters = ""] =
    /^\s*(-?)([MDCLXVI]{0,255})\s*$/.exec(written.toUpperCase()) ?? fail("#VALUE!");
  let [sum, largest] = [0, 0];
  for (const letter of [...letters].reverse()) {
    const worth = NUMERALS.find(([numeral]) => numeral === letter)?.[1] ?? 0;
    sum += worth < largest ? -worth : (largest = worth);
  }
  return sign ? -sum : sum;
}

const ofOrder = (run: (x: number, order: number) => number): WorksheetFunction =>
  define("ni", (x, order) => (order < 0 || order > 1e5 ? NaN : run(x, order)));

export const ENGINEERING: FunctionTable = {
  ...Object.fromEntries(CHANGES_OF_BASE),
  Base: define("ii|i", (value, radix, places = 0) => {
    need(value >= 0 && value < 2 ** 53 && radix >= 2 && radix <= 36 && places >= 0 && places <= 255);
    return writeDigits(value, radix, places);
  }),
  Decimal: define("ti", readDigits),
  Bitand: ofBits((a, b) => a & b),
  Bitor: ofBits((a, b) => a | b),
  Bitxor: ofBits((a, b) => a ^ b),
  Bitlshift: shift(1),
  Bitrshift: shift(-1),
  Roman: define("i|v", (value, form) =>
    roman(value, typeof form === "boolean" ? 4 * Number(!form) : Math.trunc(Number(form ?? 0))),
  ),
  Arabic: define("t", arabic),
  BesselI: ofOrder(bessel.besseli),
  BesselJ: ofOrder(bessel.besselj),
  BesselK: ofOrder(bessel.besselk),
  BesselY: ofOrder(bessel.bessely),
  Convert: define("ntt", (value, from, to) => convertUnits(value, from, to) ?? fail("#N/A")),
};
