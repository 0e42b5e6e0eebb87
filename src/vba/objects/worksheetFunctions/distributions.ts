import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import { define, type FunctionTable } from "./define";
import { divide, fail, need, numbersOf, pairsOf, total, type Matrix } from "./operands";
import {
  betaTails,
  gammaTails,
  logBeta,
  logCombinations,
  logGamma,
  quantile,
  timesLog,
  type Tails,
} from "./special";
import { mean, variance } from "./statistics";

const normal = (z: number): number => erfc(-z * Math.SQRT1_2) / 2;
const normalDensity = (z: number): number => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
const normalQuantile = (p: number): number => -Math.SQRT2 * erfcinv(2 * p);

function standardize(x: number, centre: number, spread: number): number {
  need(spread > 0);
  return (x - centre) / spread;
}

function logNormal(x: number, centre: number, spread: number, cumulative = true): number {
  need(x > 0);
  const z = standardize(Math.log(x), centre, spread);
  return cumulative ? normal(z) : normalDensity(z) / (x * spread);
}

/** A distribution over the numbers from 0 up. */
interface Distribution {
  tails(x: number): Tails;
  density(x: number): number;
}

function gammaOf(shape: number, scale: number): Distribution {
  need(shape > 0 && scale > 0);
  return {
    tails: (x) => gammaTails(shape, x / scale),
    density: (x) => Math.exp(timesLog(shape - 1, x / scale) - x / scale - logGamma(shape)) / scale,
  };
}

const chiSquared = (freedom: number): Distribution => gammaOf(freedom / 2, 2);

function betaOf(a: number, b: number): Distribution {
  need(a > 0 && b > 0);
  return {
    tails: (x) => betaTails(a, b, x),
    density: (x) => Math.exp(timesLog(a - 1, x) + timesLog(b - 1, 1 - x) - logBeta(a, b)),
  };
}

function fisher(top: number, bottom: number): Distribution {
  need(top >= 1 && bottom >= 1 && Math.max(top, bottom) <= 1e10);
  const share = (x: number): number => (top * x) / (top * x + bottom);
  return {
    tails: (x) => betaTails(top / 2, bottom / 2, share(x), bottom / (top * x + bottom)),
    density: (x) => (betaOf(top / 2, bottom / 2).density(share(x)) * top * bottom) / (top * x + bottom) ** 2,
  };
}

/** Of the size of a t statistic, so its upper tail is the two-tailed chance. */
function student(freedom: number): Distribution {
  const squared = fisher(1, freedom);
  return {
    tails: (t) => squared.tails(t * t),
    density: (t) =>
      (2 * Math.exp((-(freedom + 1) / 2) * Math.log1p((t * t) / freedom) - logBeta(0.5, freedom / 2))) /
      Math.sqrt(freedom),
  };
}

const valueOf = (distribution: Distribution, x: number, cumulative: boolean): number =>
  x < 0 ? NaN : cumulative ? distribution.tails(x)[0] : distribution.density(x);
const upperTail = (distribution: Distribution, x: number): number => (x < 0 ? NaN : distribution.tails(x)[1]);
const lowerQuantile = (distribution: Distribution, p: number): number =>
  quantile(distribution.tails, [p, 1 - p]);
const upperQuantile = (distribution: Distribution, p: number): number =>
  quantile(distribution.tails, [1 - p, p]);

function studentAbove(t: number, freedom: number): number {
  const beyond = upperTail(student(freedom), Math.abs(t)) / 2;
  return t < 0 ? 1 - beyond : beyond;
}

function beta(x: number, a: number, b: number, cumulative: boolean, from = 0, to = 1): number {
  need(x >= from && x <= to && from < to);
  return valueOf(betaOf(a, b), (x - from) / (to - from), cumulative) / (cumulative ? 1 : to - from);
}

function binomial(hits: number, trials: number, p: number, cumulative: boolean): number {
  need(hits >= 0 && hits <= trials && p >= 0 && p <= 1);
  if (cumulative) return hits === trials ? 1 : betaTails(hits + 1, trials - hits, p)[1];
  return Math.exp(logCombinations(trials, hits) + timesLog(hits, p) + timesLog(trials - hits, 1 - p));
}

function binomialQuantile(trials: number, p: number, level: number): number {
  need(trials >= 0 && trials < 2 ** 52 && p >= 0 && p <= 1 && level >= 0 && level <= 1);
  let [low, high] = [0, trials];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (binomial(middle, trials, p, true) >= level * (1 - 1e-14)) high = middle;
    else low = middle + 1;
  }
  return low;
}

function negativeBinomial(misses: number, hits: number, p: number, cumulative = false): number {
  need(misses >= 0 && hits >= 1 && p >= 0 && p <= 1);
  return cumulative ? betaTails(hits, misses + 1, p)[0] : p * binomial(hits - 1, misses + hits - 1, p, false);
}

function hypergeometric(
  hits: number,
  drawn: number,
  marked: number,
  all: number,
  cumulative = false,
): number {
  need(hits >= 0 && drawn > 0 && marked > 0 && drawn <= all && marked <= all && hits <= 1e7);
  const [fewest, most] = [Math.max(0, drawn + marked - all), Math.min(drawn, marked)];
  let chance = 0;
  for (let count = Math.max(fewest, cumulative ? 0 : hits); count <= Math.min(hits, most); count++) {
    chance += Math.exp(
      logCombinations(marked, count) +
        logCombinations(all - marked, drawn - count) -
        logCombinations(all, drawn),
    );
  }
  return Math.min(1, chance);
}

function tTest(first: Matrix, second: Matrix, tails: number, kind: number): number {
  need((tails === 1 || tails === 2) && kind >= 1 && kind <= 3);
  const chance = (difference: number, spread: number, freedom: number): number =>
    tails * studentAbove(Math.abs(divide(difference, Math.sqrt(spread))), freedom);
  if (kind === 1) {
    const [xs, ys] = pairsOf(first, second);
    const gaps = xs.map((x, index) => x - (ys[index] ?? 0));
    return chance(mean(gaps), variance(gaps) / gaps.length, gaps.length - 1);
  }
  const [xs, ys] = [numbersOf([first]), numbersOf([second])];
  const [m, n, difference] = [xs.length, ys.length, mean(xs) - mean(ys)];
  const [a, b] = [variance(xs) / m, variance(ys) / n];
  if (kind === 3) return chance(difference, a + b, (a + b) ** 2 / (a ** 2 / (m - 1) + b ** 2 / (n - 1)));
  const pooled = (a * m * (m - 1) + b * n * (n - 1)) / (m + n - 2);
  return chance(difference, pooled * (1 / m + 1 / n), m + n - 2);
}

function chiSquaredTest(observed: Matrix, expected: Matrix): number {
  const [counts, means] = pairsOf(observed, expected);
  const statistic = total(means, (wanted, index) => divide(((counts[index] ?? 0) - wanted) ** 2, wanted));
  const freedom = (observed.rows - 1) * (observed.columns - 1) || observed.size - 1 || fail("#N/A");
  return upperTail(chiSquared(freedom), statistic);
}

function confidence(
  quantileAt: (level: number) => number,
  level: number,
  spread: number,
  size: number,
): number {
  need(level > 0 && level < 1 && spread > 0 && size >= 1);
  return (quantileAt(level) * spread) / Math.sqrt(size);
}

export const DISTRIBUTIONS: FunctionTable = {
  NormSDist: define("n", normal),
  Norm_S_Dist: define("nb", (z, cumulative) => (cumulative ? normal(z) : normalDensity(z))),
  "NormDist Norm_Dist": define("nnnb", (x, centre, spread, cumulative) => {
    const z = standardize(x, centre, spread);
    return cumulative ? normal(z) : normalDensity(z) / spread;
  }),
  "NormSInv Norm_S_Inv": define("n", normalQuantile),
  "NormInv Norm_Inv": define("nnn", (p, centre, spread) =>
    spread > 0 ? centre + spread * normalQuantile(p) : NaN,
  ),
  Phi: define("n", normalDensity),
  Gauss: define("n", (z) => normal(z) - 0.5),
  LogNormDist: define("nnn", logNormal),
  LogNorm_Dist: define("nnnb", logNormal),
  "LogInv LogNorm_Inv": define("nnn", (p, centre, spread) =>
    p > 0 && spread > 0 ? Math.exp(centre + spread * normalQuantile(p)) : NaN,
  ),

  T_Dist: define("nib", (t, freedom, cumulative) =>
    cumulative ? studentAbove(-t, freedom) : student(freedom).density(t) / 2,
  ),
  T_Dist_RT: define("ni", studentAbove),
  T_Dist_2T: define("ni", (t, freedom) => upperTail(student(freedom), t)),
  TDist: define("nii", (t, freedom, tails) =>
    t >= 0 && (tails === 1 || tails === 2) ? tails * studentAbove(t, freedom) : NaN,
  ),
  T_Inv: define(
    "ni",
    (p, freedom) => Math.sign(p - 0.5) * upperQuantile(student(freedom), 2 * Math.min(p, 1 - p)),
  ),
  "TInv T_Inv_2T": define("ni", (p, freedom) => upperQuantile(student(freedom), p)),
  ChiSq_Dist: define("nib", (x, freedom, cumulative) => valueOf(chiSquared(freedom), x, cumulative)),
  "ChiDist ChiSq_Dist_RT": define("ni", (x, freedom) => upperTail(chiSquared(freedom), x)),
  ChiSq_Inv: define("ni", (p, freedom) => lowerQuantile(chiSquared(freedom), p)),
  "ChiInv ChiSq_Inv_RT": define("ni", (p, freedom) => upperQuantile(chiSquared(freedom), p)),
  F_Dist: define("niib", (x, top, bottom, cumulative) => valueOf(fisher(top, bottom), x, cumulative)),
  "FDist F_Dist_RT": define("nii", (x, top, bottom) => upperTail(fisher(top, bottom), x)),
  F_Inv: define("nii", (p, top, bottom) => lowerQuantile(fisher(top, bottom), p)),
  "FInv F_Inv_RT": define("nii", (p, top, bottom) => upperQuantile(fisher(top, bottom), p)),
  "GammaDist Gamma_Dist": define("nnnb", (x, shape, scale, cumulative) =>
    valueOf(gammaOf(shape, scale), x, cumulative),
  ),
  "GammaInv Gamma_Inv": define("nnn", (p, shape, scale) => lowerQuantile(gammaOf(shape, scale), p)),
  BetaDist: define("nnn|nn", (x, a, b, from, to) => beta(x, a, b, true, from, to)),
  Beta_Dist: define("nnnb|nn", beta),
  "BetaInv Beta_Inv": define("nnn|nn", (p, a, b, from = 0, to = 1) =>
    p > 0 && from < to ? from + (to - from) * lowerQuantile(betaOf(a, b), p) : NaN,
  ),
  "ExponDist Expon_Dist": define("nnb", (x, rate, cumulative) => {
    need(x >= 0 && rate > 0);
    return cumulative ? -Math.expm1(-rate * x) : rate * Math.exp(-rate * x);
  }),
  "Weibull Weibull_Dist": define("nnnb", (x, shape, scale, cumulative) => {
    need(x >= 0 && shape > 0 && scale > 0);
    const hazard = (x / scale) ** shape;
    return cumulative
      ? -Math.expm1(-hazard)
      : (shape / scale) * (x / scale) ** (shape - 1) * Math.exp(-hazard);
  }),

  "BinomDist Binom_Dist": define("iinb", binomial),
  Binom_Dist_Range: define("ini|i", (trials, p, from, to = from) => {
    need(from >= 0 && from <= to);
    if (from === to) return binomial(from, trials, p, false);
    return binomial(to, trials, p, true) - (from > 0 ? binomial(from - 1, trials, p, true) : 0);
  }),
  "CritBinom Binom_Inv": define("inn", binomialQuantile),
  NegBinomDist: define("iin", negativeBinomial),
  NegBinom_Dist: define("iinb", negativeBinomial),
  HypGeomDist: define("iiii", hypergeometric),
  HypGeom_Dist: define("iiiib", hypergeometric),
  "Poisson Poisson_Dist": define("inb", (count, rate, cumulative) => {
    need(count >= 0 && rate >= 0);
    return cumulative ? gammaTails(count + 1, rate)[1] : gammaOf(count + 1, 1).density(rate);
  }),

  "Confidence Confidence_Norm": define("nni", (...values) =>
    confidence((level) => -normalQuantile(level / 2), ...values),
  ),
  Confidence_T: define("nni", (level, spread, size) =>
    size === 1
      ? fail("#DIV/0!")
      : confidence((p) => upperQuantile(student(size - 1), p), level, spread, size),
  ),
  "TTest T_Test": define("mmii", tTest),
  "ChiTest ChiSq_Test": define("mm", chiSquaredTest),
  "FTest F_Test": define("ll", (xs, ys) => {
    const ratio = divide(variance(xs), variance(ys)) || fail("#DIV/0!");
    return 2 * Math.min(...fisher(xs.length - 1, ys.length - 1).tails(ratio));
  }),
  "ZTest Z_Test": define("ln|n", (xs, centre, spread = Math.sqrt(variance(xs))) =>
    normal(-divide(mean(xs) - centre, spread / Math.sqrt(xs.length))),
  ),
};
