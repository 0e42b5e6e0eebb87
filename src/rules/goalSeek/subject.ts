import { cellCount } from "../../excel/address";
import type { Entry } from "../../excel/cell";
import type { Cells } from "../../excel/model/look";
import { isFormula, sameShape, type Place } from "../../excel/places";
import { MAX_CELLS } from "../limits";
import type { CellObstacle, Obstacle } from "../status";
import type { GoalSeekRule } from "../store/schema";
import { cellsOf, deletedRange, ownsAny, type Survey } from "../survey";

/** One changing cell with its target and goal. */
export interface SeekCell {
  /** What the changing cell holds; "" is a blank. */
  content: Entry;
  /** What the target shows; null for anything but a number. */
  value: number | null;
  /** NaN when the goal's cell shows no number. */
  goal: number;
  obstacle?: CellObstacle["kind"];
}

/** A goal seek rule with its cells as last seen. */
export interface Subject {
  rule: GoalSeekRule;
  changing: Place;
  target: Place;
  goal?: Place;
  cells: SeekCell[];
  /** Why nothing can be written, although the cells can be read. */
  unwritable?: Obstacle;
}

export function numberOrNull(value: Entry | null | undefined): number | null {
  return typeof value === "number" ? value : null;
}

function obstacleAt(index: number, changing: Cells, target: Cells, goal: number): SeekCell["obstacle"] {
  const content = changing.contents[index] ?? "";
  const spilledInto = content === "" && changing.values[index] !== null;
  if (target.values[index] === null) return "emptyTarget";
  if (isFormula(content) || spilledInto) return "holdsFormula";
  if (content !== "" && typeof content !== "number") return "holdsText";
  return Number.isNaN(goal) ? "noGoal" : undefined;
}

/** Coauthors can each save a rule on one cell at the same moment. The older rule keeps it. */
function olderOwner(survey: Survey, rule: GoalSeekRule, changing: Place): Obstacle | undefined {
  if (rule.once) return undefined;
  const owner = survey.rules
    .slice(0, survey.rules.indexOf(rule))
    .find((other) => ownsAny(survey, other, changing));
  return owner && { kind: "sharesChangingCell", withRule: owner.id };
}

function readSubject(survey: Survey, rule: GoalSeekRule): Subject | Obstacle {
  const [changing, target, goals] = (["changing", "target", "goal"] as const).map((role) =>
    cellsOf(survey, rule, role),
  );
  const deleted = deletedRange(survey, rule);
  if (deleted || !changing || !target) return deleted ?? { kind: "damaged" };
  const oneGoal = !goals || cellCount(goals.place) === 1;
  if (!sameShape(changing.place, target.place) || !(oneGoal || sameShape(goals.place, target.place))) {
    return { kind: "shapesDiffer" };
  }
  if (cellCount(changing.place) > MAX_CELLS) return { kind: "tooLarge", limit: MAX_CELLS };
  const shared = olderOwner(survey, rule, changing.place);
  if (shared) return shared;

  const cells = changing.contents.map((content, index) => {
    const goal =
      rule.goal === "cells" ? (numberOrNull(goals?.values[oneGoal ? 0 : index]) ?? NaN) : rule.goal;
    const obstacle = obstacleAt(index, changing, target, goal);
    return { content, goal, obstacle, value: numberOrNull(target.values[index]) };
  });
  const unwritable = survey.readOnly ? "readOnly" : changing.locked ? "protected" : undefined;
  return {
    rule,
    cells,
    changing: changing.place,
    target: target.place,
    goal: goals?.place,
    unwritable: unwritable && { kind: unwritable },
  };
}

const cache = new WeakMap<Survey, Map<string, Subject | Obstacle>>();

/** Each goal seek rule by its id: its cells, or why they cannot be made sense of. */
export function subjectsOf(survey: Survey): Map<string, Subject | Obstacle> {
  const subjects =
    cache.get(survey) ??
    new Map(
      survey.rules.flatMap((rule) =>
        rule.kind === "goalSeek" ? [[rule.id, readSubject(survey, rule)]] : [],
      ),
    );
  cache.set(survey, subjects);
  return subjects;
}

export function isSubject(found: Subject | Obstacle | undefined): found is Subject {
  return found !== undefined && "rule" in found;
}

export function contentsOf({ cells }: Subject): Entry[] {
  return cells.map(({ content }) => content);
}

export function sameContents(a: Entry[], b: Entry[]): boolean {
  return a.length === b.length && a.every((entry, index) => entry === b[index]);
}
