import { cellCount } from "../../excel/address";
import type { Place } from "../../excel/places";
import type { Point, Trial } from "../../solver/types";
import { draftOf, formatPlace, type Draft } from "../forms/drafts";
import { cellsOf, type WorkbookSnapshot } from "../run/snapshot";
import { nearestOf, type Failure, type Offers, type SearchRecord, type Status } from "../status";
import { rolesOf, type Role } from "../store/anchors";
import { isOneOff, type Rule } from "../store/schema";
import type { UnreadableRule } from "../store/settings";
import { explainFailure, explainStatus, type Message, type Terms } from "./sentences";
import { homeSheetOf, labelOf, purposeOf, titleOf } from "./titles";

/** A rule as the pane shows it. */
export interface RuleView extends Message, Offers {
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

const NO_OFFERS: Offers = { hasSearch: false, canRestore: false, canAcceptNearest: false };

function termsOf(snapshot: WorkbookSnapshot, rule?: Rule): Terms {
  const nameOf = (role: Role): string => (rule ? labelOf(snapshot, rule, role) : "");
  return {
    target: nameOf("target"),
    changing: nameOf("changing"),
    answer: (rule && cellsOf(snapshot, rule, "changing")?.firstText.trim()) || "blank",
    decimalSeparator: snapshot.decimalSeparator,
    titleOf(id) {
      const other = snapshot.rules.find((each) => each.id === id);
      return other ? titleOf(snapshot, other) : "a deleted rule";
    },
  };
}

export function ruleView(
  snapshot: WorkbookSnapshot,
  rule: Rule,
  status: Status,
  offers = NO_OFFERS,
): RuleView {
  return {
    ...explainStatus(status, termsOf(snapshot, rule)),
    ...offers,
    id: rule.id,
    kind: rule.kind,
    name: rule.name,
    purpose: purposeOf(snapshot, rule),
    sheet: homeSheetOf(snapshot, rule),
    paused: rule.paused,
    once: isOneOff(rule),
    status,
    ranges: rolesOf(rule).flatMap(([role]) => {
      const place = role !== "sheet" && cellsOf(snapshot, rule, role)?.place;
      return place ? [{ role, place }] : [];
    }),
    draft: draftOf(snapshot, rule),
  };
}

export function unreadableView(snapshot: WorkbookSnapshot, { id, reason }: UnreadableRule): RuleView {
  const status: Status = { kind: "blocked", obstacle: { kind: reason } };
  const nothing = { ...NO_OFFERS, name: "", paused: false, once: false, ranges: [] };
  return {
    ...explainStatus(status, termsOf(snapshot)),
    ...nothing,
    id,
    status,
    kind: "unreadable",
    purpose: "A rule that cannot be read",
  };
}

export function searchView(
  snapshot: WorkbookSnapshot,
  rule: Rule,
  record: SearchRecord,
  failure?: Failure,
): SearchView {
  const { goal, start, trials, answer } = record;
  const terms = termsOf(snapshot, rule);
  const changing = cellsOf(snapshot, rule, "changing")?.place;
  if (changing && cellCount(changing) > 1) {
    terms.target = formatPlace(record.target, false);
    terms.changing = formatPlace(record.changing, false);
  }
  const marks: SearchView["marks"] = [];
  const nearest = failure && nearestOf(failure, goal);
  if (failure?.kind === "jumpsOverGoal")
    marks.push({ point: failure.below, role: "jump" }, { point: failure.above, role: "jump" });
  else if (nearest) marks.push({ point: nearest, role: "nearest" });
  else if (answer && !failure) marks.push({ point: answer, role: "answer" });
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
