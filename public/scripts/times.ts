// Shows times in the browser's zone. The server's page is then the same for readers in all zones.

import { DAY } from '../../src/base/time.js';
import { datesIn } from '../../src/web/dates.js';

const dates = datesIn({
  language: document.documentElement.lang,
  timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
});

function localise(): void {
  const now = new Date();
  for (const time of document.querySelectorAll<HTMLTimeElement>('time[data-as]')) {
    const [date, { as }] = [new Date(time.dateTime), time.dataset];
    delete time.dataset.as;
    time.title = dates.exact(date);
    if (as === 'moment') time.textContent = dates.localMoment(date);
    else if (as === 'day') time.textContent = dates.day(date);
    // Hours and minutes are the same in every zone, and the server's clock is the better one.
    else if (now.getTime() - date.getTime() >= DAY) time.textContent = dates.ago(date, now);
  }
}

localise();
new MutationObserver(localise).observe(document.body, { childList: true, subtree: true });
document.body.classList.add('in-own-zone');
