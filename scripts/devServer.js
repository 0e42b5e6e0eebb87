// `npm stop` signals only the process that it started, so the server runs in this one: no `&&`, and no child.
import "./install.js";

if (!process.exitCode) {
  process.argv.splice(2, 0, "serve", "--mode", "development");
  await import("webpack/bin/webpack.js");
}
