import { afterCellEdit, roundTrip, sync } from "../batch";

export interface LoggedEvent {
  kind: "changed" | "calculated" | "sorted";
  at: number;
  address?: string;
  triggerSource?: string;
}

/** The events of one sheet, in the order of their arrival. */
export class EventLog {
  private events: LoggedEvent[] = [];
  private handlers: { context: OfficeExtension.ClientRequestContext; remove(): void }[] = [];

  listenTo(sheetId: string): Promise<void> {
    const log = async (worksheetId: string, event: Omit<LoggedEvent, "at">): Promise<void> => {
      if (worksheetId === sheetId) this.events.push({ ...event, at: Date.now() });
    };
    return roundTrip(({ workbook: { worksheets } }) => {
      this.handlers = [
        worksheets.onChanged.add(({ worksheetId, address, triggerSource }) =>
          log(worksheetId, { kind: "changed", address, triggerSource }),
        ),
        worksheets.onCalculated.add(({ worksheetId }) => log(worksheetId, { kind: "calculated" })),
        worksheets.onRowSorted.add(({ worksheetId }) => log(worksheetId, { kind: "sorted" })),
      ];
      return () => undefined;
    });
  }

  /** The events of one kind so far. */
  list(kind: LoggedEvent["kind"]): LoggedEvent[] {
    return this.events.filter((event) => event.kind === kind);
  }

  forget(): void {
    this.events = [];
  }

  /** A handler can be removed only through the context that added it. */
  async stop(): Promise<void> {
    for (const handler of [...this.handlers]) {
      await afterCellEdit(() =>
        Excel.run(handler.context, (context) => {
          handler.remove();
          return sync(context);
        }),
      );
      this.handlers.shift();
    }
  }
}
