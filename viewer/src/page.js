import { byId } from "./dom.js";
import { listenForKeys } from "./keys.js";
import { showFaults } from "./messages.js";
import { Stage } from "./stage.js";
import { Workbench } from "./workbench.js";

function openStage() {
  try {
    return new Stage(byId("stage"));
  } catch (fault) {
    showFaults(
      "browser",
      ["The viewer needs WebGL 2, which this browser does not offer."],
      "Switch on its hardware acceleration, or try another.",
    );
    throw fault;
  }
}

new Workbench(openStage()).listen();
listenForKeys();
