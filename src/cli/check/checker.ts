import { fork, type ChildProcess } from "node:child_process";
import { emptyResult, type Reply, type Request, type Result } from "./result";

const KEPT_ERROR_TEXT = 4000;

/** Checks files in another process, so that one which hangs or crashes it costs only a new process. */
export class Checker {
  private child: ChildProcess | undefined;
  private errorText = "";

  constructor(
    private readonly script: string,
    private readonly timeoutSeconds: number,
  ) {}

  check(request: Request, onProgress: (text: string) => void): Promise<Result> {
    const child = this.child?.connected ? this.child : this.start();
    return new Promise((resolve) => {
      const finish = (result: Result): void => {
        clearTimeout(timer);
        child.off("message", receive).off("close", crashed);
        resolve(result);
      };
      const giveUp = (reason: string): void => {
        this.stop();
        finish(emptyResult(request.file, "notChecked", reason));
      };
      const receive = (reply: Reply): void =>
        "result" in reply ? finish(reply.result) : onProgress(reply.progress);
      const crashed = (): void => giveUp(this.causeOfCrash());
      const tooLong = `It took over ${this.timeoutSeconds} s. Allow more with --timeout.`;
      const timer = setTimeout(() => giveUp(tooLong), this.timeoutSeconds * 1000);
      child.on("message", receive).on("close", crashed);
      child.send(request);
    });
  }

  stop(): void {
    this.child?.kill("SIGKILL");
    this.child = undefined;
  }

  private start(): ChildProcess {
    const child = fork(this.script, { stdio: ["ignore", "ignore", "pipe", "ipc"] });
    this.errorText = "";
    child.stderr?.on("data", (text) => (this.errorText = (this.errorText + text).slice(-KEPT_ERROR_TEXT)));
    // "close" follows, and reports it.
    child.on("error", ({ message }) => (this.errorText += `\nError: ${message}`));
    return (this.child = child);
  }

  private causeOfCrash(): string {
    if (/out of memory/i.test(this.errorText)) return "The sandbox ran out of memory.";
    const error = this.errorText.match(/^\w*Error\b.*/gm)?.at(-1);
    return error ? `The sandbox crashed. ${error}` : "The sandbox crashed.";
  }
}
