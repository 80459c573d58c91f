// The page's two views, by the address's fragment.

export function showView(name) {
  for (const link of document.querySelectorAll("nav a[href^='#']")) {
    const shown = link.hash === `#${name}`;
    document.getElementById(`${link.hash.slice(1)}-view`).hidden = !shown;
    link.ariaCurrent = shown ? "page" : null;
  }
}

const follow = () => showView(location.hash === "#list" ? "list" : "pump");
addEventListener("hashchange", follow);
follow();
