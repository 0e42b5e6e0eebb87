/** The rule for one goal seek or one timestamp that a macro makes, and the sentence that describes it. */
import { cellCount, columnLetters, formatAddress, MAX_ROWS } from "../../excel/address";
import type { Place } from "../../excel/places";
import { BLANK_DRAFTS, type Draft } from "../../rules/forms/drafts";
import type { SeekBlock, StampFinding } from "../../vba/macros/types";

export interface Proposal {
  id: string;
  sentence: string;
  notes: string[];
  draft: Draft;
  /** For a goal seek: its changing cells, and how its other cells lie from them. */
  changing?: Place;
  pattern?: string;
}

/** Leaves the sheet out where it is `onSheet`. */
export function written(place: Place, onSheet?: string): string {
  const address = formatAddress({ ...place, sheet: place.sheet === onSheet ? undefined : place.sheet });
  return place.rows === MAX_ROWS ? address.replace(/\d+:([A-Z]+)\d+$/, ":$1") : address;
}

/** Without a decimal mark, which the form reads by the user's language: 0.25 is 25e-2. */
function typedNumber(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  const [digits = "", exponent] = value.toExponential().split("e");
  return `${digits.replace(".", "")}e${Number(exponent) - (digits.split(".")[1]?.length ?? 0)}`;
}

const shown = (value: number): string => String(Number(value.toPrecision(12)));

export function proposeSeek({
  target,
  changing,
  goal,
  goalIsComputed,
  start,
  heldBackAt,
}: SeekBlock): Proposal {
  const draft = {
    ...BLANK_DRAFTS.goalSeek,
    target: written(target),
    changing: written(changing),
    goal: typeof goal === "number" ? typedNumber(goal) : written(goal),
    resetValue: start === undefined ? "" : typedNumber(start),
    alwaysReset: start !== undefined,
  };
  const each = cellCount(target) > 1 ? "each cell of " : "";
  const at = typeof goal === "number" ? `at ${shown(goal)}` : `equal to ${written(goal, target.sheet)}`;
  const from = start === undefined ? "" : `, starting from ${shown(start)}`;
  const notes = [
    goalIsComputed &&
      "The macro works its goal out from other cells, and the rule takes the value that it has now. To keep it current, work it out in a cell and make that cell the rule's goal.",
    heldBackAt !== undefined &&
      `The macro seeks only under a condition, at line ${heldBackAt}, that does not hold now. The rule does not test it.`,
  ];
  const offsetOf = (place: Place): unknown[] => [
    place.sheet,
    place.row - changing.row,
    place.column - changing.column,
  ];
  return {
    id: `seek ${draft.target} ${draft.changing} ${draft.goal}`,
    sentence: `Keep ${each}${draft.target} ${at} by changing ${written(changing, target.sheet)}${from}.`,
    notes: notes.filter((note) => note !== false),
    draft,
    changing,
    pattern: JSON.stringify([offsetOf(target), typeof goal === "number" ? goal : offsetOf(goal)]),
  };
}

const CONDITIONS = {
  numbers: "The macro stamps only when the entry is a certain kind of number. The rule stamps any entry.",
  dates: "The macro stamps only when the entry is a date. The rule stamps any entry.",
  otherCells: "The macro stamps only when other cells of the row are filled. The rule does not test that.",
};

function whatIsStamped(numberFormat: string): string {
  const codes = numberFormat.replace(/"[^"]*"|\[.*?\]/g, "");
  return !/[hs]/i.test(codes) ? "the date" : /[dy]/i.test(codes) ? "the date and time" : "the time";
}

export function proposeStamp(stamp: StampFinding): Proposal {
  const { watched, numberFormat, firstEditOnly, clears, onlyWhen, isText, condition } = stamp;
  const draft = {
    ...BLANK_DRAFTS.timestamp,
    watched: watched.map((place) => written(place)).join(","),
    stamp: columnLetters(stamp.column),
    numberFormat,
    firstEditOnly,
    clearWithCell: clears,
    onlyWhen: onlyWhen ?? "",
    userColumn: stamp.userColumn === undefined ? "" : columnLetters(stamp.userColumn),
  };
  const cells = watched
    .map((place, index) => written(place, index > 0 ? place.sheet : undefined))
    .join(" or ");
  const when = onlyWhen === undefined ? "is edited" : `becomes “${onlyWhen}”`;
  const sentences = [
    `When a cell of ${cells} ${when}, put ${whatIsStamped(numberFormat)} in column ${draft.stamp}${draft.userColumn && ` and the user's name in column ${draft.userColumn}`}.`,
    firstEditOnly && "Keep the first stamp.",
    clears && "Clear it when the cell is cleared.",
  ];
  const notes = [
    condition && CONDITIONS[condition],
    isText && "The macro writes text. The rule writes a real date, formatted alike, with no other words.",
    onlyWhen !== undefined &&
      !clears &&
      `The rule clears the stamp when the cell no longer is “${onlyWhen}”.`,
    draft.userColumn !== "" && "The name is the one that each user enters in Settings.",
  ];
  return {
    id: `stamp ${draft.watched} ${draft.stamp} ${draft.onlyWhen}`,
    sentence: sentences.filter(Boolean).join(" "),
    notes: notes.filter((note) => typeof note === "string"),
    draft,
  };
}
