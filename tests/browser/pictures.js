// Takes the guide's pictures from the demo. `./dev pictures` runs it.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fill, press } from "./support/forms.js";
import { openPage, startBrowser, startServer } from "./support/harness.js";

const width = 1100;
const server = await startServer("--demo");
const browser = await startBrowser();
const page = await openPage(browser, server, { viewport: { width, height: 800 }, colorScheme: "light" });

const card = (title) => page.locator(".card", { has: page.getByRole("heading", { name: title, exact: true }) });

/** Saves the element, or else the window, with few enough colors to be small. */
async function save(name, element = page) {
  await page.mouse.move(0, 0);
  await page.settle();
  const input = await element.screenshot({ animations: "disabled", caret: "hide" });
  const small = execFileSync("pngquant", ["--strip", "--nofs", "128", "-"], { input });
  writeFileSync(new URL(`../../docs/guide/pictures/${name}.png`, import.meta.url), small);
}

async function saveDialog(name, button, fields) {
  await press(page, button);
  await page.settle();
  await fill(page.getByRole("dialog"), fields);
  await save(name, page.getByRole("dialog"));
  await page.keyboard.press("Escape");
}

async function takePictures() {
  await page.visit("/alerts");
  await page.getByRole("link", { name: /mold/i }).first().click();
  await card("The climate around it").waitFor();
  await save("alert");

  await page.setViewportSize({ width, height: 1120 });
  await page.visit("/");
  await page.getByRole("heading", { name: /need you/ }).waitFor();
  await page.locator(".week-chart").first().waitFor();
  await save("today");
  await save("today-now", page.locator(".today-item").first());
  await save("today-ahead", page.locator(".today-item", { has: page.locator(".band") }).first());
  await page.visit("/review");
  await save("review", page.locator(".card", { has: page.locator(".review-table") }));
  await page.visit("/overview");
  await page.waitForTimeout(1000); // for the small charts
  await save("overview");
  await page.visit("/spaces/crypt?range=1y");
  await save("climate");
  await page.visit("/spaces/chapel?view=forecast");
  await save("forecast", card("The next seven days"));
  await page.visit("/spaces/crypt?view=what-if");
  await save("advice", card("Advice for now"));
  await page.visit("/spaces/crypt?view=strategies");
  await save("strategies", card("Heat or dry, and at what cost?"));
  await page.visit("/spaces/manuscript-case?view=buffering");
  await save("buffering", card("The working"));

  await page.setViewportSize({ width, height: 680 });
  await page.visit("/admin/guide?source=things-stack");
  await save("get-started");
  await page.setViewportSize({ width, height: 1120 });
  await page.visit("/admin/spaces/archive");
  await saveDialog("place-sensor", "Place a sensor", { Sensor: { index: 1 } });
  await saveDialog("apply-guideline", "Apply a guideline", { Guideline: "bs-4971" });

  await page.visit("/admin/sensors");
  await save("sensors", page.getByRole("table"));
  await page.getByRole("row").filter({ hasText: "Silent" }).getByRole("link").first().click();
  await save("health", card("Health"));
}

try {
  await takePictures();
} finally {
  await browser.close();
  await server.stop();
}
