// Runs a procedure's instructions, and hands errors to what On Error has named.
import { budget } from "../values/budget";
import { VbaError } from "../values/errors";
import { EXIT, Frame, type Instruction, NO_HANDLER, RESUME_NEXT, type Routine } from "./frame";

function newFrame(routine: Routine): Frame {
  budget.allocate(8 * (routine.layout.numbers.length + routine.layout.values.length));
  return new Frame(routine);
}

export const openFrame = (routine: Routine): Frame => routine.idleFrames.pop() ?? newFrame(routine);

/** Readies the frame for the procedure's next call. One that an error has passed through is just dropped. */
export function closeFrame(frame: Frame): void {
  frame.afterCall?.();
  const { layout, idleFrames } = frame.routine;
  const { numberVariables, valueVariables } = layout;
  for (let each = 0; each < numberVariables.length; each++) {
    const slot = numberVariables[each] as number;
    frame.numbers[slot] = layout.numbers[slot] as number;
  }
  for (let each = 0; each < valueVariables.length; each++) {
    const slot = valueVariables[each] as number;
    frame.values[slot] = layout.values[slot];
  }
  for (let each = 0; each < layout.references; each++) frame.references[each] = undefined;
  frame.self = frame.caller = frame.failure = frame.returns = frame.afterCall = undefined;
  frame.handler = NO_HANDLER;
  idleFrames.push(frame);
}

export function positionOf({ routine, at }: Frame): NonNullable<VbaError["place"]> {
  return { module: routine.module, procedure: routine.name, line: routine.lines[at] ?? 0 };
}

export const tooDeep = (depth: number): VbaError =>
  new VbaError(28, `Out of stack space: stopped ${depth.toLocaleString("en-US")} calls deep`, "limit");

/** Firefox has its own error for a full stack. */
export const isFullStack = (thrown: unknown): boolean =>
  ["RangeError", "InternalError"].includes((thrown as Error | undefined)?.name ?? "");

/** Throwing is slow enough to count as many steps. */
const STEPS_PER_ERROR = 50;

/** Returns the place to go on from, or throws to the caller. */
function recover(frame: Frame, thrown: unknown): number {
  const { machine, lineNumbers, instructions } = frame.routine;
  const error = isFullStack(thrown) ? tooDeep(frame.depth) : thrown;
  if (!(error instanceof VbaError)) throw error;
  error.place ??= positionOf(frame);
  if (error.kind !== "runtime" || frame.handler === NO_HANDLER || frame.failure) throw error;
  budget.spend(STEPS_PER_ERROR);
  machine.top = frame;
  machine.session.error.take(error, lineNumbers[frame.at] ?? 0);
  if (frame.handler === RESUME_NEXT) return frame.at + 1 < instructions.length ? frame.at + 1 : EXIT;
  frame.failure = { error, at: frame.at };
  return frame.handler;
}

function runFrom(start: number, frame: Frame): void {
  const { instructions } = frame.routine;
  for (let at = start; at >= 0; at = (instructions[at] as Instruction)(frame)) frame.at = at;
}

/** Makes it the frame that runs. An instruction that does this then returns EXIT. */
export function push(frame: Frame): void {
  const { machine } = frame.routine;
  const caller = machine.top;
  budget.step();
  frame.depth = caller ? caller.depth + 1 : 1;
  if (frame.depth > budget.limits.depth) throw tooDeep(budget.limits.depth);
  frame.caller = caller;
  machine.top = frame;
}

export function execute(first: Frame): void {
  const { machine, start } = first.routine;
  push(first);
  for (let frame = first, at = start; ;) {
    try {
      runFrom(at, frame);
    } catch (thrown) {
      machine.top = first.caller;
      at = recover(frame, thrown);
      continue;
    }
    if (machine.top !== frame) {
      frame = machine.top as Frame;
      at = start;
      continue;
    }
    machine.top = frame.caller;
    if (frame === first) break;
    const caller = frame.caller as Frame;
    caller.returned = frame;
    frame = caller;
    at = frame.at + 1;
  }
  if (first.failure) machine.session.error.clear();
}
