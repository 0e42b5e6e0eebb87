import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { readCatalog } from "../../build/functions/catalog.js";
import { formatAddress } from "../../src/excel/address";
import type { Catalog } from "../../src/excel/catalog";
import type { Sandbox } from "../../src/sandbox/node/sandbox";
import { createWorkbook } from "../support/openWorkbook";
import { evaluate, fill } from "./support";

const FORMULA_CELL = { row: 19, column: 7 };
const CORE_PROPERTIES =
  "<dcterms:modified>2026-01-01T12:00:00Z</dcterms:modified><cp:lastPrinted>2026-01-01T12:00:00Z</cp:lastPrinted>";

/** Reads a constant as a formula writes it, such as {1,"a";TRUE,2}. */
function parseConstant(text: string): (string | number | boolean)[][] {
  const rows: (string | number | boolean)[][] = [[]];
  for (const [token] of text.matchAll(/"[^"]*"|[^{},;]+|;/g)) {
    if (token === ";") rows.push([]);
    else rows.at(-1).push(JSON.parse(token.startsWith('"') ? token : token.toLowerCase()));
  }
  return rows;
}

/** The sentences that an example's `@given` may use. The formula goes on the last sheet. */
const SET_UP: [RegExp, (excel: Sandbox, ...parts: string[]) => unknown][] = [
  [
    /^(\S+) holds (.+)\.$/,
    (excel, address, constant) => excel.user.enter({ [address]: parseConstant(constant) }),
  ],
  [
    /^(\S+) is bold\.$/,
    (excel, address) => excel.user.format(address, (range) => range.setFontWeight("bold")),
  ],
  [
    /^(\S+) is italic\.$/,
    (excel, address) => excel.user.format(address, (range) => range.setFontStyle("italic")),
  ],
  [/^(\S+) is filled with (#\w+)\.$/, fill],
  [/^Row (\d+) is hidden\.$/, (excel, row) => excel.user.changeRows(`${row}:${row}`, "hideRows")],
  [
    /^The name in the pane is (.+)\.$/,
    (excel, name) => excel.device.localStorage.setItem("backsolve.userName", name),
  ],
  [
    /^The sheets are (.+ and (\w+)), and the formula is on \2\.$/,
    async (excel, names) => {
      const [first, ...others] = names.split(/, | and /);
      await excel.user.renameSheet("Sheet1", first);
      for (const name of others) await excel.user.addSheet(name);
    },
  ],
];

async function setUp(excel: Sandbox, sentence: string): Promise<void> {
  const known = SET_UP.find(([pattern]) => pattern.test(sentence));
  if (!known) throw new Error(`This test cannot set up "${sentence}"`);
  await known[1](excel, ...known[0].exec(sentence).slice(1));
}

// The VBA functions need stored code, which their own tests set up.
test.each((readCatalog() as Catalog).filter(({ family }) => family !== "VBA"))(
  "the example of $name gives its documented result",
  async ({ example }) => {
    const excel = await createWorkbook();
    excel.session.file.bytes = zipSync({ "docProps/core.xml": strToU8(CORE_PROPERTIES) });
    for (const sentence of example.given) await setUp(excel, sentence);
    await excel.start();

    const varies = example.result.startsWith("such as ");
    const expected = parseConstant(example.result.replace("such as ", ""));
    const place = { sheet: excel.workbook.sheets.at(-1).name, ...FORMULA_CELL };
    const first = await evaluate(excel, example.formula, formatAddress({ ...place, rows: 1, columns: 1 }));

    // One more row and column show a result that spills too far.
    const around = excel.values(
      formatAddress({ ...place, rows: expected.length + 1, columns: expected[0].length + 1 }),
    );
    const padded = [...expected, expected[0].map(() => null)].map((row) => [...row, null]);
    if (varies) expect(first).toBeTypeOf(typeof expected[0][0]);
    else expect(around).toEqual(padded);
  },
);
