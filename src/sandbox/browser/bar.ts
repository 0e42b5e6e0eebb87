import { PROFILES } from "../host/profiles";
import type { Session } from "../host/session";

export function element<T extends HTMLElement>(selector: string): T {
  const found = document.querySelector<T>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

function showNotice(text: string): void {
  const notice = element("#notice");
  element("#notice-text").textContent = text;
  element("#dismiss").onclick = () => (notice.hidden = true);
  notice.hidden = false;
}

let earlierWork = Promise.resolve();

/** Marks the page as busy during `work`, and shows a failure after the sentence `failure`. Work takes turns. */
export function whileBusy(failure: string, work: () => Promise<void>): Promise<void> {
  return (earlierWork = earlierWork.then(() => showProgress(failure, work)));
}

async function showProgress(failure: string, work: () => Promise<void>): Promise<void> {
  const setBusy = (busy: boolean): void => {
    element("main").setAttribute("aria-busy", String(busy));
    element<HTMLButtonElement>("#open").disabled = busy;
    element<HTMLSelectElement>("#profile").disabled = busy;
  };
  setBusy(true);
  element("#notice").hidden = true;
  element("#notice-text").textContent = "";
  try {
    await work();
  } catch (error) {
    showNotice(`${failure} ${(error as Error).message}`);
  } finally {
    setBusy(false);
  }
}

export function offerToOpen(open: (file: File) => Promise<void>): void {
  const chooser = element<HTMLInputElement>("#file");
  element("#open").onclick = () => chooser.click();
  chooser.onchange = () => {
    const [file] = chooser.files ?? [];
    // Otherwise choosing the same file again would raise no event.
    chooser.value = "";
    if (file) void whileBusy(`${file.name} was not opened.`, () => open(file));
  };
}

/** A profile is another Excel, so choosing one starts afresh. */
export function offerProfiles(restart: () => void): void {
  const select = element<HTMLSelectElement>("#profile");
  select.append(...Object.keys(PROFILES).map((name) => new Option(name)));
  select.onchange = () => {
    const query = new URLSearchParams(location.search);
    query.set("profile", select.value);
    history.pushState(null, "", `?${query}`);
    restart();
  };
}

/** Points the ribbon button and F9 at `session`. */
export function connectBar(session: Session): void {
  const ribbonButton = element("#ribbon-button");
  ribbonButton.onclick = () => session.setPaneVisible(!session.paneVisible);
  session.onPaneVisibility = (visible) => {
    element("#dock").hidden = !visible;
    ribbonButton.setAttribute("aria-pressed", String(visible));
  };

  const { workbook } = session;
  document.title = `${workbook.name} – Backsolve sandbox`;
  const calculate = element("#calculate");
  calculate.hidden = !workbook.calculation.manual;
  calculate.onclick = () => void workbook.exclusively(() => workbook.calculation.recalculate());
  document.onkeydown = ({ key }) => {
    if (key === "F9") calculate.click();
  };
}
