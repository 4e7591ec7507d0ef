// Asks the browser for a passkey, and sends its answer in the form. The server checks all of it.
const bytes = (text) => Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (own) => own.charCodeAt(0));
const text = (buffer) =>
  btoa(String.fromCharCode(...new Uint8Array(buffer))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

// Options with a user make a passkey, and the others use one.
export async function ask(options, more = {}) {
  const publicKey = JSON.parse(options);
  publicKey.challenge = bytes(publicKey.challenge);
  for (const named of [publicKey.user ?? [], publicKey.allowCredentials ?? [], publicKey.excludeCredentials ?? []].flat()) {
    named.id = bytes(named.id);
  }
  const { id, rawId, type, response } = await navigator.credentials[publicKey.user ? "create" : "get"]({ publicKey, ...more });
  const parts = ["clientDataJSON", "attestationObject", "authenticatorData", "signature", "userHandle"];
  const answer = Object.fromEntries(parts.filter((part) => response[part]).map((part) => [part, text(response[part])]));
  return JSON.stringify({ id, rawId: text(rawId), type, response: { ...answer, transports: response.getTransports?.() } });
}

export function onPress(form, work) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const failed = form.querySelector("[data-failed]");
    failed.hidden = true;
    work().catch(() => (failed.hidden = false));
  });
}

async function prepare(form) {
  const isElsewhere = form.dataset.elsewhere && new URL(form.dataset.elsewhere).origin !== location.origin;
  const send = (answer) => {
    form.elements.answer.value = answer;
    form.submit();
  };
  // The browser takes one question at a time, so a press withdraws the offer in the name's field.
  const offer = new AbortController();
  onPress(form, async () => {
    offer.abort();
    if (isElsewhere) (await import("/demo/passkey.js")).leave(form);
    else send(await ask(form.dataset.options));
  });
  form.hidden = false;
  document.querySelector("[data-without-passkeys]")?.remove();
  const hasField = document.querySelector("[autocomplete~=webauthn]");
  if (hasField && !isElsewhere && (await PublicKeyCredential.isConditionalMediationAvailable?.())) {
    ask(form.dataset.options, { mediation: "conditional", signal: offer.signal }).then(send, () => {});
  }
}

if (window.PublicKeyCredential) document.querySelectorAll("form[data-options]").forEach(prepare);
