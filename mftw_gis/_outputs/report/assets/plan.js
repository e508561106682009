"use strict";
// The report of one plan: its map and the selected vehicle.

const map = new CityMap();
const chosenPanel = document.getElementById("chosen");
const chosenLayer = L.layerGroup();
const chosenRenderer = L.svg({ pane: "chosen" });
const rows = [...document.querySelectorAll("[data-vehicle]")];
const hasPickups = document.getElementById("collect") !== null;
let chosen = null;

function chooseOnMap(event, vehicle, stop) {
  L.DomEvent.stop(event);
  choose(vehicle, stop);
}

// Null shows all vehicles again.
function choose(vehicle, stop = null) {
  chosen = vehicle;
  chosenLayer.clearLayers();
  map.leaflet.closePopup().getContainer().classList.toggle("has-choice", vehicle !== null);
  chosenPanel.hidden = vehicle === null;
  document.getElementById("hint").hidden = vehicle !== null;
  rows.forEach((row, index) => markCurrent(row, data.vehicles[index] === vehicle));
  if (vehicle === null) return;
  highlight(vehicle);
  chosenPanel.querySelector("h3").textContent = `${vehicle.vehicle} from ${vehicle.base}`;
  chosenPanel.querySelector("p").textContent = [
    `Type ${vehicle.type}`,
    `${clock(vehicle.start_min)} to ${clock(vehicle.end_min)}`,
    `${vehicle.trips} ${vehicle.trips === 1 ? "trip" : "trips"}`,
    `${vehicle.customers} ${vehicle.customers === 1 ? "customer" : "customers"}`,
    `${number(vehicle.dist_km)} km`,
    `cost ${number(vehicle.cost, 2)}`,
  ].join(" · ");
  listStops(vehicle, stop);
  const canvas = chosenPanel.querySelector("canvas");
  Chart.getChart(canvas)?.destroy();
  new Chart(canvas, vehicleChart(vehicle));
}

// Scrolls the row's own list to it, and leaves the page where it is.
function markCurrent(row, current) {
  row.setAttribute("aria-current", current);
  const list = row.closest(".timelines, .scroll");
  const top = current ? row.offsetTop - list.scrollTop : 40;
  if (top < 30 || top > list.clientHeight - 30) list.scrollTop = row.offsetTop - list.clientHeight / 2;
}

function highlight(vehicle) {
  const style = { renderer: chosenRenderer, interactive: false };
  L.polyline(vehicle.lines, { ...style, color: "white", weight: 8 }).addTo(chosenLayer);
  L.polyline(vehicle.lines, { ...style, color: vehicle.color, weight: 4, className: "chosen-route" }).addTo(chosenLayer);
  located(calls(vehicle)).forEach((stop) => {
    const label = stopNumber(stop);
    const icon = L.divIcon({ className: "stop", html: element("span", label), iconSize: [8 + 5.5 * label.length, 18] });
    const marker = L.marker(toLatLng(stop.point), { icon, keyboard: false, riseOnHover: true }).addTo(chosenLayer);
    marker.bindTooltip(element("span", describe(vehicle, stop))).getElement().style.borderColor = vehicle.color;
  });
}

function calls(vehicle) {
  return vehicle.stops.filter((stop, index) => stop.seq > 0 && vehicle.stops[index + 1]?.seq > 0);
}

function listStops(vehicle, current) {
  const body = chosenPanel.querySelector("tbody");
  const [numbered, charges] = [calls(vehicle), [...vehicle.charges]];
  const columns = ["hours", "arrive", "start", "leave", "unload", ...(hasPickups ? ["collect"] : []), "kwh", "slack", "punctual"];
  const add = (className, name, cells) => {
    const row = body.appendChild(element("tr", "", className));
    row.append(element("th", name), ...columns.map((column) => element("td", cells[column] ?? "")));
    return row;
  };
  const addBreaks = (breaks) => {
    for (const { place, start_min, end_min } of breaks) {
      add("break", `Break at ${place}`, { start: clock(start_min), leave: clock(end_min) });
    }
  };
  let currentRow = null;
  body.replaceChildren();
  for (const stop of vehicle.stops) {
    while (stop.seq === 0 && charges.length && charges[0].start_min < stop.leave_min + 0.1) {
      const { start_min, end_min, kwh, kwh_left } = charges.shift();
      add("charge", `Charge ${number(kwh, 2)} kWh`, { start: clock(start_min), leave: clock(end_min), kwh: number(kwh_left) });
    }
    const breaks = vehicle.breaks.filter(({ trip, seq }) => trip === stop.trip && seq === stop.seq);
    addBreaks(breaks.filter((rest) => rest.start_min < stop.start_min - 0.1));
    const [arrive, start, leave] = [stop.arrive_min, stop.start_min, stop.leave_min].map(clock);
    const kwh = number(stop.kwh_left);
    if (stop.seq === 0) {
      add("trip", `Trip ${stop.trip}, load ${number(stop.load)}`, { start, leave, kwh });
    } else if (!numbered.includes(stop)) {
      add("", `Back at ${stop.place}`, { arrive, unload: stop.unloaded ? number(stop.unloaded) : "", kwh });
    } else {
      const name = `${stopNumber(stop)} ${stop.role === "hub" ? "Drop at " : ""}${stop.place}`;
      const hours = stop.open_min || stop.close_min ? `${clock(stop.open_min)}–${clock(stop.close_min)}` : "";
      const [unload, collect] = [number(stop.unloaded), stop.collected ? number(stop.collected) : ""];
      const [slack, punctual] = [number(stop.slack_min, 0), `${number(100 * stop.on_time, 0)} %`];
      const row = add("", name, { hours, arrive, start, leave, unload, collect, kwh, slack, punctual });
      const others = stop.windows.replaceAll("-", "–").split("; ").filter((text) => text && !text.includes(clock(stop.open_min)));
      row.cells[1].append(...others.map((text) => element("div", `or ${text}`, "quiet")));
      if (stop.walk_min >= 1) row.cells[0].append(element("div", `${Math.round(stop.walk_min)} min on foot`, "quiet"));
      if (stop === current) currentRow = row;
    }
    addBreaks(breaks.filter((rest) => rest.start_min >= stop.start_min - 0.1));
  }
  body.closest(".scroll").scrollTop = 0;
  if (currentRow) markCurrent(currentRow, true);
}

function chooseAndShow(vehicle, stop) {
  choose(vehicle, stop);
  const points = vehicle ? vehicle.lines.flat() : [];
  map.show(points.length ? L.latLngBounds(points) : map.home);
}

// Tells whether anything has that id. A customer's id comes first, since ids may repeat across layers.
function find(text) {
  const isIt = (id) => id.toLowerCase() === text.trim().toLowerCase();
  const say = (point, words) => map.leaflet.openPopup(element("span", words), toLatLng(point));
  for (const vehicle of data.vehicles) {
    const stop = vehicle.stops.find((stop) => stop.role === "customer" && isIt(stop.place));
    if (!stop && !isIt(vehicle.vehicle)) continue;
    chooseAndShow(vehicle, stop);
    if (stop?.point) say(stop.point, describe(vehicle, stop));
    return true;
  }
  const place = [...data.unserved, ...data.hubs, ...data.depots].find((place) => place.point && isIt(place.id));
  if (place) {
    choose(null);
    map.show(L.latLngBounds([toLatLng(place.point)]).extend(map.home.getCenter()));
    say(place.point, place.reason ? `${place.id}: ${place.reason}` : place.id);
  }
  return Boolean(place);
}

function listen() {
  const form = document.getElementById("find");
  const search = (text) => (form.querySelector("output").value = find(text) ? "" : `${text} is not on the map.`);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    search(form.querySelector("input").value);
  });
  document.addEventListener("click", ({ target }) => {
    const vehicle = data.vehicles[target.closest("[data-vehicle]")?.dataset.vehicle];
    if (vehicle) chooseAndShow(vehicle === chosen ? null : vehicle);
    if (target.matches("[data-find]")) {
      search(target.textContent);
      form.scrollIntoView();
    }
  });
  chosenPanel.querySelector("button").addEventListener("click", () => chooseAndShow(null));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && chosen && chooseAndShow(null));
  map.leaflet.on("click", () => choose(null));
}

drawPlan(map, unpacked(data), extentOf(data), chooseOnMap);
chosenLayer.addTo(map.leaflet);
drawHubs();
listen();
const sides = drawSides();
redrawForPrinting(map, ...sides);
