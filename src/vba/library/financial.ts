import { VbaArray } from "../values/array";
import { budget } from "../values/budget";
import { toDouble } from "../values/convert";
import { invalidArgument, typeMismatch, VbaError } from "../values/errors";
import type { Value } from "../values/value";
import { defineFunctions } from "./builtin";
import * as flows from "./cashFlows";
import { rateOfAnnuity, rateOfReturn } from "./rates";

/** A result that does not exist is an invalid argument. */
function checked<Args extends unknown[]>(compute: (...args: Args) => number): (...args: Args) => number {
  return (...args) => {
    const result = compute(...args);
    if (!Number.isFinite(result)) throw invalidArgument();
    return result + 0;
  };
}

/** Any Due but 0 means the start of each period. */
function annuity(compute: (...args: number[]) => number, dueAt: number): (...args: number[]) => number {
  return checked((...args: number[]) =>
    compute(...args.map((arg, at) => (at === dueAt ? Number(Boolean(arg)) : arg))),
  );
}

function flowsOf(array: Value): number[] {
  if (!(array instanceof VbaArray)) throw typeMismatch();
  if (array.dimensions.length !== 1) throw invalidArgument();
  budget.spend(20 * array.size);
  return array.values().map(toDouble);
}

function modifiedRate(array: Value, financeRate: number, reinvestRate: number): number {
  const values = flowsOf(array);
  if (values.length < 2) return NaN;
  if (!values.some((value) => value < 0)) throw new VbaError(11);
  return flows.changesSign(values) ? flows.modifiedInternalRate(values, financeRate, reinvestRate) : -1;
}

const ASSET = "Cost: Double, Salvage: Double, Life: Double";
const LOAN = "NPer: Double, PV: Double, FV?: Double, Due?: Long";

export const FINANCIAL = defineFunctions({
  "FV(Rate: Double, NPer: Double, Pmt: Double, PV?: Double, Due?: Long): Double": annuity(
    flows.futureValue,
    4,
  ),
  "PV(Rate: Double, NPer: Double, Pmt: Double, FV?: Double, Due?: Long): Double": annuity(
    flows.presentValue,
    4,
  ),
  [`Pmt(Rate: Double, ${LOAN}): Double`]: annuity(flows.payment, 4),
  [`IPmt(Rate: Double, Per: Double, ${LOAN}): Double`]: annuity(flows.interestPaid, 5),
  [`PPmt(Rate: Double, Per: Double, ${LOAN}): Double`]: annuity(flows.principalPaid, 5),
  "NPer(Rate: Double, Pmt: Double, PV: Double, FV?: Double, Due?: Long): Double": annuity(
    flows.periodCount,
    4,
  ),
  "Rate(NPer: Double, Pmt: Double, PV: Double, FV?: Double, Due?: Long, Guess?: Double): Double": annuity(
    rateOfAnnuity,
    4,
  ),
  "NPV(Rate: Double, ValueArray): Double": checked((rate: number, array: Value) =>
    flows.netPresentValue(rate, flowsOf(array)),
  ),
  "IRR(ValueArray, Guess?: Double): Double": checked((array: Value, guess?: number) =>
    rateOfReturn(flowsOf(array), guess),
  ),
  "MIRR(ValueArray, FinanceRate: Double, ReinvestRate: Double): Double": checked(modifiedRate),
  [`SLN(${ASSET}): Double`]: checked(
    (cost: number, salvage: number, life: number) => (cost - salvage) / life,
  ),
  [`SYD(${ASSET}, Period: Double): Double`]: checked(flows.sumOfYearsDigits),
  [`DDB(${ASSET}, Period: Double, Factor?: Double): Double`]: checked(flows.decliningBalance),
});
