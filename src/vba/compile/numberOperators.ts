// Operators on plain numbers. Each has its own closure, so that the engine compiles each for what it does.
import { quotient, raise, remainder, wholeQuotient } from "../values/arithmetic";
import { overflow } from "../values/errors";
import type { BinaryOperator, Comparison } from "../values/operators";
import { type DeclaredType, VarType } from "../values/value";
import { numberAt, type Operand, type Run } from "./code";

const RANGES = new Map<VarType, [number, number]>([
  [VarType.Byte, [0, 255]],
  [VarType.Integer, [-32_768, 32_767]],
  [VarType.Long, [-2_147_483_648, 2_147_483_647]],
  [VarType.Date, [-657_434.999_999, 2_958_465.999_999]],
]);

export const rangeOf = (type: DeclaredType): [least: number, most: number] =>
  RANGES.get(type.code) ?? [-Number.MAX_VALUE, Number.MAX_VALUE];

export function within(number: number, least: number, most: number): number {
  if (number >= least && number <= most) return number;
  throw overflow();
}

/** The operands of \, Mod and the logical operators must be whole already. */
export function numberOperator(
  operator: BinaryOperator,
  type: DeclaredType,
  { slot: a, run: left }: Operand,
  { slot: b, run: right }: Operand,
): Run<number> | undefined {
  const [least, most] = rangeOf(type);
  // Whole numbers have no negative zero. Adding -0 changes nothing.
  const zero = RANGES.has(type.code) ? 0 : -0;
  switch (operator) {
    case "+":
      return (frame) => within(numberAt(frame, a, left) + numberAt(frame, b, right), least, most);
    case "-":
      return (frame) => within(numberAt(frame, a, left) - numberAt(frame, b, right), least, most);
    case "*":
      return (frame) => within(numberAt(frame, a, left) * numberAt(frame, b, right) + zero, least, most);
    case "/":
      return (frame) => quotient(numberAt(frame, a, left), numberAt(frame, b, right));
    case "^":
      return (frame) => raise(numberAt(frame, a, left), numberAt(frame, b, right));
    case "\\":
      return (frame) =>
        within(wholeQuotient(numberAt(frame, a, left), numberAt(frame, b, right)), least, most);
    case "mod":
      return (frame) => remainder(numberAt(frame, a, left), numberAt(frame, b, right));
    case "and":
      return (frame) => numberAt(frame, a, left) & numberAt(frame, b, right);
    case "or":
      return (frame) => numberAt(frame, a, left) | numberAt(frame, b, right);
    case "xor":
      return (frame) => numberAt(frame, a, left) ^ numberAt(frame, b, right);
    default:
      return undefined;
  }
}

export function numberComparison(
  operator: Comparison,
  { slot: a, run: left }: Operand,
  { slot: b, run: right }: Operand,
): Run<boolean> {
  switch (operator) {
    case "=":
      return (frame) => numberAt(frame, a, left) === numberAt(frame, b, right);
    case "<>":
      return (frame) => numberAt(frame, a, left) !== numberAt(frame, b, right);
    case "<":
      return (frame) => numberAt(frame, a, left) < numberAt(frame, b, right);
    case "<=":
      return (frame) => numberAt(frame, a, left) <= numberAt(frame, b, right);
    case ">":
      return (frame) => numberAt(frame, a, left) > numberAt(frame, b, right);
    case ">=":
      return (frame) => numberAt(frame, a, left) >= numberAt(frame, b, right);
  }
}
