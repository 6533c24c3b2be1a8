// Takes its set-up as JSON in the first argument. The sign-in page is the test's own, since the stock one loads a font from outside.
import { generateKeyPairSync, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";

const { home, issuer, client, accounts } = JSON.parse(process.argv[2]);
const { default: Provider } = await import(createRequire(`${home}/`).resolve("oidc-provider"));
const key = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });

const provider = new Provider(issuer, {
  clients: [client],
  jwks: { keys: [{ ...key, kid: randomUUID() }] },
  cookies: { keys: [randomUUID()] },
  pkce: { required: () => true },
  claims: { profile: ["preferred_username", "groups"], email: ["email"] },
  features: { devInteractions: { enabled: false } },
  findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...JSON.parse(readFileSync(accounts))[sub] }) }),
});

async function interact(request, response) {
  const accountId = new URL(request.url, issuer).searchParams.get("account");
  const { params } = await provider.interactionDetails(request, response);
  if (!accountId) {
    response.setHeader("content-type", "text/html");
    return response.end("<form><label>Account <input name=account></label><button>Continue</button></form>");
  }
  const grant = new provider.Grant({ accountId, clientId: params.client_id });
  grant.addOIDCScope(params.scope);
  await provider.interactionFinished(request, response, { login: { accountId }, consent: { grantId: await grant.save() } });
}

const serve = provider.callback();
const { port } = new URL(issuer);
createServer((request, response) => (request.url.startsWith("/interaction/") ? interact : serve)(request, response))
  .listen(port, "127.0.0.1", () => console.log("listening"));
