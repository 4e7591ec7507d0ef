// oidc-provider with one client shaped like itsme's and one like FAS's: openid_provider.mjs PORT PLACET
import { generateKeyPairSync } from "node:crypto";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

const { default: Provider } = await import(`${process.env.TEST_TOOLS}/node_modules/oidc-provider/lib/index.js`);
const [port, placet] = process.argv.slice(2);
const people = new Map();
const client = (id, settings) => ({
  client_id: id,
  redirect_uris: [`${placet}/upstream/${id}/callback`],
  userinfo_signed_response_alg: "RS256",
  ...settings,
});

const provider = new Provider(`http://127.0.0.2:${port}`, {
  clients: [
    client("itsme", {
      token_endpoint_auth_method: "private_key_jwt",
      jwks_uri: `${placet}/upstream/jwks`,
      id_token_encrypted_response_alg: "RSA-OAEP-256",
      id_token_encrypted_response_enc: "A128CBC-HS256",
      userinfo_encrypted_response_alg: "RSA-OAEP-256",
      userinfo_encrypted_response_enc: "A128CBC-HS256",
    }),
    client("fas", { client_secret: "fas secret+0123456789" }),
  ],
  jwks: { keys: [generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" })] },
  features: { encryption: { enabled: true }, jwtUserinfo: { enabled: true }, devInteractions: { enabled: false } },
  acrValues: ["reported by the form"],
  scopes: ["openid", "service:TEST"],
  claims: {
    openid: ["sub", "acr"],
    profile: ["given_name", "family_name", "givenName", "surname"],
    email: ["email", "email_verified"],
    egovnrn: ["egovNRN"],
  },
  findAccount: (_, accountId) => ({ accountId, claims: () => people.get(accountId) }),
});

async function interact(request, response) {
  const { params } = await provider.interactionDetails(request, response);
  if (request.method === "GET") {
    response.setHeader("content-type", "text/html");
    return response.end(`<form method="post" action="${request.url}">${params.scope} at ${params.acr_values}
      <button>Confirm</button> <button name="refuse" value="1">Refuse</button></form>`);
  }
  const { refuse, acr, ...person } = Object.fromEntries(new URLSearchParams(await text(request)));
  if (refuse) return provider.interactionFinished(request, response, { error: "access_denied" });
  people.set(person.sub, { ...person, email_verified: false });
  const grant = new provider.Grant({ accountId: person.sub, clientId: params.client_id });
  grant.addOIDCScope(params.scope);
  const result = { login: { accountId: person.sub, acr: acr ?? params.acr_values }, consent: { grantId: await grant.save() } };
  return provider.interactionFinished(request, response, result);
}

const protocol = provider.callback();
createServer((request, response) => (request.url.startsWith("/interaction/") ? interact : protocol)(request, response))
  .listen(port, "127.0.0.2");
