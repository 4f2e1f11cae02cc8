// What every page loads.
import "./commands.js";
import "./downloads.js";
import "./terms.js";
import "./widgets.js";
