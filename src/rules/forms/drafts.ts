import { columnLetters, formatAddress, MAX_ROWS, quoteSheet } from "../../excel/address";
import type { Place } from "../../excel/places";
import { watchedRolesOf, type Role } from "../store/anchors";
import type { Rule, SearchRule } from "../store/schema";
import { cellsOf, type WorkbookSnapshot } from "../run/snapshot";

/** A rule as the user types it. Every field is text; an optional one may be empty. */
export interface SearchDraft {
  name: string;
  target: string;
  /** A number, or where to find one. */
  goal: string;
  /** "atLeast", "atMost", or empty for exactly. */
  relation: string;
  changing: string;
  tolerance: string;
  /** Numbers, or where to find them. */
  min: string;
  max: string;
  step: string;
  resetValue: string;
  alwaysReset: boolean;
}

export interface GoalSeekDraft extends SearchDraft {
  kind: "goalSeek";
  once: boolean;
}

export interface AnswerTableDraft extends SearchDraft {
  kind: "answerTable";
  input: string;
  values: string;
  secondInput: string;
  secondValues: string;
  answers: string;
  onRequest: boolean;
}

export interface TimestampDraft {
  kind: "timestamp";
  name: string;
  watched: string;
  /** A column's letter, or any reference within it. */
  stamp: string;
  firstEditOnly: boolean;
  clearWithCell: boolean;
  numberFormat: string;
  /** Stamp only when a watched cell becomes this. Empty for every edit. */
  onlyWhen: string;
  /** Where the user's name goes, if anywhere. */
  userColumn: string;
  /** Asked for when Settings has none. */
  userName: string;
}

export interface RecalculationDraft {
  kind: "recalculation";
  name: string;
  watched: string;
  /** A sheet's name, or empty for every sheet. */
  sheet: string;
}

export type Draft = GoalSeekDraft | AnswerTableDraft | TimestampDraft | RecalculationDraft;

const BLANK_SEARCH: SearchDraft = {
  name: "",
  target: "",
  goal: "",
  relation: "",
  changing: "",
  tolerance: "",
  min: "",
  max: "",
  step: "",
  resetValue: "",
  alwaysReset: false,
};

export const BLANK_DRAFTS = {
  goalSeek: { ...BLANK_SEARCH, kind: "goalSeek", once: false } as GoalSeekDraft,
  answerTable: {
    ...BLANK_SEARCH,
    kind: "answerTable",
    input: "",
    values: "",
    secondInput: "",
    secondValues: "",
    answers: "",
    onRequest: false,
  } as AnswerTableDraft,
  timestamp: {
    kind: "timestamp",
    name: "",
    watched: "",
    stamp: "",
    firstEditOnly: false,
    clearWithCell: true,
    numberFormat: "yyyy-mm-dd hh:mm:ss",
    onlyWhen: "",
    userColumn: "",
    userName: "",
  } as TimestampDraft,
  recalculation: { kind: "recalculation", name: "", watched: "", sheet: "" } as RecalculationDraft,
};

export function formatPlace(place: Place, withSheet = true): string {
  const columns = `${columnLetters(place.column)}:${columnLetters(place.column + place.columns - 1)}`;
  const area = place.rows === MAX_ROWS ? columns : formatAddress({ ...place, sheet: undefined });
  return withSheet ? `${quoteSheet(place.sheet)}!${area}` : area;
}

/** Fills the form for a saved rule, with its cells where they are now. A deleted range comes back empty. */
export function draftOf(snapshot: WorkbookSnapshot, rule: Rule): Draft {
  const reference = (role: Role): string => {
    const place = cellsOf(snapshot, rule, role)?.place;
    const label = rule.labels[role];
    // A table column must keep its notation. A defined name may have been pointed elsewhere since.
    return !place ? "" : label?.includes("[") ? label : formatPlace(place);
  };
  const number = (value: number | undefined): string =>
    String(value ?? "").replace(".", snapshot.decimalSeparator);
  const { name } = rule;
  const search = (rule: SearchRule): SearchDraft => {
    const numberOrCells = (role: "goal" | "min" | "max"): string => {
      const value = rule[role];
      return value === "cells" ? reference(role) : number(value);
    };
    return {
      name,
      target: reference("target"),
      goal: numberOrCells("goal"),
      relation: rule.relation ?? "",
      changing: reference("changing"),
      tolerance: number(rule.tolerance),
      min: numberOrCells("min"),
      max: numberOrCells("max"),
      step: number(rule.step),
      resetValue: number(rule.resetValue || undefined),
      alwaysReset: rule.alwaysReset,
    };
  };
  switch (rule.kind) {
    case "goalSeek":
      return { ...search(rule), kind: rule.kind, once: rule.once };
    case "answerTable":
      return {
        ...search(rule),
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
        watched: watchedRolesOf(rule).map(reference).join(","),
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
