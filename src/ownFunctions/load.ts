import { officeReady } from "../excel/addIn";
import type { OwnFunctions } from "./api";

/** `backsolve site --no-vba` marks the page. */
export function isVbaOffered(): boolean {
  return !document.getElementById("no-vba");
}

/** The start-up script holds only this. The interpreter is a further download, made by the Worker. */
export async function loadOwnFunctions(): Promise<OwnFunctions> {
  if (!isVbaOffered()) throw new Error("This copy of Backsolve runs no VBA.");
  await officeReady();
  return (await import(/* webpackChunkName: "ownFunctions" */ "./api")).ownFunctions;
}
