import { parseAddressList } from "../../excel/address";
import { delay } from "../../excel/batch";
import type { EventLog, LoggedEvent } from "../../excel/selfCheck/eventLog";
import { enableEvents } from "../../excel/selfCheck/host";
import { differs, ok, problem, type Probe } from "../probe";

/** An event that has not come by then is taken as lost. */
const EVENT_WAIT_MS = 1500;
const LATE_MS = 100;
const EXTRA_CHECK = "A rule checks its cells once more after it has written.";

/** The changes that are reported during `action`, or soon after it. */
export async function changesFrom(events: EventLog, action: () => Promise<unknown>): Promise<LoggedEvent[]> {
  events.forget();
  await action();
  await delay(EVENT_WAIT_MS);
  return events.list("changed");
}

export const EVENT_PROBES: Probe[] = [
  {
    id: "eventDelay",
    question: "Does the add-in's own write raise onChanged at once, marked as its own?",
    async run({ sheet, events }) {
      // Late events of earlier checks must be out of the way.
      await delay(EVENT_WAIT_MS);
      let writtenAt = 0;
      const [event] = await changesFrom(events, () =>
        sheet.write({ A10: 1 }).then(() => (writtenAt = Date.now())),
      );
      if (!event) return problem(`No event came within ${EVENT_WAIT_MS} ms. Rules may not notice edits.`);
      const lag = Math.max(0, event.at - writtenAt);
      const answer = `It came ${lag} ms after the sync, with triggerSource ${event.triggerSource}.`;
      return lag < LATE_MS && event.triggerSource === "ThisLocalAddin"
        ? ok(answer)
        : differs(`${answer} Rules may start a moment later.`);
    },
  },
  {
    id: "eventsSuspended",
    question: "Is a change made while events are off dropped for good?",
    async run({ sheet, events }) {
      await enableEvents(false);
      const whileOff = await changesFrom(events, () => sheet.write({ A11: 1 })).catch(
        async (error: unknown) => {
          await enableEvents(true);
          throw error;
        },
      );
      const replayed = await changesFrom(events, () => enableEvents(true));
      if (whileOff.length > 0) return differs(`No. The handler ran although events were off. ${EXTRA_CHECK}`);
      return replayed.length > 0
        ? differs(`No. It was replayed when events came back on. ${EXTRA_CHECK}`)
        : ok("Yes.");
    },
  },
  {
    id: "eventsSuspendedBriefly",
    question: "Is it dropped too when events are back on by the end of the same sync?",
    async run({ sheet, events }) {
      const echoes = await changesFrom(events, () => sheet.writeSilently({ A12: 1 }));
      return echoes.length === 0 ? ok("Yes.") : differs(`No. The event arrived late. ${EXTRA_CHECK}`);
    },
  },
  {
    id: "multiAreaAddress",
    question: "How is one change to two separate cells reported?",
    async run({ sheet, events }) {
      await changesFrom(events, () => sheet.write({ "A13:C13": [[1, 2, 3]] }));
      const changes = await changesFrom(events, () => sheet.clear("A13,C13"));
      const addresses = changes.map(({ address = "" }) => address);
      const areas = addresses.flatMap(parseAddressList);
      const isReported = (at: number): boolean =>
        areas.some(({ column, columns }) => column <= at && at < column + columns);
      const answer = `As ${JSON.stringify(addresses).replaceAll(sheet.name, "sheet")}.`;
      if (!isReported(0) || !isReported(2)) return problem(`${answer} A rule would miss one of the cells.`);
      return changes.length === 2 ? ok(answer) : differs(`${answer} Rules notice both cells.`);
    },
  },
];
