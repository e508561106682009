"use strict";
// A plan on a map: its routes, customers and bases.

function unpacked(plan) {
  for (const vehicle of plan.vehicles) {
    vehicle.lines = vehicle.lines.map(toLine);
    vehicle.stops = vehicle.stops.map((row) => Object.fromEntries(data.stopColumns.map((name, i) => [name, row[i]])));
  }
  return plan;
}

function located(places) {
  return places.filter((place) => place.point);
}

// The points that must be in view.
function extentOf(plan) {
  const pointsOf = (places) => located(places).map((place) => toLatLng(place.point));
  const points = [...pointsOf([...plan.depots, ...plan.hubs]), ...plan.vehicles.flatMap((v) => v.lines.flat())];
  // A customer who lies in another country must not shrink the city to a speck.
  const near = points.length ? L.latLngBounds(points).pad(0.5) : null;
  return points.concat(pointsOf(plan.unserved).filter((point) => near?.contains(point)));
}

function drawPlan(map, plan, points, onClick = () => {}) {
  const [bases, unserved] = [located([...plan.depots, ...plan.hubs]), located(plan.unserved)];
  const customers = plan.vehicles.reduce((sum, vehicle) => sum + vehicle.customers, 0);
  map.start(points, customers + unserved.length);

  const weight = customers > 5000 ? 0.9 : customers > 1000 ? 1.3 : 2;
  for (const vehicle of plan.vehicles) {
    const dashArray = vehicle.kind === "cv" ? "5 5" : null;
    L.polyline(vehicle.lines, { renderer: map.canvas, color: vehicle.color, weight, opacity: 0.75, dashArray })
      .bindTooltip(() => element("span", vehicle.vehicle), { sticky: true })
      .on("click", (event) => onClick(event, vehicle))
      .addTo(map.leaflet);
  }
  for (const vehicle of plan.vehicles) {
    for (const stop of vehicle.stops.filter((stop) => stop.role === "customer" && stop.point)) {
      map.dot(stop.point, vehicle.color, () => describe(vehicle, stop))
        .on("click", (event) => onClick(event, vehicle, stop))
        .addTo(map.leaflet);
    }
  }
  unserved.forEach((place) => map.ring(place.point, `${place.id}: unserved`).addTo(map.leaflet));
  for (const place of bases) {
    const use = place.used ? `${place.customers} customers, ${place.evs} vans` : "not used";
    const [look, text] = plan.hubs.includes(place) ? [place.used ? "hub" : "hub unused", use] : ["depot", "depot"];
    // A hub that is part of a depot is drawn just below it, so that both can be read.
    const [yard, partOf] = place.depot ? [" yard", `, part of ${place.depot}`] : ["", ""];
    map.pin(place, look + yard, `${place.id}: ${text}${partOf}`).addTo(map.leaflet);
  }
}

// The same as on the driver's page.
function stopNumber(stop) {
  return `${stop.trip}.${stop.seq}`;
}

function describe(vehicle, stop) {
  return `${stop.place}: ${vehicle.vehicle}, stop ${stopNumber(stop)}, at ${clock(stop.start_min)}`;
}
