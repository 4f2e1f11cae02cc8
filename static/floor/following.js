// Trainees' screens follow the instructor: to a series, into a rewind, and into another room.
import { select, state, watch, you } from "../base/live.js";
import { byId, onClick } from "./dom.js";
import { clearPrices, lead, stopLeading } from "./editing.js";
import { leaveKeepingForms } from "./leaving.js";
import { goLive, rewindTo } from "./rewind.js";

const followed = { series: "", at: null, room: undefined };
let rewound = false;

const otherRoom = () =>
  `${location.pathname.replace(document.body.dataset.room, state.moved_to)}?${new URLSearchParams({ series: watch.series })}`;
const moveRoom = () => leaveKeepingForms("The class has moved to this room.", otherRoom());

function rewind() {
  rewound = true;
  rewindTo(state.follow_at);
}

function followRewind(at) {
  if (at === followed.at) return;
  followed.at = at;
  if (at !== null) return lead({}, { text: "The instructor has rewound.", go: rewind });
  stopLeading(rewind);
  if (rewound) goLive();
  rewound = false;
}

function showFollowing(led) {
  const button = byId("following");
  button.hidden = !led;
  if (watch.series !== state.follow) button.textContent = "The instructor is on another series";
  else if (state.follow_at === null) button.textContent = "Following the instructor";
  else button.textContent = watch.at === state.follow_at ? "Following the instructor’s rewind" : "The instructor has rewound";
}

// Only a move that happens while one watches is followed, so that the old room can still be visited.
function followClass(instructs) {
  const moved = state.moved_to && followed.room !== undefined && followed.room !== state.moved_to;
  followed.room = state.moved_to;
  byId("class-moved").hidden = !state.moved_to;
  if (state.moved_to) byId("class-moved").querySelector("a").href = otherRoom();
  else stopLeading(moveRoom);
  if (moved && !instructs) lead({}, { text: "The class has moved to another room.", go: moveRoom });
}

document.addEventListener("live:frame", () => {
  const instructs = you.role === "instructor";
  const led = !instructs && state.follow;
  if (led && state.follow !== followed.series) lead({ series: state.follow });
  followed.series = state.follow;
  followRewind(led ? state.follow_at : null);
  showFollowing(led);
  followClass(instructs);
});

onClick("#following", () => {
  if (watch.series !== state.follow) clearPrices("series", state.follow);
  select({ series: state.follow });
  if (state.follow_at !== null) rewind();
});
