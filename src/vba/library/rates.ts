// VBA's Rate and IRR follow secants from the guess, and give up sooner than the worksheet functions do.
import { changesSign, futureValue, netPresentValue } from "./cashFlows";

const MAX_ROUNDS = 40;
const TOLERANCE = 1e-7;
const FIRST_STEP = 1e-5;

/** The first rate that is good enough, or NaN if the search runs out of rounds or reaches -100%. */
function bySecants(
  balance: (rate: number) => number,
  [first, second]: [number, number],
  isDone: (left: number, step: number) => boolean,
): number {
  let [before, rate] = [first, second];
  let [leftBefore, left] = [balance(before), balance(rate)];
  for (let round = 0; round < MAX_ROUNDS && rate > -1; round++) {
    const step = left === 0 ? 0 : ((rate - before) * left) / (left - leftBefore);
    [before, leftBefore] = [rate, left];
    rate -= step;
    left = balance(rate);
    if (rate > -1 && isDone(Math.abs(left), Math.abs(step))) return rate;
  }
  return NaN;
}

export function rateOfAnnuity(
  periods: number,
  paid: number,
  present: number,
  future = 0,
  due = 0,
  guess = 0.1,
): number {
  if (periods <= 0 || guess <= -1) return NaN;
  const balance = (rate: number): number => future - futureValue(rate, periods, paid, present, due);
  const second = guess === 0 ? FIRST_STEP : balance(guess) > 0 ? guess / 2 : guess * 2;
  // Where rounding alone keeps the balance above the tolerance, VBA fails or not by chance. Here that is a result.
  const isDone = (left: number, step: number): boolean => left < TOLERANCE || step < 1e-15;
  const rate = bySecants(balance, [guess, second], isDone);
  return balance(rate - TOLERANCE) * balance(rate + TOLERANCE) <= 0 || Math.abs(balance(rate)) < TOLERANCE
    ? rate
    : NaN;
}

export function rateOfReturn(flows: readonly number[], guess = 0.1): number {
  if (!changesSign(flows) || guess <= -1) return NaN;
  const balance = (rate: number): number => netPresentValue(rate, flows);
  const largest = flows.reduce((most, flow) => Math.max(most, Math.abs(flow)), 0);
  const second = guess + (balance(guess) > 0 ? FIRST_STEP : -FIRST_STEP);
  return bySecants(balance, [guess, second], (left, step) => left < TOLERANCE * largest && step < TOLERANCE);
}
