import { readFileSync } from "node:fs";
import axe from "axe-core";
import { SHIPPED, startApp, useApp } from "../support/app.ts";
import { launchBrowser } from "../support/browser.ts";
import { until } from "../support/command.ts";

const HOSTILE = '<img src=x onerror="alert(1)"> & <script>alert(2)</script> owls';
const app = useApp(
  { datastores: { ...SHIPPED.datastores, zines: { fields: ["...", "shelf"], facets: ["shelf"] } } },
  {
    zines: [
      {
        id: "a/b c",
        title: HOSTILE,
        author: HOSTILE,
        abstract: HOSTILE,
        shelf: HOSTILE,
        url: ["javascript:alert(3)", "https://example.org/zine"],
      },
    ],
  },
);

let browser;
let page;
let surprises;

beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  surprises = [];
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("dialog", (dialog) => surprises.push(dialog.message()));
  page.on("console", (message) => message.text().includes("Content Security Policy") && surprises.push(message.text()));
  await page.route(
    (url) => url.origin !== app.url,
    (route) => surprises.push(route.request().url()) && route.abort(),
  );
});
afterEach(async () => {
  await page.close();
  expect(surprises).toEqual([]);
});

const heading = (name) => page.getByRole("heading", { level: 1, name }).waitFor();
const open = async (query, title) => {
  await page.goto(`${app.url}/ui${query}`);
  await heading(title);
};
const link = (name) => page.getByRole("link", { name, exact: typeof name === "string" }).first();
const titles = () => page.locator(".result .title").allTextContents();
const firstTitleIs = (title) => until(async () => (await titles())[0] === title);
const box = () => page.getByRole("combobox", { name: "Search terms" });
const searchFor = async (text) => {
  await box().fill(text);
  await box().press("Enter");
};

async function violations() {
  await page.locator('[aria-busy="true"]').waitFor({ state: "detached" });
  await page.evaluate(axe.source);
  return page.evaluate(
    "axe.run().then(({ violations }) => violations.map(({ id, nodes }) => id + ' ' + nodes[0].html))",
  );
}

test("goes from the bento view to a record and back, with its state in the URL", async () => {
  await open("", "All of the library's collections");
  await searchFor("whales");
  await heading("11 results");
  await link(/See all 5 in Catalog/).click();
  await heading("5 results in Catalog");
  expect(await page.locator(".title mark").first().textContent()).toBe("Whale");
  await link("Moby-Dick; or, The whale").click();
  await heading("Moby-Dick");
  await page.reload();
  expect(await link(/gutenberg/).getAttribute("href")).toBe("https://www.gutenberg.org/ebooks/2701");

  const [download] = await Promise.all([page.waitForEvent("download"), link(/Download citation/).click()]);
  expect(readFileSync(await download.path(), "utf8")).toContain("AU  - Melville, Herman");
  await link("Melville, Herman").click();
  await heading("3 results in Catalog");
  for (const title of ["Moby-Dick", "5 results in Catalog", "11 results"]) {
    await page.goBack();
    await heading(title);
  }
  expect(await box().inputValue()).toBe("whales");
});

test("filters, sorts and pages", async () => {
  await open("?in=catalog", "166 results");
  await page.getByRole("button", { name: "Show more in Subject" }).click();
  await page.getByRole("checkbox", { name: /^Courtship/ }).waitFor();
  await page.getByRole("searchbox", { name: "Find in Subject" }).fill("MAORI");
  await page.getByRole("checkbox", { name: "Māori 1" }).click();
  await heading("1 result in");
  await link("Remove filter Subject: Māori").click();
  await heading("166 results");

  await page.getByLabel("Year from").fill("1900");
  await page.getByLabel("Year to").fill("1930");
  await page.getByRole("button", { name: "Apply" }).click();
  await link("Remove filter Year: 1900 to 1930").waitFor();
  await page.getByLabel("Sort").selectOption("date_asc");
  await firstTitleIs("The hound of the Baskervilles");
  await link("Page 2").click();
  await until(async () => (await titles())[0] !== "The hound of the Baskervilles");
  await page.locator(".histogram g").first().click();
  await heading("1 result in");
});

test("completes, corrects, and shows the server's messages, by keyboard", async () => {
  await open("?in=catalog", "166 results");
  for (const _ of [1, 2, 3, 4]) await page.keyboard.press("Tab");
  await page.keyboard.type("huck");
  await page.getByRole("option", { name: /Huckleberry/ }).waitFor();
  expect(await violations()).toEqual([]);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await firstTitleIs("Adventures of Huckleberry Finn");

  await searchFor("(dracla");
  await page.getByText("An unmatched bracket was ignored.").waitFor();
  await page.getByText("Nothing was found").waitFor();
  await link(/dracula/).press("Enter");
  await firstTitleIs("Dracula");
});

test("searches a field, and builds an advanced search from top to bottom", async () => {
  await open("?in=catalog", "166 results");
  await page.getByLabel("Search field").selectOption("author");
  await searchFor("austen");
  await heading("4 results");
  await link("Advanced search").click();
  await page.getByLabel("Operator 2").selectOption("OR");
  await page.getByLabel("Terms 2").fill("dracula");
  await page.getByLabel("Operator 3").selectOption("NOT");
  await page.getByLabel("Terms 3").fill("sisters");
  await page.getByRole("button", { name: "Run search" }).click();
  await heading("3 results");
  expect((await titles()).sort()).toEqual(["Dracula", "Emma", "Persuasion"]);
});

test("draws a datastore it has never seen, and keeps its markup as text", async () => {
  await open("?q=owls", "results");
  await link("Zines").click();
  await firstTitleIs(HOSTILE);
  await page.getByText("Shelf", { exact: true }).click();
  await page.getByRole("checkbox").click();
  await link(`Remove filter Shelf: ${HOSTILE}`).waitFor();
  await page.locator(".title a").click();
  await heading(HOSTILE);
  expect([
    await page.locator("main img, main script, a[href^=javascript]").count(),
    await link(/example.org/).count(),
  ]).toEqual([0, 1]);
});

test("shows that it is loading, drops a late reply, and recovers from an error", async () => {
  await open("?in=catalog&q=dune", "3 results");
  const held = [];
  await page.route("**/catalog", (route) =>
    route.request().postData().includes("emma") ? held.push(route) : route.fallback(),
  );
  await searchFor("emma");
  await page.locator('[aria-busy="true"]').waitFor();
  await until(() => held.length > 0);
  await searchFor("dracula");
  await firstTitleIs("Dracula");
  await held[0].fallback();
  await page.evaluate("fetch('health')");
  expect(await titles()).toEqual(["Dracula"]);

  await page.route("**/catalog", (route) => route.abort(), { times: 1 });
  await searchFor("persuasion");
  expect(await page.getByRole("alert").textContent()).toContain("could not be reached");
  expect(await violations()).toEqual([]);
  await page.getByRole("button", { name: "Try again" }).click();
  await firstTitleIs("Persuasion");
});

test.each([1280, 360])("at %i pixels, every view passes axe and fits", async (width) => {
  await page.setViewportSize({ width, height: 800 });
  for (const [query, title] of [
    ["?q=whales", "11 results"],
    ["?in=catalog&q=sea+zzzz&f.format=Book&page=1", "results in"],
    ["?in=catalog", "166 results"],
    ["?in=catalog&q=zzzz", "0 results"],
    ["?in=catalog&record=moby-dick", "Moby-Dick"],
    ["?in=catalog&record=nothing", "Record"],
    ["?in=catalog&advanced=1", "Advanced search"],
  ]) {
    await open(query, title);
    expect([query, await violations(), await page.evaluate("document.documentElement.scrollWidth")]).toEqual([
      query,
      [],
      width,
    ]);
  }
});

test("has a strict policy, and can be switched off", async () => {
  expect((await app.call("/ui")).headers.get("content-security-policy")).toMatch(
    /^default-src 'none'; script-src 'sha256-[^']+'; style-src 'sha256-[^']+'; connect-src 'self';/,
  );
  const off = await startApp({ ...SHIPPED, ui: false });
  expect((await off.call("/ui")).status).toBe(404);
  await off.stop();
});
