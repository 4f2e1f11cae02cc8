// What a call and a put with a strike of 50 are worth, as the stock's last price is dragged.
const STRIKE = 50;
const SHARES = 100;

function caption(stock) {
  const worth = `$${(Math.abs(stock - STRIKE) * SHARES).toLocaleString("en-US")}`;
  if (stock === STRIKE) return "The stock is at the strike, so neither right saves anything. Both are worth nothing.";
  return stock > STRIKE
    ? `The call buys 100 shares at $50 that sell for $${stock}, so it is worth ${worth}. The put is worth nothing.`
    : `The put sells 100 shares at $50 that cost $${stock}, so it is worth ${worth}. The call is worth nothing.`;
}

export function drawOption(figure) {
  const stock = figure.querySelector("input").valueAsNumber;
  const dot = figure.querySelector("circle");
  dot.setAttribute("cx", 200 + (stock - STRIKE) * 18);
  dot.setAttribute("cy", 138 - Math.abs(stock - STRIKE) * 10.8);
  figure.querySelector("output").textContent = `$${stock}`;
  figure.querySelector("figcaption").textContent = caption(stock);
}
