import { MAX_COUPLED_CELLS } from "../limits";
import type { Failure, Obstacle, Status } from "../status";
import type { Role } from "../store/anchors";
import { count, formatApart, formatNumber } from "./numbers";

export interface Message {
  sentence: string;
  /** What the user could try. */
  advice?: string;
}

/** What the sentences about one rule, or one row of it, need to know. */
export interface Terms {
  target: string;
  changing: string;
  /** The changing cell as Excel shows it. */
  answer: string;
  decimalSeparator: string;
  titleOf(ruleId: string): string;
}

const ROLE_NAMES: Partial<Record<Role, string>> = {
  target: "target cell",
  changing: "changing cell",
  goal: "goal's cell",
  watched: "watched range",
  stamp: "stamp column",
  sheet: "sheet to recalculate",
};

const say = (sentence: string, advice?: string): Message => ({ sentence, advice });

export function explainFailure(failure: Failure, terms: Terms): Message {
  const { target, changing, decimalSeparator } = terms;
  const number = (value: number): string => formatNumber(value, decimalSeparator);
  const nearest = "nearest" in failure && failure.nearest;
  const closest = nearest
    ? ` The nearest it got was ${number(nearest.y)}, with ${changing} at ${number(nearest.x)}.`
    : "";
  switch (failure.kind) {
    case "doesNotDepend":
      return say(
        `${target} does not depend on ${changing}: it stayed at ${number(failure.value)} for every value tried.`,
        "Check that the formulas link the two, and that no cap or zero cancels the effect.",
      );
    case "alwaysError":
      return say(
        `${target} was an error or text for every value tried.`,
        `Mend the formula, or type a value into ${changing} that gives a number.`,
      );
    case "jumpsOverGoal": {
      const [from, to] =
        failure.below.x < failure.above.x ? [failure.below, failure.above] : [failure.above, failure.below];
      const [x1, x2] = formatApart(from.x, to.x, decimalSeparator);
      const [y1, y2] = formatApart(from.y, to.y, decimalSeparator);
      return say(
        `${target} jumps over the goal, from ${y1} to ${y2}, as ${changing} goes from ${x1} to ${x2}.`,
        "Rounding, a band or the step leaves a gap. Widen the tolerance, or accept the nearest value.",
      );
    }
    case "outOfReach":
      return say(
        `${target} does not reach the goal.${closest}`,
        "Change the goal, the limits or another input.",
      );
    case "timedOut":
      return say(
        `The time ran out after ${Math.round(failure.afterMs / 1000)} seconds.${closest}`,
        "Start nearer the answer, or set a minimum and a maximum.",
      );
    case "stopped":
      return say(`You stopped the search.${closest}`);
    case "changesByItself":
      return say(
        `${target} changes by itself, so no answer would last.`,
        "Look for RAND or NOW behind it. UDF.STATICRAND gives a random number that stays put.",
      );
    case "rowsDependOnEachOther":
      return say(
        "The rows depend on each other, and no values were found that meet all their goals.",
        `Up to ${MAX_COUPLED_CELLS} such rows can be solved. Make each row's target depend on its own changing cell alone.`,
      );
    case "conflict":
      return say(
        `No values were found that meet this goal together with ${failure.withRules.map((id) => `“${terms.titleOf(id)}”`).join(" and ")}.`,
        "The goals may contradict each other. Change or pause one of them.",
      );
    case "tooManyCoupled":
      return say(
        `${count(failure.cells, "cell")} depend on each other, and the limit is ${MAX_COUPLED_CELLS.toLocaleString("en-US")}.`,
        "Split the range, or make each row's target depend on its own changing cell alone.",
      );
    case "valueAltered":
      return say(
        `Excel stores something else in ${changing} than it is given.`,
        "Check its number format, and the option Set precision as displayed.",
      );
    case "formattedAsText":
      return say(
        `${changing} is formatted as Text, so a number would become text.`,
        "Give it a number format.",
      );
    case "noLimit":
      return say("A limit's cell shows no number.", "Enter a number there, or clear it.");
    case "limitsCross":
      return say("The minimum, the maximum and the step allow no value.", "Change one of them.");
    case "answerCellTaken":
      return say(
        "This cell holds something that the table did not write, or is formatted as Text.",
        "Clear it.",
      );
    case "noScenarioValue":
      return say("The value to try is no number.");
    case "holdsFormula":
      return say(`${changing} holds a formula, which is never overwritten.`, "Replace it with a number.");
    case "holdsText":
      return say(
        `${changing} holds text, which is never overwritten.`,
        "Replace it with a number, or clear it.",
      );
    case "merged":
      return say(
        `${changing} is hidden inside a merged cell.`,
        "Unmerge it, or use the merged cell's first cell.",
      );
    case "noGoal":
      return say("The goal's cell shows no number.", "Enter the goal there.");
    case "emptyTarget":
      return say(`${target} is empty.`, `Give it a formula that depends on ${changing}.`);
  }
}

function explainObstacle(obstacle: Obstacle, terms: Terms): Message {
  switch (obstacle.kind) {
    case "deleted":
      return say(
        `The ${ROLE_NAMES[obstacle.role] ?? "range"} has been deleted.`,
        "Undo the deletion, or edit the rule.",
      );
    case "tooLarge":
      return say(
        `The range has grown past the limit of ${count(obstacle.limit, "cell")}.`,
        "Edit the rule to cover fewer.",
      );
    case "sharesChangingCell":
      return say(
        `An older rule changes the same cell: “${terms.titleOf(obstacle.withRule)}”.`,
        "Delete one of the two.",
      );
    case "shapesDiffer":
      return say("The rule's ranges no longer have the same shape.", "Edit the rule.");
    case "stampMisplaced":
      return say("The stamp column is no longer beside the watched cells.", "Edit the rule.");
    case "protected":
      return say(
        "The sheet is protected, and the cells to write are locked.",
        "Unlock them or unprotect the sheet.",
      );
    case "inputNotWritable":
      return say(
        "An input holds a formula or text, which is never overwritten.",
        "Replace it with a number.",
      );
    case "tooMuchText":
      return say(
        "One row holds more text than Excel on the web hands over.",
        "Edit the rule to cover fewer cells.",
      );
    case "readOnly":
      return say("The workbook is read-only.");
    case "damaged":
      return say("This rule is damaged and cannot run. It is kept as it is.", "Delete it and make it again.");
    case "newerVersion":
      return say(
        "This rule comes from a newer Backsolve. It is kept as it is.",
        "Update the add-in to run it.",
      );
  }
}

function explainWatching({
  lastActed,
  cellsKept,
  lacksName,
}: Extract<Status, { kind: "watching" }>): Message {
  const what = lastActed?.rows === undefined ? "Recalculated" : `Updated ${count(lastActed.rows, "stamp")}`;
  const last = lastActed ? ` ${what} at ${lastActed.at.toLocaleTimeString()}.` : "";
  const kept = cellsKept
    ? ` Left ${count(cellsKept, "cell")} with a formula or text in the stamp column alone.`
    : "";
  return say(
    `Watching.${last}${kept}`,
    lacksName ? "Enter your name in Settings, and it is stamped too." : undefined,
  );
}

export function explainStatus(status: Status, terms: Terms): Message {
  switch (status.kind) {
    case "checking":
      return say("Checking…");
    case "paused":
      return say("Paused.");
    case "afterUndo":
      return say("The earlier value is back. The rule waits for your next edit.");
    case "coauthorEdited":
      return say(
        "A coauthor's edit unsettled the goal. Their Backsolve solves it.",
        "If they do not run it, choose Solve now.",
      );
    case "outOfDate":
      return say("The goal is not met now.");
    case "solving": {
      const { trials, cells, cellsDone } = status.progress;
      const done = cells > 1 ? `, ${cellsDone.toLocaleString("en-US")} of ${count(cells, "cell")} done` : "";
      return say(`Solving: ${count(trials, "trial")} so far${done}.`);
    }
    case "met":
      return say(
        status.cells > 1
          ? `Met in all ${count(status.cells, "row")}.`
          : `Met, with ${terms.changing} at ${terms.answer}.`,
      );
    case "failed": {
      if (status.error !== undefined)
        return say(`Excel broke off the search: ${status.error}`, "Choose Solve now to try again.");
      const [first] = status.failed;
      const oneReason =
        first &&
        (status.cells <= 1 ||
          ["conflict", "rowsDependOnEachOther", "tooManyCoupled"].includes(first.failure.kind));
      if (oneReason) return explainFailure(first.failure, terms);
      return say(
        `Not met in ${status.failed.length.toLocaleString("en-US")} of ${count(status.cells, "row")}. Those keep their earlier values.`,
      );
    }
    case "blocked":
      return explainObstacle(status.obstacle, terms);
    case "watching":
      return explainWatching(status);
  }
}
