// Elements of arrays and fields of records.
import { type Dimension, VbaArray } from "../values/array";
import { copyOf, LONG, type RecordType, VARIANT, type VbaRecord } from "../values/declared";
import { compileError, outOfRange } from "../values/errors";
import { journal } from "../values/journal";
import { box, type DeclaredType, type Value } from "../values/value";
import type { CompiledArgument } from "./calls";
import { type Code, convert, numberAt, type Operand, type Place, type Run, valueAt } from "./code";
import type { Context } from "./context";
import { type Frame, Reference } from "./frame";
import { applyArguments, lateArguments, putDefault } from "./lateBinding";
import { heldVariable } from "./variables";

type OffsetOf = (array: VbaArray, frame: Frame) => number;

function listOffset(array: VbaArray, index: number): number {
  const offset = (index | 0) - array.listLower;
  if (offset >= 0 && offset < array.listLength) return offset;
  throw outOfRange();
}

function tableOffset({ dimensions }: VbaArray, row: number, column: number): number {
  if (dimensions.length !== 2) throw outOfRange();
  const rows = dimensions[0] as Dimension;
  const columns = dimensions[1] as Dimension;
  const down = (row | 0) - rows.lower;
  const across = (column | 0) - columns.lower;
  if (down >= 0 && down < rows.length && across >= 0 && across < columns.length)
    return across * rows.length + down;
  throw outOfRange();
}

function offsetFinder(indices: Operand[]): OffsetOf {
  const [first, second] = indices as [Operand, Operand?];
  const { slot: a, run: row } = first;
  if (!second) return (array, frame) => listOffset(array, numberAt(frame, a, row));
  const { slot: b, run: column } = second;
  if (indices.length === 2)
    return (array, frame) => tableOffset(array, numberAt(frame, a, row), numberAt(frame, b, column));
  return (array, frame) => array.offsetOf(indices.map(({ run }) => run(frame) as number));
}

function referenceTo(array: VbaArray, offset: number): Reference {
  journal.beforeWrite(array, offset);
  return new Reference(array.slots, offset, array.element);
}

/** The array or record to write into. What a function or a member gave is not ours to change, so it is a copy. */
function writable({ run, place, type, slot }: Code): Run {
  if (!place) return (frame) => copyOf(run(frame));
  return type === VARIANT && slot === undefined ? (frame) => place.reference(frame).read() : run;
}

/** The numbers of one or two dimensions, which is where calculations spend their time. */
function readNumber({ slot, run: arrayOf }: Operand, indices: Operand[]): Run | undefined {
  const [first, second] = indices as [Operand, Operand?];
  const { slot: a, run: row } = first;
  if (!second) {
    return (frame) => {
      const array = valueAt(frame, slot, arrayOf) as VbaArray;
      return array.slots[listOffset(array, numberAt(frame, a, row))];
    };
  }
  if (indices.length > 2) return undefined;
  const { slot: b, run: column } = second;
  return (frame) => {
    const array = valueAt(frame, slot, arrayOf) as VbaArray;
    return array.slots[tableOffset(array, numberAt(frame, a, row), numberAt(frame, b, column))];
  };
}

function typedElement(context: Context, base: Code, type: DeclaredType, indices: Operand[]): Code {
  const offsetOf = offsetFinder(indices);
  const { slot, run: arrayOf } = context.operand(base);
  const run: Run =
    (type.unboxed && readNumber({ slot, run: arrayOf }, indices)) ||
    ((frame) => {
      const array = valueAt(frame, slot, arrayOf) as VbaArray;
      return array.slots[offsetOf(array, frame)];
    });
  if (!base.place) return { type, run };
  const reference: Run<Reference> = (frame) => {
    const array = arrayOf(frame) as VbaArray;
    return referenceTo(array, offsetOf(array, frame));
  };
  const assignNumber: Place["assign"] =
    ({ slot: from, run: valueOf }) =>
    (next) =>
    (frame) => {
      const value = numberAt(frame, from, valueOf);
      const array = valueAt(frame, slot, arrayOf) as VbaArray;
      const offset = offsetOf(array, frame);
      journal.beforeWrite(array, offset);
      array.slots[offset] = value;
      return next;
    };
  const assignValue: Place["assign"] =
    ({ run: valueOf }) =>
    (next) =>
    (frame) => {
      const value = valueOf(frame);
      const array = valueAt(frame, slot, arrayOf) as VbaArray;
      const offset = offsetOf(array, frame);
      journal.beforeWrite(array, offset);
      (array.slots as Value[])[offset] = value;
      return next;
    };
  return { type, run, place: { reference, assign: type.unboxed ? assignNumber : assignValue } };
}

/** A Variant with arguments holds an array or an object. */
function variantElement(context: Context, base: Code, args: CompiledArgument[], indices: Operand[]): Code {
  const offsetOf = offsetFinder(indices);
  const late = lateArguments(args);
  const { slot, run: ownerOf } = context.operand(base);
  const targetOf = writable(base);
  const run: Run = (frame) => {
    const owner = valueAt(frame, slot, ownerOf);
    if (!(owner instanceof VbaArray)) return applyArguments(owner, late, frame);
    return box(owner.element, owner.slots[offsetOf(owner, frame)]);
  };
  const reference: Run<Reference> = (frame) => {
    const owner = targetOf(frame);
    if (owner instanceof VbaArray) return referenceTo(owner, offsetOf(owner, frame));
    return new Reference([copyOf(applyArguments(owner, late, frame))], 0, VARIANT);
  };
  const assign: Place["assign"] =
    ({ slot: from, run: valueOf }, isSet) =>
    (next) =>
    (frame) => {
      const value = valueAt(frame, from, valueOf);
      const owner = valueAt(frame, slot, targetOf);
      if (owner instanceof VbaArray) {
        const offset = offsetOf(owner, frame);
        journal.beforeWrite(owner, offset);
        (owner.slots as Value[])[offset] = owner.element === VARIANT ? value : owner.element.store(value);
      } else {
        putDefault(owner, late, value, isSet, frame);
      }
      return next;
    };
  return { type: VARIANT, run, place: base.place && { reference, assign } };
}

/** The base is an array or a Variant, and there is at least one argument, none of them named or left out. */
export function element(context: Context, base: Code, args: CompiledArgument[]): Code {
  const indices = args.map(({ code }) => context.operand(convert(code as Code, LONG)));
  const type = base.type.element;
  return type ? typedElement(context, base, type, indices) : variantElement(context, base, args, indices);
}

export function field(base: Code, key: string, name: string): Code {
  const { fields, name: typeName } = base.type as RecordType;
  const index = fields.findIndex((each) => each.key === key);
  const type = fields[index]?.type;
  if (!type) throw compileError(`The type ${typeName} has no member ${name}.`);
  return heldVariable(type, base.run as Run<VbaRecord>, index, writable(base) as Run<VbaRecord>);
}
