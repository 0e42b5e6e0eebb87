import type { IRange } from "@univerjs/core";
import { formatRange } from "../workbook/cells";
import type { Change } from "../workbook/changes";
import type { Author, Workbook } from "../workbook/workbook";
import type { Connection } from "./connection";
import { runsOfRows } from "./filters";
import { fail, type HostObject } from "./hostObject";

const EVENT_CATEGORY = 65536;
const VISIBILITY_EVENT = 65539;

/** The events of the worksheet collection: their id, their name in `_Register…`, and their ExcelApi 1.x. */
const EVENTS: Record<Change["kind"], { id: number; name: string; since: number }> = {
  changed: { id: 10, name: "DataChangedEvent", since: 9 },
  added: { id: 13, name: "AddedEvent", since: 7 },
  deleted: { id: 15, name: "DeletedEvent", since: 7 },
  calculated: { id: 16, name: "CalculatedEvent", since: 8 },
  formatChanged: { id: 18, name: "FormatChangedEvent", since: 9 },
  rowSorted: { id: 19, name: "RowSortedEvent", since: 10 },
  rowHiddenChanged: { id: 22, name: "RowHiddenChangedEvent", since: 11 },
  nameChanged: { id: 25, name: "EventNameChanged", since: 17 },
  moved: { id: 27, name: "EventMoved", since: 17 },
};

/** Whole rows, such as "2:3,7:7". */
function rowsAddress(range: IRange, rows: number[]): string {
  const included = new Set(rows);
  return runsOfRows(range, (row) => included.has(row))
    .map(({ first, last }) => `${first + 1}:${last + 1}`)
    .join(",");
}

const coauthors = new WeakMap<Workbook, Events[]>();

/** Tells one running add-in what happens in the workbook. */
export class Events {
  enabled = true;
  onSettingsChanged: (() => void) | undefined;
  private readonly registered = new Set<string>();
  private unsent: { change: Change; author: Author; enabled: boolean }[] = [];

  constructor(private readonly session: Connection) {
    coauthors.set(session.workbook, [...(coauthors.get(session.workbook) ?? []), this]);
  }

  registrationMethods(): HostObject["methods"] {
    const methods: HostObject["methods"] = {};
    for (const [kind, { name, since }] of Object.entries(EVENTS)) {
      methods[`_Register${name}`] = () =>
        void (since > this.session.excelApi ? fail("ApiNotFound", name) : this.registered.add(kind));
      methods[`_Unregister${name}`] = () => void this.registered.delete(kind);
    }
    return methods;
  }

  /** Handlers die with the runtime. Whether `enableEvents` does is unknown, so it stays as it was. */
  forgetHandlers(): void {
    this.registered.clear();
    this.onSettingsChanged = undefined;
  }

  raise(change: Change, author: Author): void {
    const { profile, clock } = this.session;
    if (change.kind === "calculated" && change.afterFunctionResults && profile.silentFunctions) return;
    if (change.kind === "rowSorted" && profile.sortRaisesChange) {
      // Ahead of the sort's own event, which leaves the add-in the least to go by.
      this.raise(
        { kind: "changed", changeType: "RangeEdited", sheetId: change.sheetId, range: change.range },
        author,
      );
    }
    if (!this.registered.has(change.kind)) return;
    if (this.unsent.length === 0) clock.setTimeout(() => this.deliver(), profile.eventDelayMs);
    this.unsent.push({ change, author, enabled: this.enabled });
  }

  /** Only the others are told of a change to the settings. */
  settingsChanged(): void {
    const { workbook, profile, clock } = this.session;
    for (const other of profile.settingsEvents ? (coauthors.get(workbook) ?? []) : []) {
      if (other !== this) clock.setTimeout(() => other.onSettingsChanged?.(), profile.eventDelayMs);
    }
  }

  paneVisibilityChanged(visible: boolean): void {
    this.session.send(EVENT_CATEGORY, VISIBILITY_EVENT, "", { visibility: visible ? "Visible" : "Hidden" });
  }

  private deliver(): void {
    const late = this.session.profile.eventDelayMs > 0;
    for (const { change, author, enabled } of this.unsent.splice(0)) {
      if (!(late ? this.enabled : enabled)) continue;
      this.session.send(EVENT_CATEGORY, EVENTS[change.kind].id, "Workbook", this.describe(change, author));
    }
  }

  private describe(change: Change, author: Author): object {
    if (change.kind === "calculated") return { worksheetId: change.sheetId };
    const local = author.person === this.session.person;
    return {
      worksheetId: change.sheetId,
      source: local ? "Local" : "Remote",
      triggerSource: local && author.viaAddIn ? "ThisLocalAddin" : "Unknown",
      ...("range" in change && { address: formatRange(change.range) }),
      ...(change.kind === "rowSorted" && { address: rowsAddress(change.range, change.movedRows) }),
      ...("changeType" in change && { changeType: change.changeType }),
    };
  }
}
