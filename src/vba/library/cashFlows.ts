/**
 * The arithmetic that VBA's financial functions share with Excel's. Money paid out is negative, and `due` is 1
 * when payments fall at the start of each period. A result that does not exist is NaN.
 */

const growth = (rate: number, periods: number): number => (1 + rate) ** periods;

/** What one paid each period has become after the last. */
function annuity(rate: number, periods: number, due: number): number {
  if (rate === 0) return periods;
  const gain = rate > -1 ? Math.expm1(periods * Math.log1p(rate)) : growth(rate, periods) - 1;
  return ((1 + rate * due) * gain) / rate;
}

export function futureValue(rate: number, periods: number, paid: number, present = 0, due = 0): number {
  return -(present * growth(rate, periods) + paid * annuity(rate, periods, due));
}

export function presentValue(rate: number, periods: number, paid: number, future = 0, due = 0): number {
  return -(future + paid * annuity(rate, periods, due)) / growth(rate, periods);
}

export function payment(rate: number, periods: number, present: number, future = 0, due = 0): number {
  return -(future + present * growth(rate, periods)) / annuity(rate, periods, due);
}

/** The interest in the payment of `period`, which counts from 1. */
export function interestPaid(
  rate: number,
  period: number,
  periods: number,
  present: number,
  future = 0,
  due = 0,
): number {
  if (period < 1 || period >= periods + 1) return NaN;
  if (due && period === 1) return 0;
  const paid = payment(rate, periods, present, future, due);
  return (futureValue(rate, period - 1, paid, present, due) * rate) / (1 + rate * due);
}

export function principalPaid(
  rate: number,
  period: number,
  periods: number,
  present: number,
  future = 0,
  due = 0,
): number {
  return (
    payment(rate, periods, present, future, due) - interestPaid(rate, period, periods, present, future, due)
  );
}

export function periodCount(rate: number, paid: number, present: number, future = 0, due = 0): number {
  if (rate === 0) return -(present + future) / paid;
  const perpetuity = (paid * (1 + rate * due)) / rate;
  return Math.log((perpetuity - future) / (perpetuity + present)) / Math.log1p(rate);
}

/** The rate above -1 at which `balance` is 0, by Newton's method from `guess`. */
export function solveRate(balance: (rate: number) => number, guess: number): number {
  let rate = guess;
  for (let round = 0; round < 200 && rate > -1; round++) {
    const width = 1e-6 * Math.min(1 + rate, Math.max(1e-2, Math.abs(rate)));
    const step = (balance(rate) * 2 * width) / (balance(rate + width) - balance(rate - width));
    if (Math.abs(step) < 1e-12 * Math.max(1, Math.abs(rate))) return rate - step;
    rate = rate - step > -1 ? rate - step : (rate - 1) / 2;
  }
  return NaN;
}

export function annuityRate(
  periods: number,
  paid: number,
  present: number,
  future = 0,
  due = 0,
  guess = 0.1,
): number {
  if (periods <= 0) return NaN;
  const rate = solveRate((rate) => future - futureValue(rate, periods, paid, present, due), guess);
  // Over very many periods the future value is too steep to follow, and the present value is not.
  return Number.isNaN(rate)
    ? solveRate((rate) => present - presentValue(rate, periods, paid, future, due), guess)
    : rate;
}

/** The first flow falls at the end of the first period. */
export function netPresentValue(rate: number, flows: readonly number[]): number {
  return flows.reduce((total, flow, index) => total + flow / growth(rate, index + 1), 0);
}

export const changesSign = (flows: readonly number[]): boolean =>
  flows.some((flow) => flow > 0) && flows.some((flow) => flow < 0);

export function internalRate(flows: readonly number[], guess = 0.1): number {
  if (!changesSign(flows)) return NaN;
  const balance = (rate: number): number => netPresentValue(rate, flows) * (1 + rate);
  const rate = solveRate(balance, guess);
  return Number.isNaN(rate) ? solveRate(balance, 0) : rate;
}

export function modifiedInternalRate(
  flows: readonly number[],
  financeRate: number,
  reinvestRate: number,
): number {
  if (!changesSign(flows)) return NaN;
  const received = netPresentValue(
    reinvestRate,
    flows.map((flow) => Math.max(flow, 0)),
  );
  const spent = netPresentValue(
    financeRate,
    flows.map((flow) => Math.min(flow, 0)),
  );
  const ratio = (-received * growth(reinvestRate, flows.length)) / (spent * (1 + financeRate));
  return ratio ** (1 / (flows.length - 1)) - 1;
}

export function decliningBalance(
  cost: number,
  salvage: number,
  life: number,
  period: number,
  factor = 2,
): number {
  if (cost < 0 || salvage < 0 || period <= 0 || period > life || factor <= 0) return NaN;
  const rate = Math.min(1, factor / life);
  const before = cost * (1 - rate) ** Math.max(0, period - 1);
  return Math.max(0, Math.min(before * rate, before - salvage));
}

export function sumOfYearsDigits(cost: number, salvage: number, life: number, period: number): number {
  if (salvage < 0 || period <= 0 || period > life) return NaN;
  return ((cost - salvage) * (life - period + 1) * 2) / (life * (life + 1));
}
