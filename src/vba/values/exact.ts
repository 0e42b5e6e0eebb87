// Currency, Decimal and LongLong, whose digits a Double cannot hold.
import { overflow, VbaError } from "./errors";
import { ExactNumber, VarType } from "./value";

const CURRENCY_SCALE = 4;
const MAX_DECIMAL_SCALE = 28;
const DECIMAL_LIMIT = 2n ** 96n;

export interface Scaled {
  readonly units: bigint;
  readonly scale: number;
}

export const powerOfTen = (exponent: number): bigint => 10n ** BigInt(exponent);
const magnitude = (units: bigint): bigint => (units < 0n ? -units : units);

function divideToEven(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  const excess = 2n * magnitude(dividend % divisor) - magnitude(divisor);
  if (excess < 0n || (excess === 0n && quotient % 2n === 0n)) return quotient;
  return dividend < 0n === divisor < 0n ? quotient + 1n : quotient - 1n;
}

/** The units at another scale, with a half going to the even side. */
export function rescale({ units, scale }: Scaled, to: number): bigint {
  return to >= scale ? units * powerOfTen(to - scale) : divideToEven(units, powerOfTen(scale - to));
}

/** Rounds a number to what the type can hold. */
export function exact(type: VarType, number: Scaled): ExactNumber {
  if (type !== VarType.Decimal) {
    const scale = type === VarType.Currency ? CURRENCY_SCALE : 0;
    const units = rescale(number, scale);
    if (BigInt.asIntN(64, units) !== units) throw overflow();
    return new ExactNumber(type, units, scale);
  }
  for (let scale = Math.max(0, Math.min(number.scale, MAX_DECIMAL_SCALE)); scale >= 0; scale--) {
    const units = rescale(number, scale);
    if (magnitude(units) < DECIMAL_LIMIT) return new ExactNumber(type, units, scale);
  }
  throw overflow();
}

/** Reads digits in JavaScript's own syntax, such as "-1.25e+3". */
export function parseScaled(text: string): Scaled {
  const [mantissa = "", exponent = "0"] = text.toLowerCase().split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  if (Math.abs(Number(text)) > 1e30) throw overflow();
  if (Math.abs(Number(text)) < 1e-40) return { units: 0n, scale: 0 };
  return { units: BigInt(whole + fraction), scale: fraction.length - Number(exponent) };
}

export function exactText({ units, scale }: Scaled): string {
  const digits = String(magnitude(units)).padStart(scale + 1, "0");
  const point = digits.length - scale;
  const fraction = digits.slice(point).replace(/0+$/, "");
  return `${units < 0n ? "-" : ""}${digits.slice(0, point)}${fraction && "."}${fraction}`;
}

export const exactToDouble = ({ units, scale }: Scaled): number => Number(`${units}e-${scale}`);

export function addScaled(a: Scaled, b: Scaled): Scaled {
  const scale = Math.max(a.scale, b.scale);
  return { units: rescale(a, scale) + rescale(b, scale), scale };
}

export const negateScaled = ({ units, scale }: Scaled): Scaled => ({ units: -units, scale });

export const multiplyScaled = (a: Scaled, b: Scaled): Scaled => ({
  units: a.units * b.units,
  scale: a.scale + b.scale,
});

export function divideScaled(a: Scaled, b: Scaled): Scaled {
  if (b.units === 0n) throw a.units === 0n ? overflow() : new VbaError(11);
  const extra = 2 * MAX_DECIMAL_SCALE + 4;
  return { units: (a.units * powerOfTen(extra)) / b.units, scale: a.scale - b.scale + extra };
}
