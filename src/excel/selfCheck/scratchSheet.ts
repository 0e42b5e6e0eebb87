import { parseAddressList, type Address } from "../address";
import { errorCode, roundTrip } from "../batch";
import type { Entry, Grid } from "../cell";

/** Entries by address. Null asks Excel to leave a cell as it is. */
export type Entries = Record<string, Entry | Grid<Entry | null>>;

/** A sheet of the add-in's own. It is found by name, so it can be removed even if adding it went unanswered. */
export class ScratchSheet {
  id = "";
  private isManual = false;

  constructor(readonly name: string) {}

  async add(): Promise<void> {
    [this.id, this.isManual] = await roundTrip((context) => {
      const sheet = context.workbook.worksheets.add(this.name).load("id");
      const application = context.application.load("calculationMode");
      return (): [string, boolean] => [sheet.id, application.calculationMode === "Manual"];
    });
  }

  /** The names that belong to the sheet go with it. */
  async remove(): Promise<void> {
    const exists = await roundTrip((context) => {
      const sheet = context.workbook.worksheets.getItemOrNullObject(this.id || this.name).load("id");
      return () => !sheet.isNullObject;
    });
    if (exists) await this.change((sheet) => sheet.delete());
  }

  /** In manual mode `dependents` are calculated too, and nothing of the user's is. */
  write(entries: Entries, ...dependents: string[]): Promise<void> {
    return this.change((sheet) => this.queueWrite(sheet, entries, dependents));
  }

  /** Switches events off, writes, and switches them on again, all in one sync. */
  writeSilently(entries: Entries): Promise<void> {
    return this.change((sheet, { runtime }) => {
      runtime.enableEvents = false;
      this.queueWrite(sheet, entries, []);
      runtime.enableEvents = true;
    });
  }

  read(address: string): Promise<Grid<Entry>> {
    return this.ask((sheet) => {
      const range = sheet.getRange(address).load("values");
      return () => range.values;
    });
  }

  /** In one sync, writes each value to `input` and reads `output` after it. */
  tryValues(input: string, output: string, values: number[]): Promise<(Entry | undefined)[]> {
    return this.ask((sheet) => {
      const reads = values.map((value) => {
        this.queueWrite(sheet, { [input]: value }, [output]);
        return sheet.getRange(output).load("values");
      });
      return () => reads.map((range) => range.values[0]?.[0]);
    });
  }

  /** `addresses` are separated by commas, and cleared in one step. */
  clear(addresses: string): Promise<void> {
    const clear = (list: string): Promise<void> =>
      this.change((sheet) => sheet.getRanges(list).clear("Contents"));
    // Desktop Excel wants the local list separator.
    return clear(addresses).catch((error: unknown) => {
      if (errorCode(error) !== "InvalidArgument") throw error;
      return clear(addresses.replaceAll(",", ";"));
    });
  }

  setNumberFormat(cell: string, format: string): Promise<void> {
    return this.change((sheet) => (sheet.getRange(cell).numberFormat = [[format]]));
  }

  /** Shows only the rows of a list that hold `value`. Its first row is the heading. */
  filter(list: string, value: string): Promise<void> {
    return this.change((sheet) =>
      sheet.autoFilter.apply(sheet.getRange(list), 0, { filterOn: "Values", values: [value] }),
    );
  }

  removeFilter(): Promise<void> {
    return this.change((sheet) => sheet.autoFilter.remove());
  }

  sort(list: string): Promise<void> {
    return this.change((sheet) => sheet.getRange(list).sort.apply([{ key: 0, ascending: true }]));
  }

  insertRows(rows: string): Promise<void> {
    return this.change((sheet) => sheet.getRange(rows).insert("Down"));
  }

  deleteRows(rows: string): Promise<void> {
    return this.change((sheet) => sheet.getRange(rows).delete("Up"));
  }

  setProtected(on: boolean): Promise<void> {
    return this.change(({ protection }) => (on ? protection.protect() : protection.unprotect()));
  }

  addHiddenName(name: string, address: string): Promise<void> {
    return this.change((sheet) => (sheet.names.add(name, sheet.getRange(address)).visible = false));
  }

  readName(name: string): Promise<string> {
    return this.ask((sheet) => {
      const item = sheet.names.getItem(name).load("formula");
      return () => String(item.formula);
    });
  }

  readPrecedents(address: string): Promise<Address[]> {
    return this.ask((sheet) => {
      const precedents = sheet.getRange(address).getPrecedents().load("addresses");
      return () => precedents.addresses.flatMap(parseAddressList);
    });
  }

  private queueWrite(sheet: Excel.Worksheet, entries: Entries, dependents: string[]): void {
    for (const [address, entry] of Object.entries(entries)) {
      sheet.getRange(address).formulas = Array.isArray(entry) ? entry : [[entry]];
    }
    if (!this.isManual) return;
    for (const address of [...Object.keys(entries), ...dependents]) sheet.getRange(address).calculate();
  }

  private ask<T>(queue: (sheet: Excel.Worksheet, context: Excel.RequestContext) => () => T): Promise<T> {
    return roundTrip((context) => queue(context.workbook.worksheets.getItem(this.id || this.name), context));
  }

  private change(queue: (sheet: Excel.Worksheet, context: Excel.RequestContext) => unknown): Promise<void> {
    return this.ask((sheet, context) => {
      queue(sheet, context);
      return () => undefined;
    });
  }
}
