import type { Place } from "../excel/places";
import type { Outcome, Point } from "../solver/types";
import type { Role } from "./store/anchors";
import type { UnreadableRule } from "./store/settings";

/** Why a cell cannot even be tried. */
export type CellObstacle = { kind: "holdsFormula" | "holdsText" | "noGoal" | "emptyTarget" };

/** Why a cell's goal is not met. */
export type Failure =
  | Exclude<Outcome, { kind: "solved" }>
  | CellObstacle
  | { kind: "timedOut" | "stopped"; nearest?: Point }
  | { kind: "merged" | "changesByItself" | "rowsDependOnEachOther" }
  | { kind: "conflict"; withRules: string[] }
  | { kind: "excelError"; message: string };

/** Why a whole rule cannot run. */
export type Obstacle =
  | { kind: "deleted"; role: Role }
  | { kind: "tooLarge"; limit: number }
  | { kind: "sharesChangingCell"; withRule: string }
  | { kind: "shapesDiffer" | "stampMisplaced" | "protected" | "readOnly" | UnreadableRule["reason"] };

export interface FailedCell {
  index: number;
  changing: Place;
  failure: Failure;
}

export interface Progress {
  trials: number;
  cellsDone: number;
  cells: number;
}

export type Status =
  | { kind: "checking" | "paused" | "afterUndo" | "coauthorEdited" | "outOfDate" }
  | { kind: "solving"; progress: Progress }
  | { kind: "met"; cells: number }
  | { kind: "failed"; cells: number; failed: FailedCell[] }
  | { kind: "blocked"; obstacle: Obstacle }
  | { kind: "watching"; lastActed?: { at: Date; rows?: number }; formulasKept?: number };

export function nearestOf(failure: Failure, goal: number): Point | undefined {
  if (failure.kind !== "jumpsOverGoal") return "nearest" in failure ? failure.nearest : undefined;
  const { below, above } = failure;
  return Math.abs(below.y - goal) <= Math.abs(above.y - goal) ? below : above;
}
