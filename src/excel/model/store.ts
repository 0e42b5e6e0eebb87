import { errorCode, roundTrip } from "../batch";

export interface StoreChange {
  /** Hidden names to add, each with its formula. */
  addAnchors?: Map<string, string>;
  setSettings?: Map<string, unknown>;
  deleteSettings?: string[];
  deleteAnchors?: string[];
}

/** In an order that leaves no setting without its names, wherever the batch stops. */
export function queueStoreChange(context: Excel.RequestContext, change: StoreChange): void {
  const { workbook } = context;
  for (const [name, formula] of change.addAnchors ?? []) workbook.names.add(name, formula).visible = false;
  for (const [key, value] of change.setSettings ?? []) workbook.settings.add(key, value);
  // Deleting a setting that is gone fails the batch, so each is added first. On the web, an add that follows
  // a delete is reported to throw, so all the adds come before.
  const unwanted = (change.deleteSettings ?? []).map((key) => workbook.settings.add(key, ""));
  for (const setting of unwanted) setting.delete();
  for (const name of change.deleteAnchors ?? []) workbook.names.getItem(name).delete();
}

function send(change: StoreChange): Promise<void> {
  return roundTrip((context) => {
    queueStoreChange(context, change);
    return () => undefined;
  });
}

/** The web is reported to refuse a new setting in a batch that has changed another, so each gets its own. */
export async function setSettingsSingly(settings: Iterable<[string, unknown]>): Promise<void> {
  for (const setting of settings) await send({ setSettings: new Map([setting]) });
}

export async function changeStore(change: StoreChange): Promise<void> {
  try {
    await send(change);
  } catch (error) {
    const { setSettings = new Map<string, unknown>(), deleteSettings = [], deleteAnchors } = change;
    if (errorCode(error) !== "ItemNotFound" || setSettings.size + deleteSettings.length < 2) throw error;
    await setSettingsSingly(setSettings);
    for (const key of deleteSettings) await send({ deleteSettings: [key] });
    await send({ deleteAnchors });
  }
}
