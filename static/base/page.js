// What every page loads.
import "./commands.js";
import "./terms.js";
import "./widgets.js";
