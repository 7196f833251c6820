const path = require('node:path');

const ROOT = path.dirname(__dirname);

module.exports = {
  ROOT,
  BENCH: __dirname,
  CACHE: path.join(__dirname, '.cache'),
  RESULTS: path.join(__dirname, 'results'),
};
