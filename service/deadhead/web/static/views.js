// The page's two views, by the address's fragment.

function follow() {
  const name = location.hash === "#list" ? "list" : "pump";
  for (const link of document.querySelectorAll("nav a[href^='#']")) {
    const shown = link.hash === `#${name}`;
    document.getElementById(`${link.hash.slice(1)}-view`).hidden = !shown;
    link.ariaCurrent = shown ? "page" : null;
  }
  document.body.dataset.view = name;
}

export function showView(name) {
  if (document.body.dataset.view !== name) location.hash = `#${name}`;
  follow();
}

addEventListener("hashchange", follow);
follow();
