// Times 10,000 applicants from the drop to the result, in a fresh page each time.

import { drop, largeForm, launch, Visit } from "./page.js";

const TURNS = 5;

const browser = await launch();
const files = largeForm(10_000, 200);
const seconds = [];
for (let turn = 0; turn < TURNS; turn++) {
  const visit = await Visit.start(browser);
  const start = performance.now();
  await drop(visit.page, files);
  await visit.settled();
  await visit.click("#next");
  await visit.click("#next");
  const headline = await visit.text("h1");
  seconds.push((performance.now() - start) / 1000);
  if (!headline.includes("of 10,000 applicants")) throw new Error(headline);
  await visit.end();
}
await browser.close();
seconds.sort((a, b) => a - b);
console.log(`median ${seconds[TURNS >> 1].toFixed(2)} s, slowest ${seconds.at(-1).toFixed(2)} s`);
