import { randomPassword } from '../base/digest.js';
import { seedDemo } from '../importers/demo/seed.js';
import { withForum } from './running.js';

export function demo(): Promise<void> {
  return withForum(async (forum) => {
    const password = randomPassword();
    const logins = await seedDemo(forum, password);
    console.log(
      `The demo is ready. Start the forum and log in at ${forum.config.origin}${forum.config.mount}/login\n`,
    );
    for (const { email, role } of logins) console.log(`  ${email.padEnd(22)}${role}`);
    console.log(`\nPassword for all of them: ${password}`);
  });
}
