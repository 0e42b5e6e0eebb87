import type { IRange } from "@univerjs/core";
import { overlap, rangeAt, type Block } from "../../workbook/cells";
import { precedentsOf } from "../../workbook/precedents";
import type { Host } from "../host";
import { fail, type HostObject } from "../hostObject";
import { write } from "./writing";

/** Makes the Range for one area. */
type ToRange = (block: Block) => HostObject;

function addressOf({ workbook }: Host, blocks: Block[]): string {
  return blocks.map(({ sheetId, range }) => workbook.sheet(sheetId).address(range)).join(",");
}

export function rangeAreasObject(host: Host, blocks: Block[], toRange: ToRange): HostObject {
  return {
    type: "RangeAreas",
    tracked: true,
    properties: { Address: () => addressOf(host, blocks) },
    children: { Areas: () => ({ type: "RangeCollection", items: () => blocks.map(toRange) }) },
    methods: {
      Clear(what: string) {
        if (what !== "Contents") fail("ApiNotFound", `clearing ${what}`);
        for (const block of blocks) write(host, block, "");
      },
    },
  };
}

export function precedentsObject(host: Host, block: Block): HostObject {
  const bySheet = new Map<string, Block[]>();
  for (const precedent of precedentsOf(host.workbook, block)) {
    bySheet.set(precedent.sheetId, bySheet.get(precedent.sheetId) ?? []);
    bySheet.get(precedent.sheetId)?.push(precedent);
  }
  if (bySheet.size === 0) fail("ItemNotFound");
  const addresses = [...bySheet.values()].map((blocks) => addressOf(host, blocks));
  return { type: "WorkbookRangeAreas", tracked: true, properties: { Addresses: () => addresses } };
}

export function mergedAreasObject(
  host: Host,
  { sheetId, range }: Block,
  toRange: ToRange,
): HostObject | null {
  const knownBy = (area: IRange): IRange =>
    host.profile.mergesNeedFirstCell ? rangeAt(area.startRow, area.startColumn) : area;
  const merges = host.workbook.sheet(sheetId).facade.getSheet().getMergeData();
  const found = merges.filter((area) => overlap(knownBy(area), range));
  if (found.length === 0) return null;
  const onSheet = (areas: IRange[]): Block[] => areas.map((area) => ({ sheetId, range: area }));
  return {
    ...rangeAreasObject(host, onSheet(found), toRange),
    properties: { Address: () => addressOf(host, onSheet(found.map(knownBy))) },
  };
}
