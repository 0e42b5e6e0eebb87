import { followChain } from "./coupled/chain";
import { solveDensely } from "./coupled/dense";
import { toleratedAt } from "./coupled/polish";
import {
  isNumeric,
  meets,
  read,
  type Reading,
  type Task,
  tolerancesFor,
  toReading,
} from "./coupled/readings";
import { readOtherStarts } from "./coupled/restarts";
import { type Method, solveAlone, sweep } from "./coupled/sweeps";
import { closestAllowed, isAllowed } from "./limits";
import type { Problem, SystemOutcome, SystemSearch } from "./types";

/** Up to this many cells, measuring every slope takes no more trials than measuring a chain. */
const FEW = 10;

/** The most cells for which every slope is measured. More are taken in blocks of this size. */
const BLOCK = 20;

/** The most blocks that are taken in turn, since each costs several rounds in every sweep. */
const MOST_BLOCKS = 10;

/** Hands out the search's batches in pieces of any size, and resumes it when a batch is complete. */
export function createSystemSearch(problems: Problem[]): SystemSearch {
  const task = solve(problems);
  let state = task.next();
  let readings: Reading[] = [];
  return {
    get outcome() {
      return state.done ? state.value : undefined;
    },
    propose(most) {
      const waiting = state.done ? [] : state.value.slice(readings.length);
      return waiting.slice(0, Math.max(1, most)).map((xs) => [...xs]);
    },
    observe(trials) {
      readings.push(...trials.map(({ xs, ys }) => toReading(xs, ys, problems)));
      if (state.done || readings.length < state.value.length) return;
      state = task.next(readings);
      readings = [];
    },
  };
}

function* solve(problems: Problem[]): Task<SystemOutcome> {
  const [start] = yield* readStart(problems);
  if (!start) return { kind: "noCommonAnswer" };
  const exact = tolerancesFor(problems);
  if (meets(start, exact) && !problems.some(({ relation }) => relation))
    return { kind: "solved", xs: [...start.xs], tolerances: toleratedAt(start, problems, exact) };

  for (const method of methodsFor(problems)) {
    const outcome = yield* method(start, problems);
    if (outcome) return outcome;
  }
  return { kind: "noCommonAnswer" };
}

/** The methods that may suit these cells, the cheapest first. */
function methodsFor(problems: Problem[]): Method[] {
  const { length } = problems;
  const hasRelation = problems.some(({ relation }) => relation);
  const isLoop = problems.every(({ slope }) => slope === -1);
  const methods: (Method | false)[] = [
    (length > FEW || isLoop) && chainFromAnyStart,
    length <= BLOCK && solveDensely,
    length <= BLOCK && hasRelation && ((start) => sweep(start, problems, 1, solveAlone)),
    length > BLOCK &&
      length <= MOST_BLOCKS * BLOCK &&
      ((start) => sweep(start, problems, BLOCK, solveDensely)),
  ];
  return methods.filter((method) => method !== false);
}

function* chainFromAnyStart(start: Reading, problems: Problem[]): Task<SystemOutcome | undefined> {
  const [from] = isNumeric(start) ? [start] : yield* readOtherStarts(start, problems, false);
  return from && (yield* followChain(from, problems));
}

function* readStart(problems: Problem[]): Task<Reading[]> {
  const xs = problems.map((problem) =>
    isAllowed(problem.start, problem) ? problem.start : closestAllowed(problem.start, problem),
  );
  const known = problems.every(
    ({ start, startValue }, cell) => startValue !== undefined && start === xs[cell],
  );
  const shown = problems.map(({ startValue }) => startValue);
  return known ? [toReading(xs, shown, problems)] : yield* read([xs]);
}
