import { once } from 'node:events';
import express from 'express';
import { onTestFinished, vi } from 'vitest';

const SID = `AC${'0'.repeat(32)}`;
export const LANDLINE = '+442079460000';

/** Twilio's Messages API as its documentation gives it. Set `mode` to 'down', 'busy' or 'silent'. */
export async function startTwilio() {
  const sent = [];
  const twilio = { sent, mode: 'up' };
  const app = express().all(
    `/2010-04-01/Accounts/${SID}/Messages.json`,
    express.urlencoded(),
    (request, response) => {
      const fail = (status, code, message) =>
        response
          .status(status)
          .json({ code, message, more_info: `https://www.twilio.com/docs/errors/${code}`, status });
      if (twilio.mode === 'silent') return;
      if (twilio.mode === 'down') return fail(503, 20503, 'Service unavailable');
      if (twilio.mode === 'busy') return fail(429, 20429, 'Too many requests');
      if (request.get('Authorization') !== `Basic ${btoa(`${SID}:token`)}`)
        return fail(401, 20003, 'Authenticate');
      if (request.method === 'GET') return response.json({ messages: [] });

      const { To, From, Body, ValidityPeriod } = request.body;
      if (!/^\+\d+$/.test(To)) return fail(400, 21211, "Invalid 'To' Phone Number");
      if (To === LANDLINE) return fail(400, 21635, "'To' number cannot be a landline");
      if (!From) return fail(400, 21603, "A 'From' phone number is required");
      if (!Body) return fail(400, 21602, 'Message body is required');
      sent.push({ To, Body, ValidityPeriod });
      response
        .status(201)
        .json({ sid: `SM${'0'.repeat(32)}`, status: 'queued', to: To, from: From, body: Body });
    },
  );
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());

  const codeFor = (number) =>
    vi.waitFor(() => {
      const index = sent.findIndex(({ To }) => To === number);
      if (index < 0) throw new Error(`No text message to ${number}`);
      return /\d{6}/.exec(sent.splice(index, 1)[0].Body)[0];
    }, 30_000);

  async function addPhone(visitor, number, phone = number) {
    const form = await visitor.submit('/preferences/phone', 'Send code', { phone });
    return form.submit('Confirm', { code: await codeFor(number) });
  }

  const env = {
    TWILIO_BASE_URL: `http://127.0.0.1:${server.address().port}`,
    TWILIO_ACCOUNT_SID: SID,
    TWILIO_AUTH_TOKEN: 'token',
    TWILIO_FROM: '+447400000000',
  };
  return Object.assign(twilio, { env, codeFor, addPhone });
}
