// The pictures that the sheet will print, such as the marked chart.

import { button, element } from "./messages.js";
import { study } from "./study.js";
import { undoably } from "./undo.js";

const list = document.getElementById("figures");
let shown = null;

function line(figure) {
  const caption = String(figure.caption ?? "") || "A picture";
  const remove = button("Remove", () => undoably(`Removed the picture “${caption}”.`, () => study.removeFigure(figure)), "link");
  remove.ariaLabel = `Remove ${caption}`;
  // A loaded file could name any address. Only a picture that it holds itself is shown.
  const isPicture = /^data:image\/(png|jpeg);/.test(figure.image);
  const made = element("li");
  made.append(isPicture ? Object.assign(element("img"), { src: figure.image, alt: "" }) : "", element("span", `On the sheet: ${caption}`), remove);
  return made;
}

study.addEventListener("changed", () => {
  const { figures } = study.state;
  if (figures.length === shown?.length && figures.every((figure, at) => figure === shown[at])) return;
  shown = figures;
  list.replaceChildren(...figures.map(line));
  list.hidden = !figures.length;
});
