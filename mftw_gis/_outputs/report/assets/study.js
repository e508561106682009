"use strict";
// The page of a study: its charts, and the map of one scenario at a time.

const COLORS = ["#1f77b4", "#f28e00", "#2ca02c", "#9450c8", "#00a5b5", "#e05fb0", "#8c564b", "#a0a000", "#3f3fd0", "#00795f"];
const BASELINE_COLORS = { "trucks only": TRUCK_COLOR, "from the depot": "#b3541e" };
const MARKS = ["circle", "rect", "triangle", "rectRot"];
const [BY_TRUCK, UNSERVED] = [-1, -2];
const map = new CityMap();
const scenarioLayer = L.layerGroup();

function color(index) {
  return COLORS[index] ?? `hsl(${25 + ((index * 137.5) % 300)} 65% ${32 + (index % 3) * 8}%)`;
}

function placesOf(rows) {
  return rows.map(([id, point]) => ({ id, point }));
}

function startMap() {
  const { city, servedBy } = data.runs[data.first];
  const { depots, hubs, customers } = data.cities[city];
  const places = placesOf([...depots, ...hubs, ...customers.filter((_, index) => servedBy[index] !== UNSERVED)]);
  map.start(places.filter((place) => place.point).map((place) => toLatLng(place.point)), customers.length);
  scenarioLayer.addTo(map.leaflet);
}

function showScenario(index) {
  const { label, city, servedBy } = data.runs[index];
  const [depots, hubs, customers] = ["depots", "hubs", "customers"].map((name) => placesOf(data.cities[city][name]));
  scenarioLayer.clearLayers();
  map.dots = [];
  customers.forEach(({ id, point }, row) => {
    const by = servedBy[row];
    if (!point) return;
    if (by === UNSERVED) map.ring(point, `${id}: unserved`).addTo(scenarioLayer);
    else if (by === BY_TRUCK) map.dot(point, TRUCK_COLOR, () => `${id}: by truck`).addTo(scenarioLayer);
    else map.dot(point, color(by), () => `${id}: from ${hubs[by].id}`).addTo(scenarioLayer);
  });
  hubs.forEach((hub, row) => {
    const count = servedBy.filter((by) => by === row).length;
    if (hub.point) map.pin(hub, count ? "hub" : "hub unused", `${hub.id}: ${count} customers`).addTo(scenarioLayer);
  });
  depots.filter((depot) => depot.point).forEach((depot) => map.pin(depot, "depot", depot.id).addTo(scenarioLayer));
  document.getElementById("shown").textContent = label;
  for (const row of document.querySelectorAll("[data-scenario]")) {
    row.setAttribute("aria-current", Number(row.dataset.scenario) === index);
  }
}

function figureChart(name) {
  const { along, labels, lines, trucks, depot } = data.charts;
  const line = (label, points, borderColor, style) => {
    const values = points.map((figures) => figures && figures[name]);
    return { label, data: values, borderColor, backgroundColor: borderColor, borderWidth: 2, ...style };
  };
  const datasets = lines.map(([label, points], i) => line(label || "with hubs", points, color(i), { pointStyle: MARKS[i % 4], pointRadius: 3.5 }));
  const isMoney = name === "cost" || name === "total_day";
  const addBaseline = (kind, borderDash) => ([label, points], i) => {
    if (!points.some(Boolean)) return;
    const style = { borderDash, borderWidth: 1.5, pointRadius: 0, pointStyle: "line" };
    const rival = line(label ? `${kind}, ${label}` : kind, points, label ? color(i) : BASELINE_COLORS[kind], style);
    // A cost far from the scenarios' would flatten their differences, so it is given as a figure.
    const [cost, ours] = [rival.data[0], datasets[i].data.filter((value) => value !== null)];
    const far = cost > 1.3 * Math.max(...ours) || cost < 0.7 * Math.min(...ours);
    if (isMoney && cost !== null && far && rival.data.every((value) => value === cost)) {
      Object.assign(rival, { label: `${rival.label}: ${number(cost, 0)}`, data: [] });
    }
    datasets.push(rival);
  };
  if (isMoney || ["cv_distance", "hours", "unserved"].includes(name)) {
    trucks.forEach(addBaseline("trucks only", [5, 4]));
    depot.forEach(addBaseline("from the depot", [2, 3]));
  }
  return {
    type: "line",
    data: { labels, datasets },
    options: {
      interaction: { mode: "index", intersect: false },
      scales: {
        x: { offset: true, title: { display: true, text: along, padding: 0 }, grid: { display: false } },
        y: { beginAtZero: !isMoney, ticks: { precision: 0, maxTicksLimit: 6 } },
      },
      plugins: { legend: { display: datasets.length <= 10, labels: { usePointStyle: true, boxHeight: 6, padding: 7 } } },
    },
  };
}

startMap();
showScenario(data.first);
for (const canvas of document.querySelectorAll("[data-figure]")) {
  addChart(canvas, () => figureChart(canvas.dataset.figure));
}
document.addEventListener("click", ({ target }) => {
  const row = target.closest("[data-scenario]");
  if (row) showScenario(Number(row.dataset.scenario));
});
redrawForPrinting(map);
