import { REGISTRATION_MODES, type Settings } from '../../models/site/settings.js';
import { settingsIn, storeSettings } from '../../models/site/site.js';
import { openLedger, type Key } from './ledger.js';
import type { Run } from './run.js';

export type Restrictions = Partial<
  Pick<Settings, 'membersOnly' | 'guestDownloads' | 'guestPictures' | 'registration'>
>;

const strictness = (mode: Settings['registration']): number => REGISTRATION_MODES.indexOf(mode);

/** Closes the forum as far as the source was closed, and never opens it. Each is done once, so that the owner can undo it. */
export function restrictAsSource(run: Run, source: Restrictions): Promise<void> {
  const { registration = 'open' } = source;
  return run.forum.db.write(async (tx) => {
    const here = await settingsIn(tx);
    const hasPublicThreads = await tx.thread.findFirst({ where: { category: { isPublic: true } } });
    const changes: [Restrictions, boolean, string][] = [
      [
        { membersOnly: true },
        source.membersOnly === true && !here.membersOnly && !hasPublicThreads,
        'Guests had to log in to read anything, so the forum is now for members only.',
      ],
      [
        { guestDownloads: false },
        source.guestDownloads === false && here.guestDownloads,
        'Guests could not download attachments, so "Guests may download files" is now off.',
      ],
      [
        { guestPictures: false },
        source.guestPictures === false && here.guestPictures,
        'Guests could not get attached pictures, so "Guests may see attached images" is now off.',
      ],
      [
        { registration },
        strictness(registration) > strictness(here.registration),
        `Registration ${registration === 'closed' ? 'was closed' : 'needed approval'}, and is now set the same here.`,
      ],
    ];
    for (const [settings, isNeeded, note] of changes) {
      const key: Key = ['setting', Object.keys(settings).join()];
      const ledger = await openLedger(tx, run.origin, [key]);
      if (!isNeeded || !ledger.claim(key)) continue;
      await storeSettings(tx, settings);
      ledger.set(key, 0);
      await ledger.save();
      run.tally.notes.push(note);
    }
  });
}
