import { writeFileSync } from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { expect, it, onTestFinished } from "vitest";
import { Sandbox } from "../../src/sandbox/node/sandbox";
import { builtAddIn } from "../support/builtAddIn";
import { temporaryFolder } from "../support/temporaryFolder";

/** Starts `source` as a worker of the running add-in. */
async function startWorker(source) {
  const file = path.join(temporaryFolder(), "worker.js");
  writeFileSync(file, source);
  const fileOf = (url) => (url.endsWith("/worker.js") ? file : builtAddIn.fileOf(url));
  const excel = await Sandbox.create({ ...builtAddIn, fileOf });
  onTestFinished(() => excel.dispose());
  await excel.start();
  const worker = new excel.window.Worker("worker.js");
  const heard = [];
  worker.onmessage = ({ data }) => heard.push(data);
  worker.addEventListener("error", ({ message }) => heard.push(`error: ${message}`));
  return { excel, worker, heard };
}

it("a worker gets clones in its own realm, on simulated time, and sees nothing of the page", async () => {
  const { excel, worker, heard } = await startWorker(`onmessage = ({ data }) =>
    setTimeout(() => postMessage([data instanceof Map, data.get("n"), typeof Excel]), 60000)`);
  const message = new Map([["n", 1]]);
  worker.postMessage(message);
  message.set("n", 2);
  await excel.settle();
  expect(heard).toEqual([[true, 1, "undefined"]]);
  expect(heard[0]).toBeInstanceOf(vm.runInContext("Array", excel.window));
  expect(() => worker.postMessage(() => 1)).toThrow(/could not be cloned/);
});

it("a worker that throws goes on, and one that never ends its turn falls silent", async () => {
  const { excel, worker, heard } = await startWorker(`onmessage = ({ data }) => {
    if (data === "throw") throw new Error("no");
    postMessage(data);
    while (data === "loop");
  }`);
  for (const message of ["throw", "echo"]) worker.postMessage(message);
  await excel.settle();
  excel.workerTurnLimitMs = 500;
  for (const message of ["loop", "echo"]) worker.postMessage(message);
  await excel.settle();
  expect(heard).toEqual(["error: no", "echo", "loop"]);
});

it.each(["terminate", "kill"])("after %s, nothing more is heard of a worker", async (end) => {
  const { excel, worker, heard } = await startWorker(
    "(function tick() { postMessage(1); setTimeout(tick, 1000); })()",
  );
  await excel.advance(1500);
  if (end === "kill") excel.kill();
  else worker.terminate();
  await excel.settle();
  expect([heard, excel.workerCount]).toEqual([[1, 1], 0]);
});

it("a lazy chunk loads, but not into a runtime that has been killed", async () => {
  const { excel } = await startWorker("");
  const chunks = (window) => Object.entries(window).find(([key]) => key.startsWith("webpackChunk"))[1].length;
  const dead = excel.window;
  const before = chunks(dead);
  const { appendChild } = dead.document.head;
  dead.document.head.appendChild = (script) => {
    appendChild(script);
    excel.kill();
  };
  void dead.Backsolve.insertExample();
  await excel.settle();
  expect([excel.running, chunks(dead)]).toEqual([false, before]);

  await excel.start();
  await excel.until(excel.window.Backsolve.insertExample());
  expect(chunks(excel.window)).toBeGreaterThan(before);
});
