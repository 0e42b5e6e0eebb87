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
  frame.self = frame.caller = frame.failure = frame.returns = undefined;
  frame.handler = NO_HANDLER;
  idleFrames.push(frame);
}

export function positionOf({ routine, at }: Frame): NonNullable<VbaError["place"]> {
  return { module: routine.module, procedure: routine.name, line: routine.lines[at] ?? 0 };
}

export function tooDeep(): VbaError {
  const most = budget.limits.depth.toLocaleString("en-US");
  return new VbaError(28, `Out of stack space: calls may go ${most} deep at most`, "limit");
}

/** Firefox has its own error for a full stack. */
export const isFullStack = (thrown: unknown): boolean =>
  ["RangeError", "InternalError"].includes((thrown as Error | undefined)?.name ?? "");

/** Returns the place to go on from, or throws to the caller. */
function recover(frame: Frame, thrown: unknown): number {
  const { machine, lineNumbers, instructions } = frame.routine;
  machine.top = frame.caller;
  const error = isFullStack(thrown) ? tooDeep() : thrown;
  if (!(error instanceof VbaError)) throw error;
  error.place ??= positionOf(frame);
  if (error.kind !== "runtime" || frame.handler === NO_HANDLER || frame.failure) throw error;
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

/** Throwing is slow enough to count as many steps. */
const STEPS_PER_ERROR = 50;

export function execute(frame: Frame): void {
  const { machine } = frame.routine;
  const caller = machine.top;
  frame.depth = caller ? caller.depth + 1 : 1;
  if (frame.depth > budget.limits.depth) throw tooDeep();
  frame.caller = caller;
  machine.top = frame;
  let at = frame.routine.start;
  for (let steps = 1; ; steps = STEPS_PER_ERROR) {
    try {
      budget.spend(steps);
      runFrom(at, frame);
      break;
    } catch (thrown) {
      at = recover(frame, thrown);
    }
  }
  if (frame.failure) machine.session.error.clear();
  machine.top = caller;
}
