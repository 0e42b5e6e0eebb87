import erfc from "@stdlib/math-base-special-erfc";
import type { Cell } from "../../../excel/cell";
import { sum } from "../../../functions/algorithms/statistics";
import { define, ofNumbers, type FunctionTable, type WorksheetFunction } from "./define";
import {
  asMatrix,
  divide,
  fail,
  need,
  pairsOf,
  toFifteenDigits,
  toNumber,
  total,
  type Operand,
} from "./operands";
import { combinations, factorial, gamma, gammaTails, logGamma } from "./special";

/** Takes a quotient to a whole number as if it were decimal: 2.675 * 100 is 267.5, though a hair less in binary. */
function whole(value: number, direction: (value: number) => number): number {
  const isNearEdge = Math.abs(2 * value - Math.round(2 * value)) < Math.abs(value) * 2e-14;
  return direction(isNearEdge && Math.abs(value) < 1e14 ? toFifteenDigits(value) : value);
}

/** `direction` is applied to the size of the number, so Math.round takes halves away from zero. */
export function roundTo(
  value: number,
  digits: number,
  direction: (size: number) => number = Math.round,
): number {
  const scale = Number(`1e${Math.min(308, Math.abs(digits))}`);
  const size = digits < 0 ? Math.abs(value) / scale : Math.abs(value) * scale;
  if (size >= 2 ** 53) return value;
  const rounded = Math.sign(value) * whole(size, direction);
  return digits < 0 ? rounded * scale : rounded / scale;
}

function toMultiple(value: number, step: number, direction: (value: number) => number): number {
  return step === 0 ? 0 : toFifteenDigits(whole(value / step, direction) * step);
}

export function power(base: number, exponent: number): number {
  if (base === 0 && exponent <= 0) fail(exponent === 0 ? "#NUM!" : "#DIV/0!");
  // Excel takes odd roots of negative numbers.
  const isOddRoot = base < 0 && Math.abs((1 / exponent) % 2) === 1;
  return isOddRoot ? -((-base) ** exponent) : base ** exponent;
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

const erf = (x: number): number =>
  Math.abs(x) > 0.5 ? 1 - erfc(x) : Math.sign(x) * gammaTails(0.5, x * x)[0];

function wholeNumbers(numbers: number[]): number[] {
  need(numbers.every((value) => value >= 0 && value < 2 ** 53));
  return numbers.map(Math.trunc);
}

function sumProduct(operands: Operand[]): number {
  const [first = asMatrix(0), ...others] = operands.map(asMatrix);
  if (others.some(({ rows, columns }) => rows !== first.rows || columns !== first.columns)) fail("#VALUE!");
  const factor = (cell: Cell): number =>
    typeof cell === "string" || typeof cell === "boolean" ? 0 : toNumber(cell);
  let result = 0;
  first.cells.forEach((cells, row) =>
    cells.forEach((cell, column) => {
      result += others.reduce((product, other) => product * factor(other.at(row, column)), factor(cell));
    }),
  );
  return result;
}

export const ofOne = (run: (x: number) => number): WorksheetFunction => define("n", run);

const ofPairs = (term: (x: number, y: number) => number): WorksheetFunction =>
  define("mm", (first, second) => {
    const [xs, ys] = pairsOf(first, second);
    return total(xs, (x, index) => term(x, ys[index] ?? 0));
  });

const precise = (direction: (value: number) => number): WorksheetFunction =>
  define("n|n", (x, step = 1) => toMultiple(x, Math.abs(step), direction));

/** With a `mode`, a negative number goes the other way. */
const withMode = (usual: (value: number) => number, other: (value: number) => number): WorksheetFunction =>
  define("n|nn", (x, step = 1, mode = 0) => toMultiple(x, Math.abs(step), x < 0 && mode ? other : usual));

export const product = (numbers: number[]): number => (numbers.length ? numbers.reduce((a, b) => a * b) : 0);

export const MATHS: FunctionTable = {
  Pi: define("", () => Math.PI),
  Ln: ofOne(Math.log),
  Log10: ofOne(Math.log10),
  Log: define("n|n", (x, base = 10) => {
    need(x > 0 && base > 0);
    return base === 10 ? Math.log10(x) : base === 2 ? Math.log2(x) : divide(Math.log(x), Math.log(base));
  }),
  Power: define("nn", power),
  SqrtPi: ofOne((x) => Math.sqrt(x * Math.PI)),
  Degrees: ofOne((x) => (x * 180) / Math.PI),
  Radians: ofOne((x) => (x * Math.PI) / 180),
  Acos: ofOne(Math.acos),
  Asin: ofOne(Math.asin),
  Atan2: define("nn", (x, y) => (x === 0 && y === 0 ? fail("#DIV/0!") : Math.atan2(y + 0, x))),
  Acot: ofOne((x) => Math.atan2(1, x)),
  Cot: ofOne((x) => divide(1, Math.tan(x))),
  Csc: ofOne((x) => divide(1, Math.sin(x))),
  Sec: ofOne((x) => 1 / Math.cos(x)),
  Sinh: ofOne(Math.sinh),
  Cosh: ofOne(Math.cosh),
  Tanh: ofOne(Math.tanh),
  Coth: ofOne((x) => divide(1, Math.tanh(x))),
  Csch: ofOne((x) => divide(1, Math.sinh(x))),
  Sech: ofOne((x) => 1 / Math.cosh(x)),
  Asinh: ofOne(Math.asinh),
  Acosh: ofOne(Math.acosh),
  Atanh: ofOne(Math.atanh),
  Acoth: ofOne((x) => Math.atanh(1 / x)),

  Round: define("ni", roundTo),
  RoundUp: define("ni", (x, digits) => roundTo(x, digits, Math.ceil)),
  RoundDown: define("ni", (x, digits) => roundTo(x, digits, Math.floor)),
  MRound: define("nn", (x, step) => (x * step < 0 ? NaN : toMultiple(x, step, Math.round))),
  Ceiling: define("nn", (x, step) => (x > 0 && step < 0 ? NaN : toMultiple(x, step, Math.ceil))),
  Floor: define("nn", (x, step) => {
    if (step === 0 && x !== 0) fail("#DIV/0!");
    return x > 0 && step < 0 ? NaN : toMultiple(x, step, Math.floor);
  }),
  "Ceiling_Precise ISO_Ceiling": precise(Math.ceil),
  Floor_Precise: precise(Math.floor),
  Ceiling_Math: withMode(Math.ceil, Math.floor),
  Floor_Math: withMode(Math.floor, Math.ceil),
  Even: ofOne((x) => Math.sign(x) * 2 * Math.ceil(Math.abs(x) / 2)),
  Odd: ofOne((x) => (x < 0 ? -1 : 1) * (2 * Math.ceil((Math.abs(x) + 1) / 2) - 1)),
  Quotient: define("nn", (top, bottom) => Math.trunc(divide(top, bottom))),

  Fact: ofOne(factorial),
  FactDouble: define("i", (n) => {
    let result = n < -1 || n > 300 ? NaN : 1;
    for (let factor = Math.min(n, 300); factor > 1; factor -= 2) result *= factor;
    return result;
  }),
  Combin: define("ii", combinations),
  Combina: define("ii", (n, k) => (n < 0 ? NaN : k === 0 ? 1 : combinations(n + k - 1, k))),
  Permut: define("ii", (n, k) => combinations(n, k) * factorial(k)),
  Permutationa: define("ii", (n, k) => (n < 0 || k < 0 ? NaN : n ** k)),
  MultiNomial: ofNumbers((numbers) => {
    let count = 0;
    return product(wholeNumbers(numbers).map((size) => combinations((count += size), size)));
  }),
  Gcd: ofNumbers((numbers) => wholeNumbers(numbers).reduce(gcd, 0)),
  Lcm: ofNumbers((numbers) =>
    wholeNumbers(numbers).reduce((a, b) => (a * b === 0 ? 0 : a < 2 ** 53 ? (a / gcd(a, b)) * b : NaN), 1),
  ),
  Gamma: ofOne(gamma),
  "GammaLn GammaLn_Precise": ofOne(logGamma),
  "Erf Erf_Precise": define("n|n", (from, to) => (to === undefined ? erf(from) : erf(to) - erf(from))),
  "ErfC ErfC_Precise": ofOne(erfc),
  Delta: define("n|n", (a, b = 0) => Number(a === b)),
  GeStep: define("n|n", (x, step = 0) => Number(x >= step)),
  RandBetween: define("nn", (from, to) => {
    need(from <= to);
    return Math.ceil(from) + Math.floor(Math.random() * (Math.floor(to) - Math.ceil(from) + 1));
  }),

  Sum: ofNumbers((numbers) => sum(Float64Array.from(numbers))),
  SumSq: ofNumbers((numbers) => total(numbers, (x) => x * x)),
  Product: ofNumbers(product),
  SumProduct: define("*", sumProduct),
  SumX2MY2: ofPairs((x, y) => x * x - y * y),
  SumX2PY2: ofPairs((x, y) => x * x + y * y),
  SumXMY2: ofPairs((x, y) => (x - y) ** 2),
  SeriesSum: define("nnnl", (x, first, step, factors) =>
    total(factors, (factor, index) => factor * x ** (first + index * step)),
  ),
};
