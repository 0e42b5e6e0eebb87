import {
  add,
  concatenate,
  divide,
  divideWhole,
  modulo,
  multiply,
  type Operation,
  power,
  subtract,
} from "./arithmetic";
import { compare, isSameObject, like } from "./comparison";
import { and, eqv, imp, or, xor } from "./logic";

const OPERATIONS = {
  "+": add,
  "-": subtract,
  "*": multiply,
  "/": divide,
  "\\": divideWhole,
  mod: modulo,
  "^": power,
  "&": concatenate,
  is: isSameObject,
  and,
  or,
  xor,
  eqv,
  imp,
};

/** Whether each holds when the left side is less, equal and greater. */
export const COMPARISONS = {
  "=": [false, true, false],
  "<>": [true, false, true],
  "<": [true, false, false],
  "<=": [true, true, false],
  ">": [false, false, true],
  ">=": [false, true, true],
} as const;

export type Comparison = keyof typeof COMPARISONS;
export type BinaryOperator = keyof typeof OPERATIONS | Comparison | "like";

export const isComparison = (operator: BinaryOperator): operator is Comparison =>
  Object.hasOwn(COMPARISONS, operator);

/** What an operator does to two values of any type. */
export function variantOperator(
  operator: BinaryOperator,
  ignoreCase: boolean,
  leftTyped = false,
  rightTyped = false,
): Operation {
  if (operator === "like") return like(ignoreCase);
  if (!isComparison(operator)) return OPERATIONS[operator];
  const [less, equal, greater] = COMPARISONS[operator];
  const how = { ignoreCase, leftTyped, rightTyped };
  return (a, b) => {
    const order = compare(a, b, how);
    if (order === null) return null;
    return order < 0 ? less : order > 0 ? greater : equal;
  };
}
