import { delay } from "../../excel/batch";
import { functionsBusy, setFunctionCallListener } from "../../excel/functionActivity";
import { comesToShow, differs, ok, poll, problem, RESULT_TIMEOUT_MS, type Probe } from "../probe";

/** By then the events of an edit have come, and the result of a function has not: Office.js holds it back. */
const BEFORE_RESULT_MS = 300;
const AFTER_RESULT_MS = 1500;

/** Tells a probe's call from those of the user's own cells. */
const MARK = "Backsolve check 2";
const isMark = (arg: unknown): boolean => (Array.isArray(arg) ? arg[0]?.[0] : arg) === MARK;

const NO_RESULT = problem("The function gave no result. Reload the add-in, or clear Office's cache.");

/** The first call with MARK as an argument to finish once `action` has begun, and when it did. */
async function markedCall(action: () => Promise<void>): Promise<{ args: unknown[]; at: number } | undefined> {
  let found: { args: unknown[]; at: number } | undefined;
  setFunctionCallListener((args) => {
    if (args.some(isMark)) found ??= { args, at: Date.now() };
  });
  try {
    await action();
    return await poll(() => found, Boolean, RESULT_TIMEOUT_MS);
  } finally {
    setFunctionCallListener(undefined);
  }
}

export const FUNCTION_PROBES: Probe[] = [
  {
    id: "functions",
    question: "Do worksheet functions give numbers, text, errors and spills?",
    async run({ sheet }) {
      const formulas = [
        '=UDF.GETNUMERIC("a1b2")',
        '=UDF.EXTRACTELEMENT("a-b",2,"-")',
        '=ISNA(UDF.STATFUNCTION(1,"none"))',
        "=UDF.MONTHNAMES()",
      ];
      await sheet.write({ "A30:D30": [formulas] });
      const works = await comesToShow(sheet, "A30:E30", [12, "b", true, "January", "February"]);
      return works ? ok("Yes.") : problem("No. Reload the add-in, or clear Office's cache.");
    },
  },
  {
    id: "blanks",
    question: "Do functions tell a blank argument from a zero, in a range and alone?",
    async run({ sheet }) {
      const formulas = ['=UDF.STATFUNCTION(A31:C31,"count")', '=UDF.ISLIKE(B31,"")', '=UDF.ISLIKE(C31,"0")'];
      await sheet.write({ A31: 5, C31: 0, "D31:F31": [formulas] });
      return (await comesToShow(sheet, "D31:F31", [2, true, true]))
        ? ok("Yes.")
        : problem("No. Functions will count a blank cell as 0.");
    },
  },
  {
    id: "blankArgument",
    question: "Does a blank argument arrive as 0, an omitted one as null, and a literal as it is?",
    async run({ sheet }) {
      const call = await markedCall(() => sheet.write({ B37: `=UDF.EXTRACTNUMBER("${MARK}",A37)` }));
      if (!call) return NO_RESULT;
      const [, blank, omitted] = call.args;
      if (omitted !== null)
        return problem("An omitted argument is not null. Give functions all their arguments.");
      if (blank === 0) return ok("Yes. Backsolve reads the cell to tell a blank from a zero.");
      return blank === null
        ? differs("A blank arrives as null, which spares Backsolve a read.")
        : problem("A blank arrives as neither 0 nor null. Functions may take it for a value.");
    },
  },
  {
    id: "resultDelay",
    question: "How long is a function's result held before it reaches its cell?",
    async run({ sheet }) {
      await sheet.write({ A38: "a1", B38: "=UDF.GETNUMERIC(A38)" });
      if (!(await comesToShow(sheet, "B38", [1]))) return NO_RESULT;
      // A result that follows close on another is held longest, as in a goal seek.
      const call = await markedCall(() => sheet.write({ A38: MARK }, "B38"));
      if (!call) return NO_RESULT;
      let isMissed = false;
      const hasArrived = async (): Promise<boolean> => {
        const isDue = !functionsBusy();
        const arrived = (await sheet.read("B38")).join() === "2";
        isMissed ||= isDue && !arrived;
        return arrived;
      };
      if (!(await poll(hasArrived, Boolean, RESULT_TIMEOUT_MS))) return NO_RESULT;
      const answer = `Up to ${Date.now() - call.at} ms.`;
      return isMissed
        ? problem(
            `${answer} That is longer than Backsolve waits. A goal seek through a UDF function may fail.`,
          )
        : ok(`${answer} Each trial of a goal seek through a UDF function takes about that long.`);
    },
  },
  {
    id: "addresses",
    question: "Does a function learn its own address and that of a reference, and none for a text?",
    async run({ sheet }) {
      const formulas = ["=UDF.SHEETNAME()", "=UDF.LASTINROW(A32)", '=UDF.LASTINROW("A32")'];
      await sheet.write({ "A32:B32": [[1, 7]], "A33:C33": [formulas] });
      const works = await comesToShow(sheet, "A33:C33", [sheet.name, 7, 7]);
      // These are volatile, and would stir up the checks that follow.
      await sheet.clear("A33:C33");
      return works
        ? ok("Yes.")
        : problem(
            'No. Give functions that read sheets or formats an address as text, such as "C9", or update Excel.',
          );
    },
  },
  {
    id: "fileDates",
    question: "Does Excel hand over the file, for LASTSAVED and LASTPRINTED?",
    async run({ sheet }) {
      await sheet.write({ A36: '=IFNA(UDF.LASTSAVED(),"none")' });
      const read = async (): Promise<unknown> => (await sheet.read("A36"))[0]?.[0];
      const shown = await poll(
        read,
        (value) => typeof value === "number" || value === "none",
        RESULT_TIMEOUT_MS,
      );
      await sheet.clear("A36");
      if (typeof shown === "number") return ok("Yes.");
      return shown === "none" ? ok("No, or the file has never been saved.") : NO_RESULT;
    },
  },
  {
    id: "pendingValue",
    question: "Does a cell show #BUSY! while its function runs again?",
    async run({ sheet }) {
      await sheet.write({ A34: "a1", B34: "=UDF.GETNUMERIC(A34)" });
      if (!(await comesToShow(sheet, "B34", [1]))) return NO_RESULT;
      await sheet.write({ A34: "a2" }, "B34");
      const [shown] = (await sheet.read("B34")).flat();
      if (!(await comesToShow(sheet, "B34", [2])))
        return problem("The result did not follow its argument. Functions may show old values.");
      // Its name may be translated.
      if (String(shown).startsWith("#")) return ok("Yes.");
      return differs(
        shown === 1
          ? "No, it keeps its old value, so a result can look final for a moment. Rules wait for the new one."
          : "The result came before it could be seen, which does no harm.",
      );
    },
  },
  {
    id: "calculatedAfterResult",
    question: "Does onCalculated fire when a function's result arrives?",
    async run({ sheet, events }) {
      await sheet.write({ A35: '=UDF.GETNUMERIC("a3")' });
      await delay(BEFORE_RESULT_MS);
      events.forget();
      const [early] = (await sheet.read("A35")).flat();
      if (early === 3) return { status: "untested", answer: "The result came too soon to tell." };
      if (!(await comesToShow(sheet, "A35", [3]))) return NO_RESULT;
      await delay(AFTER_RESULT_MS);
      return events.list("calculated").length > 0
        ? ok("Yes.")
        : differs(
            "No. Backsolve keeps track of its own functions; rules may miss the results of other add-ins.",
          );
    },
  },
];
