"use strict";
// Two plans side by side, on maps that move together.

function drawSides() {
  if (!data.other) return [];
  const plans = [data, unpacked(data.other)];
  const points = plans.flatMap(extentOf);
  const sides = plans.map((plan, index) => {
    const side = new CityMap(`side-${index}`);
    drawPlan(side, plan, points);
    return side;
  });
  let isFollowing = false;
  sides.forEach(({ leaflet }, index) =>
    leaflet.on("move", () => {
      if (isFollowing) return;
      isFollowing = true;
      sides[1 - index].leaflet.setView(leaflet.getCenter(), leaflet.getZoom(), { animate: false });
      isFollowing = false;
    }),
  );
  return sides;
}
