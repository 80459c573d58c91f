// A chart's picture on the screen: zoom and pan, a cross that the pointer or the keys move, and a magnifier beside it.
//
// Every place is [x, y] in the picture's own pixels. The picture fires "marked", "undone" and "zoomed".

const SVG = "http://www.w3.org/2000/svg";
const LONGEST_SIDE = 2000; // pixels: no one clicks more finely, so the reading error is reckoned at this size
const [LEAST_ZOOM, MOST_ZOOM] = [0.1, 12];
const ZOOM_KEYS = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };
const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const FAST_MOVE = 20;
const MAGNIFICATION = 3;
// These are in pixels of the screen.
const LEAST_DRAG = 6;
const CROSS_ARM = 14;
const MAGNIFIER_GAP = 28;
const MARGIN = 20;

export const picture = document.getElementById("picture");
const viewport = document.getElementById("viewport");
const overlay = document.getElementById("overlay");
const magnifier = document.getElementById("magnifier");

/** The picture as it is shown, on white, for snapping and for the marked copy. */
export const canvas = document.createElement("canvas");
let zoom = 1;
let cross = [0, 0];
let drag = null;
let snapOf = () => null;

export function shape(tag, attributes, text = "") {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

/** Return the size of so many pixels of the screen, in the picture's pixels. */
export const onScreen = (pixels) => pixels / zoom;
export const draw = (shapes) => overlay.replaceChildren(...shapes);
const tell = (name, detail) => picture.dispatchEvent(new CustomEvent(name, { detail }));
const between = (least, value, most) => Math.min(Math.max(value, least), most);

/** `find` takes a place, and returns the place that a click there snaps to, or null. */
export function snapWith(find) {
  snapOf = find;
  moveCross(cross);
}

export async function loadImage(url) {
  const image = Object.assign(new Image(), { src: url });
  await image.decode();
  return image;
}

export const dataUrl = (blob) =>
  new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result), onerror: reject });
    reader.readAsDataURL(blob);
  });

export function showPicture(image) {
  const shrink = Math.min(1, LONGEST_SIDE / Math.max(image.naturalWidth, image.naturalHeight));
  const [width, height] = [image.naturalWidth, image.naturalHeight].map((side) => Math.max(Math.round(side * shrink), 1));
  const context = Object.assign(canvas, { width, height }).getContext("2d", { willReadFrequently: true });
  Object.assign(context, { fillStyle: "#fff", imageSmoothingQuality: "high" }).fillRect(0, 0, width, height);
  context.drawImage(image, 0, 0, width, height);
  picture.setAttribute("viewBox", `0 0 ${width} ${height}`);
  picture.querySelector("image").replaceWith(shape("image", { href: image.src, width, height, preserveAspectRatio: "none" }));
  cross = [Math.round(width / 2), Math.round(height / 2)];
  frame();
}

export function clearPicture() {
  picture.querySelector("image").removeAttribute("href");
  draw([]);
}

/** Fill the view with a part of the picture, or by default with the whole of it. */
export function frame([left, top, right, bottom] = [0, 0, canvas.width, canvas.height]) {
  const fit = Math.min((viewport.clientWidth - MARGIN) / (right - left), (viewport.clientHeight - MARGIN) / (bottom - top));
  zoomTo(fit, [(left + right) / 2, (top + bottom) / 2], middleOfView());
}

/** Zoom, and keep still what is under the pointer, or else what is in the middle of the view. */
export function zoomBy(factor, pointer = middleOfView()) {
  zoomTo(zoom * factor, placeOf(pointer), pointer);
}

function zoomTo(scale, place, { clientX, clientY }) {
  zoom = between(LEAST_ZOOM, scale, MOST_ZOOM);
  picture.setAttribute("width", canvas.width * zoom);
  picture.setAttribute("height", canvas.height * zoom);
  const now = pointerAt(place);
  viewport.scrollBy(now.clientX - clientX, now.clientY - clientY);
  moveCross(cross);
  tell("zoomed");
}

function middleOfView() {
  const { x, y } = viewport.getBoundingClientRect();
  return { clientX: x + viewport.clientWidth / 2, clientY: y + viewport.clientHeight / 2 };
}

function placeOf({ clientX, clientY }) {
  const { x, y } = picture.getBoundingClientRect();
  return [clientX - x, clientY - y].map((offset) => Math.round((offset / zoom) * 10) / 10);
}

function pointerAt([x, y]) {
  const box = picture.getBoundingClientRect();
  return { clientX: box.x + x * zoom, clientY: box.y + y * zoom };
}

/** Move the cross, and show where a click would snap to. Return that place, or null. */
function moveCross(place) {
  const [x, y] = (cross = [between(0, place[0], canvas.width), between(0, place[1], canvas.height)]);
  const arm = onScreen(CROSS_ARM);
  document.getElementById("cross").setAttribute("d", `M${x - arm} ${y}h${2 * arm}M${x} ${y - arm}v${2 * arm}`);
  const snapped = snapOf(cross);
  const half = onScreen(5);
  document.getElementById("snapped").setAttribute("d", snapped ? `M${snapped[0] - half} ${snapped[1] - half}h${2 * half}v${2 * half}h${-2 * half}z` : "");
  moveMagnifier();
  return snapped;
}

/** The magnifier stands above and to the right of the cross, and changes sides at the edge of the view. */
function moveMagnifier() {
  const side = magnifier.width.baseVal.value;
  const reach = onScreen(side / 2 / MAGNIFICATION);
  const [x, y] = cross;
  magnifier.setAttribute("viewBox", `${x - reach} ${y - reach} ${2 * reach} ${2 * reach}`);
  magnifier.querySelector("path").setAttribute("d", `M${x - reach} ${y}h${2 * reach}M${x} ${y - reach}v${2 * reach}`);
  const { clientX, clientY } = pointerAt(cross);
  const view = viewport.getBoundingClientRect();
  const room = side + MAGNIFIER_GAP;
  magnifier.style.left = `${clientX + room < view.right ? clientX + MAGNIFIER_GAP : clientX - room}px`;
  magnifier.style.top = `${clientY - room > view.top ? clientY - room : clientY + MAGNIFIER_GAP}px`;
}

function markAt(place, target) {
  const snapped = moveCross(place);
  tell("marked", { at: snapped ?? cross, clicked: cross, target });
}

// A finger pans by the browser's own scrolling, and a mouse or pen by dragging.
picture.addEventListener("pointerdown", ({ clientX, clientY, pointerType }) => {
  drag = pointerType === "touch" ? null : { clientX, clientY, left: viewport.scrollLeft, top: viewport.scrollTop, panned: false };
});
picture.addEventListener("pointermove", (event) => {
  if (drag && event.buttons) {
    const [right, down] = [event.clientX - drag.clientX, event.clientY - drag.clientY];
    drag.panned ||= Math.hypot(right, down) >= LEAST_DRAG;
    if (drag.panned) {
      picture.setPointerCapture(event.pointerId);
      viewport.scrollTo(drag.left - right, drag.top - down);
    }
  }
  moveCross(placeOf(event));
});
picture.addEventListener("click", (event) => {
  if (!drag?.panned) markAt(placeOf(event), event.target);
  drag = null;
});
viewport.addEventListener(
  "wheel",
  (event) => {
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return; // a sideways scroll pans
    event.preventDefault();
    const notches = event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 100 : 3);
    zoomBy(1.25 ** -between(-2, notches, 2), event);
  },
  { passive: false },
);
picture.addEventListener("keydown", (event) => {
  const { key, shiftKey } = event;
  const isCommand = event.ctrlKey || event.metaKey;
  if (key === "Backspace" || (key === "z" && isCommand)) tell("undone");
  else if (isCommand) return;
  else if (MOVES[key]) {
    moveCross(cross.map((each, axis) => each + MOVES[key][axis] * (shiftKey ? FAST_MOVE : 1)));
    document.getElementById("cross").scrollIntoView({ block: "nearest", inline: "nearest" });
    moveMagnifier();
  } else if (ZOOM_KEYS[key]) zoomBy(ZOOM_KEYS[key], pointerAt(cross));
  else if (key === "Enter" || key === " ") markAt(cross);
  else return;
  event.preventDefault();
});
