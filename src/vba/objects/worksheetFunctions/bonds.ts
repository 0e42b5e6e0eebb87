/** Prices are per 100 of face value. `basis` is a way of counting days: see calendar.ts. */
import { solveRate } from "../../library/cashFlows";
import { addMonths, dayOf, daysBetween, isMonthEnd, yearFraction } from "./calendar";
import { define, type FunctionTable, type WorksheetFunction } from "./define";
import { need, total } from "./operands";

/** The coupon period in which a bond is bought. */
interface Period {
  start: number;
  end: number;
  /** The coupons still to come. */
  coupons: number;
  days: number;
  daysGone: number;
  daysLeft: number;
  perYear: number;
}

function periodOf(settlement: number, maturity: number, perYear: number, basis = 0): Period {
  need(settlement < maturity && [1, 2, 4].includes(perYear));
  const couponDay = (before: number): number =>
    addMonths(maturity, (-before * 12) / perYear, isMonthEnd(maturity));
  let coupons = Math.max(1, (dayOf(maturity).year - dayOf(settlement).year - 1) * perYear);
  while (couponDay(coupons) > settlement) coupons++;
  const [start, end] = [couponDay(coupons), couponDay(coupons - 1)];
  const days = basis === 1 ? end - start : (basis === 3 ? 365 : 360) / perYear;
  const daysGone = daysBetween(start, settlement, basis);
  const daysLeft = basis === 0 ? days - daysGone : daysBetween(settlement, end, basis);
  return { start, end, coupons, days, daysGone, daysLeft, perYear };
}

/** The periods until each payment, and its worth at settlement. */
function payments(
  period: Period,
  rate: number,
  yearlyYield: number,
  redemption: number,
): { waits: number[]; worths: number[] } {
  const { coupons, days, daysGone, perYear } = period;
  const waits = Array.from({ length: coupons }, (_, index) => index + 1 - daysGone / days);
  const amount = (index: number): number => (100 * rate) / perYear + (index === coupons - 1 ? redemption : 0);
  return { waits, worths: waits.map((wait, index) => amount(index) / (1 + yearlyYield / perYear) ** wait) };
}

function cleanPrice(period: Period, rate: number, yearlyYield: number, redemption: number): number {
  const coupon = (100 * rate) / period.perYear;
  const gone = period.daysGone / period.days;
  // The last period earns simple interest.
  if (period.coupons === 1)
    return (redemption + coupon) / (1 + ((1 - gone) * yearlyYield) / period.perYear) - coupon * gone;
  return total(payments(period, rate, yearlyYield, redemption).worths) - coupon * gone;
}

function duration(
  settlement: number,
  maturity: number,
  rate: number,
  yearlyYield: number,
  perYear: number,
  basis?: number,
): number {
  need(rate >= 0 && yearlyYield >= 0);
  const { waits, worths } = payments(periodOf(settlement, maturity, perYear, basis), rate, yearlyYield, 100);
  return total(worths, (worth, index) => worth * (waits[index] ?? 0)) / total(worths) / perYear;
}

const ofPeriod = (field: keyof Period): WorksheetFunction =>
  define("iii|i", (...values) => periodOf(...values)[field]);

/** Paper without coupons: two positive amounts, and the years between two dates. */
const ofDiscountPaper = (run: (first: number, second: number, years: number) => number): WorksheetFunction =>
  define("iinn|i", (settlement, maturity, first, second, basis) => {
    need(settlement < maturity && first > 0 && second > 0);
    return run(first, second, yearFraction(settlement, maturity, basis));
  });

/** Paper that pays all its interest at maturity. `run` gets the repayment and the accrued interest. */
const ofMaturityPaper = (
  run: (given: number, repaid: number, accrued: number, years: number) => number,
): WorksheetFunction =>
  define("iiinn|i", (settlement, maturity, issue, rate, given, basis) => {
    need(settlement < maturity && rate >= 0 && given >= 0);
    const interestTo = (day: number): number => 100 * rate * yearFraction(issue, day, basis);
    return run(
      given,
      100 + interestTo(maturity),
      interestTo(settlement),
      yearFraction(settlement, maturity, basis),
    );
  });

const ofTreasuryBill = (run: (given: number, days: number) => number): WorksheetFunction =>
  define("iin", (settlement, maturity, given) => {
    need(settlement < maturity && maturity <= addMonths(settlement, 12) && given > 0);
    return run(given, maturity - settlement);
  });

function bondEquivalentYield(discount: number, days: number): number {
  if (days <= 182) return (365 * discount) / (360 - discount * days);
  // Beyond half a year, the equivalent bond would have paid a coupon.
  const [years, price] = [days / 365, 1 - (discount * days) / 360];
  return (Math.sqrt(years ** 2 - (2 * years - 1) * (1 - 1 / price)) - years) / (years - 0.5);
}

function accrued(issue: number, settlement: number, rate: number, face = 1000, basis = 0): number {
  need(issue < settlement && rate > 0 && face > 0);
  return face * rate * yearFraction(issue, settlement, basis);
}

/** With actual days, each coupon period that the time from issue touches has a length of its own. */
function accruedByPeriod(issue: number, firstCoupon: number, settlement: number, perYear: number): number {
  const couponDay = (index: number): number =>
    addMonths(firstCoupon, (index * 12) / perYear, isMonthEnd(firstCoupon));
  let [index, periods] = [0, 0];
  while (couponDay(index) > issue) index--;
  for (; couponDay(index) < settlement; index++) {
    const [start, end] = [couponDay(index), couponDay(index + 1)];
    periods += Math.max(0, Math.min(end, settlement) - Math.max(start, issue)) / (end - start);
  }
  return periods / perYear;
}

export const BONDS: FunctionTable = {
  CoupPcd: ofPeriod("start"),
  CoupNcd: ofPeriod("end"),
  CoupNum: ofPeriod("coupons"),
  CoupDays: ofPeriod("days"),
  CoupDayBs: ofPeriod("daysGone"),
  CoupDaysNc: ofPeriod("daysLeft"),
  Price: define("iinnni|i", (settlement, maturity, rate, yearlyYield, redemption, perYear, basis) => {
    need(rate >= 0 && yearlyYield >= 0 && redemption > 0);
    return cleanPrice(periodOf(settlement, maturity, perYear, basis), rate, yearlyYield, redemption);
  }),
  Yield: define("iinnni|i", (settlement, maturity, rate, price, redemption, perYear, basis) => {
    need(rate >= 0 && price > 0 && redemption > 0);
    const period = periodOf(settlement, maturity, perYear, basis);
    return solveRate((guess) => cleanPrice(period, rate, guess, redemption) - price, rate);
  }),
  Duration: define("iinni|i", duration),
  MDuration: define("iinni|i", (...values) => duration(...values) / (1 + values[3] / values[4])),
  AccrInt: define("iiinni|i", (issue, firstCoupon, settlement, rate, face, perYear, basis) => {
    need([1, 2, 4].includes(perYear));
    const simple = accrued(issue, settlement, rate, face, basis);
    return basis === 1 ? face * rate * accruedByPeriod(issue, firstCoupon, settlement, perYear) : simple;
  }),
  AccrIntM: define("iin|ni", accrued),
  Disc: ofDiscountPaper((price, redemption, years) => (1 - price / redemption) / years),
  "IntRate YieldDisc": ofDiscountPaper((paid, redemption, years) => (redemption / paid - 1) / years),
  Received: ofDiscountPaper((paid, discount, years) => paid / (1 - discount * years)),
  PriceDisc: ofDiscountPaper((discount, redemption, years) => redemption * (1 - discount * years)),
  PriceMat: ofMaturityPaper(
    (yearlyYield, repaid, accrued, years) => repaid / (1 + yearlyYield * years) - accrued,
  ),
  YieldMat: ofMaturityPaper((price, repaid, accrued, years) => (repaid / (price + accrued) - 1) / years),
  TBillPrice: ofTreasuryBill((discount, days) => 100 * (1 - (discount * days) / 360)),
  TBillYield: ofTreasuryBill((price, days) => ((100 / price - 1) * 360) / days),
  TBillEq: ofTreasuryBill(bondEquivalentYield),
};
