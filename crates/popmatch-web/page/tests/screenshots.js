// Saves each step of the example, wide, narrow and printed, in the folder that is named.

import { join } from "node:path";

import { launch, Visit } from "./page.js";

const WINDOWS = { wide: { width: 1100, height: 1080 }, narrow: { width: 380, height: 760 } };
const WAY = { files: "#example", check: "#next", decide: "#next", "take-away": "#next" };

const browser = await launch();
for (const [size, viewport] of Object.entries(WINDOWS)) {
  const visit = await Visit.start(browser, viewport);
  const save = (name, fullPage) =>
    visit.page.screenshot({ path: join(process.argv[2], `${name}-${size}.png`), fullPage });
  await save("start", false);
  for (const [step, target] of Object.entries(WAY)) {
    await visit.click(target);
    await save(step, false);
    await save(`${step}-whole`, true);
    if (step === "decide") await visit.page.pdf({ path: join(process.argv[2], "decide.pdf") });
  }
  await visit.end();
}
await browser.close();
