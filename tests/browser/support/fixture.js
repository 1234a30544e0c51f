// The server and the page that the tests of one file share. Each file runs in a process of its own.
import { after, before } from "node:test";
import { openPage, startBrowser, startServer } from "./harness.js";

export let server, browser, page;

/** Starts `dewline serve` with these options before the file's tests. `seed` may store what they need. */
export function setUp(options, seed) {
  before(async () => {
    server = await startServer(...options);
    await seed?.(server);
    browser = await startBrowser();
    page = await openPage(browser, server);
  });
  after(async () => {
    await browser?.close();
    await server?.stop();
  });
}
