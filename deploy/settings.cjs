// Turns serverless.yml's params and the Refract configuration into the values that the template needs.
exports.settings = require("refract/deploy").settings;
