import { cellsOf, type WorkbookSnapshot } from "../run/snapshot";
import { watchedRolesOf, type Role } from "../store/anchors";
import type { Rule, SearchRule } from "../store/schema";
import { formatOf } from "../wording/formatOf";
import { formatPlace, type Draft, type SearchDraft } from "./drafts";

function referenceOf(snapshot: WorkbookSnapshot, rule: Rule, role: Role): string {
  const place = cellsOf(snapshot, rule, role)?.place;
  const label = rule.labels[role];
  // A table column must keep its notation. A defined name may have been pointed elsewhere since.
  return !place ? "" : label?.includes("[") ? label : formatPlace(place);
}

function searchDraftOf(snapshot: WorkbookSnapshot, rule: SearchRule): SearchDraft {
  const [target, changing] = [formatOf(snapshot, rule, "target"), formatOf(snapshot, rule, "changing")];
  const valueOrCells = (role: "goal" | "min" | "max"): string => {
    const value = rule[role];
    if (value === "cells") return referenceOf(snapshot, rule, role);
    return (role === "goal" ? target : changing).asTyped(value);
  };
  return {
    name: rule.name,
    target: referenceOf(snapshot, rule, "target"),
    goal: valueOrCells("goal"),
    relation: rule.relation ?? "",
    changing: referenceOf(snapshot, rule, "changing"),
    tolerance: target.ofDifferences().asTyped(rule.tolerance),
    min: valueOrCells("min"),
    max: valueOrCells("max"),
    step: changing.ofDifferences().asTyped(rule.step),
    resetValue: changing.asTyped(rule.resetValue || undefined),
    alwaysReset: rule.alwaysReset,
  };
}

/** Fills the form for a saved rule, with its cells where they are now. A deleted range comes back empty. */
export function draftOf(snapshot: WorkbookSnapshot, rule: Rule): Draft {
  const reference = (role: Role): string => referenceOf(snapshot, rule, role);
  const { name } = rule;
  switch (rule.kind) {
    case "goalSeek":
      return { ...searchDraftOf(snapshot, rule), kind: rule.kind, once: rule.once };
    case "answerTable":
      return {
        ...searchDraftOf(snapshot, rule),
        kind: rule.kind,
        input: reference("input"),
        values: reference("values"),
        secondInput: reference("secondInput"),
        secondValues: reference("secondValues"),
        answers: reference("answers"),
        onRequest: rule.onRequest,
      };
    case "timestamp": {
      const { kind, firstEditOnly, clearWithCell, numberFormat } = rule;
      return {
        kind,
        name,
        watched: watchedRolesOf(rule).map(reference).join(", "),
        stamp: reference("stamp"),
        onlyWhen: rule.onlyWhen ?? "",
        userColumn: reference("userColumn"),
        userName: "",
        firstEditOnly,
        clearWithCell,
        numberFormat,
      };
    }
    case "recalculation":
      return {
        kind: rule.kind,
        name,
        watched: reference("watched"),
        sheet: cellsOf(snapshot, rule, "sheet")?.place.sheet ?? "",
      };
  }
}
