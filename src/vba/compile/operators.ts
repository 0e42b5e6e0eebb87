// Picks the quickest closure that the operands' types allow. Where a side is a Variant, so is the result, and it
// widens; between declared types the result has a fixed type, and overflows.
import * as arithmetic from "../values/arithmetic";
import { toLong } from "../values/convert";
import { BOOLEAN, BYTE, DOUBLE, LONG, SINGLE, STRING, VARIANT } from "../values/declared";
import { isTrue, not } from "../values/logic";
import { type BinaryOperator, isComparison, variantOperator } from "../values/operators";
import { type DeclaredType, TypedNumber, type Value, VarType } from "../values/value";
import {
  asVariant,
  type Code,
  convert,
  folded,
  isScalar,
  isWhole,
  numberAt,
  type Operand,
  type Run,
  typeWithCode,
  valueAt,
} from "./code";
import type { Context } from "./context";
import { numberComparison, numberOperator, rangeOf, within } from "./numberOperators";

const { add, subtract, multiply, divide, joinTexts } = arithmetic;

const LOGICAL = ["and", "or", "xor", "eqv", "imp"];
const RESULT_TYPES = new Map<BinaryOperator, arithmetic.ResultType>([
  ["+", arithmetic.sumType],
  ["-", arithmetic.differenceType],
  ["*", arithmetic.productType],
  ["/", arithmetic.quotientType],
  ["^", () => VarType.Double],
]);

const isText = ({ code }: DeclaredType): boolean => code === VarType.String;

function resultType(operator: BinaryOperator, a: DeclaredType, b: DeclaredType): DeclaredType {
  if (operator === "is") return BOOLEAN;
  if (!isScalar(a) || !isScalar(b)) return VARIANT;
  if (isComparison(operator) || operator === "like") return BOOLEAN;
  if (operator === "&" || (operator === "+" && isText(a) && isText(b))) return STRING;
  if (LOGICAL.includes(operator) && (isText(a) || isText(b))) return VARIANT;
  if (LOGICAL.includes(operator) && a === BOOLEAN && b === BOOLEAN) return BOOLEAN;
  return typeWithCode((RESULT_TYPES.get(operator) ?? arithmetic.wholeType)(a.code, b.code));
}

type OperandOf = (code: Code) => Operand;

function onNumbers(
  operator: BinaryOperator,
  type: DeclaredType,
  left: Code,
  right: Code,
  operand: OperandOf,
): Run | undefined {
  if (isComparison(operator)) {
    const types = [left.type, right.type];
    if (types.includes(SINGLE) && types.includes(DOUBLE)) return undefined;
    return numberComparison(operator, operand(left), operand(right));
  }
  if (!type.unboxed) return undefined;
  const [a, b] = isWhole(type) ? [convert(left, LONG), convert(right, LONG)] : [left, right];
  const run = numberOperator(operator, type, operand(a), operand(b));
  return run && type === SINGLE ? convert({ type: DOUBLE, run }, SINGLE).run : run;
}

/** VBA always works out both sides. */
function onBooleans(operator: BinaryOperator, { run: left }: Code, { run: right }: Code): Run | undefined {
  if (operator === "and") return (frame) => (left(frame) ? right(frame) : (right(frame), false));
  if (operator === "or") return (frame) => (left(frame) ? (right(frame), true) : right(frame));
  return undefined;
}

function onVariants(
  operator: BinaryOperator,
  operate: arithmetic.Operation,
  first: Operand,
  second: Operand,
): Run {
  const { slot: a, run: left } = first;
  const { slot: b, run: right } = second;
  if (operator === "+") return (frame) => add(valueAt(frame, a, left), valueAt(frame, b, right));
  if (operator === "-") return (frame) => subtract(valueAt(frame, a, left), valueAt(frame, b, right));
  if (operator === "*") return (frame) => multiply(valueAt(frame, a, left), valueAt(frame, b, right));
  if (operator === "/") return (frame) => divide(valueAt(frame, a, left), valueAt(frame, b, right));
  return (frame) => operate(valueAt(frame, a, left), valueAt(frame, b, right));
}

/** An index such as `i + 1` in an undeclared variable, without making the Variant in between. */
function offsetAsLong(operator: BinaryOperator, left: Code, right: Code, run: Run): Run<number> | undefined {
  const { slot } = left;
  if (left.type !== VARIANT || slot === undefined || !right.constant || !isWhole(right.type))
    return undefined;
  if (operator !== "+" && operator !== "-") return undefined;
  const offset = (right.constant.value as number) * (operator === "+" ? 1 : -1);
  return (frame) => {
    const value = frame.values[slot];
    return toLong(
      value instanceof TypedNumber && value.type <= VarType.Long ? value.value + offset : run(frame),
    );
  };
}

function compileBinary(
  operator: BinaryOperator,
  left: Code,
  right: Code,
  ignoreCase: boolean,
  operand: OperandOf,
): Code {
  const type = resultType(operator, left.type, right.type);
  let run: Run | undefined;
  if (type === STRING) {
    const { slot: a, run: first } = operand(convert(left, STRING));
    const { slot: b, run: second } = operand(convert(right, STRING));
    run = (frame) => joinTexts(valueAt(frame, a, first) as string, valueAt(frame, b, second) as string);
  } else if (left.type.unboxed && right.type.unboxed) {
    run = onNumbers(operator, type, left, right, operand);
  } else if (left.type === BOOLEAN && right.type === BOOLEAN) {
    run = onBooleans(operator, left, right);
  } else if (
    isText(left.type) &&
    isText(right.type) &&
    !ignoreCase &&
    (operator === "=" || operator === "<>")
  ) {
    const [first, second, wanted] = [left.run, right.run, operator === "="];
    run = (frame) => (first(frame) === second(frame)) === wanted;
  }
  if (run) return { type, run };
  const operate = variantOperator(operator, ignoreCase, isScalar(left.type), isScalar(right.type));
  run = onVariants(operator, operate, operand(asVariant(left)), operand(asVariant(right)));
  if (type === BOOLEAN) return { type, run };
  if (type !== VARIANT) return convert({ type: VARIANT, run }, type);
  return { type, run, holds: "scalar", runAsLong: offsetAsLong(operator, left, right, run) };
}

export function binary(context: Context, operator: BinaryOperator, left: Code, right: Code): Code {
  const ignoreCase = context.module.syntax.compareText;
  if (left.constant && right.constant) {
    return folded(compileBinary(operator, left, right, ignoreCase, ({ run }) => ({ run, slot: -1 })));
  }
  return compileBinary(operator, left, right, ignoreCase, (code) => context.operand(code));
}

function compileUnary(operator: "-" | "not", code: Code): Code {
  const { type, run, slot = -1 } = code;
  if (operator === "not" && type === BOOLEAN) return { type, run: (frame) => !run(frame) };
  if (operator === "-" && type.unboxed && type !== BYTE) {
    const [least, most] = rangeOf(type);
    const zero = isWhole(type) ? 0 : -0;
    return { type, run: (frame) => within(zero - numberAt(frame, slot, run), least, most) };
  }
  const operate: (value: Value) => Value = operator === "-" ? arithmetic.negate : not;
  const operand = asVariant(code).run;
  const result: Code = { type: VARIANT, run: (frame) => operate(operand(frame)), holds: "scalar" };
  if (!isScalar(type) || isText(type)) return result;
  const resultCode =
    operator === "-" ? arithmetic.negationType(type.code) : arithmetic.wholeType(type.code, type.code);
  return convert(result, typeWithCode(resultCode));
}

export function unary(operator: "-" | "not", code: Code): Code {
  const result = compileUnary(operator, code);
  return code.constant ? folded(result) : result;
}

/** The test of an If or a loop. */
export function condition(code: Code): Run<boolean> {
  if (code.type === BOOLEAN) return code.run as Run<boolean>;
  const { run } = asVariant(code);
  return (frame) => isTrue(run(frame));
}
