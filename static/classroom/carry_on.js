// Offers an instructor the way to carry on, once the room says that it is filling up.
import { state } from "../base/live.js";

const offer = document.getElementById("offer-carry-on");

document.addEventListener("live:frame", () => {
  if (offer) offer.hidden = state.seq < Number(offer.dataset.from);
});
