// Measures the dashboard with so many sensors, and prints the figures as JSON. `./dev bench browser` runs it.
// Work is the CPU time of a page's main thread, from Chromium's trace, so the server on the same machine adds none.
import { setTimeout as sleep } from "node:timers/promises";
import { readingOf, seedEstate } from "./support/estate.js";
import { openPage, startBrowser, startServer } from "./support/harness.js";

const sensors = Number(process.argv[2]);
const streamSeconds = 30;
const afterBurstSeconds = 15;

/** Each with what a user waits for, and with what she types into its search. */
const screens = [
  { name: "Today", path: "/", useful: ".today-item", isLive: true },
  { name: "Overview", path: "/overview", useful: ".tile", isLive: true, search: "library 27" },
  { name: "A site", path: "/spaces/abbey", useful: ".tile", isLive: true },
  { name: "Alerts", path: "/alerts", useful: ".alert-list li", isLive: true },
  { name: "Review", path: "/review", useful: "tbody tr", search: "library 27" },
  { name: "Manage sensors", path: "/admin/sensors", useful: "tbody tr", search: "sensor 27" },
];

const server = await startServer("--no-auth");
const browser = await startBrowser();

/** What each of the pages does while `work` runs. */
async function watch(pages, work) {
  await browser.startTracing(undefined, { categories: ["disabled-by-default-devtools.timeline", "blink.user_timing"] });
  const mark = (page, name) => page.evaluate((text) => void performance.mark(text), name);
  for (const [index, page] of pages.entries()) {
    await page.evaluate(() => (performance.setResourceTimingBufferSize(1e5), performance.clearResourceTimings()));
    await mark(page, `page ${index}`);
  }
  const startMs = performance.now();
  await work();
  const elapsedMs = performance.now() - startMs;
  const sizes = await Promise.all(pages.map((page) => page.evaluate(answerSizes)));
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  return pages.map((_, index) => {
    const { pid, tid } = traceEvents.find(({ name }) => name === `page ${index}`);
    const tasksMs = traceEvents
      .filter((event) => event.name === "RunTask" && event.pid === pid && event.tid === tid)
      .map(({ tdur = 0 }) => tdur / 1000);
    const sum = (values) => values.reduce((a, b) => a + b, 0);
    return {
      elapsed_ms: elapsedMs,
      work_ms: sum(tasksMs),
      longest_task_ms: tasksMs.reduce((a, b) => Math.max(a, b), 0),
      requests: sizes[index].length,
      bytes: sum(sizes[index]),
    };
  });
}

// These two run in the page.

function answerSizes() {
  const answers = performance.getEntriesByType("resource").filter(({ name }) => name.includes("/v1/"));
  return answers.map(({ transferSize }) => transferSize);
}

/** The time of the frame after the first that holds the element. */
async function untilPainted(selector) {
  while (!document.querySelector(selector)) await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  return performance.now();
}

async function open({ path, useful, search }) {
  const page = await openPage(browser, server);
  await page.goto(`/#${path}`, { waitUntil: "commit" });
  const figures = { first_paint_ms: await page.evaluate(untilPainted, useful) };
  await page.settle();
  await sleep(1000); // for the small charts
  figures.requests_to_open = (await page.evaluate(answerSizes)).length;
  figures.elements = await page.evaluate(() => document.querySelectorAll("*").length);
  if (search) {
    const box = page.getByRole("searchbox");
    await box.focus();
    [figures.typing] = await watch([page], async () => {
      await page.keyboard.type(search, { delay: 150 });
      for (let left = search.length; left > 0; left--) await page.keyboard.press("Backspace", { delay: 150 });
    });
    await box.blur();
  }
  return { page, figures };
}

const send = (sensor, leak) => server.call("POST", "/v1/readings", [{ ...readingOf(sensor), ...(leak && { leak }) }]);

/** Two readings a second. One in ten reports a leak, which opens an alert. */
async function stream() {
  for (let sent = 0; sent < 2 * streamSeconds; sent++)
    await Promise.all([send((sent * 37 + 1) % sensors, sent % 10 === 0), sleep(500)]);
}

/** A reading from every sensor, and a leak at every tenth. */
async function burst() {
  const waiting = Array.from({ length: sensors }, (_, sensor) => sensor);
  const sender = async () => {
    for (let sensor; (sensor = waiting.pop()) !== undefined;) await send(sensor, sensor % 10 === 5);
  };
  await Promise.all([...Array.from({ length: 8 }, sender), sleep(afterBurstSeconds * 1000)]);
}

try {
  await seedEstate(server, sensors, 3);
  while (JSON.stringify(await server.call("GET", "/v1/overview")).includes('"levels_outdated":true')) await sleep(1000);
  await server.call("GET", "/v1/review");
  const { alerts } = await server.call("GET", "/v1/alerts?state=open&limit=10000");
  const measured = {};
  const live = [];
  for (const screen of screens) {
    const { page, figures } = await open(screen);
    measured[screen.name] = figures;
    if (screen.isLive) live.push({ page, figures });
    else await page.close();
  }
  const pages = live.map(({ page }) => page);
  for (const [name, work] of Object.entries({ stream, burst })) {
    for (const [index, seen] of (await watch(pages, work)).entries()) live[index].figures[name] = seen;
  }
  console.log(JSON.stringify({ open_alerts: alerts.length, screens: measured }));
} finally {
  await browser.close();
  await server.stop();
}
