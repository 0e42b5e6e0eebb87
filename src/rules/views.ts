import { cellCount } from "../excel/address";
import { cellOf, type Place } from "../excel/places";
import type { Point, Trial } from "../solver/types";
import { draftOf, formatPlace, type Draft } from "./forms/drafts";
import type { Subject } from "./goalSeek/subject";
import type { Runner } from "./runner";
import { nearestOf, type FailedCell, type Status } from "./status";
import { rolesOf, type Role } from "./store/anchors";
import { isOneOff, type Rule } from "./store/schema";
import type { UnreadableRule } from "./store/settings";
import { cellsOf } from "./survey";
import { explainFailure, explainStatus, type Message, type Terms } from "./wording/sentences";
import { homeSheetOf, labelOf, purposeOf, titleOf } from "./wording/titles";

/** A rule as the pane shows it. */
export interface RuleView extends Message {
  id: string;
  kind: Rule["kind"] | "unreadable";
  name: string;
  purpose: string;
  sheet?: string;
  paused: boolean;
  once: boolean;
  status: Status;
  ranges: { role: Role; place: Place }[];
  /** For the edit form. */
  draft?: Draft;
  hasSearch: boolean;
  canRestore: boolean;
  canAcceptNearest: boolean;
}

/** One cell's last search, to plot and list. */
export interface SearchView extends Partial<Message> {
  target: string;
  changing: string;
  goal: number;
  start: number;
  trials: readonly Trial[];
  /** The answer, or what shows why there is none. */
  marks: { point: Point; role: "answer" | "nearest" | "jump" }[];
}

function termsOf({ surveyor: { latest } }: Runner, rule?: Rule): Terms {
  const nameOf = (role: Role): string => (rule ? labelOf(latest, rule, role) : "");
  return {
    target: nameOf("target"),
    changing: nameOf("changing"),
    answer: (rule && cellsOf(latest, rule, "changing")?.firstText.trim()) || "blank",
    decimalSeparator: latest.decimalSeparator,
    titleOf(id) {
      const other = latest.rules.find((each) => each.id === id);
      return other ? titleOf(latest, other) : "a deleted rule";
    },
  };
}

export function ruleView(runner: Runner, rule: Rule): RuleView {
  const { goalSeeks, surveyor } = runner;
  const status = runner.status(rule);
  const subject = goalSeeks.subject(rule.id);
  const writable = subject && !subject.unwritable && status.kind !== "solving";
  return {
    ...explainStatus(status, termsOf(runner, rule)),
    id: rule.id,
    kind: rule.kind,
    name: rule.name,
    purpose: purposeOf(surveyor.latest, rule),
    sheet: homeSheetOf(surveyor.latest, rule),
    paused: rule.paused,
    once: isOneOff(rule),
    status,
    ranges: rolesOf(rule).flatMap(([role]) => {
      const place = role !== "sheet" && cellsOf(surveyor.latest, rule, role)?.place;
      return place ? [{ role, place }] : [];
    }),
    draft: draftOf(surveyor.latest, rule),
    hasSearch:
      (status.kind === "failed" && status.cells > 1) ||
      goalSeeks.memoryOf(rule.id).cells.some((cell) => cell?.trials.length),
    canRestore: !!writable && goalSeeks.memoryOf(rule.id).previous !== undefined,
    canAcceptNearest: !!writable && status.kind === "failed" && goalSeeks.nearestValues(subject).size > 0,
  };
}

export function unreadableView(runner: Runner, { id, reason }: UnreadableRule): RuleView {
  const status: Status = { kind: "blocked", obstacle: { kind: reason } };
  const nothing = {
    name: "",
    paused: false,
    once: false,
    ranges: [],
    hasSearch: false,
    canRestore: false,
    canAcceptNearest: false,
  };
  return {
    ...explainStatus(status, termsOf(runner)),
    ...nothing,
    id,
    status,
    kind: "unreadable",
    purpose: "A rule that cannot be read",
  };
}

export function searchView(runner: Runner, subject: Subject, failed?: FailedCell): SearchView {
  const { cells } = runner.goalSeeks.memoryOf(subject.rule.id);
  const index = failed?.index ?? Math.max(0, cells.findIndex(Boolean));
  const { trials = [], start = 0, answer } = cells[index] ?? {};
  const { goal = NaN, value = null, content } = subject.cells[index] ?? {};
  const place = cellOf(subject.changing, index);
  const terms = termsOf(runner, subject.rule);
  if (cellCount(subject.changing) > 1) {
    terms.target = formatPlace(cellOf(subject.target, index), false);
    terms.changing = formatPlace(place, false);
  }
  const marks: SearchView["marks"] = [];
  const failure = failed?.failure;
  const nearest = failure && nearestOf(failure, goal);
  if (failure?.kind === "jumpsOverGoal")
    marks.push({ point: failure.below, role: "jump" }, { point: failure.above, role: "jump" });
  else if (nearest) marks.push({ point: nearest, role: "nearest" });
  else if (answer && !failure) {
    const y = answer.x === content && value !== null ? value : goal;
    marks.push({ point: { x: answer.x, y }, role: "answer" });
  }
  return {
    ...(failure && explainFailure(failure, terms)),
    target: terms.target,
    changing: terms.changing,
    goal,
    start,
    trials,
    marks,
  };
}
