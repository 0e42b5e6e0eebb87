import { parseAddress } from "../../excel/address";
import { errorCode } from "../../excel/batch";
import { readSavedAsArray } from "../../excel/convert/readCells";
import { differs, ok, problem, type Probe } from "../probe";

const NAME = "BacksolveCheck";

export const CELL_PROBES: Probe[] = [
  {
    id: "nullInArray",
    question: "Does null in a written array leave its cell alone?",
    async run({ sheet }) {
      await sheet.write({ "A20:B20": [["=1+1", 3]] });
      await sheet.write({ "A20:B20": [[null, 4]] });
      const isKept = (await sheet.read("A20:B20")).join() === "2,4";
      return isKept ? ok("Yes.") : problem("No. Writing some rows of a range would spoil the others.");
    },
  },
  {
    id: "precedents",
    question: "Does getPrecedents miss a cell that is reached through INDIRECT?",
    async run({ sheet }) {
      await sheet.write({ "A21:D21": [[1, 2, 3, '=A21+INDIRECT("C"&21)']] });
      const areas = await sheet.readPrecedents("D21");
      const isListed = (at: number): boolean =>
        areas.some(({ column, columns }) => column <= at && at < column + columns);
      if (!isListed(0)) return problem("It misses even a plain reference.");
      return isListed(2) ? differs("No, it is listed, which does no harm.") : ok("Yes.");
    },
  },
  {
    id: "savedAsArray",
    question: "Is savedAsArray true of an ordinary cell that calls an add-in's function?",
    async run({ sheet }) {
      await sheet.write({ "A22:B22": [["=1+1", '=UDF.GETTEXT("a1")']] });
      const cells = [0, 1].map((column) => ({ row: 21, column, rows: 1, columns: 1 }));
      const [plain, custom] = await readSavedAsArray(sheet.id, cells);
      if (plain !== "none") return problem("It is true of any formula. Convert cannot tell legacy arrays.");
      return custom === "all" ? ok("Yes.") : differs("No. Convert works either way.");
    },
  },
  {
    id: "lockedCell",
    question: "Is a write to a locked cell refused with AccessDenied?",
    async run({ sheet }) {
      await sheet.setProtected(true);
      const refusal = await sheet.write({ A23: 1 }).then(() => undefined, errorCode);
      await sheet.setProtected(false);
      if (refusal === "AccessDenied") return ok("Yes.");
      return differs(`The code is ${refusal ?? "missing"}. Rules look at protection before they write.`);
    },
  },
  {
    id: "hiddenNames",
    question: "Does a hidden name follow its cell, and become #REF! when the cell is deleted?",
    async run({ sheet }) {
      await sheet.addHiddenName(NAME, "A100");
      await sheet.insertRows("99:99");
      const moved = parseAddress((await sheet.readName(NAME)).slice(1));
      if (moved?.row !== 100) return problem("It does not follow. Inserting a row would break a rule.");
      await sheet.deleteRows("101:101");
      const isBroken = (await sheet.readName(NAME)).includes("#REF!");
      return isBroken
        ? ok("Yes.")
        : problem("It follows, but outlives its cell. A rule would move to another.");
    },
  },
];
