"use strict";
// Battery, load and stock over the day.

function curve(label, points, color, style = {}) {
  const xy = points.map(([x, y]) => ({ x, y }));
  const usual = { borderWidth: 1.5, borderJoinStyle: "round", pointRadius: 0, clip: 4 };
  return { label, data: xy, borderColor: color, backgroundColor: color, ...usual, ...style };
}

function dayChart(datasets, title, y = {}) {
  const { hours } = data;
  const x = {
    type: "linear",
    min: hours[0],
    max: hours.at(-1),
    ticks: { callback: clock, maxRotation: 0, autoSkipPadding: 8 },
    afterBuildTicks: (axis) => (axis.ticks = hours.map((value) => ({ value }))),
  };
  // Equal widths keep the time axes of charts that stand above one another in line.
  const afterFit = (axis) => (axis.width = 5.2 * Chart.defaults.font.size);
  return {
    type: "line",
    data: { datasets },
    options: {
      interaction: { mode: "nearest", intersect: false },
      scales: { x, y: { min: 0, title: { display: true, text: title, padding: 0 }, ticks: { maxTicksLimit: 5 }, afterFit, ...y } },
      plugins: {
        legend: { display: false },
        tooltip: { filter: (_, index) => index === 0, callbacks: { title: ([item]) => item && clock(item.parsed.x) } },
      },
    },
  };
}

const FILLED_STEPS = { stepped: true, fill: true, backgroundColor: "#ef8a1733" };

function vehicleChart(vehicle) {
  if (!vehicle.level.length) {
    const load = vehicle.stops.map((stop) => [stop.leave_min, stop.load]);
    return dayChart([curve("Load", load, "#d9770a", FILLED_STEPS)], "Load on board");
  }
  const reserve = [data.hours[0], data.hours.at(-1)].map((minute) => [minute, vehicle.reserve]);
  const charging = ({ start_min, end_min, kwh, kwh_left }) => [[start_min, kwh_left - kwh], [end_min, kwh_left]];
  const curves = [
    ...vehicle.charges.map((charge) => curve("Charging", charging(charge), "#1b9e4b", { borderWidth: 4 })),
    curve("Battery", vehicle.level, "#2166ac", { borderWidth: 2.5, fill: true, backgroundColor: "#2166ac18" }),
    curve("Reserve", reserve, UNSERVED_COLOR, { borderDash: [4, 4], borderWidth: 1 }),
  ];
  return dayChart(curves, "Battery, kWh (dashed: reserve)", { suggestedMax: vehicle.battery });
}

function drawHubs() {
  const suggestedMax = Math.max(...data.hubs.map((hub) => hub.peak_load));
  for (const card of document.querySelectorAll("[data-hub]")) {
    const hub = data.hubs[card.dataset.hub];
    const stock = [[data.hours[0], 0], ...hub.stock, [data.hours.at(-1), hub.returns]];
    addChart(card.querySelector(".stock"), () =>
      dayChart([curve("Stock", stock, "#d9770a", FILLED_STEPS)], "Stock", { suggestedMax }),
    );
    const vans = data.vehicles.filter((van) => van.base === hub.id && van.level.length);
    const percent = (van) => van.level.map(([minute, kwh]) => [minute, Math.round((1000 * kwh) / van.battery) / 10]);
    const canvas = card.querySelector(".batteries");
    canvas.parentElement.hidden = !vans.length;
    const curves = () => vans.map((van) => curve(van.vehicle, percent(van), van.color));
    addChart(canvas, () => dayChart(curves(), "Battery, %", { max: 100, ticks: { stepSize: 50 } }));
  }
}
