require("./fresh.cjs");

module.exports = require("../dist/deploy.js");
