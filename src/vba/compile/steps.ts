// Arithmetic on declared types is a chain of steps between a frame's number slots, run by one loop. A closure for
// each operator would be simpler, but every number that a closure returns has to be allocated.
import { quotient, raise, remainder, wholeQuotient } from "../values/arithmetic";
import type { VbaArray } from "../values/array";
import { overflow } from "../values/errors";
import { journal } from "../values/journal";
import type { Value } from "../values/value";
import type { Frame, Reference } from "./frame";

export type Action =
  | "+"
  | "-"
  | "*"
  | "/"
  | "^"
  | "\\"
  | "mod"
  | "and"
  | "or"
  | "xor"
  | "="
  | "<>"
  | "<"
  | "<="
  | ">"
  | ">="
  | "copy"
  | "call"
  | "parameter"
  | "element"
  | "tableElement"
  | "store"
  | "tableStore";

/** `perform` switches on the place in this list, since only number literals make a jump table. */
const ACTIONS =
  "+ - * / ^ \\ mod and or xor = <> < <= > >= copy call parameter element tableElement store tableStore".split(
    " ",
  );

export interface Step {
  action: Action;
  /** The steps that fill its operands' slots. */
  before: Step[];
  /** Whether it or one of those runs a closure. */
  callsOut?: boolean;
  /** The slot that gets the result. For a store, the one that has the value. */
  to: number;
  /** The slots of the operands or the indices. */
  a?: number;
  b?: number;
  /** The result's range. */
  least?: number;
  most?: number;
  /** What a call runs, or what gives the array where that is in no `arraySlot`. */
  run?: (frame: Frame) => Value;
  /** For a ByRef parameter, its place among the references. */
  arraySlot?: number;
}

/** A step as it is run. All have the same shape. */
export interface Link extends Required<Omit<Step, "action" | "before" | "callsOut">> {
  action: number;
  next: Link | undefined;
}

const nothing = (): undefined => undefined;

export function chainOf(step: Step, next?: Link): Link {
  const {
    to,
    a = 0,
    b = 0,
    least = -Number.MAX_VALUE,
    most = Number.MAX_VALUE,
    run = nothing,
    arraySlot = -1,
  } = step;
  const link: Link = { action: ACTIONS.indexOf(step.action), to, a, b, least, most, run, arraySlot, next };
  return step.before.reduceRight((after, earlier) => chainOf(earlier, after), link);
}

const arrayOf = (link: Link, frame: Frame): VbaArray =>
  (link.arraySlot >= 0 ? frame.values[link.arraySlot] : link.run(frame)) as VbaArray;

/** Returns the outcome of a comparison, which is always the last step. */
export function perform(first: Link, frame: Frame): boolean {
  const { numbers } = frame;
  for (let link: Link | undefined = first; link !== undefined; link = link.next) {
    const a = numbers[link.a] as number;
    const b = numbers[link.b] as number;
    let result: number;
    // prettier-ignore
    switch (link.action) {
      case 0: result = a + b; break;
      case 1: result = a - b; break;
      // Adding 0 drops the sign of a zero, which a whole number does not have.
      case 2: result = a * b + 0; break;
      case 3: result = +quotient(a, b); break;
      case 4: result = +raise(a, b); break;
      case 5: result = +wholeQuotient(a, b); break;
      case 6: result = +remainder(a, b); break;
      case 7: result = a & b; break;
      case 8: result = a | b; break;
      case 9: result = a ^ b; break;
      case 10: return a === b;
      case 11: return a !== b;
      case 12: return a < b;
      case 13: return a <= b;
      case 14: return a > b;
      case 15: return a >= b;
      case 16: result = a; break;
      case 17: result = +(link.run(frame) as number); break;
      case 18: {
        const { slots, index } = frame.references[link.arraySlot] as Reference;
        result = +(slots[index] as number);
        break;
      }
      case 19: {
        const array = arrayOf(link, frame);
        result = +((array.slots as Float64Array)[array.listOffset(a)] as number);
        break;
      }
      case 20: {
        const array = arrayOf(link, frame);
        result = +((array.slots as Float64Array)[array.tableOffset(a, b)] as number);
        break;
      }
      default: {
        const array = arrayOf(link, frame);
        const offset = link.action === 21 ? array.listOffset(a) : array.tableOffset(a, b);
        journal.beforeWrite(array, offset);
        (array.slots as Float64Array)[offset] = numbers[link.to] as number;
        continue;
      }
    }
    if (!(result >= link.least && result <= link.most)) throw overflow();
    numbers[link.to] = result;
  }
  return true;
}

/** An instruction that performs a step and goes on. */
export function performing(step: Step): (next: number) => (frame: Frame) => number {
  const first = chainOf(step);
  return (next) => (frame) => {
    perform(first, frame);
    return next;
  };
}
