import * as flows from "../../library/cashFlows";
import { define, type FunctionTable, type WorksheetFunction } from "./define";
import { product, roundTo } from "./maths";
import { divide, fail, need, numbersOf, toNumber, total, type Matrix } from "./operands";

const ofAnnuity = (run: typeof flows.payment): WorksheetFunction =>
  define("nnn|nb", (rate, second, third, fourth, due = false) =>
    run(rate, second, third, fourth, Number(due)),
  );

const ofPeriod = (run: typeof flows.interestPaid): WorksheetFunction =>
  define("nnnn|nb", (rate, period, periods, present, future, due = false) =>
    run(rate, period, periods, present, future, Number(due)),
  );

const cumulative = (run: typeof flows.interestPaid): WorksheetFunction =>
  define("nnniin", (rate, periods, present, first, last, due) => {
    need(
      rate > 0 &&
        present > 0 &&
        first >= 1 &&
        first <= last &&
        last <= Math.min(periods, 1e6) &&
        (due === 0 || due === 1),
    );
    let sum = 0;
    for (let period = first; period <= last; period++) sum += run(rate, period, periods, present, 0, due);
    return sum;
  });

/** The worth of payments on given days, on the first of them, as a function of the yearly rate. */
function datedWorth(amounts: Matrix, dates: Matrix): (rate: number) => number {
  const values = amounts.whole().flat().map(toNumber);
  const days = dates.whole().flat().map(toNumber).map(Math.trunc);
  const [start = 0] = days;
  need(values.length === days.length && days.every((day) => day >= start));
  return (rate) =>
    total(values, (value, index) => value / (1 + rate) ** (((days[index] ?? 0) - start) / 365));
}

function fixedDecliningBalance(
  cost: number,
  salvage: number,
  life: number,
  period: number,
  months = 12,
): number {
  need(cost >= 0 && salvage >= 0 && life > 0 && period >= 1 && months >= 1 && months <= 12);
  need(period <= life + Number(months < 12));
  if (cost === 0) return 0;
  const rate = roundTo(1 - (salvage / cost) ** (1 / life), 3);
  const first = (cost * rate * months) / 12;
  if (period === 1) return first;
  return (cost - first) * (1 - rate) ** (period - 2) * rate * (period > life ? (12 - months) / 12 : 1);
}

function variableDecliningBalance(
  cost: number,
  salvage: number,
  life: number,
  from: number,
  to: number,
  factor = 2,
  noSwitch = false,
): number {
  need(cost >= 0 && from >= 0 && from <= to && to <= Math.min(life, 1e6) && factor >= 0);
  let [worth, sum] = [cost, 0];
  for (let period = 0; period < to; period++) {
    const straight = noSwitch ? 0 : (worth - salvage) / (life - period);
    const amount = Math.max(straight, Math.min((worth * factor) / life, worth - salvage));
    sum += amount * Math.max(0, Math.min(period + 1, to) - Math.max(period, from));
    worth -= amount;
  }
  return sum;
}

/** `convert` gets the part after the point, the denominator, and the power of ten that holds it. */
const ofFraction = (
  convert: (part: number, denominator: number, scale: number) => number,
): WorksheetFunction =>
  define("ni", (price, denominator) => {
    if (denominator === 0) fail("#DIV/0!");
    return Math.trunc(price) + convert(price % 1, denominator, 10 ** Math.ceil(Math.log10(denominator)));
  });

export const FINANCIAL: FunctionTable = {
  Pv: ofAnnuity(flows.presentValue),
  Fv: ofAnnuity(flows.futureValue),
  Pmt: ofAnnuity(flows.payment),
  NPer: ofAnnuity(flows.periodCount),
  Ipmt: ofPeriod(flows.interestPaid),
  Ppmt: ofPeriod(flows.principalPaid),
  CumIPmt: cumulative(flows.interestPaid),
  CumPrinc: cumulative(flows.principalPaid),
  Ispmt: define("nnnn", (rate, period, periods, present) => present * rate * (divide(period, periods) - 1)),
  Rate: define("nnn|nbn", (periods, paid, present, future, due = false, guess = 0.1) =>
    flows.annuityRate(periods, paid, present, future, Number(due), guess),
  ),
  Npv: define("n*", (rate, values) =>
    rate === -1 ? fail("#DIV/0!") : flows.netPresentValue(rate, numbersOf(values)),
  ),
  Irr: define("l|n", flows.internalRate),
  MIrr: define("lnn", (values, ...rates) =>
    flows.changesSign(values) ? flows.modifiedInternalRate(values, ...rates) : fail("#DIV/0!"),
  ),
  Xnpv: define("nmm", (rate, amounts, dates) => datedWorth(amounts, dates)(rate)),
  Xirr: define("mm|n", (amounts, dates, guess = 0.1) =>
    flows.changesSign(numbersOf([amounts])) ? flows.solveRate(datedWorth(amounts, dates), guess) : NaN,
  ),
  FVSchedule: define("nl", (principal, rates) => product([principal, ...rates.map((rate) => 1 + rate)])),
  Effect: define("ni", (rate, periods) =>
    rate > 0 && periods >= 1 ? (1 + rate / periods) ** periods - 1 : NaN,
  ),
  Nominal: define("ni", (rate, periods) =>
    rate > 0 && periods >= 1 ? periods * ((1 + rate) ** (1 / periods) - 1) : NaN,
  ),
  Rri: define("nnn", (periods, present, future) =>
    periods > 0 ? (future / present) ** (1 / periods) - 1 : NaN,
  ),
  PDuration: define("nnn", (rate, present, future) =>
    rate > 0 && present > 0 ? Math.log(future / present) / Math.log1p(rate) : NaN,
  ),
  Sln: define("nnn", (cost, salvage, life) => divide(cost - salvage, life)),
  Syd: define("nnnn", flows.sumOfYearsDigits),
  Ddb: define("nnnn|n", flows.decliningBalance),
  Db: define("nnni|i", fixedDecliningBalance),
  Vdb: define("nnnnn|nb", variableDecliningBalance),
  DollarDe: ofFraction((part, denominator, scale) => (part * scale) / denominator),
  DollarFr: ofFraction((part, denominator, scale) => (part * denominator) / scale),
};
