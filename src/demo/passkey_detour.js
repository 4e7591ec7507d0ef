// The form waits in this tab's storage, and the question and its answer travel in the address's fragment.
import { ask, onPress } from "/_pep/static/passkey.js";

export function leave(form) {
  sessionStorage.passkeyForm = JSON.stringify({ action: form.action, fields: [...new FormData(form)] });
  location.assign(`${form.dataset.elsewhere}#${encodeURIComponent(form.dataset.options)}`);
}

const form = document.querySelector("form[data-home]");
const carried = decodeURIComponent(location.hash.slice(1));
if (form && location.origin !== form.dataset.home) {
  const answer = async () => {
    location.replace(`${form.dataset.home}/demo/passkey#${encodeURIComponent(await ask(carried))}`);
  };
  onPress(form, answer);
  form.requestSubmit();
} else if (form && sessionStorage.passkeyForm) {
  const { action, fields } = JSON.parse(sessionStorage.passkeyForm);
  sessionStorage.removeItem("passkeyForm");
  for (const [name, value] of fields) {
    const field = { type: "hidden", name, value: name === "answer" ? carried : value };
    form.append(Object.assign(document.createElement("input"), field));
  }
  form.action = action;
  form.submit();
}
