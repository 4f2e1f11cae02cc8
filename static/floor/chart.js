// The selected series' trades over time, with its halts shaded.
import { now } from "../base/live.js";
import { byId, onPanel } from "./dom.js";

const SHORTEST_SPAN_S = 10;
const pane = byId("chart-pane");
const colour = (name) => () => getComputedStyle(pane).getPropertyValue(`--${name}`);
let plot = null;
let halts = [];

function shadeHalts(chart) {
  const { ctx, bbox } = chart;
  const x = (at) => Math.max(bbox.left, chart.valToPos(at / 1000, "x", true));
  ctx.save();
  ctx.font = `${11 * devicePixelRatio}px Inter, sans-serif`;
  ctx.textAlign = "left";
  ctx.textBaseline = "top";
  for (const [from, until] of halts) {
    const [left, right] = [x(from), x(until ?? now())];
    if (right <= bbox.left) continue;
    ctx.fillStyle = colour("bad-wash")();
    ctx.fillRect(left, bbox.top, Math.max(right - left, 2), bbox.height);
    ctx.fillStyle = colour("bad")();
    ctx.fillRect(left, bbox.top, 1, bbox.height);
    ctx.fillText("Halt", left + 4, bbox.top + 2);
  }
  ctx.restore();
}

function timeRange(_chart, first, last) {
  const start = Math.min(first, (halts[0]?.[0] ?? Infinity) / 1000);
  const span = Math.max(last - start, SHORTEST_SPAN_S);
  return [last - span * 1.03, last + span * 0.05];
}

function create() {
  const axis = {
    stroke: colour("muted"),
    grid: { stroke: colour("line"), width: 1 },
    ticks: { show: false },
    font: "11px Inter, sans-serif",
  };
  const clock = (seconds) => new Date(seconds * 1000).toISOString().slice(11, 19);
  const options = {
    width: 1,
    height: 1,
    padding: [8, 8, 0, 0],
    cursor: { show: false },
    scales: {
      x: { time: false, range: timeRange },
      y: { range: (_chart, low, high) => (low === null ? [0, 100] : [Math.max(0, low - 2), high + 2]) },
    },
    axes: [
      {
        ...axis, size: 22, gap: 0, space: 90,
        incrs: [1, 2, 5, 10, 30, 60, 120, 300, 900, 3600, 14_400, 86_400, 2_592_000],
        values: (_chart, ticks) => ticks.map(clock),
      },
      {
        ...axis, size: 46, space: 22,
        incrs: [1, 2, 5, 10, 25, 50, 100, 500, 2500, 100_000],
        values: (_chart, ticks) => ticks.map((cents) => (cents / 100).toFixed(2)),
      },
    ],
    series: [{}, {
      stroke: colour("accent"),
      width: 1.5,
      paths: uPlot.paths.stepped({ align: 1 }),
      // The last point only carries the line on to the present.
      points: { show: false, size: 5, fill: colour("accent"), filter: (chart) => [...chart.data[0].keys()].slice(0, -1) },
    }],
    hooks: { drawClear: [shadeHalts] },
  };
  return new uPlot(options, [[], []], byId("chart"));
}

function redraw() {
  const points = byId("chart-about")?.dataset.points;
  if (!points || pane.hidden) return;
  const data = JSON.parse(points);
  halts = data.halts;
  byId("chart").hidden = !data.trades.length && !halts.length;
  const trades = [...data.trades, [now(), data.trades.at(-1)?.[1] ?? null]];
  plot ??= create();
  plot.batch(() => {
    plot.setSize({ width: pane.clientWidth, height: pane.clientHeight });
    plot.setData([trades.map(([at]) => at / 1000), trades.map(([, price]) => price)]);
  });
}

onPanel("chart", redraw);
new ResizeObserver(redraw).observe(pane);
document.addEventListener("theme", redraw);
setInterval(redraw, 1000);
