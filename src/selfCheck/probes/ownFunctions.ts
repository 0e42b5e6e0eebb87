import { isVbaOffered, loadOwnFunctions } from "../../ownFunctions/load";
import { ok, problem, type Probe } from "../probe";

export const OWN_FUNCTION_PROBES: Probe[] = [
  {
    id: "worker",
    question: "Does a Worker start and run VBA, and start again once it has been ended?",
    async run() {
      if (!isVbaOffered()) return ok("This copy of Backsolve runs no VBA.");
      const works = await (await loadOwnFunctions()).tryWorker();
      return works ? ok("Yes.") : problem("No. UDF.VBA will fail.");
    },
  },
];
