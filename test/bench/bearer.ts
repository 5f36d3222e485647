import { configured } from '../support/config.js';
import { startIssuer } from '../support/issuer.js';
import { type Lab, ON_SERVER_CORE } from './lab.js';
import { compareRates, type Figure } from './report.js';
import { sideBySide } from './wrk.js';

export async function bearer(lab: Lab): Promise<Figure[]> {
  const issuer = lab.own(await startIssuer());
  const config = configured({ issuers: [{ issuer: issuer.url, audiences: ['frontdesk'] }] });
  const service = await lab.serviceWith(10, config, ON_SERVER_CORE);
  const groups = Array.from({ length: 10 }, (_, index) => `engineering-group-${index}`);
  const anonymous = { url: service.url, hosts: 10 };
  const showing = (token: string) => ({ ...anonymous, headers: [`Authorization: Bearer ${token}`] });

  const rates = await sideBySide({
    anonymous,
    jwt: showing(await issuer.sign({ scope: 'openid catalog:read', groups })),
    apiToken: showing(await service.token(['catalog:read'])),
  });
  return [
    {
      measure: 'Reads with a repeated JWT, against anonymous',
      ...compareRates(rates.jwt, rates.anonymous),
      atLeast: 0.7,
    },
    { measure: 'The same with an API token', ...compareRates(rates.apiToken, rates.anonymous), atLeast: 0.7 },
  ];
}
