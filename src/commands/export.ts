import { inEnglish } from '../base/message.js';
import { exportSite } from '../static-site/export.js';
import { progressBar } from './progress.js';
import { withForum } from './running.js';

export function exportSiteTo(folder: string): Promise<void> {
  return withForum(async (forum) => {
    const { threads, posts, files, withheld } = await exportSite(forum, folder, progressBar());
    const counts = [
      inEnglish('{count, plural, one {# thread} other {# threads}}', { count: threads }),
      inEnglish('{count, plural, one {# post} other {# posts}}', { count: posts }),
      inEnglish('{count, plural, one {# attachment} other {# attachments}}', { count: files }),
    ];
    console.log(
      `Wrote ${counts.join(', ')} to ${folder}. Open its index.html, or copy the folder to a web host.`,
    );
    if (withheld > 0) console.log(`Left out ${withheld}: files that guests may not download.`);
  });
}
