/** The gamma and beta functions behind the distributions, to about thirteen digits in either tail. */

/** The chances of a value at most x, and of one above it. The smaller is never found by subtraction. */
export type Tails = [lower: number, upper: number];

const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];
const MOST_TERMS = 100_000;
const TINY = 1e-300;

export function logGamma(x: number): number {
  if (!(x > 0)) return NaN;
  if (x === 1 || x === 2) return 0;
  let [z, product] = [x, 1];
  while (z < 10) product *= z++;
  const series = STIRLING.reduceRight((sum, term) => sum / (z * z) + term, 0) / z;
  return (z - 0.5) * Math.log(z) - z + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}

export function factorial(n: number): number {
  let product = n < 0 ? NaN : 1;
  for (let factor = 2; factor <= n && product < Infinity; factor++) product *= factor;
  return product;
}

export function gamma(x: number): number {
  if (Number.isInteger(x)) return factorial(x - 1);
  return x > 0 ? Math.exp(logGamma(x)) : Math.PI / (Math.sin(Math.PI * x) * gamma(1 - x));
}

export function combinations(n: number, k: number): number {
  if (k < 0 || k > n) return NaN;
  let ways = 1;
  for (let taken = 1; taken <= Math.min(k, n - k) && ways < Infinity; taken++) {
    const exact = ways * (n - taken + 1);
    ways = exact < Infinity ? exact / taken : (ways / taken) * (n - taken + 1);
  }
  return Math.round(ways);
}

export const logBeta = (a: number, b: number): number => logGamma(a) + logGamma(b) - logGamma(a + b);

export const logCombinations = (n: number, k: number): number => -Math.log(n + 1) - logBeta(k + 1, n - k + 1);

/** `power` times the logarithm of x, where a power of 0 wins over an x of 0. */
export const timesLog = (power: number, x: number): number => (power === 0 ? 0 : power * Math.log(x));

/** b(0) + a(1) / (b(1) + a(2) / (b(2) + …)), by Lentz's method. */
function continuedFraction(a: (n: number) => number, b: (n: number) => number): number {
  let value = b(0) || TINY;
  let [c, d] = [value, 0];
  for (let n = 1; n < MOST_TERMS; n++) {
    d = 1 / (b(n) + a(n) * d || TINY);
    c = b(n) + a(n) / c || TINY;
    value *= c * d;
    if (!(Math.abs(c * d - 1) > 3e-16)) return value;
  }
  return NaN;
}

export function gammaTails(shape: number, x: number): Tails {
  if (x <= 0) return [0, 1];
  const front = Math.exp(shape * Math.log(x) - x - logGamma(shape));
  if (x >= shape + 1) {
    const upper =
      front /
      continuedFraction(
        (n) => n * (shape - n),
        (n) => x + 2 * n + 1 - shape,
      );
    return [1 - upper, upper];
  }
  let [term, sum] = [1 / shape, 1 / shape];
  for (let n = 1; term > sum * 1e-17; n++) {
    if (n > MOST_TERMS) return [NaN, NaN];
    sum += term *= x / (shape + n);
  }
  return [front * sum, 1 - front * sum];
}

/** `rest` is 1 - x, for a caller who knows it more exactly. */
export function betaTails(a: number, b: number, x: number, rest = 1 - x): Tails {
  if (x <= 0) return [0, 1];
  if (rest <= 0) return [1, 0];
  const lowerOf = (a: number, b: number, x: number, rest: number): number => {
    const numerator = (n: number): number => {
      const m = n >> 1;
      return (x * (n % 2 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + n - 1) * (a + n));
    };
    return (
      Math.exp(a * Math.log(x) + b * Math.log(rest) - logBeta(a, b)) /
      a /
      continuedFraction(numerator, () => 1)
    );
  };
  const isLow = x < (a + 1) / (a + b + 2);
  const tail = isLow ? lowerOf(a, b, x, rest) : lowerOf(b, a, rest, x);
  return isLow ? [tail, 1 - tail] : [1 - tail, tail];
}

/** The x of 0 or more that has these tails, by bisection on the smaller one. */
export function quantile(tailsAt: (x: number) => Tails, [lower, upper]: Tails): number {
  if (!(lower >= 0 && upper > 0)) return NaN;
  if (lower === 0) return 0;
  const isBelow = (x: number): boolean => (lower < upper ? tailsAt(x)[0] < lower : tailsAt(x)[1] > upper);
  let high = 1;
  while (high < Infinity && isBelow(high)) high *= 2;
  while (high > TINY && high < Infinity && !isBelow(high / 2)) high /= 2;
  let low = high / 2;
  for (let round = 0; round < 53; round++) {
    const middle = (low + high) / 2;
    if (isBelow(middle)) low = middle;
    else high = middle;
  }
  return Number.isNaN(tailsAt(high)[0]) ? NaN : high;
}
