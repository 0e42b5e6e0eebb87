import { isError } from "../../../excel/cell";
import { STATISTICS } from "../../../functions/algorithms/statistics";
import { define, ofNumbers, type FunctionTable, type WorksheetFunction } from "./define";
import { roundTo } from "./maths";
import {
  divide,
  fail,
  Matrix,
  need,
  numberIn,
  pairsOf,
  toFifteenDigits,
  total,
  type Operand,
} from "./operands";

export const mean = (numbers: number[]): number => STATISTICS.AVERAGE(Float64Array.from(numbers));

export const variance = (numbers: number[]): number => STATISTICS.VAR(Float64Array.from(numbers));

function sumOfDeviations(numbers: number[], term: (deviation: number) => number): number {
  const centre = mean(numbers);
  return total(numbers, (value) => term(value - centre));
}

const squaredDeviations = (numbers: number[]): number =>
  sumOfDeviations(numbers, (deviation) => deviation ** 2);

const populationVariance = (numbers: number[]): number => squaredDeviations(numbers) / numbers.length;

function standardMoments(numbers: number[], order: number, spread = Math.sqrt(variance(numbers))): number {
  return sumOfDeviations(numbers, (deviation) => divide(deviation, spread) ** order);
}

function kurtosis(numbers: number[]): number {
  const n = numbers.length;
  return divide((n * (n + 1) * standardMoments(numbers, 4)) / (n - 1) - 3 * (n - 1) ** 2, (n - 2) * (n - 3));
}

const ascending = (numbers: number[]): Float64Array => Float64Array.from(numbers).sort();

/** The value at `position`, from 0, of the sorted numbers, on a straight line between its neighbours. */
function valueAt(numbers: number[], position: number): number {
  const sorted = ascending(numbers);
  const below = Math.floor(toFifteenDigits(position));
  need(below >= 0 && toFifteenDigits(position) <= sorted.length - 1);
  const low = sorted[below] ?? 0;
  return low + (position - below) * ((sorted[below + 1] ?? low) - low);
}

const percentile = (numbers: number[], share: number): number =>
  share < 0 || share > 1 ? NaN : valueAt(numbers, share * (numbers.length - 1));

const exclusivePercentile = (numbers: number[], share: number): number =>
  valueAt(numbers, share * (numbers.length + 1) - 1);

/** `margin` is 1 to leave room for a value beyond each end. */
const percentRank = (margin: number): WorksheetFunction =>
  define("ln|i", (numbers, x, digits = 3) => {
    need(numbers.length > 0 && digits >= 1);
    const sorted = ascending(numbers);
    const next = sorted.findIndex((value) => value >= x);
    const [low = NaN, high = NaN] = [sorted[next - 1], sorted[next]];
    const position = high === x ? next : next - (high - x) / (high - low);
    if (Number.isNaN(position)) fail("#N/A");
    if (numbers.length === 1) return 1;
    return roundTo((position + margin) / (numbers.length - 1 + 2 * margin), digits, Math.floor);
  });

/** `tieShare` is the part of the other equal values that count as ahead. */
const rank = (tieShare: number): WorksheetFunction =>
  define("nl|b", (x, numbers, upward = false) => {
    const ties = total(numbers, (value) => Number(value === x));
    if (ties === 0) fail("#N/A");
    return 1 + total(numbers, (value) => Number(upward ? value < x : value > x)) + (ties - 1) * tieShare;
  });

function modes(numbers: number[]): number[][] {
  const counts = new Map<number, number>();
  for (const value of numbers) counts.set(value, (counts.get(value) ?? 0) + 1);
  const most = [...counts.values()].reduce((a, b) => Math.max(a, b), 0);
  return most < 2
    ? fail("#N/A")
    : [...counts].filter(([, count]) => count === most).map(([value]) => [value]);
}

function frequency(numbers: number[], limits: number[]): number[][] {
  const order = limits.map((limit, index) => ({ limit, index })).sort((a, b) => a.limit - b.limit);
  const counts = new Array<number>(limits.length + 1).fill(0);
  let next = 0;
  for (const value of ascending(numbers)) {
    while (value > (order[next]?.limit ?? Infinity)) next++;
    const bin = order[next]?.index ?? limits.length;
    counts[bin] = (counts[bin] ?? 0) + 1;
  }
  return counts.map((count) => [count]);
}

function countNumbers(operand: Operand): number {
  if (operand instanceof Matrix)
    return operand.cells.flat().filter((cell) => typeof cell === "number").length;
  if (typeof operand === "string") return Number(numberIn(operand) !== undefined);
  return Number(operand !== undefined && !isError(operand));
}

/** Only a range has blanks: an empty element of an array counts. */
function countFilled(operand: Operand): number {
  if (!(operand instanceof Matrix)) return Number(operand !== undefined);
  return operand.reference ? operand.cells.flat().filter((cell) => cell !== null).length : operand.size;
}

const fromCatalog = (run: (numbers: Float64Array) => number): WorksheetFunction =>
  ofNumbers((numbers) => run(Float64Array.from(numbers)));

/** Trees of option prices call Max and Min millions of times, with two numbers. */
function extreme(pick: (a: number, b: number) => number): WorksheetFunction {
  const general = ofNumbers((numbers) => (numbers.length ? numbers.reduce((a, b) => pick(a, b)) : 0));
  return {
    ...general,
    call(operands) {
      const [a, b] = [operands[0], operands[1]];
      return operands.length === 2 && typeof a === "number" && typeof b === "number"
        ? pick(a, b)
        : general.call(operands);
    },
  };
}

export const STATISTICAL: FunctionTable = {
  Count: define("*", (operands) => total(operands.map(countNumbers))),
  CountA: define("*", (operands) => total(operands.map(countFilled))),
  CountBlank: define(
    "m",
    (range) => range.size - range.cells.flat().filter((cell) => cell !== null && cell !== "").length,
  ),
  Max: extreme(Math.max),
  Min: extreme(Math.min),
  Average: ofNumbers(mean),
  Median: fromCatalog(STATISTICS.MEDIAN),
  "Mode Mode_Sngl": fromCatalog(STATISTICS.MODE),
  Mode_Mult: ofNumbers(modes),
  "Var Var_S": ofNumbers(variance),
  "StDev StDev_S": fromCatalog(STATISTICS.STDEV),
  "VarP Var_P": ofNumbers(populationVariance),
  "StDevP StDev_P": ofNumbers((numbers) => Math.sqrt(populationVariance(numbers))),
  DevSq: ofNumbers((numbers) => (numbers.length ? squaredDeviations(numbers) : NaN)),
  AveDev: ofNumbers((numbers) =>
    numbers.length ? sumOfDeviations(numbers, Math.abs) / numbers.length : NaN,
  ),
  GeoMean: ofNumbers((numbers) =>
    numbers.some((x) => x <= 0) ? NaN : Math.exp(total(numbers, Math.log) / numbers.length),
  ),
  HarMean: ofNumbers((numbers) =>
    numbers.some((x) => x <= 0) ? NaN : numbers.length / total(numbers, (x) => 1 / x),
  ),
  TrimMean: define("ln", (numbers, share) => {
    need(share >= 0 && share < 1 && numbers.length > 0);
    const dropped = Math.floor(toFifteenDigits((numbers.length * share) / 2));
    return STATISTICS.AVERAGE(ascending(numbers).subarray(dropped, numbers.length - dropped));
  }),
  Skew: ofNumbers((numbers) =>
    divide(standardMoments(numbers, 3) * numbers.length, (numbers.length - 1) * (numbers.length - 2)),
  ),
  Skew_p: ofNumbers((numbers) =>
    numbers.length < 3
      ? fail("#DIV/0!")
      : standardMoments(numbers, 3, Math.sqrt(populationVariance(numbers))) / numbers.length,
  ),
  Kurt: ofNumbers(kurtosis),
  Standardize: define("nnn", (x, centre, spread) => (spread > 0 ? (x - centre) / spread : NaN)),
  Fisher: define("n", Math.atanh),
  FisherInv: define("n", Math.tanh),

  Small: define("ln", (numbers, k) => ascending(numbers)[Math.floor(k) - 1] ?? NaN),
  Large: define("ln", (numbers, k) =>
    k < 1 ? NaN : (ascending(numbers)[numbers.length - Math.ceil(k)] ?? NaN),
  ),
  "Percentile Percentile_Inc": define("ln", percentile),
  Percentile_Exc: define("ln", exclusivePercentile),
  "Quartile Quartile_Inc": define("li", (numbers, quarter) => percentile(numbers, quarter / 4)),
  Quartile_Exc: define("li", (numbers, quarter) => exclusivePercentile(numbers, quarter / 4)),
  "PercentRank PercentRank_Inc": percentRank(0),
  PercentRank_Exc: percentRank(1),
  "Rank Rank_Eq": rank(0),
  Rank_Avg: rank(0.5),
  Frequency: define("ll", frequency),
  Prob: define("mmn|n", (values, weights, from, to = from) => {
    const [xs, chances] = pairsOf(values, weights);
    need(chances.every((chance) => chance >= 0 && chance <= 1) && Math.abs(total(chances) - 1) < 1e-7);
    return total(xs, (x, index) => (x >= from && x <= to ? (chances[index] ?? 0) : 0));
  }),
};
