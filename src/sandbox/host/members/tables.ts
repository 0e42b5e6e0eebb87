import { belowHeadings } from "../filters";
import type { Host } from "../host";
import { collection, type HostObject } from "../hostObject";
import { rangeObject } from "./range";

export function tablesObject(host: Host): HostObject {
  const { names } = host.workbook;
  const column = (table: string, header: string): HostObject | null => {
    const block = names.tableColumn(table, header);
    return block
      ? { type: "TableColumn", methods: { GetDataBodyRange: () => rangeObject(host, block) } }
      : null;
  };
  const table = (name: string): HostObject | null => {
    const block = names.table(name);
    if (!block) return null;
    const body = { ...block, range: belowHeadings(block.range) };
    return {
      type: "Table",
      children: { Columns: () => collection("TableColumnCollection", (header) => column(name, header)) },
      methods: { GetRange: () => rangeObject(host, block), GetDataBodyRange: () => rangeObject(host, body) },
    };
  };
  return collection("TableCollection", table);
}
