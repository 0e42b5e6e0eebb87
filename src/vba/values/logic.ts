// The logical operators work on bits, and Null stands for bits that are not known.
import { type Operation, wholeOperation } from "./arithmetic";
import { toBoolean, toDouble } from "./convert";
import { plain } from "./object";
import { TypedNumber, type Value, VarType } from "./value";

/** "True" and "False" take part as Booleans. */
function operand(value: Value): Value {
  const given = plain(value);
  return typeof given === "string" && /^(true|false)$/i.test(given) ? toBoolean(given) : given;
}

const isByte = (value: Value): value is TypedNumber =>
  value instanceof TypedNumber && value.type === VarType.Byte;

function logical(
  onLongs: (a: number, b: number) => number,
  onLongLongs: (a: bigint, b: bigint) => bigint,
  withNull: (known: Value) => Value = () => null,
): Operation {
  const onNumbers = wholeOperation(onLongs, onLongLongs);
  return (left, right) => {
    const a = operand(left);
    const b = operand(right);
    if (typeof a === "boolean" && typeof b === "boolean") return onLongs(a ? -1 : 0, b ? -1 : 0) !== 0;
    if (a === null || b === null) return a === b ? null : withNull(a === null ? b : a);
    return onNumbers(a, b);
  };
}

export const and = logical(
  (a, b) => a & b,
  (a, b) => a & b,
  (known) => (toDouble(known) === 0 ? and(known, known) : null),
);

export const or = logical(
  (a, b) => a | b,
  (a, b) => a | b,
  (known) => (toDouble(known) === 0 ? null : or(known, known)),
);

export const xor = logical(
  (a, b) => a ^ b,
  (a, b) => a ^ b,
);

export function not(value: Value): Value {
  const given = operand(value);
  return isByte(given) ? new TypedNumber(VarType.Byte, 255 - given.value) : xor(given, true);
}

export const eqv: Operation = (a, b) => not(xor(a, b));
export const imp: Operation = (a, b) => or(not(a), b);

/** The test of an If or a loop, where Null is False. */
export function isTrue(value: Value): boolean {
  return typeof value === "boolean" ? value : toBoolean(plain(value) ?? false);
}
