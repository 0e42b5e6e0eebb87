// Small parts go through a parser. Sheets and strings, which run to many megabytes, are read with patterns.
import type { IRange } from "@univerjs/core";
import { XMLParser } from "fast-xml-parser";
import { parseArea } from "../workbook/cells";

export type Attributes = Record<string, string | undefined>;

const LISTS = ["Relationship", "sheet", "definedName", "property", "numFmt", "font", "fill", "xf"];
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

export const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: "",
  removeNSPrefix: true,
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  tagValueProcessor: (_, text) => decoded(text),
  attributeValueProcessor: (_, text) => decoded(text),
  isArray: (tag, _path, _isLeaf, isAttribute) => !isAttribute && LISTS.includes(tag),
});

export const isTrue = (text: string | undefined): boolean => text === "1" || text === "true";

export function decoded(text: string): string {
  return text.replace(
    /\r\n?|&(?:#x(\w+)|#(\d+)|(\w+));/g,
    (match, hex?: string, digits?: string, name?: string) => {
      if (name) return Object.hasOwn(ENTITIES, name) ? (ENTITIES[name] as string) : match;
      return hex || digits ? String.fromCodePoint(hex ? parseInt(hex, 16) : Number(digits)) : "\n";
    },
  );
}

/** Excel writes the characters that XML cannot hold as `_x000D_`. */
export function unescaped(text: string): string {
  return text.replace(/_x([0-9A-F]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** `tag` is the text between a tag's name and its end. Values are not decoded. */
export function attributesOf(tag = ""): Attributes {
  const attributes: Attributes = {};
  for (const [, name = "", double, single] of tag.matchAll(/\s([\w:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)) {
    attributes[name] = double ?? single;
  }
  return attributes;
}

/** Each element of that name, which must not nest, as its tag and its content. */
export function* elements(xml: string, name: string): Generator<[tag: string, content: string]> {
  const [start, end] = [`<${name}`, `</${name}>`];
  for (let at = xml.indexOf(start); at >= 0; at = xml.indexOf(start, at)) {
    at += start.length;
    if (!/[\s/>]/.test(xml.charAt(at))) continue;
    const tagEnd = xml.indexOf(">", at);
    const isEmpty = xml[tagEnd - 1] === "/";
    const contentEnd = isEmpty ? tagEnd + 1 : xml.indexOf(end, tagEnd);
    if (tagEnd < 0 || contentEnd < 0) throw new Error(`<${name}> is not closed.`);
    yield [xml.slice(at, tagEnd), xml.slice(tagEnd + 1, contentEnd)];
    at = contentEnd;
  }
}

export function firstElement(xml: string, name: string): [tag: string, content: string] | undefined {
  return xml.includes(`<${name}`) ? elements(xml, name).next().value : undefined;
}

/** The text of a string that may be in several runs, less its phonetic guides. */
export function richText(xml: string): string {
  const runs = [...elements(xml.split("<rPh")[0] ?? "", "t")];
  return unescaped(decoded(runs.map(([, text]) => text).join("")));
}

export function rangeOf(address = ""): IRange {
  const range = parseArea(address);
  if (!range) throw new Error(`"${address}" is not a range.`);
  return range;
}
