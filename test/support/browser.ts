import path from "node:path";
import { parseNumber } from "numfmt";
import { chromium } from "playwright-core";
import { describe, expect, inject, onTestFinished } from "vitest";
import { ROOT } from "../../build/ensureBuilt.js";
import { serveSandbox } from "../../src/sandbox/server";

const browserAddress = inject("browserAddress");

export const BUILT = { addIn: path.join(ROOT, "dist"), page: path.join(ROOT, "lib/sandbox") };

/** `describe`, for tests that need a browser. */
export const describeInBrowser = describe.skipIf(!browserAddress);

const VIEWPORT = { width: 1280, height: 800 };

// Starting a browser and loading the page take longer than most tests, so all tests share the browser, and a
// worker's tests share the page.
let browser;
/** One page with the grid, and one without. */
const sharedPages = new Map();

/** A page that notes each error, and each request for anything outside `origin`. Such a request is never sent. */
async function watchedPage(origin, contextOptions = {}) {
  browser ??= chromium.connect(browserAddress);
  const context = await (
    await browser
  ).newContext({ viewport: VIEWPORT, reducedMotion: "reduce", ...contextOptions });
  const problems = [];
  context.setDefaultTimeout(60_000);
  context.on("weberror", (event) => problems.push(event.error().stack));
  context.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  await context.route(
    (url) => url.origin !== origin,
    (route) => {
      problems.push(`Request to ${route.request().url()}`);
      return route.abort();
    },
  );
  const expectNoProblems = () =>
    expect(problems.splice(0), "page errors and requests to other hosts").toEqual([]);
  return { page: await context.newPage(), expectNoProblems };
}

/** A page of its own, for one test. The test fails if a script throws, logs an error, or asks another host. */
export async function openPage(origin, contextOptions = {}) {
  const { page, expectNoProblems } = await watchedPage(origin, contextOptions);
  onTestFinished(async () => {
    await page.context().close();
    expectNoProblems();
  });
  return page;
}

/** An address is a defined name, "B4" on the active sheet, or "'Raise pool'!B4". */
function gridOf(page) {
  const locate = (address) =>
    page.evaluate((text) => {
      const { workbook } = window.sandbox;
      const block = workbook.names.resolve(text, workbook.activeSheet.id);
      if (!block) throw new Error(`"${text}" is not in the workbook.`);
      return block;
    }, address);

  const hasGrid = !new URL(page.url()).searchParams.has("nogrid");

  async function select(address) {
    // A click takes the keyboard from the pane. On the corner, two in a row do not open the cell editor.
    if (hasGrid)
      await page.locator("#grid canvas[id^=univer-sheet-main-canvas]").click({ position: { x: 10, y: 10 } });
    await page.evaluate(
      ({ sheetId, range }) => {
        const sheet = window.sandbox.workbook.sheet(sheetId);
        sheet.facade.activate();
        sheet.range(range).activate();
      },
      await locate(address),
    );
  }

  /** Types into a cell with the keyboard, and presses Enter. Without the grid, it enters the text directly. */
  async function type(address, text) {
    if (!hasGrid) {
      return page.evaluate(
        ([{ sheetId, range }, entry]) => {
          const { workbook, user } = window.sandbox;
          return user.type(workbook.sheet(sheetId).address(range), entry);
        },
        [await locate(address), parseNumber(String(text))?.value ?? text],
      );
    }
    await select(address);
    const [first, ...rest] = String(text);
    await page.keyboard.type(first);
    // Key by key, a late list of suggested functions could take the Enter.
    if (rest.length > 0) await page.keyboard.insertText(rest.join(""));
    await page.keyboard.press("Enter");
    await page.waitForFunction(() => !window.sandbox.session.editingCell);
  }

  const values = async (address) =>
    page.evaluate(
      ({ sheetId, range }) => window.sandbox.workbook.sheet(sheetId).values(range),
      await locate(address),
    );

  /** What the cell shows now. To wait for a result: `await expect.poll(() => value("B4")).toBe(1)`. */
  const value = async (address) => (await values(address))[0][0];

  return { select, type, value, values };
}

/** Waits until the sandbox in `page` has started. */
async function sandboxIn(page) {
  const ready = () => page.locator("main[aria-busy=false]").waitFor();
  await ready();
  expect(await page.locator("#notice-text").textContent()).toBe("");
  const [pane] = page.mainFrame().childFrames();

  /** A workbook that opens gets a new pane, which this resolves with. */
  async function openFile(name, buffer) {
    const chooser = page.waitForEvent("filechooser");
    await page.getByRole("button", { name: "Open a workbook" }).click();
    await (await chooser).setFiles({ name, buffer, mimeType: "application/octet-stream" });
    await ready();
    return page.mainFrame().childFrames()[0];
  }

  return { page, pane, openFile, ...gridOf(page) };
}

/** Opens a sandbox that is already being served, in a page of its own. */
export async function visitSandbox(url, contextOptions = {}) {
  const page = await openPage(new URL(url).origin, contextOptions);
  await page.goto(url);
  return sandboxIn(page);
}

/** The shared page, with a new workbook, a new pane and empty storage. A test that fails leaves it to no other. */
async function restartSharedPage(search, media) {
  const kind = new URLSearchParams(search).has("nogrid");
  const isNew = !sharedPages.has(kind);
  if (isNew) {
    const server = await serveSandbox(BUILT, 0);
    sharedPages.set(kind, { server, ...(await watchedPage(new URL(server.url).origin)) });
  }
  const { server, page, expectNoProblems } = sharedPages.get(kind);
  onTestFinished(async ({ task }) => {
    if (sharedPages.get(kind)?.page !== page) return;
    if (task.result.state === "fail") {
      sharedPages.delete(kind);
      await page.screenshot({ path: "screenshots/failed.png" });
      await page.context().close();
      server.close();
    } else await page.evaluate(() => window.sandbox?.close());
    expectNoProblems();
  });
  await page.emulateMedia({ colorScheme: "light", forcedColors: "none", ...media });
  if (isNew) await page.goto(server.url + search);
  else
    await page.evaluate((address) => {
      localStorage.clear();
      history.replaceState(null, "", address);
      dispatchEvent(new PopStateEvent("popstate"));
    }, server.url + search);
  return page;
}

/**
 * Opens the sandbox for one test. `query` holds the page's options, such as "empty&profile=web". Another `addIn`,
 * or any option for Playwright but `colorScheme` and `forcedColors`, costs a page of its own.
 */
export async function openSandbox({ query = "", addIn = BUILT.addIn, ...contextOptions } = {}) {
  const search = `?${new URLSearchParams(query)}`;
  const onlyMedia = Object.keys(contextOptions).every((key) => ["colorScheme", "forcedColors"].includes(key));
  if (addIn === BUILT.addIn && onlyMedia) return sandboxIn(await restartSharedPage(search, contextOptions));
  const server = await serveSandbox({ ...BUILT, addIn }, 0);
  onTestFinished(server.close);
  return visitSandbox(server.url + search, contextOptions);
}
