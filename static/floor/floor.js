// The floor's scripts. Each looks after one part of the page.
import "./selection.js";
import "./ladder.js";
import "./roving.js";
import "./clock.js";
import "./states.js";
import "./rewind.js";
import "./following.js";
import "./tickets.js";
import "./preview.js";
import "./records.js";
import "./change.js";
import "./feed.js";
import "./chart.js";
import "./console.js";
import "./tour.js";
import "./keys.js";
