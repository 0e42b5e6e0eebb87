import type { Role, WatchedRole } from "../store/anchors";

interface RoleNames {
  /** Before an address on a card. */
  label: string;
  /** In a sentence. */
  noun: string;
}

const NAMES: Record<Exclude<Role, WatchedRole> | "watched", RoleNames> = {
  target: { label: "Target", noun: "target cell" },
  changing: { label: "Changing", noun: "changing cell" },
  goal: { label: "Goal", noun: "goal's cell" },
  min: { label: "Minimum", noun: "minimum's cell" },
  max: { label: "Maximum", noun: "maximum's cell" },
  input: { label: "Input", noun: "input cell" },
  values: { label: "Values", noun: "list of values" },
  secondInput: { label: "Second input", noun: "second input cell" },
  secondValues: { label: "Second values", noun: "list of second values" },
  answers: { label: "Answers", noun: "range of answers" },
  watched: { label: "Watched", noun: "watched range" },
  stamp: { label: "Stamps", noun: "stamp column" },
  userColumn: { label: "Names", noun: "name column" },
  sheet: { label: "Sheet", noun: "sheet to recalculate" },
};

const isWatched = (role: Role): role is WatchedRole => role.startsWith("watched");

export function namesOf(role: Role): RoleNames {
  return NAMES[isWatched(role) ? "watched" : role];
}
