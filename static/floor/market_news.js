// What has become of a ticket's market since its price was set.
import { isEdited } from "../base/drafts.js";
import { you } from "../base/live.js";
import { byId } from "./dom.js";

const FAR_CENTS = 5;
const PRICES = ["price", "stop", "net", "bid", "offer", "match_limit"];
const STATES = { halted: "has been halted", closed: "has closed", rotation: "is in rotation", open: "has opened" };

const began = new WeakMap();
const cents = (text) => Math.round(parseFloat(text) * 100);

export const priceFields = (form) => PRICES.map((name) => form.elements[name]).filter((field) => field && !field.disabled);
export const forgetMarket = (form) => began.delete(form);

/** Call it with each field that is edited. */
export function noteMarket({ name, form }) {
  if (PRICES.includes(name) || !began.has(form)) began.set(form, marketOf(form));
}

/** The market that the form's price is judged against. */
function marketOf(form) {
  const shown = form.elements.series && form.dataset.on !== "strategy" ? byId("series-title") : form.querySelector("[data-bid]");
  if (!shown) return null;
  const { name, bid, offer, rotating, luld } = shown.dataset;
  return { name, luld, state: rotating ? "rotation" : shown.dataset.state, bid, offer };
}

function movedAway(form, was, now) {
  const prices = priceFields(form).map((field) => cents(field.value)).filter(Number.isFinite);
  if (!prices.length && form.elements.type?.value !== "market") return false;
  return ["bid", "offer"].some((side) => {
    if (was[side] === now[side]) return false;
    const [before, after] = [cents(was[side]), cents(now[side])];
    const reaches = (price, best) => (side === "bid" ? price <= best : price >= best);
    return !(Math.abs(after - before) < FAR_CENTS) || prices.some((price) => reaches(price, before) !== reaches(price, after));
  });
}

export function marketNews(form) {
  const [was, now] = [began.get(form), marketOf(form)];
  // A rewound screen shows what was, which is no news.
  if (!isEdited(form) || !now || you?.at !== null) return "";
  // A click fills the ticket before its series has been drawn.
  if (was?.name !== now.name) return began.set(form, now) && "";
  if (was.state !== now.state) return `${now.name} ${STATES[now.state]} since you began.`;
  if (was.luld !== now.luld && now.luld && now.luld !== "normal") return `The stock has entered a ${now.luld === "limit" ? "Limit" : "Straddle"} State.`;
  if (!movedAway(form, was, now)) return "";
  return `The market has moved from ${was.bid} × ${was.offer} to ${now.bid} × ${now.offer} since you set the price.`;
}
