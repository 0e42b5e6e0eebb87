import { differs, ok, problem, type Probe } from "../probe";
import { changesFrom } from "./events";

export const ROW_PROBES: Probe[] = [
  {
    id: "filteredWrites",
    question: "Does each value that is written across a filtered list land in its own row?",
    async run({ sheet }) {
      await sheet.write({ "A40:A44": [["List"], ["keep"], ["drop"], ["keep"], ["keep"]] });
      await sheet.filter("A40:A44", "keep");
      try {
        await sheet.write({ "C41:C44": [[1], [2], [3], [4]], D41: 1, D42: 2, "D43:D44": [[3], [4]] });
      } finally {
        await sheet.removeFilter();
      }
      const landed = async (address: string): Promise<boolean> =>
        (await sheet.read(address)).join() === "1,2,3,4";
      if (!(await landed("D41:D44")))
        return problem(
          "No, not even row by row. Clear a list's filter before a rule or Convert writes to it.",
        );
      return (await landed("C41:C44"))
        ? ok("Yes.")
        : differs(
            "Only if hidden rows are written singly, as Backsolve does. A filtered list is a little slower.",
          );
    },
  },
  {
    id: "sortEvents",
    question: "Does a sort raise onRowSorted, and no onChanged?",
    async run({ sheet, events }) {
      await changesFrom(events, () => sheet.write({ "A50:A52": [[3], [1], [2]] }));
      const changes = await changesFrom(events, () => sheet.sort("A50:A52"));
      if (events.list("sorted").length > 0) {
        return changes.length === 0
          ? ok("Yes.")
          : differs("It raises both. Backsolve does not take the sort for an edit.");
      }
      return changes.length > 0
        ? problem(
            "It raises only onChanged. Pause a timestamp rule before you sort, or it may stamp the sorted rows.",
          )
        : problem("It raises neither. After a sort, a timestamp rule may miss the next edit of a row.");
    },
  },
];
