import type { Converter } from "./convert";
import { officeReady, onPaneShown, showPane } from "./excel/addIn";
import { MODULE_PREFIX, readSettingKeys } from "./excel/ownFunctions/settingKeys";
import { refreshFunctions, startFunctions } from "./functions";
import { isVbaOffered, loadOwnFunctions } from "./ownFunctions/load";
import { RuleEngine } from "./rules/api";
import type { ProgressListener, SelfCheck } from "./selfCheck";
import type { Pane } from "./taskpane/mount";
import type { ScreenName } from "./taskpane/services";

// What is exported here is `window.Backsolve`: the same commands that the pane is given.
export { refreshFunctions, loadOwnFunctions as ownFunctions };

export const rules = new RuleEngine();

export async function insertExample(): Promise<void> {
  await officeReady();
  const { buildExample } = await import(/* webpackChunkName: "example" */ "./rules/example");
  await buildExample(rules, isVbaOffered() ? await (await loadOwnFunctions()).addExample() : undefined);
}

export async function checkThisExcel(onProgress?: ProgressListener): Promise<SelfCheck> {
  const { runSelfCheck } = await import(/* webpackChunkName: "selfCheck" */ "./selfCheck");
  return rules.whileRulesRest(() => runSelfCheck(onProgress));
}

export async function converter(): Promise<Converter> {
  await officeReady();
  return (await import(/* webpackChunkName: "convert" */ "./convert")).converterFor(rules);
}

let pane: Promise<Pane | undefined> | undefined;

async function loadPane(container: HTMLElement): Promise<Pane | undefined> {
  try {
    const { mount } = await import(/* webpackChunkName: "pane" */ "./taskpane/mount");
    return mount(container, { rules, insertExample, refreshFunctions, checkThisExcel });
  } catch {
    container.textContent =
      "The pane could not be loaded. Check your connection, then close it and open it again.";
    return (pane = undefined);
  }
}

function showPaneIn(container: HTMLElement): Promise<Pane | undefined> {
  rules.refresh();
  return (pane ??= loadPane(container));
}

/** Opens the pane at one of its tabs. */
export async function showScreen(name: ScreenName): Promise<void> {
  await officeReady();
  await showPane();
  const container = document.getElementById("pane");
  if (container) (await showPaneIn(container))?.show(name);
}

async function resumeOwnFunctions(): Promise<void> {
  if ((await readSettingKeys(MODULE_PREFIX)).length > 0) await (await loadOwnFunctions()).resume();
}

async function start(): Promise<void> {
  await officeReady();
  rules.start();
  // If this fails, the first call from a cell tries again and shows why.
  resumeOwnFunctions().catch(() => undefined);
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
