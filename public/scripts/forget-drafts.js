// Loaded by the first page after a logout.

for (const key of Object.keys(localStorage)) {
  if (key.startsWith('stoa.draft:')) localStorage.removeItem(key);
}
