// A chart's picture: zoom, a cross that the pointer or the keys move, a magnifier, and what is drawn over it.

const SVG = "http://www.w3.org/2000/svg";
const LONGEST = 2000; // pixels: no one clicks more finely, so the reading error is reckoned at this size
const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const FAST = 20;

export const picture = document.getElementById("picture");
const viewport = document.getElementById("viewport");
const overlay = document.getElementById("overlay");
const magnifier = document.getElementById("magnifier");

let [width, height] = [1, 1];
let zoom = 1;
let cross = [0, 0];

export function shape(tag, attributes, text = "") {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

/** So many pixels of the screen, in the picture's. */
export const onScreen = (pixels) => pixels / zoom;
export const draw = (shapes) => overlay.replaceChildren(...shapes);
const tell = (name, detail) => picture.dispatchEvent(new CustomEvent(name, { detail }));

async function loaded(url) {
  const image = Object.assign(new Image(), { src: url });
  await image.decode();
  return image;
}

export const dataUrl = (blob) =>
  new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result), onerror: reject });
    reader.readAsDataURL(blob);
  });

export async function showPicture(url) {
  const { naturalWidth, naturalHeight } = await loaded(url);
  const shrink = Math.min(1, LONGEST / Math.max(naturalWidth, naturalHeight));
  [width, height] = [naturalWidth * shrink, naturalHeight * shrink];
  picture.setAttribute("viewBox", `0 0 ${width} ${height}`);
  picture.querySelector("image").replaceWith(shape("image", { href: url, width, height, preserveAspectRatio: "none" }));
  moveCross([Math.round(width / 2), Math.round(height / 2)]);
  frame();
}

export function clearPicture() {
  picture.querySelector("image").removeAttribute("href");
  draw([]);
}

/** Fill the view with a part of the picture; by default, the whole. */
export function frame([left, top, right, bottom] = [0, 0, width, height]) {
  const fit = Math.min((viewport.clientWidth - 20) / (right - left), (viewport.clientHeight - 20) / (bottom - top));
  zoomTo(fit, [(left + right) / 2, (top + bottom) / 2]);
}

export function zoomBy(factor) {
  const box = viewport.getBoundingClientRect();
  zoomTo(zoom * factor, at({ clientX: box.x + box.width / 2, clientY: box.y + box.height / 2 }));
}

function zoomTo(scale, [x, y]) {
  zoom = Math.min(Math.max(scale, 0.1), 8);
  picture.setAttribute("width", width * zoom);
  picture.setAttribute("height", height * zoom);
  viewport.scrollTo(x * zoom - viewport.clientWidth / 2, y * zoom - viewport.clientHeight / 2);
  tell("zoomed");
}

function at({ clientX, clientY }) {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(picture.getScreenCTM().inverse());
  return [Math.round(x * 10) / 10, Math.round(y * 10) / 10];
}

function moveCross([x, y]) {
  [x, y] = cross = [Math.min(Math.max(x, 0), width), Math.min(Math.max(y, 0), height)];
  const [arm, reach] = [onScreen(14), onScreen(45)];
  document.getElementById("cross").setAttribute("d", `M${x - arm} ${y}h${2 * arm}M${x} ${y - arm}v${2 * arm}`);
  magnifier.setAttribute("viewBox", `${x - reach} ${y - reach / 3} ${2 * reach} ${(2 * reach) / 3}`);
  magnifier.querySelector("path").setAttribute("d", `M0 ${y}H${width}M${x} 0V${height}`);
}

picture.addEventListener("pointermove", (event) => moveCross(at(event)));
picture.addEventListener("click", (event) => {
  moveCross(at(event));
  tell("marked", { at: cross, target: event.target });
});
picture.addEventListener("keydown", (event) => {
  const move = MOVES[event.key];
  if (move) {
    moveCross(cross.map((each, axis) => each + move[axis] * (event.shiftKey ? FAST : 1)));
    document.getElementById("cross").scrollIntoView({ block: "nearest", inline: "nearest" });
  } else if (event.key === "Enter" || event.key === " ") tell("marked", { at: cross });
  else if (event.key === "Backspace" || (event.key === "z" && (event.ctrlKey || event.metaKey))) tell("undone");
  else return;
  event.preventDefault();
});

/** The picture and all that is drawn on it, over some lines of text, as a PNG. */
export async function markedPicture(lines) {
  const scale = LONGEST / Math.max(width, height);
  const copy = shape("svg", { viewBox: `0 0 ${width} ${height}`, width: width * scale, height: height * scale });
  copy.append(document.getElementById("scene").cloneNode(true));
  const image = await loaded(await dataUrl(new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" })));
  const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height + 20 + 36 * lines.length });
  const context = Object.assign(canvas.getContext("2d"), { fillStyle: "#fff", font: "26px Arial, sans-serif" });
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0);
  context.fillStyle = "#111";
  lines.forEach((line, at) => context.fillText(line, 16, image.height + 36 * (at + 1), canvas.width - 32));
  return new Promise((resolve) => canvas.toBlob(resolve));
}
