import { ensureBuilt } from "../../build/ensureBuilt.js";

export default function buildAddIn() {
  ensureBuilt("addIn");
}
