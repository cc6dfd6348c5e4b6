import { createRoot } from "react-dom/client";
import { listenForShortcuts } from "./commands/shortcuts.ts";
import { App } from "./shell/App.tsx";
import { start } from "./shell/startup.ts";
import "./styles/index.css";

import { startBackgroundTasks } from "./tasks/background.ts";
import { startFollowingFits } from "./commands/follow-fit.ts";

await start();
startBackgroundTasks();
startFollowingFits();
listenForShortcuts();
// A guard shows what it catches, so React need not log it as well.
createRoot(document.getElementById("root") as HTMLElement, { onCaughtError: () => undefined }).render(
  <App />,
);
