import { ensureBuilt } from "../../build/ensureBuilt.js";

export default function prepareAddIn() {
  ensureBuilt("addIn");
}
