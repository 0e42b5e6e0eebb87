/* An .xls and an .xlsb with the same sheet: 1.5, "Zürich €", TRUE and #DIV/0! in B2:E2, and an array over B2:B4. */
import { strToU8, zipSync } from "fflate";
import { compoundFile, number, projectStreams, utf16 } from "../../support/xlsm";

const zeros = (count) => Buffer.alloc(count);
const double = (value) => Buffer.from(Float64Array.of(value).buffer);

export function xlsBytes(modules, { hasPassword = false } = {}) {
  const record = (type, ...parts) =>
    Buffer.concat([number(type, 2), number(Buffer.concat(parts).length, 2), ...parts]);
  const run = (...records) => Buffer.concat([record(0x809, zeros(16)), ...records, record(0x0a)]);
  const formula = (column, result) =>
    record(0x06, number(1, 2), number(column, 2), zeros(2), result, zeros(8));
  const special = (kind, value = 0) => Buffer.of(kind, 0, value, 0, 0, 0, 0xff, 0xff);
  const globals = (start) =>
    run(
      hasPassword ? record(0x2f, zeros(6)) : zeros(0),
      record(0x85, number(start, 4), zeros(2), Buffer.of(5, 0), Buffer.from("Model")),
    );
  const sheet = run(
    formula(1, double(1.5)),
    record(0x221, number(1, 2), number(3, 2), Buffer.of(1, 1), zeros(8)),
    formula(2, special(0)),
    record(0x207, number(8, 2), Buffer.of(0), Buffer.from("Zürich ", "latin1")),
    record(0x3c, Buffer.of(1), utf16("€")),
    formula(3, special(1, 1)),
    formula(4, special(2, 7)),
    run(formula(9, double(9))),
    record(0x1ba, number(8, 2), Buffer.of(0), Buffer.from("Tabelle1")),
  );
  const project = Object.entries(projectStreams(modules)).map(([path, bytes]) => [
    `_VBA_PROJECT_CUR/${path}`,
    bytes,
  ]);
  return compoundFile({
    Workbook: Buffer.concat([globals(globals(0).length), sheet]),
    ...Object.fromEntries(project),
  });
}

export function xlsbParts(modules) {
  const short = (value) => (value < 128 ? Buffer.of(value) : Buffer.of(128 | (value & 127), value >> 7));
  const record = (type, ...parts) =>
    Buffer.concat([short(type), short(Buffer.concat(parts).length), ...parts]);
  const text = (value) => Buffer.concat([number(value.length, 4), utf16(value)]);
  const formula = (type, column, result) => record(type, number(column, 4), zeros(4), result, zeros(10));
  const related = (type, target) =>
    strToU8(`<Relationship Id="rId1" Type="http://x/${type}" Target="${target}"/>`);
  return {
    "_rels/.rels": related("officeDocument", "xl/workbook.bin"),
    "xl/_rels/workbook.bin.rels": related("worksheet", "worksheets/sheet1.bin"),
    "xl/workbook.bin": record(156, zeros(8), text("rId1"), text("Model")),
    "xl/worksheets/sheet1.bin": Buffer.concat([
      record(147, zeros(19), text("Tabelle1")),
      record(0, number(1, 4), zeros(13)),
      formula(9, 1, double(1.5)),
      record(426, ...[1, 3, 1, 1].map((index) => number(index, 4)), zeros(9)),
      formula(8, 2, text("Zürich €")),
      formula(10, 3, Buffer.of(1)),
      formula(11, 4, Buffer.of(7)),
    ]),
    "xl/vbaProject.bin": compoundFile(projectStreams(modules)),
  };
}

export const xlsbBytes = (modules) => zipSync(xlsbParts(modules));
