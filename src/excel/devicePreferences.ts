/** Preferences of the person at this device. They never travel with a workbook. */
type Preference = "userName" | "speech" | "allowedCode";

/** What could not be stored, as in a browser that blocks storage. It lasts until the add-in is reloaded. */
const unsaved = new Map<Preference, string>();
const nameListeners: (() => void)[] = [];

/** On the web, the partition key keeps one site's Office from reading another's values. */
function storageKey(preference: Preference): string {
  return `${Office.context.partitionKey ?? ""}backsolve.${preference}`;
}

function read(preference: Preference): string {
  try {
    return unsaved.get(preference) ?? localStorage.getItem(storageKey(preference)) ?? "";
  } catch {
    return "";
  }
}

function write(preference: Preference, value: string): void {
  try {
    localStorage.setItem(storageKey(preference), value);
    unsaved.delete(preference);
  } catch {
    unsaved.set(preference, value);
  }
}

/** "" until one has been entered. */
export function getUserName(): string {
  return read("userName");
}

export function setUserName(name: string): void {
  write("userName", name.trim());
  nameListeners.forEach((listener) => listener());
}

export function onUserNameChanged(listener: () => void): void {
  nameListeners.push(listener);
}

export function isSpeechOn(): boolean {
  return read("speech") === "on";
}

export function setSpeechOn(on: boolean): void {
  write("speech", on ? "on" : "off");
}

/** The hashes of the VBA code that may run on this device. */
export function getAllowedCode(): string {
  return read("allowedCode");
}

export function setAllowedCode(hashes: string): void {
  write("allowedCode", hashes);
}
