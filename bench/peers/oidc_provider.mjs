// oidc-provider, answering as Placet does: an RS256 access token, and for a person also an ID token with
// their roles and a refresh token. Its state stays in memory.
import { createPrivateKey } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";

const [tools, port, secret, portal] = process.argv.slice(2);
const { default: Provider } = await import(`${tools}/node_modules/oidc-provider/lib/index.js`);

const provider = new Provider(`http://127.0.0.1:${port}`, {
  clients: [
    {
      client_id: "portal",
      client_secret: secret,
      redirect_uris: [`${portal}/back`],
      grant_types: ["authorization_code", "refresh_token", "client_credentials"],
    },
  ],
  routes: { authorization: "/oidc/authorize", token: "/oidc/token", jwks: "/oidc/jwks" },
  jwks: { keys: [createPrivateKey(readFileSync("key.pem")).export({ format: "jwk" })] },
  claims: { openid: ["sub", "ail_programs"] },
  conformIdTokenClaims: false,
  issueRefreshToken: () => true,
  findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ail_programs: "Portal Reader,Portal User" }) }),
  features: {
    devInteractions: { enabled: false },
    clientCredentials: { enabled: true },
    resourceIndicators: {
      defaultResource: () => portal,
      useGrantedResource: () => true,
      getResourceServerInfo: () => ({ scope: "openid", accessTokenFormat: "jwt", jwt: { sign: { alg: "RS256" } } }),
    },
  },
});

// Stands in for the sign-in page, which is passed once before the clock starts.
async function signIn(request, response) {
  const { params } = await provider.interactionDetails(request, response);
  const grant = new provider.Grant({ accountId: params.login_hint, clientId: "portal" });
  grant.addOIDCScope("openid");
  grant.addResourceScope(portal, "openid");
  const result = { login: { accountId: params.login_hint }, consent: { grantId: await grant.save() } };
  return provider.interactionFinished(request, response, result);
}

const protocol = provider.callback();
createServer((request, response) => (request.url.startsWith("/interaction/") ? signIn : protocol)(request, response))
  .listen(port, "127.0.0.1");
