import { roundTrip } from "../../excel/batch";
import type { Entry } from "../../excel/cell";
import { journalKey } from "../store/settings";
import type { Surveyor } from "../survey";
import { Bench } from "./bench";
import type { Subject } from "./subject";

/** Enters values in a rule's changing cells, by index, with events suspended. Then it looks again. */
export async function putValues(
  surveyor: Surveyor,
  subject: Subject,
  values: Map<number, Entry>,
): Promise<void> {
  const writable = [...values].filter(
    ([index]) => subject.cells[index] && subject.cells[index].obstacle !== "holdsFormula",
  );
  const bench = new Bench([subject], {
    trip: roundTrip,
    manualCalculation: surveyor.latest.manualCalculation,
  });
  await bench.leave(new Map(writable));
  await surveyor.look(roundTrip, [journalKey(subject.rule.id)]);
}
