// Starts the panels, and shows what the address names.

import "./panels/advice.js";
import "./panels/gestures.js";
import "./panels/intake.js";
import "./panels/keys.js";
import "./panels/library.js";
import "./panels/menu.js";
import "./panels/overlays.js";
import { openFirst } from "./panels/router.js";
import "./panels/stage.js";
import { Batch } from "./solving/batch.js";
import { openDatabase } from "./store/database.js";
import { upgradeStorage } from "./store/upgrade.js";
import { setIcon } from "./ui/icons.js";
import "./ui/theme.js";

for (const button of document.querySelectorAll("button")) {
  if (button.dataset.icon) setIcon(button, button.dataset.icon);
  if ("closes" in button.dataset) button.onclick = () => button.closest("dialog")?.close();
}

await openDatabase();
openFirst(await upgradeStorage());
Batch.resumeAll();
