import { columnLetters, formatAddress, MAX_ROWS, quoteSheet } from "../../excel/address";
import type { Place } from "../../excel/places";
import type { Role } from "../store/anchors";
import type { Rule } from "../store/schema";
import { cellsOf, type Survey } from "../survey";

/** A rule as the user types it. Every field is text; an optional one may be empty. */
export interface GoalSeekDraft {
  kind: "goalSeek";
  name: string;
  target: string;
  /** A number, or where to find one. */
  goal: string;
  changing: string;
  tolerance: string;
  min: string;
  max: string;
  step: string;
  resetValue: string;
  alwaysReset: boolean;
  once: boolean;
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
}

export interface RecalculationDraft {
  kind: "recalculation";
  name: string;
  watched: string;
  /** A sheet's name, or empty for every sheet. */
  sheet: string;
}

export type Draft = GoalSeekDraft | TimestampDraft | RecalculationDraft;

export const BLANK_DRAFTS = {
  goalSeek: {
    kind: "goalSeek",
    name: "",
    target: "",
    goal: "",
    changing: "",
    tolerance: "",
    min: "",
    max: "",
    step: "",
    resetValue: "",
    alwaysReset: false,
    once: false,
  } as GoalSeekDraft,
  timestamp: {
    kind: "timestamp",
    name: "",
    watched: "",
    stamp: "",
    firstEditOnly: false,
    clearWithCell: true,
    numberFormat: "yyyy-mm-dd hh:mm:ss",
  } as TimestampDraft,
  recalculation: { kind: "recalculation", name: "", watched: "", sheet: "" } as RecalculationDraft,
};

export function formatPlace(place: Place, withSheet = true): string {
  const columns = `${columnLetters(place.column)}:${columnLetters(place.column + place.columns - 1)}`;
  const area = place.rows === MAX_ROWS ? columns : formatAddress({ ...place, sheet: undefined });
  return withSheet ? `${quoteSheet(place.sheet)}!${area}` : area;
}

/** Fills the form for a saved rule, with its cells where they are now. A deleted range comes back empty. */
export function draftOf(survey: Survey, rule: Rule): Draft {
  const reference = (role: Role): string => {
    const place = cellsOf(survey, rule, role)?.place;
    const label = rule.labels[role];
    // A table column must keep its notation. A defined name may have been pointed elsewhere since.
    return !place ? "" : label?.includes("[") ? label : formatPlace(place);
  };
  const number = (value: number | undefined): string =>
    String(value ?? "").replace(".", survey.decimalSeparator);
  const { name } = rule;
  switch (rule.kind) {
    case "goalSeek":
      return {
        kind: rule.kind,
        name,
        target: reference("target"),
        goal: rule.goal === "cells" ? reference("goal") : number(rule.goal),
        changing: reference("changing"),
        tolerance: number(rule.tolerance),
        min: number(rule.min),
        max: number(rule.max),
        step: number(rule.step),
        resetValue: number(rule.resetValue || undefined),
        alwaysReset: rule.alwaysReset,
        once: rule.once,
      };
    case "timestamp": {
      const { kind, firstEditOnly, clearWithCell, numberFormat } = rule;
      return {
        kind,
        name,
        watched: reference("watched"),
        stamp: reference("stamp"),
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
        sheet: cellsOf(survey, rule, "sheet")?.place.sheet ?? "",
      };
  }
}
