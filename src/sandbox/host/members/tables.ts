import type { Host } from "../host";
import { collection, fail, type HostObject } from "../hostObject";
import { rangeObject } from "./range";

function tableObject(host: Host, name: string): HostObject | null {
  const { workbook } = host;
  const { names } = workbook;
  const block = names.table(name);
  if (!block) return null;
  const part = (brackets: string): HostObject =>
    rangeObject(host, names.tablePart(name, brackets) ?? fail("ItemNotFound"));
  const column = (header: string): HostObject | null => {
    const cells = names.tableColumn(name, header);
    if (!cells) return null;
    return {
      type: "TableColumn",
      identity: () => ({ Id: header }),
      properties: { Name: () => header },
      methods: { GetDataBodyRange: () => rangeObject(host, cells) },
    };
  };
  const columns = (): HostObject[] => {
    const [headers = []] = workbook
      .sheet(block.sheetId)
      .values({ ...block.range, endRow: block.range.startRow });
    return headers.flatMap((header) => column(String(header)) ?? []);
  };
  return {
    type: "Table",
    identity: () => ({ Id: name }),
    properties: {
      Name: () => name,
      ShowHeaders: () => true,
      ShowTotals: () => names.tablePart(name, "[#Totals]") !== undefined,
    },
    children: { Columns: () => collection("TableColumnCollection", column, columns) },
    methods: { GetRange: () => part("[#All]"), GetDataBodyRange: () => part("") },
  };
}

export function tablesObject(host: Host): HostObject {
  return collection(
    "TableCollection",
    (name) => tableObject(host, name),
    () => host.workbook.names.tableNames().flatMap((name) => tableObject(host, name) ?? []),
  );
}
