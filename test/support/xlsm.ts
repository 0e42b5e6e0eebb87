import CFB from "cfb";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { xlsxBytes } from "./xlsx";

const CHUNK_SIZE = 4096;

export const utf16 = (text) => Buffer.from(text, "utf16le");

/** A little-endian number of `size` bytes. */
export function number(value, size) {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntLE(value, 0, size);
  return bytes;
}

/** The tokens of one chunk. Only a run of one repeated byte becomes a copy. */
function tokensOf(chunk) {
  const tokens = [];
  for (let at = 0; at < chunk.length;) {
    const longest = 2 ** (16 - Math.max(4, Math.ceil(Math.log2(at)))) + 2;
    let run = 0;
    while (at > 0 && run < longest && chunk[at + run] === chunk[at - 1]) run++;
    tokens.push(run >= 3 ? [...number(run - 3, 2)] : [chunk[at]]);
    at += run >= 3 ? run : 1;
  }
  return tokens;
}

/** MS-OVBA 2.4.1. */
export function compress(bytes) {
  const chunks = [Buffer.of(1)];
  for (let at = 0; at < bytes.length; at += CHUNK_SIZE) {
    const chunk = bytes.subarray(at, at + CHUNK_SIZE);
    const tokens = tokensOf(chunk);
    const body = [];
    for (let first = 0; first < tokens.length; first += 8) {
      const group = tokens.slice(first, first + 8);
      body.push(
        group.reduce((flags, token, bit) => flags | ((token.length - 1) << bit), 0),
        ...group.flat(),
      );
    }
    if (body.length <= CHUNK_SIZE) chunks.push(number(0xb000 + body.length - 1, 2), Buffer.from(body));
    else chunks.push(number(0x3fff, 2), Buffer.concat([chunk], CHUNK_SIZE));
  }
  return Buffer.concat(chunks);
}

export function compoundFile(streams) {
  const file = CFB.utils.cfb_new();
  for (const [path, content] of Object.entries(streams)) CFB.utils.cfb_add(file, `/${path}`, content);
  return Buffer.from(CFB.write(file, { type: "buffer" }));
}

const record = (id, content = Buffer.alloc(0)) => [number(id, 2), number(content.length, 4), content];

/** The streams of a VBA project. A module's `code` is a text, or its bytes in `codePage`. */
export function projectStreams(modules, codePage = 1252) {
  const compiled = Buffer.from("stands for the compiled code");
  const latin = (text) => Buffer.from(text, "latin1");
  const directory = [
    ...record(0x03, number(codePage, 2)),
    ...record(0x04, latin("VBAProject")),
    ...record(0x09, number(1, 4)),
    number(0, 2),
    ...modules.flatMap(({ name, kind = "standard" }) => [
      ...record(0x19, latin(name)),
      ...record(0x47, utf16(name)),
      ...record(0x1a, latin(name)),
      ...record(0x32, utf16(name)),
      ...record(0x31, number(compiled.length, 4)),
      ...record(kind === "standard" ? 0x21 : 0x22),
      ...record(0x2b),
    ]),
    ...record(0x10),
  ];
  const documents = modules.filter(({ kind }) => kind === "document");
  const streams = {
    PROJECT: latin(documents.map(({ name }) => `Document=${name}/&H00000000\r\n`).join("")),
    "VBA/dir": compress(Buffer.concat(directory)),
  };
  for (const { name, code } of modules) {
    const text = typeof code === "string" ? latin(code.replace(/\r?\n/g, "\r\n")) : code;
    const source = Buffer.concat([latin(`Attribute VB_Name = "${name}"\r\n`), text]);
    streams[`VBA/${name}`] = Buffer.concat([compiled, compress(source)]);
  }
  return streams;
}

/** As `xlsxBytes`, with a VBA project. A module's `sheet` is the tab that it belongs to. */
export async function xlsmBytes(fill, modules, { codePage, edits } = {}) {
  let tabs = [];
  const filled = (first, book) => {
    fill(first, book);
    tabs = book.worksheets.map(({ name }) => name);
  };
  const parts = unzipSync(await xlsxBytes(filled, edits));
  const edit = (path, from, to) => (parts[path] = strToU8(strFromU8(parts[path]).replace(from, to)));
  for (const { name, sheet } of modules.filter((module) => module.sheet)) {
    edit(
      `xl/worksheets/sheet${tabs.indexOf(sheet) + 1}.xml`,
      "<dimension",
      `<sheetPr codeName="${name}"/>$&`,
    );
  }
  const type = "http://schemas.microsoft.com/office/2006/relationships/vbaProject";
  const relationship = `<Relationship Id="vba" Type="${type}" Target="vbaProject.bin"/>`;
  edit("xl/_rels/workbook.xml.rels", "</Relationships>", `${relationship}$&`);
  edit(
    "[Content_Types].xml",
    /application\/[\w.-]+sheet\.main/,
    "application/vnd.ms-excel.sheet.macroEnabled.main",
  );
  edit(
    "[Content_Types].xml",
    "<Default",
    '<Default Extension="bin" ContentType="application/vnd.ms-office.vbaProject"/>$&',
  );
  parts["xl/vbaProject.bin"] = compoundFile(projectStreams(modules, codePage));
  return Buffer.from(zipSync(parts));
}
