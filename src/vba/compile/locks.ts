// A For Each locks its array. Only statements inside the loop are checked, so no way out of it can leave a lock behind.
import type { Expression } from "../syntax/tree";
import { VbaError } from "../values/errors";
import type { Run } from "./code";
import type { Context } from "./context";

/** `run`, after a check that no open For Each is going through the array that the statement would replace. */
export function unlessLocked<Result>(context: Context, target: Expression, run: Run<Result>): Run<Result> {
  const locks = context.locks.filter(({ key }) => target.kind === "name" && key === target.key);
  if (locks.length === 0) return run;
  return (frame) => {
    if (locks.some(({ holds }) => holds(frame))) throw new VbaError(10);
    return run(frame);
  };
}
