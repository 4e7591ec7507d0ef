// A browser keeps the #fragment of a deep link through redirects, but not through a form or a link. This passes it on.
for (const way of location.hash ? document.querySelectorAll("[data-keeps-fragment]") : []) {
  const name = way.tagName === "FORM" ? "action" : "href";
  way.setAttribute(name, way.getAttribute(name) + location.hash);
}
