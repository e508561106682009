"use strict";
// The map that both pages share. Text from the user's files is only ever set as text, never as markup.

const data = JSON.parse(document.getElementById("data").textContent);
const TRUCK_COLOR = "#37474f";
const UNSERVED_COLOR = "#c62828";

function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function toLatLng([y, x]) {
  return L.latLng(y / data.map.scale, x / data.map.scale);
}

function toLine(steps) {
  const line = [];
  for (let i = 0, y = 0, x = 0; i < steps.length; i += 2) {
    line.push(toLatLng([(y += steps[i]), (x += steps[i + 1])]));
  }
  return line;
}

class CityMap {
  constructor(id = "map") {
    const { planar } = data.map;
    this.leaflet = L.map(id, {
      crs: planar ? L.CRS.Simple : L.CRS.EPSG3857,
      minZoom: planar ? -15 : 1,
      maxZoom: 19,
      zoomSnap: 0.1,
      zoomAnimation: false,
      scrollWheelZoom: false,
    });
    // The wheel scrolls the page until the reader turns to the map.
    this.leaflet.on("focus", () => this.leaflet.scrollWheelZoom.enable());
    this.leaflet.on("blur", () => this.leaflet.scrollWheelZoom.disable());
    this.leaflet.attributionControl.setPrefix(false).addAttribution(element("p", data.map.credit).innerHTML);
    this.leaflet.setView([0, 0], 1);
    // Tiles (200) cover our streets where they load, and leave them to be seen where they do not.
    for (const [name, zIndex] of Object.entries({ streets: 100, plan: 410, chosen: 420 })) {
      this.leaflet.createPane(name).style.zIndex = zIndex;
    }
    this.canvas = L.canvas({ pane: "plan", tolerance: 3 });
    this.dots = [];
    if (!planar) {
      L.control.scale({ imperial: false }).addTo(this.leaflet);
      this.#addTileSwitch();
    }
    this.leaflet.on("zoomend", () => this.#sizeDots());
  }

  // Call it once, before adding anything: the streets are drawn only at the zoom that is kept.
  start(points, customers) {
    this.home = L.latLngBounds(points.length ? points : [[0, 0]]);
    this.homeRadius = customers > 5000 ? 1.1 : customers > 1000 ? 1.7 : 2.8;
    this.show(this.home);
    this.homeZoom = this.leaflet.getZoom();
    const renderer = L.canvas({ pane: "streets" });
    const styles = [["#c4c2b8", 2.2], ["#cfcec6", 1.5], ["#dcdcd6", 0.9]];
    for (const rank of [2, 1, 0]) {
      const [color, weight] = styles[rank];
      const lines = data.map.streets[rank].map(toLine);
      L.polyline(lines, { renderer, color, weight, interactive: false }).addTo(this.leaflet);
    }
  }

  show(bounds = this.shown) {
    this.shown = bounds;
    this.leaflet.invalidateSize({ animate: false });
    this.leaflet.fitBounds(bounds, { padding: [24, 24], animate: false, maxZoom: 17 });
  }

  dot(point, color, describe) {
    const style = { renderer: this.canvas, stroke: false, fillColor: color, fillOpacity: 1 };
    const dot = L.circleMarker(toLatLng(point), { ...style, radius: this.#radius() });
    this.dots.push(dot);
    return dot.bindTooltip(() => element("span", describe()));
  }

  ring(point, text) {
    const style = { color: UNSERVED_COLOR, weight: 2, fillColor: "white", fillOpacity: 1 };
    const ring = L.circleMarker(toLatLng(point), { ...style, renderer: this.canvas, radius: 2 + this.homeRadius });
    return ring.bindTooltip(() => element("span", text));
  }

  pin(place, className, text) {
    const icon = L.divIcon({ className: `pin ${className}`, html: element("span", place.id), iconSize: [14, 14] });
    const zIndexOffset = className.includes("unused") ? 0 : 1000;
    return L.marker(toLatLng(place.point), { icon, zIndexOffset, keyboard: false }).bindTooltip(element("span", text));
  }

  #radius() {
    const closer = this.leaflet.getZoom() - this.homeZoom;
    return Math.min(5, Math.max(1, this.homeRadius * 1.45 ** closer));
  }

  #sizeDots() {
    const radius = this.#radius();
    this.dots.forEach((dot) => dot.setRadius(radius));
  }

  #addTileSwitch() {
    const attribution = data.map.tiles.includes("openstreetmap") ? "Tiles © OpenStreetMap contributors" : "";
    const tiles = L.tileLayer(data.map.tiles, { maxZoom: 19, attribution, tileSize: 256 });
    const label = element("label", "", "tiles-switch leaflet-bar");
    const box = Object.assign(element("input"), { type: "checkbox", autocomplete: "off" });
    const words = element("span", " Map tiles (online)");
    label.append(box, words);
    box.addEventListener("change", () => (box.checked ? tiles.addTo(this.leaflet) : tiles.remove()));
    tiles.on("tileerror", () => (words.textContent = " No tiles could be had"));
    tiles.on("tileload", () => (words.textContent = " Map tiles (online)"));
    L.DomEvent.disableClickPropagation(label);
    Object.assign(L.control({ position: "topright" }), { onAdd: () => label }).addTo(this.leaflet);
  }
}

// Lays the page out for paper while it is printed, and has the maps and the charts follow.
function redrawForPrinting(...maps) {
  const layOut = (paper) => {
    document.body.classList.toggle("paper", paper);
    maps.forEach((map) => map.show());
    redrawCharts(paper);
  };
  addEventListener("beforeprint", () => layOut(true));
  addEventListener("afterprint", () => layOut(false));
}
