// Runs one scenario: child.js <group> <title>
const [group, title] = process.argv.slice(2);
const { scenarios } = await import(`./${group}.js`);
await scenarios[title]();
console.log('finished');
