import { delay, errorCode, roundTrip, type RoundTrip } from "../excel/batch";
import { isStillCalculating } from "../excel/cell";
import { functionsBusy, functionsSettled } from "../excel/functionActivity";
import { look, type Anchor, type Cells, type Look } from "../excel/model/look";
import { overlaps, type Place } from "../excel/places";
import { eventsMayBeOff } from "../excel/model/suspension";
import { FUNCTION_WAIT_MS } from "./limits";
import type { Obstacle } from "./status";
import { anchorName, rolesOf, type Role } from "./store/anchors";
import { isOneOff, type Rule } from "./store/schema";
import { readStored, type Stored } from "./store/settings";

const MAX_FAILED_LOOKS = 3;
const BUSY_POLL_MS = 250;

/** The rules and their cells, as they were at one moment. */
export interface Survey extends Look, Stored {}

export function cellsOf(survey: Survey, rule: Rule, role: Role): Cells | undefined {
  return survey.anchors.get(anchorName(rule.id, role))?.cells;
}

export function deletedRange(survey: Survey, rule: Rule): Obstacle | undefined {
  const [role] = rolesOf(rule).find(([each]) => !cellsOf(survey, rule, each)) ?? [];
  return role && { kind: "deleted", role };
}

/** Whether this rule keeps any of these cells as its changing cells. A one-off seek keeps none. */
export function ownsAny(survey: Survey, rule: Rule, cells: Place): boolean {
  const changing = rule.kind === "goalSeek" && !rule.once && cellsOf(survey, rule, "changing")?.place;
  return !!changing && overlaps(changing, cells);
}

export function isPaused(survey: Survey, rule: Rule): boolean {
  return rule.paused || (survey.preferences.paused && !isOneOff(rule));
}

/** Whether all that can be known of an anchor has been read. */
function isComplete(anchor: Anchor | undefined): boolean {
  return anchor !== undefined && (anchor.formula === undefined || anchor.isRange === false || !!anchor.cells);
}

function showsBusy(survey: Survey): boolean {
  return [...survey.anchors.values()].some(({ cells }) => cells?.values.some(isStillCalculating));
}

/** Looks at the workbook. It remembers which rules and names exist, so that a look is usually one sync. */
export class Surveyor {
  latest: Survey = {
    ...readStored(new Map()),
    settings: new Map(),
    anchors: new Map(),
    manualCalculation: false,
    readOnly: false,
    decimalSeparator: ".",
  };
  /** The quickest look so far: what a trip to Excel costs when nothing is recalculated. */
  roundTripMs = Infinity;
  lookedAt = -Infinity;

  private rules: Rule[] = [];
  private known = new Map<string, Anchor>();

  constructor(private readonly onLook: () => void) {}

  /** Spares the next look from discovering a rule that has just been saved. */
  expect(rule: Rule): void {
    this.rules = [...this.rules, rule];
    for (const [role] of rolesOf(rule))
      this.known.set(anchorName(rule.id, role), { formula: "", isRange: true });
  }

  forget(ruleId: string): void {
    this.rules = this.rules.filter(({ id }) => id !== ruleId);
  }

  /** Switches events on and reads the workbook, once worksheet functions have delivered their results. */
  async look(trip: RoundTrip = roundTrip, deleteSettings: string[] = []): Promise<Survey> {
    const deadline = Date.now() + FUNCTION_WAIT_MS;
    // Functions that read the workbook were told of nothing while events were off.
    if (this.rules.length > 0 && (eventsMayBeOff() || functionsBusy()))
      await functionsSettled(FUNCTION_WAIT_MS);
    let survey = await this.read(trip, deleteSettings);
    while (survey.rules.length > 0 && (functionsBusy() || showsBusy(survey)) && Date.now() < deadline) {
      await delay(BUSY_POLL_MS);
      await functionsSettled(deadline - Date.now());
      survey = await this.read(trip, []);
    }
    this.latest = survey;
    this.lookedAt = Date.now();
    this.onLook();
    return survey;
  }

  private async read(trip: RoundTrip, deleteSettings: string[]): Promise<Survey> {
    for (let failures = 0; ;) {
      const requests = this.rules.flatMap((rule) =>
        rolesOf(rule).map(([role, detail]) => {
          const name = anchorName(rule.id, role);
          return { name, detail, known: this.known.get(name) ?? {} };
        }),
      );
      try {
        const began = Date.now();
        const seen = await look(trip, requests, deleteSettings);
        this.roundTripMs = Math.min(this.roundTripMs, Date.now() - began);
        const survey = { ...seen, ...readStored(seen.settings) };
        this.rules = survey.rules;
        this.known = new Map(seen.anchors);
        const names = survey.rules.flatMap((rule) =>
          rolesOf(rule).map(([role]) => anchorName(rule.id, role)),
        );
        if (names.every((name) => isComplete(seen.anchors.get(name)))) return survey;
      } catch (error) {
        // Most likely a name has broken. The next look finds out which.
        this.known.clear();
        if (errorCode(error) === undefined || (failures += 1) >= MAX_FAILED_LOOKS) throw error;
      }
    }
  }
}
