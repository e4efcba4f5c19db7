// Draws people, in the canvas's own pixels.

import { INK } from "colours";

/** A disc, with a nose if the heading is known. */
export function drawPerson(pen, { x, y, heading }, radius, colour) {
  pen.beginPath();
  if (heading === null) {
    pen.arc(x, y, radius, 0, 2 * Math.PI);
  } else {
    pen.arc(x, y, radius, heading + 0.9, heading - 0.9);
    pen.lineTo(x + 1.7 * radius * Math.cos(heading), y + 1.7 * radius * Math.sin(heading));
  }
  pen.closePath();
  pen.fillStyle = colour;
  pen.fill();
  if (radius > 2.5) {
    Object.assign(pen, { strokeStyle: "#22303c99", lineWidth: 0.6 });
    pen.stroke();
  }
}

export function drawFallen(pen, { x, y }, radius) {
  const arm = Math.max(radius, 4);
  pen.beginPath();
  for (const sign of [-1, 1]) {
    pen.moveTo(x - arm, y - sign * arm);
    pen.lineTo(x + arm, y + sign * arm);
  }
  for (const [strokeStyle, lineWidth] of [["white", 4.5], [INK, 2]]) {
    Object.assign(pen, { strokeStyle, lineWidth });
    pen.stroke();
  }
}

export function drawRing(pen, { x, y }, radius) {
  pen.beginPath();
  pen.arc(x, y, radius + 5, 0, 2 * Math.PI);
  Object.assign(pen, { strokeStyle: "#d55e00", lineWidth: 2.5 });
  pen.stroke();
}

export function drawText(pen, text, x, y, { colour = "#3d4a56", align = "center" } = {}) {
  Object.assign(pen, { font: "11px sans-serif", textAlign: align, textBaseline: "middle" });
  pen.fillStyle = colour;
  pen.fillText(text, x, y);
}
