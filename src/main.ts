import { officeReady, onPaneShown } from "./excel/addIn";
import { refreshFunctions, startFunctions } from "./functions";
import { RuleEngine } from "./rules/api";

// What is exported here is `window.Backsolve`: the same commands that the pane is given.
export { refreshFunctions };

export const rules = new RuleEngine();

export async function insertExample(): Promise<void> {
  await officeReady();
  const { buildExample } = await import(/* webpackChunkName: "example" */ "./rules/example");
  await buildExample(rules);
}

let paneRequested = false;

async function showPaneIn(container: HTMLElement): Promise<void> {
  rules.refresh();
  if (paneRequested) return;
  paneRequested = true;
  try {
    const { mount } = await import(/* webpackChunkName: "pane" */ "./taskpane/mount");
    mount(container, { rules, insertExample, refreshFunctions });
  } catch {
    paneRequested = false;
    container.textContent =
      "The pane could not be loaded. Check your connection, then close it and open it again.";
  }
}

async function start(): Promise<void> {
  await officeReady();
  rules.start();
  const container = document.getElementById("pane");
  if (!container) return;
  // Office announces no pane that is open from the start, but the browser can tell that it is on screen.
  const onScreen = new IntersectionObserver((entries) => {
    if (entries.some(({ isIntersecting }) => isIntersecting)) void showPaneIn(container);
  });
  onScreen.observe(container);
  await onPaneShown(() => void showPaneIn(container));
}

startFunctions();
void start();
