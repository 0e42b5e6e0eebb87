// A backtracking matcher. JavaScript's own cannot be interrupted, and a pattern such as (a+)+$ would never return;
// this one counts its steps against the call's limits.
import { budget } from "../../values/budget";
import { VbaError } from "../../values/errors";
import type { Pattern, Step } from "./pattern";

const MAX_OPEN_CHOICES = 4_000_000;

/** Where each group starts and ends, or -1. */
export type Marks = number[];

function holdsAt(test: RegExp, text: string, position: number): boolean {
  test.lastIndex = position;
  return test.test(text);
}

/** Returns where the match ends, or -1. A failure leaves the marks as they were. */
function matchAt(pattern: Pattern, steps: Step[], text: string, start: number, marks: Marks): number {
  // Pairs: a step and a position to try, or the complement of a slot and the value to put back in it.
  const choices: number[] = [];
  const mark = (slot: number, position: number): void => {
    choices.push(~slot, marks[slot] as number);
    marks[slot] = position;
  };
  let position = start;
  for (let at = 0, step = steps[0]; step; step = steps[at]) {
    budget.step();
    let holds = true;
    let by = 1;
    switch (step.does) {
      case "take":
        holds = holdsAt(step.test, text, position++);
        break;
      case "assert":
        holds = holdsAt(step.test, text, position);
        break;
      case "fork":
        if (choices.push(at + step.second, position) > 2 * MAX_OPEN_CHOICES) {
          throw new VbaError(7, "Out of memory in a regular expression", "limit");
        }
        by = step.first;
        break;
      case "jump":
        by = step.by;
        break;
      case "mark":
        mark(step.slot, position);
        break;
      case "progress":
        holds = position > (marks[step.slot] as number);
        break;
      case "repeatGroup": {
        const earlier = groupText(text, marks, step.group) ?? "";
        const here = text.slice(position, (position += earlier.length));
        budget.spend(earlier.length / 16);
        holds = pattern.ignoreCase ? here.toLowerCase() === earlier.toLowerCase() : here === earlier;
        break;
      }
      case "look": {
        const inner = marks.slice();
        holds = matchAt(pattern, step.steps, text, position, inner) < 0 === step.negated;
        if (holds) inner.forEach((value, slot) => value !== marks[slot] && mark(slot, value));
        break;
      }
    }
    at += by;
    while (!holds) {
      if (choices.length === 0) return -1;
      const value = choices.pop() as number;
      const place = choices.pop() as number;
      holds = place >= 0;
      if (holds) [at, position] = [place, value];
      else marks[~place] = value;
    }
  }
  return position;
}

export function groupText(text: string, marks: Marks, group: number): string | undefined {
  const end = marks[2 * group + 1] ?? -1;
  return end < 0 ? undefined : text.slice(marks[2 * group], end);
}

/** The matches from left to right. */
export function* matchesIn(pattern: Pattern, text: string): Iterable<Marks> {
  const unmarked = (): Marks => new Array<number>(pattern.slots).fill(-1);
  let marks = unmarked();
  for (let start = 0; start <= text.length; start++) {
    const end = matchAt(pattern, pattern.steps, text, start, marks);
    if (end < 0) continue;
    [marks[0], marks[1]] = [start, end];
    budget.allocate(8 * marks.length + 100);
    yield marks;
    marks = unmarked();
    start = Math.max(start, end - 1);
  }
}
