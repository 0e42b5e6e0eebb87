import { isExactType, negate, widened } from "../values/arithmetic";
import { finite, roundToEven, toDouble } from "../values/convert";
import { invalidArgument } from "../values/errors";
import { exact, powerOfTen, rescale } from "../values/exact";
import { ExactNumber, typeOf, type Value, VarType } from "../values/value";
import { defineFunctions } from "./builtin";

/** Abs, Int, Fix and Round give the type that they were given. */
function keepingType(value: Value, change: (number: number) => number): Value {
  if (typeof value === "number") return change(value);
  if (value === null) return null;
  const type = typeOf(value);
  if (type === VarType.Empty || type === VarType.Boolean)
    return widened(VarType.Integer, change(toDouble(value)));
  return widened(
    type === VarType.String || isExactType(type) ? VarType.Double : type,
    change(toDouble(value)),
  );
}

function wholePart(value: Value, downward: boolean): Value {
  if (!(value instanceof ExactNumber))
    return keepingType(value, downward ? Math.floor : (number) => Math.trunc(number) + 0);
  const one = powerOfTen(value.scale);
  const below = downward && value.units % one < 0n ? 1n : 0n;
  return exact(value.type, { units: value.units / one - below, scale: 0 });
}

const MAX_PLACES = 22;

function round(value: Value, places = 0): Value {
  if (places < 0 || (places > MAX_PLACES && !(value instanceof ExactNumber))) throw invalidArgument();
  if (value instanceof ExactNumber) {
    return places >= value.scale
      ? value
      : exact(value.type, { units: rescale(value, places), scale: places });
  }
  if (typeof value === "boolean") return value;
  const scale = 10 ** places;
  return keepingType(value, (number) =>
    Math.abs(number * scale) < 2 ** 52 ? roundToEven(number * scale) / scale : number,
  );
}

function defined(result: number): number {
  if (result - result !== 0) throw invalidArgument();
  return result;
}

export const MATHS = defineFunctions({
  "Abs(Number)": (value: Value) =>
    value instanceof ExactNumber ? (value.units < 0n ? negate(value) : value) : keepingType(value, Math.abs),
  "Int(Number)": (value: Value) => wholePart(value, true),
  "Fix(Number)": (value: Value) => wholePart(value, false),
  "Round(Number, NumDigitsAfterDecimal?: Long)": round,
  "Sgn(Number: Double): Integer|Null": (number: number) => Math.sign(number) + 0,
  "Sqr(Number: Double): Double": (number: number) => defined(Math.sqrt(number)),
  "Log(Number: Double): Double": (number: number) => defined(Math.log(number)),
  "Exp(Number: Double): Double": (number: number) => finite(Math.exp(number)),
  "Sin(Number: Double): Double": Math.sin,
  "Cos(Number: Double): Double": Math.cos,
  "Tan(Number: Double): Double": Math.tan,
  "Atn(Number: Double): Double": Math.atan,
});
