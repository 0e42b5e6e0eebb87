import type { IRange } from "@univerjs/core";
import type { Block } from "../../workbook/cells";
import type { Sheet } from "../../workbook/sheet";
import { belowHeadings, clearFilter, filterOut } from "../filters";
import { requireWritable, type Host } from "../host";
import { fail, type HostObject } from "../hostObject";
import { displayedAt } from "../numberFormats";
import { sortRows } from "../sorting";

function requireUnprotected(host: Host, sheet: Sheet): void {
  requireWritable(host);
  if (sheet.protected) fail("AccessDenied");
}

export function autoFilterObject(host: Host, sheet: Sheet): HostObject {
  const { workbook } = host;
  return {
    type: "AutoFilter",
    methods: {
      Apply(
        list: { block: Block } | string,
        index: number,
        criteria: { filterOn: string; values: string[] },
      ) {
        requireUnprotected(host, sheet);
        if (criteria.filterOn !== "Values") fail("ApiNotFound", `filtering on ${criteria.filterOn}`);
        const block = typeof list === "string" ? workbook.names.resolve(list, sheet.id) : list.block;
        const { range } = block ?? fail("InvalidArgument");
        const kept = new Set(criteria.values.map((text) => text.toLowerCase()));
        const shown = (row: number): string => displayedAt(workbook, sheet, row, range.startColumn + index);
        filterOut(sheet, belowHeadings(range), (row) => !kept.has(shown(row).toLowerCase()));
      },
      Remove() {
        requireUnprotected(host, sheet);
        clearFilter(sheet);
      },
    },
  };
}

export function sortObject(host: Host, sheet: Sheet, range: IRange): HostObject {
  return {
    type: "RangeSort",
    methods: {
      Apply(
        [field, ...more]: { key: number; ascending?: boolean }[],
        _matchCase: unknown,
        hasHeaders: boolean,
      ) {
        requireUnprotected(host, sheet);
        if (!field || more.length > 0) return fail("ApiNotFound", "sorting by other than one column");
        const rows = hasHeaders ? belowHeadings(range) : range;
        sortRows(
          host.workbook,
          sheet,
          rows,
          range.startColumn + field.key,
          field.ascending === false ? "down" : "up",
        );
      },
    },
  };
}
